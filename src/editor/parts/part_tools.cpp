#include <algorithm>
#include <numeric>

#include "capture/mesh/part_edits.h"
#include "capture/mesh/resize.h"
#include "editor/parts/mesh_parts.h"
#include "editor/parts/parts_mode.h"
#include "editor/tool.h"
#include "editor/typed_text.h"
#include "workflows/mesh_building.h"

namespace mullion::editor {
namespace {

/// A drag that is shorter than this is a click.
constexpr double least_drag_px = 4;

class PartTool : public Tool {
 public:
  using Tool::Tool;

 protected:
  const Selection& selection() const { return workspace().selection(); }
  const DerivedBuilding& shown(std::size_t building) const { return scene().buildings()[building]; }

  std::size_t activeMesh() const {
    const std::optional<std::size_t> index = workspace().activeBuilding();
    if (!index || !workflows::isMeshBuilding(document().buildings[*index]) ||
        shown(*index).solids.empty()) {
      fail("only a building from a mesh has parts; click one first");
    }
    return *index;
  }

  bool edit(const std::string& name, std::size_t building,
            const std::function<void(mesh::Assembly&)>& change) {
    return session().edit(
        name, [&](Document& edited) { workflows::editParts(edited.buildings[building], change); });
  }

  /// Those whose middles `holds`.
  Pieces piecesWhere(std::size_t building, const std::function<bool(const Vec3&)>& holds) const {
    Pieces pieces;
    const std::vector<Instance>& instances = shown(building).model->instances;
    for (std::size_t i = 0; i < instances.size(); ++i) {
      const Instance& instance = instances[i];
      if (holds((instance.origin + (instance.x + instance.y + instance.z) / 2).cast<double>())) {
        pieces.push_back(i);
      }
    }
    return pieces;
  }
};

/// Selects parts, and resizes what is selected by the faces of its box.
class RegionTool : public PartTool {
 public:
  using PartTool::PartTool;

  bool press(const Pointer& pointer) override {
    start_ = last_ = pointer.at;
    grip_ = gripAt(pointer.at);
    is_held_ = true;
    return true;
  }

  void move(const Pointer& pointer) override { last_ = pointer.at; }

  void key(const Key& key) override {
    typed_.add(key);
    if (key.kind == Key::Kind::enter && grip_) {
      release({.at = last_});
    }
  }

  void release(const Pointer& pointer) override {
    if (!std::exchange(is_held_, false)) {
      return;
    }
    if (grip_) {
      resize(*grip_, changeOf(*grip_));
    } else if ((last_ - start_).norm() > least_drag_px) {
      const std::size_t building = activeMesh();
      const Box2 band = Box2(start_).extend(last_);
      choose(
          building,
          piecesWhere(building,
                      [&](const Vec3& middle) {
                        return band.contains(sceneSight().project(middle).value_or(Vec2(-1e9, 0)));
                      }),
          "", pointer.shift);
    } else if (const std::optional<PieceHit> hit = pickPiece(scene(), sceneSight(), pointer.at)) {
      const bool goes_on = !pointer.shift && selection().building == hit->building;
      const auto [pieces, rule] =
          widen(shown(hit->building), document().buildings[hit->building].style.value(), hit->piece,
                goes_on ? selection().pieces : Pieces());
      choose(hit->building, pieces, rule, pointer.shift);
    } else {
      workspace().select({.building = selection().building});
    }
    grip_.reset();
    typed_ = {};
  }

  bool isInGesture() const override { return is_held_; }

