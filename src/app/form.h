#pragma once

#include <QScrollArea>
#include <QStringList>
#include <functional>
#include <vector>

#include "app/qt_values.h"
#include "core/base/names.h"

class QGridLayout;

namespace mullion::app {

/// Labelled fields. They are made once for each thing that is shown, and read their values anew
/// on `readValues`, except the one that is being typed in. A field is named `field_` and its
/// `name`.
class Form : public QScrollArea {
 public:
  using Text = std::function<QString()>;
  using Format = std::function<QString(double)>;
  struct Range {
    double least = 0;
    double most = 1;
    double step = 1;
  };

  Form();

  /// Empties the form and returns true, unless it was last filled for this key.
  bool restart(const QString& key);
  void readValues();

  /// `note` stands to the right.
  void addText(const QString& name, const Text& get,
               const std::function<void(const std::string&)>& set, const Text& note = {},
               const QString& tip = {});
  void addFact(const QString& name, const Text& get);
  void addChoice(const QString& name, const QStringList& choices, const std::function<int()>& get,
                 const std::function<void(int)>& set);
  void addTick(const QString& name, const QString& text, const std::function<bool()>& get,
               const std::function<void(bool)>& set);
  /// `set` is called while it is dragged.
  void addSlider(const QString& name, const Range& range, const std::function<double()>& get,
                 const std::function<void(double)>& set, const Format& format);
  void addButton(const QString& text, const std::function<void()>& run);
  void addHint(const QString& text);

 private:
  void addRow(const QString& name, QWidget* field, int columns);

  void addNote(const QString& name, const Text& note, int width);

  QString key_;
  QGridLayout* grid_ = nullptr;
  std::vector<std::function<void()>> readers_;
};

template <typename Enum, std::size_t Count>
QStringList choicesOf(const EnumNames<Enum, Count>& names) {
  QStringList choices;
  for (const std::string_view name : names.names) {
    choices.append(titled(name));
  }
  return choices;
}

}  // namespace mullion::app
