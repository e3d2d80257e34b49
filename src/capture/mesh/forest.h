#pragma once

#include <deque>
#include <map>

#include "capture/mesh/assembly.h"

namespace mullion::mesh {

/// A part of the split tree: one piece, a group, or a pattern of its only child.
struct Node {
  enum class Kind : std::uint8_t { piece, group, row, ring };
  Kind kind = Kind::piece;
  std::vector<const Node*> children;
  /// All the pieces under the node, in order.
  Indices pieces;
  Box3 box;
  /// The mean of its pieces' centres.
  Vec3 centre = Vec3::Zero();
  /// A hash that is equal for nodes with the same number of pieces of each sort.
  std::uint64_t signature = 0;

  int count = 1;
  /// A row's step, or a ring's unit axis.
  Vec3 step = Vec3::Zero();
  Vec3 pivot = Vec3::Zero();
  double angle_radians = 0;
  /// The rule's name, if the user has joined the node's pieces.
  std::string name;
};

using Nodes = std::vector<const Node*>;

/// Holds an assembly's nodes, and tells whether one is a copy of another.
class Forest {
 public:
  explicit Forest(const Assembly& assembly);

  const Assembly& assembly() const { return assembly_; }
  /// One for each piece.
  Nodes leaves() const;
  /// Completes `node` from its members. A pattern keeps only the first as its child.
  const Node* add(Node node, const Nodes& members);

  /// A piece's pose without its scale.
  Eigen::Affine3d frameOf(std::uint32_t piece) const;
  Vec3 scaleOf(std::uint32_t piece) const;

  /// The piece onto which `move` maps this one.
  std::optional<std::uint32_t> imageOf(std::uint32_t piece, const Eigen::Affine3d& move);
  bool carries(const Eigen::Affine3d& move, const Node& from, const Node& to);
  /// Up to `most` isometries that map one node onto the other, the simplest first.
  std::vector<Eigen::Affine3d> moves(const Node& from, const Node& to, std::size_t most);

 private:
  bool isSymmetry(std::uint32_t piece, const Mat3& rotation);
  const std::vector<Mat3>& squareSymmetries(std::uint32_t piece);

  const Assembly& assembly_;
  std::deque<Node> nodes_;
  std::deque<RigidShape> rigid_shapes_;
  Swatches swatches_;
  /// The centre of each piece, tagged with the piece's signature.
  PointIndex centres_{same_place_m};
  /// By signature.
  std::map<std::uint64_t, std::vector<Mat3>> square_symmetries_;
  std::map<std::pair<std::uint64_t, std::array<int, 9>>, bool> tried_symmetries_;
};

/// The nodes grouped by signature, each group in its order; the larger nodes first.
std::vector<Nodes> bySignature(const Nodes& nodes);

}  // namespace mullion::mesh
