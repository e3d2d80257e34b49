#pragma once

#include <optional>

#include "editor/sight.h"

// The parts of a building that was a mesh: finding them, showing them, and the commands on them.

namespace mullion::mesh {
struct Assembly;
}  // namespace mullion::mesh

namespace mullion::editor {

class Editor;

using Pieces = std::vector<std::size_t>;

struct PieceHit {
  std::size_t building = 0;
  std::size_t piece = 0;
  Vec3 point = Vec3::Zero();
  /// Towards the eye.
  Vec3 normal = Vec3::UnitZ();
};

std::optional<PieceHit> pickPiece(const DerivedBuildings& scene, const Sight& sight,
                                  const Vec2& at);

/// Those of the smallest use of a rule that holds the piece and is more than `chosen`; after the
/// largest, the piece alone. With the rule's name.
std::pair<Pieces, std::string> widen(const DerivedBuilding& building, const Style& style,
                                     std::size_t piece, const Pieces& chosen);

/// From the building's own frame, in which y is up, to the world.
Mat3 axesOf(const DerivedBuilding& building);
/// In the building's own frame.
Box3 boxOf(const DerivedBuilding& building, const Pieces& pieces);
void addBox(Overlay& overlay, const Sight& sight, const Eigen::Affine3d& place, const Box3& box,
            Colour colour, double width);
void addPieceBoxes(Overlay& overlay, const Sight& sight, const DerivedBuilding& building,
                   const Pieces& pieces, Colour colour);

bool hasMesh(const Editor& editor);
bool hasPieces(const Editor& editor);
bool hasSeveralPieces(const Editor& editor);

/// One undoable step on the selected pieces.
bool editPieces(
    Editor& editor, const std::string& name,
    const std::function<void(mesh::Assembly&, const std::vector<std::uint32_t>&)>& change);
void copySelectedPieces(Editor& editor);
/// Throws Error if the clipboard holds no part.
mesh::Assembly copiedPieces(const std::string& clipboard);
void pasteOnSelectedPieces(Editor& editor, bool everywhere);
void relabelSelectedPieces(Editor& editor, const std::string& name, CellKind kind);

}  // namespace mullion::editor
