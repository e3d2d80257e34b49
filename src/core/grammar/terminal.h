#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "core/base/names.h"
#include "core/base/overloaded.h"
#include "core/geometry/vectors.h"
#include "core/grammar/material.h"

namespace mullion::inline core {

enum class CellKind : std::uint8_t { wall, window, door, trim, roof, other };
constexpr EnumNames<CellKind, 6> cell_kinds{{"wall", "window", "door", "trim", "roof", "other"}};

/// A rectangle of a cell that lies deeper than the rest of it, or stands further out: a window's
/// opening, a sill, one step of a cornice.
struct Panel {
  /// Its corners, in the cell's unit square with y up. Where the cell repeats, it spans the cell.
  Vec2 low = Vec2::Zero();
  Vec2 high = Vec2::Ones();
  /// From the cell's own surface; negative if it is recessed.
  double depth_m = 0;

  bool contains(const Vec2& point) const {
    return (low.array() <= point.array()).all() && (point.array() <= high.array()).all();
  }
  bool operator==(const Panel&) const = default;
};

constexpr std::size_t most_panels = 8;

/// How far a cell stands out of its wall; negative if it is recessed.
struct Relief {
  double depth_m = 0;
  /// How much further its top stands out than its foot, as a cornice's does.
  double flare_m = 0;
  /// The later lie over the earlier.
  std::vector<Panel> panels;

  /// `height` runs from 0 at the cell's foot to 1 at its top.
  double depthAt(double height) const { return depth_m + flare_m * height; }
  /// The depth of the panel at a point of the unit square; 0 if there is none.
  double panelDepthAt(const Vec2& point) const {
    double depth = 0;
    for (const Panel& panel : panels) {
      depth = panel.contains(point) ? panel.depth_m : depth;
    }
    return depth;
  }
  /// How far it stands out at most.
  double projection() const {
    double panel = 0;
    for (const Panel& each : panels) {
      panel = std::max(panel, each.depth_m);
    }
    return std::max(depthAt(0), depthAt(1)) + panel;
  }
  /// It keeps its shape where the rest is flattened.
  bool isBold() const { return projection() > 0.3; }
  bool operator==(const Relief&) const = default;
};

/// One member of a group, with the views that stand for it: the papers' view map.
struct PatchVariant {
  /// The middle of the cell in the captured building, where it is used again.
  Vec3 captured_at = Vec3::Zero();
  /// Indices of the terminal's views, the best first.
  std::vector<std::size_t> views;

  bool operator==(const PatchVariant&) const = default;
};

/// More would not be blended.
constexpr std::size_t most_variant_views = 6;
/// The layers that OpenGL 3.3 promises in a texture array.
constexpr std::size_t most_terminal_views = 256;

struct Shape;

/// The papers' terminal: photos of a cell, on a few flat panels.
struct PhotoPatch {
  Relief relief;
  /// With none, it is drawn as clay.
  std::vector<PatchView> views;
  std::vector<PatchVariant> variants;

  /// One picture, seen square on.
  static PhotoPatch showing(EncodedPicture picture, Relief relief = {}) {
    return {std::move(relief), {{.picture = std::move(picture)}}, {{.views = {0}}}};
  }

  bool operator==(const PhotoPatch&) const = default;
};

/// Triangles, stretched to their scope.
struct MeshPart {
  std::shared_ptr<const Shape> shape;
  /// On a face, how far out of the wall the mesh's back lies.
  double back_m = 0;

  bool operator==(const MeshPart&) const = default;
};

/// What a rule ends in. What must handle every form uses `std::visit`, so that the compiler names
/// each place where a new form is missing.
struct Terminal {
  std::string name;
  CellKind kind = CellKind::wall;
  Sizing sizing = Sizing::fixed;
  /// What its pictures cover.
  Vec2 size_m = Vec2::Ones();
  std::variant<PhotoPatch, MeshPart> form;
  /// The terminal to use where a roof would cut this one; empty to let it be cut.
  std::string fallback;

  /// Null if it has another form.
  const PhotoPatch* patch() const { return std::get_if<PhotoPatch>(&form); }
  PhotoPatch* patch() { return std::get_if<PhotoPatch>(&form); }
  const MeshPart* part() const { return std::get_if<MeshPart>(&form); }

  /// How it lies in its wall. For a mesh, that is where its back lies.
  Relief relief() const {
    return std::visit(Overloaded{[](const PhotoPatch& own) { return own.relief; },
                                 [](const MeshPart& own) { return Relief{own.back_m}; }},
                      form);
  }

  bool operator==(const Terminal&) const = default;
};

}  // namespace mullion::inline core
