#include "document/layout.h"

namespace mullion::inline document {

FloorRole Facades::roleOf(std::size_t floor) const {
  if (floors[floor].role) {
    return *floors[floor].role;
  }
  if (floors.size() < 4) {
    return floor == 0 ? FloorRole::single : FloorRole::repeating;
  }
  if (floor < 2) {
    return floor == 0 ? FloorRole::base : FloorRole::single;
  }
  return floor + 1 == floors.size() ? FloorRole::trim : FloorRole::repeating;
}

}  // namespace mullion::inline document
