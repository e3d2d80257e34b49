#pragma once

#include "core/grammar/terminal.h"
#include "core/image/image.h"

namespace mullion::stripes {

/// A terminal with one variant for each picture.
Terminal picturedTerminal(const std::string& name, CellKind kind, Sizing sizing, const Vec2& size_m,
                          const std::vector<Image>& pictures);

/// A terminal of one sRGB colour, from 0 to 255, at any size.
Terminal plainTerminal(const std::string& name, CellKind kind, const Vec3& colour);

}  // namespace mullion::stripes
