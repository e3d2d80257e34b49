#include "capture/survey/orient.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "capture/survey/adjust.h"
#include "capture/survey/residual.h"
#include "core/base/random.h"

namespace mullion::survey {
namespace {

/// In sigmas. It is wide, because distortion that is not yet known changes the strokes' directions.
constexpr double orientation_tolerance = 3;
/// With a third of the marks useless, all of these samples fail less than once in a million.
constexpr int sample_count = 48;
/// The sine below which two directions count as one.
constexpr double parallel_sine = 1e-3;
/// The sine that the third mark's direction must make with the first two's.
constexpr double across_sine = 0.15;

/// A stroke in its camera's frame, and its line in the world.
struct LineMatch {
  Vec3 from;
  Vec3 middle;
  /// The normal of the plane through the camera and the stroke.
  Vec3 normal;
  Vec3 direction;
  Sides sides;
};

LineMatch matchOf(const Job& job, const Lens& lens, std::size_t mark) {
  const Stroke& stroke = job.strokes[mark];
  const Vec3 from = lens.rayFromPixel(stroke.pixels.from).homogeneous();
  const Vec3 to = lens.rayFromPixel(stroke.pixels.to).homogeneous();
  return {.from = from,
          .middle = (from + to) / 2,
          .normal = from.cross(to).normalized(),
          .direction = directionOf(job.model.segment(stroke.line)),
          .sides = job.model.sides(stroke.line)};
}

/// `tolerance` is in focal lengths.
double directionCost(const LineMatch& match, const Mat3& rotation, double tolerance) {
  constexpr double end_on = 1e-18;
  const Vec3 line = match.middle.cross(rotation * match.direction);
  const double miss = line.dot(match.from) / tolerance;
  return std::log1p(miss * miss / (line.head<2>().squaredNorm() + end_on));
}

/// A cost for marked faces that look away. An edge shows if either of its faces does, and people
/// name the face that they see first.
double facingCost(const LineMatch& match, const Mat3& rotation) {
  constexpr double hidden_edge = 2;
  constexpr double hidden_face = 0.2;
  constexpr double grazing = 0.03;
  const Vec3 ray = rotation.transpose() * match.middle;
  if (ray.dot(match.sides.face) < grazing) {
    return 0;
  }
  return ray.dot(match.sides.beside) < grazing ? hidden_face : hidden_edge;
}

/// A cost of roll, for each mark: zero for an upright photo, whatever its pitch.
double rollCost(const Mat3& rotation) {
  constexpr double upside_down = 3;
  const Vec3 up = rotation.col(2);
  return upside_down * (up.head<2>().norm() + up.y()) / 2;
}

/// The rotations that put `first` and `second`, which are parallel, and `across` on their strokes.
std::vector<Mat3> rotationsFrom(const LineMatch& first, const LineMatch& second,
                                const LineMatch& across) {
  const Vec3 vanishing = first.normal.cross(second.normal).normalized();
  const double cosine = first.direction.dot(across.direction);
  const Vec3 aside_in_world = across.direction - cosine * first.direction;
  Mat3 world;
  world << first.direction, aside_in_world.normalized(),
      first.direction.cross(aside_in_world.normalized());
  std::vector<Mat3> rotations;
  for (const Vec3& axis : {vanishing, Vec3(-vanishing)}) {
    const Vec3 lean = across.normal - across.normal.dot(axis) * axis;
    const double along = -cosine * across.normal.dot(axis) / (aside_in_world.norm() * lean.norm());
    if (!(std::abs(along) <= 1) || axis.norm() < 0.5) {
      continue;
    }
    for (const double sign : {1.0, -1.0}) {
      const Vec3 aside = along * lean.normalized() +
                         sign * std::sqrt(1 - along * along) * axis.cross(lean.normalized());
      Mat3 camera;
      camera << axis, aside, axis.cross(aside);
      rotations.emplace_back(camera * world.transpose());
    }
  }
  return rotations;
}

/// A minimal sample: two parallel lines and one across, or fewer if the first has no such partners.
Indices drawSample(const std::vector<LineMatch>& matches, Random& random) {
  const std::size_t first = random.index(matches.size());
  Indices parallel;
  Indices across;
  for (std::size_t other = 0; other < matches.size(); ++other) {
    const double sine = matches[first].direction.cross(matches[other].direction).norm();
    if (sine > across_sine) {
      across.push_back(other);
    } else if (sine < parallel_sine && other != first) {
      parallel.push_back(other);
    }
  }
  if (parallel.empty() || across.empty()) {
    return {};
  }
  return {first, parallel[random.index(parallel.size())], across[random.index(across.size())]};
}

struct Orientation {
  std::optional<Pose> pose;
  double cost = std::numeric_limits<double>::infinity();
};

Orientation bestRotation(const Job& job, const Lens& lens, const Indices& marks) {
  std::vector<LineMatch> matches;
  for (const std::size_t mark : marks) {
    matches.push_back(matchOf(job, lens, mark));
  }
  const double tolerance = orientation_tolerance * job.sigma_px / lens.focal_px;
  Random random(marks.size());
  Orientation best;
  for (int draw = 0; draw < sample_count; ++draw) {
    const Indices sample = drawSample(matches, random);
    if (sample.empty()) {
      continue;
    }
    for (const Mat3& rotation :
         rotationsFrom(matches[sample[0]], matches[sample[1]], matches[sample[2]])) {
      double cost = rollCost(rotation) * static_cast<double>(marks.size());
      for (std::size_t next = 0; next < matches.size() && cost < best.cost; ++next) {
        cost +=
            directionCost(matches[next], rotation, tolerance) + facingCost(matches[next], rotation);
      }
      if (cost < best.cost) {
        best = {Pose{.camera_from_world = rotation}, cost};
      }
    }
  }
  return best;
}

using MarksByPhoto = std::map<std::size_t, Indices>;

/// Finds each photo's rotation with the lens held, and returns the cost.
double rotateAll(const Job& job, Estimate& estimate, std::size_t lens, const MarksByPhoto& photos) {
  constexpr double failed_mark = 6;  // The cost of a mark that aims twenty tolerances off.
  const LensEstimate& entry = estimate.lenses[lens];
  double cost = std::pow(priorOf(entry, termsOf(entry.lens)).value[0], 2) / 4;
  for (const auto& [photo, marks] : photos) {
    const Orientation best = bestRotation(job, entry.lens, marks);
    estimate.poses[photo] = best.pose;
    cost += best.pose ? best.cost : failed_mark * static_cast<double>(marks.size());
  }
  return cost;
}

double polish(Job& job, Estimate& estimate, const MarksByPhoto& photos) {
  Indices marks;
  for (const auto& [photo, own] : photos) {
    marks.insert(marks.end(), own.begin(), own.end());
  }
  adjust(job, estimate, marks,
         {.tolerance_px = orientation_tolerance * job.sigma_px,
          .directions_only = true,
          .least_gain = 1e-2});
  return adjust(job, estimate, marks,
                {.tolerance_px = job.sigma_px, .directions_only = true, .least_gain = 1e-3});
}

/// The best of some variants of a lens, each with its photos' rotations.
Estimate bestVariant(const Job& job, const Estimate& start, std::size_t lens,
                     const MarksByPhoto& photos, const std::vector<Lens>& variants) {
  Estimate best = start;
  double least = rotateAll(job, best, lens, photos);
  for (const Lens& variant : variants) {
    Estimate trial = start;
    trial.lenses[lens].lens = variant;
    if (const double cost = rotateAll(job, trial, lens, photos); cost < least) {
      least = cost;
      best = trial;
    }
  }
  return best;
}

/// From a very wide angle to a long telephoto, closely enough for polishing.
std::vector<Lens> focalVariants(const Lens& lens) {
  constexpr double widest = 0.35;
  constexpr double ratio = 1.25;
  std::vector<Lens> variants(14, lens);
  for (std::size_t step = 0; step < variants.size(); ++step) {
    variants[step].focal_px = widest * longSide(lens) * std::pow(ratio, step);
  }
  return variants;
}

/// The lens with its principal point higher or lower, as after a crop or with a shift lens.
std::vector<Lens> cropVariants(Lens lens) {
  std::vector<Lens> variants;
  for (const double share : {0.1, 0.3, 0.65, 0.8, 0.95}) {
    lens.principal_px.y() = share * lens.height;
    variants.push_back(lens);
  }
  return variants;
}

void orientWithLens(Job& job, Estimate& estimate, std::size_t lens, const MarksByPhoto& photos) {
  if (estimate.lenses[lens].known) {
    rotateAll(job, estimate, lens, photos);
    polish(job, estimate, photos);
    return;
  }
  const Lens& ordinary = estimate.lenses[lens].lens;
  Estimate centred = bestVariant(job, estimate, lens, photos, focalVariants(ordinary));
  const double centred_cost = polish(job, centred, photos);
  // Parallel verticals over a low horizon mean a crop, or else an absurdly long lens.
  Estimate cropped = bestVariant(job, estimate, lens, photos, cropVariants(ordinary));
  cropped.lenses[lens].free_principal = true;
  const double cropped_cost = polish(job, cropped, photos);
  constexpr double crop_penalty = 4;  // In squared deviations: few photos are cropped.
  constexpr double crop_share = 0.7;  // Errors of the model alone do not gain this much.
  const bool is_cropped =
      cropped_cost + crop_penalty * std::pow(estimate.noise_px, 2) < centred_cost &&
      cropped_cost < crop_share * centred_cost;
  estimate = is_cropped ? cropped : centred;
}

}  // namespace

Indices orientPhotos(Job& job, Estimate& estimate, const Indices& marks) {
  std::map<std::size_t, MarksByPhoto> by_lens;
  for (const std::size_t mark : marks) {
    by_lens[job.strokes[mark].lens][job.strokes[mark].photo].push_back(mark);
  }
  Indices oriented;
  for (const auto& [lens, photos] : by_lens) {
    orientWithLens(job, estimate, lens, photos);
    for (const auto& [photo, own] : photos) {
      if (estimate.poses[photo]) {
        oriented.push_back(photo);
        estimate.lenses[lens].known = true;
      }
    }
  }
  return oriented;
}

void orientBlock(Job& job, Estimate& estimate, Eigen::Index angle, const Indices& marks) {
  const auto cost_at = [&](double value) {
    estimate.values[angle] = value;
    if (!job.model.moveTo(estimate.values)) {
      return std::numeric_limits<double>::infinity();
    }
    double cost = 0;
    for (const std::size_t mark : marks) {
      if (const std::optional<Camera> camera = cameraOf(job.strokes[mark], estimate)) {
        const LineMatch match = matchOf(job, camera->lens, mark);
        const Mat3& rotation = camera->pose.camera_from_world;
        const double tolerance = orientation_tolerance * job.sigma_px / camera->lens.focal_px;
        cost += directionCost(match, rotation, tolerance) + facingCost(match, rotation);
      }
    }
    return cost;
  };
  double best = 0;
  double least = cost_at(best);
  // The whole circle in steps of 4 degrees, then around the best to a quarter of one.
  for (const auto& [step_degrees, steps] : {std::pair(4.0, 45), std::pair(0.25, 12)}) {
    const double middle = best;
    for (int step = -steps; step <= steps; ++step) {
      if (const double cost = cost_at(middle + step * step_degrees); cost < least) {
        least = cost;
        best = middle + step * step_degrees;
      }
    }
  }
  cost_at(best);
  job.model.linearise();
}

double implausibility(const Job& job, const Estimate& estimate, std::size_t photo) {
  double cost = 0;
  for (const std::size_t mark : job.marks_in[photo]) {
    if (const std::optional<Camera> camera = cameraOf(job.strokes[mark], estimate)) {
      const Mat3& rotation = camera->pose.camera_from_world;
      cost += rollCost(rotation) + facingCost(matchOf(job, camera->lens, mark), rotation);
    }
  }
  return cost;
}

}  // namespace mullion::survey
