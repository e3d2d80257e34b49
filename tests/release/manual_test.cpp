// Runs what the manual prints, and holds the commands to the first promise.

#include <nlohmann/json.hpp>
#include <regex>
#include <set>
#include <sstream>

#include "core/base/files.h"
#include "core/grammar/rules.h"
#include "core/image/codecs.h"
#include "mullion/project.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/meshes.h"
#include "support/picture_files.h"
#include "support/refusal.h"
#include "support/shell.h"
#include "support/towns.h"
#include "support/walks.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

/// What the first release promised, and what has been added since.
const Json& promised() {
  static const Json json = [] {
    const fs::path folder = programDataFolder() / "tests/release";
    Json all = Json::parse(readFile(folder / "promised.json"));
    const Json added = Json::parse(readFile(folder / "added.json")).flatten();
    for (const auto& [place, words] : added.items()) {
      const Json::json_pointer pointer(place);
      all[pointer] = all.value(pointer, "") + " " + words.get<std::string>();
    }
    return all;
  }();
  return json;
}

std::vector<std::string> matchesIn(const std::string& text, const std::string& pattern) {
  std::vector<std::string> found;
  const std::regex expression(pattern);
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    found.insert(found.end(), std::sregex_token_iterator(line.begin(), line.end(), expression, 1),
                 {});
  }
  return found;
}

std::vector<fs::path> pages() {
  std::vector<fs::path> all{programDataFolder() / "README.md"};
  for (const fs::directory_entry& entry : fs::directory_iterator(programDataFolder() / "docs")) {
    if (entry.path().extension() == ".md") {
      all.push_back(entry.path());
    }
  }
  std::ranges::sort(all);
  return all;
}

/// Its indented lines, outside fences.
std::vector<std::string> commandsOf(const fs::path& page) {
  std::string text = readFile(page);
  for (std::size_t at = text.find("```"); at != std::string::npos; at = text.find("```")) {
    text.erase(at, text.find("```", at + 3) + 3 - at);
  }
  return matchesIn(text, "^    ([a-z][^#]*[^# ]) *(#.*)?$");
}

std::string blockOf(const std::string& page, const std::string& language) {
  const std::string text = readFile(programDataFolder() / "docs" / page);
  const std::size_t start = text.find("```" + language + "\n") + language.size() + 4;
  return text.substr(start, text.find("```", start) - start);
}

/// `fields` is a list of `name:type`. One that ends in `?` may be null or absent.
void expectPromised(const Json& object, const std::string& fields) {
  std::set<std::string> names;
  for (const std::string& field : matchesIn(fields, "([^ ]+)")) {
    const std::string name = field.substr(0, field.find(':'));
    const Json value = object.value(name, Json());
    names.insert(name);
    if (!value.is_null() || !field.ends_with('?')) {
      EXPECT_THAT(field, ::testing::StartsWith(fmt::format("{}:{}", name, value.type_name())));
    }
  }
  for (const auto& [name, value] : object.items()) {
    EXPECT_TRUE(names.contains(name)) << name << " is new: promise it in added.json";
    for (std::size_t i = 0; value.is_array() && i < value.size() && value[i].is_object(); ++i) {
      expectPromised(value[i], promised()["items"].value(name, ""));
    }
  }
}

/// The files that the manual takes for the reader's own, if `text` names them.
void prepare(const fs::path& folder, const std::string& text) {
  const auto names = [&](const char* name) { return text.find(name) != std::string::npos; };
  fs::create_directory_symlink(programDataFolder() / "datasets", folder / "datasets");
  fs::create_directory_symlink(buildFolder(), folder / "build");
  fs::create_directory(folder / "scripts");
  fs::create_symlink(buildFolder() / "mullion", folder / "scripts/run");
  fs::copy(fixture("marked.mullion"), folder / "house.mullion");
  fs::copy(fixture("photo.mstyle"), folder / "house.mstyle");
  fs::copy(fixture("hall.mstyle"), folder / "temple.mstyle");
  fs::copy(writeHall(folder), folder / "massing.obj");
  fs::create_directory(folder / "court");
  writeFile(folder / "court/project.json", blockOf("files.md", "json"));
  writeFile(folder / "town.geojson", std::regex_replace(generatedTown(4), std::regex("\"id\""),
                                                        R"("building":"church","id")"));
  writeFile(folder / "shot.fspy",
            fspyFile(readFile(programDataFolder() / "tests/fuzz/seeds/fspy/solved"),
                     encodePng(Image::black(8, 8))));
  if (names(" photos/") || names("front.jpg")) {
    const synthetic::MassedBuilding building = synthetic::massedBuilding("skewed");
    writePhotos(building, walkRound(building, 4, 560, 50), folder / "photos");
    fs::rename(folder / "photos/003.jpg", folder / "late.jpg");
    fs::copy(folder / "photos/002.jpg", folder / "front.jpg");
  }
  if (names("elevation.png")) {
    Project::box({18, 10, 14}, Project::sample("curtain-wall").style())
        .exportTo(folder / "elevation.png", {.scale = 300});
  }
}

