#include "editor/layout/layout_mode.h"

namespace mullion::editor {

std::vector<Action> LayoutMode::actions() const {
  const auto row = [](ToolId id, const std::string& text, const std::string& shortcut,
                      const std::string& tip, const ToolFactory& flat) {
    return toolAction(id, text, shortcut, tip, {Step::facade}, {facePickTool(false), flat});
  };
  return inSubmenu(
      "Facade Tools",
      {row(tools::cell, "Draw Cell", "W",
           "Draws a box round a window or door, in the chosen group.", cellTool()),
       row(tools::floor_line, "Floor Line", "L", "Adds a line between two floors.",
           floorLineTool()),
       row({"tool.column"}, "Column", "K", "Cuts a cell into columns.", cutTool(0)),
       row({"tool.row"}, "Row", "J", "Cuts a cell into rows.", cutTool(1)),
       row({"tool.repeat"}, "Repeat", "R",
           "Repeats a column evenly along the wall, or a floor up it.", repeatTool()),
       row({"tool.paint"}, "Paint Group", "N", "Puts cells in the chosen group.", paintTool()),
       row({"tool.move_line"}, "Move Line", "T", "Moves a line; Shift and a click removes it.",
           moveLineTool()),
       toolAction({"tool.copy_layout"}, "Copy Layout", "Y",
                  "Gives the face that you click in the 3D view this layout.", {Step::facade},
                  {.scene = facePickTool(true)}),
       row({"tool.brush"}, "Occlusion Brush", "O",
           "Brushes over what hides the wall; with Shift, erases.", brushTool())});
}

Arrangement LayoutMode::arrangement(const Editor& /*editor*/) const {
  using enum Panel;
  return {"facade", {{scene_tree, 300}, {floor_roles, 300}, {groups, 380}, {group_details, 220}}};
}

}  // namespace mullion::editor
