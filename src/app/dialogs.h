#pragma once

class QString;
class QWidget;

namespace mullion::app {

/// Finds one of the window's actions by words of its name or its tip, and runs it.
void showCommandSearch(QWidget* window);

void showPage(QWidget* window, const QString& title, const QString& markdown);

/// `credit` is the open project's, and may be empty.
void showAbout(QWidget* window, const QString& credit);

}  // namespace mullion::app
