#pragma once

#include "capture/perceive/labels.h"
#include "core/image/image.h"

namespace mullion::perceive {

/// A label for each of the picture's pixels, by joint bilateral upsampling (Kopf et al., 2007): the
/// cells round a pixel vote, each by its nearness and the likeness of its colour. So borders
/// between labels move onto the picture's edges. Building or not is decided first, so that a pixel
/// whose votes are split between wall, trim and window is not lost to a tree.
LabelMap refineLabels(const CellProbabilities& coarse, const Image& picture);

}  // namespace mullion::perceive
