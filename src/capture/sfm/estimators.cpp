#include "capture/sfm/estimators.h"

#include <opencv2/calib3d.hpp>

#include <algorithm>
#include <cmath>

#include "capture/sfm/reconstruction.h"
#include "core/base/random.h"
#include "core/base/statistics.h"

namespace mullion::sfm {
namespace {

/// OpenCV's estimators have thresholds of their own that assume pixels.
constexpr double nominal_focal = 1000;
constexpr double confidence = 0.999;

std::vector<cv::Point2d> pointsOf(const std::vector<Vec2>& rays, double scale = 1) {
  std::vector<cv::Point2d> points;
  points.reserve(rays.size());
  for (const Vec2& ray : rays) {
    points.emplace_back(scale * ray.x(), scale * ray.y());
  }
  return points;
}

Mat3 matrixOf(const cv::Matx33d& matrix) {
  return Mat3(matrix.val).transpose();
}

Pose poseOf(const cv::Matx33d& rotation_cv, const cv::Vec3d& translation) {
  const Mat3 rotation = matrixOf(rotation_cv);
  return {rotation, -rotation.transpose() * Vec3(translation.val)};
}

/// The median error of the best pure rotation, with the focal length scaled by `zoom` and this k1.
double rotationError(const RayPairs& rays, double zoom, double k1) {
  constexpr std::size_t most = 80;
  const auto unit = [&](const Vec2& ray) {
    return Vec3((ray * (1 - k1 * ray.squaredNorm()) / zoom).homogeneous().normalized());
  };
  const std::size_t stride = rays.first.size() / most + 1;
  std::vector<double> errors((rays.first.size() + stride - 1) / stride, 1);
  for (int round = 0; round < 3; ++round) {
    const double typical = medianOf(errors) + 1e-9;
    Mat3 moments = Mat3::Zero();
    for (std::size_t i = 0; i < errors.size(); ++i) {
      moments += unit(rays.second[i * stride]) * unit(rays.first[i * stride]).transpose() /
                 (1 + std::pow(errors[i] / typical, 2));
    }
    cv::Matx31d sizes;
    cv::Matx33d left;
    cv::Matx33d right;
    cv::SVD::compute(cv::Matx33d(moments.data()).t(), sizes, left, right);
    const Mat3 rotation = matrixOf(left * right);
    for (std::size_t i = 0; i < errors.size(); ++i) {
      errors[i] =
          zoom * (rotation * unit(rays.first[i * stride]) - unit(rays.second[i * stride])).norm();
    }
  }
  return quantile(errors, 0.7);
}

std::vector<std::size_t> inliersOf(const Pose& pose, const std::vector<Vec3>& points,
                                   const std::vector<Vec2>& rays, double tolerance) {
  std::vector<std::size_t> inliers;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec3 ahead = pose.toCamera(points[i]);
    if (ahead.z() > 0 && (ahead.hnormalized() - rays[i]).squaredNorm() < tolerance * tolerance) {
      inliers.push_back(i);
    }
  }
  return inliers;
}

}  // namespace

double epipolarError(const Mat3& fundamental, const Vec2& first, const Vec2& second) {
  const Vec3 in_second = fundamental * first.homogeneous();
  const Vec3 in_first = fundamental.transpose() * second.homogeneous();
  return std::abs(in_second.dot(second.homogeneous())) /
         std::sqrt(in_second.head<2>().squaredNorm() + in_first.head<2>().squaredNorm() + 1e-300);
}

Mat3 essentialOf(const Pose& first, const Pose& second) {
  const Mat3 rotation = second.camera_from_world * first.camera_from_world.transpose();
  return rotation.colwise().cross(second.toCamera(first.centre).normalized());
}

std::optional<Mat3> fitFundamental(const RayPairs& rays, double tolerance) {
  constexpr int most_tries = 1500;
  const cv::Mat found = cv::findFundamentalMat(pointsOf(rays.first, nominal_focal),
                                               pointsOf(rays.second, nominal_focal), cv::USAC_FAST,
                                               tolerance * nominal_focal, confidence, most_tries);
  if (found.rows != 3) {
    return std::nullopt;
  }
  const Vec3 scale(nominal_focal, nominal_focal, 1);
  return scale.asDiagonal() * matrixOf(found) * scale.asDiagonal();
}