class Manual : public ::testing::TestWithParam<std::string> {};

TEST_P(Manual, EveryCommandRunsAndPrintsThePromisedFields) {
  const fs::path page = programDataFolder() / GetParam();
  const ScratchFolder folder;
  prepare(folder.path(), readFile(page));
  // Compiling the shaders anew for each page would take most of its time.
  const std::string own_home = fmt::format("export HOME=$PWD MESA_SHADER_CACHE_DIR='{}'; ",
                                           (buildFolder() / "shaders").string());
  for (const std::string& line : commandsOf(page)) {
    SCOPED_TRACE(line);
    if (line == "scripts/test") {
      continue;  // It is running.
    }
    const std::vector<std::string> command = matchesIn(line, "^(?:mullion|scripts/run) ([a-z]+)");
    const bool adds_json = !command.empty() && !line.ends_with("--json");
    const ShellResult result = runIn(folder.path(), own_home + line + (adds_json ? " --json" : ""));
    ASSERT_EQ(result.status, 0) << result.error;
    if (!command.empty()) {
      expectPromised(Json::parse(result.out), promised()["fields"].at(command[0]));
    }
  }
}

std::vector<std::string> pagesWithCommands() {
  std::vector<std::string> names;
  for (const fs::path& page : pages()) {
    if (!commandsOf(page).empty()) {
      names.push_back(page.lexically_relative(programDataFolder()).string());
    }
  }
  return names;
}

INSTANTIATE_TEST_SUITE_P(Pages, Manual, ::testing::ValuesIn(pagesWithCommands()),
                         [](const auto& page) {
                           return std::regex_replace(fs::path(page.param).stem().string(),
                                                     std::regex("-"), "_");
                         });

TEST(TheManual, ShowsEveryCommandAndItsLinksAndExamplesAreSound) {
  std::string commands;
  for (const fs::path& page : pages()) {
    for (const std::string& line : commandsOf(page)) {
      commands += line + "\n";
    }
    for (const std::string& link : matchesIn(readFile(page), R"(\]\(([^)#]+))")) {
      EXPECT_TRUE(fs::exists(page.parent_path() / link)) << page << link;
    }
    // In a sentence, it would not be run.
    EXPECT_THAT(matchesIn(readFile(page), "(`mullion [a-z]+ [a-z][^`]*`)"), ::testing::IsEmpty());
  }
  for (const auto& [command, fields] : promised()["fields"].items()) {
    EXPECT_THAT(commands, mentions("mullion " + command + " "));
  }
  EXPECT_EQ(refusal([] { parseRules(blockOf("rules.md", "cga")); }), "");
  EXPECT_THAT(readFile(programDataFolder() / "examples/paste/main.cpp"),
              mentions(blockOf("library.md", "cpp")));
}

TEST(Promised, CommandsAndFlagsAreThoseOfTheHelpAndTheManual) {
  const ScratchFolder folder;
  const std::string reference = readFile(programDataFolder() / "docs/commands.md");
  std::vector<std::string> commands =
      matchesIn(runIn(folder.path(), "mullion --help").out, "^  ([a-z]+) ");
  commands.emplace_back();
  EXPECT_EQ(commands.size(), promised()["flags"].size());
  for (const std::string& command : commands) {
    const std::string help = runIn(folder.path(), "mullion " + command + " --help").out;
    const std::string flag = R"((--[a-z-]+(?: [a-z0-9_]+(?:\|[a-z0-9_]+)+)?))";
    EXPECT_THAT(matchesIn(help, "^ {2,4}(?:-.,)?" + flag),
                ::testing::UnorderedElementsAreArray(
                    matchesIn(promised()["flags"].value(command, ""), flag)))
        << command;
    for (const std::string& name : matchesIn(help, "^ {2,4}(--[a-z-]+)")) {
      EXPECT_THAT(reference, mentions(name));
    }
  }
}

TEST(Complaints, EachNamesTestsThatExist) {
  std::string sources;
  for (const auto& entry : fs::recursive_directory_iterator(programDataFolder() / "tests")) {
    sources += entry.path().extension() == ".cpp" ? readFile(entry.path()) : "";
  }
  const std::vector<std::string> names =
      matchesIn(readFile(programDataFolder() / "tests/release/complaints.md"), "`([^`]+)`");
  ASSERT_GE(names.size(), 12U);
  for (std::string name : names) {
    EXPECT_NE(sources.find("(" + name.replace(name.find('.'), 1, ", ") + ")"), std::string::npos)
        << name;
  }
}

}  // namespace
}  // namespace mullion::test
