#include "document/file/upgrade.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "document/file/format.h"
#include "document/file/source_json.h"

namespace mullion::inline document {
namespace {

bool usesPhotos(const Field& building) {
  return building.find("tower") || building.find("tracing") || !building.list("marks").empty() ||
         !building.list("layouts").empty();
}

/// Marks on blocks with no known length give only relative sizes.
bool leavesScaleOpen(const Field& building) {
  const std::vector<Field> parameters = building.list("parameters");
  return !building.list("marks").empty() && !parameters.empty() &&
         std::ranges::all_of(parameters, [](const Field& parameter) {
           return parameter.flag("free") || parameter.find("formula");
         });
}

/// Format 1 has one set of photos, which becomes one capture. Everything is numbered in order.
void upgradeFormatOne(Json& project) {
  // Field checks each value's type before it is written to, and names the place of a wrong one.
  const std::size_t photos = Field(project).list("photos").size();
  const std::size_t buildings = Field(project).list("buildings").size();
  const bool has_capture = photos > 0 || project.contains("scale_basis");
  int last_id = 0;
  const int capture = has_capture ? ++last_id : 0;
  bool is_scale_open = false;
  for (std::size_t i = 0; i < photos; ++i) {
    Json& photo = project["photos"][i];
    Field(photo, fmt::format("photos[{}]", i))["path"].text();
    photo.emplace("id", ++last_id);
    photo.emplace("capture", capture);
  }
  for (std::size_t i = 0; i < buildings; ++i) {
    Json& building = project["buildings"][i];
    const Field field(building, fmt::format("buildings[{}]", i));
    field["name"].text();
    is_scale_open = is_scale_open || leavesScaleOpen(field);
    building.emplace("id", ++last_id);
    building.emplace("source", impliedSource(field));
    if (has_capture && usesPhotos(field)) {
      building.emplace("capture", capture);
    }
  }
  if (has_capture && !project.contains("captures")) {
    Json& only = project["captures"].emplace_back(Json{{"id", capture}});
    if (is_scale_open) {
      only["scale_open"] = true;
    }
  }
  project.emplace("last_id", last_id);
  project["format"] = 2;
}

}  // namespace

void upgrade(Json& project) {
  checkFormat(Field(project));
  if (project["format"] == 1) {
    upgradeFormatOne(project);
  }
}

}  // namespace mullion::inline document
