#include "render/studio/picture_renderer.h"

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

gl::Renderer& PictureRenderer::rendererFor(const RenderRequest& request) {
  renderer_.setModels(request.models);
  renderer_.setScenery(request.scenery);
  return renderer_;
}

const Backplate& PictureRenderer::fitted(const RenderRequest& request) {
  const Backplate& plate = *request.backplate;
  const auto [width, height] =
      sizeWithin(plate.camera.lens, request.camera.lens.width, request.camera.lens.height);
  if (width == plate.photo.width && height == plate.photo.height) {
    return plate;
  }
  if (std::exchange(source_, request.backplate) != request.backplate ||
      fitted_.photo.width != width || fitted_.photo.height != height) {
    fitted_ = plate.resized(width, height);
  }
  return fitted_;
}

Image PictureRenderer::inPhoto(const RenderRequest& request, bool is_draft) {
  const Backplate& plate = fitted(request);
  return matted(plate.with(rendererFor(request).cutout(plate.camera, plate.tint, is_draft)),
                request.camera.lens);
}

Image PictureRenderer::before(const RenderRequest& request) {
  return matted(fitted(request).photo, request.camera.lens);
}

Image PictureRenderer::draft(const RenderRequest& request) {
  if (request.backplate) {
    return inPhoto(request, true);
  }
  gl::Renderer& renderer = rendererFor(request);
  return request.look == Look::ink
             ? ink::rasterise(line_renderer_.draw(renderer, request.camera, true))
             : renderer.draft(request.camera, request.look);
}

Image PictureRenderer::picture(const RenderRequest& request) {
  if (request.backplate) {
    return inPhoto(request, false);
  }
  gl::Renderer& renderer = rendererFor(request);
  return request.look == Look::ink ? ink::rasterise(line_renderer_.draw(renderer, request.camera))
                                   : renderer.picture(request.camera, request.look);
}

void PictureRenderer::save(const RenderRequest& request, const std::filesystem::path& path,
                           const InputFiles& inputs, const Progress& progress) {
  checkPictureName(path, request.look);
  report(progress, "Drawing", 0);
  gl::Renderer& renderer = rendererFor(request);
  report(progress, "Drawing", 0.2);
  if (extensionOf(path) == ".svg") {
    const std::string text = ink::svgOf(line_renderer_.draw(renderer, request.camera));
    report(progress, "Drawing", 1);
    writeFile(path, text, inputs);
  } else {
    savePicture(picture(request), path, inputs, progress);
  }
}

}  // namespace mullion::studio
