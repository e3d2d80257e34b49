#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "core/geometry/polygon.h"
#include "core/grammar/terminal.h"
#include "core/massing/faces.h"

namespace mullion::inline core {

/// How far a thing can be trusted.
enum class Provenance : std::uint8_t {
  /// Seen in photos whose scale is known.
  measured,
  /// Seen, but at an estimated scale; or inferred from what was.
  estimated,
  /// Nothing shows it; it completes the building.
  guessed,
  /// The user drew it, or a style made it.
  designed
};
constexpr EnumNames<Provenance, 4> provenance_names{
    {"measured", "estimated", "guessed", "designed"}};

/// A terminal, placed: the unit square goes to `origin + a * x + b * y`.
struct Instance {
  static constexpr std::uint32_t whole = std::numeric_limits<std::uint32_t>::max();

  Eigen::Vector3f origin;
  Eigen::Vector3f x;
  Eigen::Vector3f y;
  /// Where `origin` lies on its wall, so that a repeating picture runs on from cell to cell.
  Eigen::Vector2f on_wall;
  /// How far its relief reaches past its left and right ends, for each metre of depth.
  std::array<float, 2> mitres{};
  std::uint32_t terminal = 0;
  /// An index of the building's outlines, if only a part of it is in the open.
  std::uint32_t outline = whole;
  /// A mesh's third edge. On a face it is zero, and the mesh keeps its own depth.
  Eigen::Vector3f z = Eigen::Vector3f::Zero();
  /// The index of the last rule that divided or repeated its scope.
  std::uint32_t rule = 0;

  /// It fills a box, as a part of a whole building does, instead of lying on a face.
  bool fillsBox() const { return !z.isZero(0); }
  Vec3 centre() const { return (origin + (x + y + z) / 2).cast<double>(); }
};

/// A face of the massing, and the range of the building's instances that were derived from it.
struct DressedFace {
  Face face;
  std::size_t first = 0;
  std::size_t end = 0;
  /// Its instances cover it and lie in its plane, so from afar one picture can stand for them.
  bool is_flat = true;
  /// Of the wall or roof, and of the openings in it.
  Provenance provenance = Provenance::designed;
  Provenance opening_provenance = Provenance::designed;
};

/// A derived building. It is kept compact, since a town has millions of instances: `storeysOf`,
/// `openingsOf` and `listElements` spell out what they mean.
struct Elements {
  std::shared_ptr<const std::vector<Terminal>> terminals;
  std::vector<Instance> instances;
  /// In the order of their instances. Rules that work on the whole building give instances that
  /// are on none.
  std::vector<DressedFace> faces;
  /// Convex pieces of the unit square.
  std::vector<std::vector<Ring>> outlines;
  /// Where the rules' `floors` begin each storey, on the wall that has most. Base and trim are
  /// none.
  std::vector<double> floor_levels_m;
  /// Of those levels.
  Provenance level_provenance = Provenance::designed;
  /// The blocks that it was derived on.
  std::vector<Solid> solids;

  /// How many storeys the rules' `floors` made.
  int floors() const { return static_cast<int>(floor_levels_m.size()); }
  const Terminal& terminalOf(const Instance& instance) const {
    return (*terminals)[instance.terminal];
  }

  /// For each instance, the index of its face; the number of faces if it is on none.
  std::vector<std::size_t> facesOfInstances() const {
    std::vector<std::size_t> indices(instances.size(), faces.size());
    for (std::size_t face = 0; face < faces.size(); ++face) {
      for (std::size_t i = faces[face].first; i < faces[face].end; ++i) {
        indices[i] = face;
      }
    }
    return indices;
  }
};

}  // namespace mullion::inline core
