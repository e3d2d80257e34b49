#pragma once

#include <QTreeWidget>
#include <functional>
#include <optional>
#include <vector>

class QBoxLayout;
class QLabel;

namespace mullion::app {

struct TableRow {
  QStringList texts;
  /// A swatch before the first text, if it is valid.
  QColor colour;
  /// In the last column.
  std::optional<bool> tick;
  QString tip;

  bool operator==(const TableRow&) const = default;
};

/// Rows that change in place, or a hint while there are none. The first column takes the spare
/// width.
class Table : public QTreeWidget {
 public:
  /// It adds itself and its hint to `layout`. Without headings it shows none.
  Table(QBoxLayout* layout, const QString& name, const QStringList& headings, const QString& hint);

  void showRows(const std::vector<TableRow>& rows, std::optional<std::size_t> current);

  std::function<void(std::size_t row)> on_chosen;
  std::function<void(std::size_t row, bool ticked)> on_ticked;
  /// If set, a double click edits the first `editable_columns`.
  std::function<void(std::size_t row, int column, const std::string& text)> on_typed;
  int editable_columns = 1;

 protected:
  bool edit(const QModelIndex& index, EditTrigger trigger, QEvent* event) override;
  /// Letters are the tools' shortcuts.
  void keyboardSearch(const QString& /*search*/) override {}

 private:
  void showRow(QTreeWidgetItem& item, const TableRow& row);

  QLabel* hint_;
  std::vector<TableRow> rows_;
  bool is_showing_ = false;
};

}  // namespace mullion::app
