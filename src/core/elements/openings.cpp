#include "core/elements/openings.h"

namespace mullion::inline core {

bool beginsCell(const Elements& elements, const Instance& instance) {
  constexpr double hair = 1e-6;
  return instance.outline == Instance::whole ||
         boundsOf(elements.outlines[instance.outline]).min().x() < hair;
}

std::vector<Opening> openingsOf(const Elements& elements, const DressedFace& dressed) {
  constexpr double least_side_m = 0.02;
  std::vector<Opening> openings;
  for (std::size_t i = dressed.first; i < dressed.end; ++i) {
    const Instance& instance = elements.instances[i];
    const Terminal& terminal = (*elements.terminals)[instance.terminal];
    if (!isOpening(terminal)) {
      continue;
    }
    const Relief relief = terminal.relief();
    Box2 part;
    for (const Panel& panel : relief.panels) {
      part.extend(panel.depth_m < 0 ? Box2(panel.low, panel.high) : Box2());
    }
    part = part.isEmpty() ? Box2(Vec2::Zero(), Vec2::Ones()) : part;
    if (instance.outline != Instance::whole) {
      part.clamp(boundsOf(elements.outlines[instance.outline]));
    }
    Box2 box;
    for (const Vec2& corner : ringOf(part)) {
      box.extend(dressed.face.frame.toPlane(instance.origin.cast<double>() +
                                            corner.x() * instance.x.cast<double>() +
                                            corner.y() * instance.y.cast<double>()));
    }
    box.clamp(Box2(Vec2::Zero(), dressed.face.size));
    if (!part.isEmpty() && box.sizes().minCoeff() > least_side_m) {
      openings.push_back({terminal.kind, box, std::max(relief.projection(), 0.0), i});
    }
  }
  return openings;
}

}  // namespace mullion::inline core
