#include "render/gl/renderer.h"

#include <algorithm>
#include <map>

#include "core/scenery/textures.h"
#include "render/gl/backdrop.h"
#include "render/gl/distortion.h"
#include "render/gl/frame_target.h"
#include "render/gl/gpu_buildings.h"
#include "render/gl/gpu_plants.h"
#include "render/gl/shadow_map.h"

namespace mullion::gl {
namespace {

constexpr int draft_shadow_side = 1024;
constexpr int full_shadow_side = 4096;
/// A pass is drawn in bands of about this many pixels, and can be given up between them.
constexpr int band_pixels = 1'000'000;
/// Past this many pixels, a picture is fine enough with two passes.
constexpr int large_picture_pixels = 8'000'000;
constexpr double haze_diagonals = 14;
constexpr double shadow_softness_px = 2.2;

/// Within a pixel: no two share a row or a column, and each pair is balanced.
Vec2 jitterOf(int pass) {
  constexpr std::array<std::array<int, 2>, Renderer::passes> sixteenths{
      {{1, -3}, {-1, 3}, {5, 1}, {-3, -5}, {-5, 5}, {7, -7}, {-7, -1}, {3, 7}}};
  const auto [x, y] = sixteenths[pass % Renderer::passes];
  return Vec2(x, y) / 16;
}

/// Stratified from 0 to 1. The first few passes are spread evenly too.
double sampleOf(int pass) {
  constexpr std::array<int, Renderer::passes> strata{2, 6, 0, 4, 3, 7, 1, 5};
  return (strata[pass % Renderer::passes] + 0.5) / Renderer::passes;
}

}  // namespace

struct Renderer::State {
  Shaders shaders;
  GpuBuildings buildings;
  GpuPlants plants;
  Backdrop backdrop;
  GlObject noise = textureOf(TextureUnit::noise, noisePicture(), GL_LINEAR);
  /// By their sides.
  std::map<int, ShadowMap> shadow_maps;
  /// For drafts, which may have another size, and for the rest.
  std::array<FrameTarget, 2> targets;
  Scenery scenery;
  Models models;
  /// Of the buildings and plants.
  Box3 bounds;
  double ground_z = 0;

  void forgetShadows() {
    for (auto& [side, map] : shadow_maps) {
      map.forget();
    }
  }

  void arrange() {
    ground_z = groundUnder(models);
    plants.set(scenery.landscape.plants, ground_z);
    backdrop.setShade(shadeGround(models, scenery.landscape.plants, ground_z));
    bounds = buildings.bounds().merged(plants.bounds());
    forgetShadows();
  }

  /// The nearest and the farthest depth that a pass holds.
  std::pair<double, double> depthRange(const Pose& pose) const {
    // Far enough that all lies before the backdrop.
    const double far = 2 * ((pose.centre - bounds.center()).norm() + bounds.diagonal().norm());
    return {std::max(0.3 * bounds.exteriorDistance(pose.centre), 1e-4 * far), far};
  }

  /// One shadow map would be too coarse for a district, so there it covers what lies ahead. It
  /// moves in steps, to be drawn seldom.
  Box3 shadedPart(const Pose& pose) const {
    constexpr double least_reach_m = 200;
    if (!buildings.isDistrict()) {
      return bounds;
    }
    const double away = std::max(pose.centre.z() - ground_z, bounds.exteriorDistance(pose.centre));
    const double reach =
        least_reach_m * std::exp2(std::ceil(std::log2(std::max(2.5 * away / least_reach_m, 1.0))));
    const Vec3 ahead = pose.centre + 0.75 * reach * pose.camera_from_world.row(2).transpose();
    const Vec3 middle = (4 * ahead / reach).array().round() * reach / 4;
    const Box3 part =
        bounds.intersection(Box3(Vec3(middle.x() - reach, middle.y() - reach, bounds.min().z()),
                                 Vec3(middle.x() + reach, middle.y() + reach, bounds.max().z())));
    return part.isEmpty() ? bounds : part;
  }

  /// Completes the stage for one pass, and clears the target for it. A draft has no jitter.
  FrameTarget& begin(Stage& stage, Camera& camera, std::optional<int> pass) {
    stage.coverage_sample = sampleOf(pass.value_or(0));
    camera.lens.principal_px += pass ? jitterOf(*pass) : Vec2::Zero();
    const auto [near, far] = depthRange(camera.pose);
    stage.clip_from_world = clipFromWorld(camera, near, far);
    stage.pose = camera.pose;
    stage.sky = SkyPalette::of(scenery.sky);
    stage.sun = scenery.light.direction();
    stage.lamp_distance_m = scenery.light.lampDistance(buildings.bounds());
    stage.lamp = buildings.bounds().center() + stage.lamp_distance_m * stage.sun;

    glEnable(GL_DEPTH_TEST);
    glDisable(GL_SCISSOR_TEST);
    glFrontFace(GL_CW);
    bindTexture(TextureUnit::noise, noise);
    buildings.plan(stage, camera);
    if (stage.output != Output::tinted) {
      const int side = stage.is_draft ? draft_shadow_side : full_shadow_side;
      // Taken out of step with the pixel's own jitter, which it would cancel at some scale.
      const Vec2 jitter = pass ? Vec2(shadow_softness_px * jitterOf(3 * *pass + 2)) : Vec2::Zero();
      ShadowMap& map = shadow_maps.try_emplace(side, side).first->second;
      if (buildings.isDistrict() && pass == 0) {
        map.forget();  // Other buildings may be near now.
      }
      map.prepare(stage, shadedPart(camera.pose), jitter, [&](const Stage& from_sun) {
        buildings.drawShadows(from_sun, shaders, !stage.is_draft);
        plants.draw(from_sun, shaders);
      });
    }
    FrameTarget& target = targets[stage.is_draft ? 0 : 1];
    target.bind(camera.lens.width, camera.lens.height);
    glClear(GL_DEPTH_BUFFER_BIT | (stage.output == Output::tinted ? GL_COLOR_BUFFER_BIT : 0));
    return target;
  }

