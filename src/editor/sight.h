#pragma once

#include <optional>
#include <vector>

#include "core/massing/model_line.h"
#include "core/massing/volume.h"
#include "editor/workspace.h"

namespace mullion::editor {

/// How the world appears in a pane: through the 3D view's camera, or a photo's.
struct Sight {
  Camera camera;
  /// From the camera's pixels to the pane's.
  Vec2 scale = Vec2::Ones();
  Vec2 shift = Vec2::Zero();

  /// Nothing for the face's pane, and for a photo with no camera.
  static std::optional<Sight> of(const Workspace& workspace, const Document& document, Pane pane);

  std::optional<Vec2> project(const Vec3& point) const;
  Vec3 rayAt(const Vec2& at) const;
  /// Whether something within these bounds could show within a few pixels of a point of the pane.
  bool isNear(const Vec2& at, const Box3& bounds) const;
  double metresPerPixel(const Vec3& point) const;
  /// Where the ray under a point of the pane meets a plane, in front of the camera.
  std::optional<Vec2> onPlane(const Vec2& at, const Frame& plane) const;
  /// How far along a line its point nearest that ray is.
  double alongLine(const Vec2& at, const Vec3& origin, const Vec3& direction) const;

  /// The pieces of a segment that lie before the camera and that `blocks` do not hide.
  std::vector<Segment2> trace(const Segment3& segment, const std::vector<Volume>& blocks = {},
                              int steps = 16) const;
  /// Empty if a corner is behind the camera.
  Ring outline(const Frame& plane, const Ring& ring) const;
};

double distanceTo(const Segment2& segment, const Vec2& point);

/// A line of a building's model, and where it shows.
struct SeenLine {
  ModelLine line;
  std::vector<Segment2> pieces;

  double distanceTo(const Vec2& at) const;
};

/// The blocks' edges that show. Each is named by the face of the two that looks more at the camera.
std::vector<SeenLine> seenEdges(const Sight& sight, const std::vector<Solid>& solids);

void addLines(Overlay& overlay, const std::vector<Segment2>& pieces, Colour colour,
              double width = 1, bool dashed = false);
/// Its outline, and a tint within.
void addShape(Overlay& overlay, const Ring& outline, Colour colour, std::uint8_t tint,
              double width = 1.5);
void addFace(Overlay& overlay, const Sight& sight, const Solid& solid, const std::string& face,
             Colour colour, std::uint8_t tint);

}  // namespace mullion::editor
