#include "capture/aerial/photo_consistency.h"

#include <algorithm>
#include <map>

#include "core/base/jobs.h"

namespace mullion::aerial {
namespace {

using Eigen::ArrayXXf;
using Eigen::Index;

constexpr Index cell_samples = 3;
constexpr float unknown = std::numeric_limits<float>::quiet_NaN();

/// The samples of one plane.
struct Lattice {
  Vec3 first;
  /// From one sample to the next, for each index.
  std::array<Vec3, 2> steps;
  std::array<Index, 2> cells;
};

ArrayXXf sampled(const ViewCues& view, const Lattice& lattice) {
  const Lens& lens = view.camera.lens;
  Mat3 to_pixels = lens.focal_px * Mat3::Identity();
  to_pixels.col(2) << lens.principal_px.array() - 0.5, 1;
  const Mat3 pixels_from_world = to_pixels * view.camera.pose.camera_from_world;
  const Eigen::Array3f step = (pixels_from_world * lattice.steps[0]).cast<float>();
  ArrayXXf samples(cell_samples * lattice.cells[0], cell_samples * lattice.cells[1]);
  const Eigen::ArrayXf counts =
      Eigen::ArrayXf::LinSpaced(samples.rows(), 0, static_cast<float>(samples.rows() - 1));
  Eigen::ArrayXf nearness;
  Eigen::ArrayXf xs;
  Eigen::ArrayXf ys;
  const auto width = static_cast<float>(lens.width - 1);
  const auto height = static_cast<float>(lens.height - 1);
  for (Index column = 0; column < samples.cols(); ++column) {
    const Eigen::Array3f start =
        (pixels_from_world * (lattice.first + column * lattice.steps[1] - view.camera.pose.centre))
            .cast<float>();
    nearness = 1 / (start.z() + step.z() * counts).max(1e-6F);
    xs = (start.x() + step.x() * counts) * nearness;
    ys = (start.y() + step.y() * counts) * nearness;
    for (Index row = 0; row < samples.rows(); ++row) {
      if (xs[row] < 0 || ys[row] < 0 || xs[row] >= width || ys[row] >= height) {
        samples(row, column) = unknown;
        continue;
      }
      const auto x = static_cast<int>(xs[row]);
      const auto y = static_cast<int>(ys[row]);
      const float right = xs[row] - static_cast<float>(x);
      const float* above = &view.grey(x, y);
      const float* below = above + lens.width;
      const float upper = above[0] + right * (above[1] - above[0]);
      const float lower = below[0] + right * (below[1] - below[0]);
      samples(row, column) = upper + (ys[row] - static_cast<float>(y)) * (lower - upper) - 128;
    }
  }
  return samples;
}

/// The mean over each cell and the eight round it. The outermost cells only serve their neighbours.
template <typename Samples>
ArrayXXf windowMeans(const Samples& samples) {
  ArrayXXf cells(samples.rows() / cell_samples, samples.cols() / cell_samples);
  Eigen::ArrayXf sums;
  for (Index column = 0; column < cells.cols(); ++column) {
    sums = samples.col(3 * column) + samples.col(3 * column + 1) + samples.col(3 * column + 2);
    for (Index row = 0; row < cells.rows(); ++row) {
      cells(row, column) = sums[3 * row] + sums[3 * row + 1] + sums[3 * row + 2];
    }
  }
  const Index rows = cells.rows() - 2;
  const Index columns = cells.cols() - 2;
  const ArrayXXf strips = cells.topRows(rows) + cells.middleRows(1, rows) + cells.bottomRows(rows);
  return (strips.leftCols(columns) + strips.middleCols(1, columns) + strips.rightCols(columns)) /
         81;
}

struct Texture {
  ArrayXXf samples;
  ArrayXXf mean;
  ArrayXXf variance;
};

Texture textureOf(const ViewCues& view, const Lattice& lattice) {
  Texture texture{sampled(view, lattice)};
  texture.mean = windowMeans(texture.samples);
  texture.variance = windowMeans(texture.samples.square()) - texture.mean.square();
  return texture;
}

ArrayXXf likenessOf(const Texture& one, const Texture& other) {
  // The correlation that wrong planes reach by chance, and the variance of a photo's noise.
  constexpr float by_chance = 0.3F;
  constexpr float grain = 2;
  const ArrayXXf covariance = windowMeans(one.samples * other.samples) - one.mean * other.mean;
  const ArrayXXf variance = (one.variance + other.variance) / 2;
  // Glass mirrors something else to each view, so a mismatch must not count for much.
  return ((covariance - by_chance * variance) / ((1 - by_chance) * variance + grain))
      .unaryExpr(
          [](float likeness) { return std::isnan(likeness) ? 0 : std::max(likeness, -0.3F); });
}

/// For each view the others, the nearest in direction first, without those whose baseline is too
/// short.
std::vector<std::vector<std::size_t>> partnersOf(const std::vector<ViewCues>& views,
                                                 const Box3& room) {
  const auto way_to = [&](std::size_t view) {
    return (views[view].camera.pose.centre - room.center()).normalized();
  };
  std::vector<std::vector<std::size_t>> partners(views.size());
  for (std::size_t view = 0; view < views.size(); ++view) {
    for (std::size_t other = 0; other < views.size(); ++other) {
      if (way_to(view).dot(way_to(other)) < std::cos(radians(6))) {
        partners[view].push_back(other);
      }
    }
    std::ranges::stable_sort(partners[view], {},
                             [&](std::size_t other) { return -way_to(view).dot(way_to(other)); });
  }
  return partners;
}

void sweep(const std::vector<ViewCues>& views,
           const std::vector<std::vector<std::size_t>>& partners, int axis, std::size_t plane,
           std::vector<PhotoConsistency>& agreements) {
  constexpr std::size_t most_partners = 3;
  constexpr double least_squareness = 0.12;
  constexpr double trusted_squareness = 0.55;
  const PhotoConsistency& grid = agreements[0];
  const std::array<int, 2> axes = axis == 2 ? std::array{0, 1} : std::array{2, 1 - axis};
  const double sample_m = grid.cell_m / cell_samples;
  Lattice lattice{grid.room.min()};
  lattice.first[axis] += static_cast<double>(plane) * grid.plane_m;
  for (std::size_t i = 0; i < 2; ++i) {
    lattice.first[axes[i]] += sample_m / 2 - grid.cell_m;
    lattice.steps[i] = sample_m * Vec3::Unit(axes[i]);
    lattice.cells[i] = static_cast<Index>(grid.room.sizes()[axes[i]] / grid.cell_m) + 3;
  }
  Vec3 middle = grid.room.center();
  middle[axis] = lattice.first[axis];
  const auto facing = [&](std::size_t view) {
    const double squareness = (views[view].camera.pose.centre - middle).normalized()[axis];
    return std::abs(squareness) < least_squareness ? 0 : squareness;
  };
  std::vector<Texture> textures(views.size());
  const auto texture = [&](std::size_t view) -> const Texture& {
    if (textures[view].samples.size() == 0) {
      textures[view] = textureOf(views[view], lattice);
    }
    return textures[view];
  };
  std::map<std::pair<std::size_t, std::size_t>, ArrayXXf> pairs;
  for (std::size_t view = 0; view < views.size(); ++view) {
    ArrayXXf best;
    ArrayXXf sum;
    std::size_t count = 0;
    for (const std::size_t other : partners[view]) {
      if (facing(view) * facing(other) > 0 && count < most_partners) {
        const auto [pair, is_new] = pairs.try_emplace(std::minmax(view, other));
        if (is_new) {
          pair->second = likenessOf(texture(view), texture(other));
          // An oblique view blurs, and is easily occluded, so it is weak evidence against a plane.
          const double squareness = std::min(std::abs(facing(view)), std::abs(facing(other)));
          const auto trust =
              static_cast<float>(std::min(std::pow(squareness / trusted_squareness, 2), 1.0));
          pair->second = pair->second.max(trust * pair->second);
        }
        best = count == 0 ? pair->second : best.max(pair->second);
        sum = count++ == 0 ? pair->second : sum + pair->second;
      }
    }
    // A partner may be occluded, so the best partner counts for most.
    agreements[view].planes[axis][plane] = (best + sum / static_cast<float>(count)) / 2;
  }
}

}  // namespace

std::vector<PhotoConsistency> photoConsistencyOf(const std::vector<ViewCues>& views,
                                                 const Box3& room, double unit_m) {
  PhotoConsistency grid{room, 1.25 * unit_m, 1.5 * cell_samples * unit_m};
  for (int axis = 0; axis < 3; ++axis) {
    grid.planes[axis].resize(static_cast<std::size_t>(room.sizes()[axis] / grid.plane_m) + 2);
  }
  std::vector<PhotoConsistency> agreements(views.size(), grid);
  const std::vector<std::vector<std::size_t>> partners = partnersOf(views, room);
  for (int axis = 0; axis < 3; ++axis) {
    parallelFor(grid.planes[axis].size(),
                [&](std::size_t plane) { sweep(views, partners, axis, plane, agreements); });
  }
  return agreements;
}

}  // namespace mullion::aerial
