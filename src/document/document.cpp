#include "document/document.h"

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <unordered_set>

#include "core/base/error.h"

namespace mullion::inline document {
namespace {

template <typename Item>
void raiseLastId(Document& document, const std::vector<Item>& items) {
  for (const Item& item : items) {
    document.last_id = std::max(document.last_id, item.id.value);
  }
}

template <typename Item>
void giveIds(Document& document, std::vector<Item>& items) {
  std::unordered_set<std::uint32_t> used(items.size());
  for (Item& item : items) {
    if (!item.id || !used.insert(item.id.value).second) {
      item.id.value = takeId(document);
    }
  }
}

template <typename Item, typename ItemId>
std::optional<std::size_t> indexAmong(const std::vector<Item>& items, ItemId id) {
  const auto found = std::ranges::find(items, id, &Item::id);
  return found == items.end() ? std::nullopt : std::optional<std::size_t>(found - items.begin());
}

void joinCapture(Building& building, const Document& document) {
  if (!building.marks.empty() && std::holds_alternative<source::Sketch>(building.source)) {
    building.source = source::Surveyed();
  }
  if (building.capture || document.captures.empty() ||
      (!building.isPhotographed() && building.facades.layouts.empty())) {
    return;
  }
  PhotoId used = building.tracing() != nullptr ? building.tracing()->photo : PhotoId();
  used = building.marks.empty() ? used : building.marks.front().photo;
  const std::optional<std::size_t> photo = indexOf(document, used);
  building.capture = photo ? document.photos[*photo].capture : document.captures.front().id;
}

}  // namespace

InputFiles inputsOf(const Document& document) {
  InputFiles inputs = document.originals;
  for (const Photo& photo : document.photos) {
    inputs.add(photo.path);
  }
  for (const Building& building : document.buildings) {
    inputs.add(building.originals);
  }
  return inputs;
}

std::uint32_t takeId(Document& document) {
  if (document.last_id >= static_cast<std::uint32_t>(std::numeric_limits<int>::max())) {
    fail("the project's ids are used up; give smaller ones in its file");
  }
  return ++document.last_id;
}

void completeIds(Document& document) {
  if (document.captures.empty() && !document.photos.empty()) {
    document.captures.emplace_back();
  }
  raiseLastId(document, document.captures);
  raiseLastId(document, document.photos);
  raiseLastId(document, document.buildings);
  giveIds(document, document.captures);
  giveIds(document, document.photos);
  giveIds(document, document.buildings);
  for (Photo& photo : document.photos) {
    photo.capture = photo.capture ? photo.capture : document.captures.front().id;
  }
  for (Building& building : document.buildings) {
    joinCapture(building, document);
  }
}

std::optional<std::size_t> indexOf(const Document& document, BuildingId id) {
  return indexAmong(document.buildings, id);
}

std::optional<std::size_t> indexOf(const Document& document, PhotoId id) {
  return indexAmong(document.photos, id);
}

std::vector<const Building*> earlierVersions(const Document& before, const Document& after) {
  std::unordered_map<std::uint32_t, const Building*> by_id(before.buildings.size());
  for (const Building& building : before.buildings) {
    by_id[building.id.value] = &building;
  }
  std::vector<const Building*> earlier;
  earlier.reserve(after.buildings.size());
  for (const Building& building : after.buildings) {
    const auto found = by_id.find(building.id.value);
    earlier.push_back(building.id && found != by_id.end() ? found->second : nullptr);
  }
  return earlier;
}

}  // namespace mullion::inline document
