#include <gtest/gtest.h>

#include <map>

#include "core/elements/element_list.h"
#include "core/elements/storeys.h"
#include "support/buildings.h"

namespace mullion::test {
namespace {

const std::string bay_rules = R"(
    Floor --> split(x) { { ~3 : Bay }* }
    Bay --> split(x) { ~1 : Wall | 1 : Column | ~1 : Wall }
    Column --> split(y) { 0.9 : Wall | 1.5 : i("window") | ~1 : Wall }
    Wall --> i("wall"))";

Style withFloors() {
  return plainStyle(R"(Building --> comp(f) { side : Walls | all : Wall }
                       Walls --> floors(Wall) { { ~3 : Floor }* })" +
                    bay_rules);
}

std::map<std::string, Element> byId(const Elements& elements) {
  std::map<std::string, Element> found;
  for (const Element& element : listElements(elements)) {
    EXPECT_TRUE(!element.host || found.contains(element.host->path)) << element.id.path;
    EXPECT_TRUE(found.emplace(element.id.path, element).second) << "twice: " << element.id.path;
  }
  return found;
}

Vec3 middleOf(const Element& element) {
  return element.frame.toWorld(boundsOf(element.outline).center());
}

TEST(Elements, ABoxHasItsStoreysSlabsWallsRoofAndWindows) {
  const auto elements = byId(derive(solids({block("main", {12, 6, 9})}), withFloors()));
  std::map<Role, double> areas;
  for (const auto& [id, element] : elements) {
    areas[element.role] += area(element.outline);
    EXPECT_EQ(element.provenance, Provenance::designed) << id;
  }
  EXPECT_NEAR(areas[Role::storey], 3 * 72, 1e-3);
  EXPECT_NEAR(areas[Role::slab], 3 * 72, 1e-3);
  EXPECT_NEAR(areas[Role::wall], 36 * 9, 1e-3);
  EXPECT_NEAR(areas[Role::roof], 72, 1e-3);
  EXPECT_NEAR(areas[Role::window], 3 * 12 * 1.5, 1e-3);

  const Element& window = elements.at("main/front/storey 2/bay 1");
  EXPECT_EQ(window.host.value().path, "main/front");
  EXPECT_LT((middleOf(window) - Vec3(-1.5, -3, 6 + 0.9 + 0.75)).norm(), 1e-4);
  EXPECT_EQ(elements.at("main/front").host.value().path, "storey 0");
  EXPECT_EQ(elements.at("main/top").host.value().path, "storey 2");
  EXPECT_EQ(elements.at("storey 1/slab").frame.origin.z(), 3);
}

TEST(Elements, KeepTheirIdsWhenAnotherWallIsChanged) {
  const Block main = block("main", {12, 6, 9});
  const auto before = byId(derive(solids({main}), withFloors()));
  // The wing cuts the back wall in three, and comes first among the blocks.
  const auto after =
      byId(derive(solids({block("wing", {4, 6, 6}, {0, 6, 0}), main}), withFloors()));
  int compared = 0;
  for (const auto& [id, element] : before) {
    if (element.role != Role::storey && element.role != Role::slab &&
        !id.starts_with("main/back")) {
      ASSERT_TRUE(after.contains(id)) << id;
      EXPECT_LT((middleOf(after.at(id)) - middleOf(element)).norm(), 1e-4) << id;
      ++compared;
    }
  }
  EXPECT_EQ(compared, 4 + 3 * 8);
  EXPECT_TRUE(after.contains("main/back 3"));
}

TEST(Elements, OfAnyMassingHaveDistinctIdsAndOpeningsInsideTheirWalls) {
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const auto elements = byId(derive(placeBlocks(randomMassing(random, true)), withFloors()));
    for (const auto& [id, element] : elements) {
      if (element.role == Role::window) {
        const Element& wall = elements.at(element.host.value().path);
        EXPECT_EQ(wall.role, Role::wall) << seed << " " << id;
        EXPECT_TRUE(contains(wall.outline, wall.frame.toPlane(middleOf(element))))
            << seed << " " << id;
      }
    }
  }
}

TEST(Storeys, AreEstimatedFromTheWindowsOfRulesThatHaveNoFloors) {
  const Style style = plainStyle(R"(Building --> comp(f) { side : Walls | all : Wall }
                                    Walls --> split(y) { 4.5 : Floor | { ~3.5 : Floor }* })" +
                                 bay_rules);
  const std::vector<Storey> storeys =
      knownStoreysOf(derive(solids({block("b", {12, 6, 15})}), style));
  ASSERT_EQ(storeys.size(), 4U);
  for (std::size_t i = 1; i < storeys.size(); ++i) {
    EXPECT_NEAR(storeys[i].level_m, 1 + 3.5 * static_cast<double>(i), 1e-4);
    EXPECT_NEAR(storeys[i].height_m, 3.5, 1e-4);
    EXPECT_EQ(storeys[i].provenance, Provenance::estimated);
  }
}

TEST(Storeys, OfABareBuildingAreGuessedAndSoNotCounted) {
  const Elements bare = derive(solids({block("b", {12, 6, 12})}), Style::bare());
  ASSERT_EQ(storeysOf(bare).size(), 4U);
  EXPECT_EQ(storeysOf(bare)[3].provenance, Provenance::guessed);
  EXPECT_TRUE(knownStoreysOf(bare).empty());
}

}  // namespace
}  // namespace mullion::test
