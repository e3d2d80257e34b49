#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/names.h"
#include "core/massing/expression.h"

namespace mullion::inline core {

struct Parameter {
  std::string name;
  double value = 0;
  /// The survey may change the value. A known length is a parameter that is not free.
  bool free = false;
  /// If set, gives the value from other parameters.
  std::optional<Expression> formula;
  /// One standard deviation, where a survey has measured it.
  std::optional<double> deviation;

  bool operator==(const Parameter&) const = default;
};

/// A block's origin is the middle of its base. Width runs along x, depth along y, and the front
/// faces -y. Every block has a face `bottom`; the others are:
///   box       front, right, back, left, top
///   prism     side0, side1 ... from each point of the footprint to the next, then its holes; top
///   cylinder  side0, side1 ... counter-clockwise from the front; top
///   pyramid   front, right, back, left
///   gable     front, back (the slopes: the ridge runs along x); left, right (upright)
///   hip       front, right, back, left; the ridge runs along x
///   mansard   front, right, back, left (steep); upper_front, upper_right ... (shallow)
///   cone      side0, side1 ... as a cylinder's; with an inset, top
enum class BlockKind : std::uint8_t { box, prism, cylinder, pyramid, gable, hip, mansard, cone };
constexpr EnumNames<BlockKind, 8> block_kinds{
    {"box", "prism", "cylinder", "pyramid", "gable", "hip", "mansard", "cone"}};

/// Moves a block, and turns it about Z if need be, so that one of its faces lies in the plane
/// of a face of another block.
struct Attachment {
  std::string own_face;
  std::string block;
  std::string face;
  /// The two faces look the same way, not at each other.
  bool flush = false;

  bool operator==(const Attachment&) const = default;
};

/// The part of a block's side that a neighbour stands against, and that so gets no windows.
struct PartyWall {
  std::string face;
  /// From 0 at the face's left end to 1 at its right.
  double from = 0;
  double to = 1;
  double height_m = 0;

  bool operator==(const PartyWall&) const = default;
};

using ExpressionRing = std::vector<std::array<Expression, 2>>;

struct Block {
  std::string name;
  BlockKind kind = BlockKind::box;
  /// Empty at the root of the tree.
  std::string parent;
  /// Width, depth and height. A prism uses only the height.
  std::array<Expression, 3> size;
  /// In the parent's frame.
  std::array<Expression, 3> position;
  /// Degrees counter-clockwise about Z.
  Expression turn;
  std::vector<Attachment> attachments;

  /// Prism: the outline, then its holes, each in either winding.
  std::vector<ExpressionRing> footprint;
  /// Cylinder and cone.
  int sides = 24;
  /// Hip: from each end to the ridge. Mansard: how far the steep slopes lean in. Cone: the
  /// same, if they stop short of a point.
  std::optional<Expression> inset;
  /// Mansard: the part of the height that the shallow slopes take.
  std::optional<Expression> cap;
  /// It has no floors or windows, as a chimney.
  bool plain = false;
  /// It is left out of pictures and exports, but still places others and can have marks.
  bool hidden = false;
  std::vector<PartyWall> party_walls;

  bool operator==(const Block&) const = default;
};

/// A building's shape.
struct Massing {
  std::vector<Parameter> parameters;
  std::vector<Block> blocks;

  bool operator==(const Massing&) const = default;
};

/// The value of every parameter. Throws Error on a cycle or an unknown name.
NamedValues parameterValues(const std::vector<Parameter>& parameters);

/// Throws Error, naming the block or parameter, unless every name is unique and known, nothing
/// depends on itself, and every block has a finite, positive size.
void validate(const Massing& massing);

}  // namespace mullion::inline core
