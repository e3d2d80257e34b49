#include "capture/calibrate/calibrate.h"

#include <fmt/core.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "capture/calibrate/grey.h"
#include "core/base/random.h"

namespace mullion::calibrate {
namespace {

/// The prior on the focal length, in long sides: 34 mm on film, and the deviation of its logarithm
/// over common lenses.
constexpr double usual_focal = 0.95;
constexpr double usual_focal_spread = 0.45;
constexpr double hinted_focal_spread = 0.04;
/// An edge is an inlier of a direction within this many deviations.
constexpr double reach = 3;
/// Edges that a vanishing point needs to count as seen.
constexpr int least_edges = 6;

/// A line segment, in units of the photo's long side from its centre.
struct Edge {
  Vec2 middle;
  /// The half segment, divided by the deviation of an end's position.
  Vec2 arm;
  /// The homogeneous line.
  Vec3 line;
  /// The score of this edge as an inlier: the longer it is, the less likely it fits by chance.
  double gain = 0;

  /// The error against a vanishing point, in deviations. The point is homogeneous, and may be at
  /// infinity.
  double errorTo(const Vec3& point) const {
    const Vec2 towards = point.head<2>() - middle * point.z();
    return cross(arm, towards) / (towards.norm() + 1e-12);
  }
  double gainFrom(const Vec3& point) const {
    const Vec2 towards = point.head<2>() - middle * point.z();
    const double off = cross(arm, towards);
    const double limit = reach * reach * towards.squaredNorm();
    return off * off < limit ? gain * (1 - off * off / limit) : 0;
  }
};

struct Guess {
  /// Its columns are the three directions, in the camera's frame.
  Mat3 axes = Mat3::Identity();
  double focal = usual_focal;
  double score = 0;
  double focal_deviation = 1;

