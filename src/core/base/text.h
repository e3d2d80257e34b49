#pragma once

#include <string>
#include <string_view>

namespace mullion {

/// A text file's bytes as UTF-8 with line feeds. UTF-16 and byte-order marks are recognised. What
/// is not valid UTF-8 is read as Latin-1, unless a wrong guess at the code page would spoil names:
/// then `unicode_only` refuses it. Throws Error if the bytes are not text.
std::string decodeText(std::string_view bytes, bool unicode_only = false);

/// ASCII letters only.
std::string lowerCase(std::string text);

}  // namespace mullion
