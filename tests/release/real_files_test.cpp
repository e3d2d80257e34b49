// Files as people have them.

#include <locale>
#include <regex>

#include "core/base/files.h"
#include "core/image/codecs.h"
#include "mullion/calibration.h"
#include "mullion/district.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/meshes.h"
#include "support/picture_files.h"
#include "support/refusal.h"
#include "support/shell.h"
#include "support/towns.h"
#include "support/walks.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;
using ::testing::ElementsAre;

TEST(Photos, OneSceneSavedInEveryWayGivesTheSameCalibration) {
  const synthetic::MassedBuilding building = synthetic::massedBuilding("box");
  const Lens lens = Lens::ideal(640, 480, 560);
  const Box3 bounds = building.bounds();
  const Vec3 corner(bounds.max().x(), bounds.min().y(), 0);
  const Image scene =
      synthetic::Tracer(sceneOf(building))
          .photograph(
              {"", {lens, Pose::lookingAt(corner + Vec3(12, -14, 1.7), corner + Vec3(-2, 1, 5))}},
              2);
  const ScratchFolder folder;
  writeFile(folder / "plain.png", encodePng(scene));
  const PhotoCalibration plain = calibratePhoto(folder / "plain.png");
  ASSERT_NEAR(plain.focal_px / lens.focal_px, 1, 0.05);
  for (const auto& [name, bytes] : savedInEveryWay(scene)) {
    writeFile(folder / name, bytes);
    const PhotoCalibration found = calibratePhoto(folder / name);
    EXPECT_NEAR(found.focal_px / plain.focal_px, 1, 0.02) << name;
    EXPECT_NEAR(found.horizon[2] / found.horizon[1], plain.horizon[2] / plain.horizon[1],
                0.02 * 480)
        << name;
  }
}

TEST(Photos, AFolderIsReadWhateverItsNamesAndItsOtherFiles) {
  const ScratchFolder scratch;
  const fs::path folder = scratch / "Старый дом 旧宅 (2)";
  fs::create_directories(folder / "thumbnails");
  const std::map<std::string, std::string> photos{{"IMG 1.HEIC", heicFile(gradient(64, 64), 6)},
                                                  {"façade.JPG", pngFile(gradient(32, 16), 1)},
                                                  {"fa\xe7"
                                                   "ade 2.jfif",
                                                   jpegFile(gradient(16, 32), 1)},
                                                  {"بيت.Tiff", tiffFile(gradient(16, 16), 1)}};
  for (const auto& [name, bytes] : photos) {
    writeFile(folder / name, bytes);
  }
  for (const char* name : {"._façade.JPG", ".DS_Store", "Thumbs.db", "IMG 1.AAE", "IMG 1.MOV",
                           "façade.JPG.xmp", "thumbnails/a.jpg", "bad.jpg"}) {
    writeFile(folder / name, "something else");
  }
  Project project = Project::open(fixture("mesh.mullion"));
  EXPECT_THAT(project.addPhotos({folder}), ElementsAre(mentions("bad.jpg")));
  project.save(scratch / "a.mullion");
  const std::vector<PhotoInfo> opened = Project::open(scratch / "a.mullion").info().photos;
  EXPECT_EQ(opened.size(), photos.size());
  EXPECT_EQ(std::ranges::count(opened, true, &PhotoInfo::is_missing), 0);
}

/// `text` is UTF-8, with no letter beyond Latin-1.
std::map<std::string, std::string> variantsOf(const std::string& text) {
  const auto with = [&](const char* old, const char* replacement) {
    return std::regex_replace(text, std::regex(old), replacement);
  };
  const std::string latin = with("é", "\xe9");
  std::string little = "\xff\xfe";
  std::string big = "\xfe\xff";
  for (const char letter : latin) {
    little += {letter, '\0'};
    big += {'\0', letter};
  }
  return {{"BOM", "\xef\xbb\xbf" + text},
          {"CRLF", with("\n", "\r\n")},
          {"CR", with("\n", "\r")},
          {"UTF-16LE", little},
          {"UTF-16BE", big},
          {"Latin-1", latin},
          {"tabs", with(" ", "\t")},
          {"blank lines", "\n\n" + with("\n(?=[^\n])", "\n\n")}};
}

void expectTheSame(const fs::path& file, const std::string& text,
                   const std::function<std::string()>& read,
                   const std::map<std::string, std::string>& more = {}) {
  writeFile(file, text);
  const std::string clean = read();
  std::map<std::string, std::string> variants = variantsOf(text);
  variants.insert(more.begin(), more.end());
  for (const auto& [name, bytes] : variants) {
    writeFile(file, bytes);
    std::string result;
    EXPECT_EQ(refusal([&] { result = read(); }), "") << name;
    EXPECT_EQ(result, clean) << name;
  }
}

std::string summaryOf(const Project& project) {
  const ProjectInfo info = project.info();
  std::string text;
  for (const BuildingInfo& each : info.buildings) {
    text += fmt::format("{} {} {} {} {}\n", each.name, each.size[0], each.size[2], each.triangles,
                        each.windows);
  }
  for (const PhotoInfo& photo : info.photos) {
    text += fmt::format("{} {}\n", photo.name, photo.camera.value().centre[0]);
  }
  return text;
}

class Texts : public ::testing::Test {
 protected:
  ScratchFolder folder;
  BuildingStyle style = BuildingStyle::open(fixture("photo.mstyle"));
};

