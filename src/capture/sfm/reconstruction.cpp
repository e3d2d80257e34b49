#include "capture/sfm/reconstruction.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mullion::sfm {

std::size_t Reconstruction::solvedCount() const {
  return std::ranges::count_if(views, [](const View& view) { return view.pose.has_value(); });
}

int searchedSide(const Lens& lens) {
  constexpr int most = 1600;
  constexpr int least = 1400;

  const int side = std::max(lens.width, lens.height);
  // Dividing by a whole number is quicker and sharper.
  const int divided = side / ((side + most - 1) / most);
  return side <= most ? std::clamp(least, side, 2 * side) : (divided >= least ? divided : most);
}

double pixelSigmaOf(const Lens& lens) {
  return static_cast<double>(std::max(lens.width, lens.height)) / searchedSide(lens);
}

Vec2 errorOf(const Reconstruction& scene, const Vec3& point, const Observation& observation) {
  const std::optional<Pose>& pose = scene.views[observation.view].pose;
  const Vec3 ahead = pose ? pose->toCamera(point) : Vec3::Zero();
  return ahead.z() > 0 ? Vec2(scene.lensOf(observation.view).pixelFromRay(ahead.hnormalized()) -
                              observation.pixel)
                       : Vec2(1e6, 1e6);
}

double parallaxOf(const Reconstruction& scene, const Track& track) {
  const auto ray = [&](const Observation& observation) {
    return Vec3((track.point - scene.views[observation.view].pose->centre).normalized());
  };
  const Vec3 first = ray(track.seen.front());
  double cosine = 1;
  for (const Observation& observation : track.seen) {
    cosine = std::min(cosine, first.dot(ray(observation)));
  }
  return std::acos(std::max(cosine, -1.0));
}

std::vector<std::size_t> spreadTracks(const Reconstruction& scene, int per_view,
                                      const std::vector<bool>& views) {
  constexpr int parts = 6;
  // A building seldom fills more than half of the parts.
  const int per_part = std::max(1, 2 * per_view / (parts * parts));
  std::vector<std::size_t> order(scene.tracks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t track) { return scene.tracks[track].seen.size(); });
  std::vector<int> taken(scene.views.size() * parts * parts);
  const auto count_of = [&](const Observation& observation) -> int& {
    const Lens& lens = scene.lensOf(observation.view);
    const int x = static_cast<int>(observation.pixel.x() * parts / lens.width);
    const int y = static_cast<int>(observation.pixel.y() * parts / lens.height);
    return taken[(observation.view * parts + std::clamp(y, 0, parts - 1)) * parts +
                 std::clamp(x, 0, parts - 1)];
  };
  std::vector<std::size_t> chosen;
  for (const std::size_t track : order) {
    const std::vector<Observation>& seen = scene.tracks[track].seen;
    if (seen.size() > 1 && std::ranges::any_of(seen, [&](const Observation& observation) {
          return (views.empty() || views[observation.view]) && count_of(observation) < per_part;
        })) {
      chosen.push_back(track);
      for (const Observation& observation : seen) {
        ++count_of(observation);
      }
    }
  }
  return chosen;
}

void dropOutliers(Reconstruction& scene, double most_deviations) {
  for (Track& track : scene.tracks) {
    std::erase_if(track.seen, [&](const Observation& observation) {
      const Vec2 error = errorOf(scene, track.point, observation);
      return (observation.weight.cast<double>() * error).norm() > most_deviations;
    });
  }
  std::erase_if(scene.tracks, [](const Track& track) { return track.seen.size() < 2; });
}

void transform(Reconstruction& scene, double scale, const Mat3& rotation, const Vec3& shift) {
  for (View& view : scene.views) {
    if (view.pose) {
      view.pose = Pose{view.pose->camera_from_world * rotation.transpose(),
                       scale * rotation * view.pose->centre + shift};
    }
  }
  for (Track& track : scene.tracks) {
    track.point = scale * rotation * track.point + shift;
    track.size *= scale;
  }
}

}  // namespace mullion::sfm
