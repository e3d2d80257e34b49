#include "core/base/files.h"
#include "core/scene/placed_shape.h"
#include "document/edits/new_buildings.h"
#include "document/file/project_file.h"
#include "formats/mesh_reader.h"
#include "support/folders.h"
#include "support/meshes.h"
#include "support/refusal.h"
#include "workflows/design.h"
#include "workflows/mesh_building.h"

namespace mullion::test {
namespace {

using synthetic::MeshHall;
using ::testing::Contains;

Soup turnedBack(const Building& building) {
  const mesh::Assembly parts = partsOf(building);
  Soup soup = parts.soup();
  transform(soup, Eigen::Affine3d(Eigen::AngleAxisd(parts.turn_radians, Vec3::UnitY())));
  return soup;
}

/// Whether a pattern has these counts, in any order.
bool hasGrid(const MeshReport& report, const std::vector<int>& counts) {
  return std::ranges::any_of(report.grids, [&](const std::vector<int>& grid) {
    return std::ranges::is_permutation(grid, counts);
  });
}

class GeneratedHalls : public ::testing::TestWithParam<MeshHall> {};

TEST_P(GeneratedHalls, EveryPatternIsFoundWithItsCounts) {
  const MeshHall& hall = GetParam();
  const ScratchFolder folder;
  const std::filesystem::path path = writeHall(folder.path(), hall);
  MeshReport report;
  const Building building = workflows::buildingFromMesh(path, {}, report);
  SCOPED_TRACE(building.style->text());
  EXPECT_TRUE(hasGrid(report, {hall.bays_wide, hall.floors}));
  EXPECT_TRUE(hasGrid(report, {hall.bays_deep, hall.floors}));
  EXPECT_TRUE(hasGrid(report, {hall.columns}));
  EXPECT_TRUE(hasGrid(report, {hall.tower_floors}));
  EXPECT_THAT(report.rings, Contains(hall.tower_sides));
  const Soup original = formats::readMesh(path).soup;
  EXPECT_EQ(agreementOf(original, turnedBack(building), 0.012), 1);
  EXPECT_NEAR(areaOf(turnedBack(building)), areaOf(original), 0.002 * areaOf(original));
  EXPECT_LT(workflows::storedTriangles(*building.style), original.size() / 5);
}

INSTANTIATE_TEST_SUITE_P(Mesh, GeneratedHalls,
                         ::testing::Values(MeshHall{.bays_deep = 5, .is_welded = false},
                                           MeshHall{.bays_deep = 5},
                                           MeshHall{9, 4, 5, 7, 12, 6, true, 31},
                                           MeshHall{6, 3, 4, 5, 7, 8, false, -17, 0.001},
                                           MeshHall{8, 5, 3, 4, 9, 6, true, 0, 0.001},
                                           MeshHall{11, 4, 6, 8, 16, 7, true, 52, 0.001}),
                         [](const auto& test) {
                           return fmt::format("{}{}{}", test.param.is_welded ? "Welded" : "Loose",
                                              test.param.turn_degrees != 0 ? "Turned" : "",
                                              test.param.noise_m > 0 ? "Noisy" : "");
                         });

TEST(MeshRules, ChangingACountChangesTheBuilding) {
  Building building = hallBuilding({.bays_wide = 11, .columns = 8});
  const double stone = areaOf(partsOf(building).soup(), "stone");
  std::string text = building.style->text();
  ASSERT_THAT(text, mentions("row(8, "));
  building.style = building.style->withText(text.replace(text.find("row(8, "), 7, "row(5, "));
  // A column has about 5.2 square metres.
  EXPECT_NEAR(stone - areaOf(partsOf(building).soup(), "stone"), 3 * 5.2, 0.5);
}

TEST(MeshRules, AreSavedAndOpenedWhole) {
  const ScratchFolder folder;
  const Building building = hallBuilding();
  saveDocument({.buildings = {building}}, folder / "a.mullion");
  const Building opened = openDocument(folder / "a.mullion").buildings.at(0);
  EXPECT_EQ(opened.style->text(), building.style->text());
  EXPECT_EQ(opened.massing, building.massing);
  EXPECT_EQ(agreementOf(partsOf(opened).soup(), partsOf(building).soup(), 1e-4), 1);
}

TEST(MeshMassing, FollowsWallsAndRoof) {
  const std::vector<Solid> solids =
      solidsOf(hallBuilding({.columns = 0, .tower_floors = 0, .turn_degrees = 20}));
  ASSERT_EQ(solids.size(), 2U);
  const Solid& main = solids[0];
  const Vec2 front =
      boundsOf(main.regionOf(main.face("front"), main.frameOf(main.face("front")))).sizes();
  EXPECT_NEAR(front.x(), 7 * MeshHall::bay_m, 0.05);
  EXPECT_NEAR(front.y(), 3 * MeshHall::floor_m, 0.9);
  EXPECT_EQ(solids[1].kind, BlockKind::hip);
}

TEST(MeshStyle, DressesABoxWithWindowsOfTheirOwnSize) {
  const Style style =
      workflows::dressingOf(hallBuilding({.columns = 0, .tower_floors = 0}).style.value());
  const Building box =
      workflows::pasteStyle({.buildings = {boxBuilding({30, 15, 18.5}, {})}}, style).buildings[0];
  const Elements model = elementsOf(box);
  Soup soup;
  for (const Instance& instance : model.instances) {
    if ((*model.terminals)[instance.terminal].part() != nullptr) {
      std::ranges::move(placedShape(model, instance), std::back_inserter(soup));
    }
  }
  // Thirty bays round five floors, each with two panes of 2.02 square metres together.
  EXPECT_EQ(patchesOf(soup, "glass").size(), 2U * 30 * 5);
  EXPECT_NEAR(areaOf(soup, "glass") / (30 * 5), 2.02, 0.1);
}

class RealMeshes : public ::testing::TestWithParam<std::string> {};

TEST_P(RealMeshes, KeepTheirShapeAndGrowByRepeating) {
  const std::optional<std::filesystem::path> path = realData("meshes/" + GetParam());
  if (!path) {
    GTEST_SKIP() << "the mesh is not here";
  }
  MeshReport report;
  const Building building = workflows::buildingFromMesh(*path, {}, report);
  const Soup original = formats::readMesh(*path).soup;
  EXPECT_GT(agreementOf(original, turnedBack(building), 0.02), 0.995);
  const mesh::Assembly before = partsOf(building);
  const mesh::Assembly after =
      partsOf(workflows::resizeBuilding({.buildings = {building}}, 0, {2, 1, 2}).buildings[0]);
  EXPECT_GT(after.pieces.size(), before.pieces.size());
  EXPECT_NEAR(after.bounds().sizes().x() / before.bounds().sizes().x(), 2, 0.3);
}

INSTANTIATE_TEST_SUITE_P(
    Mesh, RealMeshes,
    ::testing::Values("gazebo_apartment/meshes/apartment.dae", "gazebo_school/meshes/school.dae",
                      "ifc_house/KIThouse.obj", "kenney_skyscraperA/skyscraperA.obj"),
    [](const auto& test) { return std::filesystem::path(test.param).stem().string(); });

}  // namespace
}  // namespace mullion::test
