#pragma once

#include <cstdint>
#include <vector>

#include "core/grammar/model.h"

namespace mullion {

struct MeshVertex {
  Eigen::Vector3f position;
  Eigen::Vector3f normal;
  /// In the terminal's picture, from its top left. It leaves 0 to 1 where the picture repeats.
  Eigen::Vector2f uv;
};

/// The middle of an instance and the directions of its x and y, to tell where a viewer stands.
struct CellFrame {
  Eigen::Vector3f centre;
  Eigen::Vector3f x;
  Eigen::Vector3f y;
};

/// The triangles of all instances of one variant of a terminal, counter-clockwise from outside.
struct Mesh {
  std::uint32_t terminal = 0;
  std::size_t variant = 0;
  std::vector<MeshVertex> vertices;
  std::vector<std::uint32_t> indices;
  /// One for each vertex.
  std::vector<CellFrame> cells;
};

/// The model with its relief, ordered by terminal and variant. A cell where the captured building
/// had one shows that member of the group; others get one by a hash of their place.
std::vector<Mesh> tessellate(const Model& model);

}  // namespace mullion
