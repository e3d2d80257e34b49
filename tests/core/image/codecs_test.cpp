#include "core/image/codecs.h"

#include <gtest/gtest.h>
#include <turbojpeg.h>

#include <algorithm>

#include "core/base/random.h"
#include "core/image/exif.h"
#include "core/image/resize.h"
#include "support/picture_files.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

using testing::ElementsAre;

struct Container {
  const char* name;
  std::string (*write)(const Image&, int, int);
  double max_loss;
};

std::ostream& operator<<(std::ostream& stream, const Container& container) {
  return stream << container.name;
}

class Containers : public testing::TestWithParam<Container> {};

TEST_P(Containers, EveryOrientationComesOutUpright) {
  const Image upright = gradient(96, 64);
  for (int orientation = 0; orientation <= 9; ++orientation) {
    SCOPED_TRACE(orientation);
    const std::string file = GetParam().write(upright, orientation, 50);
    EXPECT_LE(meanDifference(decodeImage(file), upright), GetParam().max_loss);
    const ImageInfo info = inspectImage(file);
    EXPECT_EQ(info.width, 96);
    EXPECT_EQ(info.height, 64);
    EXPECT_NEAR(info.focal_px.value_or(0), 96 * 50.0 / 36, 1e-9);
    EXPECT_EQ(info.lens_name, "50 mm");
  }
}

