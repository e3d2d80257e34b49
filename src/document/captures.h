#pragma once

#include <optional>
#include <vector>

#include "document/document.h"

// What belongs to a capture. Wherever one is asked for, no id stands for the project's first.

namespace mullion::inline document {

/// The id itself; for none, that of the first capture, if there is one.
CaptureId orFirst(const Document& document, CaptureId capture);

/// An empty one if the project has none.
const Capture& captureOf(const Document& document, CaptureId capture = {});
/// To be changed. The first is added if there is none.
Capture& captureFor(Document& document, CaptureId capture = {});
CaptureId addCapture(Document& document);

/// Indices of the document's photos, in order.
std::vector<std::size_t> photosOf(const Document& document, CaptureId capture);
/// Indices of the lenses that those photos use, in order.
std::vector<std::size_t> lensesOf(const Document& document, CaptureId capture);
std::size_t solvedPhotoCount(const Document& document, CaptureId capture);

/// Whether the building uses the capture's photos, or could: one that names no capture may use any.
bool mayUse(const Document& document, const Building& building, CaptureId capture);

/// The index of the capture's building with marks, which its cameras are solved against.
std::optional<std::size_t> markedIndex(const Document& document, CaptureId capture);
/// Of the building that the capture's photos show: the last that was traced or found from the air,
/// else the marked one.
std::optional<std::size_t> photographedIndex(const Document& document, CaptureId capture);

/// Moves its cameras and its buildings together.
void translate(Document& document, CaptureId capture, const Vec3& by);

}  // namespace mullion::inline document
