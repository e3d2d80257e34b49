#include "capture/aerial/lot.h"
#include "core/base/random.h"
#include "core/geometry/height_field.h"
#include "core/geometry/segments.h"
#include "core/massing/volume.h"
#include "support/refusal.h"
#include "workflows/from_the_air.h"

namespace mullion::test {
namespace {

const Ring rectangle{{0, 0}, {30, 0}, {30, 20}, {0, 20}};

std::string stringAfter(const Rewrite& rewrite) {
  std::string why;
  const std::optional<Region> floor = rewritten({rectangle}, rewrite, &why);
  return floor ? turtleString(*floor) : why;
}

Tower randomTower(Random& random) {
  Tower tower{{Vec2(7, -3), random.uniform(0, 90), rectangle}, 60};
  Region floor{rectangle};
  double height = 0;
  for (int attempt = 0; attempt < 12; ++attempt) {
    const auto length = [&] { return random.chance(0.4) ? 0 : random.between(1, 14); };
    height += random.chance(0.5) ? 0 : 3.5;
    const Rewrite rewrite{height, random.index(sidesOf(floor).size()), 1.0 * length(),
                          1.0 * length(), 1.0 * random.between(2, 22)};
    if (const std::optional<Region> next = rewritten(floor, rewrite)) {
      floor = *next;
      tower.rewrites.push_back(rewrite);
    }
  }
  return tower;
}

double volumeOf(const Tower& tower) {
  double volume = 0;
  for (const Tier& tier : tiersOf(tower)) {
    volume += area(tier.floor) * (tier.to_m - tier.from_m);
  }
  return volume;
}

TEST(Rewrite, GivesAUAnLOrAPushback) {
  EXPECT_EQ(stringAfter({0, 0, 8, 10, 5}),
            "f(8.0) - f(5.0) + f(12.0) + f(5.0) - f(10.0) - f(20.0) - f(30.0) - f(20.0)");
  EXPECT_EQ(stringAfter({0, 0, 8, 0, 5}),
            "f(8.0) - f(5.0) + f(22.0) - f(15.0) - f(30.0) - f(20.0)");
  EXPECT_EQ(stringAfter({0, 1, 0, 0, 5}), "f(25.0) - f(20.0) - f(25.0) - f(20.0)");
  EXPECT_EQ(stringAfter({0, 0, 8, 10, 20}),
            "f(8.0) - f(20.0) - f(8.0) - f(20.0) and f(10.0) - f(20.0) - f(10.0) - f(20.0)");
}

TEST(Rewrite, KeepsTheConstraints) {
  EXPECT_THAT(stringAfter({0, 0, 8, 10, 21}), mentions("cross itself"));
  EXPECT_THAT(stringAfter({0, 0, 8, 10, -2}), mentions("c must be at least"));
  EXPECT_THAT(stringAfter({0, 0, 0.1, 10, 2}), mentions("at least"));
  EXPECT_THAT(stringAfter({0, 0, 20, 10, 2}), mentions("leave nothing of its side"));
  EXPECT_THAT(stringAfter({0, 0, 0, 0, 20}), mentions("nothing of the floor"));
  EXPECT_THAT(stringAfter({0, 0, 0, 0, 19.9}), mentions("side shorter"));
  EXPECT_THAT(stringAfter({0, 4, 0, 0, 2}), mentions("only 4 sides"));
  const Tower slight{{.outline = rectangle}, 30, 3, {{9, 0, 29.5, 0, 0.5}}};
  EXPECT_THAT(refusal([&] { tiersOf(slight); }), mentions("rewrite 1", "less than"));
}

TEST(Rewrite, AtRandomLeavesEveryFloorClosedSimpleAndInsideTheOneBelow) {
  Random random(1);
  std::size_t rewrites = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Tower tower = randomTower(random);
    rewrites += tower.rewrites.size();
    Region below{rectangle};
    for (const Region& floor : floorsOf(tower)) {
      for (const Segment2& side : sidesOf(floor)) {
        // The last side of a walk that did not close would run aslant.
        ASSERT_LT((side.to - side.from).cwiseAbs().minCoeff(), 1e-9) << trial;
      }
      ASSERT_TRUE(isSimple(floor)) << trial;
      ASSERT_LT(area(subtract(floor, std::exchange(below, floor))), 1e-6) << trial;
    }
  }
  EXPECT_GT(rewrites, 600U);
}

TEST(Rewrite, IsFoundAgainFromTheShapeAndMakesBlocksOfTheSameVolume) {
  Random random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const Tower tower = randomTower(random);
    Tower again = tower;
    again.rewrites = rewritesFor(heightFieldOf(tower)).value();
    ASSERT_NEAR(volumeOf(again), volumeOf(tower), 1e-6) << trial;
    Document document{.buildings = {{}}};
    workflows::setTower(document, 0, tower);
    double volume = 0;
    for (const Solid& solid : solidsOf(document.buildings[0])) {
      Box3 own;
      for (const Vec3& vertex : solid.vertices) {
        own.extend(tower.lot.worldFromLot().inverse() * vertex);
      }
      volume += own.volume();
      ASSERT_GE(heightFieldOf(tower).heightAt(own.center().head<2>()), own.max().z() - 1e-6);
    }
    ASSERT_NEAR(volume, volumeOf(tower), 1e-3) << trial;
  }
}

