#include "capture/facade/quilt.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "capture/facade/thumbnail.h"
#include "core/base/random.h"
#include "core/base/statistics.h"

namespace mullion::facade {
namespace {

constexpr int candidates = 900;
/// The number of candidate patches, of about the wanted tone, tried at each place of a wall.
constexpr int tried = 260;
/// The number of best candidates that are nudged until their joints meet those of their neighbours.
constexpr int finalists = 4;
/// Each use of a source patch raises its cost by this fraction, against visible repetition.
constexpr double reuse_penalty = 0.15;

/// A patch's four margins, where it overlaps its neighbours: left, right, top, bottom.
using Margins = std::array<cv::Rect, 4>;

double varianceOf(const cv::Mat& patch) {
  cv::Scalar mean;
  cv::Scalar deviation;
  // Every third row is enough.
  const cv::Mat rows((patch.rows + 2) / 3, patch.cols, patch.type(), patch.data, 3 * patch.step);
  cv::meanStdDev(rows, mean, deviation);
  return deviation.dot(deviation);
}

/// The largest deviation of a patch once bricks are blurred away: a stain, a lamp, a repair.
double blotchinessOf(const cv::Mat& patch) {
  cv::Mat_<cv::Vec3b> coarse;
  cv::resize(patch, coarse, {5, 5}, 0, 0, cv::INTER_AREA);
  const cv::Scalar mean = cv::mean(coarse);
  double worst = 0;
  for (const cv::Vec3b& colour : coarse) {
    const cv::Scalar stray = cv::Scalar(colour) - mean;
    worst = std::max(worst, stray.dot(stray));
  }
  return worst;
}

/// Smooth noise from 0 to 1 on a torus, changing over a few patches, and more slowly sideways.
double weatherAt(double x, double y) {
  constexpr int waves = 12;
  Random random(1);
  double sum = 0;
  for (int i = 0; i < waves; ++i) {
    const int across = random.between(-3, 3);
    const int down = random.between(0, 4);
    sum += std::cos(2 * std::numbers::pi * (across * x + down * y + random.uniform()));
  }
  return (1 + std::erf(sum / std::sqrt(waves))) / 2;
}

/// The sum of squared differences, over every other row.
double differenceOf(const cv::Mat& a, const cv::Mat& b) {
  std::int64_t sum = 0;
  for (int y = 0; y < a.rows; y += 2) {
    const std::uint8_t* first = a.ptr(y);
    const std::uint8_t* second = b.ptr(y);
    int row = 0;
    // Green stands for lightness, and red for the hue of brick and stone.
    for (int x = 0; x < 3 * a.cols; x += 3) {
      const int red = first[x] - second[x];
      const int green = first[x + 1] - second[x + 1];
      row += red * red + green * green;
    }
    sum += row;
  }
  return static_cast<double>(sum);
}

/// The minimum-error boundary cut: clears `keep` on the left of the cheapest path from the top of
/// `cost` to its bottom.
void cutLeft(const cv::Mat& cost, cv::Mat& keep) {
  cv::Mat_<float> total = cost.clone();
  const auto best_near = [&](int y, int x) {
    const float* row = total[y];
    return static_cast<int>(
        std::min_element(row + std::max(x - 1, 0), row + std::min(x + 2, total.cols)) - row);
  };
  for (int y = 1; y < total.rows; ++y) {
    for (int x = 0; x < total.cols; ++x) {
      total(y, x) += total(y - 1, best_near(y - 1, x));
    }
  }
  const float* last = total[total.rows - 1];
  int x = static_cast<int>(std::min_element(last, last + total.cols) - last);
  for (int y = total.rows - 1; y >= 0; --y) {
    x = best_near(y, x);
    std::fill_n(keep.ptr<std::uint8_t>(y), x, 0);
  }
}

/// Where the new patch wins in the margin on `side`.
cv::Mat seamIn(const cv::Mat& old_margin, const cv::Mat& new_margin, std::size_t side) {
  constexpr std::array<int, 4> to_left{-1, cv::ROTATE_180, cv::ROTATE_90_COUNTERCLOCKWISE,
                                       cv::ROTATE_90_CLOCKWISE};
  constexpr std::array<int, 4> back{-1, cv::ROTATE_180, cv::ROTATE_90_CLOCKWISE,
                                    cv::ROTATE_90_COUNTERCLOCKWISE};
  cv::Mat cost;
  cv::absdiff(old_margin, new_margin, cost);
  cv::cvtColor(cost, cost, cv::COLOR_RGB2GRAY);
  cost.convertTo(cost, CV_32F);
  if (side > 0) {
    cv::rotate(cost.clone(), cost, to_left[side]);
  }
  cv::Mat keep(cost.size(), CV_8U, 255);
  cutLeft(cost.mul(cost), keep);
  if (side > 0) {
    cv::rotate(keep.clone(), keep, back[side]);
  }
  return keep;
}

/// Lays `patch` over `area` where `keep` is set, and lets their difference in tone fade across the
/// margins, since on a smooth wall no seam hides it.
void join(const cv::Mat& patch, const cv::Mat& keep, const Margins& margins,
          cv::Mat_<cv::Vec3b>& area) {
  cv::Mat_<float> share(area.size(), 1);
  for (std::size_t side = 0; side < margins.size(); ++side) {
    const cv::Rect& margin = margins[side];
    for (int i = 0; i < margin.area(); ++i) {
      const cv::Point at(i % margin.width, i / margin.width);
      const double along = side < 2 ? (at.x + 0.5) / margin.width : (at.y + 0.5) / margin.height;
      share(margin.tl() + at) *= static_cast<float>(side % 2 == 0 ? along : 1 - along);
    }
  }
  const cv::Mat overlaps = share < 1;
  const int window = std::min(area.rows, area.cols) / 8 * 2 + 1;
  cv::Mat_<cv::Vec3f> step(area.size(), cv::Vec3f());
  cv::Mat_<float> weight;
  cv::subtract(patch, area, step, overlaps, CV_32F);
  overlaps.convertTo(weight, CV_32F, 1.0 / 255);
  cv::blur(step, step, {window, window});
  cv::blur(weight, weight, {window, window});
  patch.copyTo(area, keep);
  for (int i = 0; i < area.rows * area.cols; ++i) {
    if (share(i) < 1) {
      const float surplus = share(i) - (keep.at<std::uint8_t>(i) != 0 ? 1.0F : 0.0F);
      area(i) = cv::Vec3f(area(i)) + step(i) * (surplus / weight(i));
    }
  }
}

/// The distance between patches along an axis, near three quarters of their size, at which the
/// sources' autocorrelation peaks.
int stepAlong(int axis, const std::vector<QuiltSource>& sources, const cv::Size& patch) {
  constexpr int trials = 80;
  const int side = axis == 0 ? patch.width : patch.height;
  const int least = side * 2 / 3;
  const int most = std::max(side * 5 / 6, least);
  const int strip = side - most;
  std::vector<double> differences(most - least + 1, 0);
  Random random(1);
  for (int trial = 0; trial < trials; ++trial) {
    const QuiltSource& source = sources[random.index(sources.size())];
    const auto [x, y] = source.corners[random.index(source.corners.size())];
    cv::Mat profile;
    cv::reduce(matOf(*source.image)(cv::Rect({x, y}, patch)), profile, axis, cv::REDUCE_AVG,
               CV_32F);
    profile = profile.reshape(3, side);
    // The profile is detrended, so that the shortest lag does not win for being short.
    profile = profile.rowRange(1, side) - profile.rowRange(0, side - 1);
    for (int step = least; step <= most && strip > 1; ++step) {
      differences[step - least] += cv::norm(profile.rowRange(0, strip - 1),
                                            profile.rowRange(step, step + strip - 1), cv::NORM_L1);
    }
  }
  return least + static_cast<int>(std::ranges::min_element(differences) - differences.begin());
}

class Quilter {
 public:
  Quilter(const std::vector<QuiltSource>& sources, cv::Size patch, std::array<int, 2> counts,
          double weathering)
      : sources_(sources),
        patch_(patch),
        overlap_(counts[0] > 1 ? patch.width - stepAlong(0, sources, patch) : 0,
                 counts[1] > 1 ? patch.height - stepAlong(1, sources, patch) : 0),
        counts_(counts),
        weathering_(weathering),
        result_(Image::black((patch.width - overlap_.width) * counts[0],
                             (patch.height - overlap_.height) * counts[1])) {
    std::vector<std::size_t> corners_before{0};
    for (const QuiltSource& source : sources) {
      corners_before.push_back(corners_before.back() + source.corners.size());
    }
    Random random(1);
    std::vector<double> variances;
    std::vector<double> blotches;
    for (int i = 0; i < candidates; ++i) {
      const std::size_t index = random.index(corners_before.back());
      const std::size_t source =
          std::ranges::upper_bound(corners_before, index) - corners_before.begin() - 1;
      const auto [x, y] = sources[source].corners[index - corners_before[source]];
      Choice& choice = pool_.emplace_back(Choice{source, {x, y}});
      variances.push_back(varianceOf(patchOf(choice)));
      blotches.push_back(blotchinessOf(patchOf(choice)));
    }
    std::vector<double> sorted = variances;
    std::ranges::sort(sorted);
    // Ornament that was left in a wall's cells may be most of them, but is busier than the wall.
    const double usual = 1 + std::min(sorted[candidates / 2], 1.5 * sorted[candidates / 5]);
    sorted = blotches;
    const double usual_blotch = 1 + medianOf(sorted);
    for (int i = 0; i < candidates; ++i) {
      // Bland patches match anything, and would take the quilt over; very busy ones are not wall,
      // and a blotch would show the period.
      const double excess =
          std::max({variances[i] / (2 * usual), blotches[i] / (1.5 * usual_blotch), 1.0});
      pool_[i].handicap = excess * excess / (variances[i] + 0.3 * usual);
    }
    sortByTone();
  }

