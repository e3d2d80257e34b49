#include <gtest/gtest.h>

#include "core/grammar/face_choice.h"
#include "core/scene/scene.h"
#include "support/buildings.h"

namespace mullion::test {
namespace {

const std::string house_rules = R"(
  Building --> comp(f) { side : Walls | gable : Gable | all : W }
  Walls --> floors(W) { 1 : W | ~4 : Ground | { ~3 : Floor }* | ~2.5 : Floor | 0.5 : i("trim") }
  Ground --> choose { entrance front(outer, outer, 10) : Entrance | left(outer, outer, 8) : Floor }
  Entrance --> fit(x) { ~1 : Floor | 2 : i("door") | ~1 : Floor }
  Floor --> fit(x) { ~1 : W | { 1 : Column | ~1 : W }* }
  Column --> fit(y) { ~0.5 : W | 1.5 : i("window") | ~0.5 : W }
  Gable --> verge(0.4) { edge : i("trim") | inside : Floor }
  W --> i("wall"))";

Elements house(const std::vector<Block>& blocks) {
  return derive(solids(blocks), plainStyle(house_rules));
}

std::set<long> levelsOf(const std::vector<Box2>& cells) {
  std::set<long> levels;
  for (const Box2& cell : cells) {
    levels.insert(std::lround(100 * cell.min().y()));
  }
  return levels;
}

std::size_t countOf(const Elements& model, CellKind kind) {
  return std::ranges::count_if(model.instances, [&](const Instance& instance) {
    return (*model.terminals)[instance.terminal].kind == kind;
  });
}

TEST(Floors, OnlyTheMiddleOnesRepeat) {
  for (const auto& [height, floors] :
       {std::pair(5.5, 1), {8.0, 2}, {11.0, 3}, {12.0, 3}, {38.0, 12}}) {
    const Elements model = house({block("b", {12, 8, height})});
    EXPECT_EQ(model.floors(), floors) << height;
    EXPECT_EQ(countOf(model, CellKind::door), 1U);
    EXPECT_EQ(countOf(model, CellKind::trim), 4U);
  }
}

TEST(Floors, AWingKeepsTheBasisBlocksLevelsAndGetsItsOwnTrim) {
  const Vec3 tower(8, 8, 20);
  const Elements model = house({block("wing", {10, 8, 13}, {9, 0, 0}), block("tower", tower)});
  std::vector<Box2> on_tower;
  std::vector<Box2> on_wing;
  for (const Box2& cell : cellsOn(frontOf(tower), model, CellKind::window)) {
    (cell.min().x() < 8 ? on_tower : on_wing).push_back(cell);
  }
  EXPECT_EQ(levelsOf(on_tower).size(), 6U);
  EXPECT_EQ(levelsOf(on_wing).size(), 3U);
  EXPECT_TRUE(std::ranges::includes(levelsOf(on_tower), levelsOf(on_wing)));
  EXPECT_EQ(levelsOf(cellsOn(frontOf(tower), model, CellKind::trim)), (std::set<long>{1250, 1950}));
}

Style tightStyle() {
  return plainStyle(R"(Building --> comp(f) { side : Walls | all : Wall }
      Walls --> floors(Wall, 0.99) { ~4 : Floor | { ~4 : Floor }* }
      Floor --> fit(y) { ~0.2 : Wall | 3.8 : i("window") }
      Wall --> i("wall"))");
}

TEST(Floors, AWingAcrossTwoLevelsGetsOneFloorOfItsOwn) {
  const Elements model = derive(
      solids({block("main", {20, 8, 12}), block("wing", {6, 6, 5}, {0, -7, 1})}), tightStyle());
  EXPECT_EQ(cellsOn(frontOf({6, 20, 6}), model, CellKind::window).size(), 1U);
}

TEST(Floors, ABreezewayHasUpperFloorsAndNoDoor) {
  const Vec3 tower(8, 8, 20);
  const Elements model = house({block("west", tower), block("east", tower, {20, 0, 0}),
                                block("bridge", {12, 4, 6.5}, {10, 0, 8})});
  const Frame bridge = frontOf({8, 4, 0});
  const std::set<long> levels = levelsOf(cellsOn(bridge, model, CellKind::window));
  EXPECT_EQ(levels.size(), 2U);
  EXPECT_TRUE(
      std::ranges::includes(levelsOf(cellsOn(frontOf(tower), model, CellKind::window)), levels));
  EXPECT_TRUE(cellsOn(bridge, model, CellKind::door).empty());
}

TEST(Floors, SeparateBlocksEachHaveTheirOwnBasisAndDoor) {
  const Elements model = house({block("a", {12, 8, 20}), block("b", {12, 8, 9}, {30, 0, 0})});
  EXPECT_EQ(countOf(model, CellKind::door), 2U);
}

TEST(FaceChoice, GoesByCornersThenSizeThenQuality) {
  const std::vector<FaceProfile> captured{{.width_m = 10, .quality = 0.5},
                                          {.width_m = 10},
                                          {.width_m = 25},
                                          {.right = Corner::inner, .width_m = 12},
                                          {.left = Corner::inner, .width_m = 1},
                                          {.entrance = true, .width_m = 9}};
  EXPECT_EQ(chooseFace(captured, {.width_m = 12}), 1U);
  EXPECT_EQ(chooseFace(captured, {.width_m = 20}), 2U);
  EXPECT_EQ(chooseFace(captured, {.right = Corner::inner, .width_m = 20}), 3U);
  EXPECT_EQ(chooseFace(captured, {.left = Corner::inner, .width_m = 1.5}), 4U);
  EXPECT_EQ(chooseFace(captured, {.left = Corner::inner, .width_m = 11}), 1U);
  EXPECT_EQ(chooseFace(captured, {.entrance = true, .width_m = 60}), 5U);
}

TEST(Gables, AreCoveredExactlyAndShowNoHalfWindow) {
  Style style = plainStyle(house_rules);
  style = style.withText("Start --> comp(f) { gable : Gable }\n" + house_rules);
  const Elements model =
      derive(solids({block("r", {10, 16, 6}, {0, 0, 0}, BlockKind::gable)}), style);
  double covered = 0;
  for (const Instance& instance : model.instances) {
    const bool whole = instance.outline == Instance::whole;
    covered +=
        instance.x.cross(instance.y).norm() * (whole ? 1 : area(model.outlines[instance.outline]));
    EXPECT_TRUE(whole || (*model.terminals)[instance.terminal].kind != CellKind::window);
  }
  EXPECT_NEAR(covered, 2 * 48, 1e-3);
  EXPECT_EQ(countOf(model, CellKind::trim), 4U);
  EXPECT_GT(countOf(model, CellKind::window), 0U);
}

TEST(Derive, ACylinderIsDressedAsOneWallHoweverNarrowItsFacets) {
  const Style style = plainStyle(R"(B --> comp(f) { side : Row }
Row --> choose { entrance front(flat, flat, 9) : split(x) { ~1 : Bays | 2 : i("door") | ~1 : Bays } }
Bays --> fit(x) { ~0.5 : i("wall") | { 1.5 : i("window") | ~1 : i("wall") }* })");
  for (const int sides : {12, 24, 200}) {
    Block tower = block("b", {9, 9, 3}, Vec3::Zero(), BlockKind::cylinder);
    tower.sides = sides;
    Trace trace;
    const Elements model = derive(solids({tower}), style, &trace);
    std::map<CellKind, double> widths;
    for (std::size_t i = 0; i < model.instances.size(); ++i) {
      const Instance& instance = model.instances[i];
      const Box2 part = instance.outline == Instance::whole
                            ? Box2(Vec2::Zero(), Vec2::Ones())
                            : boundsOf(model.outlines[instance.outline]);
      const CellKind kind = (*model.terminals)[instance.terminal].kind;
      widths[kind] += part.sizes().x() * instance.x.norm();
      const Vec3 middle = (instance.origin + part.center().x() * instance.x).cast<double>();
      const Face& facet = trace.faces.at(trace.origins.at(i).face.value());
      EXPECT_NEAR(facet.frame.heightOf(middle), 0, 1e-4);
      EXPECT_NEAR(facet.frame.toPlane(middle).x(), facet.size.x() / 2, facet.size.x() / 2);
      EXPECT_TRUE(kind != CellKind::door || middle.y() < -4) << "the door is at the front";
    }
    EXPECT_NEAR(widths[CellKind::door], 2, 0.01) << sides;
    EXPECT_NEAR(widths[CellKind::window], 10 * 1.5, 0.02) << sides;
    EXPECT_NEAR(widths[CellKind::wall], sides * 9 * std::sin(radians(180.0 / sides)) - 17, 0.03);
  }
}

TEST(Derive, CopiedRepeatsAreWhatTheRulesGiveOneByOne) {
  Random random(7);
  const Style style = plainStyle(house_rules);
  // What has been moved is never copied.
  const Style moved = plainStyle(house_rules.substr(0, house_rules.rfind("W -->")) +
                                 R"(W --> t(0, 0, 0) i("wall"))");
  for (int round = 0; round < 40; ++round) {
    const std::vector<Solid> massing = placeBlocks(randomMassing(random, true));
    std::array<Trace, 2> traces;
    const Elements stepwise = derive(massing, moved, &traces.front());
    const Elements copied = derive(massing, style, &traces.back());
    ASSERT_EQ(copied.instances.size(), stepwise.instances.size()) << round;
    for (std::size_t i = 0; i < stepwise.instances.size(); ++i) {
      const auto origin_in = [&](const Trace& trace) {
        const Trace::Origin& origin = trace.origins.at(i);
        return std::tuple(trace.calls[origin.call].rule, origin.face, origin.floors_line,
                          origin.floors_line > 0 ? origin.repetition : 0);
      };
      ASSERT_EQ(origin_in(traces[0]), origin_in(traces[1]));
      const Instance& one = stepwise.instances[i];
      const Instance& other = copied.instances[i];
      ASSERT_EQ(std::tie(one.terminal, one.mitres, one.outline),
                std::tie(other.terminal, other.mitres, other.outline));
      ASSERT_LT((one.origin - other.origin).norm() + (one.x - other.x).norm() +
                    (one.y - other.y).norm() + (one.on_wall - other.on_wall).norm(),
                1e-4);
    }
  }
}

TEST(Derive, AFlushRoofIsCarriedOutToTheEaves) {
  const Style style(R"(B --> comp(f) { roof : i("roof") })", {{.name = "roof"}}, {.eaves_m = 0.5});
  const auto plan = [&](BlockKind kind, const Vec3& size) {
    Box3 bounds;
    for (const SceneMesh& mesh :
         realise(derive(solids({block("b", {10, 6, 5}), block("r", size, {0, 0, 5}, kind)}), style))
             .meshes) {
      for (const MeshVertex& vertex : mesh.vertices) {
        bounds.extend(vertex.position.cast<double>());
      }
    }
    return Vec3(bounds.sizes());
  };
  EXPECT_TRUE(plan(BlockKind::hip, {10, 6, 2}).isApprox(Vec3(11, 7, 2), 1e-4));
  EXPECT_TRUE(plan(BlockKind::gable, {10, 6, 2}).isApprox(Vec3(10, 7, 2), 1e-4));
  EXPECT_TRUE(plan(BlockKind::hip, {10.6, 6.6, 2}).isApprox(Vec3(10.6, 6.6, 2), 1e-4));
  EXPECT_TRUE(plan(BlockKind::hip, {8, 4, 2}).isApprox(Vec3(8, 4, 2), 1e-4));
}

TEST(Derive, AFacePictureIsShownOnlyOnItsOwnFace) {
  const Style style =
      plainStyle(R"(B --> comp(f) { all : i("wall") })")
          .withFacePictures({{"wall", {{-5, -3, 0}, {5, -3, 4}}, Box2(Vec2::Zero(), Vec2(10, 4))}});
  const auto pictured = [&](const Vec3& size) {
    return std::ranges::count_if(
        derive(solids({block("b", size)}), style).instances,
        [&](const Instance& instance) { return instance.terminal >= style.terminals()->size(); });
  };
  EXPECT_EQ(pictured({10, 6, 4}), 1);
  EXPECT_EQ(pictured({10, 6, 5}), 0);
}

}  // namespace
}  // namespace mullion::test
