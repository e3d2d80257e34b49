#pragma once

#include <memory>
#include <mutex>

#include "editor/sight.h"
#include "workflows/unmarked.h"

// What the 3D view shows of photos that are solved with no marks.

namespace mullion::editor {

/// The latest preview, from the thread that solves to the one that draws.
class LiveSolvePreview {
 public:
  void set(workflows::SolvePreview preview);
  /// Null until there is one.
  std::shared_ptr<const workflows::SolvePreview> get() const;

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const workflows::SolvePreview> latest_;
};

void addSolvePreview(Overlay& overlay, const Sight& sight, const workflows::SolvePreview& preview);

/// Tints and names the building's walls that no photo shows.
void addGuessedFaces(Overlay& overlay, const Sight& sight, const Building& building,
                     const std::vector<Solid>& solids);

/// Shows the buildings and the cameras round them.
void frameWithCameras(Workspace& workspace, const Document& document);

}  // namespace mullion::editor
