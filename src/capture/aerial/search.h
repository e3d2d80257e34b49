#pragma once

#include "capture/aerial/fan.h"

namespace mullion::aerial {

/// Local search from `start` for the shape that explains the views best. Its moves are rewrites,
/// their undoing, and shifts of walls and roofs. Each is scored on the whole building, so upper
/// floors can overrule lower ones. `hints` are shapes to borrow from. The result keeps the
/// grammar's constraints.
HeightField bestShape(const std::vector<Fan>& fans, HeightField start, double most_height_m,
                      double unit_m, const std::vector<HeightField>& hints = {});

/// The height at which a prism of this plan explains the views best.
HeightField bestPrism(const std::vector<Fan>& fans, const Ring& plan, double most_height_m,
                      double unit_m);

/// The podium with the best of a coarse set of towers on it. Local search seldom finds a tower,
/// since one gains only when all its sides are nearly right.
HeightField withBestTower(const std::vector<Fan>& fans, const HeightField& podium,
                          double most_height_m);

/// How well a shape explains the views, less a penalty for each corner.
double scoreOf(const std::vector<Fan>& fans, const HeightField& shape);

}  // namespace mullion::aerial
