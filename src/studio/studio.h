#pragma once

#include <filesystem>
#include <memory>

#include "ink/draughtsman.h"
#include "mullion/progress.h"
#include "render/headless_context.h"
#include "studio/subject.h"

namespace mullion {

/// Makes a picture of a subject in any look but the wire one, on the thread that made it.
class Studio {
 public:
  /// With the subject's models and scenery.
  Renderer& rendererFor(const Subject& subject);

  /// For a view that is moving.
  Image draft(const Subject& subject);
  Image picture(const Subject& subject);
  /// The subject's photo as it was, placed as in its picture.
  Image before(const Subject& subject);
  /// Writes a PNG, a JPEG or an SVG, by the extension.
  void save(const Subject& subject, const std::filesystem::path& path,
            const Progress& progress = {});

 private:
  Image inPhoto(const Subject& subject, bool is_draft);
  /// The subject's backplate, at the size at which it fits its picture.
  const Backplate& fitted(const Subject& subject);

  HeadlessContext context_;
  Renderer renderer_;
  Draughtsman draughtsman_;
  std::shared_ptr<const Backplate> source_;
  Backplate fitted_;
};

/// Throws Error, naming the file, unless a picture in this look can be saved under its name.
void checkPictureName(const std::filesystem::path& path, Look look);

}  // namespace mullion
