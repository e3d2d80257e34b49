#pragma once

#include <filesystem>
#include <functional>

#include "document/document.h"
#include "mullion/project.h"

// A building that came from a mesh. Its rules place its parts, and its blocks follow from those.

namespace mullion::mesh {
struct Assembly;
}  // namespace mullion::mesh

namespace mullion::workflows {

bool isMeshBuilding(const Building& building);

/// Of its meshes, each once.
std::size_t storedTriangles(const Style& style);

/// Throws Error with the file's name and the cause.
Building buildingFromMesh(const std::filesystem::path& path, const MeshOptions& options,
                          MeshReport& report, const Progress& progress = {});

/// Changes its parts, and finds its rules and blocks anew.
void editParts(Building& building, const std::function<void(mesh::Assembly&)>& change);

/// Along x, y and z; a mesh along its own axes, with one box for its blocks until it is refitted.
void scaleBlocks(Building& building, const Vec3& scale);

/// If its blocks are no longer the size that its rules were written for, resizes it to them with
/// its structure kept. Any other building is left as it is.
void refitToBlocks(Building& building);

/// How its file was read; metres and Y up if that is not known.
source::FromMesh meshSourceOf(const Building& building);
/// As if its file had been read with this unit and up axis.
void reinterpret(Building& building, const source::FromMesh& origin);

/// The style, if it dresses faces. If it places a whole building, one that is cut from that.
Style dressingOf(const Style& style);

/// A style that places these parts alone, and the parts again.
Style styleOfParts(const mesh::Assembly& parts);
mesh::Assembly partsOfStyle(const Style& style);

}  // namespace mullion::workflows
