#include <algorithm>

#include "capture/survey/scenes.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

/// The box from five places, all tied together, with marks in the first three.
class Tied : public ::testing::Test {
 protected:
  void SetUp() override {
    scene.truth.lenses = {{Lens::ideal(2000, 1500, 1800), true}};
    for (int i = 0; i < 5; ++i) {
      const double azimuth = radians(20 + 12 * i);
      addPhoto(
          scene, 0,
          Pose::lookingAt({35 * std::sin(azimuth), -35 * std::cos(azimuth), 1.7 + i}, {0, 0, 4}),
          0.3, random);
    }
    auto ties = std::make_shared<std::vector<Tie>>(60);
    for (Tie& tie : *ties) {
      const Vec3 point{random.uniform(-10, 10), random.uniform(-6, 6), random.uniform(0, 9)};
      for (std::size_t photo = 0; photo < 5; ++photo) {
        const Vec2 pixel = *Camera{scene.truth.lenses[0].lens, truePose(photo)}.project(point);
        tie.sightings.push_back({photo, pixel.cwiseQuotient(Vec2(2000, 1500))});
      }
    }
    survey = scene.truth;
    survey.ties = ties;
    std::erase_if(survey.marks, [](const Mark& mark) { return mark.photo > 2; });
  }

  const Pose& truePose(std::size_t photo) const { return *scene.truth.photos[photo].pose; }

  void carryCameras(double scale, double turn_degrees, const Vec3& shift) {
    const Mat3 turn = Eigen::AngleAxisd(radians(turn_degrees), Vec3::UnitZ()).toRotationMatrix();
    for (survey::SurveyPhoto& photo : survey.photos) {
      photo.pose = Pose{photo.pose->camera_from_world * turn.transpose(),
                        scale * turn * photo.pose->centre + shift};
    }
  }

  void expectTruth(const survey::SurveyResult& result) const {
    ASSERT_TRUE(result.survey);
    for (std::size_t photo = 0; photo < 5; ++photo) {
      EXPECT_LT((result.survey->photos[photo].pose.value().centre - truePose(photo).centre).norm(),
                0.2)
          << photo;
    }
    EXPECT_NEAR(parameterValues(result.survey->massing.parameters).at("depth"), 12, 0.05);
    EXPECT_EQ(std::ranges::count(result.report.marks, true, &survey::MarkReport::wrong), 0);
  }

  Random random{1};
  Scene scene = boxScene();
  survey::Survey survey;
};

TEST_F(Tied, UnmarkedPhotosFollowTheMarkedOnesToTheKnownLength) {
  carryCameras(1.3, 4, {1, -2, 0.5});
  expectTruth(survey::solveSurvey(survey));
  EXPECT_FALSE(survey::solveSurvey(survey, {.marks_only = true}).survey.value().photos[4].pose);
}

TEST_F(Tied, ABlockThatWasDrawnFarFromTheBuildingIsReached) {
  carryCameras(0.4, 170, {60, 20, -5});
  expectTruth(survey::solveSurvey(survey));
}

TEST_F(Tied, MarksOverruleTiesThatPutAPhotoABayAside) {
  survey.marks = scene.truth.marks;
  survey.photos[4].pose->centre.x() += 3;
  auto ties = std::make_shared<std::vector<Tie>>(*survey.ties);
  const Lens& lens = survey.lenses[0].lens;
  for (Tie& tie : *ties) {
    const auto ray = [&](std::size_t photo) {
      return Camera{lens, truePose(photo)}.rayThrough(
          tie.sightings[photo].at.cwiseProduct(Vec2(2000, 1500)));
    };
    const Vec3 normal = ray(0).cross(ray(3));
    const Vec3 point = truePose(0).centre +
                       ray(0) *
                           (truePose(3).centre - truePose(0).centre).cross(ray(3)).dot(normal) /
                           normal.squaredNorm();
    tie.sightings[4].at =
        Camera{lens, *survey.photos[4].pose}.project(point)->cwiseQuotient(Vec2(2000, 1500));
  }
  survey.ties = ties;
  const survey::SurveyResult result = survey::solveSurvey(survey);
  expectTruth(result);
  EXPECT_EQ(result.survey->ties->front().sightings.size(), 4U);
}

TEST_F(Tied, APhotoWithNoTiesIsPlacedByItsMarks) {
  survey.marks = scene.truth.marks;
  survey.photos[4].pose.reset();
  expectTruth(survey::solveSurvey(survey));
}

TEST_F(Tied, DrawnMarksOverruleProposedOnes) {
  // A first guess put the eaves a metre low, and proposed marks there in every photo.
  Scene low = boxScene();
  low.truth.lenses = scene.truth.lenses;
  std::ranges::find(low.truth.massing.parameters, "height", &Parameter::name)->value = 8;
  for (std::size_t photo = 0; photo < 5; ++photo) {
    addPhoto(low, 0, truePose(photo), 0.3, random);
  }
  survey.massing = low.truth.massing;
  std::erase_if(survey.marks, [](const Mark& mark) {
    return mark.photo > 0 || (mark.line.face != "top" && mark.line.beside != "top");
  });
  survey.marks.resize(1);
  for (Mark mark : low.truth.marks) {
    mark.is_proposed = true;
    survey.marks.push_back(mark);
  }
  const survey::SurveyResult result = survey::solveSurvey(survey);
  EXPECT_LT(result.report.marks[0].rms_px, 2);
  EXPECT_NEAR(parameterValues(result.survey.value().massing.parameters).at("height"), 9, 0.15);
}

}  // namespace
}  // namespace mullion::test
