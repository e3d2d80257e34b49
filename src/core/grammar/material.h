#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/base/names.h"
#include "core/geometry/vectors.h"
#include "core/image/encoded_picture.h"

namespace mullion::inline core {

/// Which ways a cell may change its size. Its picture repeats that way, instead of stretching.
enum class Sizing : std::uint8_t { fixed, variable_width, variable_height, variable };
constexpr EnumNames<Sizing, 4> sizing_names{
    {"fixed", "variable_width", "variable_height", "variable"}};

/// `axis` is 0 for the width and 1 for the height.
constexpr bool variesAlong(Sizing sizing, int axis) {
  return sizing == Sizing::variable ||
         sizing == (axis == 0 ? Sizing::variable_width : Sizing::variable_height);
}

/// A cell rectified from one photo.
struct PatchView {
  /// The unit direction to the camera: x right, y up, z out of the wall.
  Vec3 direction = Vec3::UnitZ();
  EncodedPicture picture;

  bool operator==(const PatchView&) const = default;
};

/// How a surface looks, in styles, scenes and exports alike: glTF's metallic-roughness model.
struct Material {
  std::string name;
  /// The base colour, in sRGB from 0 to 1. A picture replaces it.
  Vec3 rgb = Vec3::Constant(0.8);
  /// The part of the surface that is there at all, as glTF's alpha.
  double opacity = 1;
  EncodedPicture picture;
  double roughness = 1;
  double metallic = 0;
  /// The part of the light that passes through, as through glass.
  double transmission = 0;
  /// In tangent space, laid as the picture is.
  EncodedPicture normal_map;
  /// Which ways its pictures repeat.
  Sizing sizing = Sizing::variable;
  bool is_two_sided = true;

  /// Of a photo patch: all of its terminal's views, and the indices of those that are blended by
  /// where the viewer stands. `picture` is the best of them.
  std::shared_ptr<const std::vector<PatchView>> views;
  std::vector<std::size_t> blended_views;

  /// Its picture is a photo, with the light of that day in it.
  bool hasBakedLight() const { return views != nullptr; }

  bool operator==(const Material&) const = default;
};

}  // namespace mullion::inline core
