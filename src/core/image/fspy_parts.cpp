// fSpy's container.

#include "core/base/error.h"
#include "core/image/codecs.h"
#include "core/image/decoders.h"

namespace mullion::inline core {

FspyParts fspyPartsOf(std::string_view bytes) {
  constexpr std::size_t header = 16;
  if (!bytes.starts_with("fspy") || bytes.size() < header) {
    fail("this is no fSpy project");
  }
  const auto number = [&](std::size_t at) -> std::size_t {
    return decoders::littleEndian(bytes, at, 4);
  };
  if (number(4) != 1) {
    fail("this fSpy project is of version {}, and only version 1 is known", number(4));
  }
  if (header + number(8) + number(12) > bytes.size()) {
    fail("this fSpy project is cut off");
  }
  if (number(12) == 0) {
    fail("this fSpy project holds no photo");
  }
  return {bytes.substr(header, number(8)), bytes.substr(header + number(8), number(12))};
}

}  // namespace mullion::inline core
