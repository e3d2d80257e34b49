#pragma once

#include "editor/mode.h"

namespace mullion::editor {

/// Editing the parts of a building that was a mesh.
class PartsMode : public Mode {
 public:
  /// A pasted part takes the selected one's place; otherwise it is put beside it.
  bool paste_replaces = true;
  /// Copies fill the place; otherwise one is stretched to it.
  bool paste_fills = true;

  std::vector<Action> actions() const override;
  Arrangement arrangement(const Editor& editor) const override;
};

// In the scene.
ToolFactory regionTool();
ToolFactory splitTool();
ToolFactory addPartTool();

}  // namespace mullion::editor
