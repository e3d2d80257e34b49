#pragma once

#include "capture/stripes/direction_field.h"
#include "capture/stripes/signal.h"

namespace mullion::stripes {

/// An outlined area resampled into tracks, about a pixel apart, that follow one family of lines.
/// Sample lines cross all the tracks, and each is shifted until it aligns with its neighbours.
class Straightened {
 public:
  Straightened(const OutlinedArea& area, const DirectionField& field);

  /// Each track's mean, which is the vote of all sample lines.
  const Signal& profile() const { return profile_; }
  /// How many pixels of the area each track has.
  const Signal& support() const { return support_; }
  /// Where the outline begins and ends, in tracks.
  Vec2 ends() const { return ends_; }
  /// A track in pixels, for as long as it, or a track within `reach` of it, is inside the area.
  Polyline trace(double track, double reach) const;

 private:
  struct Band {
    Signal sums;
    Signal counts;
  };

  Vec2 pixelAt(double track, double line) const;
  void followField(const DirectionField& field);
  std::vector<Band> sampleBands() const;
  void slideLines(const std::vector<Band>& bands);
  void findEnds();

  const OutlinedArea& area_;
  /// A pixel is `origin_ + axes_ * (across, along)`.
  Vec2 origin_;
  Eigen::Matrix2d axes_;
  Box2 extent_;
  double line_step_ = 1;
  /// For each sample line, where each track crosses it.
  std::vector<Signal> crossings_;
  Signal profile_;
  Signal support_;
  Vec2 ends_;
};

}  // namespace mullion::stripes
