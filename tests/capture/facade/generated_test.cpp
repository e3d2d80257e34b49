#include "capture/facade/generated.h"

#include <gtest/gtest.h>

namespace mullion::test {
namespace {

/// Prints a figure of the manual.
double shown(const std::string& name, double value) {
  fmt::print("{}: {:.3g}\n", name, value);
  return value;
}

TEST(Generated, DepthsAreFoundWithinThreeCentimetres) {
  const Style style = GeneratedHouse({}).capture();
  EXPECT_LT(shown("worst depth error, m", GeneratedHouse::worstDepthError(style)), 0.03);
  // The opening of 1.3 x 1.8 m lies 0.25 m inside its cell.
  const Terminal& window = *std::ranges::find(*style.terminals(), "window2", &Terminal::name);
  ASSERT_FALSE(window.patch()->relief.panels.empty());
  const Panel& opening = window.patch()->relief.panels.back();
  EXPECT_EQ(window.patch()->relief.depth_m, 0);
  EXPECT_LT((opening.low.cwiseProduct(window.size_m) - Vec2(0.25, 0.25)).cwiseAbs().maxCoeff(),
            0.08);
  EXPECT_LT((opening.high.cwiseProduct(window.size_m) - Vec2(1.55, 2.05)).cwiseAbs().maxCoeff(),
            0.08);
}

TEST(Generated, WallsPhotographedAStopApartMatch) {
  const GeneratedHouse house({.both_walls = true});
  EXPECT_LT(shown("CIE76", house.differenceBetweenWalls(house.capture())), 3);
  EXPECT_GT(
      shown("with no equalising", house.differenceBetweenWalls(house.capture({false, false}))), 3);
}

TEST(Generated, TreesPostsAndPeopleAreTakenOffTheWall) {
  for (const synthetic::Rgb& leaves :
       {synthetic::Rgb(0.085, 0.15, 0.03), synthetic::Rgb(0.17, 0.1, 0.04)}) {
    const GeneratedHouse house({.leaves = leaves});
    EXPECT_GT(shown("hidden", house.hiddenPart()), 0.25);
    EXPECT_LT(shown("left", house.occludedPart(house.capture())), 0.01) << leaves.transpose();
    EXPECT_GT(shown("with no search", house.occludedPart(house.capture({.find_occluders = false}))),
              0.1);
  }
}

}  // namespace
}  // namespace mullion::test
