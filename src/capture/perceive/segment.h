#pragma once

#include "capture/perceive/labels.h"
#include "capture/perceive/safetensors.h"
#include "core/image/image.h"
#include "mullion/progress.h"

namespace mullion::perceive {

/// Labels are refined on a picture no larger than this, so none finer need be decoded.
constexpr int labels_long_side = 1280;

/// What each pixel of an upright photo shows, in a map of the picture's shape. The small built-in
/// model always has a say; with DINOv2's weights, which may be null, so have that and our head.
LabelMap segment(const Image& picture, const Safetensors* backbone, const Progress& progress = {});

/// By the nearest pixel.
LabelMap resized(const LabelMap& map, int width, int height);

}  // namespace mullion::perceive
