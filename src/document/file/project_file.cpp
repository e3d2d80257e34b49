#include "document/file/project_file.h"

#include <map>
#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "core/base/text.h"
#include "document/file/facades_json.h"
#include "document/file/format.h"
#include "document/file/id_json.h"
#include "document/file/massing_json.h"
#include "document/file/scenery_json.h"
#include "document/file/source_json.h"
#include "document/file/style_file.h"
#include "document/file/survey_json.h"
#include "document/file/tower_json.h"
#include "document/file/upgrade.h"

namespace mullion::inline document {
namespace {

namespace fs = std::filesystem;

const std::string project_entry = "project.json";
const std::string style_entry = "style.json";

InputFiles readOriginals(const Field& owner, const fs::path& folder) {
  InputFiles originals;
  for (const Field& path : owner.list("originals")) {
    originals.add(folder / path.text());
  }
  return originals;
}

void writeOriginals(const InputFiles& originals, const fs::path& folder, Json& owner) {
  for (const fs::path& path : originals.paths()) {
    owner["originals"].push_back(decodeText(path.lexically_proximate(folder).generic_string()));
  }
}

Building readBuilding(const Field& field, const std::vector<Photo>& photos) {
  field.allowOnly({"name",           "parameters",     "blocks",    "stretch", "groups",
                   "floors",         "layouts",        "marks",     "style",   "induced_rules",
                   "keep_occluders", "keep_exposures", "hidden",    "mesh",    "guessed_faces",
                   "tower",          "tracing",        "originals", "id",      "source",
                   "capture"});
  Building building{.name = field["name"].text(),
                    .massing = readMassing(field),
                    .capture = {readId(field, "capture")},
                    .marks = readMarks(field, photos),
                    .facades = readFacades(field),
                    .style_options = {!field.flag("keep_occluders"), !field.flag("keep_exposures")},
                    .hidden = field.flag("hidden"),
                    .id = {readId(field, "id")}};
  readSources(field, photos, building);
  if (const std::optional<Field> stretch = field.find("stretch")) {
    building.stretch = stretch->vec3();
  }
  return building;
}

/// All but its style's folder.
Json buildingJson(const Building& building, const std::vector<Photo>& photos,
                  const fs::path& folder) {
  Json json{{"id", building.id.value}, {"name", building.name}};
  if (building.capture) {
    json["capture"] = building.capture.value;
  }
  writeSources(building, photos, json);
  writeMassing(building.massing, json);
  if (building.stretch != Vec3::Ones()) {
    json["stretch"] = toJson(building.stretch);
  }
  writeFacades(building.facades, json);
  writeMarks(building.marks, photos, json);
  writeOriginals(building.originals, folder, json);
  if (building.style.isOwn()) {
    json["induced_rules"] = building.style.capturedRulesSha256();
  }
  for (const auto& [key, is_set] :
       {std::pair("keep_occluders", !building.style_options.find_occluders),
        {"keep_exposures", !building.style_options.equalise},
        {"hidden", building.hidden}}) {
    if (is_set) {
      json[key] = true;
    }
  }
  return json;
}

/// Writes each distinct style once.
class StyleFolders {
 public:
  /// Returns its folder. `style` must outlive this.
  std::string add(const Style& style, FileTree& files) {
    const auto known = std::ranges::find_if(
        written_, [&](const Style* other) { return isSameStyle(*other, style); });
    const std::string folder = fmt::format("styles/{}", known - written_.begin());
    if (known == written_.end()) {
      writeStyle(style, folder + "/", files);
      written_.push_back(&style);
    }
    return folder;
  }

