#include "document/edits/layout_edits.h"
#include "editor/face_click_tool.h"
#include "editor/layout/layout_mode.h"

namespace mullion::editor {
namespace {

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

ToolFactory facePickTool(bool copies) {
  return toolFactory<FacePickTool>(copies);
}

}  // namespace mullion::editor
