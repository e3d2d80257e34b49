#include "capture/stripes/mirror_fill.h"

#include <opencv2/imgproc.hpp>
// It needs OpenCV's core before it.
#include <opencv2/imgproc/detail/gcgraph.hpp>

#include <algorithm>

#include "capture/facade/mat_view.h"
#include "capture/facade/thumbnail.h"
#include "core/base/statistics.h"

namespace mullion::stripes {
namespace {

std::size_t binOf(const std::uint8_t* rgb) {
  return 64U * (rgb[0] / 32U) + 8U * (rgb[1] / 32U) + rgb[2] / 32U;
}

facade::MaskedImage shrunk(const facade::MaskedImage& picture, const cv::Size& size) {
  facade::MaskedImage small{Image::black(size.width, size.height),
                            std::vector<std::uint8_t>(size.area())};
  cv::resize(facade::matOf(picture.image), facade::matOf(small.image), size, 0, 0, cv::INTER_AREA);
  cv::resize(facade::maskOf(picture), facade::maskOf(small), size, 0, 0, cv::INTER_AREA);
  return small;
}

/// 1 where the mirror image is the better.
cv::Mat_<float> choiceBetween(const facade::MaskedImage& own, const facade::MaskedImage& mirror,
                              const Palette& palette) {
  constexpr double unseen_cost = 50;
  constexpr double mirror_cost = 0.5;
  const int width = own.image.width;
  const int count = width * own.image.height;
  const cv::Mat_<cv::Vec3b> one = facade::matOf(own.image);
  const cv::Mat_<cv::Vec3b> other = facade::matOf(mirror.image);
  const auto difference = [&](int i) {
    return cv::norm(cv::Vec3d(one(i)) - cv::Vec3d(other(i))) / 25;
  };
  cv::detail::GCGraph<double> graph(count, 4 * count);
  for (int i = 0; i < count; ++i) {
    graph.addVtx();
    graph.addTermWeights(
        i, palette.rarityOf(other(i).val) + mirror_cost + (mirror.mask[i] < 255 ? unseen_cost : 0),
        palette.rarityOf(one(i).val) + (own.mask[i] < 255 ? unseen_cost : 0));
    for (const int before : {i % width > 0 ? i - 1 : -1, i - width}) {
      if (before >= 0) {
        const double seam = 1 + difference(i) + difference(before);
        graph.addEdges(i, before, seam, seam);
      }
    }
  }
  graph.maxFlow();
  cv::Mat_<float> choice(one.size());
  for (int i = 0; i < count; ++i) {
    choice(i) = graph.inSourceSegment(i) ? 0 : 1;
  }
  return choice;
}

/// Mirrors each row's trusted pixels into its gaps.
void fillAlongRows(Image& image, const cv::Mat_<std::uint8_t>& trusted) {
  cv::Mat_<cv::Vec3b> pixels = facade::matOf(image);
  for (int y = 0; y < image.height; ++y) {
    const auto is_trusted = [&](int x) { return x >= 0 && x < image.width && trusted(y, x) != 0; };
    for (int x = 0; x < image.width; ++x) {
      for (int step = 1; trusted(y, x) == 0 && step < 2 * image.width; ++step) {
        const int away = step % 2 == 0 ? step / 2 : -step / 2;
        if (is_trusted(x + away)) {
          pixels(y, x) = pixels(y, is_trusted(x + 2 * away) ? x + 2 * away : x + away);
          break;
        }
      }
    }
  }
}

}  // namespace

void Palette::add(const facade::MaskedImage& picture) {
  for (std::size_t i = 0; i < picture.mask.size(); ++i) {
    const double weight = picture.mask[i] != 0 ? 1e4 / static_cast<double>(picture.mask.size()) : 0;
    counts_[binOf(&picture.image.rgb[3 * i])] += weight;
    total_ += weight;
  }
}

double Palette::rarityOf(const std::uint8_t* rgb) const {
  return std::log(total_ / counts_[binOf(rgb)]);
}

Image completedFromMirror(const facade::MaskedImage& own, const facade::MaskedImage& mirror,
                          const Palette& palette) {
  const cv::Size size(own.image.width, own.image.height);
  const cv::Size small(std::min(size.width, 64), std::min(size.height, 64));
  cv::Mat_<float> choice;
  cv::resize(choiceBetween(shrunk(own, small), shrunk(mirror, small), palette), choice, size);
  choice.setTo(0, ~facade::maskOf(mirror));
  choice.setTo(1, ~facade::maskOf(own) & facade::maskOf(mirror));
  Image whole = own.image;
  cv::blendLinear(facade::matOf(mirror.image), facade::matOf(own.image), choice,
                  cv::Mat_<float>(1 - choice), facade::matOf(whole));
  fillAlongRows(whole, facade::maskOf(own) | facade::maskOf(mirror));
  return whole;
}

Vec3 colourOf(const facade::MaskedImage& picture, double rank) {
  std::vector<Vec3> colours;
  const bool trusts_all = picture.coverage() == 0;
  for (std::size_t i = 0; i < picture.mask.size(); ++i) {
    if (trusts_all || picture.mask[i] != 0) {
      colours.emplace_back(
          Eigen::Vector3<std::uint8_t>::Map(&picture.image.rgb[3 * i]).cast<double>());
    }
  }
  std::ranges::sort(colours, {}, [](const Vec3& colour) { return colour.sum(); });
  const auto at = [&](double part) {
    return colours.begin() + static_cast<std::ptrdiff_t>(std::clamp(part, 0.0, 1.0) *
                                                         static_cast<double>(colours.size() - 1));
  };
  return facade::medianColour(std::vector(at(rank - 0.1), at(rank + 0.1) + 1));
}

std::vector<std::size_t> typicalFirst(const std::vector<facade::MaskedImage>& pictures) {
  std::vector<std::size_t> order;
  std::vector<facade::MaskedImage> small;
  for (const facade::MaskedImage& picture : pictures) {
    if (picture.coverage() > 0.97) {
      order.push_back(small.size());
    }
    small.push_back(shrunk(picture, {6, 6}));
  }
  std::vector<double> distances(pictures.size());
  for (const std::size_t one : order) {
    for (const std::size_t other : order) {
      distances[one] +=
          std::sqrt(cv::norm(facade::matOf(small[one].image), facade::matOf(small[other].image)));
    }
  }
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return distances[i]; });
  return order;
}

Image doubled(const Image& picture) {
  Image both = Image::black(2 * picture.width, picture.height);
  cv::copyMakeBorder(facade::matOf(picture), facade::matOf(both), 0, 0, 0, picture.width,
                     cv::BORDER_REFLECT);
  return both;
}

}  // namespace mullion::stripes
