#include "capture/mesh/resize.h"

#include <algorithm>
#include <functional>

#include "capture/mesh/attachments.h"
#include "capture/mesh/sections.h"
#include "capture/mesh/unique_parts.h"
#include "core/base/error.h"
#include "core/base/limits.h"

namespace mullion::mesh {
namespace {

constexpr double hair_m = 1e-3;
constexpr double greatest_stretch = 1.8;
constexpr double least_stretch = 0.4;

Eigen::Affine3d shift(int axis, double by) {
  return Eigen::Affine3d(Eigen::Translation3d(by * Vec3::Unit(axis)));
}

std::vector<Box3> boxesOf(const Assembly& assembly) {
  std::vector<Box3> boxes;
  boxes.reserve(assembly.pieces.size());
  for (const Piece& piece : assembly.pieces) {
    boxes.push_back(assembly.boxOf(piece));
  }
  return boxes;
}

/// The pieces before the slab, in it and after it. Those that its planes pass through are cut.
std::array<std::vector<Piece>, 3> divide(Assembly& assembly, int axis, const Slab& slab) {
  std::array<std::vector<Piece>, 3> thirds;
  Labeller labeller(assembly.terminals);
  const Vec3 way = Vec3::Unit(axis);
  for (const Piece& piece : assembly.pieces) {
    const Box3 box = assembly.boxOf(piece);
    const auto third_of = [&](double place) {
      return (place > slab.from ? 1 : 0) + (place > slab.to ? 1 : 0);
    };
    if (const int third = third_of(box.center()[axis]);
        third_of(box.min()[axis] + hair_m) >= third &&
        third_of(box.max()[axis] - hair_m) <= third) {
      thirds[third].push_back(piece);
      continue;
    }
    const Soup soup = assembly.soupOf(piece);
    const std::array cuts{clipped(soup, way, slab.from),
                          clipped(clipped(soup, way, slab.to), -way, -slab.from, false),
                          clipped(soup, -way, -slab.to, false)};
    for (std::size_t third = 0; third < cuts.size(); ++third) {
      if (!cuts[third].empty()) {
        thirds[third].emplace_back(labeller.label(cuts[third])).group = piece.group;
      }
    }
  }
  return thirds;
}

/// With `mirrors`, every other copy is a mirror image, and so meets its neighbours whatever its
/// ends.
void repeatSlab(Assembly& assembly, int axis, const Slab& slab, int more, bool mirrors) {
  // A porch stays with the lowest copy, and a dome with the middle one.
  const int middle_copy = mirrors ? more / 4 * 2 : more / 2;
  std::vector<Piece> kept_once;
  for (UniquePart& unique_part :
       more > 0 ? takeUniqueParts(assembly, axis, slab) : std::vector<UniquePart>()) {
    const double middle = unique_part.box.center()[axis];
    const int copy = middle > slab.to ? more : middle < slab.from || axis == 1 ? 0 : middle_copy;
    for (Piece& piece : unique_part.pieces) {
      piece.pose = shift(axis, copy * slab.length()) * piece.pose;
      kept_once.push_back(piece);
    }
  }
  auto [before, inside, after] = divide(assembly, axis, slab);
  before.insert(before.end(), kept_once.begin(), kept_once.end());
  double triangles = 0;
  for (const Piece& piece : inside) {
    triangles += static_cast<double>(assembly.shapeOf(piece).triangles.size());
  }
  within("at that size", [&] { checkTriangleCount(triangles * more); });
  assembly.pieces = std::move(before);
  const Eigen::Affine3d mirror =
      shift(axis, slab.from + slab.to) * Eigen::Scaling(Vec3(Vec3::Ones() - 2 * Vec3::Unit(axis)));
  for (int copy = 0; copy <= more; ++copy) {
    std::map<std::uint32_t, std::uint32_t> groups{{0, 0}};
    for (Piece piece : inside) {
      if (copy > 0 && groups.try_emplace(piece.group, assembly.groups.size() + 1).second) {
        assembly.groups.push_back(assembly.groups[piece.group - 1]);
      }
      piece.group = copy > 0 ? groups[piece.group] : piece.group;
      piece.pose = shift(axis, copy * slab.length()) *
                   (mirrors && copy % 2 == 1 ? mirror * piece.pose : piece.pose);
      assembly.pieces.push_back(piece);
    }
  }
  for (Piece& piece : after) {
    piece.pose = shift(axis, more * slab.length()) * piece.pose;
    assembly.pieces.push_back(piece);
  }
}

/// Returns the length that was added.
double changeSlabs(Assembly& assembly, int axis, double change_m) {
  constexpr double unseen_mismatch = 0.03;
  constexpr double greatest_mismatch = 0.2;
  const Soup soup = assembly.soup();
  const std::optional<Slab> slab = Sections(soup, axis).bestSlab(change_m);
  if (!slab) {
    return 0;
  }
  const double times = change_m / slab->length();
  const bool mirrors = axis != 1 && slab->mismatch > unseen_mismatch && times > 1;
  const int more =
      static_cast<int>(mirrors ? 2 * std::round(times / 2) : std::max(std::round(times), -1.0));
  if (more == 0 || (!mirrors && slab->outer_mismatch > greatest_mismatch)) {
    return 0;
  }
  repeatSlab(assembly, axis, *slab, more, mirrors);
  return more * slab->length();
}

/// The wanted pieces, in lines of like ones along the axis, each in its order.
std::vector<Indices> linesOf(const Assembly& assembly, int axis, const std::vector<Box3>& boxes,
                             const std::function<bool(std::uint32_t)>& is_wanted) {
  PointIndex places(same_place_m);
  std::vector<Indices> lines;
  for (std::uint32_t i = 0; i < boxes.size(); ++i) {
    if (is_wanted(i)) {
      Vec3 place = boxes[i].center();
      place[axis] = 0;
      const std::uint32_t line = places.findOrAdd(place, assembly.pieces[i].terminal);
      lines.resize(places.size());
      lines[line].push_back(i);
    }
  }
  for (Indices& line : lines) {
    std::ranges::sort(line, {}, [&](std::uint32_t i) { return boxes[i].min()[axis]; });
  }
  return lines;
}

/// Where a line of similar pieces is squeezed too far, fewer pieces take the room of all.
void joinSqueezed(const Assembly& assembly, int axis, const std::vector<Box3>& from,
                  std::vector<Box3>& to) {
  const auto is_squeezed = [&](std::uint32_t i) {
    return from[i].sizes()[axis] > same_place_m &&
           to[i].sizes()[axis] < least_stretch * from[i].sizes()[axis];
  };
  for (const Indices& pieces : linesOf(assembly, axis, from, is_squeezed)) {
    const double stretch = to[pieces[0]].sizes()[axis] / from[pieces[0]].sizes()[axis];
    const std::size_t kept =
        std::max<std::size_t>(std::lround(stretch * static_cast<double>(pieces.size())), 1);
    for (std::size_t run = 0; run < kept; ++run) {
      const std::size_t first = run * pieces.size() / kept;
      const std::size_t end = (run + 1) * pieces.size() / kept;
      const double middle = to[pieces[first]].merged(to[pieces[end - 1]]).center()[axis];
      double length = 0;
      const Box3 box = to[pieces[first]];
      for (std::size_t i = first; i < end; ++i) {
        length += to[pieces[i]].sizes()[axis];
        to[pieces[i]].setEmpty();
      }
      to[pieces[first]] = box;
      to[pieces[first]].min()[axis] = middle - length / 2;
      to[pieces[first]].max()[axis] = middle + length / 2;
    }
  }
}

/// Loose pieces keep their size, so a squeeze pushes them into each other. The first stays.
void joinOverlapping(const Assembly& assembly, int axis, const std::vector<Box3>& from,
                     std::vector<Box3>& to) {
  for (const Indices& line :
       linesOf(assembly, axis, from, [&](std::uint32_t i) { return !to[i].isEmpty(); })) {
    std::uint32_t last = line[0];
    for (const std::uint32_t i : std::span(line).subspan(1)) {
      const auto overlap = [&](const std::vector<Box3>& boxes) {
        return std::max(boxes[last].max()[axis] - boxes[i].min()[axis], 0.0);
      };
      if (overlap(from) < same_place_m &&
          overlap(to) > 0.1 * from[i].sizes()[axis] + same_place_m) {
        to[i].setEmpty();
      } else {
        last = i;
      }
    }
  }
}

/// Whether the two ends of a shape have the same extent, so that copies of it meet.
bool hasLikeEnds(const Soup& soup, int axis) {
  const Box3 box = boundsOf(soup);
  const double margin = 0.1 * box.sizes()[axis];
  std::array ends{boundsOf(clipped(soup, Vec3::Unit(axis), box.min()[axis] + margin)),
                  boundsOf(clipped(soup, -Vec3::Unit(axis), margin - box.max()[axis]))};
  ends[0].translate((box.sizes()[axis] - margin) * Vec3::Unit(axis));
  return (ends[0].min() - ends[1].min()).norm() + (ends[0].max() - ends[1].max()).norm() <
         0.1 * box.sizes().norm();
}

/// A piece that is stretched too far is repeated. Unless the user has chosen it, that is only if it
/// is shorter than `longest_repeated_m` and its copies meet.
void moveInto(Assembly& assembly, int axis, const std::vector<Box3>& from, std::vector<Box3> to,
              double longest_repeated_m) {
  constexpr double most_copies = 10'000;
  joinSqueezed(assembly, axis, from, to);
  joinOverlapping(assembly, axis, from, to);
  Labeller labeller(assembly.terminals);
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i < from.size(); ++i) {
    const double old_length = from[i].sizes()[axis];
    const double stretch = to[i].isEmpty() ? 0 : to[i].sizes()[axis] / old_length;
    const bool repeats = stretch > greatest_stretch && old_length > 0.1 &&
                         (std::isinf(longest_repeated_m) ||
                          (old_length < longest_repeated_m &&
                           hasLikeEnds(assembly.soupOf(assembly.pieces[i]), axis)));
    const int count = repeats ? static_cast<int>(std::min(std::round(stretch), most_copies)) : 1;
    Box3 box = to[i];
    const double length = box.sizes()[axis] / count;
    for (int copy = 0; copy < count && !to[i].isEmpty(); ++copy) {
      box.min()[axis] = to[i].min()[axis] + copy * length;
      box.max()[axis] = box.min()[axis] + length;
      pieces.push_back(stretched(assembly, assembly.pieces[i], boxToBox(from[i], box), labeller));
    }
  }
  assembly.pieces = std::move(pieces);
}

void stretchAttached(Assembly& assembly, int axis, double change_m, double longest_repeated_m) {
  const std::vector<Box3> boxes = boxesOf(assembly);
  const Box3 bounds = assembly.bounds();
  const double scale = 1 + change_m / bounds.sizes()[axis];
  const Vec2 usual(scale, (1 - scale) * bounds.min()[axis]);
  std::vector<Pins> pins(boxes.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    if (boxes[i].min()[axis] < bounds.min()[axis] + same_place_m) {
      pins[i][0] = usual.dot(Vec2(boxes[i].min()[axis], 1));
    }
    if (boxes[i].max()[axis] > bounds.max()[axis] - same_place_m) {
      pins[i][1] = usual.dot(Vec2(boxes[i].max()[axis], 1));
    }
  }
  moveInto(assembly, axis, boxes, solveAttachments(boxes, axis, pins, usual).boxes,
           longest_repeated_m);
}

void checkChange(const Box3& bounds, int axis, double change_m) {
  constexpr double least_length_m = 0.02;
  if (std::min(bounds.sizes()[axis], bounds.sizes()[axis] + change_m) < least_length_m) {
    fail("it is flat that way, or would be");
  }
}

/// Moves those of the piece's vertices that it shares with a region, if they are the rim of an
/// opening that the piece goes all round.
void followRim(Assembly& assembly, Piece& piece, const PointIndex& rim,
               const Eigen::Affine3d& move) {
  Soup soup = assembly.soupOf(piece);
  bool has_moved = false;
  for (Triangle& triangle : soup) {
    for (MeshVertex& vertex : triangle.corners) {
      const Vec3 point = vertex.position.cast<double>();
      if (rim.find(point) && (move * point - point).norm() > hair_m) {
        vertex.position = (move * point).cast<float>();
        has_moved = true;
      }
    }
  }
  if (has_moved) {
    const std::uint32_t group = piece.group;
    piece = Labeller(assembly.terminals).label(std::move(soup));
    piece.group = group;
  }
}

}  // namespace

