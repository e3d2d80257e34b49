#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "editor/input.h"

namespace mullion::editor {

class Editor;

/// One row of the table that feeds menus, toolbars, shortcuts, the command search and the
/// manual's page of keys.
struct Action {
  /// As `file.open`. Those of tools start with `tool.`.
  std::string id;
  /// File, Edit, View, Model, Parts or Help.
  std::string menu;
  std::string text;
  /// As `Ctrl+Shift+S`; may be empty.
  std::string shortcut;
  /// One sentence on what it does.
  std::string tip;
  /// The steps whose toolbar shows it, with the icon named after its id. In a menu it always shows.
  std::vector<Step> toolbars;
  /// A line comes before it, in its menu and toolbars.
  bool starts_section = false;

  /// Empty for an action that needs a dialog or the window, which supplies it by its id.
  std::function<void(Editor&)> run;
  /// If empty, it is always enabled.
  std::function<bool(const Editor&)> enabled;
  /// If empty, it has no tick.
  std::function<bool(const Editor&)> checked;
};

const std::vector<Action>& actions();

/// Throws Error if there is none with this id.
const Action& actionById(std::string_view id);

/// The manual's page of keys.
std::string keysPage();

}  // namespace mullion::editor
