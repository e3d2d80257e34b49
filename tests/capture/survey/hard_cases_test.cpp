#include <gmock/gmock.h>

#include <cmath>

#include "score.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;

void shoot(Scene& scene, const Vec3& eye, const Vec3& target = {0, 0, 4}, int seed = 0) {
  Random random(scene.truth.marks.size() + seed);
  addPhoto(scene, 0, Pose::lookingAt(eye, target), 0.5, random);
}

/// The box from two corners, which fixes everything.
Scene cornerScene() {
  Scene scene = boxScene();
  shoot(scene, {-25, -25, 2});
  shoot(scene, {28, -22, 2});
  return scene;
}

/// Only the front has lines: its edges, and those of its windows.
Scene facadeScene() {
  Scene scene = boxScene();
  scene.lines.clear();
  for (const char* beside : {"left", "right", "top", "bottom"}) {
    scene.lines.push_back(lineOf("main", "front", beside));
  }
  for (int index = 1; index <= 3; ++index) {
    for (const auto& [beside, step] : {std::pair("left", 2.5), std::pair("bottom", 1.5)}) {
      const std::string name = beside + std::to_string(index);
      scene.truth.massing.parameters.push_back({.name = name, .value = index * step, .free = true});
      scene.lines.push_back(lineOf("main", "front", beside, name));
    }
  }
  return scene;
}

survey::SurveyResult solve(const Scene& scene) {
  return survey::solveSurvey(scene.unsolved(), {.from_scratch = true});
}

std::vector<std::string> subjectsOf(const survey::SurveyResult& result) {
  std::vector<std::string> subjects;
  subjects.reserve(result.report.gaps.size());
  for (const survey::Gap& gap : result.report.gaps) {
    subjects.push_back(gap.subject);
  }
  return subjects;
}

double valueOf(const survey::SurveyResult& result, const std::string& name) {
  return parameterValues(solved(result).massing.parameters).at(name);
}

double turnError(const Scene& scene, const survey::SurveyResult& result, std::size_t photo) {
  return degreesBetween(scene.truth.photos[photo].pose.value_or(Pose{}),
                        solved(result).photos[photo].pose.value_or(Pose{}));
}

TEST(SurveyCases, OnePhotoOfACornerGivesTheBoxFromEverySide) {
  for (int side = 0; side < 12; ++side) {
    Scene scene = boxScene();
    const double bearing = radians(90 * (side % 4) + 45);
    const double eye_height = std::array{1.6, 15.0, 60.0}.at(side / 4);
    shoot(scene, {35 * std::cos(bearing), 35 * std::sin(bearing), eye_height});
    const survey::SurveyResult result = solve(scene);
    EXPECT_THAT(subjectsOf(result), IsEmpty()) << side;
    EXPECT_LT(turnError(scene, result, 0), 0.5) << side;
    EXPECT_NEAR(valueOf(result, "depth"), 12, 0.12) << side;
  }
}

TEST(SurveyCases, AFrontalPhotoGivesProportionsAndSaysWhatItAssumes) {
  for (int seed = 0; seed < 10; ++seed) {
    Scene scene = facadeScene();
    shoot(scene, {0, -30, 4.5}, {0, 0, 4.5}, seed);
    const survey::SurveyResult result = solve(scene);
    EXPECT_THAT(subjectsOf(result), UnorderedElementsAre("depth", "focal length"));
    EXPECT_NEAR(valueOf(result, "height"), 9, 0.03);
    EXPECT_EQ(valueOf(result, "depth"), scene.unsolved().massing.parameters[1].value);
    EXPECT_LT(turnError(scene, result, 0), 0.5);
  }
}

TEST(SurveyCases, ACroppedPhotoFreesThePrincipalPoint) {
  for (int seed = 0; seed < 10; ++seed) {
    Scene scene = facadeScene();
    scene.truth.lenses[0].lens.principal_px.y() = 1900;
    shoot(scene, {-20, -24, 1.6}, {-2, -6, 1.6}, seed);
    const survey::SurveyResult result = solve(scene);
    const survey::Survey survey = solved(result);
    EXPECT_NEAR(survey.lenses[0].lens.principal_px.y(), 1900, 75);  // A tenth of its shift.
    const Parameter& height = survey.massing.parameters[2];
    EXPECT_NEAR(height.value, 9, 3 * height.deviation.value_or(0));
    EXPECT_NEAR(height.value, 9, 1);
  }
}

