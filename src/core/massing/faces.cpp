#include "core/massing/faces.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "core/massing/solid_index.h"
#include "core/massing/volume.h"
#include "core/massing/walls.h"

namespace mullion::inline core {
namespace {

/// How far off a face to look for a block that covers it.
constexpr double probe_m = 0.001;
/// Blocks this close are joined.
constexpr double touching_m = 0.01;

Box2 widened(const Box2& box) {
  return {box.min().array() - 1, box.max().array() + 1};
}

/// Sets the face's bounds and pieces to `region`. False if nothing is left.
bool shapeTo(Face& face, const Region& region, bool keep_bounds) {
  if (region.empty()) {
    return false;
  }
  const Box2 bounds = keep_bounds ? Box2(Vec2::Zero(), face.size) : boundsOf(region);
  face.frame.origin = face.frame.toWorld(bounds.min());
  face.size = bounds.sizes();
  if (area(region) < bounds.volume() - 1e-5 * face.size.sum()) {
    face.pieces = trapezoids(region);
    for (Ring& piece : face.pieces) {
      for (Vec2& point : piece) {
        point -= bounds.min();
      }
    }
    return !face.pieces.empty();
  }
  return true;
}

Surface surfaceOf(const Solid& solid, const SolidFace& face) {
  switch (face.role) {
    case FaceRole::slope:
      return Surface::roof;
    case FaceRole::top:
      return Surface::top;
    case FaceRole::bottom:
      return Surface::bottom;
    case FaceRole::gable:
      return solid.plain ? Surface::plain : Surface::gable;
    case FaceRole::side:
      break;
  }
  return Surface::plain;
}

/// Whether one of its faces looks this way, to within about two degrees.
bool hasFaceAlong(const Solid& solid, const Vec3& normal) {
  constexpr double least_cosine = 0.9995;
  return std::ranges::any_of(solid.faces, [&](const SolidFace& face) {
    return solid.normalOf(face).dot(normal) > least_cosine;
  });
}

class Exposer {
 public:
  explicit Exposer(const std::vector<Solid>& solids)
      : solids_(solids), volumes_(volumesOf(solids)), index_(solids), cluster_of_(solids.size()) {
    const Solid& first = solids.front();
    if (first.kind != BlockKind::prism) {
      const Vec3 normal = first.normalOf(first.faces.front());
      front_ = normal.head<2>().normalized();
    }
    findClusters();
  }

  void addWalls(std::vector<Face>& faces) const {
    std::map<std::size_t, std::pair<double, std::size_t>> entrances;
    for (Face& wall : stackWalls(solids_)) {
      const std::size_t behind = solidBehind(wall);
      const Solid& solid = solids_[behind];
      const auto misfit = [&](const SolidFace& face) {
        return std::abs(wall.frame.heightOf(solid.vertices[face.loops[0][0]])) -
               solid.normalOf(face).dot(wall.frame.normal);
      };
      wall.name = solid.name + "/" + std::ranges::min_element(solid.faces, {}, misfit)->name;
      const std::size_t cluster = cluster_of_[behind];
      const Box3& bounds = cluster_bounds_.at(cluster);
      wall.ground_z = ground_z_;
      wall.summit_z = bounds.max().z();
      wall.facing = facingOf(wall.frame);
      wall.crowned =
          !isInFloors(wall.frame.toWorld({wall.size.x() / 2, wall.size.y() + touching_m}) -
                      touching_m * wall.frame.normal);
      const Region party = partyWallsOn(wall);
      if (Face blank{.surface = Surface::plain,
                     .name = wall.name,
                     .frame = wall.frame,
                     .facing = wall.facing};
          shapeTo(blank, party, false)) {
        faces.push_back(std::move(blank));
      }
      if (cutOutRoofs(wall, party)) {
        const std::pair candidate(entranceScore(wall, bounds, party.empty()), faces.size());
        auto& best = entrances.try_emplace(cluster, candidate).first->second;
        best = candidate.first > best.first + touching_m ? candidate : best;
        faces.push_back(std::move(wall));
      }
    }
    for (const auto& [cluster, best] : entrances) {
      faces[best.second].entrance = true;
    }
  }

