#pragma once

#include <functional>
#include <optional>

#include "core/geometry/camera.h"
#include "core/scenery/scenery.h"
#include "render/gl/surfaces.h"
#include "render/ink/drawing.h"

namespace mullion::ink {

/// Collects a drawing's lines, and removes the hidden ones against a depth map. Positions are in
/// the pinhole's pixels, and widths in units of a usual line.
class LineCanvas {
 public:
  /// A point on a line that is being drawn.
  struct LineSample {
    Vec2 pixel;
    /// An index into the surface map.
    std::size_t index = 0;
    /// The unit direction across the line.
    Vec2 across;
    double depth_m = 0;
  };
  /// The width to draw at a sample; 0 lifts the pen.
  using WidthFunction = std::function<double(const LineSample&)>;

  /// `map` was rendered through `pinhole`; the lines are distorted to where `lens` sees them.
  LineCanvas(gl::SurfaceMap map, Camera pinhole, Lens lens, const Pen& pen);

  const gl::SurfaceMap& map() const { return map_; }
  const Camera& camera() const { return camera_; }
  double threshold() const { return pen_.threshold; }
  /// The width of a usual line, in pixels. It grows with the picture, so that a larger one is the
  /// same drawing.
  double unit() const { return unit_; }

  /// The index of the nearest pixel.
  std::size_t indexAt(const Vec2& pixel) const;
  /// From 0 to 1.
  double brightnessAt(std::size_t index) const { return map_.brightness[index] / 255.0; }
  /// The depth test: whether nothing occludes the sample.
  bool isSeen(const LineSample& sample) const;
  /// The greatest scale, in pixels a metre, of anything in a ball; 0 if none of it is in sight.
  double scaleWithin(const Vec3& centre, double radius_m) const;

  /// Draws the parts of a line in the world where `width_at` is not zero. Parts that reach the
  /// line's ends run on by `overshoot`, as in a hand drawing.
  void follow(const Segment3& segment, const WidthFunction& width_at, double overshoot = 0);
  void followFlat(const Segment2& segment, const WidthFunction& width_at);
  /// Draws a segment with the slight waver of a hand.
  void draw(const Segment2& segment, double width);

  Drawing finish() && { return std::move(drawing_); }

 private:
  /// The third coordinates are inverse depths.
  void followOnPaper(Vec3 from, Vec3 to, const WidthFunction& width_at, double overshoot);
  Eigen::Vector2f onPaper(const Vec2& pixel) const;

  gl::SurfaceMap map_;
  Camera camera_;
  Lens lens_;
  Pen pen_;
  double unit_;
  Drawing drawing_;
};

/// One step of Liang-Barsky clipping: cuts the range of `t` in `from + t * (to - from)` to where a
/// linear quantity with these values at the two ends is not negative. False if nothing is left.
bool keepPositive(double at_from, double at_to, double& first, double& last);

}  // namespace mullion::ink
