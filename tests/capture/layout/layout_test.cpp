#include <set>

#include "capture/layout/find_layouts.h"
#include "capture/layout/regularity.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "document/edits/face_sheet.h"
#include "document/edits/group_edits.h"
#include "document/edits/new_buildings.h"
#include "document/edits/photo_edits.h"
#include "support/buildings.h"
#include "support/folders.h"
#include "support/pictures.h"
#include "support/refusal.h"
#include "workflows/capture.h"
#include "workflows/design.h"
#include "workflows/found_layouts.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

constexpr int side_px = 600;

/// The openings of a square front of five bays and four floors, in its unit square.
std::vector<Box2> paintedWindows() {
  std::vector<Box2> windows;
  for (int floor = 0; floor < 4; ++floor) {
    for (int bay = 0; bay < 5; ++bay) {
      const Vec2 low(0.06 + 0.2 * bay, 0.06 + 0.23 * floor);
      windows.emplace_back(low, low + Vec2(0.08, 0.12));
    }
  }
  return windows;
}

Image paintedFront(const std::vector<Box2>& windows) {
  Random random(1);
  return painted(side_px, [&](const Vec2& at) {
    for (const Box2& window : windows) {
      const Vec2 off = (at - window.center()).cwiseAbs();
      if (window.contains(at)) {
        const bool is_frame =
            (window.sizes() / 2 - off).minCoeff() < 0.005 || off.minCoeff() < 0.003;
        return is_frame ? Vec3(235, 235, 230) : Vec3(45, 55, 70);
      }
    }
    return Vec3(Vec3(185, 150, 120).array() + random.normal(4));
  });
}

Building styledElevation(const Image& picture) {
  const ScratchFolder folder;
  writeFile(folder / "front.png", encodePng(picture));
  Document document;
  addPhotos(document, readPhotoFiles({folder / "front.png"}).photos);
  workflows::addElevation(document, 0);
  std::vector<std::string> warnings;
  return workflows::captureStyles(document, warnings).buildings.at(0);
}

std::ptrdiff_t countOf(const Elements& model, CellKind kind) {
  return std::ranges::count(model.instances, kind, [&](const Instance& instance) {
    return (*model.terminals)[instance.terminal].kind;
  });
}

TEST(Elevation, EachWindowIsFoundAndTheStyleStretches) {
  const std::vector<Box2> windows = paintedWindows();
  const layout::Elevation found = layout::readElevation(paintedFront(windows));
  ASSERT_EQ(found.detections.size(), windows.size());
  for (const Box2& window : windows) {
    const Box2 truth(side_px * window.min(), side_px * window.max());
    EXPECT_TRUE(std::ranges::any_of(found.detections, [&](const layout::Detection& one) {
      return layout::likenessAlong(one.box, truth, 0) * layout::likenessAlong(one.box, truth, 1) >
             0.7;
    }));
  }
  EXPECT_LE(found.facades.groups.size(), 5U);
  const Building own = styledElevation(paintedFront(windows));
  const Vec3 size = boundsOf(solidsOf(own)).sizes().cwiseProduct(Vec3(2, 1, 2));
  const Elements wide = elementsOf(
      workflows::pasteStyle({.buildings = {boxBuilding(size, {})}}, *own.style).buildings[0]);
  EXPECT_EQ(wide.floors(), 8);
  EXPECT_EQ(cellsOn(frontOf(size), wide, CellKind::window).size(), 8U * 10);
}

TEST(Elevation, ABlankWallHasNoWindows) {
  const Building wall = styledElevation(paintedFront({}));
  EXPECT_EQ(countOf(elementsOf(wall), CellKind::window) + countOf(elementsOf(wall), CellKind::door),
            0);
}

TEST(Elevation, APictureOfSomethingElseIsRefused) {
  const Image sky = painted(side_px, [](const Vec2& at) {
    return Vec3(Vec3(200, 220, 245) - at.y() * Vec3(110, 80, 20));
  });
  EXPECT_THAT(refusal([&] { layout::readElevation(sky); }), mentions("no building's facade"));
  EXPECT_THAT(refusal([] { layout::readElevation(Image::black(3, 900)); }), mentions("too small"));
}

