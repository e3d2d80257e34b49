#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/grammar/shape.h"
#include "mullion/project.h"

namespace mullion::formats {

struct MeshFile {
  /// In metres, with y up.
  Soup soup;
  /// For each triangle, the part of the file that it came in.
  std::vector<std::uint32_t> parts;
  /// With no patterns yet.
  MeshReport report;
};

bool isMeshName(const std::filesystem::path& path);

/// Lines and points are left out, and a missing picture is a warning. Throws Error with the file's
/// name and the cause.
MeshFile readMesh(const std::filesystem::path& path, const MeshOptions& options = {});

}  // namespace mullion::formats
