#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "capture/survey/job.h"

namespace mullion::survey {

/// A pose's unknowns: a small rotation about the camera's own axes, then the camera's centre.
constexpr int pose_size = 6;
/// A lens's unknowns: the logarithm of the focal length, k1, k2, and the principal point in units
/// of the photo's long side.
constexpr int lens_size = 5;
constexpr int k2_term = 2;
constexpr int principal_term = 3;
using LensTerms = Eigen::Matrix<double, lens_size, 1>;

LensTerms termsOf(const Lens& lens);
Lens withTerms(Lens lens, const LensTerms& terms);
/// One for each term that may move, else zero.
LensTerms freeTerms(const LensEstimate& estimate);

/// The residual of each lens term against its prior, in standard deviations, and its derivative.
struct LensPrior {
  LensTerms value;
  LensTerms slope;
};
LensPrior priorOf(const LensEstimate& estimate, const LensTerms& terms);

/// The distance of a stroke from its projected line, in the photo's own pixels, with Jacobians. The
/// distance varies linearly along the stroke, so its mean square is the sum of two squares: the
/// offset of the middle, and the tilt.
struct Residual {
  Vec2 value = Vec2::Zero();
  Eigen::Matrix<double, 2, pose_size> by_pose;
  Eigen::Matrix<double, 2, lens_size> by_lens;
  std::vector<std::pair<Eigen::Index, Vec2>> by_parameter;
};

/// Nothing if the lens has no ray for the stroke, or the line is seen end on.
std::optional<Residual> residualOf(const Stroke& stroke, const Camera& camera,
                                   const LineModel& model);

/// The residual of the line's direction alone: how far the stroke points off its vanishing point.
std::optional<Residual> directionResidualOf(const Stroke& stroke, const Camera& camera,
                                            const LineModel& model);

/// Nothing if the mark's photo has no pose.
std::optional<Camera> cameraOf(const Stroke& stroke, const Estimate& estimate);

/// The root mean square distance along a mark, at the model's current values. It is the photo's
/// long side if there is no camera or no residual, or if the line is behind the camera.
double errorPx(const Job& job, const Estimate& estimate, std::size_t mark);

}  // namespace mullion::survey
