#include "capture/facade/quilt.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "capture/facade/retouch.h"
#include "core/base/random.h"

namespace mullion::test {
namespace {

constexpr int side = 240;
constexpr int patch = 48;
constexpr int course = 7;

/// Quilts a grey picture whose level at each pixel is given.
template <typename Level>
Image quiltOf(const Level& level) {
  Image image = Image::black(side, side);
  facade::QuiltSource source{&image, {}, {2, 2}};
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      std::fill_n(image.at(x, y), 3, static_cast<std::uint8_t>(level(x, y)));
      if (x % 3 == 0 && y % 3 == 0 && std::min(x, y) > 2 && std::max(x, y) < side - patch - 2) {
        source.corners.push_back({x, y});
      }
    }
  }
  return facade::quilt({source}, {patch, patch}, {9, 9});
}

TEST(Quilt, CoursesKeepTheirHeightAndRunOnAcrossTheWall) {
  const Image wall = quiltOf([](int x, int y) {
    const int row = y / course;
    const int along = x + 10 * row;
    return y % course == 0 || along % 20 == 0 ? 210
                                              : Random(row * side + along / 20).between(60, 130);
  });
  EXPECT_EQ(wall.height % course, 0);
  std::vector<int> joints;
  for (int y = 0; y < wall.height; ++y) {
    int mortar = 0;
    for (int x = 0; x < wall.width; ++x) {
      mortar += *wall.at(x, y) > 170 ? 1 : 0;
    }
    if (mortar > wall.width * 9 / 10) {
      joints.push_back(y);
    }
  }
  ASSERT_EQ(std::ssize(joints), wall.height / course);
  for (const int y : joints) {
    EXPECT_EQ((y - joints.front()) % course, 0);
  }
}

TEST(Quilt, ASmoothWallHasNoSeamEvenWhereItRepeats) {
  const Image wall = facade::retouched(
      quiltOf([](int x, int y) { return 128 + 14 * std::sin(x / 23.0) * std::cos(y / 31.0); }), 100,
      Sizing::variable);
  int greatest_step = 0;
  for (int y = 0; y < wall.height; ++y) {
    for (int x = 0; x < wall.width; ++x) {
      const int here = *wall.at(x, y);
      greatest_step = std::max({greatest_step, std::abs(here - *wall.at((x + 1) % wall.width, y)),
                                std::abs(here - *wall.at(x, (y + 1) % wall.height))});
    }
  }
  // Of the 28 levels that the source spans.
  EXPECT_LE(greatest_step, 7);
}

}  // namespace
}  // namespace mullion::test