TEST(SurveyCases, K2IsSolvedOnlyWhereTheMarksShowIt) {
  for (const double k2 : {0.0, 0.15}) {
    Scene scene = facadeScene();
    scene.truth.lenses[0].lens.k1 = -0.17;
    scene.truth.lenses[0].lens.k2 = k2;
    for (const double x : {-14, -7, 0, 7, 14}) {
      shoot(scene, {x, -21, 2}, {x / 4, -6, 4 + x / 4});
    }
    const Lens lens = solved(solve(scene)).lenses[0].lens;
    EXPECT_NEAR(lens.k2, k2, k2 / 3);
    EXPECT_NEAR(lens.k1, -0.17, 0.02);
    EXPECT_EQ(lens.principal_px, Vec2(1536, 1152));
  }
}

TEST(SurveyCases, AWrongHintIsOverruled) {
  for (const double hint : {0.0, 600.0, 9000.0, std::nan("")}) {
    Scene scene = cornerScene();
    scene.truth.lenses[0].focal_hint_px = hint;
    EXPECT_NEAR(solved(solve(scene)).lenses[0].lens.focal_px, 2500, 25) << hint;
  }
}

TEST(SurveyCases, ACloseUpIsPlacedByLayoutLines) {
  Scene scene = facadeScene();
  shoot(scene, {-15, -28, 2});
  shoot(scene, {15, -28, 2});
  shoot(scene, {-5, -11.5, 3}, {-5, -6, 3});
  const survey::SurveyResult result = solve(scene);
  const auto offset = [](const survey::Survey& survey) -> Vec3 {
    return survey.photos[2].pose.value_or(Pose{}).centre -
           survey.photos[0].pose.value_or(Pose{}).centre;
  };
  EXPECT_THAT(subjectsOf(result), ElementsAre("depth"));
  EXPECT_LT((offset(solved(result)) - offset(scene.truth)).norm(), 0.4);  // Of 19 m.
}

TEST(SurveyCases, AFreeTurnOfTheWholeBuildingKeepsItsValue) {
  Scene scene = boxScene();
  scene.truth.massing.parameters.push_back({.name = "north", .value = 10, .free = true});
  scene.truth.massing.blocks[0].turn = Expression::parse("north");
  shoot(scene, {-25, -25, 2});
  shoot(scene, {28, -22, 2});
  const survey::SurveyResult result = solve(scene);
  EXPECT_THAT(subjectsOf(result), ElementsAre("north"));
  EXPECT_EQ(valueOf(result, "north"), 3);
  EXPECT_NEAR(valueOf(result, "depth"), 12, 0.1);
}

TEST(SurveyGaps, WithNoKnownLengthOneIsHeld) {
  Scene scene = cornerScene();
  scene.truth.massing.parameters[0].free = true;
  const survey::SurveyResult result = solve(scene);
  ASSERT_THAT(subjectsOf(result), ElementsAre("scale"));
  EXPECT_THAT(result.report.gaps[0].advice, mentions("width = 3"));
  EXPECT_NEAR(valueOf(result, "depth") / valueOf(result, "width"), 0.6, 0.005);
}

TEST(SurveyGaps, AnyOneKnownLengthSetsTheScale) {
  Scene scene = facadeScene();
  scene.truth.massing.parameters[0].free = true;
  scene.truth.massing.parameters[4].free = false;  // The lowest sill, 1.5 m up.
  shoot(scene, {-15, -28, 2});
  shoot(scene, {15, -28, 2});
  EXPECT_NEAR(valueOf(solve(scene), "width"), 20, 0.3);
}

TEST(SurveyGaps, AnOpenParameterIsNamedWithTheMarkThatSettlesIt) {
  Scene scene = cornerScene();
  std::erase_if(scene.truth.marks, [](const Mark& mark) { return mark.line.beside == "top"; });
  const survey::SurveyResult result = solve(scene);
  ASSERT_THAT(subjectsOf(result), ElementsAre("height"));
  EXPECT_THAT(result.report.gaps[0].advice, mentions("mark main", "/top in IMG_"));
  EXPECT_FALSE(solved(result).massing.parameters[2].deviation);
  EXPECT_EQ(valueOf(result, "height"), 3);
}

TEST(SurveyGaps, APhotoWithTooFewMarksHasNoPoseAndTheOthersDo) {
  Scene scene = cornerScene();
  shoot(scene, {-20, -30, 2});
  std::erase_if(scene.truth.marks, [](const Mark& mark) {
    return mark.photo == 2 && (mark.line.face != "front" || mark.line.beside == "right");
  });
  const survey::SurveyResult result = solve(scene);
  ASSERT_THAT(subjectsOf(result), ElementsAre("IMG_2"));
  EXPECT_THAT(result.report.gaps[0].advice, mentions("vertical edge in IMG_2, such as main"));
  EXPECT_FALSE(solved(result).photos[2].pose);
  EXPECT_LT(turnError(scene, result, 1), 0.3);
}

