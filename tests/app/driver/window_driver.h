#pragma once

#include <QAbstractItemView>
#include <memory>

#include "app/canvas.h"
#include "app/main_window.h"
#include "support/folders.h"

namespace mullion::test {

/// A real window of 1280 x 720 with scratch user folders, worked through pointer and key events
/// that Qt routes as it does a user's. Widgets are named by objectName, and points are in their
/// logical pixels. Whatever cannot be found, or never happens, throws Error.
class WindowDriver {
 public:
  using Modifiers = Qt::KeyboardModifiers;

  /// The shelf and the start page offer the samples in `samples`; by default, all.
  explicit WindowDriver(const std::filesystem::path& samples = {});
  WindowDriver(const WindowDriver&) = delete;
  WindowDriver& operator=(const WindowDriver&) = delete;
  ~WindowDriver();

  app::MainWindow& window() const { return *window_; }
  editor::Editor& editor() const { return window_->editor(); }
  editor::Workspace& workspace() const { return editor().workspace(); }
  const Document& document() const { return editor().document(); }
  const ScratchFolder& folder() const { return folder_; }
  /// Drops the window without closing it.
  void crash() { window_.reset(); }
  /// Does that, and starts another.
  void restart();

  /// The visible one of this name.
  QWidget& widget(const QString& name) const;
  template <typename Widget>
  Widget& find(const QString& name) const {
    return dynamic_cast<Widget&>(widget(name));
  }
  bool isShown(const QString& name) const;
  /// Of all the labels in a widget.
  std::string textOf(const QString& name) const;
  /// The middle of a cell in the row of a list, table or tree that starts with this text.
  Vec2 rowOf(const QString& view, const QString& text, int column = 0) const;
  /// Where a point of the world shows in `scene`.
  Vec2 inScene(const Vec3& point) const;

  void hover(const QString& name, const Vec2& at, Modifiers modifiers = {});
  void press(const QString& name, const Vec2& at, Qt::MouseButton button = Qt::LeftButton,
             Modifiers modifiers = {});
  void release(const QString& name, const Vec2& at, Qt::MouseButton button = Qt::LeftButton,
               Modifiers modifiers = {});
  void click(const QString& name);
  void click(const QString& name, const Vec2& at, Modifiers modifiers = {});
  void doubleClick(const QString& name, const Vec2& at);
  void drag(const QString& name, const Vec2& from, const Vec2& to,
            Qt::MouseButton button = Qt::LeftButton, Modifiers modifiers = {});
  void wheel(const QString& name, const Vec2& at, int notches);
  /// Clicks the visible button with this text.
  void clickButton(const QString& text);
  /// Clicks the action's button if one shows; otherwise triggers it, as its menu would.
  void trigger(const QString& action_id);

  /// To whatever has the focus. A line feed is Enter.
  void type(const QString& text);
  /// As `Ctrl+Shift+C` or `Esc`.
  void shortcut(const QString& keys);
  /// Clicks a field, replaces its text and presses Enter.
  void fill(const QString& field, const QString& text);

  void dropFiles(const std::vector<std::filesystem::path>& paths);
  /// By its name as in `datasets`. It is waited for if it is still being captured.
  void dragStyle(const std::string& name, const Vec2& to_in_scene);
  void waitForStyle(const std::string& name);
  void openSample(const std::string& name);

  // These two come before the gesture that opens the dialog. Answers are used in their order;
  // a dialog for which there is none is cancelled.
  void answerFileDialog(const std::filesystem::path& path);
  void answerQuestion(const QString& button_text);
  bool hasUnusedAnswers() const { return !answers_.empty(); }

  void waitUntil(const std::function<bool()>& is_done, const std::string& what);
  /// Until solving, capturing and file work are over, and the panels show the result.
  void waitUntilIdle();
  /// Also waits for the 3D view's final quality.
  QImage screenshot();

 private:
  QPoint inWindow(const QString& name, const Vec2& at) const;
  void clickWidget(const QWidget& target);
  void settle();
  void activate();
  void answerDialog();

  ScratchFolder folder_;
  workflows::SampleFolders samples_;
  std::unique_ptr<app::MainWindow> window_;
  std::vector<QString> answers_;
  std::unique_ptr<QTimer> answer_timer_;
};

}  // namespace mullion::test
