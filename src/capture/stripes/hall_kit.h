#pragma once

#include "core/grammar/terminal.h"

// A hall's parts as 3D meshes. Colours are sRGB from 0 to 255.

namespace mullion::stripes {

struct HallColours {
  /// Of the tiles' crowns, and of the channels between them.
  Vec3 tile;
  Vec3 channel;
  Vec3 column;
  Vec3 bracket;
  Vec3 stone;
};

/// The terminals `tile` and `eave`, for rows of this pitch; and `ridge`, `finial`, `peak`,
/// `column`, `bracket` and `partition`, which fill any box.
std::vector<Terminal> hallKit(const HallColours& colours, double pitch_m);

}  // namespace mullion::stripes
