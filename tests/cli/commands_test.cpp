#include <fmt/core.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <numeric>

#include "core/base/files.h"
#include "core/geometry/vectors.h"
#include "core/image/codecs.h"
#include "support/fixtures.h"
#include "support/flights.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "support/shell.h"
#include "support/towns.h"
#include "support/tracings.h"
#include "support/walks.h"
#include "synthetic/mesh_hall.h"

namespace mullion::test {
namespace {

using Json = nlohmann::json;

class Commands : public ::testing::Test {
 protected:
  ShellResult shell(const std::string& line) const { return runIn(folder.path(), line); }
  ShellResult run(const std::string& arguments) const { return shell("mullion " + arguments); }

  Json json(const std::string& arguments) const {
    const ShellResult result = run(arguments + " --json");
    EXPECT_EQ(result.status, 0) << arguments;
    EXPECT_EQ(result.error, "");
    return Json::parse(result.out);
  }

  /// The one line of a refusal.
  std::string refused(const std::string& arguments, int status = 1) const {
    const ShellResult result = run(arguments);
    EXPECT_EQ(result.status, status) << arguments;
    EXPECT_EQ(std::ranges::count(result.error, '\n'), 1) << result.error;
    return result.error;
  }

  /// The bounds of a model file, as assimp reads it.
  Box3 boundsOf(const std::string& file) const {
    EXPECT_EQ(shell("assimp export " + file + " read.obj -ptv").status, 0);
    std::ifstream text(folder / "read.obj");
    Box3 bounds;
    for (std::string word; text >> word;) {
      if (Vec3 point; word == "v" && text >> point.x() >> point.y() >> point.z()) {
        bounds.extend(point);
      }
    }
    return bounds;
  }

