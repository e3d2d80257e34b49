#include "render/gl/headless_context.h"

#include <epoxy/egl.h>

#include <array>

#include "core/base/error.h"

namespace mullion::gl {
namespace {

EGLDisplay openDisplay() {
  // libepoxy aborts on a function that is missing, so each is asked for first.
  if (!epoxy_has_egl()) {
    return EGL_NO_DISPLAY;
  }
  EGLDisplay display =
      epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless")
          ? eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr)
          : eglGetDisplay(EGL_DEFAULT_DISPLAY);
  const bool opened =
      display != EGL_NO_DISPLAY && eglInitialize(display, nullptr, nullptr) == EGL_TRUE;
  return opened ? display : EGL_NO_DISPLAY;
}

}  // namespace

HeadlessContext::HeadlessContext() : display_(openDisplay()) {
  constexpr std::array<EGLint, 7> attributes{EGL_CONTEXT_MAJOR_VERSION,
                                             3,
                                             EGL_CONTEXT_MINOR_VERSION,
                                             3,
                                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                             EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                             EGL_NONE};
  if (display_ != EGL_NO_DISPLAY && eglBindAPI(EGL_OPENGL_API) == EGL_TRUE) {
    outer_ = eglGetCurrentContext();
    context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes.data());
  }
  if (context_ == EGL_NO_CONTEXT ||
      eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) != EGL_TRUE) {
    fail(
        "drawing needs OpenGL 3.3 through EGL, which this system does not offer; install Mesa "
        "(libegl-mesa0 and libgl1-mesa-dri)");
  }
}

// The display stays open, since other threads' contexts share it.
HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, outer_);
  eglDestroyContext(display_, context_);
}

}  // namespace mullion::gl
