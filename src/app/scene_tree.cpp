#include <QApplication>
#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QMenu>
#include <QMouseEvent>
#include <QPainter>
#include <QScopedValueRollback>
#include <QTreeWidget>
#include <map>

#include "app/panels.h"
#include "app/theme.h"
#include "document/edits/block_edits.h"

namespace mullion::app {
namespace {

constexpr int eye_column = 1;
constexpr int building_role = Qt::UserRole;
constexpr int block_role = Qt::UserRole + 1;

/// A building, and one of its blocks or none.
using Place = std::pair<std::size_t, std::string>;

editor::Selection selectionOf(const QTreeWidgetItem& item) {
  return {.building = item.data(0, building_role).toULongLong(),
          .block = item.data(0, block_role).toString().toStdString()};
}

/// A tree whose rows are dragged on to one another. It moves nothing itself.
class DragTree : public QTreeWidget {
 public:
  bool isRenaming() const { return state() == EditingState; }

  /// `target` is null below the last row.
  std::function<void(const editor::Selection& dragged, const QTreeWidgetItem* target)> on_drop;

 protected:
  void mousePressEvent(QMouseEvent* event) override {
    QTreeWidget::mousePressEvent(event);
    const QTreeWidgetItem* item = itemAt(event->pos());
    const bool is_block =
        item != nullptr && item->parent() != nullptr && event->button() == Qt::LeftButton;
    dragged_ = is_block ? std::optional(selectionOf(*item)) : std::nullopt;
    pressed_at_ = event->pos();
  }

  void mouseMoveEvent(QMouseEvent* event) override {
    if (!dragged_) {
      QTreeWidget::mouseMoveEvent(event);
    } else if (dragged_to_ || (event->pos() - pressed_at_).manhattanLength() >=
                                  QApplication::startDragDistance()) {
      dragged_to_ = event->pos();
      viewport()->setCursor(Qt::DragMoveCursor);
      viewport()->update();
    }
  }

  void mouseReleaseEvent(QMouseEvent* event) override {
    if (!dragged_to_) {
      QTreeWidget::mouseReleaseEvent(event);
    } else if (viewport()->rect().contains(event->pos())) {
      on_drop(*dragged_, itemAt(event->pos()));
    }
    endDrag();
  }

  void keyPressEvent(QKeyEvent* event) override {
    if (event->key() == Qt::Key_Escape && dragged_to_) {
      endDrag();
    } else {
      QTreeWidget::keyPressEvent(event);
    }
  }

  void paintEvent(QPaintEvent* event) override {
    QTreeWidget::paintEvent(event);
    if (const QTreeWidgetItem* target = dragged_to_ ? itemAt(*dragged_to_) : nullptr) {
      QPainter painter(viewport());
      painter.setPen(QPen(theme().accent, 2));
      painter.drawRect(visualItemRect(target).adjusted(1, 1, -1, -1));
    }
  }

  bool edit(const QModelIndex& index, EditTrigger trigger, QEvent* event) override {
    return index.column() != eye_column && QTreeWidget::edit(index, trigger, event);
  }

 private:
  void endDrag() {
    dragged_.reset();
    dragged_to_.reset();
    viewport()->unsetCursor();
    viewport()->update();
  }

  std::optional<editor::Selection> dragged_;
  QPoint pressed_at_;
  std::optional<QPoint> dragged_to_;
};

class SceneTree : public PanelWidget {
 public:
  explicit SceneTree(Context& context) : PanelWidget(context) {
    QBoxLayout* layout = makeSection("Scene");
    layout->addWidget(tree_, 1);
    layout->addWidget(hint_, 1);
    tree_->setObjectName("tree");
    tree_->setColumnCount(2);
    tree_->setHeaderHidden(true);
    tree_->setIndentation(14);
    tree_->setExpandsOnDoubleClick(false);
    tree_->header()->setStretchLastSection(false);
    tree_->header()->setMinimumSectionSize(20);
    tree_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    tree_->setColumnWidth(eye_column, 26);
    tree_->setContextMenuPolicy(Qt::CustomContextMenu);
    tree_->on_drop = [this](const editor::Selection& dragged, const QTreeWidgetItem* target) {
      reparent(dragged, target != nullptr ? selectionOf(*target)
                                          : editor::Selection{.building = dragged.building});
    };
    connect(tree_, &QTreeWidget::itemSelectionChanged, this, [this] {
      if (!is_showing_) {
        select(tree_->selectedItems().empty() ? editor::Selection()
                                              : selectionOf(*tree_->selectedItems().front()));
      }
    });
    connect(tree_, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem* item, int column) {
      select(selectionOf(*item));
      if (column == eye_column) {
        editor().run("edit.hide");
      }
    });
    connect(tree_, &QTreeWidget::itemChanged, this, [this](QTreeWidgetItem* item) {
      if (!is_showing_) {
        rename(selectionOf(*item), item->text(0).trimmed().toStdString());
      }
    });
    connect(tree_, &QWidget::customContextMenuRequested, this, [this](QPoint at) { showMenu(at); });
  }

