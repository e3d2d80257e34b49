#pragma once

#include "document/edits/face_sheet.h"
#include "editor/tool.h"
#include "editor/typed_text.h"

namespace mullion::editor {

/// What the tools of the rectified face share: a drag from one point of the sheet to another.
class FaceTool : public Tool {
 public:
  using Tool::Tool;

  bool press(const Pointer& pointer) final;
  void move(const Pointer& pointer) final;
  void release(const Pointer& pointer) final;
  void key(const Key& key) final;
  bool isInGesture() const final { return drag_.has_value(); }
  void draw(Pane pane, const std::optional<Vec2>& hover, Overlay& overlay) const final;

 protected:
  /// Points are in metres from the face's lower left corner. While the pointer only hovers, there
  /// is one.
  struct Drag {
    OpenFace face;
    /// As it was when the drag began.
    FaceSheet sheet;
    std::vector<Vec2> points;
    bool shift = false;
    bool snaps = true;
    TypedText typed;

    const Vec2& from() const { return points.front(); }
    const Vec2& to() const { return points.back(); }
  };

  virtual void dragged(const Drag& /*drag*/) {}
  virtual void finish(const Drag& drag) = 0;
  virtual void drawDrag(const Drag& drag, Overlay& overlay) const = 0;

  void edit(const std::string& name, const Drag& drag,
            const std::function<void(Building&)>& change) const;
  double metresPerPixel() const { return 1 / workspace().planeView(Pane::face).zoom(); }
  Vec2 inPane(const Drag& drag, const Vec2& point) const;
  Ring inPane(const Drag& drag, const Ring& ring) const;
  /// A coordinate of `point`, drawn to a line of the layout, or else to an edge of the picture
  /// between `from` and `to` along the other axis.
  double snapped(const Drag& drag, const Vec2& point, int axis, double from, double to) const;

 private:
  std::optional<Drag> dragAt(const Vec2& at) const;

  std::optional<Drag> drag_;
};

/// The mean of the channels at a point of a face's picture.
double greyAt(const Image& picture, const Vec2& face_size, const Vec2& point);

}  // namespace mullion::editor
