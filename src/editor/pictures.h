#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <memory>
#include <string>

#include "core/image/image.h"
#include "editor/worker.h"
#include "render/studio/backplate.h"

namespace mullion::editor {

/// A picture that is made in the background. Until then both fields are empty.
struct Picture {
  std::shared_ptr<const Image> image;
  /// Why there is none.
  std::string problem;
};

struct PreparedPhoto {
  /// Empty if there is no photo.
  std::string name;
  /// Until it is ready, both of these are empty.
  std::shared_ptr<const studio::Backplate> backplate;
  std::string problem;
  CaptureId capture;
};

/// Decoded photos and rectified faces. Asking for one starts making it. Only a few large ones are
/// kept, which bounds the memory.
class Pictures {
 public:
  explicit Pictures(const std::function<void()>& wake) : worker_(wake) {}

  /// At its full size.
  Picture photo(const Photo& photo);
  /// Some 256 pixels on its long side.
  Picture thumbnail(const Photo& photo);
  /// The bounds of a block's face, square on, from one solved photo. What it does not see is dark.
  Picture face(const Document& document, const Building& building, const std::string& block,
               const std::string& face, std::size_t photo);

  /// A solved photo, ready to be drawn into. Only the last is kept.
  PreparedPhoto backplate(const std::shared_ptr<const Document>& document, std::size_t photo);

  /// Takes in what has been made. True if there was anything.
  bool poll() { return worker_.deliver(); }
  const Worker& worker() const { return worker_; }
  /// Tries again what failed.
  void forgetProblems();

 private:
  Picture large(const std::string& key, const std::function<Image()>& make);

  std::map<std::string, Picture> thumbnails_;
  /// The last used first.
  std::list<std::pair<std::string, Picture>> large_;
  PreparedPhoto prepared_;
  /// What that was made from.
  std::shared_ptr<const Document> prepared_document_;
  std::size_t prepared_index_ = 0;
  Worker worker_;
};

}  // namespace mullion::editor
