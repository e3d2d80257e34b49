#include "capture/facade/quilt.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "core/base/random.h"

namespace mullion {
namespace {

constexpr int candidates = 400;
/// Each use of a place raises its cost by this part, against a motif that the eye would find.
constexpr double reuse_penalty = 0.06;

/// A patch's four margins, where it overlaps its neighbours: left, right, top, bottom.
using Margins = std::array<cv::Rect, 4>;

double varianceOf(const cv::Mat& patch) {
  cv::Scalar mean;
  cv::Scalar deviation;
  // Every third row tells as much.
  const cv::Mat rows((patch.rows + 2) / 3, patch.cols, patch.type(), patch.data, 3 * patch.step);
  cv::meanStdDev(rows, mean, deviation);
  return deviation.dot(deviation);
}

/// Clears `keep` on the left of the cheapest path from the top of `cost` to its bottom.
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

class Quilter {
 public:
  Quilter(const std::vector<QuiltSource>& sources, cv::Size patch, std::array<int, 2> counts)
      : sources_(sources),
        patch_(patch),
        overlap_(counts[0] > 1 ? patch.width / 4 : 0, counts[1] > 1 ? patch.height / 4 : 0),
        counts_(counts),
        result_(Image::black((patch.width - overlap_.width) * counts[0],
                             (patch.height - overlap_.height) * counts[1])) {
    for (const QuiltSource& source : sources) {
      corners_before_.push_back(corner_count_);
      corner_count_ += source.corners.size();
    }
    std::vector<double> variances(candidates);
    std::ranges::generate(variances, [&] { return varianceOf(patchOf(anyChoice())); });
    std::ranges::sort(variances);
    // Ornament that was left in a wall's cells may be most of them, but is busier than the wall.
    usual_variance_ += std::min(variances[candidates / 2], 1.5 * variances[candidates / 5]);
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
  };

  Margins marginsAt(int column, int row) const {
    const int right = column > 0 && column + 1 == counts_[0] ? overlap_.width : 0;
    const int bottom = row > 0 && row + 1 == counts_[1] ? overlap_.height : 0;
    return {cv::Rect(0, 0, column > 0 ? overlap_.width : 0, patch_.height),
            cv::Rect(patch_.width - right, 0, right, patch_.height),
            cv::Rect(0, 0, patch_.width, row > 0 ? overlap_.height : 0),
            cv::Rect(0, patch_.height - bottom, patch_.width, bottom)};
  }

  cv::Mat patchOf(const Choice& choice) const {
    return matOf(sources_[choice.source].image)(cv::Rect(choice.corner, patch_));
  }

  Choice anyChoice() {
    const std::size_t index = random_.index(corner_count_);
    const std::size_t source =
        std::ranges::upper_bound(corners_before_, index) - corners_before_.begin() - 1;
    const auto [x, y] = sources_[source].corners[index - corners_before_[source]];
    return {source, {x, y}};
  }

  Choice bestChoice(const cv::Mat& old, const Margins& margins) {
    Choice best;
    double least_cost = std::numeric_limits<double>::infinity();
    for (int i = 0; i < candidates; ++i) {
      const Choice choice = anyChoice();
      const cv::Mat patch = patchOf(choice);
      double cost = 0;
      for (const cv::Rect& margin : margins) {
        cost += margin.empty() ? 0 : cv::norm(old(margin), patch(margin), cv::NORM_L2SQR);
      }
      const auto uses = std::ranges::count_if(used_, [&](const Choice& other) {
        return other.source == choice.source && cv::norm(other.corner - choice.corner) <
                                                    std::max(overlap_.width, overlap_.height) * 2;
      });
      // Bland patches match anything, and would take the quilt over; very busy ones are not wall.
      const double variance = varianceOf(patch);
      const double excess = std::max(variance / (2 * usual_variance_), 1.0);
      cost = (cost + 1) * excess * excess * (1 + reuse_penalty * static_cast<double>(uses)) /
             (variance + usual_variance_);
      if (cost < least_cost) {
        best = choice;
        least_cost = cost;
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
    const cv::Mat patch = patchOf(used_.emplace_back(bestChoice(area, margins)));
    cv::Mat keep(patch_, CV_8U, 255);
    for (std::size_t side = 0; side < margins.size(); ++side) {
      if (!margins[side].empty()) {
        keep(margins[side]) &= seamIn(area(margins[side]), patch(margins[side]), side);
      }
    }
    patch.copyTo(area, keep);
    for (int i = 0; i < patch_.area(); ++i) {
      *pixel_at(i % patch_.width, i / patch_.width) = area(i);
    }
  }

  const std::vector<QuiltSource>& sources_;
  cv::Size patch_;
  cv::Size overlap_;
  std::array<int, 2> counts_;
  Image result_;
  std::vector<std::size_t> corners_before_;
  std::size_t corner_count_ = 0;
  std::vector<Choice> used_;
  Random random_{1};
  double usual_variance_ = 1;
};

}  // namespace

Image quilt(const std::vector<QuiltSource>& sources, std::array<int, 2> patch_size,
            std::array<int, 2> counts) {
  return Quilter(sources, {patch_size[0], patch_size[1]}, counts).quilt();
}

}  // namespace mullion
