#include <algorithm>

#include "editor/shaping/handles.h"
#include "editor/shaping/shaping_mode.h"
#include "editor/tool.h"
#include "editor/typed_text.h"
#include "workflows/mesh_building.h"

namespace mullion::editor {
namespace {

using Kind = Handle::Kind;

constexpr std::array<const char*, 5> step_names{"Push or Pull", "Resize", "Move", "Turn",
                                                "Move Corner"};
constexpr std::array<Colour, 3> axis_colours{{{232, 72, 72}, {70, 180, 90}, {60, 130, 240}}};

class SelectTool : public Tool {
 public:
  using Tool::Tool;

  bool press(const Pointer& pointer) override {
    if (drag_) {
      return true;
    }
    if (const std::optional<Handle> handle = handleAt(pointer.at)) {
      drag_ = Drag{.handle = *handle,
                   .selection = workspace().selection(),
                   .start = pointer.at,
                   .last = pointer};
      findTargets();
    }
    return drag_.has_value();
  }

  void move(const Pointer& pointer) override {
    if (drag_) {
      drag_->last = pointer;
      update();
    }
  }

  /// A click with no drag keeps hold of the handle, so that a length can be typed with a free hand.
  void release(const Pointer& pointer) override {
    if (drag_ && (drag_->is_held || (pointer.at - drag_->start).norm() > 2)) {
      finish();
    } else if (drag_) {
      drag_->is_held = true;
    }
  }

  void key(const Key& key) override {
    drag_->typed.add(key);
    update();
    if (key.kind == Key::Kind::enter) {
      finish();
    }
  }

  void click(const Pointer& pointer) override {
    if (const std::optional<EdgeHit> hit = edgeAt(pointer.at)) {
      workspace().select(
          {.building = hit->building, .block = hit->edge.line.block, .edge = hit->edge.line});
      return;
    }
    Selection selection;
    if (const std::optional<FaceHit> hit = pickFace(scene(), sceneSight(), pointer.at)) {
      selection = {
          .building = hit->building, .block = hit->block, .face = hit->face, .cell = hit->point};
      const DerivedBuilding& shown = scene().buildings()[hit->building];
      const StyleBinding& style = document().buildings[hit->building].style;
      if (workflows::isMeshBuilding(document().buildings[hit->building])) {
        selection = {.building = hit->building, .cell = hit->point};
      } else if (const std::optional<std::size_t> instance = instanceAt(shown, hit->point);
                 instance && style) {
        selection.rule = ruleOf(shown, *style, *instance);
      }
    }
    workspace().select(selection);
  }

  bool isInGesture() const override { return drag_.has_value(); }

  void draw(Pane /*pane*/, const std::optional<Vec2>& hover, Overlay& overlay) const override {
    const std::optional<Handle> near = hover && !drag_ ? handleAt(*hover) : std::nullopt;
    for (const Handle& handle : handlesOf(workspace(), document())) {
      drawHandle(handle, near && near->at == handle.at, overlay);
    }
    if (drag_) {
      overlay.labels.push_back(
          {drag_->last.at + Vec2(0, -28), drag_->typed.labelOr(drag_->reading)});
    } else if (near) {
      overlay.labels.push_back(
          {*hover + Vec2(0, -28), step_names[static_cast<std::size_t>(near->kind)]});
    } else if (const std::optional<EdgeHit> edge = hover ? edgeAt(*hover) : std::nullopt) {
      addLines(overlay, edge->edge.pieces, colours::hover, 3);
    } else if (const std::optional<FaceHit> hit =
                   hover ? pickFace(scene(), sceneSight(), *hover) : std::nullopt) {
      addFace(overlay, sceneSight(), *shownSolid(scene(), hit->building, hit->block), hit->face,
              colours::hover.withAlpha(150), 0);
    }
  }

  std::string hint(Pane /*pane*/) const override {
    if (drag_) {
      return "Type a length and press Enter to be exact. Alt stops snapping; Esc cancels.";
    }
    if (picksEdges()) {
      return "Click an edge to mark it in the photo, or a block to change it. Drag to orbit.";
    }
    return "Click a block, then drag its handles. Drag to orbit, Shift-drag to pan, scroll to "
           "zoom.";
  }

 private:
  struct Drag {
    Handle handle;
    Selection selection;
    Vec2 start;
    Pointer last;
    /// The corners of the other blocks.
    std::vector<Vec3> targets;
    /// Those of what is dragged.
    std::vector<Vec3> own;
    TypedText typed;
    std::string reading;
    bool is_held = false;
  };

  bool picksEdges() const { return workspace().step == Step::model && !document().photos.empty(); }

  std::optional<EdgeHit> edgeAt(const Vec2& at) const {
    return picksEdges() ? pickEdge(scene(), sceneSight(), at) : std::nullopt;
  }

  std::optional<Handle> handleAt(const Vec2& at) const {
    std::optional<Handle> nearest;
    double least = 1.5 * reach_px;
    for (const Handle& handle : handlesOf(workspace(), document())) {
      const std::optional<Vec2> shown = sceneSight().project(handle.at);
      if (shown && (*shown - at).norm() < least) {
        least = (*shown - at).norm();
        nearest = handle;
      }
    }
    return nearest;
  }

