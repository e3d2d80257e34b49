#include "core/grammar/program.h"

#include <algorithm>
#include <map>

namespace mullion::inline core {
namespace {

using Kind = Instruction::Kind;
using Indices = std::map<std::string, std::uint32_t>;

constexpr EnumNames<int, 3> scope_sizes{{"scope.sx", "scope.sy", "scope.sz"}};
constexpr std::size_t most_value_names = 32;

class Compiler {
 public:
  Compiler(const Rules& rules, const std::vector<Terminal>& terminals) {
    for (const Attribute& attribute : rules.attributes) {
      line_ = attribute.line;
      const Value value = valueOf(attribute.value);
      if (value.expression) {
        refuse("an attribute cannot use the scope's size");
      }
      if (!attributes_.emplace(attribute.name, value.constant).second) {
        refuse(fmt::format("the attribute '{}' is defined twice", attribute.name));
      }
    }
    for (const Rule& rule : rules.rules) {
      line_ = rule.line;
      if (!rules_.emplace(rule.name, rules_.size()).second) {
        refuse(fmt::format("the rule '{}' is defined twice", rule.name));
      }
    }
    for (const Terminal& terminal : terminals) {
      terminals_.emplace(terminal.name, terminals_.size());
    }
  }

  Code codeOf(const Body& body) {
    Code code;
    for (const Operation& operation : body) {
      line_ = operation.line;
      code.push_back(std::visit(*this, operation.action));
      code.back().line = operation.line;
    }
    return code;
  }

  const std::vector<FaceProfile>& capturedFaces() const { return captured_faces_; }

  std::uint32_t terminalIndex(const std::string& name) const {
    if (!terminals_.contains(name)) {
      std::string known;
      for (const auto& [other, index] : terminals_) {
        known += (known.empty() ? "" : ", ") + other;
      }
      refuse(fmt::format("there is no terminal \"{}\"; the style has {}", name, known));
    }
    return terminals_.at(name);
  }

  Instruction operator()(const op::Call& call) const {
    if (!rules_.contains(call.rule)) {
      refuse(fmt::format("there is no rule '{}'", call.rule));
    }
    return {.kind = Kind::call, .index = rules_.at(call.rule)};
  }

  Instruction operator()(const op::Nil& /*nil*/) const { return {.kind = Kind::nil}; }

  Instruction operator()(const op::Insert& insert) const {
    return {.kind = Kind::insert, .index = terminalIndex(insert.terminal)};
  }

  Instruction operator()(const op::Transform& transform) const {
    constexpr std::array kinds{Kind::size, Kind::translate, Kind::rotate, Kind::flip, Kind::within};
    Instruction instruction{.kind = kinds[static_cast<std::size_t>(transform.kind)]};
    for (const Amount& amount : transform.amounts) {
      instruction.values.push_back(valueOf(amount));
    }
    return instruction;
  }

  Instruction operator()(const op::Bracket& bracket) {
    return {.kind = Kind::bracket, .branches = {codeOf(bracket.body)}};
  }

  Instruction operator()(const op::Split& split) {
    constexpr std::array kinds{Kind::split, Kind::fit, Kind::floors};
    Instruction instruction{.kind = kinds[static_cast<std::size_t>(split.method)],
                            .index = static_cast<std::uint32_t>(split.axis)};
    instruction.least_floor_scale = split.least_scale.value_or(usual_least_floor_scale);
    int repeats = 0;
    for (const Run& run : split.runs) {
      const int repeat = run.repeats ? ++repeats : 0;
      for (const Part& part : run.parts) {
        line_ = part.body.front().line;
        const Value& size = instruction.values.emplace_back(valueOf(part.size));
        if (size.constant < 0) {
          refuse(fmt::format("the size {} is below zero", part.size.value.text()));
        }
        // One that is out of range goes the same way, and is refused where it is used.
        const bool is_usual = size.constant < 1e3;
        instruction.sizes_vary =
            instruction.sizes_vary || size.relative || size.expression || !is_usual;
        instruction.slots.push_back(
            {size.constant, part.size.mode == Amount::Mode::floating, repeat});
        instruction.branches.push_back(codeOf(part.body));
      }
    }
    instruction.branches.push_back(codeOf(split.filler));
    return instruction;
  }

