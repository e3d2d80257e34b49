#pragma once

#include <QElapsedTimer>
#include <QMainWindow>
#include <QTimer>
#include <atomic>

#include "app/action_set.h"
#include "app/documents.h"
#include "editor/shelf.h"

class QStackedWidget;

namespace mullion::app {

/// Assembles the panels round one editor, and refreshes them when it may have changed.
class MainWindow : public QMainWindow {
 public:
  explicit MainWindow(const workflows::SampleFolders& samples = workflows::SampleFolders::usual());
  MainWindow(const MainWindow&) = delete;
  MainWindow& operator=(const MainWindow&) = delete;
  ~MainWindow() override;

  editor::Editor& editor() { return editor_; }
  Documents& documents() { return documents_; }
  const editor::Shelf& shelf() const { return shelf_; }

  /// Has background work taken in and the panels refreshed, soon. It may be called from any thread.
  void changed();
  /// Takes in background work and refreshes the panels now.
  void refresh();
  /// Something is being solved, captured, read or written, not counting the shelf and the 3D view.
  bool isBusy() const;

 protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  editor::Host makeHost();
  void assemble();

  // Before all that has threads, which wake the window until they end.
  std::atomic<bool> is_woken_ = false;
  QTimer refresh_timer_;
  QElapsedTimer since_refresh_;

  editor::Editor editor_;
  editor::Shelf shelf_;
  Documents documents_;
  Context context_;
  ActionSet actions_;
  QStackedWidget* pages_ = nullptr;
  std::vector<PanelWidget*> panels_;
  bool may_close_ = false;
};

}  // namespace mullion::app
