#include "capture/stripes/hall_kit.h"

#include <algorithm>

#include "core/geometry/polygon.h"
#include "core/grammar/shape.h"
#include "core/image/codecs.h"

namespace mullion::stripes {
namespace {

using SharedMaterial = std::shared_ptr<const Material>;

SharedMaterial paint(const std::string& name, const Vec3& colour) {
  return std::make_shared<Material>(Material{name, (colour / 255).cwiseMin(1)});
}

/// Four tiles along v, each darker where it goes under the next.
SharedMaterial glaze(const std::string& name, const Vec3& colour) {
  constexpr int length = 64;
  constexpr std::array tones{1.0, 0.95, 1.04, 0.98};
  Image picture = Image::black(4, length);
  for (int i = 0; i < 4 * length; ++i) {
    const int y = i / 4;
    const double tone = tones[y / 16] * (y % 16 < 2 ? 0.72 : 1.04);
    Eigen::Vector3<std::uint8_t>::Map(picture.at(i % 4, y)) =
        (tone * colour).cwiseMin(255).cast<std::uint8_t>();
  }
  return std::make_shared<Material>(
      Material{name, (colour / 255).cwiseMin(1), 1, encodePng(picture)});
}

Ring arcOf(const Vec2& centre, double radius, double from_degrees, double to_degrees, int steps) {
  Ring arc(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    const double angle = radians(std::lerp(from_degrees, to_degrees, 1.0 * i / steps));
    arc[i] = centre + radius * Vec2(std::cos(angle), std::sin(angle));
  }
  return arc;
}

class Builder {
 public:
  /// A flat, convex polygon. A picture's v runs along y.
  void addPolygon(const std::vector<Vec3>& corners, const SharedMaterial& material) {
    for (std::size_t i = 2; i < corners.size(); ++i) {
      const Vec3 normal = (corners[i - 1] - corners[0]).cross(corners[i] - corners[0]);
      const auto vertex = [&](const Vec3& at) {
        return MeshVertex{at.cast<float>(),
                          normal.normalized().cast<float>(),
                          {0.5F, static_cast<float>(1 - at.y())}};
      };
      if (normal.norm() > 1e-9) {
        soup_.push_back(
            {{vertex(corners[0]), vertex(corners[i - 1]), vertex(corners[i])}, material});
      }
    }
  }

  /// Extrudes a line along an axis. The line's coordinates are on the next two axes, in cyclic
  /// order.
  void addSweep(const Ring& line, int axis, const Vec2& span, const SharedMaterial& material) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      addPolygon({pointOf(line[i - 1], axis, span[0]), pointOf(line[i], axis, span[0]),
                  pointOf(line[i], axis, span[1]), pointOf(line[i - 1], axis, span[1])},
                 material);
    }
  }

  /// Extrudes a convex ring, and caps its ends.
  void addPrism(Ring ring, int axis, const Vec2& span, const SharedMaterial& material) {
    for (const int end : {1, 0}) {
      std::vector<Vec3> cap(ring.size());
      std::ranges::transform(ring, cap.begin(),
                             [&](const Vec2& point) { return pointOf(point, axis, span[end]); });
      addPolygon(cap, material);
      std::ranges::reverse(ring);
    }
    ring.push_back(ring.front());
    addSweep(ring, axis, span, material);
  }

  void addBox(const Vec3& low, const Vec3& high, const SharedMaterial& material) {
    addPrism(ringOf(Box2(low.head<2>(), high.head<2>())), 2, {low.z(), high.z()}, material);
  }

  /// A smooth surface of revolution about y, from a line of radii and heights.
  void addTurned(const Ring& line, const SharedMaterial& material) {
    const Ring round = arcOf(Vec2::Zero(), 1, 360, 0, 14);
    const std::size_t first = soup_.size();
    for (std::size_t i = 1; i < line.size(); ++i) {
      for (std::size_t j = 1; j < round.size(); ++j) {
        const auto at = [&](std::size_t along, std::size_t about) {
          return Vec3(line[along].x() * round[about].x(), line[along].y(),
                      line[along].x() * round[about].y());
        };
        addPolygon({at(i - 1, j - 1), at(i - 1, j), at(i, j), at(i, j - 1)}, material);
      }
    }
    for (std::size_t i = first; i < soup_.size(); ++i) {
      for (MeshVertex& vertex : soup_[i].corners) {
        const float level = std::hypot(vertex.normal.x(), vertex.normal.z());
        const Eigen::Vector3f out(vertex.position.x(), 0, vertex.position.z());
        vertex.normal =
            (level * out.normalized() + vertex.normal.y() * Eigen::Vector3f::UnitY()).normalized();
      }
    }
  }

  /// On a face, its z = 0 stays in the face.
  Terminal finish(const std::string& name, CellKind kind, const Vec3& scale = Vec3::Ones()) {
    transform(soup_, Eigen::Affine3d(scale.asDiagonal()));
    Vec3 corner;
    const std::shared_ptr<const Shape> shape = Shape::of(std::exchange(soup_, {}), &corner);
    return {.name = name,
            .kind = kind,
            .size_m = shape->size_m.head<2>(),
            .form = MeshPart{shape, corner.z()}};
  }

 private:
  static Vec3 pointOf(const Vec2& point, int axis, double along) {
    Vec3 at;
    at[axis] = along;
    at[(axis + 1) % 3] = point.x();
    at[(axis + 2) % 3] = point.y();
    return at;
  }

  Soup soup_;
};

