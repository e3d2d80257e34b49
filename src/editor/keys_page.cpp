// The manual's page of keys.

#include "core/base/error.h"
#include "editor/actions.h"

namespace mullion::editor {

std::string keysPage() {
  std::string page = R"(# Keys and mouse

| In a view | Does |
|---|---|
| Right drag, two fingers, or left drag on nothing | Orbits about the point under the pointer; pans a picture |
| Middle drag, or Shift with the above | Pans |
| Wheel, or pinch | Zooms at the pointer |
| A length and Enter, during a gesture | Sets the size: `12`, `30 cm`, `12' 6"`; for a base, `12 x 8` |
| Alt | Switches snapping off |
| Esc | Cancels the gesture; again, clears the selection |
)";
  for (const std::string menu : {"File", "Edit", "View", "Model", "Parts", "Help"}) {
    page += fmt::format("\n## {}\n\n| Command | Key | Does |\n|---|---|---|\n", menu);
    for (const Action& action : actions()) {
      if (action.menu == menu) {
        page += fmt::format("| {} | {} | {} |\n", action.text, action.shortcut, action.tip);
      }
    }
  }
  return page;
}

}  // namespace mullion::editor
