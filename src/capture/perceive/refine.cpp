#include "capture/perceive/refine.h"

#include <Eigen/Core>
#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "core/base/jobs.h"

namespace mullion::perceive {
namespace {

using Votes = Eigen::Array<float, label_names.size(), 1>;

constexpr int reach_cells = 2;
constexpr float place_sigma_cells = 1.2F;
/// In OpenCV's 8-bit CIELAB. A colour this far off has a quarter of the weight.
constexpr float colour_scale = 16;

Label winnerOf(const Votes& votes) {
  constexpr int others = static_cast<int>(Label::wall);
  const auto built = votes.tail<Votes::SizeAtCompileTime - others>();
  int best_other = 0;
  int best_built = 0;
  built.maxCoeff(&best_built);
  return static_cast<Label>(
      votes.head<others>().maxCoeff(&best_other) > built.sum() ? best_other : others + best_built);
}

/// Along one axis: the cells that vote on a pixel, and their weights by distance.
struct Voters {
  std::array<int, 2 * reach_cells + 1> cells{};
  std::array<float, 2 * reach_cells + 1> weights{};
};

std::vector<Voters> votersAlong(int pixels, int cells) {
  std::vector<Voters> all(pixels);
  for (int pixel = 0; pixel < pixels; ++pixel) {
    const double place = (pixel + 0.5) * cells / pixels;
    for (int i = 0; i <= 2 * reach_cells; ++i) {
      const int cell = static_cast<int>(place) + i - reach_cells;
      const auto distance = static_cast<float>(cell + 0.5 - place) / place_sigma_cells;
      all[pixel].cells[i] = std::clamp(cell, 0, cells - 1);
      all[pixel].weights[i] = std::exp(-distance * distance / 2);
    }
  }
  return all;
}

}  // namespace

LabelMap refineLabels(const CellProbabilities& coarse, const Image& picture) {
  cv::Mat_<cv::Vec3b> colours;
  cv::cvtColor(cv::Mat(picture.rgb).reshape(3, picture.height), colours, cv::COLOR_RGB2Lab);
  cv::Mat_<cv::Vec3b> cell_colours;
  cv::resize(colours, cell_colours, {coarse.columns, coarse.rows}, 0, 0, cv::INTER_AREA);
  const std::vector<Voters> across = votersAlong(picture.width, coarse.columns);
  const std::vector<Voters> down = votersAlong(picture.height, coarse.rows);
  LabelMap map{picture.width, picture.height, std::vector<Label>(colours.total())};
  parallelFor(picture.height, [&](std::size_t y) {
    for (int x = 0; x < picture.width; ++x) {
      const cv::Vec3i own = colours(static_cast<int>(y), x);
      Votes votes = Votes::Zero();
      for (int j = 0; j <= 2 * reach_cells; ++j) {
        for (int i = 0; i <= 2 * reach_cells; ++i) {
          const int cell = down[y].cells[j] * coarse.columns + across[x].cells[i];
          const cv::Vec3i difference = own - cv::Vec3i(cell_colours(cell));
          const float unlikeness =
              1 + static_cast<float>(difference.dot(difference)) / (colour_scale * colour_scale);
          votes += down[y].weights[j] * across[x].weights[i] / (unlikeness * unlikeness) *
                   Votes::Map(coarse.cells[cell].data());
        }
      }
      map.labels[y * picture.width + x] = winnerOf(votes);
    }
  });
  return map;
}

}  // namespace mullion::perceive
