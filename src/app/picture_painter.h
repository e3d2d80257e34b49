#pragma once

#include <QRectF>
#include <memory>
#include <vector>

#include "core/image/image.h"

class QPainter;

namespace mullion::app {

/// Paints a picture of any size at any zoom, at a cost that follows the pixels on the screen.
class PicturePainter {
 public:
  void setImage(std::shared_ptr<const Image> image);
  const std::shared_ptr<const Image>& image() const { return image_; }

  /// The whole picture would fill `box`; only its part in `visible` is painted. It is smooth when
  /// small, and shows single pixels when large.
  void paint(QPainter& painter, const QRectF& box, const QRectF& visible);

 private:
  std::shared_ptr<const Image> image_;
  /// Each half the size of the one before; made when first needed.
  std::vector<Image> halves_;
};

}  // namespace mullion::app
