#include <gmock/gmock.h>

#include <cmath>

#include "capture/survey/measure.h"
#include "mullion/error.h"
#include "score.h"

namespace mullion::test {
namespace {

TEST(SurveyAccuracy, GeneratedScenesConvergeWithHonestDeviations) {
  const Score score = scoreScenes(100, {});
  EXPECT_EQ(score.converged, 100);
  EXPECT_LT(score.worst_dimension_error, 0.01);
  // Two deviations hold 95.4 %. A scene's errors go together, so chance moves this by a point or
  // two.
  EXPECT_NEAR(score.coverage(), 0.95, 0.025);
  EXPECT_EQ(score.good_marks_named, 0);
}

TEST(SurveyAccuracy, WrongMarksAreOutvotedAndNamed) {
  const Score score = scoreScenes(100, {.wrong_share = 0.05});
  EXPECT_EQ(score.converged, 100);
  EXPECT_LT(score.worst_dimension_error, 0.01);
  // The rest are on lines that only one or two photos show, where no majority exists.
  EXPECT_GT(score.wrong_marks_named, 0.99 * score.wrong_marks);
  EXPECT_LT(score.good_marks_named, 0.001 * score.good_marks);
}

TEST(SurveyAccuracy, LongTailedErrorsAreNotCalledWrong) {
  Score score;
  for (int seed = 0; seed < 10; ++seed) {
    Scene scene = randomScene(seed, {.noise_px = 1, .photos = 10, .layout_lines = 8});
    Random random(seed);
    for (Mark& mark : scene.truth.marks) {
      // As where the building departs from its model: the whole stroke is off.
      const Vec2 error = Vec2{random.normal(), random.normal()} * (random.chance(0.2) ? 4 : 1);
      const Lens& lens = scene.truth.lenses[scene.truth.photos[mark.photo].lens].lens;
      mark.stroke.from += error.cwiseQuotient(Vec2(lens.width, lens.height));
      mark.stroke.to += error.cwiseQuotient(Vec2(lens.width, lens.height));
    }
    score.add(scene, survey::solveSurvey(scene.unsolved(), {.from_scratch = true}));
  }
  EXPECT_EQ(score.converged, 10);
  EXPECT_LT(score.good_marks_named, 0.04 * score.good_marks);
  EXPECT_LT(score.worst_dimension_error, 0.02);
}

TEST(SurveyAccuracy, StoredValuesDoNotFeedASolveFromScratch) {
  const Scene scene = randomScene(3, {.wrong_share = 0.05});
  const survey::SurveyResult first = survey::solveSurvey(scene.unsolved(), {.from_scratch = true});
  const survey::SurveyResult second = survey::solveSurvey(scene.truth, {.from_scratch = true});
  ASSERT_THAT(first.report.gaps, ::testing::IsEmpty());
  EXPECT_EQ(solved(first).massing, solved(second).massing);
  EXPECT_EQ(first.report.rms_px, second.report.rms_px);
}

TEST(SurveyAccuracy, ANewPhotoJoinsASolvedSurvey) {
  for (int seed = 0; seed < 20; ++seed) {
    const Scene scene = randomScene(seed, {.wrong_share = 0.05, .photos = 8});
    survey::Survey before = scene.unsolved();
    std::erase_if(before.marks, [](const Mark& mark) { return mark.photo == 7; });
    survey::Survey after = solved(survey::solveSurvey(before));
    after.marks = scene.truth.marks;
    Score score;
    score.add(scene, survey::solveSurvey(after));
    EXPECT_EQ(score.converged, 1) << seed;
    EXPECT_LT(score.worst_dimension_error, 0.01) << seed;
  }
}

TEST(SurveyAccuracy, StalePosesAreRecoveredFrom) {
  const Scene scene = randomScene(5, {.photos = 6});
  survey::Survey stale = scene.truth;
  std::swap(stale.photos[0].pose, stale.photos[3].pose);
  Score score;
  score.add(scene, survey::solveSurvey(stale));
  EXPECT_EQ(score.converged, 1);
}

TEST(SurveyAccuracy, LengthsTakeTheirDeviationsFromTheCovariance) {
  const Scene scene = randomScene(1);
  const survey::SurveyResult result = survey::solveSurvey(scene.unsolved());
  const Massing massing = solved(result).massing;
  const Eigen::MatrixXd& covariance = result.report.covariance;

  const survey::Measurement sum =
      survey::measure(Expression::parse("2 * depth - height + width"), massing, covariance);
  EXPECT_NEAR(sum.deviation.value_or(-1),
              std::sqrt(4 * covariance(1, 1) - 4 * covariance(1, 2) + covariance(2, 2)), 1e-7);
  EXPECT_EQ(survey::measure(Expression::parse("width"), massing, covariance).deviation, 0);

  const Parameter& depth = massing.parameters[1];
  for (const char* beside : {"right", "top"}) {  // Skew lines are as far apart as their walls.
    const survey::Measurement between = survey::measureBetween(
        lineOf("main", "front", "right"), lineOf("main", "back", beside), massing, covariance);
    EXPECT_NEAR(between.value, depth.value, 1e-9);
    EXPECT_NEAR(between.deviation.value_or(-1), depth.deviation.value_or(1), 1e-7);
  }
  EXPECT_THROW(survey::measure(Expression(1), massing, {}), Error);
}

}  // namespace
}  // namespace mullion::test
