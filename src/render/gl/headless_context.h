#pragma once

namespace mullion::gl {

/// An OpenGL 3.3 core context with no window, current on this thread while it lives.
class HeadlessContext {
 public:
  /// Throws Error, saying what to install, if the system has none.
  HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  ~HeadlessContext();

 private:
  void* display_ = nullptr;
  void* context_ = nullptr;
  /// The one that was current, which is so again afterwards.
  void* outer_ = nullptr;
};

}  // namespace mullion::gl
