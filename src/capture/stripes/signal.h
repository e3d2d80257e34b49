#pragma once

#include <vector>

#include "core/geometry/polygon.h"

namespace mullion::stripes {

/// Values at even steps. Places count from the first.
using Signal = Eigen::ArrayXd;

/// Interpolated, and constant beyond the ends.
double valueAt(const Signal& signal, double place);

/// The mean over a window about each place, whose width need not be whole.
Signal boxMean(const Signal& signal, double width);

/// At each place, the value of the straight line that fits its neighbourhood. It runs on straight
/// through stretches that have no weight.
Signal trendOf(const Signal& signal, const Signal& weights, double sigma);

/// From -1 to 1; 0 if either is constant.
double correlationOf(const Signal& one, const Signal& other);

/// Where the parabola through three values in a row peaks, from the middle one.
double peakOffset(double before, double peak, double after);

double lengthOf(const Polyline& line);
/// The point so far along it. Its ends run on straight.
Vec2 pointAlong(const Polyline& line, double distance);
/// With `steps` equal steps.
Polyline resampled(const Polyline& line, int steps);

}  // namespace mullion::stripes
