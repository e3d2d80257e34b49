#pragma once

#include <vector>

#include "synthetic/scene.h"

// Shapes are given in a Frame: x and y in its plane, and z out of it, along its normal.

namespace mullion::synthetic {

/// The frame of the wall between two points on the ground, left and right as seen from outside.
Frame wallFrame(const Vec2& left, const Vec2& right);

inline Vec3 pointIn(const Frame& frame, double x, double y, double z) {
  return frame.toWorld({x, y}) + z * frame.normal;
}

inline Box2 rectangle(double left, double bottom, double right, double top) {
  return {Vec2(left, bottom), Vec2(right, top)};
}

inline Box2 inset(const Box2& area, double margin) {
  return {area.min() + Vec2(margin, margin), area.max() - Vec2(margin, margin)};
}

/// The part of `area` between these shares of its width and height.
inline Box2 partOf(const Box2& area, double left, double bottom, double right, double top) {
  return {area.min() + area.sizes().cwiseProduct(Vec2(left, bottom)),
          area.min() + area.sizes().cwiseProduct(Vec2(right, top))};
}

void addPanel(Scene& scene, const Frame& frame, const Box2& area, double z, MaterialId material);

/// A convex outline, made solid from `back` to `front`.
void addPrism(Scene& scene, const Frame& frame, const std::vector<Vec2>& outline, double back,
              double front, MaterialId material);

void addBox(Scene& scene, const Frame& frame, const Box2& area, double back, double front,
            MaterialId material);

/// A straight bar of this width between two points of the plane.
void addBar(Scene& scene, const Frame& frame, const Segment2& line, double width, double back,
            double front, MaterialId material);

/// Four bars just inside `area`.
void addBorder(Scene& scene, const Frame& frame, const Box2& area, double width, double back,
               double front, MaterialId material);

/// A wall with openings, whose reveals go `depth` into it.
void addWall(Scene& scene, const Frame& frame, const Box2& area, const std::vector<Box2>& openings,
             double depth, MaterialId material);

/// Runs a profile of (distance outwards, height) along a counter-clockwise path on the ground,
/// mitred at its corners. A path that ends where it starts is closed.
void addMoulding(Scene& scene, const std::vector<Vec2>& path, const std::vector<Vec2>& profile,
                 MaterialId material);

/// A tapering tube with open ends.
void addTube(Scene& scene, const Segment3& axis, double from_radius, double to_radius,
             MaterialId material);

}  // namespace mullion::synthetic
