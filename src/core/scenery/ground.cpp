#include "core/scenery/ground.h"

#include <algorithm>

#include "core/base/random.h"

namespace mullion::inline core {
namespace {

/// A half circle about each end of each step.
Region outlineOf(const GroundStroke& stroke) {
  constexpr int arc_steps = 10;
  Region capsules;
  for (std::size_t i = stroke.points.size() > 1 ? 1 : 0; i < stroke.points.size(); ++i) {
    const std::array ends{stroke.points[i], stroke.points[i > 0 ? i - 1 : 0]};
    const Vec2 step = ends[0] - ends[1];
    const double heading = std::atan2(step.y(), step.x());
    Ring& ring = capsules.emplace_back();
    for (int end = 0; end < 2; ++end) {
      for (int turn = 0; turn <= arc_steps; ++turn) {
        const double angle =
            heading + radians(180 * (end - 0.5 + static_cast<double>(turn) / arc_steps));
        ring.emplace_back(ends[end] + stroke.width_m / 2 * Vec2(std::cos(angle), std::sin(angle)));
      }
    }
  }
  return unite(capsules);
}

}  // namespace

GroundRegions regionsOf(const Landscape& landscape) {
  GroundRegions regions;
  for (const GroundStroke& stroke : landscape.strokes) {
    const Region outline = outlineOf(stroke);
    for (std::size_t index = 0; index < regions.size(); ++index) {
      Region& region = regions[index];
      if (static_cast<Cover>(index) != stroke.cover || stroke.cover == landscape.ground ||
          stroke.cover == Cover::bare) {
        region =
            boundsOf(region).intersects(boundsOf(outline)) ? subtract(region, outline) : region;
      } else {
        region.insert(region.end(), outline.begin(), outline.end());
        region = unite(region);
      }
    }
  }
  return regions;
}

void eraseAlong(Landscape& landscape, const std::vector<Vec2>& points, double width_m) {
  const GroundStroke stroke{Cover::bare, width_m, points};
  const Region outline = outlineOf(stroke);
  std::erase_if(landscape.plants,
                [&](const Plant& plant) { return contains(outline, plant.place); });
  const auto is_touched = [&](const Region& region) {
    constexpr double least_area_m2 = 1e-3;
    return area(region) - area(subtract(region, outline)) > least_area_m2;
  };
  if (std::ranges::any_of(regionsOf(landscape), is_touched)) {
    landscape.strokes.push_back(stroke);
  }
}

void sprayAlong(Landscape& landscape, const std::vector<Vec2>& points, double width_m,
                PlantKind kind, double height_m, const std::function<bool(const Vec2&)>& is_taken) {
  Random random(landscape.plants.size());
  const double radius = Plant{kind, {}, height_m}.radiusM();
  const auto try_at = [&](const Vec2& place) {
    const Plant plant{kind, (100 * place).array().round() / 100,
                      std::round(100 * height_m * random.uniform(0.8, 1.15)) / 100};
    const bool crowds = std::ranges::any_of(landscape.plants, [&](const Plant& other) {
      return other.kind == kind &&
             (other.place - place).norm() < 0.6 * (other.radiusM() + plant.radiusM());
    });
    if (!crowds && !is_taken(place)) {
      landscape.plants.push_back(plant);
    }
  };
  const double scatter = std::max(width_m / 2 - radius, 0.0);
  const int tries = std::min(static_cast<int>(1 + scatter / radius), 20);
  Vec2 last = points.front();
  try_at(last);
  for (const Vec2& point : points) {
    while ((point - last).norm() > radius / 2) {
      last += (point - last).normalized() * radius / 2;
      for (int i = 0; i < tries; ++i) {
        const double out = scatter * std::sqrt(random.uniform());
        try_at(last + Eigen::Rotation2Dd(random.uniform(0, radians(360))) * Vec2(out, 0));
      }
    }
  }
}

}  // namespace mullion::inline core
