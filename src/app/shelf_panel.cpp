#include <QApplication>
#include <QBoxLayout>
#include <QFile>
#include <QKeyEvent>
#include <QLabel>
#include <QMenu>
#include <QToolButton>

#include "app/documents.h"
#include "app/panels.h"
#include "app/shelf_card.h"

namespace mullion::app {
namespace {

class ShelfPanel : public PanelWidget {
 public:
  ShelfPanel(Context& context, QWidget* scene) : PanelWidget(context), scene_(scene) {
    makeSection("Styles · drag one on to a building")->addWidget(cards_);
    add_ = addHeadingButton("add", "Put this building's style on the shelf",
                            [&context] { context.action("file.shelve_style")->trigger(); });
    cards_->viewport()->installEventFilter(this);
    cards_->installEventFilter(this);
    cards_->viewport()->setCursor(Qt::OpenHandCursor);
    cards_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(cards_, &QListWidget::itemActivated, this,
            [this](QListWidgetItem* item) { apply(cards_->row(item), std::nullopt); });
    connect(cards_, &QWidget::customContextMenuRequested, this,
            [this](QPoint at) { showMenu(at); });
  }

  void refresh() override {
    add_->setEnabled(building() != nullptr && building()->style);
    if (std::exchange(revision_, context().shelf.revision()) == context().shelf.revision()) {
      return;
    }
    items_.clear();
    std::vector<Card> cards;
    for (const editor::ShelfItem& item : context().shelf.items()) {
      if (item.state != editor::ShelfItem::State::needs_photos) {
        items_.push_back(item);
        cards.push_back(cardOf(item));
      }
    }
    cards_->showCards(std::move(cards));
  }

 protected:
  // The style never leaves the window, so the pointer is followed here and not by the system.
  bool eventFilter(QObject* watched, QEvent* event) override {
    if (event->type() == QEvent::KeyPress && ghost_ != nullptr &&
        dynamic_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape) {
      endDrag();
      return true;
    }
    const auto* mouse = watched == cards_->viewport() ? dynamic_cast<QMouseEvent*>(event) : nullptr;
    if (mouse == nullptr) {
      return false;
    }
    if (event->type() == QEvent::MouseButtonPress && mouse->button() == Qt::LeftButton) {
      pressed_at_ = mouse->pos();
      pressed_ = cards_->indexAt(pressed_at_).row();
    } else if (event->type() == QEvent::MouseMove && pressed_ >= 0) {
      drag(mouse->pos());
      return true;
    } else if (event->type() == QEvent::MouseButtonRelease) {
      if (ghost_ != nullptr && inScene(mouse->pos())) {
        apply(pressed_, inScene(mouse->pos()));
      }
      endDrag();
    }
    return false;
  }

 private:
  std::optional<Vec2> inScene(QPoint at) const {
    const QPoint point = scene_->mapFromGlobal(cards_->viewport()->mapToGlobal(at));
    return scene_->rect().contains(point) ? std::optional(Vec2(point.x(), point.y()))
                                          : std::nullopt;
  }

  void drag(QPoint at) {
    if (ghost_ == nullptr) {
      if ((at - pressed_at_).manhattanLength() < QApplication::startDragDistance()) {
        return;
      }
      ghost_ = new QLabel(window());
      ghost_->setAttribute(Qt::WA_TransparentForMouseEvents);
      ghost_->setPixmap(cards_->viewport()->grab(cards_->visualItemRect(cards_->item(pressed_))));
      ghost_->adjustSize();
      ghost_->show();
    }
    ghost_->move(cards_->viewport()->mapTo(window(), at) + QPoint(14, 14));
    editor().previewDrop(inScene(at));
    context().changed();
  }

  void endDrag() {
    pressed_ = -1;
    delete std::exchange(ghost_, nullptr);
    editor().previewDrop(std::nullopt);
    context().changed();
  }

  void apply(std::size_t index, std::optional<Vec2> at) {
    if (index >= items_.size()) {
      return;
    }
    const editor::ShelfItem& item = items_[index];
    if (item.style) {
      editor().applyStyle(*item.style, std::move(at));
      scene_->setFocus();
    } else if (item.state == editor::ShelfItem::State::failed) {
      editor().session().showBanner(editor::Banner{item.note});
    } else {
      editor().session().showBanner(editor::Banner{
          "This style is still being captured from its photos. That happens only once.", false});
    }
    context().changed();
  }

  void showMenu(QPoint at) {
    const int row = cards_->indexAt(at).row();
    if (row < 0) {
      return;
    }
    const editor::ShelfItem item = items_[row];
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction("Put on the Selected Building", this, [=, this] { apply(row, std::nullopt); });
    if (item.isSample()) {
      menu->addAction("Open the Sample", this,
                      [=, this] { context().documents.openSample(item.name, false); });
    } else {
      menu->addAction("Move to Trash", this, [=, this] {
        if (!QFile::moveToTrash(qtPath(item.file))) {
          editor().session().showBanner(editor::Banner{
              item.file.string() + ": it cannot be moved to the trash; delete the file yourself"});
        }
        context().shelf.rescan();
        context().changed();
      });
    }
    menu->popup(cards_->viewport()->mapToGlobal(at));
  }

  QWidget* scene_;
  Cards* cards_ = new Cards("shelf", {102, 64}, false);
  QToolButton* add_ = nullptr;
  std::vector<editor::ShelfItem> items_;
  std::uint64_t revision_ = 0;
  int pressed_ = -1;
  QPoint pressed_at_;
  QLabel* ghost_ = nullptr;
};

}  // namespace

PanelWidget* makeShelfPanel(Context& context, QWidget* scene) {
  return new ShelfPanel(context, scene);
}

}  // namespace mullion::app
