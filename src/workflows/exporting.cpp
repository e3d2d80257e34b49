#include "workflows/exporting.h"

#include "core/base/files.h"
#include "core/image/codecs.h"
#include "document/photos.h"
#include "document/provenance.h"
#include "workflows/design.h"

namespace mullion::workflows {
namespace {

int quarterTurnsOf(const Photo& photo, std::vector<std::string>& notes) {
  try {
    if (const std::optional<int> turns = inspectImage(readFile(photo.path)).quarterTurns()) {
      return *turns;
    }
    fail("its EXIF mirrors it");
  } catch (const Error& error) {
    notes.push_back(fmt::format("The camera of {} is that of the upright photo, since {}.",
                                photo.name, error.what()));
    return 0;
  }
}

}  // namespace

formats::Site siteAt(const Datum& datum) {
  formats::Site site{.ground_m = datum.origin.z(),
                     .place_at = -datum.origin.head<2>(),
                     .reference_system = datum.reference_system};
  if (datum.place_degrees) {
    site.place = datum.place_degrees->reverse();
  }
  return site;
}

ExportReport exportDocument(const Document& document, const std::filesystem::path& path,
                            const ExportOptions& options, InputFiles inputs,
                            const Progress& progress) {
  const Format format = formats::formatOf(path, options);
  formats::Site site = siteAt(document.datum);
  std::vector<const Building*> shown;
  for (const Building& building : document.buildings) {
    if (const std::vector<Solid> solids = solidsOf(building); !solids.empty()) {
      shown.push_back(&building);
      site.bounds.push_back(boundsOf(solids));
    }
  }
  const bool needs_pictures =
      format != Format::cityjson && format != Format::dxf && format != Format::svg;
  site.building = [&](std::size_t index) {
    Building building = *shown[index];
    // A face's own picture would not follow it to another size.
    if (format == Format::cga && building.style) {
      building.style = building.style.edited(building.style->withFacePictures({}));
    }
    return formats::SiteBuilding{building.name, needs_pictures ? appearanceOf(document, building)
                                                               : elementsOf(document, building)};
  };
  std::vector<std::string> notes;
  if (const Photo* missing = missingPhoto(document);
      missing != nullptr &&
      std::ranges::any_of(shown, [](const Building* each) { return !each->style; })) {
    notes.push_back(fmt::format("{} is missing, so what has no style yet is bare.", missing->name));
  }
  for (const Photo& photo : document.photos) {
    if (photo.pose) {
      site.cameras.push_back({photo.name,
                              {document.lenses[photo.lens].lens, *photo.pose},
                              format == Format::colmap ? quarterTurnsOf(photo, notes) : 0});
    }
  }
  inputs.add(inputsOf(document));
  ExportReport report = formats::exportSite(site, path, options, inputs, progress);
  report.notes.insert(report.notes.end(), notes.begin(), notes.end());
  return report;
}

}  // namespace mullion::workflows
