#include <gtest/gtest.h>

#include "core/image/codecs.h"
#include "core/scene/scene.h"
#include "support/buildings.h"

namespace mullion::test {
namespace {

struct Measures {
  double volume = 0;
  double area = 0;
  /// The sum of the triangles' areas along their normals, which is zero for a closed surface.
  Vec3 leak = Vec3::Zero();
};

/// Of a block whose sides are dressed by `rule`.
Measures measure(const std::string& rule, const Relief& relief, Sizing sizing,
                 const Block& shape = block("b", {8, 8, 4})) {
  const Style style("B --> comp(f) { side : " + rule + R"( | all : W }
W --> i("wall")  C --> i("cell")  Column --> split(y) { ~1 : W | 2 : C | ~1 : W })",
                    {{.name = "wall", .sizing = Sizing::variable},
                     {.name = "cell",
                      .sizing = sizing,
                      .size_m = {2, 2},
                      .form = PhotoPatch{relief},
                      .fallback = "wall"}});
  const Elements model = derive(solids({shape}), style);
  Measures sum;
  for (const SceneMesh& mesh : realise(model).meshes) {
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
      const auto corner = [&](std::size_t k) -> Vec3 {
        return mesh.vertices[mesh.indices[i + k]].position.cast<double>();
      };
      const Vec3 area = (corner(1) - corner(0)).cross(corner(2) - corner(0)) / 2;
      EXPECT_GT(area.dot(mesh.vertices[mesh.indices[i]].normal.cast<double>()), 0);
      sum.volume += area.dot(corner(0)) / 3;
      sum.area += area.norm();
      sum.leak += area;
    }
  }
  return sum;
}

constexpr double box_volume = 8 * 8 * 4;
/// It has no underside.
constexpr double box_area = 8 * 8 + 4 * 8 * 4;

TEST(Relief, AnOpeningAndASillChangeTheSurfaceByTheirOwnMeasures) {
  const Relief window{.panels = {{{0.25, 0.25}, {0.75, 1}, -0.3}, {{0, 0}, {1, 0.25}, 0.1}}};
  const Measures found =
      measure("split(x) { ~1 : W | 2 : Column | ~1 : W }", window, Sizing::fixed);
  EXPECT_NEAR(found.volume, box_volume + 4 * (2 * 0.5 * 0.1 - 1 * 1.5 * 0.3), 1e-4);
  EXPECT_NEAR(found.area, box_area + 4 * (5 * 0.1 + 5 * 0.3), 1e-4);
  EXPECT_LT((found.leak - Vec3(0, 0, 64)).norm(), 1e-4);
}

TEST(Relief, AnOpeningInItsOwnPlaceLiesWhereItWasSeen) {
  const Style style(
      R"(B --> comp(f) { side : split(x) { ~1 : W | 2 : i("cell") | ~1 : W } | all : W }
W --> i("wall"))",
      {{.name = "wall", .sizing = Sizing::variable},
       {.name = "cell",
        .size_m = {2, 4},
        .form = PhotoPatch{.relief = {.panels = {{{0.25, 0.25}, {0.75, 0.75}, -0.3}}},
                           .views = {{.picture = encodePng(Image::black(2, 2))}},
                           .variants = {{{0.05, -4, 2}, {0}}, {{50, 0, 0}, {0}}}}}});
  Box3 glass;
  Box3 cell;
  for (const SceneMesh& mesh : realise(derive(solids({block("b", {8, 8, 4})}), style)).meshes) {
    for (const MeshVertex& vertex : mesh.vertices) {
      if (mesh.terminal == 1 && vertex.position.y() < -3) {
        (vertex.position.y() > -3.9 ? glass : cell).extend(vertex.position.cast<double>());
      }
    }
  }
  EXPECT_NEAR(glass.center().x(), 0.05, 1e-4);
  EXPECT_NEAR(cell.center().x(), 0, 1e-4);
}

TEST(Relief, NoWallStandsBetweenRecessedNeighbours) {
  const Measures found =
      measure("split(x) { ~1 : W | 2 : Column | 2 : Column | ~1 : W }", {-0.2}, Sizing::fixed);
  EXPECT_NEAR(found.volume, box_volume - 4 * 4 * 2 * 0.2, 1e-4);
  EXPECT_NEAR(found.area, box_area + 4 * 12 * 0.2, 1e-4);
}

TEST(Relief, TheStepsOfABandAreMitredRoundCornersAndCurves) {
  const Relief band{.depth_m = 0.1, .panels = {{{0, 0.5}, {1, 1}, 0.2}}};
  EXPECT_NEAR(measure("Column", band, Sizing::variable_width).volume,
              8 * 8 * 2 + 8.2 * 8.2 + 8.6 * 8.6, 1e-3);
  const auto plan = [](double out) {
    return 24 * std::pow(4 * std::cos(radians(7.5)) + out, 2) * std::tan(radians(7.5));
  };
  const Block cylinder = block("b", {8, 8, 4}, Vec3::Zero(), BlockKind::cylinder);
  EXPECT_NEAR(measure("Column", band, Sizing::variable_width, cylinder).volume,
              2 * plan(0) + plan(0.1) + plan(0.3), 0.01);
}

TEST(Relief, ACylinderIsLitAsRound) {
  const Style style("B --> comp(f) { side : i(\"wall\") }",
                    {{.name = "wall", .sizing = Sizing::variable}});
  const std::vector<SceneMesh> meshes =
      realise(derive(solids({block("b", {8, 8, 4}, Vec3::Zero(), BlockKind::cylinder)}), style))
          .meshes;
  for (const MeshVertex& vertex : meshes.at(0).vertices) {
    EXPECT_LT((vertex.normal.head<2>() - vertex.position.head<2>().normalized()).norm(), 1e-3);
  }
}

TEST(Relief, ACorniceIsMitredRoundCorners) {
  const Style style(
      "B --> comp(f) { side : i(\"cornice\") }",
      {{.name = "cornice", .sizing = Sizing::variable_width, .form = PhotoPatch{{0.1, 0.4}}}});
  const std::vector<SceneMesh> meshes =
      realise(derive(solids({block("b", {10, 6, 1})}), style)).meshes;
  ASSERT_EQ(meshes.size(), 1U);
  for (const MeshVertex& vertex : meshes[0].vertices) {
    const Vec3 out = vertex.position.cast<double>().cwiseAbs() - Vec3(5, 3, 0);
    EXPECT_NEAR(out.x(), out.y(), 1e-5);
    EXPECT_TRUE(std::abs(out.x()) < 1e-5 || std::abs(out.x() - 0.1 - 0.4 * out.z()) < 1e-5);
  }
}

}  // namespace
}  // namespace mullion::test
