#include "capture/perceive/dinov2.h"

#include <opencv2/imgproc.hpp>
#include <unsupported/Eigen/SpecialFunctions>

#include "capture/perceive/network_io.h"
#include "core/base/error.h"
#include "core/base/jobs.h"

namespace mullion::perceive {
namespace {

constexpr int patch_px = 14;
constexpr Eigen::Index token_width = 384;
constexpr Eigen::Index head_width = 64;
constexpr Eigen::Index mlp_width = 4 * token_width;
constexpr int block_count = 12;
constexpr int first_tapped_block = 8;
/// The side of the square of patches that the position embeddings are for.
constexpr int trained_side = 37;

class Layers {
 public:
  Layers(const Safetensors& weights, std::string prefix)
      : weights_(weights), prefix_(std::move(prefix)) {}

  Eigen::Map<const Rows> matrix(const std::string& name, Eigen::Index rows,
                                Eigen::Index columns) const {
    return {weights_.tensor(prefix_ + name, rows * columns).data(), rows, columns};
  }

  Rows linear(const std::string& name, const RowsView& input, Eigen::Index outputs) const {
    Rows output = productWithTransposed(input, matrix(name + ".weight", outputs, input.cols()));
    output.rowwise() += matrix(name + ".bias", 1, outputs).row(0);
    return output;
  }

  Rows layerNorm(const std::string& name, Rows tokens) const {
    constexpr float epsilon = 1e-6F;
    const auto gain = matrix(name + ".weight", 1, token_width);
    const auto bias = matrix(name + ".bias", 1, token_width);
    for (auto token : tokens.rowwise()) {
      token.array() -= token.mean();
      token =
          token.cwiseProduct(gain) / std::sqrt(token.squaredNorm() / token_width + epsilon) + bias;
    }
    return tokens;
  }

  Rows layerScale(const std::string& name, const Rows& tokens) const {
    return tokens * matrix(name + ".lambda1", 1, token_width).row(0).asDiagonal();
  }

 private:
  const Safetensors& weights_;
  std::string prefix_;
};

/// The class token, then one for each patch.
Rows embed(const Layers& layers, const Image& picture, const cv::Size& grid) {
  const Eigen::Array3f mean(0.485F, 0.456F, 0.406F);
  const Eigen::Array3f deviation(0.229F, 0.224F, 0.225F);
  constexpr int patch_area = patch_px * patch_px;
  const cv::Mat_<cv::Vec3b> pixels = resizedMat(picture, grid * patch_px);
  Rows patches(grid.area(), 3 * patch_area);
  for (int y = 0; y < pixels.rows; ++y) {
    for (int x = 0; x < pixels.cols; ++x) {
      for (int channel = 0; channel < 3; ++channel) {
        patches(y / patch_px * grid.width + x / patch_px,
                channel * patch_area + y % patch_px * patch_px + x % patch_px) =
            (static_cast<float>(pixels(y, x)[channel]) / 255 - mean[channel]) / deviation[channel];
      }
    }
  }
  Rows positions =
      layers.matrix("position_embeddings", 1 + trained_side * trained_side, token_width);
  cv::Mat on_grid;
  cv::resize(cv::Mat(trained_side, trained_side, CV_32FC(token_width), positions.row(1).data()),
             on_grid, grid, 0, 0, cv::INTER_CUBIC);
  Rows tokens(1 + grid.area(), token_width);
  tokens << layers.matrix("cls_token", 1, token_width) + positions.row(0),
      layers.linear("patch_embeddings.projection", patches, token_width) +
          Rows::Map(on_grid.ptr<float>(), grid.area(), token_width);
  return tokens;
}

Rows attend(const Rows& queries, const Rows& keys, const Rows& values) {
  const float scale = 1 / std::sqrt(static_cast<float>(head_width));
  Rows mixed(queries.rows(), token_width);
  for (Eigen::Index first = 0; first < token_width; first += head_width) {
    Rows attention = productWithTransposed(queries.middleCols(first, head_width),
                                           keys.middleCols(first, head_width));
    for (auto row : attention.rowwise()) {
      // The floor keeps out denormal numbers, which are many times slower to multiply.
      constexpr float least_exponent = -50;
      row = (scale * (row.array() - row.maxCoeff())).max(least_exponent).exp();
      row *= 1 / row.sum();
    }
    mixed.middleCols(first, head_width) = product(attention, values.middleCols(first, head_width));
  }
  return mixed;
}

void runBlock(const Layers& layers, Rows& tokens) {
  // A fixed number, so that each token is summed in one order however many cores there are.
  constexpr Eigen::Index band_count = 8;
  const auto band = [&](Rows& all, std::size_t index) {
    const Eigen::Index first = all.rows() * static_cast<Eigen::Index>(index) / band_count;
    return all.middleRows(first,
                          all.rows() * static_cast<Eigen::Index>(index + 1) / band_count - first);
  };
  Rows queries(tokens.rows(), token_width);
  Rows keys(tokens.rows(), token_width);
  Rows values(tokens.rows(), token_width);
  parallelFor(band_count, [&](std::size_t index) {
    const Rows normed = layers.layerNorm("norm1", band(tokens, index));
    band(queries, index) = layers.linear("attention.attention.query", normed, token_width);
    band(keys, index) = layers.linear("attention.attention.key", normed, token_width);
    band(values, index) = layers.linear("attention.attention.value", normed, token_width);
  });
  parallelFor(band_count, [&](std::size_t index) {
    auto own = band(tokens, index);
    own += layers.layerScale(
        "layer_scale1", layers.linear("attention.output.dense",
                                      attend(band(queries, index), keys, values), token_width));
    Rows hidden = layers.linear("mlp.fc1", layers.layerNorm("norm2", own), mlp_width);
    hidden = 0.5F * hidden.array() * (1 + (hidden.array() * std::sqrt(0.5F)).erf());  // GELU
    own += layers.layerScale("layer_scale2", layers.linear("mlp.fc2", hidden, token_width));
  });
}

}  // namespace

PatchFeatures runDinov2(const Safetensors& weights, const Image& picture, int patches,
                        const Progress& progress) {
  const cv::Size grid = gridFor(picture, patches);
  Rows tokens = embed({weights, "embeddings."}, picture, grid);
  PatchFeatures features{grid.width, grid.height, Rows(grid.area(), 2 * token_width)};
  for (int done = 1; done <= block_count; ++done) {
    runBlock({weights, fmt::format("encoder.layer.{}.", done - 1)}, tokens);
    if (done == first_tapped_block || done == block_count) {
      features.values.middleCols(done == block_count ? token_width : 0, token_width) =
          Layers(weights, "").layerNorm("layernorm", tokens.bottomRows(grid.area()));
    }
    report(progress, "Labelling the photo", 1.0 * done / block_count);
  }
  return features;
}

}  // namespace mullion::perceive