  Image quilt() && {
    for (int row = 0; row < counts_[1]; ++row) {
      for (int column = 0; column < counts_[0]; ++column) {
        place(column, row);
      }
    }
    return std::move(result_);
  }

 private:
  struct Choice {
    std::size_t source = 0;
    cv::Point corner;
    /// A factor on the candidate's cost.
    double handicap = 1;
    double cost = 0;
    double tone = 0;
  };

  /// Sorts the candidates along the direction in which their colours and contrasts vary most.
  void sortByTone() {
    cv::Mat_<double> features;
    for (const Choice& choice : pool_) {
      cv::Scalar mean;
      cv::Scalar deviation;
      cv::meanStdDev(patchOf(choice), mean, deviation);
      features.push_back(cv::Mat(cv::Matx14d(mean[0], mean[1], mean[2], deviation[1])));
    }
    const cv::Mat_<double> tones =
        cv::PCA(features, cv::noArray(), cv::PCA::DATA_AS_ROW, 1).project(features);
    for (int i = 0; i < candidates; ++i) {
      pool_[i].tone = tones(i);
    }
    std::ranges::stable_sort(pool_, {}, &Choice::tone);
  }

  /// A wall weathers in drifts some metres wide, which patches chosen for their fit alone lack.
  std::vector<Choice> offeredAt(int column, int row) const {
    if (counts_[0] == 1 || counts_[1] == 1) {
      return pool_;
    }
    const double weather = weatherAt(1.0 * column / counts_[0], 1.0 * row / counts_[1]);
    const auto first =
        pool_.begin() + cvRound(std::lerp(0.5, weather, weathering_) * (candidates - tried));
    return {first, first + tried};
  }

