#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "capture/survey/job.h"

namespace mullion::survey {

/// A pose's unknowns: a small turn of the camera about its own axes, and its centre.
constexpr int pose_size = 6;
/// A lens's: the logarithm of the focal length, k1, k2, and the principal point in long sides.
constexpr int lens_size = 5;
constexpr int k2_term = 2;
constexpr int principal_term = 3;
using LensTerms = Eigen::Matrix<double, lens_size, 1>;

LensTerms termsOf(const Lens& lens);
Lens withTerms(Lens lens, const LensTerms& terms);
/// One for each term that may move, else zero.
LensTerms freeTerms(const LensEstimate& estimate);

/// How many deviations each term lies from what is assumed of lenses, and the derivatives.
struct LensPrior {
  LensTerms value;
  LensTerms slope;
};
LensPrior priorOf(const LensEstimate& estimate, const LensTerms& terms);

/// How far a stroke lies from its line, in the photo's own pixels. The distance varies evenly
/// between the stroke's ends, so its mean square is the sum of two squares: the offset of the
/// middle, and the tilt.
struct Residual {
  Vec2 value = Vec2::Zero();
  Eigen::Matrix<double, 2, pose_size> by_pose;
  Eigen::Matrix<double, 2, lens_size> by_lens;
  std::vector<std::pair<Eigen::Index, Vec2>> by_parameter;
};

/// Nothing if the lens has no ray for the stroke, or the line is seen end on.
std::optional<Residual> residualOf(const Stroke& stroke, const Camera& camera,
                                   const LineModel& model);

/// The same for the line's direction alone: how far the stroke aims off its vanishing point.
std::optional<Residual> directionResidualOf(const Stroke& stroke, const Camera& camera,
                                            const LineModel& model);

/// Nothing if the mark's photo has no pose.
std::optional<Camera> cameraOf(const Stroke& stroke, const Estimate& estimate);

/// The root mean square distance along a mark, with the model where it stands. It is the photo's
/// long side if there is no camera, no misfit, or the line is behind the camera.
double errorPx(const Job& job, const Estimate& estimate, std::size_t mark);

}  // namespace mullion::survey