  void draw(Pane /*pane*/, const std::optional<Vec2>& hover, Overlay& overlay) const override {
    constexpr std::array<Colour, 3> axis_colours{{{232, 72, 72}, {60, 130, 240}, {70, 180, 90}}};
    const Sight sight = sceneSight();
    for (const Grip& grip : grips()) {
      if (const std::optional<Vec2> at = sight.project(grip.at)) {
        addLines(overlay, sight.trace({grip.at, grip.base}), axis_colours[grip.axis], 2);
        overlay.dots.push_back({*at, axis_colours[grip.axis], 6});
      }
    }
    if (is_held_ && grip_) {
      const Box3 box = resized(*grip_, changeOf(*grip_));
      addBox(overlay, sight, Eigen::Affine3d(axesOf(shown(*selection().building))), box,
             colours::hover, 2);
      overlay.labels.push_back(
          {last_ + Vec2(0, -28),
           typed_.labelOr(lengthText(box.sizes()[grip_->axis], workspace().units))});
    } else if (is_held_) {
      addShape(overlay, ringOf(Box2(start_).extend(last_)), colours::hover, 30);
    } else if (const std::optional<PieceHit> hit =
                   hover ? pickPiece(scene(), sight, *hover) : std::nullopt) {
      addPieceBoxes(overlay, sight, shown(hit->building), {hit->piece},
                    colours::hover.withAlpha(170));
    }
  }

  std::string hint(Pane /*pane*/) const override {
    return grip_ ? "Type a length and press Enter to be exact; Esc cancels."
                 : "Click a part, and again for more of it; or drag a box. Shift adds. Drag a "
                   "handle to resize.";
  }

 private:
  struct Grip {
    int axis = 0;
    bool is_high = true;
    /// On the box, and a little way out from it.
    Vec3 base;
    Vec3 at;
  };

  Box3 selectedBox() const {
    return boxOf(shown(selection().building.value()), selection().pieces);
  }

  std::vector<Grip> grips() const {
    constexpr double arm_px = 20;
    std::vector<Grip> all;
    if (selection().pieces.empty()) {
      return all;
    }
    const Mat3 axes = axesOf(shown(selection().building.value()));
    const Box3 box = selectedBox();
    for (int i = 0; i < 6; ++i) {
      const Vec3 out = (i % 2 == 0 ? 1 : -1) * axes.col(i / 2);
      const Vec3 base = axes * box.center() + out * box.sizes()[i / 2] / 2;
      // One that points at the eye would be in the way of a click.
      if (box.sizes()[i / 2] > 0.05 &&
          std::abs(out.dot((base - workspace().camera().pose.centre).normalized())) < 0.8) {
        all.push_back(
            {i / 2, i % 2 == 0, base, base + arm_px * sceneSight().metresPerPixel(base) * out});
      }
    }
    return all;
  }

  std::optional<Grip> gripAt(const Vec2& at) const {
    for (const Grip& grip : grips()) {
      if ((sceneSight().project(grip.at).value_or(Vec2(-1e9, 0)) - at).norm() < reach_px) {
        return grip;
      }
    }
    return std::nullopt;
  }

  double changeOf(const Grip& grip) const {
    const double length = selectedBox().sizes()[grip.axis];
    if (const std::vector<double> typed = typed_.lengths(workspace().units); !typed.empty()) {
      return typed.front() - length;
    }
    const Vec3 out = (grip.at - grip.base).normalized();
    return std::max(
        sceneSight().alongLine(last_, grip.at, out) - sceneSight().alongLine(start_, grip.at, out),
        -0.95 * length);
  }

  Box3 resized(const Grip& grip, double change) const {
    Box3 box = selectedBox();
    (grip.is_high ? box.max() : box.min())[grip.axis] += grip.is_high ? change : -change;
    return box;
  }

  void resize(const Grip& grip, double change) {
    const mesh::Indices region(selection().pieces.begin(), selection().pieces.end());
    if (std::abs(change) > 1e-3) {
      edit("Resize Part", selection().building.value(), [&](mesh::Assembly& assembly) {
        mesh::lengthenRegion(assembly, region, grip.axis, change, grip.is_high);
      });
    }
  }

  void choose(std::size_t building, Pieces pieces, const std::string& rule, bool adds) {
    if (adds && selection().building == building) {
      Pieces both;
      std::ranges::set_symmetric_difference(pieces, selection().pieces, std::back_inserter(both));
      pieces = std::move(both);
    }
    workspace().select({.building = building, .rule = rule, .pieces = std::move(pieces)});
  }

