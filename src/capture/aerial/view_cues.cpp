#include "capture/aerial/view_cues.h"

#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"

namespace mullion::aerial {
namespace {

/// Dark patches up to this size are windows.
constexpr double window_m = 2.4;

template <typename Value>
cv::Mat_<Value> resizedMat(Eigen::Array<Value, Eigen::Dynamic, Eigen::Dynamic>& values,
                           const cv::Size& size) {
  values.resize(size.width, size.height);
  return {size.height, size.width, values.data()};
}

/// A pinhole at the same place that frames the room and a margin, as far as the photo reaches.
Camera framing(const Camera& camera, const Box3& room, double unit_m) {
  constexpr int steps = 12;
  constexpr double most_pixels = 6e5;
  const Vec3 margin = 0.2 * room.sizes().head<2>().norm() * Vec3(1, 1, 0.2);
  const Box3 wider(room.min() - margin, room.max() + margin);
  Box2 shown;
  const Vec2 size(camera.lens.width, camera.lens.height);
  for (const Vec2& corner : ringOf(Box2(Vec2::Zero(), size))) {
    shown.extend(camera.lens.rayFromPixel(corner));
  }
  Box2 rays;
  for (int i = 0; i < 8 * (steps + 1); ++i) {
    Vec3 point = wider.corner(static_cast<Box3::CornerType>(i % 8));
    const int step = i / 8;
    point.z() += (i % 8 < 4 ? step : 0) * wider.sizes().z() / steps;
    if (const Vec3 seen = camera.pose.toCamera(point); seen.z() > 0) {
      rays.extend(seen.hnormalized());
    }
  }
  rays = rays.intersects(shown) ? rays.intersection(shown) : shown;
  const Vec3 foot(room.center().x(), room.center().y(), 0);
  const double focal = std::min(std::max(camera.pose.toCamera(foot).z(), 1.0) / unit_m,
                                std::sqrt(most_pixels / std::max(rays.volume(), 1e-12)));
  const Eigen::Vector2i pixels = (focal * rays.sizes()).cwiseMax(16).cwiseMin(4000).cast<int>();
  return {{pixels.x(), pixels.y(), focal, -focal * rays.min()}, camera.pose};
}

/// The picture and its mask as another lens at the same place would have taken them.
LotCrop retaken(const Lens& from, cv::Mat picture, cv::Mat mask, const Camera& to) {
  const double zoom = to.lens.focal_px / from.focal_px * from.width / picture.cols;
  if (zoom < 0.9) {
    const cv::Size size(std::max(cvRound(zoom * picture.cols), 2),
                        std::max(cvRound(zoom * picture.rows), 2));
    cv::resize(cv::Mat(picture), picture, size, 0, 0, cv::INTER_AREA);
    cv::resize(cv::Mat(mask), mask, size, 0, 0, cv::INTER_NEAREST);
  }
  const Camera source{from, {}};
  const Vec2 scale(1.0 * picture.cols / from.width, 1.0 * picture.rows / from.height);
  cv::Mat_<cv::Vec2f> map(to.lens.height, to.lens.width);
  for (int y = 0; y < map.rows; ++y) {
    for (int x = 0; x < map.cols; ++x) {
      const Vec2 ray = (Vec2(x + 0.5, y + 0.5) - to.lens.principal_px) / to.lens.focal_px;
      const Vec2 at =
          source.project(ray.homogeneous()).value_or(Vec2(-99, -99)).cwiseProduct(scale);
      map(y, x) = {static_cast<float>(at.x() - 0.5), static_cast<float>(at.y() - 0.5)};
    }
  }
  LotCrop crop{to, Image::black(map.cols, map.rows), std::vector<std::uint8_t>(map.total())};
  cv::remap(picture, facade::matOf(crop.picture), map, {}, cv::INTER_LINEAR, cv::BORDER_REPLICATE);
  cv::remap(mask, facade::maskOf(crop.is_shown, map.size()), map, {}, cv::INTER_NEAREST);
  return crop;
}

/// The direction in the picture of the lines along a world axis.
Eigen::Vector2f wayOf(const Camera& camera, int axis, int x, int y) {
  const Vec3 way = camera.pose.camera_from_world.col(axis);
  const Vec2 ray = (Vec2(x + 0.5, y + 0.5) - camera.lens.principal_px) / camera.lens.focal_px;
  return (way.head<2>() - way.z() * ray).cast<float>().normalized();
}

struct Slopes {
  cv::Mat across;
  cv::Mat down;
};

Slopes slopesOf(const cv::Mat& picture, double blur_px) {
  cv::Mat smooth;
  picture.convertTo(smooth, CV_32F);
  cv::GaussianBlur(smooth, smooth, {}, blur_px);
  Slopes slopes;
  cv::Scharr(smooth, slopes.across, CV_32F, 1, 0, 1.0 / 32);
  cv::Scharr(smooth, slopes.down, CV_32F, 0, 1, 1.0 / 32);
  return slopes;
}

void findLines(ViewCues& view, const cv::Mat& grey, double metre_px) {
  constexpr float faint = 3;
  // The share of isotropic gradients that appears to lie across any one line.
  constexpr float by_chance = 0.153F;
  const Slopes slopes = slopesOf(grey, 0.6);
  const cv::Mat_<float> busy = resizedMat(view.disorder, grey.size());
  for (Eigen::ArrayXXf& lines : view.lines) {
    lines.resizeLike(view.disorder);
  }
  for (int y = 0; y < grey.rows; ++y) {
    for (int x = 0; x < grey.cols; ++x) {
      const Eigen::Vector2f slope(slopes.across.at<float>(y, x), slopes.down.at<float>(y, x));
      Eigen::Matrix<float, 3, 2> ways;
      for (int axis = 0; axis < 3; ++axis) {
        ways.row(axis) = wayOf(view.camera, axis, x, y);
      }
      const float square = slope.squaredNorm();
      Eigen::Array3f lines =
          ((square - 8 * (ways * slope).array().square()).max(0) - by_chance * square) /
          (square + faint * faint);
      for (int axis = 0; axis < 3; ++axis) {
        view.lines[axis](x, y) = lines[axis];
      }
      view.disorder(x, y) = square / (square + faint * faint);
    }
  }
  const double blur = std::max(metre_px, 2.0);
  cv::GaussianBlur(busy, busy, {}, blur);
  for (Eigen::ArrayXXf& lines : view.lines) {
    const cv::Mat shared = resizedMat(lines, grey.size());
    cv::GaussianBlur(shared, shared, {}, blur);
    lines = (lines - 0.03F * view.disorder).max(0);
  }
  view.disorder = (view.disorder - 5 * (view.lines[0] + view.lines[1] + view.lines[2])).max(0);
}

/// The change of colour across each pixel's line along an axis. Texture cancels along it.
cv::Mat_<float> contrastOf(const Camera& camera, int axis, const Slopes& slopes, float step_px) {
  constexpr int taps = 4;
  const cv::Size size = slopes.across.size();
  cv::Mat_<float> contrast(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Eigen::Vector2f way = wayOf(camera, axis, x, y);
      cv::Vec3f sum;
      for (int tap = -taps; tap <= taps; ++tap) {
        const Eigen::Vector2f by = static_cast<float>(tap) * step_px * way;
        const cv::Point at(std::clamp(x + cvRound(by.x()), 0, size.width - 1),
                           std::clamp(y + cvRound(by.y()), 0, size.height - 1));
        sum += way.y() * slopes.across.at<cv::Vec3f>(at) - way.x() * slopes.down.at<cv::Vec3f>(at);
      }
      contrast(y, x) = std::sqrt(sum.dot(sum)) / (2 * taps + 1);
    }
  }
  return contrast;
}

void findEdges(ViewCues& view, const cv::Mat& lab, const cv::Mat& windowless, double metre_px) {
  constexpr float clear = 3;
  // An edge that outlasts the windows' removal counts for more.
  constexpr double plain_share = 0.65;
  const Slopes plain = slopesOf(windowless, 1);
  const Slopes whole = slopesOf(lab, 1);
  const auto step = static_cast<float>(std::max(0.5 * metre_px, 1.5));
  for (int axis = 0; axis < 2; ++axis) {
    cv::Mat_<float> edges = resizedMat(view.edges[axis], lab.size());
    const cv::Mat large = contrastOf(view.camera, axis, plain, step);
    const cv::Mat any = contrastOf(view.camera, axis, whole, step);
    cv::Mat usual;
    cv::addWeighted(large / (large + clear), plain_share, any / (any + clear), 1 - plain_share, 0,
                    edges);
    const int around = 2 * cvRound(std::max(2 * metre_px, 5.0)) + 1;
    cv::blur(edges, usual, {around, around});
    edges -= usual;
    view.edges[axis] *= 1 - view.disorder;
  }
}

/// Lightness and two opponent colours, all of about the same scale.
cv::Mat opposedColours(const cv::Mat& rgb) {
  const cv::Matx34f mix(0.3F, 0.5F, 0.2F, 0, 1.2F, -1.2F, 0, 128, 0.6F, 0.6F, -1.2F, 128);
  cv::Mat colours;
  cv::transform(rgb, colours, mix);
  return colours;
}

/// Regions of one colour. Those that lie much outside the room's outline are the background.
void findSegments(ViewCues& view, const cv::Mat& windowless, const Box3& room) {
  constexpr double most_outside = 0.2;
  cv::Mat small;
  cv::resize(windowless, small, {}, 0.5, 0.5, cv::INTER_AREA);
  cv::pyrMeanShiftFiltering(small.clone(), small, 3, 10, 0);
  std::vector<cv::Point> corners;
  for (int i = 0; i < 8; ++i) {
    const Vec3 seen = view.camera.pose.toCamera(room.corner(static_cast<Box3::CornerType>(i)));
    const Vec2 at = view.camera.lens.pixelFromRay(seen.head<2>() / std::max(seen.z(), 0.1)) / 2;
    corners.emplace_back(cvRound(std::clamp(at.x(), -1e4, 1e4)),
                         cvRound(std::clamp(at.y(), -1e4, 1e4)));
  }
  cv::convexHull(std::vector(corners), corners);
  cv::Mat outside(small.size(), CV_8U, cv::Scalar(255));
  cv::fillConvexPoly(outside, corners, 0);
  cv::Mat_<int> labels(small.size(), ViewCues::background);
  cv::Mat_<std::uint8_t> filled(small.rows + 2, small.cols + 2, std::uint8_t{0});
  int count = 0;
  for (int i = 0; i < small.rows * small.cols; ++i) {
    const cv::Point seed(i % small.cols, i / small.cols);
    if (cv::Rect box; filled(seed + cv::Point(1, 1)) == 0) {
      const int size = cv::floodFill(small, filled, seed, 0, &box, cv::Scalar::all(2),
                                     cv::Scalar::all(2), 4 | cv::FLOODFILL_MASK_ONLY | (2 << 8));
      cv::Mat around = filled(box + cv::Point(1, 1));
      const cv::Mat region = around == 2;
      const bool is_background = cv::countNonZero(region & outside(box)) > most_outside * size;
      // A speck, as on the blurred border of two regions, has no colour of its own.
      labels(box).setTo(size < 12 ? -1 : (is_background ? ViewCues::background : ++count), region);
      around.setTo(1, region);
    }
  }
  cv::resize(labels, resizedMat(view.segment, windowless.size()), windowless.size(), 0, 0,
             cv::INTER_NEAREST);
}

}  // namespace

