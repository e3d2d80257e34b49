#include <algorithm>

#include "document/edits/layout_edits.h"
#include "editor/layout/face_tool.h"
#include "editor/layout/layout_mode.h"

namespace mullion::editor {
namespace {

class CellTool : public FaceTool {
 public:
  using FaceTool::FaceTool;

  std::string hint(Pane /*pane*/) const override {
    return fmt::format(
        "Drag a box round one {}, with its sill and frame. The group is chosen in the palette.",
        workspace().mode<LayoutMode>().group);
  }

 protected:
  void finish(const Drag& drag) override {
    edit("Draw Cell", drag, [&](Building& building) {
      drawCell(building, drag.sheet, boxOf(drag), workspace().mode<LayoutMode>().group);
    });
  }

  void drawDrag(const Drag& drag, Overlay& overlay) const override {
    if (drag.points.size() > 1) {
      const Box2 box = boxOf(drag).intersection(drag.sheet.leafAt(boxOf(drag).center()).box);
      addShape(overlay, inPane(drag, ringOf(box)), colours::selected, 50, 2);
      overlay.loupe = inPane(drag, drag.to());
    }
  }

 private:
  Box2 boxOf(const Drag& drag) const {
    Box2 box;
    for (const Vec2& corner : {drag.from(), drag.to()}) {
      box.extend(Vec2(snapped(drag, corner, 0, drag.from().y(), drag.to().y()),
                      snapped(drag, corner, 1, drag.from().x(), drag.to().x())));
    }
    return box;
  }
};

/// Adds a floor line, a column or a row where the button is let go.
class LineTool : public FaceTool {
 public:
  LineTool(Session& session, Workspace& workspace, int axis, bool is_floor)
      : FaceTool(session, workspace), axis_(axis), is_floor_(is_floor) {}

  std::string hint(Pane /*pane*/) const override {
    return is_floor_ ? "Click between two floors, and under the cornice. Floor lines run round the "
                       "whole building."
                     : "Click to cut the cell there. The line snaps to edges and other lines; Alt "
                       "stops that.";
  }

 protected:
  void finish(const Drag& drag) override {
    Vec2 point = drag.to();
    point[axis_] = lineOf(drag).from[axis_];
    edit(is_floor_ ? "Add Floor Line" : "Cut Cell", drag, [&](Building& building) {
      if (is_floor_) {
        addFloorLine(building, drag.sheet, point.y());
      } else {
        splitCell(building, drag.sheet, point, axis_);
      }
    });
  }

  void drawDrag(const Drag& drag, Overlay& overlay) const override {
    const Segment2 line = lineOf(drag);
    overlay.lines.push_back({{inPane(drag, line.from), inPane(drag, line.to)}, colours::hover, 2});
    overlay.labels.push_back(
        {inPane(drag, drag.to()) + Vec2(0, -24), lengthText(line.from[axis_], workspace().units)});
  }

 private:
  Segment2 lineOf(const Drag& drag) const {
    const Box2 box =
        is_floor_ ? Box2(Vec2::Zero(), drag.sheet.size) : drag.sheet.leafAt(drag.to()).box;
    Segment2 line{box.min(), box.max()};
    line.from[axis_] = line.to[axis_] =
        snapped(drag, drag.to(), axis_, box.min()[1 - axis_], box.max()[1 - axis_]);
    return line;
  }

  int axis_;
  bool is_floor_;
};

class PaintTool : public FaceTool {
 public:
  using FaceTool::FaceTool;

  std::string hint(Pane /*pane*/) const override {
    return fmt::format(
        "Click or drag over cells to make them {}. With Shift, they are left out as unknown.",
        workspace().mode<LayoutMode>().group);
  }

 protected:
  void finish(const Drag& drag) override {
    edit("Paint Group", drag, [&](Building& building) {
      for (const Vec2& point : drag.points) {
        paintCell(building, drag.sheet, point,
                  drag.shift ? "" : workspace().mode<LayoutMode>().group);
      }
    });
  }

  void drawDrag(const Drag& drag, Overlay& overlay) const override {
    for (const FaceSheet::Leaf& leaf : drag.sheet.leaves) {
      if (std::ranges::any_of(drag.points,
                              [&](const Vec2& point) { return leaf.box.contains(point); })) {
        addShape(overlay, inPane(drag, ringOf(leaf.box)), colours::hover, 60, 2);
      }
    }
  }
};

class MoveLineTool : public FaceTool {
 public:
  using FaceTool::FaceTool;

  std::string hint(Pane /*pane*/) const override {
    return "Drag a line to move it. A window's side moves in its whole group, or with Alt alone. "
           "Shift and a click removes it.";
  }

 protected:
  void dragged(const Drag& drag) override {
    const FaceSheet::Line* line = lineAt(drag);
    if (line == nullptr || drag.shift || (drag.to() - drag.from()).norm() < metresPerPixel()) {
      return;
    }
    Drag without = drag;
    std::erase_if(without.sheet.lines, [&](const FaceSheet::Line& other) {
      return other.position() == line->position();
    });
    const int across = 1 - line->axis;
    const double position = snapped(without, drag.to(), line->axis, line->segment.from[across],
                                    line->segment.to[across]);
    session().preview([&](Document& document) {
      Building& building = document.buildings[drag.face.building];
      if (drag.snaps) {
        moveSide(building, drag.sheet, *line, drag.from(), position);
      } else {
        moveLine(building, drag.sheet, *line, position);
      }
    });
  }

  void finish(const Drag& drag) override {
    if (const FaceSheet::Line* line = lineAt(drag); line != nullptr && drag.shift) {
      edit("Remove Line", drag,
           [&](Building& building) { removeLine(building, drag.sheet, *line); });
    } else {
      session().commitPreview("Move Line");
    }
  }

  void drawDrag(const Drag& drag, Overlay& overlay) const override {
    if (const FaceSheet::Line* line = lineAt(drag); line != nullptr && drag.points.size() == 1) {
      overlay.lines.push_back(
          {{inPane(drag, line->segment.from), inPane(drag, line->segment.to)}, colours::hover, 3});
    }
  }

 private:
  const FaceSheet::Line* lineAt(const Drag& drag) const {
    const auto distance = [&](const FaceSheet::Line& line) {
      return distanceTo(line.segment, drag.from());
    };
    const auto nearest = std::ranges::min_element(drag.sheet.lines, {}, distance);
    return nearest != drag.sheet.lines.end() && distance(*nearest) < reach_px * metresPerPixel()
               ? &*nearest
               : nullptr;
  }
};

}  // namespace

ToolFactory cellTool() {
  return toolFactory<CellTool>();
}

ToolFactory floorLineTool() {
  return toolFactory<LineTool>(1, true);
}

ToolFactory cutTool(int axis) {
  return toolFactory<LineTool>(axis, false);
}

ToolFactory paintTool() {
  return toolFactory<PaintTool>();
}

ToolFactory moveLineTool() {
  return toolFactory<MoveLineTool>();
}

}  // namespace mullion::editor
