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

/// Local linear regression. The trend runs on straight through stretches that have no weight.
Signal trendOf(const Signal& signal, const Signal& weights, double sigma);

/// Pearson's correlation, from -1 to 1; 0 if either signal is constant.
double correlationOf(const Signal& one, const Signal& other);

/// Where the parabola through three values in a row peaks, from the middle one.
double peakOffset(double before, double peak, double after);

double lengthOf(const Polyline& line);
/// The point at this arc length. Beyond its ends, the line is extended straight.
Vec2 pointAlong(const Polyline& line, double distance);
/// With `steps` equal steps.
Polyline resampled(const Polyline& line, int steps);

}  // namespace mullion::stripes
