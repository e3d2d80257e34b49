#include "document/edits/style_edits.h"
#include "editor/hand.h"
#include "support/buildings.h"
#include "workflows/design.h"

namespace mullion::test {
namespace {

const Style plain = plainStyle(R"(Building --> comp(f) { side : Walls | all : Wall }
Walls --> floors(Wall) { ~4 : Ground | { ~3 : Upper }* | 1 : i("trim") }
Ground --> Wall
Upper --> split(x) { ~2 : Window }*
Window --> i("window")
Wall --> i("wall"))");

const Style shops = plainStyle(R"(attr shop = 4
Building --> comp(f) { side : Walls | all : Wall }
Walls --> floors(Wall) { ~3 : Ground | { ~3 : Wall }* }
Ground --> choose { front(outer, outer, 8) : Shops | right(outer, outer, 8) : Wall }
Shops --> split(x) { ~shop : i("door") }*
Wall --> i("wall"))");

class Styles : public EditorTest {
 protected:
  Styles() {
    drawBox({-16, -4, 0}, {-8, 4, 0}, "9");
    editor.applyStyle(shops);
    drawBox({0, -4, 0}, {12, 4, 0}, "14");
    editor.applyStyle(plain);
  }

  std::vector<Box2> frontCells(CellKind kind) const {
    return cellsOn(frontOf({0, 8, 0}), elementsOf(building(1)), kind);
  }

  void copyAndPaste(const std::string& action, const Vec3& from, const Vec3& to) {
    click(at(from));
    editor.run(action);
    click(at(to));
    editor.run("edit.paste");
    EXPECT_EQ(banner(), "");
  }

  void stretch(const Vec3& scale) {
    editor.session().edit("Resize",
                          [&](Document& document) { document.buildings[1].stretch = scale; });
  }
};

TEST_F(Styles, OneOfTheRepeatedFloorsIsReplacedAndSurvivesResizing) {
  copyAndPaste("edit.copy_floor", {-10, -4, 1.5}, {3, -4, 8});
  EXPECT_EQ(frontCells(CellKind::door).size(), 3U);
  EXPECT_EQ(frontCells(CellKind::window).size(), 2U * 6);
  stretch({2, 1, 29.0 / 14});
  ASSERT_EQ(frontCells(CellKind::door).size(), 6U);
  EXPECT_NEAR(frontCells(CellKind::door)[0].min().y(), 7, 1e-3);
  EXPECT_EQ(frontCells(CellKind::window).size(), 7U * 12);
}

TEST_F(Styles, AFaceStaysTheOneThatWasCopied) {
  copyAndPaste("edit.copy_face", {-10, -4, 1.5}, {12, 2, 3});
  stretch({1, 2, 1});
  const Frame right{{12, -8, 0}, Vec3::UnitY(), Vec3::UnitZ(), Vec3::UnitX()};
  EXPECT_EQ(cellsOn(right, elementsOf(building(1)), CellKind::door).size(), 4U);
  EXPECT_TRUE(cellsOn(right, elementsOf(building(1)), CellKind::window).empty());
  EXPECT_THAT(building(1).style->text(), mentions("\"main/right\""));
}

TEST_F(Styles, PastingAgainLeavesNothingBehind) {
  copyAndPaste("edit.copy_floor", {-10, -4, 1.5}, {3, -4, 2});
  const std::size_t rules = building(1).style->ruleCount();
  editor.run("edit.paste");
  EXPECT_EQ(building(1).style->ruleCount(), rules);
  clipboard = "rubbish";
  editor.run("edit.paste");
  EXPECT_THAT(banner(), mentions("clipboard"));
}

TEST_F(Styles, FloorsAreReorderedAndChosenToRepeat) {
  const Style style = withFloorRepeating(withFloorMoved(plain, 0, 1), 0, false);
  const std::vector<FloorEntry> floors = floorsOf(style);
  ASSERT_EQ(floors.size(), 3U);
  EXPECT_EQ(floors[0].name, "Upper");
  EXPECT_FALSE(floors[0].repeats);
  editor.applyStyle(style);
  EXPECT_EQ(frontCells(CellKind::window).size(), 6U);
  EXPECT_EQ(frontCells(CellKind::window)[0].min().y(), 0);
}

TEST_F(Styles, RulesApplyWhileTypingAndAnErrorKeepsTheLastGood) {
  std::string text = plain.text();
  EXPECT_FALSE(editor.setRules(text.replace(text.find("~2"), 2, "~4")));
  EXPECT_FALSE(editor.setRules(text.replace(text.find("~4 : Window"), 2, "~6")));
  EXPECT_EQ(editor.setRules(text + "\nLoop --> (").value().line, 7);
  EXPECT_EQ(frontCells(CellKind::window).size(), 3U * 2);
  editor.run("edit.undo");
  EXPECT_EQ(building(1).style->text(), plain.text());
}

TEST_F(Styles, ACellShowsItsRuleAndARuleItsCells) {
  editor.key({editor::Key::Kind::escape});  // The selected block has a handle there.
  click(at({3, -4, 8}));
  EXPECT_EQ(editor.selectedRuleLine(), 4);
  editor.leave();
  editor.selectRuleAt(5);
  // Three floors of the front and the right.
  EXPECT_EQ(editor.overlay(editor::Pane::scene).fills.size(), 3U * (6 + 4));
}

}  // namespace
}  // namespace mullion::test
