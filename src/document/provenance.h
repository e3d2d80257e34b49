#pragma once

#include "document/document.h"

namespace mullion::inline document {

/// Says of each face, of its openings and of the floor levels how far they can be trusted.
/// `elements` must have been made on the building's blocks.
///
/// | Provenance | Faces | Openings and levels |
/// |---|---|---|
/// | measured | a photo shows it, at a known scale | laid out on such a face |
/// | estimated | at an estimated scale; unseen, but fixed by marks | laid out or traced there |
/// | guessed | nothing shows it | on a wall with no layout |
/// | designed | a sketch, a mesh, a resized building | those too; pasted or edited rules |
void setProvenance(Elements& elements, const Document& document, const Building& building);

/// The building in its style, with its provenance.
Elements elementsOf(const Document& document, const Building& building);

}  // namespace mullion::inline document
