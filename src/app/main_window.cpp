#include "app/main_window.h"

#include <QApplication>
#include <QBoxLayout>
#include <QClipboard>
#include <QCloseEvent>
#include <QMimeData>
#include <QSettings>
#include <QStackedWidget>

#include "app/canvas.h"
#include "app/panels.h"
#include "app/theme.h"
#include "core/base/platform.h"

namespace mullion::app {
namespace {

constexpr auto clipping_type = "application/x-mullion-clipping";
/// A screen shows no more than this.
constexpr qint64 least_refresh_interval_ms = 15;

std::vector<std::filesystem::path> filesIn(const QMimeData& data) {
  std::vector<std::filesystem::path> paths;
  for (const QUrl& url : data.urls()) {
    if (url.isLocalFile()) {
      paths.push_back(pathOf(url.toLocalFile()));
    }
  }
  return paths;
}

}  // namespace

MainWindow::MainWindow(const workflows::SampleFolders& samples)
    : editor_(makeHost()),
      shelf_(samples, userDataFolder() / "styles", [this] { changed(); }),
      documents_(this, editor_, shelf_, [this] { changed(); }),
      context_{editor_, shelf_, documents_, [this] { changed(); },
               [this](const QString& id) { return actions_[id]; }},
      actions_(context_, this) {
  const QSettings settings;
  applyTheme(settings.value("dark", theme().is_dark).toBool());
  editor_.workspace().units =
      settings.value("feet").toBool() ? editor::Units::feet : editor::Units::metres;
  setWindowIcon(iconNamed("mullion"));
  setAcceptDrops(true);
  setMinimumSize(960, 600);
  if (!restoreGeometry(settings.value("geometry").toByteArray())) {
    resize(1280, 720);
  }
  assemble();
  setFocus();
  refresh_timer_.setSingleShot(true);
  refresh_timer_.setTimerType(Qt::PreciseTimer);
  connect(&refresh_timer_, &QTimer::timeout, this, [this] { refresh(); });
  refresh();
}

MainWindow::~MainWindow() {
  // The panels refer to the members, so they go first.
  hide();
  delete takeCentralWidget();
}

editor::Host MainWindow::makeHost() {
  const auto set_clipboard = [](const std::string& bytes) {
    auto* clipping = new QMimeData;
    clipping->setData(clipping_type, QByteArray::fromStdString(bytes));
    QApplication::clipboard()->setMimeData(clipping);
  };
  const auto clipboard = [] {
    const QMimeData* clipping = QApplication::clipboard()->mimeData();
    return clipping != nullptr ? clipping->data(clipping_type).toStdString() : std::string();
  };
  return {[this] { changed(); }, set_clipboard, clipboard};
}

void MainWindow::assemble() {
  auto* content = new QWidget;
  pages_ = new QStackedWidget;
  pages_->addWidget(makeStartPage(context_));
  pages_->addWidget(makeWorkbench(context_));
  makeBanners(context_, pages_);
  auto* layout = new QVBoxLayout(content);
  layout->setContentsMargins({});
  layout->setSpacing(0);
  layout->addWidget(makeTopBar(context_));
  layout->addWidget(pages_, 1);
  layout->addWidget(makeStatusLine(context_));
  setCentralWidget(content);
  // Parents come before their children, so a panel is shown before it is refreshed.
  for (QWidget* widget : content->findChildren<QWidget*>()) {
    if (auto* panel = dynamic_cast<PanelWidget*>(widget)) {
      panels_.push_back(panel);
    }
  }
}

void MainWindow::changed() {
  if (is_woken_.exchange(true)) {
    return;
  }
  const auto schedule = [this] {
    refresh_timer_.start(static_cast<int>(
        std::max<qint64>(least_refresh_interval_ms - since_refresh_.elapsed(), 0)));
  };
  QMetaObject::invokeMethod(this, schedule, Qt::QueuedConnection);
}

void MainWindow::refresh() {
  is_woken_ = false;
  since_refresh_.start();
  editor_.poll();
  documents_.poll();

  pages_->setCurrentIndex(documents_.shows_start_page ? 0 : 1);
  setWindowTitle(documents_.shows_start_page ? "Mullion[*]" : documents_.name() + "[*] - Mullion");
  setWindowModified(editor_.session().isModified());
  actions_.refresh();
  // The shelf captures only where it shows, and only once the user has nothing else to wait for.
  const bool scene_rests = editor_.workspace().step == editor::Step::design &&
                           dynamic_cast<Canvas&>(*findChild<QWidget*>("scene")).isSettled(true);
  shelf_.poll((documents_.shows_start_page || scene_rests) && !isBusy());
  for (PanelWidget* panel : panels_) {
    try {
      if (panel->isVisibleTo(this)) {
        panel->refresh();
      }
    } catch (const std::exception& error) {
      editor_.session().showBanner(editor::Banner{error.what()});
    }
  }
}

bool MainWindow::isBusy() const {
  return editor_.isBusy() || documents_.isBusy();
}

void MainWindow::closeEvent(QCloseEvent* event) {
  if (!may_close_ && editor_.session().isModified()) {
    event->ignore();
    documents_.confirmDiscard([this] {
      may_close_ = true;
      QMetaObject::invokeMethod(this, &QWidget::close, Qt::QueuedConnection);
    });
    return;
  }
  documents_.endAutosave();
  QSettings settings;
  settings.setValue("geometry", saveGeometry());
  settings.setValue("dark", theme().is_dark);
  settings.setValue("feet", editor_.workspace().units == editor::Units::feet);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  event->setDropAction(Qt::CopyAction);
  event->setAccepted(!filesIn(*event->mimeData()).empty());
}

void MainWindow::dropEvent(QDropEvent* event) {
  event->setDropAction(Qt::CopyAction);
  event->accept();
  // Later, so that the program they came from does not wait on a question.
  const auto open = [this, paths = filesIn(*event->mimeData())] { documents_.open(paths); };
  QMetaObject::invokeMethod(this, open, Qt::QueuedConnection);
}

void MainWindow::keyPressEvent(QKeyEvent* event) {
  if (event->key() == Qt::Key_Escape) {
    editor_.key({editor::Key::Kind::escape});
    changed();
  }
}

void MainWindow::resizeEvent(QResizeEvent* /*event*/) {
  changed();
}

}  // namespace mullion::app
