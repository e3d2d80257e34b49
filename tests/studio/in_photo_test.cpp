#include "render/studio/picture_renderer.h"
#include "support/pictures.h"
#include "support/refusal.h"
#include "synthetic/townhouse.h"
#include "workflows/capture.h"
#include "workflows/design.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

Document townhouse() {
  std::vector<std::string> warnings;
  return workflows::captureStyles(
      workflows::openSample("townhouse", false, workflows::SampleFolders::usual()), warnings);
}

studio::RenderRequest inPhoto(const Document& document, const studio::Backplate& plate) {
  return {.models = {std::make_shared<Elements>(elementsOf(document.buildings[0]))},
          .camera = plate.camera,
          .backplate = std::make_shared<studio::Backplate>(plate)};
}

Vec3 colourOf(const Image& image, std::size_t pixel) {
  return Eigen::Vector3<std::uint8_t>(&image.rgb[3 * pixel]).cast<double>();
}

/// The pixels that a building covers wholly.
std::vector<std::size_t> coveredBy(studio::PictureRenderer& studio,
                                   const studio::RenderRequest& subject) {
  const gl::Cutout cutout = studio.rendererFor(subject).cutout(subject.camera);
  std::vector<std::size_t> pixels;
  for (std::size_t i = 0; i < cutout.cover.size(); ++i) {
    if (cutout.cover[i] == 255) {
      pixels.push_back(i);
    }
  }
  return pixels;
}

TEST(InThePhoto, PlantsStayInFrontAndTheWallsTakeThePhotosColour) {
  const Document document = townhouse();
  const synthetic::Tracer tracer(synthetic::townhouse::scene());
  // By whether it is a plant, then by whether it is kept.
  Eigen::Matrix2d counts = Eigen::Matrix2d::Zero();
  for (const std::size_t photo : {0, 3, 6}) {
    const studio::Backplate plate = studio::makeBackplate(document, photo, 640, 480);
    Camera truth = synthetic::townhouse::shots()[photo].camera;
    truth.lens = truth.lens.resized(640, 480);
    const std::vector<std::uint8_t> plants = tracer.vegetationMask(truth);
    studio::PictureRenderer studio;
    const studio::RenderRequest subject = inPhoto(document, plate);
    const Image picture = studio.picture(subject);
    Vec3 drawn = Vec3::Zero();
    Vec3 photographed = Vec3::Zero();
    for (const std::size_t i : coveredBy(studio, subject)) {
      counts(plants[i] / 255, plate.foreground[i] / 128) += 1;
      if (plate.foreground[i] == 0) {
        drawn += colourOf(picture, i);
        photographed += colourOf(plate.photo, i);
      }
    }
    EXPECT_LT((drawn.cwiseQuotient(photographed).array() - 1).abs().maxCoeff(), 0.06) << photo;
  }
  EXPECT_GT(counts(1, 1), 0.85 * counts.row(1).sum()) << counts;
  EXPECT_LT(counts(0, 1), 0.03 * counts.row(0).sum()) << counts;
}

TEST(InThePhoto, WhereTheBuildingShrankThereIsSkyAndTheRestIsUntouched) {
  const Document document = townhouse();
  const studio::Backplate plate = studio::makeBackplate(document, 1, 640, 480);
  studio::PictureRenderer studio;
  const Image picture =
      studio.picture(inPhoto(workflows::resizeBuilding(document, 0, {1, 1, 0.4}), plate));
  const Box3 bounds = boundsOf(solidsOf(document.buildings[0]));
  const Vec2 top_floor =
      plate.camera.project({bounds.center().x() + 1, bounds.min().y() + 0.5, 10}).value();
  const auto blueness = [&](const Image& image) {
    return meanColourAbout(image, top_floor, 5).dot(Vec3(-1, 0, 1));
  };
  EXPECT_LT(blueness(plate.photo), 0);
  EXPECT_GT(blueness(picture), 5);
  for (const Vec2& corner : {Vec2(2, 2), Vec2(637, 2), Vec2(2, 477), Vec2(637, 477)}) {
    EXPECT_EQ(colourAt(picture, corner), colourAt(plate.photo, corner));
  }
}

TEST(InThePhoto, APhotoWithNoCameraIsRefusedByName) {
  Document document = workflows::openSample("townhouse", false, workflows::SampleFolders::usual());
  document.photos[2].pose.reset();
  EXPECT_THAT(refusal([&] { studio::makeBackplate(document, 2, 640, 480); }),
              mentions(document.photos[2].name, "no camera"));
}

TEST(InThePhoto, ACameraThatMissesTheBuildingOrIsFilledByItStillGivesAPicture) {
  Document document = townhouse();
  const Vec3 front(9, boundsOf(solidsOf(document.buildings[0])).min().y(), 5);
  document.photos[0].pose = Pose::lookingAt({0, -40, 2}, {0, -80, 2});
  const studio::Backplate missed = studio::makeBackplate(document, 0, 320, 240);
  EXPECT_TRUE(missed.cleared.rgb == missed.photo.rgb);
  document.photos[0].pose = Pose::lookingAt(front - Vec3(4, 1.5, 0), front - Vec3(4, 0, 0));
  EXPECT_EQ(studio::PictureRenderer()
                .picture(inPhoto(document, studio::makeBackplate(document, 0, 320, 240)))
                .width,
            320);
}

}  // namespace
}  // namespace mullion::test
