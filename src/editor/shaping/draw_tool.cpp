#include <algorithm>

#include "core/massing/contours.h"
#include "document/edits/sketch.h"
#include "editor/shaping/shaping_mode.h"
#include "editor/tool.h"
#include "editor/typed_text.h"

namespace mullion::editor {
namespace {

/// First the base is drawn, by a drag or by clicks; then the pointer pulls it out, until a click.
class DrawTool : public Tool {
 public:
  DrawTool(Session& session, Workspace& workspace, BlockKind kind)
      : Tool(session, workspace), kind_(kind) {}

  bool press(const Pointer& pointer) override {
    last_ = pointer;
    if (!sketch_) {
      begin(pointer);
    } else if (pull_start_) {
      finish();
    } else if (kind_ != BlockKind::prism) {
      startPull();
    } else {
      addCorner();
    }
    return true;
  }

  void move(const Pointer& pointer) override {
    last_ = pointer;
    update();
  }

  void release(const Pointer& pointer) override {
    if (!sketch_ || pull_start_ || kind_ == BlockKind::prism) {
      return;
    }
    if ((pointer.at - pressed_at_).norm() > reach_px) {
      startPull();
    } else if (isRoof() && sketch_->face == "top") {
      const Sketch sketch = *std::exchange(sketch_, std::nullopt);
      NewBlock roof;
      if (session().edit("Add Roof", [&](Document& document) {
            roof = addRoof(document, *sketch.building, sketch.parent, kind_);
          })) {
        workspace().select({.building = roof.building, .block = roof.name});
      }
    }
  }

  void key(const Key& key) override {
    typed_.add(key);
    update();
    if (key.kind != Key::Kind::enter) {
      return;
    }
    if (pull_start_) {
      finish();
    } else if (kind_ == BlockKind::prism && !typed_.text().empty()) {
      addCorner();
    } else {
      sketch_->points.resize(sketch_->points.size() - (kind_ == BlockKind::prism ? 1 : 0));
      startPull();
    }
  }

  bool isInGesture() const override { return sketch_.has_value(); }

  void draw(Pane /*pane*/, const std::optional<Vec2>& hover, Overlay& overlay) const override {
    const std::optional<Sketch> sketch = sketch_ || !hover ? sketch_ : sketchAt({.at = *hover});
    if (!sketch) {
      return;
    }
    if (!sketch_ && !sketch->face.empty()) {
      addFace(overlay, sceneSight(), *shownSolid(scene(), *sketch->building, sketch->parent),
              sketch->face, colours::hover, 40);
    }
    const Box2 box = boundsOf({sketch->points});
    const Ring outline = sceneSight().outline(
        sketch->plane, kind_ == BlockKind::prism ? sketch->points : ringOf(box));
    addShape(overlay, outline, colours::selected, pull_start_ ? 0 : 70, 2);
    for (const Vec2& corner : outline) {
      overlay.dots.push_back({corner, colours::selected, 4});
    }
    if (sketch_) {
      overlay.labels.push_back({last_.at + Vec2(0, -28), typed_.labelOr(reading())});
    }
  }

  std::string hint(Pane /*pane*/) const override {
    if (pull_start_) {
      return "Move to pull it out, and click; or type a length and press Enter. Esc cancels.";
    }
    if (kind_ == BlockKind::prism) {
      return "Click each corner of the outline, then the first again, or press Enter.";
    }
    if (sketch_) {
      return "Set the opposite corner, or type a size such as 12 x 8 and press Enter.";
    }
    return isRoof() ? "Click the top of a block to roof all of it, or drag out a part."
                    : "Drag out the base on the ground, or on a face to attach it there.";
  }

 private:
  bool isRoof() const {
    return kind_ != BlockKind::box && kind_ != BlockKind::prism && kind_ != BlockKind::cylinder;
  }

  std::string reading() const {
    const Units units = workspace().units;
    const Vec2 side = sketch_->points.back() - sketch_->points[sketch_->points.size() - 2];
    if (pull_start_ || kind_ == BlockKind::prism) {
      return lengthText(pull_start_ ? sketch_->pull_m : side.norm(), units);
    }
    return lengthText(std::abs(side.x()), units) + " × " + lengthText(std::abs(side.y()), units);
  }

