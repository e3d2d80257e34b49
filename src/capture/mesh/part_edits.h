#pragma once

#include "capture/mesh/assembly.h"

// Edits of some of an assembly's pieces. What cannot be done throws Error.

namespace mullion::mesh {

void removePieces(Assembly& assembly, const Indices& chosen);

/// Cuts in two each chosen piece that the plane passes through.
void splitPieces(Assembly& assembly, const Indices& chosen,
                 const Eigen::Hyperplane<double, 3>& plane);

/// Groups the chosen pieces under one rule, which later edits keep.
void joinPieces(Assembly& assembly, const Indices& chosen);

/// Merges the chosen pieces into one terminal, and likewise every copy of the same arrangement.
void mergePieces(Assembly& assembly, const Indices& chosen);

/// Gives the chosen pieces a terminal of this name and kind. If a terminal has that name already,
/// they become instances of it.
void relabelPieces(Assembly& assembly, const Indices& chosen, const std::string& name,
                   CellKind kind);

/// An assembly of the chosen pieces, rotated so that their outside faces along z, with their box at
/// the origin.
Assembly copyPieces(const Assembly& assembly, const Indices& chosen);

struct PasteOptions {
  /// The copy replaces the chosen pieces. Otherwise it is inserted in front of them.
  bool replaces = true;
  /// The copy repeats at about its own size. Otherwise one copy is stretched to fit.
  bool fills = true;
};

/// Puts a copy in the place of the chosen pieces, turned to look the same way.
void pastePieces(Assembly& assembly, const Indices& chosen, const Assembly& copy,
                 const PasteOptions& options);

/// Pastes the copy over every instance of the chosen pieces' terminals.
void replaceEverywhere(Assembly& assembly, const Indices& chosen, const Assembly& copy);

/// Adds the copy at its own size: against an upright surface, or standing on a level one.
void addPieces(Assembly& assembly, const Assembly& copy, const Vec3& point, const Vec3& normal);

}  // namespace mullion::mesh
