#include <algorithm>

#include "api/state.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "project/design.h"
#include "project/photos.h"
#include "render/framing.h"
#include "render/headless_context.h"
#include "render/renderer.h"
#include "render/wireframe.h"

namespace mullion {
namespace {

constexpr std::array<int, 2> usual_size{1600, 1000};
constexpr int greatest_side = 8192;
constexpr int jpeg_quality = 92;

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
  const Vec2 size =
      (Vec2(own.width, own.height) * camera.lens.focal_px / own.focal_px).array().round().max(1);
  Image image =
      resized(loadPhoto(document, photo), static_cast<int>(size.x()), static_cast<int>(size.y()));
  for (const Building& building : document.buildings) {
    drawWireframe(image, {own.resized(image.width, image.height), camera.pose}, solidsOf(building),
                  modelOf(building));
    for (const Mark& mark : building.marks) {
      if (mark.photo == index) {
        drawStroke(image, {mark.stroke.from.cwiseProduct(size), mark.stroke.to.cwiseProduct(size)},
                   mark_rgb);
      }
    }
  }
  return image;
}

Image shadedPicture(const Document& document, const RenderOptions& options,
                    const Progress& progress) {
  std::vector<Model> models;
  models.reserve(document.buildings.size());
  for (const Building& building : document.buildings) {
    models.push_back(options.look == Look::photo ? appearanceOf(document, building, progress)
                                                 : modelOf(building));
  }
  if (std::ranges::all_of(models, [](const Model& model) { return model.instances.empty(); })) {
    fail("there is nothing to draw; it needs a block, and rules that end in a terminal");
  }
  const HeadlessContext context;
  Renderer renderer(models);
  const auto [width, height] = options.size.value_or(usual_size);
  const Camera camera =
      options.from_photo.empty()
          ? frame(renderer.bounds(), options.azimuth_degrees, options.elevation_degrees, width,
                  height)
          : cameraOf(document, document.photos[solvedPhoto(document, options.from_photo)], options);
  return renderer.picture(camera, options.look);
}

}  // namespace

void Project::render(const std::filesystem::path& path, const RenderOptions& options,
                     const Progress& progress) const {
  const std::string extension = lowerCase(path.extension().string());
  if (extension != ".png" && extension != ".jpg" && extension != ".jpeg") {
    fail("{}: cannot write this kind of picture; end the name in .png or .jpg", path.string());
  }
  within(path.string(), [&] { check(options); });
  const Document document = state_->styled(progress);
  const Image image = within(state_->source, [&] {
    return options.look == Look::wire ? wirePicture(document, options)
                                      : shadedPicture(document, options, progress);
  });
  writeFile(path, extension == ".png" ? encodePng(image) : encodeJpeg(image, jpeg_quality));
}

}  // namespace mullion
