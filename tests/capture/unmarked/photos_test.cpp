#include <tbb/global_control.h>

#include <algorithm>

#include "core/base/files.h"
#include "document/captures.h"
#include "document/edits/block_edits.h"
#include "document/edits/photo_edits.h"
#include "document/file/project_file.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "support/walks.h"
#include "workflows/capture.h"
#include "workflows/samples.h"
#include "workflows/unmarked.h"

namespace mullion::test {
namespace {

using ::testing::ElementsAre;
using ::testing::Field;

Document documentOf(const std::filesystem::path& folder) {
  Document document;
  addPhotos(document, readPhotoFiles({folder}).photos);
  return document;
}

Poses posesIn(const Document& document) {
  Poses poses;
  for (const Photo& photo : document.photos) {
    poses.push_back(photo.pose);
  }
  return poses;
}

double valueOf(const Document& document, const std::string& name) {
  return parameterValues(document.buildings.at(0).massing.parameters).at(name);
}

class Unmarked : public ::testing::Test {
 protected:
  workflows::UnmarkedResult solved(const std::vector<synthetic::Shot>& shots,
                                   const workflows::UnmarkedOptions& options = {}) const {
    writePhotos(building, shots, folder.path());
    return workflows::solvePhotos(documentOf(folder.path()), options);
  }

