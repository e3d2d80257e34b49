#include "render/studio/foreground.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <map>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"

namespace mullion::studio {
namespace {

using Mask = cv::Mat_<std::uint8_t>;
using Plane = cv::Mat_<float>;
using Colours = cv::Mat_<cv::Vec3b>;

Mask morphed(const Mask& mask, cv::MorphTypes operation, double radius) {
  const int side = 2 * std::max(cvRound(radius), 1) + 1;
  Mask result;
  cv::morphologyEx(
      mask, result, operation,
      cv::getStructuringElement(side < 16 ? cv::MORPH_ELLIPSE : cv::MORPH_RECT, {side, side}));
  return result;
}

Plane blurred(const cv::Mat& values, double radius) {
  Plane result;
  values.convertTo(result, CV_32F, values.depth() == CV_8U ? 1.0 / 255 : 1);
  const int side = 2 * std::max(cvRound(0.7 * radius), 1) + 1;
  cv::blur(result, result, {side, side});
  cv::blur(result, result, {side, side});
  return result;
}

/// The connected parts of `mask` that touch `seeds`.
Mask touching(const Mask& mask, const Mask& seeds) {
  cv::Mat_<int> labels;
  std::vector<std::uint8_t> is_kept(cv::connectedComponents(mask, labels), 0);
  for (int i = 0; i < labels.size().area(); ++i) {
    is_kept[labels(i)] |= labels(i) > 0 && seeds(i) != 0 ? 255 : 0;
  }
  Mask kept(mask.size());
  kept.forEach([&](std::uint8_t& value, const int* at) { value = is_kept[labels(at)]; });
  return kept;
}

/// How often each colour occurs in a part of the photo.
class Palette {
 public:
  Palette(const Colours& photo, const Mask& mask) {
    const auto share = static_cast<float>(1.0 / std::max(cv::countNonZero(mask), 1));
    for (int i = 0; i < mask.size().area(); ++i) {
      shares_[binOf(photo(i))] += mask(i) != 0 ? share : 0;
    }
    // The histogram is smoothed along each axis.
    for (const int stride : {1, bins, bins * bins}) {
      const std::vector<float> sharp = shares_;
      for (int i = stride; i + stride < std::ssize(sharp); ++i) {
        shares_[i] = 0.8F * sharp[i] + 0.1F * (sharp[i - stride] + sharp[i + stride]);
      }
    }
  }

  float shareOf(const cv::Vec3b& rgb) const { return shares_[binOf(rgb)] + 2e-5F; }

 private:
  static constexpr int bins = 32;

  /// Hue tells more than lightness, which sun and shade change.
  static int binOf(const cv::Vec3b& rgb) {
    const int sum = rgb[0] + rgb[1] + rgb[2];
    const auto hue = [&](int difference) {
      return std::clamp(bins / 2 + 100 * difference / (sum + 60), 0, bins - 1);
    };
    return (sum / 48 * bins + hue(rgb[0] - rgb[1])) * bins + hue(rgb[1] - rgb[2]);
  }