  Instruction operator()(const op::Comp& comp) {
    Instruction instruction{.kind = Kind::comp};
    for (const auto& [selector, body] : comp.branches) {
      instruction.selectors.push_back(selector);
      instruction.branches.push_back(codeOf(body));
    }
    return instruction;
  }

  Instruction operator()(const op::Choose& choose) {
    Instruction instruction{.kind = Kind::choose};
    for (const auto& [profile, body] : choose.branches) {
      instruction.profiles.push_back(profile);
      captured_faces_.push_back(profile);
      instruction.branches.push_back(codeOf(body));
    }
    return instruction;
  }

  Instruction operator()(const op::Case& choice) {
    Instruction instruction{.kind = Kind::cases};
    for (const auto& [condition, body] : choice.branches) {
      line_ = body.front().line;
      instruction.values.push_back(valueOf(condition));
      instruction.branches.push_back(codeOf(body));
    }
    instruction.branches.push_back(codeOf(choice.otherwise));
    return instruction;
  }

  Instruction operator()(const op::Verge& verge) {
    return {.kind = Kind::verge,
            .values = {valueOf(verge.width)},
            .branches = {codeOf(verge.edge), codeOf(verge.inside)}};
  }

  Instruction operator()(const op::Curve& curve) {
    Instruction instruction{.kind = Kind::curve};
    for (const Expression& value : curve.values) {
      instruction.values.push_back(valueOf(value));
    }
    for (const auto& [part, body] : curve.branches) {
      instruction.roof_parts.push_back(part);
      instruction.branches.push_back(codeOf(body));
    }
    return instruction;
  }

  Instruction operator()(const op::Repeat& repeat) {
    Instruction instruction{.kind = repeat.is_ring ? Kind::ring : Kind::row};
    for (const Expression& value : repeat.values) {
      instruction.values.push_back(valueOf(value));
    }
    instruction.branches.push_back(codeOf(repeat.body));
    return instruction;
  }

 private:
  [[noreturn]] void refuse(std::string_view cause) const { failAt(line_, 0, std::string(cause)); }

  Value valueOf(const Amount& amount) const {
    Value value = valueOf(amount.value);
    value.relative = amount.mode == Amount::Mode::relative;
    return value;
  }

  Value valueOf(const Expression& expression) const {
    if (expression.names().size() > most_value_names) {
      refuse(fmt::format("an expression may use at most {} names", most_value_names));
    }
    Value value{.expression = expression};
    for (const std::string& name : expression.names()) {
      if (const std::optional<int> axis = scope_sizes.find(name)) {
        value.arguments.push_back({.axis = *axis});
      } else if (attributes_.contains(name)) {
        value.arguments.push_back({.constant = attributes_.at(name)});
      } else {
        refuse(fmt::format("there is no attribute '{}' before this", name));
      }
    }
    if (std::ranges::any_of(value.arguments, [](const auto& used) { return used.axis >= 0; })) {
      return value;
    }
    const double constant = value.evaluate(Vec3::Zero());
    if (!std::isfinite(constant)) {
      refuse(fmt::format("{} is not a finite number", expression.text()));
    }
    return {.constant = constant};
  }

  NamedValues attributes_;
  Indices rules_;
  Indices terminals_;
  std::vector<FaceProfile> captured_faces_;
  int line_ = 0;
};

}  // namespace

double Value::evaluate(const Vec3& scope_size) const {
  if (!expression) {
    return constant;
  }
  std::array<double, most_value_names> numbers{};
  std::ranges::transform(arguments, numbers.begin(), [&](const Argument& argument) {
    return argument.axis < 0 ? argument.constant : scope_size[argument.axis];
  });
  return expression->evaluate(numbers);
}

Program compile(const Rules& rules, const std::vector<Terminal>& terminals) {
  Compiler compiler(rules, terminals);
  Program program;
  for (const Rule& rule : rules.rules) {
    program.rules.push_back({rule.name, rule.line, compiler.codeOf(rule.body)});
  }
  for (const Terminal& terminal : terminals) {
    program.fallbacks.push_back(
        compiler.terminalIndex(terminal.fallback.empty() ? terminal.name : terminal.fallback));
  }
  program.captured_faces = compiler.capturedFaces();
  return program;
}

}  // namespace mullion::inline core
