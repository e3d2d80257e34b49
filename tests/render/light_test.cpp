#include <gtest/gtest.h>

#include "core/image/codecs.h"
#include "render/gl/headless_context.h"
#include "render/gl/renderer.h"
#include "support/buildings.h"
#include "support/pictures.h"

namespace mullion::test {
namespace {

class Lit : public ::testing::Test {
 protected:
  static Elements clayBox() {
    return derive(solids({block("b", {10, 10, 10})}),
                  plainStyle(R"(B --> comp(f) { all : i("wall") })"));
  }

  Vec3 seenAt(const Image& image, const Vec3& point, int radius = 0) const {
    return meanColourAbout(image, camera.project(point).value(), radius);
  }

  gl::HeadlessContext context;
  Camera camera{Lens::ideal(400, 300, 400), Pose::lookingAt({0, -40, 40}, {0, 0, 0})};
};

TEST_F(Lit, TheShadowEndsWhereTheSunPutsItAndFollowsIt) {
  gl::Renderer renderer({clayBox()});
  for (const auto& [side, elevation] : {std::pair(1.0, 45.0), {-1.0, 35.0}}) {
    renderer.setScenery({.light = {90 * side, elevation}});
    const double end = -side * (5 + 10 / std::tan(radians(elevation)));
    for (const Image& image :
         {renderer.picture(camera, Look::clay), renderer.draft(camera, Look::clay)}) {
      const double lit = seenAt(image, {-end, 0, 0}).mean();
      EXPECT_LT(seenAt(image, {end + 0.4 * side, 0, 0}).mean(), 0.8 * lit);
      EXPECT_NEAR(seenAt(image, {end - 0.4 * side, 0, 0}).mean(), lit, 3);
    }
  }
}

TEST_F(Lit, WallAndGroundDarkenWhereTheyMeet) {
  gl::Renderer renderer({clayBox()}, {.light = {0, 45}});
  const Image image = renderer.picture(camera, Look::clay);
  EXPECT_LT(seenAt(image, {0, -5.3, 0}).mean(), 0.85 * seenAt(image, {0, -14, 0}).mean());
  EXPECT_LT(seenAt(image, {0, -5, 0.3}).mean(), 0.92 * seenAt(image, {0, -5, 6}).mean());
}

TEST_F(Lit, PaintAndPlantsLieWhereTheyWerePut) {
  gl::Renderer renderer({clayBox()}, {.landscape = {Cover::paving,
                                                    {{Cover::grass, 6, {{-15, -14}, {0, -14}}},
                                                     {Cover::road, 6, {{0, -14}, {15, -14}}}},
                                                    {{PlantKind::tree, {15, 0}, 10}}}});
  const Image image = renderer.picture(camera, Look::photo);
  const auto greenness = [&](const Vec3& point) {
    return seenAt(image, point, 4).dot(Vec3(0, 1, -1));
  };
  EXPECT_GT(greenness({-8, -14, 0}), 25);
  EXPECT_GT(greenness({15, 0, 6.5}), 20);
  EXPECT_LT(greenness({-1.5, -14, 0}), 12);
  EXPECT_LT(seenAt(image, {8, -14, 0}, 4).mean(), 0.8 * seenAt(image, {-15, 0, 0}, 4).mean());
}

TEST_F(Lit, AFarBuildingInACrowdLooksAsItDoesAlone) {
  const auto terminal = [](const std::string& name, const Vec3& rgb, double depth) {
    return Terminal{.name = name,
                    .form = PhotoPatch::showing(
                        encodePng(painted(8, [&](const Vec2&) { return rgb; })), {depth})};
  };
  const Style style(R"(B --> comp(f) { all : split(y) { 6 : Band | ~1 : Rest } }
      Band --> split(x) { 8 : i("glass") | ~1 : i("wall") }
      Rest --> split(y) { ~0.2 : split(x) { ~0.2 : i("wall") }* }*)",
                    {terminal("wall", {180, 90, 60}, 0), terminal("glass", {30, 60, 150}, -0.1)});
  const Elements own = derive(solids({block("b", {16, 16, 20})}), style);
  const Elements other = derive(solids({block("b", {16, 16, 20}, {40, 40, 0})}), style);
  camera = {Lens::ideal(400, 300, 600), Pose::lookingAt({-60, -110, 40}, {10, 0, 10})};
  const Image alone = gl::Renderer({own}).picture(camera, Look::photo);
  const Image crowded = gl::Renderer({own, other}).picture(camera, Look::photo);
  for (const Vec3& point : {Vec3(-4, -8, 3), {4, -8, 3}, {-4, -8, 9}, {-8, 4, 3}, {-8, -4, 3}}) {
    EXPECT_LT((seenAt(alone, point, 1) - seenAt(crowded, point, 1)).norm(), 8) << point;
  }
}

}  // namespace
}  // namespace mullion::test
