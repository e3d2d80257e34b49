#include "mullion/stripes.h"

#include <algorithm>

#include "api/state.h"
#include "api/values.h"
#include "capture/stripes/extrusion.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "document/edits/building_parts.h"
#include "document/edits/photo_edits.h"
#include "workflows/traced.h"
#include "workflows/traced_shape.h"

namespace mullion {
namespace {

StripeOverrides overridesOf(const StripesOptions& options) {
  return {options.direction_degrees, options.is_regular, options.count};
}

Document documentOf(const std::filesystem::path& photo) {
  const PhotoFiles files = readPhotoFiles({photo});
  if (files.photos.size() != 1) {
    fail("{}",
         files.problems.empty() ? photo.string() + ": give one photo" : files.problems.front());
  }
  Document document;
  addPhotos(document, files.photos);
  return document;
}

template <typename Strokes>
workflows::Traced tracedOn(const std::filesystem::path& photo, const Strokes& strokes,
                           const Progress& progress) {
  const Document document = documentOf(photo);
  return within(photo.string(), [&] {
    return workflows::withTracing(document, {document.photos[0].id, strokes}, progress);
  });
}

void addCamera(StripesReport& report, const stripes::Stripes& found, const Image& picture,
               const Ring& outline) {
  constexpr double sure_focal = 0.2;
  try {
    const stripes::Extrusion surface = stripes::fitExtrusion(
        found, {Vec2(picture.width, picture.height), stripes::edgesIn(picture, outline)});
    if (surface.focal_deviation < sure_focal && surface.rms_px < 0.1 * found.width_px + 0.5) {
      const Vec3 line = surface.vanishingLine();
      report.focal_px = surface.camera.lens.focal_px;
      report.vanishing_line = {line.x(), line.y(), line.z()};
    }
  } catch (const Error&) {
    // They are stripes all the same.
    report.focal_px.reset();
  }
}

}  // namespace

StripesReport findStripes(const std::filesystem::path& photo, const StripesOptions& options) {
  const std::string bytes = readFile(photo);
  return within(photo.string(), [&] {
    const Image picture = decodeImage(bytes);
    const Ring outline = vectorsOf(options.outline);
    const stripes::Stripes found =
        stripes::findStripes(picture, outline, overridesOf(options)).front();
    StripesReport report{.direction_degrees = found.direction_degrees};
    std::ranges::transform(found.borders, std::back_inserter(report.borders), pointsOf);
    for (int i = 0; i < found.count(); ++i) {
      if (found.is_odd[i]) {
        report.interruptions.push_back(i);
      }
    }
    addCamera(report, found, picture, outline);
    return report;
  });
}

Project Project::fromHall(const std::filesystem::path& photo, const HallOptions& options,
                          HallReport* report, const Progress& progress) {
  HallStrokes strokes{.form = within("the form", [&] { return hall_forms.parse(options.form); }),
                      .sides = options.sides,
                      .outline = vectorsOf(options.outline),
                      .columns = vectorsOf(options.columns),
                      .width_m = options.width_m,
                      .depth_m = options.depth_m,
                      .tile_rows = options.tile_rows,
                      .has_corridor = options.has_corridor};
  if (options.far_corner) {
    strokes.far_corner = Vec2(options.far_corner->data());
  }
  for (const auto& band : options.bands) {
    strokes.bands[within("a band", [&] { return band_names.parse(band.first); })] =
        Vec2(band.second.data());
  }
  workflows::Traced traced = tracedOn(photo, strokes, progress);
  if (const auto& hall = std::get<stripes::Hall>(traced.shape->form); report != nullptr) {
    *report = {2 * hall.half_width, 2 * hall.half_depth,
               hall.depth_assumed,  static_cast<int>(hall.tiers.size()),
               hall.columns,        std::ranges::max(hall.recesses),
               hall.tileRows(),     hall.assumptions};
  }
  return Project(State::share(State{std::move(traced.document), photo.string()}));
}

Project Project::fromCurvedFacade(const std::filesystem::path& photo, const CurvedOptions& options,
                                  CurvedReport* report, const Progress& progress) {
  workflows::Traced traced =
      tracedOn(photo,
               CurvedStrokes{vectorsOf(options.floors.outline), overridesOf(options.floors),
                             options.bays, options.is_symmetric, options.storey_m},
               progress);
  Building& building = traced.document.buildings[traced.building];
  Parameter& depth = itemNamed(building.massing.parameters, "depth", "parameter");
  depth.value = options.depth_m.value_or(depth.value);
  itemNamed(building.massing.parameters, "bend", "parameter").value = options.bend;
  within(fmt::format("a depth of {:g} m and a bend of {:g}", depth.value, options.bend),
         [&] { validate(traced.document); });
  if (const auto& facade = std::get<stripes::CurvedFacade>(traced.shape->form); report != nullptr) {
    *report = {static_cast<int>(facade.is_odd.size()), facade.bays(), facade.is_symmetric,
               pointsOf(facade.plan), building.tracing()->assumptions};
  }
  return Project(State::share(State{std::move(traced.document), photo.string()}));
}

void Project::saveUnrolled(const std::filesystem::path& path) const {
  within(state_->source, [&] {
    workflows::saveUnrolledFacade(state_->document, state_->selectedIndex(), path,
                                  state_->inputs());
  });
}

}  // namespace mullion
