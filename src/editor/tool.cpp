#include "editor/tool.h"

#include "editor/air_view.h"
#include "editor/face_tool.h"
#include "editor/mesh_parts.h"
#include "editor/trace_view.h"

namespace mullion::editor {
namespace {

/// Leaves every drag to the view.
class ViewTool : public Tool {
 public:
  using Tool::Tool;
  std::string hint(Pane /*pane*/) const override { return ""; }
};

/// One tool for the scene and one for the flat panes. A gesture keeps to the pane that it began in.
class PaneTools : public Tool {
 public:
  PaneTools(Session& session, Workspace& workspace, std::unique_ptr<Tool> scene,
            std::unique_ptr<Tool> flat)
      : Tool(session, workspace), scene_(std::move(scene)), flat_(std::move(flat)) {}

  bool press(const Pointer& pointer) override {
    pane_ = isInGesture() ? pane_ : pointer.pane;
    return pointer.pane == pane_ && toolOf(pane_).press(pointer);
  }
  void move(const Pointer& pointer) override {
    if (pointer.pane == pane_) {
      toolOf(pane_).move(pointer);
    }
  }
  void release(const Pointer& pointer) override {
    if (pointer.pane == pane_) {
      toolOf(pane_).release(pointer);
    }
  }
  void click(const Pointer& pointer) override {
    if (pointer.pane == pane_) {
      toolOf(pane_).click(pointer);
    }
  }
  void key(const Key& key) override { toolOf(pane_).key(key); }
  bool isInGesture() const override { return scene_->isInGesture() || flat_->isInGesture(); }
  void draw(Pane pane, const std::optional<Vec2>& hover, Overlay& overlay) const override {
    toolOf(pane).draw(pane, hover, overlay);
  }
  std::string hint(Pane pane) const override {
    return toolOf(isInGesture() ? pane_ : pane).hint(pane);
  }

 private:
  Tool& toolOf(Pane pane) const { return pane == Pane::scene ? *scene_ : *flat_; }

  std::unique_ptr<Tool> scene_;
  std::unique_ptr<Tool> flat_;
  Pane pane_ = Pane::scene;
};

std::unique_ptr<Tool> sceneTool(const std::string& name, Session& session, Workspace& workspace) {
  if (workspace.step == Step::facade) {
    return makeFacePickTool(session, workspace, name == "copy_layout");
  }
  if (const std::optional<BlockKind> kind = block_kinds.find(name)) {
    return makeDrawTool(session, workspace, *kind);
  }
  if (std::unique_ptr<Tool> tool = makeSceneryTool(name, session, workspace)) {
    return tool;
  }
  if (std::unique_ptr<Tool> tool = makePartTool(name, session, workspace)) {
    return tool;
  }
  if (name == "attach" || name == "align") {
    return makeJoinTool(session, workspace, name == "align");
  }
  return name == "measure" ? makeMeasureTool(session, workspace)
                           : makeSelectTool(session, workspace);
}

std::unique_ptr<Tool> flatTool(const std::string& name, Session& session, Workspace& workspace) {
  if (std::unique_ptr<Tool> tool = makeAirTool(name, session, workspace)) {
    return tool;
  }
  if (std::unique_ptr<Tool> tool = makeTraceTool(name, session, workspace)) {
    return tool;
  }
  std::unique_ptr<Tool> tool = workspace.step == Step::model
                                   ? makeMarkTool(session, workspace)
                                   : makeLayoutTool(name, session, workspace);
  return tool ? std::move(tool) : std::make_unique<ViewTool>(session, workspace);
}

}  // namespace

std::unique_ptr<Tool> makeTool(const std::string& id, Session& session, Workspace& workspace) {
  const std::string name = id.substr(id.find('.') + 1);
  return std::make_unique<PaneTools>(session, workspace, sceneTool(name, session, workspace),
                                     flatTool(name, session, workspace));
}

}  // namespace mullion::editor
