#pragma once

#include "capture/facade/projector.h"

namespace mullion::stripes {

/// A colour histogram of a building. Occluders have colours that are rare in it.
class Palette {
 public:
  void add(const facade::MaskedImage& picture);
  double rarityOf(const std::uint8_t* rgb) const;

 private:
  std::vector<double> counts_ = std::vector<double>(512, 1);
  double total_ = 512;
};

/// `own`, with its hidden parts taken from `mirror`, of the same size, along a graph-cut seam.
/// Parts hidden in both are filled from the sides.
Image completedFromMirror(const facade::MaskedImage& own, const facade::MaskedImage& mirror,
                          const Palette& palette);

/// The trusted pixels' colour at this quantile of brightness.
Vec3 colourOf(const facade::MaskedImage& picture, double rank = 0.5);

/// The indices of pictures that can be trusted, those most like the others first.
std::vector<std::size_t> typicalFirst(const std::vector<facade::MaskedImage>& pictures);

/// The picture beside its mirror image, so that it tiles with no seam.
Image doubled(const Image& picture);

}  // namespace mullion::stripes
