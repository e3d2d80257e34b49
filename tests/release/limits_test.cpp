#include "support/folders.h"
#include "support/past_limits.h"
#include "support/refusal.h"
#include "support/shell.h"

namespace mullion::test {
namespace {

TEST(Limits, PastEachTheFileIsRefusedByNameWithinTwoGigabytes) {
  for (const PastLimit& input : pastLimits()) {
    SCOPED_TRACE(input.name);
    const ScratchFolder folder;
    input.write(folder / input.file);
    const ShellResult result = runIn(folder.path(), input.line());
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.error, mentions(input.file, input.cause));
    EXPECT_EQ(std::ranges::count(result.error, '\n'), 1);
  }
}

}  // namespace
}  // namespace mullion::test
