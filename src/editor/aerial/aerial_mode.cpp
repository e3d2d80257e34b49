#include "editor/aerial/aerial_mode.h"

#include "editor/editor.h"
#include "editor/shaping/shaping_mode.h"

namespace mullion::editor {

std::vector<Action> AerialMode::actions() const {
  return inSubmenu(
      "Aerial Tools",
      {section(
           toolAction(tools::footprint, "From the Air", "Shift+F",
                      "Finds a stepped building on a footprint that you click on an aerial photo.",
                      {Step::model}, {selectTool(), footprintTool()})),
       toolAction(tools::ground_lines, "Ground Lines", "",
                  "Gives aerial photos their cameras, from four lines on the ground.",
                  {Step::model}, {selectTool(), groundLineTool()})});
}

Arrangement AerialMode::arrangement(const Editor& /*editor*/) const {
  using enum Panel;
  return {"air", {{scene_tree, 280}, {marks, 320}, {air, 330}, {rewrites, 270}}};
}

std::optional<Advice> AerialMode::advice(const Editor& editor) const {
  return editor.document().photos.empty() ? Mode::advice(editor) : std::nullopt;
}

bool AerialMode::solvesAddedPhotos(const Editor& editor) const {
  return editor.tool() != tools::ground_lines;
}

void AerialMode::reset() {
  floor.reset();
  rewrite.reset();
  views.reset();
  studied.reset();
}

}  // namespace mullion::editor
