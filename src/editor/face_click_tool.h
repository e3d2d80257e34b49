#pragma once

#include "editor/tool.h"

namespace mullion::editor {

/// What the tools that work by clicks on faces in the scene share.
class FaceClickTool : public Tool {
 public:
  using Tool::Tool;

  void click(const Pointer& pointer) final {
    if (const std::optional<FaceHit> hit = pickFace(scene(), sceneSight(), pointer.at)) {
      take(*hit);
    }
  }

  void draw(Pane /*pane*/, const std::optional<Vec2>& hover, Overlay& overlay) const final {
    if (const std::optional<FaceHit> hit =
            hover ? pickFace(scene(), sceneSight(), *hover) : std::nullopt) {
      addFace(overlay, sceneSight(), *shownSolid(scene(), hit->building, hit->block), hit->face,
              colours::hover, 50);
    }
  }

 protected:
  virtual void take(const FaceHit& hit) = 0;

  void select(const FaceHit& hit) const {
    workspace().select({.building = hit.building, .block = hit.block, .face = hit.face});
  }
};

}  // namespace mullion::editor
