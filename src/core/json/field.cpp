#include "core/json/field.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

namespace mullion::inline core {

void Field::fail(std::string_view cause) const {
  mullion::fail("{}{}{}", place_, place_.empty() ? "" : ": ", cause);
}

std::vector<std::string> Field::keys() const {
  if (!value_->is_object()) {
    fail("expected an object, in { }");
  }
  std::vector<std::string> names;
  for (const auto& item : value_->items()) {
    names.push_back(item.key());
  }
  return names;
}

void Field::allowOnly(std::initializer_list<std::string_view> keys) const {
  for (const std::string& key : this->keys()) {
    if (std::ranges::find(keys, key) == keys.end()) {
      fail(fmt::format("'{}' is not one of {}", key, fmt::join(keys, ", ")));
    }
  }
}

std::optional<Field> Field::find(const std::string& key) const {
  if (!value_->is_object()) {
    fail("expected an object, in { }");
  }
  const auto found = value_->find(key);
  if (found == value_->end() || found->is_null()) {
    return std::nullopt;
  }
  return Field(*found, place_.empty() ? key : place_ + "." + key);
}

Field Field::operator[](const std::string& key) const {
  if (std::optional<Field> found = find(key)) {
    return *found;
  }
  fail(fmt::format("'{}' is missing", key));
}

std::vector<Field> Field::items(std::optional<std::size_t> count) const {
  if (!value_->is_array() || value_->size() != count.value_or(value_->size())) {
    fail(count ? fmt::format("expected a list of {}", *count) : "expected a list, in [ ]");
  }
  std::vector<Field> fields;
  for (const Json& item : *value_) {
    fields.emplace_back(item, fmt::format("{}[{}]", place_, fields.size()));
  }
  return fields;
}

std::vector<Field> Field::list(const std::string& key) const {
  const std::optional<Field> found = find(key);
  return found ? found->items() : std::vector<Field>();
}

bool Field::isText() const {
  return value_->is_string();
}

bool Field::isList() const {
  return value_->is_array();
}

std::string Field::text() const {
  if (!isText()) {
    fail("expected a text, in quotes");
  }
  return value_->get<std::string>();
}

double Field::number() const {
  if (!value_->is_number()) {
    fail("expected a number");
  }
  return value_->get<double>();
}

int Field::integer(int least, int greatest) const {
  const double value = number();
  if (value < least || value > greatest || value != std::floor(value)) {
    fail(fmt::format("expected a whole number from {} to {}", least, greatest));
  }
  return static_cast<int>(value);
}

Vec2 Field::vec2() const {
  const std::vector<Field> parts = items(2);
  return {parts[0].number(), parts[1].number()};
}

Vec3 Field::vec3() const {
  const std::vector<Field> parts = items(3);
  return {parts[0].number(), parts[1].number(), parts[2].number()};
}

Expression Field::expression() const {
  return isText() ? within(place_, [&] { return Expression::parse(text()); }) : number();
}

bool Field::flag(const std::string& key) const {
  const std::optional<Field> found = find(key);
  if (found && !found->value_->is_boolean()) {
    found->fail("expected true or false");
  }
  return found && found->value_->get<bool>();
}

std::string Field::textOr(const std::string& key, const std::string& usual) const {
  const std::optional<Field> found = find(key);
  return found ? found->text() : usual;
}

double Field::numberOr(const std::string& key, double usual) const {
  return optionalNumber(key).value_or(usual);
}

Expression Field::expressionOrZero(const std::string& key) const {
  const std::optional<Field> found = find(key);
  return found ? found->expression() : Expression();
}

std::optional<double> Field::optionalNumber(const std::string& key) const {
  const std::optional<Field> found = find(key);
  return found ? std::optional(found->number()) : std::nullopt;
}

Json toJson(const Expression& expression) {
  if (expression.names().empty()) {
    const double value = expression.evaluate(NamedValues());
    if (std::isfinite(value) && Expression(value) == expression) {
      return value;
    }
  }
  return expression.text();
}

Json toJson(const Vec2& vector) {
  return {vector.x(), vector.y()};
}

Json toJson(const Vec3& vector) {
  return {vector.x(), vector.y(), vector.z()};
}

}  // namespace mullion::inline core
