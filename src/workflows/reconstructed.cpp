#include "workflows/reconstructed.h"

#include <algorithm>
#include <cmath>

#include "capture/blocks/site.h"
#include "core/base/files.h"
#include "core/base/statistics.h"
#include "core/image/codecs.h"
#include "document/edits/building_parts.h"
#include "document/edits/new_buildings.h"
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
  StoredTies& stored = captureFor(document, document.photos[photos.at(0)].capture).ties;
  auto ties = std::make_shared<std::vector<StoredTie>>(stored ? *stored : std::vector<StoredTie>());
  for (const std::size_t track : sfm::spreadTracks(scene, per_view, is_new)) {
    StoredTie& tie = ties->emplace_back();
    for (const sfm::Observation& observation : scene.tracks[track].seen) {
      const Lens& lens = scene.lensOf(observation.view);
      tie.sightings.push_back(
          {document.photos[photos[observation.view]].id,
           observation.pixel.cwiseQuotient(Vec2(lens.width, lens.height)).cwiseMax(0).cwiseMin(1)});
    }
  }
  stored = ties->empty() ? nullptr : ties;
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
std::optional<double> scaleByGps(const Document& document, const std::vector<std::size_t>& photos,
                                 const sfm::Reconstruction& scene) {
  // A fix is good to some five metres.
  constexpr double least_distance_m = 30;
  constexpr std::size_t least_pairs = 6;
  std::optional<Vec2> first;
  std::vector<std::pair<Vec2, Vec3>> places;
  std::vector<double> ratios;
  for (const std::size_t view : blocks::someViews(scene, 40)) {
    const std::optional<Vec2> fix = fixOf(document.photos[photos[view]], first);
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

/// That of the first capture comes first, since the library acts on the first building by default.
void addFoundBuilding(Document& document, CaptureId capture, blocks::FoundBlocks found) {
  source::Surveyed surveyed;
  std::ranges::transform(found.guessed_faces, std::back_inserter(surveyed.guessed_faces),
                         FaceRef::parse);
  Building building{.name = freeNameAmong(document.buildings, "Building"),
                    .massing = std::move(found.massing),
                    .source = std::move(surveyed),
                    .capture = capture,
                    .id = {takeId(document)}};
  const std::vector<std::size_t> photos = photosOf(document, capture);
  for (const Mark& mark : found.marks) {
    building.marks.push_back(mark.on(document.photos[photos[mark.photo]].id));
  }
  std::vector<Building>& buildings = document.buildings;
  buildings.insert(capture == orFirst(document, {}) ? buildings.begin() : buildings.end(),
                   std::move(building));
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
  std::vector<std::size_t> lenses = lensesOf(document, document.photos[photos.at(0)].capture);
  while (lenses.size() < scene.lenses.size()) {
    lenses.push_back(document.lenses.size());
    document.lenses.emplace_back();
  }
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
      photo.lens = lenses[view.lens];
      document.lenses[photo.lens] = {scene.lenses[view.lens].lens, true,
                                     scene.lenses[view.lens].focal_hint_px};
    }
  }
  dropUnusedLenses(document);
  addTies(document, scene, photos);
}

void takeScene(UnmarkedResult& result, sfm::Reconstruction& scene, const UnmarkedOptions& options,
               const Progress& progress) {
  const std::optional<double> scale =
      scaleByGps(result.document, photosOf(result.document, result.capture), scene);
  blocks::FoundBlocks found = blocks::findBlocks(scene, {options.cameras_only, scale}, progress);
  found.scale_basis = scale ? "the photos' GPS" : found.scale_basis;
  takeBlocks(result, scene, std::move(found), options.cameras_only);
}

void takeBlocks(UnmarkedResult& result, const sfm::Reconstruction& scene, blocks::FoundBlocks found,
                bool cameras_only) {
  Document& document = result.document;
  completeIds(document);
  const CaptureId capture = result.capture = orFirst(document, result.capture);
  const std::vector<std::size_t> photos = photosOf(document, capture);
  captureFor(document, capture) = {.id = capture, .scale_basis = found.scale_basis};
  takeCameras(document, scene, photos);
  std::erase_if(document.buildings, [&](const Building& building) {
    return building.isPhotographed() && building.capture == capture;
  });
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
  addFoundBuilding(document, capture, std::move(found));
  validate(document);
  // The marks lie on the photos' own edges, which are sharper than points.
  if (captureOf(document, capture).ties && markedIndex(document, capture)) {
    survey::SurveyResult solved = survey::solveSurvey(surveyOf(document, capture));
    if (solved.survey) {
      document = withSurvey(std::move(document), capture, std::move(*solved.survey), solved.report);
    }
  }
  moveClearOfOthers(document, capture);
}

}  // namespace mullion::workflows
