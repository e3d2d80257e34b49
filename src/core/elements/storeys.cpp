#include "core/elements/storeys.h"

#include <algorithm>
#include <cmath>

#include "core/elements/openings.h"

namespace mullion::inline core {
namespace {

/// Nobody can stand in less, so openings whose middles are closer belong to one storey.
constexpr double least_storey_m = 2;
/// Floor to floor, in housing.
constexpr double usual_storey_m = 3;
constexpr double usual_sill_m = 0.9;

struct HeightRange {
  double foot = 0;
  double top = 0;

  double middle() const { return (foot + top) / 2; }
};

/// The openings that begin within the walls' height, the lowest first.
std::vector<HeightRange> openingHeights(const Elements& elements, const Box3& walls) {
  std::vector<HeightRange> heights;
  for (const Instance& instance : elements.instances) {
    const double middle = instance.centre().z();
    const double half =
        (std::abs(instance.x.z()) + std::abs(instance.y.z()) + std::abs(instance.z.z())) / 2;
    if (isOpening(elements.terminalOf(instance)) && middle < walls.max().z()) {
      heights.push_back({middle - half, middle + half});
    }
  }
  std::ranges::sort(heights, {}, &HeightRange::middle);
  return heights;
}

/// A floor lies a sill's height under its row of openings, but not under the heads of the row
/// below.
std::vector<double> levelsUnderRows(const std::vector<HeightRange>& openings, double ground_z) {
  std::vector<double> levels;
  HeightRange below;
  for (auto first = openings.begin(); first != openings.end();) {
    const auto end = std::find_if(first, openings.end(), [&](const HeightRange& opening) {
      return opening.middle() > first->middle() + least_storey_m;
    });
    const HeightRange row = first[(end - first) / 2];
    const double level = std::max(row.foot - usual_sill_m, std::min(below.top, row.foot));
    if (levels.empty()) {
      levels.push_back(ground_z);
    } else if (level >= levels.back() + least_storey_m) {
      levels.push_back(level);
    }
    below = row;
    first = end;
  }
  return levels;
}

std::vector<double> evenLevels(const Box3& walls) {
  const double height = walls.sizes().z();
  const long count = std::max(std::lround(height / usual_storey_m), 1L);
  std::vector<double> levels;
  levels.reserve(count);
  for (long i = 0; i < count; ++i) {
    levels.push_back(walls.min().z() +
                     height * static_cast<double>(i) / static_cast<double>(count));
  }
  return levels;
}

}  // namespace

std::vector<Storey> storeysOf(const Elements& elements) {
  Box3 walls;
  for (const Solid& solid : elements.solids) {
    if (hasFloors(solid)) {
      walls.extend(solid.bounds());
    }
  }
  if (walls.isEmpty()) {
    return {};
  }
  std::vector<double> levels = elements.floor_levels_m;
  Provenance provenance = elements.level_provenance;
  if (levels.empty()) {
    levels = levelsUnderRows(openingHeights(elements, walls), walls.min().z());
    provenance = Provenance::estimated;
  }
  if (levels.empty()) {
    levels = evenLevels(walls);
    provenance = Provenance::guessed;
  }
  std::vector<Storey> storeys;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const double top = i + 1 < levels.size() ? levels[i + 1] : walls.max().z();
    storeys.push_back({levels[i], top - levels[i], provenance});
  }
  return storeys;
}

std::vector<Storey> knownStoreysOf(const Elements& elements) {
  std::vector<Storey> storeys = storeysOf(elements);
  std::erase_if(storeys,
                [](const Storey& storey) { return storey.provenance == Provenance::guessed; });
  return storeys;
}

std::size_t storeyAt(std::span<const Storey> storeys, double z) {
  const auto above = std::ranges::upper_bound(storeys, z, {}, &Storey::level_m);
  return std::max<std::size_t>(above - storeys.begin(), 1) - 1;
}

}  // namespace mullion::inline core
