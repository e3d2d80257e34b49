#pragma once

#include <functional>
#include <initializer_list>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/names.h"
#include "core/geometry/vectors.h"
#include "core/massing/expression.h"

namespace mullion::inline core {

using Json = nlohmann::ordered_json;

/// A value in a JSON file that knows its place, so that every refusal can name it.
class Field {
 public:
  explicit Field(const Json& value, std::string place = {})
      : value_(&value), place_(std::move(place)) {}

  /// Refuses an object with any other key, which would be a slip that went unnoticed.
  void allowOnly(std::initializer_list<std::string_view> keys) const;
  Field operator[](const std::string& key) const;
  std::optional<Field> find(const std::string& key) const;
  std::vector<std::string> keys() const;
  /// The items of an array; `count`, if given, is how many it must have.
  std::vector<Field> items(std::optional<std::size_t> count = std::nullopt) const;
  /// The items of the array at `key`; none if it is absent.
  std::vector<Field> list(const std::string& key) const;

  bool isText() const;
  bool isList() const;
  std::string text() const;
  double number() const;
  int integer(int least, int greatest) const;
  Vec2 vec2() const;
  Vec3 vec3() const;
  /// From a number or a text.
  Expression expression() const;
  template <typename Enum, std::size_t Count>
  Enum word(const EnumNames<Enum, Count>& names) const {
    const std::string name = text();
    return within(place_, [&] { return names.parse(name); });
  }

  // The value at `key`, or the usual one if it is absent.
  bool flag(const std::string& key) const;
  std::string textOr(const std::string& key, const std::string& usual = {}) const;
  double numberOr(const std::string& key, double usual = 0) const;
  Expression expressionOrZero(const std::string& key) const;
  std::optional<double> optionalNumber(const std::string& key) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  const Json* value_;
  std::string place_;
};

/// Throws Error with the line and column.
Json parseJson(std::string_view bytes);
/// The same, but each item of the member `key` is handed to `take`, and not kept. That is a member
/// of the root, or of its items if it is an array.
Json parseJson(std::string_view bytes, std::string_view key,
               const std::function<void(const Json&)>& take);

/// Indented, with what is short kept on one line, to be read in a diff.
std::string printJson(const Json& value);

Json toJson(const Expression& expression);
Json toJson(const Vec2& vector);
Json toJson(const Vec3& vector);

}  // namespace mullion::inline core
