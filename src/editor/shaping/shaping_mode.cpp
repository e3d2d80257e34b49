#include "editor/shaping/shaping_mode.h"

#include "editor/editor.h"
#include "editor/parts/mesh_parts.h"
#include "editor/tool.h"

namespace mullion::editor {

std::vector<Action> ShapingMode::actions() const {
  const ToolFactory marks = [](Session& session, Workspace& workspace) {
    return workspace.step == Step::model ? markTool()(session, workspace) : nullptr;
  };
  const auto row = [&](ToolId id, const std::string& text, const std::string& shortcut,
                       const std::string& tip, const ToolFactory& scene) {
    return toolAction(id, text, shortcut, tip, {Step::model, Step::design}, {scene, marks});
  };
  using enum BlockKind;
  return {
      section(row(tools::select, "Select", "V",
                  "Selects; drag the handles to push, pull, move and turn a block.", selectTool())),
      row(tools::box, "Box", "B", "Draws a box on the ground or on a face.", drawTool(box)),
      row({"tool.prism"}, "Prism", "P", "Draws a block on any outline.", drawTool(prism)),
      row({"tool.cylinder"}, "Cylinder", "C", "Draws a round block.", drawTool(cylinder)),
      row({"tool.gable"}, "Gable Roof", "G", "Puts a gabled roof on a block.", drawTool(gable)),
      row({"tool.hip"}, "Hip Roof", "Shift+G", "Puts a hipped roof on a block.", drawTool(hip)),
      row({"tool.pyramid"}, "Pyramid", "", "Puts a pointed roof on a block.", drawTool(pyramid)),
      row({"tool.cone"}, "Cone", "", "Puts a round, pointed roof on a block.", drawTool(cone)),
      row({"tool.mansard"}, "Mansard Roof", "", "Puts a mansard roof on a block.",
          drawTool(mansard)),
      section(row({"tool.attach"}, "Attach", "A", "Keeps one block's face against another's.",
                  joinTool(false))),
      row({"tool.align"}, "Align", "Shift+A", "Keeps one block's face flush with another's.",
          joinTool(true)),
      row({"tool.measure"}, "Measure", "M", "Reads a length, with its uncertainty.",
          measureTool())};
}

Arrangement ShapingMode::arrangement(const Editor& editor) const {
  using enum Panel;
  if (editor.workspace().step == Step::photos) {
    return {"photos", {{photo_details, 600}}};
  }
  if (editor.workspace().step == Step::model) {
    return {"model", {{scene_tree, 280}, {marks, 320}, {properties, 310}, {parameters, 290}}};
  }
  return designArrangement(editor);
}

Arrangement designArrangement(const Editor& editor) {
  using enum Panel;
  const bool is_ink = editor.workspace().look == Look::ink;
  const Arrangement::Entry below_tree{is_ink ? light : style_floors, 240};
  if (hasMesh(editor)) {
    return {is_ink ? "parts_in_ink" : "parts",
            {{scene_tree, 360}, below_tree, {parts, 290}, {rules, 400}}};
  }
  return {is_ink ? "ink" : "design",
          {{scene_tree, 360}, below_tree, {properties, 200}, {rules, 400}}};
}

}  // namespace mullion::editor
