#include "workflows/unmarked.h"

#include <fmt/format.h>

#include <algorithm>

#include "capture/blocks/site.h"
#include "capture/sfm/solve_cameras.h"
#include "core/base/error.h"
#include "core/base/statistics.h"
#include "document/photos.h"
#include "workflows/reconstructed.h"

namespace mullion::workflows {
namespace {

using Indices = std::vector<std::size_t>;

/// `photos` are of one capture. The scene's lenses are that capture's, in order.
sfm::Reconstruction sceneOf(const Document& document, const Indices& photos, bool holds_solved) {
  sfm::Reconstruction scene;
  const Indices lenses = lensesOf(document, document.photos[photos.at(0)].capture);
  for (const std::size_t index : lenses) {
    const SurveyLens& lens = document.lenses[index];
    scene.lenses.push_back({lens.lens, lens.focal_hint_px, holds_solved && lens.solved});
  }
  for (const std::size_t index : photos) {
    const Photo& photo = document.photos[index];
    const std::size_t lens = std::ranges::find(lenses, photo.lens) - lenses.begin();
    scene.views.push_back(
        {photo.name, lens, holds_solved ? photo.pose : std::nullopt, holds_solved && photo.pose});
  }
  return scene;
}

/// The seed pair fixes the frame, so the picture does not turn as it grows.
SolvePreview previewOf(const sfm::Reconstruction& scene) {
  constexpr std::size_t most_points = 1500;
  constexpr double distance_m = 22;
  sfm::Reconstruction few{.views = std::vector<sfm::View>(scene.views.size())};
  Vec3 up = Vec3::Zero();
  for (std::size_t view = 0; view < scene.views.size(); ++view) {
    few.views[view].pose = scene.views[view].pose;
    if (few.views[view].pose) {
      up -= few.views[view].pose->camera_from_world.row(1);
    }
  }
  std::vector<double> distances;
  std::array<std::vector<double>, 3> places;
  const Mat3 turn = (Mat3() << Vec3::UnitZ().cross(up).normalized(),
                     up.cross(Vec3::UnitZ().cross(up)).normalized(), up.normalized())
                        .finished()
                        .transpose();
  for (std::size_t i = 0; i < scene.tracks.size(); i += scene.tracks.size() / most_points + 1) {
    if (const sfm::Track& track = scene.tracks[i]; !track.seen.empty()) {
      few.tracks.push_back({track.point});
      distances.push_back((track.point - scene.views[track.seen[0].view].pose->centre).norm());
      for (int axis = 0; axis < 3; ++axis) {
        places[axis].push_back(turn.row(axis).dot(track.point));
      }
    }
  }
  const double scale = distance_m / std::max(medianOf(distances), 1e-9);
  sfm::transform(
      few, scale, turn,
      -scale * Vec3(medianOf(places[0]), medianOf(places[1]), quantile(places[2], 0.03)));
  SolvePreview preview;
  for (const sfm::View& view : few.views) {
    if (view.pose) {
      preview.cameras.push_back(*view.pose);
    }
  }
  std::ranges::transform(few.tracks, std::back_inserter(preview.points), &sfm::Track::point);
  return preview;
}

sfm::SolvedCameras solveCameras(const Document& document, const Indices& photos, bool holds_solved,
                                const UnmarkedOptions& options, const Progress& progress) {
  return sfm::solveCameras(
      sceneOf(document, photos, holds_solved),
      [&](std::size_t view, int least_long_side) {
        const Photo& photo = document.photos[photos[view]];
        return loadPhoto(photo, document.lenses[photo.lens].lens, least_long_side);
      },
      progress,
      [&](const sfm::Reconstruction& scene) {
        if (options.watcher) {
          options.watcher(previewOf(scene));
        }
      });
}

std::string adviceFor(sfm::Obstacle obstacle, const std::string& name) {
  switch (obstacle) {
    case sfm::Obstacle::blank:
      return name + " has too little detail to match: replace it with a sharp, well-lit photo.";
    case sfm::Obstacle::alone:
      return name +
             " overlaps no other photo: if it shows the building, add photos between it and the "
             "rest, or mark six edges in it.";
    case sfm::Obstacle::apart:
      return name +
             " overlaps only photos that are not solved either: add photos between that group and "
             "the rest, most of all round corners.";
    case sfm::Obstacle::one_spot:
      return name +
             " was taken from the same spot as those that it overlaps: walk a few steps between "
             "photos.";
    case sfm::Obstacle::unsure:
      break;
  }
  return name +
         " shares too little with the others to be placed with certainty: add a photo beside it, "
         "or mark six edges in it.";
}

std::vector<GapInfo> gapsOf(const sfm::SolvedCameras& solved) {
  std::vector<GapInfo> gaps;
  for (std::size_t view = 0; view < solved.obstacles.size(); ++view) {
    if (const std::string& name = solved.scene.views[view].name; solved.obstacles[view]) {
      gaps.push_back({name, adviceFor(*solved.obstacles[view], name)});
    }
  }
  return gaps;
}

[[noreturn]] void failUnsolved(const sfm::SolvedCameras& solved) {
  const auto count = [&](sfm::Obstacle obstacle) {
    return std::ranges::count(solved.obstacles, obstacle);
  };
  if (count(sfm::Obstacle::one_spot) > 0) {
    fail(
        "the photos were taken from one spot, which gives no depth; walk a few steps between "
        "photos, or capture one of them alone");
  }
  if (count(sfm::Obstacle::unsure) > 0) {
    fail(
        "the photos overlap too little to be placed with certainty; take more between them, so "
        "that each part of the building is in three");
  }
  if (std::ranges::none_of(solved.scene.views,
                           [](const sfm::View& view) { return view.zenith.has_value(); })) {
    fail(
        "the photos show no building, and match each other nowhere; photograph a building's walls "
        "from places a few steps apart");
  }
  fail(
      "the photos do not overlap; take more between them, so that each part of the building is in "
      "three, or mark their edges");
}

UnmarkedResult solveAlone(Document document, std::size_t index, const UnmarkedOptions& options) {
  sfm::Reconstruction scene = sceneOf(document, {index}, false);
  const Photo& photo = document.photos[index];
  const std::optional<calibrate::Calibration> calibration =
      sfm::studyView(scene, 0, loadPhoto(photo, scene.lensOf(0), calibrate::segments_long_side));
  if (!calibration) {
    fail(
        "{} shows no building: it has too few straight edges that run upright and level; "
        "photograph two walls and the corner between them",
        photo.name);
  }
  UnmarkedResult result{.document = std::move(document),
                        .warnings = calibration->assumptions,
                        .capture = options.capture};
  blocks::FoundBlocks found = blocks::findBlocks(scene, *calibration);
  takeBlocks(result, scene, std::move(found), options.cameras_only);
  return result;
}

void forgetLenses(Document& document, CaptureId capture) {
  for (const std::size_t lens : lensesOf(document, capture)) {
    document.lenses[lens].solved = false;
  }
}

}  // namespace

UnmarkedResult solvePhotos(Document document, const UnmarkedOptions& options,
                           const Progress& progress) {
  const Indices photos = photosOf(document, options.capture);
  if (photos.empty()) {
    fail("there are no photos");
  }
  forgetLenses(document, options.capture);
  // The datum is the frame of the first capture's cameras.
  if (orFirst(document, options.capture) == orFirst(document, {})) {
    document.datum = {};
  }
  if (photos.size() == 1) {
    return solveAlone(std::move(document), photos[0], options);
  }
  sfm::SolvedCameras solved = solveCameras(document, photos, false, options, progress);
  if (solved.scene.solvedCount() < 2) {
    failUnsolved(solved);
  }
  UnmarkedResult result{std::move(document), gapsOf(solved), {}, options.capture};
  takeScene(result, solved.scene, options, progress);
  return result;
}

bool hasPhotosToPlace(const Document& document, CaptureId capture) {
  const std::size_t solved = solvedPhotoCount(document, capture);
  return solved >= 2 && solved < photosOf(document, capture).size();
}

UnmarkedResult placePhotos(Document document, CaptureId capture, const Progress& progress) {
  // Of thousands, this many evenly.
  constexpr std::size_t most_held = 80;
  const Indices all = photosOf(document, capture);
  Indices photos;
  for (const std::size_t view : blocks::someViews(sceneOf(document, all, true), most_held)) {
    photos.push_back(all[view]);
  }
  std::ranges::copy_if(all, std::back_inserter(photos),
                       [&](std::size_t photo) { return !document.photos[photo].pose; });
  const sfm::SolvedCameras solved = solveCameras(document, photos, true, {}, progress);
  takeCameras(document, solved.scene, photos);
  return {std::move(document), gapsOf(solved), {}, capture};
}

UnmarkedResult matchAgain(Document document, CaptureId capture, const Progress& progress) {
  const Indices photos = photosOf(document, capture);
  sfm::SolvedCameras solved = solveCameras(document, photos, false, {}, progress);
  std::vector<std::pair<Pose, Pose>> pairs;
  for (std::size_t view = 0; view < photos.size(); ++view) {
    const std::optional<Pose>& found = solved.scene.views[view].pose;
    if (const std::optional<Pose>& stored = document.photos[photos[view]].pose; found && stored) {
      pairs.emplace_back(*found, *stored);
    }
  }
  if (pairs.size() < 2) {
    failUnsolved(solved);
  }
  const auto& [from, to] = pairs[0];
  const auto& [far_from, far_to] = *std::ranges::max_element(pairs, {}, [&](const auto& pair) {
    return (pair.first.centre - pairs[0].first.centre).norm();
  });
  const double scale = (far_to.centre - to.centre).norm() / (far_from.centre - from.centre).norm();
  const Mat3 turn = to.camera_from_world.transpose() * from.camera_from_world;
  sfm::transform(solved.scene, scale, turn, to.centre - scale * turn * from.centre);
  forgetLenses(document, capture);
  captureFor(document, capture).ties.reset();
  takeCameras(document, solved.scene, photos);
  return {std::move(document), gapsOf(solved), {}, capture};
}

}  // namespace mullion::workflows
