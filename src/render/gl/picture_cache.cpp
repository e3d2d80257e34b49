#include "render/gl/picture_cache.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "render/gl/gl_buffers.h"

namespace mullion::gl {
namespace {

/// Every driver takes this, and it bounds the memory of a style from elsewhere.
constexpr int greatest_picture_side = 2048;

void uploadPictures(const std::vector<PatchView>& views, Sizing sizing) {
  const ImageInfo first = inspectImage(views.front().picture);
  const int width = std::min(first.width, greatest_picture_side);
  const int height = std::min(first.height, greatest_picture_side);
  const auto layers = static_cast<GLsizei>(views.size());
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, width, height, layers, 0, GL_RGB, GL_UNSIGNED_BYTE,
               nullptr);
  for (GLint layer = 0; layer < layers; ++layer) {
    Image image = decodeImage(views[layer].picture);
    if (image.width != width || image.height != height) {
      image = resized(image, width, height);
    }
    glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, layer, width, height, 1, GL_RGB, GL_UNSIGNED_BYTE,
                    image.rgb.data());
  }
  glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
  glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);

  for (const int axis : {0, 1}) {
    glTexParameteri(GL_TEXTURE_2D_ARRAY, axis == 0 ? GL_TEXTURE_WRAP_S : GL_TEXTURE_WRAP_T,
                    variesAlong(sizing, axis) ? GL_REPEAT : GL_CLAMP_TO_EDGE);
  }
}

}  // namespace

void PictureCache::bind(const Terminals& terminals, std::size_t index) {
  std::map<std::size_t, GlObject>& textures = textures_[terminals];
  if (const auto found = textures.find(index); found != textures.end()) {
    bindTexture(TextureUnit::pictures, found->second, GL_TEXTURE_2D_ARRAY);
    return;
  }
  const Terminal& terminal = (*terminals)[index];
  GlObject texture(GlObject::Kind::texture);
  bindTexture(TextureUnit::pictures, texture, GL_TEXTURE_2D_ARRAY);
  within("terminal '" + terminal.name + "'",
         [&] { uploadPictures(std::get<PhotoPatch>(terminal.form).views, terminal.sizing); });
  textures.emplace(index, std::move(texture));
}

void PictureCache::bind(const std::shared_ptr<const Material>& material) {
  if (const auto found = materials_.find(material); found != materials_.end()) {
    bindTexture(TextureUnit::pictures, found->second, GL_TEXTURE_2D_ARRAY);
    return;
  }
  GlObject texture(GlObject::Kind::texture);
  bindTexture(TextureUnit::pictures, texture, GL_TEXTURE_2D_ARRAY);
  within("material '" + material->name + "'",
         [&] { uploadPictures({{.picture = material->picture}}, material->sizing); });
  materials_.emplace(material, std::move(texture));
}

void PictureCache::keepOnly(const std::vector<Terminals>& used) {
  std::erase_if(textures_,
                [&](const auto& entry) { return std::ranges::count(used, entry.first) == 0; });
  std::erase_if(materials_, [](const auto& entry) { return entry.first.use_count() == 1; });
}

}  // namespace mullion::gl
