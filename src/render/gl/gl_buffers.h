#pragma once

#include <initializer_list>
#include <span>

#include "core/grammar/shape.h"
#include "core/image/image.h"
#include "render/gl/gl_objects.h"

namespace mullion::gl {

/// Triangles whose vertices are runs of floats.
class Triangles {
 public:
  /// `layout` gives the number of floats in each attribute of a vertex; 0 passes one over.
  template <typename Vertex>
  Triangles(const std::vector<Vertex>& vertices, std::span<const std::uint32_t> indices,
            std::initializer_list<int> layout)
      : Triangles(std::as_bytes(std::span(vertices)), sizeof(Vertex), indices, layout) {}

  std::size_t indexCount() const { return index_count_; }
  void draw() const { draw(0, index_count_); }
  void draw(std::size_t first_index, std::size_t end_index) const;

 private:
  Triangles(std::span<const std::byte> vertices, std::size_t stride,
            std::span<const std::uint32_t> indices, std::initializer_list<int> layout);

  GlObject array_{GlObject::Kind::vertex_array};
  GlObject vertices_{GlObject::Kind::buffer};
  GlObject indices_{GlObject::Kind::buffer};
  std::size_t index_count_;
};

/// A new 2D texture, left bound to `unit`. `filter` is that for minifying.
GlObject makeTexture(TextureUnit unit, GLint filter, GLint wrap);
/// It repeats. With a mipmap `filter`, it has them.
GlObject textureOf(TextureUnit unit, const Image& image, GLint filter = GL_LINEAR_MIPMAP_LINEAR);
void bindTexture(TextureUnit unit, const GlObject& texture, GLenum target = GL_TEXTURE_2D);

}  // namespace mullion::gl
