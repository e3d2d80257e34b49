// libFuzzer's entry points. MULLION_PARSER names the parser.

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "core/base/random.h"
#include "fuzz/targets/parsers.h"
#include "mullion/error.h"

// NOLINTBEGIN(readability-identifier-naming): libFuzzer chose these names.

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

/// Changes of single bytes seldom give a sound text with an extreme number in it.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  constexpr std::array values{"0",     "-1",     "1",      "2",          "0.5",      "1e-3", "1e-9",
                              "90",    "1000",   "9999",   "2147483648", "1e30",     "null", "[]",
                              "1e308", "-1e308", "1e-320", "0/0",        "\"0 / 0\""};
  mullion::Random random(seed);
  std::string text(data, data + size);
  const std::size_t start = text.find_first_of("0123456789", random.index(size + 1));
  if (start == std::string::npos || random.chance(0.5)) {
    return LLVMFuzzerMutate(data, size, room);
  }
  const std::size_t first = text.find_last_not_of("0123456789.-", start) + 1;
  text.replace(first, text.find_first_not_of("0123456789.-e", start) - first,
               values[random.index(values.size())]);
  text.resize(std::min(text.size(), room));
  std::ranges::copy(text, data);
  return text.size();
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("MULLION_PARSER");
  try {
    mullion::test::parsers().at(name != nullptr ? name : "")(std::string(data, data + size));
  } catch (const mullion::Error&) {
    return 0;  // A refusal is an answer.
  }
  return 0;
}

// NOLINTEND(readability-identifier-naming)
