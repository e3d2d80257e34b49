#include "capture/facade/induce.h"

#include "capture/facade/layouts.h"
#include "capture/facade/repeats.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

std::string written(const std::string& columns, const std::vector<facade::Phrase>& phrases) {
  std::string rule;
  for (const facade::Phrase& phrase : phrases) {
    rule += phrase.pairs == 0 ? columns.substr(phrase.first, 1)
                              : "(" + columns.substr(phrase.first, 2) + ")*";
  }
  return rule;
}

std::string ruleOf(const std::string& columns, const std::set<int>& once = {}) {
  return written(columns, facade::findPairs({columns.begin(), columns.end()}, once));
}

std::vector<Box2> frontCells(const Style& style, const Vec3& size, CellKind kind) {
  return cellsOn(frontOf(size), derive(solids({block("b", size)}), style), kind);
}

TEST(Pairs, GiveThePapersDerivations) {
  EXPECT_EQ(ruleOf("ABCBCBCBA"), "A(BC)*BA");
  EXPECT_EQ(ruleOf("ABABABA"), "(AB)*A");
  EXPECT_EQ(ruleOf("AABAABAA"), "A(AB)*A(AB)*AA");
  EXPECT_EQ(ruleOf("ACABABA"), "AC(AB)*A");
}

TEST(Pairs, NeverHoldADoor) {
  EXPECT_EQ(ruleOf("ADADA", {'D'}), "ADADA");
}

TEST(Pairs, AreMadeWhereNoneRecurs) {
  for (const auto& [columns, rule] :
       {std::pair<std::string, std::string>("AWBDBWA", "A(WB)*D(BW)*A"),
        {"AWBWA", "A(WB)*WA"},
        {"AWA", "A(WA)*"},
        {"AW", "(AW)*"},
        {"W", "W"}}) {
    EXPECT_EQ(written(columns, facade::pairOutermost({columns.begin(), columns.end()}, 'W', {'D'})),
              rule);
  }
}

TEST(Induction, GivesTheCapturedFaceBack) {
  for (const std::vector<double>& centres : {std::vector<double>{2, 5, 8, 11, 14, 17, 20},
                                             {1.5, 4, 9, 12, 20},
                                             {2, 4, 6, 9, 12, 14, 16, 18, 20}}) {
    const LaidOutBox box = laidOutBox(22, 4, 3.4, centres, 3);
    const std::vector<Box2> windows = frontCells(styleOf(box), box.size, CellKind::window);
    ASSERT_EQ(windows.size(), 4 * centres.size() - 1);
    for (const Box2& window : windows) {
      EXPECT_THAT(centres, ::testing::Contains(::testing::DoubleNear(window.center().x(), 0.02)));
      EXPECT_NEAR(std::fmod(window.min().y(), 3.4), sill_height, 0.02);
    }
  }
}

TEST(Induction, ColumnsLineUpOverADoorAtEveryWidth) {
  const Style style = styleOf(laidOutBox(11, 3, 3.4, {2, 5.5, 9}, 1));
  for (int width = 6; width < 70; ++width) {
    const Vec3 size(width, 9, 10.8);
    std::map<long, int> columns;
    for (const CellKind kind : {CellKind::window, CellKind::door}) {
      for (const Box2& cell : frontCells(style, size, kind)) {
        ++columns[std::lround(cell.center().x() * 20 + 0.123)];
      }
    }
    EXPECT_THAT(columns, ::testing::Each(::testing::Pair(::testing::_, 3))) << width;
    EXPECT_EQ(frontCells(style, size, CellKind::door).size(), 1U);
    EXPECT_NEAR(static_cast<double>(columns.size()), width / 3.2, 1.5);
  }
}

TEST(Induction, OneFaceWithADoorGivesOneDoor) {
  const Elements model =
      derive(solids({block("b", {30, 20, 12})}), styleOf(laidOutBox(11, 2, 3.4, {2, 5.5, 9}, 1)));
  EXPECT_EQ(std::ranges::count_if(model.instances,
                                  [&](const Instance& instance) {
                                    return (*model.terminals)[instance.terminal].kind ==
                                           CellKind::door;
                                  }),
            1);
}

TEST(Induction, ABungalowGrowsFloorsWithNoDoorUpstairs) {
  const Style style = styleOf(laidOutBox(11, 1, 3.4, {2, 5.5, 9}, 1));
  EXPECT_EQ(frontCells(style, {11, 9, 4}, CellKind::window).size(), 2U);
  EXPECT_EQ(frontCells(style, {11, 9, 14.2}, CellKind::window).size(), 11U);
  EXPECT_EQ(frontCells(style, {11, 9, 14.2}, CellKind::door).size(), 1U);
}

