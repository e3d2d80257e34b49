#include "app/driver/window_driver.h"

#include <QtTest/qtestkeyboard.h>
#include <QtTest/qtestmouse.h>

#include <QAbstractButton>
#include <QApplication>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QScrollArea>
#include <QSettings>
#include <QToolButton>

namespace mullion::test {
namespace {

constexpr int patience_ms = 120'000;

/// One for the process, as Qt wants it.
void startApplication() {
  static std::string name = "mullion";
  static std::array<char*, 2> words{name.data(), nullptr};
  static int count = 1;
  if (qApp == nullptr) {
    new QApplication(count, words.data());
    QApplication::setOrganizationName("mullion");
    QApplication::setQuitOnLastWindowClosed(false);
  }
}

template <typename Widget, typename Test>
Widget* firstVisible(const QWidget& parent, const QString& name, const Test& test) {
  for (Widget* child : parent.findChildren<Widget*>(name)) {
    if (child->isVisible() && test(*child)) {
      return child;
    }
  }
  return nullptr;
}

QAbstractButton* buttonSaying(const QWidget& parent, const QString& text) {
  return firstVisible<QAbstractButton>(parent, {}, [&](const QAbstractButton& button) {
    return button.text().remove('&').contains(text);
  });
}

Vec2 middleOf(const QRect& rect) {
  return {rect.center().x(), rect.center().y()};
}

}  // namespace

WindowDriver::WindowDriver(const std::filesystem::path& samples)
    : samples_(workflows::SampleFolders::usual()) {
  samples_.samples = samples.empty() ? samples_.samples : samples;
  // The real cache is read for the photos that set-up has unpacked, if no other data is named.
  static const std::filesystem::path real_cache = samples_.cache;
  samples_.data = samples_.data.empty() ? real_cache : samples_.data;
  samples_.cache = folder_ / "cache/mullion";
  for (const auto& [variable, name] : {std::pair("XDG_CONFIG_HOME", "config"),
                                       {"XDG_DATA_HOME", "data"},
                                       {"XDG_CACHE_HOME", "cache"}}) {
    qputenv(variable, (folder_ / name).string().c_str());
  }
  qputenv("MESA_SHADER_CACHE_DIR", (real_cache / "shaders").string().c_str());
  startApplication();
  QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope,
                     app::qtPath(folder_ / "config"));
  answer_timer_ = std::make_unique<QTimer>();
  QObject::connect(answer_timer_.get(), &QTimer::timeout, [this] { answerDialog(); });
  answer_timer_->start(20);
  restart();
}

WindowDriver::~WindowDriver() = default;

void WindowDriver::restart() {
  window_.reset();
  window_ = std::make_unique<app::MainWindow>(samples_);
  window_->setGeometry(0, 0, 1280, 720);
  window_->show();
  activate();
  settle();
}

void WindowDriver::activate() {
  if (QApplication::activeWindow() != window_.get() &&
      QApplication::activePopupWidget() == nullptr) {
    // There may be no window manager to do it.
    waitUntil(
        [this] {
          window_->activateWindow();
          return QApplication::activeWindow() == window_.get();
        },
        "the window's activation");
  }
}

