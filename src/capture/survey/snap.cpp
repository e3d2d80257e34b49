#include "capture/survey/snap.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/base/error.h"

// The stroke is cut into pieces. Along each, the colour gradient is averaged with its sign, which
// cancels texture; between pieces only its strength is added, so the background may change.

namespace mullion::survey {
namespace {

constexpr double least_length_px = 8;
constexpr int most_pieces = 12;
constexpr double least_piece_px = 12;
/// Samples along a piece: few to search with, and enough to measure with.
constexpr int search_samples = 24;
constexpr int measure_samples = 96;
/// The search tries this many offsets to each side at most; a longer reach takes longer steps.
constexpr int most_steps = 32;
/// The fraction of its score that an edge loses at the full search distance.
constexpr double distance_penalty = 0.3;
/// In grey levels a pixel: a fainter edge cannot be told from a JPEG's blocks.
constexpr double least_strength = 1.5;
/// An edge must be this much stronger than the texture around it.
constexpr double least_contrast = 2.75;
/// A wide lens bends an edge as long as the photo by this part of its length.
constexpr double most_bend = 0.035;

/// Sideways from the stroke, in pixels: at its start, at its end, and the bulge of its middle.
using Course = Vec3;

Vec3 basisAt(double along) {
  return {1 - along, along, 4 * along * (1 - along)};
}

/// The photo in the stroke's coordinates: from 0 to 1 along it, and pixels aside.
class StrokeSampler {
 public:
  StrokeSampler(const Image& photo, const Segment2& stroke, const std::optional<Lens>& lens)
      : photo_(&photo), stroke_(stroke), length_((stroke.to - stroke.from).norm()) {
    const Vec2 along = (stroke.to - stroke.from) / length_;
    aside_ = {-along.y(), along.x()};
    if (lens) {
      lens_ = lens->resized(photo.width, photo.height);
      stroke_ = {lens_->rayFromPixel(stroke.from), lens_->rayFromPixel(stroke.to)};
    }
  }

  double length() const { return length_; }
  int pieces() const {
    return std::clamp(static_cast<int>(length_ / least_piece_px), 3, most_pieces);
  }

  Vec2 pixelAt(double along, double aside_px) const {
    const Vec2 point = stroke_.from + along * (stroke_.to - stroke_.from);
    return (lens_ ? lens_->pixelFromRay(point) : point) + aside_px * aside_;
  }

  /// The colour gradient across the stroke, in levels a pixel over `span_px`; zero outside the
  /// photo.
  Vec3 gradientAt(double along, double aside_px, double span_px) const {
    const Vec2 pixel = pixelAt(along, aside_px);
    const std::optional<Vec3> ahead = colourAt(pixel + span_px / 2 * aside_);
    const std::optional<Vec3> behind = colourAt(pixel - span_px / 2 * aside_);
    return ahead && behind ? Vec3((*ahead - *behind) / span_px) : Vec3::Zero();
  }

 private:
  std::optional<Vec3> colourAt(const Vec2& pixel) const {
    const double x = pixel.x() - 0.5;
    const double y = pixel.y() - 0.5;
    if (!pixel.allFinite() || x < 0 || y < 0 || x >= photo_->width - 1 || y >= photo_->height - 1) {
      return std::nullopt;
    }
    const int left = static_cast<int>(x);
    const int top = static_cast<int>(y);
    const auto row = [&](int index) -> Vec3 {
      using Bytes = Eigen::Map<const Eigen::Matrix<std::uint8_t, 3, 1>>;
      return (left + 1 - x) * Bytes(photo_->at(left, index)).cast<double>() +
             (x - left) * Bytes(photo_->at(left + 1, index)).cast<double>();
    };
    return (top + 1 - y) * row(top) + (y - top) * row(top + 1);
  }

  const Image* photo_;
  /// In normalised camera coordinates if there is a lens.
  Segment2 stroke_;
  double length_;
  Vec2 aside_;
  std::optional<Lens> lens_;
};

double strengthOf(const Vec3& gradient) {
  return gradient.norm() * std::numbers::inv_sqrt3;
}

/// In steps: how far the ends and the bulge may go.
struct Grid {
  double step_px = 1;
  int reach = 0;
  int bend = 0;
  /// The most that a course changes its offset within one piece.
  int slant = 0;

