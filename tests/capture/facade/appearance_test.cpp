#include <set>

#include "capture/facade/borders.h"
#include "capture/facade/capture_style.h"
#include "capture/facade/layouts.h"
#include "capture/facade/projected_model.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "core/scene/patch_variants.h"
#include "core/scene/scene.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

const Vec3 wall_rgb(150, 100, 80);
const Vec3 window_rgb(40, 60, 110);
const Vec3 door_rgb(120, 30, 30);
const Vec3 trim_rgb(192, 192, 180);
const std::vector<double> window_centres{2, 5, 8, 11, 14};

/// Something flat that stands 3 m before the front.
struct Obstacle {
  Box2 box;
  Vec3 rgb = Vec3::Zero();
};

LaidOutBox house() {
  return laidOutBox(16, 3, 3.4, window_centres, 2);
}

Vec3 paintAt(const Vec2& place) {
  for (const double centre : window_centres) {
    const double height = std::fmod(place.y(), 3.4) - sill_height;
    if (centre == 8 && place.y() < 3.4) {
      if (std::abs(place.x() - 8) < door_width / 2 && place.y() < door_height) {
        return door_rgb;
      }
    } else if (std::abs(place.x() - centre) < window_width / 2 && height > 0 &&
               height < window_height) {
      return window_rgb;
    }
  }
  return place.y() > 10.2 ? trim_rgb : wall_rgb;
}

SourcePhoto photoFrom(double x, double exposure, const Obstacle& obstacle = {}) {
  Camera camera{Lens::ideal(900, 600, 800), Pose::lookingAt({x, -24, 2}, {0, -4.5, 5})};
  camera.lens.k1 = -0.1;
  const auto load = [=] {
    const Frame front = frontOf(house().size);
    Image image = Image::black(900, 600);
    for (int i = 0; i < 900 * 600; ++i) {
      const int row = i / 900;
      const Vec3 ray = camera.rayThrough({i % 900 + 0.5, row + 0.5});
      const auto place = [&](double out) {
        const double range = (out - front.heightOf(camera.pose.centre)) / front.normal.dot(ray);
        return front.toPlane(camera.pose.centre + range * ray);
      };
      const Vec3 rgb =
          exposure * (obstacle.box.contains(place(3)) ? obstacle.rgb : paintAt(place(0)));
      std::ranges::copy(rgb.cast<std::uint8_t>().eval(), image.at(i % 900, row));
    }
    return image;
  };
  return {.camera = camera, .load = load};
}

/// The greatest distance from `rgb` in any of the terminal's views, away from their borders.
double worstError(const Style& style, const std::string& name, const Vec3& rgb) {
  const auto terminal = std::ranges::find(*style.terminals(), name, &Terminal::name);
  double worst = 0;
  for (const PatchView& view : terminal->patch()->views) {
    const Image image = decodeImage(view.picture);
    for (int y = 6; y < image.height - 6; ++y) {
      for (int x = 6; x < image.width - 6; ++x) {
        const std::uint8_t* pixel = image.at(x, y);
        worst = std::max(worst, (Vec3(pixel[0], pixel[1], pixel[2]) - rgb).norm());
      }
    }
  }
  return worst;
}

Style captured(const std::vector<SourcePhoto>& photos, const StyleOptions& options = {}) {
  return facade::captureStyle(house().massing, house().facades, photos, options).style;
}

// JPEG and resampling account for this much.
constexpr double close = 16;

TEST(Appearance, PhotosAreEqualisedToTheKey) {
  std::vector<SourcePhoto> photos{photoFrom(-9, 0.6), photoFrom(0, 1.3), photoFrom(9, 1)};
  photos[2].colour_key = true;
  const Style style = captured(photos);
  EXPECT_LT(worstError(style, "wall", wall_rgb), close);
  EXPECT_LT(worstError(style, "window", window_rgb), close);
  EXPECT_LT(worstError(style, "door", door_rgb), close);
  EXPECT_LT(worstError(style, "trim", trim_rgb), close);
  EXPECT_GT(worstError(captured(photos, {.equalise = false}), "door", door_rgb), 2 * close);
}

TEST(Appearance, ABuildingAgainstTheLightIsBrightened) {
  EXPECT_LT(worstError(captured({photoFrom(0, 0.75)}), "wall", wall_rgb), close);
}

