#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/polygon.h"

namespace mullion::editor {

struct Colour {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;
  std::uint8_t alpha = 255;

  Colour withAlpha(std::uint8_t value) const { return {red, green, blue, value}; }
};

/// What is drawn over a pane's picture, in its logical pixels and in this order.
struct Overlay {
  struct Fill {
    Ring outline;
    Colour colour;
  };
  struct Line {
    Segment2 segment;
    Colour colour;
    double width = 1;
    bool dashed = false;
  };
  /// With a white rim.
  struct Dot {
    Vec2 at;
    Colour colour;
    double radius = 5;
  };
  /// On a dark plate, centred at its point.
  struct Label {
    Vec2 at;
    std::string text;
  };

  std::vector<Fill> fills;
  std::vector<Line> lines;
  std::vector<Dot> dots;
  std::vector<Label> labels;
  /// A magnified view of the picture and the lines around this point, set off to one side.
  std::optional<Vec2> loupe;
};

namespace colours {
constexpr Colour wire{80, 220, 255};
constexpr Colour hover{255, 214, 80};
constexpr Colour selected{255, 140, 30};
constexpr Colour good{60, 200, 110};
constexpr Colour fair{240, 190, 40};
constexpr Colour bad{240, 70, 70};
constexpr Colour unsolved{190, 130, 255};
}  // namespace colours

/// Green, amber or red, by the error for a photo with this long side.
Colour residualColour(std::optional<double> rms_px, bool wrong, int long_side_px);

/// The colour of the group with this index, as the palette and the face show it.
Colour groupColour(std::size_t index);

}  // namespace mullion::editor