  Margins marginsAt(int column, int row) const {
    const int right = column > 0 && column + 1 == counts_[0] ? overlap_.width : 0;
    const int bottom = row > 0 && row + 1 == counts_[1] ? overlap_.height : 0;
    return {cv::Rect(0, 0, column > 0 ? overlap_.width : 0, patch_.height),
            cv::Rect(patch_.width - right, 0, right, patch_.height),
            cv::Rect(0, 0, patch_.width, row > 0 ? overlap_.height : 0),
            cv::Rect(0, patch_.height - bottom, patch_.width, bottom)};
  }

  cv::Mat patchOf(const Choice& choice) const {
    return matOf(*sources_[choice.source].image)(cv::Rect(choice.corner, patch_));
  }

  Choice rated(Choice choice, const cv::Mat& old, const Margins& margins) const {
    const cv::Mat patch = patchOf(choice);
    double fit_error = 1;
    for (const cv::Rect& margin : margins) {
      fit_error += margin.empty() ? 0 : differenceOf(old(margin), patch(margin));
    }
    choice.cost = fit_error * choice.handicap;
    return choice;
  }

  Choice nudged(Choice choice, const cv::Mat& old, const Margins& margins) const {
    for (const int axis : {1, 0}) {
      const Choice start = choice;
      const int play = sources_[choice.source].play[axis];
      for (int shift = -play; shift <= play; ++shift) {
        Choice moved = start;
        (axis == 0 ? moved.corner.x : moved.corner.y) += shift;
        choice = std::ranges::min(choice, rated(moved, old, margins), {}, &Choice::cost);
      }
    }
    return choice;
  }

