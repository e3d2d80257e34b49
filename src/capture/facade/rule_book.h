#pragma once

#include <set>
#include <string>
#include <vector>

#include "core/grammar/rules.h"

namespace mullion::facade {

/// Collects rules from the leaves up, merging equal bodies, under readable names.
class RuleBook {
 public:
  /// A call of the rule with this body, which is named after `hint` if it is new.
  Body define(const std::string& hint, Body body);
  /// All rules, from the last defined to the first, with those of the terminals at the end.
  Rules finish() &&;

 private:
  std::vector<Rule> rules_;
  std::set<std::string> names_{"NIL"};
};

/// A length as it is written in rules: to the centimetre, and never zero.
Amount lengthOf(double length_m, bool floating);
double toCentimetres(double length_m);

}  // namespace mullion::facade
