#include "capture/sfm/features.h"

#include <opencv2/imgproc.hpp>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace mullion::sfm {
namespace {

constexpr int steps_per_octave = 3;
/// Finer than Lowe's 1.6, in place of doubling the picture first.
constexpr double first_blur = 1.2;
/// In grey levels. Low, for walls in shade: the strongest of each part of the picture are kept.
constexpr float least_contrast = 0.6F;
constexpr int border = 5;
constexpr std::size_t most_features = 6000;

using Octave = std::array<cv::Mat, steps_per_octave + 3>;
using Differences = std::array<cv::Mat, steps_per_octave + 2>;

struct Blob {
  int octave = 0;
  int layer = 0;
  /// In its octave's pixels, from the first one's centre.
  Eigen::Vector2f place;
  float blur = 0;
  float contrast = 0;

  float scale() const { return static_cast<float>(1 << octave); }
};

double blurAt(double layer) {
  return first_blur * std::exp2(layer / steps_per_octave);
}

cv::Mat blurred(const cv::Mat& picture, double from, double to) {
  const double sigma = std::sqrt(to * to - from * from);
  const int side = 2 * static_cast<int>(std::ceil(3 * sigma)) + 1;
  cv::Mat result;
  cv::GaussianBlur(picture, result, {side, side}, sigma);
  return result;
}

std::vector<Octave> pyramidOf(const calibrate::Grey& picture) {
  constexpr double camera_blur = 0.5;
  constexpr int least_side = 32;
  cv::Mat base;
  cv::Mat(picture.height, picture.width, CV_8U, const_cast<std::uint8_t*>(picture.values.data()))
      .convertTo(base, CV_32F);
  base = blurred(base, camera_blur, first_blur);
  std::vector<Octave> pyramid;
  while (std::min(base.rows, base.cols) >= least_side) {
    Octave& octave = pyramid.emplace_back();
    octave[0] = base;
    for (int layer = 1; layer < std::ssize(octave); ++layer) {
      octave[layer] = blurred(octave[layer - 1], blurAt(layer - 1), blurAt(layer));
    }
    const cv::Mat even = octave[steps_per_octave](cv::Rect(0, 0, base.cols & ~1, base.rows & ~1));
    base = cv::Mat();
    cv::resize(even, base, {even.cols / 2, even.rows / 2}, 0, 0, cv::INTER_NEAREST);
  }
  return pyramid;
}

/// Non-maximum suppression across scales, and edge rejection, for a pixel that is an extremum in
/// its own layer.
std::optional<Blob> blobAt(const Differences& differences, int layer, int x, int y) {
  constexpr float most_elongation = 12;
  const auto at = [&](int dx, int dy, int dl) {
    return differences[layer + dl].at<float>(y + dy, x + dx);
  };
  const float value = at(0, 0, 0);
  for (int i = 0; i < 9; ++i) {
    for (const int dl : {-1, 1}) {
      if ((at(i % 3 - 1, i / 3 - 1, dl) - value) * value > 0) {
        return std::nullopt;
      }
    }
  }
  const Eigen::Vector3f slope(at(1, 0, 0) - at(-1, 0, 0), at(0, 1, 0) - at(0, -1, 0),
                              at(0, 0, 1) - at(0, 0, -1));
  const float xx = at(1, 0, 0) + at(-1, 0, 0) - 2 * value;
  const float yy = at(0, 1, 0) + at(0, -1, 0) - 2 * value;
  const float ll = at(0, 0, 1) + at(0, 0, -1) - 2 * value;
  const float xy = (at(1, 1, 0) + at(-1, -1, 0) - at(1, -1, 0) - at(-1, 1, 0)) / 4;
  const float xl = (at(1, 0, 1) + at(-1, 0, -1) - at(1, 0, -1) - at(-1, 0, 1)) / 4;
  const float yl = (at(0, 1, 1) + at(0, -1, -1) - at(0, 1, -1) - at(0, -1, 1)) / 4;
  if ((xx + yy) * (xx + yy) >= (most_elongation + 2) * (xx * yy - xy * xy)) {
    return std::nullopt;
  }
  Eigen::Matrix3f curvature;
  curvature << xx, xy, xl, xy, yy, yl, xl, yl, ll;
  const Eigen::Vector3f shift = curvature.inverse() * slope / -2;
  if (!shift.allFinite() || shift.cwiseAbs().maxCoeff() > 1.2F) {
    return std::nullopt;
  }
  return Blob{.layer = layer,
              .place = Eigen::Vector2f(x, y) + shift.head<2>(),
              .blur = static_cast<float>(blurAt(static_cast<double>(layer) + shift.z())),
              .contrast = value};
}

void addBlobs(const Octave& octave, int index, std::vector<Blob>& blobs) {
  Differences differences;
  for (std::size_t layer = 0; layer < differences.size(); ++layer) {
    cv::subtract(octave[layer + 1], octave[layer], differences[layer]);
  }
  const int count = octave[0].cols - 2 * border;
  Eigen::ArrayXf lead(count);
  for (int layer = 1; layer <= steps_per_octave; ++layer) {
    for (int y = border; y < octave[0].rows - border; ++y) {
      const auto row = [&](int dx, int dy) {
        return Eigen::Map<const Eigen::ArrayXf>(differences[layer].ptr<float>(y + dy) + border + dx,
                                                count);
      };
      // By how much a pixel is above or below all four beside it, a whole row at a time.
      lead =
          (row(0, 0) - row(-1, 0).max(row(1, 0)).max(row(0, -1)).max(row(0, 1)).max(least_contrast))
              .max(row(-1, 0).min(row(1, 0)).min(row(0, -1)).min(row(0, 1)).min(-least_contrast) -
                   row(0, 0));
      for (int i = 0; i < count; ++i) {
        if (lead[i] <= 0) {
          continue;
        }
        if (std::optional<Blob> blob = blobAt(differences, layer, border + i, y)) {
          blob->octave = index;
          blobs.push_back(*blob);
        }
      }
    }
  }
}

/// Selects blobs evenly: the more a part of the picture has already, the stronger its next must be.
/// Foliage would otherwise take most of the budget.
std::vector<Blob> strongest(std::vector<Blob> blobs, const calibrate::Grey& picture) {
  constexpr int parts = 12;
  std::ranges::stable_sort(blobs, std::greater(), [](const Blob& blob) {
    return std::abs(blob.contrast) * std::sqrt(blob.blur * blob.scale());
  });
  std::array<float, parts * parts> taken{};
  for (Blob& blob : blobs) {
    const Eigen::Vector2f at = blob.place * blob.scale() * parts;
    float& rank = taken[static_cast<int>(at.y()) / picture.height * parts +
                        static_cast<int>(at.x()) / picture.width];
    blob.contrast *= std::sqrt(blob.blur * blob.scale()) / (10 + rank++);
  }
  std::ranges::stable_sort(blobs, std::greater(),
                           [](const Blob& blob) { return std::abs(blob.contrast); });
  blobs.resize(std::min(blobs.size(), most_features));
  std::ranges::stable_sort(blobs, std::greater(),
                           [](const Blob& blob) { return blob.blur * blob.scale(); });
  return blobs;
}

constexpr int samples = 16;
using DescriptorWindow = Eigen::Array<float, samples + 2, samples + 2>;
using Bins = Eigen::Array<float, 8, 1>;

/// The columns of `steps` lead from a sample to the next on its right and below it.
DescriptorWindow patchAround(const cv::Mat& layer, const Blob& blob, const Eigen::Matrix2f& steps) {
  const Eigen::Vector2f right = steps.col(0);
  const Eigen::Vector2f down = steps.col(1);
  const Eigen::Vector2f first = blob.place - (samples + 1) / 2.0F * (down + right);
  const float last_x = static_cast<float>(layer.cols) - 1.01F;
  const float last_y = static_cast<float>(layer.rows) - 1.01F;
  const auto* values = layer.ptr<float>();
  DescriptorWindow patch;
  for (int row = 0; row < patch.rows(); ++row) {
    Eigen::Vector2f at = first + static_cast<float>(row) * down;
    for (int column = 0; column < patch.cols(); ++column, at += right) {
      const float x = std::min(std::max(at.x(), 0.0F), last_x);
      const float y = std::min(std::max(at.y(), 0.0F), last_y);
      const int left = static_cast<int>(x);
      const int top = static_cast<int>(y);
      const float* above = values + top * layer.cols + left;
      const float* below = above + layer.cols;
      const float upper = above[0] + (x - left) * (above[1] - above[0]);
      const float lower = below[0] + (x - left) * (below[1] - below[0]);
      patch(column, row) = upper + (y - top) * (lower - upper);
    }
  }
  return patch;
}

/// Affine shape adaptation with the vertical fixed (Perdoch et al. 2009): the patch is sheared and
/// stretched until its gradients are isotropic. A wall then looks much the same from ahead and from
/// aside.
DescriptorWindow frontalPatch(const cv::Mat& layer, const Blob& blob, const Eigen::Vector2f& up) {
  constexpr int rounds = 2;
  using Slopes = Eigen::Array<float, samples, samples>;
  static const Slopes window = Slopes::NullaryExpr([](Eigen::Index x, Eigen::Index y) {
    return static_cast<float>(std::exp(-(Vec2(x, y).array() - 7.5).square().sum() / 70));
  });
  Eigen::Matrix2f steps;
  steps << -up.y(), -up.x(), up.x(), -up.y();
  steps *= 0.85F * blob.blur;
  DescriptorWindow patch = patchAround(layer, blob, steps);
  for (int round = 0; round < rounds; ++round) {
    const Slopes dx = patch.block<samples, samples>(2, 1) - patch.block<samples, samples>(0, 1);
    const Slopes dy = patch.block<samples, samples>(1, 2) - patch.block<samples, samples>(1, 0);
    // A small isotropic term keeps a lone edge from being stretched without bound.
    const float floor = 0.03F * (window * (dx.square() + dy.square())).sum() + 1e-6F;
    const float xx = (window * dx.square()).sum() + floor;
    const float yy = (window * dy.square()).sum() + floor;
    const float shear = -(window * dx * dy).sum() / yy;
    const float stretch = std::pow(yy / (xx - shear * shear * yy), 0.25F);
    steps.col(0) = stretch * (steps.col(0) + shear * steps.col(1));
    steps.col(1) /= stretch;
    patch = patchAround(layer, blob, steps);
  }
  return patch;
}

/// How much each of the samples across a patch counts in each of its four cells.
Eigen::Matrix<float, samples, 4> cellWeights() {
  Eigen::Matrix<float, samples, 4> weights;
  for (int i = 0; i < samples; ++i) {
    const float at = (static_cast<float>(i) - 7.5F) / 4;
    for (int cell = 0; cell < 4; ++cell) {
      weights(i, cell) = std::max(0.0F, 1 - std::abs(at - (static_cast<float>(cell) - 1.5F))) *
                         std::exp(-at * at / 8);
    }
  }
  return weights;
}

Descriptor describe(const DescriptorWindow& patch, bool is_dark) {
  constexpr float half = std::numbers::sqrt2_v<float> / 2;
  static const Bins cosines = (Bins() << 1, half, 0, -half, -1, -half, 0, half).finished();
  static const Bins sines = (Bins() << 0, half, 1, half, 0, -half, -1, -half).finished();
  static const Eigen::Matrix<float, samples, 4> weights = cellWeights();
  Eigen::Array<float, 32, 4> cells = Eigen::Array<float, 32, 4>::Zero();
  for (int y = 0; y < samples; ++y) {
    Eigen::Array<float, 8, 4> row = Eigen::Array<float, 8, 4>::Zero();
    for (int x = 0; x < samples; ++x) {
      const float dx = patch(x + 2, y + 1) - patch(x, y + 1);
      const float dy = patch(x + 1, y + 2) - patch(x + 1, y);
      // The gradient as a sum of the two nearest of eight directions, with no arc tangent.
      const Bins bins = (dx * cosines + dy * sines - (dy * cosines - dx * sines).abs()).max(0.0F);
      const int cell = std::clamp((x - 2) / 4, 0, 2);
      row.col(cell) += weights(x, cell) * bins;
      row.col(cell + 1) += weights(x, cell + 1) * bins;
    }
    const Eigen::Map<const Eigen::Array<float, 32, 1>> flat(row.data());
    const int cell = std::clamp((y - 2) / 4, 0, 2);
    cells.col(cell) += weights(y, cell) * flat;
    cells.col(cell + 1) += weights(y, cell + 1) * flat;
  }
  // Clamped as in SIFT, then square-rooted as in RootSIFT (Arandjelovic and Zisserman 2012).
  cells = cells.min(0.2F * cells.matrix().norm());
  cells = ((cells / (cells.sum() + 1e-9F)).sqrt() * descriptor_length + 0.5F).min(127.0F);
  Descriptor descriptor{.is_dark = is_dark};
  std::copy_n(cells.data(), descriptor.values.size(), descriptor.values.begin());
  return descriptor;
}

}  // namespace

