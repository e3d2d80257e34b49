#include "capture/survey/snap.h"
#include "document/edits/layout_edits.h"
#include "editor/photo_lines.h"
#include "editor/shaping/shaping_mode.h"
#include "editor/tool.h"

namespace mullion::editor {
namespace {

/// Shorter, a drag is a click.
constexpr double least_stroke_px = 12;
/// How far off a hand's stroke is, on the screen.
constexpr double rough_px = 5;

class MarkTool : public Tool {
 public:
  using Tool::Tool;

  bool press(const Pointer& pointer) override {
    if (pointer.shift || !workspace().photoIn(pointer.pane)) {
      return false;
    }
    stroke_ = {pointer.at, pointer.at};
    pane_ = pointer.pane;
    // The end of the selected mark is picked up, to be put right.
    if (const std::optional<std::size_t> selected = workspace().selection().mark;
        selected && markAt(pointer) == selected) {
      const Segment2 old = strokeInPane(marks()[*selected], workspace().planeView(pane_));
      const bool takes_from = (old.from - pointer.at).norm() < reach_px;
      if (takes_from || (old.to - pointer.at).norm() < reach_px) {
        stroke_->from = takes_from ? old.to : old.from;
        redrawn_ = selected;
      }
    }
    return true;
  }

  void move(const Pointer& pointer) override {
    if (stroke_) {
      stroke_->to = pointer.at;
    }
  }

  void release(const Pointer& pointer) override {
    if (!stroke_) {
      return;
    }
    const Segment2 stroke{std::exchange(stroke_, std::nullopt)->from, pointer.at};
    const std::optional<std::size_t> redrawn = std::exchange(redrawn_, std::nullopt);
    if ((stroke.to - stroke.from).norm() < least_stroke_px) {
      selectAt(pointer);
    } else if (redrawn) {
      const std::size_t building = *surveyedBuilding(workspace(), document());
      const Segment2 placed = inPhoto(stroke, !pointer.alt);
      session().edit("Move Mark", [&](Document& document) {
        StoredMark& mark = document.buildings[building].marks[*redrawn];
        mark.stroke = placed;
        mark.slack = slack();
        mark.is_proposed = false;
      });
    } else {
      addMark(stroke, !pointer.alt);
    }
  }

  bool isInGesture() const override { return stroke_.has_value(); }

  void draw(Pane pane, const std::optional<Vec2>& hover, Overlay& overlay) const override {
    if (stroke_ && pane == pane_) {
      const std::vector<PhotoLine> lines = photoLines(workspace(), document(), pane, true);
      const bool is_open = !workspace().selection().edge && !redrawn_ &&
                           (stroke_->to - stroke_->from).norm() >= least_stroke_px;
      if (const PhotoLine* line = is_open ? evidentLine(lines, *stroke_) : nullptr) {
        addLines(overlay, line->seen.pieces, colours::hover, 3);
      }
      overlay.lines.push_back({*stroke_, colours::selected, 1.5});
      overlay.loupe = stroke_->to;
    } else if (const std::optional<std::size_t> mark =
                   hover ? markAt({pane, *hover}) : std::nullopt) {
      overlay.lines.push_back(
          {strokeInPane(marks()[*mark], workspace().planeView(pane)), colours::hover, 3});
      overlay.labels.push_back({*hover + Vec2(0, -24), describe(marks()[*mark].line)});
    }
  }

  std::string hint(Pane /*pane*/) const override {
    if (const std::optional<ModelLine>& edge = workspace().selection().edge) {
      return fmt::format(
          "Drag along the edge {} in the photo. The stroke snaps to it; Alt stops that.",
          describe(*edge));
    }
    return stroke_ ? "The stroke marks the yellow line. If that is not it, press Esc and click the "
                     "right one first."
                   : "Drag along an edge of the building to mark it. Click a line or a mark to "
                     "select it. Right-drag pans.";
  }

 private:
  const std::vector<StoredMark>& marks() const {
    static const std::vector<StoredMark> none;
    const std::optional<std::size_t> building = surveyedBuilding(workspace(), document());
    return building ? document().buildings[*building].marks : none;
  }

  PhotoId idOfPhotoIn(Pane pane) const {
    const std::optional<std::size_t> photo = workspace().photoIn(pane);
    return photo ? document().photos[*photo].id : PhotoId();
  }

