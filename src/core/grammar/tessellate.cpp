#include "core/grammar/tessellate.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "core/base/limits.h"
#include "core/base/random.h"
#include "core/grammar/placed_shape.h"
#include "core/grammar/relief_shape.h"

namespace mullion {
namespace {

/// Evening out the bays moves a cell by less than this.
constexpr double same_cell_m = 0.4;
constexpr double greatest_mitred_block_m = 0.4;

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
  if (own != terminal.variants.end() && instance.outline == Instance::whole) {
    return own - terminal.variants.begin();
  }
  // The slices of a cell on a curved wall have this place in common.
  std::uint64_t hash = 0;
  for (const double coordinate : instance.on_wall) {
    hash = scramble(hash + static_cast<std::uint64_t>(std::llround(coordinate / same_cell_m)) + 1);
  }
  return distinct[hash % distinct.size()];
}

/// How far a member that is in its own place was seen from the instance's middle, in its unit
/// square.
Vec2 driftOf(const Instance& instance, const Terminal& terminal, std::size_t variant) {
  constexpr double greatest_drift_m = 0.1;
  if (terminal.sizing != Sizing::fixed || terminal.variants.size() < 2 ||
      terminal.relief.flare_m != 0) {
    return Vec2::Zero();
  }
  const Vec3 x = instance.x.cast<double>();
  const Vec3 y = instance.y.cast<double>();
  const Vec3 drift =
      terminal.variants[variant].captured_at - instance.origin.cast<double>() - (x + y) / 2;
  return drift.norm() < greatest_drift_m
             ? Vec2(drift.dot(x) / x.squaredNorm(), drift.dot(y) / y.squaredNorm())
             : Vec2::Zero();
}

/// Moves the picture and the panels, while the cell's rim stays.
std::vector<ReliefPolygon> drifted(std::vector<ReliefPolygon> shape, const Vec2& drift) {
  constexpr double hair = 1e-4;
  for (ReliefPolygon& polygon : shape) {
    for (ReliefCorner& corner : polygon.corners) {
      const Vec2 moved = (corner.point + drift).cwiseMax(hair).cwiseMin(1 - hair);
      const Vec2 point =
          ((corner.point.array() - 0.5).abs() < 0.5 - hair).select(moved, corner.point);
      corner.source += point - corner.point - drift;
      corner.point = point;
    }
  }
  return shape;
}

/// Where an instance begins and ends across its unit square. Only a slice has less than all of it.
using Span = std::array<double, 2>;
constexpr Span whole_span{0, 1};

/// How far past an end of the instance a point at this depth reaches, to meet the next wall's.
double mitreReach(const Instance& instance, const Terminal& terminal, const Span& span,
                  const Vec2& point, double depth_m) {
  constexpr double hair = 1e-5;
  // Steps or a porch end square, since nothing meets them round the corner.
  if (!variesAlong(terminal.sizing, 0) && terminal.relief.depth_m >= greatest_mitred_block_m &&
      (point.x() < hair || point.x() > 1 - hair)) {
    return 0;
  }
  if (point.x() < span[0] + hair) {
    return -depth_m * instance.mitres[0];
  }
  return point.x() > span[1] - hair ? depth_m * instance.mitres[1] : 0;
}

Vec3 raised(const Instance& instance, const Vec2& point, double depth_m, double reach_m) {
  const Vec3 x = instance.x.cast<double>();
  const Vec3 y = instance.y.cast<double>();
  const Vec3 on_wall = instance.origin.cast<double>() + point.x() * x + point.y() * y;
  return depth_m == 0
             ? on_wall
             : Vec3(on_wall + depth_m * x.cross(y).normalized() + reach_m * x.normalized());
}

/// On a facet of a curved wall, a normal leans towards the next facet's, so that the light runs on.
Vec3 rounded(const Vec3& normal, const Face* face, const Vec3& point) {
  constexpr double greatest_facet_turn = radians(24);
  const auto gentle = [](double turn) {
    return std::abs(turn) < greatest_facet_turn ? turn / 2 : 0;
  };
  if (face == nullptr ||
      (gentle(face->left_turn_radians) == 0 && gentle(face->right_turn_radians) == 0)) {
    return normal;
  }
  const double part =
      std::clamp(face->frame.x.dot(point - face->frame.origin) / face->size.x(), 0.0, 1.0);
  return Eigen::AngleAxisd(
             std::lerp(-gentle(face->left_turn_radians), gentle(face->right_turn_radians), part),
             Vec3::UnitZ()) *
         normal;
}

/// A side that joins a recessed cell to the plane of its wall.
struct Reveal {
  std::uint32_t instance = 0;
  std::size_t variant = 0;
  Span span = whole_span;
  std::vector<ReliefCorner> corners;
  /// The middle of its edge in that plane.
  Vec3 middle = Vec3::Zero();
};

/// Where two recessed cells meet, no wall stands between them: the deeper one's reveal rises only
/// to the other, whose own goes.
void joinReveals(std::vector<Reveal>& reveals) {
  constexpr double same_place_m = 0.002;
  const auto order = [](const Reveal& reveal) { return reveal.middle.dot(Vec3(0.31, 0.47, 0.82)); };
  std::ranges::stable_sort(reveals, {}, order);
  for (auto a = reveals.begin(); a != reveals.end(); ++a) {
    for (auto b = a + 1;
         !a->corners.empty() && b != reveals.end() && order(*b) < order(*a) + same_place_m; ++b) {
      if (b->corners.empty() || (a->middle - b->middle).norm() > same_place_m) {
        continue;
      }
      Reveal& deep = a->corners[0].depth_m < b->corners[0].depth_m ? *a : *b;
      Reveal& shallow = &deep == &*a ? *b : *a;
      // The two run along their edge in opposite directions.
      deep.corners[2].depth_m = shallow.corners[0].depth_m;
      deep.corners[3].depth_m = shallow.corners[1].depth_m;
      shallow.corners.clear();
    }
  }
}

class Mesher {
 public:
  explicit Mesher(const Model& model) : model_(model), terminals_(*model.terminals) {
    for (const Terminal& terminal : terminals_) {
      whole_shapes_.push_back(shapeRelief(terminal, ringOf(Box2(Vec2::Zero(), Vec2::Ones()))));
      const auto wall = std::ranges::find(terminals_, terminal.fallback, &Terminal::name);
      const bool is_material = wall != terminals_.end() && wall->sizing == Sizing::variable;
      reveal_terminals_.push_back(static_cast<std::uint32_t>(
          is_material ? wall - terminals_.begin() : std::ssize(reveal_terminals_)));
    }
    for (const DressedFace& dressed : model.faces) {
      std::ranges::fill(std::span(faces_).subspan(dressed.first, dressed.end - dressed.first),
                        &dressed.face);
    }
  }

