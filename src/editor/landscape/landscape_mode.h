#pragma once

#include <array>

#include "core/scenery/scenery.h"
#include "editor/mode.h"

namespace mullion::editor {

namespace tools {
inline constexpr ToolId ground{"tool.ground"};
inline constexpr ToolId plant{"tool.plant"};
inline constexpr ToolId erase{"tool.erase"};
inline constexpr ToolId sun{"tool.sun"};
}  // namespace tools

/// What the landscape's tools put down.
struct Brush {
  Cover cover = Cover::paving;
  double width_m = 3;
  PlantKind plant = PlantKind::tree;
  /// For each kind of plant.
  std::array<double, 2> heights_m{1.5, 9};

  double plantHeight() const { return heights_m[static_cast<std::size_t>(plant)]; }
};

/// Ground, plants and light.
class LandscapeMode : public Mode {
 public:
  Brush brush;

  std::vector<Action> actions() const override;
  Arrangement arrangement(const Editor& editor) const override;
};

enum class LandscapeStroke : std::uint8_t { paint, plant, erase };

// In the scene.
ToolFactory landscapeTool(LandscapeStroke stroke);
ToolFactory sunTool();

}  // namespace mullion::editor
