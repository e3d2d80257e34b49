#include "editor/viewport_renderer.h"

#include <algorithm>
#include <chrono>

#include "editor/workspace.h"
#include "render/gl/rgba.h"
#include "render/studio/picture_renderer.h"

namespace mullion::editor {
namespace {

/// Longer than the gaps in a drag, so that refining does not get in its way.
constexpr std::chrono::milliseconds rest_before_refining{120};

Camera scaled(Camera camera, double factor) {
  const auto side = [&](int length) {
    return std::max(1, static_cast<int>(std::lround(length * factor)));
  };
  camera.lens = camera.lens.resized(side(camera.lens.width), side(camera.lens.height));
  return camera;
}

std::shared_ptr<const Image> before(studio::PictureRenderer& studio,
                                    const studio::RenderRequest& subject) {
  return subject.backplate ? std::make_shared<Image>(studio.before(subject)) : nullptr;
}

}  // namespace

ViewRequest ViewRequest::of(const Workspace& workspace, double pixel_ratio) {
  const PreparedPhoto photo = workspace.photoBehindScene();
  ViewRequest view{{{},
                    scaled(workspace.camera(), pixel_ratio),
                    workspace.look,
                    workspace.scenery(),
                    photo.backplate},
                   pixel_ratio};
  for (const DerivedBuilding& building : workspace.scene().buildings()) {
    // Another capture's building only stands beside this one in the project, not in its photos.
    const bool is_elsewhere =
        photo.capture && building.capture && building.capture != photo.capture;
    if (building.model && !building.model->instances.empty() && !is_elsewhere) {
      view.subject.models.push_back(building.model);
    }
  }
  return view;
}

bool ViewRequest::operator==(const ViewRequest& other) const {
  const auto parts = [](const ViewRequest& view) {
    const studio::RenderRequest& shown = view.subject;
    const auto& [lens, pose] = shown.camera;
    return std::tie(shown.models, shown.look, shown.scenery, shown.backplate, view.pixel_ratio,
                    lens.width, lens.height, lens.focal_px, lens.principal_px, pose.centre,
                    pose.camera_from_world);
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
    studio::PictureRenderer studio;
    serve([&](const ViewRequest& view, std::uint64_t number) {
      studio::RenderRequest draft = view.subject;
      draft.camera = scaled(draft.camera, 1 / std::max(view.pixel_ratio, 1.0));
      publish(
          {std::make_shared<Image>(studio.draft(draft)), {}, number, false, before(studio, draft)});
      refine(studio, view.subject, number);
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

void ViewportRenderer::refine(studio::PictureRenderer& studio, const studio::RenderRequest& subject,
                              std::uint64_t number) {
  const auto stays_wanted = [&](std::chrono::milliseconds time) {
    std::unique_lock lock(mutex_);
    return !changed_.wait_for(lock, time, [&] { return stopping_ || requests_ != number; });
  };
  if (!stays_wanted(rest_before_refining)) {
    return;
  }
  if (subject.look == Look::ink || subject.backplate) {
    publish({std::make_shared<Image>(studio.picture(subject)),
             {},
             number,
             true,
             before(studio, subject)});
    return;
  }
  gl::PassSum sum;
  for (int passes = 1; passes <= gl::Renderer::passes; ++passes) {
    std::optional<Image> image = studio.rendererFor(subject).pass(
        subject.camera, subject.look, passes - 1, [&] { return stays_wanted({}); });
    if (!image) {
      return;
    }
    sum.add(image->rgb);
    if (passes % 2 == 0) {
      image->rgb = sum.mean();
      publish(
          {std::make_shared<Image>(std::move(*image)), {}, number, passes == gl::Renderer::passes});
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

}  // namespace mullion::editor