  void drawHandle(const Handle& handle, bool is_near, Overlay& overlay) const {
    const Sight sight = sceneSight();
    const std::optional<Vec2> at = sight.project(handle.at);
    if (!at) {
      return;
    }
    const bool is_linear = handle.kind == Kind::pull || handle.kind == Kind::stretch;
    const bool is_behind =
        is_linear && handle.index < 2 && handle.direction.dot(sight.rayAt(*at)) > 0;
    const Colour colour = (is_linear ? axis_colours[handle.index] : colours::selected)
                              .withAlpha(is_behind && !is_near ? 130 : 255);
    const double arm = 22 * sight.metresPerPixel(handle.at);
    const Vec3 tangent = Vec3::UnitZ().cross(handle.direction).normalized();
    const std::vector<Vec3> arms =
        is_linear ? std::vector{handle.direction}
        : handle.kind == Kind::turn
            ? std::vector<Vec3>{tangent, -tangent}
            : std::vector<Vec3>{Vec3::UnitX(), -Vec3::UnitX(), Vec3::UnitY(), -Vec3::UnitY()};
    for (const Vec3& direction : arms) {
      addLines(overlay, sight.trace({handle.at, handle.at + arm * direction}), colour, 2.5);
    }
    overlay.dots.push_back({*at, colour, is_near ? 8.0 : 6.0});
  }

  void findTargets() {
    for (std::size_t i = 0; i < scene().buildings().size(); ++i) {
      for (const Solid& solid : scene().buildings()[i].solids) {
        const Selection& selection = drag_->selection;
        const bool is_whole = drag_->handle.kind == Kind::stretch || selection.block.empty();
        const bool is_own = i == selection.building && (is_whole || solid.name == selection.block);
        // A roof moves with its block, so it is no target.
        if (is_own || solid.faces.front().role == FaceRole::side) {
          std::vector<Vec3>& points = is_own ? drag_->own : drag_->targets;
          points.insert(points.end(), solid.vertices.begin(), solid.vertices.end());
        }
      }
    }
  }

  /// A distance along `direction`, drawn to where one of `moving` meets another block, or else to
  /// where `base` plus it is a round number.
  double snapped(double distance, const Vec3& direction, const std::vector<Vec3>& moving,
                 double base) const {
    std::vector<double> meetings;
    for (const Vec3& target : drag_->targets) {
      for (const Vec3& point : moving) {
        meetings.push_back(base + direction.dot(target - point));
      }
    }
    return drag_->last.alt
               ? distance
               : snapLength(base + distance, meetings,
                            sceneSight().metresPerPixel(drag_->handle.at), workspace().units) -
                     base;
  }

  Vec3 linearMove() {
    const Handle& handle = drag_->handle;
    const Sight sight = sceneSight();
    const double factor = handle.kind == Kind::stretch && handle.index < 2 ? 2 : 1;
    double out = snapped(sight.alongLine(drag_->last.at, handle.at, handle.direction) -
                             sight.alongLine(drag_->start, handle.at, handle.direction),
                         handle.direction, {handle.at}, handle.value / factor);
    if (const std::vector<double> typed = drag_->typed.lengths(workspace().units); !typed.empty()) {
      out = (typed.front() - handle.value) / factor;
    }
    drag_->reading = lengthText(handle.value + factor * out, workspace().units);
    return out * handle.direction;
  }

  Vec3 levelMove() {
    constexpr double turn_step_degrees = 5;
    const Handle& handle = drag_->handle;
    const Frame plane{.origin = handle.at};
    const Vec2 from = sceneSight().onPlane(drag_->start, plane).value_or(Vec2::Zero());
    Vec2 by = sceneSight().onPlane(drag_->last.at, plane).value_or(from) - from;
    if (handle.kind == Kind::turn) {
      const Vec2 arm = handle.direction.head<2>();
      double angle = handle.value + degrees(std::atan2(cross(arm, arm + by), arm.dot(arm + by)));
      angle = drag_->typed.number().value_or(
          drag_->last.alt ? angle : std::round(angle / turn_step_degrees) * turn_step_degrees);
      drag_->reading = fmt::format("{:.1f}°", angle);
      return {0, 0, angle - handle.value};
    }
    for (int axis = 0; axis < 2; ++axis) {
      by[axis] = snapped(by[axis], Vec3::Unit(axis),
                         handle.kind == Kind::corner ? std::vector{handle.at} : drag_->own, 0);
    }
    if (const std::vector<double> typed = drag_->typed.lengths(workspace().units); !typed.empty()) {
      by = typed.front() * by.normalized();
    }
    drag_->reading = lengthText(by.norm(), workspace().units);
    return {by.x(), by.y(), 0};
  }

  void update() {
    const Handle& handle = drag_->handle;
    const Vec3 by =
        handle.kind == Kind::pull || handle.kind == Kind::stretch ? linearMove() : levelMove();
    if (by.norm() < 1e-9) {
      session().cancelPreview();
      return;
    }
    session().preview([&](Document& document) {
      dragHandle(document.buildings[*drag_->selection.building], drag_->selection.block, handle,
                 by);
    });
  }

  void finish() {
    session().commitPreview(step_names[static_cast<std::size_t>(drag_->handle.kind)]);
    drag_.reset();
  }

  std::optional<Drag> drag_;
};

}  // namespace

ToolFactory selectTool() {
  return toolFactory<SelectTool>();
}

}  // namespace mullion::editor
