#include "editor/overlay.h"

#include <algorithm>
#include <array>

namespace mullion::editor {

Colour residualColour(std::optional<double> rms_px, bool wrong, int long_side_px) {
  // One and a half pixels of a 3000-pixel photo are good, and four times that is bad.
  const double good_px = std::max(1.0, long_side_px / 2000.0);
  if (!rms_px) {
    return colours::unsolved;
  }
  if (wrong || *rms_px > 4 * good_px) {
    return colours::bad;
  }
  return *rms_px <= good_px ? colours::good : colours::fair;
}

Colour groupColour(std::size_t index) {
  constexpr auto palette = std::to_array<Colour>({{222, 160, 120},
                                                  {60, 140, 235},
                                                  {225, 60, 70},
                                                  {240, 210, 80},
                                                  {100, 160, 130},
                                                  {170, 120, 220},
                                                  {60, 200, 200},
                                                  {240, 130, 190},
                                                  {150, 200, 70},
                                                  {250, 150, 50}});
  return palette[index % palette.size()];
}

}  // namespace mullion::editor