TEST_P(Containers, CutOffFilesAreRefusedQuietly) {
  const std::string file = GetParam().write(gradient(96, 64), 1, 50);
  testing::internal::CaptureStderr();
  for (std::size_t size = 40; size + 16 < file.size(); size += file.size() / 37) {
    EXPECT_THAT(refusal([&] { decodeImage(file.substr(0, size)); }),
                mentions(GetParam().name, "cut off"))
        << size << " of " << file.size();
  }
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST_P(Containers, DamagedFilesAreReadOrRefusedInOneLine) {
  const std::string file = GetParam().write(gradient(96, 64), 1, 50);
  Random random(1);
  testing::internal::CaptureStderr();
  for (int attempt = 0; attempt < 60; ++attempt) {
    std::string damaged = file;
    damaged[random.index(file.size())] = static_cast<char>(random.bits());
    EXPECT_THAT(refusal([&] { decodeImage(damaged); }), testing::Not(mentions("\n")));
  }
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

INSTANTIATE_TEST_SUITE_P(Codecs, Containers,
                         testing::Values(Container{"JPEG", jpegFile, 2},
                                         Container{"PNG", pngFile, 0},
                                         Container{"WebP", webpFile, 0},
                                         Container{"TIFF", tiffFile, 0},
                                         Container{"HEIC", heicFile, 3}));

TEST(Codecs, ReadsBmpWholeOrNotAtAll) {
  const Image image = gradient(33, 20);
  const std::string file = bmpFile(image);
  EXPECT_EQ(decodeImage(file), image);
  EXPECT_FALSE(inspectImage(file).focal_px);
  EXPECT_EQ(inspectImage(file).lens_name, "");
  EXPECT_THAT(refusal([&] { decodeImage(file.substr(0, file.size() - 5)); }), mentions("cut off"));
}

TEST(Codecs, PutsTransparencyOverWhite) {
  EXPECT_THAT(decodeImage(translucentPngFile(0)).rgb, ElementsAre(255, 255, 255));
  EXPECT_THAT(decodeImage(translucentPngFile(155)).rgb, ElementsAre(255, 100, 100));
}

TEST(Codecs, ReadsGreyProgressiveAndCmykJpeg) {
  const auto colour = [](const std::string& file) { return resized(decodeImage(file), 1, 1).rgb; };
  const auto near = [](int value) {
    return testing::AllOf(testing::Ge(value - 2), testing::Le(value + 2));
  };
  EXPECT_THAT(colour(flatJpegFile(TJPF_GRAY, "d", 0)), testing::Each(near('d')));
  EXPECT_THAT(colour(flatJpegFile(TJPF_RGB, "\xc8\x64\x14", TJFLAG_PROGRESSIVE)),
              ElementsAre(near(200), near(100), near(20)));
  EXPECT_THAT(colour(flatJpegFile(TJPF_CMYK, "\xc8\x64\x14\x80", 0)),
              ElementsAre(near(100), near(50), near(10)));
}

TEST(Codecs, ScaledJpegIsLargeEnoughAndNotShifted) {
  const Image image = gradient(320, 240);
  const std::string file = jpegFile(image, 6);
  EXPECT_LT(meanDifference(decodeImage(file, 80), resized(image, 80, 60)), 1.5);
  EXPECT_EQ(decodeImage(file, 81).width, 160);
  EXPECT_EQ(decodeImage(file, 1000).width, 320);
  EXPECT_EQ(decodeImage(encodeJpeg(gradient(322, 240), 90), 10).width, 161);
}

TEST(Codecs, AcceptsPaddingAndATrailerInJpeg) {
  const std::string file = encodeJpeg(gradient(96, 64), 90);
  std::string padded = file + "a maker's trailer";
  padded.insert(file.find("\xff\xdb"), 3, '\0');
  EXPECT_EQ(decodeImage(padded), decodeImage(file));
}

TEST(Codecs, RefusesDamagedPixels) {
  std::string jpeg = encodeJpeg(gradient(320, 240), 90);
  jpeg.erase(jpeg.size() / 2, 500);
  EXPECT_THAT(refusal([&] { decodeImage(jpeg); }), mentions("Corrupt JPEG"));
  std::string png = encodePng(gradient(96, 64));
  ++png[png.size() / 2];
  EXPECT_THAT(refusal([&] { decodeImage(png); }), mentions("PNG", "checksum"));
}

TEST(Codecs, ALargePngIsExactAndCanBeCancelledMidway) {
  // Noise does not shrink, so it fills several chunks in each band.
  Image noise = Image::black(1500, 1500);
  std::ranges::generate(noise.rgb, [state = 1U]() mutable {
    return static_cast<std::uint8_t>((state = state * 1664525U + 1013904223U) >> 24U);
  });
  EXPECT_TRUE(decodeImage(encodePng(noise)).rgb == noise.rgb);
  const Progress until_midway = [](std::string_view, double fraction) { return fraction < 0.3; };
  EXPECT_THAT(refusal([&] { encodePng(noise, until_midway); }), mentions("cancelled"));
}

TEST(Codecs, RefusesAbsurdSizesAndOtherFiles) {
  std::string jpeg = encodeJpeg(gradient(8, 8), 90);
  jpeg.replace(jpeg.find("\xff\xc0") + 5, 4, "\xea\x60\xea\x60");
  EXPECT_THAT(refusal([&] { decodeImage(jpeg); }), mentions("too large", "60000 x 60000"));
  EXPECT_THAT(refusal([] { inspectImage(""); }), mentions("empty"));
  EXPECT_THAT(refusal([] { inspectImage("BMW service notes, page 1"); }), mentions("not a JPEG"));
  EXPECT_THAT(refusal([] { encodePng({}); }), mentions("0 x 0"));
  EXPECT_THAT(refusal([] { encodeJpeg({}, 90); }), mentions("no pixels"));
}

TEST(Exif, FocalLengthFromTheSensorFollowsAResizedPicture) {
  const Exif exif{.make = "Maker ",
                  .model = "Maker One",
                  .focal_mm = 18,
                  .sensor_resolution = 2000,
                  .sensor_unit = 3,
                  .camera_width = 4000,
                  .camera_height = 3000};
  EXPECT_EQ(exif.focalInPixels(1500, 2000), 1800);
  EXPECT_EQ(exif.lensName(), "Maker One 18 mm");
  EXPECT_FALSE(Exif{.focal_35mm = 1}.focalInPixels(4000, 3000));
}

}  // namespace
}  // namespace mullion::test
