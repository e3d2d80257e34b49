#include "mullion/text.h"

#include "api/values.h"
#include "document/edits/block_edits.h"
#include "workflows/from_the_air.h"

namespace mullion {

Points pointsIn(const std::string& text) {
  return pointsOf(workflows::parsePoints(text, "the point"));
}

double metresIn(const std::string& text) {
  const Expression length = parseTyped(text, 1);
  const double metres = length.names().empty() ? length.evaluate(NamedValues()) : NAN;
  if (!std::isfinite(metres)) {
    fail("'{}' is no length; write it like 12, 3.5 m or 12' 6\"", text);
  }
  return metres;
}

}  // namespace mullion
