#include <nlohmann/json.hpp>
#include <set>

#include "core/base/files.h"
#include "core/base/text.h"
#include "document/file/project_file.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "support/towns.h"
#include "workflows/design.h"
#include "workflows/district/town_plan.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

Ring rectangle(double x, double y, double width, double depth) {
  return ringOf(Box2(Vec2(x, y), Vec2(x + width, y + depth)));
}

class Districts : public ::testing::Test {
 protected:
  district::TownPlan planOf(const std::string& text, const DistrictOptions& options = {},
                            const std::vector<district::TownStyle>& styles = {
                                {townStyle()}}) const {
    writeFile(folder / "a.geojson", text);
    return {folder / "a.geojson", styles, options};
  }

  Document raised(const std::vector<std::string>& features) const {
    return planOf(collectionOf(features), {.reference_system = "local"}).document();
  }

  static double roofAreaOf(const Building& building, Surface surface = Surface::top) {
    double sum = 0;
    for (const Face& face : exposedFaces(solidsOf(building))) {
      sum += face.surface == surface ? face.area() * face.frame.normal.z() : 0;
    }
    return sum;
  }

  static double heightOf(const Building& building) {
    return boundsOf(solidsOf(building)).max().z();
  }

  ScratchFolder folder;
};

TEST(Lengths, AreReadAsPeopleWriteThem) {
  for (const auto& [text, metres] : std::vector<std::pair<std::string, double>>{{"12", 12},
                                                                                {" 12 m ", 12},
                                                                                {"12,5", 12.5},
                                                                                {"3,5M", 3.5},
                                                                                {"40 ft", 12.192},
                                                                                {"12' 6\"", 3.81},
                                                                                {"12'6", 3.81},
                                                                                {"12'-6\"", 3.81},
                                                                                {"0,125", 0.125},
                                                                                {"350 cm", 3.5}}) {
    EXPECT_NEAR(lengthIn(text).value_or(-1), metres, 1e-9) << text;
  }
  for (const char* text :
       {"", "tall", "1,200", "12;15", "12 15", "12-15", "-3", "3 m 4 ft", "1.2.3", "12 floors"}) {
    EXPECT_FALSE(lengthIn(text)) << text;
  }
}

TEST_F(Districts, FootprintsAreRepaired) {
  Ring clockwise = rectangle(0, 0, 20, 10);
  std::ranges::reverse(clockwise);
  const Document town = raised(
      {featureOf({clockwise}), featureOf({rectangle(30, 0, 20, 20), rectangle(35, 5, 10, 10)}),
       featureOf(
           {{{60, 0}, {60, 0}, {70, 0}, {75, 0}, {80, 0}, {80, 10}, {90, 10}, {80, 10}, {60, 10}}}),
       featureOf({{{0, 30}, {20, 50}, {20, 30}, {0, 50}}}),
       R"({"type":"Feature","geometry":{"type":"MultiPolygon","coordinates":[[[[0,60],[9,60],[9,70],[0,70]]],[[[20,60,5],[29,60,5],[29,70,5],[20,70,5]]]]}})"});
  ASSERT_EQ(town.buildings.size(), 5U);
  const std::array areas{200, 300, 200, 200, 180};
  for (std::size_t i = 0; i < areas.size(); ++i) {
    EXPECT_NEAR(roofAreaOf(town.buildings[i]), areas[i], 0.1) << i;
  }
  EXPECT_EQ(town.buildings[2].massing.blocks[0].footprint[0].size(), 4U);
}

TEST_F(Districts, HeightsComeFromTagsOrTheDefault) {
  std::vector<std::string> features;
  for (const char* tags :
       {R"("height":"12 m")", R"("height":"12,5")", R"("HEIGHT":"40 ft")", R"("height":12,"h":30)",
        R"("height":"tall","id":"x")", R"("building:levels":"7")"}) {
    features.push_back(
        featureOf({rectangle(30.0 * static_cast<double>(features.size()), 0, 20, 10)}, tags));
  }
  const district::TownPlan plan =
      planOf(collectionOf(features),
             {.reference_system = "local", .height_property = "h", .default_height_m = 9});
  const std::array heights{12.0, 12.5, 12.192, 30.0, 9.0};
  for (std::size_t i = 0; i < heights.size(); ++i) {
    EXPECT_NEAR(heightOf(plan.building(i)), heights[i], 1e-6) << i;
  }
  EXPECT_EQ(elementsOf(plan.building(5)).floors(), 7);
  EXPECT_THAT(plan.report().warnings,
              ::testing::ElementsAre(mentions("Feature 4", "id x", "tall")));
  EXPECT_THAT(refusal([&] {
                planOf(collectionOf(features),
                       {.reference_system = "local", .height_property = "hoehe"});
              }),
              mentions("no feature", "hoehe"));
}

