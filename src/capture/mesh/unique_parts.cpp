#include "capture/mesh/unique_parts.h"

#include <algorithm>

namespace mullion::mesh {
namespace {

constexpr double same_part_gap_m = 0.05;

/// Pieces that are welded together.
struct Thing {
  Indices pieces;
  Box3 box;
  /// Whether its largest piece has no copy elsewhere.
  bool is_alone = false;
};

/// The largest first.
std::vector<Thing> thingsOf(const Assembly& assembly) {
  PointIndex points(1e-3);
  Indices owners;
  DisjointSets welded(assembly.pieces.size());
  std::vector<std::ptrdiff_t> uses(assembly.terminals.size());
  for (std::uint32_t i = 0; i < assembly.pieces.size(); ++i) {
    const Piece& piece = assembly.pieces[i];
    ++uses[piece.terminal];
    for (const Triangle& triangle : assembly.shapeOf(piece).triangles) {
      for (int corner = 0; corner < 3; ++corner) {
        const std::uint32_t point = points.findOrAdd(piece.pose * triangle.at(corner));
        owners.resize(points.size(), i);
        welded.unite(owners[point], i);
      }
    }
  }
  const auto terminal_of = [&](std::uint32_t piece) { return assembly.pieces[piece].terminal; };
  std::vector<Thing> things;
  for (const Indices& pieces : welded.sets()) {
    const std::uint32_t largest =
        terminal_of(std::ranges::max(pieces, {}, [&](std::uint32_t piece) {
          return assembly.shapeOf(assembly.pieces[piece]).size_m.norm();
        }));
    Thing& thing = things.emplace_back(
        Thing{pieces, {}, std::ranges::count(pieces, largest, terminal_of) == uses[largest]});
    for (const std::uint32_t piece : pieces) {
      thing.box.extend(assembly.boxOf(assembly.pieces[piece]));
    }
  }
  std::ranges::stable_sort(things, std::greater(),
                           [](const Thing& thing) { return thing.box.sizes().norm(); });
  return things;
}

bool carries(const Box3& unique_part, const Box3& box) {
  Box3 foot = box;
  for (const int axis : {0, 2}) {
    foot.min()[axis] = foot.max()[axis] = box.center()[axis];
  }
  return unique_part.exteriorDistance(foot) < same_part_gap_m;
}

}  // namespace

std::vector<UniquePart> takeUniqueParts(Assembly& assembly, int axis, const Slab& slab) {
  const Vec3 whole = assembly.bounds().sizes();
  std::vector<UniquePart> unique_parts;
  std::vector<Piece> others;
  for (const Thing& thing : thingsOf(assembly)) {
    const Box3& box = thing.box;
    const auto [thin, wide] = std::minmax({box.sizes().x(), box.sizes().z()});
    const bool spans =
        box.min()[axis] < slab.from + same_place_m && box.max()[axis] > slab.to - same_place_m;
    auto own = std::ranges::find_if(unique_parts, [&](const UniquePart& unique_part) {
      return !spans && carries(unique_part.box, box);
    });
    if (own == unique_parts.end() && thing.is_alone && !spans && thin > 0.3 * wide &&
        wide < 0.4 * std::max(whole.x(), whole.z())) {
      own = unique_parts.insert(own, {.box = box});
    }
    for (const std::uint32_t piece : thing.pieces) {
      (own == unique_parts.end() ? others : own->pieces).push_back(assembly.pieces[piece]);
    }
  }
  assembly.pieces = std::move(others);
  return unique_parts;
}

}  // namespace mullion::mesh
