#pragma once

#include <vector>

#include "capture/facade/samples.h"

namespace mullion {

/// Takes exposure and shading out of the samples. For each photo and each way that a face looks,
/// the channels are scaled so that the diffuse groups there match their colour in the key photos;
/// with no key, the photo that shows most of them is the key.
void equalise(std::vector<GroupSamples>& groups, const DividedBuilding& building,
              const std::vector<SourcePhoto>& photos);

}  // namespace mullion
