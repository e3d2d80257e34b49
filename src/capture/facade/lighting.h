#pragma once

#include "capture/facade/samples.h"

namespace mullion::facade {

/// Applies each sample's gain, and removes the shading that its photo shows on its face. The
/// shading is measured where cells differ from their groups' usual colours, and interpolated across
/// glass and between cells, so that neighbours match along their borders.
void evenOutLighting(std::vector<GroupSamples>& groups, const DividedBuilding& building);

}  // namespace mullion::facade