/// A beast that bites the ridge, with its tail curled over its back.
Terminal finialOf(const SharedMaterial& material) {
  Builder builder;
  builder.addPrism({{0, 0}, {1, 0}, {1, 0.42}, {0.75, 0.6}, {0, 0.6}}, 2, {0, 1}, material);
  builder.addBox({0.03, 0.6, 0.25}, {0.2, 1.1, 0.75}, material);
  const Ring outer = arcOf({0.68, 0.88}, 0.3, -100, 190, 8);
  const Ring inner = arcOf({0.65, 0.9}, 0.08, -100, 190, 8);
  for (std::size_t i = 1; i < outer.size(); ++i) {
    builder.addPrism({inner[i - 1], outer[i - 1], outer[i], inner[i]}, 2, {0.15, 0.85}, material);
  }
  return builder.finish("finial", CellKind::trim);
}

/// Arms that cross on a block, each step longer and further out than the one under it.
Terminal bracketOf(const SharedMaterial& arm, const SharedMaterial& block) {
  constexpr int steps = 3;
  Builder builder;
  for (int step = 0; step < steps; ++step) {
    const double low = 1.0 * step / steps;
    const double half = 0.24 + 0.11 * step;
    const double out = (step + 1.0) / steps;
    builder.addBox({-0.12, low, out - 0.33}, {0.12, low + 0.13, out - 0.08}, block);
    builder.addBox({-0.07, low + 0.13, 0}, {0.07, low + 0.33, out}, arm);
    builder.addPrism({{0.08 - half, low + 0.13},
                      {half - 0.08, low + 0.13},
                      {half, low + 0.3},
                      {-half, low + 0.3}},
                     2, {out - 0.28, out - 0.14}, arm);
  }
  return builder.finish("bracket", CellKind::trim);
}

}  // namespace

std::vector<Terminal> hallKit(const HallColours& colours, double pitch_m) {
  const SharedMaterial crown = glaze("tile", colours.tile);
  const SharedMaterial ridge = paint("ridge", 0.92 * colours.tile);
  const SharedMaterial timber = paint("timber", colours.column);
  const SharedMaterial rafter = paint("rafter", colours.bracket);
  const SharedMaterial stone = paint("stone", colours.stone);
  std::vector<Terminal> kit;
  Builder builder;

  // These lines are in z and x.
  builder.addSweep({{0, 0}, {0, 1}}, 1, {0, 1}, glaze("channel", colours.channel));
  builder.addSweep(arcOf({0.04, 0.5}, 0.29, -98, 98, 4), 1, {0, 1}, crown);
  builder.addSweep({{-0.3, 1}, {-0.3, 0}}, 1, {0, 1}, paint("boards", 0.6 * colours.column));
  builder.addSweep({{-0.3, 0.72}, {-0.75, 0.5}, {-0.3, 0.28}}, 1, {0, 1}, rafter);
  kit.push_back(builder.finish("tile", CellKind::roof, {pitch_m, 1, pitch_m}));

  builder.addPrism(arcOf({0.5, 0.05}, 0.3, 0, 315, 7), 2, {-0.1, 0.08}, ridge);
  builder.addPolygon({{0, 0, 0.04}, {0, -0.35, 0.04}, {0.5, -0.1, 0.04}, {0.5, 0, 0.04}}, ridge);
  builder.addPolygon({{1, 0, 0.04}, {0.5, 0, 0.04}, {0.5, -0.1, 0.04}, {1, -0.35, 0.04}}, ridge);
  builder.addPolygon({{0, 0, 0}, {0, -0.45, 0}, {1, -0.45, 0}, {1, 0, 0}}, timber);
  builder.addPolygon(
      {{0.3, -0.45, -0.1}, {0.3, -0.85, -0.1}, {0.7, -0.85, -0.1}, {0.7, -0.45, -0.1}}, rafter);
  kit.push_back(builder.finish("eave", CellKind::trim, Vec3::Constant(pitch_m)));

  // This one is in y and z.
  builder.addPrism({{0, 0}, {0.45, 0}, {0.45, 1}, {0, 1}}, 0, {0, 1}, ridge);
  builder.addPrism({{0.45, 0.17}, {0.78, 0.17}, {0.78, 0.83}, {0.45, 0.83}}, 0, {0, 1},
                   paint("frieze", 0.8 * colours.tile));
  builder.addPrism({{0.78, 0.05}, {0.92, 0.15}, {1, 0.5}, {0.92, 0.85}, {0.78, 0.95}}, 0, {0, 1},
                   ridge);
  kit.push_back(builder.finish("ridge", CellKind::trim));
  kit.push_back(finialOf(ridge));

  builder.addTurned({{1, 0},
                     {0.85, 0.25},
                     {0.5, 0.33},
                     {0.42, 0.5},
                     {0.65, 0.56},
                     {0.92, 0.72},
                     {0.9, 0.87},
                     {0.55, 0.98},
                     {0, 1}},
                    ridge);
  kit.push_back(builder.finish("peak", CellKind::trim));
  builder.addTurned({{1.25, 0}, {1.25, 0.02}, {1, 0.035}}, stone);
  builder.addTurned({{1, 0.035}, {0.95, 1}}, timber);
  kit.push_back(builder.finish("column", CellKind::other));
  kit.push_back(bracketOf(rafter, paint("block", 0.5 * (colours.bracket + colours.tile))));
  builder.addBox(Vec3::Zero(), Vec3::Ones(), timber);
  kit.push_back(builder.finish("partition", CellKind::wall));
  return kit;
}

}  // namespace mullion::stripes
