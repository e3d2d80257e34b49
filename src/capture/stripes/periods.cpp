#include "capture/stripes/periods.h"

#include <algorithm>

#include "core/base/jobs.h"

namespace mullion::stripes {
namespace {

constexpr int period_stations = 128;
constexpr double scale_step = 1.03;

Signal atStations(const Signal& signal) {
  return Signal::LinSpaced(period_stations, 0, static_cast<double>(signal.size() - 1))
      .unaryExpr([&](double place) { return valueAt(signal, place); });
}

/// The local autocorrelation of the detail at `lag`, near each station.
Signal selfLikenessOf(const Signal& detail, double lag, double width) {
  const auto last = static_cast<double>(detail.size() - 1);
  Signal products = Signal::Zero(detail.size());
  Signal squares = products;
  for (auto i = static_cast<int>(std::ceil(lag / 2)); i + lag / 2 <= last; ++i) {
    const double before = valueAt(detail, i - lag / 2);
    const double after = valueAt(detail, i + lag / 2);
    products[i] = 2 * before * after;
    squares[i] = before * before + after * after;
  }
  return atStations(boxMean(products, width) / (boxMean(squares, width) + 1e-6));
}

/// By station, then scale.
Eigen::ArrayXXd meritsOf(const Signal& profile, const Signal& support, const Signal& periods) {
  Eigen::ArrayXXd merits(period_stations, periods.size());
  Eigen::ArrayXXd energies = merits;
  const Signal trust = (3 * support / support.maxCoeff()).min(1).sqrt();
  parallelFor(periods.size(), [&](std::size_t index) {
    const auto scale = static_cast<Eigen::Index>(index);
    const double period = periods[scale];
    const double width = std::max(3 * period, static_cast<double>(profile.size()) / 25);
    const Signal detail = trust * boxMean(profile - boxMean(profile, period), period / 8);
    // Twice the period correlates as well as the period.
    Signal finer = Signal::Zero(period_stations);
    for (const int parts : {2, 3, 5, 7}) {
      if (period / parts > 2) {
        finer = finer.max(selfLikenessOf(detail, period / parts, width));
      }
    }
    merits.col(scale) = selfLikenessOf(detail, period, width) - 0.6 * finer;
    energies.col(scale) = atStations(boxMean(detail.square(), width));
  });
  return merits.max(0) * (energies.colwise() / (energies.rowwise().maxCoeff() + 1e-9)).pow(0.15);
}

/// The best path through the stations, by the Viterbi algorithm.
Eigen::ArrayXi wayThrough(const Eigen::ArrayXXd& merits) {
  constexpr int greatest_change = 3;
  constexpr double change_cost = 0.12;
  const auto scales = static_cast<int>(merits.cols());
  Eigen::ArrayXXd sums = merits;
  Eigen::ArrayXXi from(period_stations, scales);
  for (int station = 1; station < period_stations; ++station) {
    for (int scale = 0; scale < scales; ++scale) {
      double best = -std::numeric_limits<double>::infinity();
      for (int other = std::max(scale - greatest_change, 0);
           other <= std::min(scale + greatest_change, scales - 1); ++other) {
        const double sum = sums(station - 1, other) - change_cost * std::pow(other - scale, 2);
        from(station, scale) = sum > best ? other : from(station, scale);
        best = std::max(best, sum);
      }
      sums(station, scale) += best;
    }
  }
  Eigen::ArrayXi way(period_stations);
  sums.row(period_stations - 1).maxCoeff(&way[period_stations - 1]);
  for (int station = period_stations - 1; station > 0; --station) {
    way[station - 1] = from(station, way[station]);
  }
  return way;
}

}  // namespace

Signal periodsOf(const Signal& profile, const Signal& support, const Vec2& range) {
  const int scales =
      std::max(static_cast<int>(std::log(range[1] / range[0]) / std::log(scale_step)), 1);
  const Signal periods =
      range[0] * Eigen::pow(scale_step, Signal::LinSpaced(scales, 0, scales - 1));
  const Eigen::ArrayXXd merits = meritsOf(profile, support, periods);
  const Eigen::ArrayXi way = wayThrough(merits);
  // In perspective, the square root of the period changes linearly.
  const Signal roots = periods(way).sqrt();
  const Signal weights = Signal::NullaryExpr(period_stations, [&](Eigen::Index i) {
                           return merits(i, way[i]);
                         }).pow(4);
  const Signal trend =
      trendOf(roots, weights, period_stations / 14.0).max(std::sqrt(range[0])).square();
  return Signal::LinSpaced(profile.size(), 0, period_stations - 1).unaryExpr([&](double station) {
    return valueAt(trend, station);
  });
}

}  // namespace mullion::stripes
