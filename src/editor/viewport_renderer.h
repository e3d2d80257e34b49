#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "render/studio/render_request.h"

namespace mullion::studio {
class PictureRenderer;
}  // namespace mullion::studio

namespace mullion::editor {

class Workspace;

struct ViewRequest {
  /// Its camera is in device pixels.
  studio::RenderRequest subject;
  /// Device pixels for each logical one. Drafts are drawn in logical pixels.
  double pixel_ratio = 1;

  /// What the 3D view shows now.
  static ViewRequest of(const Workspace& workspace, double pixel_ratio);
  bool operator==(const ViewRequest& other) const;
};

struct ViewFrame {
  std::shared_ptr<const Image> image;
  /// Why nothing can be drawn.
  std::string problem;
  /// The number of the request that it answers.
  std::uint64_t request = 0;
  /// No better picture will follow.
  bool is_final = false;
  /// If the picture is drawn into a photo: that photo as it was, at the same size.
  std::shared_ptr<const Image> before;
};

/// Draws the 3D view on a thread of its own: first a draft, then, while nothing newer is asked for,
/// passes that add up to an antialiased picture.
class ViewportRenderer {
 public:
  /// `wake` is called from that thread when there is a new frame.
  explicit ViewportRenderer(std::function<void()> wake);
  ViewportRenderer(const ViewportRenderer&) = delete;
  ViewportRenderer& operator=(const ViewportRenderer&) = delete;
  ~ViewportRenderer();

  /// Replaces any request that is waiting, unless it equals the last. Returns its number.
  std::uint64_t request(ViewRequest view);
  ViewFrame frame() const;

 private:
  void work();
  void serve(const std::function<void(const ViewRequest&, std::uint64_t)>& answer);
  void refine(studio::PictureRenderer& studio, const studio::RenderRequest& subject,
              std::uint64_t number);
  void publish(ViewFrame frame);

  std::function<void()> wake_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  ViewRequest latest_;
  std::uint64_t requests_ = 0;
  ViewFrame frame_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace mullion::editor
