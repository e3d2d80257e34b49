#pragma once

#include "capture/sfm/links.h"

namespace mullion::sfm {

/// Triangulates the matches between solved views into the scene's tracks, keeping those that agree
/// with the poses.
class TrackBuilder {
 public:
  static constexpr int no_track = -1;

  TrackBuilder(Reconstruction& scene, const std::vector<Features>& features,
               const std::vector<Link>& links);

  /// Forgets the tracks, and makes them anew for the cameras as they are now.
  void rebuild();
  /// Adds the links of a view that has just been given its pose.
  void addView(std::size_t view);

  /// The loop-closure check: whether the poses, which other links gave, explain this link. A false
  /// link, between two similar sides or bays of a building, fails it.
  bool closes(const Link& link) const;

  int trackOf(std::size_t view, std::size_t feature) const { return track_of_[view][feature]; }
  Observation observationOf(std::size_t view, std::size_t feature) const;

 private:
  void updateRays(std::size_t view);
  void addLink(const Link& link, bool distinct);
  void addMatch(const Link& link, const Match& match);
  /// Triangulates the track's point. False if its rays do not meet.
  bool intersect(Track& track) const;

  Reconstruction& scene_;
  const std::vector<Features>& features_;
  const std::vector<Link>& links_;
  std::vector<std::vector<int>> track_of_;
  std::vector<std::vector<Vec2>> rays_;
};

}  // namespace mullion::sfm
