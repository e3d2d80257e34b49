#pragma once

#include <string>
#include <vector>

#include "formats/export.h"
#include "mullion/progress.h"

// Measured drawings, in metres.

namespace mullion::formats {

enum class LineKind : std::uint8_t { walls, roof, windows, doors, trim, dimensions };
constexpr EnumNames<LineKind, 6> line_kinds{
    {"WALLS", "ROOF", "WINDOWS", "DOORS", "TRIM", "DIMENSIONS"}};

struct MeasuredDrawing {
  struct Line {
    LineKind kind = LineKind::walls;
    Segment2 ends;
  };
  /// In ASCII, with no markup.
  struct Label {
    std::string text;
    /// The middle of its base line.
    Vec2 at;
    double height = 1;
    double turn_degrees = 0;
  };

  std::vector<Line> lines;
  std::vector<Label> labels;

  Box2 bounds() const;
};

/// The plane that a view is drawn on. It follows the first building's first block.
Frame frameOf(const std::vector<SiteBuilding>& buildings, Projection view);

/// One view, where it lies; or with none, all side by side. Letters suit paper at 1:`scale`.
MeasuredDrawing drawSheet(const std::vector<SiteBuilding>& buildings,
                          std::optional<Projection> view, double scale,
                          const Progress& progress = {});

}  // namespace mullion::formats
