#include "document/file/format.h"

#include <limits>

namespace mullion::inline document {

void checkFormat(const Field& root) {
  const int format = root["format"].integer(1, std::numeric_limits<int>::max());
  if (format > file_format) {
    fail("it is in format {}, and this Mullion reads up to {}; use a later Mullion", format,
         file_format);
  }
}

}  // namespace mullion::inline document
