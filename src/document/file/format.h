#pragma once

#include "core/json/field.h"

namespace mullion::inline document {

/// The number that this version writes, and the highest that it reads.
constexpr int file_format = 2;

/// Refuses a file of a later format, naming its number.
void checkFormat(const Field& root);

}  // namespace mullion::inline document
