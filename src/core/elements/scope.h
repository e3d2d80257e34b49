#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/elements/elements.h"
#include "core/massing/faces.h"

namespace mullion::inline core {

/// The box that a rule works in. On a face, x runs right, y up and z out.
struct Scope {
  Vec3 origin = Vec3::Zero();
  Mat3 axes = Mat3::Identity();
  Vec3 size = Vec3::Zero();
  /// The face that it came from; none for the whole building.
  const Face* face = nullptr;
  /// What is in the open, if not everything, and where `origin` lies among those pieces.
  const std::vector<Ring>* pieces = nullptr;
  Vec2 offset = Vec2::Zero();
  /// It lies square on its face, so its ends can meet the face's corners.
  bool square_on = false;
  std::optional<std::uint32_t> terminal;

  static Scope of(const Face& face);
  /// The box about the solids, with y up, turned as the first of them is.
  static Scope around(const std::vector<Solid>& solids);
  void translate(const Vec3& along_axes);
  /// About its origin and its own axes: first x, then y, then z.
  void rotate(const Vec3& angles_degrees);
};

/// An instance's mitre where its wall turns by this angle.
float mitreOf(double turn_radians);

/// Adds the scope's terminal to the model, cut to what is in the open. If that cuts it,
/// `fallback` is used instead.
void addInstance(const Scope& scope, std::uint32_t fallback, Elements& elements);

/// A strip along a sloping top edge, with the pieces that its scope is to be given.
struct VergeStrip {
  Scope scope;
  std::vector<Ring> pieces;
};

/// Cuts mitred strips of `width` off the sloping top edges of `pieces`, which are the scope's.
std::vector<VergeStrip> cutVerges(const Scope& scope, double width, std::vector<Ring>& pieces);

}  // namespace mullion::inline core