  void addOtherFaces(std::vector<Face>& faces) const {
    const double ground_z = boundsOf(solids_).min().z();
    for (std::size_t index = 0; index < solids_.size(); ++index) {
      const Solid& solid = solids_[index];
      for (const SolidFace& source : solid.faces) {
        const bool is_wall = source.role == FaceRole::side && hasFloors(solid);
        const bool on_ground = source.role == FaceRole::bottom &&
                               volumes_[index].bounds().min().z() < ground_z + touching_m;
        if (is_wall || on_ground) {
          continue;
        }
        Face face{.surface = surfaceOf(solid, source),
                  .name = solid.name + "/" + source.name,
                  .frame = solid.frameOf(source)};
        face.facing = facingOf(face.frame);
        if (shapeTo(face, uncovered(index, face.frame, solid.regionOf(source, face.frame)),
                    false)) {
          faces.push_back(std::move(face));
        }
      }
    }
  }

 private:
  std::vector<std::size_t> near(const Box3& box) const { return index_.near(box, touching_m); }

  static Box3 boundsOfWall(const Face& wall) {
    return Box3(wall.frame.origin).extend(wall.frame.toWorld(wall.size));
  }

  void findClusters() {
    std::iota(cluster_of_.begin(), cluster_of_.end(), 0);
    // A flood fill; each cluster is named by its first solid.
    for (std::size_t first = 0; first < solids_.size(); ++first) {
      if (cluster_of_[first] != first || !hasFloors(solids_[first])) {
        continue;
      }
      for (std::vector<std::size_t> open{first}; !open.empty();) {
        const Box3& bounds = volumes_[open.back()].bounds();
        open.pop_back();
        for (const std::size_t i : near(bounds)) {
          if (cluster_of_[i] != first && hasFloors(solids_[i])) {
            cluster_of_[i] = first;
            open.push_back(i);
          }
        }
      }
    }
    for (std::size_t i = 0; i < solids_.size(); ++i) {
      cluster_bounds_[cluster_of_[i]].extend(volumes_[i].bounds());
      if (hasFloors(solids_[i])) {
        ground_z_ = std::min(ground_z_, volumes_[i].bounds().min().z());
      }
    }
  }

  std::size_t solidBehind(const Face& wall) const {
    const Vec3 point = wall.frame.toWorld(wall.size / 2) - probe_m * wall.frame.normal;
    std::size_t nearest = 0;
    double least_distance = std::numeric_limits<double>::infinity();
    for (const std::size_t i : near(boundsOfWall(wall))) {
      const double distance = volumes_[i].bounds().exteriorDistance(point);
      if (hasFloors(solids_[i]) && distance < least_distance) {
        nearest = i;
        least_distance = distance;
      }
    }
    return nearest;
  }

  bool isInFloors(const Vec3& point) const {
    return std::ranges::any_of(near(Box3(point)), [&](std::size_t i) {
      return hasFloors(solids_[i]) && volumes_[i].contains(point);
    });
  }

  Facing facingOf(const Frame& frame) const {
    const Vec2 normal = frame.normal.head<2>();
    const double quarters = std::atan2(cross(front_, normal), front_.dot(normal)) / radians(90);
    return static_cast<Facing>((std::lround(quarters) + 4) % 4);
  }

