#include "editor/typed_text.h"

#include <algorithm>

#include "document/edits/block_edits.h"
#include "editor/picking.h"

namespace mullion::editor {
namespace {

std::optional<double> valueOf(const std::string& text, double unit_m) {
  try {
    const double value = parseTyped(text, unit_m).evaluate(NamedValues());
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

void TypedText::add(const Key& key) {
  if (key.kind == Key::Kind::backspace && !text_.empty()) {
    text_.pop_back();
  }
  for (const char c : key.kind == Key::Kind::text ? key.text : "") {
    if (c >= ' ' && c <= '~') {
      text_ += c;
    }
  }
}

std::vector<double> TypedText::lengths(Units units) const {
  std::vector<double> lengths;
  for (std::size_t start = 0; start < text_.size();) {
    const std::size_t end = std::min(text_.find_first_of("xX;", start), text_.size());
    const std::string part = text_.substr(start, end - start);
    const std::optional<double> value = valueOf(part, unitLength(units));
    if (!value || *value <= 0) {
      return {};
    }
    lengths.push_back(*value);
    start = end + 1;
  }
  return lengths;
}

std::optional<double> TypedText::number() const {
  return valueOf(text_, 1);
}

double snapLength(double value, const std::vector<double>& targets, double metres_per_pixel,
                  Units units) {
  const auto nearest = std::ranges::min_element(
      targets, {}, [&](double target) { return std::abs(target - value); });
  if (nearest != targets.end() && std::abs(*nearest - value) < reach_px * metres_per_pixel) {
    return *nearest;
  }
  // The finest step that is a few pixels wide.
  double step = 0;
  for (const double steps : {0.05, 0.1, 0.5, 1.0, 5.0}) {
    step = steps * unitLength(units);
    if (step > 3 * metres_per_pixel) {
      break;
    }
  }
  return std::round(value / step) * step;
}

}  // namespace mullion::editor
