#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "editor/input.h"

namespace mullion::editor {

class Editor;
class Session;
class Tool;
class Workspace;

/// The id of a tool's action. Each mode names its own, in the namespace `tools`.
struct ToolId {
  std::string_view action;

  bool operator==(const ToolId&) const = default;
};

using ToolFactory = std::function<std::unique_ptr<Tool>(Session&, Workspace&)>;

/// What a tool is in each kind of pane. Where a factory is empty or gives null, drags move the
/// view.
struct ToolFactories {
  ToolFactory scene;
  /// For photos and the rectified face.
  ToolFactory flat;
};

/// One row of the table that feeds menus, toolbars, shortcuts, the command search and the
/// manual's page of keys.
struct Action {
  /// As `file.open`.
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

  /// If it is a tool.
  std::optional<ToolFactories> tool;
  /// Of makeModes(): the one that lists it, if any.
  std::optional<std::size_t> mode;
  /// Within `menu`; may be empty.
  std::string submenu;
  /// The step that it goes to, if that is all that it does.
  std::optional<Step> step;
};

// For writing rows.
Action section(Action action);
Action command(Action action, std::function<void(Editor&)> run,
               std::function<bool(const Editor&)> enabled = {},
               std::function<bool(const Editor&)> checked = {});
Action toolAction(ToolId id, const std::string& text, const std::string& shortcut,
                  const std::string& tip, const std::vector<Step>& toolbars,
                  ToolFactories factories);
std::vector<Action> inSubmenu(const std::string& name, std::vector<Action> rows);

const std::vector<Action>& actions();

/// Throws Error if there is none with this id.
const Action& actionById(std::string_view id);

/// The manual's page of keys.
std::string keysPage();

}  // namespace mullion::editor
