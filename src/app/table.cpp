#include "app/table.h"

#include "app/qt_values.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QPainter>
#include <QScopedValueRollback>

namespace mullion::app {
namespace {

QIcon swatch(const QColor& colour) {
  QPixmap pixmap(48, 48);
  pixmap.fill(Qt::transparent);
  QPainter painter(&pixmap);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(colour);
  painter.drawRoundedRect(9, 9, 30, 30, 8, 8);
  painter.end();
  QIcon icon(pixmap);
  icon.addPixmap(pixmap, QIcon::Selected);
  return icon;
}

}  // namespace

Table::Table(QBoxLayout* layout, const QString& name, const QStringList& headings,
             const QString& hint)
    : hint_(new QLabel(hint)) {
  setObjectName(name);
  setHeaderLabels(headings);
  setHeaderHidden(headings.join("").isEmpty());
  setRootIsDecorated(false);
  setUniformRowHeights(true);

  setMinimumHeight(50);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  header()->setStretchLastSection(false);
  header()->setMinimumSectionSize(20);
  header()->setSectionsMovable(false);
  header()->setSectionResizeMode(QHeaderView::ResizeToContents);
  header()->setSectionResizeMode(0, QHeaderView::Stretch);
  hint_->setProperty("role", "hint");
  hint_->setWordWrap(true);
  hint_->setAlignment(Qt::AlignTop);
  layout->addWidget(this, 1);
  layout->addWidget(hint_, 1);

  connect(this, &QTreeWidget::itemSelectionChanged, this, [this] {
    if (!is_showing_ && on_chosen && !selectedItems().empty()) {
      on_chosen(indexOfTopLevelItem(selectedItems().front()));
    }
  });
  connect(this, &QTreeWidget::itemChanged, this, [this](QTreeWidgetItem* item, int column) {
    if (is_showing_) {
      return;
    }
    const int row = indexOfTopLevelItem(item);
    // The row is written again, in case the change is refused.
    const bool is_tick = std::exchange(rows_[row], {}).tick && column == columnCount() - 1;
    if (is_tick) {
      on_ticked(row, item->checkState(column) == Qt::Checked);
    } else {
      on_typed(row, column, item->text(column).trimmed().toStdString());
    }
  });
}

bool Table::edit(const QModelIndex& index, EditTrigger trigger, QEvent* event) {
  const bool is_editable = on_typed && index.column() < editable_columns;
  return QTreeWidget::edit(index, is_editable ? trigger : NoEditTriggers, event);
}

void Table::showRow(QTreeWidgetItem& item, const TableRow& row) {
  const int last = columnCount() - 1;
  for (int column = 0; column <= last; ++column) {
    item.setText(column, row.texts.value(column));
    item.setToolTip(column, plainTip(row.tip));
  }
  item.setIcon(0, row.colour.isValid() ? swatch(row.colour) : QIcon());
  item.setData(last, Qt::CheckStateRole,
               row.tick ? QVariant(*row.tick ? Qt::Checked : Qt::Unchecked) : QVariant());
  item.setFlags(item.flags() | Qt::ItemIsEditable);
}

void Table::showRows(const std::vector<TableRow>& rows, std::optional<std::size_t> current) {
  const QScopedValueRollback showing(is_showing_, true);
  setVisible(!rows.empty());
  hint_->setVisible(rows.empty());
  const auto count = static_cast<int>(rows.size());
  while (topLevelItemCount() > count) {
    delete topLevelItem(count);
  }
  rows_.resize(rows.size());
  for (int row = 0; row < count; ++row) {
    QTreeWidgetItem* item =
        row < topLevelItemCount() ? topLevelItem(row) : new QTreeWidgetItem(this);
    const bool is_typed_in = state() == EditingState && item == currentItem();
    if (!is_typed_in && rows_[row] != rows[row]) {
      rows_[row] = rows[row];
      showRow(*item, rows[row]);
    }
  }
  QTreeWidgetItem* wanted = current ? topLevelItem(static_cast<int>(*current)) : nullptr;
  if (wanted != nullptr && !wanted->isSelected()) {
    setCurrentItem(wanted);
  } else if (wanted == nullptr && on_chosen) {
    clearSelection();
  }
}

}  // namespace mullion::app
