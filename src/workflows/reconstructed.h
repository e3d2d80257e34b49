#pragma once

#include "capture/blocks/find_blocks.h"
#include "workflows/unmarked.h"

// Between a document and a reconstruction of some of its photos.

namespace mullion::workflows {

/// Gives `photos`, one for each view and all of one capture, their cameras, and adds the scene's
/// ties to the capture's. Views that were held are left as they are. The scene's first lenses are
/// the capture's.
void takeCameras(Document& document, const sfm::Reconstruction& scene,
                 const std::vector<std::size_t>& photos);

/// Sets the frame and the scale of a scene of all the capture's photos, and takes its cameras and
/// the building that it shows.
void takeScene(UnmarkedResult& result, sfm::Reconstruction& scene, const UnmarkedOptions& options,
               const Progress& progress);

/// Takes the cameras of a scene of all the capture's photos, and these blocks if there are any.
void takeBlocks(UnmarkedResult& result, const sfm::Reconstruction& scene, blocks::FoundBlocks found,
                bool cameras_only);

}  // namespace mullion::workflows