  /// In Design, a measured building is left as it is, and new blocks make a building of their own.
  bool takesBlocks(std::size_t building) const {
    const Building& owner = document().buildings[building];
    return workspace().step != Step::design ||
           (!owner.isPhotographed() && owner.stretch == Vec3::Ones());
  }

  /// A hand that aims at a block's corner often lands just outside its outline.
  std::optional<FaceHit> faceNear(const Vec2& at) const {
    constexpr double slip_px = 4;
    for (const Vec2& slip : {Vec2(0, 0), Vec2(1, 1), Vec2(-1, 1), Vec2(1, 0), Vec2(-1, 0)}) {
      std::optional<FaceHit> hit = pickFace(scene(), sceneSight(), at + slip_px * slip);
      // At its foot, the ground beside it is more likely meant.
      if (hit && (slip.isZero() ||
                  hit->point.z() > 3 * slip_px * sceneSight().metresPerPixel(hit->point))) {
        return hit;
      }
    }
    return std::nullopt;
  }

  std::optional<Sketch> sketchAt(const Pointer& pointer) const {
    Sketch sketch{.kind = kind_};
    const std::optional<FaceHit> hit = faceNear(pointer.at);
    if (hit && takesBlocks(hit->building)) {
      const Solid& solid = *shownSolid(scene(), hit->building, hit->block);
      const FaceRole role = solid.face(hit->face).role;
      const Mat3 axes = solid.world_from_block.linear();
      const bool is_side = role == FaceRole::side && kind_ == BlockKind::box;
      // Any other wall stands for its block's top when a roof is wanted, and else for the ground.
      if (is_side || role == FaceRole::top || role == FaceRole::slope ||
          (isRoof() && hasFloors(solid))) {
        Vec3 origin = solid.world_from_block.translation();
        origin.z() = role == FaceRole::slope ? origin.z() : solid.bounds().max().z();
        sketch.plane = is_side ? solid.frameOf(solid.face(hit->face))
                               : Frame{origin, axes.col(0), axes.col(1)};
        sketch.building = hit->building;
        sketch.parent = hit->block;
        sketch.face = is_side ? hit->face : role == FaceRole::slope ? "" : "top";
      }
    }
    const bool is_on_block = !sketch.parent.empty();
    const std::optional<Vec2> point = is_on_block ? sketch.plane.toPlane(hit->point)
                                                  : sceneSight().onPlane(pointer.at, sketch.plane);
    if (!point) {
      return std::nullopt;
    }
    sketch.points.assign(2, snapped(sketch, *point, pointer.alt));
    return sketch;
  }

  Vec2 snapped(const Sketch& sketch, Vec2 point, bool is_off) const {
    const double scale = sceneSight().metresPerPixel(sketch.plane.toWorld(point));
    for (int axis = 0; axis < 2 && !is_off; ++axis) {
      std::vector<double> targets;
      for (const DerivedBuilding& building : scene().buildings()) {
        for (const Solid& solid : building.solids) {
          std::ranges::transform(
              solid.vertices, std::back_inserter(targets),
              [&](const Vec3& vertex) { return sketch.plane.toPlane(vertex)[axis]; });
        }
      }
      for (std::size_t i = 0; i + 1 < sketch.points.size() && kind_ == BlockKind::prism; ++i) {
        targets.push_back(sketch.points[i][axis]);
      }
      point[axis] = snapLength(point[axis], targets, scale, workspace().units);
    }
    return point;
  }

  void begin(const Pointer& pointer) {
    sketch_ = sketchAt(pointer);
    pressed_at_ = pointer.at;
    typed_ = {};
  }

  void addCorner() {
    Ring& points = sketch_->points;
    const double reach =
        reach_px * sceneSight().metresPerPixel(sketch_->plane.toWorld(points.back()));
    const bool is_repeated = (points.back() - points[points.size() - 2]).norm() < reach;
    if (points.size() > 3 && (is_repeated || (points.back() - points.front()).norm() < reach)) {
      points.pop_back();
      startPull();
    } else if (!is_repeated) {
      points.push_back(points.back());
    }
    typed_ = {};
  }

