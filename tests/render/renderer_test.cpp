#include "render/gl/renderer.h"

#include <gtest/gtest.h>

#include "core/grammar/shape.h"
#include "core/image/codecs.h"
#include "render/gl/framing.h"
#include "render/gl/headless_context.h"
#include "support/buildings.h"
#include "support/pictures.h"

namespace mullion::test {
namespace {

std::string plainPicture(std::array<std::uint8_t, 3> rgb) {
  Image image = Image::black(8, 8);
  for (std::size_t i = 0; i < image.rgb.size(); ++i) {
    image.rgb[i] = rgb[i % 3];
  }
  return encodePng(image);
}

Elements boxShowing(std::vector<PatchView> views, const Vec3& size) {
  Terminal terminal{.name = "t", .form = PhotoPatch{.views = std::move(views), .variants = {{}}}};
  for (std::size_t i = 0; i < terminal.patch()->views.size(); ++i) {
    terminal.patch()->variants[0].views.push_back(i);
  }
  return derive(solids({block("b", size)}), Style("B --> comp(f) { all : i(\"t\") }", {terminal}));
}

TEST(Renderer, DrawsThroughADistortingLensWhereTheCameraProjects) {
  const gl::HeadlessContext context;
  gl::Renderer renderer({boxShowing({{.picture = plainPicture({200, 0, 0})}}, {16, 4, 10})});
  Camera camera{Lens::ideal(400, 300, 300), Pose::lookingAt({-1, -16, 2}, {0, 0, 5})};
  camera.lens.k1 = -0.2;
  camera.lens.principal_px += Vec2(9, -6);
  const Image image = renderer.picture(camera, Look::photo);
  // A tenth of a metre is two pixels; the distortion moves these corners by over ten.
  for (const double side : {-1, 1}) {
    EXPECT_LT(colourAt(image, camera.project({side * 7.9, -2, 9.9}).value()).y(), 30);
    EXPECT_GT(colourAt(image, camera.project({side * 8.1, -2, 9.9}).value()).y(), 130);
    EXPECT_GT(colourAt(image, camera.project({side * 7.9, -2, 10.15}).value()).y(), 130);
  }
}

TEST(Renderer, APaneShowsWhatIsBehindItByItsOpacity) {
  const auto pane = [](double y, const Material& material) {
    const auto corner = [](float x, float up) {
      return MeshVertex{{x, up, 0}, Eigen::Vector3f::UnitZ(), Eigen::Vector2f::Zero()};
    };
    const auto shared = std::make_shared<Material>(material);
    const Soup soup{{{corner(0, 0), corner(1, 0), corner(1, 1)}, shared},
                    {{corner(0, 0), corner(1, 1), corner(0, 1)}, shared}};
    return derive(solids({block("b", {16, 1, 10}, {0, y, 0})}),
                  Style(R"(B --> comp(f) { "b/front" : i("t") })",
                        {{.name = "t", .form = MeshPart{Shape::of(soup)}}}));
  };
  const gl::HeadlessContext context;
  const Camera camera{Lens::ideal(40, 40, 100), Pose::lookingAt({0, -10, 5}, {0, 0, 5})};
  const auto green_through = [&](double opacity) {
    gl::Renderer renderer(
        {pane(0, {.rgb = {1, 0, 0}, .opacity = opacity}), pane(2, {.rgb = {0, 1, 0}})});
    return colourAt(renderer.picture(camera, Look::photo), {20, 20}).y();
  };
  const double thin = green_through(0.25);
  EXPECT_LT(green_through(1), 2);
  EXPECT_GT(thin, 60);
  EXPECT_NEAR(green_through(0.75), thin / 3, 4);
}

TEST(Renderer, ModelsAreSwappedAndDraftsAgreeWithPasses) {
  const auto box = [](std::array<std::uint8_t, 3> rgb) {
    return std::make_shared<const Elements>(
        boxShowing({{.picture = plainPicture(rgb)}}, {16, 4, 10}));
  };
  const gl::HeadlessContext context;
  gl::Renderer renderer;
  // Close enough to touch the wall, and large enough for several bands.
  const Camera camera{Lens::ideal(800, 600, 600), Pose::lookingAt({0, -2.05, 5}, {0, 0, 5})};
  // Each style is freed before the next is made, perhaps at the same address.
  for (std::size_t channel = 0; channel < 3; ++channel) {
    std::array<std::uint8_t, 3> rgb{};
    rgb[channel] = 200;
    renderer.setModels({box(rgb)});
    const Image draft = renderer.draft(camera, Look::photo);
    const Image pass = renderer.pass(camera, Look::photo, 0, [] { return true; }).value();
    for (const Vec2& pixel : {Vec2(5, 5), Vec2(400, 300), Vec2(795, 595)}) {
      EXPECT_LT((colourAt(pass, pixel).normalized() - Vec3::Unit(channel)).norm(), 0.01);
      EXPECT_LT((colourAt(draft, pixel) - colourAt(pass, pixel)).norm(), 4);
    }
    renderer.setModels({});
  }
  EXPECT_GT(colourAt(renderer.draft(camera, Look::photo), {400, 590}).minCoeff(), 130);
  EXPECT_FALSE(renderer.pass(camera, Look::photo, 0, [] { return false; }));
}

TEST(Renderer, BlendsTheNearestViewsSoThatNothingPops) {
  const std::array<std::array<std::uint8_t, 3>, 5> colours{
      {{160, 0, 0}, {0, 160, 0}, {0, 0, 160}, {160, 160, 0}, {0, 160, 160}}};
  std::vector<PatchView> views;
  for (int i = 0; i < 5; ++i) {
    const double angle = radians(-40 + 20 * i);
    views.push_back({{std::sin(angle), 0, std::cos(angle)}, plainPicture(colours[i])});
  }
  const gl::HeadlessContext context;
  gl::Renderer renderer({boxShowing(views, {10, 0.1, 10})});
  std::optional<Vec3> previous;
  for (int step = -200; step <= 200; ++step) {
    const double angle = radians(step / 4.0);
    const Camera camera{
        Lens::ideal(8, 8, 200),
        Pose::lookingAt({30 * std::sin(angle), -30 * std::cos(angle), 5}, {0, 0, 5})};
    const Vec3 colour = colourAt(renderer.picture(camera, Look::photo), {4, 4});
    // A pop would be some 230.
    EXPECT_LT((colour - previous.value_or(colour)).norm(), 20) << step;
    previous = colour;
    if (step % 80 == 0) {
      const auto [red, green, blue] = colours[step / 80 + 2];
      EXPECT_GT(colour.normalized().dot(Vec3(red, green, blue).normalized()), 0.995) << step;
    }
  }
}

TEST(Framing, ShowsAllAndKeepsUprightsUpright) {
  Random random(1);
  for (int i = 0; i < 100; ++i) {
    const Box3 bounds(Vec3::Zero(),
                      Vec3{random.uniform(1, 90), random.uniform(1, 90), random.uniform(1, 90)});
    const bool from_street = i % 2 == 0;
    const Camera camera =
        gl::frame(bounds, random.uniform(0, 360),
                  from_street ? std::nullopt : std::optional(random.uniform(0, 90)), 640, 360);
    for (int corner = 0; corner < 8; ++corner) {
      const Vec2 pixel =
          camera.project(bounds.corner(static_cast<Box3::CornerType>(corner))).value();
      EXPECT_TRUE(Box2(Vec2::Zero(), Vec2(640, 360)).contains(pixel));
    }
    if (from_street) {
      EXPECT_NEAR(camera.project({0, 0, 0})->x(), camera.project({0, 0, 1})->x(), 1e-6);
    }
  }
}

}  // namespace
}  // namespace mullion::test