void WindowDriver::settle() {
  // A refresh may move widgets, and that calls for another.
  for (int round = 0; round < 2; ++round) {
    window_->refresh();
    QApplication::processEvents();
  }
  QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

bool WindowDriver::isShown(const QString& name) const {
  return firstVisible<QWidget>(*window_, name, [](const QWidget&) { return true; }) != nullptr;
}

QWidget& WindowDriver::widget(const QString& name) const {
  if (auto* found = firstVisible<QWidget>(*window_, name, [](const QWidget&) { return true; })) {
    return *found;
  }
  fail("no widget '{}' is visible", name.toStdString());
}

std::string WindowDriver::textOf(const QString& name) const {
  const auto* own = qobject_cast<const QLabel*>(&widget(name));
  QString text = own != nullptr ? own->text() : "";
  for (const QLabel* label : widget(name).findChildren<QLabel*>()) {
    text += label->text();
  }
  return text.toStdString();
}

Vec2 WindowDriver::rowOf(const QString& view_name, const QString& text, int column) const {
  auto& view = find<QAbstractItemView>(view_name);
  const auto search = [&](Qt::MatchFlag how) {
    return view.model()->match(view.model()->index(0, 0), Qt::DisplayRole, text, 1,
                               how | Qt::MatchRecursive);
  };
  const QModelIndexList rows = search(Qt::MatchExactly) + search(Qt::MatchStartsWith);
  if (rows.empty()) {
    fail("'{}' has no row '{}'", view_name.toStdString(), text.toStdString());
  }
  const QModelIndex cell = rows.front().siblingAtColumn(column);
  view.scrollTo(cell);
  QRect rect = view.visualRect(cell).translated(view.viewport()->pos());
  if (cell.data(Qt::CheckStateRole).isValid()) {
    rect.setWidth(22);
  }
  return middleOf(rect);
}

Vec2 WindowDriver::inScene(const Vec3& point) const {
  return workspace().camera().project(point).value();
}

QPoint WindowDriver::inWindow(const QString& name, const Vec2& at) const {
  return widget(name).mapTo(window_.get(), QPointF(at.x(), at.y()).toPoint());
}

void WindowDriver::hover(const QString& name, const Vec2& at, Modifiers modifiers) {
  QTest::mouseEvent(QTest::MouseMove, window_->windowHandle(), Qt::NoButton, modifiers,
                    inWindow(name, at));
  settle();
}

void WindowDriver::press(const QString& name, const Vec2& at, Qt::MouseButton button,
                         Modifiers modifiers) {
  activate();
  hover(name, at, modifiers);
  QTest::mousePress(window_->windowHandle(), button, modifiers, inWindow(name, at));
  settle();
}

void WindowDriver::release(const QString& name, const Vec2& at, Qt::MouseButton button,
                           Modifiers modifiers) {
  QTest::mouseRelease(window_->windowHandle(), button, modifiers, inWindow(name, at));
  settle();
}

void WindowDriver::click(const QString& name) {
  click(name, middleOf(widget(name).rect()));
}

void WindowDriver::click(const QString& name, const Vec2& at, Modifiers modifiers) {
  press(name, at, Qt::LeftButton, modifiers);
  release(name, at, Qt::LeftButton, modifiers);
}

void WindowDriver::doubleClick(const QString& name, const Vec2& at) {
  activate();
  QTest::mouseDClick(window_->windowHandle(), Qt::LeftButton, {}, inWindow(name, at));
  settle();
}

void WindowDriver::drag(const QString& name, const Vec2& from, const Vec2& to,
                        Qt::MouseButton button, Modifiers modifiers) {
  press(name, from, button, modifiers);
  for (const double part : {0.3, 0.7, 1.0}) {
    hover(name, from + part * (to - from), modifiers);
  }
  release(name, to, button, modifiers);
}

void WindowDriver::wheel(const QString& name, const Vec2& at, int notches) {
  const QPointF point(at.x(), at.y());
  QWheelEvent event(point, widget(name).mapToGlobal(point), {},
                    {0, notches * QWheelEvent::DefaultDeltasPerStep}, Qt::NoButton, {},
                    Qt::NoScrollPhase, false);
  QApplication::sendEvent(&widget(name), &event);
  settle();
}

void WindowDriver::clickWidget(const QWidget& target) {
  activate();
  QTest::mouseClick(window_->windowHandle(), Qt::LeftButton, {},
                    target.mapTo(window_.get(), target.rect().center()));
  settle();
}

void WindowDriver::clickButton(const QString& text) {
  const QAbstractButton* button = buttonSaying(*window_, text);
  if (button == nullptr) {
    fail("no button says '{}'", text.toStdString());
  }
  clickWidget(*button);
}

void WindowDriver::trigger(const QString& action_id) {
  settle();
  auto* action = window_->findChild<QAction*>(action_id);
  if (action == nullptr || !action->isEnabled()) {
    fail("the action '{}' is not enabled", action_id.toStdString());
  }
  if (const auto* button = firstVisible<QToolButton>(*window_, {}, [&](const QToolButton& shown) {
        return shown.defaultAction() == action;
      })) {
    clickWidget(*button);
  } else {
    action->trigger();
    settle();
  }
}

void WindowDriver::type(const QString& text) {
  activate();
  for (const QChar letter : text) {
    if (letter == '\n') {
      QTest::keyClick(window_->windowHandle(), Qt::Key_Return);
    } else {
      QTest::keyClick(window_->windowHandle(), letter.toLatin1());
    }
  }
  settle();
}

void WindowDriver::shortcut(const QString& keys) {
  activate();
  const QKeyCombination combination = QKeySequence(keys)[0];
  QTest::keyClick(window_->windowHandle(), combination.key(), combination.keyboardModifiers());
  settle();
}

void WindowDriver::fill(const QString& field, const QString& text) {
  for (QWidget* parent = widget(field).parentWidget(); parent != nullptr;
       parent = parent->parentWidget()) {
    if (auto* area = qobject_cast<QScrollArea*>(parent)) {
      area->ensureWidgetVisible(&widget(field));
    }
  }
  click(field);
  shortcut("Ctrl+A");
  type(text + '\n');
}

void WindowDriver::dropFiles(const std::vector<std::filesystem::path>& paths) {
  QList<QUrl> urls;
  for (const std::filesystem::path& path : paths) {
    urls.append(QUrl::fromLocalFile(app::qtPath(path)));
  }
  QMimeData files;
  files.setUrls(urls);
  const QPoint at = window_->rect().center();
  QDragEnterEvent enter(at, Qt::CopyAction, &files, Qt::LeftButton, {});
  QApplication::sendEvent(window_->windowHandle(), &enter);
  QDropEvent drop(at, Qt::CopyAction, &files, Qt::LeftButton, {});
  QApplication::sendEvent(window_->windowHandle(), &drop);
  waitUntilIdle();
}

void WindowDriver::waitForStyle(const std::string& name) {
  waitUntil(
      [&] {
        const auto item =
            std::ranges::find(window_->shelf().items(), name, &editor::ShelfItem::name);
        return item == window_->shelf().items().end() ||
               item->state != editor::ShelfItem::State::waiting;
      },
      "the capture of " + name);
  settle();
}

void WindowDriver::dragStyle(const std::string& name, const Vec2& to_in_scene) {
  waitForStyle(name);
  const QPoint to = inWindow("scene", to_in_scene) - inWindow("shelf", Vec2::Zero());
  drag("shelf", rowOf("shelf", app::titled(name)), Vec2(to.x(), to.y()));
}

void WindowDriver::openSample(const std::string& name) {
  window_->documents().openSample(name, false);
  waitUntilIdle();
}

void WindowDriver::answerFileDialog(const std::filesystem::path& path) {
  answers_.push_back(app::qtPath(path));
}

void WindowDriver::answerQuestion(const QString& button_text) {
  answers_.push_back(button_text);
}

void WindowDriver::answerDialog() {
  auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
  if (dialog == nullptr) {
    return;
  }
  if (answers_.empty()) {
    dialog->reject();
    return;
  }
  const QString answer = answers_.front();
  answers_.erase(answers_.begin());
  if (auto* name = dialog->findChild<QLineEdit*>("fileNameEdit")) {
    name->setText(answer);
    QMetaObject::invokeMethod(dialog, &QDialog::accept, Qt::QueuedConnection);
  } else if (QAbstractButton* button = buttonSaying(*dialog, answer)) {
    button->click();
  }
}

void WindowDriver::waitUntil(const std::function<bool()>& is_done, const std::string& what) {
  const QDeadlineTimer deadline(patience_ms *
                                (qEnvironmentVariableIsSet("MULLION_SANITIZED") ? 10LL : 1));
  while (!is_done()) {
    if (deadline.hasExpired()) {
      answers_.clear();  // They would only add failures that follow from this one.
      fail("waited in vain for {}", what);
    }
    QApplication::processEvents(QEventLoop::WaitForMoreEvents);
  }
}

void WindowDriver::waitUntilIdle() {
  const auto is_idle = [this] {
    return !window_->isBusy() && !window_->findChild<QTimer*>("typing_pause")->isActive();
  };
  // Showing a result can start more work, so it must still be idle afterwards, twice over.
  for (int calm_rounds = 0; calm_rounds < 2;) {
    calm_rounds = is_idle() ? calm_rounds + 1 : 0;
    waitUntil(is_idle, "the end of background work");
    settle();
  }
}

QImage WindowDriver::screenshot() {
  waitUntilIdle();
  waitUntil([this] { return !isShown("scene") || find<app::Canvas>("scene").isSettled(true); },
            "the 3D view");
  return window_->grab().toImage();
}

}  // namespace mullion::test
