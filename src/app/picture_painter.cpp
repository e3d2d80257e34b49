#include "app/picture_painter.h"

#include <QPainter>

#include "app/qt_values.h"
#include "core/image/resize.h"

namespace mullion::app {

void PicturePainter::setImage(std::shared_ptr<const Image> image) {
  if (image != image_) {
    image_ = std::move(image);
    halves_.clear();
  }
}

void PicturePainter::paint(QPainter& painter, const QRectF& box, const QRectF& visible) {
  constexpr double single_pixels_from = 3;
  if (!image_ || !box.intersects(visible)) {
    return;
  }
  const double device_width = box.width() * painter.device()->devicePixelRatioF();
  const Image* level = image_.get();
  for (std::size_t index = 0;
       level->width > 2 * device_width && std::min(level->width, level->height) > 1; ++index) {
    if (index == halves_.size()) {
      halves_.push_back(resized(*level, level->width / 2, level->height / 2));
    }
    level = &halves_[index];
  }
  const QImage whole = viewOf(*level);
  const QTransform pane_from_image(box.width() / level->width, 0, 0, box.height() / level->height,
                                   box.x(), box.y());
  const QRect part =
      pane_from_image.inverted().mapRect(visible & box).toAlignedRect().adjusted(-1, -1, 1, 1) &
      whole.rect();
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing, false);
  painter.setRenderHint(QPainter::SmoothPixmapTransform,
                        device_width < single_pixels_from * level->width);
  painter.drawImage(pane_from_image.mapRect(QRectF(part)),
                    whole.copy(part).convertToFormat(QImage::Format_RGB32));
  painter.restore();
}

}  // namespace mullion::app
