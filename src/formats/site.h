#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/base/jobs.h"
#include "core/elements/elements.h"
#include "core/geometry/camera.h"

namespace mullion::formats {

struct SiteBuilding {
  std::string name;
  Elements elements;
};

struct SiteCamera {
  std::string name;
  /// Of the upright photo.
  Camera camera;
  /// Clockwise, from the pixels in its file to the upright photo.
  int quarter_turns = 0;
};

/// What is exported. Its buildings are derived when they are asked for, so that a city need never
/// be in memory.
struct Site {
  /// Of each building's blocks.
  std::vector<Box3> bounds;
  /// Any thread may call it.
  std::function<SiteBuilding(std::size_t)> building;
  std::vector<SiteCamera> cameras;
  /// Everything is raised by this.
  double ground_m = 0;

  /// A longitude and latitude, if x runs east and y north, and where on the site that lies.
  std::optional<Vec2> place;
  Vec2 place_at = Vec2::Zero();
  /// That the footprints came in, if it was a projected one.
  std::string reference_system;
};

/// The buildings whose middles lie in one square of the site.
struct Quarter {
  Eigen::Vector2i square;
  std::vector<std::size_t> buildings;
};

/// Along a curve that keeps neighbours together.
std::vector<Quarter> quartersOf(const Site& site);

/// One of `parts` runs of about as many buildings each; the first is 1.
std::span<const Quarter> shareOf(std::span<const Quarter> quarters, int part, int parts);

/// Prepares a few buildings at a time on all cores, and hands them to `take` in order.
template <typename Prepare, typename Take>
void streamBuildings(const Site& site, std::span<const std::size_t> indices,
                     const Progress& progress, const Prepare& prepare, const Take& take) {
  constexpr std::size_t batch = 16;
  for (std::size_t first = 0; first < indices.size(); first += batch) {
    report(progress, "Exporting", static_cast<double>(first) / static_cast<double>(indices.size()));
    std::vector<decltype(prepare(SiteBuilding()))> prepared(
        std::min(batch, indices.size() - first));
    parallelFor(prepared.size(),
                [&](std::size_t i) { prepared[i] = prepare(site.building(indices[first + i])); });
    for (const auto& building : prepared) {
      take(building);
    }
  }
}

}  // namespace mullion::formats
