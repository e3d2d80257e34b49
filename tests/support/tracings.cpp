#include "support/tracings.h"

#include <algorithm>

#include "core/base/random.h"

namespace mullion::test {

std::vector<Vec2> shaken(std::vector<Vec2> pixels, std::uint64_t seed) {
  Random random(seed);
  for (Vec2& pixel : pixels) {
    const double way = radians(random.uniform(0, 360));
    pixel += Vec2(std::cos(way), std::sin(way));
  }
  return pixels;
}

HallStrokes strokesOn(const synthetic::TimberHall& hall) {
  return {.outline = shaken(hall.inPhoto(hall.outline()), hall.seed),
          .far_corner = shaken(hall.inPhoto({hall.farCorner()}), hall.seed + 100)[0],
          .columns = shaken(hall.inPhoto(hall.innerColumns()), hall.seed + 200)};
}

double planErrorOf(const stripes::CurvedFacade& found, const synthetic::StripedSurface& truth) {
  const Vec2 chord = truth.section.back() - truth.section.front();
  const Eigen::Rotation2Dd turn(std::atan2(chord.y(), chord.x()));
  const double scale = chord.norm() / (found.plan.back() - found.plan.front()).norm();
  double worst = 0;
  for (const Vec2& point : found.plan) {
    const auto away = [&](const Vec2& own) { return (own - turn * (scale * point)).norm(); };
    worst = std::max(worst, away(std::ranges::min(truth.section, {}, away)));
  }
  return worst / chord.norm();
}

}  // namespace mullion::test
