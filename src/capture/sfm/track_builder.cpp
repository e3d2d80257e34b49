#include "capture/sfm/track_builder.h"

#include <algorithm>

namespace mullion::sfm {
namespace {

constexpr double epipolar_sigmas = 2;
constexpr double reprojection_sigmas = 3;
/// Rays that are nearer to parallel fix no depth.
constexpr double least_parallax = radians(1);

}  // namespace

TrackBuilder::TrackBuilder(Reconstruction& scene, const std::vector<Features>& features,
                           const std::vector<Link>& links)
    : scene_(scene),
      features_(features),
      links_(links),
      track_of_(features.size()),
      rays_(features.size()) {}

void TrackBuilder::rebuild() {
  scene_.tracks.clear();
  for (std::size_t view = 0; view < features_.size(); ++view) {
    track_of_[view].assign(features_[view].places.size(), no_track);
    if (scene_.views[view].pose) {
      updateRays(view);
    }
  }
  std::vector<const Link*> closing;
  for (const Link& link : links_) {
    if (closes(link)) {
      closing.push_back(&link);
    }
  }
  // Distinct matches go first, so that matches on a repeated window cannot take their features.
  for (const bool distinct : {true, false}) {
    for (const Link* link : closing) {
      addLink(*link, distinct);
    }
  }
}

void TrackBuilder::addView(std::size_t view) {
  updateRays(view);
  for (const Link& link : links_) {
    if ((link.first == view || link.second == view) && closes(link)) {
      addLink(link, true);
      addLink(link, false);
    }
  }
}

bool TrackBuilder::closes(const Link& link) const {
  const std::optional<Pose>& first = scene_.views[link.first].pose;
  const std::optional<Pose>& second = scene_.views[link.second].pose;
  if (!first || !second) {
    return false;
  }
  const Mat3 essential = essentialOf(*first, *second);
  const double tolerance = epipolar_sigmas * raySigmaOf(scene_, link);
  const auto explained = std::ranges::count_if(link.agreeing, [&](const Match& match) {
    return match.is_distinct && epipolarError(essential, rays_[link.first][match.first],
                                              rays_[link.second][match.second]) < tolerance;
  });
  return 5 * explained >= 2 * link.strength;
}

Observation TrackBuilder::observationOf(std::size_t view, std::size_t feature) const {
  const Feature& place = features_[view].places[feature];
  // A large blob's centre is less precise.
  const float deviation =
      0.4F * static_cast<float>(pixelSigmaOf(scene_.lensOf(view))) + 0.05F * place.size_px;
  return {static_cast<std::uint32_t>(view), static_cast<std::uint32_t>(feature),
          place.pixel.cast<double>(), Eigen::Matrix2f::Identity() / deviation};
}

void TrackBuilder::updateRays(std::size_t view) {
  rays_[view].clear();
  for (const Feature& feature : features_[view].places) {
    rays_[view].push_back(scene_.lensOf(view).rayFromPixel(feature.pixel.cast<double>()));
  }
}

void TrackBuilder::addLink(const Link& link, bool distinct) {
  const Mat3 essential =
      essentialOf(*scene_.views[link.first].pose, *scene_.views[link.second].pose);
  const double tolerance = epipolar_sigmas * raySigmaOf(scene_, link);
  for (const Match& match : link.alike) {
    if (match.is_distinct == distinct &&
        epipolarError(essential, rays_[link.first][match.first], rays_[link.second][match.second]) <
            tolerance) {
      addMatch(link, match);
    }
  }
}

void TrackBuilder::addMatch(const Link& link, const Match& match) {
  const int first = track_of_[link.first][match.first];
  const int second = track_of_[link.second][match.second];
  if (first == second && first != no_track) {
    return;
  }
  const auto seen_by = [&](int track, std::size_t view, std::size_t feature) {
    return track == no_track ? std::vector{observationOf(view, feature)}
                             : scene_.tracks[track].seen;
  };
  Track joined{.seen = seen_by(first, link.first, match.first)};
  for (const Observation& observation : seen_by(second, link.second, match.second)) {
    if (std::ranges::count(joined.seen, observation.view, &Observation::view) > 0) {
      return;
    }
    joined.seen.push_back(observation);
  }
  if (!intersect(joined)) {
    return;
  }
  const int place = std::max(first, second) == no_track ? static_cast<int>(scene_.tracks.size())
                                                        : std::max(first, second);
  if (std::min(first, second) != no_track) {
    scene_.tracks[std::min(first, second)].seen.clear();
  }
  for (const Observation& observation : joined.seen) {
    track_of_[observation.view][observation.feature] = place;
  }
  scene_.tracks.resize(std::max<std::size_t>(scene_.tracks.size(), place + 1));
  scene_.tracks[place] = std::move(joined);
}

bool TrackBuilder::intersect(Track& track) const {
  Mat3 normal = Mat3::Zero();
  Vec3 right = Vec3::Zero();
  for (const Observation& observation : track.seen) {
    const Pose& pose = *scene_.views[observation.view].pose;
    const Vec3 ray = (pose.camera_from_world.transpose() *
                      rays_[observation.view][observation.feature].homogeneous())
                         .normalized();
    const Mat3 across = Mat3::Identity() - ray * ray.transpose();
    normal += across;
    right += across * pose.centre;
  }
  track.point = normal.inverse() * right;
  const Observation& first = track.seen.front();
  track.size = features_[first.view].places[first.feature].size_px *
               scene_.views[first.view].pose->toCamera(track.point).z() /
               scene_.lensOf(first.view).focal_px;
  return track.point.allFinite() && parallaxOf(scene_, track) > least_parallax &&
         std::ranges::all_of(track.seen, [&](const Observation& observation) {
           return errorOf(scene_, track.point, observation).norm() <
                  reprojection_sigmas * pixelSigmaOf(scene_.lensOf(observation.view));
         });
}

}  // namespace mullion::sfm