void lengthen(Assembly& assembly, int axis, double change_m) {
  constexpr double least_slab_change_m = 0.5;
  const Box3 bounds = assembly.bounds();
  checkChange(bounds, axis, change_m);
  // Only one slab can be left out at a time.
  const int rounds = change_m < 0 ? 3 : 1;
  for (int round = 0; round < rounds; ++round) {
    if (std::abs(change_m) > (round == 0 ? least_slab_change_m : 0.1 * bounds.sizes()[axis])) {
      change_m -= changeSlabs(assembly, axis, change_m);
    }
  }
  if (std::abs(change_m) > hair_m) {
    // A piece as large as half the building is stretched, never repeated.
    stretchAttached(assembly, axis, change_m, 0.4 * bounds.sizes()[axis]);
  }
  assembly.dropUnusedTerminals();
  nameTerminals(assembly);
}

void lengthenRegion(Assembly& assembly, const Indices& region, int axis, double change_m,
                    bool at_high_end) {
  constexpr double least_with_bays_m = 6;
  Assembly inner = assembly;
  inner.pieces.clear();
  std::vector<Piece> others;
  for (std::uint32_t i = 0; i < assembly.pieces.size(); ++i) {
    (std::ranges::count(region, i) > 0 ? inner.pieces : others).push_back(assembly.pieces[i]);
  }
  const Box3 before = inner.bounds();
  checkChange(before, axis, change_m);
  Box3 after = before;
  (at_high_end ? after.max() : after.min())[axis] += at_high_end ? change_m : -change_m;
  PointIndex rim(hair_m);
  for (const Vec3& point : Topology(inner.soup()).points) {
    rim.add(point);
  }

  // The region stands in as one box, whose ends are known.
  assembly.pieces = others;
  std::vector<Box3> boxes = boxesOf(assembly);
  std::vector<Pins> pins;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const bool is_beyond = at_high_end ? boxes[i].min()[axis] > before.max()[axis] - 0.3
                                       : boxes[i].max()[axis] < before.min()[axis] + 0.3;
    if (!is_beyond && boxes[i].exteriorDistance(before) < hair_m) {
      followRim(assembly, assembly.pieces[i], rim, boxToBox(before, after));
      boxes[i] = assembly.boxOf(assembly.pieces[i]);
    }
    pins.push_back(is_beyond ? Pins() : Pins{boxes[i].min()[axis], boxes[i].max()[axis]});
  }
  boxes.push_back(before);
  pins.push_back({after.min()[axis], after.max()[axis]});
  std::vector<Box3> moved = solveAttachments(boxes, axis, pins, {1, 0}).boxes;
  boxes.pop_back();
  moved.pop_back();
  moveInto(assembly, axis, boxes, moved, before.sizes()[axis]);

  inner.terminals = assembly.terminals;
  const double left_m =
      change_m -
      (before.sizes()[axis] > least_with_bays_m ? changeSlabs(inner, axis, change_m) : 0);
  stretchAttached(inner, axis, left_m, std::numeric_limits<double>::infinity());
  assembly.terminals = inner.terminals;
  assembly.groups = inner.groups;
  for (Piece& piece : inner.pieces) {
    piece.pose = shift(axis, at_high_end ? 0 : -change_m) * piece.pose;
    assembly.pieces.push_back(piece);
  }
  assembly.dropUnusedTerminals();
  nameTerminals(assembly);
}

}  // namespace mullion::mesh
