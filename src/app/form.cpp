#include "app/form.h"

#include <QCheckBox>
#include <QComboBox>
#include <QGridLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSlider>
#include <QStyledItemDelegate>

namespace mullion::app {
namespace {

/// Enter applies and Esc gives up. Either hands the keys back to the window's shortcuts.
class TextField : public QLineEdit {
 protected:
  void keyPressEvent(QKeyEvent* event) override {
    const int key = event->key();
    if (key != Qt::Key_Escape && key != Qt::Key_Return && key != Qt::Key_Enter) {
      QLineEdit::keyPressEvent(event);
      return;
    }
    while (key == Qt::Key_Escape && isUndoAvailable()) {
      undo();
    }
    window()->setFocus();
  }

  // One mostly replaces a value, so the first click selects it.
  void focusInEvent(QFocusEvent* event) override {
    QLineEdit::focusInEvent(event);
    is_fresh_ = event->reason() == Qt::MouseFocusReason;
  }

  void mouseReleaseEvent(QMouseEvent* event) override {
    QLineEdit::mouseReleaseEvent(event);
    if (std::exchange(is_fresh_, false) && !hasSelectedText()) {
      selectAll();
    }
  }

 private:
  bool is_fresh_ = false;
};

QLabel* label(const QString& text, const char* role) {
  auto* made = new QLabel(text);
  made->setTextFormat(Qt::PlainText);
  made->setProperty("role", role);
  return made;
}

}  // namespace

Form::Form() {
  setWidgetResizable(true);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setFocusPolicy(Qt::NoFocus);
}

bool Form::restart(const QString& key) {
  if (grid_ != nullptr && key == key_) {
    return false;
  }
  key_ = key;
  readers_.clear();
  if (QWidget* old = widget()) {
    // What is half typed belongs to what was shown, and must not go to what is shown next.
    for (QWidget* field : old->findChildren<QWidget*>()) {
      field->blockSignals(true);
    }
    if (old->isAncestorOf(window()->focusWidget())) {
      window()->setFocus();
    }
    takeWidget()->deleteLater();
  }
  auto* content = new QWidget;
  content->setObjectName("form");
  auto* layout = new QVBoxLayout(content);
  layout->setContentsMargins(12, 2, 12, 8);
  grid_ = new QGridLayout;
  grid_->setHorizontalSpacing(8);
  grid_->setVerticalSpacing(4);
  grid_->setColumnStretch(1, 1);
  layout->addLayout(grid_);
  layout->addStretch();
  setWidget(content);
  return true;
}

void Form::readValues() {
  for (const std::function<void()>& read : readers_) {
    read();
  }
}

void Form::addRow(const QString& name, QWidget* field, int columns) {
  const int row = grid_->rowCount();
  field->setObjectName("field_" + name);
  field->setAccessibleName(titled(name.toStdString()));
  field->setSizePolicy(QSizePolicy::Ignored, field->sizePolicy().verticalPolicy());
  grid_->addWidget(label(field->accessibleName(), "muted"), row, 0);
  grid_->addWidget(field, row, 1, 1, columns);
}

void Form::addText(const QString& name, const Text& get,
                   const std::function<void(const std::string&)>& set, const Text& note,
                   const QString& tip) {
  auto* field = new TextField;
  field->setToolTip(tip);
  addRow(name, field, note ? 1 : 2);
  connect(field, &QLineEdit::editingFinished, field, [=] {
    if (field->isModified()) {
      field->setModified(false);
      set(field->text().trimmed().toStdString());
    }
  });
  readers_.emplace_back([=] {
    if (const QString text = get(); !field->isModified() && field->text() != text) {
      field->setText(text);
      field->setCursorPosition(0);
    }
  });
  if (note) {
    addNote(name, note, 58);
  }
}

void Form::addNote(const QString& name, const Text& note, int width) {
  QLabel* value = label({}, "muted");
  value->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  value->setMinimumWidth(width);
  value->setObjectName("value_" + name);
  grid_->addWidget(value, grid_->rowCount() - 1, 2);
  readers_.emplace_back([=] { value->setText(note()); });
}

void Form::addSlider(const QString& name, const Range& range, const std::function<double()>& get,
                     const std::function<void(double)>& set, const Format& format) {
  auto* slider = new QSlider(Qt::Horizontal);
  slider->setRange(qRound(range.least / range.step), qRound(range.most / range.step));
  slider->setFocusPolicy(Qt::TabFocus);
  addRow(name, slider, 1);
  connect(slider, &QSlider::valueChanged, slider, [=](int steps) { set(steps * range.step); });
  readers_.emplace_back([=] {
    const QSignalBlocker silent(slider);
    slider->setValue(qRound(get() / range.step));
  });
  addNote(name, [=] { return format(get()); }, 40);
}

void Form::addFact(const QString& name, const Text& get) {
  QLabel* value = label({}, "value");
  value->setWordWrap(true);
  value->setContentsMargins(0, 2, 0, 2);
  addRow(name, value, 2);
  readers_.emplace_back([=] { value->setText(get()); });
}

void Form::addChoice(const QString& name, const QStringList& choices,
                     const std::function<int()>& get, const std::function<void(int)>& set) {
  auto* box = new QComboBox;
  box->setItemDelegate(new QStyledItemDelegate(box));
  box->addItems(choices);
  box->setFocusPolicy(Qt::TabFocus);
  addRow(name, box, 2);
  connect(box, &QComboBox::activated, box, set);
  readers_.emplace_back([=] { box->setCurrentIndex(get()); });
}

void Form::addTick(const QString& name, const QString& text, const std::function<bool()>& get,
                   const std::function<void(bool)>& set) {
  auto* box = new QCheckBox(text);
  addRow(name, box, 2);
  connect(box, &QCheckBox::clicked, box, set);
  readers_.emplace_back([=] { box->setChecked(get()); });
}

void Form::addButton(const QString& text, const std::function<void()>& run) {
  auto* button = new QPushButton(text);
  button->setObjectName("field_" + text);
  grid_->addWidget(button, grid_->rowCount(), 0, 1, 3);
  connect(button, &QPushButton::clicked, button, run);
}

void Form::addHint(const QString& text) {
  QLabel* hint = label(text, "muted");
  hint->setWordWrap(true);
  hint->setContentsMargins(0, 2, 0, 2);
  grid_->addWidget(hint, grid_->rowCount(), 0, 1, 3);
}

}  // namespace mullion::app
