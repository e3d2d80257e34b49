#pragma once

#include <epoxy/gl.h>

#include <cstdint>
#include <string>
#include <utility>

#include "core/geometry/vectors.h"

namespace mullion::gl {

using Mat4 = Eigen::Matrix4d;

/// Each sampler of the shaders has a unit of its own, named as it is.
enum class TextureUnit : std::uint8_t {
  pictures,
  shadow_map,
  noise,
  baked_faces,
  cover,
  contact,
  leaves
};

/// Walls and ground are mostly seen at a slant, where plain mipmapping blurs them.
constexpr float sharpening_bias = -0.75F;

/// Behind all else, and yet before a cleared depth buffer.
constexpr double backdrop_depth = 0.999999;

/// Owns one OpenGL object of the current context.
class GlObject {
 public:
  enum class Kind : std::uint8_t {
    buffer,
    vertex_array,
    texture,
    framebuffer,
    renderbuffer,
    program
  };

  explicit GlObject(Kind kind);
  GlObject(GlObject&& other) noexcept : kind_(other.kind_), id_(std::exchange(other.id_, 0)) {}
  GlObject& operator=(GlObject&& other) noexcept;
  ~GlObject();

  GLuint id() const { return id_; }

 private:
  Kind kind_;
  GLuint id_ = 0;
};

/// The program made of `shaders/NAME.vert` and `NAME.frag`. Setting a uniform needs it in use.
class Shader {
 public:
  /// `defines` is put before both.
  Shader(const std::string& name, const std::string& defines);

  void use() const { glUseProgram(program_.id()); }
  GLint location(const char* uniform) const { return glGetUniformLocation(program_.id(), uniform); }
  void set(const char* uniform, int value) const;
  void set(const char* uniform, double value) const;
  void set(const char* uniform, const Vec3& value) const;
  void set(const char* uniform, const Mat4& value) const;

 private:
  GlObject program_{GlObject::Kind::program};
};

}  // namespace mullion::gl
