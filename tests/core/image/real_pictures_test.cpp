#include <gmock/gmock.h>

#include "core/base/files.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "support/folders.h"
#include "support/picture_files.h"

namespace mullion::test {
namespace {

class RealPictures : public testing::Test {
 protected:
  void SetUp() override {
    if (!realData("formats/images") || !realData("formats/orientation")) {
      GTEST_SKIP() << "no $MULLION_DATA/formats";
    }
  }
  static std::string file(const std::string& name) { return readFile(*realData("formats") / name); }
  static Image thumbnail(const std::string& name) {
    return resized(decodeImage(file(name)), 32, 32);
  }
};

TEST_F(RealPictures, EveryOrientationShowsTheSameScene) {
  const Image upright = thumbnail("orientation/Landscape_1.jpg");
  for (int orientation = 0; orientation <= 8; ++orientation) {
    const std::string name = "orientation/Landscape_" + std::to_string(orientation) + ".jpg";
    // Each photo bears its own number.
    EXPECT_LT(meanDifference(thumbnail(name), upright), 3) << name;
  }
}

TEST_F(RealPictures, EveryFileHasTheSizeOfItsHeader) {
  for (const auto& entry : std::filesystem::directory_iterator(*realData("formats/images"))) {
    SCOPED_TRACE(entry.path().string());
    const std::string bytes = readFile(entry.path());
    const Image image = decodeImage(bytes);
    EXPECT_EQ(image.width, inspectImage(bytes).width);
    EXPECT_EQ(image.height, inspectImage(bytes).height);
  }
}

TEST_F(RealPictures, TenBitHeifMatchesSixteenBitPng) {
  EXPECT_LT(meanDifference(thumbnail("images/RGB_10__128x128.heif"),
                           thumbnail("images/RGB_16__128x128.png")),
            3);
}

TEST_F(RealPictures, ExifGivesTheLensAndThePlace) {
  const ImageInfo compact = inspectImage(file("images/DSCN0010.jpg"));
  EXPECT_EQ(compact.lens_name, "NIKON COOLPIX P6000 24 mm");
  EXPECT_NEAR(compact.focal_px.value_or(0), 112 * 800 / 43.27, 1);
  EXPECT_THAT(compact.place_degrees.value(),
              testing::ElementsAre(testing::DoubleNear(43.46745, 1e-5),
                                   testing::DoubleNear(11.88513, 1e-5)));
  EXPECT_TRUE(inspectImage(file("images/IMG_5195.HEIC")).focal_px);
}

}  // namespace
}  // namespace mullion::test
