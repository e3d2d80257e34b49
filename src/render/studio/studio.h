#pragma once

#include <filesystem>
#include <memory>

#include "mullion/progress.h"
#include "render/gl/headless_context.h"
#include "render/ink/draughtsman.h"
#include "render/studio/subject.h"

namespace mullion::studio {

/// Makes a picture of a subject in any look but the wire one, on the thread that made it.
class Studio {
 public:
  /// With the subject's models and scenery.
  gl::Renderer& rendererFor(const Subject& subject);

  /// For a view that is moving.
  Image draft(const Subject& subject);
  Image picture(const Subject& subject);
  /// The subject's photo as it was, placed as in its picture.
  Image before(const Subject& subject);
  /// Writes a PNG, a JPEG or an SVG, by the extension.
  void save(const Subject& subject, const std::filesystem::path& path, const InputFiles& inputs,
            const Progress& progress = {});

 private:
  Image inPhoto(const Subject& subject, bool is_draft);
  /// The subject's backplate, at the size at which it fits its picture.
  const Backplate& fitted(const Subject& subject);

  gl::HeadlessContext context_;
  gl::Renderer renderer_;
  ink::Draughtsman draughtsman_;
  std::shared_ptr<const Backplate> source_;
  Backplate fitted_;
};

/// Throws Error, naming the file, unless a picture in this look can be saved under its name.
void checkPictureName(const std::filesystem::path& path, Look look);

}  // namespace mullion::studio
