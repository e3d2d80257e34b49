// How Documents raises a district.

#include "app/documents.h"
#include "app/file_dialogs.h"
#include "app/option_dialogs.h"
#include "app/qt_values.h"
#include "editor/editor.h"
#include "editor/shelf.h"

namespace mullion::app {
namespace {

std::string summaryOf(const DistrictReport& report) {
  constexpr std::size_t most_named = 3;
  std::string text = fmt::format("{} of {} features became buildings.",
                                 report.features - report.skipped.size(), report.features);
  for (std::size_t i = 0; i < std::min(most_named, report.skipped.size()); ++i) {
    const auto& [index, id, cause] = report.skipped[i];
    text += fmt::format(" Skipped feature {}{}: {}.", index,
                        id.empty() ? "" : fmt::format(" (id {})", id), cause);
  }
  if (!report.warnings.empty()) {
    text += " " + report.warnings.front();
  }
  const bool has_more = report.skipped.size() > most_named || report.warnings.size() > 1;
  return has_more ? text + " mullion apply lists the rest." : text;
}

/// The active building's, and the shelf's. The first is chosen.
std::vector<OfferedStyle> stylesOnOffer(const editor::Editor& editor, const editor::Shelf& shelf) {
  std::vector<OfferedStyle> offers;
  if (const std::optional<std::size_t> active = editor.workspace().activeBuilding()) {
    if (const Building& building = editor.document().buildings[*active]; building.style) {
      offers.push_back({"That of " + qt(building.name), {*building.style}});
    }
  }
  for (const editor::ShelfItem& item : shelf.items()) {
    if (item.style) {
      offers.push_back({titled(item.name), {*item.style}});
    }
  }
  if (!offers.empty()) {
    offers.front().is_chosen = true;
  }
  return offers;
}

}  // namespace

void Documents::chooseFootprints() {
  const std::vector<Path> paths =
      askForFiles(window_, "Choose Footprints", {"GeoJSON (*.geojson *.json)"});
  if (!paths.empty()) {
    openDistrict(paths.front());
  }
}

void Documents::openDistrict(const Path& path) {
  std::vector<OfferedStyle> offers = stylesOnOffer(editor_, shelf_);
  DistrictOptions options;
  if (!askAboutDistrict(window_, offers, options)) {
    return;
  }
  std::vector<district::TownStyle> styles;
  for (const OfferedStyle& offer : offers) {
    if (offer.is_chosen) {
      styles.push_back(offer.style);
    }
  }
  start("open", "Reading " + path.filename().string(),
        [=, this](const Progress& progress) -> editor::Worker::Delivery {
          const district::TownPlan plan(path, styles, options, progress);
          const auto document = std::make_shared<Document>(plan.document(progress));
          const auto take_district = [=, this, summary = summaryOf(plan.report())] {
            show(*document, editor::Step::design, {}, qtPath(path.stem()));
            editor_.session().markSaved(nullptr);
            tell(summary, false);
          };
          return [=, this] { later([=, this] { confirmDiscard(take_district); }); };
        });
}

}  // namespace mullion::app
