#include "core/elements/face_pictures.h"

namespace mullion::inline core {
namespace {

void showFacePicture(const Style& style, std::size_t index, const DressedFace& dressed,
                     Elements& elements) {
  // Evening out the bays moves a cell by less than this.
  constexpr double overhang_m = 0.15;
  const FacePicture& picture = style.facePictures()[index];
  const Box2 reach(picture.box.min().array() - overhang_m, picture.box.max().array() + overhang_m);
  const Frame& frame = dressed.face.frame;
  elements.terminals = style.picturedTerminals();
  for (std::size_t i = dressed.first; i < dressed.end; ++i) {
    Instance& instance = elements.instances[i];
    const Vec2 corner = frame.toPlane(instance.origin.cast<double>());
    if ((*elements.terminals)[instance.terminal].name == picture.terminal &&
        frame.x.dot(instance.x.normalized().cast<double>()) > 0.9999 &&
        reach.contains(Box2(corner, corner + Vec2(instance.x.norm(), instance.y.norm())))) {
      instance.terminal = static_cast<std::uint32_t>(style.terminals()->size() + index);
      instance.on_wall = (corner - picture.box.min()).cast<float>();
    }
  }
}

}  // namespace

void showFacePictures(const Style& style, Elements& elements) {
  constexpr double same_place_m = 0.01;
  for (const DressedFace& dressed : elements.faces) {
    const Face& face = dressed.face;
    for (std::size_t i = 0; i < style.facePictures().size(); ++i) {
      const Segment3& diagonal = style.facePictures()[i].diagonal;
      if ((face.frame.origin - diagonal.from).norm() < same_place_m &&
          (face.frame.toWorld(face.size) - diagonal.to).norm() < same_place_m) {
        showFacePicture(style, i, dressed, elements);
      }
    }
  }
}

}  // namespace mullion::inline core
