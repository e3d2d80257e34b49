#include "editor/photo_progress.h"

#include <algorithm>

namespace mullion::editor {

void LiveSolvePreview::set(workflows::SolvePreview preview) {
  const std::scoped_lock lock(mutex_);
  latest_ = std::make_shared<workflows::SolvePreview>(std::move(preview));
}

std::shared_ptr<const workflows::SolvePreview> LiveSolvePreview::get() const {
  const std::scoped_lock lock(mutex_);
  return latest_;
}

void addSolvePreview(Overlay& overlay, const Sight& sight, const workflows::SolvePreview& preview) {
  for (const Vec3& point : preview.points) {
    if (const std::optional<Vec2> at = sight.project(point)) {
      overlay.lines.push_back({{*at, *at + Vec2(0.5, 0)}, {50, 54, 62, 200}, 2});
    }
  }
  for (const Pose& pose : preview.cameras) {
    if (const std::optional<Vec2> at = sight.project(pose.centre)) {
      addLines(
          overlay,
          sight.trace({pose.centre, pose.centre + 2 * pose.camera_from_world.row(2).transpose()}),
          colours::wire, 2);
      overlay.dots.push_back({*at, colours::wire, 4});
    }
  }
}

void addGuessedFaces(Overlay& overlay, const Sight& sight, const Building& building,
                     const std::vector<Solid>& solids) {
  const std::vector<FaceRef> guessed = guessedFacesOf(building);
  const std::vector<Volume> blocks = guessed.empty() ? std::vector<Volume>() : volumesOf(solids);
  for (const Solid& solid : solids) {
    for (const SolidFace& face : solid.faces) {
      if (std::ranges::count(guessed, FaceRef{solid.name, face.name}) == 0) {
        continue;
      }
      const Frame frame = solid.frameOf(face);
      const Vec2 size = boundsOf(solid.regionOf(face, frame)).sizes();
      if (frame.heightOf(sight.camera.pose.centre) <= 0) {
        continue;
      }
      // Hatched, as a fill would show through what stands before it.
      const double spacing = size.y() / 6;
      for (double x = spacing - size.y(); x < size.x(); x += spacing) {
        const Vec2 from(std::max(x, 0.0), std::max(-x, 0.0));
        const Vec2 to = from + Vec2::Constant((size - from).minCoeff());
        addLines(overlay, sight.trace({frame.toWorld(from), frame.toWorld(to)}, blocks, 6),
                 colours::unsolved, 1.2);
      }
      const Vec3 middle = frame.toWorld(size / 2);
      if (const std::vector<Segment2> shown = sight.trace({middle, middle}, blocks, 1);
          !shown.empty() && std::ranges::none_of(overlay.labels, [&](const auto& label) {
            constexpr double label_width_px = 70;
            return (label.at - shown[0].from).norm() < label_width_px;
          })) {
        overlay.labels.push_back({shown[0].from, "guessed"});
      }
    }
  }
}

void frameWithCameras(Workspace& workspace, const Document& document) {
  Box3 bounds = workspace.scene().bounds();
  for (const Photo& photo : document.photos) {
    if (photo.pose) {
      bounds.extend(photo.pose->centre);
    }
  }
  workspace.orbit().lookFrom(32, 24, bounds);
}

}  // namespace mullion::editor
