// Several photographed buildings in one project.

#include "document/captures.h"

#include "document/edits/block_edits.h"
#include "document/edits/photo_edits.h"
#include "document/file/project_file.h"
#include "document/photos.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "support/walks.h"
#include "workflows/capture.h"
#include "workflows/found_layouts.h"
#include "workflows/pipeline.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

using ::testing::ElementsAre;
using workflows::Stage;
using workflows::Task;

void expectUntouched(const Document& after, const Document& before, BuildingId id) {
  const Building& now = after.buildings.at(indexOf(after, id).value());
  const Building& old = before.buildings.at(indexOf(before, id).value());
  EXPECT_TRUE(now.massing == old.massing && now.marks == old.marks && now.facades == old.facades);
  EXPECT_TRUE(now.style == old.style);
  EXPECT_TRUE(photoStatesOf(after, now.capture) == photoStatesOf(before, old.capture));
  EXPECT_EQ(captureOf(after, now.capture).ties, captureOf(before, old.capture).ties);
  EXPECT_EQ(captureOf(after, now.capture).scale_basis, captureOf(before, old.capture).scale_basis);
}

double parameterOf(const Building& building, const std::string& name) {
  return parameterValues(building.massing.parameters).at(name);
}

TEST(TwoPhotographedBuildings, AreEachSolvedStyledSavedAndReopened) {
  const ScratchFolder folder;
  std::vector<std::string> warnings;
  const Document alone = workflows::captureStyles(
      workflows::openSample("townhouse", false, workflows::SampleFolders::usual()), warnings);
  const BuildingId first = alone.buildings.at(0).id;

  const synthetic::MassedBuilding truth = synthetic::massedBuilding("skewed");
  const std::vector<synthetic::Shot> shots = walkRound(truth, 5, 640, 70);
  writePhotos(truth, shots, folder / "photos");
  Document both = alone;
  const CaptureId capture = addCapture(both);
  addPhotos(both, readPhotoFiles({folder / "photos"}).photos, capture);
  both = workflows::capturePhotos(both, {.capture = capture}).document;
  ASSERT_EQ(both.buildings.size(), 2U);
  const BuildingId second = both.buildings[1].id;
  ASSERT_THAT(workflows::missingStyleTasks(both), ElementsAre(Task{Stage::style, second}));
  both = workflows::runAll(both, workflows::missingStyleTasks(both), warnings);
  expectUntouched(both, alone, first);
  EXPECT_GT(boundsOf(solidsOf(both.buildings[1])).min().x(),
            boundsOf(solidsOf(both.buildings[0])).max().x() + 7);

  saveDocument(both, folder / "both.mullion");
  const Document opened = openDocument(folder / "both.mullion");
  EXPECT_EQ(captureOf(opened, opened.buildings[0].capture).scale_basis, "");
  EXPECT_NE(captureOf(opened, capture).scale_basis, "");
  EXPECT_EQ(captureOf(opened, capture).ties->size(), captureOf(both, capture).ties->size());
  for (const Building& building : opened.buildings) {
    EXPECT_TRUE(building.style.is(StyleOrigin::captured));
    EXPECT_FALSE(building.marks.empty());
    EXPECT_EQ(solvedPhotoCount(opened, building.capture),
              photosOf(opened, building.capture).size());
  }
  // The cameras went aside with their building.
  Poses poses;
  for (const std::size_t photo : photosOf(opened, capture)) {
    poses.push_back(opened.photos[photo].pose);
  }
  EXPECT_LT(meanCentreError(poses, posesOf(shots)), 0.1);
  for (const StoredMark& mark : opened.buildings[1].marks) {
    EXPECT_LT(opened.photos[indexOf(opened, mark.photo).value()].rms_px.value(), 3);
  }

  // A true length sizes one building, and makes only that one stale.
  Document typed = opened;
  const double height = boundsOf(solidsOf(opened.buildings[1])).sizes().z();
  const double width = parameterOf(opened.buildings[1], "width");
  typeParameter(typed.buildings[1], "width", std::to_string(1.25 * width));
  workflows::settle(typed, opened, workflows::EditPhase::final);
  const workflows::Tasks stale = workflows::staleTasks(opened, typed);
  EXPECT_THAT(stale, ElementsAre(Task{Stage::survey, second}, Task{Stage::style, second}));
  typed = workflows::runAll(typed, stale, warnings);
  EXPECT_NEAR(boundsOf(solidsOf(typed.buildings[1])).sizes().z() / height, 1.25, 0.02);
  EXPECT_EQ(captureOf(typed, capture).scale_basis, "");
  expectUntouched(typed, opened, first);

  const Document again =
      workflows::solveDocument(typed, {.from_scratch = true}, typed.buildings[0].capture).document;
  EXPECT_NEAR(parameterOf(again.buildings[0], "depth"), parameterOf(alone.buildings[0], "depth"),
              0.02);
  expectUntouched(again, typed, second);
}

}  // namespace
}  // namespace mullion::test
