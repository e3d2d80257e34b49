#include "capture/blocks/single_view.h"

#include <algorithm>
#include <cmath>

#include "core/base/statistics.h"

namespace mullion::blocks {
namespace {

constexpr int bearing_bins = 240;

/// A segment that runs along an axis of the world.
struct Ray {
  /// The rays to the segment's ends, the left first.
  Vec3 from;
  Vec3 to;
  int axis = 0;
};

/// Clockwise from the y axis, which the camera looks within 45 degrees of.
double bearingOf(const Vec3& ray) {
  return std::atan2(ray.x(), ray.y());
}

Vec2 headingOf(double bearing) {
  return {std::sin(bearing), std::cos(bearing)};
}

std::vector<Ray> raysOf(const Camera& camera, const std::vector<Segment2>& segments) {
  std::vector<Ray> rays;
  for (const Segment2& segment : segments) {
    Ray ray{camera.rayThrough(segment.from), camera.rayThrough(segment.to)};
    const Vec3 middle = (ray.from + ray.to).normalized();
    const Vec3 plane = ray.from.cross(ray.to).normalized();
    // The sine of the angle in the photo between the segment and the way to each vanishing point.
    Vec3 off = plane.array().abs() / (1 - middle.array().square()).sqrt();
    const double least = off.minCoeff(&ray.axis);
    off[ray.axis] = 1;
    if (least < 0.035 && off.minCoeff() > 2 * least + 0.02) {
      if (bearingOf(ray.from) > bearingOf(ray.to)) {
        std::swap(ray.from, ray.to);
      }
      rays.push_back(ray);
    }
  }
  return rays;
}

/// For each bearing across the photo, how many level edges along each axis cross it, and how much
/// upright edge lies on it.
struct Profile {
  double first = 0;
  double step = 0;
  Eigen::Array<double, bearing_bins, 3> counts = Eigen::Array<double, bearing_bins, 3>::Zero();

