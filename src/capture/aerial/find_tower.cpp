#include "capture/aerial/find_tower.h"

#include <algorithm>

#include "capture/aerial/search.h"
#include "capture/aerial/signals.h"
#include "core/base/error.h"
#include "core/base/jobs.h"
#include "core/geometry/segments.h"

namespace mullion::aerial {
namespace {

Pose moved(const Pose& pose, const Eigen::Isometry3d& motion) {
  return {pose.camera_from_world * motion.linear().transpose(), motion * pose.centre};
}

/// The part of a lot's box, at a height, that lies in a photo.
double shownShare(const Camera& camera, const Box2& plan, double height) {
  constexpr int steps = 5;
  const Box2 frame(Vec2::Zero(), Vec2(camera.lens.width, camera.lens.height));
  double share = 0;
  for (int i = 0; i < steps * steps; ++i) {
    const int row = i / steps;
    const Vec2 at = plan.min() + plan.sizes().cwiseProduct(Vec2(i % steps, row)) / (steps - 1);
    const std::optional<Vec2> pixel = camera.project({at.x(), at.y(), height});
    share += pixel && frame.contains(*pixel) ? 1.0 / (steps * steps) : 0;
  }
  return share;
}

/// The photos that are used, with their cameras in the lot's frame, and what they can resolve.
struct ChosenPhotos {
  std::vector<std::size_t> indices;
  std::vector<SourcePhoto> photos;
  Box2 plan;
  /// No roof above this height would be in any of the photos.
  double ceiling_m = 0;
  double finest_m = std::numeric_limits<double>::infinity();