  Region partyWallsOn(const Face& wall) const {
    Region party;
    for (const std::size_t i : near(boundsOfWall(wall))) {
      const Solid& solid = solids_[i];
      for (const PartyWall& shared : solid.party_walls) {
        const auto face = std::ranges::find(solid.faces, shared.face, &SolidFace::name);
        if (face == solid.faces.end()) {
          continue;
        }
        const Vec3& left = solid.vertices[face->loops[0][0]];
        const Vec3 along = solid.vertices[face->loops[0][1]] - left;
        const Vec3 low = left + shared.from * along;
        const Vec3 high = left + shared.to * along + shared.height_m * Vec3::UnitZ();
        const Box2 box = Box2(wall.frame.toPlane(low), wall.frame.toPlane(high))
                             .intersection(Box2(Vec2::Zero(), wall.size));
        if (std::abs(wall.frame.heightOf(low)) + std::abs(wall.frame.heightOf(high)) < touching_m &&
            box.sizes().minCoeff() > touching_m) {
          party.push_back(ringOf(box));
        }
      }
    }
    return party.size() > 1 ? unite(party) : party;
  }

  /// Best is a wall on the ground that has no neighbour, faces the front, is wide enough for a
  /// door, is near the middle, and stands forward. The weights put those in that order.
  double entranceScore(const Face& wall, const Box3& bounds, bool is_free) const {
    constexpr double doorway_m = 3;
    const Vec2 offset = (wall.frame.toWorld(wall.size / 2) - bounds.center()).head<2>();
    const double aside = std::max(0.0, std::abs(cross(front_, offset)) - wall.size.x() / 2);
    const bool grounded = wall.frame.origin.z() < wall.ground_z + touching_m;
    return (grounded ? 1e6 : 0) + (is_free ? 1e5 : 0) +
           1e4 * front_.dot(wall.frame.normal.head<2>()) + (wall.size.x() >= doorway_m ? 1e3 : 0) -
           10 * aside + 0.1 * front_.dot(offset) + 0.1 * wall.size.x();
  }

  /// Takes out of a wall what is `covered`, and what roofs and plain blocks cover. False if that is
  /// all of it.
  bool cutOutRoofs(Face& wall, Region covered) const {
    const Box2 box(Vec2::Zero(), wall.size);
    for (const std::size_t i : near(boundsOfWall(wall))) {
      if (!hasFloors(solids_[i])) {
        volumes_[i].addSection(wall.frame, widened(box), probe_m, covered);
      }
    }
    return covered.empty() || shapeTo(wall, subtract({ringOf(box)}, covered), true);
  }

  Region uncovered(std::size_t own, const Frame& frame, Region region) const {
    // In a heap of blocks, the first few neighbours cover most faces.
    constexpr std::size_t batch = 16;
    const Box2 window = widened(boundsOf(region));
    Region covered;
    for (const std::size_t i : near(volumes_[own].bounds())) {
      if (i == own) {
        continue;
      }
      volumes_[i].addSection(frame, window, probe_m, covered);
      // Of two faces in one plane, a wall's stays, or else the earlier block's. It stays until it
      // is `probe_m` under the other, so the other must yield for just as far.
      if (std::pair(!hasFloors(solids_[i]), i) < std::pair(!hasFloors(solids_[own]), own)) {
        volumes_[i].addSection(frame, window,
                               hasFaceAlong(solids_[i], frame.normal) ? -probe_m : -probe_m / 10,
                               covered);
      }
      if (covered.size() >= batch) {
        region = subtract(region, std::exchange(covered, {}));
        if (region.empty()) {
          return region;
        }
      }
    }
    return subtract(region, covered);
  }

  const std::vector<Solid>& solids_;
  std::vector<Volume> volumes_;
  SolidIndex index_;
  std::vector<std::size_t> cluster_of_;
  std::map<std::size_t, Box3> cluster_bounds_;
  double ground_z_ = std::numeric_limits<double>::infinity();
  Vec2 front_ = -Vec2::UnitY();
};

}  // namespace

double Face::area() const {
  return pieces.empty() ? size.prod() : mullion::area(pieces);
}

std::vector<Face> exposedFaces(const std::vector<Solid>& solids) {
  std::vector<Face> faces;
  if (!solids.empty()) {
    const Exposer exposer(solids);
    exposer.addWalls(faces);
    exposer.addOtherFaces(faces);
  }
  return faces;
}

}  // namespace mullion::inline core
