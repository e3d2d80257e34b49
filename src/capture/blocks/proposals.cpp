#include "capture/blocks/proposals.h"

#include <algorithm>

#include "capture/blocks/assemble.h"

namespace mullion::blocks {
namespace {

struct Edge {
  ModelLine line;
  Segment3 place;
  std::array<Vec3, 2> normals;
  bool is_of_wall = false;
  /// The ground seldom meets a wall in a level line.
  bool is_foot = false;
};

std::vector<Edge> edgesOf(const Massing& massing, const std::vector<Solid>& solids) {
  const NamedValues values = parameterValues(massing.parameters);
  std::vector<Edge> edges;
  for (const Solid& solid : solids) {
    for (std::size_t i = 0; i < solid.faces.size(); ++i) {
      for (std::size_t j = i + 1; j < solid.faces.size(); ++j) {
        const SolidFace& face = solid.faces[i];
        const SolidFace& beside = solid.faces[j];
        // A roof's foot is its wall's top, and a tower's is hidden.
        const bool is_foot = beside.role == FaceRole::bottom;
        if ((is_foot && solid.bounds().min().z() > 0.01) || !sharesEdge(face, beside)) {
          continue;
        }
        ModelLine line{solid.name, face.name, beside.name};
        if (beside.role == FaceRole::top && values.contains(overhang_name)) {
          line.standoff = Expression::parse(overhang_name);
        }
        edges.push_back({line,
                         locate(line, solids, values),
                         {solid.normalOf(face), solid.normalOf(beside)},
                         face.role == FaceRole::side,
                         is_foot});
      }
    }
  }
  return edges;
}

/// The longest of the segments that lie along the edge.
std::optional<Segment2> strokeOn(const Edge& edge, const Camera& camera,
                                 const std::vector<Segment2>& segments,
                                 const std::vector<Segment3>& rays,
                                 const std::vector<Volume>& volumes) {
  const double long_side = std::max(camera.lens.width, camera.lens.height);
  const double reach = 0.002 * long_side / camera.lens.focal_px;
  const Vec3& eye = camera.pose.centre;
  const Vec3 from = edge.place.from - eye;
  const Vec3 along = edge.place.to - edge.place.from;
  const Vec3 normal = from.cross(along).normalized();
  if (std::min(from.dot(edge.normals[0]), from.dot(edge.normals[1])) > 0) {
    return std::nullopt;
  }
  const auto share_at = [&](const Vec3& ray) {
    return -from.cross(ray).dot(normal) / along.cross(ray).dot(normal);
  };
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const double first = share_at(rays[i].from);
    const double last = share_at(rays[i].to);
    const Vec3 middle = from + (first + last) / 2 * along;
    if (std::max(std::abs(normal.dot(rays[i].from)), std::abs(normal.dot(rays[i].to))) < reach &&
        std::min(first, last) > -0.1 && std::max(first, last) < 1.1 &&
        std::abs(last - first) > 0.12 && middle.dot(rays[i].from) > 0 &&
        !isHidden(eye + middle, eye, volumes)) {
      return segments[i];
    }
  }
  return std::nullopt;
}

/// The longest stretch of the edge that the photo shows, of a wall that it does not see edge on.
std::optional<Segment2> stretchOf(const Edge& edge, const Camera& camera,
                                  const std::vector<Volume>& volumes) {
  constexpr int steps = 12;
  const Box2 frame(Vec2::Zero(), Vec2(camera.lens.width, camera.lens.height));
  const Vec3 to_eye = (camera.pose.centre - (edge.place.from + edge.place.to) / 2).normalized();
  const bool is_faced = to_eye.dot(edge.normals[0]) > 0.1 ||
                        (edge.normals[1].z() == 0 && to_eye.dot(edge.normals[1]) > 0.1);
  std::optional<Segment2> longest;
  double length = 0.04 * frame.sizes().maxCoeff();
  std::optional<Vec2> start;
  for (int i = 1; is_faced && i < steps; ++i) {
    const Vec3 point = edge.place.from + (edge.place.to - edge.place.from) * i / steps;
    const std::optional<Vec2> at = camera.project(point);
    const bool shows = at && frame.contains(*at) && !isHidden(point, camera.pose.centre, volumes);
    start = shows ? (start ? start : at) : std::nullopt;
    if (shows && (*at - *start).norm() > length) {
      length = (*at - *start).norm();
      longest = {*start, *at};
    }
  }
  return longest;
}

Mark markOf(const sfm::Reconstruction& scene, std::size_t view, const Edge& edge,
            const Segment2& stroke) {
  const Vec2 size(scene.lensOf(view).width, scene.lensOf(view).height);
  return {.photo = view,
          .line = edge.line,
          .stroke = {stroke.from.cwiseQuotient(size).cwiseMax(0).cwiseMin(1),
                     stroke.to.cwiseQuotient(size).cwiseMax(0).cwiseMin(1)},
          .is_proposed = true};
}

/// Marks the edge at its projection, in the first, the middle and the last of the photos that show
/// it.
void addFoundMarks(const sfm::Reconstruction& scene, const std::vector<std::size_t>& views,
                   const Edge& edge, const std::vector<Volume>& volumes, std::vector<Mark>& marks) {
  std::vector<Mark> found;
  for (const std::size_t view : views) {
    if (const std::optional<Segment2> stroke = stretchOf(edge, scene.cameraOf(view), volumes)) {
      found.push_back(markOf(scene, view, edge, *stroke));
    }
  }
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (i == 0 || i == found.size() / 2 || i + 1 == found.size()) {
      marks.push_back(found[i]);
    }
  }
}

}  // namespace

std::vector<Mark> proposeMarks(const sfm::Reconstruction& scene, const Massing& massing) {
  constexpr std::size_t most_views = 30;
  constexpr double least_length = 0.025;
  const std::vector<Solid> solids = placeBlocks(massing);
  const std::vector<Volume> volumes = volumesOf(solids);
  const std::vector<Edge> edges = edgesOf(massing, solids);
  std::vector<Mark> marks;
  for (const std::size_t view : someViews(scene, most_views)) {
    const Camera camera = scene.cameraOf(view);
    const Vec2 size(camera.lens.width, camera.lens.height);
    const std::vector<Segment2>& segments = scene.views[view].segments;
    std::vector<Segment3> rays;
    for (const Segment2& segment : segments) {
      if ((segment.to - segment.from).norm() > least_length * size.maxCoeff()) {
        rays.push_back({camera.rayThrough(segment.from), camera.rayThrough(segment.to)});
      }
    }
    for (const Edge& edge : edges) {
      if (const std::optional<Segment2> stroke =
              edge.is_foot ? std::nullopt : strokeOn(edge, camera, segments, rays, volumes)) {
        marks.push_back(markOf(scene, view, edge, *stroke));
      }
    }
  }
  const std::vector<std::size_t> views = someViews(scene, most_views);
  for (const Edge& edge : edges) {
    // One photo alone does not fix a line, unless it is the only one.
    if (edge.is_of_wall && std::ranges::count(marks, edge.line, &Mark::line) <
                               std::min<std::ptrdiff_t>(2, std::ssize(views))) {
      std::erase_if(marks, [&](const Mark& mark) { return mark.line == edge.line; });
      addFoundMarks(scene, views, edge, volumes, marks);
    }
  }
  return marks;
}

}  // namespace mullion::blocks
