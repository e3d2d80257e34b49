// Wexler, Shechtman and Irani's completion, from coarse to fine, with the search of Barnes and
// others' PatchMatch.

#include "render/studio/background.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "core/base/jobs.h"
#include "core/base/random.h"
#include "core/scenery/noise.h"

namespace mullion::studio {
namespace {

using Mask = cv::Mat_<std::uint8_t>;
/// Red, green, blue, and how much it is sky.
using Pixels = cv::Mat_<cv::Vec4b>;

constexpr int patch_radius = 3;
constexpr int coarsest_side = 120;
/// Finer levels take their matches from the one before.
constexpr int finest_searched_side = 800;

/// Fills each pixel outside the mask with a smooth mean of the pixels inside it.
cv::Mat spread(const cv::Mat& values, const cv::Mat& weights) {
  cv::Mat weight3;
  cv::cvtColor(weights, weight3, cv::COLOR_GRAY2RGB);
  if (std::max(values.cols, values.rows) < 3) {
    const cv::Scalar mean = cv::sum(values) / (cv::sum(weights)[0] + 1e-9);
    return {values.size(), CV_32FC3, mean};
  }
  cv::Mat half_values;
  cv::Mat half_weights;
  cv::pyrDown(values, half_values);
  cv::pyrDown(weights, half_weights);
  cv::Mat coarse;
  cv::pyrUp(spread(half_values, half_weights), coarse, values.size());
  constexpr double coarse_weight = 0.1;
  return (values + coarse_weight * coarse) / (weight3 + cv::Scalar::all(coarse_weight));
}

/// The colour that the sky has, or would have, at each pixel.
cv::Mat skyColours(const cv::Mat& photo, const Mask& sky) {
  const cv::Size size(photo.cols / 16 + 1, photo.rows / 16 + 1);
  Mask pure;
  cv::erode(sky, pure, cv::Mat(), {-1, -1}, 3);
  cv::Mat values = cv::Mat::zeros(photo.size(), CV_8UC3);
  photo.copyTo(values, pure);
  values.convertTo(values, CV_32FC3);
  cv::Mat weights;
  pure.convertTo(weights, CV_32F, 1.0 / 255);
  cv::resize(values, values, size, 0, 0, cv::INTER_AREA);
  cv::resize(weights, weights, size, 0, 0, cv::INTER_AREA);
  cv::resize(spread(values, weights), values, photo.size(), 0, 0, cv::INTER_CUBIC);
  return values;
}

/// Adds `shift` to the colours, as far as they are sky.
void shiftSky(Pixels& pixels, const cv::Mat_<cv::Vec3f>& shift) {
  for (int i = 0; i < pixels.size().area(); ++i) {
    cv::Vec4b& pixel = pixels(i);
    const cv::Vec3f by = shift(i) * (static_cast<float>(pixel[3]) / 255);
    pixel = cv::Vec4f(pixel) + cv::Vec4f(by[0], by[1], by[2], 0);
  }
}

/// One level of the pyramid, with its nearest-neighbour field: for each pixel near the hole, where
/// a similar patch lies.
class Level {
 public:
  Level(const Pixels& full, const Mask& full_hole, cv::Size size, double horizon_row)
      : horizon_(horizon_row * size.height / full.rows), matches_(size, {0, 0}) {
    cv::resize(full, pixels_, size, 0, 0, cv::INTER_AREA);
    cv::resize(full_hole, hole_, size, 0, 0, cv::INTER_AREA);
    hole_ = hole_ > 0;
    cv::dilate(hole_, is_matched_, cv::Mat(), {-1, -1}, patch_radius);
    cv::erode(~hole_, is_source_, cv::Mat(), {-1, -1}, patch_radius, cv::BORDER_CONSTANT, 0);
    cv::findNonZero(is_source_, sources_);
  }

  bool hasSources() const { return !sources_.empty(); }
  const Pixels& pixels() const { return pixels_; }

