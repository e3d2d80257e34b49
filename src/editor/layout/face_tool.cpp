#include "editor/layout/face_tool.h"

#include <algorithm>

namespace mullion::editor {
namespace {

constexpr double snap_px = 5;

Vec2 onFace(const PlaneView& view, const Vec2& face_size, const Vec2& at) {
  const Vec2 point = view.toContent(at);
  return Vec2(point.x(), face_size.y() - point.y()).cwiseMax(0).cwiseMin(face_size);
}

}  // namespace

double greyAt(const Image& picture, const Vec2& face_size, const Vec2& point) {
  const int x =
      std::clamp(static_cast<int>(point.x() / face_size.x() * picture.width), 0, picture.width - 1);
  const int y = std::clamp(static_cast<int>((1 - point.y() / face_size.y()) * picture.height), 0,
                           picture.height - 1);
  const std::uint8_t* rgb = picture.at(x, y);
  return (rgb[0] + rgb[1] + rgb[2]) / 3.0;
}

std::optional<FaceTool::Drag> FaceTool::dragAt(const Vec2& at) const {
  const std::optional<OpenFace> face = workspace().openFace();
  if (!face) {
    return std::nullopt;
  }
  return Drag{*face,
              FaceSheet(document().buildings[face->building], face->block, face->face),
              {onFace(workspace().planeView(Pane::face), face->size, at)}};
}

bool FaceTool::press(const Pointer& pointer) {
  drag_ = pointer.pane == Pane::face ? dragAt(pointer.at) : std::nullopt;
  if (drag_) {
    drag_->shift = pointer.shift;
    drag_->snaps = !pointer.alt;
    // The face that was open by default stays open once it is worked on.
    workspace().select(
        {.building = drag_->face.building, .block = drag_->face.block, .face = drag_->face.face});
  }
  return drag_.has_value();
}

void FaceTool::move(const Pointer& pointer) {
  if (drag_) {
    drag_->points.push_back(
        onFace(workspace().planeView(Pane::face), drag_->face.size, pointer.at));
    drag_->snaps = !pointer.alt;
    dragged(*drag_);
  }
}

void FaceTool::release(const Pointer& pointer) {
  move(pointer);
  if (const std::optional<Drag> drag = std::exchange(drag_, std::nullopt)) {
    finish(*drag);
  }
}

void FaceTool::key(const Key& key) {
  drag_->typed.add(key);
}

void FaceTool::draw(Pane pane, const std::optional<Vec2>& hover, Overlay& overlay) const {
  const bool is_over =
      hover && workspace().planeView(pane).contentBox().exteriorDistance(*hover) < reach_px;
  if (const std::optional<Drag> drag = drag_ || !is_over ? drag_ : dragAt(*hover);
      drag && pane == Pane::face) {
    drawDrag(*drag, overlay);
  }
}

void FaceTool::edit(const std::string& name, const Drag& drag,
                    const std::function<void(Building&)>& change) const {
  session().edit(name, [&](Document& document) { change(document.buildings[drag.face.building]); });
}

Vec2 FaceTool::inPane(const Drag& drag, const Vec2& point) const {
  return workspace().planeView(Pane::face).toPane({point.x(), drag.face.size.y() - point.y()});
}

Ring FaceTool::inPane(const Drag& drag, const Ring& ring) const {
  const PlaneView& view = workspace().planeView(Pane::face);
  Ring shown;
  for (const Vec2& point : ring) {
    shown.push_back(view.toPane({point.x(), drag.face.size.y() - point.y()}));
  }
  return shown;
}

double FaceTool::snapped(const Drag& drag, const Vec2& point, int axis, double from,
                         double to) const {
  constexpr int samples = 40;
  /// In levels of 255; less is texture.
  constexpr double least_contrast = 10;
  const double pixel = metresPerPixel();
  double best = point[axis];
  double nearest = drag.snaps ? snap_px * pixel : 0;
  for (const FaceSheet::Line& line : drag.sheet.lines) {
    if (line.axis == axis && std::abs(line.position() - point[axis]) < nearest) {
      nearest = std::abs(line.position() - point[axis]);
      best = line.position();
    }
  }
  const std::shared_ptr<const Image> picture = workspace().picture(Pane::face).image;
  if (!drag.snaps || best != point[axis] || !picture) {
    return best;
  }
  double strongest = least_contrast;
  for (int step = -10; step <= 10; ++step) {
    Vec2 probe = point + step * snap_px * pixel / 10 * Vec2::Unit(axis);
    double contrast = 0;
    for (int i = 0; i < samples; ++i) {
      probe[1 - axis] = std::lerp(from, to, (i + 0.5) / samples);
      contrast += greyAt(*picture, drag.face.size, probe + pixel * Vec2::Unit(axis)) -
                  greyAt(*picture, drag.face.size, probe - pixel * Vec2::Unit(axis));
    }
    if (const double strength = std::abs(contrast) / samples * (1 - std::abs(step) / 20.0);
        strength > strongest) {
      strongest = strength;
      best = probe[axis];
    }
  }
  return best;
}

}  // namespace mullion::editor
