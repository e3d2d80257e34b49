// Finding a command by its words.

#include <QAction>
#include <QApplication>
#include <QBoxLayout>
#include <QDialog>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QTreeWidget>
#include <algorithm>
#include "app/dialogs.h"
#include "app/theme.h"

namespace mullion::app {

namespace {

class CommandSearch : public QDialog {
 public:
  explicit CommandSearch(QWidget* window) : QDialog(window, Qt::Popup) {
    setObjectName("command_search");
    setAttribute(Qt::WA_DeleteOnClose);
    setStyleSheet("#command_search { border: 1px solid " + theme().faint.name() + " }");
    words_->setPlaceholderText("Type a command, such as roof or export");
    list_->setColumnCount(2);
    list_->setHeaderHidden(true);
    list_->setRootIsDecorated(false);
    list_->setFocusPolicy(Qt::NoFocus);
    list_->header()->setStretchLastSection(false);
    list_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    tip_->setProperty("role", "muted");
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(words_);
    layout->addWidget(list_);
    layout->addWidget(tip_);
    connect(words_, &QLineEdit::textChanged, this, [this] { search(); });
    connect(words_, &QLineEdit::returnPressed, this, [this] { run(); });
    connect(list_, &QTreeWidget::itemClicked, this, [this] { run(); });
    connect(list_, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem* item) {
      tip_->setText(item != nullptr ? item->toolTip(0) : "No command has these words.");
    });
    search();
    setGeometry(QRect(window->mapToGlobal(QPoint(window->width() / 2 - 250, 60)), QSize(500, 360)));
    words_->setFocus();
  }

 protected:
  void keyPressEvent(QKeyEvent* event) override {
    if (event->key() == Qt::Key_Up || event->key() == Qt::Key_Down) {
      const int row = list_->currentIndex().row() + (event->key() == Qt::Key_Up ? -1 : 1);
      if (QTreeWidgetItem* item = list_->topLevelItem(row)) {
        list_->setCurrentItem(item);
      }
    } else {
      QDialog::keyPressEvent(event);
    }
  }

 private:
  void search() {
    const QStringList words = words_->text().split(' ', Qt::SkipEmptyParts);
    const auto has_words = [&](const QString& text) {
      return std::ranges::all_of(
          words, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); });
    };
    found_ = parentWidget()->actions();
    found_.removeIf([&](const QAction* action) { return !has_words(action->toolTip()); });
    std::ranges::stable_sort(found_, {}, [&](const QAction* action) {
      return std::pair(!action->isEnabled(), !has_words(action->text()));
    });
    list_->clear();
    for (const QAction* action : found_) {
      auto* item = new QTreeWidgetItem(
          list_, {action->text(), action->shortcut().toString(QKeySequence::NativeText)});
      item->setToolTip(0, action->toolTip().section('\n', 1));
      item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
      item->setForeground(0, action->isEnabled() ? theme().text : theme().faint);
      item->setForeground(1, theme().muted);
    }
    list_->setCurrentItem(list_->topLevelItem(0));
  }

  void run() {
    if (QAction* action = found_.value(list_->currentIndex().row());
        action != nullptr && action->isEnabled()) {
      QMetaObject::invokeMethod(action, &QAction::trigger, Qt::QueuedConnection);
      close();
    }
  }

  QLineEdit* words_ = new QLineEdit;
  QTreeWidget* list_ = new QTreeWidget;
  QLabel* tip_ = new QLabel;
  QList<QAction*> found_;
};

}  // namespace

void showCommandSearch(QWidget* window) {
  (new CommandSearch(window))->show();
}

}  // namespace mullion::app
