#include "synthetic/vegetation.h"

#include <algorithm>
#include <cmath>

#include "synthetic/materials.h"
#include "synthetic/shapes.h"

// Random numbers are drawn in braces or in separate statements, where their order is defined.

namespace mullion::synthetic {
namespace {

Vec3 anyDirection(Random& random) {
  const double z = random.uniform(-1, 1);
  const double angle = radians(random.uniform(0, 360));
  const double level = std::sqrt(1 - z * z);
  return {level * std::cos(angle), level * std::sin(angle), z};
}

/// Leaves turn roughly to the light: upwards and `outwards`.
void addLeaf(Scene& scene, const Vec3& centre, const Vec3& outwards, double length,
             MaterialId material, Random& random) {
  const Vec3 normal = (anyDirection(random) + 0.6 * outwards + Vec3(0, 0, 0.5)).normalized();
  const double half = length * random.uniform(0.35, 0.65);
  const Vec3 along = normal.cross(anyDirection(random)).normalized() * half;
  const Vec3 across = 0.62 * normal.cross(along);
  scene.addPolygon({centre - along, centre + across - 0.2 * along, centre + along,
                    centre - across - 0.2 * along},
                   material);
}

void addClump(Scene& scene, const Vec3& centre, double radius, const Plant& plant, Random& random) {
  const MaterialId material = scene.add(foliage(plant.colour * random.uniform(0.8, 1.2)));
  const int count = static_cast<int>(13 * std::pow(radius / plant.leaf_length, 2)) + 4;
  for (int leaf = 0; leaf < count; ++leaf) {
    const Vec3 outwards = anyDirection(random);
    const Vec3 offset = outwards * (radius * random.uniform(0.35, 1.15));
    addLeaf(scene, centre + Vec3(offset.x(), offset.y(), 0.7 * offset.z()), outwards,
            plant.leaf_length, material, random);
  }
}

/// Grows from the trunk to `tip`, and ends in twigs with leaves.
void addBough(Scene& scene, const Vec3& root, const Vec3& tip, const Plant& tree, MaterialId wood,
              Random& random) {
  constexpr int twigs = 6;
  const double radius = 0.0055 * tree.height;
  const double length = (tip - root).norm();
  const Vec3 elbow = (root + tip) / 2 + 0.12 * length * (anyDirection(random) - Vec3(0, 0, 0.5));
  addTube(scene, {root, elbow}, radius, 0.6 * radius, wood);
  addTube(scene, {elbow, tip}, 0.6 * radius, 0.2 * radius, wood);
  for (int twig = 0; twig < twigs; ++twig) {
    const Vec3 start = elbow + random.uniform(0.3, 1) * (tip - elbow);
    const Vec3 end = start + 0.3 * tree.spread * anyDirection(random);
    addTube(scene, {start, end}, 0.25 * radius, 0.1 * radius, wood);
    addClump(scene, end, tree.spread * random.uniform(0.13, 0.24), tree, random);
  }
}

}  // namespace

void addTree(Scene& scene, const Plant& tree, Random& random) {
  constexpr int boughs = 34;
  const MaterialId wood = scene.add(bark());
  const Vec3 foot(tree.place.x(), tree.place.y(), -0.05);
  const Vec3 top = foot + tree.height * (Vec3(0, 0, 0.75) + 0.03 * anyDirection(random));
  const auto on_trunk = [&](double share) -> Vec3 { return foot + share * (top - foot); };
  const double radius = 0.02 * tree.height;
  addTube(scene, {foot, on_trunk(0.05)}, 1.5 * radius, radius, wood);
  addTube(scene, {on_trunk(0.05), on_trunk(0.35)}, radius, 0.82 * radius, wood);
  addTube(scene, {on_trunk(0.35), top}, 0.82 * radius, 0.15 * radius, wood);
  for (int bough = 0; bough < boughs; ++bough) {
    // A golden-angle spiral covers the crown evenly.
    const double rise = (bough + 0.5) / boughs;
    const double z = 1.8 * rise - 0.8;
    const double angle = radians(137.5 * bough + random.uniform(0, 40));
    const double reach = tree.spread * std::sqrt(1 - z * z) * random.uniform(0.6, 1);
    const Vec3 tip = foot + Vec3(reach * std::cos(angle), reach * std::sin(angle),
                                 tree.height * (0.6 + 0.33 * z));
    addBough(scene, on_trunk(0.3 + 0.65 * rise * rise), tip, tree, wood, random);
  }
}

void addBush(Scene& scene, const Plant& bush, Random& random) {
  constexpr int clumps = 70;
  for (int clump = 0; clump < clumps; ++clump) {
    const Vec3 outwards = anyDirection(random);
    const double reach = random.uniform(0.5, 0.85);
    const Vec3 centre(bush.place.x() + reach * bush.spread * outwards.x(),
                      bush.place.y() + reach * bush.spread * outwards.y(),
                      bush.height * (0.08 + reach * std::abs(outwards.z())));
    addClump(scene, centre, bush.spread * random.uniform(0.22, 0.36), bush, random);
  }
}

void addHedge(Scene& scene, const Plant& hedge, const Vec2& end, Random& random) {
  const Frame frame = wallFrame(hedge.place, end);
  const double length = (end - hedge.place).norm();
  const double depth = 0.8 * hedge.leaf_length;
  addBox(scene, frame, rectangle(depth, -0.05, length - depth, hedge.height - depth),
         depth - hedge.spread, hedge.spread - depth, scene.add(foliage(0.3 * hedge.colour)));
  const MaterialId leaves = scene.add(foliage(hedge.colour));
  const Box3 bounds(Vec3(0, 0, -hedge.spread), Vec3(length, hedge.height, hedge.spread));
  // Both sides, both ends and the top.
  for (const auto& [axis, sign] : {std::pair(2, 1), {2, -1}, {0, 1}, {0, -1}, {1, 1}}) {
    const double area = bounds.volume() / bounds.sizes()[axis];
    const int count = static_cast<int>(6 * area / std::pow(hedge.leaf_length, 2));
    const Vec3 outwards = sign * std::array{frame.x, frame.y, frame.normal}[axis];
    for (int leaf = 0; leaf < count; ++leaf) {
      const Vec3 share{random.uniform(), random.uniform(), random.uniform()};
      Vec3 point = bounds.min() + share.cwiseProduct(bounds.sizes());
      point[axis] = (sign > 0 ? bounds.max() : bounds.min())[axis] - sign * depth * share[axis];
      addLeaf(scene, pointIn(frame, point.x(), point.y(), point.z()), outwards, hedge.leaf_length,
              leaves, random);
    }
  }
}

void addWoodland(Scene& scene, const Vec2& centre, Random& random) {
  const auto add_ring = [&](int count, double radius, double height, double slimness, auto add) {
    for (int index = 0; index < count; ++index) {
      const double angle = radians(360 * (index + random.uniform(0, 0.7)) / count);
      const double distance = radius * random.uniform(0.92, 1.2);
      const double size = height * random.uniform(0.7, 1.25);
      const Rgb colour = mix({0.05, 0.105, 0.035}, {0.125, 0.175, 0.035}, random.uniform());
      const Vec2 place = centre + distance * Vec2(std::cos(angle), std::sin(angle));
      add(scene, Plant{place, size, size / slimness, colour, 0.42}, random);
    }
  };
  add_ring(38, 56, 15, 2.4, addTree);
  add_ring(85, 62, 4.5, 1, addBush);
}

void addGrass(Scene& scene, const Box2& area, const std::vector<Box2>& paved, Random& random) {
  constexpr double blades_per_square_metre = 330;
  constexpr int shades = 16;
  std::vector<MaterialId> greens;
  greens.reserve(shades);
  for (int shade = 0; shade < shades; ++shade) {
    greens.push_back(scene.add(grassBlade(1.0 * shade / (shades - 1))));
  }
  const int count = static_cast<int>(blades_per_square_metre * area.volume());
  for (int blade = 0; blade < count; ++blade) {
    const Vec2 share{random.uniform(), random.uniform()};
    const Vec2 place = area.min() + share.cwiseProduct(area.sizes());
    if (std::ranges::any_of(paved, [&](const Box2& path) { return path.contains(place); })) {
      continue;
    }
    const double dryness = 0.6 * lawnDryness(place) + random.uniform(0, 0.4);
    const Vec3 foot(place.x(), place.y(), lawn_level);
    const Vec3 turn = anyDirection(random);
    const Vec3 aside = 0.007 * Vec3(turn.x(), turn.y(), 0).normalized();
    const Vec3 tip = foot + Vec3(0, 0, 0.05) + 0.03 * anyDirection(random);
    scene.addPolygon({foot - aside, foot + aside, tip}, greens[static_cast<int>(shades * dryness)]);
  }
}

}  // namespace mullion::synthetic
