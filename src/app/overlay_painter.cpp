#include "app/overlay_painter.h"

#include <QPainter>
#include <algorithm>

#include "app/qt_values.h"

namespace mullion::app {
namespace {

/// Qt dashes the whole of a line, however little of it shows, so it is cut first.
std::optional<QLineF> clipped(const QLineF& line, const QRectF& box) {
  double from = 0;
  double to = 1;
  const auto limit = [&](double start, double step, double low, double high) {
    if (step == 0) {
      to = start < low || start > high ? -1 : to;
      return;
    }
    from = std::max(from, ((step > 0 ? low : high) - start) / step);
    to = std::min(to, ((step > 0 ? high : low) - start) / step);
  };
  limit(line.x1(), line.dx(), box.left(), box.right());
  limit(line.y1(), line.dy(), box.top(), box.bottom());
  if (from > to || !std::isfinite(line.dx() + line.dy())) {
    return std::nullopt;
  }
  return QLineF(line.pointAt(from), line.pointAt(to));
}

}  // namespace

void paintLines(QPainter& painter, const editor::Overlay& overlay, const QTransform& transform,
                const QRectF& pane) {
  for (const editor::Overlay::Line& line : overlay.lines) {
    const QLineF whole =
        transform.map(QLineF(qtPoint(line.segment.from), qtPoint(line.segment.to)));
    if (const std::optional<QLineF> seen = clipped(whole, pane.adjusted(-8, -8, 8, 8))) {
      painter.setPen(QPen(qt(line.colour), line.width, line.dashed ? Qt::DashLine : Qt::SolidLine,
                          line.dashed ? Qt::FlatCap : Qt::RoundCap));
      painter.drawLine(*seen);
    }
  }
}

void paintLabel(QPainter& painter, const QString& text, const QPointF& centre, const QRectF& pane) {
  const QRectF room = pane.adjusted(8, 8, -8, -8);
  const QString shown =
      painter.fontMetrics().elidedText(text, Qt::ElideMiddle, static_cast<int>(room.width()) - 14);
  QRectF plate(0, 0, painter.fontMetrics().horizontalAdvance(shown) + 14, 22);
  plate.moveCenter(centre);
  plate.moveTo(
      std::round(std::max(room.left(), std::min(plate.left(), room.right() - plate.width()))),
      std::round(std::max(room.top(), std::min(plate.top(), room.bottom() - plate.height()))));
  painter.setPen(Qt::NoPen);
  painter.setBrush(QColor(20, 22, 26, 200));
  painter.drawRoundedRect(plate, 5, 5);
  painter.setPen(Qt::white);
  painter.drawText(plate, Qt::AlignCenter, shown);
}

void paintOverlay(QPainter& painter, const editor::Overlay& overlay, const QRectF& pane) {
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  for (const editor::Overlay::Fill& fill : overlay.fills) {
    QPolygonF outline;
    for (const Vec2& point : fill.outline) {
      outline.append(qtPoint(point));
    }
    painter.setBrush(qt(fill.colour));
    painter.drawPolygon(outline);
  }
  paintLines(painter, overlay, {}, pane);
  painter.setPen(QPen(Qt::white, 1.5));
  for (const editor::Overlay::Dot& dot : overlay.dots) {
    painter.setBrush(qt(dot.colour));
    painter.drawEllipse(qtPoint(dot.at), dot.radius, dot.radius);
  }
  for (const editor::Overlay::Label& label : overlay.labels) {
    if (pane.adjusted(-40, -40, 40, 40).contains(qtPoint(label.at))) {
      paintLabel(painter, qt(label.text), qtPoint(label.at), pane);
    }
  }
}

}  // namespace mullion::app
