#include "capture/sfm/refine.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "capture/sfm/local_planes.h"
#include "core/base/jobs.h"

namespace mullion::sfm {
namespace {

constexpr int side = 14;
constexpr int area = side * side;
constexpr float middle = (side - 1) / 2.0F;
constexpr std::size_t most_observations = 9;

using Values = Eigen::Matrix<float, area, 1>;
/// From a patch's samples, counted from its middle, to a picture's pixels.
using Warp = Eigen::Matrix<float, 2, 3>;

/// False if any sample lies outside the picture.
template <int Side>
bool sample(const calibrate::Grey& picture, const Warp& warp, float* values) {
  constexpr float half = (Side - 1) / 2.0F;
  const Eigen::Array2f extent = half * (warp.col(0).cwiseAbs() + warp.col(1).cwiseAbs());
  const Eigen::Array2f centre = warp.col(2).array() - 0.5F;
  if (!((centre - extent > 0.1F).all() &&
        (centre + extent < Eigen::Array2f(picture.width, picture.height) - 1.1F).all())) {
    return false;
  }
  for (int row = 0; row < Side; ++row) {
    Eigen::Vector2f at = centre.matrix() + (row - half) * warp.col(1) - half * warp.col(0);
    for (int column = 0; column < Side; ++column, at += warp.col(0)) {
      const int left = static_cast<int>(at.x());
      const int top = static_cast<int>(at.y());
      const float across = at.x() - static_cast<float>(left);
      const std::uint8_t* above =
          &picture.values[static_cast<std::size_t>(top) * picture.width + left];
      const std::uint8_t* below = above + picture.width;
      const float upper = above[0] + across * (above[1] - above[0]);
      const float lower = below[0] + across * (below[1] - below[0]);
      *values++ = upper + (at.y() - static_cast<float>(top)) * (lower - upper);
    }
  }
  return true;
}

/// A track's template, with a border for its gradients, and the plane that it is assumed to lie in.
struct TrackPatch {
  Eigen::Matrix<float, side + 2, side + 2> values;
  bool is_taken = false;
  Observation source;
  /// One sample to the right and one down, in the world.
  Vec3 right = Vec3::Zero();
  Vec3 down = Vec3::Zero();
};

/// The middle counts most: the rim may show another surface.
const Values& window() {
  static const Values weights = Values::NullaryExpr([](Eigen::Index i) {
    const float x = static_cast<float>(i % side) - middle;
    const float y = std::floor(static_cast<float>(i) / side) - middle;
    return std::exp(-(x * x + y * y) / (4 * 0.2F * area));
  });
  return weights;
}

/// Weights the values and normalises their mean and contrast. Returns the contrast's factor.
float normalise(Values& values) {
  static const Values flat = window().normalized();
  values = values.cwiseProduct(window());
  values -= flat * flat.dot(values);
  const float factor = 1 / (values.norm() + 1e-3F);
  values *= factor;
  return factor;
}

struct Alignment {
  Vec2 pixel;
  Eigen::Matrix2f covariance;
  float correlation = 0;
};

/// Inverse compositional alignment under an affine warp (Baker and Matthews 2004).
std::optional<Alignment> align(const TrackPatch& patch, const calibrate::Grey& picture, Warp warp) {
  constexpr int most_steps = 8;
  // Regularises the warp where the texture does not constrain it, as along an edge.
  constexpr float stiffness = 0.02F;
  Values wanted;
  Eigen::Matrix<float, area, 6> slopes;
  for (int i = 0; i < area; ++i) {
    const int x = i % side + 1;
    const int y = i / side + 1;
    wanted[i] = patch.values(x, y);
    slopes(i, 4) = (patch.values(x + 1, y) - patch.values(x - 1, y)) / 2;
    slopes(i, 5) = (patch.values(x, y + 1) - patch.values(x, y - 1)) / 2;
    for (int k = 0; k < 4; ++k) {
      slopes(i, k) = slopes(i, 4 + k % 2) * (static_cast<float>(k < 2 ? x : y) - 1 - middle);
    }
  }
  slopes = (normalise(wanted) * window()).asDiagonal() * slopes;
  Eigen::Matrix<float, 6, 6> normal = slopes.transpose().lazyProduct(slopes);
  normal.diagonal().head<4>().array() += stiffness;
  const Eigen::Matrix<float, 6, 6> inverse =
      normal.llt().solve(Eigen::Matrix<float, 6, 6>::Identity());
  Values found;
  for (int step = 0; step < most_steps; ++step) {
    if (!sample<side>(picture, warp, found.data())) {
      return std::nullopt;
    }
    normalise(found);
    const float correlation = found.dot(wanted);
    if (correlation < (step < 2 ? 0.2F : 0.6F)) {
      return std::nullopt;
    }
    const Eigen::Matrix<float, 6, 1> change =
        inverse * slopes.transpose().lazyProduct(found / correlation - wanted).eval();
    const Eigen::Matrix2f shape =
        Eigen::Matrix2f::Identity() + Eigen::Map<const Eigen::Matrix2f>(change.data());
    warp.leftCols<2>() = warp.leftCols<2>() * shape.inverse();
    warp.col(2) -= warp.leftCols<2>() * change.tail<2>();
    if (change.tail<2>().norm() < (step + 1 < most_steps ? 0.03F : 0.15F)) {
      // The errors of neighbouring samples are correlated, so they count as far fewer.
      constexpr float independent_samples = area / 8.0F;
      const Eigen::Matrix2f to_pixels = warp.leftCols<2>();
      return Alignment{warp.col(2).cast<double>(),
                       2 * (1 - correlation) / independent_samples * to_pixels *
                           inverse.bottomRightCorner<2, 2>() * to_pixels.transpose(),
                       correlation};
    }
  }
  return std::nullopt;
}

Vec3 towards(const Reconstruction& scene, std::size_t view, const Vec3& point) {
  return (scene.views[view].pose->centre - point).normalized();
}

/// The template is taken from the most central observation, which is most like all the others.
TrackPatch planPatch(const Reconstruction& scene, const Track& track, const LocalPlane& plane) {
  Vec3 mean = Vec3::Zero();
  for (const Observation& observation : track.seen) {
    mean += towards(scene, observation.view, track.point);
  }
  mean.normalize();
  const bool is_flat = plane.roughness < 0.5 && std::abs(plane.normal.dot(mean)) > 0.25;
  const Vec3 normal = is_flat ? plane.normal : mean;
  TrackPatch patch{.source = std::ranges::max(track.seen, {}, [&](const Observation& observation) {
                     const Vec3 ray = towards(scene, observation.view, track.point);
                     return ray.dot(mean) + 0.1 * std::abs(ray.dot(normal));
                   })};
  const Camera camera = scene.cameraOf(patch.source.view);
  const Vec3 ray = track.point - camera.pose.centre;
  const double pixel = camera.pose.toCamera(track.point).z() / camera.lens.focal_px;
  const double sigma = pixelSigmaOf(camera.lens);
  const double step =
      std::clamp(0.4 * track.size / pixel, std::max(1.0, sigma / 2), 1.2 * std::max(1.0, sigma));
  const auto on_plane = [&](int axis) {
    const Vec3 shift = step * pixel * camera.pose.camera_from_world.row(axis);
    return Vec3(shift - ray * normal.dot(shift) / normal.dot(ray));
  };
  patch.right = on_plane(0);
  patch.down = on_plane(1);
  return patch;
}

/// The patch's warp about `pixel`, in the pixels of a picture `scale` times the photo's size.
std::optional<Warp> warpOf(const TrackPatch& patch, const Vec3& point, const Camera& camera,
                           const Vec2& pixel, double scale) {
  const std::optional<Vec2> at = camera.project(point);
  const std::optional<Vec2> right = camera.project(point + patch.right);
  const std::optional<Vec2> down = camera.project(point + patch.down);
  if (!at || !right || !down || cross(*right - *at, *down - *at) <= 0) {
    return std::nullopt;
  }
  Eigen::Matrix<double, 2, 3> warp;
  warp << *right - *at, *down - *at, pixel;
  return (scale * warp).cast<float>();
}

struct Visit {
  std::size_t track = 0;
  Vec2 pixel;
  bool is_matched = false;
  std::optional<Alignment> found;
};

/// Adds the track to the visits of the views that it was matched in, and of others that face it.
void planVisits(const Reconstruction& scene, std::size_t index, const TrackPatch& patch,
                std::vector<std::vector<Visit>>& visits) {
  const double least_cosine = std::cos(radians(40));
  const Track& track = scene.tracks[index];
  const Vec3 from = towards(scene, patch.source.view, track.point);
  std::vector<std::pair<std::size_t, Visit>> wanted;
  for (const Observation& observation : track.seen) {
    if (observation.view != patch.source.view) {
      wanted.emplace_back(observation.view, Visit{index, observation.pixel, true});
    }
  }
  for (std::size_t view = 0; view < visits.size() && track.seen.size() < most_observations;
       ++view) {
    if (!scene.views[view].pose || towards(scene, view, track.point).dot(from) < least_cosine ||
        std::ranges::count(track.seen, view, &Observation::view) > 0) {
      continue;
    }
    const Camera camera = scene.cameraOf(view);
    const std::optional<Vec2> pixel = camera.project(track.point);
    if (pixel && Box2(Vec2::Zero(), Vec2(camera.lens.width, camera.lens.height)).contains(*pixel)) {
      wanted.emplace_back(view, Visit{index, *pixel});
    }
  }
  // If there are too many views, an even subsample, which starts at a different view for each
  // track.
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if ((i + index) * (most_observations - 1) % wanted.size() < most_observations - 1) {
      visits[wanted[i].first].push_back(wanted[i].second);
    }
  }
}

Eigen::Matrix2f weightOf(const Eigen::Matrix2f& covariance, double sigma) {
  // A floor for errors that alignment cannot see: fine lens distortion, and surfaces that are not
  // flat.
  const auto least_deviation = static_cast<float>(0.04 * std::max(sigma, 1.5));
  const Eigen::Matrix2f total =
      covariance + least_deviation * least_deviation * Eigen::Matrix2f::Identity();
  return total.inverse().llt().matrixU();
}

void visitView(const Reconstruction& scene, std::size_t view, const calibrate::Grey& picture,
               const std::vector<TrackPatch>& patches, std::vector<Visit>& visits) {
  const Camera camera = scene.cameraOf(view);
  const double scale = static_cast<double>(picture.width) / camera.lens.width;
  for (Visit& visit : visits) {
    const TrackPatch& patch = patches[visit.track];
    const std::optional<Warp> warp =
        warpOf(patch, scene.tracks[visit.track].point, camera, visit.pixel, scale);
    std::optional<Alignment> found =
        patch.is_taken && warp ? align(patch, picture, *warp) : std::nullopt;
    if (found && found->correlation > (visit.is_matched ? 0.7 : 0.8) &&
        (found->pixel / scale - visit.pixel).norm() < 2.5 * pixelSigmaOf(camera.lens)) {
      found->pixel /= scale;
      found->covariance /= static_cast<float>(scale * scale);
      visit.found = found;
    }
  }
}

std::vector<TrackPatch> takePatches(const Reconstruction& scene, const PictureSource& pictures,
                                    const Progress& progress) {
  std::vector<Vec3> points;
  points.reserve(scene.tracks.size());
  for (const Track& track : scene.tracks) {
    points.push_back(track.point);
  }
  const std::vector<LocalPlane> planes = localPlanes(points, 16);
  std::vector<TrackPatch> patches(points.size());
  std::vector<std::vector<std::size_t>> sourced(scene.views.size());
  for (std::size_t track = 0; track < patches.size(); ++track) {
    patches[track] = planPatch(scene, scene.tracks[track], planes[track]);
    sourced[patches[track].source.view].push_back(track);
  }
  parallelFor(sourced.size(), progress, "Taking patches", [&](std::size_t view) {
    const std::shared_ptr<const calibrate::Grey> picture =
        sourced[view].empty() ? nullptr : pictures(view);
    for (const std::size_t track : sourced[view]) {
      TrackPatch& patch = patches[track];
      const std::optional<Warp> warp =
          warpOf(patch, points[track], scene.cameraOf(view), patch.source.pixel,
                 static_cast<double>(picture->width) / scene.lensOf(view).width);
      patch.is_taken = warp && sample<side + 2>(*picture, *warp, patch.values.data());
    }
  });
  return patches;
}

}  // namespace

