#include "capture/survey/residual.h"

#include <ceres/jet.h>

#include <array>
#include <cmath>
#include <numbers>

namespace mullion::survey {
namespace {

// The lens priors, as standard deviations. Any informative marks outweigh them.
constexpr double hinted_focal_deviation = 0.04;   // EXIF is rounded, and focusing changes it.
constexpr double unknown_focal_deviation = 0.45;  // Two deviations span 13 to 80 mm on film.
constexpr double radial_deviation = 0.15;
constexpr double principal_deviation = 0.25;  // A crop may put it anywhere in the frame.
/// In pixels for each unit of a parameter. A smaller derivative is rounding error.
constexpr double least_derivative = 1e-5;

/// A dual number, with derivatives by one vector in the camera's frame, then by the lens's terms.
using Dual = ceres::Jet<double, 3 + lens_size>;

struct Dual2 {
  Dual x;
  Dual y;
};

/// A stroke's end with the distortion taken out.
struct End {
  Dual2 ray;
  /// The rows of the derivative of the ray by the pixel.
  Dual2 x_by_pixel;
  Dual2 y_by_pixel;
};

std::optional<End> undistort(const Lens& lens, const Vec2& pixel) {
  constexpr double tolerance_px = 1e-3;
  const Vec2 ray = lens.rayFromPixel(pixel);
  if (!((lens.pixelFromRay(ray) - pixel).norm() < tolerance_px)) {
    return std::nullopt;
  }
  const Dual focal = lens.focal_px * exp(Dual(0, 3));
  const Dual k1(lens.k1, 4);
  const Dual k2(lens.k2, 5);
  const auto radial = [&](const Dual& r2) { return 1.0 + r2 * (k1 + r2 * (k2 + r2 * lens.k3)); };
  const auto invert = [&](const Dual& x, const Dual& y) {
    const Dual r2 = x * x + y * y;
    const Dual factor = radial(r2);
    const Dual growth = 2.0 * k1 + r2 * (4.0 * k2 + 6 * lens.k3 * r2);
    const Dual xx = factor + growth * x * x + 2 * lens.p1 * y + 6 * lens.p2 * x;
    const Dual yy = factor + growth * y * y + 6 * lens.p1 * y + 2 * lens.p2 * x;
    const Dual xy = growth * x * y + 2 * lens.p1 * x + 2 * lens.p2 * y;
    const Dual scale = 1.0 / (focal * (xx * yy - xy * xy));
    return End{{x, y}, {yy * scale, -xy * scale}, {-xy * scale, xx * scale}};
  };
  // One Newton step from the exact ray leaves its value, and gives its derivatives by the lens.
  const End exact = invert(Dual(ray.x()), Dual(ray.y()));
  const Dual stretch =
      focal * radial(Dual(ray.squaredNorm())) - lens.focal_px * radial(Dual(ray.squaredNorm())).a;
  const Dual moved_x = stretch * ray.x() + longSide(lens) * Dual(0, 6);
  const Dual moved_y = stretch * ray.y() + longSide(lens) * Dual(0, 7);
  return invert(ray.x() - exact.x_by_pixel.x.a * moved_x - exact.x_by_pixel.y.a * moved_y,
                ray.y() - exact.y_by_pixel.x.a * moved_x - exact.y_by_pixel.y.a * moved_y);
}

/// The distance from a stroke's end to the image of the plane through the camera with this normal.
Dual distancePx(const End& end, const std::array<Dual, 3>& normal) {
  const Dual by_x = normal[0] * end.x_by_pixel.x + normal[1] * end.y_by_pixel.x;
  const Dual by_y = normal[0] * end.x_by_pixel.y + normal[1] * end.y_by_pixel.y;
  return (normal[0] * end.ray.x + normal[1] * end.ray.y + normal[2]) /
         sqrt(by_x * by_x + by_y * by_y);
}

struct PlaneResidual {
  Residual residual;
  Eigen::Matrix<double, 2, 3> by_vector;
};

/// `vector_in_world` is the normal of the plane through the camera and the line; or, with
/// `directions_only`, the line's direction, and the plane then passes through the stroke's middle.
std::optional<PlaneResidual> fitPlane(const Stroke& stroke, const Camera& camera,
                                      const Vec3& vector_in_world, bool directions_only) {
  const std::optional<End> from = undistort(camera.lens, stroke.pixels.from);
  const std::optional<End> to = undistort(camera.lens, stroke.pixels.to);
  if (!from || !to) {
    return std::nullopt;
  }
  const Vec3 vector = camera.pose.camera_from_world * vector_in_world;
  std::array<Dual, 3> normal{Dual(vector.x(), 0), Dual(vector.y(), 1), Dual(vector.z(), 2)};
  if (directions_only) {
    const Dual x = 0.5 * (from->ray.x + to->ray.x);
    const Dual y = 0.5 * (from->ray.y + to->ray.y);
    normal = {y * normal[2] - normal[1], normal[0] - x * normal[2], x * normal[1] - y * normal[0]};
  }
  const Dual first = distancePx(*from, normal);
  const Dual last = distancePx(*to, normal);
  const Dual offset = 0.5 * (first + last);
  const Dual tilt = 0.5 * std::numbers::inv_sqrt3 * (first - last);
  if (!std::isfinite(offset.a + tilt.a + offset.v.sum() + tilt.v.sum())) {
    return std::nullopt;
  }
  Eigen::Matrix<double, 2, 3 + lens_size> derivative;
  derivative.row(0) = offset.v;
  derivative.row(1) = tilt.v;
  PlaneResidual fit;
  fit.residual.value = {offset.a, tilt.a};
  fit.residual.by_lens = derivative.rightCols<lens_size>();
  fit.residual.by_pose.leftCols<3>() = -derivative.leftCols<3>() * crossMatrix(vector);
  fit.residual.by_pose.rightCols<3>().setZero();
  fit.by_vector = derivative.leftCols<3>() * camera.pose.camera_from_world;
  return fit;
}

}  // namespace

LensTerms termsOf(const Lens& lens) {
  const Vec2 off_centre = (lens.principal_px - Vec2(lens.width, lens.height) / 2) / longSide(lens);
  return {std::log(lens.focal_px), lens.k1, lens.k2, off_centre.x(), off_centre.y()};
}

Lens withTerms(Lens lens, const LensTerms& terms) {
  lens.focal_px = std::exp(terms[0]);
  lens.k1 = terms[1];
  lens.k2 = terms[k2_term];
  lens.principal_px = Vec2(lens.width, lens.height) / 2 + longSide(lens) * terms.tail<2>();
  return lens;
}

LensTerms freeTerms(const LensEstimate& estimate) {
  const double principal = estimate.free_principal ? 1 : 0;
  return {1, 1, estimate.free_k2 ? 1.0 : 0.0, principal, principal};
}

LensPrior priorOf(const LensEstimate& estimate, const LensTerms& terms) {
  const LensTerms deviation(estimate.hinted ? hinted_focal_deviation : unknown_focal_deviation,
                            radial_deviation, radial_deviation, principal_deviation,
                            principal_deviation);
  LensTerms away = terms;
  away[0] -= std::log(estimate.expected_focal_px);
  LensPrior prior{.value = away.cwiseQuotient(deviation), .slope = deviation.cwiseInverse()};
  if (estimate.hinted) {  // A hint that is far off is simply wrong, so its pull fades.
    prior.slope[0] /= std::hypot(1, prior.value[0]);
    prior.value[0] = std::asinh(prior.value[0]);
  }
  return prior;
}

std::optional<Residual> residualOf(const Stroke& stroke, const Camera& camera,
                                   const LineModel& model) {
  const Vec3 from = model.segment(stroke.line).from - camera.pose.centre;
  const Vec3 to = model.segment(stroke.line).to - camera.pose.centre;
  std::optional<PlaneResidual> fit = fitPlane(stroke, camera, from.cross(to), false);
  if (!fit) {
    return std::nullopt;
  }
  fit->residual.by_pose.rightCols<3>() = fit->by_vector * crossMatrix(to - from);
  for (const Slope& slope : model.slopes(stroke.line)) {
    const Vec2 derivative = fit->by_vector * (slope.from.cross(to) + from.cross(slope.to));
    if (derivative.norm() > least_derivative && model.shifts(stroke.line, slope)) {
      fit->residual.by_parameter.emplace_back(slope.parameter, derivative);
    }
  }
  return std::move(fit->residual);
}

std::optional<Residual> directionResidualOf(const Stroke& stroke, const Camera& camera,
                                            const LineModel& model) {
  const auto fit = fitPlane(stroke, camera, directionOf(model.segment(stroke.line)), true);
  return fit ? std::optional(fit->residual) : std::nullopt;
}

std::optional<Camera> cameraOf(const Stroke& stroke, const Estimate& estimate) {
  const std::optional<Pose>& pose = estimate.poses[stroke.photo];
  return pose ? std::optional(Camera{estimate.lenses[stroke.lens].lens, *pose}) : std::nullopt;
}

double errorPx(const Job& job, const Estimate& estimate, std::size_t mark) {
  const Stroke& stroke = job.strokes[mark];
  const double worst = longSide(estimate.lenses[stroke.lens].lens);
  const std::optional<Camera> camera = cameraOf(stroke, estimate);
  if (!camera) {
    return worst;
  }
  const std::optional<Residual> residual = residualOf(stroke, *camera, job.model);
  const Vec3 ray = camera->rayThrough((stroke.pixels.from + stroke.pixels.to) / 2);
  const bool in_front = ray.dot(offsetTo(job.model.segment(stroke.line), camera->pose.centre)) > 0;
  return residual && in_front ? std::min(residual->value.norm(), worst) : worst;
}

}  // namespace mullion::survey
