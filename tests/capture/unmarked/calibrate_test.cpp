#include "capture/calibrate/calibrate.h"

#include <algorithm>

#include "capture/sfm/descriptors.h"
#include "core/base/random.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

/// Edges of windows on the front and the right of a box of 20 x 12 x 10 m, and a third of clutter.
std::vector<Segment2> edgesSeenBy(const Camera& camera, Random& random, bool front_only = false) {
  std::vector<Segment2> segments;
  const auto noise = [&] { return Vec2{random.normal(0.2), random.normal(0.2)}; };
  for (int i = 0; i < 300; ++i) {
    const bool is_front = front_only || i % 2 == 0;
    const Vec3 from = is_front ? Vec3{random.uniform(-20, -2), 0, random.uniform(0, 8)}
                               : Vec3{0, random.uniform(0, 10), random.uniform(0, 8)};
    // Drawn apart, since compilers differ in which operand comes first.
    const Vec3 way = Vec3::Unit(random.chance(0.5) ? 2 : (is_front ? 0 : 1));
    const Vec3 to = from + random.uniform(1, 3) * way;
    const Vec2 start = *camera.project(from);
    const Vec2 clutter = start + Vec2{random.normal(20), random.normal(20)};
    segments.push_back(
        {start + noise(), i % 3 == 0 ? clutter : Vec2(*camera.project(to) + noise())});
  }
  std::ranges::sort(segments, std::greater(),
                    [](const Segment2& s) { return (s.to - s.from).norm(); });
  return segments;
}

TEST(Calibrate, TwoWallsGiveTheFocalLengthAndTheHorizon) {
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const double focal = random.uniform(650, 1500);
    const double azimuth = radians(random.uniform(25, 60));
    const Vec3 eye = focal / 35 * Vec3(std::sin(azimuth), -std::cos(azimuth), 0) + Vec3(0, 0, 1.7);
    Camera camera{Lens::ideal(1000, 750, focal), Pose::lookingAt(eye, {-3, 0, 5})};
    camera.pose.camera_from_world =
        Eigen::AngleAxisd(random.normal(0.04), Vec3::UnitZ()) * camera.pose.camera_from_world;
    const std::optional<calibrate::Calibration> found =
        calibrate::calibrate(edgesSeenBy(camera, random), 1000, 750);
    ASSERT_TRUE(found) << seed;
    EXPECT_NEAR(found->lens.focal_px / focal, 1, 0.03) << seed;
    for (const Vec3& level : {Vec3(-1, 1, 0), Vec3(-1, 1.5, 0)}) {
      EXPECT_NEAR(found->horizon().dot(camera.project(eye + level)->homogeneous()), 0, 7) << seed;
    }
    EXPECT_NEAR(found->camera_from_world.determinant(), 1, 1e-9);
  }
}

TEST(Calibrate, AFrontalPhotoSaysWhatWasAssumed) {
  Random random(1);
  const Camera camera{Lens::ideal(1000, 750, 1200), Pose::lookingAt({-10, -30, 5}, {-10, 0, 5})};
  const std::vector<Segment2> edges = edgesSeenBy(camera, random, true);
  const calibrate::Calibration found = calibrate::calibrate(edges, 1000, 750).value();
  EXPECT_THAT(found.assumptions, ::testing::Contains(mentions("focal length open", "34 mm")));
  EXPECT_NEAR(found.vanishingPoint(2).z(), 0, 0.01);
  EXPECT_NEAR(calibrate::calibrate(edges, 1000, 750, 1200).value().lens.focal_px, 1200, 12);
}

TEST(Calibrate, EdgesThatLieAnyhowGiveNoCamera) {
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    std::vector<Segment2> segments;
    for (int i = 0; i < 60 * seed; ++i) {
      const Vec2 from{random.uniform(50, 950), random.uniform(50, 700)};
      segments.push_back({from, from + Vec2{random.normal(25), random.normal(25)}});
    }
    EXPECT_FALSE(calibrate::calibrate(segments, 1000, 750)) << seed;
  }
}

/// Each is near one of `kinds` patterns.
std::vector<sfm::Descriptor> descriptors(int count, int kinds, Random& random) {
  std::vector<sfm::Descriptor> all(count);
  for (int i = 0; i < count; ++i) {
    Random pattern(i % kinds);
    const Eigen::VectorXd values =
        Eigen::VectorXd::NullaryExpr(
            128, [&] { return std::pow(pattern.uniform(), 3) + random.uniform(0, 0.08); })
            .eval()
            .normalized();
    std::ranges::transform(values, all[i].values.begin(), [](double value) {
      return std::lround(value * sfm::descriptor_length);
    });
    all[i].is_dark = i % kinds % 3 == 0;
  }
  return all;
}

TEST(Descriptors, EveryInstructionSetFindsTheSameMatches) {
  Random random(1);
  for (const int count : {0, 1, 3, 33, 257}) {
    const std::vector<sfm::Descriptor> first = descriptors(count, 1000, random);
    const std::vector<sfm::Descriptor> second = descriptors(count + 7, 1000, random);
    const std::vector<sfm::Match> matches = matchDescriptors(first, second);
    EXPECT_EQ(matches, matchDescriptors(first, second, sfm::Instructions::portable));
    EXPECT_EQ(std::ranges::count_if(matches,
                                    [](const sfm::Match& match) {
                                      return match.first == match.second && match.is_distinct;
                                    }),
              count);
  }
}

TEST(Descriptors, AFeatureThatItsOwnPhotoRepeatsIsNotDistinct) {
  Random random(1);
  std::vector<sfm::Descriptor> repeated = descriptors(80, 10, random);
  findSelfMatches(repeated);
  const std::vector<sfm::Match> matches = matchDescriptors(repeated, descriptors(10, 10, random));
  EXPECT_EQ(matches.size(), 10U);
  EXPECT_LE(std::ranges::count(matches, true, &sfm::Match::is_distinct), 3);
}

}  // namespace
}  // namespace mullion::test
