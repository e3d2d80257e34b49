#include "document/edits/block_edits.h"
#include "document/edits/layout_edits.h"
#include "editor/tool.h"

// The tools that work by clicks on faces in the scene.

namespace mullion::editor {
namespace {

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

class JoinTool : public FaceClickTool {
 public:
  JoinTool(Session& session, Workspace& workspace, bool flush)
      : FaceClickTool(session, workspace), flush_(flush) {}

  bool isInGesture() const override { return own_.has_value(); }

  std::string hint(Pane /*pane*/) const override {
    if (!own_) {
      return "Click a face of the block that is to move.";
    }
    return fmt::format("Click the face of another block that '{}' is to {}. Drag to orbit.",
                       own_->block, flush_ ? "be flush with" : "lie against");
  }

 protected:
  void take(const FaceHit& hit) override {
    if (!own_ || (hit.building == own_->building && hit.block == own_->block)) {
      own_ = hit;
      select(hit);
      return;
    }
    const FaceHit own = *std::exchange(own_, std::nullopt);
    session().edit(flush_ ? "Align" : "Attach", [&](Document& document) {
      Building& target = document.buildings[hit.building];
      std::string name = own.block;
      if (own.building != hit.building) {
        const std::size_t index = target.massing.blocks.size();
        moveBlockTo(document.buildings[own.building], own.block, target, "");
        name = target.massing.blocks[index].name;
      }
      std::vector<Attachment>& attachments = blockNamed(target, name).attachments;
      std::erase_if(attachments, [&](const Attachment& old) { return old.own_face == own.face; });
      attachments.push_back({own.face, hit.block, hit.face, flush_});
      std::erase_if(document.buildings,
                    [](const Building& building) { return building.massing.blocks.empty(); });
    });
  }

 private:
  bool flush_;
  std::optional<FaceHit> own_;
};

class FacePickTool : public FaceClickTool {
 public:
  FacePickTool(Session& session, Workspace& workspace, bool copies)
      : FaceClickTool(session, workspace), copies_(copies) {}

  std::string hint(Pane /*pane*/) const override {
    return copies_ ? "Click a face to give it the open face's layout."
                   : "Click a face to lay it out. Drag to orbit.";
  }

 protected:
  void take(const FaceHit& hit) override {
    const std::optional<OpenFace> open = workspace().openFace();
    if (copies_ && open && open->building == hit.building) {
      session().edit("Copy Layout", [&](Document& document) {
        Building& building = document.buildings[hit.building];
        copyLayout(building, FaceSheet(building, open->block, open->face),
                   FaceSheet(building, hit.block, hit.face));
      });
    }
    select(hit);
  }

 private:
  bool copies_;
};

}  // namespace

std::unique_ptr<Tool> makeJoinTool(Session& session, Workspace& workspace, bool flush) {
  return std::make_unique<JoinTool>(session, workspace, flush);
}

std::unique_ptr<Tool> makeFacePickTool(Session& session, Workspace& workspace, bool copies) {
  return std::make_unique<FacePickTool>(session, workspace, copies);
}

}  // namespace mullion::editor
