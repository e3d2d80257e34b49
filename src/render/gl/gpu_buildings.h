#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "render/gl/far_model.h"
#include "render/gl/gpu_model.h"

namespace mullion::gl {

/// All the buildings of a scene. Those out of sight are left out, and where there are many, the far
/// ones are drawn from baked faces. Of a district, only what is near is held in full.
class GpuBuildings {
 public:
  /// What it already holds of a model, or of a style's pictures, is kept.
  void set(const std::vector<std::shared_ptr<const Elements>>& models);
  /// With no buildings, those of a plot.
  const Box3& bounds() const { return bounds_; }
  bool isDistrict() const;

  /// Chooses what drawPlanned() draws, and prepares it.
  void plan(const Stage& stage, const Camera& camera);
  void drawPlanned(const Stage& stage, Shaders& shaders);
  /// `in_full` has a district's near buildings cast the shadows of their relief too.
  void drawShadows(const Stage& from_sun, Shaders& shaders, bool in_full);

 private:
  struct Entry {
    std::shared_ptr<const Elements> elements;
    Box3 bounds;
    bool can_be_far = false;
    std::optional<GpuModel> near;
    std::optional<FarModel> far;
    std::uint32_t first_id = 0;
  };
  /// An entry, and the pixels that a metre of it takes.
  using Sighting = std::pair<double, Entry*>;

  static Entry entryOf(const std::shared_ptr<const Elements>& elements, bool is_in_district);
  std::vector<Sighting> sightingsOf(const Stage& stage, const Camera& camera);
  /// Bakes the faces of each at that scale.
  void bake(const std::vector<Sighting>& wanted);

  std::vector<Entry> entries_;
  /// Each from front to back.
  std::vector<const Entry*> planned_near_;
  std::vector<const Entry*> planned_far_;
  PictureCache pictures_;
  /// These, and the far models, are in this look.
  Look baked_look_ = Look::photo;
  std::map<PictureCache::Terminals, std::vector<Swatch>> swatches_;
  Box3 bounds_;
};

/// The height of the lowest face; 0 if there is none.
double groundUnder(const std::vector<std::shared_ptr<const Elements>>& models);

}  // namespace mullion::gl
