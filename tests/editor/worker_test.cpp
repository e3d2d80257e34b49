#include "editor/worker.h"

#include <gmock/gmock.h>

#include "core/base/error.h"

namespace mullion::test {
namespace {

TEST(Worker, AResultThatCannotBeTakenIsAnErrorOfItsJobAndTheNextIsStillDelivered) {
  std::vector<std::string> heard;
  const auto hear = [&](const std::string& message) { heard.push_back(message); };
  editor::Worker worker(nullptr);
  worker.start("a", [](const Progress&) { return [] { fail("it does not fit"); }; }, hear);
  worker.start("b", [&](const Progress&) { return [&] { hear("done"); }; }, hear);
  worker.wait();
  EXPECT_TRUE(worker.deliver());
  EXPECT_THAT(heard, ::testing::ElementsAre("it does not fit", "done"));
}

}  // namespace
}  // namespace mullion::test