  void refresh() override {
    if (tree_->isRenaming() || !isStale()) {
      return;
    }
    const QScopedValueRollback showing(is_showing_, true);
    if (const std::string now = outline(); std::exchange(outline_, now) != now) {
      rebuild();
    }
    tree_->setVisible(!items_.empty());
    hint_->setVisible(items_.empty());
    const editor::Selection& selection = workspace().selection();
    const auto found =
        selection.building ? items_.find({*selection.building, selection.block}) : items_.end();
    if (found == items_.end()) {
      tree_->clearSelection();
    } else if (!found->second->isSelected()) {
      tree_->setCurrentItem(found->second);
    }
  }

 private:
  /// All that the rows show.
  std::string outline() const {
    std::string text = "scene";
    for (const Building& building : editor().document().buildings) {
      text += fmt::format("\n{} {}", building.name, building.hidden);
      for (const Block& block : building.massing.blocks) {
        text += fmt::format("\t{}/{} {} {}", block.parent, block.name, block_kinds[block.kind],
                            block.hidden);
      }
    }
    return text;
  }

  QTreeWidgetItem* addItem(std::size_t building, const std::string& block, const std::string& text,
                           const QString& icon, bool hidden) {
    auto* item = new QTreeWidgetItem({qt(text)});
    item->setData(0, building_role, qulonglong{building});
    item->setData(0, block_role, qt(block));
    item->setIcon(0, iconNamed(icon));
    item->setToolTip(0, plainTip(qt(text)));
    item->setIcon(eye_column, iconNamed(hidden ? "hidden" : "shown"));
    item->setToolTip(eye_column, hidden ? "Show" : "Hide");
    item->setFlags(item->flags() | Qt::ItemIsEditable);
    if (hidden) {
      item->setForeground(0, theme().faint);
    }
    return items_[{building, block}] = item;
  }

  void rebuild() {
    std::map<Place, bool> was_expanded;
    for (const auto& [place, item] : items_) {
      if (item->childCount() > 0) {
        was_expanded[place] = item->isExpanded();
      }
    }
    tree_->clear();
    items_.clear();
    const std::vector<Building>& buildings = editor().document().buildings;
    for (std::size_t index = 0; index < buildings.size(); ++index) {
      const Building& building = buildings[index];
      tree_->addTopLevelItem(addItem(index, "", building.name, "building", building.hidden));
      for (const Block& block : building.massing.blocks) {
        addItem(index, block.name, block.name, "tool." + qt(block_kinds[block.kind]),
                block.hidden || building.hidden);
      }
      for (const Block& block : building.massing.blocks) {
        items_.at({index, block.parent})->addChild(items_.at({index, block.name}));
      }
    }
    tree_->expandToDepth(1);
    for (const auto& [place, item] : items_) {
      if (const auto found = was_expanded.find(place); found != was_expanded.end()) {
        item->setExpanded(found->second);
      }
    }
  }

  void rename(editor::Selection renamed, const std::string& name) {
    outline_.clear();
    const bool done = editor().session().edit("Rename", [&](Document& document) {
      Building& building = document.buildings[*renamed.building];
      if (renamed.block.empty()) {
        building.name = name;
      } else {
        renameBlock(building, renamed.block, name);
      }
    });
    renamed.block = done && !renamed.block.empty() ? name : renamed.block;
    select(renamed);
  }

  void reparent(const editor::Selection& dragged, const editor::Selection& target) {
    if (dragged == target) {
      return;
    }
    const bool done = editor().session().edit("Move in Tree", [&](Document& document) {
      Building& from = document.buildings[*dragged.building];
      if (dragged.building == target.building) {
        reparentBlock(from, dragged.block, target.block);
        return;
      }
      moveBlockTo(from, dragged.block, document.buildings[*target.building], target.block);
      if (from.massing.blocks.empty()) {
        document.buildings.erase(document.buildings.begin() +
                                 static_cast<std::ptrdiff_t>(*dragged.building));
      }
    });
    select(done && dragged.building != target.building ? editor::Selection() : dragged);
  }

  void showMenu(QPoint at) {
    if (tree_->itemAt(at) == nullptr) {
      return;
    }
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction("Rename", this, [this] { tree_->editItem(tree_->currentItem()); });
    for (const char* id :
         {"edit.duplicate", "edit.hide", "view.frame", "model.detach", "edit.delete"}) {
      menu->addAction(context().action(id));
    }
    menu->popup(tree_->viewport()->mapToGlobal(at));
  }

  DragTree* tree_ = new DragTree;
  QLabel* hint_ = makeHint("Buildings and their blocks are listed here as you draw them.");
  std::map<Place, QTreeWidgetItem*> items_;
  std::string outline_;
  bool is_showing_ = false;
};

}  // namespace

PanelWidget* makeSceneTree(Context& context) {
  return new SceneTree(context);
}

}  // namespace mullion::app
