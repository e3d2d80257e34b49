#pragma once

#include <gmock/gmock.h>

#include "app/driver/window_driver.h"
#include "core/base/files.h"
#include "document/edits/new_buildings.h"
#include "document/file/project_file.h"
#include "support/refusal.h"
#include "workflows/design.h"

namespace mullion::test {

/// A test in the real window, which starts on the start page.
class WindowTest : public ::testing::Test, public WindowDriver {
 protected:
  void TearDown() override { EXPECT_FALSE(hasUnusedAnswers()) << "a dialog did not open"; }

  /// Writes a project with one box of 12 x 8 x 9 m in a style with no pictures, and opens it.
  std::filesystem::path openBox(const std::string& rules = box_rules) {
    Building building = boxBuilding({12, 8, 9}, {});
    building.style = Style(rules, {{.name = "wall", .sizing = Sizing::variable}});
    const std::filesystem::path path = folder() / "box.mullion";
    saveDocument({.buildings = {building}}, path);
    dropFiles({path});
    return path;
  }

  const Building& building() const { return document().buildings.at(0); }
  Vec3 sizeOfBuilding() const { return boundsOf(solidsOf(building())).sizes(); }
  /// Selects the first block in the tree.
  void selectBlock() {
    click("tree", rowOf("tree", app::qt(building().massing.blocks.at(0).name)));
  }

  static constexpr auto box_rules =
      "Start --> comp(f) { side : Walls | all : Wall }\n"
      "Walls --> floors(Wall) { ~4 : Ground | { ~2.5 : Upper }* }\n"
      "Ground --> Wall\n"
      "Upper --> Wall\n"
      "Wall --> i(\"wall\")\n";
};

}  // namespace mullion::test
