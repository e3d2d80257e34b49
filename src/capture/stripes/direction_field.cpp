#include "capture/stripes/direction_field.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <queue>

#include "capture/stripes/signal.h"
#include "core/base/jobs.h"

namespace mullion::stripes {
namespace {

constexpr int bins = 180;

/// A window on the outlined area.
struct Cell {
  Eigen::Vector2i index;
  /// The centroid of the window's contrast.
  Vec2 centre = Vec2::Zero();
  /// For each degree of orientation, the energy of the lines that run that way.
  Signal energy;

  double energyAt(int degree) const { return energy[(degree % bins + bins) % bins]; }
};

struct Reading {
  double degree = 0;
  double weight = 0;
};

/// Both parts of the gradient, as one complex picture.
cv::Mat_<cv::Vec2f> gradientOf(const OutlinedArea& area, const Eigen::Vector2i& middle, int side,
                               Vec2& centre) {
  const Eigen::Vector2i corner = middle.array() - side / 2;
  const Eigen::ArrayXf taper =
      Eigen::ArrayXf::LinSpaced(side, 0, std::numbers::pi_v<float>).sin().square();
  cv::Mat_<cv::Vec2f> gradient(side, side, cv::Vec2f());
  Vec3 moments = Vec3::Zero();
  double cover = 0;
  for (int y = std::max(corner.y(), 2); y < corner.y() + side && y + 2 < area.mask.cols(); ++y) {
    for (int x = std::max(corner.x(), 2); x < corner.x() + side && x + 2 < area.mask.rows(); ++x) {
      const auto& mask = area.mask;
      if (mask(x - 2, y) + mask(x + 2, y) + mask(x, y - 2) + mask(x, y + 2) == 4) {
        const Eigen::Array33f near = area.values.block<3, 3>(x - 1, y - 1);
        const Eigen::Array3f smooth(0.1875, 0.625, 0.1875);
        const float weight = taper[x - corner.x()] * taper[y - corner.y()];
        const cv::Vec2f slope(((near.row(2) - near.row(0)).transpose() * smooth).sum(),
                              ((near.col(2) - near.col(0)) * smooth).sum());
        gradient(y - corner.y(), x - corner.x()) = weight * slope;
        moments += weight * weight * (slope.dot(slope) + 1) * Vec3(x + 0.5, y + 0.5, 1);
        cover += weight;
      }
    }
  }
  if (cover < 0.04 * side * side) {
    return {};
  }
  centre = area.origin.cast<double>() + moments.hnormalized();
  return gradient;
}

/// Sums the spectrum along lines through its origin.
Signal energyOf(const cv::Mat_<cv::Vec2f>& gradient) {
  cv::Mat_<cv::Vec2f> spectrum;
  cv::dft(gradient, spectrum);
  const int side = spectrum.rows;
  const auto power = [&](int x, int y) {
    const cv::Vec2f& value = spectrum((y + side) % side, (x + side) % side);
    return value.dot(value);
  };
  Signal energy = Signal::Zero(bins);
  for (int degree = 0; degree < bins; ++degree) {
    const Vec2 across(-std::sin(radians(degree)), std::cos(radians(degree)));
    for (int radius = 2; radius < 0.35 * side; ++radius) {
      const Vec2 at = radius * across;
      const int x = cvFloor(at.x());
      const int y = cvFloor(at.y());
      const auto row = [&](int own) {
        return power(x, own) + (at.x() - x) * (power(x + 1, own) - power(x, own));
      };
      energy[degree] += row(y) + (at.y() - y) * (row(y + 1) - row(y));
    }
  }
  const Signal round = boxMean(boxMean(energy.replicate(3, 1), 3), 3).segment(bins, bins);
  return round / (round.sum() + 1e-9);
}

/// The peak nearest to the orientation that a neighbour predicts.
Reading readingNear(const Cell& cell, double expected, double sigma) {
  Reading best{expected, 0};
  for (int degree = cvRound(expected - 2.5 * sigma); degree <= expected + 2.5 * sigma; ++degree) {
    const double own = cell.energyAt(degree);
    const double before = cell.energyAt(degree - 1);
    const double after = cell.energyAt(degree + 1);
    const double weight =
        (own - 0.7 / bins) * std::exp(-std::pow((degree - expected) / sigma, 2) / 2);
    if (own >= std::max(before, after) && weight > best.weight) {
      best = {degree + peakOffset(before, own, after), weight};
    }
  }
  return best;
}

/// Region growing from a seed, the clearest cells first.
std::vector<Reading> grow(const std::vector<Cell>& cells, std::size_t seed, double degree) {
  constexpr double usual_turn_degrees = 9;
  std::vector<std::optional<Reading>> readings(cells.size());
  std::priority_queue<std::tuple<double, double, std::size_t>> front;
  front.emplace(1, degree, seed);
  while (!front.empty()) {
    const auto [priority, expected, index] = front.top();
    front.pop();
    if (readings[index]) {
      continue;
    }
    const Reading own = readings[index].emplace(readingNear(cells[index], expected, 4));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!readings[i] && (cells[i].index - cells[index].index).cwiseAbs().maxCoeff() == 1) {
        const Reading next = readingNear(cells[i], own.degree, usual_turn_degrees);
        front.emplace(std::min(next.weight, 2 * own.weight), next.degree, i);
      }
    }
  }
  std::vector<Reading> all(cells.size());
  std::ranges::transform(readings, all.begin(),
                         [&](const auto& own) { return own.value_or(Reading{degree, 0}); });
  return all;
}

