#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/grammar/rules.h"
#include "core/grammar/spacing.h"
#include "core/grammar/terminal.h"

// Rules made ready to run: names are indices, and what does not depend on the scope is a number.

namespace mullion::inline core {

struct Value {
  /// The value, if there is no `expression`.
  double constant = 0;
  std::optional<Expression> expression;
  /// For each of the expression's names: an attribute's value, or the axis of the scope's size.
  struct Argument {
    double constant = 0;
    int axis = -1;
  };
  std::vector<Argument> arguments;
  /// It is a part of the scope's size, as `'0.5`.
  bool relative = false;

  double evaluate(const Vec3& scope_size) const;
};

struct Instruction;
using Code = std::vector<Instruction>;

struct Instruction {
  enum class Kind : std::uint8_t {
    call,
    nil,
    insert,
    size,
    translate,
    rotate,
    flip,
    within,
    bracket,
    split,
    fit,
    floors,
    comp,
    choose,
    cases,
    verge,
    curve,
    row,
    ring
  };
  Kind kind = Kind::nil;
  int line = 0;
  /// The rule called, the terminal inserted, or the axis split.
  std::uint32_t index = 0;
  /// Sizes, amounts or conditions.
  std::vector<Value> values;
  /// One for each part or branch; then a `floors`' filler or a `case`'s else.
  std::vector<Code> branches;
  /// A split's parts. Their sizes hold unless `sizes_vary`.
  std::vector<Slot> slots;
  bool sizes_vary = false;
  double least_floor_scale = usual_least_floor_scale;
  std::vector<Selector> selectors;
  std::vector<FaceProfile> profiles;
  std::vector<RoofPart> roof_parts;
};

struct Program {
  struct Rule {
    std::string name;
    int line = 0;
    Code code;
  };
  std::vector<Rule> rules;
  /// For each terminal, the one to use where it would be cut.
  std::vector<std::uint32_t> fallbacks;
  /// Those of all `choose` operations.
  std::vector<FaceProfile> captured_faces;
};

/// Throws Error with the line if a name is unknown or defined twice.
Program compile(const Rules& rules, const std::vector<Terminal>& terminals);

}  // namespace mullion::inline core
