#include <gmock/gmock.h>

#include "core/elements/derive.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

Elements roofed(const Block& roof, const std::string& curve) {
  const std::string text =
      "Start --> comp(f) { roof : " + curve + " }\nEdge --> s('1, 0.1, 0) i(\"a\")";
  EXPECT_EQ(parseRules(printRules(parseRules(text))), parseRules(text));
  return derive(placeBlocks({.blocks = {roof}}), Style(text, {{.name = "a"}}));
}

const Block hip{.name = "roof", .kind = BlockKind::hip, .size = {30.0, 12.0, 4.0}};

TEST(Curve, RowsHangInTheMiddleAndTurnUpAtTheCorners) {
  const Elements eaves = roofed(hip, "curve(0.1, 0.8, 0.5, 1) { eave : Edge }");
  ASSERT_EQ(eaves.instances.size(), 2U * (60 + 24));
  EXPECT_NEAR(eaves.instances[0].origin.z(), 0.8, 1e-3);
  EXPECT_NEAR(eaves.instances[30].origin.z(), 0, 1e-3);
  for (const Instance& tile : roofed(hip, "curve(0.1, 0, 0.5, 1) { tile : i(\"a\") }").instances) {
    const Eigen::Vector3f foot = tile.origin + tile.x / 2;
    const double up = std::min(6 - std::abs(foot.y()), 15 - std::abs(foot.x())) / 6;
    ASSERT_NEAR(foot.z(), 4 * up - 0.4 * 4 * up * (1 - up), 1e-3);
  }
}

TEST(Curve, EachRidgeAndPeakIsGivenOnce) {
  const auto count = [](const Block& roof, const std::string& part) {
    return roofed(roof, "curve(0.1, 0.5, 0.5, 100) { " + part + " : Edge }").instances.size();
  };
  const Block cone{.name = "roof", .kind = BlockKind::cone, .size = {12.0, 12.0, 4.0}, .sides = 8};
  Block skirt = cone;
  skirt.inset = 2.0;
  EXPECT_EQ(count(hip, "ridge"), 1U);
  EXPECT_EQ(count(hip, "finial"), 2U);
  EXPECT_EQ(count(hip, "hip"), 4U * 2);
  EXPECT_EQ(count(hip, "peak"), 0U);
  EXPECT_EQ(count(cone, "peak"), 1U);
  EXPECT_EQ(count(cone, "hip"), 8U * 2);
  EXPECT_EQ(count(skirt, "head"), 8U);
}

TEST(Curve, RefusesWhatItCannotCut) {
  EXPECT_THAT(refusal([] { roofed(hip, "curve(0, 0, 0, 1) { tile : Edge }"); }),
              mentions("line 1", "above zero"));
  EXPECT_THAT(refusal([] { roofed(hip, "curve(0, 0, 0.0001, 0.0001) { tile : Edge }"); }),
              mentions("at most"));
  EXPECT_THAT(refusal([] { roofed(hip, "t(1, 0, 0) curve(0, 0, 1, 1) { tile : Edge }"); }),
              mentions("whole of a slope"));
}

}  // namespace
}  // namespace mullion::test