  synthetic::MassedBuilding building = synthetic::massedBuilding("skewed");
  ScratchFolder folder;
};

TEST_F(Unmarked, AWalkRoundLikeSidesGivesEveryCameraAndTheVolume) {
  building = synthetic::massedBuilding("tower");
  const std::vector<synthetic::Shot> shots = walkRound(building, 16, 700);
  std::size_t most_previewed = 0;
  const workflows::UnmarkedResult result =
      solved(shots, {.watcher = [&](const workflows::SolvePreview& preview) {
               most_previewed = preview.cameras.size();
             }});
  const Document& document = result.document;
  EXPECT_THAT(result.gaps, ::testing::IsEmpty());
  EXPECT_EQ(most_previewed, shots.size());
  EXPECT_LT(meanCentreError(posesIn(document), posesOf(shots)), 0.05);
  EXPECT_NEAR(document.lenses.at(0).lens.focal_px, 630, 3);
  EXPECT_NEAR(document.lenses.at(0).lens.k1, -0.06, 0.01);
  EXPECT_GT(overlapOf(document.buildings.at(0).massing, building,
                      foundFromTruth(posesIn(document), posesOf(shots))),
            0.9);
  EXPECT_THAT(captureOf(document).scale_basis, mentions("storey"));
  EXPECT_NEAR(valueOf(document, "width"), 28, 1.5);

  // It survives its file, and one typed length sizes all of it.
  saveDocument(document, folder / "a.mullion");
  Document typed = openDocument(folder / "a.mullion");
  typeParameter(typed.buildings[0], "width", "56", 1);
  typed = workflows::solveDocument(typed, {}).document;
  EXPECT_EQ(captureOf(typed).scale_basis, "");
  EXPECT_NEAR(valueOf(typed, "depth"), 40, 0.5);
  EXPECT_NEAR(valueOf(typed, "tower_height"), 32, 1);
  EXPECT_NEAR(foundFromTruth(posesIn(typed), posesOf(shots)).linear().col(0).norm(), 2, 0.02);
}

TEST_F(Unmarked, MixedLensesPortraitSidewaysAndStrayPhotosAreOrdinary) {
  std::vector<synthetic::Shot> shots = walkRound(building, 7, 640, 70);
  shots[1].camera.lens = Lens::ideal(480, 640, 500);
  shots[3].camera.lens.focal_px *= 1.3;
  shots[5].camera = {
      Lens::ideal(480, 600, 540),
      {Eigen::AngleAxisd(radians(90), Vec3::UnitZ()) * shots[5].camera.pose.camera_from_world,
       shots[5].camera.pose.centre}};
  std::filesystem::copy(workflows::SampleFolders::usual().samples / "concrete/photos/02.jpg",
                        folder / "stray.jpg");
  const workflows::UnmarkedResult result = solved(shots, {.cameras_only = true});
  ASSERT_THAT(result.gaps,
              ElementsAre(Field(&GapInfo::advice, mentions("stray.jpg", "overlaps no other"))));
  // A hundredth of their distance: a lens that one small photo has to itself is less sure.
  EXPECT_LT(meanCentreError(posesIn(result.document), posesOf(shots)), 0.32);
  for (std::size_t i = 0; i < shots.size(); ++i) {
    EXPECT_NEAR(result.document.lenses[result.document.photos[i].lens].lens.focal_px /
                    shots[i].camera.lens.focal_px,
                1, 0.04)
        << i;
  }
  EXPECT_THAT(result.document.buildings, ::testing::IsEmpty());
}

TEST_F(Unmarked, ALaterPhotoIsPlacedAndThreadsChangeNothing) {
  const std::vector<synthetic::Shot> shots = walkRound(building, 4, 480, 50);
  const Document first = solved({shots.begin(), shots.end() - 1}).document;
  {
    const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
    const Document again = workflows::solvePhotos(documentOf(folder.path()), {}).document;
    EXPECT_EQ(again.photos[2].pose.value().centre, first.photos[2].pose.value().centre);
  }
  writePhotos(building, {shots.back()}, folder.path());
  Document more = first;
  addPhotos(more, readPhotoFiles({folder.path()}).photos);
  ASSERT_TRUE(workflows::hasPhotosToPlace(more));
  more = workflows::placePhotos(more).document;
  ASSERT_TRUE(more.photos[3].pose);
  EXPECT_EQ(more.photos[0].pose->centre, first.photos[0].pose->centre);
  EXPECT_LT(meanCentreError(posesIn(more), posesOf(shots)), 0.15);
}

TEST_F(Unmarked, PhotosFromOneSpotAreRefusedAsThat) {
  std::vector<synthetic::Shot> shots = walkRound(building, 3, 480);
  for (int i = 0; i < 3; ++i) {
    shots[i].camera.pose = Pose::lookingAt({-20, -25, 1.7}, {5.0 * i - 5, 0, 6});
  }
  EXPECT_THAT(refusal([&] { solved(shots); }), mentions("one spot", "walk"));
}

TEST_F(Unmarked, OppositeSidesThatLookAlikeAreRefusedAsNotOverlapping) {
  building = synthetic::massedBuilding("box");
  EXPECT_THAT(refusal([&] { solved(walkRound(building, 2, 640)); }),
              mentions("overlap", "take more"));
}

TEST_F(Unmarked, LikeWingsAWideStepApartAreLeftUnsolvedRatherThanFolded) {
  const Document truth =
      workflows::openSample("townhouse", false, workflows::SampleFolders::usual());
  const Document found =
      workflows::solvePhotos(documentOf(truth.photos[0].path.parent_path()), {.cameras_only = true})
          .document;
  EXPECT_TRUE(found.photos[0].pose && found.photos[1].pose && found.photos[2].pose);
  EXPECT_LT(meanCentreError(posesIn(found), posesIn(truth)), 0.1);
}

TEST_F(Unmarked, PhotosOfNothingAreRefusedAsThat) {
  writeFile(folder / "a.png", encodePng(Image::black(300, 200)));
  EXPECT_THAT(refusal([&] { solved({}); }), mentions("a.png", "no building"));
  writeFile(folder / "b.png", encodePng(Image::black(1, 1)));
  EXPECT_THAT(refusal([&] { solved({}); }), mentions("no building"));
}

TEST_F(Unmarked, OnePhotoGivesABlockThatItsMarksKeep) {
  Document document =
      documentOf(workflows::SampleFolders::usual().samples / "concrete/photos/02.jpg");
  document = workflows::solvePhotos(document, {}).document;
  const auto proportions = [&] {
    const auto [short_side, long_side] =
        std::minmax({valueOf(document, "width"), valueOf(document, "depth")});
    return Vec2(Vec2(long_side / 20.1, short_side / 11.7) / (valueOf(document, "height") / 15.3));
  };
  EXPECT_LT((proportions().array() - 1).abs().maxCoeff(), 0.08) << proportions();
  EXPECT_EQ(storedGuessedFaces(document.buildings[0].source)->size(), 2U);
  document = workflows::solveDocument(document, {}).document;
  EXPECT_LT((proportions().array() - 1).abs().maxCoeff(), 0.08) << proportions();
}

TEST_F(Unmarked, AChurchPortalMeetsItsSurveyedCameras) {
  const auto set = realData("multi-view/Herz-Jesus-P8");
  if (!set) {
    GTEST_SKIP() << "the photos are not here";
  }
  const Document document =
      workflows::solvePhotos(documentOf(*set / "images"), {.cameras_only = true}).document;
  Poses truth;
  for (const Photo& photo : document.photos) {
    EXPECT_TRUE(photo.pose) << photo.name;
    truth.emplace_back(readReferencePose(*set / "truth" / (photo.name + ".camera")));
  }
  EXPECT_LT(meanCentreError(posesIn(document), truth), 0.006);
}

}  // namespace
}  // namespace mullion::test