std::vector<Pose> relativePoses(const RayPairs& rays, double tolerance) {
  const std::vector<cv::Point2d> first = pointsOf(rays.first);
  const std::vector<cv::Point2d> second = pointsOf(rays.second);
  std::vector<Pose> poses;
  const cv::Mat essential = cv::findEssentialMat(first, second, cv::Matx33d::eye(), cv::RANSAC,
                                                 confidence, tolerance, 200);
  if (essential.rows >= 3) {
    cv::Matx33d one;
    cv::Matx33d other;
    cv::Vec3d shift;
    cv::decomposeEssentialMat(essential.rowRange(0, 3), one, other, shift);
    poses = {poseOf(one, shift), poseOf(one, -shift), poseOf(other, shift), poseOf(other, -shift)};
  }
  if (const cv::Mat plane = cv::findHomography(first, second, cv::RANSAC, 2 * tolerance);
      !plane.empty()) {
    std::vector<cv::Mat> rotations;
    std::vector<cv::Mat> shifts;
    std::vector<cv::Mat> normals;
    cv::decomposeHomographyMat(plane, cv::Matx33d::eye(), rotations, shifts, normals);
    for (std::size_t i = 0; i < rotations.size(); ++i) {
      poses.push_back(poseOf(rotations[i], cv::normalize(cv::Vec3d(shifts[i]))));
    }
  }
  std::erase_if(poses, [](const Pose& pose) {
    return !pose.camera_from_world.allFinite() || !(pose.centre.norm() > 0.5);
  });
  return poses;
}

bool isPureRotation(const RayPairs& rays, double tolerance) {
  // A search over the zoom and k1, by ever finer steps.
  Vec2 lens(0, 0);
  double least = rotationError(rays, 1, 0);
  for (double step = 0.16; step > 0.003 && least > tolerance;) {
    const double before = least;
    for (const Vec2& change : {Vec2(1, 0), Vec2(-1, 0), Vec2(0, 1), Vec2(0, -1)}) {
      const Vec2 tried = lens + step * change;
      const double error = rotationError(rays, std::exp(tried.x()), tried.y());
      if (error < least && std::abs(tried.x()) < 0.8 && std::abs(tried.y()) < 0.3) {
        least = error;
        lens = tried;
      }
    }
    step /= least < before ? 1 : 2;
  }
  return least <= tolerance;
}

Resection resect(const std::vector<Vec3>& points, const std::vector<Vec2>& rays, double tolerance) {
  constexpr double most_tries = 1500;
  // More samples than RANSAC's bound asks for, as three noisy points seldom give a pose that all
  // inliers fit.
  constexpr double least_tries = 60;
  Resection best;
  Random random(points.size());
  double tries = points.size() > 3 ? most_tries : 0;
  for (int i = 0; i < tries; ++i) {
    std::vector<cv::Point3d> three;
    std::vector<cv::Point2d> seen;
    for (int k = 0; k < 3; ++k) {
      const std::size_t pick = random.index(points.size());
      three.emplace_back(points[pick].x(), points[pick].y(), points[pick].z());
      seen.emplace_back(rays[pick].x(), rays[pick].y());
    }
    if (cv::norm((three[1] - three[0]).cross(three[2] - three[0])) == 0) {
      continue;
    }
    std::vector<cv::Mat> rotations;
    std::vector<cv::Mat> shifts;
    cv::solveP3P(three, seen, cv::Matx33d::eye(), cv::noArray(), rotations, shifts,
                 cv::SOLVEPNP_AP3P);
    for (std::size_t k = 0; k < rotations.size(); ++k) {
      cv::Matx33d rotation;
      cv::Rodrigues(rotations[k], rotation);
      const Pose pose = poseOf(rotation, shifts[k]);
      if (auto inliers = inliersOf(pose, points, rays, tolerance);
          inliers.size() > best.inliers.size()) {
        const double share = static_cast<double>(inliers.size()) / static_cast<double>(rays.size());
        tries = std::min(most_tries, least_tries + 7 / std::pow(share, 3));
        best = {pose, std::move(inliers)};
      }
    }
  }
  return best;
}

}  // namespace mullion::sfm
