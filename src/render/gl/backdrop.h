#pragma once

#include <map>
#include <optional>
#include <vector>

#include "render/gl/contact_shading.h"
#include "render/gl/gl_buffers.h"
#include "render/gl/stage.h"

namespace mullion::gl {

/// The ground and the sky. They fill whatever nothing else has been drawn on.
class Backdrop {
 public:
  void setGround(const Landscape& landscape);
  void setShade(const GroundShade& shade);
  /// The ground fades into the sky, by half at `haze_m`.
  void draw(const Stage& stage, const Lens& lens, double ground_z, double haze_m, Shaders& shaders);

 private:
  struct Patch {
    Cover cover = Cover::bare;
    Triangles triangles;
    /// In place of the cover's picture.
    std::optional<Vec3> colour;
  };

  void draw(const Patch& patch, const Stage& stage, double ground_z, double haze_m,
            Shaders& shaders);
  void drawSky(const Stage& stage, const Lens& lens, Shaders& shaders) const;

  Cover ground_ = Cover::bare;
  std::vector<GroundStroke> strokes_;
  /// The earlier lie over the later.
  std::vector<Patch> patches_;
  std::map<Cover, GlObject> pictures_;
  std::optional<GlObject> shade_;
  Vec3 shade_box_ = Vec3::UnitZ();
  GlObject no_vertices_{GlObject::Kind::vertex_array};
};

}  // namespace mullion::gl