 private:
  std::vector<const Style*> written_;
};

Document readDocument(Archive& archive, const fs::path& folder) {
  Document document;
  // Each building's folder, and the hash of its rules as they were captured.
  std::vector<std::pair<std::string, std::string>> bindings;
  const std::string bytes = archive.read(project_entry);
  within(project_entry, [&] {
    Json json = parseJson(bytes);
    upgrade(json);
    const Field root(json);
    root.allowOnly({"format", "credit", "lenses", "photos", "ties", "scale_basis", "buildings",
                    "landscape", "sky", "light", "ink", "datum", "originals", "captures",
                    "last_id"});
    const std::optional<Field> last_id = root.find("last_id");
    document.last_id =
        std::max({static_cast<std::uint32_t>(
                      last_id ? last_id->integer(0, std::numeric_limits<int>::max()) : 0),
                  checkIds(root.list("captures")), checkIds(root.list("photos")),
                  checkIds(root.list("buildings"))});
    document.originals = readOriginals(root, folder);
    document.datum = readDatum(root);
    document.scenery = readScenery(root);
    document.credit = root.textOr("credit");
    readPhotos(root, folder, document);
    for (const Field& building : root.list("buildings")) {
      document.buildings.push_back(readBuilding(building, document.photos));
      document.buildings.back().originals = readOriginals(building, folder);
      bindings.emplace_back(building.textOr("style"), building.textOr("induced_rules"));
    }
    completeIds(document);
  });
  std::map<std::string, Style> styles;
  for (std::size_t i = 0; i < bindings.size(); ++i) {
    if (const auto& [name, captured_rules] = bindings[i]; !name.empty()) {
      if (!styles.contains(name)) {
        styles.emplace(name, readStyle(archive, name + "/"));
      }
      document.buildings[i].style = {styles.at(name), captured_rules};
    }
  }
  validate(document);
  return document;
}

/// What is no project or style is of no format, and may be replaced.
double formatOf(std::string bytes) {
  try {
    Archive archive(std::move(bytes));
    const Json json =
        parseJson(archive.read(archive.has(project_entry) ? project_entry : style_entry));
    return Field(json).numberOr("format");
  } catch (const Error&) {
    return 0;
  }
}

void saveTree(const FileTree& files, const fs::path& path, KnownFile* known,
              const InputFiles& inputs) {
  const std::string bytes = within(path.string(), [&] { return zipped(files); });
  if (std::error_code ignored; fs::is_regular_file(path, ignored)) {
    const std::string old = readFile(path);
    if (const double format = formatOf(old); format > file_format) {
      fail(
          "{}: a later Mullion wrote this, in format {:g}, so it is not replaced; choose another "
          "name",
          path.string(), format);
    }
    if (known != nullptr && known->hasChanged(path, old)) {
      fail(
          "{}: another program has changed it since it was opened, so it is not replaced; save "
          "under another name",
          path.string());
    }
  }
  writeFile(path, bytes, inputs);
  if (known != nullptr) {
    known->remember(path, bytes);
  }
}

}  // namespace

void KnownFile::remember(const fs::path& path, std::string_view bytes, InputFiles parts) {
  const std::scoped_lock lock(mutex_);
  path_ = realPath(path);
  sha256_ = sha256(bytes);
  parts_ = std::move(parts);
}

fs::path KnownFile::path() const {
  const std::scoped_lock lock(mutex_);
  return path_;
}

InputFiles KnownFile::files() const {
  const std::scoped_lock lock(mutex_);
  InputFiles files = parts_;
  if (!path_.empty()) {
    files.add(path_);
  }
  return files;
}

bool KnownFile::hasChanged(const fs::path& path, std::string_view bytes) const {
  const std::scoped_lock lock(mutex_);
  return realPath(path) == path_ && sha256(bytes) != sha256_;
}

std::variant<Document, Style> openFile(const fs::path& path, KnownFile* known) {
  std::error_code ignored;
  const bool is_folder = fs::is_directory(path, ignored);
  const std::string bytes = is_folder ? "" : readFile(path);
  InputFiles parts;
  const ReadRecorder recorder(parts);
  auto content = within(path.string(), [&]() -> std::variant<Document, Style> {
    Archive archive = is_folder ? Archive(path) : Archive(bytes);
    if (!archive.has(project_entry) && archive.has(style_entry)) {
      return readStyle(archive, "");
    }
    return readDocument(archive, is_folder ? realPath(path) : realPath(path).parent_path());
  });
  if (known != nullptr) {
    known->remember(path, bytes, parts);
  }
  return content;
}

Document openDocument(const fs::path& path, KnownFile* known) {
  std::variant<Document, Style> content = openFile(path, known);
  if (std::holds_alternative<Style>(content)) {
    fail("{}: this is a style, not a project; apply it to a box first", path.string());
  }
  return std::get<Document>(std::move(content));
}

FileTree filesOf(Document document, const fs::path& folder) {
  completeIds(document);
  FileTree files;
  Json root{{"format", file_format}, {"last_id", document.last_id}};
  if (!document.credit.empty()) {
    root["credit"] = document.credit;
  }
  writePhotos(document, folder, root);
  StyleFolders style_folders;
  for (const Building& building : document.buildings) {
    Json& json = root["buildings"].emplace_back(buildingJson(building, document.photos, folder));
    if (building.style) {
      json["style"] = style_folders.add(*building.style, files);
    }
  }
  writeOriginals(document.originals, folder, root);
  writeDatum(document.datum, root);
  writeScenery(document.scenery, root);
  files[project_entry] = printJson(root);
  return files;
}

void saveDocument(const Document& document, const fs::path& path, KnownFile* known,
                  const InputFiles& inputs) {
  InputFiles others = inputsOf(document);
  others.add(inputs);
  if (known != nullptr) {
    others.add(known->files());
    others = others.without(known->path());
  }
  saveTree(filesOf(document, realPath(path).parent_path()), path, known, others);
}

void saveStyle(const Style& style, const fs::path& path, const InputFiles& inputs) {
  FileTree files;
  writeStyle(style, "", files);
  saveTree(files, path, nullptr, inputs);
}

}  // namespace mullion::inline document
