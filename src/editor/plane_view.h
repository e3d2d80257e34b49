#pragma once

#include "core/geometry/vectors.h"

namespace mullion::editor {

/// How a flat picture lies in a pane. It stays fitted to the pane until it is zoomed or panned.
class PlaneView {
 public:
  void setPaneSize(const Vec2& size);
  /// In the picture's own units, y down. A new size fits it again.
  void setContentSize(const Vec2& size);
  void fit();
  void pan(const Vec2& by);
  void zoomAt(const Vec2& at, double factor);

  /// Pane pixels for each unit of the picture.
  double zoom() const { return zoom_; }
  Vec2 toPane(const Vec2& point) const { return corner_ + zoom_ * point; }
  Vec2 toContent(const Vec2& at) const { return (at - corner_) / zoom_; }
  /// Where the whole picture is in the pane.
  Box2 contentBox() const { return {corner_, toPane(content_size_)}; }

 private:
  double fittingZoom() const;

  Vec2 pane_size_{640, 480};
  Vec2 content_size_ = Vec2::Ones();
  Vec2 corner_ = Vec2::Zero();
  double zoom_ = 1;
  bool is_fitted_ = true;
};

}  // namespace mullion::editor
