#pragma once

#include <optional>
#include <string>
#include <vector>

#include "editor/input.h"
#include "editor/units.h"

namespace mullion::editor {

/// What is typed during a gesture.
class TypedText {
 public:
  void add(const Key& key);
  const std::string& text() const { return text_; }
  /// The positive lengths in it, which `x` or `;` part; none while it makes no sense.
  std::vector<double> lengths(Units units) const;
  /// Like `lengths`, but a single number, of any sign and with no unit.
  std::optional<double> number() const;
  /// What a label shows: the text with a cursor, or else `otherwise`.
  std::string labelOr(const std::string& otherwise) const {
    return text_.empty() ? otherwise : text_ + "▏";
  }

 private:
  std::string text_;
};

/// `value` drawn to the nearest of `targets` within reach, or else to a round number.
double snapLength(double value, const std::vector<double>& targets, double metres_per_pixel,
                  Units units);

}  // namespace mullion::editor
