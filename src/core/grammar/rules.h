#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/massing/faces.h"

// The rules as they are written. docs/rules.md says what each operation does.

namespace mullion::inline core {

struct Operation;
using Body = std::vector<Operation>;

/// `2`, `'0.5` or `~2`.
struct Amount {
  enum class Mode : std::uint8_t { absolute, relative, floating };
  Mode mode = Mode::absolute;
  Expression value;
  bool operator==(const Amount&) const = default;
};

struct Part {
  Amount size;
  Body body;
  bool operator==(const Part&) const = default;
};

/// One part, or several that repeat together as `{ ... }*`.
struct Run {
  std::vector<Part> parts;
  bool repeats = false;
  bool operator==(const Run&) const = default;
};

/// What a captured face was like, to choose the one that suits a new face.
struct FaceProfile {
  bool entrance = false;
  Facing facing = Facing::front;
  Corner left = Corner::outer;
  Corner right = Corner::outer;
  double width_m = 1;
  /// How well the photos showed it, from 0 to 1.
  double quality = 1;
  bool operator==(const FaceProfile&) const = default;
};

/// `side`, `"main"`, `"main/front"` or, with neither set, `all`.
struct Selector {
  std::optional<Surface> surface;
  std::string face;
  bool matches(Surface other_surface, const std::string& name) const {
    return face.empty() ? surface.value_or(other_surface) == other_surface
                        : face == name || face == std::string_view(name).substr(0, name.find('/'));
  }
  bool operator==(const Selector&) const = default;
};

/// What `curve` cuts a roof into.
enum class RoofPart : std::uint8_t { tile, eave, hip, ridge, head, finial, peak };
constexpr EnumNames<RoofPart, 7> roof_parts{
    {"tile", "eave", "hip", "ridge", "head", "finial", "peak"}};

template <typename Test>
struct Branch {
  Test test;
  Body body;
  bool operator==(const Branch&) const = default;
};

namespace op {

struct Call {
  std::string rule;
  bool operator==(const Call&) const = default;
};

struct Nil {
  bool operator==(const Nil&) const = default;
};

struct Insert {
  std::string terminal;
  bool operator==(const Insert&) const = default;
};

struct Transform {
  enum class Kind : std::uint8_t { size, translate, rotate, flip, within };
  Kind kind = Kind::size;
  std::array<Amount, 3> amounts;
  bool operator==(const Transform&) const = default;
};

struct Bracket {
  Body body;
  bool operator==(const Bracket&) const = default;
};

struct Split {
  enum class Method : std::uint8_t { split, fit, floors };
  Method method = Method::split;
  int axis = 0;
  std::vector<Run> runs;
  /// For `floors`: what covers the heights where no whole floor fits, and how far one may be
  /// squeezed.
  Body filler;
  std::optional<double> least_scale;
  bool operator==(const Split&) const = default;
};

struct Comp {
  std::vector<Branch<Selector>> branches;
  bool operator==(const Comp&) const = default;
};

struct Choose {
  std::vector<Branch<FaceProfile>> branches;
  bool operator==(const Choose&) const = default;
};

struct Case {
  std::vector<Branch<Expression>> branches;
  Body otherwise;
  bool operator==(const Case&) const = default;
};

struct Verge {
  Expression width;
  Body edge;
  Body inside;
  bool operator==(const Verge&) const = default;
};

struct Curve {
  /// The sag, the lift, and a piece's width and length.
  std::array<Expression, 4> values;
  std::vector<Branch<RoofPart>> branches;
  bool operator==(const Curve&) const = default;
};

/// `row(count, x, y, z)` or `ring(count, degrees)`.
struct Repeat {
  bool is_ring = false;
  std::vector<Expression> values;
  Body body;
  bool operator==(const Repeat&) const = default;
};

}  // namespace op

constexpr EnumNames<op::Transform::Kind, 5> transform_names{{"s", "t", "r", "flip", "within"}};
constexpr EnumNames<op::Split::Method, 3> split_names{{"split", "fit", "floors"}};
constexpr EnumNames<int, 3> axis_names{{"x", "y", "z"}};

struct Operation {
  std::variant<op::Call, op::Nil, op::Insert, op::Transform, op::Bracket, op::Split, op::Comp,
               op::Choose, op::Case, op::Verge, op::Curve, op::Repeat>
      action;
  /// Where it was read, for messages; no part of its meaning.
  int line = 0;
  bool operator==(const Operation& other) const { return action == other.action; }
};

struct Attribute {
  std::string name;
  Expression value;
  int line = 0;
  bool operator==(const Attribute& other) const {
    return name == other.name && value == other.value;
  }
};

struct Rule {
  std::string name;
  Body body;
  int line = 0;
  bool operator==(const Rule& other) const { return name == other.name && body == other.body; }
};

/// The first rule is the start.
struct Rules {
  std::vector<Attribute> attributes;
  std::vector<Rule> rules;
  bool operator==(const Rules&) const = default;
};

/// Throws Error with the line, the column and the cause.
Rules parseRules(std::string_view text);

/// Text that parses to the same rules.
std::string printRules(const Rules& rules);

}  // namespace mullion::inline core
