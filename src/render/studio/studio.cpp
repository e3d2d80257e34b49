#include "render/studio/studio.h"

#include <algorithm>

#include "core/base/file_names.h"
#include "core/base/files.h"
#include "core/base/jobs.h"
#include "core/image/picture_file.h"

namespace mullion::studio {
namespace {

/// In the middle of a dark picture of the lens's size.
Image matted(const Image& image, const Lens& lens) {
  constexpr std::uint8_t grey = 46;
  Image mat = Image::black(std::max(lens.width, image.width), std::max(lens.height, image.height));
  std::ranges::fill(mat.rgb, grey);
  for (int y = 0; y < image.height; ++y) {
    std::copy_n(image.at(0, y), 3 * image.width,
                mat.at((mat.width - image.width) / 2, y + (mat.height - image.height) / 2));
  }
  return mat;
}

}  // namespace

void checkPictureName(const std::filesystem::path& path, Look look) {
  const std::string extension = extensionOf(path);
  if (extension == ".svg" && look != Look::ink) {
    fail("{}: only the ink look is made of lines; choose that, or end the name in .png or .jpg",
         path.string());
  }
  if (extension != ".png" && extension != ".jpg" && extension != ".jpeg" && extension != ".svg") {
    fail("{}: cannot write this kind of picture; end the name in .png, .jpg or .svg",
         path.string());
  }
}

gl::Renderer& Studio::rendererFor(const Subject& subject) {
  renderer_.setModels(subject.models);
  renderer_.setScenery(subject.scenery);
  return renderer_;
}

const Backplate& Studio::fitted(const Subject& subject) {
  const Backplate& plate = *subject.backplate;
  const auto [width, height] =
      sizeWithin(plate.camera.lens, subject.camera.lens.width, subject.camera.lens.height);
  if (width == plate.photo.width && height == plate.photo.height) {
    return plate;
  }
  if (std::exchange(source_, subject.backplate) != subject.backplate ||
      fitted_.photo.width != width || fitted_.photo.height != height) {
    fitted_ = plate.resized(width, height);
  }
  return fitted_;
}

Image Studio::inPhoto(const Subject& subject, bool is_draft) {
  const Backplate& plate = fitted(subject);
  return matted(plate.with(rendererFor(subject).cutout(plate.camera, plate.tint, is_draft)),
                subject.camera.lens);
}

Image Studio::before(const Subject& subject) {
  return matted(fitted(subject).photo, subject.camera.lens);
}

Image Studio::draft(const Subject& subject) {
  if (subject.backplate) {
    return inPhoto(subject, true);
  }
  gl::Renderer& renderer = rendererFor(subject);
  return subject.look == Look::ink
             ? ink::rasterise(draughtsman_.draw(renderer, subject.camera, true))
             : renderer.draft(subject.camera, subject.look);
}

Image Studio::picture(const Subject& subject) {
  if (subject.backplate) {
    return inPhoto(subject, false);
  }
  gl::Renderer& renderer = rendererFor(subject);
  return subject.look == Look::ink ? ink::rasterise(draughtsman_.draw(renderer, subject.camera))
                                   : renderer.picture(subject.camera, subject.look);
}

void Studio::save(const Subject& subject, const std::filesystem::path& path,
                  const InputFiles& inputs, const Progress& progress) {
  checkPictureName(path, subject.look);
  report(progress, "Drawing", 0);
  gl::Renderer& renderer = rendererFor(subject);
  report(progress, "Drawing", 0.2);
  if (extensionOf(path) == ".svg") {
    const std::string text = ink::svgOf(draughtsman_.draw(renderer, subject.camera));
    report(progress, "Drawing", 1);
    writeFile(path, text, inputs);
  } else {
    savePicture(picture(subject), path, inputs, progress);
  }
}

}  // namespace mullion::studio
