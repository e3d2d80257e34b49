#include "document/tracing.h"

#include <fmt/core.h>

#include <algorithm>

namespace mullion::inline document {
namespace {

constexpr std::size_t tier_clicks = 6;

}  // namespace

std::size_t HallStrokes::crownClicks() const {
  if (form == HallForm::pavilion) {
    return 1;
  }
  return form == HallForm::gable_and_hip ? 4 : 2;
}

std::size_t HallStrokes::tiers() const {
  const std::size_t own = std::max(outline.size(), crownClicks()) - crownClicks();
  return own % tier_clicks == 0 ? own / tier_clicks : 0;
}

std::string HallStrokes::nameOf(std::size_t click) const {
  if (click < crownClicks()) {
    const std::string_view side = click % 2 == 0 ? "left" : "right";
    if (form == HallForm::pavilion) {
      return "the roof's peak, under its finial";
    }
    return click < 2 ? fmt::format("the ridge's {} end, where the slopes meet it", side)
                     : fmt::format("the front foot of the {} gable", side);
  }
  constexpr std::array parts{"the tip of the front eaves",
                             "the top of the lintel, on the corner column",
                             "the lowest that shows of the corner column"};
  const std::size_t own = (click - crownClicks()) % tier_clicks;
  return fmt::format("{}, on the {}", parts[own / 2], own % 2 == 0 ? "left" : "right");
}

}  // namespace mullion::inline document
