#include "core/base/jobs.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <vector>

#include "core/base/error.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

TEST(Jobs, VisitsEachIndexOnce) {
  std::vector<int> visits(1000);
  parallelFor(visits.size(), [&](std::size_t index) { ++visits[index]; });
  EXPECT_THAT(visits, testing::Each(1));
  parallelFor(0, [](std::size_t) { FAIL(); });
}

TEST(Jobs, PassesOnTheFailureOfTheLowestIndex) {
  const auto body = [](std::size_t index) {
    if (index >= 499) {
      fail("index {}", index);
    }
  };
  for (int attempt = 0; attempt < 20; ++attempt) {
    EXPECT_EQ(refusal([&] { parallelFor(1000, body); }), "index 499");
  }
}

TEST(Jobs, ProgressRisesToOne) {
  std::vector<double> fractions;
  const Progress progress = [&](std::string_view task, double fraction) {
    EXPECT_EQ(task, "counting");
    fractions.push_back(fraction);
    return true;
  };
  parallelFor(50, progress, "counting", [](std::size_t) {});
  ASSERT_FALSE(fractions.empty());
  EXPECT_TRUE(std::ranges::is_sorted(fractions));
  EXPECT_EQ(fractions.back(), 1);
}

TEST(Jobs, CancellingStopsTheWork) {
  std::atomic<int> done = 0;
  const Progress progress = [](std::string_view, double fraction) { return fraction < 0.01; };
  const auto job = [&] { parallelFor(10000, progress, "", [&](std::size_t) { ++done; }); };
  EXPECT_EQ(refusal(job), "cancelled");
  EXPECT_LT(done, 1000);
}

}  // namespace
}  // namespace mullion::test
