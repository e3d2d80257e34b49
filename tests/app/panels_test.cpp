#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QToolBar>

#include "app/fixture.h"
#include "capture/survey/survey.h"
#include "document/edits/block_edits.h"
#include "document/edits/group_edits.h"
#include "document/edits/style_edits.h"
#include "editor/actions.h"
#include "editor/layout/layout_mode.h"
#include "editor/shaping/shaping_mode.h"

namespace mullion::test {
namespace {

using Panels = WindowTest;

TEST_F(Panels, EveryToolbarActionHasAnIconAndRoom) {
  for (const editor::Action& action : editor::actions()) {
    EXPECT_TRUE(action.toolbars.empty() ||
                !window().findChild<QAction*>(app::qt(action.id))->icon().isNull())
        << action.id;
  }
  for (const QToolBar* toolbar : window().findChildren<QToolBar*>()) {
    EXPECT_LE(toolbar->sizeHint().width(), 1280);
  }
}

TEST_F(Panels, ATypedSizeChangesTheBlockAndAWrongOneChangesNothing) {
  openBox();
  selectBlock();
  fill("field_width", "1500 cm");
  EXPECT_NEAR(sizeOfBuilding().x(), 15, 1e-9);
  EXPECT_EQ(textOf("value_width"), "15.00 m");
  const QString shown = find<QLineEdit>("field_width").text();
  fill("field_width", "2 * (");
  EXPECT_NEAR(sizeOfBuilding().x(), 15, 1e-9);
  EXPECT_TRUE(isShown("banner"));
  EXPECT_EQ(find<QLineEdit>("field_width").text(), shown);
  shortcut("Ctrl+Z");
  EXPECT_NEAR(sizeOfBuilding().x(), 12, 1e-9);
}

TEST_F(Panels, WhatIsBeingTypedSurvivesAChangeElsewhere) {
  openBox();
  selectBlock();
  click("field_width");
  type("2 * b");
  editor().session().edit("Rename", [](Document& changed) { changed.buildings[0].name = "Hall"; });
  waitUntilIdle();
  EXPECT_EQ(find<QLineEdit>("field_width").text(), "2 * b");
  EXPECT_EQ(editor().tool(), editor::tools::select);
}

TEST_F(Panels, TheTreeRenamesReparentsAndHides) {
  openBox();
  selectBlock();
  const std::string first = building().massing.blocks[0].name;
  trigger("edit.duplicate");
  doubleClick("tree", rowOf("tree", app::qt(building().massing.blocks.at(1).name)));
  type("wing\n");
  drag("tree", rowOf("tree", "wing"), rowOf("tree", app::qt(first)));
  EXPECT_EQ(blockNamed(building(), "wing").parent, first);
  click("tree", rowOf("tree", "wing", 1));
  EXPECT_TRUE(blockNamed(building(), "wing").hidden);
}

TEST_F(Panels, TheParameterTableSetsAndFrees) {
  openBox();
  editor().session().edit("Add", [](Document& changed) {
    changed.buildings[0].massing.blocks[0].size[0] = addParameter(changed.buildings[0], "span", 12);
  });
  trigger("step.model");
  doubleClick("parameters", rowOf("parameters", "span", 1));
  type("20\n");
  EXPECT_NEAR(sizeOfBuilding().x(), 20, 1e-9);
  EXPECT_FALSE(building().massing.parameters.back().free);
  click("parameters", rowOf("parameters", "span", 3));
  EXPECT_TRUE(building().massing.parameters.back().free);
}

TEST_F(Panels, RulesApplyWhileTypingAndAnErrorKeepsTheLastGoodOnes) {
  openBox();
  click("rules");
  shortcut("Ctrl+End");
  type("Spare --> ");
  type("split(");
  waitUntilIdle();
  EXPECT_THAT(textOf("rules_error"), mentions("6"));
  EXPECT_EQ(building().style->text(), box_rules);
  type("x) { ~1 : Wall }");
  waitUntilIdle();
  EXPECT_FALSE(isShown("rules_error"));
  EXPECT_EQ(building().style->ruleCount(), 6);
  EXPECT_EQ(workspace().selection().rule, "Spare");
  trigger("edit.undo");
  EXPECT_EQ(find<QPlainTextEdit>("rules").toPlainText(), box_rules);
}

TEST_F(Panels, FloorsAreReorderedAndRepeated) {
  openBox();
  click("style_floors", rowOf("style_floors", "Ground"));
  click("up");
  EXPECT_EQ(floorsOf(*building().style).back().name, "Ground");
  click("style_floors", rowOf("style_floors", "Ground", 2));
  EXPECT_TRUE(floorsOf(*building().style).back().repeats);
}

TEST_F(Panels, TheFloorsSayWhenALittleMoreHeightGivesAnother) {
  openBox(
      "Start --> comp(f) { side : floors(Wall, 1) { { ~4.75 : Wall }* } }\nWall --> i(\"wall\")");
  EXPECT_EQ(find<QLabel>("floor_advice").text(), "0.50 m higher, it gains a floor.");
  selectBlock();
  fill("field_height", "9.5");
  EXPECT_FALSE(isShown("floor_advice"));
}

TEST_F(Panels, ThePaletteChoosesAndChangesAGroup) {
  openBox();
  trigger("step.facade");
  click("groups", rowOf("groups", "door"));
  EXPECT_EQ(workspace().mode<editor::LayoutMode>().group, "door");
  fill("field_depth", "-25 cm");
  fill("field_recess", "10 cm");
  fill("field_group", "gate");
  const std::vector<Group> groups = paletteOf(building());
  ASSERT_EQ(std::ranges::count(groups, "gate", &Group::name), 1);
  const Relief typed = std::ranges::find(groups, "gate", &Group::name)->relief.value();
  EXPECT_NEAR(typed.depth_m, -0.25, 1e-9);
  EXPECT_NEAR(typed.depthAt(0.5) + typed.panelDepthAt({0.5, 0.5}), -0.35, 1e-9);
  EXPECT_EQ(workspace().mode<editor::LayoutMode>().group, "gate");
  click("field_relief", {8, 8});
  EXPECT_FALSE(std::ranges::find(building().facades.groups, "gate", &Group::name)->relief);
}

TEST_F(Panels, TheStripOpensPhotosAndTheWorstMarkComesFirst) {
  openSample("townhouse");
  trigger("step.model");
  waitUntilIdle();
  click("photo_strip", rowOf("photo_strip", "03.jpg"));
  click("photo_strip", rowOf("photo_strip", "05.jpg"), Qt::ShiftModifier);
  EXPECT_EQ(workspace().photoIn(editor::Pane::photo), 2);
  EXPECT_EQ(workspace().photoIn(editor::Pane::second_photo), 4);
  EXPECT_TRUE(isShown("second_photo"));
  click("marks",
        rowOf("marks", find<QAbstractItemView>("marks").model()->index(0, 0).data().toString()));
  const std::vector<survey::MarkReport>& marks = workspace().report()->marks;
  EXPECT_EQ(marks[workspace().selection().mark.value()].rms_px,
            std::ranges::max(marks, {}, &survey::MarkReport::rms_px).rms_px);
}

TEST_F(Panels, AStyleIsDraggedFromTheShelfAndIsCachedForTheNextStart) {
  openBox();
  dragStyle("townhouse", inScene({0, -4, 4}));
  EXPECT_GT(building().style->terminals()->size(), 3);
  restart();
  const Document sample = editor::openShelvedSample("townhouse", false, window().shelf().folders());
  EXPECT_TRUE(sample.buildings.at(0).style);
}

TEST_F(Panels, TheSearchRunsACommand) {
  openBox();
  shortcut("Ctrl+K");
  type("clay\n");
  EXPECT_EQ(workspace().look, Look::clay);
}

}  // namespace
}  // namespace mullion::test
