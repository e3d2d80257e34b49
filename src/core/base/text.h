#pragma once

#include <string>
#include <string_view>

namespace mullion {

/// A text file's bytes as UTF-8 with line feeds. UTF-16 and byte-order marks are recognised, and
/// what is not valid UTF-8 is read as Latin-1. Throws Error if the bytes are not text.
std::string decodeText(std::string_view bytes);

/// ASCII letters only.
std::string lowerCase(std::string text);

}  // namespace mullion
