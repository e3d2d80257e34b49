#include "mullion/facade.h"

#include <algorithm>

#include "api/state.h"
#include "capture/layout/find_layouts.h"
#include "document/captures.h"
#include "document/edits/face_sheet.h"
#include "document/edits/photo_edits.h"
#include "workflows/found_layouts.h"

namespace mullion {
namespace {

FacadeLayout layoutOf(const layout::Elevation& elevation, const Building& building, int height_px) {
  const Facades& facades = building.facades;
  const FaceSheet sheet(building, "main", "front");
  const auto in_picture = [&](const Box2& box) {
    return std::array{box.min().x(), height_px - box.max().y(), box.max().x(),
                      height_px - box.min().y()};
  };
  const auto group_at = [&](const Vec2& point, Sizing sizing) -> std::optional<int> {
    const auto group = std::ranges::find(facades.groups, sheet.leafAt(point).group, &Group::name);
    if (group == facades.groups.end() || group->sizing != sizing ||
        !Box2(Vec2::Zero(), sheet.size).contains(point)) {
      return std::nullopt;
    }
    return group - facades.groups.begin();
  };
  FacadeLayout layout{.pixels_per_m = elevation.pixels_per_m};
  for (const Group& group : facades.groups) {
    layout.groups.push_back({group.name, std::string(sizing_names[group.sizing]), group.diffuse});
  }
  const Vec2& origin = elevation.wall_px.min();
  for (const layout::Detection& one : elevation.detections) {
    layout.cells.push_back(
        {std::string(layout::detection_kinds[one.kind]),
         group_at((one.box.center() - origin) / elevation.pixels_per_m, Sizing::fixed),
         in_picture(one.box), one.score < layout::least_sure_score});
  }
  for (std::size_t i = 0; i < sheet.floors.size(); ++i) {
    const Box2& floor = sheet.floors[i];
    const auto box = in_picture({origin + elevation.pixels_per_m * floor.min(),
                                 origin + elevation.pixels_per_m * floor.max()});
    if (facades.roleOf(i) == FloorRole::trim) {
      layout.cells.push_back({"trim", group_at(floor.center(), Sizing::variable_width), box});
    } else {
      layout.floors.push_back(box);
    }
  }
  return layout;
}

}  // namespace

Project Project::fromElevation(const std::filesystem::path& path, FacadeLayout* layout) {
  const PhotoFiles files = readPhotoFiles({path});
  if (files.photos.size() != 1) {
    fail("{}", files.problems.empty() ? path.string() + ": give one picture of a facade"
                                      : files.problems.front());
  }
  Document document;
  mullion::addPhotos(document, files.photos);
  layout::Elevation elevation;
  workflows::addElevation(document, 0, &elevation);
  if (layout != nullptr) {
    *layout = layoutOf(elevation, document.buildings.front(), document.lenses.front().lens.height);
  }
  return Project(State::share(State{std::move(document), path.string()}));
}

void Project::findLayouts(const Progress& progress) {
  Document document = state_->document;
  within(state_->source, [&] {
    if (document.buildings.empty()) {
      fail("there is no building to lay out");
    }
    Building& building = document.buildings[state_->selectedIndex().value_or(
        photographedIndex(document, {}).value_or(0))];
    building.facades = workflows::foundFacades(document, building, {}, progress);
  });
  state_ = state_->with(std::move(document));
}

std::vector<std::string> Project::captureStyle(const Progress& progress) {
  std::vector<std::string> warnings;
  Document document = within(state_->source, [&] {
    return workflows::runAll(state_->document,
                             state_->forSelection(workflows::styleTasks(state_->document)),
                             warnings, progress);
  });
  state_ = state_->with(std::move(document));
  return warnings;
}

}  // namespace mullion
