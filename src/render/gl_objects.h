#pragma once

#include <epoxy/gl.h>

#include <cstdint>
#include <string>
#include <utility>

#include "core/geometry/vectors.h"
#include "render/quality.h"

namespace mullion {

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
  explicit Shader(const std::string& name, Quality quality = Quality::full);

  void use() const { glUseProgram(program_.id()); }
  GLint location(const char* uniform) const { return glGetUniformLocation(program_.id(), uniform); }
  void set(const char* uniform, int value) const;
  void set(const char* uniform, double value) const;
  void set(const char* uniform, const Vec3& value) const;

 private:
  GlObject program_{GlObject::Kind::program};
};

}  // namespace mullion