  std::vector<Mesh> mesh() && {
    checkSize();
    const std::vector<std::size_t> variants = chooseVariants(model_);
    for (std::uint32_t i = 0; i < variants.size(); ++i) {
      const Instance& instance = model_.instances[i];
      if (terminals_[instance.terminal].shape) {
        addShape(i);
        continue;
      }
      if (instance.outline == Instance::whole) {
        const std::vector<ReliefPolygon>& shape = whole_shapes_[instance.terminal];
        if (const Vec2 drift = driftOf(instance, terminals_[instance.terminal], variants[i]);
            drift.isZero()) {
          add(i, variants[i], whole_span, shape);
        } else {
          add(i, variants[i], whole_span, drifted(shape, drift));
        }
        continue;
      }
      const Box2 bounds = boundsOf(model_.outlines[instance.outline]);
      for (const Ring& piece : model_.outlines[instance.outline]) {
        add(i, variants[i], {bounds.min().x(), bounds.max().x()},
            shapeRelief(terminals_[instance.terminal], piece));
      }
    }
    joinReveals(reveals_);
    for (const Reveal& reveal : reveals_) {
      const std::uint32_t own = model_.instances[reveal.instance].terminal;
      const std::uint32_t shown = reveal_terminals_[own];
      addPolygon(reveal.instance, reveal.span, reveal.corners, terminals_[shown],
                 meshes_[{shown, shown == own ? reveal.variant : 0}]);
    }
    std::vector<Mesh> ordered;
    for (auto& [key, mesh] : meshes_) {
      if (!mesh.indices.empty()) {
        std::tie(mesh.terminal, mesh.variant) = key;
        ordered.push_back(std::move(mesh));
      }
    }
    return ordered;
  }

 private:
  void checkSize() const {
    std::size_t triangles = 0;
    for (const Instance& instance : model_.instances) {
      const std::shared_ptr<const Shape>& shape = terminals_[instance.terminal].shape;
      triangles += shape ? shape->triangles.size() : 2 * whole_shapes_[instance.terminal].size();
    }
    checkTriangleCount(static_cast<double>(triangles));
  }

  void addShape(std::uint32_t index) {
    /// Neighbours in a soup mostly share their corners.
    constexpr std::size_t look_back = 12;
    const Instance& instance = model_.instances[index];
    std::vector<const MeshMaterial*>& materials = materials_[instance.terminal];
    Mesh* mesh = nullptr;
    for (const Triangle& triangle : placedShape(model_, instance)) {
      if (mesh == nullptr || mesh->material != triangle.material) {
        const std::size_t variant =
            std::ranges::find(materials, triangle.material.get()) - materials.begin();
        materials.resize(std::max(materials.size(), variant + 1), triangle.material.get());
        mesh = &meshes_[{instance.terminal, variant}];
        mesh->material = triangle.material;
      }
      for (const MeshVertex& vertex : triangle.corners) {
        const std::size_t count = mesh->vertices.size();
        std::size_t at = count - std::min(count, look_back);
        while (at < count &&
               (mesh->vertices[at].position != vertex.position ||
                mesh->vertices[at].normal != vertex.normal || mesh->vertices[at].uv != vertex.uv)) {
          ++at;
        }
        if (at == count) {
          mesh->vertices.push_back(vertex);
          mesh->sources.push_back({index});
        }
        mesh->indices.push_back(static_cast<std::uint32_t>(at));
      }
    }
  }

