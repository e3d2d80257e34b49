#pragma once

#include <QWidget>
#include <functional>

#include "app/qt_values.h"
#include "editor/editor.h"

class QAction;
class QBoxLayout;
class QLabel;
class QToolButton;

namespace mullion::editor {
class Shelf;
}  // namespace mullion::editor

namespace mullion::app {

class Documents;

/// What the panels share.
struct Context {
  editor::Editor& editor;
  editor::Shelf& shelf;
  Documents& documents;
  /// Has background work taken in and the panels refreshed, soon. It may be called from any thread.
  std::function<void()> changed;
  /// By its id in the table of actions.
  std::function<QAction*(const QString& id)> action;
};

/// A part of the window that shows some of the editor's state.
class PanelWidget : public QWidget {
 public:
  explicit PanelWidget(Context& context) : context_(context) {}

  /// Called while it is visible, whenever anything may have changed.
  virtual void refresh() = 0;

 protected:
  Context& context() const { return context_; }
  editor::Editor& editor() const { return context_.editor; }
  editor::Workspace& workspace() const { return context_.editor.workspace(); }
  /// The active one; null if there is none.
  const Building* building() const;

  /// True if the document, selection, units or chosen group have changed since it was last asked.
  bool isStale();
  /// An undoable edit of the active building. If it fails, the panel shows the old values again.
  bool editBuilding(const std::string& name, const std::function<void(Building&)>& change);
  void select(editor::Selection selection);

  /// Lays the panel out under a heading. Its content is added to the layout that is returned.
  QBoxLayout* makeSection(const QString& title);
  /// Beside the heading.
  QToolButton* addHeadingButton(const QString& icon, const QString& tip,
                                const std::function<void()>& run);
  void setHeading(const QString& title);

 private:
  Context& context_;
  std::optional<std::tuple<std::uint64_t, editor::Selection, editor::Units, std::string>> shown_;
  QBoxLayout* heading_row_ = nullptr;
  QLabel* heading_ = nullptr;
};

/// `role` picks its look in the style sheet. Its text is never read as markup.
QLabel* makeLabel(const QString& text, const char* role);
/// What a panel says in place of its content.
QLabel* makeHint(const QString& text);
QToolButton* makeButton(QAction* action, Qt::ToolButtonStyle style);

}  // namespace mullion::app
