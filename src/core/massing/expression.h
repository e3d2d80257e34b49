#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mullion::inline core {

class Scanner;

using NamedValues = std::map<std::string, double, std::less<>>;

/// Arithmetic over named values, such as `2 * depth + 30 cm`. Lengths are in metres and angles
/// in degrees. It is immutable, and cheap to copy.
class Expression {
 public:
  Expression() : Expression(0.0) {}
  Expression(double number);  // NOLINT(google-explicit-constructor): a number is an expression.

  /// Throws Error with the column and the cause.
  static Expression parse(std::string_view text);
  /// Reads as much of a longer text as makes an expression.
  static Expression read(Scanner& scanner);

  const std::string& text() const;
  /// The names that it uses, each once.
  const std::vector<std::string>& names() const;

  /// Throws Error if a name is unknown. The result need not be finite.
  double evaluate(const NamedValues& values) const;
  /// `arguments` holds the value of each of names().
  double evaluate(std::span<const double> arguments) const;

  /// The same, with `new_name` wherever it has `name`.
  Expression renamed(std::string_view name, std::string_view new_name) const;
  /// This plus `change`, to the millimetre.
  Expression plus(double change) const;

  bool operator==(const Expression& other) const { return text() == other.text(); }

 private:
  struct Program;
  explicit Expression(std::shared_ptr<const Program> program) : program_(std::move(program)) {}

  std::shared_ptr<const Program> program_;
};

}  // namespace mullion::inline core
