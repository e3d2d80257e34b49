#pragma once

#include <memory>
#include <mutex>

#include "editor/sight.h"
#include "workflows/unmarked.h"

// What the 3D view shows of photos that are solved with no marks.

namespace mullion::editor {

/// The latest glimpse, from the thread that solves to the one that draws.
class LiveGlimpse {
 public:
  void set(workflows::Glimpse glimpse);
  /// Null until there is one.
  std::shared_ptr<const workflows::Glimpse> get() const;

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const workflows::Glimpse> latest_;
};

void addGlimpse(Overlay& overlay, const Sight& sight, const workflows::Glimpse& glimpse);

/// Tints and names the building's walls that no photo shows.
void addGuessedFaces(Overlay& overlay, const Sight& sight, const Building& building,
                     const std::vector<Solid>& solids);

/// Shows the buildings and the cameras round them.
void frameWithCameras(Workspace& workspace, const Document& document);

}  // namespace mullion::editor
