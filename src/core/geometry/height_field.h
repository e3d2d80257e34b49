#pragma once

#include <array>
#include <vector>

#include "core/geometry/polygon.h"

namespace mullion::inline core {

/// Level roofs over a plan whose sides run along x and y.
struct HeightField {
  /// The height of a cell that is not on the plan. It never changes.
  static constexpr double outside = -1;

  /// The cells' borders along x and y, rising.
  std::array<std::vector<double>, 2> lines;
  Eigen::ArrayXXd heights;

  /// Each cell has the number of times that the rings wind round it.
  static HeightField windingOf(const Region& rings);
  static HeightField prism(const Ring& plan, double height);

  Box2 bounds() const;
  Box2 cell(Eigen::Index x, Eigen::Index y) const;
  double top() const { return heights.maxCoeff(); }
  double heightAt(const Vec2& point) const;
  /// The heights of its roofs, rising.
  std::vector<double> levels() const;
  /// The outlines of what is higher than this. Each starts at its lowest left corner, heading +x.
  /// Parts that touch only at a corner are apart.
  Region contourAbove(double height) const;
  /// How many upright edges it has.
  int corners() const;
  /// How long its roofs' edges are together.
  double eaves() const;
  /// The area of its plan that is left bare.
  double bareArea() const;
  /// Whether it stands between a point and the eye.
  bool hides(const Vec3& point, const Vec3& eye) const;

  /// The index of the line within `reach` of this place, which is added if there is none.
  Eigen::Index lineAt(int axis, double place, double reach);
  /// Brings the cells in a box between two heights. Its sides go to lines within `reach`.
  void level(const Box2& box, const std::array<double, 2>& least_and_most, double reach);
  /// Drops the lines that part nothing.
  void simplify();

 private:
  /// 0 off the plan.
  double builtAt(Eigen::Index x, Eigen::Index y) const;
};

}  // namespace mullion::inline core
