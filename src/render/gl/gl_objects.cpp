#include "render/gl/gl_objects.h"

#include <array>
#include <map>

#include "core/base/error.h"

namespace mullion::gl {
namespace {

const char* sourceOf(const std::string& file) {
  static const std::map<std::string, const char*> sources{
#include "shader_table.inc"
  };
  return sources.at(file);
}

}  // namespace

GlObject::GlObject(Kind kind) : kind_(kind) {
  if (kind == Kind::program) {
    id_ = glCreateProgram();
  } else {
    const std::array generate{glGenBuffers, glGenVertexArrays, glGenTextures, glGenFramebuffers,
                              glGenRenderbuffers};
    generate[static_cast<std::size_t>(kind)](1, &id_);
  }
}

GlObject& GlObject::operator=(GlObject&& other) noexcept {
  std::swap(kind_, other.kind_);
  std::swap(id_, other.id_);
  return *this;
}

GlObject::~GlObject() {
  if (kind_ == Kind::program) {
    glDeleteProgram(id_);
  } else {
    const std::array destroy{glDeleteBuffers, glDeleteVertexArrays, glDeleteTextures,
                             glDeleteFramebuffers, glDeleteRenderbuffers};
    destroy[static_cast<std::size_t>(kind_)](1, &id_);
  }
}

Shader::Shader(const std::string& name, const std::string& defines) {
  std::array<char, 512> log{};
  GLint succeeded = GL_TRUE;
  for (const GLenum stage : {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}) {
    const std::array sources{"#version 330 core\n", defines.c_str(), sourceOf("common.glsl"),
                             sourceOf(name + (stage == GL_VERTEX_SHADER ? ".vert" : ".frag"))};
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, sources.size(), sources.data(), nullptr);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &succeeded);
    glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
    glAttachShader(program_.id(), shader);
    glDeleteShader(shader);
    if (succeeded != GL_TRUE) {
      fail("the graphics driver refuses the shader '{}': {}", name, log.data());
    }
  }
  glLinkProgram(program_.id());
  glGetProgramiv(program_.id(), GL_LINK_STATUS, &succeeded);
  if (succeeded != GL_TRUE) {
    glGetProgramInfoLog(program_.id(), log.size(), nullptr, log.data());
    fail("the graphics driver cannot link the shader '{}': {}", name, log.data());
  }
  use();
  for (int unit = 0; const char* sampler : {"pictures", "shadow_map", "noise", "baked_faces",
                                            "cover", "contact", "leaves"}) {
    set(sampler, unit++);
  }
}

void Shader::set(const char* uniform, int value) const {
  glUniform1i(location(uniform), value);
}

void Shader::set(const char* uniform, double value) const {
  glUniform1f(location(uniform), static_cast<float>(value));
}

void Shader::set(const char* uniform, const Vec3& value) const {
  const Eigen::Vector3f floats = value.cast<float>();
  glUniform3fv(location(uniform), 1, floats.data());
}

void Shader::set(const char* uniform, const Mat4& value) const {
  const Eigen::Matrix4f floats = value.cast<float>();
  glUniformMatrix4fv(location(uniform), 1, GL_FALSE, floats.data());
}

}  // namespace mullion::gl
