#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/massing/volume.h"
#include "document/source_photo.h"

namespace mullion::facade {

/// A picture, with a byte for each pixel that is 255 where the pixel can be trusted.
struct MaskedImage {
  Image image;
  std::vector<std::uint8_t> mask;

  /// The part of the pixels that can be trusted.
  double coverage() const;
};

/// A rectangle in the world: `origin + a * x + b * y`, seen from outside with y up.
struct Quad {
  Vec3 origin = Vec3::Zero();
  Vec3 x = Vec3::UnitX();
  Vec3 y = Vec3::UnitZ();

  Vec3 at(double a, double b) const { return origin + a * x + b * y; }
  Vec3 normal() const { return x.cross(y).normalized(); }
};

/// The photo's pixels for each metre of the quad, in the direction that has fewest; 0 if the quad
/// faces away or is out of sight.
double resolutionOf(const Quad& quad, const Camera& camera);

/// Projective texturing of the blocks by one photo, with a depth map for visibility.
class Projector {
 public:
  /// A soft picture takes a third of the time.
  enum class Detail : std::uint8_t { soft, sharp };

  Projector(const SourcePhoto& photo, const std::vector<Volume>& volumes);

  /// The quad rectified to a frontal view of the given size. `slack_m` is how far it may lie behind
  /// the blocks' surface without counting as hidden.
  MaskedImage rectify(const Quad& quad, int width, int height, double slack_m,
                      Detail detail = Detail::sharp) const;

 private:
  bool sees(const Vec3& point, const Vec2& pixel, const Vec3& normal, double slack_m) const;

  Camera camera_;
  /// The photo's mipmap pyramid.
  std::vector<Image> pyramid_;
  /// The distance to the blocks, or 0 where the photo is marked as hidden.
  std::vector<float> depths_;
  Lens depth_lens_;
};

}  // namespace mullion::facade
