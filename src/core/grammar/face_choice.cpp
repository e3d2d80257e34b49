#include "core/grammar/face_choice.h"

#include <algorithm>

namespace mullion::inline core {
namespace {

// One wrong corner weighs as much as a width that is off by a factor of 2.4, so that a long wall
// never takes the blank rule of a short return for its corners' sake.
constexpr double corner_step_cost = 0.35;
constexpr double width_cost = 0.8;
constexpr double quality_cost = 1.2;
constexpr double facing_cost = 0.01;
constexpr double entrance_cost = 3;
constexpr double same_width_m = 0.02;

double cornerSteps(Corner a, Corner b) {
  return std::abs(static_cast<int>(a) - static_cast<int>(b));
}

double misfit(const FaceProfile& captured, const FaceProfile& wanted) {
  const double corners =
      cornerSteps(captured.left, wanted.left) + cornerSteps(captured.right, wanted.right);
  const bool faces_alike = captured.facing == wanted.facing;
  const double doors = captured.entrance == wanted.entrance ? 0 : entrance_cost;
  if (isJustLike(captured, wanted)) {
    if (faces_alike) {
      return -1 - captured.quality;
    }
    if (doors == 0) {
      return -captured.quality;
    }
  }
  return corner_step_cost * corners + doors +
         width_cost * std::abs(std::log(wanted.width_m / captured.width_m)) +
         quality_cost * (1 - captured.quality) + (faces_alike ? 0 : facing_cost);
}

}  // namespace

FaceProfile profileOf(const Face& face) {
  return {.entrance = face.entrance,
          .facing = face.facing,
          .left = cornerOf(face.left_turn_radians),
          .right = cornerOf(face.right_turn_radians),
          .width_m = face.size.x()};
}

bool isJustLike(const FaceProfile& a, const FaceProfile& b) {
  return a.left == b.left && a.right == b.right && std::abs(a.width_m - b.width_m) < same_width_m;
}

std::size_t chooseFace(std::span<const FaceProfile> captured, const FaceProfile& wanted) {
  const auto best = std::ranges::min_element(
      captured, {}, [&](const FaceProfile& candidate) { return misfit(candidate, wanted); });
  return best - captured.begin();
}

}  // namespace mullion::inline core
