#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/grammar/shape.h"

namespace mullion::mesh {

using Indices = std::vector<std::uint32_t>;

/// Triangle adjacency, with vertices welded by position.
struct Topology {
  struct Edge {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    std::uint32_t triangle = 0;
    auto operator<=>(const Edge&) const = default;
  };

  std::vector<Vec3> points;
  std::vector<std::array<std::uint32_t, 3>> corners;

  explicit Topology(const Soup& soup);

  /// One entry for each triangle of each edge, with an edge's entries adjacent.
  std::vector<Edge> edges() const;
  /// The connected components, where triangles that share a vertex are connected.
  std::vector<Indices> connectedPieces() const;
};

/// Calls `visit` with the span of entries of each edge.
template <typename Visit>
void forEachEdge(const std::vector<Topology::Edge>& edges, const Visit& visit) {
  for (auto first = edges.begin(), end = first; first != edges.end(); first = end) {
    while (end != edges.end() && end->from == first->from && end->to == first->to) {
      ++end;
    }
    visit(std::span(first, end));
  }
}

/// The triangles that are neither degenerate nor duplicates. Of two duplicates, the textured one
/// stays.
Indices soundTriangles(const Soup& soup, const Topology& topology);

/// Whether two neighbours are one surface: of one material, with no crease between them.
bool areSmooth(const Triangle& one, const Triangle& other);

Soup subset(const Soup& soup, const Indices& indices);

/// The area moments of a surface, which do not depend on its triangulation.
struct Moments {
  double area = 0;
  Vec3 first = Vec3::Zero();
  Mat3 second = Mat3::Zero();

  void add(const Triangle& triangle);
  Moments operator+(const Moments& other) const {
    return {area + other.area, first + other.first, second + other.second};
  }
  /// The radii along the principal axes, the least first. They do not depend on the pose.
  Vec3 radii() const;
};

/// The dominant angle of the walls about y, within 45 degrees each way; 0 if there is none.
double mainTurnOf(const Soup& soup);

}  // namespace mullion::mesh
