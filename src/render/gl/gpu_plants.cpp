#include "render/gl/gpu_plants.h"

#include "core/scenery/foliage.h"
#include "core/scenery/noise.h"
#include "core/scenery/textures.h"

namespace mullion::gl {
namespace {

struct PlantVertex {
  Eigen::Vector3f centre;
  Eigen::Vector3f normal;
  Eigen::Vector3f rgb;
  Eigen::Vector2f spread;
  Eigen::Vector2f uv;
};

struct PlantMesh {
  std::vector<PlantVertex> vertices;
  std::vector<std::uint32_t> indices;

  void add(const LeafSpray& spray, double turn_radians) {
    Vec2 spread = Eigen::Rotation2Dd(turn_radians) * Vec2::Constant(spray.radius_m);
    for (const auto& [u, v] : {std::pair(1.0F, 1.0F), {0.0F, 1.0F}, {0.0F, 0.0F}, {1.0F, 0.0F}}) {
      vertices.push_back({spray.centre.cast<float>(),
                          spray.normal.cast<float>(),
                          spray.rgb.cast<float>(),
                          spread.cast<float>(),
                          {u, v}});
      spread = Vec2(-spread.y(), spread.x());
    }
    addFan(indices, vertices.size(), 4);
  }

  void add(const Limb& limb) {
    constexpr int sides = 6;
    const Eigen::Vector3f bark(0.27F, 0.25F, 0.21F);
    const Vec3 along = (limb.axis.to - limb.axis.from).normalized();
    const auto corner = [&](int side, bool at_tip) {
      const Vec3 out =
          Eigen::AngleAxisd(radians(360.0 * side / sides), along) * along.unitOrthogonal();
      const Vec3 place = at_tip ? limb.axis.to + limb.tip_radius_m * out
                                : limb.axis.from + limb.foot_radius_m * out;
      vertices.push_back({place.cast<float>(), out.cast<float>(), bark, {0, 0}, {0.5F, 0.5F}});
    };
    for (int side = 0; side < sides; ++side) {
      corner(side, false);
      corner(side + 1, false);
      corner(side + 1, true);
      corner(side, true);
      addFan(indices, vertices.size(), 4);
    }
  }
};

}  // namespace

void GpuPlants::set(const std::vector<Plant>& plants, double ground_z) {
  if (plants == plants_ && ground_z == ground_z_) {
    return;
  }
  plants_ = plants;
  ground_z_ = ground_z;
  bounds_.setEmpty();
  triangles_.reset();
  if (plants.empty()) {
    return;
  }
  const Foliage foliage = grow(plants, ground_z);
  PlantMesh mesh;
  for (int index = 0; const LeafSpray& spray : foliage.sprays) {
    mesh.add(spray, radians(360) * hashed(index++, 0, 0));
    bounds_.extend(
        Box3(spray.centre.array() - spray.radius_m, spray.centre.array() + spray.radius_m));
  }
  for (const Limb& limb : foliage.limbs) {
    mesh.add(limb);
    bounds_.extend(limb.axis.from);
  }
  triangles_.emplace(mesh.vertices, mesh.indices, std::initializer_list<int>{3, 3, 3, 2, 2});
  if (!leaves_) {
    leaves_ = textureOf(TextureUnit::leaves, leafPicture(), GL_LINEAR_MIPMAP_NEAREST);
  }
}

void GpuPlants::draw(const Stage& stage, Shaders& shaders) const {
  if (!triangles_ || !leaves_) {
    return;
  }
  const Shader& shader = shaders.use(stage, "plant");
  shader.set("right", Vec3(stage.pose.camera_from_world.row(0)));
  shader.set("up", Vec3(stage.pose.camera_from_world.row(1)));
  shader.set("leaf_id", static_cast<double>(SurfaceMap::leaves));
  bindTexture(TextureUnit::leaves, *leaves_);
  triangles_->draw();
}

}  // namespace mullion::gl
