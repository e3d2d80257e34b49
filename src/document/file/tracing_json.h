#pragma once

#include "core/json/field.h"
#include "document/document.h"

namespace mullion::inline document {

Tracing readTracing(const Field& field, const std::vector<Photo>& photos);
Json jsonOf(const Tracing& tracing, const std::vector<Photo>& photos);

}  // namespace mullion::inline document