TEST_F(Districts, RoofsFollowTheirTagsAndCoverAnL) {
  const Ring ell{{0, 0}, {30, 0}, {30, 10}, {10, 10}, {10, 25}, {0, 25}};
  for (const char* shape : {"gabled", "hipped", "mansard", "pyramidal"}) {
    const Building building =
        raised({featureOf({ell}, fmt::format(R"("height":15,"roof:shape":"{}")", shape))})
            .buildings[0];
    EXPECT_NEAR(heightOf(building), 15, 0.01) << shape;
    EXPECT_NEAR(roofAreaOf(building, Surface::roof), 450, 1) << shape;
  }
  const Building dome = raised({featureOf({rectangle(0, 0, 10, 10)},
                                          R"("height":20,"roof:shape":"dome","roof:height":"6")")})
                            .buildings[0];
  EXPECT_NEAR(heightOf(dome), 20, 0.01);
  EXPECT_NEAR(solidsOf(dome)[0].bounds().max().z(), 14, 0.01);
}

TEST_F(Districts, PartyWallsAndSliversHaveNoWindows) {
  saveDocument(raised({featureOf({rectangle(0, 0, 20, 20)}, R"("height":21.5)"),
                       featureOf({rectangle(20.1, 0, 10, 12)}, R"("height":9.5)"),
                       featureOf({rectangle(50, 0, 30, 0.8)}, R"("height":12)")}),
               folder / "a.mullion");
  const Document town = openDocument(folder / "a.mullion");
  const auto windows_in = [&](std::size_t building, const Box3& region) {
    const Elements model = elementsOf(town.buildings[building]);
    return std::ranges::count_if(model.instances, [&](const Instance& cell) {
      return (*model.terminals)[cell.terminal].kind == CellKind::window &&
             region.contains((cell.origin + (cell.x + cell.y) / 2).cast<double>());
    });
  };
  const Box3 shared(Vec3(19.9, 0, 0), Vec3(20.2, 12, 9.5));
  EXPECT_EQ(windows_in(0, shared) + windows_in(1, shared), 0);
  EXPECT_GT(windows_in(0, {Vec3(19.9, 0, 9.5), Vec3(20.2, 12, 22)}), 8);
  EXPECT_GT(windows_in(0, {Vec3(19.9, 12, 0), Vec3(20.2, 20, 9.5)}), 3);
  EXPECT_EQ(windows_in(2, {Vec3(40, -1, 0), Vec3(90, 2, 20)}), 0);
}

TEST_F(Districts, StylesGoByPropertyOrSeed) {
  const std::vector<district::TownStyle> styles{
      {townStyle()},
      {townStyle().withText("Second --> NIL")},
      {townStyle().withText("Third --> NIL"), {"House 3"}}};
  const auto starts = [&](std::uint64_t seed) {
    std::string letters;
    for (const Building& building :
         planOf(generatedTown(30), {.style_property = "id", .seed = seed}, styles)
             .document()
             .buildings) {
      letters += building.style->text().front();
    }
    return letters;
  };
  EXPECT_EQ(starts(1), starts(1));
  EXPECT_NE(starts(1), starts(2));
  EXPECT_THAT(starts(1),
              ::testing::AllOf(::testing::MatchesRegex("[BS]{3}T[BS]{26}"), mentions("B", "S")));
}

TEST_F(Districts, ABadFeatureIsSkippedAndNamed) {
  const std::string good = featureOf(inDegrees({rectangle(0, 0, 20, 10)}));
  const district::TownPlan plan = planOf(collectionOf(
      {good, R"({"type":"Feature","id":"p","geometry":{"type":"Point","coordinates":[24.9,60.2]}})",
       "7", featureOf(inDegrees({{{0, 0}, {5, 0}, {9, 0}}}), R"("osm_id":12)"), good,
       featureOf({rectangle(0, 0, 1e-4, 1e-4)}),
       R"({"type":"Feature","geometry":{"type":"Polygon","coordinates":[[["a","b"]]]}})", good}));
  std::string skipped;
  for (const SkippedFeature& feature : plan.report().skipped) {
    skipped += fmt::format("{}{} ", feature.index, feature.id);
  }
  EXPECT_EQ(skipped, "1p 2 312 5 6 ");
  EXPECT_THAT(boundsOf(solidsOf(plan.building(0))).sizes().x(), ::testing::DoubleNear(20, 0.01));
}

