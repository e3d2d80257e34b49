#include "render/ink/line_canvas.h"

#include <algorithm>

#include "core/scenery/noise.h"

namespace mullion::ink {
namespace {

constexpr double near_m = 0.05;
constexpr double step_px = 1.25;
constexpr double usual_long_side = 1400;
constexpr double least_unit = 0.8;

}  // namespace

bool keepPositive(double at_from, double at_to, double& first, double& last) {
  if (at_from < 0 && at_to < 0) {
    return false;
  }
  if (at_from < 0) {
    first = std::max(first, at_from / (at_from - at_to));
  } else if (at_to < 0) {
    last = std::min(last, at_from / (at_from - at_to));
  }
  return first < last;
}

LineCanvas::LineCanvas(gl::SurfaceMap map, Camera pinhole, Lens lens, const Pen& pen)
    : map_(std::move(map)),
      camera_(std::move(pinhole)),
      lens_(std::move(lens)),
      pen_(pen),
      unit_(std::max(least_unit, std::max(lens_.width, lens_.height) / usual_long_side)),
      drawing_{lens_.width, lens_.height} {}

std::size_t LineCanvas::indexAt(const Vec2& pixel) const {
  return static_cast<std::size_t>(std::clamp(static_cast<int>(pixel.y()), 0, map_.height - 1)) *
             map_.width +
         std::clamp(static_cast<int>(pixel.x()), 0, map_.width - 1);
}

bool LineCanvas::isSeen(const LineSample& sample) const {
  // An edge may fall on either side of a pixel's centre, so either neighbour will do.
  const double least = sample.depth_m * (1 - 1 / camera_.lens.focal_px) - 0.01;
  return map_.depths_m[sample.index] > least ||
         map_.depths_m[indexAt(sample.pixel + sample.across)] > least ||
         map_.depths_m[indexAt(sample.pixel - sample.across)] > least;
}

double LineCanvas::scaleWithin(const Vec3& centre, double radius_m) const {
  const Lens& lens = camera_.lens;
  const Vec3 seen = camera_.pose.toCamera(centre);
  const Vec2 size(lens.width, lens.height);
  for (int axis = 0; axis < 2; ++axis) {
    const Vec2 place(seen[axis], seen.z());
    if (place.dot(Vec2(lens.focal_px, lens.principal_px[axis]).normalized()) < -radius_m ||
        place.dot(Vec2(-lens.focal_px, size[axis] - lens.principal_px[axis]).normalized()) <
            -radius_m) {
      return 0;
    }
  }
  return lens.focal_px / std::max(seen.z() - radius_m, near_m);
}

void LineCanvas::follow(const Segment3& segment, const WidthFunction& width_at, double overshoot) {
  const Vec3 from = camera_.pose.toCamera(segment.from);
  const Vec3 to = camera_.pose.toCamera(segment.to);
  double first = 0;
  double last = 1;
  if (!keepPositive(from.z() - near_m, to.z() - near_m, first, last)) {
    return;
  }
  const auto project = [&](double part) {
    const Vec3 point = from + part * (to - from);
    const Vec2 pixel = camera_.lens.principal_px + camera_.lens.focal_px * point.hnormalized();
    return Vec3(pixel.x(), pixel.y(), 1 / point.z());
  };
  followOnPaper(project(first), project(last), width_at, overshoot);
}

void LineCanvas::followFlat(const Segment2& segment, const WidthFunction& width_at) {
  followOnPaper(segment.from.homogeneous(), segment.to.homogeneous(), width_at, 0);
}

void LineCanvas::followOnPaper(Vec3 from, Vec3 to, const WidthFunction& width_at,
                               double overshoot) {
  double first = 0;
  double last = 1;
  if (!keepPositive(from.x(), to.x(), first, last) ||
      !keepPositive(from.y(), to.y(), first, last) ||
      !keepPositive(map_.width - from.x(), map_.width - to.x(), first, last) ||
      !keepPositive(map_.height - from.y(), map_.height - to.y(), first, last)) {
    return;
  }
  const Vec3 whole = to - from;
  to = from + last * whole;
  from += first * whole;
  const double length = (to - from).head<2>().norm();
  if (length < 0.3) {
    return;
  }
  const Vec2 along = (to - from).head<2>() / length;
  const int steps = static_cast<int>(length / step_px) + 1;
  const Vec3 step = (to - from) / steps;
  LineSample sample{.across = {-along.y(), along.x()}};
  double held = 0;
  int start = 0;
  for (int i = 0; i <= steps; ++i) {
    const Vec3 place = from + (i + 0.5) * step;
    sample.pixel = place.head<2>();
    sample.index = indexAt(sample.pixel);
    sample.depth_m = 1 / place.z();
    const double width = i < steps ? width_at(sample) : 0;
    if (width == held) {
      continue;
    }
    // A lone step of a longer line is a hidden one that grazes an edge.
    if (held > 0 && (i - start > 1 || steps < 3 || width > 0)) {
      const Vec2 beyond = (i - start > 8 ? overshoot * unit_ : 0) * along;
      draw({(from + start * step).head<2>() - (start == 0 ? 1 : 0) * beyond,
            (from + i * step).head<2>() + (i == steps ? 1 : 0) * beyond},
           held);
    }
    held = width;
    start = i;
  }
}

// The waver belongs to the paper, so lines that meet still do.
Eigen::Vector2f LineCanvas::onPaper(const Vec2& pixel) const {
  constexpr double wavelength = 23;
  constexpr double waver = 0.4;
  const Vec2 place = pixel / (wavelength * unit_);
  const Vec2 moved =
      pixel + waver * unit_ *
                  Vec2(smoothNoise(place.x(), place.y(), 1), smoothNoise(place.x(), place.y(), 2));
  return lens_.pixelFromRay((moved - camera_.lens.principal_px) / camera_.lens.focal_px)
      .cast<float>();
}

void LineCanvas::draw(const Segment2& segment, double width) {
  constexpr double piece_length = 14;
  const Vec2 whole = segment.to - segment.from;
  const int pieces = static_cast<int>(whole.norm() / (piece_length * unit_)) + 1;
  Eigen::Vector2f from = onPaper(segment.from);
  for (int i = 1; i <= pieces; ++i) {
    const Eigen::Vector2f to = onPaper(segment.from + whole * i / pieces);
    drawing_.lines.push_back({from, to, static_cast<float>(width * unit_ * pen_.weight)});
    from = to;
  }
}

}  // namespace mullion::ink
