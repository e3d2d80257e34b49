#pragma once

#include "capture/facade/samples.h"

namespace mullion::facade {

/// Applies each sample's gain, and with it takes out the shading that its photo shows on its face.
/// That is known where cells differ from their groups' usual colours, and is carried across
/// glass and from cell to cell, so that neighbours match along their borders.
void evenOutLighting(std::vector<GroupSamples>& groups, const DividedBuilding& building);

}  // namespace mullion::facade