  double bearingAt(double bin) const { return first + step * bin; }
};

Profile profileOf(const std::vector<Ray>& rays) {
  Box2 range;
  for (const Ray& ray : rays) {
    range.extend(Vec2(bearingOf(ray.from), 0)).extend(Vec2(bearingOf(ray.to), 0));
  }
  Profile profile{range.min().x(), (range.sizes().x() + 1e-6) / bearing_bins};
  const auto bin = [&](const Vec3& ray) {
    return static_cast<int>((bearingOf(ray) - profile.first) / profile.step);
  };
  for (const Ray& ray : rays) {
    if (ray.axis == 2) {
      profile.counts(bin(ray.from + ray.to), 2) += (ray.to - ray.from).norm();
    } else {
      // Paving and kerbs run the same ways, below the horizon.
      profile.counts.col(ray.axis).segment(bin(ray.from), bin(ray.to) - bin(ray.from) + 1) +=
          ray.from.z() > 0 ? 1 : 0.25;
    }
  }
  return profile;
}

/// The bins from `first` to `corner` show a wall along `left_axis`, and those from there to `last`
/// one along the other. Either may be empty.
struct Split {
  int first = 0;
  int corner = 0;
  int last = 0;
  int left_axis = 0;
};

Split bestSplit(const Profile& profile) {
  const Eigen::ArrayXd busiest = profile.counts.leftCols<2>().rowwise().maxCoeff();
  const double usual = quantile({busiest.begin(), busiest.end()}, 0.8);
  const Eigen::ArrayXXd gains = (profile.counts.leftCols<2>() / (usual + 1e-9)).min(1.0) - 0.22;
  const auto upright = [&](int bin) {
    return 20 * profile.counts.col(2).segment(std::clamp(bin - 1, 0, bearing_bins - 2), 2).sum();
  };
  // The best end for a wall that starts at a corner and goes one way.
  const auto reach = [&](int corner, int way, int axis) {
    std::pair best(0.0, corner);
    double sum = 0;
    for (int end = corner + way; end >= 0 && end <= bearing_bins; end += way) {
      sum += gains(way > 0 ? end - 1 : end, axis);
      if (std::abs(end - corner) > bearing_bins / 20) {
        best = std::max(best, {sum + std::min(upright(end), 3.0) - 5, end});
      }
    }
    return best;
  };
  Split split;
  double best = 0;
  for (int corner = 0; corner <= bearing_bins; ++corner) {
    for (const int axis : {0, 1}) {
      const auto [left_gain, first] = reach(corner, -1, axis);
      const auto [right_gain, last] = reach(corner, 1, 1 - axis);
      if (const double gain = left_gain + right_gain + std::min(upright(corner), 3.0);
          gain > best) {
        best = gain;
        split = {first, corner, last, axis};
      }
    }
  }
  return split;
}

/// The wall along an axis through `corner`, as far as a bearing.
std::optional<Wall> wallFrom(const Vec2& corner, int axis, double bearing) {
  Wall wall{.normal = Vec2::Unit(1 - axis) * (corner[1 - axis] > 0 ? -1 : 1)};
  wall.offset = wall.normal.dot(corner);
  const double distance = wall.offset / wall.normal.dot(headingOf(bearing));
  // Near its vanishing point, a wall's end is ill-conditioned.
  if (distance < 0.1 || distance > 6) {
    return std::nullopt;
  }
  std::tie(wall.from, wall.to) =
      std::minmax({wall.along().dot(corner), distance * wall.along().dot(headingOf(bearing))});
  return wall.length() > 0.02 ? std::optional(wall) : std::nullopt;
}

/// The ground's height and the eaves'.
std::optional<Vec2> heightsOf(const std::vector<Wall>& walls, const std::vector<Ray>& rays) {
  std::vector<std::pair<double, double>> level;
  std::vector<double> feet;
  std::vector<double> heads;
  double width = 0;
  for (const Wall& wall : walls) {
    width += bearingOf(wall.at(wall.to, 0, 0)) - bearingOf(wall.at(wall.from, 0, 0));
    for (const Ray& ray : rays) {
      const Vec3 from = ray.from * wall.offset / ray.from.dot(wall.outward());
      const Vec3 to = ray.to * wall.offset / ray.to.dot(wall.outward());
      const double place = wall.along().dot((from + to).head<2>() / 2);
      if (from.dot(ray.from) <= 0 || to.dot(ray.to) <= 0 || place < wall.from || place > wall.to) {
        continue;
      }
      if (ray.axis == 2) {
        feet.push_back(std::min(from.z(), to.z()));
        heads.push_back(std::max(from.z(), to.z()));
      } else if (wall.normal[ray.axis] == 0) {
        level.emplace_back((from.z() + to.z()) / 2, bearingOf(ray.to) - bearingOf(ray.from));
      }
    }
  }
  if (feet.size() < 4) {
    return std::nullopt;
  }
  const double head = quantile(heads, 0.95);
  const double foot = quantile(feet, 0.03);
  const double size = head - foot;
  // The eaves are the highest long level edge about where the upright ones end.
  double top = head;
  double best = 0;
  for (const auto& [z, own] : level) {
    double covered = 0;
    for (const auto& [other_z, length] : level) {
      covered += std::abs(other_z - z) < 0.015 * size ? length / width : 0;
    }
    const double score = std::min(covered, 0.6) + 0.5 * (z - head) / size;
    if (covered > 0.25 && z > head - 0.25 * size && z < head + 0.3 * size && score > best) {
      best = score;
      top = z;
    }
  }
  // Whoever took the photo stood on the ground.
  return size > 0 && top > 0 ? std::optional(Vec2(std::min(foot - 0.02 * size, -0.05 * top), top))
                             : std::nullopt;
}

}  // namespace

std::optional<SeenBlock> findSeenBlock(const Camera& camera,
                                       const std::vector<Segment2>& segments) {
  const std::vector<Ray> rays = raysOf(camera, segments);
  if (rays.empty()) {
    return std::nullopt;
  }
  const Profile profile = profileOf(rays);
  const Split split = bestSplit(profile);
  const Vec2 corner = headingOf(profile.bearingAt(split.corner));
  SeenBlock seen;
  for (const auto& [end, axis] :
       {std::pair(split.first, split.left_axis), {split.last, 1 - split.left_axis}}) {
    if (const std::optional<Wall> wall = wallFrom(corner, axis, profile.bearingAt(end))) {
      seen.walls.push_back(*wall);
    }
  }
  const std::optional<Vec2> heights = heightsOf(seen.walls, rays);
  if (!heights) {
    return std::nullopt;
  }
  const double scale = usual_height / (heights->y() - heights->x());
  seen.tier = {.base = scale * heights->x(), .top = scale * heights->y()};
  for (Wall& wall : seen.walls) {
    wall = {wall.normal,     scale * wall.offset, scale * wall.from,
            scale * wall.to, {seen.tier.top},     seen.tier.base};
  }
  const bool is_pair = seen.walls.size() == 2;
  const bool is_outer = is_pair && cross(seen.walls[0].normal, seen.walls[1].normal) > 0;
  for (std::size_t i = 0; i < seen.walls.size(); ++i) {
    const Wall& wall = seen.walls[i];
    const double depth =
        is_outer ? seen.walls[1 - i].length() : std::min(0.85 * usual_height, wall.length());
    // At an inner corner, the first wing runs on behind the second.
    const double on =
        is_pair && !is_outer && i == 0 ? std::min(0.85 * usual_height, seen.walls[1].length()) : 0;
    seen.tier.plan.push_back({wall.at(wall.from), wall.at(wall.to + on),
                              wall.at(wall.to + on, -depth), wall.at(wall.from, -depth)});
  }
  seen.tier.plan = unite(seen.tier.plan);
  return area(seen.tier.plan) > 4 ? std::optional(seen) : std::nullopt;
}

}  // namespace mullion::blocks