void refineTracks(Reconstruction& scene, const PictureSource& pictures, const Progress& progress) {
  const std::vector<TrackPatch> patches = takePatches(scene, pictures, progress);
  std::vector<std::vector<Visit>> visits(scene.views.size());
  for (std::size_t track = 0; track < patches.size(); ++track) {
    planVisits(scene, track, patches[track], visits);
    scene.tracks[track].seen = {patches[track].source};
  }
  parallelFor(visits.size(), progress, "Refining points", [&](std::size_t view) {
    if (!visits[view].empty()) {
      visitView(scene, view, *pictures(view), patches, visits[view]);
    }
  });
  std::vector<float> best_correlation(patches.size());
  for (std::uint32_t view = 0; view < visits.size(); ++view) {
    for (const Visit& visit : visits[view]) {
      if (visit.found) {
        std::vector<Observation>& seen = scene.tracks[visit.track].seen;
        seen.push_back({view, 0, visit.found->pixel,
                        weightOf(visit.found->covariance, pixelSigmaOf(scene.lensOf(view)))});
        // The observation that gave the template takes the weight of the best-correlated one.
        if (visit.found->correlation > best_correlation[visit.track]) {
          best_correlation[visit.track] = visit.found->correlation;
          seen.front().weight = seen.back().weight * pixelSigmaOf(scene.lensOf(view)) /
                                pixelSigmaOf(scene.lensOf(seen.front().view));
        }
      }
    }
  }
  std::erase_if(scene.tracks, [](const Track& track) { return track.seen.size() < 2; });
}

}  // namespace mullion::sfm
