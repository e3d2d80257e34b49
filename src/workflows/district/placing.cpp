#include <algorithm>
#include <functional>

#include "core/base/rounding.h"
#include "core/base/statistics.h"
#include "core/base/text.h"
#include "formats/earth.h"
#include "workflows/district/lots.h"

namespace mullion::district {
namespace {

constexpr double greatest_lot_m = 3000;
constexpr double greatest_reach_m = 45'000;
constexpr std::size_t most_corners = 5000;

double medianOf(const std::vector<Lot>& lots, const std::function<double(const Box2&)>& measure) {
  std::vector<double> values(lots.size());
  std::ranges::transform(lots, values.begin(),
                         [&](const Lot& lot) { return measure(lot.bounds()); });
  return core::medianOf(std::move(values));
}

/// How many corners are square, if a unit of x and of y have these lengths.
int squareCorners(const std::vector<Lot>& lots, const Vec2& scale) {
  int count = 0;
  for (const Lot& lot : lots) {
    const Ring& ring = lot.parts.front().front();
    for (std::size_t i = 2; i < ring.size(); ++i) {
      const Vec2 before = (ring[i - 1] - ring[i - 2]).cwiseProduct(scale);
      const Vec2 after = (ring[i] - ring[i - 1]).cwiseProduct(scale);
      count += std::abs(before.dot(after)) < radians(1) * before.norm() * after.norm() ? 1 : 0;
    }
  }
  return count;
}

/// Swapped degrees are often a place too, but there the buildings' corners are askew.
void checkDegrees(const std::vector<Lot>& lots, const Vec2& middle, bool trusts_order) {
  constexpr double greatest_usual_degrees = 0.05;
  const double size = medianOf(lots, [](const Box2& box) { return box.sizes().maxCoeff(); });
  if (middle.cwiseAbs().maxCoeff() > 360 || middle.cwiseAbs().minCoeff() > 180 ||
      size > greatest_usual_degrees) {
    fail(
        "its coordinates, such as {:.2f}, {:.2f}, are not longitude and latitude, and it names no "
        "other system; give one, as in --crs EPSG:3067, or --crs local for plain metres",
        middle.x(), middle.y());
  }
  const int as_written = squareCorners(lots, {std::cos(radians(middle.y())), 1});
  const int swapped = squareCorners(lots, {1, std::cos(radians(middle.x()))});
  const bool looks_swapped = std::abs(middle.x()) < 90 && swapped >= 2 * as_written + 3;
  if (std::abs(middle.y()) > 90 || (looks_swapped && !trusts_order)) {
    fail(
        "its coordinates, such as {:.4f}, {:.4f}, seem swapped: GeoJSON gives the longitude "
        "first{}",
        middle.x(), middle.y(), looks_swapped ? "; if they are right, say --crs EPSG:4326" : "");
  }
}

/// Sound polygons with the same outline.
std::vector<Region> repaired(const std::vector<Region>& parts) {
  /// Maps are drawn no finer, and a kink would cut a wall in two.
  constexpr double kink_m = 0.12;
  constexpr double least_area_m2 = 0.01;
  Region whole;
  for (const Region& part : parts) {
    Region holes;
    for (std::size_t i = 1; i < part.size(); ++i) {
      std::ranges::move(enclosedBy(part[i]), std::back_inserter(holes));
    }
    std::ranges::move(subtract(enclosedBy(part.front()), holes), std::back_inserter(whole));
  }
  std::vector<Region> islands = islandsOf(parts.size() > 1 ? unite(whole) : whole);
  for (Region& island : islands) {
    const Region straight = straightened(island, kink_m);
    const bool is_alike = isSimple(straight) && std::abs(area(straight) / area(island) - 1) < 0.1;
    island = is_alike ? straight : straightened(island, 0.003);
    for (Ring& ring : island) {
      for (Vec2& corner : ring) {
        corner = {toMillimetres(corner.x()), toMillimetres(corner.y())};
      }
    }
  }
  std::erase_if(islands, [](const Region& island) {
    return area(island) < least_area_m2 || !isSimple(island);
  });
  return islands;
}

void place(Lot& lot, const std::function<Vec2(const Vec2&)>& to_metres) {
  std::size_t corners = 0;
  for (Region& part : lot.parts) {
    for (Ring& ring : part) {
      corners += ring.size();
      std::ranges::transform(ring, ring.begin(), to_metres);
      if (!std::ranges::all_of(
              ring, [](const Vec2& corner) { return corner.norm() < greatest_reach_m; })) {
        fail("it lies over {:g} km from the rest", greatest_reach_m / 1000);
      }
    }
  }
  if (lot.bounds().sizes().maxCoeff() > greatest_lot_m || corners > most_corners) {
    fail("it is over {:g} km across, or has over {} corners", greatest_lot_m / 1000, most_corners);
  }
  lot.parts = repaired(lot.parts);
  if (lot.parts.empty()) {
    fail("it has no area");
  }
}

std::function<Vec2(const Vec2&)> wayToMetres(Lots& lots, const Vec2& middle,
                                             const std::string& name, bool trusts_order) {
  if (lowerCase(name) == "local") {
    const Vec2 shift =
        middle.norm() > greatest_reach_m / 2 ? Vec2(middle.array().round()) : Vec2::Zero();
    lots.datum.origin.head<2>() = shift;
    return [=](const Vec2& point) -> Vec2 { return point - shift; };
  }
  const formats::ReferenceSystem system(name.empty() ? "OGC:CRS84" : name);
  if (system.isGeographic()) {
    checkDegrees(lots.lots, middle, trusts_order);
  }
  // A project's file keeps only so many digits of it.
  const Vec2 place = (1e4 * system.toPlace(middle)).array().round() / 1e4;
  if (!place.allFinite() || !system.covers(place)) {
    fail("its coordinates, such as {:.2f}, {:.2f}, lie outside {}; {}", middle.x(), middle.y(),
         name,
         system.covers(system.toPlace(middle.reverse()))
             ? "they seem swapped, since east comes first"
             : "name the right system with --crs");
  }
  const formats::ReferenceSystem local = formats::ReferenceSystem::around(place);
  auto to_metres = [=](const Vec2& point) { return local.fromPlace(system.toPlace(point)); };
  lots.datum.place_degrees = place.reverse();
  if (std::abs((to_metres(middle + Vec2::UnitX()) - to_metres(middle)).norm() - 1) < 0.01 &&
      !system.epsgCode().empty()) {
    lots.datum.reference_system = "EPSG:" + system.epsgCode();
  }
  return to_metres;
}

}  // namespace

void placeLots(Lots& lots, const std::string& system_name, bool trusts_order) {
  if (lots.lots.empty()) {
    return;
  }
  const Vec2 median(medianOf(lots.lots, [](const Box2& box) { return box.center().x(); }),
                    medianOf(lots.lots, [](const Box2& box) { return box.center().y(); }));
  // With few lots far apart, the median may be near none.
  const Vec2 middle =
      std::ranges::min_element(
          lots.lots, {}, [&](const Lot& lot) { return (lot.bounds().center() - median).norm(); })
          ->bounds()
          .center();
  const auto to_metres = wayToMetres(lots, middle, system_name, trusts_order);
  for (Lot& lot : lots.lots) {
    try {
      place(lot, to_metres);
    } catch (const Error& error) {
      lots.report.skipped.push_back({lot.feature, lot.id, error.what()});
      lot.parts.clear();
    }
  }
  std::erase_if(lots.lots, [](const Lot& lot) { return lot.parts.empty(); });
}

}  // namespace mullion::district
