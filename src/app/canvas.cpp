#include "app/canvas.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QPainter>
#include <QPainterPath>
#include <QSlider>

#include "app/overlay_painter.h"
#include "app/theme.h"
#include "editor/commands.h"
#include "editor/shaping/shaping_mode.h"

namespace mullion::app {
namespace {

/// The overlay waits this long for the frame that it belongs on.
constexpr int overlay_patience_ms = 80;

std::optional<editor::Key> keyOf(const QKeyEvent& event) {
  switch (event.key()) {
    case Qt::Key_Escape:
      return editor::Key{editor::Key::Kind::escape};
    case Qt::Key_Return:
    case Qt::Key_Enter:
      return editor::Key{editor::Key::Kind::enter};
    case Qt::Key_Backspace:
      return editor::Key{editor::Key::Kind::backspace};
    default:
      break;
  }
  const bool is_text = !event.text().isEmpty() && event.text().front().isPrint() &&
                       !event.modifiers().testFlag(Qt::ControlModifier);
  return is_text ? std::optional(editor::Key{editor::Key::Kind::text, event.text().toStdString()})
                 : std::nullopt;
}

}  // namespace

Canvas::Canvas(Context& context, editor::Pane pane) : PanelWidget(context), pane_(pane) {
  constexpr std::array names{"scene", "photo", "second_photo", "face"};
  setObjectName(names[static_cast<std::size_t>(pane)]);
  setAccessibleName(titled(names[static_cast<std::size_t>(pane)]));
  setMouseTracking(true);
  setFocusPolicy(Qt::ClickFocus);
  setAttribute(Qt::WA_OpaquePaintEvent);
  setContextMenuPolicy(Qt::PreventContextMenu);
  setMinimumSize(200, 120);
  late_repaint_.setSingleShot(true);
  connect(&late_repaint_, &QTimer::timeout, this, [this] { update(); });
  if (pane == editor::Pane::scene) {
    renderer_ = std::make_unique<editor::ViewportRenderer>(context.changed);
    makeCompareBar();
  }
}

void Canvas::makeCompareBar() {
  compare_bar_ = new QFrame(this);
  compare_bar_->setObjectName("compare_bar");
  compare_bar_->setCursor(Qt::ArrowCursor);
  compare_bar_->setAttribute(Qt::WA_NoMousePropagation);
  compare_bar_->hide();
  compare_ = new QSlider(Qt::Horizontal);
  compare_->setObjectName("compare");
  compare_->setAccessibleName("Before and after");
  compare_->setFocusPolicy(Qt::TabFocus);
  compare_->setRange(0, 200);
  compare_->setMinimumWidth(240);
  connect(compare_, &QSlider::valueChanged, this, [this] { update(); });
  auto* row = new QHBoxLayout(compare_bar_);
  row->setContentsMargins(10, 3, 10, 3);
  row->addWidget(makeLabel("Compare", "muted"));
  row->addWidget(compare_);
}

void Canvas::refresh() {
  const bool points = pane_ == editor::Pane::scene ? editor().tool() == editor::tools::select
                                                   : workspace().step == editor::Step::photos;
  if (const Qt::CursorShape shape = points ? Qt::ArrowCursor : Qt::CrossCursor;
      cursor().shape() != shape) {
    setCursor(shape);
  }
  if (!renderer_) {
    update();
    return;
  }
  request_ = renderer_->request(editor::ViewRequest::of(workspace(), devicePixelRatioF()));
  const editor::ViewFrame latest = renderer_->frame();
  compare_bar_->setVisible(latest.before != nullptr);
  if (latest.request == request_ || latest.image != frame_.image) {
    late_repaint_.stop();
    update();
  } else if (!late_repaint_.isActive()) {
    late_repaint_.start(overlay_patience_ms);
  }
}

bool Canvas::isSettled(bool in_final_quality) const {
  if (!renderer_) {
    return true;
  }
  const bool is_current = frame_.request == request_ && request_ > 0;
  return is_current && (frame_.is_final || !in_final_quality);
}

editor::Pointer Canvas::pointerOf(const QSinglePointEvent& event, Qt::MouseButtons buttons) const {
  const editor::Button button = buttons.testFlag(Qt::LeftButton)     ? editor::Button::left
                                : buttons.testFlag(Qt::MiddleButton) ? editor::Button::middle
                                : buttons.testFlag(Qt::RightButton)  ? editor::Button::right
                                                                     : editor::Button::none;
  return {pane_, Vec2(event.position().x(), event.position().y()), button,
          event.modifiers().testFlag(Qt::ShiftModifier),
          event.modifiers().testFlag(Qt::AltModifier)};
}

bool Canvas::event(QEvent* event) {
  constexpr double notches_per_pinch = 6;
  if (event->type() == QEvent::ShortcutOverride && editor().wantsKeys() &&
      keyOf(*dynamic_cast<QKeyEvent*>(event))) {
    event->accept();
    return true;
  }
  if (event->type() == QEvent::NativeGesture) {
    const auto& gesture = *dynamic_cast<QNativeGestureEvent*>(event);
    if (gesture.gestureType() == Qt::ZoomNativeGesture) {
      editor().wheel(pointerOf(gesture, Qt::NoButton), notches_per_pinch * gesture.value());
      context().changed();
      return true;
    }
  }
  return PanelWidget::event(event);
}

void Canvas::resizeEvent(QResizeEvent* /*event*/) {
  workspace().setPaneSize(pane_, Vec2(width(), height()));
  context().changed();
}

void Canvas::mousePressEvent(QMouseEvent* event) {
  if (const editor::Pointer pointer = pointerOf(*event, event->button());
      pointer.button != editor::Button::none) {
    editor().press(pointer);
    context().changed();
  }
}

void Canvas::mouseMoveEvent(QMouseEvent* event) {
  editor().move(pointerOf(*event, event->buttons()));
  context().changed();
}

void Canvas::mouseReleaseEvent(QMouseEvent* event) {
  if (const editor::Pointer pointer = pointerOf(*event, event->button());
      pointer.button != editor::Button::none) {
    editor().release(pointer);
    context().changed();
  }
}

void Canvas::wheelEvent(QWheelEvent* event) {
  const editor::Pointer pointer = pointerOf(*event, Qt::NoButton);
  constexpr double steps_per_notch = QWheelEvent::DefaultDeltasPerStep;
  const QPoint pixels = event->pixelDelta();
  // Some systems give a wheel pixels too.
  const bool is_trackpad = event->deviceType() == QInputDevice::DeviceType::TouchPad ||
                           event->phase() != Qt::NoScrollPhase;
  if (is_trackpad && !pixels.isNull() && !event->modifiers().testFlag(Qt::ControlModifier)) {
    editor().scroll(pointer, Vec2(pixels.x(), pixels.y()));
  } else {
    editor().wheel(pointer, event->angleDelta().y() / steps_per_notch);
  }
  context().changed();
}

void Canvas::keyPressEvent(QKeyEvent* event) {
  const std::optional<editor::Key> key = keyOf(*event);
  event->setAccepted(key && (editor().key(*key) || key->kind == editor::Key::Kind::escape));
  context().changed();
}

void Canvas::leaveEvent(QEvent* /*event*/) {
  editor().leave();
  context().changed();
}

QRectF Canvas::contentBox() const {
  const Box2 box = workspace().planeView(pane_).contentBox();
  return {qtPoint(box.min()), qtPoint(box.max())};
}

QString Canvas::caption() const {
  const std::vector<Photo>& photos = editor().document().photos;
  if (pane_ == editor::Pane::face) {
    const std::optional<editor::OpenFace> face = workspace().openFace();
    return face ? qt(face->block + " › " + face->face +
                     (face->photo ? "  ·  from " + photos[*face->photo].name : ""))
                : "";
  }
  if (renderer_) {
    return qt(workspace().photoBehindScene().name);
  }
  const std::optional<std::size_t> photo = workspace().photoIn(pane_);
  return photo ? qt(photos[*photo].name) : "";
}

QString Canvas::hint() const {
  if (renderer_) {
    if (!frame_.problem.empty()) {
      return "The 3D view cannot be shown: " + qt(frame_.problem) + ".";
    }
    if (const editor::PreparedPhoto photo = workspace().photoBehindScene();
        !photo.name.empty() && !photo.backplate) {
      return photo.problem.empty() ? "Preparing the photo…"
                                   : "The photo cannot be shown: " + qt(photo.problem) + ".";
    }
    if (editor::hasBlocks(editor()) || editor().wantsKeys() || editor().isSolvingPhotos()) {
      return {};
    }
    return workspace().step == editor::Step::facade ? "There are no blocks yet. Draw them in Model."
           : editor().tool() == editor::tools::select
               ? "Choose Box (B), then drag on the ground to draw a block."
               : "Draw a base on the ground, then move up and click to set its height.";
  }
  if (const std::string problem = workspace().picture(pane_).problem; !problem.empty()) {
    return qt(problem);
  }
  if (pane_ != editor::Pane::face) {
    return workspace().photoIn(pane_) ? ""
                                      : "Drop photos of a building here, or a folder of them.\nOr "
                                        "choose File › Add Photos (Ctrl+I).";
  }
  const std::optional<editor::OpenFace> face = workspace().openFace();
  if (!face) {
    return "A face is shown here square on, once its block is marked in a photo. Start in Model.";
  }
  return face->photo ? ""
                     : "No solved photo sees this face. Click another in the 3D view, or mark a "
                       "photo of it in Model.";
}

void Canvas::paintScene(QPainter& painter) {
  editor::ViewFrame latest = renderer_->frame();
  frames_painted_ += latest.image && latest.request != frame_.request ? 1 : 0;
  if (latest.image && latest.image != frame_.image) {
    backdrop_ = QPixmap::fromImage(viewOf(*latest.image));
    before_ = latest.before ? QPixmap::fromImage(viewOf(*latest.before)) : QPixmap();
  }
  if (latest.is_final && !frame_.is_final) {
    context().changed();  // Work that waits for the view to rest can start.
  }
  frame_ = std::move(latest);
  if (frame_.image) {
    painter.drawPixmap(rect(), backdrop_);
    paintBefore(painter);
  } else {
    painter.fillRect(rect(), theme().well);
  }
}

void Canvas::paintBefore(QPainter& painter) const {
  const int edge = width() * compare_->value() / compare_->maximum();
  if (before_.isNull() || edge == 0) {
    return;
  }
  painter.setClipRect(0, 0, edge, height());
  painter.drawPixmap(rect(), before_);
  painter.setClipping(false);
  painter.fillRect(edge - 1, 0, 2, height(), Qt::white);
  paintLabel(painter, "Before", QPointF(edge - 36, 64), rect());
  if (edge < width()) {
    paintLabel(painter, "After", QPointF(edge + 32, 64), rect());
  }
}

void Canvas::paintFlat(QPainter& painter) {
  editor::Picture picture = workspace().picture(pane_);
  if (!picture.image && picture.problem.empty() && pane_ != editor::Pane::face &&
      workspace().photoIn(pane_)) {
    picture =
        workspace().pictures().thumbnail(editor().document().photos[*workspace().photoIn(pane_)]);
  }
  picture_.setImage(picture.image);
  const std::tuple key(picture.image, contentBox(), size() * devicePixelRatioF(), theme().is_dark);
  if (std::exchange(backdrop_key_, key) != key) {
    backdrop_ = QPixmap(size() * devicePixelRatioF());
    backdrop_.setDevicePixelRatio(devicePixelRatioF());
    backdrop_.fill(theme().well);
    QPainter backdrop_painter(&backdrop_);
    picture_.paint(backdrop_painter, contentBox(), rect());
  }
  painter.drawPixmap(0, 0, backdrop_);
}

void Canvas::paintLoupe(QPainter& painter, const editor::Overlay& overlay) {
  constexpr double radius = 62;
  constexpr double offset = 84;
  constexpr double power = 4;
  const QPointF at = qtPoint(*overlay.loupe);
  const QPointF centre = at + QPointF(at.x() + offset + radius > width() ? -offset : offset,
                                      at.y() < offset + radius ? offset : -offset);
  const QRectF glass(centre - QPointF(radius, radius), QSizeF(2 * radius, 2 * radius));
  const QTransform magnify(power, 0, 0, power, centre.x() - power * at.x(),
                           centre.y() - power * at.y());
  QPainterPath rim;
  rim.addEllipse(glass);
  painter.setClipPath(rim);
  painter.fillRect(glass, theme().well);
  picture_.paint(painter, magnify.mapRect(contentBox()), glass);
  paintLines(painter, overlay, magnify, glass);
  painter.setClipping(false);
  painter.setBrush(Qt::NoBrush);
  painter.setPen(QPen(Qt::white, 2.5));
  painter.drawPath(rim);
  painter.setPen(QPen(Qt::white, 1));
  painter.drawEllipse(centre, 4, 4);
}

void Canvas::paintHint(QPainter& painter) const {
  const QString text = hint();
  if (text.isEmpty()) {
    return;
  }
  constexpr int flags = Qt::AlignHCenter | Qt::TextWordWrap;
  const bool is_empty = renderer_ ? !frame_.image : !picture_.image();
  const int room = std::min(width() - 64, 420);
  const QRect box = painter.boundingRect(
      QRect((width() - room) / 2, is_empty ? height() / 2 : 60, room, 0), flags, text);
  painter.setPen(Qt::NoPen);
  if (is_empty) {
    iconNamed(renderer_                     ? "warning"
              : pane_ == editor::Pane::face ? "tool.cell"
                                            : "photo")
        .paint(&painter, QRect(width() / 2 - 22, box.top() - 56, 44, 44));
  } else {
    painter.setBrush(theme().panel);
    painter.drawRoundedRect(box.adjusted(-14, -9, 14, 9), 8, 8);
  }
  painter.setPen(theme().text);
  painter.drawText(box, flags, text);
}

void Canvas::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  try {
    if (renderer_) {
      paintScene(painter);
    } else {
      paintFlat(painter);
    }
    const editor::Overlay overlay = editor().overlay(pane_);
    paintOverlay(painter, overlay, rect());
    if (const QString text = caption(); !text.isEmpty()) {
      paintLabel(painter, text, {0, 0}, rect());
    }
    paintHint(painter);
    if (overlay.loupe && !renderer_) {
      paintLoupe(painter, overlay);
    }
  } catch (const std::exception& error) {
    // Qt lets no exception through, and a banner would ask for another paint.
    painter.resetTransform();
    paintLabel(painter, QString::fromUtf8(error.what()), {0, 0}, rect());
  }
}

}  // namespace mullion::app
