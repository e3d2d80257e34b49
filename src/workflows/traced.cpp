#include "workflows/traced.h"

#include <algorithm>

#include "capture/stripes/curved_building.h"
#include "capture/stripes/hall_building.h"
#include "capture/stripes/hall_reading.h"
#include "core/base/jobs.h"
#include "core/image/codecs.h"
#include "core/image/picture_file.h"
#include "core/image/resize.h"
#include "document/edits/building_parts.h"
#include "document/edits/new_buildings.h"
#include "document/photos.h"
#include "workflows/design.h"
#include "workflows/traced_shape.h"

namespace mullion::workflows {
namespace {

const Photo& photoOf(const Document& document, const Tracing& tracing) {
  const auto photo = std::ranges::find(document.photos, tracing.photo, &Photo::id);
  if (photo == document.photos.end()) {
    fail("the photo that it was traced on, {}, is not in the project", tracing.lost_photo);
  }
  return *photo;
}

/// At the size that the strokes were made at.
Image pictureOf(const Document& document, const Photo& photo) {
  const Lens& lens = document.lenses[photo.lens].lens;
  Image picture = loadPhoto(document, photo);
  return picture.width == lens.width ? picture : resized(picture, lens.width, lens.height);
}

/// The building that the strokes are for, which is added if there is none.
std::size_t placeFor(Document& document, const Tracing& tracing, const Massing& massing) {
  if (const std::optional<std::size_t> index = tracedIndex(document, tracing.photo)) {
    return *index;
  }
  const Photo& photo = photoOf(document, tracing);
  if (photosOf(document, photo.capture).size() == 1) {
    // What was found unaided in this photo gives way.
    std::erase_if(document.buildings, [&](const Building& other) {
      return other.capture == photo.capture && !other.facades.layouts.empty() &&
             std::ranges::all_of(other.marks, &StoredMark::is_proposed);
    });
  }
  if (const auto marked = markedIndex(document, photo.capture); marked && photo.pose) {
    fail("{} has its camera from the marks of '{}'; trace it in a new project", photo.name,
         document.buildings[*marked].name);
  }
  const bool is_hall = std::holds_alternative<HallStrokes>(tracing.strokes);
  addBeside(document, {.name = freeNameAmong(document.buildings, is_hall ? "Hall" : "Facade"),
                       .massing = massing,
                       .capture = photo.capture});
  return document.buildings.size() - 1;
}

/// It stays where it stands, and a facade keeps the depth and the bend that it was given.
void setMassing(Building& building, Massing massing, bool is_curved) {
  if (!building.massing.blocks.empty()) {
    massing.blocks[0].position = building.massing.blocks[0].position;
  }
  for (Parameter& parameter : massing.parameters) {
    const auto old =
        std::ranges::find(building.massing.parameters, parameter.name, &Parameter::name);
    if (is_curved && building.tracing() != nullptr && old != building.massing.parameters.end() &&
        building.massing.blocks[0].kind == BlockKind::prism && parameter.name != "width" &&
        parameter.name != "height") {
      parameter = *old;
    }
  }
  building.massing = std::move(massing);
}

void setStyle(Building& building, const Style& style, std::vector<std::string>& warnings) {
  if (building.style && !building.style.is(StyleOrigin::captured)) {
    warnings.emplace_back("Its style was pasted or edited, so it stays as it is.");
    return;
  }
  building.style = StyleBinding::captured(style);
}

void setCamera(Document& document, PhotoId id, Camera camera, const Building& building,
               double rms_px) {
  Photo& photo = document.photos[indexOf(document, id).value()];
  const SurveyLens lens{camera.lens, true, document.lenses[photo.lens].focal_hint_px};
  if (std::ranges::count(document.photos, photo.lens, &Photo::lens) > 1) {
    photo.lens = document.lenses.size();
    document.lenses.emplace_back();
  }
  document.lenses[photo.lens] = lens;
  camera.pose.centre += placeBlocks(building.massing).front().world_from_block.translation();
  photo.pose = camera.pose;
  photo.rms_px = rms_px;
}

}  // namespace

std::optional<std::size_t> tracedIndex(const Document& document, PhotoId photo) {
  const auto found = std::ranges::find_if(document.buildings, [&](const Building& building) {
    return building.tracing() != nullptr && photo && building.tracing()->photo == photo;
  });
  return found == document.buildings.end()
             ? std::nullopt
             : std::optional<std::size_t>(found - document.buildings.begin());
}

Traced withTracing(Document document, Tracing tracing, const Progress& progress) {
  constexpr double sure_focal = 0.15;
  const Photo& photo = photoOf(document, tracing);
  const std::optional<double> hint = document.lenses[photo.lens].focal_hint_px;
  const Image picture = pictureOf(document, photo);
  report(progress, "Following stripes", 0);
  const auto found = std::make_shared<TracedShape>();
  Traced traced{.shape = found};
  std::optional<Style> style;
  const auto* curved = std::get_if<CurvedStrokes>(&tracing.strokes);
  if (curved != nullptr) {
    const auto& facade = found->form.emplace<stripes::CurvedFacade>(
        stripes::findCurvedFacade(picture, *curved, hint));
    report(progress, "Making its parts", 0.8);
    style = styleOf(facade, picture, curved->outline);
    tracing.assumptions = {fmt::format(
        "The scale is from storeys of {:g} m, and the depth is not measured.", curved->storey_m)};
    if (facade.focal_deviation > sure_focal) {
      tracing.assumptions.emplace_back(
          "The photo hardly tells its focal length, so the width over the height is partly "
          "assumed.");
    }
  } else {
    const auto& hall = found->form.emplace<stripes::Hall>(
        stripes::findHall(picture, std::get<HallStrokes>(tracing.strokes), hint));
    report(progress, "Making its parts", 0.6);
    style = styleOf(hall, picture);
    found->band_lines = proposeBands(picture, hall);
    tracing.assumptions = hall.assumptions;
  }
  std::visit(
      [&](const auto& shape) {
        const Massing massing = massingOf(shape);
        traced.building = placeFor(document, tracing, massing);
        Building& building = document.buildings[traced.building];
        setMassing(building, massing, curved != nullptr);
        setStyle(building, *style, tracing.assumptions);
        setCamera(document, tracing.photo, shape.camera, building, shape.rms_px);
        building.source = source::Traced{tracing};
      },
      found->form);
  validate(document);
  traced.document = std::move(document);
  return traced;
}

Document retraced(Document document, BuildingId building, const Progress& progress) {
  const Building traced = document.buildings[indexOf(document, building).value()];
  return within("building '" + traced.name + "'", [&] {
    const Tracing& tracing = std::get<source::Traced>(traced.source).tracing;
    return withTracing(std::move(document), tracing, progress).document;
  });
}

Document retraced(Document document, CaptureId capture, const Progress& progress) {
  std::vector<BuildingId> traced;
  for (const Building& building : document.buildings) {
    if (building.tracing() != nullptr && mayUse(document, building, capture)) {
      traced.push_back(building.id);
    }
  }
  for (const BuildingId building : traced) {
    document = retraced(std::move(document), building, progress);
  }
  return document;
}

void saveUnrolledFacade(const Document& document, std::optional<std::size_t> building,
                        const std::filesystem::path& path, const InputFiles& inputs) {
  for (std::size_t i = 0; i < document.buildings.size(); ++i) {
    const Tracing* tracing = document.buildings[i].tracing();
    if (tracing != nullptr && building.value_or(i) == i) {
      if (const auto* strokes = std::get_if<CurvedStrokes>(&tracing->strokes)) {
        const Photo& photo = photoOf(document, *tracing);
        const Image picture = pictureOf(document, photo);
        const Image flat = unrolled(
            stripes::findCurvedFacade(picture, *strokes, document.lenses[photo.lens].focal_hint_px),
            picture, strokes->outline);
        savePicture(flat, path, inputs);
        return;
      }
    }
  }
  fail("there is no curved facade to unroll; outline one in a photo first");
}

}  // namespace mullion::workflows
