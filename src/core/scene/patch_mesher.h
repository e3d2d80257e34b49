#pragma once

#include <array>
#include <map>
#include <utility>
#include <vector>

#include "core/scene/patch_variants.h"
#include "core/scene/relief_shape.h"
#include "core/scene/scene.h"

namespace mullion::inline core {

/// By terminal, and by variant or material within it.
using SceneMeshes = std::map<std::pair<std::uint32_t, std::size_t>, SceneMesh>;

/// Where a point of a patch's unit square lies when it stands `depth_m` out of the wall, mitred
/// round the corner if it is at one.
Vec3 raisedPoint(const Instance& instance, const Terminal& terminal, const Vec2& point,
                 double depth_m);

/// Turns instances of photo patches into triangles.
class PatchMesher {
 public:
  PatchMesher(const Elements& elements, const SceneDetail& detail, SceneMeshes& meshes);

  /// Of one whole instance.
  std::size_t triangleCount(std::uint32_t terminal) const;
  void add(std::uint32_t instance);
  /// Adds the reveals, which depend on the neighbouring cells. Call it once, last.
  void finish();

  /// Where an instance begins and ends across its unit square. Only a slice has less than all of
  /// it.
  using Span = std::array<double, 2>;

  /// A side that joins a recessed cell to the plane of its wall.
  struct Reveal {
    std::uint32_t instance = 0;
    std::size_t variant = 0;
    Span span{0, 1};
    std::vector<ReliefCorner> corners;
    /// The middle of its edge in that plane.
    Vec3 middle = Vec3::Zero();
  };

 private:
  /// A terminal at the scene's detail.
  struct Prototype {
    Relief relief;
    std::span<const PatchVariant> variants;
    VariantChooser chooser;
    std::vector<ReliefPolygon> whole;
    /// The terminal whose picture its reveals wear.
    std::uint32_t reveal_terminal = 0;
  };

  SceneMesh& meshOf(std::uint32_t terminal, std::size_t variant);
  Vec2 driftOf(const Instance& instance, std::size_t variant) const;
  void addPolygons(std::uint32_t index, std::size_t variant, const Span& span,
                   const std::vector<ReliefPolygon>& shape);
  void addPolygon(std::uint32_t index, const Span& span, const std::vector<ReliefCorner>& corners,
                  const Terminal& shown, SceneMesh& mesh);

  const Elements& elements_;
  const std::vector<Terminal>& terminals_;
  SceneMeshes& meshes_;
  /// For each instance; null if it is on none.
  std::vector<const Face*> faces_;
  /// For each terminal.
  std::vector<Prototype> prototypes_;
  std::vector<Reveal> reveals_;
  std::vector<Vec3> positions_;
};

}  // namespace mullion::inline core
