#include <algorithm>
#include <clipper.hpp>

#include "core/geometry/polygon.h"

namespace mullion::inline core {
namespace {

namespace clip = ClipperLib;

constexpr double units_per_m = 1e6;
/// Half the width of a crack or sliver that is taken for rounding.
constexpr double crack_units = 500;
/// Keeps corners down to about one degree sharp when offsetting.
constexpr double mitre_limit = 100;

clip::Paths toPaths(const Region& region) {
  clip::Paths paths;
  for (const Ring& ring : region) {
    clip::Path& path = paths.emplace_back();
    for (const Vec2& point : ring) {
      path.emplace_back(std::llround(point.x() * units_per_m),
                        std::llround(point.y() * units_per_m));
    }
  }
  return paths;
}

Region toRegion(const clip::Paths& paths) {
  Region region;
  for (const clip::Path& path : paths) {
    if (path.size() >= 3) {
      Ring& ring = region.emplace_back();
      for (const clip::IntPoint& point : path) {
        ring.emplace_back(Vec2(point.X, point.Y) / units_per_m);
      }
    }
  }
  return region;
}

clip::Paths combine(clip::ClipType type, const clip::Paths& subject, const clip::Paths& other) {
  clip::Clipper clipper;
  clipper.AddPaths(subject, clip::ptSubject, true);
  clipper.AddPaths(other, clip::ptClip, true);
  clip::Paths result;
  clipper.Execute(type, result, clip::pftPositive, clip::pftPositive);
  return result;
}

clip::Paths grow(const clip::Paths& paths, double units) {
  clip::ClipperOffset offset(mitre_limit);
  offset.AddPaths(paths, clip::jtMiter, clip::etClosedPolygon);
  clip::Paths result;
  offset.Execute(result, units);
  return result;
}

/// Growing and shrinking back closes cracks; the other way round, it removes slivers.
Region tidy(const clip::Paths& paths, double first_growth) {
  clip::Paths result = grow(grow(paths, first_growth), -first_growth);
  clip::CleanPolygons(result, 2 * crack_units);
  return toRegion(result);
}

}  // namespace

bool isSimple(const Region& region) {
  constexpr double least_area_m2 = 1e-6;
  // Crossings and stray holes leave parts that are wound round twice or backwards.
  const double filled = area(toRegion(combine(clip::ctUnion, toPaths(region), {})));
  const double tolerance = 10 * boundsOf(region).sizes().sum() / units_per_m;
  return filled > least_area_m2 && std::abs(filled - area(region)) < tolerance;
}

Region unite(const Region& rings) {
  return tidy(combine(clip::ctUnion, toPaths(rings), {}), crack_units);
}

Region enclosedBy(const Ring& ring) {
  clip::Paths paths;
  clip::SimplifyPolygons(toPaths({ring}), paths, clip::pftNonZero);
  return toRegion(paths);
}

std::vector<Region> islandsOf(const Region& region) {
  clip::Clipper clipper(clip::ioStrictlySimple);
  clipper.AddPaths(toPaths(region), clip::ptSubject, true);
  clip::PolyTree tree;
  clipper.Execute(clip::ctUnion, tree, clip::pftPositive, clip::pftPositive);
  std::vector<Region> islands;
  for (const clip::PolyNode* node = tree.GetFirst(); node != nullptr; node = node->GetNext()) {
    if (!node->IsHole()) {
      clip::Paths paths{node->Contour};
      std::ranges::transform(node->Childs, std::back_inserter(paths), &clip::PolyNode::Contour);
      islands.push_back(toRegion(paths));
    }
  }
  return islands;
}

Region straightened(const Region& region, double tolerance) {
  clip::Paths paths = toPaths(region);
  clip::CleanPolygons(paths, tolerance * units_per_m);
  return toRegion(paths);
}

Region subtract(const Region& region, const Region& cut) {
  return tidy(combine(clip::ctDifference, toPaths(region), toPaths(cut)), -crack_units);
}

}  // namespace mullion::inline core
