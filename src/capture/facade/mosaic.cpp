#include "capture/facade/mosaic.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"

namespace mullion::facade {
namespace {

constexpr double feather_m = 0.06;
/// As large as a renderer keeps it.
constexpr double greatest_mosaic_px = 2048;

/// A picture whose missing parts are filled bit by bit.
class Patchwork {
 public:
  Patchwork(cv::Mat picture, cv::Mat missing, double pixels_per_m)
      : picture_(std::move(picture)),
        missing_(std::move(missing)),
        feather_(2 * std::max(cvCeil(feather_m * pixels_per_m), 3) + 1) {}

  const cv::Mat& picture() const { return picture_; }
  const cv::Mat& missing() const { return missing_; }
  bool isWhole() const { return cv::countNonZero(missing_) == 0; }

  /// Takes what is missing from the trusted part of `other`, fading into what is there.
  void fill(const cv::Mat& other, const cv::Mat& trusted) {
    const cv::Mat taken = missing_ & trusted;
    const cv::Size window(feather_, feather_);
    const cv::Rect area = (cv::boundingRect(taken) - cv::Point(feather_, feather_) + window * 2) &
                          cv::Rect({}, picture_.size());
    if (cv::countNonZero(taken) == 0) {
      return;
    }
    cv::Mat share;
    cv::blur(taken(area), share, window);
    share = cv::max(2 * share, taken(area)) & trusted(area);
    for (int y = 0; y < area.height; ++y) {
      const auto* from = other.ptr<cv::Vec3b>(area.y + y, area.x);
      auto* to = picture_.ptr<cv::Vec3b>(area.y + y, area.x);
      const auto* shares = share.ptr<std::uint8_t>(y);
      for (int x = 0; x < area.width; ++x) {
        if (shares[x] > 0) {
          to[x] = shares[x] == 255
                      ? from[x]
                      : cv::Vec3b(cv::Vec3i(to[x]) +
                                  (cv::Vec3i(from[x]) - cv::Vec3i(to[x])) * (shares[x] / 255.0));
        }
      }
    }
    missing_ &= ~taken;
  }

  /// Gives each missing pixel of an area the colour of the nearest known one there. Past a
  /// straight edge, that carries bars and mouldings on.
  void extend(const cv::Rect& area) {
    const cv::Mat missing = missing_(area);
    const int count = area.empty() ? 0 : cv::countNonZero(missing);
    if (count == 0 || count == area.area()) {
      return;
    }
    cv::Mat distances;
    cv::Mat_<int> nearest;
    cv::distanceTransform(missing, distances, nearest, cv::DIST_L2, cv::DIST_MASK_5,
                          cv::DIST_LABEL_PIXEL);
    std::vector<cv::Point> known;
    cv::findNonZero(~missing, known);
    cv::Mat_<cv::Vec3b> picture = picture_(area);
    for (int y = 0; y < area.height; ++y) {
      for (int x = 0; x < area.width; ++x) {
        picture(y, x) = picture(known[nearest(y, x) - 1]);
      }
    }
    missing_(area) = 0;
  }

