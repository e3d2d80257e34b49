#pragma once

#include "capture/stripes/curved_facade.h"
#include "capture/stripes/hall.h"
#include "document/document.h"
#include "mullion/progress.h"

// Halls and curved facades, from strokes on one photo.

namespace mullion::workflows {

using TracedShape = std::variant<stripes::Hall, stripes::CurvedFacade>;

struct Traced {
  Document document;
  std::size_t building = 0;
  /// In its own frame, with its own camera.
  TracedShape shape;
  /// Of a hall: the lines that its bands may be picked from, in pixels.
  std::vector<Segment2> band_lines;
};

/// The index of the building that was traced on a photo of this name.
std::optional<std::size_t> tracedIndex(const Document& document, const std::string& photo);

/// With the photo's camera, and the blocks and style of the building that is traced on it. A pasted
/// style and edited rules stay. Throws Error, with the cause, if the strokes give no building.
Traced withTracing(Document document, Tracing tracing, const Progress& progress = {});

/// Solves the strokes of each traced building again; without `all`, only of those with no style.
Document retraced(Document document, bool all, const Progress& progress = {});

/// Of this building, or else the first curved facade, as a PNG or a JPEG.
void saveUnrolledFacade(const Document& document, std::optional<std::size_t> building,
                        const std::filesystem::path& path, const InputFiles& inputs);

}  // namespace mullion::workflows
