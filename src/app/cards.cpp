#include "app/cards.h"

#include <QPainter>
#include <QScrollBar>
#include <QStyledItemDelegate>
#include <QWheelEvent>

#include "app/qt_values.h"
#include "app/theme.h"

namespace mullion::app {
namespace {

constexpr int margin = 5;
constexpr int title_height = 20;
constexpr int note_height = 32;
constexpr double corner_radius = 6;

class CardDelegate : public QStyledItemDelegate {
 public:
  CardDelegate(Cards* cards, QSize size) : QStyledItemDelegate(cards), cards_(cards), size_(size) {}

  void paint(QPainter* painter, const QStyleOptionViewItem& option,
             const QModelIndex& index) const override {
    const bool has_keys = cards_->hasFocus() && option.state.testFlag(QStyle::State_HasFocus) &&
                          cards_->window()->testAttribute(Qt::WA_KeyboardFocusChange);
    painter->save();
    cards_->paintCard(*painter, option.rect, index.row(),
                      has_keys || option.state.testFlag(QStyle::State_MouseOver));
    painter->restore();
  }

  QSize sizeHint(const QStyleOptionViewItem&, const QModelIndex&) const override { return size_; }

 private:
  Cards* cards_;
  QSize size_;
};

QPixmap cutToSize(const Image& image, QSize size, double ratio) {
  const QImage filled =
      viewOf(image).scaled(size * ratio, Qt::KeepAspectRatioByExpanding, Qt::SmoothTransformation);
  QPixmap pixmap(size * ratio);
  pixmap.fill(Qt::transparent);
  QPainter painter(&pixmap);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(filled);
  painter.setBrushOrigin(pixmap.rect().center() - filled.rect().center());
  painter.drawRoundedRect(pixmap.rect(), corner_radius * ratio, corner_radius * ratio);
  return pixmap;
}

void paintBadge(QPainter& painter, const QRect& picture, const Card& card) {
  const int dot = card.badge_colour.isValid() ? 11 : 0;
  const QRect plate(picture.left() + 4, picture.bottom() - 20,
                    painter.fontMetrics().horizontalAdvance(card.badge) + 12 + dot, 17);
  painter.setPen(Qt::NoPen);
  painter.setBrush(QColor(20, 22, 26, 205));
  painter.drawRoundedRect(plate, 4, 4);
  if (dot > 0) {
    painter.setBrush(card.badge_colour);
    painter.drawEllipse(plate.left() + 6, plate.top() + 5, 7, 7);
  }
  painter.setPen(Qt::white);
  painter.drawText(plate.adjusted(dot, 0, 0, 0), Qt::AlignCenter, card.badge);
}

}  // namespace

Cards::Cards(const QString& name, QSize picture_size, bool wraps) : picture_size_(picture_size) {
  const QSize cell =
      picture_size + QSize(2 * margin, margin + title_height + (wraps ? note_height + margin : 0));
  setObjectName(name);
  setFlow(LeftToRight);
  setWrapping(wraps);
  setResizeMode(Adjust);
  setUniformItemSizes(true);
  setSelectionMode(NoSelection);
  setHorizontalScrollMode(ScrollPerPixel);
  setVerticalScrollMode(ScrollPerPixel);
  setItemDelegate(new CardDelegate(this, cell));
  setMouseTracking(true);
  setAutoScroll(false);
  viewport()->setCursor(Qt::PointingHandCursor);
  if (!wraps) {
    setViewportMargins(7, 0, 7, 0);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setFixedHeight(cell.height() + 10);
  }
}

void Cards::showCards(std::vector<Card> cards) {
  if (cards == cards_) {
    return;
  }
  const std::vector<Card> old = std::exchange(cards_, std::move(cards));
  const auto wanted = static_cast<int>(cards_.size());
  pixmaps_.resize(cards_.size());
  while (count() > wanted) {
    delete item(wanted);
  }
  for (std::size_t index = 0; index < cards_.size(); ++index) {
    const Card& card = cards_[index];
    const bool is_new = index >= old.size();
    QListWidgetItem* entry = is_new ? new QListWidgetItem(this) : item(static_cast<int>(index));
    entry->setText(card.title);
    entry->setToolTip(plainTip(card.note));
    if (is_new || old[index].picture != card.picture) {
      pixmaps_[index] = {};
    }
    if (card.is_open && !is_new && !old[index].is_open) {
      scrollToItem(entry);
    }
  }
  viewport()->update();
}

void Cards::paintCard(QPainter& painter, const QRect& cell, std::size_t index, bool is_lit) const {
  const Card& card = cards_[index];
  const QRect picture(cell.topLeft() + QPoint(margin, margin - 2), picture_size_);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(theme().hover);
  if (card.picture) {
    if (pixmaps_[index].size() != picture_size_ * devicePixelRatioF()) {
      pixmaps_[index] = cutToSize(*card.picture, picture_size_, devicePixelRatioF());
    }
    painter.drawPixmap(picture, pixmaps_[index]);
  } else {
    painter.drawRoundedRect(picture, corner_radius, corner_radius);
  }
  if (!card.icon.isEmpty()) {
    const QRect place = card.picture ? QRect(picture.right() - 23, picture.top() + 4, 20, 20)
                                     : QRect(picture.center() - QPoint(14, 22), QSize(28, 28));
    painter.drawRoundedRect(place, 4, 4);
    iconNamed(card.icon).paint(&painter, place.adjusted(2, 2, -2, -2));
  }
  if (card.is_open || is_lit) {
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(card.is_open || isWrapping() ? theme().accent : theme().faint, 2));
    painter.drawRoundedRect(picture.adjusted(-1, -1, 1, 1), corner_radius + 1, corner_radius + 1);
  }
  QFont small = font();
  small.setPixelSize(11);
  QFont strong = font();
  strong.setWeight(QFont::DemiBold);
  const QRect title(picture.left(), picture.bottom() + 3, picture.width(), title_height);
  painter.setFont(isWrapping() ? strong : small);
  painter.setPen(theme().text);
  painter.drawText(title, Qt::AlignVCenter,
                   painter.fontMetrics().elidedText(card.title, Qt::ElideMiddle, title.width()));
  painter.setFont(small);
  if (isWrapping()) {
    painter.setPen(theme().muted);
    painter.drawText(
        QRect(title.bottomLeft(), QSize(title.width(), note_height - 3)), Qt::TextWordWrap,
        painter.fontMetrics().elidedText(card.note, Qt::ElideRight, title.width() * 7 / 4));
  }
  if (!card.badge.isEmpty()) {
    paintBadge(painter, picture, card);
  }
}

void Cards::wheelEvent(QWheelEvent* event) {
  if (isWrapping()) {
    QListWidget::wheelEvent(event);
    return;
  }
  const QPoint by = event->pixelDelta().isNull() ? event->angleDelta() : event->pixelDelta();
  horizontalScrollBar()->setValue(horizontalScrollBar()->value() - by.x() - by.y());
}

}  // namespace mullion::app
