#include "capture/blocks/walls.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/random.h"
#include "core/base/statistics.h"

namespace mullion::blocks {
namespace {

using Surfels = std::vector<const Surfel*>;

/// The inlier distance from a wall's plane.
constexpr double thickness = 0.17;
/// Windows, pilasters and cornices stay within this of their wall.
constexpr double relief = 0.6;
/// The widest gap, as behind a tree, that a wall is continued across.
constexpr double most_gap = 3;
constexpr double no_top = -1e9;

double outOf(const Wall& wall, const Surfel& surfel) {
  return wall.normal.dot(surfel.at.head<2>()) - wall.offset;
}

double placeOn(const Wall& wall, const Surfel& surfel) {
  return wall.along().dot(surfel.at.head<2>());
}

bool faces(const Wall& wall, const Surfel& surfel) {
  return surfel.is_flat ? surfel.normal.dot(wall.outward()) > 0.8
                        : surfel.towards_cameras.dot(wall.outward()) > 0.1;
}

/// Sets the wall's ends to those of the unbroken run of its points about `seed`, and returns them.
/// Another wall that crosses the plane has points in it too, so the run needs flat ones.
Surfels runOf(Wall& wall, const Surfels& surfels, const Surfel& seed) {
  Surfels near;
  std::vector<double> places{placeOn(wall, seed)};
  for (const Surfel* surfel : surfels) {
    if (std::abs(outOf(wall, *surfel)) < thickness && faces(wall, *surfel)) {
      near.push_back(surfel);
      if (surfel->is_flat) {
        places.push_back(placeOn(wall, *surfel));
      }
    }
  }
  std::ranges::sort(places);
  auto first = std::ranges::lower_bound(places, placeOn(wall, seed));
  auto last = first;
  // A stray point or two do not bridge a gap.
  while (first - places.begin() > 2 && *first - first[-3] < most_gap) {
    --first;
  }
  while (places.end() - last > 3 && last[3] - *last < most_gap) {
    ++last;
  }
  wall.from = *first;
  wall.to = *last;
  // Near a corner no point has a planar neighbourhood.
  std::erase_if(near, [&](const Surfel* surfel) {
    return placeOn(wall, *surfel) < wall.from - 1.2 || placeOn(wall, *surfel) > wall.to + 1.2;
  });
  wall.support = 0;
  for (const Surfel* surfel : near) {
    wall.support +=
        (surfel->is_flat ? 1 : 0.4) * (1 - 0.5 * std::pow(outOf(wall, *surfel) / thickness, 2));
  }
  return near;
}

void fitLine(Wall& wall, const Surfels& run, bool turns) {
  Vec2 mean = Vec2::Zero();
  for (const Surfel* surfel : run) {
    mean += surfel->at.head<2>() / static_cast<double>(run.size());
  }
  double spread = 1e-9;
  double lean = 0;
  for (const Surfel* surfel : run) {
    const Vec2 offset = surfel->at.head<2>() - mean;
    spread += std::pow(offset.dot(wall.along()), 2);
    lean += offset.dot(wall.along()) * offset.dot(wall.normal);
  }
  wall.normal = (wall.normal - (turns ? lean / spread : 0) * wall.along()).normalized();
  wall.offset = run.empty() ? wall.offset : wall.normal.dot(mean);
}

/// The nearest direction that is parallel or square to an earlier wall.
Vec2 squared(const Vec2& normal, const std::vector<Wall>& walls, double most_sine) {
  for (const Wall& wall : walls) {
    for (const Vec2& known : {wall.normal, wall.along(), Vec2(-wall.normal), Vec2(-wall.along())}) {
      if (known.dot(normal) > 0 && std::abs(cross(known, normal)) < most_sine) {
        return known;
      }
    }
  }
  return normal;
}

struct Candidate {
  Wall wall;
  const Surfel* seed = nullptr;
  Surfels run;
};

Candidate grownFrom(const Surfel& seed, const Vec2& normal, const Surfels& surfels,
                    const std::vector<Wall>& walls) {
  Candidate grown{{.normal = normal, .offset = normal.dot(seed.at.head<2>())}, &seed};
  Wall& wall = grown.wall;
  for (int round = 0; round < 4; ++round) {
    fitLine(wall, grown.run = runOf(wall, surfels, seed), true);
  }
  // The shorter a wall, the less sure its direction.
  const Vec2 known =
      squared(wall.normal, walls, std::min(0.25, 0.012 + 1.5 / std::pow(wall.length() + 0.1, 1.5)));
  if (known != wall.normal) {
    wall.normal = known;
    fitLine(wall, grown.run, false);
  }
  grown.run = runOf(wall, surfels, seed);
  return grown;
}

/// The outermost place near an end of the points where the photos show an upright edge.
double cornerNear(const Wall& wall, double end, double way, double top, const EdgeMaps& edges) {
  constexpr double step = 0.05;
  double corner = end;
  double best = 0.3;
  for (int i = -8; i <= 30; ++i) {
    const double place = end + way * i * step;
    double share = 0;
    for (const double shift : {-step, 0.0, step}) {
      share += edges
                   .supportOf({wall.at(place + shift, 0, (2 * wall.foot + top) / 3),
                               wall.at(place + shift, 0, top - 0.5)},
                              wall.outward(), wall.outward())
                   .share() /
               3;
    }
    if (share + 0.08 * i * step > best) {
      best = share + 0.08 * i * step;
      corner = place;
    }
  }
  return corner;
}

/// Where the points stop being dense: chimneys and far things stand in the plane too.
double topOf(std::vector<double> heights) {
  constexpr double most_rise = 2.5;
  std::ranges::sort(heights);
  while (heights.size() > 3 && heights.back() - heights.end()[-3] > most_rise) {
    heights.pop_back();
  }
  return heights.size() > 3 ? heights.back() : no_top;
}

void measure(Wall& wall, const Surfels& run, const std::vector<Surfel>& all,
             const EdgeMaps& edges) {
  constexpr double column_width = 1.2;
  std::vector<double> heights;
  std::vector<double> places;
  for (const Surfel* surfel : run) {
    heights.push_back(surfel->at.z());
    places.push_back(placeOn(wall, *surfel));
  }
  wall.foot = quantile(heights, 0.01);
  const double top = quantile(heights, 0.9);
  const double spare = 2 / static_cast<double>(places.size());
  wall.from = cornerNear(wall, quantile(places, spare), -1, top, edges);
  wall.to = std::max(wall.from + 0.1, cornerNear(wall, quantile(places, 1 - spare), 1, top, edges));
  wall.tops.resize(static_cast<std::size_t>(std::ceil(wall.length() / column_width)));
  std::vector<std::vector<double>> columns(wall.tops.size());
  for (const Surfel& surfel : all) {
    const double column = (placeOn(wall, surfel) - wall.from) / wall.columnWidth();
    const double out = outOf(wall, surfel);
    if (column >= 0 && column < static_cast<double>(columns.size()) && out > -0.3 && out < 1 &&
        surfel.towards_cameras.dot(wall.outward()) > 0) {
      columns[static_cast<std::size_t>(column)].push_back(surfel.at.z());
    }
  }
  std::ranges::transform(columns, wall.tops.begin(), topOf);
}

/// The height, a little below the walls' lowest points, at which the photos show them end.
std::optional<double> footEdge(const std::vector<Wall>& walls, double foot, const EdgeMaps& edges) {
  std::optional<double> found;
  double best = 0.2;
  for (double z = foot + 0.1; z > foot - 1; z -= 0.04) {
    EdgeMaps::Support support;
    for (const Wall& wall : walls) {
      if (wall.foot < foot + 2) {
        support.add(edges.supportOf({wall.at(wall.from, 0, z), wall.at(wall.to, 0, z)},
                                    wall.outward(), wall.outward()));
      }
    }
    if (support.share() > best) {
      best = support.share();
      found = z;
    }
  }
  return found;
}

/// A tree's trunk, a step and a car are flat too, but narrow or low.
bool isSubstantial(const Candidate& candidate, const std::vector<Wall>& walls) {
  std::set<std::pair<double, double>> squares;
  std::vector<double> heights;
  for (const Surfel* surfel : candidate.run) {
    squares.emplace(std::floor(placeOn(candidate.wall, *surfel)), std::floor(surfel->at.z()));
    heights.push_back(surfel->at.z());
  }
  // Chimneys and dormers line up in any direction, so a small wall must be aligned with the large
  // ones.
  const bool is_aligned =
      walls.empty() || squared(candidate.wall.normal + 1e-9 * candidate.wall.along(), walls, 1e-6)
                           .isApprox(candidate.wall.normal, 1e-12);
  const double height = quantile(heights, 0.9) - quantile(heights, 0.1);
  return candidate.wall.length() > 1.5 && squares.size() >= (is_aligned ? 12 : 18) &&
         height > (is_aligned ? 1.8 : 4);
}

}  // namespace

std::vector<Wall> findWalls(const std::vector<Surfel>& surfels, const EdgeMaps& edges) {
  constexpr int most_rounds = 60;
  constexpr int seeds_per_round = 30;
  constexpr double least_support = 20;
  constexpr std::size_t most_walls = 24;
  Surfels open;
  for (const Surfel& surfel : surfels) {
    if (!surfel.is_flat || std::abs(surfel.normal.z()) < 0.5) {
      open.push_back(&surfel);
    }
  }
  Random random(1);
  std::vector<Wall> walls;
  for (int round = 0; round < most_rounds && walls.size() < most_walls; ++round) {
    Surfels seeds = open;
    std::erase_if(seeds, [](const Surfel* surfel) {
      return !surfel->is_flat || std::abs(surfel->normal.z()) > 0.25;
    });
    Candidate best;
    for (int i = 0; i < seeds_per_round && !seeds.empty(); ++i) {
      const Surfel& seed = *seeds[random.index(seeds.size())];
      Candidate grown =
          grownFrom(seed, squared(seed.normal.head<2>().normalized(), walls, 0.1), open, walls);
      if (grown.wall.support > best.wall.support) {
        best = std::move(grown);
      }
    }
    if (best.wall.support < std::max(least_support, walls.empty() ? 0 : walls[0].support / 60)) {
      break;
    }
    Wall& wall = best.wall;
    if (!isSubstantial(best, walls)) {
      const std::set<const Surfel*> run(best.run.begin(), best.run.end());
      std::erase_if(open, [&](const Surfel* surfel) { return run.contains(surfel); });
      continue;
    }
    measure(wall, best.run, surfels, edges);
    walls.push_back(wall);
    std::erase_if(open, [&](const Surfel* surfel) {
      return std::abs(outOf(wall, *surfel)) < relief &&
             placeOn(wall, *surfel) > wall.from - relief &&
             placeOn(wall, *surfel) < wall.to + relief && faces(wall, *surfel);
    });
  }
  return walls;
}

double findGround(const sfm::Reconstruction& scene, const std::vector<Surfel>& surfels,
                  const std::vector<Wall>& walls, const EdgeMaps& edges) {
  constexpr std::size_t least_points = 12;
  constexpr double usual_eye_height = 1.5;
  std::vector<double> eyes;
  for (const std::size_t view : someViews(scene, 200)) {
    eyes.push_back(scene.views[view].pose->centre.z());
  }
  double foot = walls[0].foot;
  for (const Wall& wall : walls) {
    foot = wall.support > walls[0].support / 5 ? std::min(foot, wall.foot) : foot;
  }
  const double highest = std::min(foot + 0.3, medianOf(eyes) - 0.3);
  std::vector<std::pair<double, double>> nearest;
  for (const Surfel& surfel : surfels) {
    if (surfel.is_flat && surfel.normal.z() > 0.95 && surfel.at.z() < highest &&
        surfel.at.z() > highest - 5) {
      double distance = std::numeric_limits<double>::infinity();
      for (const Wall& wall : walls) {
        const Vec2 on_wall = wall.at(std::clamp(placeOn(wall, surfel), wall.from, wall.to));
        distance = std::min(distance, (on_wall - surfel.at.head<2>()).norm());
      }
      nearest.emplace_back(distance, surfel.at.z());
    }
  }
  if (nearest.size() < least_points) {
    // Bushes hide a wall's foot more often than cameras stand far below it.
    return footEdge(walls, foot, edges)
        .value_or(std::clamp(medianOf(eyes) - usual_eye_height, foot - 2.5, foot - 0.1));
  }
  std::ranges::sort(nearest);
  std::vector<double> heights;
  for (std::size_t i = 0; i < std::max(least_points, nearest.size() / 2); ++i) {
    heights.push_back(nearest[i].second);
  }
  return quantile(heights, 0.4);
}

std::vector<double> findLevels(const std::vector<Wall>& walls, double ground) {
  constexpr double reach = 0.6;
  constexpr double least_storey = 2.8;
  std::vector<std::pair<double, double>> columns;
  double total = 0;
  for (const Wall& wall : walls) {
    for (const double top : wall.tops) {
      if (top > ground + least_storey) {
        columns.emplace_back(top, wall.columnWidth());
        total += wall.columnWidth();
      }
    }
  }
  const auto length_at = [&](const std::pair<double, double>& level) {
    double length = 0;
    for (const auto& [top, width] : columns) {
      length += width * std::max(0.0, 1 - std::pow((top - level.first) / reach, 2));
    }
    return length;
  };
  std::vector<double> levels;
  while (!columns.empty()) {
    const auto best = std::ranges::max(columns, {}, length_at);
    if (!levels.empty() && length_at(best) < std::max(6.0, 0.08 * total)) {
      break;
    }
    levels.push_back(best.first);
    std::erase_if(columns, [&](const auto& column) {
      return std::abs(column.first - best.first) < least_storey;
    });
  }
  if (levels.empty()) {
    levels.push_back(ground + least_storey);
  }
  std::ranges::sort(levels);
  return levels;
}

}  // namespace mullion::blocks