  std::vector<float> shares_ = std::vector<float>(std::size_t{bins} * bins * bins);
};

/// For each pixel, the logarithm of how much likelier its colour is in `one` than in `other`.
Plane oddsOf(const Colours& photo, const Mask& one, const Mask& other) {
  const Palette first(photo, one);
  const Palette second(photo, other);
  Plane odds(photo.size());
  odds.forEach([&](float& value, const int* at) {
    const cv::Vec3b& rgb = photo(at);
    value = std::clamp(std::log(first.shareOf(rgb) / second.shareOf(rgb)), -4.0F, 4.0F);
  });
  return odds;
}

Mask smoothIn(const Colours& photo) {
  Mask grey;
  cv::cvtColor(photo, grey, cv::COLOR_RGB2GRAY);
  return morphed(grey, cv::MORPH_GRADIENT, 2) < 14;
}

/// What is smooth, and blue or white, above the horizon; and then all that has its colours.
Mask skyOf(const Colours& photo, const Mask& inside, double horizon_row) {
  Mask smooth = smoothIn(photo);
  Mask above(photo.size(), 0);
  above.rowRange(0, cvRound(std::clamp<double>(horizon_row, 0, photo.rows))) = 255;
  for (int i = 0; i < photo.size().area(); ++i) {
    smooth(i) &=
        photo(i)[2] > 130 && photo(i)[2] + 12 > std::max(photo(i)[0], photo(i)[1]) ? 255 : 0;
  }
  const Mask sure = morphed(smooth & above & ~inside, cv::MORPH_OPEN, 4);
  return (sure | (oddsOf(photo, sure, ~morphed(sure, cv::MORPH_DILATE, 6)) > 0.5)) & above;
}

struct FaceLight {
  Vec3 ratio = Vec3::Ones();
  double weight = 0;
};

/// By id: the median ratio of the photo to the expected colours, within the mask.
std::map<std::uint32_t, FaceLight> lightsOf(const Colours& photo, const Expected& expected,
                                            const Mask& mask) {
  constexpr int stride = 7;
  constexpr std::size_t least_samples = 20;
  Colours seen;
  Colours wanted;
  cv::blur(photo, seen, {7, 7});
  cv::blur(facade::matOf(expected.colour), wanted, {7, 7});
  std::map<std::uint32_t, std::array<std::vector<double>, 3>> ratios;
  for (int i = 0; i < photo.size().area(); i += stride) {
    for (int channel = 0; channel < 3 && mask(i) != 0; ++channel) {
      ratios[expected.ids[i]][channel].push_back((seen(i)[channel] + 2.0) /
                                                 (wanted(i)[channel] + 2.0));
    }
  }
  std::map<std::uint32_t, FaceLight> lights;
  for (auto& [id, channels] : ratios) {
    for (int channel = 0; channel < 3 && channels[0].size() >= least_samples; ++channel) {
      std::vector<double>& values = channels[channel];
      std::ranges::nth_element(values, values.begin() + std::ssize(values) / 2);
      lights[id].ratio[channel] = values[values.size() / 2];
      lights[id].weight = static_cast<double>(values.size());
    }
  }
  return lights;
}

/// Fitted to the walls, since a roof may have a stock material.
gl::Tint tintOf(const std::map<std::uint32_t, FaceLight>& lights,
                const std::vector<Vec3>& normals) {
  constexpr double stiffness = 0.02;
  Eigen::Matrix4d moments = Eigen::Matrix4d::Zero();
  Eigen::Vector4d sums = Eigen::Vector4d::Zero();
  Vec3 hue = Vec3::Zero();
  for (const auto& [id, light] : lights) {
    const double weight = std::abs(normals[id].z()) < 0.1 ? light.weight : 0;
    const Eigen::Vector4d row = normals[id].homogeneous();
    moments += weight * row * row.transpose();
    sums += weight * light.ratio.mean() * row;
    hue += weight * light.ratio / light.ratio.mean();
  }
  const double total = moments(3, 3);
  if (total == 0) {
    return {};
  }
  moments.diagonal().head<3>().array() += stiffness * total;
  const Eigen::Vector4d fit = moments.ldlt().solve(sums);
  const double gain = std::max(fit[3], 0.05);
  return {gain * hue / total, fit.head<3>() / gain};
}

/// How far each pixel's colour is from the nearest that is expected close by, in CIELAB.
Plane differenceOf(const Colours& photo, const Expected& expected, const Mask& inside) {
  const Mask core = morphed(inside, cv::MORPH_ERODE, 3);
  const std::map<std::uint32_t, FaceLight> lights = lightsOf(photo, expected, core);
  const gl::Tint tint = tintOf(lights, expected.normals);
  std::vector<cv::Vec3f> gains;
  gains.reserve(expected.normals.size());
  for (std::uint32_t id = 0; id < expected.normals.size(); ++id) {
    Vec3 gain = tint.gain * (1 + tint.slope.dot(expected.normals[id]));
    // A roof that no photo showed well may be any grey.
    if (const auto own = lights.find(id); own != lights.end() && expected.normals[id].z() > 0.1) {
      gain *= own->second.ratio.mean() / gain.mean();
    }
    gains.emplace_back(cv::Vec3d(gain.data()) / 255);
  }
  const Colours colours = facade::matOf(expected.colour);
  cv::Mat_<cv::Vec3f> wanted(photo.size());
  for (int i = 0; i < photo.size().area(); ++i) {
    wanted(i) = cv::Vec3f(colours(i)).mul(gains[expected.ids[i]]);
  }
  const auto coarse_lab = [&](const cv::Mat& rgb) {
    cv::Mat lab;
    cv::resize(rgb, lab, {photo.cols / 4 + 1, photo.rows / 4 + 1}, 0, 0, cv::INTER_AREA);
    cv::cvtColor(lab, lab, cv::COLOR_RGB2Lab);
    return lab;
  };
  cv::Mat seen;
  photo.convertTo(seen, CV_32FC3, 1.0 / 255);
  seen = coarse_lab(seen);
  const cv::Mat near = coarse_lab(wanted);
  // Any colour between the neighbours' is accepted, since the model is a little off.
  cv::Mat least;
  cv::Mat most;
  cv::erode(near, least, cv::Mat());
  cv::dilate(near, most, cv::Mat());
  const cv::Mat beyond = seen - cv::min(cv::max(seen, least), most);
  // Shadows and reflections change the lightness, and leave the hue.
  constexpr float lightness_weight = 0.05F;
  Plane difference;
  cv::transform(beyond.mul(beyond), difference, cv::Matx13f(lightness_weight, 1.6F, 0.5F));
  cv::sqrt(difference, difference);
  cv::resize(difference, difference, photo.size());
  return difference;
}

/// About each place where `front` crosses the building's sides or top, as far as that crossing is
/// long; and below it, where a hedge crosses the foot.
Mask reachOf(const Mask& front, const Mask& inside, double horizon_row) {
  const Mask closed = morphed(front, cv::MORPH_CLOSE, 2);
  Mask standing = inside.clone();
  for (int y = 1; y < standing.rows; ++y) {
    standing.row(y) |= standing.row(y - 1);
  }
  cv::Mat_<int> boxes;
  cv::Mat unused;
  cv::Mat centres;
  cv::connectedComponentsWithStats(closed & morphed(~standing, cv::MORPH_DILATE, 3), unused, boxes,
                                   centres);
  Mask reach;
  const int drop = front.rows / 16 + 1;
  cv::dilate(closed, reach, Mask(drop, 3, 1), {1, drop - 1});
  for (int i = 1; i < boxes.rows; ++i) {
    const cv::Rect box(boxes(i, cv::CC_STAT_LEFT), boxes(i, cv::CC_STAT_TOP),
                       boxes(i, cv::CC_STAT_WIDTH), boxes(i, cv::CC_STAT_HEIGHT));
    // What stands on the ground ends in the shape of a bush.
    if (box.br().y > horizon_row) {
      cv::ellipse(reach, {box.x + box.width / 2, box.br().y},
                  {box.width / 2 + 3 * box.height / 4, 9 * box.height / 8 + box.width}, 0, 180, 360,
                  255, cv::FILLED);
      continue;
    }
    const cv::Point spread(3 * box.height / 2, std::max(box.height / 2, box.width));
    cv::rectangle(reach, box.tl() - spread, box.br() + cv::Point(spread.x, box.height / 8), 255,
                  cv::FILLED);
  }
  return reach;
}

/// Follows what is in front out past the building's outline, for about its own size. It could as
/// well be a tree behind that has its colour, so it goes no further.
Mask beyondOutline(const Colours& photo, const Mask& front, const Mask& inside, const Mask& sky,
                   double horizon_row) {
  constexpr int shrink = 4;
  const cv::Size size(photo.cols / shrink + 1, photo.rows / shrink + 1);
  const auto small = [&](const cv::Mat& full) {
    cv::Mat result;
    cv::resize(full, result, size, 0, 0, cv::INTER_AREA);
    return result;
  };
  const Mask seeds = small(front) > 127;
  const Mask reach = reachOf(seeds, small(inside) > 127, horizon_row / shrink);
  Mask labels(size, cv::GC_BGD);
  labels.setTo(cv::GC_PR_FGD, reach & (small(sky | inside) < 127));
  labels.setTo(cv::GC_FGD, seeds);
  // GrabCut's five colour clusters on each side need pixels to start from.
  constexpr int least_pixels = 20;
  if (cv::countNonZero(seeds) < least_pixels ||
      cv::countNonZero(labels == cv::GC_BGD) < least_pixels) {
    return {photo.size(), 0};
  }
  cv::Mat background;
  cv::Mat foreground;
  cv::setRNGSeed(1);
  cv::grabCut(small(photo), labels, {}, background, foreground, 2, cv::GC_INIT_WITH_MASK);
  Mask grown;
  cv::resize(touching((labels & 1) > 0, seeds), grown, photo.size());
  return (grown > 127) & ~inside;
}

/// The trunks that hang from `crowns`: narrow, upright and darker than what is beside them.
Mask trunksOf(const Colours& photo, const Mask& crowns) {
  const int width = photo.cols / 40 + 1;
  Mask grey;
  cv::cvtColor(photo, grey, cv::COLOR_RGB2GRAY);
  cv::blur(grey, grey, {1, 7});
  cv::morphologyEx(grey, grey, cv::MORPH_BLACKHAT, Mask(1, width, 1));
  Mask dark;
  cv::morphologyEx(grey > 12, dark, cv::MORPH_OPEN, Mask(width / 2 + 1, 3, 1));
  Mask below;
  const int drop = 4 * width;
  cv::dilate(morphed(crowns, cv::MORPH_ERODE, width / 2.0), below, Mask(drop, 1, 1), {0, drop - 1});
  return touching(dark & below, morphed(crowns, cv::MORPH_DILATE, 4));
}

/// Of all that is neither sky nor building, what stands on the ground or comes in from a side. The
/// rest is a cupola or an aerial that was not modelled, and must not be left hanging in the sky.
std::pair<Mask, Mask> groundedAndNot(const Mask& margin, const Mask& sky, double horizon_row) {
  const Mask rest = morphed(~(morphed(sky, cv::MORPH_OPEN, 3) | margin), cv::MORPH_OPEN, 1);
  Mask seeds(rest.size(), 255);
  seeds(cv::Rect(1, 0, rest.cols - 2, cvRound(std::clamp<double>(horizon_row, 0, rest.rows)))) = 0;
  const Mask grounded = touching(rest, seeds);
  return {grounded, touching(rest & ~grounded, morphed(margin, cv::MORPH_DILATE, 2))};
}

/// Within `radius` of the building's upright corners and its outline.
Mask cornersOf(const Expected& expected, double radius) {
  Mask corners(expected.colour.height, expected.colour.width, std::uint8_t{0});
  for (int i = 1; i < corners.size().area(); ++i) {
    corners(i) =
        expected.ids[i] != expected.ids[i - 1] &&
                std::max(expected.ids[i], expected.ids[i - 1]) >= gl::SurfaceMap::first_face
            ? 255
            : 0;
  }
  return morphed(corners, cv::MORPH_DILATE, radius);
}

std::vector<std::uint8_t> bytesOf(const Mask& mask) {
  return {mask.begin(), mask.end()};
}

}  // namespace

PhotoParts separate(const Image& image, const Expected& expected, const std::vector<Ring>& outlined,
                    double horizon_row) {
  constexpr double telling_difference = 3.2;
  constexpr double margin_m = 0.45;
  const Colours photo = facade::matOf(image);
  Mask inside(photo.size());
  std::ranges::transform(expected.ids, inside.begin(), [](std::uint32_t id) {
    return id >= gl::SurfaceMap::first_face ? 255 : 0;
  });
  const Mask sky = skyOf(photo, inside, horizon_row);
  Mask known(photo.size(), 0);
  for (const Ring& ring : outlined) {
    std::vector<std::vector<cv::Point>> outline(1);
    for (const Vec2& point : ring) {
      const Vec2 near = point.cwiseMax(-1).cwiseMin(2);
      outline[0].emplace_back(cvRound(near.x() * photo.cols), cvRound(near.y() * photo.rows));
    }
    cv::fillPoly(known, outline, 255);
  }

  // The model is a little off, so its margin shows building too; but not below its foot.
  const int margin_px = cvRound(std::clamp(margin_m * expected.pixels_per_m, 3.0, 40.0));
  Mask margin;
  cv::dilate(inside, margin, Mask(margin_px + 3, 2 * margin_px + 1, 1), {margin_px, 2});
  const auto [grounded, rooftop] = groundedAndNot(margin, sky, horizon_row);
  Mask support = morphed(grounded, cv::MORPH_DILATE, margin_px + 6) | known;
  support.row(photo.rows - 1) = 255;
  // Downpipes are thin, follow the corners, and belong to the building.
  const Mask corners = cornersOf(expected, 2 * margin_px);
  const auto standing = [&](const Mask& mask) -> Mask {
    const Mask bulk = morphed(morphed(mask, cv::MORPH_CLOSE, 2), cv::MORPH_OPEN, 0.8 * margin_px);
    const Mask kept = mask & (~corners | morphed(bulk, cv::MORPH_DILATE, 4));
    return kept & touching(morphed(kept, cv::MORPH_CLOSE, 4), support);
  };
  // Dormers and glints make a roof differ from any model.
  Plane difference = differenceOf(photo, expected, inside);
  for (int i = 0; i < photo.size().area(); ++i) {
    difference(i) *= expected.normals[expected.ids[i]].z() > 0.1 ? 0.3F : 1;
    // Where the sun burns a wall out, its hue says nothing.
    difference(i) *= photo(i)[0] + photo(i)[1] > 420 ? 0 : 1;
  }
  const Mask candidates = inside & ~(morphed(sky & ~inside, cv::MORPH_DILATE, 12) & sky);
  Mask front = standing(
      morphed((blurred(difference, 3) > telling_difference) & candidates, cv::MORPH_OPEN, 3));
  // The foreground's colour histogram then tells leaf from wall, pixel by pixel, and finds
  // foreground that differs less.
  for (int round = 0; round < 3; ++round) {
    const Plane odds = oddsOf(photo, front, inside & ~morphed(front, cv::MORPH_DILATE, 4));
    const Plane belief = 0.45 * blurred(odds, 1) + 0.25 * odds + 0.4 * blurred(odds, 6) +
                         3.2 * blurred(front, 7) + 0.7 * blurred(known, 5) +
                         cv::min(difference / telling_difference, 1.5) - 2.5;
    front = standing((belief > 0) & candidates);
  }
  const Mask beyond = beyondOutline(photo, front, inside, sky, horizon_row) & ~sky;
  front |= beyond & (~margin | (oddsOf(photo, front, inside & ~front) > 0));
  front = standing(front | (trunksOf(photo, front) & ~margin));

  Mask soft;
  cv::GaussianBlur(front, soft, {}, 0.7);
  // Finials and pale domes have the sky's colour, but unlike sky they have edges.
  const Mask ornament = ~smoothIn(photo) & ~margin & ~morphed(grounded, cv::MORPH_DILATE, 8) &
                        morphed(margin | rooftop, cv::MORPH_DILATE, 4 * margin_px);
  const Mask building = margin | morphed(rooftop | ornament, cv::MORPH_DILATE, 6);
  return {bytesOf(soft), bytesOf(building & (soft < 250)), bytesOf(sky & ~building),
          tintOf(lightsOf(photo, expected, morphed(inside & ~front, cv::MORPH_ERODE, 3)),
                 expected.normals)};
}

}  // namespace mullion::studio
