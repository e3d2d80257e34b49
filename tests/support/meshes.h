#pragma once

#include <filesystem>
#include <ostream>

#include "capture/mesh/assembly.h"
#include "document/document.h"
#include "mullion/project.h"
#include "synthetic/mesh_hall.h"

namespace mullion::synthetic {

/// For the names of tests.
inline std::ostream& operator<<(std::ostream& out, const MeshHall& hall) {
  return out << hall.bays_wide << "x" << hall.bays_deep << "x" << hall.floors;
}

}  // namespace mullion::synthetic

namespace mullion::test {

/// Writes `hall.obj` and its materials, and returns the first.
std::filesystem::path writeHall(const std::filesystem::path& folder,
                                const synthetic::MeshHall& hall = {});

Building hallBuilding(const synthetic::MeshHall& hall = {}, MeshReport* report = nullptr);

mesh::Assembly partsOf(const Building& building);

/// Of the triangles in this material, or of all.
double areaOf(const Soup& soup, const std::string& material = {});

/// The boxes of the connected stretches of a material.
std::vector<Box3> patchesOf(const Soup& soup, const std::string& material);

/// The smaller share of one surface that lies this near the other, with their boxes' middles
/// together. It samples, and is slow on many triangles.
double agreementOf(Soup one, Soup other, double within_m);

}  // namespace mullion::test