  Vec3 point(int axis) const {
    return {focal * axes(0, axis), focal * axes(1, axis), axes(2, axis)};
  }
};

struct FocalPrior {
  double focal = usual_focal;
  double spread = usual_focal_spread;
};

/// The detector breaks an edge at every crossing. Collinear pieces are merged, which gives a far
/// more precise direction.
std::vector<Segment2> joinSegments(std::vector<Segment2> segments, double pixel) {
  const double most_offset = 0.8 * pixel;
  constexpr double most_gap = 2;  // In the piece's own lengths.
  segments.resize(std::min<std::size_t>(segments.size(), 1500));
  std::vector<bool> taken(segments.size());
  std::vector<Segment2> joined;
  for (std::size_t first = 0; first < segments.size(); ++first) {
    if (taken[first]) {
      continue;
    }
    const Vec2 origin = segments[first].from;
    const double length = (segments[first].to - origin).norm();
    const Vec2 along = (segments[first].to - origin) / length;
    const Vec2 aside(-along.y(), along.x());
    // The sums of a least-squares line through the pieces, in the first one's frame.
    Eigen::Matrix2d normal = Eigen::Matrix2d::Zero();
    Vec2 right = Vec2::Zero();
    Vec2 line = Vec2::Zero();
    Vec2 span(0, length);
    for (std::size_t other = first; other < segments.size(); ++other) {
      const auto& [from, to] = segments[other];
      const Vec2 offsets(aside.dot(from - origin), aside.dot(to - origin));
      const Vec2 places(along.dot(from - origin), along.dot(to - origin));
      const double own = places[1] - places[0];
      const double gap = std::max(places[0] - span[1], span[0] - places[1]);
      if (taken[other] || own <= 0 || (other > first && gap > most_gap * own) ||
          (offsets.array() - line[0] - line[1] * places.array()).abs().maxCoeff() > most_offset) {
        continue;
      }
      taken[other] = true;
      for (const double share : {0.21, 0.79}) {
        const Vec2 at(1, places[0] + share * own);
        normal += own * at * at.transpose();
        right += own * at * (offsets[0] + share * (offsets[1] - offsets[0]));
      }
      line = normal.inverse() * right;
      span = {std::min(span[0], places[0]), std::max(span[1], places[1])};
    }
    const auto at = [&](double place) {
      return Vec2(origin + place * along + (line[0] + line[1] * place) * aside);
    };
    joined.push_back({at(span[0]), at(span[1])});
  }
  std::ranges::stable_sort(joined, std::greater(),
                           [](const Segment2& s) { return (s.to - s.from).squaredNorm(); });
  return joined;
}

/// Takes a radial distortion out of a point. Both are in long sides.
Vec2 straightened(const Vec2& point, double bend) {
  return point * (1 - bend * point.squaredNorm());
}

std::vector<Edge> edgesOf(const std::vector<Segment2>& segments, const Vec2& size, double bend) {
  constexpr std::size_t most_edges = 900;
  constexpr double end_deviation_px = 0.2;
  // An error in angle that no length removes: lenses bend long edges, and buildings are not exact.
  constexpr double angle_deviation = 0.003;
  const double long_side = size.maxCoeff();
  const double pixel = 1 / std::min<double>(long_side, segments_long_side);
  std::vector<Edge> edges;
  for (const Segment2& segment : segments) {
    const Vec2 from = (segment.from - size / 2) / long_side;
    const Vec2 to = (segment.to - size / 2) / long_side;
    const Vec2 start = straightened(from, bend);
    const Vec2 half = (straightened(to, bend) - start) / 2;
    const Vec2 middle = start + half;
    // A frame round the picture is no part of the scene.
    const Vec2 margin = size / long_side / 2 - from.cwiseAbs().cwiseMin(to.cwiseAbs());
    if (edges.size() == most_edges || half.norm() < pixel || margin.minCoeff() < 4 * pixel) {
      continue;
    }
    const Vec2 arm = half / std::hypot(end_deviation_px * pixel, angle_deviation * half.norm());
    edges.push_back({middle, arm, start.homogeneous().cross(middle.homogeneous()).normalized(),
                     std::log(1 + arm.norm() / 8) * std::sqrt(half.norm() / pixel / 10)});
  }
  return edges;
}

/// Candidate vanishing points, found greedily: each among the edges that the earlier ones leave.
std::vector<Vec3> meetingPoints(std::vector<Edge> edges) {
  constexpr int most_points = 5;
  constexpr int tries = 250;
  Random random(1);
  std::vector<Vec3> points;
  while (points.size() < most_points && edges.size() >= least_edges) {
    const auto pick = [&] {  // Mostly long ones.
      return edges[static_cast<std::size_t>(std::pow(random.uniform(), 2) * edges.size())].line;
    };
    Vec3 best = Vec3::UnitX();
    double best_score = 0;
    for (int i = 0; i < tries; ++i) {
      const Vec3 first = pick();
      const Vec3 point = first.cross(pick()).normalized();
      double score = 0;
      for (const Edge& edge : edges) {
        score += edge.gainFrom(point);
      }
      if (score > best_score) {
        best_score = score;
        best = point;
      }
    }
    points.push_back(best);
    std::erase_if(edges, [&](const Edge& edge) { return edge.gainFrom(best) > 0; });
  }
  return points;
}

int uprightAxis(const Mat3& axes) {
  int axis = 0;
  axes.row(1).cwiseAbs().maxCoeff(&axis);
  return axis;
}

double scoreOf(const Guess& guess, const std::vector<Edge>& edges, const FocalPrior& prior) {
  // Edges' errors are correlated, so the prior counts several times.
  constexpr double prior_weight = 3;
  constexpr double roll_spread = 0.15;
  const std::array points{guess.point(0), guess.point(1), guess.point(2)};
  double score = 0;
  for (const Edge& edge : edges) {
    score +=
        std::max({edge.gainFrom(points[0]), edge.gainFrom(points[1]), edge.gainFrom(points[2])});
  }
  const double focal_off = std::log(guess.focal / prior.focal) / prior.spread;
  const double roll_off = guess.axes(0, uprightAxis(guess.axes)) / roll_spread;
  return score - prior_weight * (focal_off * focal_off / 2 + std::log1p(roll_off * roll_off));
}

/// With one direction given, each other edge votes for a rotation about it.
Guess completed(const Vec3& point, double focal, const std::vector<Edge>& edges) {
  constexpr int bins = 120;
  constexpr double quarter = std::numbers::pi / 2;
  const Vec3 axis = Vec3(point.x(), point.y(), focal * point.z()).normalized();
  const Vec3 u = axis.unitOrthogonal();
  const Vec3 v = axis.cross(u);
  std::array<double, bins> votes{};
  for (const Edge& edge : edges) {
    if (edge.gainFrom(point) == 0) {
      const Vec3 normal(focal * edge.line.x(), focal * edge.line.y(), edge.line.z());
      const double angle = std::atan2(normal.dot(v), normal.dot(u)) + 4 * quarter;
      const int bin = static_cast<int>(angle / quarter * bins);
      votes[bin % bins] += edge.gain;
      votes[(bin + 1) % bins] += edge.gain;
    }
  }
  const double angle =
      quarter * static_cast<double>(std::ranges::max_element(votes) - votes.begin()) / bins;
  Guess guess{.focal = focal};
  guess.axes.col(0) = axis;
  guess.axes.col(1) = std::cos(angle) * u + std::sin(angle) * v;
  guess.axes.col(2) = axis.cross(guess.axes.col(1));
  return guess;
}

int nearestAxis(const Guess& guess, const Edge& edge, double& error) {
  int nearest = 0;
  error = edge.errorTo(guess.point(0));
  for (const int axis : {1, 2}) {
    if (const double other = edge.errorTo(guess.point(axis)); std::abs(other) < std::abs(error)) {
      error = other;
      nearest = axis;
    }
  }
  return nearest;
}

/// Iteratively reweighted Gauss-Newton on the rotation and the focal length's logarithm.
Guess refined(Guess guess, const std::vector<Edge>& edges, const FocalPrior& prior) {
  constexpr int steps = 12;
  // The errors of the edges of one window or one wall are correlated.
  constexpr double shared_error = 4;
  for (int step = 0; step < steps; ++step) {
    const double cutoff = reach * std::max(1.3, 3 - 0.4 * step);
    Eigen::Matrix4d normal = 1e-3 * Eigen::Matrix4d::Identity();
    Eigen::Vector4d gradient = Eigen::Vector4d::Zero();
    for (const Edge& edge : edges) {
      double error = 0;
      const int axis = nearestAxis(guess, edge, error);
      if (std::abs(error) >= cutoff) {
        continue;
      }
      const Vec3 point = guess.point(axis);
      const Vec2 towards = point.head<2>() - edge.middle * point.z();
      const Vec2 by_towards =
          (Vec2(-edge.arm.y(), edge.arm.x()) - error * towards.normalized()) / towards.norm();
      const Vec3 by_direction(guess.focal * by_towards.x(), guess.focal * by_towards.y(),
                              -by_towards.dot(edge.middle));
      Eigen::Vector4d slope;
      slope << guess.axes.col(axis).cross(by_direction), by_towards.dot(point.head<2>());
      const double weight = std::pow((1 - std::pow(error / cutoff, 2)) / shared_error, 2);
      normal += weight * slope * slope.transpose();
      gradient += weight * error * slope;
    }
    guess.focal_deviation = std::sqrt(normal.ldlt().solve(Eigen::Vector4d::UnitW()).w());
    normal(3, 3) += 1 / (prior.spread * prior.spread);
    gradient.w() += std::log(guess.focal / prior.focal) / (prior.spread * prior.spread);
    const Eigen::Vector4d change = -normal.ldlt().solve(gradient);
    const Vec3 rotation_vector = change.head<3>();
    guess.axes =
        Eigen::AngleAxisd(rotation_vector.norm(), rotation_vector.normalized()) * guess.axes;
    guess.focal *= std::exp(std::clamp(change.w(), -0.2, 0.2));
  }
  guess.score = scoreOf(guess, edges, prior);
  return guess;
}

Guess bestGuess(const std::vector<Edge>& edges, const FocalPrior& prior) {
  constexpr int focal_steps = 10;
  constexpr std::size_t refined_guesses = 10;
  std::vector<Guess> guesses;
  for (const Vec3& point : meetingPoints(edges)) {
    for (int step = -focal_steps; step <= focal_steps; ++step) {
      const double focal = prior.focal * std::exp(2.5 * prior.spread * step / focal_steps);
      Guess& guess = guesses.emplace_back(completed(point, focal, edges));
      guess.score = scoreOf(guess, edges, prior);
    }
  }
  std::ranges::stable_sort(guesses, std::greater(), &Guess::score);
  guesses.resize(refined_guesses);
  for (Guess& guess : guesses) {
    guess = refined(guess, edges, prior);
  }
  return *std::ranges::max_element(guesses, {}, &Guess::score);
}

/// The same directions, named so that z is up and x runs to the right.
Mat3 standing(const Mat3& axes) {
  const int upright = uprightAxis(axes);
  const Vec3 up = axes.col(upright) * (axes(1, upright) < 0 ? 1 : -1);
  const Vec3 first = axes.col((upright + 1) % 3);
  const Vec3 second = axes.col((upright + 2) % 3);
  Vec3 right = std::abs(first.x()) > std::abs(second.x()) ? first : second;
  right *= right.x() < 0 ? -1 : 1;
  Mat3 result;
  result << right, up.cross(right), up;
  return result;
}

/// How many of the directions have more inliers than a search would find among random edges.
int directionsSeen(const std::array<int, 3>& counts, const std::vector<Edge>& edges) {
  double by_chance = 0;
  for (const Edge& edge : edges) {
    by_chance += std::asin(std::min(1.0, reach / edge.arm.norm())) / (std::numbers::pi / 2);
  }
  // Where one direction takes most edges, few are left to fit the others by chance.
  const int most = std::ranges::max(counts);
  return static_cast<int>(std::ranges::count_if(counts, [&](int count) {
    const double expected =
        by_chance * (count == most ? 1 : 1 - most / static_cast<double>(edges.size()));
    return count >= least_edges && count > expected + 3 * std::sqrt(expected);
  }));
}

std::vector<std::string> assumptionsOf(const Calibration& found, bool hinted) {
  constexpr double open_focal_deviation = 0.15;
  std::vector<std::string> sentences{
      "The principal point is taken to be the photo's middle, and "
      "the walls to be upright and square to each other."};
  if (found.focal_deviation > open_focal_deviation) {
    sentences.push_back(fmt::format(
        "The edges stay nearly parallel in the photo, which leaves the focal length open: {}. A "
        "photo that shows two walls at a slant would fix it.",
        hinted ? "that of its EXIF is used" : "a lens of about 34 mm on film is assumed"));
  } else if (hinted) {
    sentences.emplace_back("The focal length of its EXIF is taken to be good to 4 %.");
  }
  if (found.edges[2] < least_edges) {
    sentences.emplace_back("Few edges are vertical, so up follows from the horizontal ones.");
  }
  return sentences;
}

}  // namespace

Vec3 Calibration::horizon() const {
  const Vec3 down = -camera_from_world.col(2);
  const Vec3 line(down.x(), down.y(),
                  lens.focal_px * down.z() - down.head<2>().dot(lens.principal_px));
  return line / line.head<2>().norm();
}

Vec3 Calibration::vanishingPoint(int axis) const {
  const Vec3 direction = camera_from_world.col(axis);
  const Vec2 pixel = lens.focal_px * direction.head<2>() + lens.principal_px * direction.z();
  return {pixel.x(), pixel.y(), direction.z()};
}

std::optional<Calibration> calibrate(const std::vector<Segment2>& segments, int width, int height,
                                     std::optional<double> focal_hint_px) {
  const Vec2 size(width, height);
  const std::vector<Segment2> joined =
      joinSegments(segments, std::max(1.0, size.maxCoeff() / segments_long_side));
  std::vector<Edge> edges = edgesOf(joined, size, 0);
  if (edges.size() < 2 * least_edges) {
    return std::nullopt;
  }
  const double long_side = std::max(width, height);
  const FocalPrior prior =
      focal_hint_px ? FocalPrior{*focal_hint_px / long_side, hinted_focal_spread} : FocalPrior{};
  Guess guess = bestGuess(edges, prior);
  double bend = 0;
  // Distortion is kept only where it clearly straightens the edges.
  for (const double tried : {0.04, -0.04, -0.08, -0.12, -0.17, -0.24}) {
    const std::vector<Edge> bent = edgesOf(joined, size, tried);
    Guess other = refined(guess, bent, prior);
    other.score -= std::pow(tried / 0.1, 2);
    if (other.score > guess.score) {
      guess = other;
      bend = tried;
      edges = bent;
    }
  }
  guess.axes = standing(guess.axes);
  Calibration found{.lens = Lens::ideal(width, height, guess.focal * long_side),
                    .focal_deviation = guess.focal_deviation,
                    .camera_from_world = guess.axes};
  found.lens.k1 = bend * guess.focal * guess.focal;
  for (const Edge& edge : edges) {
    double error = 0;
    const int axis = nearestAxis(guess, edge, error);
    found.edges[axis] += std::abs(error) < reach ? 1 : 0;
  }
  if (directionsSeen(found.edges, edges) < 2) {
    return std::nullopt;
  }
  found.assumptions = assumptionsOf(found, focal_hint_px.has_value());
  return found;
}

}  // namespace mullion::calibrate