  ScratchFolder folder;
};

TEST_F(Commands, WithNoDisplayASampleIsDrawnAndExported) {
  EXPECT_EQ(run("").status, 0);
  EXPECT_EQ(decodeImage(readFile(folder / "out/townhouse.png")).width, 1600);
  EXPECT_NEAR(boundsOf("out/townhouse.glb").sizes().x(), 18, 1.2);
}

TEST_F(Commands, StripesHallsAndCurvedFacadesComeFromOnePhoto) {
  const synthetic::StripedSurface facade = synthetic::curvedFacade(2, 12, false, 700);
  writeFile(folder / "a.png", encodePng(pictureOf(facade)));
  const std::string outlined = fmt::format("a.png --outline='{}'", textOf(facade.outline()));
  const Json found = json("stripes " + outlined);
  EXPECT_EQ(found["count"], 12);
  EXPECT_EQ(found["borders"].size(), 13U);
  const Json curved =
      json("curved " + outlined + " --bend 0 --depth 9 --unrolled flat.jpg -o a.mullion");
  EXPECT_EQ(curved["bays"], facade.bays);
  EXPECT_NEAR(curved["buildings"][0]["size"][1].get<double>(), 9, 0.01);
  EXPECT_EQ(curved["written"].size(), 2U);
  EXPECT_THAT(refused("stripes a.png --outline='0,0 90,90 90,0 0,90'"),
              mentions("a.png", "crosses itself"));

  const synthetic::TimberHall hall = synthetic::timberHall(1, 700);
  const HallStrokes strokes = strokesOn(hall);
  writeFile(folder / "b.png",
            encodePng(synthetic::Tracer(sceneOf(hall)).snapshot({"", hall.camera})));
  const Json first =
      json(fmt::format("hall b.png --outline='{}' --columns='{}' --width 30 -o b.mullion",
                       textOf(strokes.outline), textOf(strokes.columns)));
  EXPECT_EQ(first["columns"].size(), hall.columns.size());
  EXPECT_EQ(json("solve b.mullion --from-scratch -o c.mullion")["buildings"][0]["instances"],
            first["buildings"][0]["instances"]);
}

TEST_F(Commands, PhotosAreCalibratedCapturedAndAddedTo) {
  const synthetic::MassedBuilding building = synthetic::massedBuilding("skewed");
  writePhotos(building, walkRound(building, 4, 560, 50), folder / "photos");
  const Json calibration = json("calibrate photos/000.jpg");
  EXPECT_EQ(calibration["horizon"].size(), 3U);
  EXPECT_FALSE(calibration["assumptions"].empty());
  writeFile(folder / "bad.jpg", "not a picture");
  const Json captured = json("capture photos/00[0-2].jpg bad.jpg --cameras-only -o a.mullion");
  EXPECT_THAT(captured["warnings"].at(0).get<std::string>(), mentions("bad.jpg"));
  EXPECT_TRUE(captured["buildings"].empty());
  const Json more = json("solve a.mullion --add photos/003.jpg -o a.mullion");
  EXPECT_NEAR(more["photos"].at(3).at("K")[0][0].get<double>(), 504, 15);
  EXPECT_THAT(refused("capture bad.jpg -o b.mullion"), mentions("bad.jpg", "not a JPEG"));
  EXPECT_THAT(refused("import photos -o b.mullion"), mentions("photos", "COLMAP"));
}

TEST_F(Commands, ASecondBuildingIsCapturedIntoAProjectAndWorkedOnAlone) {
  const synthetic::MassedBuilding truth = synthetic::massedBuilding("skewed");
  writePhotos(truth, walkRound(truth, 4, 560, 50), folder / "photos");
  const Json alone = json("sample curved -o a.mullion");
  const Json both = json("capture photos --into a.mullion -o a.mullion");
  ASSERT_EQ(both["buildings"].size(), 2U);
  const Json& added = both["buildings"][1];
  EXPECT_GT(added["windows"], 5);
  EXPECT_EQ(added["capture"], both["photos"].back()["capture"]);
  EXPECT_NE(added["capture"], both["photos"][0]["capture"]);

  const std::string only = fmt::format(" --building {} -o a.mullion", added["id"].get<int>());
  EXPECT_LT(json("solve a.mullion" + only)["rms_px"], 3);
  EXPECT_NE(json("rules a.mullion --building Building"), json("rules a.mullion"));
  const Json resized = json("resize a.mullion --scale 1,1,2" + only);
  EXPECT_NEAR(resized["buildings"][1]["size"][2].get<double>() / added["size"][2].get<double>(), 2,
              0.05);
  const Json dressed = json("apply a.mullion --onto a.mullion" + only);
  EXPECT_EQ(dressed["buildings"][1]["rules"], alone["buildings"][0]["rules"]);
  EXPECT_EQ(dressed["buildings"][0], alone["buildings"][0]);
  EXPECT_EQ(dressed["photos"][0], alone["photos"][0]);
  EXPECT_THAT(refused("solve a.mullion --building Barn -o a.mullion"), mentions("no building"));
}

TEST_F(Commands, TheWindowIsRefusedInOneLineWithNoDisplay) {
  writeFile(folder / "a.mullion", "");
  const ShellResult result = run("a.mullion");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.error, mentions("a.mullion", "no display"));
  EXPECT_EQ(run("absent.mullion").status, 2);
  EXPECT_EQ(run("--sample townhouse a.mullion").status, 2);
}

TEST_F(Commands, AMeshInEachFormatBecomesRulesAndComesBack) {
  writeFile(folder / "hall.mtl", synthetic::hallMaterials());
  writeFile(folder / "hall.obj", objOf(synthetic::MeshHall()));
  for (const std::string ending : {"dae", "3ds", "fbx", "glb", "ply", "stl"}) {
    SCOPED_TRACE(ending);
    const std::string format = ending == "glb" ? " -fglb2" : ending == "fbx" ? " -ffbxa" : "";
    ASSERT_EQ(shell(fmt::format("assimp export hall.obj in.{}{} -tri", ending, format)).status, 0);
    const Json found = json("proceduralize in." + ending + " --unit 1 --up y -o a.mullion");
    EXPECT_THAT(found["rings"].dump(), mentions("10"));
    EXPECT_LT(10 * found["buildings"][0]["stored_triangles"].get<int>(),
              found["buildings"][0]["triangles"].get<int>());
    json("export a.mullion -o out.glb");
    EXPECT_LT((boundsOf("out.glb").sizes() - boundsOf("in." + ending).sizes()).norm(), 0.005);
  }
}

TEST_F(Commands, AMeshIsResizedAndTradesStyles) {
  const Json own = json("sample town-hall -o a.mullion")["buildings"][0];
  const Json wide = json("resize a.mullion --scale 2,1,2 -o wide.mullion")["buildings"][0];
  EXPECT_GT(wide["windows"].get<int>(), 1.4 * own["windows"].get<int>());
  EXPECT_EQ(
      json("apply a.mullion --box 30x15x19 --roof flat -o box.mullion")["buildings"][0]["floors"],
      5);
  json("export a.mullion -o hall.obj");
  EXPECT_THAT(readFile(folder / "hall.obj"), mentions("usemtl", "window1"));
  json("sample curtain-wall -o glass.mullion");
  EXPECT_GT(json("apply glass.mullion --onto hall.obj -o b.mullion")["buildings"][0]["floors"], 1);
  writeFile(folder / "cut.obj", readFile(folder / "hall.obj").substr(0, 5'000));
  EXPECT_THAT(refused("proceduralize cut.obj -o c.mullion"), mentions("cut.obj", "cut off"));
  EXPECT_FALSE(std::filesystem::exists(folder / "c.mullion"));
}

TEST_F(Commands, PhotosBecomeANewBuilding) {
  EXPECT_THAT(json("sample")["samples"].dump(), mentions("townhouse", "south-building"));
  json("sample townhouse -o a.mullion");
  const Json solved = json("solve a.mullion --from-scratch --marks-only -o a.mullion");
  const Json info = json("info a.mullion");
  EXPECT_EQ(info["photos"], solved["photos"]);
  EXPECT_NEAR(info["photos"][0]["K"][0][0].get<double>(), 1400, 7);
  const Json& house = info["buildings"][0];
  EXPECT_EQ(house["floors"], 3);

  json("rules a.mullion -o a.mstyle");
  const Json pasted = json("apply a.mstyle --box 60x20x25 -o b.mullion")["buildings"][0];
  EXPECT_THAT(pasted["size"].get<std::vector<double>>(),
              ::testing::Pointwise(::testing::DoubleNear(1e-9), {60, 20, 25}));
  EXPECT_GT(pasted["windows"], 4 * house["windows"].get<int>());
  const Json resized = json("resize a.mullion --scale 2,1,2 -o c.mullion")["buildings"][0];
  EXPECT_NEAR(resized["size"][0].get<double>(), 2 * house["size"][0].get<double>(), 1e-9);
  EXPECT_GT(resized["windows"], 3 * house["windows"].get<int>());
  EXPECT_EQ(json("apply b.mullion --onto c.mullion -o d.mullion")["buildings"][0]["windows"],
            resized["windows"]);

  std::set<std::string> pictures;
  for (const std::string options :
       {"", "--look labels", "--look clay", "--orbit -40,30", "--from 02.jpg",
        "--from 02.jpg --look wire", "--from 02.jpg --camera-only", "--sky evening", "--sun 60,20",
        "--look ink", "--look ink --threshold 0.2", "--look ink --line-weight 2",
        "--look ink --lamp-distance 15"}) {
    json("render a.mullion --size 320x240 -o a.png " + options);
    EXPECT_EQ(decodeImage(readFile(folder / "a.png")).height, 240);
    EXPECT_TRUE(pictures.insert(readFile(folder / "a.png")).second) << options;
  }
  json("render c.mullion --look ink --from 02.jpg -o a.svg");
  EXPECT_THAT(readFile(folder / "a.svg"), mentions("viewBox=\"0 0 1600 1200\"", "<path"));
}

TEST_F(Commands, AnotherProgramReadsTheExportsInMetres) {
  std::filesystem::copy(fixture("marked.mullion"), folder / "a.mullion");
  // The cornice stands about 0.45 m out all round.
  for (const std::string file : {"b.glb", "b.gltf", "b.obj"}) {
    json("apply a.mullion --box 30x10x14 -o " + file);
    EXPECT_LT((boundsOf(file).max() - Vec3(15.45, 14, 5.45)).norm(), 0.1) << file;
    EXPECT_THAT(readFile(folder / "read.mtl"), mentions("map_Kd"));
  }
  EXPECT_GT(
      decodeImage(readFile(*std::filesystem::directory_iterator(folder / "b_textures"))).width, 4);
  json("apply a.mullion --box 30x10x14 --roof flat -o b.mullion");
  json("export b.mullion --up z -o z.obj");
  EXPECT_LT((boundsOf("z.obj").min() - Vec3(-15.45, -5.45, 0)).norm(), 0.1);
}

TEST_F(Commands, EditedRulesChangeTheBuilding) {
  std::filesystem::copy(fixture("marked.mullion"), folder / "a.mullion");
  writeFile(folder / "rules.txt",
            "Start --> comp(f) { side : split(x) { ~2 : i(\"door\") }* }\r\n" +
                run("rules a.mullion").out);
  json("rules a.mullion --set rules.txt -o b.mstyle");
  EXPECT_EQ(json("apply b.mstyle --box 10x4x9 -o b.mullion")["buildings"][0]["doors"], 14);
}

TEST_F(Commands, BadInputGetsOneLineAndHarmsNoFile) {
  json("sample townhouse -o a.mullion");
  const std::string whole = readFile(folder / "a.mullion");
  writeFile(folder / "cut.mullion", whole.substr(0, whole.size() / 2));
  writeFile(folder / "endless.txt", "A --> B\nB --> A");
  writeFile(folder / "broken.txt", "A -->\n split(x) { 1 }");
  writeFile(folder / "b.mstyle", "precious");
  EXPECT_THAT(refused("solve cut.mullion -o a.mullion"), mentions("cut.mullion", "cut off"));
  EXPECT_THAT(refused("info absent.mullion"), mentions("absent.mullion", "No such file"));
  EXPECT_THAT(refused("rules a.mullion --set endless.txt -o b.mstyle"),
              mentions("endless.txt", "line", "never ends"));
  EXPECT_THAT(refused("rules a.mullion --set broken.txt -o b.mstyle"),
              mentions("broken.txt", "line 2", "':'"));
  EXPECT_THAT(refused("apply a.mullion --box 10x0x5 -o a.mullion"), mentions("depth"));
  EXPECT_THAT(refused("resize a.mullion --scale 1,0,1 -o a.mullion"),
              mentions("a.mullion", "scale"));
  EXPECT_THAT(refused("render a.mullion --from nine.jpg -o a.png"), mentions("nine.jpg"));
  EXPECT_THAT(refused("render a.mullion -o a.svg"), mentions("a.svg", "ink"));
  EXPECT_THAT(refused("render a.mullion --sun 0,-5 -o a.png"), mentions("elevation"));
  EXPECT_THAT(refused("export a.mullion -o a.mullion"), mentions(".glb"));
  EXPECT_THAT(refused("export a.mullion -o nowhere/a.glb"), mentions("nowhere/a.glb"));
  EXPECT_THAT(refused("sample palace -o a.mullion"), mentions("palace", "townhouse"));
  EXPECT_TRUE(readFile(folder / "a.mullion") == whole);
  EXPECT_EQ(readFile(folder / "b.mstyle"), "precious");
  EXPECT_THAT(Json::parse(run("info cut.mullion --json").out)["error"].get<std::string>(),
              mentions("cut off"));
}

TEST_F(Commands, FootprintsBecomeAProjectOrTiles) {
  json("sample town-hall -o a.mullion");
  std::string town = generatedTown(4);
  writeFile(folder / "a.geojson",
            town.insert(town.rfind(']'), R"(,{"type":"Feature","id":"odd"})"));
  const Json made = json(
      "apply a.mullion --onto a.geojson --roof hip --style 'house 1=a.mullion' --style-by id -o "
      "b.mullion");
  EXPECT_EQ(made["buildings"].size(), 4U);
  EXPECT_EQ(made["skipped"][0]["index"], 4);
  EXPECT_EQ(made["skipped"][0]["id"], "odd");
  EXPECT_EQ(json("apply a.mullion --onto a.geojson --part 1/1 -o tiles/tileset.json")["exported"],
            4);
  EXPECT_EQ(json("export b.mullion --view left --scale 1:500 -o b.png")["pixels_per_m"], 20);
  EXPECT_THAT(refused("apply a.mullion --box 9x9x9 --seed 2 -o b.glb", 2),
              mentions("--seed", "footprints"));
  EXPECT_THAT(refused("export b.mullion --part 3/2 -o b.glb", 2), mentions("--part"));
}

TEST_F(Commands, AWrongCallHasStatusTwo) {
  EXPECT_THAT(refused("apply a.mullion --box 60x20 -o b.glb", 2), mentions("60x20x25"));
  EXPECT_THAT(refused("apply a.mullion -o b.glb", 2), mentions("--box"));
  EXPECT_THAT(refused("render a.mullion --look oil -o a.png", 2), mentions("clay"));
  EXPECT_THAT(refused("solve a.mullion", 2), mentions("--output"));
  EXPECT_THAT(run("render --help").out, mentions("--orbit"));
}

TEST_F(Commands, SouthBuildingsCamerasAgreeWithTheReference) {
  const auto truth = realData("multi-view/south-building/truth");
  if (!truth) {
    GTEST_SKIP() << "the photos are not here";
  }
  json("sample south-building -o a.mullion");
  const Json photos = json("solve a.mullion --from-scratch --marks-only -o a.mullion")["photos"];
  ASSERT_GE(photos.size(), 8U);
  Eigen::Matrix3Xd ours(3, photos.size());
  Eigen::Matrix3Xd theirs(3, photos.size());
  std::vector<Mat3> turns;
  for (int i = 0; i < ours.cols(); ++i) {
    std::ifstream file(*truth / (photos[i]["name"].get<std::string>() + ".camera"));
    const std::vector<double> numbers{std::istream_iterator<double>(file), {}};
    const auto rotation = photos[i]["R"].get<std::array<std::array<double, 3>, 3>>();
    ours.col(i) = Vec3(photos[i]["C"].get<std::array<double, 3>>().data());
    theirs.col(i) = Vec3(&numbers.at(21));
    turns.emplace_back(Mat3(&numbers.at(12)).transpose() * Mat3(rotation[0].data()).transpose());
  }
  const Eigen::Affine3d align(Eigen::umeyama(ours, theirs));
  const double span = (theirs.col(0) - theirs.rightCols<1>()).norm();
  const double centre_error = (align * ours - theirs).colwise().norm().mean() / span;
  EXPECT_LT(centre_error, 0.01);
  const Mat3 usual =
      Eigen::Affine3d(std::accumulate(turns.begin() + 1, turns.end(), turns[0])).rotation();
  double worst_degrees = 0;
  for (const Mat3& turn : turns) {
    worst_degrees =
        std::max(worst_degrees, degrees(Eigen::AngleAxisd(turn.transpose() * usual).angle()));
  }
  EXPECT_LT(worst_degrees, 0.5);
  fmt::print("mean centre error {:.2f} % of the span, worst rotation error {:.2f} degrees\n",
             100 * centre_error, worst_degrees);
}

}  // namespace
}  // namespace mullion::test
