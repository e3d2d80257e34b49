#include <QComboBox>

#include "app/fixture.h"
#include "core/image/codecs.h"
#include "editor/trace/trace_commands.h"
#include "support/tracings.h"
#include "workflows/traced_shape.h"

namespace mullion::test {
namespace {

class Tracing : public WindowTest {
 protected:
  void open(const Image& photo) {
    writeFile(folder() / "photo.png", encodePng(photo));
    answerFileDialog(folder() / "photo.png");
    click("from_hall");
    waitUntilIdle();
  }

  void clickAll(const std::vector<Vec2>& pixels) {
    for (const Vec2& pixel : pixels) {
      click("photo", workspace().planeView(editor::Pane::photo).toPane(pixel));
      ++gestures_;
    }
  }

  template <typename Shape>
  Shape shown() {
    waitUntilIdle();
    const workflows::Traced* result = editor::shownResult(workspace(), document());
    if (result == nullptr) {
      fail("nothing was traced: {}", textOf("banner"));
    }
    return std::get<Shape>(result->shape->form);
  }

  /// Each walk has three besides its clicks: the tool or the form, Enter, and a typed length.
  int gestures_ = 3;
};

TEST_F(Tracing, AHallTakesUnderTwentyFiveGestures) {
  const synthetic::TimberHall truth = synthetic::timberHall(3, 900);
  const HallStrokes strokes = strokesOn(truth);
  open(synthetic::Tracer(sceneOf(truth)).snapshot({"", truth.camera}));
  EXPECT_THAT(editor().status(), mentions("the ridge's left end"));
  clickAll(strokes.outline);
  clickAll({strokes.far_corner.value()});
  type("\n");
  waitUntilIdle();
  clickAll(strokes.columns);
  EXPECT_EQ(shown<stripes::Hall>().columns.size(), truth.columns.size());
  fill("field_width", "40");
  EXPECT_NEAR(shown<stripes::Hall>().half_depth / 20, truth.half_depth / truth.columns.back(),
              0.04);
  EXPECT_LE(gestures_, 25);

  const double platform = shown<stripes::Hall>().tiers[0].foot_z;
  Q_EMIT find<QComboBox>("field_click picks").activated(1 + static_cast<int>(Band::wall));
  clickAll(truth.inPhoto({{0, -truth.half_depth - truth.overhang, -3}}));
  EXPECT_GT(shown<stripes::Hall>().tiers[0].foot_z, 1.5 * platform);
  shortcut("Ctrl+Z");
  EXPECT_TRUE(std::get<HallStrokes>(building().tracing()->strokes).bands.empty());
}

TEST_F(Tracing, ACurvedFacadeTakesUnderTenAndIsSavedUnrolled) {
  const synthetic::StripedSurface truth = synthetic::curvedFacade(2, 12, false, 800);
  open(pictureOf(truth));
  trigger("tool.curved");
  clickAll(truth.outline(2));
  type("\n");
  EXPECT_EQ(shown<stripes::CurvedFacade>().is_odd.size(), 12U);
  EXPECT_LE(gestures_, 10);
  EXPECT_EQ(elementsOf(building()).floors(), 12);
  answerFileDialog(folder() / "flat.png");
  click("field_Save Unrolled…");
  waitUntilIdle();
  EXPECT_TRUE(std::filesystem::exists(folder() / "flat.png"));

  click("outline_anew");
  clickAll({{5, 5}, {60, 5}, {60, 200}, {5, 200}});
  type("\n");
  waitUntilIdle();
  EXPECT_THAT(textOf("banner"), mentions("no repetition"));
  EXPECT_EQ(elementsOf(building()).floors(), 12);
}

}  // namespace
}  // namespace mullion::test
