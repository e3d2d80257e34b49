#include "formats/colmap.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "workflows/unmarked.h"

namespace mullion::test {
namespace {

template <typename... Values>
std::string packed(const Values&... values) {
  std::string bytes;
  (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  return bytes;
}

/// Two pictures a unit apart that see one point, and a third that sees none.
class Colmap : public ::testing::Test {
 protected:
  void SetUp() override {
    writeFile(folder / "cameras.txt",
              "# A comment\n7 OPENCV 80 60 100 100 42 28 0.1 0.01 0.002 0.003\n");
    writeFile(folder / "images.txt",
              "9 1 0 0 0 -1 0 0 7 b two.jpg\r\n1 1 -1 42 28 5\r\n"
              "4 1 0 0 0 0 0 -3 7 c.jpg\r\n\r\n"
              "2 1 0 0 0 0 0 0 7 a.jpg\r\n52.02 28 5\r\n");
    writeFile(folder / "points3D.txt", "5 1 0 10 255 0 0 0.5 2 0 9 1\n");
  }

  std::string refusalWith(const std::string& file, const std::string& bytes) const {
    const std::string before = readFile(folder / file);
    writeFile(folder / file, bytes);
    const std::string message = refusal([&] { formats::readColmap(folder.path()); });
    writeFile(folder / file, before);
    return message;
  }

  void writeBinary() const {
    using Count = std::uint64_t;
    writeFile(folder / "cameras.bin",
              packed(Count{1}, 7, 2, Count{80}, Count{60}, 90.0, 40.0, 30.0, -0.2));
    writeFile(folder / "images.bin", packed(Count{1}, 3, 0.0, 1.0, 0.0, 0.0, 1.0, 2.0, 3.0, 7,
                                            "a.jpg", Count{1}, 4.0, 5.0, Count{8}));
    writeFile(folder / "points3D.bin",
              packed(Count{1}, Count{8}, 1.0, 2.0, 3.0, 'r', 'g', 'b', 0.5, Count{1}, 3, 0));
  }

  ScratchFolder folder;
};

TEST_F(Colmap, TextKeepsSpacesInNamesAndEmptyLinesOfFeatures) {
  const formats::ColmapModel model =
      formats::readColmap(formats::colmapFolderOf(folder / "images.txt").value());
  ASSERT_EQ(model.shots.size(), 3U);
  EXPECT_EQ(model.shots[1].name, "b two.jpg");
  EXPECT_EQ(model.shots[1].pose.centre, Vec3(1, 0, 0));
  EXPECT_EQ(model.lenses[0].p2, 0.003);
  EXPECT_EQ(model.points.at(0).sightings.at(1).shot, 1U);
  EXPECT_EQ(model.points[0].sightings[1].pixel, Vec2(42, 28));
}

TEST_F(Colmap, BinaryWinsAndEveryCutOfItIsRefused) {
  writeBinary();
  const formats::ColmapModel model = formats::readColmap(folder.path());
  EXPECT_EQ(model.lenses.at(0).k1, -0.2);
  EXPECT_TRUE(model.shots.at(0).pose.centre.isApprox(Vec3(-1, 2, 3)));
  EXPECT_EQ(model.points.at(0).sightings.at(0).pixel, Vec2(4, 5));
  for (const std::string file : {"cameras.bin", "images.bin", "points3D.bin"}) {
    const std::string whole = readFile(folder / file);
    for (std::size_t size = 0; size < whole.size(); size += 7) {
      EXPECT_THAT(refusalWith(file, whole.substr(0, size)), mentions(file, "cut off")) << size;
    }
  }
}

TEST_F(Colmap, RefusalsNameTheLineAndTheCause) {
  EXPECT_THAT(refusalWith("cameras.txt", "\n7 OPENCV_FISHEYE 80 60 1 1 1 1 0 0 0 0"),
              mentions("cameras.txt", "line 2", "OPENCV_FISHEYE"));
  EXPECT_THAT(refusalWith("cameras.txt", "7 SIMPLE_PINHOLE 80 60 100,5 40 30"),
              mentions("'100,5'"));
  EXPECT_THAT(refusalWith("cameras.txt", "7 SIMPLE_PINHOLE 80 60 100 40 30 1"),
              mentions("too many"));
  EXPECT_THAT(refusalWith("images.txt", "2 1 0 0 0 0 0 nan 7 a.jpg\n"), mentions("not finite"));
  EXPECT_THAT(refusalWith("images.txt", "2 1 0 0 0 0 0 0 8 a.jpg\n"), mentions("no camera 8"));
  EXPECT_THAT(refusalWith("points3D.txt", "5 1 0 10 255 0 0 0.5 2 1"), mentions("no photo 2"));
  EXPECT_THAT(refusal([&] { workflows::importModel(folder.path(), folder.path(), {}); }),
              mentions("a.jpg", "--images"));
  EXPECT_THAT(refusal([&] { workflows::importModel(folder / "absent", {}, {}); }),
              mentions("no COLMAP model"));
}

TEST_F(Colmap, ACameraTurnsWithItsPhoto) {
  const std::string plain = encodeJpeg(Image::black(80, 60), 80);
  const std::string quarter_turn(
      "\xff\xe1\0\x22"
      "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0",
      36);
  writeFile(folder / "a.jpg", plain.substr(0, 2) + quarter_turn + plain.substr(2));
  writeFile(folder / "b two.jpg", plain);
  const workflows::UnmarkedResult result = workflows::importModel(folder.path(), folder.path(), {});
  EXPECT_THAT(result.warnings, ::testing::ElementsAre(mentions("1 of the model's photos")));
  const auto camera = [&](std::size_t photo) {
    const Photo& entry = result.document.photos[photo];
    return Camera{result.document.lenses[entry.lens].lens, *entry.pose};
  };
  // The two were stored looking the same way, so a direction lands on the same stored pixel.
  const Vec2 upright = *camera(0).project(camera(0).pose.centre + camera(1).rayThrough({70, 10}));
  EXPECT_LT((upright - Vec2(50, 70)).norm(), 1e-6);
  EXPECT_EQ(camera(0).lens.width, 60);
}

TEST_F(Colmap, ARealModelGivesTheMarkedProportions) {
  const auto model = realData("formats/colmap-sceaux/binary");
  const auto images = realData("multi-view/sceaux/images");
  if (!model || !images) {
    GTEST_SKIP() << "the model is not here";
  }
  const Document document = workflows::importModel(*model, *images, {}).document;
  const NamedValues values = parameterValues(document.buildings.at(0).massing.parameters);
  EXPECT_NEAR(values.at("width") / values.at("height") / (42 / 13.918), 1, 0.03);
}

}  // namespace
}  // namespace mullion::test
