#pragma once

#include "core/json/field.h"
#include "document/tracing.h"

namespace mullion::inline document {

Tracing readTracing(const Field& field);
Json jsonOf(const Tracing& tracing);

}  // namespace mullion::inline document
