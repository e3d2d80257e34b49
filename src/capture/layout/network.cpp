#include "capture/layout/network.h"

#include <algorithm>
#include <opencv2/dnn.hpp>
#include <opencv2/imgproc.hpp>
#include <span>

#include "capture/facade/mat_view.h"
#include "capture/facade/thumbnail.h"
#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/platform.h"
#include "core/base/statistics.h"

namespace mullion::layout {
namespace {

// As in training/crops.py.
constexpr int things = 4;
constexpr int facade_channel = things;
constexpr int hidden_channel = things + 4;
constexpr int scores = hidden_channel + 1;
constexpr int channels = scores + 4 * things;
constexpr int stride = 4;
constexpr double distance_unit_px = 8;
constexpr double best_window_px = 23;
constexpr int block_px = 16;

using Plane = cv::Mat_<float>;
using Planes = std::array<Plane, channels>;

cv::dnn::Net loadNetwork() {
  const std::filesystem::path path = programDataFolder() / "models" / "facade.onnx";
  const std::string bytes = readFile(path);
  try {
    return cv::dnn::readNetFromONNX(bytes.data(), bytes.size());
  } catch (const cv::Exception&) {
    fail("{}: it is damaged", path.string());
  }
}

Planes planesOf(cv::dnn::Net& network, cv::Mat picture, bool mirrors) {
  if (mirrors) {
    picture = picture.clone();
    cv::flip(picture, picture, 1);
  }
  network.setInput(cv::dnn::blobFromImage(picture, 1 / 127.5, {}, cv::Scalar::all(127.5)));
  cv::Mat output = network.forward();
  Planes planes;
  for (int channel = 0; channel < channels; ++channel) {
    Plane& plane = planes[channel];
    Plane(output.size[2], output.size[3], output.ptr<float>(0, channel)).copyTo(plane);
    if (mirrors) {
      cv::flip(plane, plane, 1);
    }
    if (channel < scores) {
      cv::exp(-plane, plane);
      plane = 1 / (1 + plane);
    }
  }
  for (int left = scores; mirrors && left < channels; left += 4) {
    std::swap(planes[left], planes[left + 2]);
  }
  return planes;
}

/// The views at one size, and the weighted mean of what the network says of each.
struct Fusion {
  Planes planes;
  cv::Mat colours;

  Fusion(cv::dnn::Net& network, std::span<const facade::MaskedImage> views, const cv::Size& size,
         bool mirrors_too) {
    const cv::Size cells = size / stride;
    std::ranges::generate(planes, [&] { return Plane(cells, 0); });
    Plane total(cells, 1e-4F);
    Plane clearest(cells, 0);
    colours = cv::Mat::zeros(size, CV_8UC3);
    for (std::size_t rank = 0; rank < views.size(); ++rank) {
      cv::Mat picture = facade::matOf(views[rank].image).clone();
      const cv::Mat mask = facade::maskOf(views[rank]);
      picture.setTo(cv::mean(picture, mask), ~mask);
      cv::resize(picture, picture, size, 0, 0,
                 size.width < picture.cols ? cv::INTER_AREA : cv::INTER_CUBIC);
      Plane shown;
      cv::resize(Plane(mask) / 255, shown, cells, 0, 0, cv::INTER_AREA);
      for (int mirrors = 0; mirrors <= static_cast<int>(mirrors_too); ++mirrors) {
        const Planes own = planesOf(network, picture, mirrors == 1);
        const Plane clear(shown.mul(1 - own[hidden_channel]));
        const Plane weight((clear + 0.02 * shown) / (1 + 0.3 * static_cast<double>(rank)));
        for (int channel = 0; channel < channels; ++channel) {
          planes[channel] += own[channel].mul(weight);
        }
        total += weight;
        cv::Mat is_clearer;
        cv::resize(clear > (rank == 0 ? -1 : 0.4) + clearest, is_clearer, size, 0, 0,
                   cv::INTER_NEAREST);
        picture.copyTo(colours, is_clearer);
        clearest = cv::max(clearest, clear);
      }
    }
    for (Plane& plane : planes) {
      plane /= total;
    }
    planes[hidden_channel] = 1 - clearest;
  }

