#include "core/grammar/tessellate.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/base/random.h"

namespace mullion {
namespace {

/// Evening out the bays moves a cell by less than this.
constexpr double same_cell_m = 0.4;
constexpr double greatest_mitred_block_m = 0.4;
/// The sides of a relief show the strip of its picture between these distances from the edge.
constexpr std::array<double, 2> side_strip_m{0.04, 0.10};

/// One variant for each best view: members that were hidden only repeat another's.
std::vector<std::size_t> distinctVariants(const Terminal& terminal) {
  std::vector<std::size_t> distinct;
  std::set<std::size_t> best_views;
  for (std::size_t i = 0; i < terminal.variants.size(); ++i) {
    if (best_views.insert(terminal.variants[i].views.front()).second) {
      distinct.push_back(i);
    }
  }
  return distinct;
}

std::size_t variantOf(const Instance& instance, const Terminal& terminal,
                      const std::vector<std::size_t>& distinct) {
  if (terminal.variants.size() < 2) {
    return 0;
  }
  const Vec3 centre = (instance.origin + (instance.x + instance.y) / 2).cast<double>();
  const auto own = std::ranges::find_if(terminal.variants, [&](const Variant& variant) {
    return (variant.captured_at - centre).norm() < same_cell_m;
  });
  if (own != terminal.variants.end()) {
    return own - terminal.variants.begin();
  }
  std::uint64_t hash = 0;
  for (const double coordinate : centre) {
    hash = scramble(hash + static_cast<std::uint64_t>(std::llround(coordinate / same_cell_m)) + 1);
  }
  return distinct[hash % distinct.size()];
}

class InstanceMesher {
 public:
  InstanceMesher(const Instance& instance, const Terminal& terminal, Mesh& mesh)
      : instance_(instance),
        terminal_(terminal),
        mesh_(mesh),
        size_(instance.x.norm(), instance.y.norm()) {
    frame_.origin = instance.origin.cast<double>();
    frame_.x = instance.x.cast<double>() / size_.x();
    frame_.y = instance.y.cast<double>() / size_.y();
    frame_.normal = frame_.x.cross(frame_.y);
  }

  void add(const Ring& piece) {
    std::vector<Point> front;
    for (const Vec2& point : piece) {
      front.push_back(raised(point));
    }
    addPolygon(front);
    if (terminal_.relief == Relief()) {
      return;
    }
    for (std::size_t i = 0; i < piece.size(); ++i) {
      addSide(piece[i], piece[(i + 1) % piece.size()]);
    }
  }

 private:
  struct Point {
    Vec3 position;
    /// Where in the unit square it takes its colour from.
    Vec2 source;
  };

  Point onWall(const Vec2& point) const {
    return {frame_.toWorld(point.cwiseProduct(size_)), point};
  }

  Point raised(const Vec2& point) const {
    const double depth = terminal_.relief.depthAt(point.y());
    // Steps or a porch end square, since nothing meets them round the corner.
    const bool is_mitred =
        variesAlong(terminal_.sizing, 0) || terminal_.relief.depth_m < greatest_mitred_block_m;
    const double reach =
        (is_mitred ? depth : 0) *
        std::lerp(-double{instance_.mitres[0]}, double{instance_.mitres[1]}, point.x());
    return {onWall(point).position + depth * frame_.normal + reach * frame_.x,
            point + Vec2(variesAlong(terminal_.sizing, 0) ? reach / size_.x() : 0, 0)};
  }

  void addSide(const Vec2& from, const Vec2& to) {
    const Vec2 edge = (to - from).cwiseProduct(size_);
    const Vec2 inward = Vec2(-edge.y(), edge.x()).normalized().cwiseQuotient(size_);
    std::vector<Point> side{raised(to), raised(from), onWall(from), onWall(to)};
    for (std::size_t i = 0; i < side.size(); ++i) {
      side[i].source += inward * side_strip_m[i / 2];
    }
    addPolygon(side);
  }

  Eigen::Vector2f uvOf(const Vec2& source) const {
    Vec2 uv = source;
    for (int axis = 0; axis < 2; ++axis) {
      if (variesAlong(terminal_.sizing, axis)) {
        uv[axis] = (instance_.on_wall[axis] + source[axis] * size_[axis]) / terminal_.size_m[axis];
      }
    }
    return Vec2(uv.x(), 1 - uv.y()).cast<float>();
  }

  void addPolygon(const std::vector<Point>& corners) {
    constexpr double least_area_m2 = 1e-8;
    const auto first = static_cast<std::uint32_t>(mesh_.vertices.size());
    Vec3 normal = Vec3::Zero();
    for (std::uint32_t i = 2; i < corners.size(); ++i) {
      const Vec3 area = (corners[i - 1].position - corners[0].position)
                            .cross(corners[i].position - corners[0].position);
      if (area.norm() > least_area_m2) {
        mesh_.indices.insert(mesh_.indices.end(), {first, first + i - 1, first + i});
        normal = area.normalized();
      }
    }
    for (std::size_t i = 0; i < corners.size() && !normal.isZero(); ++i) {
      mesh_.vertices.push_back(
          {corners[i].position.cast<float>(), normal.cast<float>(), uvOf(corners[i].source)});
      mesh_.cells.push_back({frame_.toWorld(size_ / 2).cast<float>(), frame_.x.cast<float>(),
                             frame_.y.cast<float>()});
    }
  }

  const Instance& instance_;
  const Terminal& terminal_;
  Mesh& mesh_;
  Vec2 size_;
  Frame frame_;
};

}  // namespace

std::vector<Mesh> tessellate(const Model& model) {
  const std::vector<Ring> unit_square{ringOf(Box2(Vec2::Zero(), Vec2::Ones()))};
  std::vector<std::vector<std::size_t>> distinct;
  std::ranges::transform(*model.terminals, std::back_inserter(distinct), distinctVariants);
  std::map<std::pair<std::uint32_t, std::size_t>, Mesh> meshes;
  for (const Instance& instance : model.instances) {
    const Terminal& terminal = (*model.terminals)[instance.terminal];
    const std::size_t variant = variantOf(instance, terminal, distinct[instance.terminal]);
    Mesh& mesh = meshes[{instance.terminal, variant}];
    mesh.terminal = instance.terminal;
    mesh.variant = variant;
    InstanceMesher mesher(instance, terminal, mesh);
    for (const Ring& piece :
         instance.outline == Instance::whole ? unit_square : model.outlines[instance.outline]) {
      mesher.add(piece);
    }
  }
  std::vector<Mesh> ordered;
  for (auto& [key, mesh] : meshes) {
    if (!mesh.indices.empty()) {
      ordered.push_back(std::move(mesh));
    }
  }
  return ordered;
}

}  // namespace mullion
