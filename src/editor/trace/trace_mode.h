#pragma once

#include "document/tracing.h"
#include "editor/mode.h"

namespace mullion::workflows {
struct Traced;
}  // namespace mullion::workflows

namespace mullion::editor {

namespace tools {
inline constexpr ToolId hall{"tool.hall"};
inline constexpr ToolId curved{"tool.curved"};
}  // namespace tools

/// Halls and curved facades, from strokes on one photo.
class TraceMode : public Mode {
 public:
  /// The strokes, until they are solved.
  std::optional<Tracing> draft;
  bool is_outlining = false;
  /// The one whose line the next click picks; with none, the click picks a column.
  std::optional<Band> band;
  std::shared_ptr<const workflows::Traced> result;
  /// The stored strokes that were last solved to be shown.
  std::optional<Tracing> studied;

  std::vector<Action> actions() const override;
  Arrangement arrangement(const Editor& editor) const override;
  std::optional<Advice> advice(const Editor& editor) const override;
  bool solvesAddedPhotos(const Editor& /*editor*/) const override { return false; }
  void reset() override;
};

// In a photo.
ToolFactory hallTool();
ToolFactory curvedTool();

}  // namespace mullion::editor