LotCrop cropOf(const SourcePhoto& photo, const Box3& room, double unit_m) {
  const Image picture = photo.load();
  cv::Mat mask(picture.height, picture.width, CV_8U, cv::Scalar(255));
  for (const Ring& ring : photo.hidden) {
    std::vector<cv::Point> corners;
    for (const Vec2& at : ring) {
      corners.emplace_back(cvRound(at.x() * mask.cols), cvRound(at.y() * mask.rows));
    }
    cv::fillPoly(mask, std::vector{corners}, 0);
  }
  return retaken(photo.camera.lens, facade::matOf(picture), mask,
                 framing(photo.camera, room, unit_m));
}

ViewCues cuesOf(const LotCrop& crop, const Box3& room, double unit_m) {
  const cv::Mat whole = facade::matOf(crop.picture);
  const LotCrop own = retaken(crop.camera.lens, whole, facade::maskOf(crop.is_shown, whole.size()),
                              framing(crop.camera, room, unit_m));
  const cv::Mat colours = opposedColours(facade::matOf(own.picture));
  const cv::Size size = colours.size();
  const cv::Mat unshown = facade::maskOf(own.is_shown, size) == 0;
  ViewCues view{own.camera};

  cv::Mat grey;
  cv::extractChannel(colours, grey, 0);
  findLines(view, grey, 1 / unit_m);
  cv::Mat smooth = resizedMat(view.grey, size);
  grey.convertTo(smooth, CV_32F);
  cv::GaussianBlur(smooth, smooth, {}, 1);
  smooth.setTo(std::numeric_limits<float>::quiet_NaN(), unshown);

  const int window = 2 * std::clamp(cvRound(window_m / unit_m / 2), 1, 12) + 1;
  cv::Mat windowless;
  cv::GaussianBlur(facade::matOf(own.picture), windowless, {3, 3}, 0.6);
  cv::morphologyEx(windowless, windowless, cv::MORPH_CLOSE,
                   cv::getStructuringElement(cv::MORPH_ELLIPSE, {window, window}));
  windowless = opposedColours(windowless);
  findEdges(view, colours, windowless, 1 / unit_m);
  findSegments(view, windowless, room);

  cv::Mat_<int> bins = resizedMat(view.colour, size);
  // NOLINTNEXTLINE(modernize-use-ranges): a matrix of no stated type is no range.
  std::transform(windowless.begin<cv::Vec3b>(), windowless.end<cv::Vec3b>(), bins.begin(),
                 [](const cv::Vec3b& colour) {
                   // Buildings are seldom strongly coloured.
                   const auto hue = [](int value) { return std::clamp((value - 64) / 8, 0, 15); };
                   return (colour[0] / 16 * ViewCues::colour_steps + hue(colour[1])) *
                              ViewCues::colour_steps +
                          hue(colour[2]);
                 });
  bins.setTo(-1, unshown);
  return view;
}

