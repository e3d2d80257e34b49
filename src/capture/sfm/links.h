#pragma once

#include "capture/sfm/estimators.h"
#include "capture/sfm/features.h"
#include "capture/sfm/reconstruction.h"
#include "mullion/progress.h"

namespace mullion::sfm {

/// What two photos have in common.
struct Link {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  /// All that look alike. Known poses tell more surely than two photos alone which are right.
  std::vector<Match> alike;
  /// Those that one motion of the camera explains.
  std::vector<Match> agreeing;
  /// How many of these are distinct, and have others round them.
  int strength = 0;
  /// It is weak, one of its photos has a better, and most that agrees in it is repeated. It may
  /// join two like sides, so it can confirm poses but not give one.
  bool is_doubtful = false;
};

/// Matches each photo with the few that its largest features say are most like it. The strongest
/// links come first. The features of a photo that lies on its side are turned to match.
std::vector<Link> linkViews(const Reconstruction& scene, std::vector<Features>& features,
                            const Progress& progress);

RayPairs raysOf(const Reconstruction& scene, const std::vector<Features>& features,
                const Link& link, const std::vector<Match>& matches);

/// A grain of the coarser of the two photos, as a difference of rays.
double raySigmaOf(const Reconstruction& scene, const Link& link);

/// For each view, the lowest index among those that links join it to.
std::vector<std::size_t> groupsOf(std::size_t view_count, const std::vector<Link>& links);

}  // namespace mullion::sfm
