#include "synthetic/mesh_hall.h"

#include <fmt/format.h>

#include <map>
#include <vector>

#include "core/base/random.h"
#include "core/geometry/vectors.h"

namespace mullion::synthetic {
namespace {

using Place = Eigen::Affine3d;

class ObjWriter {
 public:
  explicit ObjWriter(const MeshHall& hall)
      : turn_(radians(hall.turn_degrees), Vec3::UnitY()), noise_m_(hall.noise_m) {}

  void polygon(const std::string& material, const Place& place, const std::vector<Vec3>& corners) {
    std::string& faces = faces_[material];
    faces += 'f';
    for (const Vec3& corner : corners) {
      faces += fmt::format(" {}", numberOf(place * corner));
    }
    faces += '\n';
  }

  /// The four faces between two rectangles, each at its own z.
  void frame(const std::string& material, const Place& place, const Box2& outer, double outer_z,
             const Box2& inner, double inner_z) {
    const std::vector<Vec3> from = cornersOf(outer, outer_z);
    const std::vector<Vec3> to = cornersOf(inner, inner_z);
    for (std::size_t i = 0; i < 4; ++i) {
      polygon(material, place, {from[i], from[(i + 1) % 4], to[(i + 1) % 4], to[i]});
    }
  }

  void pane(const std::string& material, const Place& place, const Box2& box, double z) {
    polygon(material, place, cornersOf(box, z));
  }

  /// About the y axis, through these radii and heights.
  void lathe(const std::string& material, const Place& place, int sides,
             const std::vector<Vec2>& profile) {
    const auto point = [&](std::size_t level, int side) {
      const double angle = radians(360 * (side + 0.5) / sides);
      return Vec3(profile[level].x() * std::sin(angle), profile[level].y(),
                  profile[level].x() * std::cos(angle));
    };
    for (std::size_t level = 1; level < profile.size(); ++level) {
      for (int side = 0; side < sides; ++side) {
        std::vector<Vec3> corners{point(level - 1, side), point(level - 1, side + 1),
                                  point(level, side + 1), point(level, side)};
        corners.resize(profile[level].x() > 0 ? 4 : 3);
        polygon(material, place, corners);
      }
    }
  }

  std::string text() const {
    std::string all = "mtllib hall.mtl\n" + vertices_;
    for (const auto& [material, faces] : faces_) {
      all += fmt::format("usemtl {}\n{}", material, faces);
    }
    return all;
  }

 private:
  static std::vector<Vec3> cornersOf(const Box2& box, double z) {
    return {{box.min().x(), box.min().y(), z},
            {box.max().x(), box.min().y(), z},
            {box.max().x(), box.max().y(), z},
            {box.min().x(), box.max().y(), z}};
  }

  std::size_t numberOf(const Vec3& point) {
    const auto key = [&](int axis) { return std::llround(1e4 * point[axis] + 0.123); };
    const auto [entry, is_new] =
        numbers_.try_emplace({key(0), key(1), key(2)}, numbers_.size() + 1);
    if (is_new) {
      const Vec3 shown =
          turn_ * point + noise_m_ * Vec3{random_.normal(1), random_.normal(1), random_.normal(1)};
      vertices_ += fmt::format("v {:.4f} {:.4f} {:.4f}\n", shown.x(), shown.y(), shown.z());
    }
    return entry->second;
  }