  Vec2 start_ = Vec2::Zero();
  Vec2 last_ = Vec2::Zero();
  bool is_held_ = false;
  std::optional<Grip> grip_;
  TypedText typed_;
};

class SplitTool : public PartTool {
 public:
  using PartTool::PartTool;

  bool press(const Pointer& pointer) override {
    stroke_ = {pointer.at, pointer.at};
    return true;
  }

  void move(const Pointer& pointer) override {
    if (stroke_) {
      stroke_->to = pointer.at;
    }
  }

  void release(const Pointer& pointer) override {
    const std::optional<Segment2> stroke = std::exchange(stroke_, std::nullopt);
    if (!stroke || (stroke->to - stroke->from).norm() < least_drag_px) {
      return;
    }
    const std::size_t building = activeMesh();
    const Eigen::Hyperplane<double, 3> plane = planeOf(*stroke, building, !pointer.alt);
    mesh::Indices chosen(selection().pieces.begin(), selection().pieces.end());
    edit("Split", building, [&](mesh::Assembly& assembly) {
      if (chosen.empty()) {
        chosen.resize(assembly.pieces.size());
        std::iota(chosen.begin(), chosen.end(), 0);
      }
      mesh::splitPieces(assembly, chosen, plane);
    });
  }

  bool isInGesture() const override { return stroke_.has_value(); }

  void draw(Pane /*pane*/, const std::optional<Vec2>& /*hover*/, Overlay& overlay) const override {
    if (stroke_) {
      addLines(overlay, {*stroke_}, colours::hover, 2, true);
    }
  }

  std::string hint(Pane /*pane*/) const override {
    return "Draw a line to cut the selected parts, or all. It is square to the building unless Alt "
           "is held.";
  }

 private:
  /// In the building's own frame.
  Eigen::Hyperplane<double, 3> planeOf(const Segment2& stroke, std::size_t building,
                                       bool snaps) const {
    const Sight sight = sceneSight();
    const Mat3 axes = axesOf(shown(building));
    const Vec3 through_eye =
        axes.transpose() * sight.rayAt(stroke.from).cross(sight.rayAt(stroke.to)).normalized();
    const std::optional<PieceHit> hit = pickPiece(scene(), sight, (stroke.from + stroke.to) / 2);
    if (!snaps || !hit) {
      return {through_eye, axes.transpose() * sight.camera.pose.centre};
    }
    // Square to the surface under the stroke, and along the stroke as it lies on that.
    Eigen::Index axis = 0;
    const Vec3 normal = axes.transpose() * hit->normal;
    (through_eye - through_eye.dot(normal) * normal).cwiseAbs().maxCoeff(&axis);
    return {Vec3::Unit(axis), axes.transpose() * hit->point};
  }

  std::optional<Segment2> stroke_;
};

class AddTool : public PartTool {
 public:
  using PartTool::PartTool;

  void click(const Pointer& pointer) override {
    if (const std::optional<PieceHit> hit = pickPiece(scene(), sceneSight(), pointer.at)) {
      const mesh::Assembly copy = copiedPieces(workspace().clipboard());
      const Mat3 own_from_world = axesOf(shown(hit->building)).transpose();
      edit("Add Part", hit->building, [&](mesh::Assembly& assembly) {
        mesh::addPieces(assembly, copy, own_from_world * hit->point, own_from_world * hit->normal);
      });
    }
  }

  std::string hint(Pane /*pane*/) const override {
    return "Click a wall or a roof to put the copied part there.";
  }
};

}  // namespace

ToolFactory regionTool() {
  return toolFactory<RegionTool>();
}

ToolFactory splitTool() {
  return toolFactory<SplitTool>();
}

ToolFactory addPartTool() {
  return toolFactory<AddTool>();
}

}  // namespace mullion::editor
