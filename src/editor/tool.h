#pragma once

#include <memory>
#include <optional>
#include <string>

#include "editor/actions.h"
#include "editor/picking.h"

namespace mullion::editor {

/// Turns pointer and key events into edits. The left button comes here; what a tool does not take
/// moves the view. A tool is made anew when its gesture is cancelled or another edit comes between,
/// and an Error that it throws becomes the banner.
class Tool {
 public:
  Tool(Session& session, Workspace& workspace) : session_(session), workspace_(workspace) {}
  Tool(const Tool&) = delete;
  Tool& operator=(const Tool&) = delete;
  virtual ~Tool() = default;

  /// True if it takes the drag that follows.
  virtual bool press(const Pointer& /*pointer*/) { return false; }
  virtual void move(const Pointer& /*pointer*/) {}
  virtual void release(const Pointer& /*pointer*/) {}
  /// A press that it did not take has ended where it began.
  virtual void click(const Pointer& /*pointer*/) {}
  /// Keys come only during a gesture.
  virtual void key(const Key& /*key*/) {}
  virtual bool isInGesture() const { return false; }

  /// `hover` is where the pointer is, if it is in this pane.
  virtual void draw(Pane /*pane*/, const std::optional<Vec2>& /*hover*/,
                    Overlay& /*overlay*/) const {}
  virtual std::string hint(Pane pane) const = 0;

 protected:
  Session& session() const { return session_; }
  Workspace& workspace() const { return workspace_; }
  const Document& document() const { return session_.document(); }
  const DerivedBuildings& scene() const { return workspace_.scene(); }
  Sight sceneSight() const { return {workspace_.camera()}; }

 private:
  Session& session_;
  Workspace& workspace_;
};

/// One tool for all panes.
std::unique_ptr<Tool> makeTool(const ToolFactories& factories, Session& session,
                               Workspace& workspace);

/// Makes a `Kind` with these further arguments.
template <typename Kind, typename... Arguments>
ToolFactory toolFactory(Arguments... arguments) {
  return [=](Session& session, Workspace& workspace) -> std::unique_ptr<Tool> {
    return std::make_unique<Kind>(session, workspace, arguments...);
  };
}

}  // namespace mullion::editor
