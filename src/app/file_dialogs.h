#pragma once

#include <QStringList>
#include <filesystem>
#include <optional>
#include <vector>

class QWidget;

// Each starts in the folder that was last used, and gives nothing if it is cancelled.

namespace mullion::app {

std::vector<std::filesystem::path> askForFiles(QWidget* parent, const QString& title,
                                               const QStringList& filters);
std::optional<std::filesystem::path> askForFolder(QWidget* parent, const QString& title);

/// A name with no extension gets that of the chosen filter.
std::optional<std::filesystem::path> askWhereToSave(QWidget* parent, const QString& title,
                                                    const QString& name,
                                                    const QStringList& filters);

}  // namespace mullion::app