  /// A block on the ground joins the building that it touches; in Model, the one being modelled.
  std::optional<std::size_t> buildingToJoin() const {
    if (workspace().step != Step::design) {
      return workspace().activeBuilding();
    }
    const Box2 base = boundsOf({sketch_->points});
    const Box3 foot(sketch_->plane.toWorld(base.min()), sketch_->plane.toWorld(base.max()));
    for (std::size_t i = 0; i < scene().buildings().size(); ++i) {
      const auto touches = [&](const Solid& solid) {
        return solid.bounds().exteriorDistance(foot) < 0.01;
      };
      if (takesBlocks(i) && std::ranges::any_of(scene().buildings()[i].solids, touches)) {
        return i;
      }
    }
    return std::nullopt;
  }

  void startPull() {
    constexpr double least_side_m = 0.05;
    if (sketch_->points.size() < 2 ||
        boundsOf({sketch_->points}).sizes().minCoeff() < least_side_m) {
      fail("drag out a base that has both a width and a depth");
    }
    sketch_->building = sketch_->building ? sketch_->building : buildingToJoin();
    for (const DerivedBuilding& building : scene().buildings()) {
      for (const Solid& solid : building.solids) {
        std::ranges::transform(solid.vertices, std::back_inserter(pull_targets_),
                               [&](const Vec3& vertex) { return sketch_->plane.heightOf(vertex); });
      }
    }
    pull_start_ = last_.at;
    typed_ = {};
    update();
  }

  void update() {
    if (sketch_ && pull_start_) {
      updatePull();
    } else if (sketch_) {
      updateBase();
    }
  }

  void updateBase() {
    Ring& points = sketch_->points;
    if (const std::optional<Vec2> point = sceneSight().onPlane(last_.at, sketch_->plane)) {
      points.back() = snapped(*sketch_, *point, last_.alt);
    }
    const std::vector<double> typed = typed_.lengths(workspace().units);
    const Vec2 from = points[points.size() - 2];
    const Vec2 side = points.back() - from;
    if (!typed.empty()) {
      points.back() =
          from + (kind_ == BlockKind::prism ? Vec2(typed.front() * side.normalized())
                                            : Vec2(std::copysign(typed.front(), side.x()),
                                                   std::copysign(typed.back(), side.y())));
    }
  }

  void updatePull() {
    constexpr double least_pull_m = 0.1;
    const Sight sight = sceneSight();
    const Frame& plane = sketch_->plane;
    const Vec3 corner = plane.toWorld(sketch_->points.back());
    double pull = sight.alongLine(last_.at, corner, plane.normal) -
                  sight.alongLine(*pull_start_, corner, plane.normal);
    pull = last_.alt
               ? pull
               : snapLength(pull, pull_targets_, sight.metresPerPixel(corner), workspace().units);
    // Until the pointer has moved, a usual size, so that a second click gives a useful block.
    if ((last_.at - *pull_start_).norm() < reach_px) {
      pull = isRoof() || plane.normal.z() < 0.5 ? 4 : 10;
    }
    const std::vector<double> typed = typed_.lengths(workspace().units);
    sketch_->pull_m = typed.empty() ? std::max(pull, least_pull_m) : typed.front();
    session().preview([&](Document& document) { addSketch(document, *sketch_); });
  }

  void finish() {
    const Sketch sketch = *std::exchange(sketch_, std::nullopt);
    pull_start_.reset();
    pull_targets_.clear();
    session().cancelPreview();
    NewBlock block;
    if (session().edit("Draw Block",
                       [&](Document& document) { block = addSketch(document, sketch); })) {
      workspace().select({.building = block.building, .block = block.name});
    }
  }

  BlockKind kind_;
  std::optional<Sketch> sketch_;
  Vec2 pressed_at_ = Vec2::Zero();
  /// Where the pointer was when the base was done.
  std::optional<Vec2> pull_start_;
  std::vector<double> pull_targets_;
  Pointer last_;
  TypedText typed_;
};

}  // namespace

ToolFactory drawTool(BlockKind kind) {
  return toolFactory<DrawTool>(kind);
}

}  // namespace mullion::editor