  Eigen::AngleAxisd turn_;
  double noise_m_;
  Random random_{1};
  std::map<std::array<long long, 3>, std::size_t> numbers_;
  std::string vertices_;
  std::map<std::string, std::string> faces_;
};

Box2 insetOpening(const Box2& box, double by) {
  return {box.min().array() + by, box.max().array() - by};
}

/// One bay of one floor, with x along the wall from its middle and z out.
void addBay(ObjWriter& obj, const Place& place, const Vec2& size, const Vec2& window,
            bool is_welded) {
  const Box2 wall(Vec2(-size.x() / 2, 0), Vec2(size.x() / 2, size.y()));
  const Box2 opening(Vec2(-window.x() / 2, 0.9), Vec2(window.x() / 2, 0.9 + window.y()));
  const Box2 surround = insetOpening(opening, -0.16);
  const Box2 glass = insetOpening(opening, 0.08);
  const double recess = is_welded ? -0.2 : 0.02;
  if (is_welded) {
    obj.frame("brick", place, wall, 0, surround, 0);
  } else {
    obj.pane("brick", place, wall, 0);
  }
  obj.frame("stone", place, surround, 0, surround, 0.08);
  obj.frame("stone", place, surround, 0.08, opening, 0.08);
  obj.frame("stone", place, opening, 0.08, opening, recess);
  obj.frame("paint", place, opening, recess, glass, recess);
  // The transom is high up, so that the window has a right way up.
  const double transom = glass.min().y() + 0.7 * glass.sizes().y();
  obj.pane("glass", place, {glass.min(), Vec2(glass.max().x(), transom)}, recess);
  obj.pane("paint", place, {Vec2(glass.min().x(), transom), Vec2(glass.max().x(), transom + 0.07)},
           recess);
  obj.pane("glass", place, {Vec2(glass.min().x(), transom + 0.07), glass.max()}, recess);
}

Place turned(double degrees_about_y) {
  return Place(Eigen::AngleAxisd(radians(degrees_about_y), Vec3::UnitY()));
}

Place moved(double x, double y, double z) {
  return Place(Eigen::Translation3d(x, y, z));
}

void addBody(ObjWriter& obj, const MeshHall& hall) {
  const Vec2 half = MeshHall::bay_m / 2 * Vec2(hall.bays_wide, hall.bays_deep);
  for (int side = 0; side < 4; ++side) {
    const int bays = side % 2 == 0 ? hall.bays_wide : hall.bays_deep;
    for (int i = 0; i < bays * hall.floors; ++i) {
      const int floor = i / bays;
      addBay(obj,
             turned(90 * side) * moved((i % bays + 0.5) * MeshHall::bay_m - half[side % 2],
                                       floor * MeshHall::floor_m, half[1 - side % 2]),
             {MeshHall::bay_m, MeshHall::floor_m}, {1.3, 2}, hall.is_welded);
    }
  }
  // Here z is up.
  const Place top =
      moved(0, hall.floors * MeshHall::floor_m, 0) * Eigen::AngleAxisd(radians(-90), Vec3::UnitX());
  const Box2 plan(-half, half);
  const double run = half.minCoeff() - 0.1;
  obj.frame("stone", top, plan, 0, insetOpening(plan, -0.4), 0.35);
  obj.frame("stone", top, insetOpening(plan, -0.4), 0.35, insetOpening(plan, -0.4), 0.55);
  obj.frame("slate", top, insetOpening(plan, -0.4), 0.55, insetOpening(plan, run),
            0.55 + 0.6 * run);
  obj.pane("slate", top, insetOpening(plan, run), 0.55 + 0.6 * run);
}

void addPortico(ObjWriter& obj, const MeshHall& hall) {
  const double front = MeshHall::bay_m / 2 * hall.bays_deep;
  for (int i = 0; i < hall.columns; ++i) {
    obj.lathe("stone", moved(MeshHall::bay_m * (i - (hall.columns - 1) / 2.0), 0, front + 2), 16,
              {{0.36, 0}, {0.36, 0.2}, {0.26, 0.3}, {0.22, 3.1}, {0.34, 3.3}});
  }
  const double half = MeshHall::bay_m * (hall.columns - 1) / 2 + 0.5;
  const Box2 beam(Vec2(-half, 3.3), Vec2(half, 3.75));
  obj.frame("stone", Place::Identity(), beam, front, beam, front + 2.5);
  obj.pane("stone", Place::Identity(), beam, front + 2.5);
}

void addTower(ObjWriter& obj, const MeshHall& hall) {
  constexpr double facet_m = 2.2;
  const double half_angle = radians(180.0 / hall.tower_sides);
  const double radius = facet_m / 2 / std::sin(half_angle);
  const Place foot = moved(-MeshHall::bay_m / 2 * hall.bays_wide - radius + 0.5, 0, 0);
  for (int i = 0; i < hall.tower_sides * hall.tower_floors; ++i) {
    const int floor = i / hall.tower_sides;
    addBay(obj,
           foot * turned(360.0 * i / hall.tower_sides) *
               moved(0, floor * MeshHall::floor_m, radius * std::cos(half_angle)),
           {facet_m, MeshHall::floor_m}, {0.8, 1.7}, hall.is_welded);
  }
  const double top = hall.tower_floors * MeshHall::floor_m;
  obj.lathe("stone", foot, hall.tower_sides, {{radius, top}, {radius + 0.4, top + 0.5}});
  obj.lathe("slate", foot, hall.tower_sides, {{radius + 0.4, top + 0.5}, {0, top + 1.6 * radius}});
}

}  // namespace

std::string objOf(const MeshHall& hall) {
  ObjWriter obj(hall);
  addBody(obj, hall);
  if (hall.columns > 0) {
    addPortico(obj, hall);
  }
  if (hall.tower_floors > 0) {
    addTower(obj, hall);
  }
  return obj.text();
}

std::string hallMaterials() {
  return "newmtl brick\nKd 0.7 0.44 0.33\nnewmtl stone\nKd 0.86 0.82 0.72\n"
         "newmtl paint\nKd 0.95 0.95 0.93\nnewmtl glass\nKd 0.2 0.27 0.34\n"
         "newmtl slate\nKd 0.35 0.38 0.42\n";
}

}  // namespace mullion::synthetic
