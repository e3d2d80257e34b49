#include "core/geometry/segments.h"

namespace mullion::inline core {

std::vector<Segment2> sidesOf(const Region& region) {
  std::vector<Segment2> sides;
  for (const Ring& ring : region) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      sides.push_back({ring[i], ring[(i + 1) % ring.size()]});
    }
  }
  return sides;
}

bool crosses(const Segment2& one, const Segment2& other) {
  const auto parts = [](const Segment2& line, const Segment2& ends) {
    const Vec2 way = line.to - line.from;
    return cross(way, ends.from - line.from) * cross(way, ends.to - line.from) < 0;
  };
  return parts(one, other) && parts(other, one);
}

}  // namespace mullion::inline core