TEST_F(Districts, SwappedOrUnknownCoordinatesAreRefused) {
  nlohmann::json town = nlohmann::json::parse(generatedTown(9));
  for (nlohmann::json& feature : town["features"]) {
    for (nlohmann::json& point : feature["geometry"]["coordinates"][0]) {
      std::swap(point[0], point[1]);
    }
  }
  EXPECT_THAT(refusal([&] { planOf(town.dump()); }), mentions("a.geojson", "swapped"));
  EXPECT_THAT(refusal([&] { planOf(featureOf({rectangle(35.5, 139.7, 1e-4, 1e-4)})); }),
              mentions("swapped"));
  const std::string projected = featureOf({rectangle(385'000, 6'672'000, 20, 10)});
  EXPECT_THAT(refusal([&] { planOf(projected); }), mentions("--crs"));
  EXPECT_THAT(refusal([&] { planOf(featureOf({rectangle(0, 0, 20, 10)})); }),
              mentions("--crs local"));
  EXPECT_THAT(refusal([&] { planOf(projected, {.reference_system = "EPSG:99"}); }),
              mentions("EPSG:99", "unknown"));
  EXPECT_THAT(refusal([&] {
                planOf(featureOf({rectangle(6'672'000, 385'000, 20, 10)}),
                       {.reference_system = "EPSG:3067"});
              }),
              mentions("swapped"));
}

TEST_F(Districts, CityJsonReturnsToTheFootprintsOwnSystem) {
  planOf(
      collectionOf({featureOf({rectangle(385'000, 6'672'000, 20, 10)}, R"("height":12)")},
                   R"("crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3067"}},)"))
      .exportTo(folder / "a.city.json", {});
  const nlohmann::json metadata =
      nlohmann::json::parse(readFile(folder / "a.city.json"))["metadata"];
  EXPECT_EQ(metadata["referenceSystem"], "https://www.opengis.net/def/crs/EPSG/0/3067");
  EXPECT_THAT(metadata["geographicalExtent"].get<std::vector<double>>(),
              ::testing::Pointwise(::testing::DoubleNear(0.003),
                                   {385'000.0, 6'672'000.0, 0.0, 385'020.0, 6'672'010.0, 12.0}));
}

TEST_F(Districts, PartsMakeTheSameTilesAsOneRun) {
  const district::TownPlan plan = planOf(generatedTown(200));
  const auto files_in = [&](const std::string& name) {
    std::map<fs::path, std::string> hashes;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder / name)) {
      hashes[entry.path().lexically_relative(folder / name)] =
          entry.is_directory() ? "" : sha256(readFile(entry));
    }
    return hashes;
  };
  plan.exportTo(folder / "whole/tileset.json", {});
  const std::size_t first =
      plan.exportTo(folder / "parts/tileset.json", {.part = 1, .parts = 2}).buildings;
  EXPECT_NE(files_in("parts"), files_in("whole"));
  EXPECT_EQ(first + plan.exportTo(folder / "parts/tileset.json", {.part = 2, .parts = 2}).buildings,
            200U);
  EXPECT_NEAR(first, 100, 40);
  EXPECT_EQ(files_in("parts"), files_in("whole"));
  const nlohmann::json root =
      nlohmann::json::parse(readFile(folder / "whole/tileset.json"))["root"];
  const Eigen::Matrix4d earth(root["transform"].get<std::vector<double>>().data());
  EXPECT_NEAR(degrees(std::asin(earth(2, 2))), 60.2, 0.01);
  EXPECT_NEAR(degrees(std::atan2(earth(1, 3), earth(0, 3))), 24.9, 0.01);
}

TEST_F(Districts, EveryRealFootprintBecomesABuilding) {
  for (const auto& [name, count] : {std::pair("helsinki", 385U), {"kawasaki", 1374U}}) {
    const auto path = realData(fmt::format("footprints/{}.geojson", name));
    if (!path) {
      GTEST_SKIP() << "the footprints are not here";
    }
    const Document town =
        district::TownPlan(*path, {{townStyle()}}, {.roof = Roof::hip}).document();
    ASSERT_EQ(town.buildings.size(), count);
    for (const Building& building : town.buildings) {
      EXPECT_FALSE(elementsOf(building).instances.empty()) << building.name;
    }
  }
}

}  // namespace
}  // namespace mullion::test
