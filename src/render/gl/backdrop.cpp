#include "render/gl/backdrop.h"

#include "core/scenery/ground.h"
#include "core/scenery/textures.h"

namespace mullion::gl {
namespace {

const Vec3 bare_rgb(0.64, 0.64, 0.61);
const Vec3 kerb_rgb(0.70, 0.69, 0.66);
constexpr double kerb_width_m = 0.16;

Triangles trianglesOf(const std::vector<Ring>& pieces) {
  std::vector<Eigen::Vector3f> vertices;
  std::vector<std::uint32_t> indices;
  for (const Ring& piece : pieces) {
    for (const Vec2& point : piece) {
      vertices.emplace_back(point.homogeneous().cast<float>());
    }
    addFan(indices, vertices.size(), piece.size());
  }
  return {vertices, indices, {3}};
}

/// Strips along the inside of the region's edges.
std::vector<Ring> kerbsOf(const Region& region) {
  std::vector<Ring> strips;
  for (const Ring& ring : region) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vec2& to = ring[(i + 1) % ring.size()];
      const Vec2 along = (to - ring[i]).normalized();
      const Vec2 inward = kerb_width_m * Vec2(-along.y(), along.x());
      strips.push_back({ring[i], to, to + inward, ring[i] + inward});
    }
  }
  return strips;
}

/// Out to the horizon all round.
Triangles wholePlane(const Vec3& eye) {
  const std::vector<Eigen::Vector3f> vertices{eye.head<2>().homogeneous().cast<float>(),
                                              {1, 0, 0},
                                              {0, 1, 0},
                                              {-1, 0, 0},
                                              {0, -1, 0},
                                              {1, 0, 0}};
  std::vector<std::uint32_t> indices;
  addFan(indices, vertices.size(), vertices.size());
  return {vertices, indices, {3}};
}

}  // namespace

void Backdrop::setGround(const Landscape& landscape) {
  if (landscape.ground == ground_ && landscape.strokes == strokes_) {
    return;
  }
  ground_ = landscape.ground;
  strokes_ = landscape.strokes;
  patches_.clear();
  const GroundRegions regions = regionsOf(landscape);
  for (const Cover cover : {Cover::road, Cover::paving, Cover::grass}) {
    const Region& region = regions[static_cast<std::size_t>(cover)];
    if (!region.empty() && cover != Cover::grass) {
      patches_.push_back({cover, trianglesOf(kerbsOf(region)), kerb_rgb});
    }
    if (!region.empty()) {
      patches_.push_back({cover, trianglesOf(trapezoids(region))});
    }
  }
}

void Backdrop::setShade(const GroundShade& shade) {
  shade_ = makeTexture(TextureUnit::contact, GL_LINEAR, GL_CLAMP_TO_EDGE);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, shade.side_px, shade.side_px, 0, GL_RED, GL_UNSIGNED_BYTE,
               shade.openness.data());
  shade_box_ << shade.corner, shade.side_m;
}

void Backdrop::draw(const Patch& patch, const Stage& stage, double ground_z, double haze_m,
                    Shaders& shaders) {
  const bool is_covered =
      !patch.colour && patch.cover != Cover::bare && stage.output == Output::lit;
  const Shader& shader = shaders.use(stage, "ground", is_covered ? "#define COVERED\n" : "");
  if (is_covered) {
    if (!pictures_.contains(patch.cover)) {
      pictures_.emplace(patch.cover, textureOf(TextureUnit::cover, coverPicture(patch.cover)));
    }
    bindTexture(TextureUnit::cover, pictures_.at(patch.cover));
  }
  shader.set("cover_period_m", cover_period_m);
  shader.set("patchiness", patch.cover == Cover::grass ? 0.34 : 0.12);
  shader.set("plain_colour", patch.colour.value_or(bare_rgb));
  shader.set("contact_box", shade_box_);
  shader.set("ground_z", ground_z);
  shader.set("haze_m", haze_m);
  shader.set("id",
             static_cast<double>(SurfaceMap::ground + static_cast<std::uint32_t>(patch.cover)));
  patch.triangles.draw();
}

void Backdrop::drawSky(const Stage& stage, const Lens& lens, Shaders& shaders) const {
  const Shader& shader =
      shaders.use(stage, "sky", stage.sky.cloudiness > 0 ? "#define CLOUDS\n" : "");
  shader.set("zenith", stage.sky.zenith);
  shader.set("cloud_top", stage.sky.cloud_top);
  shader.set("cloud_foot", stage.sky.cloud_foot);
  shader.set("cloudiness", stage.sky.cloudiness);
  const Vec2 half = Vec2(lens.width, lens.height) / 2;
  const Vec2 middle = half - lens.principal_px;
  Mat3 camera_from_clip;
  camera_from_clip << half.x(), 0, middle.x(), 0, half.y(), middle.y(), 0, 0, lens.focal_px;
  const Eigen::Matrix3f rays =
      (stage.pose.camera_from_world.transpose() * camera_from_clip).cast<float>();
  glUniformMatrix3fv(shader.location("ray_from_clip"), 1, GL_FALSE, rays.data());
  glBindVertexArray(no_vertices_.id());
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

void Backdrop::draw(const Stage& stage, const Lens& lens, double ground_z, double haze_m,
                    Shaders& shaders) {
  // All of it lies at one depth, behind the rest, so each pixel is shaded once, by the first.
  glDepthRange(backdrop_depth, backdrop_depth);
  if (stage.pose.centre.z() > ground_z && shade_) {
    bindTexture(TextureUnit::contact, *shade_);
    for (const Patch& patch : patches_) {
      draw(patch, stage, ground_z, haze_m, shaders);
    }
    draw({ground_, wholePlane(stage.pose.centre)}, stage, ground_z, haze_m, shaders);
  }
  drawSky(stage, lens, shaders);
  glDepthRange(0, 1);
}

}  // namespace mullion::gl
