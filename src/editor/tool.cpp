#include "editor/tool.h"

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

}  // namespace

std::unique_ptr<Tool> makeTool(const ToolFactories& factories, Session& session,
                               Workspace& workspace) {
  const auto make = [&](const ToolFactory& factory) -> std::unique_ptr<Tool> {
    std::unique_ptr<Tool> tool = factory ? factory(session, workspace) : nullptr;
    return tool ? std::move(tool) : std::make_unique<ViewTool>(session, workspace);
  };
  return std::make_unique<PaneTools>(session, workspace, make(factories.scene),
                                     make(factories.flat));
}

}  // namespace mullion::editor