  cv::Point firstMatch(int y, bool is_sky, Random& random) const {
    const auto cost = [&](const cv::Point& source) {
      return (is_sky ? 255 - pixels_(source)[3] : pixels_(source)[3]) +
             (is_sky ? 0 : rowCost(y, source.y) / 100);
    };
    cv::Point match = sources_[random.index(sources_.size())];
    for (int i = 0; i < 60; ++i) {
      const cv::Point other = sources_[random.index(sources_.size())];
      match = cost(other) < cost(match) ? other : match;
    }
    return match;
  }

  /// Sky down to a low, uneven skyline; below it, what lies to the sides.
  void start(const cv::Vec4b& sky, bool has_sky) {
    Random random(1);
    for (int y = 0; y < hole_.rows; ++y) {
      for (int x = 0; x < hole_.cols; ++x) {
        if (is_matched_(y, x) == 0) {
          continue;
        }
        const double skyline =
            horizon_ - hole_.cols * (0.075 + 0.035 * smoothNoise(9.0 * x / hole_.cols, 0, 1));
        const bool is_sky = has_sky && y < skyline;
        const cv::Point match = matches_(y, x) = firstMatch(y, is_sky, random);
        // Where nothing stands on the horizon to copy, the sky comes down to it.
        const bool is_open =
            has_sky && y < horizon_ && (match.y > horizon_ || pixels_(match)[3] > 128);
        if (hole_(y, x) != 0) {
          pixels_(y, x) = is_sky || is_open ? sky : pixels_(match);
        }
      }
    }
  }

  void startFrom(const Level& coarser) {
    Random random(2);
    for (int y = 0; y < hole_.rows; ++y) {
      for (int x = 0; x < hole_.cols; ++x) {
        const cv::Point parent(std::min(x / 2, coarser.hole_.cols - 1),
                               std::min(y / 2, coarser.hole_.rows - 1));
        const cv::Point match = 2 * (coarser.matches_(parent) - parent) + cv::Point(x, y);
        matches_(y, x) = isSource(match) ? match : sources_[random.index(sources_.size())];
      }
    }
  }

  /// PatchMatch's propagation and random search. Bands are searched separately, so the result does
  /// not depend on the threads.
  void search(int round) {
    constexpr int bands = 4;
    const int way = round % 2 == 0 ? 1 : -1;
    parallelFor(bands, [&](std::size_t band) {
      Random random(band + std::size_t{bands} * round);
      const int top = hole_.rows * static_cast<int>(band) / bands;
      const int rows = hole_.rows * static_cast<int>(band + 1) / bands - top;
      for (int i = 0; i < rows * hole_.cols; ++i) {
        const int at = way > 0 ? i : rows * hole_.cols - 1 - i;
        const cv::Point target(at % hole_.cols, top + at / hole_.cols);
        if (is_matched_(target) != 0) {
          improve(target, way, cv::Rect(0, top, hole_.cols, rows), random);
        }
      }
    });
  }

  /// Each pixel of the hole becomes the mean of the matched patches within `radius`.
  void vote(int radius) {
    const cv::Rect all({}, hole_.size());
    parallelFor(hole_.rows, [&](std::size_t row) {
      for (cv::Point at(0, static_cast<int>(row)); at.x < hole_.cols; ++at.x) {
        if (hole_(at) == 0) {
          continue;
        }
        cv::Vec4i sum;
        int count = 0;
        for (cv::Point by(0, -radius); by.y <= radius; ++by.y) {
          for (by.x = -radius; by.x <= radius; ++by.x) {
            if (all.contains(at + by)) {
              sum += pixels_(matches_(at + by) - by);
              ++count;
            }
          }
        }
        pixels_(at) = sum / count;
      }
    });
  }

 private:
  bool isSource(const cv::Point& point) const {
    return cv::Rect({}, hole_.size()).contains(point) && is_source_(point) != 0;
  }