std::optional<Eigen::Vector2i> ViewCues::pixelOf(const Vec3& point) const {
  const Vec3 seen = camera.pose.toCamera(point);
  const Vec2 at = camera.lens.focal_px * seen.hnormalized() + camera.lens.principal_px;
  if (!(seen.z() > 0 && at.minCoeff() >= 0 && at.x() < camera.lens.width &&
        at.y() < camera.lens.height)) {
    return std::nullopt;
  }
  const Eigen::Vector2i pixel = at.cast<int>();
  return colour(pixel.x(), pixel.y()) < 0 ? std::nullopt : std::optional(pixel);
}

float interpolated(const Eigen::ArrayXXf& values, const Vec2& pixel) {
  const Eigen::Array2d at = pixel.array() - 0.5;
  if (!(at.minCoeff() >= 0 && at.x() < static_cast<double>(values.rows() - 1) &&
        at.y() < static_cast<double>(values.cols() - 1))) {
    return 0;
  }
  const Eigen::Array2i low = at.cast<int>();
  const Eigen::Array2f part = (at - low.cast<double>()).cast<float>();
  return Eigen::RowVector2f(1 - part.x(), part.x()) *
         values.block<2, 2>(low.x(), low.y()).matrix() * Eigen::Vector2f(1 - part.y(), part.y());
}

}  // namespace mullion::aerial
