#include "capture/aerial/lot.h"

#include <algorithm>
#include <complex>

#include "core/base/error.h"
#include "core/geometry/height_field.h"
#include "core/geometry/segments.h"

namespace mullion::aerial {
namespace {

constexpr std::size_t most_corners = 500;
/// The search slows with the number of cells.
constexpr std::size_t most_square_corners = 40;

void check(const Ring& ring) {
  if (ring.size() < 3 || ring.size() > most_corners) {
    fail("the footprint has {} different corners; it needs from 3 to {}", ring.size(),
         most_corners);
  }
  const std::vector<Segment2> sides = sidesOf({ring});
  for (std::size_t i = 0; i < sides.size(); ++i) {
    for (std::size_t j = i + 2; j < sides.size(); ++j) {
      if (crosses(sides[i], sides[j])) {
        fail("the footprint crosses itself, at its sides {} and {}; give its corners in order",
             i + 1, j + 1);
      }
    }
  }
  const double span = boundsOf({ring}).diagonal().norm();
  if (std::abs(signedArea(ring)) < 4 || span > 2000) {
    fail("the footprint covers {:.3g} square metres and is {:.3g} m across; give it in metres",
         std::abs(signedArea(ring)), span);
  }
}

/// The bearing, within a quarter turn, that most of the sides' length follows.
double bearingOf(const Ring& ring) {
  std::complex<double> sum;
  for (const Segment2& side : sidesOf({ring})) {
    const Vec2 way = side.to - side.from;
    sum += std::polar(way.squaredNorm(), 4 * std::atan2(way.y(), way.x()));
  }
  return std::arg(sum) / 4;
}

/// The ring made rectilinear; nothing if a side is far from both axes.
std::optional<Ring> squared(const Ring& ring) {
  struct Run {
    /// The coordinate that is constant along the run.
    int axis = 0;
    double moment = 0;
    double length = 0;
  };
  std::vector<Run> runs;
  for (const Segment2& side : sidesOf({ring})) {
    const Vec2 size = (side.to - side.from).cwiseAbs();
    if (size.minCoeff() > std::max(0.6, 0.25 * size.maxCoeff())) {
      return std::nullopt;
    }
    const int axis = size.x() < size.y() ? 0 : 1;
    if (runs.empty() || runs.back().axis != axis) {
      runs.push_back({axis});
    }
    runs.back().moment += size.norm() * (side.from + side.to)[axis] / 2;
    runs.back().length += size.norm();
  }
  if (runs.size() % 2 == 1) {
    runs.front().moment += runs.back().moment;
    runs.front().length += runs.back().length;
    runs.pop_back();
  }
  if (runs.size() < 4) {
    return std::nullopt;
  }
  std::array<std::vector<double>, 2> lines;
  const auto place_of = [&](const Run& run) {
    std::vector<double>& known = lines[run.axis];
    const double place = run.moment / run.length;
    const auto near = std::ranges::find_if(
        known, [&](double line) { return std::abs(line - place) < 2 * least_length_m; });
    return near != known.end() ? *near : known.emplace_back(place);
  };
  Ring corners(runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) {
    corners[i][runs[i].axis] = corners[(i + 1) % runs.size()][runs[i].axis] = place_of(runs[i]);
  }
  const Region outlines = HeightField::windingOf({corners}).contourAbove(0);
  return outlines.size() == 1 && outlines[0].size() <= most_square_corners && isSimple(outlines)
             ? std::optional(outlines[0])
             : std::nullopt;
}

}  // namespace

Lot lotOf(Ring footprint, std::vector<std::string>& warnings) {
  if (!std::ranges::all_of(footprint, [](const Vec2& corner) { return corner.allFinite(); })) {
    fail("the footprint has a corner that is no number");
  }
  const auto is_same = [](const Vec2& a, const Vec2& b) { return (a - b).norm() < 1e-9; };
  footprint.erase(std::ranges::unique(footprint, is_same).begin(), footprint.end());
  if (footprint.size() > 1 && is_same(footprint.front(), footprint.back())) {
    footprint.pop_back();
  }
  const Vec2 first = footprint.empty() ? Vec2::Zero() : footprint[0];
  for (Vec2& corner : footprint) {
    corner -= first;
  }
  check(footprint);
  if (signedArea(footprint) < 0) {
    std::ranges::reverse(footprint);
  }
  const Eigen::Rotation2Dd rotation(bearingOf(footprint));
  for (Vec2& corner : footprint) {
    corner = rotation.inverse() * corner;
  }
  if (boundsOf({footprint}).sizes().minCoeff() < 1) {
    fail("the footprint is less than a metre wide");
  }
  const std::optional<Ring> square = squared(footprint);
  if (!square) {
    warnings.push_back(fmt::format(
        "The footprint is not a square-cornered outline of at most {} sides, so the box round it "
        "was used.",
        most_square_corners));
  }
  Lot lot{.turn_degrees = degrees(rotation.angle()),
          .outline = square.value_or(ringOf(boundsOf({footprint})))};
  const Vec2 middle = boundsOf({lot.outline}).center();
  lot.origin = first + rotation * middle;
  for (Vec2& corner : lot.outline) {
    corner -= middle;
  }
  return lot;
}

Ring footprintOf(const Lot& lot) {
  Ring ring = lot.outline;
  for (Vec2& corner : ring) {
    corner = lot.origin + Eigen::Rotation2Dd(radians(lot.turn_degrees)) * corner;
  }
  return ring;
}

}  // namespace mullion::aerial
