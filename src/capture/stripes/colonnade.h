#pragma once

#include "capture/facade/projector.h"
#include "capture/stripes/hall.h"

namespace mullion::stripes {

/// Mirrors the clicked columns, moves each onto its edges in the photo, and measures their radius.
void findColumns(const Image& photo, const HallStrokes& strokes, Hall& hall);

/// Finds each bay's recess. A bay matches its mirror image only when both are rectified at the
/// depth of its wall.
void findCorridor(const Image& photo, const HallStrokes& strokes, Hall& hall);

/// Rectifies a box in x and z of the wall `recess` behind the front columns of a tier, with the
/// columns masked out.
facade::MaskedImage wallPicture(const Image& photo, const Hall& hall, const HallTier& tier,
                                const Box2& box, double recess, const Vec2& size_px);

/// As `wallPicture`, for the box's mirror image, flipped.
facade::MaskedImage mirroredWallPicture(const Image& photo, const Hall& hall, const HallTier& tier,
                                        const Box2& box, double recess, const Vec2& size_px);

}  // namespace mullion::stripes
