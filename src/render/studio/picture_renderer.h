#pragma once

#include <filesystem>
#include <memory>

#include "mullion/progress.h"
#include "render/gl/headless_context.h"
#include "render/ink/line_renderer.h"
#include "render/studio/render_request.h"

namespace mullion::studio {

/// The front end of the renderers: makes the picture of a request in any look but the wire one. Use
/// it only on the thread that constructed it.
class PictureRenderer {
 public:
  /// The OpenGL renderer, loaded with the request's models and scenery.
  gl::Renderer& rendererFor(const RenderRequest& request);

  /// A quick, coarse picture, for a view that is moving.
  Image draft(const RenderRequest& request);
  Image picture(const RenderRequest& request);
  /// The request's original photo, placed as in its picture.
  Image before(const RenderRequest& request);
  /// Writes a PNG, a JPEG or an SVG, by the extension.
  void save(const RenderRequest& request, const std::filesystem::path& path,
            const InputFiles& inputs, const Progress& progress = {});

 private:
  Image inPhoto(const RenderRequest& request, bool is_draft);
  /// The request's backplate, at the size at which it fits the picture.
  const Backplate& fitted(const RenderRequest& request);

  gl::HeadlessContext context_;
  gl::Renderer renderer_;
  ink::LineRenderer line_renderer_;
  std::shared_ptr<const Backplate> source_;
  Backplate fitted_;
};

/// Throws Error, naming the file, unless a picture in this look can be saved under its name.
void checkPictureName(const std::filesystem::path& path, Look look);

}  // namespace mullion::studio
