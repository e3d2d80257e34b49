#include "capture/sfm/lenses.h"

#include <algorithm>
#include <cmath>

#include "capture/sfm/bundle.h"
#include "core/base/statistics.h"

namespace mullion::sfm {
namespace {

/// Focal lengths that differ by less than this fraction belong to one lens.
constexpr double agreeing = 0.015;

double apart(double focal, double other) {
  return std::abs(std::log(focal / other));
}

/// The mode of the focal lengths: mistaken ones scatter, and right ones agree.
double commonest(const std::vector<double>& focals) {
  return std::ranges::max(focals, {}, [&](double focal) {
    double company = 0;
    for (const double other : focals) {
      company += 1 / (1 + std::pow(apart(focal, other) / 0.04, 2));
    }
    return company;
  });
}

std::vector<double> costsByView(const Reconstruction& scene,
                                const std::vector<std::size_t>& tracks) {
  std::vector<double> costs(scene.views.size());
  for (const std::size_t track : tracks) {
    for (const Observation& observation : scene.tracks[track].seen) {
      const Vec2 error = observation.weight.cast<double>() *
                         errorOf(scene, scene.tracks[track].point, observation);
      costs[observation.view] += std::log1p(error.squaredNorm() / 4);
    }
  }
  return costs;
}

/// The solved view of the family whose focal length is the most usual.
std::size_t typicalOf(const Reconstruction& trial, const std::vector<std::size_t>& families,
                      std::size_t family) {
  std::vector<std::size_t> views;
  std::vector<double> focals;
  for (std::size_t view = 0; view < families.size(); ++view) {
    if (families[view] == family && trial.views[view].pose) {
      views.push_back(view);
      focals.push_back(trial.lensOf(view).focal_px);
    }
  }
  return views[std::ranges::find(focals, commonest(focals)) - focals.begin()];
}

/// The views that fit far worse than most, and share a lens for want of EXIF.
std::vector<bool> poorlyFittingViews(const Reconstruction& scene) {
  constexpr double far_worse = 1.5;
  const std::vector<std::size_t> tracks = spreadTracks(scene, 80);
  std::vector<double> means = costsByView(scene, tracks);
  std::vector<int> counts(means.size());
  for (const std::size_t track : tracks) {
    for (const Observation& observation : scene.tracks[track].seen) {
      ++counts[observation.view];
    }
  }
  std::vector<double> of_solved;
  for (std::size_t view = 0; view < means.size(); ++view) {
    if (counts[view] > 0) {
      of_solved.push_back(means[view] /= counts[view]);
    }
  }
  const double usual = medianOf(of_solved);
  std::vector<bool> fits_poorly;
  fits_poorly.reserve(means.size());
  for (const View& view : scene.views) {
    fits_poorly.push_back(means[fits_poorly.size()] > far_worse * usual && !view.is_held &&
                          !scene.lenses[view.lens].focal_hint_px &&
                          std::ranges::count(scene.views, view.lens, &View::lens) > 1);
  }
  return fits_poorly;
}

}  // namespace

void guessLenses(Reconstruction& scene,
                 const std::vector<std::optional<calibrate::Calibration>>& found) {
  constexpr double sure_deviation = 0.1;
  constexpr double clearly_apart = 0.15;
  const std::size_t families = scene.lenses.size();
  for (std::size_t family = 0; family < families; ++family) {
    std::vector<std::size_t> sure;
    std::vector<double> focals;
    for (std::size_t view = 0; view < found.size(); ++view) {
      if (scene.views[view].lens == family && !scene.views[view].is_held && found[view] &&
          found[view]->focal_deviation < sure_deviation) {
        sure.push_back(view);
        focals.push_back(found[view]->lens.focal_px);
      }
    }
    SharedLens shared = scene.lenses[family];
    const auto ideal = [&](double focal) {
      return Lens::ideal(shared.lens.width, shared.lens.height, focal);
    };
    if (!shared.is_held) {
      const double usual =
          shared.focal_hint_px.value_or(std::max(shared.lens.width, shared.lens.height));
      scene.lenses[family].lens = shared.lens = ideal(focals.empty() ? usual : commonest(focals));
    }
    for (std::size_t i = 0; i < sure.size() && !shared.focal_hint_px; ++i) {
      if (apart(focals[i], shared.lens.focal_px) >
          clearly_apart + 2 * found[sure[i]]->focal_deviation) {
        scene.views[sure[i]].lens = scene.lenses.size();
        scene.lenses.push_back({ideal(focals[i])});
      }
    }
  }
}

void regroupLenses(Reconstruction& scene, const std::vector<std::size_t>& families) {
  const std::vector<std::size_t> tracks = spreadTracks(scene, 80);
  const BundleOptions options{.tolerance = 2, .most_steps = 6, .least_gain = 0.005};
  Reconstruction trial = scene;
  const double shared_cost = adjustBundle(trial, tracks, options);
  const std::vector<double> shared_costs = costsByView(trial, tracks);
  for (View& view : trial.views) {
    trial.lenses.push_back(trial.lenses[view.lens]);
    view.lens = trial.lenses.size() - 1;
  }
  const bool all_gain = adjustBundle(trial, tracks, options) < 0.7 * shared_cost;
  const std::vector<double> own_costs = costsByView(trial, tracks);
  std::vector<std::size_t> lenses = families;
  for (std::size_t view = 0; view < families.size(); ++view) {
    if (!scene.views[view].pose || scene.views[view].is_held) {
      continue;
    }
    SharedLens& family = trial.lenses[families[view]];
    family.lens =
        family.is_held ? family.lens : trial.lensOf(typicalOf(trial, families, families[view]));
    const double focal = trial.lensOf(view).focal_px;
    const double off = apart(focal, family.lens.focal_px);
    const bool gains = own_costs[view] < 0.8 * shared_costs[view];
    const bool was_apart = scene.views[view].lens != families[view];
    if ((off > agreeing && all_gain) || (off > 2 * agreeing && gains) ||
        (off > 4 * agreeing && was_apart)) {
      lenses[view] = trial.views[view].lens;
      for (std::size_t other = 0; other < view; ++other) {
        if (families[other] == families[view] && lenses[other] != families[view] &&
            apart(focal, trial.lensOf(other).focal_px) < agreeing) {
          lenses[view] = lenses[other];
        }
      }
    }
  }
  for (std::size_t view = 0; view < families.size(); ++view) {
    scene.views[view].lens = scene.views[view].pose ? scene.views[view].lens : families[view];
  }
  if (lenses == families && std::ranges::equal(families, scene.views, {}, {}, &View::lens)) {
    return;
  }
  scene = std::move(trial);
  for (std::size_t view = 0; view < lenses.size(); ++view) {
    scene.views[view].lens = lenses[view];
  }
  adjustBundle(scene, spreadTracks(scene, 150), {.tolerance = 4, .most_steps = 25});
  adjustPoints(scene);
}

bool splitIntrinsics(Reconstruction& scene) {
  constexpr int most_rounds = 12;
  const std::vector<bool> fits_poorly = poorlyFittingViews(scene);
  if (std::ranges::count(fits_poorly, true) == 0) {
    return false;
  }
  const std::vector<std::size_t> tracks = spreadTracks(scene, 300, fits_poorly);
  Reconstruction trial = scene;
  for (SharedLens& lens : trial.lenses) {
    lens.is_held = true;
  }
  const BundleOptions options{
      .moving = fits_poorly, .tolerance = 3, .most_steps = 8, .least_gain = 1e-5};
  adjustBundle(trial, tracks, options);
  const std::vector<double> shared_costs = costsByView(trial, tracks);
  for (std::size_t view = 0; view < fits_poorly.size(); ++view) {
    if (fits_poorly[view]) {
      trial.lenses.push_back({scene.lensOf(view)});
      trial.views[view].lens = trial.lenses.size() - 1;
    }
  }
  // Each adjustment holds a focal length near where it began, so a far one takes several.
  bool moved = true;
  for (int round = 0; round < most_rounds && moved; ++round) {
    const std::vector<SharedLens> before = trial.lenses;
    adjustBundle(trial, tracks, options);
    moved = !std::ranges::equal(before, trial.lenses, [](const auto& one, const auto& other) {
      return apart(one.lens.focal_px, other.lens.focal_px) < agreeing / 10;
    });
  }
  const std::vector<double> own_costs = costsByView(trial, tracks);
  bool any = false;
  for (std::size_t view = 0; view < fits_poorly.size(); ++view) {
    if (fits_poorly[view] && own_costs[view] < 0.7 * shared_costs[view] &&
        apart(trial.lensOf(view).focal_px, scene.lensOf(view).focal_px) > 4 * agreeing) {
      scene.lenses.push_back({trial.lensOf(view)});
      scene.views[view].lens = scene.lenses.size() - 1;
      scene.views[view].pose = trial.views[view].pose;
      any = true;
    }
  }
  return any;
}

}  // namespace mullion::sfm