TEST(SurveyGaps, ACloseUpOfLinesThatNoOtherPhotoShowsHasNoPose) {
  Scene scene = facadeScene();
  shoot(scene, {-15, -28, 2});
  shoot(scene, {-5, -11.5, 3}, {-5, -6, 3});
  std::erase_if(scene.truth.marks, [](const Mark& mark) {
    return mark.photo == 0 && mark.line.inset != Expression();
  });
  const survey::SurveyResult result = solve(scene);
  EXPECT_TRUE(solved(result).photos[0].pose);
  EXPECT_FALSE(solved(result).photos[1].pose);
  EXPECT_THAT(subjectsOf(result), ::testing::Contains("IMG_1"));
}

TEST(SurveyGaps, TwoVerticalsThatDisagreeGiveNoCamera) {
  for (const double slip : {-0.08, -0.04, 0.05, 0.1}) {
    Scene scene = facadeScene();
    for (const char* wall : {"left", "right"}) {  // These fix the lens.
      for (const char* beside : {"top", "bottom", "back"}) {
        scene.lines.push_back(lineOf("main", wall, beside));
      }
    }
    for (const double x : {-25, 25, 2, -12, 12, -18, 18, -6, 6}) {
      shoot(scene, {x, -28, 2});
    }
    std::erase_if(scene.truth.marks, [](const Mark& mark) {
      return mark.photo == 2 && mark.line.beside == "left" && mark.line.inset != Expression();
    });
    for (Mark& mark : scene.truth.marks) {
      if (mark.photo == 2 && mark.line.beside == "right") {
        mark.stroke.from.x() += slip;
        mark.stroke.to.x() += slip;
      }
    }
    EXPECT_THAT(subjectsOf(solve(scene)), ElementsAre("IMG_2")) << slip;
  }
}

TEST(SurveyGaps, ScribblesNeverGiveACamera) {
  for (int seed = 0; seed < 20; ++seed) {
    Scene scene = cornerScene();
    shoot(scene, {-20, -30, 2});
    Random random(seed);
    for (Mark& mark : scene.truth.marks) {
      if (mark.photo == 2) {
        mark.stroke = {{random.uniform(), random.uniform()}, {random.uniform(), random.uniform()}};
      }
    }
    const survey::SurveyResult result = solve(scene);
    EXPECT_THAT(subjectsOf(result), ElementsAre("IMG_2")) << seed;
    EXPECT_NEAR(valueOf(result, "depth"), 12, 0.1) << seed;
  }
}

TEST(SurveyGaps, NoMarksGiveNoSurveyAndAdvice) {
  Scene scene = cornerScene();
  scene.truth.marks.clear();
  const survey::SurveyResult result = solve(scene);
  EXPECT_FALSE(result.survey);
  EXPECT_THAT(subjectsOf(result), ElementsAre("IMG_0", "IMG_1"));
}

TEST(SurveyInput, NonsenseIsRefusedByName) {
  const auto refused = [](const std::function<void(survey::Survey&)>& spoil) {
    survey::Survey survey = cornerScene().truth;
    spoil(survey);
    return refusal([&] { survey::solveSurvey(survey); });
  };
  EXPECT_THAT(refused([](survey::Survey& s) { s.marks[1].stroke.to = s.marks[1].stroke.from; }),
              mentions("mark 2", "no length"));
  EXPECT_THAT(refused([](survey::Survey& s) { s.marks[0].stroke.to.x() = std::nan(""); }),
              mentions("mark 1", "outside"));
  EXPECT_THAT(refused([](survey::Survey& s) { s.marks[0].photo = 9; }),
              mentions("mark 1", "photo 10"));
  EXPECT_THAT(refused([](survey::Survey& s) { s.marks[0].line.block = "shed"; }), mentions("shed"));
  EXPECT_THAT(refused([](survey::Survey& s) { s.photos[0].lens = 4; }),
              mentions("IMG_0", "lens 5"));
  EXPECT_THAT(refused([](survey::Survey& s) { s.lenses[0].lens.width = 0; }),
              mentions("lens 1", "size"));
  EXPECT_THAT(refused([](survey::Survey& s) { s.photos[1].pose = Pose{Mat3::Zero()}; }),
              mentions("IMG_1", "rotation"));
}

TEST(SurveyInput, ASolveIsSilentAndCanBeCancelled) {
  const survey::Survey survey = cornerScene().unsolved();
  ::testing::internal::CaptureStderr();
  survey::solveSurvey(survey);
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
  const Progress cancel = [](std::string_view, double done) { return done < 0.3; };
  EXPECT_THROW(survey::solveSurvey(survey, {}, cancel), Error);
}

}  // namespace
}  // namespace mullion::test
