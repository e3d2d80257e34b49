#include "core/massing/faces.h"

#include <gtest/gtest.h>

#include "core/massing/volume.h"
#include "support/buildings.h"

namespace mullion::test {
namespace {

std::vector<Face> only(std::vector<Face> faces, Surface surface) {
  std::erase_if(faces, [&](const Face& face) { return face.surface != surface; });
  return faces;
}

bool covers(const Face& face, const Vec3& point) {
  const Vec2 place = face.frame.toPlane(point);
  return std::abs(face.frame.heightOf(point)) < 1e-3 &&
         Box2(Vec2::Zero(), face.size).contains(place) &&
         (face.pieces.empty() || contains(face.pieces, place));
}

TEST(Contours, TouchingBlocksMakeOneWall) {
  const auto contours =
      floorContours(solids({block("a", {4, 4, 3}), block("b", {6, 4, 3}, {5, 0, 0})}), 1);
  ASSERT_EQ(contours.size(), 1U);
  EXPECT_EQ(contours[0].size(), 4U);
}

TEST(Contours, ACourtyardIsAContourOfInnerCorners) {
  const auto contours =
      floorContours(solids({block("s", {12, 2, 3}, {0, -5, 0}), block("n", {12, 2, 3}, {0, 5, 0}),
                            block("w", {2, 12, 3}, {-5, 0, 0}), block("e", {2, 8, 3}, {5, 0, 0})}),
                    1);
  ASSERT_EQ(contours.size(), 2U);
  std::multiset<Corner> corners;
  for (const Contour& contour : contours) {
    for (const ContourFace& face : contour) {
      EXPECT_EQ(cornerOf(face.left_turn_radians), cornerOf(contour[0].right_turn_radians));
      corners.insert(cornerOf(face.left_turn_radians));
    }
  }
  EXPECT_EQ(corners.count(Corner::inner), 4U);
  EXPECT_EQ(corners.count(Corner::outer), 4U);
}

TEST(Contours, AreClosedAndTurnOnceRound) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    for (const Contour& contour : floorContours(placeBlocks(randomMassing(random, true)), 3)) {
      double turn = 0;
      for (std::size_t i = 0; i < contour.size(); ++i) {
        EXPECT_EQ(contour[i].edge.to, contour[(i + 1) % contour.size()].edge.from);
        turn += contour[i].right_turn_radians;
      }
      EXPECT_NEAR(std::abs(turn), radians(360), 1e-6) << "seed " << seed;
    }
  }
}

TEST(Faces, AFlushTowerCutsTheFrontAtAFlatCorner) {
  std::vector<Face> fronts =
      only(exposedFaces(solids({block("low", {10, 6, 5}), block("tower", {4, 6, 12}, {7, 0, 0})})),
           Surface::side);
  std::erase_if(fronts, [](const Face& face) { return face.facing != Facing::front; });
  ASSERT_EQ(fronts.size(), 2U);
  EXPECT_TRUE(fronts[0].size.isApprox(Vec2(10, 5)));
  EXPECT_TRUE(fronts[1].size.isApprox(Vec2(4, 12)));
  EXPECT_EQ(cornerOf(fronts[0].left_turn_radians), Corner::outer);
  EXPECT_EQ(cornerOf(fronts[0].right_turn_radians), Corner::flat);
  EXPECT_EQ(fronts[0].summit_z, 12);
  EXPECT_TRUE(fronts[0].entrance);
  EXPECT_FALSE(fronts[1].entrance);
}