Features findFeatures(const calibrate::Grey& picture, const Vec2& photo_size,
                      const std::optional<Vec3>& zenith,
                      const calibrate::Surroundings& surroundings) {
  const std::vector<Octave> pyramid = pyramidOf(picture);
  std::vector<Blob> blobs;
  for (int index = 0; index < std::ssize(pyramid); ++index) {
    addBlobs(pyramid[index], index, blobs);
  }
  const auto kind_at = [&](const Blob& blob) {
    const Vec2 place = (blob.place * blob.scale()).cast<double>();
    return surroundings.at(place.cwiseQuotient(Vec2(picture.width, picture.height)));
  };
  std::erase_if(
      blobs, [&](const Blob& blob) { return kind_at(blob) == calibrate::Surroundings::Kind::sky; });
  for (Blob& blob : blobs) {
    // Leaves and grass seldom match, but are all that some photos share.
    blob.contrast /= kind_at(blob) == calibrate::Surroundings::Kind::plant ? 16 : 1;
  }
  const Vec2 scale = photo_size.cwiseQuotient(Vec2(picture.width, picture.height));
  Features features;
  for (const Blob& blob : strongest(std::move(blobs), picture)) {
    const Vec2 pixel =
        ((blob.place * blob.scale()).cast<double>() + Vec2(0.5, 0.5)).cwiseProduct(scale);
    const Vec2 up = zenith ? Vec2(zenith->head<2>() - pixel * zenith->z()) : Vec2(0, -1);
    features.places.push_back(
        {pixel.cast<float>(), static_cast<float>(blob.blur * blob.scale() * scale.x())});
    features.descriptors.push_back(describe(
        frontalPatch(pyramid[blob.octave][blob.layer], blob, up.normalized().cast<float>()),
        blob.contrast > 0));
  }
  findSelfMatches(features.descriptors);
  return features;
}

}  // namespace mullion::sfm