TEST(Regularity, CompletesWhatIsHiddenAndStraightensTheRest) {
  Eigen::ArrayXXf hidden = Eigen::ArrayXXf::Zero(4, 3);
  hidden(1, 2) = 1;
  layout::Evidence evidence{.size = {12, 9},
                            .facade = {Eigen::ArrayXXf::Ones(1, 1), {12, 9}},
                            .hidden = {hidden, {12, 9}}};
  Random random(1);
  for (int floor = 0; floor < 3; ++floor) {
    for (int bay = 0; bay < 4; ++bay) {
      // One is behind a tree, one is not there, and one is faint.
      const Vec2 low(3 * bay + 1 + random.normal(0.02), 3 * floor + 0.7 + random.normal(0.02));
      if (floor > 0 || bay % 2 == 0) {
        evidence.detections.push_back(
            {.box = {low, low + Vec2(1, 1.6)}, .score = floor + bay == 5 ? 0.35 : 0.9});
      }
    }
  }
  evidence.detections.push_back({.box = {Vec2(2.4, 2.5), Vec2(3.2, 3.3)}, .score = 0.35});
  layout::regularise(evidence);
  ASSERT_EQ(evidence.detections.size(), 11U);
  EXPECT_LT((evidence.detections.back().box.min() - Vec2(4, 0.7)).norm(), 0.06);
  std::set<double> sills;
  for (const layout::Detection& window : evidence.detections) {
    sills.insert(window.box.min().y());
  }
  EXPECT_EQ(sills.size(), 3U);
}

class FoundLayouts : public ::testing::TestWithParam<std::string> {};

TEST_P(FoundLayouts, HaveTheFloorsAndWindowsOfTheMarkedOnes) {
  Document document;
  if (!refusal([&] {
         document = workflows::openSample(GetParam(), false, workflows::SampleFolders::usual());
       }).empty()) {
    GTEST_SKIP() << "its photos are not here";
  }
  // What a sample hides to get cleaner cells would hide whole bays.
  std::ranges::for_each(document.photos, [](Photo& photo) { photo.hidden.clear(); });
  const Building marked = document.buildings[0];
  Building found = marked;
  found.facades = {};
  found.facades = workflows::foundFacades(document, found);
  const auto storeys = [](const Building& building) {
    return std::ranges::count_if(floorRolesOf(building.facades), [](FloorRole role) {
      return role == FloorRole::single || role == FloorRole::repeating;
    });
  };
  EXPECT_EQ(storeys(found), storeys(marked));
  const auto openings = [&](const Building& building) {
    double count = 0;
    for (const Layout& layout : marked.facades.layouts) {
      for (const FaceSheet::Leaf& leaf : FaceSheet(building, layout.block, layout.face).leaves) {
        const auto group = std::ranges::find(building.facades.groups, leaf.group, &Group::name);
        // A basement's lights are found as a part of the window above them.
        const bool is_light = leaf.box.max().y() < 2;
        count +=
            !layout.whole && !leaf.group.empty() && group->kind == CellKind::window && !is_light
                ? 1
                : 0;
      }
    }
    return count;
  };
  fmt::print("windows: {} found, {} marked\n", openings(found), openings(marked));
  EXPECT_NEAR(openings(found) / openings(marked), 1, document.photos.size() > 1 ? 0.1 : 0.15);
  EXPECT_EQ(workflows::foundFacades(document, found), found.facades)
      << "a second run changes nothing";
}

INSTANTIATE_TEST_SUITE_P(Samples, FoundLayouts,
                         ::testing::Values("townhouse", "south-building", "sceaux", "office"),
                         [](const auto& test) {
                           return test.param.substr(0, test.param.find('-'));
                         });

}  // namespace
}  // namespace mullion::test
