#include "editor/plane_view.h"

#include <algorithm>

namespace mullion::editor {

void PlaneView::setPaneSize(const Vec2& size) {
  corner_ += (size.cwiseMax(1) - pane_size_) / 2;
  pane_size_ = size.cwiseMax(1);
  if (is_fitted_) {
    fit();
  }
}

void PlaneView::setContentSize(const Vec2& size) {
  // A solve changes a face's size a little, which must not undo the user's zoom.
  constexpr double same_picture = 0.02;
  const bool is_new = !size.isApprox(content_size_, same_picture);
  content_size_ = size.cwiseMax(1e-3);
  if (is_new || is_fitted_) {
    fit();
  }
}

double PlaneView::fittingZoom() const {
  constexpr double filled_part = 0.96;
  return filled_part * pane_size_.cwiseQuotient(content_size_).minCoeff();
}

void PlaneView::fit() {
  zoom_ = fittingZoom();
  corner_ = (pane_size_ - zoom_ * content_size_) / 2;
  is_fitted_ = true;
}

void PlaneView::pan(const Vec2& by) {
  // It may go past its border, but not out of sight.
  const Vec2 margin = pane_size_ / 10;
  corner_ = (corner_ + by).cwiseMin(pane_size_ - margin).cwiseMax(margin - zoom_ * content_size_);
  is_fitted_ = false;
}

void PlaneView::zoomAt(const Vec2& at, double factor) {
  constexpr double greatest_magnification = 256;
  const Vec2 point = toContent(at);
  zoom_ = std::clamp(zoom_ * factor, fittingZoom() / 4, greatest_magnification * fittingZoom());
  corner_ = at - zoom_ * point;
  pan(Vec2::Zero());
}

}  // namespace mullion::editor
