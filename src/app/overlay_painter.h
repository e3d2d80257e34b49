#pragma once

#include <QColor>
#include <QPointF>
#include <QRectF>

#include "editor/overlay.h"

class QPainter;
class QTransform;

namespace mullion::app {

inline QColor qt(const editor::Colour& colour) {
  return {colour.red, colour.green, colour.blue, colour.alpha};
}

inline QPointF qtPoint(const Vec2& point) {
  return {point.x(), point.y()};
}

/// All but its loupe. Labels are kept inside `pane`.
void paintOverlay(QPainter& painter, const editor::Overlay& overlay, const QRectF& pane);

/// Its lines alone, placed by `transform`, which does not change their width.
void paintLines(QPainter& painter, const editor::Overlay& overlay, const QTransform& transform,
                const QRectF& pane);

/// White on a dark plate, as near to `centre` as lies inside `pane`.
void paintLabel(QPainter& painter, const QString& text, const QPointF& centre, const QRectF& pane);

}  // namespace mullion::app
