#pragma once

#include "capture/facade/divided_building.h"

namespace mullion {

/// Adds what a style needs and the building may lack: a floor that repeats, and a wall with no
/// door.
DividedBuilding generalised(DividedBuilding building);

bool hasDoor(const DividedFace& face, const std::vector<Group>& groups);

}  // namespace mullion