  Choice bestOf(std::vector<Choice> offered, const cv::Mat& old, const Margins& margins) {
    for (Choice& choice : offered) {
      choice = rated(choice, old, margins);
    }
    std::ranges::stable_sort(offered, {}, &Choice::cost);
    Choice best = offered.front();
    for (int i = 0; i < finalists; ++i) {
      best = std::ranges::min(best, nudged(offered[i], old, margins), {}, &Choice::cost);
    }
    for (Choice& choice : pool_) {
      const cv::Point apart = choice.corner - best.corner;
      if (choice.source == best.source && 2 * std::abs(apart.x) < patch_.width &&
          2 * std::abs(apart.y) < patch_.height) {
        choice.handicap *= 1 + reuse_penalty;
      }
    }
    return best;
  }

  void place(int column, int row) {
    const auto pixel_at = [&](int x, int y) {
      return reinterpret_cast<cv::Vec3b*>(
          result_.at((column * (patch_.width - overlap_.width) + x) % result_.width,
                     (row * (patch_.height - overlap_.height) + y) % result_.height));
    };
    cv::Mat_<cv::Vec3b> area(patch_);
    for (int i = 0; i < patch_.area(); ++i) {
      area(i) = *pixel_at(i % patch_.width, i / patch_.width);
    }
    const Margins margins = marginsAt(column, row);
    const cv::Mat patch = patchOf(bestOf(offeredAt(column, row), area, margins));
    cv::Mat keep(patch_, CV_8U, 255);
    for (std::size_t side = 0; side < margins.size(); ++side) {
      if (!margins[side].empty()) {
        keep(margins[side]) &= seamIn(area(margins[side]), patch(margins[side]), side);
      }
    }
    join(patch, keep, margins, area);
    for (int i = 0; i < patch_.area(); ++i) {
      *pixel_at(i % patch_.width, i / patch_.width) = area(i);
    }
  }

  const std::vector<QuiltSource>& sources_;
  cv::Size patch_;
  cv::Size overlap_;
  std::array<int, 2> counts_;
  double weathering_;
  Image result_;
  std::vector<Choice> pool_;
};

}  // namespace

Image quilt(const std::vector<QuiltSource>& sources, std::array<int, 2> patch_size,
            std::array<int, 2> counts, double weathering) {
  return Quilter(sources, {patch_size[0], patch_size[1]}, counts, weathering).quilt();
}

}  // namespace mullion::facade
