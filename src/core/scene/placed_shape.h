#pragma once

#include "core/elements/elements.h"
#include "core/grammar/shape.h"

namespace mullion::inline core {

/// From the metres of an instance's shape to the world.
Eigen::Affine3d poseOf(const Instance& instance, const MeshPart& part);

/// The triangles of an instance of a mesh part, in the world. On a face, they are cut to what is in
/// the open and mitred at corners.
Soup placedShape(const Elements& elements, const Instance& instance);

}  // namespace mullion::inline core
