#include "app/file_dialogs.h"

#include <QFileDialog>
#include <QRegularExpression>
#include <QSettings>

#include "app/qt_values.h"

namespace mullion::app {
namespace {

std::vector<std::filesystem::path> ask(QFileDialog& dialog) {
  std::vector<std::filesystem::path> paths;
  dialog.resize(760, 460);
  if (dialog.exec() == QDialog::Accepted) {
    QSettings().setValue("folder", dialog.directory().absolutePath());
    for (const QString& file : dialog.selectedFiles()) {
      paths.push_back(pathOf(file));
    }
  }
  return paths;
}

std::optional<std::filesystem::path> askForOne(QFileDialog& dialog) {
  const std::vector<std::filesystem::path> paths = ask(dialog);
  return paths.empty() ? std::nullopt : std::optional(paths.front());
}

QString lastFolder() {
  return QSettings().value("folder", QDir::homePath()).toString();
}

}  // namespace

std::vector<std::filesystem::path> askForFiles(QWidget* parent, const QString& title,
                                               const QStringList& filters) {
  QFileDialog dialog(parent, title, lastFolder());
  dialog.setFileMode(QFileDialog::ExistingFiles);
  dialog.setNameFilters(filters + QStringList("All files (*)"));
  dialog.setOption(QFileDialog::HideNameFilterDetails);
  return ask(dialog);
}

std::optional<std::filesystem::path> askForFolder(QWidget* parent, const QString& title) {
  QFileDialog dialog(parent, title, lastFolder());
  dialog.setFileMode(QFileDialog::Directory);
  return askForOne(dialog);
}

std::optional<std::filesystem::path> askWhereToSave(QWidget* parent, const QString& title,
                                                    const QString& name,
                                                    const QStringList& filters) {
  QFileDialog dialog(parent, title, lastFolder());
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setNameFilters(filters);
  const auto follow_filter = [&dialog](const QString& filter) {
    dialog.setDefaultSuffix(QRegularExpression(R"(\*\.([\w.]+))").match(filter).captured(1));
  };
  follow_filter(filters.front());
  QObject::connect(&dialog, &QFileDialog::filterSelected, follow_filter);
  dialog.selectFile(name + '.' + dialog.defaultSuffix());
  const QString patterns = filters.join(' ').replace(')', ' ');
  while (std::optional<std::filesystem::path> path = askForOne(dialog)) {
    if (patterns.contains(qtPath(path->extension()) + ' ', Qt::CaseInsensitive)) {
      return path;
    }
    // Qt takes the `.2` of `house v1.2` for an ending, and adds none.
    *path += '.' + dialog.defaultSuffix().toStdString();
    if (std::error_code ignored; !std::filesystem::exists(*path, ignored)) {
      return path;
    }
    dialog.selectFile(qtPath(path->filename()));  // It has yet to ask about replacing that one.
  }
  return std::nullopt;
}

}  // namespace mullion::app