  void draw(const Stage& stage, const Lens& lens) {
    buildings.drawPlanned(stage, shaders);
    plants.draw(stage, shaders);
    if (stage.output != Output::tinted) {
      backdrop.draw(stage, lens, ground_z, haze_diagonals * bounds.diagonal().norm(), shaders);
    }
  }

  FrameTarget& drawWhole(Stage stage, Camera camera, std::optional<int> pass) {
    FrameTarget& target = begin(stage, camera, pass);
    draw(stage, camera.lens);
    return target;
  }

  /// The mean of all passes, through the camera's lens.
  Rgba antialiased(const Stage& stage, const Camera& camera) {
    const Lens pinhole = pinholeCovering(camera.lens);
    if (stage.is_draft) {
      return distort(drawWhole(stage, {pinhole, camera.pose}, std::nullopt).read(), pinhole,
                     camera.lens);
    }
    PassSum sum;
    const int count = pinhole.width * pinhole.height > large_picture_pixels ? 2 : passes;
    for (int pass = 0; pass < count; ++pass) {
      sum.add(drawWhole(stage, {pinhole, camera.pose}, pass).read().bytes);
    }
    return distort({pinhole.width, pinhole.height, sum.mean()}, pinhole, camera.lens);
  }
};

Renderer::Renderer(const std::vector<Elements>& models, const Scenery& scenery)
    : state_(std::make_unique<State>()) {
  state_->scenery = scenery;
  state_->backdrop.setGround(scenery.landscape);
  for (const Elements& elements : models) {
    state_->models.push_back(std::make_shared<Elements>(elements));
  }
  state_->buildings.set(state_->models);
  state_->arrange();
}

Renderer::~Renderer() = default;

void Renderer::setModels(const Models& models) {
  if (models != state_->models) {
    state_->buildings.set(models);
    state_->models = models;
    state_->arrange();
  }
}

void Renderer::setScenery(const Scenery& scenery) {
  state_->backdrop.setGround(scenery.landscape);
  const Scenery old = std::exchange(state_->scenery, scenery);
  if (old.landscape.plants != scenery.landscape.plants) {
    state_->arrange();
  } else if (old.light.direction() != scenery.light.direction()) {
    state_->forgetShadows();
  }
}

const Models& Renderer::models() const {
  return state_->models;
}

const Scenery& Renderer::scenery() const {
  return state_->scenery;
}

const Box3& Renderer::bounds() const {
  return state_->buildings.bounds();
}

double Renderer::groundZ() const {
  return state_->ground_z;
}

Image Renderer::draft(const Camera& camera, Look look) {
  return state_->drawWhole({.look = look, .is_draft = true}, camera, std::nullopt).read().colour();
}

std::optional<Image> Renderer::pass(const Camera& camera, Look look, int index,
                                    const std::function<bool()>& is_wanted) {
  Stage stage{.look = look, .pass_sample = sampleOf(index)};
  Camera jittered = camera;
  FrameTarget& target = state_->begin(stage, jittered, index);
  const Lens& lens = jittered.lens;
  const int rows = std::max(band_pixels / lens.width, 1);
  glEnable(GL_SCISSOR_TEST);
  for (int row = 0; row < lens.height; row += rows) {
    glFinish();
    if (!is_wanted()) {
      return std::nullopt;
    }
    glScissor(0, row, lens.width, rows);
    state_->draw(stage, lens);
  }
  return target.read().colour();
}

Image Renderer::picture(const Camera& camera, Look look) {
  return state_->antialiased({.look = look}, camera).colour();
}

Cutout Renderer::cutout(const Camera& camera, const Tint& tint, bool is_draft) {
  const Rgba mean = state_->antialiased(
      {.output = Output::tinted, .is_draft = is_draft, .tint = tint, .is_weathered = false},
      camera);
  return {mean.colour(), mean.alpha()};
}

SurfaceMap Renderer::surfaces(const Camera& camera, bool is_draft) {
  FrameTarget& target =
      state_->drawWhole({.output = Output::surfaces, .is_draft = is_draft}, camera, std::nullopt);
  const Rgba& codes = target.read();
  SurfaceMap map{codes.width, codes.height, {}, codes.alpha(), target.readDepths()};
  map.ids.resize(map.brightness.size());
  const auto [near, far] = state_->depthRange(camera.pose);
  const auto product = static_cast<float>(near * far);
  const auto nearest = static_cast<float>(near);
  const auto span = static_cast<float>(far - near);
  for (std::size_t i = 0; i < map.ids.size(); ++i) {
    const std::uint8_t* code = &codes.bytes[4 * i];
    map.ids[i] = code[0] + 256U * (code[1] + 256U * code[2]);
    map.depths_m[i] = map.ids[i] < SurfaceMap::leaves
                          ? std::numeric_limits<float>::infinity()
                          : product / (nearest + (1 - map.depths_m[i]) * span);
  }
  return map;
}

std::vector<Vec3> normalsById(const Models& models) {
  std::vector<Vec3> normals(SurfaceMap::first_face, Vec3::Zero());
  for (const std::shared_ptr<const Elements>& elements : models) {
    for (const DressedFace& dressed : elements->faces) {
      normals.push_back(dressed.face.frame.normal);
    }
    normals.emplace_back(Vec3::Zero());
  }
  return normals;
}

}  // namespace mullion::gl
