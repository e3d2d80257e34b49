#include "render/gl/wireframe.h"

#include <algorithm>

#include "core/massing/volume.h"

namespace mullion::gl {
namespace {

const Vec3 block_rgb(0, 230, 255);
const Vec3 feature_rgb(255, 230, 0);

void drawEdge(Image& photo, const Camera& camera, const std::vector<Volume>& volumes,
              const Segment3& edge, const Vec3& rgb) {
  constexpr double piece_m = 0.25;
  constexpr double slack_m = 0.1;
  const int pieces = std::min(static_cast<int>((edge.to - edge.from).norm() / piece_m) + 1, 400);
  const Vec3 step = (edge.to - edge.from) / pieces;
  for (int i = 0; i < pieces; ++i) {
    const Vec3 ray = edge.from + (i + 0.5) * step - camera.pose.centre;
    const bool hidden = std::ranges::any_of(volumes, [&](const Volume& volume) {
      return volume.hit(camera.pose.centre, ray.normalized()) < ray.norm() - slack_m;
    });
    const std::optional<Vec2> from = camera.project(edge.from + i * step);
    const std::optional<Vec2> to = camera.project(edge.from + (i + 1) * step);
    if (!hidden && from && to) {
      drawStroke(photo, {*from, *to}, rgb);
    }
  }
}

}  // namespace

void drawStroke(Image& image, const Segment2& stroke, const Vec3& rgb) {
  const Box2 box = Box2(stroke.from).extend(stroke.to);
  const Box2 area = Box2(box.min().array() - 1, box.max().array() + 1)
                        .intersection(Box2(Vec2::Zero(), Vec2(image.width - 1, image.height - 1)));
  if (area.isEmpty()) {
    return;
  }
  const Vec2 along = stroke.to - stroke.from;
  for (int y = static_cast<int>(area.min().y()); y <= area.max().y(); ++y) {
    for (int x = static_cast<int>(area.min().x()); x <= area.max().x(); ++x) {
      const Vec2 offset = Vec2(x + 0.5, y + 0.5) - stroke.from;
      const double part = std::clamp(offset.dot(along) / (along.squaredNorm() + 1e-12), 0.0, 1.0);
      const double cover = 1 - (offset - part * along).norm();
      for (int channel = 0; channel < 3 && cover > 0; ++channel) {
        std::uint8_t& value = image.at(x, y)[channel];
        value = static_cast<std::uint8_t>(std::lerp(value, rgb[channel], cover));
      }
    }
  }
}

void drawWireframe(Image& photo, const Camera& camera, const std::vector<Solid>& solids,
                   const Elements& elements) {
  const std::vector<Volume> volumes = volumesOf(solids);
  for (const Instance& instance : elements.instances) {
    const Terminal& terminal = (*elements.terminals)[instance.terminal];
    if (terminal.sizing == Sizing::variable) {
      continue;
    }
    const Vec3 x = instance.x.cast<double>();
    const Vec3 y = instance.y.cast<double>();
    const auto corner = [&](int i) -> Vec3 {
      const double up = i % 4 >= 2 ? 1 : 0;
      return instance.origin.cast<double>() + ((i + 1) % 4 >= 2 ? 1 : 0) * x + up * y +
             std::max(terminal.relief().depthAt(up), 0.0) * x.cross(y).normalized();
    };
    for (int i = 0; i < 4; ++i) {
      drawEdge(photo, camera, volumes, {corner(i), corner(i + 1)}, feature_rgb);
    }
  }
  for (const Solid& solid : solids) {
    for (const SolidFace& face : solid.faces) {
      for (const std::vector<int>& loop : face.loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
          const int next = loop[(i + 1) % loop.size()];
          // Every edge is in two faces, once each way.
          if (loop[i] < next) {
            drawEdge(photo, camera, volumes, {solid.vertices[loop[i]], solid.vertices[next]},
                     block_rgb);
          }
        }
      }
    }
  }
}

}  // namespace mullion::gl
