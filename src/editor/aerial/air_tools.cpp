#include <algorithm>

#include "core/geometry/height_field.h"
#include "core/geometry/segments.h"
#include "editor/aerial/air_commands.h"
#include "workflows/from_the_air.h"

namespace mullion::editor {
namespace {

/// Draws lines of a tower's own frame over a photo, as far as the tower does not hide them.
class TowerLines {
 public:
  TowerLines(const Tower& tower, Sight sight, Overlay& overlay)
      : shape_(heightFieldOf(tower)),
        world_from_lot_(tower.lot.worldFromLot()),
        sight_(std::move(sight)),
        eye_(world_from_lot_.inverse() * sight_.camera.pose.centre),
        overlay_(overlay) {}

  void addContour(const Region& floor, double height, Colour colour, double width) {
    constexpr int steps = 12;
    for (const Segment2& side : sidesOf(floor)) {
      const auto at = [&](double step) {
        const Vec2 place = side.from + step / steps * (side.to - side.from);
        return Vec3(place.x(), place.y(), height);
      };
      for (int step = 0; step < steps; ++step) {
        if (const Vec3 middle = at(step + 0.5);
            !shape_.hides(middle + 0.2 * (eye_ - middle).normalized(), eye_)) {
          addLines(
              overlay_,
              sight_.trace({world_from_lot_ * at(step), world_from_lot_ * at(step + 1)}, {}, 1),
              colour, width);
        }
      }
    }
  }

  void addSideNumbers(const Region& floor, double height) {
    int number = 0;
    for (const Segment2& side : sidesOf(floor)) {
      const Vec2 middle = (side.from + side.to) / 2;
      if (const auto at = sight_.project(world_from_lot_ * Vec3(middle.x(), middle.y(), height))) {
        overlay_.labels.push_back({*at, std::to_string(number)});
      }
      ++number;
    }
  }

 private:
  HeightField shape_;
  Eigen::Isometry3d world_from_lot_;
  Sight sight_;
  Vec3 eye_;
  Overlay& overlay_;
};

void addFloors(Overlay& overlay, const Sight& sight, const Tower& tower,
               const Workspace& workspace) {
  TowerLines lines(tower, sight, overlay);
  const ShownFloor shown = shownFloor(tower, workspace);
  const double storey = tower.height_m / shown.count;
  for (const Tier& tier : tiersOf(tower)) {
    for (int floor = 0; floor < shown.count; ++floor) {
      if (const double height = (floor + 0.5) * storey;
          height >= tier.from_m && height < tier.to_m) {
        lines.addContour(tier.floor, height, colours::wire.withAlpha(110), 1);
      }
    }
    lines.addContour(tier.floor, tier.to_m, colours::wire, 1.5);
  }
  lines.addContour({tower.lot.outline}, 0, colours::good, 2);
  lines.addContour(shown.contour, shown.height_m, colours::hover, 2.5);
  if (const std::optional<std::size_t> index = workspace.mode<AerialMode>().rewrite;
      index && *index < tower.rewrites.size()) {
    const Rewrite& rewrite = tower.rewrites[*index];
    const Region before = floorsOf(tower)[*index];
    const Ring cut = ringOf(cutOf(sidesOf(before)[rewrite.side], rewrite));
    lines.addContour({cut}, rewrite.from_m, colours::selected, 3);
    lines.addContour({cut}, tower.height_m, colours::selected, 1.5);
    lines.addSideNumbers(before, tower.height_m);
  }
}

/// Corners are clicked; a drag pans.
class FootprintTool : public Tool {
 public:
  using Tool::Tool;

  void click(const Pointer& pointer) override {
    const std::optional<std::size_t> photo = workspace().photoIn(pointer.pane);
    if (!photo || !document().photos[*photo].pose) {
      fail("this photo has no camera yet; solve the photos, or mark ground lines in it");
    }
    if (photo != std::exchange(photo_, photo)) {
      corners_.clear();
    }
    const PlaneView& view = workspace().planeView(pointer.pane);
    if (corners_.size() >= 3 && (view.toPane(corners_[0]) - pointer.at).norm() < reach_px) {
      finish();
    } else {
      corners_.push_back(view.toContent(pointer.at));
    }
  }

  void key(const Key& key) override {
    if (key.kind == Key::Kind::backspace) {
      corners_.pop_back();
    } else if (key.kind == Key::Kind::enter) {
      finish();
    }
  }

  bool isInGesture() const override { return !corners_.empty(); }

