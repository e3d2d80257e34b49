#include "workflows/reconstructed.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "capture/blocks/site.h"
#include "core/base/files.h"
#include "core/base/statistics.h"
#include "core/image/codecs.h"
#include "document/edits/building_parts.h"
#include "document/photos.h"
#include "workflows/capture.h"

namespace mullion::workflows {
namespace {

void addTies(Document& document, const sfm::Reconstruction& scene,
             const std::vector<std::size_t>& photos) {
  // Enough to hold a camera against a few marks, and few enough to keep the file small.
  const int per_view = std::clamp(static_cast<int>(4000 / scene.views.size()), 18, 72);
  std::vector<bool> is_new;
  is_new.reserve(scene.views.size());
  for (const sfm::View& view : scene.views) {
    is_new.push_back(!view.is_held);
  }
  auto ties =
      std::make_shared<std::vector<Tie>>(document.ties ? *document.ties : std::vector<Tie>());
  for (const std::size_t track : sfm::spreadTracks(scene, per_view, is_new)) {
    Tie& tie = ties->emplace_back();
    for (const sfm::Observation& observation : scene.tracks[track].seen) {
      const Lens& lens = scene.lensOf(observation.view);
      tie.sightings.push_back(
          {photos[observation.view],
           observation.pixel.cwiseQuotient(Vec2(lens.width, lens.height)).cwiseMax(0).cwiseMin(1)});
    }
  }
  document.ties = ties->empty() ? nullptr : ties;
}

void dropUnusedLenses(Document& document) {
  for (std::size_t lens = document.lenses.size(); lens-- > 0;) {
    if (std::ranges::count(document.photos, lens, &Photo::lens) == 0) {
      document.lenses.erase(document.lenses.begin() + static_cast<std::ptrdiff_t>(lens));
      for (Photo& photo : document.photos) {
        photo.lens -= photo.lens > lens ? 1 : 0;
      }
    }
  }
}

/// In metres east and north.
std::optional<Vec2> fixOf(const Photo& photo, std::optional<Vec2>& first_degrees) {
  constexpr double metres_per_degree = 111'200;
  std::error_code ignored;
  const auto fix = std::filesystem::exists(photo.path, ignored)
                       ? inspectImage(readFile(photo.path)).place_degrees
                       : std::nullopt;
  if (!fix) {
    return std::nullopt;
  }
  const Vec2 place(fix->data());
  first_degrees = first_degrees.value_or(place);
  return metres_per_degree *
         Vec2(std::remainder(place[1] - (*first_degrees)[1], 360) * std::cos(radians(place[0])),
              place[0] - (*first_degrees)[0]);
}

/// Metres for each unit of the scene, if the photos' GPS fixes lie far enough apart, and agree.
std::optional<double> scaleByGps(const Document& document, const sfm::Reconstruction& scene) {
  // A fix is good to some five metres.
  constexpr double least_distance_m = 30;
  constexpr std::size_t least_pairs = 6;
  std::optional<Vec2> first;
  std::vector<std::pair<Vec2, Vec3>> places;
  std::vector<double> ratios;
  for (const std::size_t view : blocks::someViews(scene, 40)) {
    const std::optional<Vec2> fix = fixOf(document.photos[view], first);
    const Vec3& centre = scene.views[view].pose->centre;
    for (const auto& [other_fix, other_centre] : places) {
      if (fix && (*fix - other_fix).norm() > least_distance_m) {
        ratios.push_back((*fix - other_fix).norm() / (centre - other_centre).norm());
      }
    }
    if (fix) {
      places.emplace_back(*fix, centre);
    }
  }
  if (ratios.size() < least_pairs || !(quantile(ratios, 0.75) < 1.2 * quantile(ratios, 0.25))) {
    return std::nullopt;
  }
  return medianOf(ratios);
}

}  // namespace

void takeCameras(Document& document, const sfm::Reconstruction& scene,
                 const std::vector<std::size_t>& photos) {
  std::vector<Vec2> squares_and_counts(scene.views.size(), Vec2::Zero());
  for (const sfm::Track& track : scene.tracks) {
    for (const sfm::Observation& observation : track.seen) {
      squares_and_counts[observation.view] +=
          Vec2(sfm::errorOf(scene, track.point, observation).squaredNorm(), 1);
    }
  }
  document.lenses.resize(scene.lenses.size());
  for (std::size_t index = 0; index < scene.views.size(); ++index) {
    const sfm::View& view = scene.views[index];
    if (view.is_held) {
      continue;
    }
    Photo& photo = document.photos[photos[index]];
    const Vec2& sums = squares_and_counts[index];
    photo.pose = view.pose;
    photo.rms_px =
        view.pose && sums[1] > 0 ? std::optional(std::sqrt(sums[0] / sums[1])) : std::nullopt;
    if (view.pose) {
      photo.lens = view.lens;
      document.lenses[view.lens] = {scene.lenses[view.lens].lens, true,
                                    scene.lenses[view.lens].focal_hint_px};
    }
  }
  dropUnusedLenses(document);
  addTies(document, scene, photos);
}

void takeScene(UnmarkedResult& result, sfm::Reconstruction& scene, const UnmarkedOptions& options,
               const Progress& progress) {
  const std::optional<double> scale = scaleByGps(result.document, scene);
  blocks::FoundBlocks found = blocks::findBlocks(scene, {options.cameras_only, scale}, progress);
  found.scale_basis = scale ? "the photos' GPS" : found.scale_basis;
  takeBlocks(result, scene, std::move(found), options.cameras_only);
}

void takeBlocks(UnmarkedResult& result, const sfm::Reconstruction& scene, blocks::FoundBlocks found,
                bool cameras_only) {
  Document& document = result.document;
  std::vector<std::size_t> photos(scene.views.size());
  std::iota(photos.begin(), photos.end(), 0);
  document.ties.reset();
  document.scale_basis = found.scale_basis;
  takeCameras(document, scene, photos);
  std::erase_if(document.buildings,
                [](const Building& building) { return building.isPhotographed(); });
  if (cameras_only) {
    return;
  }
  if (found.massing.blocks.empty()) {
    result.gaps.push_back(
        {"building",
         "The photos show no building: no upright wall was found. Photograph whole walls, with "
         "their corners and eaves in the frame; or draw a block and mark its edges."});
    return;
  }
  document.buildings.insert(document.buildings.begin(),
                            {.name = freeNameAmong(document.buildings, "Building"),
                             .massing = std::move(found.massing),
                             .marks = std::move(found.marks),
                             .guessed_faces = std::move(found.guessed_faces)});
  validate(document);
  // The marks lie on the photos' own edges, which are sharper than points.
  if (document.ties && markedIndex(document)) {
    survey::SurveyResult solved = survey::solveSurvey(surveyOf(document));
    if (solved.survey) {
      document = withSurvey(std::move(document), std::move(*solved.survey), solved.report);
    }
  }
}

}  // namespace mullion::workflows