TEST(Appearance, WhatDiffersFromItsGroupIsReplaced) {
  const Obstacle van{Box2(Vec2(1, 0), Vec2(5.5, 3)), {250, 250, 250}};
  const std::vector<SourcePhoto> photos{photoFrom(-5, 1, van), photoFrom(0, 1, van),
                                        photoFrom(5, 1, van)};
  const Style style = captured(photos);
  EXPECT_LT(worstError(style, "wall", wall_rgb), close);
  EXPECT_LT(worstError(style, "window", window_rgb), close);
  EXPECT_GT(worstError(captured(photos, {.find_occluders = false}), "window", window_rgb), 100);
}

TEST(Appearance, AHedgeDoesNotWinByMajority) {
  const Obstacle hedge{Box2(Vec2(0, 0), Vec2(16, 1.5)), {40, 90, 30}};
  const Style style = captured(
      {photoFrom(-9, 1, hedge), photoFrom(-3, 1, hedge), photoFrom(3, 1, hedge), photoFrom(9, 1)});
  EXPECT_LT(worstError(style, "door", door_rgb), close);
}

TEST(Appearance, WhatIsMarkedAsHiddenIsNotUsed) {
  std::vector<SourcePhoto> photos{photoFrom(0, 1, {Box2(Vec2(7, 0), Vec2(9, 2)), {0, 0, 0}}),
                                  photoFrom(20, 1)};
  EXPECT_GT(worstError(captured(photos), "door", door_rgb), 100);
  photos[0].hidden = {ringOf(Box2(Vec2(0.4, 0.65), Vec2(0.6, 1)))};
  EXPECT_LT(worstError(captured(photos), "door", door_rgb), close);
}

TEST(Appearance, EachWindowHasViewsFromSeveralSides) {
  const Style style = captured({photoFrom(-12, 1), photoFrom(0, 1), photoFrom(12, 1)});
  const Terminal& window = (*style.terminals())[1];
  ASSERT_EQ(window.patch()->variants.size(), 14U);
  for (const PatchVariant& variant : window.patch()->variants) {
    ASSERT_GE(variant.views.size(), 3U);
    const auto [left, right] = std::ranges::minmax(variant.views, {}, [&](std::size_t view) {
      return window.patch()->views[view].direction.x();
    });
    EXPECT_GT(
        window.patch()->views[right].direction.x() - window.patch()->views[left].direction.x(),
        0.8);
  }
}

TEST(Appearance, RepeatedWindowsVaryAmongTheWholeMembers) {
  const Obstacle sign{Box2(Vec2(0, 0), Vec2(5.5, 3)), {250, 250, 250}};
  const Elements pasted =
      derive(solids({block("b", {90, 9, 30}, {0, 100, 0})}), captured({photoFrom(0, 1, sign)}));
  const std::vector<std::size_t> variants = chooseVariants(pasted);
  std::set<std::size_t> used;
  for (std::size_t i = 0; i < variants.size(); ++i) {
    const Terminal& terminal = (*pasted.terminals)[pasted.instances[i].terminal];
    if (terminal.kind == CellKind::window) {
      used.insert(variants[i]);
      const Vec3& place = terminal.patch()->variants[variants[i]].captured_at;
      EXPECT_FALSE(place.x() < -2 && place.z() < 3) << "it was behind the sign";
    }
  }
  EXPECT_EQ(used.size(), 12U);
}

TEST(Appearance, OnePhotoLeavesCellsFlatUnlessADepthIsTyped) {
  LaidOutBox box = house();
  box.facades.groups[1].relief = Relief{-0.2};
  const facade::CapturedStyle result =
      facade::captureStyle(box.massing, box.facades, {photoFrom(3, 1)});
  for (const Terminal& terminal : *result.style.terminals()) {
    EXPECT_EQ(terminal.relief(), terminal.name == "window" ? Relief{-0.2} : Relief());
  }
  EXPECT_THAT(result.warnings, ::testing::IsEmpty());
}

