#include "editor/trace/trace_mode.h"

#include "editor/editor.h"
#include "editor/shaping/shaping_mode.h"

namespace mullion::editor {

std::vector<Action> TraceMode::actions() const {
  return inSubmenu("Tracing Tools",
                   {toolAction(tools::hall, "Hall", "",
                               "Rebuilds a tiled hall or pavilion from its corners in one photo.",
                               {Step::model}, {selectTool(), hallTool()}),
                    toolAction(tools::curved, "Curved", "",
                               "Rebuilds a curved facade from its outline in one photo.",
                               {Step::model}, {selectTool(), curvedTool()})});
}

Arrangement TraceMode::arrangement(const Editor& /*editor*/) const {
  using enum Panel;
  return {"tracing", {{scene_tree, 280}, {marks, 320}, {trace, 370}, {parameters, 290}}};
}

std::optional<Advice> TraceMode::advice(const Editor& editor) const {
  return editor.document().photos.empty() ? Mode::advice(editor) : std::nullopt;
}

void TraceMode::reset() {
  draft.reset();
  is_outlining = false;
  band.reset();
  result.reset();
  studied.reset();
}

}  // namespace mullion::editor
