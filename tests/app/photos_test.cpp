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
  EXPECT_THAT(guessedFacesOf(building()), ::testing::Contains("main/back"));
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

}  // namespace
}  // namespace mullion::test
