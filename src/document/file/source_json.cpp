#include "document/file/source_json.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/base/overloaded.h"
#include "document/file/tower_json.h"
#include "document/file/tracing_json.h"

namespace mullion::inline document {
namespace {

/// In the order of Source's alternatives.
enum class SourceKind : std::uint8_t { sketch, surveyed, aerial, traced, mesh };
constexpr EnumNames<SourceKind, std::variant_size_v<Source>> source_kinds{
    {"sketch", "surveyed", "aerial", "traced", "mesh"}};

/// The key that holds each kind's values. Of several, the first is the building's source.
constexpr std::array source_keys{
    std::pair(SourceKind::traced, "tracing"), std::pair(SourceKind::aerial, "tower"),
    std::pair(SourceKind::mesh, "mesh"), std::pair(SourceKind::surveyed, "guessed_faces")};

std::vector<FaceRef> readGuessedFaces(const Field& building) {
  std::vector<FaceRef> faces;
  for (const Field& face : building.list("guessed_faces")) {
    faces.push_back(FaceRef::parse(face.text()));
  }
  return faces;
}

source::FromMesh readMeshSource(const Field& field) {
  field.allowOnly({"unit", "z_up"});
  const source::FromMesh mesh{field["unit"].number(), field.flag("z_up")};
  if (mesh.metres_per_unit <= 0) {
    field.fail("its unit must be above zero");
  }
  return mesh;
}

Source readSource(SourceKind kind, const Field& building, const std::vector<Photo>& photos) {
  switch (kind) {
    case SourceKind::surveyed:
      return source::Surveyed{readGuessedFaces(building)};
    case SourceKind::aerial:
      return source::Aerial{readTower(building["tower"]), readGuessedFaces(building)};
    case SourceKind::traced:
      return source::Traced{readTracing(building["tracing"], photos)};
    case SourceKind::mesh:
      return readMeshSource(building["mesh"]);
    case SourceKind::sketch:
      break;
  }
  return source::Sketch();
}

void writeSource(const Source& any, const std::vector<Photo>& photos, Json& json) {
  std::visit(Overloaded{[](const source::Sketch&) {}, [](const source::Surveyed&) {},
                        [&](const source::Aerial& aerial) { json["tower"] = jsonOf(aerial.tower); },
                        [&](const source::Traced& traced) {
                          json["tracing"] = jsonOf(traced.tracing, photos);
                        },
                        [&](const source::FromMesh& mesh) {
                          json["mesh"] = {{"unit", mesh.metres_per_unit}, {"z_up", mesh.is_z_up}};
                        }},
             any);
  if (const std::vector<FaceRef>* faces = storedGuessedFaces(any);
      faces != nullptr && !json.contains("guessed_faces")) {
    for (const FaceRef& face : *faces) {
      json["guessed_faces"].push_back(face.text());
    }
  }
}

}  // namespace

std::string_view impliedSource(const Field& building) {
  for (const auto& [kind, key] : source_keys) {
    if (building.find(key)) {
      return source_kinds[kind];
    }
  }
  return source_kinds[building.list("marks").empty() ? SourceKind::sketch : SourceKind::surveyed];
}

void readSources(const Field& field, const std::vector<Photo>& photos, Building& building) {
  const std::optional<Field> word = field.find("source");
  const SourceKind own = word ? word->word(source_kinds) : source_kinds.parse(impliedSource(field));
  building.source = readSource(own, field, photos);
  for (const auto& [kind, key] : source_keys) {
    const bool is_read = kind == own || (kind == SourceKind::surveyed && own == SourceKind::aerial);
    if (!is_read && field.find(key)) {
      building.unused_sources.push_back(readSource(kind, field, photos));
    }
  }
}

void writeSources(const Building& building, const std::vector<Photo>& photos, Json& json) {
  json["source"] = source_kinds[static_cast<SourceKind>(building.source.index())];
  for (const Source& unused : building.unused_sources) {
    writeSource(unused, photos, json);
  }
  writeSource(building.source, photos, json);
}

}  // namespace mullion::inline document
