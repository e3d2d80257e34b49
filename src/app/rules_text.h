#pragma once

#include <QPlainTextEdit>

class QSyntaxHighlighter;

namespace mullion::app {

/// A text box for rules: coloured, with line numbers, and with lines picked out.
class RulesText : public QPlainTextEdit {
 public:
  RulesText();

  /// Lines count from 1; 0 is none.
  void markLines(int selected_line, int error_line);
  void scrollToLine(int line);
  int cursorLine() const { return textCursor().blockNumber() + 1; }

 protected:
  bool event(QEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  void paintNumbers();

  QWidget* gutter_;
  QSyntaxHighlighter* colours_;
  int selected_line_ = 0;
  int error_line_ = 0;
  bool is_dark_;
};

}  // namespace mullion::app
