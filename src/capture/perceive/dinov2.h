#pragma once

#include "capture/perceive/matrix_product.h"
#include "capture/perceive/safetensors.h"
#include "core/image/image.h"
#include "mullion/progress.h"

namespace mullion::perceive {

/// One row of `values` for each patch of a grid that covers the picture, in rows from the top.
struct PatchFeatures {
  int columns = 0;
  int rows = 0;
  Rows values;
};

/// Runs the vision transformer DINOv2-small (Oquab et al., 2023) on the picture, resized to about
/// `patches` patches. A patch's features are the outputs of blocks 8 and 12, each through the final
/// norm, as in training/backbone.py.
PatchFeatures runDinov2(const Safetensors& weights, const Image& picture, int patches,
                        const Progress& progress);

}  // namespace mullion::perceive
