#include "app/rules_text.h"

#include <QKeyEvent>
#include <QPainter>
#include <QRegularExpression>
#include <QScrollBar>
#include <QSyntaxHighlighter>
#include <QTextBlock>
#include <array>

#include "app/theme.h"

namespace mullion::app {
namespace {

constexpr int gutter_width = 32;

class RuleColours : public QSyntaxHighlighter {
 public:
  using QSyntaxHighlighter::QSyntaxHighlighter;

 protected:
  void highlightBlock(const QString& text) override {
    constexpr int in_comment = 1;
    static const QRegularExpression tokens(
        R"((//.*|#.*|/\*.*?(?:\*/|$))|("[^"]*"?)|(^\s*\w+(?=\s*-->))|)"
        R"(\b(attr|const|case|else|split|fit|floors|choose|comp|verge|curve|row|ring|flip|within|NIL|[istr](?=\())\b|)"
        R"(([~']?\b\d+(?:\.\d+)?)|(-->|[{}|:*]))");
    const Theme& colours = theme();
    const std::array of_group{colours.muted,   colours.string, colours.accent,
                              colours.keyword, colours.number, colours.muted};
    // A comment that is still open is read as if it began again on this line.
    const int added = previousBlockState() == in_comment ? 2 : 0;
    setCurrentBlockState(0);
    for (const QRegularExpressionMatch& match :
         tokens.globalMatch(added > 0 ? "/*" + text : text)) {
      const auto start = static_cast<int>(std::max<qsizetype>(match.capturedStart() - added, 0));
      setFormat(start, static_cast<int>(match.capturedEnd()) - added - start,
                of_group[match.lastCapturedIndex() - 1]);
      if (match.captured().startsWith("/*") && !match.captured().mid(2).endsWith("*/")) {
        setCurrentBlockState(in_comment);
      }
    }
  }
};

}  // namespace

RulesText::RulesText()
    : gutter_(new QWidget(this)), colours_(new RuleColours(document())), is_dark_(theme().is_dark) {
  QFont mono("DejaVu Sans Mono");
  mono.setStyleHint(QFont::Monospace);
  mono.setPixelSize(11);
  setFont(mono);
  gutter_->setFont(mono);
  setTabStopDistance(2 * QFontMetricsF(mono).horizontalAdvance(' '));
  setViewportMargins(gutter_width, 0, 0, 0);
  gutter_->installEventFilter(this);
  connect(this, &QPlainTextEdit::updateRequest, this, [this] { gutter_->update(); });
}

void RulesText::markLines(int selected_line, int error_line) {
  const bool same_theme = std::exchange(is_dark_, theme().is_dark) == theme().is_dark;
  if (same_theme && selected_line == selected_line_ && error_line == error_line_ &&
      extraSelections().empty() == (selected_line + error_line == 0)) {
    return;
  }
  if (!same_theme) {
    const QSignalBlocker blocker(this);
    colours_->rehighlight();
  }
  selected_line_ = selected_line;
  error_line_ = error_line;
  QList<QTextEdit::ExtraSelection> marks;
  for (const auto& [line, colour] :
       {std::pair(selected_line, theme().chosen), {error_line, theme().alarm}}) {
    if (const QTextBlock block = document()->findBlockByNumber(line - 1); block.isValid()) {
      QTextEdit::ExtraSelection mark{QTextCursor(block), {}};
      mark.cursor.movePosition(QTextCursor::EndOfBlock, QTextCursor::KeepAnchor);
      mark.format.setBackground(colour);
      if (line == error_line) {
        mark.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
        mark.format.setUnderlineColor(theme().error);
      }
      marks.append(mark);
    }
  }
  setExtraSelections(marks);
  gutter_->update();
}

void RulesText::scrollToLine(int line) {
  setTextCursor(QTextCursor(document()->findBlockByNumber(line - 1)));
  centerCursor();
}

bool RulesText::event(QEvent* event) {
  // Once the typing is undone, undoing goes on in the document.
  if (event->type() == QEvent::ShortcutOverride) {
    const auto& key = *dynamic_cast<QKeyEvent*>(event);
    if ((key.matches(QKeySequence::Undo) && !document()->isUndoAvailable()) ||
        (key.matches(QKeySequence::Redo) && !document()->isRedoAvailable())) {
      event->ignore();
      return false;
    }
  }
  return QPlainTextEdit::event(event);
}

bool RulesText::eventFilter(QObject* watched, QEvent* event) {
  if (watched == gutter_ && event->type() == QEvent::Paint) {
    paintNumbers();
    return true;
  }
  return QPlainTextEdit::eventFilter(watched, event);
}

void RulesText::resizeEvent(QResizeEvent* event) {
  QPlainTextEdit::resizeEvent(event);
  gutter_->setGeometry(0, 0, gutter_width, height());
}

void RulesText::paintNumbers() {
  QPainter painter(gutter_);
  for (QTextBlock block = firstVisibleBlock(); block.isValid(); block = block.next()) {
    const double top = blockBoundingGeometry(block).translated(contentOffset()).top();
    if (top > height()) {
      break;
    }
    const int line = block.blockNumber() + 1;
    painter.setPen(line == error_line_      ? theme().error
                   : line == selected_line_ ? theme().text
                                            : theme().faint);
    painter.drawText(QRectF(0, top, gutter_width - 4, fontMetrics().height()), Qt::AlignRight,
                     QString::number(line));
  }
}

}  // namespace mullion::app
