#pragma once

#include <functional>
#include <map>
#include <string>

#include "app/panel.h"

namespace mullion::app {

/// A QAction for each row of the table of actions, named by its id. The window owns them.
class ActionSet {
 public:
  ActionSet(Context& context, QWidget* window);

  QAction* operator[](const QString& id) const { return actions_.at(id.toStdString()); }
  /// Enables, ticks and names them as the editor stands.
  void refresh() const;

 private:
  /// What runs the actions that need a dialog or the window.
  std::map<std::string, std::function<void()>> windowCommands(QWidget* window) const;

  Context& context_;
  std::map<std::string, QAction*> actions_;
};

/// The menus, the tabs of the four steps, and the buttons that every step has.
QWidget* makeTopBar(Context& context);

}  // namespace mullion::app
