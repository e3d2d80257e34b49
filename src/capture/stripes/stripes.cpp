#include "capture/stripes/stripes.h"

#include <algorithm>

#include "capture/facade/thumbnail.h"
#include "capture/stripes/splitters.h"
#include "capture/stripes/straightened.h"
#include "core/base/error.h"
#include "core/base/jobs.h"
#include "core/base/statistics.h"

namespace mullion::stripes {
namespace {

constexpr double least_width_px = 3;

Stripes stripesAlong(const OutlinedArea& area, const DirectionField& field,
                     const StripeOverrides& overrides) {
  const Straightened straight(area, field);
  const Splitters splitters = findSplitters(straight.profile(), straight.support(), straight.ends(),
                                            overrides.is_regular, overrides.count);
  Stripes found{.is_odd = splitters.is_odd,
                .direction_degrees = std::remainder(-degrees(field.mean_angle) - 45, 180) + 45,
                .likeness = splitters.likeness,
                .contrast = splitters.contrast};
  const std::vector<double>& places = splitters.places;
  std::vector<double> widths;
  for (std::size_t i = 0; i < places.size() && places.size() > 1; ++i) {
    const std::size_t next = std::max<std::size_t>(i, 1);
    widths.push_back(places[next] - places[next - 1]);
    const double inside = std::clamp(places[i], straight.ends()[0], straight.ends()[1]);
    const bool is_end = i == 0 || i + 1 == places.size();
    found.borders.push_back(
        straight.trace(places[i], is_end ? std::abs(inside - places[i]) + 0.4 * widths.back() : 0));
  }
  found.width_px = widths.empty() ? 0 : medianOf(widths);
  return found;
}

/// Smooth noise repeats a few times by chance, so few stripes must be more alike than many.
bool repeats(const Stripes& found) {
  return found.count() >= 3 && found.contrast > 0.8 &&
         found.likeness > 0.72 + 0.7 / (found.count() + 1);
}

}  // namespace

bool Stripes::isRegular() const {
  return std::ranges::count(is_odd, true) == 0;
}

double Stripes::bend() const {
  Vec2 sum(0, 1e-9);
  for (const Polyline& border : borders) {
    const Vec2 chord = border.back() - border.front();
    const auto away = [&](const Vec2& point) {
      return std::abs(cross(chord.normalized(), point - border.front()));
    };
    sum += Vec2(away(std::ranges::max(border, {}, away)), chord.norm());
  }
  return sum.x() / sum.y();
}

std::vector<Stripes> findStripes(const Image& photo, const Ring& outline,
                                 const StripeOverrides& overrides) {
  if (overrides.count && (*overrides.count < 1 || *overrides.count > most_stripes)) {
    fail("a count of stripes is from 1 to {}, not {}", most_stripes, *overrides.count);
  }
  const OutlinedArea area(photo, outline);
  std::optional<double> angle;
  if (overrides.direction_degrees) {
    angle = -radians(std::remainder(*overrides.direction_degrees, 180));
  }
  const std::vector<DirectionField> fields = findDirections(area, angle);
  std::vector<Stripes> families(fields.size());
  parallelFor(fields.size(),
              [&](std::size_t i) { families[i] = stripesAlong(area, fields[i], overrides); });
  // Of two that are both clear, the curved one says more of the shape.
  std::ranges::stable_sort(families, std::greater(), [](const Stripes& found) {
    return found.contrast * std::pow(found.likeness, 4) * (found.isRegular() ? 1 : 0.8) *
           (1 + std::min(30 * found.bend(), 2.0));
  });
  if (overrides.count && !families.empty()) {
    return {families.front()};
  }
  std::erase_if(families, std::not_fn(repeats));
  const bool is_too_fine = !families.empty() || area.mask.rows() + area.mask.cols() < 60;
  std::erase_if(families, [](const Stripes& found) { return found.width_px < least_width_px; });
  if (families.empty() && is_too_fine) {
    fail(
        "the stripes are too small to resolve, under {} pixels each; use a sharper photo, or give "
        "their count",
        least_width_px);
  }
  if (families.empty()) {
    fail(
        "the outline holds no repetition; draw it round rows of tiles or floors, or give their "
        "count");
  }
  return families;
}

}  // namespace mullion::stripes
