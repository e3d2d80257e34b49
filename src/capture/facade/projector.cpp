#include "capture/facade/projector.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"

namespace mullion::facade {
namespace {

constexpr double depth_map_long_side = 400;
/// A quad is projected exactly at knots this many pixels apart, and smoothly between them.
constexpr int knot_spacing = 8;
constexpr int pyramid_levels = 4;

/// Fills each pixel's place in the photo, and whether it is seen, from the knots around it.
void interpolate(const cv::Mat_<cv::Vec3f>& knots, cv::Mat_<cv::Vec2f>& places, cv::Mat& mask) {
  for (int y = 0; y < places.rows; ++y) {
    const float down = (static_cast<float>(y % knot_spacing) + 0.5F) / knot_spacing;
    const cv::Vec3f* above = knots[y / knot_spacing];
    const cv::Vec3f* below = knots[y / knot_spacing + 1];
    cv::Vec2f* row = places[y];
    std::uint8_t* seen = mask.ptr(y);
    for (int knot = 0; knot * knot_spacing < places.cols; ++knot) {
      const cv::Vec3f left = above[knot] + (below[knot] - above[knot]) * down;
      const cv::Vec3f right = above[knot + 1] + (below[knot + 1] - above[knot + 1]) * down;
      const cv::Vec2f step = cv::Vec2f(right[0] - left[0], right[1] - left[1]) / knot_spacing;
      cv::Vec2f place = cv::Vec2f(left[0], left[1]) + step / 2;
      const std::uint8_t is_seen = left[2] + right[2] > 1.99F ? 255 : 0;
      for (int x = knot * knot_spacing, end = std::min(x + knot_spacing, places.cols); x < end;
           ++x) {
        row[x] = place;
        seen[x] = is_seen;
        place += step;
      }
    }
  }
}

/// Of the x and y of the rays (x, y, 1) that can meet the box.
Box2 raysTowards(const Box3& box, const Pose& pose) {
  Box2 rays;
  for (int corner = 0; corner < 8; ++corner) {
    const Vec3 point = pose.toCamera(box.corner(static_cast<Box3::CornerType>(corner)));
    if (point.z() <= 0) {
      const Vec2 everywhere = Vec2::Constant(std::numeric_limits<double>::infinity());
      return {-everywhere, everywhere};
    }
    rays.extend(point.hnormalized());
  }
  return rays;
}

}  // namespace

double MaskedImage::coverage() const {
  return cv::countNonZero(maskOf(*this)) / static_cast<double>(mask.size());
}

double resolutionOf(const Quad& quad, const Camera& camera) {
  constexpr double step_m = 0.01;
  if (quad.normal().dot(camera.pose.centre - quad.origin) <= 0) {
    return 0;
  }
  const Box2 photo(Vec2::Zero(), Vec2(camera.lens.width, camera.lens.height));
  for (const double a : {0.5, 0.25, 0.75, 0.05, 0.95}) {
    for (const double b : {0.5, 0.1, 0.9}) {
      const Vec3 point = quad.at(a, b);
      const std::optional<Vec2> pixel = camera.project(point);
      const std::optional<Vec2> right = camera.project(point + step_m * quad.x.normalized());
      const std::optional<Vec2> above = camera.project(point + step_m * quad.y.normalized());
      if (pixel && right && above && photo.contains(*pixel)) {
        const Vec2 along = (*right - *pixel) / step_m;
        const Vec2 up = (*above - *pixel) / step_m;
        return std::abs(cross(along, up)) / std::max(along.norm(), up.norm());
      }
    }
  }
  return 0;
}

Projector::Projector(const SourcePhoto& photo, const std::vector<Volume>& volumes)
    : camera_(photo.camera), pyramid_{photo.load()} {
  camera_.lens = camera_.lens.resized(pyramid_.front().width, pyramid_.front().height);
  while (pyramid_.size() < pyramid_levels &&
         std::min(pyramid_.back().width, pyramid_.back().height) > 1) {
    Image half = Image::black(pyramid_.back().width / 2, pyramid_.back().height / 2);
    cv::resize(matOf(pyramid_.back()), matOf(half), {half.width, half.height}, 0, 0,
               cv::INTER_AREA);
    pyramid_.push_back(std::move(half));
  }

  const Vec2 full(camera_.lens.width, camera_.lens.height);
  const Vec2 size = (full * depth_map_long_side / full.maxCoeff()).array().ceil();
  depth_lens_ = camera_.lens.resized(static_cast<int>(size.x()), static_cast<int>(size.y()));
  std::vector<Box2> reaches(volumes.size());
  std::ranges::transform(volumes, reaches.begin(), [&](const Volume& volume) {
    return raysTowards(volume.bounds(), camera_.pose);
  });
  for (int y = 0; y < depth_lens_.height; ++y) {
    for (int x = 0; x < depth_lens_.width; ++x) {
      const Vec2 place = Vec2(x + 0.5, y + 0.5).cwiseQuotient(size);
      const Vec2 in_camera = camera_.lens.rayFromPixel(place.cwiseProduct(full));
      const Vec3 ray =
          (camera_.pose.camera_from_world.transpose() * in_camera.homogeneous()).normalized();
      double depth = std::numeric_limits<double>::infinity();
      for (std::size_t i = 0; i < volumes.size(); ++i) {
        if (reaches[i].contains(in_camera)) {
          depth = std::min(depth, volumes[i].hit(camera_.pose.centre, ray));
        }
      }
      depths_.push_back(static_cast<float>(depth));
    }
  }
  cv::Mat depths(depth_lens_.height, depth_lens_.width, CV_32F, depths_.data());
  for (const Ring& ring : photo.hidden) {
    std::vector<cv::Point> outline;
    for (const Vec2& point : ring) {
      const Vec2 pixel = point.cwiseMax(-1).cwiseMin(2).cwiseProduct(size);
      outline.emplace_back(cvFloor(pixel.x()), cvFloor(pixel.y()));
    }
    cv::fillPoly(depths, std::vector<std::vector<cv::Point>>{outline}, 0);
  }
}

bool Projector::sees(const Vec3& point, const Vec2& pixel, const Vec3& normal,
                     double slack_m) const {
  const int x = cvFloor(pixel.x() * depth_lens_.width / camera_.lens.width);
  const int y = cvFloor(pixel.y() * depth_lens_.height / camera_.lens.height);
  if (x < 0 || y < 0 || x >= depth_lens_.width || y >= depth_lens_.height) {
    return false;
  }
  const Vec3 to_camera = camera_.pose.centre - point;
  const double distance = to_camera.norm();
  // On a slanted wall, the depth changes within one pixel of the map.
  const double cosine = std::max(normal.dot(to_camera) / distance, 0.1);
  const double tolerance = (slack_m + distance / depth_lens_.focal_px) / cosine;
  const double depth = depths_[static_cast<std::size_t>(y) * depth_lens_.width + x];
  return depth > 0 && depth > distance - tolerance;
}

MaskedImage Projector::rectify(const Quad& quad, int width, int height, double slack_m,
                               Detail detail) const {
  // A photo much finer than the result is sampled from a smaller copy, against aliasing.
  const double excess = resolutionOf(quad, camera_) * quad.x.norm() / width;
  const auto level = static_cast<std::size_t>(std::log2(std::max(1.3 * excess, 1.0)));
  const Image& source = pyramid_[std::min(level, pyramid_.size() - 1)];
  const Vec2 scale(static_cast<double>(source.width) / camera_.lens.width,
                   static_cast<double>(source.height) / camera_.lens.height);

  const Vec3 normal = quad.normal();
  cv::Mat knots(height / knot_spacing + 2, width / knot_spacing + 2, CV_32FC3, cv::Scalar::all(0));
  for (int y = 0; y < knots.rows; ++y) {
    for (int x = 0; x < knots.cols; ++x) {
      const double a = static_cast<double>(x) * knot_spacing / width;
      const double b = 1 - static_cast<double>(y) * knot_spacing / height;
      const Vec3 within = quad.at(std::min(a, 1.0), std::max(b, 0.0));
      const std::optional<Vec2> pixel = camera_.project(quad.at(a, b));
      const std::optional<Vec2> pixel_within = camera_.project(within);
      if (pixel && pixel_within) {
        const Eigen::Vector2f place = (pixel->cwiseProduct(scale).array() - 0.5).cast<float>();
        const bool seen = sees(within, *pixel_within, normal, slack_m);
        knots.at<cv::Vec3f>(y, x) = {place.x(), place.y(), seen ? 1.0F : 0.0F};
      }
    }
  }
  MaskedImage result{Image::black(width, height),
                     std::vector<std::uint8_t>(static_cast<std::size_t>(width) * height)};
  cv::Mat_<cv::Vec2f> places(height, width);
  cv::Mat mask = maskOf(result);
  interpolate(knots, places, mask);
  // Hidden pixels near visible ones are still of use to a match, but most of a wall may be out of
  // the frame.
  const cv::Point border(4 * knot_spacing, 4 * knot_spacing);
  const cv::Rect seen = cv::boundingRect(mask);
  const cv::Rect area =
      cv::Rect(seen.tl() - border, seen.br() + border) & cv::Rect({}, mask.size());
  cv::remap(matOf(source), matOf(result.image)(area), places(area), cv::noArray(),
            detail == Detail::sharp ? cv::INTER_CUBIC : cv::INTER_LINEAR, cv::BORDER_REPLICATE);
  return result;
}

}  // namespace mullion::facade
