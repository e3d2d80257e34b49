#include "render/gl/contact_shading.h"

#include <algorithm>

namespace mullion::gl {
namespace {

constexpr double foot_reach_m = 2.2;
constexpr double corner_reach_m = 2.5;
constexpr double least_band_m = 0.1;
/// A band's shade reaches this many times its projection down the wall.
constexpr double band_reach = 3;

bool isWall(const Face& face) {
  return face.surface == Surface::side || face.surface == Surface::plain;
}

/// Darkens the ground within `reach_m` of a line.
struct Shadow {
  Segment2 line;
  double reach_m = 0;
  double strength = 0;

  Box2 bounds() const {
    return {line.from.cwiseMin(line.to).array() - reach_m,
            line.from.cwiseMax(line.to).array() + reach_m};
  }
};

void paint(const Shadow& shadow, GroundShade& shade) {
  const double texel_m = shade.side_m / shade.side_px;
  const Box2 bounds = shadow.bounds();
  const Eigen::Vector2i low = ((bounds.min() - shade.corner) / texel_m).cast<int>();
  const Eigen::Vector2i high = ((bounds.max() - shade.corner) / texel_m).cast<int>();
  const Vec2 along = shadow.line.to - shadow.line.from;
  const double length_squared = std::max(along.squaredNorm(), 1e-9);
  for (int y = low.y(); y <= high.y(); ++y) {
    for (int x = low.x(); x <= high.x(); ++x) {
      const Vec2 offset = shade.corner + texel_m * Vec2(x + 0.5, y + 0.5) - shadow.line.from;
      const double part = std::clamp(offset.dot(along) / length_squared, 0.0, 1.0);
      const double nearness = std::max(1 - (offset - part * along).norm() / shadow.reach_m, 0.0);
      // Sharp against a wall, and soft under a plant.
      const double fade =
          nearness * nearness * (along.isZero() ? 3 - 2 * nearness : nearness * nearness);
      std::uint8_t& openness = shade.openness[static_cast<std::size_t>(y) * shade.side_px + x];
      openness = std::min(openness, static_cast<std::uint8_t>(255 * (1 - shadow.strength * fade)));
    }
  }
}

}  // namespace

WallCorners::WallCorners(const Elements& elements, const DressedFace& dressed)
    : face_(&dressed.face) {
  for (std::size_t i = dressed.first; i < dressed.end && isWall(*face_); ++i) {
    const Instance& instance = elements.instances[i];
    const Terminal& terminal = (*elements.terminals)[instance.terminal];
    const double projection =
        terminal.sizing == Sizing::variable_width ? terminal.relief().projection() : 0;
    if (projection < least_band_m) {
      continue;
    }
    const Vec2 corner = face_->frame.toPlane(instance.origin.cast<double>());
    const Box2 box(corner, corner + Vec2(instance.x.norm(), instance.y.norm()));
    if (!bands_.empty() && std::abs(bands_.back().box.min().y() - corner.y()) < least_band_m) {
      bands_.back().box.extend(box);
    } else {
      bands_.push_back({box, projection});
    }
  }
  // The shade of a short one would end in a hard edge.
  std::erase_if(bands_,
                [&](const Band& band) { return band.box.sizes().x() < 0.9 * face_->size.x(); });
  std::ranges::sort(bands_, {}, [](const Band& band) { return band.box.min().y(); });
}

Eigen::Vector4f WallCorners::gapsAt(const Instance& instance, const Eigen::Vector3f& point) const {
  Eigen::Vector4d gaps = open().cast<double>();
  if (!isWall(*face_)) {
    return open();
  }
  const Vec2 place = face_->frame.toPlane(point.cast<double>());
  const double middle = face_->frame.toPlane((instance.origin + instance.y / 2).cast<double>()).y();
  gaps[0] = std::max(place.y(), 0.0) / foot_reach_m;
  const auto above = std::ranges::upper_bound(bands_, middle, {},
                                              [](const Band& band) { return band.box.min().y(); });
  if (above != bands_.end()) {
    gaps[1] = std::max(above->box.min().y() - place.y(), 0.0) / (band_reach * above->projection_m);
  }
  constexpr double inner_radians = -radians(45);
  if (face_->left_turn_radians < inner_radians) {
    gaps[2] = std::max(place.x(), 0.0) / corner_reach_m;
  }
  if (face_->right_turn_radians < inner_radians) {
    gaps[3] = std::max(face_->size.x() - place.x(), 0.0) / corner_reach_m;
  }
  return gaps.cast<float>();
}

GroundShade shadeGround(const std::vector<std::shared_ptr<const Elements>>& models,
                        const std::vector<Plant>& plants, double ground_z) {
  constexpr double finest_texel_m = 0.15;
  constexpr int greatest_side_px = 1024;
  std::vector<Shadow> shadows;
  for (const std::shared_ptr<const Elements>& elements : models) {
    for (const DressedFace& dressed : elements->faces) {
      const Face& face = dressed.face;
      if (isWall(face) && face.frame.origin.z() < ground_z + least_band_m) {
        shadows.push_back(
            {{face.frame.origin.head<2>(), face.frame.toWorld({face.size.x(), 0}).head<2>()},
             std::min(face.size.y(), 5.0),
             0.42});
      }
    }
  }
  for (const Plant& plant : plants) {
    shadows.push_back({{plant.place, plant.place},
                       1.5 * plant.radiusM(),
                       plant.kind == PlantKind::tree ? 0.22 : 0.55});
  }
  Box2 bounds;
  for (const Shadow& shadow : shadows) {
    bounds.extend(shadow.bounds());
  }
  if (bounds.isEmpty()) {
    return {};
  }
  // A clear rim, which is what the ground beyond it takes.
  constexpr int rim_px = 2;
  const double extent = bounds.sizes().maxCoeff();
  const double texel_m = std::max(finest_texel_m, extent / greatest_side_px);
  const int side = static_cast<int>(extent / texel_m) + 1 + 2 * rim_px;
  GroundShade shade{bounds.min().array() - rim_px * texel_m, side * texel_m, side,
                    std::vector<std::uint8_t>(static_cast<std::size_t>(side) * side, 255)};
  for (const Shadow& shadow : shadows) {
    paint(shadow, shade);
  }
  return shade;
}

}  // namespace mullion::gl
