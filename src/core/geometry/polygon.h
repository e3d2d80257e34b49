#pragma once

#include <vector>

#include "core/geometry/vectors.h"

namespace mullion::inline core {

/// An open line.
using Polyline = std::vector<Vec2>;
/// A closed line; the last point joins the first.
using Ring = std::vector<Vec2>;
/// Outlines, counter-clockwise, and their holes, clockwise.
using Region = std::vector<Ring>;

/// Positive if counter-clockwise.
double signedArea(const Ring& ring);
double area(const Region& region);
Box2 boundsOf(const Region& region);
Ring ringOf(const Box2& box);
bool contains(const Region& region, const Vec2& point);

/// Whether the region has an area, no edges that cross, and its holes inside its outlines.
bool isSimple(const Region& region);

/// The union of overlapping regions, given as one. Cracks under a millimetre close, and points
/// within that of a straight edge go.
Region unite(const Region& rings);
/// What is left of `region` without `cut`, less slivers under a millimetre.
Region subtract(const Region& region, const Region& cut);

/// What a ring encloses, whichever way it runs and wherever it crosses or touches itself.
Region enclosedBy(const Ring& ring);
/// Each outline, with its holes after it.
std::vector<Region> islandsOf(const Region& region);
/// Without the points that lie within this of the line between their neighbours.
Region straightened(const Region& region, double tolerance);

/// The part of a convex ring where `normal.dot(point) <= offset`.
Ring clipConvex(const Ring& ring, const Vec2& normal, double offset);
Ring clipConvex(const Ring& ring, const Box2& box);

/// Convex pieces that tile the region: trapezoids with upright sides, from left to right, each
/// with four corners counter-clockwise from the lower left. A triangle has one corner twice.
std::vector<Ring> trapezoids(const Region& region);

}  // namespace mullion::inline core
