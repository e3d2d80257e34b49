#include "capture/mesh/segment.h"

#include <algorithm>
#include <map>

#include "capture/mesh/mesh_massing.h"
#include "capture/mesh/welded_repeats.h"
#include "core/base/error.h"
#include "core/base/jobs.h"

namespace mullion::mesh {
namespace {

constexpr std::string_view task = "Finding the repeats";
/// A loose piece that recurs stays whole, unless it is as large as a bay or has this many
/// triangles.
constexpr std::size_t largest_whole = 400;
constexpr double largest_whole_m = 8;

std::vector<std::size_t> countsOf(const std::vector<Piece>& pieces, std::size_t terminals) {
  std::vector<std::size_t> counts(terminals);
  for (const Piece& piece : pieces) {
    ++counts[piece.terminal];
  }
  return counts;
}

/// The file's own parts, where one recurs.
std::vector<Indices> ownParts(const Indices& parts) {
  constexpr std::size_t least_triangles = 8;
  std::map<std::uint32_t, Indices> by_part;
  for (std::uint32_t i = 0; i < parts.size(); ++i) {
    by_part[parts[i]].push_back(i);
  }
  std::vector<Indices> sets;
  for (auto& [part, set] : by_part) {
    if (set.size() >= least_triangles && set.size() <= largest_whole && by_part.size() > 2) {
      sets.push_back(std::move(set));
    }
  }
  return sets;
}

/// Cuts the sets of triangles that recur out of a shell.
class Carver {
 public:
  Carver(Soup soup, Indices parts) : soup_(std::move(soup)), parts_(std::move(parts)) {}

  /// The pieces, in the shell's frame. The remainder of the shell is the last.
  std::vector<Piece> carve(Assembly& assembly, Labeller& labeller) {
    take(ownParts(parts_), assembly, labeller);
    take(findWeldedRepeats(soup_, parts_), assembly, labeller);
    if (!soup_.empty() && !pieces_.empty()) {
      pieces_.push_back(labeller.label(std::move(soup_)));
    }
    return pieces_;
  }

 private:
  void take(const std::vector<Indices>& sets, const Assembly& assembly, Labeller& labeller) {
    std::vector<Piece> found;
    found.reserve(sets.size());
    for (const Indices& set : sets) {
      found.push_back(labeller.label(subset(soup_, set)));
    }
    const std::vector<std::size_t> counts = countsOf(found, assembly.terminals.size());
    std::vector<bool> is_taken(soup_.size());
    for (std::size_t i = 0; i < sets.size(); ++i) {
      if (counts[found[i].terminal] > 1) {
        pieces_.push_back(found[i]);
        std::ranges::for_each(sets[i], [&](std::uint32_t index) { is_taken[index] = true; });
      }
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < soup_.size(); ++i) {
      if (!is_taken[i]) {
        parts_[kept] = parts_[i];
        std::swap(soup_[kept++], soup_[i]);
      }
    }
    soup_.resize(kept);
    parts_.resize(kept);
  }

  Soup soup_;
  Indices parts_;
  std::vector<Piece> pieces_;
};

/// Returns the angle about y that was removed.
double standUp(Soup& soup) {
  const Box3 bounds = boundsOf(soup);
  const double turn = mainTurnOf(soup);
  transform(soup,
            Eigen::AngleAxisd(-turn, Vec3::UnitY()) *
                Eigen::Translation3d(-bounds.center().x(), -groundOf(soup), -bounds.center().z()));
  return turn;
}

}  // namespace

Assembly segment(Soup soup, const Indices& parts, const Progress& progress) {
  if (soup.empty()) {
    fail("it has no faces");
  }
  Assembly assembly{.turn_radians = standUp(soup)};
  Topology topology(soup);
  const Indices sound = soundTriangles(soup, topology);
  if (sound.empty()) {
    fail("none of its faces has an area");
  }
  for (std::size_t i = 0; i < sound.size(); ++i) {
    topology.corners[i] = topology.corners[sound[i]];
  }
  topology.corners.resize(sound.size());
  report(progress, task, 0.2);

  Labeller labeller(assembly.terminals);
  std::vector<Piece> loose;
  // For each terminal, the file's parts of its triangles.
  std::vector<Indices> parts_of;
  for (Indices& set : topology.connectedPieces()) {
    std::ranges::transform(set, set.begin(), [&](std::uint32_t index) { return sound[index]; });
    loose.push_back(labeller.label(subset(soup, set)));
    if (parts_of.size() < assembly.terminals.size()) {
      std::ranges::transform(set, set.begin(), [&](std::uint32_t index) { return parts[index]; });
      parts_of.push_back(std::move(set));
    }
  }
  const std::vector<std::size_t> counts = countsOf(loose, parts_of.size());
  std::vector<std::vector<Piece>> contents(counts.size());
  for (std::size_t i = 0; i < counts.size(); ++i) {
    report(progress, task, 0.4 + 0.6 * static_cast<double>(i) / static_cast<double>(counts.size()));
    const std::shared_ptr<const Shape> shape = assembly.terminals[i].part()->shape;
    if (shape->triangles.size() > largest_whole || shape->size_m.maxCoeff() > largest_whole_m ||
        counts[i] == 1) {
      contents[i] = Carver(shape->triangles, parts_of[i]).carve(assembly, labeller);
    }
  }
  for (const Piece& piece : loose) {
    if (contents[piece.terminal].empty()) {
      assembly.pieces.push_back(piece);
    }
    for (const Piece& inner : contents[piece.terminal]) {
      assembly.pieces.push_back({inner.terminal, piece.pose * inner.pose});
    }
  }
  if (std::ranges::max(countsOf(assembly.pieces, assembly.terminals.size())) == 1) {
    assembly.pieces = {labeller.label(subset(soup, sound))};
  }
  assembly.dropUnusedTerminals();
  nameTerminals(assembly);
  return assembly;
}

}  // namespace mullion::mesh