TEST(Appearance, ASinglePoorViewGivesItsColoursAndAWarning) {
  SourcePhoto tiny = photoFrom(0, 1);
  tiny.camera.lens = tiny.camera.lens.resized(150, 100);
  tiny.load = [load = tiny.load] { return resized(load(), 150, 100); };
  const facade::CapturedStyle result =
      facade::captureStyle(house().massing, house().facades, {tiny});
  EXPECT_THAT(result.warnings, ::testing::Contains(mentions("'window'", "blurred", "nearer")));
  EXPECT_LT(worstError(result.style, "wall", wall_rgb), 2 * close);
}

TEST(Appearance, ABlackOrBurntOutPhotoIsPassedOverOrNamed) {
  for (const int level : {0, 255}) {
    SourcePhoto blank = photoFrom(0, 1);
    blank.colour_key = true;
    blank.load = [level] {
      Image image = Image::black(900, 600);
      std::ranges::fill(image.rgb, level);
      return image;
    };
    EXPECT_THAT(facade::captureStyle(house().massing, house().facades, {blank}).warnings,
                ::testing::Contains(mentions("'wall'", "stock")));
    const Style style = captured({blank, photoFrom(3, 1)});
    EXPECT_LT(worstError(style, "wall", wall_rgb), close);
    EXPECT_LT(worstError(style, "window", window_rgb), close);
  }
}

TEST(Appearance, ABlackPatchIsNotRepeated) {
  const Style style = captured({photoFrom(0, 1, {Box2(Vec2(9.5, 3), Vec2(13, 7)), Vec3::Zero()})});
  EXPECT_LT(worstError(style, "wall", wall_rgb), close);
  EXPECT_LT(worstError(style, "window", window_rgb), close);
}

TEST(Appearance, ARimMeetsTheWallButAFrameKeepsItsColour) {
  const DividedBuilding building = divide(house().massing, house().facades);
  facade::GroupSamples windows = facade::planSamples(building, {})[1];
  windows.pixels_per_m = 50;
  const auto filled = [](const Vec3& rgb) {
    Image image = Image::black(60, 90);
    for (std::size_t i = 0; i < image.rgb.size(); ++i) {
      image.rgb[i] = static_cast<std::uint8_t>(rgb[static_cast<int>(i % 3)]);
    }
    return image;
  };
  const facade::BorderMatcher borders(windows, building,
                                      {facade::WallTexture{filled(wall_rgb)}, {}, {}, {}});
  const Image shaded = borders.matched(filled(0.85 * wall_rgb));
  for (const auto& [x, y] : {std::pair(0, 45), {59, 45}, {30, 0}, {30, 89}}) {
    EXPECT_NEAR(*shaded.at(x, y), wall_rgb[0], 5) << x << ", " << y;
  }
  EXPECT_NEAR(*shaded.at(30, 45), 0.85 * wall_rgb[0], 1);
  EXPECT_EQ(borders.matched(filled({160, 150, 130})), filled({160, 150, 130}));
}

TEST(Appearance, GroupsThatNoPhotoShowsAreNamed) {
  const facade::CapturedStyle result = facade::captureStyle(house().massing, house().facades, {});
  EXPECT_THAT(result.warnings, ::testing::Contains(mentions("'window'", "stock")));
}

TEST(Projection, DoesNotPassThroughABlock) {
  const Elements model = facade::projectPhotos(
      solids({block("main", house().size), block("screen", {6, 1, 5}, {0, -9, 0})}),
      {photoFrom(0, 1)});
  const auto front = std::ranges::find_if(model.instances, [](const Instance& instance) {
    return instance.origin.isApprox(Eigen::Vector3f(-8, -4.5, 0)) && instance.x.x() > 15;
  });
  ASSERT_NE(front, model.instances.end());
  const Image picture =
      decodeImage((*model.terminals)[front->terminal].patch()->views.at(0).picture);
  const auto colour = [&](double x, double z) {
    const std::uint8_t* pixel = picture.at(static_cast<int>(x / 16 * picture.width),
                                           static_cast<int>((1 - z / 10.8) * picture.height));
    return Vec3(pixel[0], pixel[1], pixel[2]);
  };
  EXPECT_LT((colour(2, 1.7) - window_rgb).norm(), close);
  EXPECT_LT((colour(8, 8.5) - window_rgb).norm(), close);
  EXPECT_GT((colour(8, 1) - door_rgb).norm(), 100);
}

}  // namespace
}  // namespace mullion::test
