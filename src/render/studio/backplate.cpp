#include "render/studio/backplate.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/capture_style.h"
#include "capture/facade/mat_view.h"
#include "capture/facade/projected_model.h"
#include "core/base/jobs.h"
#include "core/elements/derive.h"
#include "core/image/resize.h"
#include "document/photos.h"
#include "render/gl/distortion.h"
#include "render/gl/headless_context.h"
#include "render/gl/renderer.h"
#include "render/studio/background.h"
#include "render/studio/foreground.h"
#include "workflows/design.h"

namespace mullion::studio {
namespace {

/// The building as the photos show it, in its own style even if another has been pasted on it.
Elements asPhotographed(const Document& document, Building building, std::size_t photo,
                        const Progress& progress) {
  building.stretch = Vec3::Ones();
  building.hidden = false;
  const std::vector<Solid> solids = solidsOf(building, true);
  const bool has_photos = missingPhoto(document, building.capture) == nullptr;
  std::vector<SourcePhoto> others = sourcePhotos(document, building.capture);
  if (!building.facades.layouts.empty() && !building.style.is(StyleOrigin::captured) &&
      has_photos) {
    building.style =
        facade::captureStyle(building.massing, building.facades, others, {}, progress).style;
  } else if (!building.style.isOwn()) {
    building.style.reset();
  }
  if (building.style) {
    return derive(solids, *building.style);
  }
  // An occluder in this photo lies elsewhere in the others.
  std::erase_if(
      others, [&](const SourcePhoto& other) { return other.name == document.photos[photo].name; });
  return facade::projectPhotos(solids, has_photos ? others : std::vector<SourcePhoto>(), progress);
}

/// For each of the lens's pixels, the id in a map that was drawn through `pinhole`.
std::vector<std::uint32_t> idsThrough(const Lens& lens, const Lens& pinhole,
                                      const gl::SurfaceMap& map) {
  std::vector<std::uint32_t> ids(static_cast<std::size_t>(lens.width) * lens.height);
  parallelFor(lens.height, [&](std::size_t row) {
    for (int x = 0; x < lens.width; ++x) {
      const Vec2 pixel =
          pinhole.pixelFromRay(lens.rayFromPixel({x + 0.5, static_cast<double>(row) + 0.5}));
      if (Box2(Vec2::Zero(), Vec2(map.width - 1e-3, map.height - 1e-3)).contains(pixel)) {
        ids[row * lens.width + x] = map.ids[static_cast<std::size_t>(pixel.y()) * map.width +
                                            static_cast<std::size_t>(pixel.x())];
      }
    }
  });
  return ids;
}

Expected expectedView(Elements elements, const Camera& camera) {
  const gl::HeadlessContext context;
  gl::Renderer renderer({std::move(elements)});
  const Lens pinhole = gl::pinholeCovering(camera.lens);
  const gl::SurfaceMap map = renderer.surfaces({pinhole, camera.pose}, true);
  Expected expected{renderer.cutout(camera).colour, idsThrough(camera.lens, pinhole, map),
                    gl::normalsById(renderer.models())};
  expected.pixels_per_m =
      camera.lens.focal_px / (renderer.bounds().center() - camera.pose.centre).norm();
  return expected;
}

/// The picture's rows are taken to be level.
double horizonRow(const Camera& camera) {
  const Vec3 up = camera.pose.camera_from_world.col(2);
  return camera.lens.principal_px.y() - camera.lens.focal_px * up.z() / std::min(up.y(), -1e-3);
}

}  // namespace

std::array<int, 2> sizeWithin(const Lens& lens, int width, int height) {
  const Vec2 own(lens.width, lens.height);
  const Vec2 size =
      (own * Vec2(width, height).cwiseQuotient(own).minCoeff()).array().round().max(2);
  return {static_cast<int>(size.x()), static_cast<int>(size.y())};
}

Backplate Backplate::resized(int width, int height) const {
  Backplate plate{{camera.lens.resized(width, height), camera.pose},
                  mullion::resized(photo, width, height),
                  mullion::resized(cleared, width, height),
                  {},
                  tint};
  cv::Mat mask;
  cv::resize(cv::Mat(foreground).reshape(1, photo.height), mask, {width, height}, 0, 0,
             width < photo.width ? cv::INTER_AREA : cv::INTER_LINEAR);
  plate.foreground.assign(mask.datastart, mask.dataend);
  return plate;
}

Image Backplate::with(const gl::Cutout& cutout) const {
  Image image = cleared;
  for (std::size_t i = 0; i < image.rgb.size(); ++i) {
    const int behind = std::min(
        cutout.colour.rgb[i] + (cleared.rgb[i] * (255 - cutout.cover[i / 3]) + 127) / 255, 255);
    const int front = foreground[i / 3];
    image.rgb[i] =
        static_cast<std::uint8_t>((photo.rgb[i] * front + behind * (255 - front) + 127) / 255);
  }
  return image;
}

Backplate makeBackplate(const Document& document, std::size_t photo, int width, int height,
                        const Progress& progress) {
  // Pictures are segmented at this size; smaller ones are enlarged to it, to have enough pixels.
  constexpr int working_side = 1400;
  constexpr std::string_view task = "Preparing the photo";
  const Photo& source = document.photos[photo];
  if (!source.pose) {
    fail("the photo '{}' has no camera yet; mark it and solve", source.name);
  }
  const Lens& lens = document.lenses[source.lens].lens;
  const Image original = loadPhoto(document, source);
  const auto [wide, high] = sizeWithin(lens, std::min(working_side, lens.width), working_side);
  Backplate plate{{lens.resized(wide, high), *source.pose}, resized(original, wide, high)};
  plate.cleared = plate.photo;
  plate.foreground.resize(plate.photo.rgb.size() / 3);
  std::vector<std::uint8_t> hole(plate.foreground.size());
  if (const std::optional<std::size_t> marked = photographedIndex(document, source.capture)) {
    const Expected expected = expectedView(
        asPhotographed(document, document.buildings[*marked], photo, progress), plate.camera);
    report(progress, task, 0.2);
    PhotoParts parts = separate(plate.photo, expected, source.hidden, horizonRow(plate.camera));
    report(progress, task, 0.5);
    plate.cleared = fillBackground(plate.photo, parts, horizonRow(plate.camera));
    report(progress, task, 1);
    plate.foreground = std::move(parts.foreground);
    plate.tint = parts.tint;
    hole = std::move(parts.building);
  }
  const auto [final_width, final_height] = sizeWithin(lens, width, height);
  plate = plate.resized(final_width, final_height);
  // Whatever is kept of the photo is kept in full detail.
  plate.photo = resized(original, final_width, final_height);
  cv::Mat mask;
  cv::resize(cv::Mat(hole).reshape(1, high), mask, {final_width, final_height});
  facade::matOf(plate.photo).copyTo(facade::matOf(plate.cleared), mask == 0);
  return plate;
}

}  // namespace mullion::studio
