#pragma once

#include <memory>
#include <vector>

#include "core/elements/derive.h"
#include "document/document.h"
#include "editor/worker.h"

namespace mullion::editor {

/// One building as it is shown.
struct DerivedBuilding {
  /// Those that are not hidden.
  std::vector<Solid> solids;
  /// The same pointer for as long as the building looks the same.
  std::shared_ptr<const Elements> model;
  /// Of the derivation; it has no instances while `model` shows projected photos.
  Trace trace;
  /// The one that it was derived with.
  StyleBinding style;
  BuildingId id;
  CaptureId capture;
  /// Why it is drawn bare, if its rules or photos fail.
  std::string problem;
};

/// What follows from the document's buildings. Each is derived again only when it changes.
class DerivedBuildings {
 public:
  explicit DerivedBuildings(const std::function<void()>& wake) : worker_(wake) {}

  /// `as_measured` leaves out the stretch, so that a building fits its photos.
  void update(const std::shared_ptr<const Document>& document, bool as_measured);
  /// One for each of the document's.
  const std::vector<DerivedBuilding>& buildings() const { return buildings_; }
  /// Empty if there are no blocks.
  Box3 bounds() const;

  bool poll() { return worker_.deliver(); }
  const Worker& worker() const { return worker_; }

 private:
  void startProjection(std::size_t index);
  /// Null unless the building still shows this model.
  DerivedBuilding* showing(BuildingId building, const std::shared_ptr<const Elements>& model);

  std::shared_ptr<const Document> document_ = std::make_shared<Document>();
  bool as_measured_ = false;
  std::vector<DerivedBuilding> buildings_;
  Worker worker_;
};

}  // namespace mullion::editor
