#include "bench/likeness.h"

#include <algorithm>

#include "capture/facade/capture_style.h"
#include "capture/facade/projected_model.h"
#include "core/elements/derive.h"
#include "core/image/resize.h"
#include "core/massing/volume.h"
#include "document/divided_building.h"
#include "document/photos.h"
#include "render/gl/renderer.h"
#include "workflows/capture.h"

namespace mullion::test {
namespace {

using Plane = Eigen::ArrayXXf;

constexpr int width_px = 1024;
/// Of the window in which SSIM compares.
constexpr int radius_px = 5;

/// By the Gaussian of Wang, Bovik, Sheikh and Simoncelli (2004). The border is lost.
Plane blurred(const Plane& plane) {
  constexpr int taps = 2 * radius_px + 1;
  Eigen::ArrayXf weights = Eigen::ArrayXf::LinSpaced(taps, -radius_px, radius_px);
  weights = (-weights.square() / (2 * 1.5F * 1.5F)).exp();
  weights /= weights.sum();
  Plane across = Plane::Zero(plane.rows() - taps + 1, plane.cols());
  for (int i = 0; i < taps; ++i) {
    across += weights[i] * plane.middleRows(i, across.rows());
  }
  Plane both = Plane::Zero(across.rows(), plane.cols() - taps + 1);
  for (int i = 0; i < taps; ++i) {
    both += weights[i] * across.middleCols(i, both.cols());
  }
  return both;
}

/// The image's colours, weighted and summed.
Plane planeOf(const Image& image, const Eigen::Vector3f& weights) {
  return Plane::NullaryExpr(image.width, image.height, [&](Eigen::Index x, Eigen::Index y) {
    const std::uint8_t* rgb = image.at(static_cast<int>(x), static_cast<int>(y));
    return weights.dot(Eigen::Vector3f(rgb[0], rgb[1], rgb[2]));
  });
}

/// Over the windows that lie wholly where `mask` is 1.
Ssim ssimOf(const Image& first, const Image& second, const Plane& mask) {
  const Eigen::Vector3f luma(0.299F, 0.587F, 0.114F);
  constexpr float dark = 2.55F * 2.55F;
  constexpr float faint = 7.65F * 7.65F;
  const Plane a = planeOf(first, luma);
  const Plane mean_a = blurred(a);
  const Plane counted = (blurred(mask) > 0.9999F).cast<float>();
  const auto with = [&](const Plane& b) {
    const Plane mean_b = blurred(b);
    const Plane squares = mean_a.square() + mean_b.square();
    const Plane map = (2 * mean_a * mean_b + dark) / (squares + dark) *
                      (2 * (blurred(a * b) - mean_a * mean_b) + faint) /
                      (blurred(a.square() + b.square()) - squares + faint);
    return (map * counted).sum() / counted.sum();
  };
  const Plane b = planeOf(second, luma);
  return {with(b), with(b * (a * mask).sum() / (b * mask).sum())};
}

/// 1 where the photo shows a wall that has a layout, and neither leaves nor an outlined occluder.
Plane openWalls(const Building& building, const Camera& camera, const Photo& photo,
                const Image& image) {
  const DividedBuilding divided = divide(building.massing, building.facades);
  const std::vector<Volume> volumes = volumesOf(divided.solids);
  Plane mask = Plane::NullaryExpr(image.width, image.height, [&](Eigen::Index x, Eigen::Index y) {
    const Vec2 pixel = Vec2(x, y).array() + 0.5;
    const Vec3 ray = camera.rayThrough(pixel);
    double range = 1e6;
    for (const Volume& volume : volumes) {
      range = std::min(range, volume.hit(camera.pose.centre, ray));
    }
    const Vec3 point = camera.pose.centre + range * ray;
    const bool is_wall = std::ranges::any_of(divided.faces, [&](const DividedFace& one) {
      const Face& face = one.face;
      return face.surface != Surface::roof && std::abs(face.frame.heightOf(point)) < 1e-3 &&
             Box2(Vec2::Zero(), face.size).contains(face.frame.toPlane(point));
    });
    const Vec2 place = pixel.cwiseQuotient(Vec2(image.width, image.height));
    const auto hides = [&](const Ring& ring) { return contains(Region{ring}, place); };
    return is_wall && std::ranges::none_of(photo.hidden, hides) ? 1.0F : 0.0F;
  });
  const Plane green = blurred(planeOf(image, {0, 1, 0}));
  const Plane others = blurred(planeOf(image, {1, 0, 0})).max(blurred(planeOf(image, {0, 0, 1})));
  mask.block(radius_px, radius_px, green.rows(), green.cols()) *=
      (green < 1.04F * others).cast<float>();
  return mask;
}

Elements flatModel(const Building& building, const std::vector<SourcePhoto>& photos) {
  Elements model = facade::projectPhotos(solidsOf(building), photos);
  std::vector<Terminal> terminals = *model.terminals;
  for (Terminal& terminal : terminals) {
    for (PatchVariant& variant : terminal.patch()->variants) {
      variant.views.resize(1);
    }
  }
  model.terminals = std::make_shared<std::vector<Terminal>>(std::move(terminals));
  return model;
}

/// Of a photo that `measured` was solved without.
Camera locate(Document measured, const Document& whole, std::size_t photo) {
  Building& building = measured.buildings.front();
  building.marks = whole.buildings.front().marks;
  for (Parameter& parameter : building.massing.parameters) {
    parameter.free = false;
  }
  const Document located = workflows::solveDocument(measured, {}).document;
  const Lens& lens = located.lenses[located.photos[photo].lens].lens;
  return {lens.resized(width_px, width_px * lens.height / lens.width),
          located.photos[photo].pose.value()};
}

}  // namespace

Likeness leaveOut(const Document& document, std::size_t photo) {
  Document others = document;
  std::erase_if(others.buildings.front().marks,
                [&](const StoredMark& mark) { return mark.photo == document.photos[photo].id; });
  others.photos[photo].pose.reset();
  others = workflows::solveDocument(others, {}).document;
  const Camera camera = locate(others, document, photo);

  const Building& building = others.buildings.front();
  const std::vector<SourcePhoto> sources = sourcePhotos(others, building.capture);
  const Style style = facade::captureStyle(building.massing, building.facades, sources).style;
  Likeness likeness{
      resized(loadPhoto(document, document.photos[photo]), camera.lens.width, camera.lens.height),
      gl::Renderer({derive(solidsOf(building), style)}).cutout(camera).colour,
      gl::Renderer({flatModel(building, sources)}).cutout(camera).colour};
  const Plane mask = openWalls(building, camera, document.photos[photo], likeness.photo);
  likeness.styled_ssim = ssimOf(likeness.photo, likeness.styled, mask);
  likeness.flat_ssim = ssimOf(likeness.photo, likeness.flat, mask);
  return likeness;
}

}  // namespace mullion::test