 private:
  cv::Mat picture_;
  cv::Mat missing_;
  int feather_;
};

cv::Mat shownIn(const Sample& sample) {
  const cv::Mat mask = maskOf(sample.picture);
  return sample.screened.empty() ? mask : mask & ~maskOf(sample.screened, mask.size());
}

void fillFromMirror(Patchwork& patchwork) {
  constexpr double least_correlation = 0.5;
  cv::Mat mirrored;
  cv::Mat trusted;
  cv::flip(patchwork.picture(), mirrored, 1);
  cv::flip(~patchwork.missing(), trusted, 1);
  const cv::Mat both = trusted & ~patchwork.missing();
  cv::Scalar mean;
  cv::Scalar deviation;
  cv::meanStdDev(mirrored, mean, deviation, both);
  // With no pixel to compare, as when just one half shows, symmetry is the best guess.
  if (cv::norm(mirrored, patchwork.picture(), cv::NORM_L2SQR, both) <=
      2 * (1 - least_correlation) * (deviation.dot(deviation) + 25) * cv::countNonZero(both)) {
    patchwork.fill(mirrored, trusted);
  }
}

}  // namespace

Image completed(const Sample& sample, const GroupSamples& group) {
  std::vector<const Sample*> others;
  others.reserve(group.samples.size());
  for (const Sample& other : group.samples) {
    others.push_back(&other);
  }
  std::ranges::stable_sort(others, std::greater(), [&](const Sample* other) {
    return std::pair(other->member == sample.member,
                     other->pixels_per_m * other->direction.dot(sample.direction));
  });
  Patchwork patchwork(matOf(sample.picture.image).clone(), ~shownIn(sample), group.pixels_per_m);
  const cv::Mat hidden = ~maskOf(sample.picture);
  for (const Sample* other : others) {
    // Another member has other blinds, so it is not used for the strips beside a reveal.
    if (other->member == sample.member && !patchwork.isWhole()) {
      patchwork.fill(matOf(other->picture.image), shownIn(*other));
    } else if (cv::countNonZero(hidden & patchwork.missing()) > 0) {
      patchwork.fill(matOf(other->picture.image), shownIn(*other) & hidden);
    } else {
      break;
    }
  }
  if (!patchwork.isWhole()) {
    fillFromMirror(patchwork);
    for (std::size_t i = group.relief.panels.size(); i-- > 0;) {
      patchwork.extend(
          pixelsOf({group.relief.panels[i].low, group.relief.panels[i].high}, hidden.size()));
    }
    patchwork.extend({{}, hidden.size()});
  }
  return imageOf(patchwork.picture());
}

std::optional<Image> mosaicOf(std::size_t member, const GroupSamples& group,
                              const WallTexture& material, const Face& face) {
  constexpr double least_resolution_part = 0.25;
  constexpr double least_shown_part = 0.2;
  std::vector<const Sample*> ranked;
  for (const Sample& sample : group.samples) {
    if (sample.member == member &&
        sample.pixels_per_m > least_resolution_part * group.pixels_per_m) {
      ranked.push_back(&sample);
    }
  }
  if (ranked.empty()) {
    return std::nullopt;
  }
  std::ranges::stable_sort(ranked, std::greater(),
                           [](const Sample* sample) { return meritOf(*sample); });
  const cv::Size size = maskOf(ranked.front()->picture).size();
  const cv::Mat tile = matOf(material.image);
  const cv::Mat plain =
      cv::repeat(tile, size.height / tile.rows + 1, size.width / tile.cols + 1)(cv::Rect({}, size));
  const Member& stretch = group.members[member];
  const cv::Mat cells =
      maskOf(cellMask(stretch.cells, face, stretch.box, size.width, size.height), size).clone();
  Patchwork patchwork(plain.clone(), cells & ~maskOf(ranked.front()->picture), group.pixels_per_m);
  matOf(ranked.front()->picture.image).copyTo(patchwork.picture(), maskOf(ranked.front()->picture));
  for (const Sample* sample : ranked) {
    patchwork.fill(matOf(sample->picture.image), maskOf(sample->picture));
  }
  if (cv::countNonZero(patchwork.missing()) > (1 - least_shown_part) * cv::countNonZero(cells)) {
    return std::nullopt;
  }
  patchwork.fill(plain, cells);
  const double scale = std::min({1.0, 1.3 * ranked.front()->pixels_per_m / group.pixels_per_m,
                                 greatest_mosaic_px / std::max(size.width, size.height)});
  cv::Mat picture;
  cv::resize(patchwork.picture(), picture,
             {cvCeil(scale * size.width), cvCeil(scale * size.height)}, 0, 0, cv::INTER_AREA);
  return imageOf(picture);
}

}  // namespace mullion::facade
