#include "capture/mesh/attachments.h"
#include "capture/mesh/part_edits.h"
#include "capture/mesh/resize.h"
#include "support/meshes.h"
#include "support/refusal.h"
#include "workflows/mesh_building.h"

namespace mullion::test {
namespace {

using synthetic::MeshHall;

constexpr MeshHall plain_hall{.columns = 0, .tower_floors = 0};
constexpr double pane_width_m = 1.14;

/// Two panes each.
std::size_t windowsOf(const mesh::Assembly& parts) {
  return patchesOf(parts.soup(), "glass").size() / 2;
}

/// The length of the edges above the ground that no other surface meets.
double cracksOf(const mesh::Assembly& parts) {
  const Soup soup = parts.soup();
  const mesh::Topology topology(soup);
  std::vector<std::pair<Vec3, Vec3>> open;
  mesh::forEachEdge(topology.edges(), [&](std::span<const mesh::Topology::Edge> uses) {
    if (uses.size() == 1) {
      open.emplace_back(topology.points[uses[0].from], topology.points[uses[0].to]);
    }
  });
  double length = 0;
  for (const auto& edge : open) {
    const Vec3 point = 0.57 * edge.first + 0.43 * edge.second;
    const auto meets = [&](const std::pair<Vec3, Vec3>& other) {
      const Vec3 along = other.second - other.first;
      const double part =
          std::clamp(along.dot(point - other.first) / along.squaredNorm(), 0.0, 1.0);
      return &other != &edge && (other.first + part * along - point).norm() < 0.004;
    };
    if (point.y() > 0.01 && std::ranges::none_of(open, meets)) {
      length += (edge.second - edge.first).norm();
    }
  }
  return length;
}

mesh::Indices piecesWith(const mesh::Assembly& parts, const std::string& material,
                         const Box3& within) {
  mesh::Indices chosen;
  for (std::uint32_t i = 0; i < parts.pieces.size(); ++i) {
    if (areaOf(parts.shapeOf(parts.pieces[i]).triangles, material) > 0 &&
        within.contains(parts.boxOf(parts.pieces[i]).center())) {
      chosen.push_back(i);
    }
  }
  return chosen;
}

/// Of the plain hall's front.
mesh::Indices windowAt(const mesh::Assembly& parts, int bay, int floor) {
  const Vec3 middle((bay - 3) * MeshHall::bay_m, floor * MeshHall::floor_m + 1.9, 4.5);
  return piecesWith(parts, "glass", {middle.array() - 1, middle.array() + 1});
}

TEST(MeshResize, BaysAndFloorsComeAndGoAtTheirOwnSizeWithNoCracks) {
  struct Case {
    int axis = 0;
    double change_m = 0;
    std::size_t windows = 0;
  };
  for (const Case& change : {Case{0, 21, 2 * 17 * 3},
                             {0, 7, 2 * 12 * 3},
                             {0, -6, 2 * 8 * 3},
                             {2, 9, 2 * 13 * 3},
                             {1, 7.5, 2 * 10 * 5},
                             {1, -3.6, 2 * 10 * 2},
                             {0, 0.3, 2 * 10 * 3}}) {
    SCOPED_TRACE(fmt::format("{} m along {}", change.change_m, change.axis));
    mesh::Assembly parts = partsOf(hallBuilding(plain_hall));
    const Vec3 size = parts.bounds().sizes() + change.change_m * Vec3::Unit(change.axis);
    mesh::lengthen(parts, change.axis, change.change_m);
    EXPECT_LT((parts.bounds().sizes() - size).norm(), 0.005);
    EXPECT_EQ(windowsOf(parts), change.windows);
    for (const Box3& pane : patchesOf(parts.soup(), "glass")) {
      ASSERT_NEAR(std::max(pane.sizes().x(), pane.sizes().z()), pane_width_m, 0.1);
    }
    EXPECT_EQ(cracksOf(parts), 0);
  }
}

TEST(MeshResize, APartIsRepeatedWhenStretchedFarAndJoinedWhenSqueezed) {
  MeshHall hall = plain_hall;
  hall.is_welded = false;
  const mesh::Assembly own = partsOf(hallBuilding(hall));
  const auto windows_after = [&](const mesh::Indices& region, double times) {
    mesh::Assembly parts = own;
    Box3 box;
    for (const std::uint32_t piece : region) {
      box.extend(own.boxOf(own.pieces[piece]));
    }
    mesh::lengthenRegion(parts, region, 0, (times - 1) * box.sizes().x(), true);
    return windowsOf(parts);
  };
  EXPECT_EQ(windows_after(windowAt(own, 2, 1), 1.7), 60U);
  EXPECT_EQ(windows_after(windowAt(own, 2, 1), 1.9), 61U);
  const mesh::Indices two{windowAt(own, 2, 1).at(0), windowAt(own, 3, 1).at(0)};
  EXPECT_EQ(windows_after(two, 0.9), 60U);
  EXPECT_EQ(windows_after(two, 0.2), 59U);
}

TEST(Attachments, WhatTouchesStaysTouchingAndWhatHangsKeepsItsSize) {
  // A wall on the ground, a roof on it, and a chimney on that.
  const std::vector<Box3> boxes{{Vec3(0, 0, 0), Vec3(8, 4, 6)},
                                {Vec3(0, 4, 0), Vec3(8, 5, 6)},
                                {Vec3(2, 5, 2), Vec3(3, 7, 3)}};
  const std::vector<Box3> moved =
      mesh::solveAttachments(boxes, 1, {{std::nullopt, 6}, {}, {}}, {1, 0}).boxes;
  EXPECT_NEAR(moved[0].min().y(), 0, 1e-4);
  EXPECT_NEAR(moved[1].min().y(), 6, 1e-4);
  EXPECT_NEAR(moved[2].min().y(), moved[1].max().y(), 1e-4);
  EXPECT_NEAR(moved[2].sizes().y(), 2, 0.01);
}

class PartEdits : public ::testing::Test {
 protected:
  Building building = hallBuilding({.columns = 0, .tower_floors = 0, .is_welded = false});
  mesh::Assembly parts = partsOf(building);
};

TEST_F(PartEdits, ASplitKeepsTheSurfaceAndAMergeUndoesItEverywhere) {
  const Soup before = parts.soup();
  const std::size_t count = parts.pieces.size();
  const mesh::Indices floor = piecesWith(parts, "glass", {Vec3(-20, 0, -20), Vec3(20, 3.6, 20)});
  mesh::splitPieces(parts, floor, {Vec3::UnitY(), -1.5});
  EXPECT_EQ(parts.pieces.size(), count + 20);
  EXPECT_EQ(agreementOf(before, parts.soup(), 1e-3), 1);
  mesh::mergePieces(parts, windowAt(parts, 2, 0));
  EXPECT_EQ(parts.pieces.size(), count);
  EXPECT_EQ(agreementOf(before, parts.soup(), 1e-3), 1);
  EXPECT_THAT(refusal([&] { mesh::splitPieces(parts, {0}, {Vec3::UnitY(), 50}); }),
              mentions("no part"));
}

TEST_F(PartEdits, AJoinIsARuleThatLaterEditsKeep) {
  workflows::editParts(building, [](mesh::Assembly& own) {
    mesh::joinPieces(own, {windowAt(own, 1, 1).at(0), windowAt(own, 1, 2).at(0)});
  });
  workflows::editParts(building,
                       [](mesh::Assembly& own) { mesh::removePieces(own, windowAt(own, 5, 0)); });
  EXPECT_THAT(building.style->text(), mentions("Joined1 -->"));
  EXPECT_EQ(windowsOf(partsOf(building)), 59U);
}

TEST_F(PartEdits, ALabelSetsPartsApartOrMakesThemAnother) {
  const std::size_t terminals = parts.terminals.size();
  const std::string window =
      parts.terminals[parts.pieces[windowAt(parts, 0, 0).at(0)].terminal].name;
  mesh::relabelPieces(parts, windowAt(parts, 3, 0), "entrance", CellKind::door);
  EXPECT_EQ(parts.terminals.size(), terminals + 1);
  mesh::relabelPieces(parts, windowAt(parts, 3, 0), window, CellKind::window);
  EXPECT_EQ(parts.terminals.size(), terminals);
}

TEST_F(PartEdits, ACopyFromAnotherBuildingIsTurnedToFit) {
  const mesh::Assembly other = partsOf(hallBuilding({.is_welded = false}));
  const mesh::Assembly narrow = mesh::copyPieces(
      other, {piecesWith(other, "glass", {Vec3(-30, 11, -9), Vec3(0, 15, 9)}).at(0)});
  const Box3 bounds = parts.bounds();
  mesh::replaceEverywhere(parts, windowAt(parts, 0, 0), narrow);
  EXPECT_EQ(windowsOf(parts), 60U);
  EXPECT_TRUE(parts.bounds().isApprox(bounds, 1e-3));
  for (const Box3& pane : patchesOf(parts.soup(), "glass")) {
    // Each still lies flat, just before its wall.
    const double out = pane.sizes().x() > 0.5 ? std::abs(pane.center().z()) - 4.5
                                              : std::abs(pane.center().x()) - 10.5;
    ASSERT_NEAR(out, 0.02, 0.003);
  }
}

TEST_F(PartEdits, APasteReplacesOrInsertsAndFillsOrStretches) {
  const mesh::Assembly copy = mesh::copyPieces(parts, windowAt(parts, 0, 0));
  const auto windows_after = [&](const mesh::PasteOptions& options) {
    mesh::Assembly edited = parts;
    mesh::pastePieces(edited, {windowAt(parts, 2, 1).at(0), windowAt(parts, 3, 1).at(0)}, copy,
                      options);
    return windowsOf(edited);
  };
  EXPECT_EQ(windows_after({.replaces = true, .fills = true}), 61U);
  EXPECT_EQ(windows_after({.replaces = true, .fills = false}), 59U);
  EXPECT_EQ(windows_after({.replaces = false, .fills = false}), 61U);
  mesh::addPieces(parts, copy, {10.5, 5, 1.5}, Vec3::UnitX());
  EXPECT_NEAR(parts.boxOf(parts.pieces.back()).min().x(), 10.5, 1e-3);
  EXPECT_NEAR(parts.boxOf(parts.pieces.back()).sizes().x(), 0.08, 1e-3);
}

}  // namespace
}  // namespace mullion::test
