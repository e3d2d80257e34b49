#include <algorithm>
#include <map>

#include "capture/blocks/site.h"
#include "capture/sfm/solve_cameras.h"
#include "core/base/files.h"
#include "core/base/jobs.h"
#include "core/image/codecs.h"
#include "document/edits/building_parts.h"
#include "document/edits/photo_edits.h"
#include "document/photos.h"
#include "formats/colmap.h"
#include "formats/fspy.h"
#include "formats/opensfm.h"
#include "workflows/reconstructed.h"

namespace mullion::workflows {
namespace {

namespace fs = std::filesystem;

fs::path picturesNear(const fs::path& model_folder) {
  fs::path folder = fs::weakly_canonical(fs::absolute(model_folder));
  for (int level = 0; level < 3; ++level, folder = folder.parent_path()) {
    if (std::error_code ignored; fs::is_directory(folder / "images", ignored)) {
      return folder / "images";
    }
  }
  fail("{}: there is no folder 'images' near it; say where its photos are with --images",
       model_folder.string());
}

struct Picture {
  /// Empty if the file is missing.
  std::string sha256;
  /// Clockwise, from the model's pixels to the upright photo's.
  int quarter_turns = 0;
};

Picture pictureOf(const fs::path& path, const Lens& lens) {
  if (std::error_code ignored; !fs::exists(path, ignored)) {
    return {};
  }
  const std::string bytes = readFile(path);
  return within(path.string(), [&] {
    const ImageInfo info = inspectImage(bytes);
    const std::optional<int> turns = info.quarterTurns();
    if (!turns) {
      fail("its EXIF mirrors it, which no camera can follow; save it upright, and solve again");
    }
    const int quarters = *turns;
    if (hasShapeOf(quarters % 2 == 1 ? lens.turned() : lens, info.width, info.height)) {
      return Picture{sha256(bytes), quarters};
    }
    // Some programs turn the pictures upright before COLMAP sees them.
    if (!hasShapeOf(lens, info.width, info.height)) {
      fail("it is {} x {}, but the model's is {} x {}; give the photos that were solved",
           info.width, info.height, lens.width, lens.height);
    }
    return Picture{sha256(bytes), 0};
  });
}

sfm::Reconstruction uprightScene(const formats::ColmapModel& model,
                                 const std::vector<Picture>& pictures) {
  sfm::Reconstruction scene;
  std::map<std::pair<std::size_t, int>, std::size_t> lenses;
  for (std::size_t i = 0; i < model.shots.size(); ++i) {
    Camera camera{model.lenses[model.shots[i].lens], model.shots[i].pose};
    for (int turn = 0; turn < pictures[i].quarter_turns; ++turn) {
      camera = camera.turned();
    }
    const auto [lens, is_new] =
        lenses.try_emplace({model.shots[i].lens, pictures[i].quarter_turns}, scene.lenses.size());
    if (is_new) {
      scene.lenses.push_back({camera.lens});
    }
    scene.views.push_back({model.shots[i].name, lens->second, camera.pose});
  }
  for (const formats::ColmapModel::Point& point : model.points) {
    sfm::Track track{point.at};
    for (auto [shot, pixel] : point.sightings) {
      Lens lens = model.lenses[model.shots[shot].lens];
      for (int turn = 0; turn < pictures[shot].quarter_turns; ++turn) {
        pixel = std::exchange(lens, lens.turned()).turned(pixel);
      }
      track.seen.push_back({static_cast<std::uint32_t>(shot), 0, pixel,
                            Eigen::Matrix2f::Identity() / sfm::pixelSigmaOf(lens)});
    }
    scene.tracks.push_back(std::move(track));
  }
  sfm::dropOutliers(scene, 8);
  return scene;
}

formats::OpenSfmModel readModel(const fs::path& path, fs::path& folder, InputFiles& originals) {
  const ReadRecorder recorder(originals);
  if (const std::optional<fs::path> colmap = formats::colmapFolderOf(path)) {
    folder = *colmap;
    return {formats::readColmap(folder)};
  }
  const std::optional<fs::path> file = formats::openSfmFileOf(path);
  if (!file) {
    fail(
        "{}: this is no COLMAP model, nor OpenSfM's; give the folder that holds cameras, images "
        "and "
        "points3D, as .bin or .txt, or a reconstruction.json",
        path.string());
  }
  folder = fs::absolute(*file).parent_path();
  return formats::readOpenSfm(*file);
}

/// A shot may be named without its picture's extension.
void addExtensions(formats::ColmapModel& model, const fs::path& folder) {
  std::map<fs::path, fs::path> by_stem;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (looksLikePicture(entry.path())) {
      by_stem[entry.path().stem()] = entry.path().filename();
    }
  }
  for (formats::ColmapModel::Shot& shot : model.shots) {
    if (by_stem.contains(shot.name) && !fs::exists(folder / shot.name, ignored)) {
      shot.name = by_stem[shot.name].string();
    }
  }
}

/// The document has the photos, but not yet their cameras.
std::pair<UnmarkedResult, sfm::Reconstruction> readScene(const fs::path& path,
                                                         const fs::path& images,
                                                         const Progress& progress) {
  report(progress, "Reading the model", 0);
  fs::path model_folder;
  InputFiles originals;
  formats::OpenSfmModel read = readModel(path, model_folder, originals);
  const formats::ColmapModel& model = read.model;
  if (std::error_code ignored; !images.empty() && !fs::is_directory(images, ignored)) {
    fail("{}: there is no such folder; give --images the one that holds the photos",
         images.string());
  }
  const fs::path folder =
      fs::weakly_canonical(fs::absolute(images.empty() ? picturesNear(model_folder) : images));
  addExtensions(read.model, folder);
  std::vector<Picture> pictures(model.shots.size());
  parallelFor(pictures.size(), progress, "Reading photos", [&](std::size_t i) {
    pictures[i] = pictureOf(folder / model.shots[i].name, model.lenses[model.shots[i].lens]);
  });
  const auto missing = std::ranges::count(pictures, "", &Picture::sha256);
  if (missing == std::ssize(pictures)) {
    fail("{}: none of the model's photos, such as {}, is there; say where they are with --images",
         folder.string(), model.shots[0].name);
  }
  UnmarkedResult result{.warnings = model.warnings};
  if (missing > 0) {
    const auto first = std::ranges::find(pictures, "", &Picture::sha256) - pictures.begin();
    result.warnings.push_back(
        fmt::format("{} of the model's photos {} not in {}, such as {}; relink them.", missing,
                    missing == 1 ? "is" : "are", folder.string(), model.shots[first].name));
  }
  result.document.originals = originals;
  result.document.datum.place_degrees = read.place_degrees;
  std::vector<Photo>& photos = result.document.photos;
  for (std::size_t i = 0; i < pictures.size(); ++i) {
    const std::string& name = model.shots[i].name;
    photos.push_back(
        {freeNameAmong(photos, name), (folder / name).lexically_normal(), pictures[i].sha256});
  }
  completeIds(result.document);
  return {std::move(result), uprightScene(model, pictures)};
}

UnmarkedResult inOwnFrame(UnmarkedResult result, const sfm::Reconstruction& scene) {
  takeBlocks(result, scene, {}, true);
  result.document.datum.is_ground_open = true;
  return result;
}

}  // namespace