/// The strongest family, tried from seeds all over the area.
std::vector<Reading> familyIn(const std::vector<Cell>& cells, std::optional<double> degree) {
  constexpr std::size_t seeds = 7;
  std::vector<Reading> best;
  double most = -1;
  for (std::size_t i = 0; i < seeds; ++i) {
    const std::size_t seed = (2 * i + 1) * cells.size() / (2 * seeds);
    int peak = 0;
    cells[seed].energy.maxCoeff(&peak);
    const std::vector<Reading> family =
        grow(cells, seed, degree ? readingNear(cells[seed], *degree, 15).degree : peak);
    double sum = 0;
    for (const Reading& reading : family) {
      sum += std::sqrt(reading.weight) *
             std::pow(std::cos(radians(reading.degree - degree.value_or(reading.degree))), 2);
    }
    best = sum > most ? family : best;
    most = std::max(most, sum);
  }
  return best;
}

double trendAt(const std::vector<Cell>& cells, const std::vector<Reading>& readings,
               const Vec2& pixel, double sigma_px) {
  Mat3 normal = Mat3::Zero();
  Vec3 right = Vec3::Zero();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Vec3 away = ((cells[i].centre - pixel) / sigma_px).homogeneous();
    const double reach = 1 + away.head<2>().squaredNorm() / 6;
    const double weight = (readings[i].weight + 1e-9) / std::pow(reach * reach, 2);
    normal += weight * away * away.transpose();
    right += weight * away * readings[i].degree;
  }
  normal.diagonal().head<2>().array() += 0.03 * normal(2, 2);
  return (normal.inverse() * right).z();
}

DirectionField fieldOf(const OutlinedArea& area, const std::vector<Cell>& cells,
                       const std::vector<Reading>& found, int step) {
  constexpr int margin = 3;
  constexpr double stray_degrees = 3;
  std::vector<Reading> readings = found;
  for (const double sigma : {2.0, 1.2}) {
    const std::vector<Reading> before = readings;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const double off = found[i].degree - trendAt(cells, before, cells[i].centre, sigma * step);
      readings[i].weight = std::sqrt(found[i].weight) / (1 + std::pow(off / stray_degrees, 4));
    }
  }
  DirectionField field{(area.origin.array() - margin * step).cast<double>(), 1.0 * step};
  field.angles = Eigen::ArrayXXd::NullaryExpr(
      area.mask.rows() / step + 2L * margin + 2, area.mask.cols() / step + 2L * margin + 2,
      [&](Eigen::Index x, Eigen::Index y) {
        return radians(trendAt(cells, readings, field.origin + step * Vec2(x, y), 0.8 * step));
      });
  for (const Cell& cell : cells) {
    field.mean_angle +=
        radians(trendAt(cells, readings, cell.centre, step)) / static_cast<double>(cells.size());
  }
  return field;
}

}  // namespace

Vec2 DirectionField::directionAt(const Vec2& pixel) const {
  const Eigen::Array2d at = ((pixel - origin).array() / step_px)
                                .max(0)
                                .min(Eigen::Array2d(angles.rows(), angles.cols()) - 1.001);
  const Eigen::Array2i low = at.cast<int>();
  const Eigen::Array2d part = at - low.cast<double>();
  const double angle =
      Vec2(1 - part.x(), part.x())
          .dot(angles.block<2, 2>(low.x(), low.y()).matrix() * Vec2(1 - part.y(), part.y()));
  return {std::cos(angle), std::sin(angle)};
}

std::vector<DirectionField> findDirections(const OutlinedArea& area, std::optional<double> angle) {
  constexpr double own_degrees = 16;
  const double across = std::sqrt(std::abs(signedArea(area.outline)));
  const int side = cv::getOptimalDFTSize(std::clamp(cvRound(across / 4.5), 24, 200));
  const int step = std::max(side / 2, cvRound(across / 12));
  std::vector<Cell> cells;
  for (int y = 0; y * step < area.mask.cols() + step / 2; ++y) {
    for (int x = 0; x * step < area.mask.rows() + step / 2; ++x) {
      cells.push_back({{x, y}});
    }
  }
  parallelFor(cells.size(), [&](std::size_t i) {
    if (const auto gradient = gradientOf(area, step * cells[i].index, side, cells[i].centre);
        !gradient.empty()) {
      cells[i].energy = energyOf(gradient);
    }
  });
  std::erase_if(cells, [](const Cell& cell) { return cell.energy.size() == 0; });
  std::vector<DirectionField> fields;
  while (!cells.empty() && fields.size() < (angle ? 1 : 2)) {
    const std::vector<Reading> family =
        familyIn(cells, angle ? std::optional(degrees(*angle)) : std::nullopt);
    fields.push_back(fieldOf(area, cells, family, step));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      for (int degree = 0; degree < bins; ++degree) {
        const double off = std::remainder(degree - family[i].degree, bins) / own_degrees;
        cells[i].energy[degree] *= 1 - std::exp(-std::pow(off, 4));
      }
    }
  }
  return fields;
}

}  // namespace mullion::stripes