TEST(Faces, CoverEachPointInTheOpenOnceAndNoneThatIsHidden) {
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const std::vector<Solid> placed = placeBlocks(randomMassing(random, true));
    const std::vector<Volume> volumes = volumesOf(placed);
    const std::vector<Face> faces = exposedFaces(placed);
    const auto inside = [&](const Vec3& point) {
      return point.z() < 0 ||
             std::ranges::any_of(volumes, [&](const Volume& v) { return v.contains(point); });
    };
    for (int probe = 0; probe < 100; ++probe) {
      const Solid& solid = placed[random.index(placed.size())];
      const SolidFace& source = solid.faces[random.index(solid.faces.size())];
      const Frame frame = solid.frameOf(source);
      const Region region = solid.regionOf(source, frame);
      const Vec2 place =
          boundsOf(region).sizes().cwiseProduct(Vec2{random.uniform(), random.uniform()});
      const Vec3 point = frame.toWorld(place);
      // Right beside another block's edge, either answer is good.
      const bool hidden = inside(point + 0.01 * frame.normal);
      if (contains(region, place) && hidden == inside(point + 1e-4 * frame.normal)) {
        const auto count = std::ranges::count_if(faces, [&](const Face& face) {
          return face.frame.normal.dot(frame.normal) > 0.9999 && covers(face, point);
        });
        EXPECT_EQ(count, hidden ? 0 : 1)
            << "seed " << seed << ", " << solid.name << " " << source.name;
      }
    }
  }
}

TEST(Faces, RoofsThatNearlyShareAPlaneAreThereOnce) {
  for (const double gap : {0.0, 0.0002, 0.0007, 0.00099, 0.0013, 0.004}) {
    for (const double rise : {gap, -gap}) {
      for (const BlockKind kind : {BlockKind::gable, BlockKind::box}) {
        double plan_area = 0;
        for (const Face& face :
             exposedFaces(solids({block("a", {10, 6, 2}, Vec3::Zero(), kind),
                                  block("b", {10, 6, 2}, {5, 0, rise}, kind)}))) {
          plan_area += face.isRoof() ? face.area() * face.frame.normal.z() : 0;
        }
        EXPECT_NEAR(plan_area, 15 * 6, 0.05) << block_kinds[kind] << " " << rise;
      }
    }
  }
}

// So many that the plan is cut into cells, which must leave no trace.
TEST(Faces, OfManyBlocksAreThoseOfTheirContours) {
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    // The later ones are heaps, in which most blocks are buried.
    const std::size_t spread = seed < 6 ? 5 : 1;
    std::vector<Block> blocks;
    for (int i = 0; i < 120; ++i) {
      const auto step = [&](std::size_t count) {
        return 2.0 * static_cast<double>(1 + random.index(count));
      };
      const Vec3 size{step(5), step(5), step(6)};
      const Vec3 place{step(7 * spread), step(5 * spread), 0};
      blocks.push_back(block("b" + std::to_string(i), size, place));
      blocks.back().turn = seed % 2 == 1 && i % 3 == 0 ? 30 : 0;
    }
    const std::vector<Solid> placed = solids(blocks);
    const std::vector<Face> walls = only(exposedFaces(placed), Surface::side);
    for (const double z : {1.0, 5.0, 11.0}) {
      double length = 0;
      for (const Contour& contour : floorContours(placed, z)) {
        for (const ContourFace& face : contour) {
          length += (face.edge.to - face.edge.from).norm();
          // Higher up, a wall keeps the corner of its foot.
          EXPECT_TRUE(z > 1 ||
                      std::ranges::any_of(walls,
                                          [&](const Face& wall) {
                                            return (wall.frame.origin -
                                                    Vec3(face.edge.from.x(), face.edge.from.y(), 0))
                                                           .norm() < 0.005 &&
                                                   std::abs(wall.left_turn_radians -
                                                            face.left_turn_radians) < 0.01;
                                          }))
              << seed;
        }
      }
      for (const Face& wall : walls) {
        if (wall.frame.origin.z() < z && z < wall.frame.origin.z() + wall.size.y()) {
          length -= wall.size.x();
        }
      }
      EXPECT_NEAR(length, 0, 0.1) << seed << " " << z;
    }
  }
}

TEST(Faces, OfALongRowAreNotCutWhereItsCellsMeet) {
  std::vector<Block> blocks;
  blocks.reserve(150);
  for (int i = 0; i < 150; ++i) {
    blocks.push_back(block("b" + std::to_string(i), {10, 6, 9}, {8.0 * i, 0, 0}));
  }
  const std::vector<Face> walls = only(exposedFaces(solids(blocks)), Surface::side);
  ASSERT_EQ(walls.size(), 4U);
  for (const Face& wall : walls) {
    EXPECT_NEAR(wall.left_turn_radians + wall.right_turn_radians, radians(180), 1e-6);
  }
}

}  // namespace
}  // namespace mullion::test
