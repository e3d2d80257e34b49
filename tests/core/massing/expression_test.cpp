#include "core/massing/expression.h"

#include "support/refusal.h"

namespace mullion::test {
namespace {

double valueOf(const std::string& text) {
  return Expression::parse(text).evaluate(NamedValues{{"depth", 4}, {"größe", 3}});
}

TEST(Expression, FollowsArithmetic) {
  EXPECT_EQ(valueOf("2 * depth + 1"), 9);
  EXPECT_EQ(valueOf("depth\u00a0+\u00a01"), 5);
  EXPECT_EQ(valueOf("10 - depth - größe"), 3);
  EXPECT_EQ(valueOf("-(depth + 2) / 2 / 3"), -1);
  EXPECT_EQ(valueOf("max(depth, 7) % 4"), 3);
  EXPECT_EQ(valueOf("depth > 3 && !(depth >= 5) || 0"), 1);
  EXPECT_NEAR(valueOf("depth * tan(45 deg)"), 4, 1e-12);
}

TEST(Expression, KnowsUnits) {
  EXPECT_DOUBLE_EQ(valueOf("3 m + 20cm + 5 mm"), 3.205);
  EXPECT_DOUBLE_EQ(valueOf("12' 6\""), 3.81);
  EXPECT_DOUBLE_EQ(valueOf("12 ft + 6 in"), 3.81);
}

TEST(Expression, CanBeRenamedAndShifted) {
  EXPECT_EQ(Expression::parse("m * 2 m + mm - max(m,1)").renamed("m", "w").text(),
            "w * 2 m + mm - max(w,1)");
  EXPECT_EQ(Expression::parse("w / 2").plus(0.5).plus(-2).text(), "w / 2 - 1.5");
  EXPECT_EQ(Expression::parse("w * -2").plus(1).text(), "w * -2 + 1");
  EXPECT_EQ(Expression::parse("w + 1").plus(-1).text(), "w");
  EXPECT_EQ(Expression::parse("30 cm").plus(0.1).text(), "0.4");
}

TEST(Expression, NamesThePlaceAndCauseOfAMistake) {
  EXPECT_THAT(refusal([] { valueOf("2 * * 3"); }), mentions("column 5", "a number or a name"));
  EXPECT_THAT(refusal([] { valueOf("3,5 m"); }), mentions("comma"));
  EXPECT_THAT(refusal([] { valueOf("3 yards"); }), mentions("yards"));
  EXPECT_THAT(refusal([] { valueOf("cosh(1)"); }), mentions("no function 'cosh'"));
  EXPECT_THAT(refusal([] { valueOf("width"); }), mentions("no parameter 'width'"));
  EXPECT_THAT(refusal([] { valueOf("1e999"); }), mentions("out of range"));
  EXPECT_THAT(refusal([] { valueOf(std::string(100000, '(')); }), mentions("nests"));
}

}  // namespace
}  // namespace mullion::test
