// The second promise: what a release stored opens whole in every later one. The files in
// `format-1` are never changed.

#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "core/json/field.h"
#include "document/file/project_file.h"
#include "mullion/project.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

/// Opened and saved again, it must hold all that it held.
void expectKept(const fs::path& path, const fs::path& saved, const std::string& entry) {
  Archive before(readFile(path));
  Archive after(readFile(saved));
  const std::string folder = entry.substr(0, entry.rfind('/') + 1);
  const Json values = parseJson(before.read(entry)).flatten();
  const Json kept = parseJson(after.read(entry));
  for (const auto& [place, value] : values.items()) {
    const Json::json_pointer pointer(place);
    if (place == "/format" || value.is_null()) {
      continue;
    }
    ASSERT_TRUE(kept.contains(pointer)) << entry << place;
    EXPECT_EQ(kept[pointer], value) << entry << place;
    if (place.ends_with("/style")) {
      expectKept(path, saved, value.get<std::string>() + "/style.json");
    } else if (place.ends_with("/picture") || place.ends_with("/mesh")) {
      const std::string name = folder + value.get<std::string>();
      EXPECT_TRUE(after.read(name) == before.read(name)) << name;
    }
  }
  if (entry.ends_with("style.json")) {
    EXPECT_EQ(after.read(folder + "rules.txt"), before.read(folder + "rules.txt"));
  }
}

TEST(FormatOne, EveryKindOfProjectOpensWholeAndGivesTheSameBuilding) {
  struct Kind {
    std::string name;
    std::size_t blocks = 0;
    std::size_t instances = 0;
    std::size_t windows = 0;
    double width_m = 0;
  };
  for (const Kind& kind : std::vector<Kind>{{"sketch", 8, 219, 179, 25.052},
                                            {"marked", 19, 461, 71, 18.863},
                                            {"unaided", 2, 199, 56, 15.762},
                                            {"aerial", 5, 3692, 1028, 60.942},
                                            {"hall", 3, 1390, 16, 27.851},
                                            {"curved", 1, 1345, 1036, 41.533},
                                            {"mesh", 1, 123, 100, 24.46},
                                            {"district", 2, 64, 57, 12.281}}) {
    SCOPED_TRACE(kind.name);
    const ScratchFolder folder;
    fs::copy(fixture(kind.name + ".mullion"), folder / "old.mullion");
    const Project project = Project::open(folder / "old.mullion");
    const BuildingInfo building = project.info().buildings.at(0);
    EXPECT_EQ(building.blocks, kind.blocks);
    EXPECT_EQ(building.instances, kind.instances);
    EXPECT_EQ(building.windows, kind.windows);
    EXPECT_NEAR(building.size[0], kind.width_m, 0.001);
    project.save(folder / "new.mullion");
    expectKept(folder / "old.mullion", folder / "new.mullion", "project.json");
  }
}

TEST(FormatOne, EveryKindOfStyleOpensWholeAndDressesABox) {
  for (const std::string name : {"photo.mstyle", "mesh.mstyle", "hall.mstyle"}) {
    SCOPED_TRACE(name);
    const ScratchFolder folder;
    const BuildingStyle style = BuildingStyle::open(fixture(name));
    EXPECT_GT(Project::box({30, 15, 14}, style).info().buildings[0].windows, 10U);
    style.save(folder / name);
    expectKept(fixture(name), folder / name, "style.json");
  }
}

TEST(LaterFormats, AreNamedAndNeverReplacedByAProjectOrAStyle) {
  const ScratchFolder folder;
  const Project project = Project::open(fixture("sketch.mullion"));
  for (const char* entry : {"project.json", "style.json"}) {
    const std::string later = zipped({{entry, R"({"format": 3, "novelty": 1})"}});
    writeFile(folder / "a", later);
    EXPECT_THAT(refusal([&] { BuildingStyle::open(folder / "a"); }), mentions("format 3"));
    EXPECT_THAT(refusal([&] { project.save(folder / "a"); }), mentions("format 3", "not replaced"));
    EXPECT_THAT(refusal([&] { project.style().save(folder / "a"); }), mentions("not replaced"));
    EXPECT_EQ(readFile(folder / "a"), later);
  }
}

}  // namespace
}  // namespace mullion::test
