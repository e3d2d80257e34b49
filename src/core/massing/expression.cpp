#include "core/massing/expression.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "core/base/error.h"
#include "core/base/rounding.h"
#include "core/base/scanner.h"
#include "core/geometry/vectors.h"

namespace mullion::inline core {
namespace {

using Unary = double (*)(double);
using Binary = double (*)(double, double);

/// One step of a postfix program: it pushes a number or an argument, or applies a function.
struct Step {
  double number = 0;
  int argument = -1;
  Unary unary = nullptr;
  Binary binary = nullptr;
};

struct Operator {
  std::string_view symbol;
  int precedence = 0;
  Binary apply = nullptr;
};

struct Function {
  std::string_view name;
  Unary unary = nullptr;
  Binary binary = nullptr;
};

struct Unit {
  std::string_view name;
  double factor = 1;
};

constexpr double truth(bool condition) {
  return condition ? 1 : 0;
}

// A symbol comes before any that it starts with.
constexpr auto operators = std::to_array<Operator>({
    {"||", 1, [](double a, double b) { return truth(a != 0 || b != 0); }},
    {"&&", 2, [](double a, double b) { return truth(a != 0 && b != 0); }},
    {"<=", 3, [](double a, double b) { return truth(a <= b); }},
    {">=", 3, [](double a, double b) { return truth(a >= b); }},
    {"==", 3, [](double a, double b) { return truth(a == b); }},
    {"!=", 3, [](double a, double b) { return truth(a != b); }},
    {"<", 3, [](double a, double b) { return truth(a < b); }},
    {">", 3, [](double a, double b) { return truth(a > b); }},
    {"+", 4, [](double a, double b) { return a + b; }},
    {"-", 4, [](double a, double b) { return a - b; }},
    {"*", 5, [](double a, double b) { return a * b; }},
    {"/", 5, [](double a, double b) { return a / b; }},
    {"%", 5, [](double a, double b) { return std::fmod(a, b); }},
});

constexpr auto functions = std::to_array<Function>({
    {"abs", [](double a) { return std::abs(a); }},
    {"sqrt", [](double a) { return std::sqrt(a); }},
    {"floor", [](double a) { return std::floor(a); }},
    {"ceil", [](double a) { return std::ceil(a); }},
    {"rint", [](double a) { return std::round(a); }},
    {"sin", [](double a) { return std::sin(radians(a)); }},
    {"cos", [](double a) { return std::cos(radians(a)); }},
    {"tan", [](double a) { return std::tan(radians(a)); }},
    {"atan", [](double a) { return degrees(std::atan(a)); }},
    {"min", nullptr, [](double a, double b) { return std::min(a, b); }},
    {"max", nullptr, [](double a, double b) { return std::max(a, b); }},
    {"pow", nullptr, [](double a, double b) { return std::pow(a, b); }},
});

constexpr double foot_m = 0.3048;
constexpr double inch_m = 0.0254;
constexpr auto units = std::to_array<Unit>(
    {{"m", 1}, {"cm", 0.01}, {"mm", 0.001}, {"ft", foot_m}, {"in", inch_m}, {"deg", 1}});

constexpr int max_nesting = 32;
// Each level of nesting holds at most one pending operand for each precedence, and one argument.
constexpr std::size_t max_stack = (max_nesting + 1) * 7;

class Parser {
 public:
  explicit Parser(Scanner& scanner) : scanner_(scanner) {}

  void readOperations(int least_precedence = 1) {
    readOperand();
    while (const Operator* next = nextOperator(least_precedence)) {
      scanner_.expect(next->symbol);
      readOperations(next->precedence + 1);
      steps.push_back({.binary = next->apply});
    }
  }

  std::vector<Step> steps;
  std::vector<std::string> names;

 private:
  const Operator* nextOperator(int least_precedence) {
    for (const Operator& candidate : operators) {
      if (scanner_.sees(candidate.symbol)) {
        return candidate.precedence >= least_precedence ? &candidate : nullptr;
      }
    }
    return nullptr;
  }

  void readOperand() {
    if (++nesting_ > max_nesting) {
      scanner_.fail(fmt::format("the expression nests more than {} deep", max_nesting));
    }
    if (scanner_.accept("-")) {
      readOperand();
      steps.push_back({.unary = [](double a) { return -a; }});
    } else if (scanner_.accept("!")) {
      readOperand();
      steps.push_back({.unary = [](double a) { return truth(a == 0); }});
    } else if (scanner_.accept("(")) {
      readOperations();
      scanner_.expect(")");
    } else if (const std::optional<double> number = scanner_.acceptNumber()) {
      steps.push_back({.number = withUnit(*number)});
    } else {
      readNameOrCall();
    }
    --nesting_;
  }

  double withUnit(double number) {
    // A word on the next line starts something else.
    if (scanner_.between(scanner_.position(), scanner_.nextPosition()).find('\n') !=
        std::string_view::npos) {
      return number;
    }
    if (scanner_.accept("'")) {
      skipDashBeforeInches();
      const std::optional<double> inches = scanner_.acceptNumber();
      if (inches) {
        scanner_.expect("\"");
      }
      return number * foot_m + inches.value_or(0) * inch_m;
    }
    if (scanner_.accept("\"")) {
      return number * inch_m;
    }
    for (const Unit& unit : units) {
      if (scanner_.acceptWord(unit.name)) {
        return number * unit.factor;
      }
    }
    return number;
  }