  /// Things keep their distance from the horizon, and so their size; and ground is never sky.
  int rowCost(int target, int source) const {
    const double apart = std::abs(target - source) / static_cast<double>(hole_.cols);
    return static_cast<int>((target > horizon_ ? 120'000 : 20'000) * apart) +
           ((target > horizon_) != (source > horizon_) ? 400'000 : 0);
  }

  int costOf(const cv::Point& target, const cv::Point& source, int limit) const {
    int cost = pixels_(source)[3] > 200 && target.y < horizon_ ? 0 : rowCost(target.y, source.y);
    const int left = std::min(patch_radius, target.x);
    const int bytes = 4 * (left + 1 + std::min(patch_radius, hole_.cols - 1 - target.x));
    for (int down = -patch_radius; down <= patch_radius && cost < limit; down += 2) {
      const std::uint8_t* one =
          pixels_(std::clamp(target.y + down, 0, hole_.rows - 1), target.x - left).val;
      const std::uint8_t* other = pixels_(source.y + down, source.x - left).val;
      for (int i = 0; i < bytes; ++i) {
        cost += (one[i] - other[i]) * (one[i] - other[i]);
      }
    }
    return cost;
  }

  void improve(const cv::Point& target, int way, const cv::Rect& band, Random& random) {
    cv::Point& best = matches_(target);
    int least = costOf(target, best, std::numeric_limits<int>::max());
    const auto consider = [&](const cv::Point& source) {
      if (source != best && isSource(source)) {
        const int cost = costOf(target, source, least);
        best = cost < least ? source : best;
        least = std::min(least, cost);
      }
    };
    for (const cv::Point& step : {cv::Point(way, 0), cv::Point(0, way)}) {
      if (band.contains(target - step)) {
        consider(matches_(target - step) + step);
      }
    }
    consider(sources_[random.index(sources_.size())]);
    for (const int reach : {12, 2}) {
      consider(best + cv::Point{random.between(-reach, reach), random.between(-reach, reach)});
    }
  }

  double horizon_;
  Pixels pixels_;
  Mask hole_;
  Mask is_matched_;
  /// The middles of the patches that lie wholly outside the hole.
  Mask is_source_;
  std::vector<cv::Point> sources_;
  cv::Mat_<cv::Point> matches_;
};

}  // namespace

Image fillBackground(const Image& photo, const PhotoParts& parts, double horizon_row) {
  const Mask hole = cv::Mat(parts.building).reshape(1, photo.height);
  const Mask sky = cv::Mat(parts.sky).reshape(1, photo.height);
  // With the sky made even, any patch of it fits anywhere.
  const cv::Mat sky_colours = skyColours(facade::matOf(photo), sky);
  const cv::Scalar usual_sky = cv::mean(sky_colours);
  Pixels pixels;
  cv::merge(std::vector<cv::Mat>{facade::matOf(photo), sky}, pixels);
  shiftSky(pixels, usual_sky - sky_colours);

  int halvings = 0;
  while (std::max(photo.width, photo.height) >> halvings > coarsest_side &&
         std::min(photo.width, photo.height) >> halvings > 16) {
    ++halvings;
  }
  std::optional<Level> done;
  for (; halvings >= 0; --halvings) {
    const cv::Size size(photo.width >> halvings, photo.height >> halvings);
    Level level(pixels, hole, size, horizon_row);
    if (!level.hasSources()) {
      continue;
    }
    if (done) {
      level.startFrom(*done);
      level.vote(1);
    } else {
      level.start(cv::Vec4d(usual_sky[0], usual_sky[1], usual_sky[2], 255),
                  cv::countNonZero(sky) > sky.size().area() / 200);
    }
    const int long_side = std::max(size.width, size.height);
    const int rounds =
        long_side > finest_searched_side ? 0 : std::clamp(finest_searched_side / long_side, 2, 4);
    for (int round = 0; round < rounds; ++round) {
      level.search(round);
      level.vote(2);
    }
    done = std::move(level);
  }
  Image filled = photo;
  if (!done) {
    // The building fills the photo, which tells nothing of what is behind it.
    facade::matOf(filled).setTo(cv::Scalar(200, 210, 225), hole);
    return filled;
  }
  pixels = done->pixels();
  shiftSky(pixels, sky_colours - usual_sky);
  cv::Mat rgb;
  cv::cvtColor(pixels, rgb, cv::COLOR_RGBA2RGB);
  rgb.copyTo(facade::matOf(filled), hole);
  return filled;
}

}  // namespace mullion::studio
