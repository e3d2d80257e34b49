#pragma once

#include "editor/mode.h"

namespace mullion::editor {

namespace tools {
inline constexpr ToolId cell{"tool.cell"};
inline constexpr ToolId floor_line{"tool.floor_line"};
}  // namespace tools

/// Dividing a rectified face into floors, cells and groups.
class LayoutMode : public Mode {
 public:
  /// The one that drawing and painting put cells in.
  std::string group = "window";

  std::vector<Action> actions() const override;
  Arrangement arrangement(const Editor& editor) const override;
};

/// In the scene: opens the face that is clicked, and first gives it the open face's layout if
/// `copies`.
ToolFactory facePickTool(bool copies);

// On the face.
ToolFactory cellTool();
ToolFactory floorLineTool();
/// Cuts a cell into columns for axis 0, and rows for 1.
ToolFactory cutTool(int axis);
ToolFactory repeatTool();
ToolFactory paintTool();
ToolFactory moveLineTool();
ToolFactory brushTool();

}  // namespace mullion::editor
