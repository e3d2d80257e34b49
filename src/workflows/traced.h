#pragma once

#include <memory>

#include "document/document.h"
#include "mullion/progress.h"

// Halls and curved facades, from strokes on one photo.

namespace mullion::workflows {

struct TracedShape;

struct Traced {
  Document document;
  std::size_t building = 0;
  /// Never null. It is defined in traced_shape.h.
  std::shared_ptr<const TracedShape> shape;
};

/// The index of the building that was traced on this photo.
std::optional<std::size_t> tracedIndex(const Document& document, PhotoId photo);

/// With the photo's camera, and the blocks and style of the building that is traced on it. A pasted
/// style and edited rules stay. Throws Error, with the cause, if the strokes give no building.
Traced withTracing(Document document, Tracing tracing, const Progress& progress = {});

/// Solves a traced building's strokes again.
Document retraced(Document document, BuildingId building, const Progress& progress = {});
/// Those of each of a capture's traced buildings.
Document retraced(Document document, CaptureId capture, const Progress& progress = {});

/// Of this building, or else the first curved facade, as a PNG or a JPEG.
void saveUnrolledFacade(const Document& document, std::optional<std::size_t> building,
                        const std::filesystem::path& path, const InputFiles& inputs);

}  // namespace mullion::workflows