UnmarkedResult importCameras(const fs::path& path, const fs::path& images,
                             const Progress& progress) {
  auto [result, scene] = readScene(path, images, progress);
  return inOwnFrame(std::move(result), scene);
}

UnmarkedResult importModel(const fs::path& path, const fs::path& images,
                           const UnmarkedOptions& options, const Progress& progress) {
  if (formats::isFspyName(path)) {
    formats::FspyProject project = formats::importFspy(path);
    return {.document = std::move(project.document), .warnings = std::move(project.warnings)};
  }
  // Edges and sky from this many pictures are enough to find blocks by.
  constexpr std::size_t most_studied = 40;
  auto read = readScene(path, images, progress);
  UnmarkedResult& result = read.first;
  sfm::Reconstruction& scene = read.second;
  if (scene.tracks.empty()) {
    if (!options.cameras_only) {
      result.gaps.push_back({"building",
                             "The model has cameras but no matched points to find blocks by. Give "
                             "the building's footprint, with From the Air or mullion aerial."});
    }
    return inOwnFrame(std::move(result), scene);
  }
  const std::vector<Photo>& photos = result.document.photos;
  const std::vector<std::size_t> studied = blocks::someViews(scene, most_studied);
  parallelFor(studied.size(), progress, "Finding edges", [&](std::size_t i) {
    if (const std::size_t view = studied[i]; !photos[view].sha256.empty()) {
      sfm::studyView(scene, view,
                     loadPhoto(photos[view], scene.lensOf(view), calibrate::segments_long_side));
    }
  });
  within(path.string(), [&] { takeScene(result, scene, options, progress); });
  return std::move(result);
}

}  // namespace mullion::workflows
