#pragma once

#include "capture/stripes/curved_facade.h"
#include "document/tracing.h"
#include "synthetic/striped_surface.h"
#include "synthetic/timber_hall.h"

// Strokes on generated photos, each point about a pixel off, and how near a result comes to the
// truth.

namespace mullion::test {

std::vector<Vec2> shaken(std::vector<Vec2> pixels, std::uint64_t seed);

HallStrokes strokesOn(const synthetic::TimberHall& hall);

/// The furthest that the found plan is from the true one, as a part of its chord.
double planErrorOf(const stripes::CurvedFacade& found, const synthetic::StripedSurface& truth);

}  // namespace mullion::test
