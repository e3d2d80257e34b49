#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mullion::inline core {

/// A text file's bytes as UTF-8 with line feeds. UTF-16 and byte-order marks are recognised. What
/// is not valid UTF-8 is read as Latin-1, unless a wrong guess at the code page would spoil names:
/// then `unicode_only` refuses it. Throws Error if the bytes are not text.
std::string decodeText(std::string_view bytes, bool unicode_only = false);

/// The metres in `12`, `12,5 m`, `40 ft`, `12' 6"` and the like. Nothing if it is no length, or
/// could be two, as `1,200`.
std::optional<double> lengthIn(std::string_view text, double bare_unit_m = 1);

/// ASCII letters only.
std::string lowerCase(std::string text);

}  // namespace mullion::inline core
