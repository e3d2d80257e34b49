#pragma once

#include <deque>
#include <string>
#include <vector>

#include "capture/mesh/point_index.h"
#include "capture/mesh/rigid_shape.h"
#include "core/grammar/terminal.h"

namespace mullion::mesh {

/// One use of a terminal that is a mesh.
struct Piece {
  std::uint32_t terminal = 0;
  /// From its shape's metres to the building's frame. It may mirror, and scale along the shape's
  /// axes.
  Eigen::Affine3d pose = Eigen::Affine3d::Identity();
  /// 0, or one more than an index of the assembly's groups.
  std::uint32_t group = 0;
};

/// A building as its pieces, in a frame of its own with y up. Edits work on this, and the rules are
/// then found anew.
struct Assembly {
  std::vector<Terminal> terminals;
  std::vector<Piece> pieces;
  /// The rule's name for each set of pieces that the user has joined.
  std::vector<std::string> groups;
  /// The angle of the building's frame in the world, about the vertical.
  double turn_radians = 0;

  const Shape& shapeOf(const Piece& piece) const {
    return *terminals[piece.terminal].part()->shape;
  }
  Box3 boxOf(const Piece& piece) const;
  Box3 bounds() const;
  Soup soupOf(const Piece& piece) const;
  Soup soup() const;
  Mat3 worldFromOwn() const;

  /// The stem, with the first number after it that no terminal has.
  std::string freeName(std::string_view stem) const;
  void dropUnusedTerminals();
};

/// Turns triangles into pieces. A shape that is congruent with an earlier one reuses its terminal.
class Labeller {
 public:
  explicit Labeller(std::vector<Terminal>& terminals) : terminals_(terminals) {}

  /// A new terminal has no name yet.
  Piece label(Soup soup);

 private:
  std::vector<Terminal>& terminals_;
  PointIndex by_radii_{same_place_m};
  /// Each known terminal and its shape, in the order of `by_radii_`.
  std::deque<std::pair<std::uint32_t, RigidShape>> known_;
  Swatches swatches_;
};

/// Gives each terminal that has no name a kind and a name, by its materials and its form.
void nameTerminals(Assembly& assembly);

/// Scales the piece in the building's frame. One that stands askew gets a terminal of its own.
Piece stretched(const Assembly& assembly, const Piece& piece, const Eigen::Affine3d& stretch,
                Labeller& labeller);

/// The scaling and translation that take one box to the other. An axis with no extent is only
/// translated.
Eigen::Affine3d boxToBox(const Box3& from, const Box3& to);

}  // namespace mullion::mesh