  int span() const { return reach + bend; }
};

/// The root of a piece's strength, by slant and offset. The root lets a long edge beat a short
/// bright one.
Eigen::MatrixXd scorePiece(const StrokeSampler& sampler, int piece, const Grid& grid) {
  const int margin = grid.span() + grid.slant;
  Eigen::MatrixXd gradients(3 * (2 * margin + 1), search_samples);
  for (int sample = 0; sample < search_samples; ++sample) {
    const double along = (piece + (sample + 0.5) / search_samples) / sampler.pieces();
    for (Eigen::Index offset = -margin; offset <= margin; ++offset) {
      gradients.col(sample).segment<3>(3 * (offset + margin)) =
          sampler.gradientAt(along, static_cast<double>(offset) * grid.step_px, 2 * grid.step_px);
    }
  }
  const Eigen::Index width = 2 * grid.span() + 1;
  Eigen::MatrixXd scores(2 * grid.slant + 1, width);
  for (int slant = -grid.slant; slant <= grid.slant; ++slant) {
    Eigen::VectorXd sum = Eigen::VectorXd::Zero(3 * width);
    for (int sample = 0; sample < search_samples; ++sample) {
      const Eigen::Index shift = std::lround(slant * ((sample + 0.5) / search_samples - 0.5));
      sum += gradients.col(sample).segment(3 * (grid.slant + shift), 3 * width);
    }
    for (Eigen::Index offset = 0; offset < width; ++offset) {
      scores(slant + grid.slant, offset) =
          std::sqrt(strengthOf(sum.segment<3>(3 * offset)) / search_samples);
    }
  }
  return scores;
}

struct Found {
  Course course = Course::Zero();
  /// The strength of an average course, which is that of the texture.
  double background = 0;
};

Found search(const StrokeSampler& sampler, const Grid& grid) {
  std::vector<Eigen::MatrixXd> scores;
  std::vector<double> all;
  for (int piece = 0; piece < sampler.pieces(); ++piece) {
    scores.push_back(scorePiece(sampler, piece, grid));
    const auto level = scores.back().row(grid.slant);
    all.insert(all.end(), level.begin(), level.end());
  }
  const auto middle = all.begin() + std::ssize(all) / 2;
  std::ranges::nth_element(all, middle);
  const auto score_of = [&](const Course& course) {
    double score = 0;
    for (int piece = 0; piece < sampler.pieces(); ++piece) {
      const double along = (piece + 0.5) / sampler.pieces();
      const double slant = (course[1] - course[0] + course[2] * (4 - 8 * along)) / sampler.pieces();
      score += scores[piece](std::lrint(slant) + grid.slant,
                             std::lrint(course.dot(basisAt(along))) + grid.span());
    }
    const double away = course.head<2>().squaredNorm() / (2 * grid.reach * grid.reach) +
                        std::pow(course[2] / (grid.bend + 1), 2) / 4;
    return score * (1 - distance_penalty * away);
  };
  Found found{.background = *middle * *middle};
  double best = 0;
  for (int first = -grid.reach; first <= grid.reach; ++first) {
    for (int last = -grid.reach; last <= grid.reach; ++last) {
      for (int bulge = -grid.bend; bulge <= grid.bend; ++bulge) {
        const Course course = Eigen::Vector3i(first, last, bulge).cast<double>();
        if (const double score = score_of(course); score > best) {
          best = score;
          found.course = grid.step_px * course;
        }
      }
    }
  }
  return found;
}

/// Where one piece's edge lies, sideways from a course.
struct Peak {
  double along = 0;
  double aside_px = 0;
  double strength = 0;
  /// Whether the photo gets brighter towards positive offsets.
  bool rises = false;
};

std::optional<Peak> findPeak(const StrokeSampler& sampler, int piece, const Course& course,
                             double step_px) {
  constexpr int half = 4;  // Half steps to each side.
  std::array<double, 2 * half + 1> profile{};
  std::array<bool, profile.size()> rises{};
  for (int index = 0; index < std::ssize(profile); ++index) {
    Vec3 sum = Vec3::Zero();
    for (int sample = 0; sample < measure_samples; ++sample) {
      const double along = (piece + (sample + 0.5) / measure_samples) / sampler.pieces();
      const double aside = course.dot(basisAt(along)) + (index - half) * step_px / 2;
      sum += sampler.gradientAt(along, aside, 2 * step_px);
    }
    profile.at(index) = strengthOf(sum) / measure_samples;
    rises.at(index) = sum.sum() > 0;
  }
  const auto top = std::ranges::max_element(profile) - profile.begin();
  if (top == 0 || top + 1 == std::ssize(profile)) {
    return std::nullopt;
  }
  const double before = profile.at(top - 1) - profile.at(top);
  const double after = profile.at(top + 1) - profile.at(top);
  const double vertex = static_cast<double>(top - half) + (before - after) / (2 * (before + after));
  return Peak{(piece + 0.5) / sampler.pieces(), vertex * step_px / 2, profile.at(top),
              rises.at(top)};
}

/// The course through the pieces' peaks; nothing unless a third of them show an edge there.
std::optional<Course> refine(const StrokeSampler& sampler, const Course& course, double step_px,
                             double least, bool may_bend) {
  constexpr int fits = 6;
  constexpr double tolerance = 0.4;  // In steps: a peak this far off has half the weight.
  std::vector<Peak> peaks;
  for (int piece = 0; piece < sampler.pieces(); ++piece) {
    const std::optional<Peak> peak = findPeak(sampler, piece, course, step_px);
    if (peak && peak->strength > least) {
      peaks.push_back(*peak);
    }
  }
  Course change = Course::Zero();
  for (int fit = 0; fit < fits; ++fit) {
    // Ridge regularisation keeps a hidden end where the search put it.
    Mat3 normal = Vec3(0.02, 0.02, may_bend ? 0.02 : 1e9).asDiagonal();
    Vec3 right = Vec3::Zero();
    for (const Peak& peak : peaks) {
      const Vec3 basis = basisAt(peak.along);
      const double miss = (peak.aside_px - basis.dot(change)) / (tolerance * step_px);
      const double weight = std::sqrt(peak.strength / least) / (1 + miss * miss);
      normal += weight * basis * basis.transpose();
      right += weight * peak.aside_px * basis;
    }
    change = normal.ldlt().solve(right);
  }
  // Texture has gradient peaks too, but they scatter, and their signs are mixed.
  const auto agreeing = [&](bool rises) {
    return std::ranges::count_if(peaks, [&](const Peak& peak) {
      return peak.rises == rises &&
             std::abs(peak.aside_px - basisAt(peak.along).dot(change)) < 2 * tolerance * step_px;
    });
  };
  if (std::max(agreeing(true), agreeing(false)) < std::max(2, sampler.pieces() / 3)) {
    return std::nullopt;
  }
  return course + change;
}

}  // namespace

std::optional<Segment2> snapStroke(const Image& photo, const Segment2& stroke_px, double reach_px,
                                   const std::optional<Lens>& lens) {
  const double length = (stroke_px.to - stroke_px.from).norm();
  if (!std::isfinite(length) || !std::isfinite(reach_px) || reach_px <= 0) {
    fail("a stroke to snap must be finite, and its reach positive");
  }
  const double side = std::max(photo.width, photo.height);
  if (length < least_length_px || length > 4 * side) {
    return std::nullopt;
  }
  const StrokeSampler sampler(photo, stroke_px, lens);
  const double reach = std::min(reach_px, side);
  const double bend = lens ? 0 : most_bend * length * length / side;
  Grid grid{.step_px = std::max({1.0, reach / most_steps, bend / (2 * most_steps)})};
  grid.reach = static_cast<int>(std::ceil(reach / grid.step_px));
  grid.bend = static_cast<int>(bend / grid.step_px);
  grid.slant = (2 * grid.reach + 4 * grid.bend) / sampler.pieces() + 1;
  const Found found = search(sampler, grid);
  const double least = std::max(least_strength, least_contrast * found.background);
  std::optional<Course> course = found.course;
  for (const double step_px : {grid.step_px, std::sqrt(grid.step_px), 1.0}) {
    course = refine(sampler, *course, step_px, least / step_px, grid.bend > 0);
    if (!course) {
      return std::nullopt;
    }
  }
  return Segment2{sampler.pixelAt(0, course->x()), sampler.pixelAt(1, course->y())};
}

}  // namespace mullion::survey
