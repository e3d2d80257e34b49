#pragma once

#include "document/source_photo.h"
#include "document/tower.h"
#include "mullion/progress.h"

namespace mullion::aerial {

struct ViewCues;

struct TowerOptions {
  /// Find the rewrites by the paper's two signals alone.
  bool signals_only = false;
};

struct FoundTower {
  Tower tower;
  /// The photos hardly favour the tower over an empty lot.
  bool is_doubtful = false;
  /// For each photo that was used: its pose, turned a little so that the roofs' edges fit.
  std::vector<std::optional<Pose>> poses;
};

/// The building that stands on a lot, whose ground is at 0. Of many photos, eight from all round
/// are used. Throws Error if none shows the lot.
FoundTower findTower(const Lot& lot, const std::vector<SourcePhoto>& photos,
                     const TowerOptions& options = {}, const Progress& progress = {});

/// The cues of the photos that `findTower` would use, in the lot's frame, for `signalsOf`.
std::vector<ViewCues> viewsOf(const Tower& tower, const std::vector<SourcePhoto>& photos);

}  // namespace mullion::aerial
