#include "app/fixture.h"
#include "support/walks.h"
#include "workflows/unmarked.h"

namespace mullion::test {
namespace {

using DroppedPhotos = WindowTest;

TEST_F(DroppedPhotos, BecomeCamerasAndBlocksAndCanBeCancelled) {
  const synthetic::MassedBuilding truth = synthetic::massedBuilding("box");
  writePhotos(truth, walkRound(truth, 5, 560, 60), folder() / "photos");
  dropFiles({folder() / "photos"});
  EXPECT_THAT(textOf("banner"), mentions("Solved 5 of 5", "scale is estimated"));
  EXPECT_EQ(workspace().step, editor::Step::model);
  EXPECT_THAT(guessedFacesOf(building()), ::testing::Contains(FaceRef{"main", "back"}));
  EXPECT_FALSE(building().marks.empty());
  selectBlock();
  EXPECT_THAT(textOf("value_width"), ::testing::StartsWith("≈"));

  shortcut("Ctrl+Z");
  EXPECT_TRUE(document().buildings.empty());
  editor().run("model.solve_photos");
  EXPECT_TRUE(editor().isSolvingPhotos());
  editor().session().cancelWork();
  waitUntilIdle();
  EXPECT_EQ(document().photos.size(), 5U);
  EXPECT_FALSE(document().photos[0].pose);
}

TEST_F(DroppedPhotos, OfASecondBuildingStandBesideTheFirst) {
  openSample("townhouse");
  const Building first = building();
  const synthetic::MassedBuilding truth = synthetic::massedBuilding("skewed");
  writePhotos(truth, walkRound(truth, 5, 640, 70), folder() / "photos");
  answerFileDialog(folder() / "photos/002.jpg");
  trigger("file.add_building");
  waitUntilIdle();
  // The rest join the building in hand.
  dropFiles({folder() / "photos"});
  EXPECT_THAT(textOf("banner"), mentions("Solved 5 of 5"));
  ASSERT_EQ(document().buildings.size(), 2U);
  const Building& second = document().buildings[1];
  EXPECT_EQ(workspace().activeBuilding(), 1U);
  EXPECT_TRUE(second.style.is(StyleOrigin::captured));
  EXPECT_GT(boundsOf(solidsOf(second)).min().x(), boundsOf(solidsOf(first)).max().x());
  EXPECT_TRUE(building().massing == first.massing && building().style == first.style);
  screenshot().save("/tmp/w/doc/two.png");  // TEMP
}

}  // namespace
}  // namespace mullion::test
