#include <algorithm>

#include "document/edits/layout_edits.h"
#include "editor/layout/face_tool.h"
#include "editor/layout/layout_mode.h"

namespace mullion::editor {
namespace {

/// The correlation of the picture in `box` with that `shift` further along.
double likeness(const Image& picture, const Vec2& face_size, const Box2& box, double shift) {
  constexpr int side = 24;
  Eigen::ArrayXd here(side * side);
  Eigen::ArrayXd there(side * side);
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      // A margin of wall makes the cell's own outline count.
      const Vec2 point =
          box.center() + 1.3 * box.sizes().cwiseProduct(Vec2(column + 0.5, row + 0.5) / side -
                                                        Vec2::Constant(0.5));
      here[row * side + column] = greyAt(picture, face_size, point);
      there[row * side + column] = greyAt(picture, face_size, point + Vec2(shift, 0));
    }
  }
  return (here - here.mean())
      .matrix()
      .normalized()
      .dot((there - there.mean()).matrix().normalized());
}

class RepeatTool : public FaceTool {
 public:
  using FaceTool::FaceTool;

  std::string hint(Pane /*pane*/) const override {
    return isInGesture() ? "The count is read from the photo; type another while you drag."
                         : "Drag from a window to the last of its row, to fill the row; or up or "
                           "down, to copy its floor.";
  }

 protected:
  void finish(const Drag& drag) override {
    if (isUpward(drag)) {
      edit("Repeat Floor", drag, [&](Building& building) {
        repeatFloor(building, drag.sheet, drag.from(), drag.to().y());
      });
      return;
    }
    const Row row = rowOf(drag);
    edit("Repeat Column", drag, [&](Building& building) {
      repeatColumn(building, drag.sheet, drag.from(), row.distance, row.count);
    });
  }

  void drawDrag(const Drag& drag, Overlay& overlay) const override {
    const Box2 cell = drag.sheet.leafAt(drag.from()).box;
    addShape(overlay, inPane(drag, ringOf(cell)), colours::hover, 40, 2);
    if (isUpward(drag)) {
      for (const Box2& floor : drag.sheet.floors) {
        if (floor.intersects(Box2(drag.from()).extend(drag.to()))) {
          addShape(overlay, inPane(drag, ringOf(floor)), colours::selected, 40, 2);
        }
      }
    } else if (drag.points.size() > 1) {
      const Row row = rowOf(drag);
      for (int i = 1; i < row.count; ++i) {
        addShape(overlay,
                 inPane(drag, ringOf(cell.translated(Vec2(row.distance * i / (row.count - 1), 0)))),
                 colours::selected, 40, 2);
      }
      overlay.labels.push_back({inPane(drag, drag.to()) + Vec2(0, -28),
                                drag.typed.labelOr(fmt::format("× {}", row.count))});
    }
  }

 private:
  struct Row {
    double distance = 0;
    int count = 2;
  };

  static bool isUpward(const Drag& drag) {
    return drag.sheet.leafAt(drag.from()).path.floor != drag.sheet.leafAt(drag.to()).path.floor;
  }

  /// The last cell is drawn to its likeness in the picture; the count is the highest at which all
  /// the cells between are alike too.
  Row rowOf(const Drag& drag) const {
    constexpr int most = 100;
    constexpr double least_pier_m = 0.07;
    constexpr double least_likeness_part = 0.5;
    const Box2 cell = drag.sheet.leafAt(drag.from()).box;
    const double width = cell.sizes().x();
    const double rough = drag.to().x() - cell.center().x();
    Row row{rough, static_cast<int>(std::min<double>(std::abs(rough) / (2.2 * width), most)) + 2};
    if (const std::shared_ptr<const Image> picture = workspace().picture(Pane::face).image) {
      const auto likeness_at = [&](double shift) {
        return likeness(*picture, drag.face.size, cell, shift);
      };
      double best = likeness_at(rough);
      for (int step = -25; step <= 25 && drag.snaps; ++step) {
        if (const double value = likeness_at(rough + step * width / 50); value > best) {
          best = value;
          row.distance = rough + step * width / 50;
        }
      }
      for (int count = 2;
           count <= most && std::abs(row.distance) / (count - 1) > width + least_pier_m; ++count) {
        double sum = 0;
        for (int i = 1; i < count; ++i) {
          sum += likeness_at(row.distance * i / (count - 1));
        }
        row.count =
            count == 2 || sum - best > least_likeness_part * best * (count - 2) ? count : row.count;
      }
    }
    row.count =
        static_cast<int>(std::clamp<double>(drag.typed.number().value_or(row.count), 2, most));
    return row;
  }
};

}  // namespace

ToolFactory repeatTool() {
  return toolFactory<RepeatTool>();
}

}  // namespace mullion::editor
