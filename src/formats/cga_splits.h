#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/vectors.h"

namespace mullion::formats {

/// CGA's rules, each body once.
class CgaRules {
 public:
  /// The name of the rule with this body. A new one is named after `stem`, in ASCII.
  std::string ruleFor(const std::string& stem, const std::string& body);
  const std::string& text() const { return text_; }

 private:
  std::map<std::string, std::string> names_;
  std::string text_;
};

struct RuledCell {
  Box2 box;
  std::string rule;
  /// Whether it may change its width, and its height.
  std::array<bool, 2> varies{};
};

/// Plain splits that cut `area` into the cells, with repeats wherever cells do, so that they fit
/// other sizes too. Returns the first rule; nothing if the cells overlap.
std::optional<std::string> splitInto(std::vector<RuledCell> cells, const Box2& area,
                                     CgaRules& book);

}  // namespace mullion::formats
