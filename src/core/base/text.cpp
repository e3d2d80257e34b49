#include "core/base/text.h"

#include <algorithm>
#include <bit>

#include "core/base/error.h"

namespace mullion::inline core {
namespace {

void append(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned tails = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  text += static_cast<char>((0xff80U >> tails) | (code >> (6 * tails)));
  for (unsigned tail = tails; tail-- > 0;) {
    text += static_cast<char>(0x80U | ((code >> (6 * tail)) & 0x3fU));
  }
}

std::string fromUtf16(std::string_view bytes, bool big_endian) {
  if (bytes.size() % 2 != 0) {
    fail("the UTF-16 text is cut off");
  }
  const auto unit = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + (big_endian ? 0 : 1)]) * 256U +
           static_cast<unsigned char>(bytes[at + (big_endian ? 1 : 0)]);
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >= 0xd800 && code < 0xdc00 && at + 2 < bytes.size()) {
      at += 2;
      code = 0x10000 + ((code & 0x3ffU) << 10U) + (unit(at) & 0x3ffU);
    }
    append(text, code);
  }
  return text;
}

bool isUtf8(std::string_view bytes) {
  int tails = 0;
  for (const char byte : bytes) {
    if (tails == 0 && static_cast<unsigned char>(byte) < 0x80) {
      continue;
    }
    const int ones = std::countl_one(static_cast<unsigned char>(byte));
    if ((tails > 0) != (ones == 1) || ones > 4) {
      return false;
    }
    tails = tails > 0 ? tails - 1 : std::max(ones - 1, 0);
  }
  return tails == 0;
}

std::string toUtf8(std::string_view bytes, bool unicode_only) {
  // Without a mark, UTF-16 shows by the zero half of its first, ASCII, character.
  if (bytes.starts_with("\xff\xfe") || (bytes.size() > 1 && bytes[1] == '\0')) {
    return fromUtf16(bytes, false);
  }
  if (bytes.starts_with("\xfe\xff") || bytes.starts_with('\0')) {
    return fromUtf16(bytes, true);
  }
  if (isUtf8(bytes)) {
    return std::string(bytes);
  }
  if (unicode_only) {
    fail("its letters are in some old code page; save it as UTF-8");
  }
  std::string text;
  for (const char byte : bytes) {
    append(text, static_cast<unsigned char>(byte));
  }
  return text;
}

}  // namespace

std::string decodeText(std::string_view bytes, bool unicode_only) {
  std::string text = toUtf8(bytes, unicode_only);
  if (text.find('\0') != std::string::npos) {
    fail("this is not a text file");
  }
  text.erase(0, text.starts_with("\xef\xbb\xbf") ? 3 : 0);
  std::size_t end = std::min(text.find('\r'), text.size());
  for (std::size_t i = end; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') {
      text[end++] = text[i] == '\r' ? '\n' : text[i];
    }
  }
  text.resize(end);
  return text;
}

std::string lowerCase(std::string text) {
  std::ranges::transform(text, text.begin(), [](char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  });
  return text;
}

}  // namespace mullion::inline core
