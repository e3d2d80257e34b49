#include <gmock/gmock.h>

#include "core/image/codecs.h"
#include "render/gl/headless_context.h"
#include "render/ink/line_renderer.h"
#include "support/buildings.h"
#include "support/pictures.h"

namespace mullion::test {
namespace {

Terminal pictured(Terminal terminal, const Image& image) {
  terminal.form = PhotoPatch::showing(encodePng(image));
  return terminal;
}

/// Two metres square: dark glass in a pale frame, with a bar down the middle.
Terminal window() {
  return pictured({.name = "window", .kind = CellKind::window, .size_m = {2, 2}},
                  painted(160, [](const Vec2& at) {
                    const Vec2 out = (at.array() - 0.5).abs();
                    return Vec3::Constant(out.maxCoeff() < 0.4 && out.x() > 0.03 ? 40 : 220);
                  }));
}

Terminal coursedWall() {
  return pictured({.name = "wall", .sizing = Sizing::variable, .size_m = {2, 2}},
                  painted(160, [](const Vec2& at) {
                    return Vec3::Constant(std::fmod(8 * at.y() + 0.5, 1) < 0.1 ? 60 : 130);
                  }));
}

class Ink : public ::testing::Test {
 protected:
  static Elements boxes(const std::vector<Block>& blocks, const std::string& side = "i(\"bare\")") {
    return derive(solids(blocks),
                  Style("B --> comp(f) { side : " + side + " | all : i(\"bare\") }",
                        {{.name = "bare", .sizing = Sizing::variable}, window(), coursedWall()}));
  }

  ink::Drawing drawn(const Elements& model) const {
    gl::Renderer renderer({model}, scenery);
    return ink::LineRenderer().draw(renderer, camera);
  }

  /// From 0 for paper to 1.
  double toneAt(const ink::Drawing& drawing, const Vec3& point, int radius = 2) const {
    const double paper = ink::rasterise({1, 1}).rgb[0];
    return 1 - meanColourAbout(ink::rasterise(drawing), camera.project(point).value(), radius).x() /
                   paper;
  }

  void standAt(const Vec3& eye) { camera.pose = Pose::lookingAt(eye, {0, -5, 5}); }