  std::optional<std::size_t> markAt(const Pointer& pointer) const {
    std::optional<std::size_t> nearest;
    double least = reach_px;
    for (std::size_t i = 0; i < marks().size(); ++i) {
      const double distance =
          distanceTo(strokeInPane(marks()[i], workspace().planeView(pointer.pane)), pointer.at);
      if (marks()[i].photo == idOfPhotoIn(pointer.pane) && distance < least) {
        least = distance;
        nearest = i;
      }
    }
    return nearest;
  }

  void selectAt(const Pointer& pointer) const {
    Selection selection{.building = surveyedBuilding(workspace(), document()),
                        .mark = markAt(pointer)};
    double least = selection.mark ? 0 : reach_px;
    for (const PhotoLine& line : photoLines(workspace(), document(), pointer.pane, false)) {
      if (const double distance = line.seen.distanceTo(pointer.at); distance < least - 0.01) {
        least = distance;
        selection.edge = line.seen.line;
        selection.block = line.seen.line.block;
      }
    }
    workspace().select(selection);
  }

  /// Snapping may add to the hand's error, by taking a moulding beside the edge.
  double slack() const {
    return 1.5 * rough_px / workspace().planeView(pane_).contentBox().sizes().maxCoeff();
  }

  /// As parts of the photo's size.
  Segment2 inPhoto(const Segment2& stroke, bool snaps) const {
    const Box2 box = workspace().planeView(pane_).contentBox();
    const auto part_of = [&](const Vec2& at) -> Vec2 {
      return (at - box.min()).cwiseQuotient(box.sizes());
    };
    Segment2 rough{part_of(stroke.from), part_of(stroke.to)};
    if (Box2(Vec2::Zero(), Vec2::Ones())
                .exteriorDistance(Box2(rough.from).extend(rough.to).center()) > 0 ||
        std::max(rough.from.cwiseAbs().maxCoeff(), rough.to.cwiseAbs().maxCoeff()) > 1.5 ||
        rough.from.cwiseMin(rough.to).minCoeff() < -0.5) {
      fail("draw the stroke on the photo");
    }
    const std::shared_ptr<const Image> image = workspace().picture(pane_).image;
    if (!snaps || !image) {
      return rough;
    }
    const Vec2 size(image->width, image->height);
    const SurveyLens& lens = document().lenses[document().photos[*workspace().photoIn(pane_)].lens];
    const std::optional<Segment2> edge =
        survey::snapStroke(*image, {rough.from.cwiseProduct(size), rough.to.cwiseProduct(size)},
                           std::max(rough_px * size.x() / box.sizes().x(), 2.0),
                           lens.solved ? std::optional(lens.lens) : std::nullopt);
    return edge ? Segment2{edge->from.cwiseQuotient(size), edge->to.cwiseQuotient(size)} : rough;
  }

  void addMark(const Segment2& stroke, bool snaps) const {
    const std::optional<std::size_t> index = surveyedBuilding(workspace(), document());
    const Selection selection = workspace().selection();
    const std::vector<PhotoLine> lines = photoLines(workspace(), document(), pane_, true);
    const PhotoLine* evident = evidentLine(lines, stroke);
    if (lines.empty()) {
      fail("draw a block in the 3D view first, for the marks to belong to");
    }
    const bool is_chosen = selection.edge && selection.building == index;
    if (!is_chosen && evident == nullptr) {
      fail(
          "no edge of the model runs that way; click the one that you mean in the 3D view, then "
          "draw again");
    }
    StoredMark mark{idOfPhotoIn(pane_), is_chosen ? *selection.edge : evident->seen.line,
                    inPhoto(stroke, snaps), slack()};
    const bool added = session().edit("Mark Edge", [&](Document& document) {
      Building& building = document.buildings[*index];
      if (!is_chosen && evident->layout_line) {
        const FaceSheet sheet(building, mark.line.block, mark.line.face);
        mark.line = markableLine(building, sheet, sheet.lines[*evident->layout_line]);
      }
      building.marks.push_back(mark);
    });
    if (added) {
      workspace().select({.building = index, .block = mark.line.block, .mark = marks().size() - 1});
    }
  }

  std::optional<Segment2> stroke_;
  Pane pane_ = Pane::photo;
  std::optional<std::size_t> redrawn_;
};

}  // namespace

ToolFactory markTool() {
  return toolFactory<MarkTool>();
}

}  // namespace mullion::editor
