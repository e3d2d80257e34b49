#pragma once

#include "capture/facade/projector.h"

namespace mullion::stripes {

/// How common each colour is on a building. What stands in front of it has rare ones.
class Palette {
 public:
  void add(const facade::MaskedImage& picture);
  double rarityOf(const std::uint8_t* rgb) const;

 private:
  std::vector<double> counts_ = std::vector<double>(512, 1);
  double total_ = 512;
};

/// `own`, with what is hidden in it taken from `mirror`, of the same size, along a seam where they
/// agree. What both hide is drawn in from the sides.
Image completedFromMirror(const facade::MaskedImage& own, const facade::MaskedImage& mirror,
                          const Palette& palette);

/// The colour that this part of the trusted pixels is darker than.
Vec3 colourOf(const facade::MaskedImage& picture, double rank = 0.5);

/// The indices of pictures that can be trusted, those most like the others first.
std::vector<std::size_t> typicalFirst(const std::vector<facade::MaskedImage>& pictures);

/// With its mirror image beside it, so that it repeats with no seam.
Image doubled(const Image& picture);

}  // namespace mullion::stripes
