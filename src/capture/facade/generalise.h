#pragma once

#include "document/divided_building.h"

namespace mullion::facade {

/// Adds what a style needs and the building may lack: a floor that repeats, and a wall with no
/// door.
DividedBuilding generalised(DividedBuilding building);

bool hasDoor(const DividedFace& face, const std::vector<Group>& groups);

}  // namespace mullion::facade
