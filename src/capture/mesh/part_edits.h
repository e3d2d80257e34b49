#pragma once

#include "capture/mesh/assembly.h"

// Edits of some of an assembly's pieces. What cannot be done throws Error.

namespace mullion::mesh {

void removePieces(Assembly& assembly, const Indices& chosen);

/// Cuts those that the plane passes through in two.
void splitPieces(Assembly& assembly, const Indices& chosen,
                 const Eigen::Hyperplane<double, 3>& plane);

/// Makes them one rule, which later edits keep.
void joinPieces(Assembly& assembly, const Indices& chosen);

/// Makes them one terminal, and likewise all copies of them that lie together in the same way.
void mergePieces(Assembly& assembly, const Indices& chosen);

/// Gives them a terminal of this name and kind. If there is one of that name, they become it.
void relabelPieces(Assembly& assembly, const Indices& chosen, const std::string& name,
                   CellKind kind);

/// They alone, turned so that their outside looks along z, with their box at the origin.
Assembly copyPieces(const Assembly& assembly, const Indices& chosen);

struct PasteOptions {
  /// Otherwise it is inserted before what is there.
  bool replaces = true;
  /// It repeats at about its own size. Otherwise one copy is stretched to fit.
  bool fills = true;
};

/// Puts a copy in the place of the chosen pieces, turned to look the same way.
void pastePieces(Assembly& assembly, const Indices& chosen, const Assembly& copy,
                 const PasteOptions& options);

/// The same for each use of their terminals.
void replaceEverywhere(Assembly& assembly, const Indices& chosen, const Assembly& copy);

/// At its own size: against an upright surface, or standing on a level one.
void addPieces(Assembly& assembly, const Assembly& copy, const Vec3& point, const Vec3& normal);

}  // namespace mullion::mesh