  void add(std::uint32_t index, std::size_t variant, const Span& span,
           const std::vector<ReliefPolygon>& shape) {
    const Instance& instance = model_.instances[index];
    Mesh& mesh = meshes_[{instance.terminal, variant}];
    for (const ReliefPolygon& polygon : shape) {
      if (polygon.is_reveal) {
        const Vec2 middle = (polygon.corners[0].point + polygon.corners[1].point) / 2;
        reveals_.push_back({index, variant, span, polygon.corners, raised(instance, middle, 0, 0)});
      } else {
        addPolygon(index, span, polygon.corners, terminals_[instance.terminal], mesh);
      }
    }
  }

  void addPolygon(std::uint32_t index, const Span& span, const std::vector<ReliefCorner>& corners,
                  const Terminal& shown, Mesh& mesh) {
    constexpr double least_area_m2 = 1e-8;
    constexpr float inner_openness = 0.7F;
    const Instance& instance = model_.instances[index];
    const Terminal& terminal = terminals_[instance.terminal];
    const auto reach = [&](const ReliefCorner& corner) {
      return mitreReach(instance, terminal, span, corner.point, corner.depth_m);
    };
    positions_.clear();
    for (const ReliefCorner& corner : corners) {
      positions_.push_back(raised(instance, corner.point, corner.depth_m, reach(corner)));
    }
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    Vec3 normal = Vec3::Zero();
    for (std::uint32_t i = 2; i < corners.size(); ++i) {
      const Vec3 area = (positions_[i - 1] - positions_[0]).cross(positions_[i] - positions_[0]);
      if (area.norm() > least_area_m2) {
        mesh.indices.insert(mesh.indices.end(), {first, first + i - 1, first + i});
        normal = area.normalized();
      }
    }
    const Vec2 size(instance.x.norm(), instance.y.norm());
    for (std::size_t i = 0; i < corners.size() && !normal.isZero(); ++i) {
      const ReliefCorner& corner = corners[i];
      const Vec2 on_wall = instance.on_wall.cast<double>() + corner.source.cwiseProduct(size) +
                           Vec2(reach(corner), 0);
      const auto along = [&](int axis) {
        return static_cast<float>(variesAlong(shown.sizing, axis)
                                      ? on_wall[axis] / shown.size_m[axis]
                                      : corner.source[axis]);
      };
      mesh.vertices.push_back({positions_[i].cast<float>(),
                               rounded(normal, faces_[index], positions_[i]).cast<float>(),
                               {along(0), 1 - along(1)}});
      mesh.sources.push_back({index, corner.is_inner ? inner_openness : 1});
    }
  }

  const Model& model_;
  const std::vector<Terminal>& terminals_;
  /// For each instance; null if it is on none.
  std::vector<const Face*> faces_ = std::vector<const Face*>(model_.instances.size());
  /// For each terminal.
  std::vector<std::vector<ReliefPolygon>> whole_shapes_;
  std::vector<std::uint32_t> reveal_terminals_;
  std::map<std::pair<std::uint32_t, std::size_t>, Mesh> meshes_;
  std::map<std::uint32_t, std::vector<const MeshMaterial*>> materials_;
  std::vector<Reveal> reveals_;
  std::vector<Vec3> positions_;
};

}  // namespace

const View* bestView(const Terminal& terminal, std::size_t variant) {
  constexpr double rank_cost = 0.05;
  const View* best = nullptr;
  double best_score = 0;
  for (std::size_t i = 0; !terminal.views.empty() && i < terminal.variants[variant].views.size();
       ++i) {
    const View& view = terminal.views[terminal.variants[variant].views[i]];
    const double score = view.direction.z() - rank_cost * static_cast<double>(i);
    if (best == nullptr || score > best_score) {
      best = &view;
      best_score = score;
    }
  }
  return best;
}

std::vector<std::size_t> chooseVariants(const Model& model) {
  std::vector<std::vector<std::size_t>> distinct;
  std::ranges::transform(*model.terminals, std::back_inserter(distinct), distinctVariants);
  std::vector<std::size_t> variants;
  variants.reserve(model.instances.size());
  for (const Instance& instance : model.instances) {
    variants.push_back(
        variantOf(instance, (*model.terminals)[instance.terminal], distinct[instance.terminal]));
  }
  return variants;
}

Vec3 raisedPoint(const Instance& instance, const Terminal& terminal, const Vec2& point,
                 double depth_m) {
  return raised(instance, point, depth_m,
                mitreReach(instance, terminal, whole_span, point, depth_m));
}

std::vector<Mesh> tessellate(const Model& model) {
  return Mesher(model).mesh();
}

}  // namespace mullion
