#include "editor/editor.h"

#include <algorithm>

#include "editor/actions.h"
#include "editor/layout/layout_mode.h"
#include "editor/pane_overlays.h"
#include "editor/photo_progress.h"
#include "editor/shaping/shaping_mode.h"
#include "editor/tool.h"

namespace mullion::editor {
namespace {

/// A press that moves less than this is a click.
constexpr double click_px = 4;

std::string asSentence(std::string text) {
  if (!text.empty()) {
    text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
  }
  return text.ends_with('.') ? text : text + ".";
}

}  // namespace

Editor::Editor(Host host)
    : host_(std::move(host)), session_(host_.wake), workspace_(session_, host_.wake) {
  workspace_.clipboard = host_.clipboard;
  make_tool_ = [this] {
    return makeTool(actionById(tool_id_.action).tool.value(), session_, workspace_);
  };
  open({}, Step::design);
}

// Jobs deliver to the workspace, so none may be left when it goes.
Editor::~Editor() {
  session_.cancelWork();
}

void Editor::open(Document document, Step step) {
  session_.reset(std::move(document));
  found_facades_.clear();
  setStep(step);
  workspace_.reset();
}

void Editor::poll() {
  session_.poll();
  workspace_.poll();
}

std::array<const Worker*, 3> Editor::workers() const {
  return {&session_.worker(), &workspace_.scene().worker(), &workspace_.pictures().worker()};
}

bool Editor::isBusy() const {
  return std::ranges::any_of(workers(), &Worker::isBusy);
}

void Editor::finishWork() {
  while (isBusy()) {
    for (const Worker* worker : workers()) {
      worker->wait();
    }
    poll();
    if (wantsKeys()) {
      break;  // The session delivers nothing during a gesture.
    }
  }
}

void Editor::guarded(const std::function<void()>& action) {
  if (tool_step_count_ != session_.stepCount()) {
    cancelGesture();
  }
  try {
    action();
  } catch (const std::exception& error) {
    cancelGesture();
    session_.showBanner(Banner{asSentence(error.what())});
  }
  tool_step_count_ = session_.stepCount();
}

void Editor::cancelGesture() {
  session_.cancelPreview();
  tool_ = make_tool_();
  tool_step_count_ = session_.stepCount();
}

void Editor::setStep(Step step) {
  workspace_.step = step;
  const std::optional<std::size_t> building = workspace_.activeBuilding();
  if (step == Step::facade) {
    const bool has_floors = building && document().buildings[*building].facades.floors.size() > 1;
    tool_id_ = has_floors ? tools::cell : tools::floor_line;
  } else {
    tool_id_ = building || step == Step::photos ? tools::select : tools::box;
  }
  // A line is chosen only to be marked, and a face in one step is not the one to lay out.
  const Selection& old = workspace_.selection();
  workspace_.select({.building = old.building, .block = step == Step::facade ? "" : old.block});
  navigation_.reset();
  cancelGesture();
}

void Editor::setTool(ToolId id) {
  // Those that no toolbar shows work on a mesh's parts.
  const std::vector<Step>& toolbars = actionById(id.action).toolbars;
  const std::vector<Step> steps = toolbars.empty() ? std::vector{Step::design} : toolbars;
  if (std::ranges::find(steps, workspace_.step) == steps.end()) {
    setStep(steps.front());
  }
  tool_id_ = id;
  cancelGesture();
}

const Mode& Editor::mode() const {
  return *workspace_.modes()[actionById(tool_id_.action).mode.value()];
}

void Editor::run(std::string_view action_id) {
  guarded([&] {
    const Action& action = actionById(action_id);
    cancelGesture();
    if (action.run && (!action.enabled || action.enabled(*this))) {
      action.run(*this);
    }
  });
}

void Editor::press(const Pointer& pointer) {
  pointer_ = pointer;
  guarded([&] {
    if (!navigation_ && (pointer.button != Button::left || !tool_->press(pointer))) {
      navigation_ = {pointer, pointer.at,
                     pickPivot(workspace_.scene(), {workspace_.camera()}, pointer.at),
                     pointer.button};
    }
  });
}

void Editor::navigate(Pane pane, const Vec3& pivot, const Vec2& by, bool pans) {
  if (pane != Pane::scene) {
    workspace_.planeView(pane).pan(by);
  } else if (pans) {
    workspace_.orbit().pan(pivot, by);
  } else {
    workspace_.orbit().orbit(pivot, by);
  }
}

void Editor::move(const Pointer& pointer) {
  pointer_ = pointer;
  if (!navigation_) {
    guarded([&] { tool_->move(pointer); });
    return;
  }
  navigation_->has_moved =
      navigation_->has_moved || (pointer.at - navigation_->start).norm() > click_px;
  if (navigation_->has_moved && pointer.pane == navigation_->last.pane) {
    navigate(pointer.pane, navigation_->pivot, pointer.at - navigation_->last.at,
             pointer.shift || navigation_->button == Button::middle);
    navigation_->last = pointer;
  }
}

void Editor::release(const Pointer& pointer) {
  pointer_ = pointer;
  guarded([&] {
    if (navigation_ && navigation_->button == pointer.button) {
      if (!std::exchange(navigation_, std::nullopt)->has_moved && pointer.button == Button::left) {
        tool_->click(pointer);
      }
    } else if (pointer.button == Button::left) {
      tool_->release(pointer);
    }
  });
}

void Editor::leave() {
  pointer_.reset();
}

void Editor::wheel(const Pointer& pointer, double notches) {
  const double factor = std::pow(1.2, notches);
  if (pointer.pane == Pane::scene) {
    workspace_.orbit().zoom(pickPivot(workspace_.scene(), {workspace_.camera()}, pointer.at),
                            factor);
  } else {
    workspace_.planeView(pointer.pane).zoomAt(pointer.at, factor);
  }
}

void Editor::scroll(const Pointer& pointer, const Vec2& by) {
  navigate(pointer.pane, pickPivot(workspace_.scene(), {workspace_.camera()}, pointer.at), by,
           pointer.shift);
}

bool Editor::key(const Key& key) {
  const bool is_in_gesture = wantsKeys();
  if (key.kind != Key::Kind::escape) {
    if (is_in_gesture) {
      guarded([&] { tool_->key(key); });
    }
    return is_in_gesture;
  }
  if (!is_in_gesture) {
    const bool is_shaping = workspace_.step == Step::model || workspace_.step == Step::design;
    if (is_shaping && tool_id_ != tools::select) {
      tool_id_ = tools::select;
    } else if (is_shaping) {
      workspace_.select({});
    }
    session_.showBanner(std::nullopt);
  }
  cancelGesture();
  return true;
}

bool Editor::wantsKeys() const {
  return tool_step_count_ == session_.stepCount() && tool_->isInGesture();
}

Overlay Editor::overlay(Pane pane) const {
  Overlay overlay = standingOverlay(session_, workspace_, pane);
  const bool hovers = pointer_ && pointer_->pane == pane && !navigation_;
  const std::optional<Vec2> hover = hovers ? std::optional(pointer_->at) : std::nullopt;
  if (tool_step_count_ == session_.stepCount()) {
    tool_->draw(pane, hover, overlay);
  } else {
    // The tool may still refer to what an edit has removed.
    make_tool_()->draw(pane, hover, overlay);
  }
  if (const std::shared_ptr<const workflows::SolvePreview> so_far =
          pane == Pane::scene ? solvePreview() : nullptr) {
    addSolvePreview(overlay, {workspace_.camera()}, *so_far);
  }
  if (pane == Pane::scene && drop_target_ && *drop_target_ < document().buildings.size()) {
    for (const SeenLine& edge :
         seenEdges({workspace_.camera()}, workspace_.scene().buildings()[*drop_target_].solids)) {
      addLines(overlay, edge.pieces, colours::hover, 3);
    }
  }
  return overlay;
}

std::string Editor::status() const {
  if (isSolvingPhotos()) {
    return "The photos are being solved. Their cameras appear in the 3D view.";
  }
  const std::optional<Advice> advice = mode().advice(*this);
  if (!advice) {
    return tool_->hint(pointer_ ? pointer_->pane : Pane::photo);
  }
  if (!pointer_ || tool_step_count_ != session_.stepCount()) {
    return advice->text;
  }
  // While marking, what the survey lacks says more than how to drag.
  const bool is_marking = workspace_.step == Step::model && pointer_->pane != Pane::scene &&
                          !tool_->isInGesture() && !workspace_.selection().edge;
  const std::string hint = is_marking && advice->is_request ? "" : tool_->hint(pointer_->pane);
  return hint.empty() ? advice->text : hint;
}

}  // namespace mullion::editor
