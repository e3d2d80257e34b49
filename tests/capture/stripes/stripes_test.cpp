#include "capture/stripes/stripes.h"

#include "capture/stripes/curved_facade.h"
#include "capture/stripes/extrusion.h"
#include "core/base/random.h"
#include "support/pictures.h"
#include "support/refusal.h"
#include "support/tracings.h"

namespace mullion::test {
namespace {

const Ring square = ringOf(Box2(Vec2(20, 20), Vec2(380, 380)));

/// Upright stripes of this width, and level ones that are half as strong and twice as wide.
Image tartan(double width_px) {
  return painted(400, [=](const Vec2& at) {
    const Vec2 turns = (400 * at.array() - 20) / width_px;
    return Vec3::Constant(130 - 60 * std::cos(radians(360 * turns.x())) -
                          25 * std::cos(radians(180 * turns.y())));
  });
}

TEST(Stripes, AreCountedAndFollowedOnRoofsAndFacades) {
  constexpr int surfaces = 12;
  int checked = 0;
  int counted = 0;
  int classed = 0;
  for (int seed = 1; checked < surfaces; ++seed) {
    const synthetic::StripedSurface truth = synthetic::stripedSurface(seed, 800);
    if (truth.narrowestPx() < 6) {
      continue;
    }
    ++checked;
    const stripes::Stripes found =
        stripes::findStripes(pictureOf(truth), shaken(truth.outline(), seed)).front();
    counted += found.count() == truth.count() ? 1 : 0;
    classed += found.isRegular() == (truth.odd < 0) ? 1 : 0;
    EXPECT_NEAR(found.count(), truth.count(), 1) << seed;
    const Vec2 point = truth.camera.project(truth.pointAt(0.3, truth.levels[5])).value();
    double nearest = 1e9;
    for (const Polyline& border : found.borders) {
      for (const Vec2& own : stripes::resampled(border, 1000)) {
        nearest = std::min(nearest, (own - point).norm());
      }
    }
    EXPECT_TRUE(nearest < 2 || found.count() != truth.count()) << seed << ": " << nearest;
  }
  EXPECT_GE(counted, surfaces - 1);
  EXPECT_GE(classed, surfaces - 2);
}

TEST(Stripes, GiveTheFocalLength) {
  const synthetic::StripedSurface truth = synthetic::curvedFacade(3, 20, true, 900);
  const Image picture = pictureOf(truth);
  const stripes::Extrusion surface = stripes::fitExtrusion(
      stripes::findStripes(picture, truth.outline()).front(),
      {Vec2(picture.width, picture.height), stripes::edgesIn(picture, truth.outline())});
  EXPECT_NEAR(surface.camera.lens.focal_px / truth.camera.lens.focal_px, 1, 0.03);
  const Vec3 line = surface.vanishingLine();
  const Vec2 far = truth.camera.project({0, 1e7, 0}).value();
  EXPECT_NEAR(line.dot(far.homogeneous()) / line.head<2>().norm(), 0, 10);
}

TEST(Stripes, TheirDirectionAndCountCanBeGiven) {
  EXPECT_EQ(stripes::findStripes(tartan(12), square).front().count(), 30);
  EXPECT_EQ(stripes::findStripes(tartan(12), square, {.direction_degrees = 0}).front().count(), 15);
  const stripes::Stripes typed =
      stripes::findStripes(tartan(1e9), square, {.direction_degrees = 90, .count = 9}).front();
  ASSERT_EQ(typed.borders.size(), 10U);
  EXPECT_NEAR(typed.borders[3][0].x(), 140, 3);
}

TEST(Stripes, WhatIsWrongIsNamed) {
  const auto cause = [](const Image& picture, const Ring& outline) {
    return refusal([&] { stripes::findStripes(picture, outline); });
  };
  EXPECT_THAT(cause(tartan(12), {square[0], square[2], square[1], square[3]}),
              mentions("crosses itself"));
  EXPECT_THAT(cause(tartan(12), ringOf(Box2(Vec2(500, 0), Vec2(900, 300)))),
              mentions("next to nothing"));
  EXPECT_THAT(
      cause(painted(400,
                    [](const Vec2& at) {
                      return Vec3::Constant(130 + 60 * std::cos(radians(360 * 400 * at.x() / 2.7)));
                    }),
            square),
      mentions("too small to resolve", "count"));
  Random random(1);
  EXPECT_THAT(cause(painted(400,
                            [&](const Vec2& at) {
                              return Vec3::Constant(60 + 90 * at.x() + random.normal(8));
                            }),
                    square),
              mentions("no repetition", "count"));
}

TEST(Stripes, AnyOutlineGivesStripesOrARefusal) {
  const Image picture = tartan(9);
  Random random(3);
  for (int trial = 0; trial < 24; ++trial) {
    Ring outline(random.between(3, 5));
    const Vec2 size(std::pow(600, random.uniform(0.3, 1)), std::pow(600, random.uniform(0.3, 1)));
    for (Vec2& corner : outline) {
      corner = Vec2(200, 200) +
               size.cwiseProduct(Vec2(random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5)));
    }
    const StripeOverrides overrides{.count = trial % 2 == 0 ? std::optional(random.between(1, 40))
                                                            : std::nullopt};
    refusal([&] {
      const stripes::Stripes found = stripes::findStripes(picture, outline, overrides).front();
      ASSERT_EQ(found.borders.size(), found.is_odd.size() + 1) << trial;
      EXPECT_EQ(found.count(), overrides.count.value_or(found.count())) << trial;
      EXPECT_TRUE(stripes::findCurvedFacade(picture, {outline, overrides}).size().allFinite())
          << trial;
    });
  }
}

}  // namespace
}  // namespace mullion::test