  Box3 roomBelow(double height) const {
    return {Vec3(plan.min().x(), plan.min().y(), 0), Vec3(plan.max().x(), plan.max().y(), height)};
  }
  /// The size of a working pixel. It bounds the work, whatever the photos' size and the building's
  /// shape.
  double unitFor(double height) const {
    return std::max({finest_m, plan.diagonal().norm() / 240,
                     std::cbrt(plan.volume() * height) / 250, height / 700});
  }
};

/// Greedy view selection: each next view shows most of the lot, from a direction not yet used.
std::vector<std::size_t> spreadViews(const std::vector<SourcePhoto>& photos, const Box2& plan) {
  constexpr std::size_t most = 8;
  constexpr double least_share = 0.1;
  std::vector<double> shares;
  shares.reserve(photos.size());
  for (const SourcePhoto& photo : photos) {
    shares.push_back(photo.camera.pose.centre.z() > 0 ? shownShare(photo.camera, plan, 0) : 0);
  }
  std::vector<double> novelties(photos.size(), 2);
  std::vector<std::size_t> chosen;
  while (chosen.size() < most) {
    std::optional<std::size_t> best;
    double highest = 0;
    for (std::size_t i = 0; i < photos.size(); ++i) {
      if (const double worth = shares[i] * novelties[i];
          shares[i] > least_share && worth > highest) {
        best = i;
        highest = worth;
      }
    }
    if (!best) {
      break;
    }
    chosen.push_back(*best);
    const Vec3 way = photos[*best].camera.pose.centre.normalized();
    for (std::size_t i = 0; i < photos.size(); ++i) {
      novelties[i] =
          std::min(novelties[i], (photos[i].camera.pose.centre.normalized() - way).norm());
    }
  }
  std::ranges::sort(chosen);
  return chosen;
}

ChosenPhotos surveyOf(const Lot& lot, std::vector<SourcePhoto> photos) {
  ChosenPhotos survey{.plan = boundsOf({lot.outline})};
  for (SourcePhoto& photo : photos) {
    photo.camera.pose = moved(photo.camera.pose, lot.worldFromLot().inverse());
  }
  survey.indices = spreadViews(photos, survey.plan);
  if (survey.indices.empty()) {
    fail(
        "no photo sees the footprint; give it in the cameras' frame, with Z up, and give the "
        "ground's height if that is not 0");
  }
  const double step = survey.plan.diagonal().norm() / 20;
  for (const std::size_t index : survey.indices) {
    const Camera& camera = survey.photos.emplace_back(photos[index]).camera;
    int steps = 1;
    while (steps < 160 && shownShare(camera, survey.plan, steps * step) > 0.3) {
      ++steps;
    }
    survey.ceiling_m = std::max({survey.ceiling_m, steps * step, 4.0});
    survey.finest_m = std::min(survey.finest_m, camera.pose.centre.norm() / camera.lens.focal_px);
  }
  if (survey.plan.diagonal().norm() < 24 * survey.finest_m) {
    fail("the footprint is only {:.0f} pixels across in the nearest photo; it needs 24",
         survey.plan.diagonal().norm() / survey.finest_m);
  }
  return survey;
}

std::vector<LotCrop> cutoutsOf(const ChosenPhotos& survey, double height,
                               const Progress& progress) {
  std::vector<LotCrop> cutouts(survey.photos.size());
  parallelFor(cutouts.size(), progress, "Reading photos", [&](std::size_t i) {
    cutouts[i] = cropOf(survey.photos[i], survey.roomBelow(height), survey.unitFor(0));
  });
  return cutouts;
}

std::vector<ViewCues> viewsOf(const std::vector<LotCrop>& cutouts, const Box3& room,
                              double unit_m) {
  std::vector<ViewCues> views(cutouts.size());
  parallelFor(views.size(), [&](std::size_t i) { views[i] = cuesOf(cutouts[i], room, unit_m); });
  return views;
}

std::vector<Fan> fansOf(const std::vector<ViewCues>& views, const Box3& room, double unit_m) {
  std::vector<PhotoConsistency> agreements = photoConsistencyOf(views, room, unit_m);
  std::vector<Fan> fans(views.size());
  parallelFor(fans.size(),
              [&](std::size_t i) { fans[i] = Fan(views[i], std::move(agreements[i]), unit_m); });
  return fans;
}

void learn(std::vector<Fan>& fans, const HeightField& shape, bool is_rough) {
  parallelFor(fans.size(), [&](std::size_t i) { fans[i].learn(shape, is_rough); });
}

/// The small rotation of a camera that best aligns a shape's edges with the view's.
Mat3 correctionOf(const ViewCues& view, const Fan& fan, const HeightField& shape) {
  constexpr int reach = 6;
  constexpr double step_px = 0.33;
  const std::vector<Fan::EdgePoint> points = fan.edgePointsOf(shape);
  Eigen::ArrayXXd fits = Eigen::ArrayXXd::Zero(2 * reach + 1, 2 * reach + 1);
  const auto shift_of = [&](Eigen::Index i) -> Vec2 {
    const Eigen::Index row = i / fits.rows();
    return step_px * Vec2(i % fits.rows() - reach, row - reach);
  };
  for (const Fan::EdgePoint& point : points) {
    const Vec2 pixel = view.camera.project(point.at).value_or(Vec2(-99, -99));
    for (Eigen::Index i = 0; i < fits.size(); ++i) {
      fits(i) += interpolated(view.edges[point.axis], pixel + shift_of(i)) -
                 0.005 * shift_of(i).squaredNorm();
    }
  }
  Eigen::Index best = fits.size() / 2;
  if (!points.empty()) {
    fits.reshaped().maxCoeff(&best);
  }
  const Vec2 ray = view.camera.pose.toCamera(Vec3(0, 0, shape.top() / 2)).hnormalized();
  return Eigen::Quaterniond::FromTwoVectors(
             ray.homogeneous(), (ray + shift_of(best) / view.camera.lens.focal_px).homogeneous())
      .toRotationMatrix();
}

/// The shortest distance at which the walls' pattern repeats upwards, if it is a storey's.
double storeyOf(const HeightField& shape, const std::vector<ViewCues>& views, double usual) {
  constexpr double step_m = 0.1;
  constexpr int shortest = 25;
  constexpr int longest = 48;
  const auto count = static_cast<Eigen::Index>(shape.top() / step_m);
  Eigen::ArrayXd likeness = Eigen::ArrayXd::Zero(longest + 1);
  for (const ViewCues& view : views) {
    for (const Segment2& side : sidesOf(shape.contourAbove(shape.top() / 2))) {
      Eigen::ArrayXd rises = Eigen::ArrayXd::Zero(count);
      for (int along = 1; along < 24; ++along) {
        const Vec2 foot = side.from + along / 24.0 * (side.to - side.from);
        const auto grey_at = [&](double steps) {
          const auto pixel = view.camera.project({foot.x(), foot.y(), steps * step_m});
          return interpolated(view.grey, pixel.value_or(Vec2(-1, -1)));
        };
        for (Eigen::Index i = 0; i < count; ++i) {
          const float rise =
              grey_at(static_cast<double>(i) + 2) - grey_at(static_cast<double>(i) - 2);
          rises[i] += std::isnan(rise) ? 0 : rise;
        }
      }
      const bool is_facing =
          cross(side.to - side.from, view.camera.pose.centre.head<2>() - side.from) < 0;
      for (Eigen::Index lag = 0; is_facing && lag <= longest && lag < count; ++lag) {
        likeness[lag] += (rises.head(count - lag) * rises.tail(count - lag)).sum();
      }
    }
  }
  Eigen::Index lag = 0;
  const double best = likeness.tail(longest + 1 - shortest).maxCoeff(&lag);
  return best > 0.15 * likeness[0] ? static_cast<double>(shortest + lag) * step_m : usual;
}

}  // namespace

FoundTower findTower(const Lot& lot, const std::vector<SourcePhoto>& photos,
                     const TowerOptions& options, const Progress& progress) {
  const ChosenPhotos survey = surveyOf(lot, photos);
  std::vector<LotCrop> cutouts = cutoutsOf(survey, survey.ceiling_m, progress);
  const auto tell = [&](double fraction) { report(progress, "Finding the building", fraction); };

  // First roughly, in all the room that the photos show above the lot.
  tell(0);
  double ceiling = survey.ceiling_m;
  double unit = 1.5 * survey.unitFor(ceiling);
  std::vector<ViewCues> views = viewsOf(cutouts, survey.roomBelow(ceiling), unit);
  std::vector<Fan> fans = fansOf(views, survey.roomBelow(ceiling), unit);
  learn(fans, HeightField::prism(lot.outline, ceiling), true);
  tell(0.15);
  HeightField shape = bestShape(fans, bestPrism(fans, lot.outline, ceiling, unit), ceiling, unit);
  tell(0.3);
  // With the appearance learnt, a restart may escape the first search's local optimum.
  learn(fans, shape, false);
  const HeightField mended = bestShape(fans, shape, ceiling, unit);
  tell(0.4);
  const HeightField fresh =
      bestShape(fans, HeightField::prism(lot.outline, mended.top()), ceiling, unit, {mended});
  shape = scoreOf(fans, fresh) > scoreOf(fans, mended) ? fresh : mended;
  // If a podium was taken for the whole building, its tower has been learnt as background.
  if (const HeightField raised = withBestTower(fans, shape, ceiling);
      scoreOf(fans, raised) > 0.85 * scoreOf(fans, shape)) {
    learn(fans, raised, false);
    const HeightField taller = bestShape(fans, raised, ceiling, unit);
    learn(fans, shape, false);
    shape = scoreOf(fans, taller) > scoreOf(fans, shape) ? taller : shape;
  }
  tell(0.55);

  FoundTower found{{lot}, false, std::vector<std::optional<Pose>>(photos.size())};
  for (std::size_t i = 0; i < views.size(); ++i) {
    Pose& pose = cutouts[i].camera.pose;
    if (views.size() > 1) {
      pose.camera_from_world = correctionOf(views[i], fans[i], shape) * pose.camera_from_world;
    }
    found.poses[survey.indices[i]] = moved(pose, lot.worldFromLot());
  }
  fans.clear();
  ceiling = std::min(ceiling, 1.1 * shape.top() + 3);
  unit = survey.unitFor(ceiling);
  views = viewsOf(cutouts, survey.roomBelow(ceiling), unit);
  fans = fansOf(views, survey.roomBelow(ceiling), unit);
  learn(fans, shape, false);
  tell(0.8);
  Tower& tower = found.tower;
  tower.height_m = shape.top();
  tower.storey_m = storeyOf(shape, views, tower.storey_m);
  if (options.signals_only) {
    tower = rewrittenBySignals(tower, views);
    return found;
  }
  shape = bestShape(fans, shape, ceiling, unit, {fresh, mended});
  tower.height_m = shape.top();
  found.is_doubtful =
      scoreOf(fans, shape) < 0.25 * survey.plan.volume() * static_cast<double>(fans.size());
  tower.rewrites = rewritesFor(shape).value_or(std::vector<Rewrite>());
  return found;
}

std::vector<ViewCues> viewsOf(const Tower& tower, const std::vector<SourcePhoto>& photos) {
  const ChosenPhotos survey = surveyOf(tower.lot, photos);
  return viewsOf(cutoutsOf(survey, tower.height_m, {}), survey.roomBelow(tower.height_m),
                 survey.unitFor(tower.height_m));
}

}  // namespace mullion::aerial
