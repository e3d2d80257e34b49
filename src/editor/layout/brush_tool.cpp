#include <algorithm>

#include "editor/layout/face_tool.h"
#include "editor/layout/layout_mode.h"

namespace mullion::editor {
namespace {

constexpr double radius_px = 14;

/// What it covers is marked as hidden in the photo that the face is rectified from.
class BrushTool : public FaceTool {
 public:
  using FaceTool::FaceTool;

  std::string hint(Pane /*pane*/) const override {
    return "Brush over what hides the wall in this photo; with Shift, erase. Click another photo "
           "below to check it.";
  }

 protected:
  void finish(const Drag& drag) override {
    if (!drag.face.photo) {
      fail("no solved photo shows this face");
    }
    session().edit(drag.shift ? "Erase Occlusion" : "Brush Occlusion", [&](Document& document) {
      Photo& photo = document.photos[*drag.face.photo];
      const Lens& lens = document.lenses[photo.lens].lens;
      const Sight sight{{lens, *photo.pose}, Vec2(1.0 / lens.width, 1.0 / lens.height)};
      for (const Ring& ring : strokeOf(drag)) {
        const Ring outline = sight.outline(drag.face.frame, ring);
        if (drag.shift) {
          std::erase_if(photo.hidden, [&](const Ring& old) {
            return std::ranges::any_of(outline,
                                       [&](const Vec2& point) { return contains({old}, point); }) ||
                   contains({outline}, old.front());
          });
        } else if (!outline.empty()) {
          photo.hidden.push_back(outline);
        }
      }
    });
  }

  void drawDrag(const Drag& drag, Overlay& overlay) const override {
    for (const Ring& ring : strokeOf(drag)) {
      addShape(overlay, inPane(drag, ring), drag.shift ? colours::hover : colours::bad, 80, 1);
    }
  }

 private:
  /// A loop is filled.
  Region strokeOf(const Drag& drag) const {
    constexpr int sides = 12;
    const double radius = radius_px * metresPerPixel();
    Region dabs;
    const auto dab = [&](const Vec2& centre) {
      Ring& ring = dabs.emplace_back();
      for (int i = 0; i < sides; ++i) {
        ring.emplace_back(centre +
                          Eigen::Rotation2Dd(radians(360.0 * i / sides)) * Vec2(radius, 0));
      }
    };
    Vec2 last = drag.from();
    dab(last);
    for (const Vec2& point : drag.points) {
      while ((point - last).norm() > radius / 2) {
        last += (point - last).normalized() * radius / 2;
        dab(last);
      }
    }
    Region stroke = unite(dabs);
    std::erase_if(stroke, [](const Ring& ring) { return signedArea(ring) <= 0; });
    return stroke;
  }
};

}  // namespace

ToolFactory brushTool() {
  return toolFactory<BrushTool>();
}

}  // namespace mullion::editor
