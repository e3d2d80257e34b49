#pragma once

#include "core/json/field.h"
#include "document/document.h"

namespace mullion::inline document {

Tower readTower(const Field& field);
Json jsonOf(const Tower& tower);

Datum readDatum(const Field& root);
/// What is as usual is left out.
void writeDatum(const Datum& datum, Json& root);

}  // namespace mullion::inline document
