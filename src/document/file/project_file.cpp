#include "document/file/project_file.h"

#include <map>
#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "core/base/text.h"
#include "document/file/facades_json.h"
#include "document/file/format.h"
#include "document/file/massing_json.h"
#include "document/file/scenery_json.h"
#include "document/file/style_file.h"
#include "document/file/survey_json.h"
#include "document/file/tower_json.h"
#include "document/file/tracing_json.h"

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
  field.allowOnly({"name", "parameters", "blocks", "stretch", "groups", "floors", "layouts",
                   "marks", "style", "induced_rules", "keep_occluders", "keep_exposures", "hidden",
                   "mesh", "guessed_faces", "tower", "tracing", "originals"});
  Building building{.name = field["name"].text(),
                    .massing = readMassing(field),
                    .marks = readMarks(field, photos),
                    .facades = readFacades(field),
                    .style_options = {!field.flag("keep_occluders"), !field.flag("keep_exposures")},
                    .induced_rules = field.textOr("induced_rules"),
                    .hidden = field.flag("hidden")};
  std::ranges::transform(field.list("guessed_faces"), std::back_inserter(building.guessed_faces),
                         &Field::text);
  if (const std::optional<Field> stretch = field.find("stretch")) {
    building.stretch = stretch->vec3();
  }
  if (const std::optional<Field> tower = field.find("tower")) {
    building.tower = readTower(*tower);
  }
  if (const std::optional<Field> tracing = field.find("tracing")) {
    building.tracing = readTracing(*tracing);
  }
  if (const std::optional<Field> mesh = field.find("mesh")) {
    mesh->allowOnly({"unit", "z_up"});
    building.mesh_origin = {(*mesh)["unit"].number(), mesh->flag("z_up")};
    if (building.mesh_origin->metres_per_unit <= 0) {
      mesh->fail("its unit must be above zero");
    }
  }
  return building;
}

Document readDocument(Archive& archive, const fs::path& folder) {
  Document document;
  std::vector<std::string> style_folders;
  const std::string bytes = archive.read(project_entry);
  within(project_entry, [&] {
    const Json json = parseJson(bytes);
    const Field root(json);
    checkFormat(root);
    root.allowOnly({"format", "credit", "lenses", "photos", "ties", "scale_basis", "buildings",
                    "landscape", "sky", "light", "ink", "datum", "originals"});
    document.originals = readOriginals(root, folder);
    document.datum = readDatum(root);
    document.scenery = readScenery(root);
    document.credit = root.textOr("credit");
    readPhotos(root, folder, document);
    for (const Field& building : root.list("buildings")) {
      document.buildings.push_back(readBuilding(building, document.photos));
      document.buildings.back().originals = readOriginals(building, folder);
      style_folders.push_back(building.textOr("style"));
    }
  });
  std::map<std::string, Style> styles;
  for (std::size_t i = 0; i < style_folders.size(); ++i) {
    if (const std::string& name = style_folders[i]; !name.empty()) {
      if (!styles.contains(name)) {
        styles.emplace(name, readStyle(archive, name + "/"));
      }
      document.buildings[i].style = styles.at(name);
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

FileTree filesOf(const Document& document, const fs::path& folder) {
  FileTree files;
  Json root{{"format", file_format}};
  if (!document.credit.empty()) {
    root["credit"] = document.credit;
  }
  writePhotos(document, folder, root);
  std::map<const Program*, std::string> style_folders;
  for (const Building& building : document.buildings) {
    Json& json = root["buildings"].emplace_back(Json{{"name", building.name}});
    writeMassing(building.massing, json);
    if (building.stretch != Vec3::Ones()) {
      json["stretch"] = toJson(building.stretch);
    }
    writeFacades(building.facades, json);
    writeMarks(building.marks, document.photos, json);
    if (building.style) {
      const auto [entry, is_new] = style_folders.try_emplace(
          &building.style->program(), fmt::format("styles/{}", style_folders.size()));
      if (is_new) {
        writeStyle(*building.style, entry->second + "/", files);
      }
      json["style"] = entry->second;
    }
    if (const std::optional<MeshOrigin>& origin = building.mesh_origin) {
      json["mesh"] = {{"unit", origin->metres_per_unit}, {"z_up", origin->is_z_up}};
    }
    writeOriginals(building.originals, folder, json);
    if (building.tower) {
      json["tower"] = jsonOf(*building.tower);
    }
    if (building.tracing) {
      json["tracing"] = jsonOf(*building.tracing);
    }
    if (!building.guessed_faces.empty()) {
      json["guessed_faces"] = building.guessed_faces;
    }
    if (!building.induced_rules.empty()) {
      json["induced_rules"] = building.induced_rules;
    }
    for (const auto& [key, is_set] :
         {std::pair("keep_occluders", !building.style_options.find_occluders),
          {"keep_exposures", !building.style_options.equalise},
          {"hidden", building.hidden}}) {
      if (is_set) {
        json[key] = true;
      }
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
