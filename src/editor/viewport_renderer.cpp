#include "editor/viewport_renderer.h"

#include <algorithm>
#include <array>
#include <chrono>

#include "editor/workspace.h"
#include "render/headless_context.h"
#include "render/renderer.h"

namespace mullion {
namespace {

/// Longer than the gaps in a drag, so that refining does not get in its way.
constexpr std::chrono::milliseconds rest_before_refining{120};
/// In sixteenths of a pixel: no two share a row or a column, and each pair is balanced.
constexpr std::array<std::array<int, 2>, 8> jitters{
    {{1, -3}, {-1, 3}, {5, 1}, {-3, -5}, {-5, 5}, {7, -7}, {-7, -1}, {3, 7}}};

Camera scaled(Camera camera, double factor) {
  const auto side = [&](int length) {
    return std::max(1, static_cast<int>(std::lround(length * factor)));
  };
  camera.lens = camera.lens.resized(side(camera.lens.width), side(camera.lens.height));
  return camera;
}

}  // namespace

ViewRequest ViewRequest::of(const Workspace& workspace, double pixel_ratio) {
  ViewRequest view{{}, scaled(workspace.camera(), pixel_ratio), workspace.look, pixel_ratio};
  for (const SceneBuilding& building : workspace.scene().buildings()) {
    if (building.model && !building.model->instances.empty()) {
      view.models.push_back(building.model);
    }
  }
  return view;
}

bool ViewRequest::operator==(const ViewRequest& other) const {
  const auto parts = [](const ViewRequest& view) {
    const auto& [lens, pose] = view.camera;
    return std::tie(view.models, view.look, view.pixel_ratio, lens.width, lens.height,
                    lens.focal_px, lens.principal_px, pose.centre, pose.camera_from_world);
  };
  return parts(*this) == parts(other);
}

ViewportRenderer::ViewportRenderer(std::function<void()> wake)
    : wake_(std::move(wake)), thread_([this] { work(); }) {}

ViewportRenderer::~ViewportRenderer() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

std::uint64_t ViewportRenderer::request(ViewRequest view) {
  const std::scoped_lock lock(mutex_);
  if (requests_ == 0 || view != latest_) {
    latest_ = std::move(view);
    ++requests_;
    changed_.notify_all();
  }
  return requests_;
}

ViewFrame ViewportRenderer::frame() const {
  const std::scoped_lock lock(mutex_);
  return frame_;
}

void ViewportRenderer::work() {
  try {
    const HeadlessContext context;
    Renderer renderer;
    serve([&](const ViewRequest& view, std::uint64_t number) {
      renderer.setModels(view.models);
      const Camera camera = scaled(view.camera, 1 / std::max(view.pixel_ratio, 1.0));
      publish({std::make_shared<Image>(renderer.draft(camera, view.look)), {}, number});
      refine(renderer, view, number);
    });
  } catch (const std::exception& error) {
    serve([&](const ViewRequest&, std::uint64_t number) {
      publish({{}, error.what(), number, true});
    });
  }
}

void ViewportRenderer::serve(const std::function<void(const ViewRequest&, std::uint64_t)>& answer) {
  for (std::uint64_t number = 0;;) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return stopping_ || requests_ != number; });
    if (stopping_) {
      return;
    }
    number = requests_;
    const ViewRequest view = latest_;
    lock.unlock();
    try {
      answer(view, number);
    } catch (const std::exception& error) {
      publish({{}, error.what(), number, true});
    }
  }
}

void ViewportRenderer::refine(Renderer& renderer, const ViewRequest& view, std::uint64_t number) {
  const auto stays_wanted = [&](std::chrono::milliseconds time) {
    std::unique_lock lock(mutex_);
    return !changed_.wait_for(lock, time, [&] { return stopping_ || requests_ != number; });
  };
  if (!stays_wanted(rest_before_refining)) {
    return;
  }
  std::vector<std::uint16_t> sums;
  for (unsigned passes = 1; passes <= jitters.size(); ++passes) {
    Camera camera = view.camera;
    camera.lens.principal_px += Vec2(jitters[passes - 1][0], jitters[passes - 1][1]) / 16;
    std::optional<Image> image = renderer.pass(camera, view.look, [&] { return stays_wanted({}); });
    if (!image) {
      return;
    }
    sums.resize(image->rgb.size());
    std::ranges::transform(sums, image->rgb, sums.begin(), std::plus());
    if (passes % 2 == 0) {
      std::ranges::transform(sums, image->rgb.begin(),
                             [&](unsigned sum) { return (sum + passes / 2) / passes; });
      publish({std::make_shared<Image>(std::move(*image)), {}, number, passes == jitters.size()});
    }
  }
}

void ViewportRenderer::publish(ViewFrame frame) {
  {
    const std::scoped_lock lock(mutex_);
    frame_ = std::move(frame);
  }
  wake_();
}

Image stillPicture(const ViewRequest& view) {
  const HeadlessContext context;
  Renderer renderer;
  renderer.setModels(view.models);
  return renderer.picture(view.camera, view.look);
}

}  // namespace mullion