  void draw(Pane pane, const std::optional<Vec2>& hover, Overlay& overlay) const override {
    const std::optional<Sight> sight = Sight::of(workspace(), document(), pane);
    if (!sight) {
      return;
    }
    if (isInGesture() && workspace().photoIn(pane) == photo_) {
      Ring corners = corners_;
      if (hover && corners.size() < 3) {
        corners.push_back(workspace().planeView(pane).toContent(*hover));
      }
      corners = completed(corners);
      for (Vec2& corner : corners) {
        corner = workspace().planeView(pane).toPane(corner);
        overlay.dots.push_back({corner, colours::selected, 4});
      }
      addShape(overlay, corners, colours::selected, 50, 2);
      overlay.loupe = hover;
    } else if (const std::optional<std::size_t> index = towerIndex(workspace(), document())) {
      addFloors(overlay, *sight, *document().buildings[*index].tower(), workspace());
    }
  }

  std::string hint(Pane /*pane*/) const override {
    return corners_.size() < 3
               ? "Click the corners of the building's foot in order. Three make a rectangle."
               : "Press Enter to find the building, or click more corners. Backspace takes one "
                 "back.";
  }

 private:
  /// The building hides its own far corner, so three stand for a rectangle.
  Ring completed(Ring corners) const {
    if (corners.size() != 3) {
      return corners;
    }
    const Photo& photo = document().photos[photo_.value()];
    const Camera camera{document().lenses[photo.lens].lens, photo.pose.value()};
    const auto way_to = [&](std::size_t corner) -> Vec3 {
      const Vec3 way = camera.rayThrough(corners[corner]);
      return way / std::max(-way.z(), 1e-3);
    };
    if (const std::optional<Vec2> fourth =
            camera.project(camera.pose.centre + way_to(0) - way_to(1) + way_to(2))) {
      corners.push_back(*fourth);
    }
    return corners;
  }

  void finish() {
    findDrawnTower(session(), workspace(), photo_.value(), completed(std::exchange(corners_, {})));
  }

  std::optional<std::size_t> photo_;
  /// In the photo's pixels.
  Ring corners_;
};

class GroundLineTool : public Tool {
 public:
  using Tool::Tool;

  bool press(const Pointer& pointer) override {
    if (!pointer.shift && workspace().photoIn(pointer.pane)) {
      stroke_ = {pointer.at, pointer.at};
      pane_ = pointer.pane;
    }
    return isInGesture();
  }

  void move(const Pointer& pointer) override {
    if (stroke_) {
      stroke_->to = pointer.at;
    }
  }

  void release(const Pointer& pointer) override {
    const Segment2 stroke = std::exchange(stroke_, std::nullopt).value_or(Segment2{pointer.at});
    if ((pointer.at - stroke.from).norm() < 2 * reach_px) {
      return;
    }
    const Box2 box = workspace().planeView(pane_).contentBox();
    const auto part_of = [&](const Vec2& at) -> Vec2 {
      if (!box.contains(at)) {
        fail("draw the line on the photo");
      }
      return (at - box.min()).cwiseQuotient(box.sizes());
    };
    session().edit("Mark Ground Line", [&](Document& document) {
      workflows::markGroundLine(document, workspace().photoIn(pane_).value(),
                                {part_of(stroke.from), part_of(pointer.at)},
                                3 / box.sizes().maxCoeff());
    });
  }

  bool isInGesture() const override { return stroke_.has_value(); }

  void draw(Pane pane, const std::optional<Vec2>& /*hover*/, Overlay& overlay) const override {
    if (stroke_ && pane == pane_) {
      overlay.lines.push_back({*stroke_, colours::selected, 1.5});
      overlay.loupe = stroke_->to;
    }
  }

  std::string hint(Pane pane) const override {
    const std::optional<std::size_t> side =
        workflows::nextGroundLine(document(), workspace().photoIn(pane).value_or(0));
    return side ? fmt::format(
                      "Drag along the {} side of a large rectangle on the ground, such as a street "
                      "block: the same one in each photo.",
                      workflows::site_sides[*side])
                : "Mark the same four lines in the other photos, type the width, and choose From "
                  "the Air.";
  }

 private:
  std::optional<Segment2> stroke_;
  Pane pane_ = Pane::photo;
};

}  // namespace

ToolFactory footprintTool() {
  return toolFactory<FootprintTool>();
}

ToolFactory groundLineTool() {
  return toolFactory<GroundLineTool>();
}

}  // namespace mullion::editor
