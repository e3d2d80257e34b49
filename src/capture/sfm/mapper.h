#pragma once

#include <functional>

#include "capture/sfm/links.h"

namespace mullion::sfm {

/// Called with the scene each time it has grown.
using Watcher = std::function<void(const Reconstruction&)>;

/// Incremental structure from motion: registers as many views as the links allow, one at a time
/// along the strongest link, and triangulates their tracks. It starts from the held views if there
/// are any, else from the best pair. `families` gives the lens that each view shares, unless
/// another fits the view clearly better.
void placeViews(Reconstruction& scene, const std::vector<Features>& features,
                const std::vector<Link>& links, const std::vector<std::size_t>& families,
                const Progress& progress, const Watcher& watcher);

/// The world's up direction, according to a solved view's vertical edges.
std::optional<Vec3> upOf(const Reconstruction& scene, std::size_t view);

}  // namespace mullion::sfm
