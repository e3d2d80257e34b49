#include "formats/fspy.h"

#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "core/image/codecs.h"
#include "document/photos.h"
#include "support/folders.h"
#include "support/picture_files.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

using Json = nlohmann::json;

Camera cameraIn(const std::filesystem::path& path) {
  const Document document = formats::importFspy(path).document;
  return {document.lenses[0].lens, document.photos[0].pose.value()};
}

TEST(Fspy, AWorldInFeetWithYUpComesInMetresWithZUp) {
  const ScratchFolder folder;
  const Json json = Json::parse(R"({
    "calibrationSettingsBase": {"referenceDistanceAxis": "xPositive", "referenceDistanceUnit": "Feet"},
    "cameraParameters": {"imageWidth": 40, "imageHeight": 80, "relativeFocalLength": 2,
      "principalPoint": {"x": 0.1, "y": 0.2},
      "viewTransform": {"rows": [[1, 0, 0, 0], [0, 1, 0, -10], [0, 0, 1, -100], [0, 0, 0, 1]]}}})");
  const std::string bytes = fspyFile(json.dump(), encodePng(Image::black(40, 80)));
  writeFile(folder / "a.fspy", bytes);
  const Camera camera = cameraIn(folder / "a.fspy");
  EXPECT_LT((camera.pose.centre - Vec3(0, -30.48, 3.048)).norm(), 1e-9);
  EXPECT_LT((camera.project(Vec3::Zero()).value() - Vec2(24, 40)).norm(), 1e-9);
  const Document document = formats::importFspy(folder / "a.fspy").document;
  EXPECT_EQ(loadPhoto(document, document.photos[0]).height, 80);
  writeFile(folder / "a.fspy", bytes.substr(0, bytes.size() - 9));
  EXPECT_THAT(refusal([&] { formats::importFspy(folder / "a.fspy"); }),
              mentions("a.fspy", "cut off"));
}

TEST(Fspy, TheOriginOfEachRealFileProjectsOnItsControlPoint) {
  const auto folder = realData("formats/fspy");
  if (!folder) {
    GTEST_SKIP() << "the files are not here";
  }
  std::vector<std::string> refusals;
  for (const std::filesystem::directory_entry& entry :
       std::filesystem::directory_iterator(*folder)) {
    const std::filesystem::path& path = entry.path();
    Camera camera;
    if (const std::string cause = refusal([&] { camera = cameraIn(path); }); !cause.empty()) {
      refusals.push_back(cause);
      continue;
    }
    const std::string bytes = readFile(path);
    Json json = Json::parse(fspyPartsOf(bytes).json);
    const Json& origin = json["controlPointsStateBase"]["origin"];
    const Vec2 pixel(origin["x"].get<double>() * camera.lens.width,
                     origin["y"].get<double>() * camera.lens.height);
    EXPECT_LT((camera.project(Vec3::Zero()).value() - pixel).norm(), 0.1) << path;
    // From its lines alone, the camera is the one that fSpy saved.
    json.erase("cameraParameters");
    const ScratchFolder scratch;
    writeFile(scratch / "a.fspy", fspyFile(json.dump(), fspyPartsOf(bytes).picture));
    EXPECT_LT((cameraIn(scratch / "a.fspy").pose.centre - camera.pose.centre).norm(), 1e-3) << path;
  }
  EXPECT_THAT(refusals,
              ::testing::UnorderedElementsAre(mentions("version 153"), mentions("no camera")));
}

}  // namespace
}  // namespace mullion::test
