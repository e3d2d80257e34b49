#include "api/state.h"
#include "api/values.h"
#include "capture/calibrate/calibrate.h"
#include "capture/calibrate/grey.h"
#include "capture/calibrate/surroundings.h"
#include "core/base/files.h"
#include "document/captures.h"
#include "document/edits/photo_edits.h"
#include "mullion/calibration.h"
#include "workflows/found_layouts.h"

namespace mullion {
namespace {

namespace fs = std::filesystem;

PhotoFiles atLeastOne(PhotoFiles files) {
  if (files.photos.empty()) {
    fail("{}", files.problems.empty() ? "no photos were given" : files.problems.front());
  }
  return files;
}

/// Adds the photos that can be read, and returns a sentence for each that cannot.
std::vector<std::string> addFiles(Document& document, CaptureId capture,
                                  const std::vector<fs::path>& paths, const Progress& progress) {
  PhotoFiles files = atLeastOne(readPhotoFiles(paths, progress));
  const std::size_t expected = document.photos.size() + files.photos.size();
  addPhotos(document, files.photos, capture);
  for (std::string& problem : files.problems) {
    problem = fmt::format("Left out: {}.", problem);
  }
  if (const std::size_t copies = expected - document.photos.size(); copies > 0) {
    files.problems.push_back(
        fmt::format("Left out: {} that the project has already.",
                    copies == 1 ? "a photo" : fmt::format("{} photos", copies)));
  }
  return files.problems;
}

std::string nameOf(const std::vector<fs::path>& paths) {
  return paths.front().string() + (paths.size() > 1 ? " and the rest" : "");
}

bool wantsStyle(const CaptureOptions& options) {
  return !options.cameras_only && !options.blocks_only;
}

workflows::UnmarkedResult styled(workflows::UnmarkedResult result, const Progress& progress) {
  workflows::Tasks tasks = workflows::missingStyleTasks(result.document);
  std::erase_if(tasks, [&](const workflows::Task& task) {
    const Building& building =
        result.document.buildings[indexOf(result.document, task.building).value()];
    return !mayUse(result.document, building, result.capture);
  });
  result.document = workflows::runAll(std::move(result.document), tasks, result.warnings, progress);
  return result;
}

/// From the capture's photos, as far as the options ask.
workflows::UnmarkedResult captured(Document document, CaptureId capture,
                                   const std::vector<fs::path>& paths,
                                   const CaptureOptions& options, const Progress& progress) {
  const workflows::UnmarkedOptions own{.cameras_only = options.cameras_only, .capture = capture};
  return within(nameOf(paths), [&] {
    return wantsStyle(options)
               ? styled(workflows::capturePhotos(std::move(document), own, progress), progress)
               : workflows::solvePhotos(std::move(document), own, progress);
  });
}

void tell(CaptureReport* report, const workflows::UnmarkedResult& result,
          std::vector<std::string> warnings) {
  if (report != nullptr) {
    *report = captureReportOf(result, std::move(warnings));
  }
}

}  // namespace

CaptureReport captureReportOf(const workflows::UnmarkedResult& result,
                              std::vector<std::string> warnings) {
  CaptureReport report{.warnings = std::move(warnings)};
  std::ranges::copy(result.warnings, std::back_inserter(report.warnings));
  report.gaps = result.gaps;
  return report;
}

PhotoCalibration calibratePhoto(const fs::path& path) {
  const std::string bytes = readFile(path);
  return within(path.string(), [&] {
    const ImageInfo info = inspectImage(bytes);
    const Image picture = decodeImage(bytes, calibrate::segments_long_side);
    const Vec2 size(info.width, info.height);
    const std::optional<calibrate::Calibration> found = calibrate::calibrate(
        calibrate::builtSegments(calibrate::findSegments(calibrate::greyOf(picture), size),
                                 calibrate::surroundingsOf(picture), size),
        info.width, info.height, info.focal_px);
    if (!found) {
      fail(
          "it has too few straight edges that run upright and level; photograph two walls and the "
          "corner between them");
    }
    PhotoCalibration calibration{.width = info.width,
                                 .height = info.height,
                                 .focal_px = found->lens.focal_px,
                                 .focal_deviation = found->focal_deviation,
                                 .k1 = found->lens.k1,
                                 .horizon = toArray(found->horizon()),
                                 .edges = found->edges,
                                 .assumptions = found->assumptions};
    for (int axis = 0; axis < 3; ++axis) {
      calibration.camera_from_world[axis] = toArray(found->camera_from_world.row(axis));
      calibration.vanishing_points[axis] = toArray(found->vanishingPoint(axis));
    }
    return calibration;
  });
}

Project Project::fromPhotos(const std::vector<fs::path>& paths, const CaptureOptions& options,
                            CaptureReport* report, const Progress& progress) {
  Document document;
  std::vector<std::string> warnings = addFiles(document, {}, paths, progress);
  workflows::UnmarkedResult result = captured(std::move(document), {}, paths, options, progress);
  tell(report, result, std::move(warnings));
  return Project(State::share({std::move(result.document), nameOf(paths)}));
}

void Project::addBuildingFromPhotos(const std::vector<fs::path>& paths,
                                    const CaptureOptions& options, CaptureReport* report,
                                    const Progress& progress) {
  Document document = state_->document;
  const CaptureId capture = addCapture(document);
  std::vector<std::string> warnings = addFiles(document, capture, paths, progress);
  workflows::UnmarkedResult result =
      captured(std::move(document), capture, paths, options, progress);
  tell(report, result, std::move(warnings));
  state_ = state_->with(std::move(result.document));
}

Project Project::fromCameras(const fs::path& path, const fs::path& images,
                             const CaptureOptions& options, CaptureReport* report,
                             const Progress& progress) {
  workflows::UnmarkedResult result =
      workflows::importModel(path, images, {options.cameras_only}, progress);
  if (wantsStyle(options)) {
    result = styled(workflows::withLayouts(std::move(result), progress), progress);
  }
  tell(report, result, {});
  return Project(State::share(State{std::move(result.document), path.string()}));
}

std::vector<std::string> Project::addPhotos(const std::vector<fs::path>& paths,
                                            const Progress& progress) {
  Document document = state_->document;
  std::vector<std::string> warnings =
      addFiles(document, state_->selectedCapture(), paths, progress);
  within(state_->source, [&] { validate(document); });
  state_ = state_->with(std::move(document));
  return warnings;
}

std::vector<std::string> Project::relinkPhotos(const std::vector<fs::path>& paths,
                                               const Progress& progress) {
  const PhotoFiles files = atLeastOne(readCandidates(state_->document.photos, paths, progress));
  Document document = state_->document;
  std::vector<std::string> warnings =
      within(state_->source, [&] { return mullion::relinkPhotos(document, files.photos); });
  state_ = state_->with(std::move(document));
  return warnings;
}

}  // namespace mullion
