#include "core/base/error.h"

#include <gtest/gtest.h>

#include "core/base/jobs.h"
#include "core/base/scanner.h"

namespace mullion::test {
namespace {

TEST(Errors, KeepTheirTypeThroughEveryPlace) {
  const auto nested = [](const auto& action) { within("a.txt", [&] { within("rule", action); }); };
  EXPECT_THROW(nested([] { report([](std::string_view, double) { return false; }, "Job", 0); }),
               Cancelled);
  try {
    nested([] { Scanner("\n\n  ?").expect("("); });
    FAIL();
  } catch (const ParseError& error) {
    EXPECT_EQ(error.line(), 3);
    EXPECT_EQ(error.column(), 3);
    EXPECT_EQ(error.what(), "a.txt: rule: line 3, column 3: " + std::string(error.cause()));
  }
}

}  // namespace
}  // namespace mullion::test
