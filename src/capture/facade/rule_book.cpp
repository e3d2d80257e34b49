#include "capture/facade/rule_book.h"

#include <algorithm>

namespace mullion::facade {
namespace {

/// `upper_window` becomes `UpperWindow`.
std::string ruleName(const std::string& hint) {
  std::string name;
  bool starts_word = true;
  for (const char c : hint) {
    if (c != '_') {
      name += starts_word && c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    }
    starts_word = c == '_';
  }
  return name.empty() || name.front() <= '9' ? "Part" + name : name;
}

}  // namespace

Body RuleBook::define(const std::string& hint, Body body) {
  if (body.size() == 1 && std::holds_alternative<op::Call>(body.front().action)) {
    return body;
  }
  const auto known = std::ranges::find(rules_, body, &Rule::body);
  if (known != rules_.end()) {
    return {{op::Call{known->name}}};
  }
  std::string name = ruleName(hint);
  for (int number = 2; !names_.insert(name).second; ++number) {
    name = fmt::format("{}_{}", ruleName(hint), number);
  }
  rules_.push_back({name, std::move(body)});
  return {{op::Call{name}}};
}

Rules RuleBook::finish() && {
  std::ranges::reverse(rules_);
  std::ranges::stable_partition(rules_, [](const Rule& rule) {
    return !std::holds_alternative<op::Insert>(rule.body.front().action);
  });
  return {.rules = std::move(rules_)};
}

double toCentimetres(double length_m) {
  return std::max(std::round(length_m * 100), 1.0) / 100;
}

Amount lengthOf(double length_m, bool floating) {
  return {floating ? Amount::Mode::floating : Amount::Mode::absolute, toCentimetres(length_m)};
}

}  // namespace mullion::facade
