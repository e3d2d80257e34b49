#include "capture/blocks/find_blocks.h"

#include <algorithm>

#include "capture/blocks/assemble.h"
#include "capture/blocks/proposals.h"
#include "capture/blocks/single_view.h"
#include "capture/blocks/storeys.h"
#include "core/base/error.h"
#include "core/base/jobs.h"

namespace mullion::blocks {
namespace {

/// Rotates the scene so that the dominant direction of its walls runs along x.
void faceFront(sfm::Reconstruction& scene, std::vector<Surfel>& surfels, std::vector<Wall>& walls) {
  const auto support_facing = [&](const Wall& wall) {
    double support = 0;
    for (const Wall& other : walls) {
      support += other.normal.dot(wall.normal) > 0.9999 ? other.support : 0;
    }
    return support;
  };
  const Wall front = std::ranges::max(walls, {}, support_facing);
  Mat3 rotation = Mat3::Identity();
  rotation.topLeftCorner<2, 2>() << front.along().transpose(), -front.normal.transpose();
  sfm::transform(scene, 1, rotation, Vec3::Zero());
  for (Surfel& surfel : surfels) {
    surfel = {rotation * surfel.at, rotation * surfel.normal, rotation * surfel.towards_cameras,
              surfel.is_flat};
  }
  for (Wall& wall : walls) {
    wall.normal = rotation.topLeftCorner<2, 2>() * wall.normal;
  }
}

/// Far walls are of other buildings, and would make the site too large to search.
void dropFarWalls(std::vector<Wall>& walls) {
  constexpr double farthest = 12 * usual_height;
  const Vec2 middle = walls[0].at((walls[0].from + walls[0].to) / 2);
  const double reach = farthest + walls[0].length();
  std::erase_if(walls,
                [&](const Wall& wall) { return (wall.at(wall.from) - middle).norm() > reach; });
}

std::vector<std::string> guessedFaces(const Massing& massing, const Vec3& origin,
                                      const std::vector<Wall>& walls) {
  const std::vector<Solid> solids = placeBlocks(massing);
  const std::vector<Volume> volumes = volumesOf(solids);
  std::vector<std::string> names;
  for (const Solid& solid : solids) {
    for (const SolidFace& face : solid.faces) {
      if (face.role != FaceRole::side) {
        continue;
      }
      const Frame frame = solid.frameOf(face);
      const Vec2 size = boundsOf(solid.regionOf(face, frame)).sizes();
      constexpr int samples = 10;
      double open = 0;
      for (int i = 0; i < samples; ++i) {
        const Vec3 outside =
            frame.toWorld({size.x() * (i + 0.5) / samples, size.y() / 2}) + 0.1 * frame.normal;
        open += std::ranges::none_of(volumes,
                                     [&](const Volume& volume) { return volume.contains(outside); })
                    ? size.x() / samples
                    : 0;
      }
      const Vec3 left = origin + frame.toWorld({0, size.y() / 2});
      // A short return between two walls has too few points of its own, but those walls determine
      // it.
      if (open > 2.5 && seenLength({left.head<2>(), (left + size.x() * frame.x).head<2>()}, walls,
                                   left.z()) < 0.2 * open) {
        names.push_back(solid.name + "/" + face.name);
      }
    }
  }
  return names;
}

/// Where no photo shows a wing's depth, its ridge does: the depth whose roofs fit best is taken.
std::optional<AssembledBlocks> bestAssembly(const sfm::Reconstruction& scene,
                                            const std::vector<Wall>& walls, const EdgeMaps& edges,
                                            const std::vector<Surfel>& surfels, double ground,
                                            const std::vector<double>& levels,
                                            const Progress& progress) {
  const Clearance clearance(scene, siteOf(walls), ground + 0.15 * (levels[0] - ground));
  std::optional<AssembledBlocks> best;
  double last_area = 0;
  for (const double depth : {0.85, 0.68, 0.52}) {
    report(progress, "Finding roofs", (0.85 - depth) * 2);
    std::vector<Tier> tiers = findTiers(walls, clearance, ground, levels, depth * usual_height);
    if (tiers.empty() || std::abs(area(tiers[0].plan) - last_area) < 1) {
      continue;
    }
    last_area = area(tiers[0].plan);
    for (std::size_t i = 0; i < tiers.size(); ++i) {
      tiers[i].base = i > 0 ? tiers[i - 1].top : ground;
      fitEaves(tiers[i], walls, edges);
    }
    AssembledBlocks assembly = assemble(tiers, walls, {edges, surfels, &clearance});
    if (!best || assembly.score > 1.05 * best->score + 0.5) {
      best = std::move(assembly);
    }
  }
  return best;
}

/// Brings the blocks and the scene to metres.
FoundBlocks finish(sfm::Reconstruction& scene, const AssembledBlocks& assembly,
                   const std::vector<Wall>& walls, const ScaleEstimate& scale) {
  const Vec3& origin = assembly.origin;
  FoundBlocks found{.massing = assembly.massing, .scale_basis = scale.basis};
  found.guessed_faces = guessedFaces(found.massing, origin, walls);
  rescale(found.massing, scale.factor);
  sfm::transform(scene, scale.factor, Mat3::Identity(), -scale.factor * origin);
  found.marks = proposeMarks(scene, found.massing);
  return found;
}

double spreadOf(const sfm::Reconstruction& scene) {
  Vec3 first = Vec3::Zero();
  double spread = 0;
  for (const std::size_t view : someViews(scene, scene.views.size())) {
    first = spread == 0 ? scene.views[view].pose->centre : first;
    spread += (scene.views[view].pose->centre - first).norm() + 1e-300;
  }
  return spread;
}

}  // namespace

FoundBlocks findBlocks(sfm::Reconstruction& scene, const BlockOptions& options,
                       const Progress& progress) {
  report(progress, "Finding walls", 0);
  const double spread = spreadOf(scene);
  standUpright(scene);
  std::optional<ScaleEstimate> given;
  if (options.metres_per_unit) {
    given = {*options.metres_per_unit * spread / spreadOf(scene)};
  }
  std::vector<Surfel> surfels = surfelsOf(scene);
  std::vector<Wall> walls = findWalls(surfels, EdgeMaps(scene));
  if (walls.empty()) {
    sfm::transform(scene, given ? given->factor : 1, Mat3::Identity(), Vec3::Zero());
    return {.scale_basis = given ? "" : "nothing that the photos show"};
  }
  report(progress, "Finding walls", 0.4);
  dropFarWalls(walls);
  faceFront(scene, surfels, walls);
  const EdgeMaps edges(scene);
  const double ground = findGround(scene, surfels, walls, edges);
  const std::vector<double> levels = findLevels(walls, ground);
  const ScaleEstimate scale = given ? *given : estimateScale(scene, walls, ground, levels.back());
  if (const std::optional<AssembledBlocks> assembly =
          options.frame_only
              ? std::nullopt
              : bestAssembly(scene, walls, edges, surfels, ground, levels, progress)) {
    return finish(scene, *assembly, walls, scale);
  }
  const Vec3 origin = walls[0].at((walls[0].from + walls[0].to) / 2, -usual_height / 2, ground);
  sfm::transform(scene, scale.factor, Mat3::Identity(), -scale.factor * origin);
  return {.scale_basis = scale.basis};
}

FoundBlocks findBlocks(sfm::Reconstruction& scene, const calibrate::Calibration& calibration) {
  scene.lenses[scene.views[0].lens].lens = calibration.lens;
  scene.views[0].pose = Pose{calibration.camera_from_world};
  const std::optional<SeenBlock> seen = findSeenBlock(scene.cameraOf(0), scene.views[0].segments);
  if (!seen) {
    scene.views[0].pose->centre.z() = eye_height_m;
    return {.scale_basis = fmt::format("an eye height of {} m", eye_height_m)};
  }
  return finish(scene, assemble({seen->tier}, seen->walls, {EdgeMaps(scene), {}}), seen->walls,
                estimateScale(scene, seen->walls, seen->tier.base, seen->tier.top));
}

}  // namespace mullion::blocks
