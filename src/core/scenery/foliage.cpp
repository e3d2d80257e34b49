#include "core/scenery/foliage.h"

#include <algorithm>

#include "core/base/random.h"

namespace mullion::inline core {
namespace {

constexpr double most_sprays = 120'000;

Vec3 anyDirection(Random& random) {
  const double z = random.uniform(-1, 1);
  const double bearing = random.uniform(0, radians(360));
  return {std::sqrt(1 - z * z) * std::cos(bearing), std::sqrt(1 - z * z) * std::sin(bearing), z};
}

int spraysOf(const Plant& plant) {
  return plant.kind == PlantKind::tree ? 1500 : 220;
}

/// A crown is a cluster of round lobes, and a tree has a branch into each.
void growOne(const Plant& plant, double ground_z, double detail, Foliage& foliage) {
  Random random(scramble(std::llround(100 * plant.place.x())) +
                std::llround(100 * plant.place.y()));
  const bool is_tree = plant.kind == PlantKind::tree;
  const double height = plant.height_m;
  const Vec3 foot(plant.place.x(), plant.place.y(), ground_z);
  const Vec3 middle = foot + Vec3(0, 0, (is_tree ? 0.6 : 0.35) * height);
  const Vec3 radii(plant.radiusM(), plant.radiusM(), (is_tree ? 0.4 : 0.65) * height);
  const double yellowness = random.uniform();
  const Vec3 hue =
      (Vec3(0.29, 0.39, 0.21) + yellowness * Vec3(0.12, 0.07, 0.02)) * (is_tree ? 1 : 0.9);
  const Vec3 fork = foot + height * Vec3(random.normal(0.012), random.normal(0.012), 0.26);
  if (is_tree) {
    foliage.limbs.push_back({{foot, fork}, 0.024 * height, 0.017 * height});
  }
  const int lobes = is_tree ? 44 : 7;
  const int count = std::max(static_cast<int>(detail * spraysOf(plant) / lobes), 2);
  const double spray_m = plant.radiusM() * (is_tree ? 0.115 : 0.2) / std::sqrt(detail);
  for (int lobe = 0; lobe < lobes; ++lobe) {
    const double size = random.uniform(0.26, 0.4) * (is_tree ? 0.72 : 1.45);
    Vec3 way = anyDirection(random);
    way.z() = is_tree ? way.z() : std::abs(way.z()) - 0.25;
    const Vec3 centre = way * random.uniform(0.6, 1.05) * (1 - size);
    if (is_tree && lobe % 3 == 0) {
      const Vec3 tip = middle + centre.cwiseProduct(radii);
      const Vec3 knee = (fork + tip) / 2 + height * Vec3(0.03 * way.x(), 0.03 * way.y(), -0.02);
      foliage.limbs.push_back({{fork, knee}, 0.012 * height, 0.007 * height});
      foliage.limbs.push_back({{knee, tip}, 0.007 * height, 0.002 * height});
    }
    for (int i = 0; i < count; ++i) {
      const Vec3 out = anyDirection(random);
      const Vec3 place =
          centre + size * random.uniform(0.45, 1.15) * out.cwiseProduct(Vec3(1, 1, 0.75));
      const double openness = std::clamp(0.42 + 0.55 * place.norm() + 0.14 * out.z(), 0.4, 1.0);
      LeafSpray spray{middle + place.cwiseProduct(radii), spray_m * random.uniform(0.8, 1.25),
                      (out + 1.3 * place).normalized(), hue * openness * random.uniform(0.9, 1.1)};
      spray.centre.z() = std::max(spray.centre.z(), ground_z + spray.radius_m / 2);
      foliage.sprays.push_back(spray);
    }
  }
}

}  // namespace

Foliage grow(const std::vector<Plant>& plants, double ground_z) {
  double wanted = 1;
  for (const Plant& plant : plants) {
    wanted += spraysOf(plant);
  }
  // In steps, so that one more plant seldom changes the others.
  const double detail = std::exp2(std::min(0.0, std::floor(std::log2(most_sprays / wanted))));
  Foliage foliage;
  for (const Plant& plant : plants) {
    growOne(plant, ground_z, detail, foliage);
  }
  return foliage;
}

}  // namespace mullion::inline core
