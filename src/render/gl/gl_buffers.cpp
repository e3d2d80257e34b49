#include "render/gl/gl_buffers.h"

namespace mullion::gl {
namespace {

/// OpenGL takes offsets into buffers as pointers.
const void* asOffset(std::size_t bytes) {
  return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

void upload(GLenum target, const GlObject& buffer, std::span<const std::byte> bytes) {
  glBindBuffer(target, buffer.id());
  glBufferData(target, std::ssize(bytes), bytes.data(), GL_STATIC_DRAW);
}

}  // namespace

Triangles::Triangles(std::span<const std::byte> vertices, std::size_t stride,
                     std::span<const std::uint32_t> indices, std::initializer_list<int> layout)
    : index_count_(indices.size()) {
  glBindVertexArray(array_.id());
  upload(GL_ELEMENT_ARRAY_BUFFER, indices_, std::as_bytes(indices));
  upload(GL_ARRAY_BUFFER, vertices_, vertices);
  GLuint location = 0;
  std::size_t offset = 0;
  for (const int floats : layout) {
    if (floats == 0) {
      ++location;
      continue;
    }
    glEnableVertexAttribArray(location);
    glVertexAttribPointer(location++, floats, GL_FLOAT, GL_FALSE, static_cast<GLsizei>(stride),
                          asOffset(offset));
    offset += floats * sizeof(float);
  }
}

void Triangles::draw(std::size_t first_index, std::size_t end_index) const {
  glBindVertexArray(array_.id());
  glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(end_index - first_index), GL_UNSIGNED_INT,
                 asOffset(first_index * sizeof(std::uint32_t)));
}

GlObject makeTexture(TextureUnit unit, GLint filter, GLint wrap) {
  GlObject texture(GlObject::Kind::texture);
  bindTexture(unit, texture);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter == GL_NEAREST ? filter : GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  return texture;
}

GlObject textureOf(TextureUnit unit, const Image& image, GLint filter) {
  GlObject texture = makeTexture(unit, filter, GL_REPEAT);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, image.width, image.height, 0, GL_RGB, GL_UNSIGNED_BYTE,
               image.rgb.data());
  if (filter != GL_LINEAR) {
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, sharpening_bias);
  }
  return texture;
}

void bindTexture(TextureUnit unit, const GlObject& texture, GLenum target) {
  glActiveTexture(GL_TEXTURE0 + static_cast<GLenum>(unit));
  glBindTexture(target, texture.id());
}

}  // namespace mullion::gl
