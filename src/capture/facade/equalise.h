#pragma once

#include <vector>

#include "capture/facade/samples.h"

namespace mullion::facade {

/// Gain compensation, which takes exposure and shade out of the samples. For each photo and each
/// orientation of face, the channels are scaled so that the diffuse groups there match their colour
/// in the key photos. With no key, the photo that shows most of those groups is the key. A building
/// that the keys show in deep shade is brightened.
void equalise(std::vector<GroupSamples>& groups, const DividedBuilding& building,
              const std::vector<SourcePhoto>& photos);

}  // namespace mullion::facade
