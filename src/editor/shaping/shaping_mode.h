#pragma once

#include "core/massing/massing.h"
#include "editor/mode.h"

namespace mullion::editor {

namespace tools {
inline constexpr ToolId select{"tool.select"};
inline constexpr ToolId box{"tool.box"};
}  // namespace tools

/// Drawing, selecting and measuring blocks, and marking their edges in photos. It also serves the
/// Photos step, which has no tools of its own.
class ShapingMode : public Mode {
 public:
  std::vector<Action> actions() const override;
  Arrangement arrangement(const Editor& editor) const override;
};

/// The panels of the Design step, which depend on the building and the look.
Arrangement designArrangement(const Editor& editor);

// In the scene.
ToolFactory selectTool();
ToolFactory drawTool(BlockKind kind);
ToolFactory joinTool(bool flush);
ToolFactory measureTool();
/// In a photo.
ToolFactory markTool();

}  // namespace mullion::editor
