#include <gtest/gtest.h>

#include "capture/facade/layouts.h"

namespace mullion::test {
namespace {

constexpr int seeds = 200;

/// With even or uneven bays, and with a door or none. A symmetric one has it in the middle.
Style randomStyle(Random& random, bool symmetric) {
  const bool even = random.chance(0.6);
  const double bay = random.uniform(2.2, 4);
  std::vector<double> centres{random.uniform(1.2, 3)};
  for (int i = random.between(0, 5); i > 0; --i) {
    centres.push_back(centres.back() + (even ? bay : random.uniform(2.2, 4)));
  }
  double width = centres.back() + random.uniform(1.2, 3);
  std::optional<std::size_t> door = random.index(centres.size());
  if (symmetric) {
    door = centres.size();
    centres.push_back(centres.back() + bay);
    width = 2 * centres.back();
    for (std::size_t i = *door; i-- > 0;) {
      centres.push_back(width - centres[i]);
    }
  }
  const bool has_door = centres.size() > 1 && random.chance(0.7);
  const int floors = random.between(1, 5);
  return styleOf(
      laidOutBox(width, floors, random.uniform(3.2, 4.5), centres, has_door ? door : std::nullopt));
}

bool covers(const Elements& model, const Instance& instance, const Vec3& point,
            const Vec3& normal) {
  const Vec3 x = instance.x.cast<double>();
  const Vec3 y = instance.y.cast<double>();
  const Vec3 offset = point - instance.origin.cast<double>();
  const Vec2 place(offset.dot(x) / x.squaredNorm(), offset.dot(y) / y.squaredNorm());
  return x.cross(y).normalized().dot(normal) > 0.9999 && std::abs(offset.dot(normal)) < 1e-3 &&
         Box2(Vec2::Zero(), Vec2::Ones()).contains(place) &&
         (instance.outline == Instance::whole || contains(model.outlines[instance.outline], place));
}

TEST(RandomStyles, CellsTileEachFaceWithNoGapOrOverlap) {
  for (int seed = 0; seed < seeds; ++seed) {
    Random random(seed);
    const std::vector<Solid> placed = placeBlocks(randomMassing(random, true));
    const Elements model = derive(placed, randomStyle(random, false));
    double uncovered = 0;
    for (const Face& face : exposedFaces(placed)) {
      uncovered += face.area();
      const Vec2 place = face.size.cwiseProduct(Vec2{random.uniform(), random.uniform()});
      const auto count = std::ranges::count_if(model.instances, [&](const Instance& instance) {
        return covers(model, instance, face.frame.toWorld(place), face.frame.normal);
      });
      if (face.pieces.empty() || contains(face.pieces, place)) {
        EXPECT_EQ(count, 1) << "seed " << seed;
      }
    }
    for (const Instance& instance : model.instances) {
      uncovered -=
          instance.x.cross(instance.y).norm() *
          (instance.outline == Instance::whole ? 1 : area(model.outlines[instance.outline]));
    }
    EXPECT_NEAR(uncovered, 0, 0.02) << "seed " << seed;
  }
}

TEST(RandomStyles, FixedCellsKeepTheirSizeAndDoorsStayOnTheGround) {
  for (int seed = 0; seed < seeds; ++seed) {
    Random random(seed);
    const std::vector<Solid> placed = placeBlocks(randomMassing(random, true));
    const Elements model = derive(placed, randomStyle(random, false));
    for (const Instance& instance : model.instances) {
      const CellKind kind = (*model.terminals)[instance.terminal].kind;
      const Vec2 size(instance.x.norm(), instance.y.norm());
      if (kind == CellKind::window) {
        EXPECT_LT((size - Vec2(window_width, window_height)).norm(), 1e-3) << "seed " << seed;
      } else if (kind == CellKind::door) {
        EXPECT_LT((size - Vec2(door_width, door_height)).norm(), 1e-3) << "seed " << seed;
        EXPECT_NEAR(instance.origin.z(), 0, 1e-3) << "seed " << seed;
      }
    }
  }
}

TEST(RandomStyles, ASymmetricRuleGivesASymmetricFace) {
  for (int seed = 0; seed < seeds; ++seed) {
    Random random(seed);
    const Style style = randomStyle(random, true);
    for (int i = 0; i < 10; ++i) {
      const Vec3 size{random.uniform(2, 90), 8, random.uniform(4, 12)};
      const auto windows =
          cellsOn(frontOf(size), derive(solids({block("b", size)}), style), CellKind::window);
      for (std::size_t k = 0; k < windows.size(); ++k) {
        ASSERT_NEAR(windows[k].center().x() + windows.rbegin()[k].center().x(), size.x(), 0.02)
            << "seed " << seed << ", width " << size.x() << "\n"
            << style.text();
      }
    }
  }
}

TEST(RandomStyles, WindowsGrowWithTheWallsArea) {
  for (int seed = 0; seed < seeds; ++seed) {
    Random random(seed);
    const Style style = randomStyle(random, false);
    const auto windows = [&](const Vec3& size) {
      const Elements model = derive(solids({block("b", size)}), style);
      return static_cast<double>(cellsOn(frontOf(size), model, CellKind::window).size());
    };
    const Vec3 size{random.uniform(40, 60), 8, random.uniform(25, 40)};
    // Nine times the area, give or take a bay, a floor and what does not repeat.
    EXPECT_NEAR(windows(3 * size) / windows(size), 9, 2.5) << "seed " << seed << "\n"
                                                           << style.text();
  }
}

}  // namespace
}  // namespace mullion::test
