#include "capture/calibrate/surroundings.h"

#include <algorithm>
#include <cmath>

#include "core/image/resize.h"

namespace mullion::calibrate {
namespace {

bool isGreen(const std::uint8_t* rgb) {
  return rgb[1] >= 0.97 * rgb[0] && rgb[1] > 1.2 * rgb[2] + 3;
}

bool mayBeSky(const Image& small, int x, int y) {
  constexpr int least_blue = 165;
  // A cloud's edge changes the red far more than the blue.
  constexpr int most_step = 10;
  const std::uint8_t* own = small.at(x, y);
  if (own[2] < least_blue || own[2] + 8 < std::max(own[0], own[1])) {
    return false;
  }
  return std::ranges::all_of(std::array{-1, 1}, [&](int step) {
    return std::abs(small.at(std::clamp(x + step, 0, small.width - 1), y)[2] - own[2]) <
               most_step &&
           std::abs(small.at(x, std::clamp(y + step, 0, small.height - 1))[2] - own[2]) < most_step;
  });
}

}  // namespace

Surroundings::Kind Surroundings::at(const Vec2& place) const {
  if (kinds.empty() || place.hasNaN() || place.minCoeff() < 0 || place.maxCoeff() >= 1) {
    return Kind::solid;
  }
  return kinds[static_cast<int>(place.y() * height) * width + static_cast<int>(place.x() * width)];
}

Surroundings surroundingsOf(const Image& picture) {
  constexpr int least_long_side = 320;
  const int divisor = std::max(1, std::max(picture.width, picture.height) / least_long_side);
  const Image small =
      resized(picture, std::max(1, picture.width / divisor), std::max(1, picture.height / divisor));
  Surroundings surroundings{small.width, small.height,
                            std::vector<Surroundings::Kind>(small.rgb.size() / 3)};
  for (std::size_t i = 0; i < surroundings.kinds.size(); ++i) {
    surroundings.kinds[i] =
        isGreen(&small.rgb[3 * i]) ? Surroundings::Kind::plant : Surroundings::Kind::solid;
  }
  std::vector<std::array<int, 2>> open;
  open.reserve(small.width);
  for (int x = 0; x < small.width; ++x) {
    open.push_back({x, 0});
  }
  while (!open.empty()) {
    const auto [x, y] = open.back();
    open.pop_back();
    if (x >= 0 && y >= 0 && x < small.width && y < small.height &&
        surroundings.kinds[y * small.width + x] != Surroundings::Kind::sky &&
        mayBeSky(small, x, y)) {
      surroundings.kinds[y * small.width + x] = Surroundings::Kind::sky;
      open.insert(open.end(), {{x - 1, y}, {x + 1, y}, {x, y - 1}, {x, y + 1}});
    }
  }
  return surroundings;
}

std::vector<Segment2> builtSegments(std::vector<Segment2> segments,
                                    const Surroundings& surroundings, const Vec2& photo_size) {
  const double long_side = photo_size.maxCoeff();
  std::erase_if(segments, [&](const Segment2& segment) {
    const Vec2 along = segment.to - segment.from;
    const Vec2 aside = 0.004 * long_side * Vec2(-along.y(), along.x()).normalized();
    const auto kind = [&](double side) {
      return surroundings.at((segment.from + along / 2 + side * aside).cwiseQuotient(photo_size));
    };
    return along.norm() < 0.2 * long_side && kind(-1) != Surroundings::Kind::solid &&
           kind(1) != Surroundings::Kind::solid;
  });
  return segments;
}

}  // namespace mullion::calibrate
