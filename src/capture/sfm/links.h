#pragma once

#include "capture/sfm/estimators.h"
#include "capture/sfm/features.h"
#include "capture/sfm/reconstruction.h"
#include "mullion/progress.h"

namespace mullion::sfm {

/// An edge of the view graph: the feature matches between two photos.
struct Link {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  /// The putative matches, by descriptor alone. They are kept because known poses verify them
  /// better than two-view geometry does.
  std::vector<Match> alike;
  /// The inliers of the two-view geometry.
  std::vector<Match> agreeing;
  /// The number of inliers that are distinct, and have other inliers near them.
  int strength = 0;
  /// The link is weak, most of its inliers are on repeated features, and one of its photos has a
  /// stronger link. It may join two similar sides of the building, so it can confirm poses but not
  /// give one.
  bool is_doubtful = false;
};

/// Builds the view graph. Preemptive matching of the largest features chooses a few partners for
/// each photo, which are then matched in full. The strongest links come first. The descriptors of a
/// photo that lies on its side are rotated to match.
std::vector<Link> linkViews(const Reconstruction& scene, std::vector<Features>& features,
                            const Progress& progress);

RayPairs raysOf(const Reconstruction& scene, const std::vector<Features>& features,
                const Link& link, const std::vector<Match>& matches);

/// The pixel sigma of the coarser of the two photos, in normalised camera coordinates.
double raySigmaOf(const Reconstruction& scene, const Link& link);

/// The connected components: for each view, the lowest index among the views that links join it to.
std::vector<std::size_t> groupsOf(std::size_t view_count, const std::vector<Link>& links);

}  // namespace mullion::sfm
