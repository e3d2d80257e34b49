#include <sstream>

#include "capture/aerial/lot.h"
#include "core/base/files.h"
#include "core/geometry/height_field.h"
#include "document/file/project_file.h"
#include "mullion/project.h"
#include "support/flights.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "workflows/from_the_air.h"

namespace mullion::test {
namespace {

class FromTheAir : public ::testing::Test {
 protected:
  Document fly(std::uint64_t seed, int views, double error_px = 0) {
    truth = synthetic::steppedTower(seed);
    shots = flightRound(truth, views, 640);
    writeViews(truth, shots, folder.path());
    writeCameras(shots, folder.path(), error_px);
    return workflows::importCameras(folder.path(), {}).document;
  }

  std::string refusalOf(const std::string& json, const Datum& datum = {}) {
    writeFile(folder / "a.geojson", json);
    return refusal([&] { footprint = workflows::readFootprint(folder / "a.geojson", datum); });
  }

  ScratchFolder folder;
  synthetic::SteppedTower truth;
  std::vector<synthetic::Shot> shots;
  Ring footprint;
};

TEST_F(FromTheAir, FindsTwinTowersAndCorrectsTheCameras) {
  const Document given = fly(1, 4, 1.2);
  const workflows::UnmarkedResult found = workflows::withTower(given, truth.footprint());
  const Building& building = found.document.buildings.at(0);
  EXPECT_GT(overlapOf(building.massing, truth), 0.93);
  EXPECT_NEAR(building.tower()->height_m, truth.top(), 0.8);
  EXPECT_NEAR(building.tower()->storey_m, truth.storey_m, 0.15);
  EXPECT_TRUE(found.gaps.empty());
  const auto error_of = [&](const Document& document) {
    double sum = 0;
    for (std::size_t i = 0; i < shots.size(); ++i) {
      sum += (document.photos[i].pose->camera_from_world - shots[i].camera.pose.camera_from_world)
                 .norm();
    }
    return sum;
  };
  EXPECT_LT(error_of(found.document), 0.7 * error_of(given));

  saveDocument(found.document, folder / "a.mullion");
  const Document opened = openDocument(folder / "a.mullion");
  EXPECT_EQ(opened.datum, found.document.datum);
  EXPECT_EQ(opened.buildings.at(0).source, building.source);
}

TEST_F(FromTheAir, GuessesTheSidesThatNoViewShows) {
  const Document views = fly(2, 1);
  const Document found = workflows::withTower(views, truth.footprint()).document;
  const std::vector<Solid> solids = solidsOf(found.buildings.at(0));
  const std::vector<FaceRef> guessed = guessedFacesOf(found.buildings[0]);
  ASSERT_GE(guessed.size(), 2U);
  for (const char* side : workflows::site_sides) {
    const Solid& main = findSolid(solids, "main");
    const bool faces_away = main.frameOf(main.face(side)).heightOf(shots[0].camera.pose.centre) < 0;
    if (std::ranges::count(guessed, FaceRef{"main", side}) > 0) {
      EXPECT_TRUE(faces_away) << side;
    }
  }
  EXPECT_GT(overlapOf(found.buildings[0].massing, truth), 0.55);
}

TEST_F(FromTheAir, FindsTheGroundUnderADrawnFootprintAndExportsInTheCamerasFrame) {
  fly(5, 4);
  const std::vector<synthetic::Shot> low = shots;
  for (synthetic::Shot& shot : shots) {
    shot.camera.pose.centre += Vec3(5e5, 4e6, 120);
  }
  writeCameras(shots, folder.path());
  Ring outline;
  for (const Vec2& corner : truth.footprint()) {
    outline.push_back(low[0].camera.project({corner.x(), corner.y(), 0}).value());
  }
  const Document found =
      workflows::withDrawnTower(workflows::importCameras(folder.path(), {}).document, 0, outline)
          .document;
  EXPECT_NEAR(found.datum.origin.z(), 120, 0.5);
  EXPECT_GT(overlapOf(found.buildings.at(0).massing, truth), 0.88);

  saveDocument(found, folder / "a.mullion");
  Project::open(folder / "a.mullion").exportTo(folder / "a.obj", {.up = UpAxis::z});
  const std::string obj = readFile(folder / "a.obj");
  std::istringstream vertex(obj.substr(obj.find("\nv ") + 3, 80));
  Vec3 at;
  vertex >> at.x() >> at.y() >> at.z();
  EXPECT_GT(at.z(), 119);
}

TEST_F(FromTheAir, NamesWhatIsWrong) {
  const Document given = fly(3, 2);
  EXPECT_THAT(refusal([&] {
                workflows::withTower(given, workflows::parseFootprint("900,0 930,0 930,20 900,20"));
              }),
              mentions("no photo sees the footprint"));
  EXPECT_THAT(refusal([&] { workflows::withTower({}, truth.footprint()); }),
              mentions("no photo has a camera"));
  std::filesystem::remove(folder / "images/air2.jpg");
  EXPECT_THAT(refusal([&] { workflows::withTower(given, truth.footprint()); }),
              mentions("air2.jpg"));

  const auto open_sfm = [&](const std::string& camera) {
    writeFile(folder / "a.json",
              R"([{"shots": {"air1": {"camera": "c", "rotation": [0, 0, 1.5707963268],
                                      "translation": [1, 2, 3]}},
                   "cameras": {"c": {"width": 640, "height": 480, )" +
                  camera + "}}}]");
    return workflows::importModel(folder / "a.json", {}, {}).document;
  };
  EXPECT_THAT(refusal([&] { open_sfm(R"("projection_type": "fisheye", "focal": 1)"); }),
              mentions("a.json", "'fisheye' is not supported"));
  EXPECT_THAT(refusal([&] { open_sfm(R"("focal": 0)"); }), mentions("focal length"));
  const Document read = open_sfm(
      R"("projection_type": "brown", "focal_x": 1.5, "focal_y": 1.5, "c_x": 0.1, "c_y": -0.05)");
  EXPECT_EQ(read.photos.at(0).name, "air1.jpg");
  EXPECT_TRUE(read.photos[0].pose->centre.isApprox(Vec3(-2, 1, -3), 1e-6));
  EXPECT_EQ(read.lenses.at(0).lens.focal_px, 960);
  EXPECT_EQ(read.lenses[0].lens.principal_px, Vec2(384, 208));
}

TEST_F(FromTheAir, ReadsGeoJsonInMetresOrDegrees) {
  const std::string degrees = R"({"type": "FeatureCollection", "features": [
      {"type": "Feature", "geometry": null},
      {"type": "Feature", "geometry": {"type": "Polygon", "coordinates":
        [[[10, 60], [10.001, 60], [10.001, 60.001, 5], [10, 60]]]}}]})";
  ASSERT_EQ(refusalOf(degrees, {.place_degrees = Vec2(60, 10)}), "");
  // A degree there is 55.80 km east and 111.41 km north.
  EXPECT_LT((footprint.at(2) - Vec2(55.80, 111.41)).norm(), 0.02);
  EXPECT_THAT(refusalOf(degrees), mentions("a.geojson", "in degrees"));
  EXPECT_THAT(refusalOf(degrees, {.place_degrees = Vec2(10, 60)}), mentions("longitude first"));
  EXPECT_EQ(refusalOf(R"({"type": "MultiPolygon", "coordinates": [[[[0,0], [9,0], [9,9]]]]})"), "");
  EXPECT_EQ(footprint, (Ring{{0, 0}, {9, 0}, {9, 9}}));
  EXPECT_THAT(refusalOf(R"({"type": "Point", "coordinates": [1, 2]})"), mentions("0 polygons"));
  EXPECT_THAT(refusalOf(R"({"type": "Polygon", "coordinates": [[[1]]]})"), mentions("two numbers"));
}

TEST(RealAerialViews, GiveTheLowBlocksWingsAndHeight) {
  const auto set = realData("aerial/tuniu");
  if (!set) {
    GTEST_SKIP() << "the views are not here";
  }
  // The box round both wings, clicked on the one photo that shows all of it.
  const Document given = workflows::importCameras(*set, {}).document;
  const workflows::UnmarkedResult found =
      workflows::withDrawnTower(given, 3, {{954, 683}, {1161, 590}, {994, 314}, {799, 372}});
  const Tower& tower = *found.document.buildings.at(0).tower();
  // The surface model has the road at 96 m and most of the roof at 109 m.
  EXPECT_NEAR(found.document.datum.origin.z(), 96, 1.3);
  EXPECT_NEAR(tower.height_m, 13, 1.3);
  const Region upper = heightFieldOf(tower).contourAbove(7);
  EXPECT_NEAR(area(upper) / area({tower.lot.outline}), 0.6, 0.12);
  EXPECT_GT(boundsOf(upper).volume(), 0.8 * area({tower.lot.outline}));
}

}  // namespace
}  // namespace mullion::test
