#include "capture/sfm/solve_cameras.h"

#include <algorithm>
#include <cmath>

#include "capture/sfm/bundle.h"
#include "capture/sfm/lenses.h"
#include "capture/sfm/mapper.h"
#include "capture/sfm/refine.h"
#include "core/base/jobs.h"

namespace mullion::sfm {
namespace {

/// Finer pictures than this place a point no better: lenses blur, and walls are not flat.
constexpr int finest_long_side = 2800;
/// Pictures are kept for the last refinement up to this many bytes, and else decoded again.
constexpr double picture_budget = 600e6;

std::optional<calibrate::Calibration> study(Reconstruction& scene, std::size_t index,
                                            const Image& picture, const calibrate::Grey& grey) {
  constexpr int least_verticals = 20;
  View& view = scene.views[index];
  const SharedLens& lens = scene.lenses[view.lens];
  const Vec2 size(lens.lens.width, lens.lens.height);
  view.surroundings = calibrate::surroundingsOf(picture);
  view.segments =
      calibrate::builtSegments(calibrate::findSegments(grey, size), view.surroundings, size);
  std::optional<calibrate::Calibration> calibration =
      calibrate::calibrate(view.segments, lens.lens.width, lens.lens.height,
                           view.is_held ? lens.lens.focal_px : lens.focal_hint_px);
  if (calibration && calibration->edges[2] >= least_verticals) {
    view.zenith = calibration->vanishingPoint(2);
  }
  return calibration;
}

/// Removes the pose of each view that has too few refined points.
void dropUnsureViews(Reconstruction& scene) {
  constexpr int least_points = 25;
  // Two photos can agree on the wrong one of two similar bays; three seldom do.
  const std::size_t least_length = std::min<std::size_t>(3, scene.solvedCount());
  std::vector<int> points(scene.views.size());
  for (const Track& track : scene.tracks) {
    for (const Observation& observation : track.seen) {
      points[observation.view] += track.seen.size() >= least_length ? 1 : 0;
    }
  }
  for (std::size_t view = 0; view < points.size(); ++view) {
    if (points[view] < least_points && !scene.views[view].is_held) {
      scene.views[view].pose.reset();
    }
  }
}

void polish(Reconstruction& scene, const PictureSource& pictures, const Progress& progress) {
  constexpr double outlier_deviations = 6;

  refineTracks(scene, pictures, progress);
  const FreeIntrinsics free_intrinsics =
      scene.solvedCount() > 2 ? FreeIntrinsics::all : FreeIntrinsics::focal_and_k1;
  report(progress, "Adjusting cameras", 0);
  const auto adjust_loosely = [&] {
    adjustBundle(scene, spreadTracks(scene, 200), {.lenses = free_intrinsics, .tolerance = 3});
    adjustPoints(scene);
  };
  adjust_loosely();
  if (scene.solvedCount() > 2 && splitIntrinsics(scene)) {
    adjust_loosely();
  }
  dropOutliers(scene, outlier_deviations);
  report(progress, "Adjusting cameras", 0.4);
  adjustBundle(scene, spreadTracks(scene, 1000),
               {.lenses = free_intrinsics, .tolerance = 1.5, .most_steps = 6});
  adjustPoints(scene);
  dropOutliers(scene, outlier_deviations);
  dropUnsureViews(scene);
  dropOutliers(scene, outlier_deviations);
  std::erase_if(scene.tracks,
                [&](const Track& track) { return parallaxOf(scene, track) < radians(1); });
}

Obstacle obstacleOf(const Reconstruction& scene, const std::vector<Features>& features,
                    const std::vector<Link>& links, std::size_t view) {
  constexpr std::size_t least_features = 60;
  std::vector<const Link*> own;
  for (const Link& link : links) {
    if (link.first == view || link.second == view) {
      own.push_back(&link);
    }
  }
  if (own.empty()) {
    return features[view].places.size() < least_features ? Obstacle::blank : Obstacle::alone;
  }
  if (std::ranges::any_of(own, [&](const Link* link) {
        return scene.views[link->first].pose || scene.views[link->second].pose;
      })) {
    return Obstacle::unsure;
  }
  if (scene.solvedCount() > 0) {
    return Obstacle::apart;
  }
  const Link& best = *own.front();
  return isPureRotation(raysOf(scene, features, best, best.agreeing), 3 * raySigmaOf(scene, best))
             ? Obstacle::one_spot
             : Obstacle::unsure;
}

}  // namespace

std::optional<calibrate::Calibration> studyView(Reconstruction& scene, std::size_t view,
                                                const Image& picture) {
  return study(scene, view, picture, calibrate::greyOf(picture));
}

SolvedCameras solveCameras(Reconstruction scene, const PhotoSource& photos,
                           const Progress& progress,
                           const std::function<void(const Reconstruction&)>& watcher) {
  const std::size_t count = scene.views.size();
  std::vector<Features> features(count);
  std::vector<std::optional<calibrate::Calibration>> calibrations(count);
  std::vector<std::shared_ptr<const calibrate::Grey>> kept(count);
  parallelFor(count, progress, "Finding features", [&](std::size_t view) {
    const Lens& lens = scene.lensOf(view);
    const Image picture = photos(view, finest_long_side);
    calibrate::Grey grey = calibrate::greyOf(picture);
    const calibrate::Grey searched = calibrate::withLongSide(grey, searchedSide(lens));
    calibrations[view] = study(scene, view, picture, pixelSigmaOf(lens) < 1 ? grey : searched);
    features[view] = findFeatures(searched, Vec2(lens.width, lens.height), scene.views[view].zenith,
                                  scene.views[view].surroundings);
    if (static_cast<double>(grey.values.size() * (view + 1)) < picture_budget) {
      kept[view] = std::make_shared<calibrate::Grey>(std::move(grey));
    }
  });
  std::vector<std::size_t> families;
  std::ranges::transform(scene.views, std::back_inserter(families), &View::lens);
  guessLenses(scene, calibrations);
  const std::vector<Link> links = linkViews(scene, features, progress);
  placeViews(scene, features, links, families, progress, watcher);
  if (scene.solvedCount() > 1) {
    regroupLenses(scene, families);
    polish(
        scene,
        [&](std::size_t view) {
          return kept[view] ? kept[view]
                            : std::make_shared<const calibrate::Grey>(
                                  calibrate::greyOf(photos(view, finest_long_side)));
        },
        progress);
  }
  std::vector<std::optional<Obstacle>> obstacles(count);
  for (std::size_t view = 0; view < count; ++view) {
    if (!scene.views[view].pose) {
      obstacles[view] = obstacleOf(scene, features, links, view);
    }
  }
  return {std::move(scene), std::move(obstacles)};
}

}  // namespace mullion::sfm
