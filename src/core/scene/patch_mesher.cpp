#include "core/scene/patch_mesher.h"

#include <algorithm>
#include <span>

namespace mullion::inline core {
namespace {

using Span = PatchMesher::Span;
using Reveal = PatchMesher::Reveal;

constexpr Span whole_span{0, 1};
constexpr double greatest_mitred_block_m = 0.4;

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

/// How far past an end of the instance a point at this depth reaches, to meet the next wall's.
double mitreReach(const Instance& instance, Sizing sizing, const Relief& relief, const Span& span,
                  const Vec2& point, double depth_m) {
  constexpr double hair = 1e-5;
  // Steps or a porch end square, since nothing meets them round the corner.
  if (!variesAlong(sizing, 0) && relief.depth_m >= greatest_mitred_block_m &&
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

Relief reliefAt(const SceneDetail& detail, const Terminal& terminal) {
  Relief relief = terminal.relief();
  if (!detail.is_flat) {
    return relief;
  }
  return relief.isBold() && terminal.kind == CellKind::trim ? Relief{relief.depth_m, relief.flare_m}
                                                            : Relief();
}

}  // namespace

Vec3 raisedPoint(const Instance& instance, const Terminal& terminal, const Vec2& point,
                 double depth_m) {
  const Relief& relief = std::get<PhotoPatch>(terminal.form).relief;
  return raised(instance, point, depth_m,
                mitreReach(instance, terminal.sizing, relief, whole_span, point, depth_m));
}

PatchMesher::PatchMesher(const Elements& elements, const SceneDetail& detail, SceneMeshes& meshes)
    : elements_(elements),
      terminals_(*elements.terminals),
      meshes_(meshes),
      faces_(elements.instances.size()) {
  for (const Terminal& terminal : terminals_) {
    std::span<const PatchVariant> variants;
    if (const PhotoPatch* patch = terminal.patch()) {
      variants = {patch->variants.data(), std::min(patch->variants.size(), detail.most_variants)};
    }
    const auto wall = std::ranges::find(terminals_, terminal.fallback, &Terminal::name);
    const bool is_material =
        wall != terminals_.end() && wall->sizing == Sizing::variable && wall->patch() != nullptr;
    const Relief relief = reliefAt(detail, terminal);
    prototypes_.push_back(
        {relief, variants, VariantChooser(variants),
         shapeRelief(relief, terminal.size_m, ringOf(Box2(Vec2::Zero(), Vec2::Ones()))),
         static_cast<std::uint32_t>(is_material ? wall - terminals_.begin()
                                                : std::ssize(prototypes_))});
  }
  for (const DressedFace& dressed : elements.faces) {
    std::ranges::fill(std::span(faces_).subspan(dressed.first, dressed.end - dressed.first),
                      &dressed.face);
  }
}

std::size_t PatchMesher::triangleCount(std::uint32_t terminal) const {
  return 2 * prototypes_[terminal].whole.size();
}

void PatchMesher::add(std::uint32_t instance) {
  const Instance& cell = elements_.instances[instance];
  const Prototype& prototype = prototypes_[cell.terminal];
  const std::size_t variant = prototype.chooser.choose(cell);
  if (cell.outline != Instance::whole) {
    const Box2 bounds = boundsOf(elements_.outlines[cell.outline]);
    for (const Ring& piece : elements_.outlines[cell.outline]) {
      addPolygons(instance, variant, {bounds.min().x(), bounds.max().x()},
                  shapeRelief(prototype.relief, terminals_[cell.terminal].size_m, piece));
    }
  } else if (const Vec2 drift = driftOf(cell, variant); drift.isZero()) {
    addPolygons(instance, variant, whole_span, prototype.whole);
  } else {
    addPolygons(instance, variant, whole_span, drifted(prototype.whole, drift));
  }
}

void PatchMesher::finish() {
  joinReveals(reveals_);
  for (const Reveal& reveal : reveals_) {
    const std::uint32_t own = elements_.instances[reveal.instance].terminal;
    const std::uint32_t shown = prototypes_[own].reveal_terminal;
    addPolygon(reveal.instance, reveal.span, reveal.corners, terminals_[shown],
               meshOf(shown, shown == own ? reveal.variant : 0));
  }
}

SceneMesh& PatchMesher::meshOf(std::uint32_t terminal, std::size_t variant) {
  const auto [entry, is_new] = meshes_.try_emplace({terminal, variant});
  SceneMesh& mesh = entry->second;
  const auto& patch = std::get<PhotoPatch>(terminals_[terminal].form);
  if (is_new && !patch.views.empty()) {
    mesh.material =
        std::make_shared<Material>(Material{.picture = bestView(patch, variant)->picture,
                                            .sizing = terminals_[terminal].sizing,
                                            .is_two_sided = false,
                                            .views = {elements_.terminals, &patch.views},
                                            .blended_views = patch.variants[variant].views});
  }
  return mesh;
}

/// How far a member that is in its own place was seen from the instance's middle, in its unit
/// square.
Vec2 PatchMesher::driftOf(const Instance& instance, std::size_t variant) const {
  constexpr double greatest_drift_m = 0.1;
  const Prototype& prototype = prototypes_[instance.terminal];
  if (terminals_[instance.terminal].sizing != Sizing::fixed || prototype.variants.size() < 2 ||
      prototype.relief.flare_m != 0) {
    return Vec2::Zero();
  }
  const Vec3 x = instance.x.cast<double>();
  const Vec3 y = instance.y.cast<double>();
  const Vec3 drift =
      prototype.variants[variant].captured_at - instance.origin.cast<double>() - (x + y) / 2;
  return drift.norm() < greatest_drift_m
             ? Vec2(drift.dot(x) / x.squaredNorm(), drift.dot(y) / y.squaredNorm())
             : Vec2::Zero();
}

void PatchMesher::addPolygons(std::uint32_t index, std::size_t variant, const Span& span,
                              const std::vector<ReliefPolygon>& shape) {
  const Instance& instance = elements_.instances[index];
  SceneMesh& mesh = meshOf(instance.terminal, variant);
  for (const ReliefPolygon& polygon : shape) {
    if (polygon.is_reveal) {
      const Vec2 middle = (polygon.corners[0].point + polygon.corners[1].point) / 2;
      reveals_.push_back({index, variant, span, polygon.corners, raised(instance, middle, 0, 0)});
    } else {
      addPolygon(index, span, polygon.corners, terminals_[instance.terminal], mesh);
    }
  }
}

void PatchMesher::addPolygon(std::uint32_t index, const Span& span,
                             const std::vector<ReliefCorner>& corners, const Terminal& shown,
                             SceneMesh& mesh) {
  constexpr double least_area_m2 = 1e-8;
  constexpr float inner_openness = 0.7F;
  const Instance& instance = elements_.instances[index];
  const auto reach = [&](const ReliefCorner& corner) {
    return mitreReach(instance, terminals_[instance.terminal].sizing,
                      prototypes_[instance.terminal].relief, span, corner.point, corner.depth_m);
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
    const Vec2 on_wall =
        instance.on_wall.cast<double>() + corner.source.cwiseProduct(size) + Vec2(reach(corner), 0);
    const auto along = [&](int axis) {
      return static_cast<float>(variesAlong(shown.sizing, axis) ? on_wall[axis] / shown.size_m[axis]
                                                                : corner.source[axis]);
    };
    mesh.vertices.push_back({positions_[i].cast<float>(),
                             rounded(normal, faces_[index], positions_[i]).cast<float>(),
                             {along(0), 1 - along(1)}});
    mesh.sources.push_back({index, corner.is_inner ? inner_openness : 1});
  }
}

}  // namespace mullion::inline core