TEST_F(Texts, RulesAreTheSameHoweverTheyAreSaved) {
  const auto read = [&] {
    return summaryOf(Project::box({20, 10, 12}, style.withRulesFrom(folder / "a.txt")));
  };
  expectTheSame(folder / "a.txt", "// étage\n" + style.rules(), read);
  writeFile(folder / "a.txt", std::regex_replace(style.rules(), std::regex("comp"), "COMP"));
  EXPECT_THAT(refusal(read), mentions("a.txt", "line", "COMP"));
}

TEST_F(Texts, FootprintsAreTheSameHoweverTheyAreSaved) {
  const auto town = [](const std::string& properties) {
    return collectionOf({featureOf({ringOf(Box2(Vec2(0, 0), Vec2(20, 10)))}, properties)});
  };
  const auto read = [&] {
    return summaryOf(
        District::open(folder / "a.GeoJSON", {{style}}, {.reference_system = "local"}).project());
  };
  expectTheSame(folder / "a.GeoJSON", town(R"("id": "Café", "height": 3.81)"), read,
                {{"case", town(R"("ID": "Café", "HEIGHT": "3.81 M")")},
                 {"comma", town(R"("id": "Café", "height": "3,81 m")")},
                 {"feet", town(R"("id": "Café", "height": "12' 6\"")")}});
}

TEST_F(Texts, CamerasAreTheSameHoweverTheyAreSaved) {
  fs::create_directory(folder / "images");
  writeFile(folder / "images/é.png", encodePng(Image::black(64, 48)));
  writeFile(folder / "points3D.txt", "");
  const auto read = [&] { return summaryOf(Project::fromCameras(folder.path(), {}, {true})); };
  const std::string cameras = "# One\n1 PINHOLE 64 48 50.5 50.5 32 24\n";
  writeFile(folder / "cameras.txt", cameras);
  expectTheSame(folder / "images.txt", "# One\n1 1 0 0 0 1.5 2 3 1 é.png\n\n", read);
  expectTheSame(folder / "cameras.txt", cameras, read,
                {{"case", "1 pinhole 64 48 50.5 50.5 32 24"}});
  writeFile(folder / "cameras.txt", "1 PINHOLE 64 48 50,5 50,5 32 24");
  EXPECT_THAT(refusal(read), mentions("cameras.txt", "line 1", "'50,5' is not a number"));
}

TEST_F(Texts, AMeshIsTheSameHoweverItIsSaved) {
  const fs::path path = writeHall(folder.path(), {.bays_wide = 3, .floors = 2, .tower_floors = 2});
  const std::string text = "# é\n" + readFile(path);
  expectTheSame(path, text, [&] { return summaryOf(Project::fromMesh(path)); },
                {{"comma", std::regex_replace(text, std::regex(R"((\d)\.(\d))"), "$1,$2")}});
}

TEST(TypedLengths, AreReadAsPeopleWriteThemOrRefusedWithTheCause) {
  for (const char* text : {"3.81", "3,81", " 3,81 m", "3.81M", "381 cm", "12' 6\"", "12′ 6″",
                           "12 ft 6 in", "12'-6\"", "150 IN", "3 + 81 cm", "13' - 6\""}) {
    EXPECT_NEAR(metresIn(text), 3.81, 1e-9) << text;
  }
  EXPECT_EQ(metresIn("-0,5 m"), -0.5);
  EXPECT_THAT(refusal([] { metresIn("1,200"); }), mentions("thousands"));
  EXPECT_THAT(refusal([] { metresIn("tall"); }), mentions("no length"));
  const ScratchFolder folder;
  EXPECT_THAT(
      runIn(folder.path(), fmt::format("mullion apply '{}' --box '20,5 m x 40 ft X 9' -o a.mullion",
                                       fixture("photo.mstyle").string()))
          .out,
      mentions("20.50 x 12.19 x 9.00"));
}

TEST_F(Texts, ALocaleWithDecimalCommasChangesNoFile) {
  writeFile(folder / "town.geojson", generatedTown(2));
  const fs::path mesh = writeHall(folder.path(), {.bays_wide = 3, .floors = 2, .tower_floors = 2});
  const auto write_all = [&](const std::string& place) {
    fs::create_directory(folder / place);
    const Project town = District::open(folder / "town.geojson", {{style}}).project();
    for (const char* name : {"a.glb", "a.obj", "a.dae", "a.city.json", "a.cga", "a.dxf", "a.svg"}) {
      town.exportTo(folder / place / name, {.detail = Detail::flat, .view = Projection::roof});
    }
    town.render(folder / place / "ink.svg", {.look = Look::ink, .size = {{160, 100}}});
    Project::fromMesh(mesh).save(folder / place / "mesh.mullion");
    Project::open(fixture("sketch.mullion")).save(folder / place / "sketch.mullion");
    writeFile(folder / place / "typed",
              fmt::format("{}", pointsIn("1.5,2")[0][0] + metresIn("0.25")));
  };
  write_all("plain");
  ASSERT_EQ(runIn(folder.path(), "localedef -i de_DE -f ISO-8859-1 ./de").status, 0);
  setenv("LOCPATH", folder.path().c_str(), 1);
  const std::locale before = std::locale::global(std::locale("de"));
  EXPECT_EQ(std::to_string(0.5), "0,500000");
  write_all("german");
  std::locale::global(before);
  EXPECT_EQ(runIn(folder.path(), "diff -rq plain german").out, "");
}

}  // namespace
}  // namespace mullion::test
