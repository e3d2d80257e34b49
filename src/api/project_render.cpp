#include <algorithm>

#include "api/state.h"
#include "core/base/jobs.h"
#include "core/image/picture_file.h"
#include "core/image/resize.h"
#include "document/photos.h"
#include "document/provenance.h"
#include "render/gl/framing.h"
#include "render/gl/wireframe.h"
#include "render/studio/picture_renderer.h"
#include "workflows/design.h"

namespace mullion {
namespace {

constexpr std::array<int, 2> usual_size{1600, 1000};
constexpr int greatest_side = 8192;

void check(const RenderOptions& options) {
  const auto [width, height] = options.size.value_or(usual_size);
  if (std::min(width, height) < 2 || std::max(width, height) > greatest_side) {
    fail("a picture's sides must be from 2 to {} pixels", greatest_side);
  }
  const double elevation = options.elevation_degrees.value_or(0);
  if (!std::isfinite(options.azimuth_degrees + elevation) || std::abs(elevation) > 90) {
    fail("the orbit's elevation must be from -90 to 90 degrees");
  }
  if (options.look == Look::wire && options.from_photo.empty()) {
    fail("the wire look is drawn over a photo; name one");
  }
}

std::size_t solvedPhoto(const Document& document, const std::string& name) {
  const auto photo = std::ranges::find(document.photos, name, &Photo::name);
  if (photo == document.photos.end()) {
    fail("there is no photo '{}'; info lists them", name);
  }
  if (!photo->pose) {
    fail("the photo '{}' has no camera yet; mark it and solve", name);
  }
  return photo - document.photos.begin();
}

/// The photo's view, scaled to fit the size. If that has another shape, it shows more at two sides.
Camera cameraOf(const Document& document, const Photo& photo, const RenderOptions& options) {
  Lens lens = document.lenses[photo.lens].lens;
  const Vec2 own(lens.width, lens.height);
  const Vec2 size = options.size
                        ? Vec2((*options.size)[0], (*options.size)[1])
                        : Vec2((own * usual_size[0] / own.maxCoeff()).array().round().max(2));
  const double scale = size.cwiseQuotient(own).minCoeff();
  lens.width = static_cast<int>(size.x());
  lens.height = static_cast<int>(size.y());
  lens.focal_px *= scale;
  lens.principal_px = size / 2 + scale * (lens.principal_px - own / 2);
  return {lens, *photo.pose};
}

Image wirePicture(const Document& document, const RenderOptions& options) {
  const Vec3 mark_rgb(255, 0, 160);
  const std::size_t index = solvedPhoto(document, options.from_photo);
  const Photo& photo = document.photos[index];
  const Camera camera = cameraOf(document, photo, options);
  const Lens& own = document.lenses[photo.lens].lens;
  const auto [width, height] = studio::sizeWithin(own, camera.lens.width, camera.lens.height);
  const Vec2 size(width, height);
  Image image = resized(loadPhoto(document, photo), width, height);
  for (const Building& building : document.buildings) {
    if (!mayUse(document, building, photo.capture)) {
      continue;
    }
    gl::drawWireframe(image, {own.resized(image.width, image.height), camera.pose},
                      solidsOf(building), elementsOf(document, building));
    for (const StoredMark& mark : building.marks) {
      if (mark.photo == photo.id) {
        gl::drawStroke(image,
                       {mark.stroke.from.cwiseProduct(size), mark.stroke.to.cwiseProduct(size)},
                       mark_rgb);
      }
    }
  }
  return image;
}

Scenery sceneryOf(Scenery scenery, const RenderOptions& options) {
  scenery.sky = options.sky.value_or(scenery.sky);
  Light& light = scenery.light;
  if (options.sun_degrees) {
    light.azimuth_degrees = (*options.sun_degrees)[0];
    light.elevation_degrees = (*options.sun_degrees)[1];
  }
  light.lamp_distance_m = options.lamp_distance_m ? options.lamp_distance_m : light.lamp_distance_m;
  scenery.pen = {options.ink_threshold.value_or(scenery.pen.threshold),
                 options.line_weight.value_or(scenery.pen.weight)};
  validate(scenery);
  return scenery;
}

/// With no camera yet, unless it is a photo's.
studio::RenderRequest subjectOf(const Document& document, const RenderOptions& options,
                                const Progress& progress) {
  studio::RenderRequest subject{.look = options.look, .scenery = document.scenery};
  std::vector<const Building*> shown;
  for (const Building& building : document.buildings) {
    // Another capture's building only stands beside this one in the project, not in its photos.
    if (options.from_photo.empty() ||
        mayUse(document, building,
               document.photos[solvedPhoto(document, options.from_photo)].capture)) {
      shown.push_back(&building);
    }
  }
  subject.models.resize(shown.size());
  parallelFor(subject.models.size(), [&](std::size_t i) {
    const Building& building = *shown[i];
    subject.models[i] = std::make_shared<Elements>(
        options.look == Look::photo ? workflows::appearanceOf(document, building, progress)
                                    : elementsOf(document, building));
  });
  if (std::ranges::all_of(subject.models,
                          [](const auto& model) { return model->instances.empty(); })) {
    fail("there is nothing to draw; it needs a block, and rules that end in a terminal");
  }
  if (options.from_photo.empty()) {
    return subject;
  }
  const std::size_t photo = solvedPhoto(document, options.from_photo);
  subject.camera = cameraOf(document, document.photos[photo], options);
  if (options.look == Look::photo && !options.camera_only) {
    const Lens& lens = subject.camera.lens;
    subject.backplate = std::make_shared<studio::Backplate>(
        studio::makeBackplate(document, photo, lens.width, lens.height, progress));
    subject.camera = subject.backplate->camera;
  }
  return subject;
}

}  // namespace

void Project::render(const std::filesystem::path& path, const RenderOptions& options,
                     const Progress& progress) const {
  studio::checkPictureName(path, options.look);
  within(path.string(), [&] { check(options); });
  Document document = state_->styled(progress);
  document.scenery = within(path.string(), [&] { return sceneryOf(document.scenery, options); });
  if (options.look == Look::wire) {
    savePicture(within(state_->source, [&] { return wirePicture(document, options); }), path,
                state_->inputs(), progress);
    return;
  }
  studio::RenderRequest subject =
      within(state_->source, [&] { return subjectOf(document, options, progress); });
  studio::PictureRenderer studio;
  if (options.from_photo.empty()) {
    const auto [width, height] = options.size.value_or(usual_size);
    subject.camera = gl::frame(studio.rendererFor(subject).bounds(), options.azimuth_degrees,
                               options.elevation_degrees, width, height);
  }
  studio.save(subject, path, state_->inputs(), progress);
}

}  // namespace mullion
