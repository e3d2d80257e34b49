#pragma once

#include <QPixmap>
#include <QTimer>

#include "app/panel.h"
#include "app/picture_painter.h"
#include "editor/viewport_renderer.h"

class QSinglePointEvent;
class QSlider;

namespace mullion::app {

/// One of the editor's panes: events go to the editor; its picture and overlay are painted.
class Canvas : public PanelWidget {
 public:
  Canvas(Context& context, editor::Pane pane);

  void refresh() override;

  /// It shows all that it is going to, in its final quality if that is asked for.
  bool isSettled(bool in_final_quality) const;
  /// How many different pictures of the scene it has painted.
  std::size_t framesPainted() const { return frames_painted_; }
  /// Why it has no picture, or what to do next; empty if there is nothing to say.
  QString hint() const;
  /// The scene's before-and-after slider, which shows while it is drawn into a photo.
  QWidget* compareBar() const { return compare_bar_; }

 protected:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void leaveEvent(QEvent* event) override;

 private:
  editor::Pointer pointerOf(const QSinglePointEvent& event, Qt::MouseButtons buttons) const;
  void paintScene(QPainter& painter);
  void paintBefore(QPainter& painter) const;
  void makeCompareBar();
  void paintFlat(QPainter& painter);
  void paintLoupe(QPainter& painter, const editor::Overlay& overlay);
  void paintHint(QPainter& painter) const;
  QRectF contentBox() const;
  QString caption() const;

  editor::Pane pane_;
  std::unique_ptr<editor::ViewportRenderer> renderer_;
  std::uint64_t request_ = 0;
  editor::ViewFrame frame_;
  std::size_t frames_painted_ = 0;
  QTimer late_repaint_;
  QWidget* compare_bar_ = nullptr;
  QSlider* compare_ = nullptr;
  QPixmap before_;

  PicturePainter picture_;
  /// The picture as it lies in the pane, kept so that hovering costs little.
  QPixmap backdrop_;
  std::tuple<std::shared_ptr<const Image>, QRectF, QSize, bool> backdrop_key_;
};

}  // namespace mullion::app
