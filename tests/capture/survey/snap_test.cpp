#include "capture/survey/snap.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/base/random.h"
#include "mullion/error.h"

namespace mullion {
namespace {

constexpr int width = 640;
constexpr int height = 480;

Image paint(const std::function<double(const Vec2&)>& level_at) {
  Image image = Image::black(width, height);
  Random random(1);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const double level = level_at(Vec2(x + 0.5, y + 0.5)) + random.normal(3);
      std::fill_n(image.at(x, y), 3, static_cast<std::uint8_t>(std::clamp(level, 0.0, 255.0)));
    }
  }
  return image;
}

/// From 0 to 1 across an edge, as soft as a lens makes it.
double step(double distance_px) {
  return 0.5 + 0.5 * std::erf(distance_px);
}

/// Signed, from a slanted line through the picture.
double fromEdge(const Vec2& pixel) {
  return cross(Vec2(1, 0.13).normalized(), pixel - Vec2(0, 200.3));
}

Segment2 roughStroke(double first_px, double last_px) {
  return {{80, 200.3 + 0.13 * 80 + first_px}, {560, 200.3 + 0.13 * 560 + last_px}};
}

double worstMiss(const std::optional<Segment2>& snapped,
                 const std::function<double(const Vec2&)>& distance = fromEdge) {
  return snapped ? std::max(std::abs(distance(snapped->from)), std::abs(distance(snapped->to)))
                 : HUGE_VAL;
}

double bricks(const Vec2& pixel) {
  const int course = static_cast<int>(pixel.y() / 6);
  const int brick = static_cast<int>(pixel.x() / 16 + 0.5 * (course % 2));
  const bool is_joint = static_cast<int>(pixel.y()) % 6 == 0;
  return is_joint ? 25 : Random(course * 1000 + brick).uniform(-20, 20);
}

TEST(Snap, FindsAnEdgeToATenthOfAPixel) {
  const Image image = paint([](const Vec2& p) { return 80 + 60 * step(fromEdge(p)); });
  for (const double reach_px : {10, 80}) {
    for (const double off : {-0.8, -0.25, 0.0, 0.6}) {
      EXPECT_LT(worstMiss(survey::snapStroke(image, roughStroke(off * reach_px, 4), reach_px)),
                0.1);
    }
  }
}

TEST(Snap, IgnoresBricksAndATreeInFront) {
  const Image image = paint([](const Vec2& p) {
    const double wall = step(fromEdge(p));
    const bool in_tree = (p - Vec2(250, 240)).norm() < 75;
    return in_tree ? 60 + 2 * bricks(3 * p.reverse()) : (1 - wall) * 170 + wall * (110 + bricks(p));
  });
  EXPECT_LT(worstMiss(survey::snapStroke(image, roughStroke(7, -6), 12)), 0.4);
}

TEST(Snap, PrefersTheNearerOfEqualEdgesAndAMuchStrongerOne) {
  const auto with_neighbour = [](double contrast) {
    return paint([=](const Vec2& p) {
      return 40 + 30 * step(fromEdge(p)) + contrast * step(fromEdge(p) - 8);
    });
  };
  const auto from_neighbour = [](const Vec2& p) { return fromEdge(p) - 8; };
  EXPECT_LT(worstMiss(survey::snapStroke(with_neighbour(30), roughStroke(2, 2), 12)), 0.2);
  EXPECT_LT(
      worstMiss(survey::snapStroke(with_neighbour(30), roughStroke(6, 6), 12), from_neighbour),
      0.2);
  EXPECT_LT(
      worstMiss(survey::snapStroke(with_neighbour(150), roughStroke(2, 2), 12), from_neighbour),
      0.2);
}

TEST(Snap, FollowsAnEdgeThatTheLensBends) {
  Lens lens = Lens::ideal(width, height, 520);
  lens.k1 = -0.17;
  const auto distance = [&](const Vec2& p) { return 520 * (lens.rayFromPixel(p).y() + 0.38); };
  const Image image = paint([&](const Vec2& p) { return 80 + 60 * step(distance(p)); });
  const Segment2 stroke{lens.pixelFromRay({-0.55, -0.37}), lens.pixelFromRay({0.55, -0.385})};
  EXPECT_LT(worstMiss(survey::snapStroke(image, stroke, 10, lens.resized(1280, 960)), distance),
            0.2);
  EXPECT_LT(worstMiss(survey::snapStroke(image, stroke, 10), distance), 0.4);
}

TEST(Snap, FindsNothingWhereThereIsNoEdge) {
  const Image plain = paint([](const Vec2&) { return 120; });
  EXPECT_FALSE(survey::snapStroke(plain, roughStroke(0, 0), 12));
  EXPECT_FALSE(survey::snapStroke(plain, {{-90, -50}, {-10, -40}}, 12));
  EXPECT_FALSE(survey::snapStroke(plain, {{5, 5}, {5, 5}}, 12));
  EXPECT_FALSE(survey::snapStroke(Image{}, roughStroke(0, 0), 12));
  EXPECT_THROW(survey::snapStroke(plain, roughStroke(std::nan(""), 0), 12), Error);
  EXPECT_THROW(survey::snapStroke(plain, roughStroke(0, 0), 0), Error);
}

}  // namespace
}  // namespace mullion
