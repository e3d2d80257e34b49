#include "document/edits/block_edits.h"
#include "editor/face_click_tool.h"
#include "editor/shaping/shaping_mode.h"

namespace mullion::editor {
namespace {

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

}  // namespace

ToolFactory joinTool(bool flush) {
  return toolFactory<JoinTool>(flush);
}

}  // namespace mullion::editor
