#pragma once

#include <array>
#include <functional>
#include <vector>

#include "core/grammar/shape.h"
#include "core/image/image.h"
#include "formats/site.h"
#include "mullion/progress.h"

namespace mullion::formats {

/// Buildings in parallel projection, with no light but that of their photos.
class OrthoView {
 public:
  /// It looks against the frame's normal, and is coarser if it would have over `most_pixels`; a
  /// coloured one, whose scale matters, is then left with no picture.
  OrthoView(const std::vector<SiteBuilding>& buildings, const Frame& frame, double pixels_per_m,
            double most_pixels, bool is_coloured, const Progress& progress);

  const Frame& frame() const { return frame_; }
  /// Of what it shows, in the frame.
  const Box2& bounds() const { return bounds_; }
  double pixelsPerM() const { return pixels_per_m_; }
  /// On white. Its lower left corner is that of the bounds.
  const Image& picture() const { return picture_; }
  /// The stretches of a line that nothing hides.
  std::vector<Segment2> seenPartsOf(const Segment3& line) const;
  /// Whether one plane runs on under a line in the frame, as where two blocks' roofs meet.
  bool isFlatAcross(const Segment2& line) const;

 private:
  struct Surface;
  /// Pixels from the top left, and metres towards the viewer.
  Vec3 toView(const Vec3& point) const;
  /// With a surface that has a picture, it colours the pixels that it is nearest at.
  void draw(const std::array<const MeshVertex*, 3>& corners, const Surface& surface,
            const std::function<void()>& go_on);
  bool isSeen(const Vec3& in_view) const;

  Frame frame_;
  Box2 bounds_;
  double pixels_per_m_ = 1;
  Eigen::Array2i size_;
  std::vector<float> nearness_;
  Image picture_;
};

}  // namespace mullion::formats
