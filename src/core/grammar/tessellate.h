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

/// The triangles of all instances of one variant of a terminal, counter-clockwise from outside.
struct Mesh {
  std::uint32_t terminal = 0;
  std::size_t variant = 0;
  std::vector<MeshVertex> vertices;
  std::vector<std::uint32_t> indices;
  /// For each vertex, the direction of its instance's x and y, to tell where a viewer stands.
  std::vector<std::array<Eigen::Vector3f, 2>> axes;
};

/// The model with its relief, ordered by terminal and variant. A cell where the captured building
/// had one shows that member of the group; others get one by a hash of their place.
std::vector<Mesh> tessellate(const Model& model);

}  // namespace mullion