  /// Non-maximum suppression with box voting: the most confident cells absorb their neighbours, and
  /// the box is their vote.
  std::vector<Detection> detectionsOf(int thing, const Vec2& size) const {
    constexpr float faintest = 0.12F;
    const Plane& score = planes[thing];
    const Vec2 scale = size.cwiseQuotient(Vec2(score.cols, score.rows));
    std::vector<Detection> votes;
    for (int i = 0; i < score.size().area(); ++i) {
      const auto reach = [&](int side) {
        return distance_unit_px / stride * std::exp(planes[scores + 4 * thing + side](i));
      };
      if (score(i) > faintest) {
        const int row = i / score.cols;
        const Vec2 at(i % score.cols + 0.5, score.rows - row - 0.5);
        const Box2 box((at - Vec2(reach(0), reach(3))).cwiseProduct(scale),
                       (at + Vec2(reach(2), reach(1))).cwiseProduct(scale));
        votes.push_back({static_cast<DetectionKind>(thing),
                         box.intersection(Box2(Vec2::Zero(), size)), score(i)});
      }
    }
    std::ranges::stable_sort(votes, std::greater(), &Detection::score);
    std::vector<Detection> detections;
    std::vector<double> weights;
    for (const Detection& vote : votes) {
      const auto like = std::ranges::find_if(detections, [&](const Detection& surer) {
        return overlapOf(surer.box, vote.box) > 0.35;
      });
      const double weight = std::pow(vote.score, 3);
      if (like == detections.end()) {
        detections.push_back(vote);
        weights.push_back(weight);
      } else if (likenessAlong(like->box, vote.box, 0) * likenessAlong(like->box, vote.box, 1) >
                 0.5) {
        const double part = weight / (weights[like - detections.begin()] += weight);
        like->box.min() += part * (vote.box.min() - like->box.min());
        like->box.max() += part * (vote.box.max() - like->box.max());
      }
    }
    return detections;
  }
};

cv::Size sizeFor(const Vec2& size, double window_size) {
  constexpr double most_pixels = 1.2e6;
  constexpr double longest_px = 4096;
  const double scale = std::min({best_window_px / window_size, std::sqrt(most_pixels / size.prod()),
                                 longest_px / size.maxCoeff()});
  const auto side = [&](int axis) {
    return block_px * std::max(cvRound(scale * size[axis] / block_px), 2);
  };
  return {side(0), side(1)};
}

/// The typical size of the confident windows, weighted by confidence.
std::optional<double> windowSizeOf(const std::vector<Detection>& windows) {
  std::vector<double> sizes;
  for (const Detection& window : windows) {
    sizes.insert(sizes.end(), static_cast<std::size_t>(3 * window.score),
                 std::sqrt(window.box.volume()));
  }
  return sizes.empty() ? std::nullopt : std::optional(medianOf(sizes));
}

SummedAreaTable spreadOf(const Plane& plane, const Vec2& size) {
  return {Eigen::ArrayXXf::Map(plane[0], plane.cols, plane.rows), size};
}

}  // namespace

Evidence examine(const std::vector<facade::MaskedImage>& views, const Vec2& size,
                 double window_size, double largest_window_size) {
  constexpr int most_rounds = 3;
  cv::dnn::Net network = loadNetwork();
  // The network was trained on windows of about one size, so the picture is scaled until its
  // windows have that size.
  const double first_guess = window_size;
  for (int round = 0; round < most_rounds; ++round) {
    const Fusion first_pass(network, std::span(views).first(1), sizeFor(size, window_size), false);
    const std::optional<double> found = windowSizeOf(first_pass.detectionsOf(0, size));
    const double next =
        std::min(found.value_or(round == 0 ? 2.5 * first_guess : first_guess), largest_window_size);
    const bool is_settled = std::abs(std::log(next / window_size)) < 0.25 || (!found && round > 0);
    window_size = next;
    if (is_settled) {
      break;
    }
  }
  const Fusion fusion(network, views, sizeFor(size, window_size), views.size() < 3);
  const auto table = [&](int offset) {
    return spreadOf(fusion.planes[facade_channel + offset], size);
  };
  Evidence evidence{size, {}, table(0), table(1), table(2), table(3), table(4)};
  for (int thing = 0; thing < things; ++thing) {
    std::ranges::copy(fusion.detectionsOf(thing, size), std::back_inserter(evidence.detections));
  }
  cv::Mat lab;
  fusion.colours.convertTo(lab, CV_32F, 1.0 / 255);
  cv::cvtColor(lab, lab, cv::COLOR_RGB2Lab);
  for (int channel = 0; channel < 3; ++channel) {
    Plane plane;
    cv::extractChannel(lab, plane, channel);
    evidence.colour[channel] = spreadOf(plane, size);
  }
  return evidence;
}

}  // namespace mullion::layout
