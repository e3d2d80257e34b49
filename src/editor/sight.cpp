#include "editor/sight.h"

#include <algorithm>

namespace mullion::editor {

std::optional<Sight> Sight::of(const Workspace& workspace, const Document& document, Pane pane) {
  if (pane == Pane::scene) {
    return Sight{workspace.camera()};
  }
  const std::optional<std::size_t> index = workspace.photoIn(pane);
  if (!index || !document.photos[*index].pose) {
    return std::nullopt;
  }
  const Photo& photo = document.photos[*index];
  const PlaneView& view = workspace.planeView(pane);
  return Sight{{document.lenses[photo.lens].lens, *photo.pose},
               Vec2::Constant(view.zoom()),
               view.toPane(Vec2::Zero())};
}

std::optional<Vec2> Sight::project(const Vec3& point) const {
  // Much further out, drawing it only loses precision.
  constexpr double far_px = 1e5;
  const std::optional<Vec2> pixel = camera.project(point);
  return pixel && pixel->norm() < far_px ? std::optional<Vec2>(shift + scale.cwiseProduct(*pixel))
                                         : std::nullopt;
}

Vec3 Sight::rayAt(const Vec2& at) const {
  return camera.rayThrough((at - shift).cwiseQuotient(scale));
}

bool Sight::isNear(const Vec2& at, const Box3& bounds) const {
  constexpr double margin_px = 20;
  const Vec3 offset = bounds.center() - camera.pose.centre;
  const double margin = margin_px * offset.norm() / (camera.lens.focal_px * scale.x());
  return !bounds.isEmpty() &&
         offset.cross(rayAt(at)).norm() < bounds.diagonal().norm() / 2 + margin;
}

double Sight::metresPerPixel(const Vec3& point) const {
  return std::max(camera.pose.toCamera(point).z(), 0.01) / (camera.lens.focal_px * scale.x());
}

std::optional<Vec2> Sight::onPlane(const Vec2& at, const Frame& plane) const {
  constexpr double far_m = 2000;
  const Vec3 ray = rayAt(at);
  const double range = -plane.heightOf(camera.pose.centre) / plane.normal.dot(ray);
  return range > 0 && range < far_m ? std::optional(plane.toPlane(camera.pose.centre + range * ray))
                                    : std::nullopt;
}

double Sight::alongLine(const Vec2& at, const Vec3& origin, const Vec3& direction) const {
  const Vec3 ray = rayAt(at);
  const Vec3 across = direction - direction.dot(ray) * ray;
  // Seen end on, the pointer says little, and must not fling the point away.
  return across.dot(camera.pose.centre - origin) / std::max(across.squaredNorm(), 0.01);
}

std::vector<Segment2> Sight::trace(const Segment3& segment, const std::vector<Volume>& blocks,
                                   int steps) const {
  constexpr double slack_m = 0.05;
  const Vec3 step = (segment.to - segment.from) / steps;
  const bool is_straight = camera.lens.k1 == 0;
  std::vector<Segment2> pieces;
  for (int i = 0; i < steps; ++i) {
    const std::optional<Vec2> from = project(segment.from + i * step);
    const std::optional<Vec2> to = project(segment.from + (i + 1) * step);
    const Vec3 ray = segment.from + (i + 0.5) * step - camera.pose.centre;
    const double range = ray.norm();
    const auto hides = [&, way = ray.normalized()](const Volume& block) {
      return block.hit(camera.pose.centre, way) < range - slack_m;
    };
    if (!from || !to || std::ranges::any_of(blocks, hides)) {
      continue;
    }
    if (is_straight && !pieces.empty() && pieces.back().to == *from) {
      pieces.back().to = *to;
    } else {
      pieces.push_back({*from, *to});
    }
  }
  return pieces;
}

Ring Sight::outline(const Frame& plane, const Ring& ring) const {
  Ring projected;
  for (const Vec2& point : ring) {
    const std::optional<Vec2> at = project(plane.toWorld(point));
    if (!at) {
      return {};
    }
    projected.push_back(*at);
  }
  return projected;
}

double distanceTo(const Segment2& segment, const Vec2& point) {
  const Vec2 along = segment.to - segment.from;
  const double part =
      std::clamp(along.dot(point - segment.from) / (along.squaredNorm() + 1e-12), 0.0, 1.0);
  return (segment.from + part * along - point).norm();
}

double SeenLine::distanceTo(const Vec2& at) const {
  double least = std::numeric_limits<double>::infinity();
  for (const Segment2& piece : pieces) {
    least = std::min(least, editor::distanceTo(piece, at));
  }
  return least;
}

std::vector<SeenLine> seenEdges(const Sight& sight, const std::vector<Solid>& solids) {
  const std::vector<Volume> blocks = volumesOf(solids);
  std::vector<SeenLine> edges;
  for (const Solid& solid : solids) {
    const std::vector<Solid> alone{solid};
    std::vector<double> facings;
    facings.reserve(solid.faces.size());
    for (const SolidFace& face : solid.faces) {
      facings.push_back(
          solid.normalOf(face).dot(sight.camera.pose.centre - solid.vertices[face.loops[0][0]]));
    }
    for (std::size_t i = 0; i < solid.faces.size(); ++i) {
      for (std::size_t j = 0; j < solid.faces.size() && facings[i] > 0; ++j) {
        if (std::pair(facings[i], i) > std::pair(facings[j], j) &&
            sharesEdge(solid.faces[i], solid.faces[j])) {
          const ModelLine line{solid.name, solid.faces[i].name, solid.faces[j].name};
          edges.push_back({line, sight.trace(locate(line, alone, {}), blocks)});
        }
      }
    }
  }
  std::erase_if(edges, [](const SeenLine& edge) { return edge.pieces.empty(); });
  return edges;
}

void addLines(Overlay& overlay, const std::vector<Segment2>& pieces, Colour colour, double width,
              bool dashed) {
  for (const Segment2& piece : pieces) {
    overlay.lines.push_back({piece, colour, width, dashed});
  }
}

void addShape(Overlay& overlay, const Ring& outline, Colour colour, std::uint8_t tint,
              double width) {
  if (tint > 0 && !outline.empty()) {
    overlay.fills.push_back({outline, colour.withAlpha(tint)});
  }
  for (std::size_t i = 0; i < outline.size() && width > 0; ++i) {
    overlay.lines.push_back({{outline[i], outline[(i + 1) % outline.size()]}, colour, width});
  }
}

void addFace(Overlay& overlay, const Sight& sight, const Solid& solid, const std::string& face,
             Colour colour, std::uint8_t tint) {
  const Frame frame = solid.frameOf(solid.face(face));
  if (frame.heightOf(sight.camera.pose.centre) > 0) {
    addShape(overlay, sight.outline(frame, solid.regionOf(solid.face(face), frame).front()), colour,
             tint);
  }
}

}  // namespace mullion::editor