TEST(Induction, ADoorThatFillsItsFloorIsKeptWholeAtEveryHeight) {
  for (const double floor_height : {door_height + 0.005, door_height + 0.1}) {
    const Style style = styleOf(laidOutBox(11, 2, floor_height, {2, 5.5, 9}, 1));
    for (int tenths = 35; tenths < 200; ++tenths) {
      const std::vector<Box2> doors = frontCells(style, {11, 9, tenths / 10.0}, CellKind::door);
      ASSERT_EQ(doors.size(), 1U) << tenths;
      EXPECT_NEAR(doors[0].sizes().y(), door_height, 0.015 * door_height) << tenths;
    }
  }
}

TEST(Induction, OnOtherWallsAWindowTakesTheDoorsPlace) {
  const Elements model =
      derive(solids({block("b", {11, 11, 7.4})}), styleOf(laidOutBox(11, 2, 3.4, {2, 5.5, 9}, 1)));
  EXPECT_EQ(std::ranges::count(model.instances, CellKind::window,
                               [&](const Instance& instance) {
                                 return (*model.terminals)[instance.terminal].kind;
                               }),
            4 * 6 - 1);
}

TEST(Induction, AnOrnateFloorGivesALittleBeforePlainWallShows) {
  LaidOutBox box = laidOutBox(12, 2, 4, {}, {});
  for (const std::string floor : {"floor0", "floor1"}) {
    box.facades.layouts[0].floors[floor] = {
        .cuts = {4, 7.5, 11.5}, .parts = {{"window"}, {"window"}, {"window"}, {"wall"}}};
  }
  const Style style = styleOf(box);
  for (const auto& [storey, window] : {std::pair(3.6, 3.6), {4.4, 4.4}, {4.9, 4.48}}) {
    const std::vector<Box2> cells = frontCells(style, {12, 9, 2 * storey + 0.6}, CellKind::window);
    ASSERT_EQ(cells.size(), 6U) << storey;
    EXPECT_NEAR(cells[0].sizes().y(), window, 0.02);
  }
}

TEST(Induction, TheCorniceRunsUpAGableThatWasNotCaptured) {
  const Elements model = derive(
      solids({block("b", {11, 8, 7.4}), block("roof", {11, 8, 4}, {0, 0, 7.4}, BlockKind::gable)}),
      styleOf(laidOutBox(11, 2, 3.4, {2, 5.5, 9}, 1)));
  EXPECT_EQ(std::ranges::count_if(model.instances,
                                  [&](const Instance& instance) {
                                    return (*model.terminals)[instance.terminal].kind ==
                                               CellKind::trim &&
                                           std::abs(instance.x.z()) > 1;
                                  }),
            4);
}

TEST(Induction, ANarrowEntranceBayIsFlankedOnALongWall) {
  LaidOutBox box = laidOutBox(4, 2, 3.4, {2}, 0);
  box.facades.layouts.push_back(laidOutBox(9, 2, 3.4, {1.5, 4.5, 7.5}, {}).facades.layouts[0]);
  box.facades.layouts.back().face = "left";
  const Style style = styleOf(box);
  EXPECT_EQ(frontCells(style, {40, 9, 7.4}, CellKind::window).size(), 2U * 12 + 1);
  EXPECT_EQ(frontCells(style, {40, 9, 7.4}, CellKind::door).size(), 1U);
}

TEST(Induction, NamesAMistakeInALayout) {
  const auto cause = [](const std::function<void(Facades&)>& spoil) {
    LaidOutBox box = laidOutBox(11, 2, 3.4, {2, 9}, {});
    spoil(box.facades);
    return refusal([&] { styleOf(box); });
  };
  EXPECT_THAT(cause([](Facades& f) { f.groups[1].name = "glass"; }),
              mentions("main front", "no group 'window'"));
  EXPECT_THAT(cause([](Facades& f) { f.floors[1].name = "attic"; }), mentions("no floor 'floor1'"));
  EXPECT_THAT(cause([](Facades& f) { f.floors[1].foot = 20; }), mentions("floors must rise"));
  EXPECT_THAT(cause([](Facades& f) { f.layouts[0].face = "top"; }), mentions("as a whole"));
  EXPECT_THAT(cause([](Facades& f) { f.layouts[0].floors["floor0"].cuts[1] = 0; }),
              mentions("out of order"));
}

}  // namespace
}  // namespace mullion::test
