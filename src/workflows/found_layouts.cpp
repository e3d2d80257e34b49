#include "workflows/found_layouts.h"

#include "capture/calibrate/grey.h"
#include "capture/layout/find_layouts.h"
#include "capture/sfm/solve_cameras.h"
#include "core/base/jobs.h"
#include "document/edits/new_buildings.h"
#include "document/photos.h"
#include "workflows/design.h"
#include "workflows/reconstructed.h"

namespace mullion::workflows {
namespace {

/// How far from square on its edges show it to be; 0 if they are too few to tell.
double turnOf(const Document& document, const Photo& photo) {
  const SurveyLens& lens = document.lenses[photo.lens];
  sfm::Reconstruction scene{.lenses = {{lens.lens, lens.focal_hint_px}}, .views = {{photo.name}}};
  const std::optional<calibrate::Calibration> found =
      sfm::studyView(scene, 0, loadPhoto(photo, lens.lens, calibrate::segments_long_side));
  if (!found) {
    return 0;
  }
  // With a long lens, a turn shows less.
  const double shown =
      std::min(1.0, std::max(lens.lens.width, lens.lens.height) / found->lens.focal_px);
  const Mat3& turn = found->camera_from_world;
  return std::max(
      {shown * std::abs(turn(2, 0)), shown * std::abs(turn(2, 2)), 2 * std::abs(turn(0, 2))});
}

}  // namespace

Facades foundFacades(const Document& document, const Building& building,
                     const std::optional<FaceRef>& only, const Progress& progress) {
  const auto wall = only ? std::optional(layout::WallName{only->block, only->face}) : std::nullopt;
  return within("building '" + building.name + "'", [&] {
    return layout::findLayouts(building.massing, building.facades,
                               sourcePhotos(document, building.capture), wall, progress);
  });
}

void addElevation(Document& document, std::size_t photo, layout::Elevation* read) {
  constexpr double far_in_widths = 12;
  constexpr double usual_depth_m = 12;
  Photo& own = document.photos.at(photo);
  const Image picture = loadPhoto(document, own);
  layout::Elevation elevation =
      within(own.path.string(), [&] { return layout::readElevation(picture); });
  const Vec2 size = elevation.wall_px.sizes() / elevation.pixels_per_m;
  const double depth = std::min(size.x(), usual_depth_m);
  Building building = boxBuilding({size.x(), depth, size.y()}, {});
  building.name = own.path.stem().string();
  building.source = source::Surveyed();
  building.capture = own.capture;
  building.facades = elevation.facades;
  addBeside(document, std::move(building));

  const Solid main = solidsOf(document.buildings.back()).front();
  const Frame front = main.frameOf(main.face("front"));
  const Vec3 middle = front.toWorld(
      (Vec2(picture.width, picture.height) / 2 - elevation.wall_px.min()) / elevation.pixels_per_m);
  const double focal_px = far_in_widths * std::max(picture.width, picture.height);
  own.pose = Pose::lookingAt(middle + focal_px / elevation.pixels_per_m * front.normal, middle);
  if (std::ranges::count(document.photos, own.lens, &Photo::lens) > 1) {
    own.lens = document.lenses.size();
    document.lenses.emplace_back();
  }
  document.lenses[own.lens] = {Lens::ideal(picture.width, picture.height, focal_px), true};
  for (const Box2& box : own.hidden.empty() ? elevation.clutter : std::vector<Box2>()) {
    for (Vec2& corner : own.hidden.emplace_back(ringOf(box))) {
      const Vec2 pixel = elevation.wall_px.min() + elevation.pixels_per_m * corner;
      corner =
          Vec2(pixel.x() / picture.width, 1 - pixel.y() / picture.height).cwiseMax(0).cwiseMin(1);
    }
  }
  captureFor(document, own.capture).scale_basis = "the storey height";
  if (read != nullptr) {
    *read = std::move(elevation);
  }
}

UnmarkedResult withLayouts(UnmarkedResult result, const Progress& progress) {
  if (const std::optional<std::size_t> index = markedIndex(result.document, result.capture)) {
    Building& building = result.document.buildings[*index];
    try {
      building.facades = layout::findLayouts(
          building.massing, {}, sourcePhotos(result.document, result.capture), {}, progress);
    } catch (const Cancelled&) {
      throw;
    } catch (const Error& error) {
      result.gaps.push_back({"layout", fmt::format("There is no style yet: {}.", error.what())});
    }
  }
  return result;
}

UnmarkedResult capturePhotos(Document document, const UnmarkedOptions& options,
                             const Progress& progress) {
  const auto is_laid_out = [capture =
                                orFirst(document, options.capture)](const Building& building) {
    return building.capture == capture && !building.facades.layouts.empty();
  };
  // An earlier elevation goes with its camera.
  std::erase_if(document.buildings, is_laid_out);
  const std::vector<std::size_t> photos = photosOf(document, options.capture);
  const double turn =
      photos.size() == 1 ? turnOf(document, document.photos[photos[0]]) : radians(90);
  if (turn > radians(2.5)) {
    UnmarkedResult result = withLayouts(solvePhotos(document, options, progress), progress);

    // Nearly square on, the lines say too little of the depth.
    if (turn > radians(12) || options.cameras_only ||
        std::ranges::any_of(result.document.buildings, is_laid_out)) {
      return result;
    }
  }
  addElevation(document, photos[0]);
  return {.document = std::move(document),
          .warnings = {"The picture has no perspective, so it is taken for an elevation, and the "
                       "depth is guessed."},
          .capture = options.capture};
}

}  // namespace mullion::workflows