  gl::HeadlessContext context;
  Camera camera{Lens::ideal(500, 400, 500), Pose::lookingAt({14, -28, 14}, {0, 0, 5})};
  /// Both the front and the right are lit.
  Scenery scenery{.light = {45, 30}};
  Block cube = block("b", {10, 10, 10});
};

TEST(Strokes, AWindowGetsItsFrameAndBarAndHatchedGlass) {
  std::vector<double> uprights;
  for (const ink::Stroke& stroke : ink::strokesOf(window(), nullptr)) {
    const Vec2 middle = (stroke.segment.from + stroke.segment.to) / 2;
    const Vec2 extent = (stroke.segment.to - stroke.segment.from).cwiseAbs();
    if (stroke.cover > 0) {
      EXPECT_NEAR(std::abs(middle.x() - 0.5), 0.215, 0.19);
      EXPECT_NEAR(extent.y(), 0.8, 0.03);
    } else if (stroke.strength > 0.5 && extent.y() > 0.5) {
      uprights.push_back(middle.x());
    }
  }
  EXPECT_THAT(uprights,
              ::testing::UnorderedPointwise(::testing::DoubleNear(0.012), {0.1, 0.47, 0.53, 0.9}));
}

TEST(Strokes, AFlatOrBlackOrTinyPictureGivesNoLines) {
  for (const auto& [side, grey] : {std::pair(64, 0), {64, 255}, {1, 128}}) {
    for (const Sizing sizing : {Sizing::fixed, Sizing::variable, Sizing::variable_width}) {
      const Image flat = painted(side, [grey](const Vec2&) { return Vec3::Constant(grey); });
      EXPECT_TRUE(ink::strokesOf(pictured({.sizing = sizing}, flat), nullptr).empty());
    }
  }
}

TEST_F(Ink, OutlinesAreBolderThanCreasesAndHiddenEdgesAreLeftOut) {
  camera.lens.k1 = -0.3;
  const ink::Drawing drawing = drawn(boxes({cube, block("behind", {4, 4, 6}, {-4, 12, 0})}));
  const double crease = toneAt(drawing, {5, -5, 5});
  EXPECT_GT(crease, 0.1);
  EXPECT_GT(toneAt(drawing, {-5, -5, 5}), 1.3 * crease);
  for (const Vec3& hidden : {Vec3(-5, 5, 3), {-2, 10, 3}}) {
    EXPECT_EQ(toneAt(drawing, hidden), 0);
  }
}

TEST_F(Ink, TheLampsAngleAndDistancePickTheTone) {
  const Elements model = boxes({block("b", {30, 10, 10})});
  standAt({0, -40, 5});
  const auto tones = [&](const Light& light) {
    scenery.light = light;
    const ink::Drawing drawing = drawn(model);
    return Vec2(toneAt(drawing, {-12, -5, 5}, 15), toneAt(drawing, {12, -5, 5}, 15));
  };
  EXPECT_LT(tones({0, 20}).maxCoeff(), 0.01);
  EXPECT_GT(tones({180, 20}).minCoeff(), 0.08);
  const Vec2 beside = tones({45, 5, 15});
  EXPECT_GT(beside[0], beside[1] + 0.04);
}

TEST_F(Ink, GlassKeepsItsToneFromAfarWithLinesNoWider) {
  const Elements model = boxes({cube}, "split(x) { ~2 : split(y) { ~2 : i(\"window\") }* }*");
  std::vector<double> tones;
  for (const double distance : {5.0, 9.0, 16.0, 25.0, 40.0}) {
    standAt({0, -5 - distance, 5});
    const ink::Drawing drawing = drawn(model);
    tones.push_back(toneAt(drawing, {0, -5, 5}, static_cast<int>(500 / distance)));
    EXPECT_LT(std::ranges::max(drawing.lines, {}, &ink::PenLine::width).width, 3);
  }
  EXPECT_GT(std::ranges::min(tones), 0.3);
  EXPECT_LT(std::ranges::max(tones) - std::ranges::min(tones), 0.15)
      << ::testing::PrintToString(tones);
}

TEST_F(Ink, AMaterialIsDrawnTheSameHoweverItsWallIsCutUp) {
  standAt({0, -15, 5});
  const Image whole = ink::rasterise(drawn(boxes({cube}, "i(\"wall\")")));
  const Image cut =
      ink::rasterise(drawn(boxes({cube}, "split(x) { ~1.3 : split(y) { ~0.9 : i(\"wall\") }* }*")));
  int inked = 0;
  int differing = 0;
  for (std::size_t i = 0; i < whole.rgb.size(); i += 3) {
    inked += whole.rgb[i] < 200 ? 1 : 0;
    differing += std::abs(whole.rgb[i] - cut.rgb[i]) > 60 ? 1 : 0;
  }
  EXPECT_GT(inked, 4000);
  EXPECT_LT(differing, inked / 25);
}

TEST_F(Ink, ThresholdThinsOutAndWeightWidens) {
  standAt({0, -15, 5});
  const Elements model = boxes({cube}, "i(\"wall\")");
  const ink::Drawing usual = drawn(model);
  scenery.pen.weight = 2;
  const ink::Drawing heavy = drawn(model);
  ASSERT_EQ(heavy.lines.size(), usual.lines.size());
  EXPECT_FLOAT_EQ(heavy.lines.back().width, 2 * usual.lines.back().width);
  scenery.pen.threshold = 0.9;
  EXPECT_LT(drawn(model).lines.size(), usual.lines.size() / 2);
}

TEST_F(Ink, TheLandscapeIsDrawnToo) {
  const Vec3 crown(-11, -4, 6);
  const Vec3 kerb(0, -8, 0);
  const ink::Drawing bare = drawn(boxes({cube}));
  scenery.landscape = {.strokes = {{Cover::road, 2, {{-9, -9}, {9, -9}}}},
                       .plants = {{PlantKind::tree, crown.head<2>(), 9}}};
  const ink::Drawing planted = drawn(boxes({cube}));
  EXPECT_GT(toneAt(planted, crown, 25), toneAt(bare, crown, 25) + 0.03);
  EXPECT_GT(toneAt(planted, kerb), toneAt(bare, kerb) + 0.05);
}

TEST(Svg, HoldsEveryLineUnderItsPen) {
  const std::string svg =
      ink::svgOf({40, 30, {{{1, 2}, {3, 4}, 1}, {{5, 6}, {7, 8}, 0.5}, {{3, 4}, {9.25, 2}, 1}}});
  EXPECT_THAT(svg, ::testing::HasSubstr(R"(viewBox="0 0 40 30")"));
  EXPECT_THAT(svg, ::testing::HasSubstr(R"(stroke-width="1" d="M1.0 2.0L3.0 4.0L9.2 2.0")"));
  EXPECT_THAT(svg, ::testing::HasSubstr(R"(stroke-width="0.5" d="M5.0 6.0L7.0 8.0")"));
}

}  // namespace
}  // namespace mullion::test
