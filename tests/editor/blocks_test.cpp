#include "document/edits/block_edits.h"
#include "editor/hand.h"

namespace mullion::test {
namespace {

using Blocks = EditorTest;
using Kind = editor::Handle::Kind;

MATCHER_P2(spans, low, high, "") {
  *result_listener << "it spans " << arg.min().transpose() << " to " << arg.max().transpose();
  return (arg.min() - low).norm() + (arg.max() - high).norm() < 2e-3;
}

TEST_F(Blocks, AreDrawnOnTheGroundAndOnFacesAndFollowThem) {
  drawBox({-8, -4, 0}, {8, 4, 0}, "9");
  EXPECT_THAT(boundsOf("main"), spans(Vec3(-8, -4, 0), Vec3(8, 4, 9)));
  drawBox({2, -4, 6}, {8, -4, 0}, "500 cm");
  EXPECT_THAT(boundsOf("wing"), spans(Vec3(2, -9, 0), Vec3(8, -4, 6)));
  editor.run("tool.hip");
  click(at({0, 0, 9}));
  editor.run("tool.select");

  click(at({-4, -4, 4}));
  const editor::Handle right = handle(Kind::pull, Vec3::UnitX());
  drag(at(right.at), at(right.at + Vec3(4, 0, 0)));
  EXPECT_THAT(boundsOf("main"), spans(Vec3(-8, -4, 0), Vec3(12, 4, 9)));
  EXPECT_THAT(boundsOf("wing"), spans(Vec3(6, -9, 0), Vec3(12, -4, 6)));
  EXPECT_THAT(boundsOf("roof"), spans(Vec3(-8, -4, 9), Vec3(12, 4, 11.6)));
  EXPECT_EQ(editor.session().undoName(), "Push or Pull");

  click(at(handle(Kind::pull, Vec3::UnitZ()).at));
  enter("40 ft");
  EXPECT_NEAR(boundsOf("roof").min().z(), 12.192, 1e-6);
}

TEST_F(Blocks, EveryKindCanBeDrawn) {
  for (const std::string_view kind : block_kinds.names) {
    editor.run("tool." + std::string(kind));
    if (kind == "prism") {
      for (const Vec3& corner :
           {Vec3(0, 0, 0), Vec3(8, 0, 0), Vec3(8, 6, 0), Vec3(3, 4, 0), Vec3(0, 0, 0)}) {
        click(at(corner));
      }
    } else {
      drag(at({0, 0, 0}), at({8, 6, 0}));
    }
    enter("5");
    EXPECT_EQ(block_kinds[building().massing.blocks.at(0).kind], kind);
    EXPECT_LT((boundsOf("main").sizes() - Vec3(8, 6, 5)).norm(), 0.1) << kind;
    editor.run("edit.undo");
  }
}

TEST_F(Blocks, MoveTurnAndEscape) {
  drawBox({-4, -2, 0}, {4, 2, 0}, "6");
  const Vec3 move = handle(Kind::move).at;
  drag(at(move), at(move + Vec3(3, -2, 0)));
  EXPECT_THAT(boundsOf("main"), spans(Vec3(-1, -4, 0), Vec3(7, 0, 6)));
  click(at(handle(Kind::turn).at));
  enter("90");
  EXPECT_THAT(boundsOf("main"), spans(Vec3(1, -6, 0), Vec3(5, 2, 6)));

  const Vec2 top = at(handle(Kind::pull, Vec3::UnitZ()).at);
  editor.press({editor::Pane::scene, top, editor::Button::left});
  editor.move({editor::Pane::scene, top - Vec2(0, 80)});
  EXPECT_GT(boundsOf("main").max().z(), 8);
  editor.key({editor::Key::Kind::escape});
  EXPECT_EQ(boundsOf("main").max().z(), 6);
  EXPECT_EQ(editor.session().undoName(), "Turn");
}

TEST_F(Blocks, AttachingJoinsTwoBuildings) {
  drawBox({-12, -4, 0}, {-4, 4, 0}, "9");
  drawBox({4, -8, 0}, {10, -2, 0}, "4");
  ASSERT_EQ(editor.document().buildings.size(), 2U);
  editor.run("tool.align");
  click(at({7, -8, 2}));
  click(at({-8, -4, 6}));
  ASSERT_EQ(editor.document().buildings.size(), 1U);
  EXPECT_THAT(boundsOf("main2"), spans(Vec3(4, -4, 0), Vec3(10, 2, 4)));
}

TEST_F(Blocks, TreeEditsLeaveBlocksWhereTheyAre) {
  drawBox({-8, -4, 0}, {8, 4, 0}, "9");
  drawBox({0, -4, 6}, {4, -4, 0}, "5");
  const Box3 wing = boundsOf("wing");
  EXPECT_TRUE(editor.session().edit("Edit", [](Document& document) {
    Building& house = document.buildings[0];
    EXPECT_EQ(duplicateBlock(house, "wing"), "wing2");
    reparentBlock(house, "wing", "");
    renameBlock(house, "main", "hall");
    renameParameter(house, "width", "span");
    deleteBlock(house, "hall");
  }));
  EXPECT_THAT(boundsOf("wing"), spans(wing.min(), wing.max()));
  EXPECT_EQ(building().massing.blocks.size(), 1U);
  EXPECT_EQ(building().massing.parameters.size(), 4U);
}

TEST_F(Blocks, AWrongExpressionChangesNothing) {
  drawBox({-8, -4, 0}, {8, 4, 0}, "9");
  const auto type = [&](const std::string& text) {
    return editor.session().edit("Set Width", [&](Document& document) {
      typeExpression(document.buildings[0], document.buildings[0].massing.blocks[0].size[0], text);
    });
  };
  const Massing before = building().massing;
  for (const std::string text : {"2 *", "0", "-3", "a * b", "1 / 0"}) {
    EXPECT_FALSE(type(text)) << text;
    EXPECT_EQ(building().massing, before);
    EXPECT_THAT(banner(), mentions("changed nothing"));
  }
  EXPECT_TRUE(type("4 * bay"));
  EXPECT_EQ(parameterValues(building().massing.parameters),
            (NamedValues{{"bay", 4}, {"depth", 8}, {"height", 9}}));
}

TEST_F(Blocks, TheViewTurnsAndZoomsAboutThePointUnderThePointer) {
  drawBox({-8, -4, 0}, {8, 4, 0}, "9");
  const Vec3 point(-5, -4, 7);
  const Vec2 pixel = at(point);
  editor.wheel({editor::Pane::scene, pixel}, 3);
  editor.scroll({editor::Pane::scene, pixel}, {40, 20});
  EXPECT_LT((at(point) - pixel).norm(), 1e-6);
  drag(pixel, pixel + Vec2(30, 10), editor::Pane::scene, true);
  EXPECT_LT((at(point) - pixel - Vec2(30, 10)).norm(), 1e-6);
}

}  // namespace
}  // namespace mullion::test
