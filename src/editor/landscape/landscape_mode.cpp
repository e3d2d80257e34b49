#include "editor/landscape/landscape_mode.h"

namespace mullion::editor {

std::vector<Action> LandscapeMode::actions() const {
  const auto row = [](ToolId id, const std::string& text, const std::string& shortcut,
                      const std::string& tip, const ToolFactory& scene) {
    return toolAction(id, text, shortcut, tip, {Step::design}, {.scene = scene});
  };
  using enum LandscapeStroke;
  return inSubmenu(
      "Landscape Tools",
      {section(row(tools::ground, "Ground", "D", "Paints the ground with grass, paving or road.",
                   landscapeTool(paint))),
       row(tools::plant, "Plant", "U", "Sprays bushes and trees.", landscapeTool(plant)),
       row(tools::erase, "Erase", "E", "Erases paint and plants.", landscapeTool(erase)),
       row(tools::sun, "Light", "S", "Moves the sun, or the ink look's lamp.", sunTool())});
}

Arrangement LandscapeMode::arrangement(const Editor& /*editor*/) const {
  using enum Panel;
  return {"landscape", {{scene_tree, 360}, {light, 240}, {landscape, 200}, {rules, 400}}};
}

}  // namespace mullion::editor
