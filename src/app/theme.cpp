#include "app/theme.h"

#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPixmapCache>
#include <QProxyStyle>
#include <QSvgRenderer>
#include <map>

namespace mullion::app {
namespace {

const Theme light_theme{.is_dark = false,
                        .window = 0xf1f0ed,
                        .panel = 0xfbfaf8,
                        .field = 0xffffff,
                        .well = 0xdedcd8,
                        .line = 0xd9d6d0,
                        .hover = 0xe9e7e2,
                        .chosen = 0xfbdfc8,
                        .text = 0x26282c,
                        .muted = 0x686b72,
                        .faint = 0xa9abb0,
                        .accent = 0xe8762c,
                        .button = 0xc85a14,
                        .error = 0xb3261e,
                        .alarm = 0xfdeae7,
                        .keyword = 0x8a3fb5,
                        .number = 0x1764b8,
                        .string = 0x26773b};
const Theme dark_theme{.is_dark = true,
                       .window = 0x1d1f23,
                       .panel = 0x26292e,
                       .field = 0x1a1c1f,
                       .well = 0x141518,
                       .line = 0x3a3e45,
                       .hover = 0x33373d,
                       .chosen = 0x573a26,
                       .text = 0xe6e7e9,
                       .muted = 0x9da2ab,
                       .faint = 0x676c75,
                       .accent = 0xf08a44,
                       .button = 0xc85a14,
                       .error = 0xff9d94,
                       .alarm = 0x452625,
                       .keyword = 0xd0a0f0,
                       .number = 0x82bcf5,
                       .string = 0x93d19b};

const Theme* current = &light_theme;

QByteArray resource(const QString& name) {
  QFile file(":/" + name);
  return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

class ThemedIcon : public QIconEngine {
 public:
  explicit ThemedIcon(QString name) : name_(std::move(name)) {}

  QIconEngine* clone() const override { return new ThemedIcon(name_); }

  void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
    painter->drawPixmap(rect,
                        pixmap(rect.size() * painter->device()->devicePixelRatioF(), mode, state));
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
    const QString ink = theme().text.name();
    const int side = std::min(size.width(), size.height());
    const QString key = QString("%1 %2 %3 %4").arg(name_, ink).arg(side).arg(mode);
    QPixmap drawn;
    if (side > 0 && !QPixmapCache::find(key, &drawn)) {
      drawn = QPixmap(side, side);
      drawn.fill(Qt::transparent);
      QPainter painter(&drawn);
      QSvgRenderer(resource("icons/" + name_ + ".svg").replace("currentColor", ink.toLatin1()))
          .render(&painter);
      if (mode == QIcon::Disabled) {
        painter.setCompositionMode(QPainter::CompositionMode_SourceIn);
        painter.fillRect(drawn.rect(), theme().faint);
      }
      painter.end();
      QPixmapCache::insert(key, drawn);
    }
    return drawn;
  }

 private:
  QString name_;
};

/// Gives Qt's own dialogs our icons.
class HouseStyle : public QProxyStyle {
 public:
  HouseStyle() : QProxyStyle("Fusion") {}

  QIcon standardIcon(StandardPixmap icon, const QStyleOption* option,
                     const QWidget* widget) const override {
    static const std::map<StandardPixmap, const char*> names{
        {SP_MessageBoxWarning, "warning"}, {SP_MessageBoxQuestion, "warning"},
        {SP_DirIcon, "file.open"},         {SP_FileDialogToParent, "up"},
        {SP_FileDialogNewFolder, "add"},   {SP_ArrowBack, "edit.undo"},
        {SP_ArrowForward, "edit.redo"}};
    const auto found = names.find(icon);
    return found != names.end() ? iconNamed(found->second)
                                : QProxyStyle::standardIcon(icon, option, widget);
  }

  int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                QStyleHintReturn* result) const override {
    // Alt switches snapping off, so it must not take the keys to the menu bar.
    const bool is_off = hint == SH_MenuBar_AltKeyNavigation || hint == SH_UnderlineShortcut;
    return is_off ? 0 : QProxyStyle::styleHint(hint, option, widget, result);
  }
};

QString styleSheetOf(const Theme& colours) {
  const std::map<QString, QColor> named{
      {"@window", colours.window}, {"@panel", colours.panel},   {"@field", colours.field},
      {"@line", colours.line},     {"@hover", colours.hover},   {"@chosen", colours.chosen},
      {"@text", colours.text},     {"@muted", colours.muted},   {"@faint", colours.faint},
      {"@accent", colours.accent}, {"@button", colours.button}, {"@error", colours.error},
      {"@alarm", colours.alarm}};
  QString sheet = resource("theme.qss");
  for (const auto& [name, colour] : named) {
    sheet.replace(name, colour.name());
  }
  return sheet;
}

}  // namespace

const Theme& theme() {
  return *current;
}

void applyTheme(bool dark) {
  if (qApp->styleSheet().isEmpty()) {
    QApplication::setStyle(new HouseStyle);
    QFont font;
    font.setFamilies({"Inter", font.family()});
    font.setPixelSize(12);
    QApplication::setFont(font);
  } else if (dark == current->is_dark) {
    return;
  }
  current = dark ? &dark_theme : &light_theme;
  QPalette palette(current->text, current->panel, current->hover, current->line, current->line,
                   current->text, current->text, current->field, current->window);
  palette.setColor(QPalette::Highlight, current->chosen);
  palette.setColor(QPalette::HighlightedText, current->text);
  palette.setColor(QPalette::PlaceholderText, current->muted);
  palette.setColor(QPalette::Link, current->accent);
  QApplication::setPalette(palette);
  qApp->setStyleSheet(styleSheetOf(*current));
}

QIcon iconNamed(const QString& name) {
  return QIcon(new ThemedIcon(name));
}

}  // namespace mullion::app
