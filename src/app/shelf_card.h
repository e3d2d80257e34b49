#pragma once

#include "app/cards.h"
#include "app/qt_values.h"
#include "editor/shelf.h"

namespace mullion::app {

inline Card cardOf(const editor::ShelfItem& item) {
  Card card{.title = titled(item.name), .note = qt(item.note), .picture = item.picture};
  switch (item.state) {
    case editor::ShelfItem::State::waiting:
      card.icon = "waiting";
      card.badge = "Capturing…";
      break;
    case editor::ShelfItem::State::needs_photos:
      card.icon = "download";
      card.badge = "Needs its photos";
      break;
    case editor::ShelfItem::State::failed:
      card.icon = "warning";
      card.badge = "Cannot be read";
      break;
    case editor::ShelfItem::State::ready:
      card.icon = item.picture ? "" : "building";
      break;
  }
  return card;
}

}  // namespace mullion::app