  /// Architects write 12'-6" for twelve and a half feet. With a space before it, it is a minus.
  void skipDashBeforeInches() {
    Scanner ahead = scanner_;
    if (ahead.nextPosition() == ahead.position() && ahead.accept("-") && ahead.acceptNumber() &&
        ahead.sees("\"")) {
      scanner_.expect("-");
    }
  }

  void readNameOrCall() {
    const std::size_t start = scanner_.position();
    const std::string name = scanner_.expectName("a number or a name");
    if (!scanner_.accept("(")) {
      const auto index = std::ranges::find(names, name) - names.begin();
      if (index == std::ssize(names)) {
        names.push_back(name);
      }
      steps.push_back({.argument = static_cast<int>(index)});
      return;
    }
    const auto* function = std::ranges::find(functions, name, &Function::name);
    if (function == functions.end()) {
      scanner_.moveTo(start);
      scanner_.fail(fmt::format("there is no function '{}'", name));
    }
    readOperations();
    if (function->binary != nullptr) {
      scanner_.expect(",");
      readOperations();
    }
    scanner_.expect(")");
    steps.push_back({.unary = function->unary, .binary = function->binary});
  }

  Scanner& scanner_;
  int nesting_ = 0;
};

template <typename Argument>
double run(const std::vector<Step>& steps, const Argument& argument) {
  std::array<double, max_stack> stack;
  std::size_t size = 0;
  stack[0] = 0;
  for (const Step& step : steps) {
    if (step.binary != nullptr) {
      --size;
      stack[size - 1] = step.binary(stack[size - 1], stack[size]);
    } else if (step.unary != nullptr) {
      stack[size - 1] = step.unary(stack[size - 1]);
    } else {
      stack[size++] = step.argument < 0 ? step.number : argument(step.argument);
    }
  }
  return stack[0];
}

}  // namespace

struct Expression::Program {
  std::string text;
  std::vector<Step> steps;
  std::vector<std::string> names;
};

Expression::Expression(double number)
    : program_(std::make_shared<Program>(
          Program{fmt::format("{}", number), {Step{.number = number}}, {}})) {}

Expression Expression::parse(std::string_view text) {
  Scanner scanner(text);
  try {
    Expression expression = read(scanner);
    if (scanner.sees(",")) {
      scanner.fail("write decimals with a point, not a comma");
    }
    if (!scanner.atEnd()) {
      scanner.failExpecting("an operator, a unit or the end");
    }
    return expression;
  } catch (const ParseError& error) {
    if (error.line() > 1) {
      throw;
    }
    // By itself an expression is one line, which needs no number.
    throw ParseError(fmt::format("column {}: {}", error.column(), error.cause()), 1, error.column(),
                     error.cause());
  }
}

Expression Expression::read(Scanner& scanner) {
  const std::size_t start = scanner.nextPosition();
  Parser parser(scanner);
  parser.readOperations();
  return Expression(
      std::make_shared<Program>(Program{std::string(scanner.between(start, scanner.position())),
                                        std::move(parser.steps), std::move(parser.names)}));
}

const std::string& Expression::text() const {
  return program_->text;
}

const std::vector<std::string>& Expression::names() const {
  return program_->names;
}

Expression Expression::renamed(std::string_view name, std::string_view new_name) const {
  if (std::ranges::find(names(), name) == names().end()) {
    return *this;
  }
  Scanner scanner(text());
  std::string result;
  for (bool after_number = false; !scanner.atEnd();) {
    const std::size_t start = scanner.position();
    const std::size_t next = scanner.nextPosition();
    // A word after a number is a unit, and one before a parenthesis a function.
    if (scanner.acceptName() == name && !after_number && !scanner.sees("(")) {
      result += fmt::format("{}{}", scanner.between(start, next), new_name);
      continue;
    }
    after_number = scanner.position() == start && scanner.acceptNumber();
    scanner.moveTo(std::max(scanner.position(), next + 1));
    result += scanner.between(start, scanner.position());
  }
  return parse(result);
}

Expression Expression::plus(double change) const {
  if (names().empty()) {
    return toMillimetres(evaluate(NamedValues()) + change);
  }
  // A number that is added at the end already takes the change, so that the text does not grow.
  std::string rest = text();
  const std::size_t sign = rest.find_last_of("+-");
  if (sign != std::string::npos && sign > 1 && rest[sign - 1] == ' ' &&
      std::string_view("+-*/%(,").find(rest[sign - 2]) == std::string_view::npos) {
    Scanner tail(std::string_view(text()).substr(sign + 1));
    if (const std::optional<double> number = tail.acceptNumber(); number && tail.atEnd()) {
      change += rest[sign] == '+' ? *number : -*number;
      rest.resize(sign - 1);
    }
  }
  change = toMillimetres(change);
  return parse(
      change == 0 ? rest : fmt::format("{} {} {}", rest, change < 0 ? '-' : '+', std::abs(change)));
}

double Expression::evaluate(const NamedValues& values) const {
  return run(program_->steps, [&](int index) {
    const auto found = values.find(names()[index]);
    if (found == values.end()) {
      fail("there is no parameter '{}'", names()[index]);
    }
    return found->second;
  });
}

double Expression::evaluate(std::span<const double> arguments) const {
  return run(program_->steps, [&](int index) { return arguments[index]; });
}

}  // namespace mullion::inline core
