#pragma once

#include "capture/stripes/curved_facade.h"
#include "core/grammar/style.h"

namespace mullion::stripes {

/// A prism on the plan. Its parameters are `width`, `depth`, `height`; `bend`, which is 1 as it was
/// found and 0 when flat; and `bow`, in metres, which bends any plan further.
Massing massingOf(const CurvedFacade& facade);

/// A style of floors and bays, textured from the cells that lie wholly inside the outline.
Style styleOf(const CurvedFacade& facade, const Image& photo, const Ring& outline);

/// The facade laid flat, about as sharp as the photo shows its best part, and white where the
/// outline does not reach.
Image unrolled(const CurvedFacade& facade, const Image& photo, const Ring& outline);

}  // namespace mullion::stripes
