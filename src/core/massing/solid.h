#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/geometry/polygon.h"
#include "core/massing/massing.h"

namespace mullion::inline core {

enum class FaceRole : std::uint8_t { side, gable, slope, top, bottom };

struct SolidFace {
  std::string name;
  FaceRole role = FaceRole::side;
  /// Indices of vertices: the outline, counter-clockwise from outside, then holes, clockwise.
  std::vector<std::vector<int>> loops;
};

/// A block with numbers for its expressions, placed in the world.
struct Solid {
  std::string name;
  BlockKind kind = BlockKind::box;
  bool plain = false;
  Eigen::Affine3d world_from_block = Eigen::Affine3d::Identity();
  std::vector<Vec3> vertices;
  std::vector<SolidFace> faces;
  std::vector<PartyWall> party_walls;

  /// Throws Error, listing the faces, if there is none of this name.
  const SolidFace& face(std::string_view face_name) const;
  /// The unit normal, outward.
  Vec3 normalOf(const SolidFace& face) const;
  /// The face's plane, with x level and the origin at the lower left of the face's bounds.
  Frame frameOf(const SolidFace& face) const;
  /// The face in the coordinates of `frame`.
  Region regionOf(const SolidFace& face, const Frame& frame) const;
  Box3 bounds() const;
};

/// The solids of `blocks`, in their order. Sizes are not checked, so that a solver may try any;
/// an unknown name or a cycle throws Error.
std::vector<Solid> placeBlocks(const std::vector<Block>& blocks, const NamedValues& values);

/// Validates the massing and places it.
std::vector<Solid> placeBlocks(const Massing& massing);

/// Throws Error if there is none of this name.
const Solid& findSolid(const std::vector<Solid>& solids, std::string_view name);

/// Scales about the middle of the base of their bounds.
void stretch(std::vector<Solid>& solids, const Vec3& scale);

Box3 boundsOf(const std::vector<Solid>& solids);

}  // namespace mullion::inline core
