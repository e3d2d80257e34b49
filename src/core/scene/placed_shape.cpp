#include "core/scene/placed_shape.h"

#include <algorithm>

namespace mullion::inline core {
namespace {

Soup cutTo(const Shape& shape, const std::vector<Ring>& pieces) {
  Soup all;
  for (const Ring& piece : pieces) {
    Soup soup = shape.triangles;
    for (std::size_t i = 0; i < piece.size(); ++i) {
      const Vec2 from = piece[i].cwiseProduct(shape.size_m.head<2>());
      const Vec2 edge = piece[(i + 1) % piece.size()].cwiseProduct(shape.size_m.head<2>()) - from;
      if (const Vec2 out = Vec2(edge.y(), -edge.x()).normalized(); edge.norm() > 1e-6) {
        soup = clipped(soup, {out.x(), out.y(), 0}, out.dot(from));
      }
    }
    std::ranges::move(soup, std::back_inserter(all));
  }
  return all;
}

/// What stands out of the wall runs on to the corner's bisector, and what lies in it ends there.
void mitre(Soup& soup, const Instance& instance, const MeshPart& part, const Vec2& span) {
  constexpr double hair_m = 1e-3;
  const double width = part.shape->size_m.x();
  const double scale = width / instance.x.norm();
  for (int end = 0; end < 2; ++end) {
    const double way = end == 0 ? -1 : 1;
    const double slope = way * scale * instance.mitres[end];
    if (slope == 0) {
      continue;
    }
    for (Triangle& triangle : soup) {
      for (MeshVertex& vertex : triangle.corners) {
        const double reach = slope * (vertex.position.z() + part.back_m);
        if (std::abs(vertex.position.x() - span[end] * width) < hair_m && way * reach > 0) {
          vertex.position.x() += static_cast<float>(reach);
        }
      }
    }
    soup = clipped(soup, way * Vec3(1, 0, -slope),
                   way * (span[end] * width + slope * part.back_m) + hair_m);
  }
}

}  // namespace

Eigen::Affine3d poseOf(const Instance& instance, const MeshPart& part) {
  const Vec3& size = part.shape->size_m;
  const bool is_on_face = !instance.fillsBox();
  const Vec3 out = instance.x.cross(instance.y).cast<double>().normalized();
  Eigen::Affine3d pose = Eigen::Affine3d::Identity();
  pose.linear() << instance.x.cast<double>() / size.x(), instance.y.cast<double>() / size.y(),
      is_on_face ? out : Vec3(instance.z.cast<double>() / size.z());
  pose.translation() = instance.origin.cast<double>() + (is_on_face ? part.back_m : 0) * out;
  return pose;
}

Soup placedShape(const Elements& elements, const Instance& instance) {
  const auto& part = std::get<MeshPart>(elements.terminalOf(instance).form);
  Soup soup;
  Vec2 span(0, 1);
  if (instance.outline == Instance::whole) {
    soup = part.shape->triangles;
  } else {
    const Box2 bounds = boundsOf(elements.outlines[instance.outline]);
    span = {bounds.min().x(), bounds.max().x()};
    soup = cutTo(*part.shape, elements.outlines[instance.outline]);
  }
  mitre(soup, instance, part, span);
  transform(soup, poseOf(instance, part));
  return soup;
}

}  // namespace mullion::inline core
