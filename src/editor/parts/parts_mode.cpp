#include "editor/parts/parts_mode.h"

#include "capture/mesh/part_edits.h"
#include "editor/parts/mesh_parts.h"
#include "editor/shaping/shaping_mode.h"

namespace mullion::editor {

std::vector<Action> PartsMode::actions() const {
  const auto tool = [](ToolId id, const std::string& text, const std::string& shortcut,
                       const std::string& tip, const ToolFactory& scene) {
    Action action = toolAction(id, text, shortcut, tip, {}, {.scene = scene});
    action.menu = "Parts";
    action.enabled = hasMesh;
    return action;
  };
  const auto edit = [](const std::string& name,
                       void (*change)(mesh::Assembly&, const mesh::Indices&)) {
    return [=](Editor& editor) { editPieces(editor, name, change); };
  };
  const auto paste = [](bool everywhere) {
    return [=](Editor& editor) { pasteOnSelectedPieces(editor, everywhere); };
  };
  return {tool({"tool.parts"}, "Select Parts", "Q", "Selects parts of a mesh, and resizes them.",
               regionTool()),
          tool({"tool.split"}, "Split", "X", "Cuts parts along a line that you draw.", splitTool()),
          tool({"tool.add_part"}, "Add Part", "", "Puts the copied part where you click.",
               addPartTool()),
          section(command({"parts.copy", "Parts", "Copy Part", "", "Copies the selected parts."},
                          copySelectedPieces, hasPieces)),
          command({"parts.paste", "Parts", "Paste Part", "",
                   "Puts the copy on the selected parts, turned to fit."},
                  paste(false), hasPieces),
          command({"parts.replace", "Parts", "Replace All", "",
                   "Puts the copy in the place of every part like the selected."},
                  paste(true), hasPieces),
          section(command({"parts.join", "Parts", "Join", "Ctrl+G",
                           "Groups the selected parts, so that they move and repeat together."},
                          edit("Join", mesh::joinPieces), hasSeveralPieces)),
          command({"parts.merge", "Parts", "Merge", "",
                   "Fuses the selected parts into one, wherever they recur."},
                  edit("Merge", mesh::mergePieces), hasSeveralPieces),
          command({"parts.remove", "Parts", "Remove", "", "Takes the selected parts away."},
                  edit("Remove Part", mesh::removePieces), hasPieces)};
}

Arrangement PartsMode::arrangement(const Editor& editor) const {
  return designArrangement(editor);
}

}  // namespace mullion::editor
