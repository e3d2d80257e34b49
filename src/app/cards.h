#pragma once

#include <QListWidget>
#include <memory>
#include <vector>

#include "core/image/image.h"

namespace mullion::app {

struct Card {
  QString title;
  /// On a plate in the picture's corner, after a dot of `badge_colour` if that is valid.
  QString badge;
  QColor badge_colour;
  /// Under the title, where the cards have room for it; otherwise a tool tip.
  QString note;
  std::shared_ptr<const Image> picture;
  /// Shown where there is no picture; otherwise in its corner.
  QString icon;
  bool is_open = false;

  bool operator==(const Card&) const = default;
};

/// Pictures with titles: in one row that scrolls, or wrapped and with their notes.
class Cards : public QListWidget {
 public:
  Cards(const QString& name, QSize picture_size, bool wraps);

  void showCards(std::vector<Card> cards);
  const std::vector<Card>& cards() const { return cards_; }
  void paintCard(QPainter& painter, const QRect& cell, std::size_t index, bool is_lit) const;

 protected:
  void wheelEvent(QWheelEvent* event) override;

 private:
  QSize picture_size_;
  std::vector<Card> cards_;
  /// Each card's picture, cut to size when it is first painted.
  mutable std::vector<QPixmap> pixmaps_;
};

}  // namespace mullion::app
