#pragma once

#include "capture/layout/storeys.h"

namespace mullion::layout {

/// Lays out these walls' floors where `facades` has nothing for them yet, with groups that all
/// walls share. `facades` must have floors, whose feet and the top of the last are `levels_m`. With
/// `guesses_relief`, windows are given a usual recess, as one photo cannot tell theirs.
void layOut(const std::vector<ExaminedWall>& walls, const std::vector<double>& levels_m,
            bool guesses_relief, Facades& facades);

}  // namespace mullion::layout