TEST(Rewrite, WhenRemovedOrEditedLeavesTheOtherWallsWhereTheyAre) {
  const Tower tower{{.outline = rectangle}, 30, 3, {{6, 0, 10, 0, 4}, {18, 3, 0, 0, 5}}};
  const Tower without = withRewrite(tower, 0, std::nullopt);
  EXPECT_EQ(without.rewrites, (std::vector<Rewrite>{{18, 1, 0, 0, 5}}));
  const Tower later = withRewrite(tower, 0, Rewrite{24, 0, 10, 0, 4});
  EXPECT_EQ(tiersOf(later).back().floor, tiersOf(tower).back().floor);
  EXPECT_THAT(refusal([&] { withRewrite(tower, 0, Rewrite{31, 0, 10, 0, 4}); }),
              mentions("between the ground and the roof"));
}

TEST(Footprint, IsSquaredAtAnyBearingAndInEitherWinding) {
  Random random(3);
  for (int trial = 0; trial < 50; ++trial) {
    Ring ring{{0, 0}, {15, 0}, {30, 0}, {30, 8}, {12, 8}, {12, 20}, {0, 20}, {0, 0}};
    const Eigen::Rotation2Dd turn(random.uniform(0, 7));
    for (Vec2& corner : ring) {
      corner = Vec2(4e5, 5e6) + turn * corner;
    }
    ring[3] += Vec2::Constant(0.2);
    if (trial % 2 == 1) {
      std::ranges::reverse(ring);
    }
    std::vector<std::string> warnings;
    const Ring square = aerial::footprintOf(aerial::lotOf(ring, warnings));
    ASSERT_EQ(square.size(), 6U);
    for (const Vec2& corner : square) {
      EXPECT_TRUE(std::ranges::any_of(
          ring, [&](const Vec2& given) { return (given - corner).norm() < 0.4; }));
    }
  }
}

TEST(Footprint, IsRefusedOrBoxedWithTheCause) {
  std::vector<std::string> warnings;
  const auto refused = [&](const std::string& text) {
    return refusal([&] { aerial::lotOf(workflows::parseFootprint(text), warnings); });
  };
  EXPECT_THAT(refused("0,0 30,20 30,0 0,20"), mentions("crosses itself", "1 and 3"));
  EXPECT_THAT(refused("0,0 30,0"), mentions("2 different corners"));
  EXPECT_THAT(refused(""), mentions("0 different corners"));
  EXPECT_THAT(refused("0,0 10,0 20,0"), mentions("0 square metres"));
  EXPECT_THAT(refused("0,0 30;0 30,20"), mentions("'30;0'"));
  EXPECT_THAT(refused("0,0 nan,0 30,20"), mentions("'nan,0'"));
  EXPECT_EQ(refused("0, 0 30,0 30,15 25,20 0,20"), "");
  EXPECT_THAT(warnings, ::testing::ElementsAre(mentions("box round it")));
}

}  // namespace
}  // namespace mullion::test
