#include "core/grammar/spacing.h"

#include <rapidcheck.h>

#include "support/buildings.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

/// The widths of the cells that an operation makes of a wall, where `W` ends each part.
std::vector<double> widths(const std::string& operation, double width) {
  const Vec3 size(width, 1, 1);
  const Elements model =
      derive(solids({block("b", size)}),
             plainStyle("B --> comp(f) { side : " + operation + " } W --> i(\"wall\")"));
  std::vector<double> result;
  for (const Box2& cell : cellsOn(frontOf(size), model, CellKind::wall)) {
    result.push_back(cell.sizes().x());
  }
  return result;
}

auto are(const std::vector<double>& expected) {
  return Pointwise(DoubleNear(1e-5), expected);
}

TEST(Split, GivesTheResultsInEsrisReference) {
  EXPECT_THAT(widths("split(x) { 3.3 : W | ~3 : W | 5 : W }", 10), are({3.3, 1.7, 5}));
  EXPECT_THAT(widths("split(x) { '0.5 : W | '0.6 : W | 3 : W }", 10), are({5, 5}));
  EXPECT_THAT(widths("split(x) { 2 : W | 1 : W }*", 10), are({2, 1, 2, 1, 2, 1, 1}));
  EXPECT_THAT(widths("split(x) { ~2.1 : W }*", 10), are({2, 2, 2, 2, 2}));
  EXPECT_THAT(widths("split(x) { 1 : W | { ~1 : W | 0.2 : W | ~1 : W }* | 1 : W }", 10),
              are({1, .9, .2, .9, .9, .2, .9, .9, .2, .9, .9, .2, .9, 1}));
}

TEST(Fit, RepeatsShareOneMultiplierPlusAtMostOne) {
  const std::string rule = "fit(x) { ~1 : W | { 2 : W }* | ~2 : W | { 5 : W }* }";
  EXPECT_THAT(widths(rule, 17), are({1, 2, 2, 2, 5, 5}));
  EXPECT_THAT(widths(rule, 19), are({1, 2, 2, 2, 2, 5, 5}));
  EXPECT_THAT(widths(rule, 22), are({1, 2, 2, 2, 5, 5, 5}));
}

TEST(Fit, ANarrowFaceShrinksItsWallsAndThenLosesItsSmallestFeatures) {
  const std::string rule = "fit(x) { 0.5 : W | ~1 : W | 2 : W | ~1 : W | 1 : W }";
  EXPECT_THAT(widths(rule, 4.5), are({0.5, 0.5, 2, 0.5, 1}));
  EXPECT_THAT(widths(rule, 3.6), are({0.3, 2, 0.3, 1}));
  EXPECT_THAT(widths(rule, 3), are({0.5, 2, 0.5}));
  EXPECT_THAT(widths(rule, 1), are({0.5, 0.5}));
}

TEST(Fit, ASymmetricRuleLosesMirroredFeaturesTogether) {
  EXPECT_THAT(widths("fit(x) { 1 : W | ~1 : W | 2 : W | ~1 : W | 1 : W }", 4), are({1, 2, 1}));
}

TEST(Fit, SlenderPiersKeepTheirWidth) {
  const std::string rule = "fit(x) { ~0.2 : W | { 2 : W | ~0.2 : W }* }";
  EXPECT_THAT(widths(rule, 7.4), are({0.2, 2.2, 0.2, 2.2, 0.2, 2.2, 0.2}));
  EXPECT_THAT(widths(rule, 6.2), are({0.2, 1.8, 0.2, 1.8, 0.2, 1.8, 0.2}));
}

TEST(Fit, AlwaysFillsItsLength) {
  const auto fills = [] {
    std::vector<Slot> slots;
    int repeats = 0;
    for (int run = *rc::gen::inRange(1, 12); run > 0; --run) {
      const int repeat = *rc::gen::arbitrary<bool>() ? ++repeats : 0;
      for (int part = *rc::gen::inRange(1, 3); part > 0; --part) {
        slots.push_back({*rc::gen::inRange(1, 40) / 10.0, *rc::gen::arbitrary<bool>(), repeat});
      }
    }
    const double length = *rc::gen::inRange(1, 2000) / 10.0;
    std::vector<Placement> placements;
    spaceByFit(slots, length, placements);
    double reached = 0;
    for (const Placement& placement : placements) {
      RC_ASSERT(std::abs(placement.start - reached) < 1e-9);
      reached += placement.size;
    }
    RC_ASSERT(std::abs(reached - length) < 1e-4);
  };
  const rc::detail::TestResult result = rc::detail::checkTestable(
      fills, rc::detail::TestMetadata(), rc::detail::TestParams{.seed = 1, .maxSuccess = 2000});
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

TEST(Split, RefusesEndlessRepeats) {
  EXPECT_THAT(refusal([] { widths("split(x) { 1e-9 : W }*", 10); }), mentions("line 1", "repeats"));
}

}  // namespace
}  // namespace mullion::test
