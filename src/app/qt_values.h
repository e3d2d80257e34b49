#pragma once

#include <QImage>
#include <QString>
#include <filesystem>
#include <string>

#include "core/image/image.h"

namespace mullion::app {

inline QString qt(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// Qt reads a tooltip as markup if it looks like that, and a name may.
inline QString plainTip(const QString& text) {
  const bool may_be_markup = text.contains('<') || text.contains("&lt;");
  return may_be_markup ? "<p style='white-space: pre-wrap'>" + text.toHtmlEscaped() + "</p>" : text;
}

inline QString qtPath(const std::filesystem::path& path) {
  return qt(path.string());
}

inline std::filesystem::path pathOf(const QString& text) {
  return text.toStdString();
}

/// As `Variable width`, for `variable_width`.
inline QString titled(std::string_view name) {
  const QString text = qt(name).replace('_', ' ').replace('-', ' ');
  return text.left(1).toUpper() + text.mid(1);
}

/// It refers to the image's pixels.
inline QImage viewOf(const Image& image) {
  return {image.rgb.data(), image.width, image.height, qsizetype{3} * image.width,
          QImage::Format_RGB888};
}

}  // namespace mullion::app
