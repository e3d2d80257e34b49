#include <QBoxLayout>
#include <QLabel>
#include <QScopedValueRollback>
#include <QScrollBar>
#include <QTimer>

#include "app/panels.h"
#include "app/rules_text.h"

namespace mullion::app {
namespace {

/// Long enough that most words are finished first.
constexpr int typing_pause_ms = 250;

class RulesEditor : public PanelWidget {
 public:
  explicit RulesEditor(Context& context) : PanelWidget(context) {
    QBoxLayout* layout = makeSection("Rules");
    layout->addWidget(text_, 1);
    layout->addWidget(error_label_);
    layout->addWidget(hint_, 1);
    text_->setObjectName("rules");
    text_->installEventFilter(this);
    error_label_->setObjectName("rules_error");
    error_label_->setWordWrap(true);
    error_label_->hide();
    pause_->setObjectName("typing_pause");
    pause_->setSingleShot(true);
    connect(pause_, &QTimer::timeout, this, [this] { apply(); });
    connect(text_, &QPlainTextEdit::textChanged, this, [this] {
      if (!is_showing_) {
        pause_->start(typing_pause_ms);
      }
    });
    connect(text_, &QPlainTextEdit::cursorPositionChanged, this, [this] {
      if (!is_showing_ && text_->hasFocus() && text_->toPlainText() == qt(rules_)) {
        selectRuleAtCursor();
      }
    });
  }

  void refresh() override {
    const QScopedValueRollback showing(is_showing_, true);
    if (isStale()) {
      showRules();
      const int line = editor().selectedRuleLine().value_or(0);
      if (std::exchange(selected_line_, line) != line && line > 0 && !text_->hasFocus()) {
        text_->scrollToLine(line);
      }
    }
    error_label_->setVisible(error_.has_value());
    text_->markLines(selected_line_, error_ ? error_->line : 0);
  }

 protected:
  // What is typed goes to this building before a click elsewhere can select another.
  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    if (event->type() == QEvent::FocusOut && pause_->isActive()) {
      apply();
    }
    return false;
  }

 private:
  /// Replaces the text only if the rules have changed by other means than typing here.
  void showRules() {
    const Building* shown = building();
    const bool has_style = shown != nullptr && shown->style;
    const std::string rules = has_style ? shown->style->text() : "";
    const bool same_building =
        std::exchange(building_, workspace().activeBuilding()) == workspace().activeBuilding();
    if (rules != rules_ || !same_building) {
      const int scrolled = text_->verticalScrollBar()->value();
      rules_ = rules;
      pause_->stop();
      error_.reset();
      text_->setPlainText(qt(rules));
      text_->markLines(0, 0);
      text_->verticalScrollBar()->setValue(same_building ? scrolled : 0);
    }
    setHeading(has_style ? "Rules · " + qt(shown->name) : "Rules");
    text_->setVisible(has_style);
    hint_->setVisible(!has_style);
  }

  void selectRuleAtCursor() {
    editor().selectRuleAt(text_->cursorLine());
    context().changed();
  }

  void apply() {
    pause_->stop();
    const std::string typed = text_->toPlainText().toStdString();
    error_ = typed == rules_ ? std::nullopt : editor().setRules(typed);
    if (error_) {
      error_label_->setText(qt(fmt::format("Line {}: {}", error_->line, error_->message)));
    } else {
      rules_ = typed;
      selectRuleAtCursor();
    }
    context().changed();
  }

  RulesText* text_ = new RulesText;
  QLabel* error_label_ = makeLabel({}, "error");
  QLabel* hint_ = makeHint(
      "Drag a style from the shelf on to a building. Its rules appear here, and the building "
      "follows as you edit them.");
  QTimer* pause_ = new QTimer(this);
  /// The document's rules, as last seen.
  std::string rules_;
  std::optional<std::size_t> building_;
  std::optional<editor::Editor::RulesError> error_;
  int selected_line_ = 0;
  bool is_showing_ = false;
};

}  // namespace

PanelWidget* makeRulesEditor(Context& context) {
  return new RulesEditor(context);
}

}  // namespace mullion::app
