#pragma once

#include "document/tower.h"
#include "editor/mode.h"

namespace mullion::aerial {
struct ViewCues;
}  // namespace mullion::aerial

namespace mullion::editor {

namespace tools {
inline constexpr ToolId footprint{"tool.footprint"};
inline constexpr ToolId ground_lines{"tool.ground_lines"};
}  // namespace tools

/// "From the air": stepped buildings from oblique photos.
class AerialMode : public Mode {
 public:
  /// The one whose contour is shown, from 0; by default the middle one.
  std::optional<int> floor;
  std::optional<std::size_t> rewrite;
  /// The photos' views of `studied`, once they are ready.
  std::shared_ptr<const std::vector<aerial::ViewCues>> views;
  std::optional<Tower> studied;

  std::vector<Action> actions() const override;
  Arrangement arrangement(const Editor& editor) const override;
  std::optional<Advice> advice(const Editor& editor) const override;
  bool solvesAddedPhotos(const Editor& editor) const override;
  void reset() override;
};

// In a photo.
ToolFactory footprintTool();
ToolFactory groundLineTool();

}  // namespace mullion::editor
