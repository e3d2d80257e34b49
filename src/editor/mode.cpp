#include "editor/mode.h"

#include "editor/aerial/aerial_mode.h"
#include "editor/editor.h"
#include "editor/landscape/landscape_mode.h"
#include "editor/layout/layout_mode.h"
#include "editor/parts/parts_mode.h"
#include "editor/shaping/shaping_mode.h"
#include "editor/trace/trace_mode.h"

namespace mullion::editor {

std::optional<Advice> Mode::advice(const Editor& editor) const {
  return nextAdvice(editor.session(), editor.workspace());
}

std::vector<std::unique_ptr<Mode>> makeModes() {
  std::vector<std::unique_ptr<Mode>> modes;
  modes.push_back(std::make_unique<ShapingMode>());
  modes.push_back(std::make_unique<AerialMode>());
  modes.push_back(std::make_unique<TraceMode>());
  modes.push_back(std::make_unique<LandscapeMode>());
  modes.push_back(std::make_unique<LayoutMode>());
  modes.push_back(std::make_unique<PartsMode>());
  return modes;
}

}  // namespace mullion::editor
