#include "core/image/resize.h"

#include <gtest/gtest.h>

#include "support/picture_files.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

Image greyRow(std::initializer_list<std::uint8_t> greys) {
  Image image{static_cast<int>(greys.size()), 1};
  for (const std::uint8_t grey : greys) {
    image.rgb.insert(image.rgb.end(), 3, grey);
  }
  return image;
}

TEST(Resize, ShrinkingAveragesAreas) {
  EXPECT_EQ(resized(greyRow({0, 90, 240}), 2, 1), greyRow({30, 190}));
}

TEST(Resize, EnlargingInterpolatesBetweenCentres) {
  EXPECT_EQ(resized(greyRow({0, 200}), 4, 1), greyRow({0, 50, 150, 200}));
}

TEST(Resize, OneSideCanShrinkWhileTheOtherGrows) {
  const Image column = resized(greyRow({200, 0, 0, 0}), 1, 3);
  EXPECT_EQ(column.height, 3);
  EXPECT_THAT(column.rgb, testing::Each(50));
}

TEST(Resize, KeepsTheSameSizeAndRefusesNone) {
  EXPECT_EQ(resized(gradient(7, 5), 7, 5), gradient(7, 5));
  EXPECT_THAT(refusal([] { resized(gradient(7, 5), 0, 5); }), mentions("0 x 5"));
}

}  // namespace
}  // namespace mullion::test
