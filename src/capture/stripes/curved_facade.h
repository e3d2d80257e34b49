#pragma once

#include <string>

#include "capture/stripes/stripes.h"
#include "core/geometry/camera.h"

namespace mullion::stripes {

/// A curved wall and its camera. The middle of its chord is over the origin, and it faces -y.
struct CurvedFacade {
  /// The point so far along the plan, at a height.
  Vec3 pointAt(const Vec2& on_wall) const;
  Vec2 size() const { return {lengthOf(plan), levels.back()}; }
  /// 0 if the facade shows no columns.
  int bays() const { return columns.size() > 2 ? static_cast<int>(columns.size()) - 1 : 0; }

  Camera camera;
  /// The standard deviation of the focal length, relative to its value.
  double focal_deviation = 0;
  /// From left to right, in even steps.
  Polyline plan;
  bool is_symmetric = false;
  /// The heights of the floors' borders, from 0.
  std::vector<double> levels;
  std::vector<bool> is_odd;
  /// How far along the plan the bays' borders are. With no columns to see, only its ends.
  std::vector<double> columns;
  double rms_px = 0;
};

/// Throws Error, with the cause, if the outline holds no floors.
CurvedFacade findCurvedFacade(const Image& photo, const CurvedStrokes& strokes,
                              std::optional<double> focal_hint_px = {});

}  // namespace mullion::stripes
