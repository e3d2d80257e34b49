#include "capture/stripes/signal.h"

#include <algorithm>
#include <numeric>

namespace mullion::stripes {

double valueAt(const Signal& signal, double place) {
  const double inside = std::clamp(place, 0.0, static_cast<double>(signal.size() - 1));
  const auto low = static_cast<Eigen::Index>(inside);
  const double next = signal[std::min(low + 1, signal.size() - 1)];
  return signal[low] + (next - signal[low]) * (inside - static_cast<double>(low));
}

Signal boxMean(const Signal& signal, double width) {
  Signal sums = Signal::Zero(signal.size() + 1);
  std::partial_sum(signal.begin(), signal.end(), sums.begin() + 1);
  const auto size = static_cast<double>(signal.size());
  const double span = std::clamp(width, 1.0, size);
  return Signal::NullaryExpr(signal.size(), [&](Eigen::Index i) {
    const double from = std::clamp(static_cast<double>(i) + 0.5 - span / 2, 0.0, size - span);
    return (valueAt(sums, from + span) - valueAt(sums, from)) / span;
  });
}

Signal trendOf(const Signal& signal, const Signal& weights, double sigma) {
  const Signal places =
      Signal::LinSpaced(signal.size(), 0, static_cast<double>(signal.size() - 1) / sigma);
  return Signal::NullaryExpr(signal.size(), [&](Eigen::Index i) {
    const Signal away = places - places[i];
    // The kernel's long tails reach across gaps.
    const Signal near = (weights + 1e-12) / (1 + away.square() / 4).cube();
    const double middle = (near * away).sum() / near.sum();
    const double mean = (near * signal).sum() / near.sum();
    const double slope =
        (near * (away - middle) * signal).sum() / (near * ((away - middle).square() + 1e-3)).sum();
    return mean - slope * middle;
  });
}

double correlationOf(const Signal& one, const Signal& other) {
  const Signal first = one - one.mean();
  const Signal second = other - other.mean();
  return (first * second).sum() / std::sqrt(first.square().sum() * second.square().sum() + 1e-12);
}

double peakOffset(double before, double peak, double after) {
  const double bend = before - 2 * peak + after;
  return bend < 0 ? std::clamp((before - after) / (2 * bend), -0.5, 0.5) : 0;
}

double lengthOf(const Polyline& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    length += (line[i] - line[i - 1]).norm();
  }
  return length;
}

Vec2 pointAlong(const Polyline& line, double distance) {
  std::size_t i = 1;
  for (; i + 1 < line.size() && distance > (line[i] - line[i - 1]).norm(); ++i) {
    distance -= (line[i] - line[i - 1]).norm();
  }
  return line[i - 1] + distance * (line[i] - line[i - 1]).normalized();
}

Polyline resampled(const Polyline& line, int steps) {
  const double length = lengthOf(line);
  Polyline even(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    even[i] = pointAlong(line, length * i / steps);
  }
  return even;
}

}  // namespace mullion::stripes
