#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "document/document.h"
#include "mullion/progress.h"
#include "mullion/reports.h"

// The edits that solve photos with no marks. Each gives a new document or throws.

namespace mullion::workflows {

/// The cameras so far, and some of their points, roughly upright and at a building's size.
struct SolvePreview {
  std::vector<Pose> cameras;
  std::vector<Vec3> points;
};

struct UnmarkedOptions {
  /// Find no blocks.
  bool cameras_only = false;
  /// It is called from the working thread.
  std::function<void(SolvePreview)> watcher;
  /// The one whose photos are solved; by default the first.
  CaptureId capture;
};

struct UnmarkedResult {
  Document document;
  /// What could not be solved, why, and what to photograph or mark next.
  std::vector<GapInfo> gaps;
  std::vector<std::string> warnings;
  /// The one that was worked on.
  CaptureId capture;
};

/// Solves a capture's photos afresh. The building that they show replaces its photographed ones,
/// and is moved clear of any others.
/// Throws Error, saying why and what to do, if no photo can be solved.
UnmarkedResult solvePhotos(Document document, const UnmarkedOptions& options,
                           const Progress& progress = {});

/// Whether some photos have no camera, and enough others have to place them among.
bool hasPhotosToPlace(const Document& document, CaptureId capture = {});

/// Places the photos that have no camera among those that have, which stay where they are.
UnmarkedResult placePhotos(Document document, CaptureId capture = {},
                           const Progress& progress = {});

/// Solves the cameras again from the photos alone, in the frame that they are in now.
UnmarkedResult matchAgain(Document document, CaptureId capture, const Progress& progress = {});

/// The cameras of a COLMAP or OpenSfM model, in its own frame. With no `images`, they are looked
/// for in a folder of that name in or above the model's.
UnmarkedResult importCameras(const std::filesystem::path& path, const std::filesystem::path& images,
                             const Progress& progress = {});

/// The same; but if the model has points, they set the frame and give the building's blocks. It
/// also takes an fSpy project.
UnmarkedResult importModel(const std::filesystem::path& path, const std::filesystem::path& images,
                           const UnmarkedOptions& options, const Progress& progress = {});

}  // namespace mullion::workflows
