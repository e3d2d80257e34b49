#pragma once

#include <QColor>
#include <QIcon>

namespace mullion::app {

struct Theme {
  bool is_dark = false;
  QColor window;
  QColor panel;
  QColor field;
  /// Behind photos.
  QColor well;
  QColor line;
  QColor hover;
  QColor chosen;
  QColor text;
  QColor muted;
  QColor faint;
  QColor accent;
  QColor button;
  QColor error;
  /// Behind an error.
  QColor alarm;
  QColor keyword;
  QColor number;
  QColor string;
};

const Theme& theme();

/// Styles the whole application.
void applyTheme(bool dark);

/// `resources/icons/NAME.svg`, drawn sharp at any size, in whichever theme is then in force.
QIcon iconNamed(const QString& name);

}  // namespace mullion::app
