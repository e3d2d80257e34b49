#include "capture/layout/find_layouts.h"

#include <algorithm>

#include "capture/facade/mat_view.h"
#include "capture/layout/arrange.h"
#include "capture/layout/clutter.h"
#include "capture/layout/network.h"
#include "capture/layout/recess.h"
#include "capture/layout/regularity.h"
#include "core/base/error.h"
#include "core/base/jobs.h"
#include "core/massing/faces.h"

namespace mullion::layout {
namespace {

/// Window sizes, as square roots of their areas. Beyond the largest, whole bays would be mistaken
/// for windows.
constexpr double usual_window_m = 1.6;
constexpr double largest_window_m = 2.2;

/// A wall, and the photos that show it best.
struct Target {
  ExaminedWall wall;
  facade::Quad quad;
  std::vector<std::size_t> photos;
  std::vector<facade::MaskedImage> views;
  /// The camera of each view, in the wall's frame.
  std::vector<Vec3> eyes;
};

/// How much of the wall a photo shows, and how sharply and squarely.
double meritOf(const facade::Quad& quad, const Camera& camera) {
  constexpr int steps = 4;
  constexpr double enough_pixels_per_m = 25;
  const Box2 frame(Vec2::Zero(), Vec2(camera.lens.width, camera.lens.height));
  double merit = 0;
  for (int i = 0; i < steps * steps; ++i) {
    const int row = i / steps;
    const facade::Quad part{quad.at(1.0 * (i % steps) / steps, 1.0 * row / steps), quad.x / steps,
                            quad.y / steps};
    const std::optional<Vec2> pixel = camera.project(part.at(0.5, 0.5));
    const double cosine = quad.normal().dot((camera.pose.centre - part.at(0.5, 0.5)).normalized());
    if (pixel && frame.contains(*pixel) && cosine > 0.25) {
      merit += cosine * std::min(facade::resolutionOf(part, camera) / enough_pixels_per_m, 1.0);
    }
  }
  return merit / (steps * steps);
}

std::vector<Target> targetsOf(const std::vector<Solid>& solids,
                              const std::vector<SourcePhoto>& photos,
                              const std::optional<WallName>& only) {
  constexpr std::size_t most_views = 4;
  constexpr double least_side_m = 1.5;
  const std::vector<Face> exposed = exposedFaces(solids);
  std::vector<Target> targets;
  for (const Solid& solid : solids) {
    for (const SolidFace& face : solid.faces) {
      const Frame frame = solid.frameOf(face);
      const Vec2 size = boundsOf(solid.regionOf(face, frame)).sizes();
      const auto own = std::ranges::find_if(exposed, [&](const Face& side) {
        return side.surface == Surface::side && side.frame.normal.dot(frame.normal) > 0.9999 &&
               std::abs(frame.heightOf(side.frame.origin)) < 0.005;
      });
      if (!hasFloors(solid) || face.role != FaceRole::side || own == exposed.end() ||
          size.minCoeff() < least_side_m ||
          (only && (only->block != solid.name || only->face != face.name))) {
        continue;
      }
      Target target{{solid.name, face.name, frame.origin.z() - own->ground_z},
                    {frame.origin, size.x() * frame.x, size.y() * frame.y}};
      std::vector<double> merits(photos.size());
      std::ranges::transform(photos, merits.begin(), [&](const SourcePhoto& photo) {
        return meritOf(target.quad, photo.camera);
      });
      for (auto best = std::ranges::max_element(merits);
           target.photos.size() < most_views && best != merits.end() && *best > 0.04;
           best = std::ranges::max_element(merits)) {
        target.photos.push_back(best - merits.begin());
        *best = 0;
      }
      target.views.resize(target.photos.size());
      targets.push_back(std::move(target));
    }
  }
  return targets;
}

void takeViews(std::vector<Target>& targets, const std::vector<Solid>& solids,
               const std::vector<SourcePhoto>& photos, const Progress& progress) {
  constexpr double usual_pixels_per_m = 24;
  constexpr double longest_px = 2400;
  constexpr double slack_m = 0.1;
  const std::vector<Volume> volumes = volumesOf(solids);
  parallelFor(photos.size(), progress, "Rectifying walls", [&](std::size_t photo) {
    std::optional<facade::Projector> projector;
    for (Target& target : targets) {
      const Vec2 size(target.quad.x.norm(), target.quad.y.norm());
      const Vec2 pixels = size * std::min(usual_pixels_per_m, longest_px / size.maxCoeff());
      if (const auto own = std::ranges::find(target.photos, photo); own != target.photos.end()) {
        target.views[own - target.photos.begin()] =
            (projector ? *projector : projector.emplace(photos[photo], volumes))
                .rectify(target.quad, cvCeil(pixels.x()), cvCeil(pixels.y()), slack_m,
                         facade::Projector::Detail::soft);
      }
    }
  });
}

void addFloorsAndLayouts(const std::vector<ExaminedWall>& walls, double height_m,
                         const NamedValues& values, bool guesses_relief, Facades& facades) {
  if (facades.floors.size() < 2 && facades.layouts.empty()) {
    facades.floors = floorsOf(walls, height_m);
  }
  std::vector<double> levels;
  levels.reserve(facades.floors.size() + 1);
  for (const Floor& floor : facades.floors) {
    levels.push_back(levels.empty() ? 0 : floor.foot.evaluate(values));
  }
  levels.push_back(height_m);
  layOut(walls, levels, guesses_relief, facades);
}

/// The longest stretch along an axis that is mostly facade.
void narrowToFacade(const Evidence& evidence, int axis, Box2& box) {
  constexpr int steps = 200;
  const double step = evidence.size[axis] / steps;
  Box2 line = box;
  int longest = 0;
  for (int i = 0, run = 0; i < steps; ++i) {
    line.min()[axis] = i * step;
    line.max()[axis] = (i + 1) * step;
    run = evidence.facade.meanIn(line) > (axis == 0 ? 0.45 : 0.6) ? run + 1 : 0;
    if (run > longest) {
      longest = run;
      box.min()[axis] = (i + 1 - run) * step;
      box.max()[axis] = (i + 1) * step;
    }
  }
}

/// The wall's box, without its surroundings, any window that the picture's edge slices, and
/// whatever is above its cornice.
Box2 wallIn(const Evidence& evidence, const std::vector<Box2>& rows) {
  Box2 box(Vec2::Zero(), evidence.size);
  narrowToFacade(evidence, 1, box);
  narrowToFacade(evidence, 0, box);
  if (rows.empty()) {
    return box;
  }
  const double storey = storeyHeightOf(rows);
  const double hair = 0.02 * storey;
  for (const Detection& one : evidence.detections) {
    const Box2& own = one.box;
    if (one.kind == DetectionKind::window && own.min().x() < box.min().x() + hair &&
        own.sizes().x() < 0.2 * box.sizes().x()) {
      box.min().x() = std::max(box.min().x(), own.max().x() + 3 * hair);
    }
    if (one.kind == DetectionKind::window && own.max().x() > box.max().x() - hair &&
        own.sizes().x() < 0.2 * box.sizes().x()) {
      box.max().x() = std::min(box.max().x(), own.min().x() - 3 * hair);
    }
  }
  const auto top = std::ranges::find_if(rows.rbegin(), rows.rend(), [&](const Box2& row) {
    return row.max().y() < box.max().y() - hair;
  });
  if (top != rows.rend()) {
    const double ceiling = top == rows.rbegin() ? box.max().y() : top[-1].min().y() - 0.12 * storey;
    box.max().y() = std::min({box.max().y(), ceiling, top->max().y() + 0.75 * storey});
  }
  return box;
}

}  // namespace

Facades findLayouts(const Massing& massing, Facades facades, const std::vector<SourcePhoto>& photos,
                    const std::optional<WallName>& only, const Progress& progress) {
  const std::vector<Solid> solids = placeBlocks(massing);
  std::vector<Target> targets = targetsOf(solids, photos, only);
  takeViews(targets, solids, photos, progress);
  for (Target& target : targets) {
    const auto is_scant = [](const facade::MaskedImage& view) { return view.coverage() < 0.1; };
    const facade::Quad& quad = target.quad;
    for (std::size_t i = 0; i < target.views.size(); ++i) {
      if (const Vec3 eye = photos[target.photos[i]].camera.pose.centre - quad.origin;
          !is_scant(target.views[i])) {
        target.eyes.emplace_back(eye.dot(quad.x.normalized()), eye.dot(quad.y.normalized()),
                                 eye.dot(quad.normal()));
      }
    }
    std::erase_if(target.views, is_scant);
  }
  std::erase_if(targets, [](const Target& target) { return target.views.empty(); });
  if (targets.empty()) {
    fail("no solved photo shows {} squarely enough; add one from in front of it",
         only ? "this wall" : "a wall");
  }
  std::vector<ExaminedWall> walls(targets.size());
  parallelFor(targets.size(), progress, "Finding windows", [&](std::size_t i) {
    walls[i] = targets[i].wall;
    const Target& target = targets[i];
    const Vec2 size(target.quad.x.norm(), target.quad.y.norm());
    walls[i].evidence = examine(target.views, size, usual_window_m, largest_window_m);
    walls[i].evidence.recess = recessIn(target.views, target.eyes, size);
    regularise(walls[i].evidence);
  });
  double height_m = 0;
  for (const Face& face : exposedFaces(solids)) {
    height_m = std::max(height_m, face.summit_z - face.ground_z);
  }
  addFloorsAndLayouts(walls, height_m, parameterValues(massing.parameters), photos.size() == 1,
                      facades);
  return facades;
}

Elevation readElevation(const Image& picture) {
  constexpr double usual_storey_m = 3.5;
  constexpr double blank_height_m = 6;
  constexpr double windows_across = 17;
  constexpr int least_side_px = 24;
  if (std::min(picture.width, picture.height) < least_side_px) {
    fail("it is too small to show a facade");
  }
  const Vec2 size(picture.width, picture.height);
  const std::vector<facade::MaskedImage> views{
      {picture, std::vector<std::uint8_t>(picture.rgb.size() / 3, 255)}};
  std::vector<ExaminedWall> walls{
      {"main", "front", 0,
       examine(views, size, std::sqrt(size.prod()) / windows_across, size.maxCoeff())}};
  Evidence& evidence = walls[0].evidence;
  regularise(evidence);
  const std::vector<Box2> rows = rowsOf(walls);
  Elevation elevation{evidence.detections, wallIn(evidence, rows)};
  if ((rows.empty() && evidence.facade.meanIn(Box2(Vec2::Zero(), size)) < 0.3) ||
      elevation.wall_px.sizes().minCoeff() < least_side_px / 2.0) {
    fail("it shows no building's facade; give a picture of a building's wall, seen square on");
  }
  elevation.pixels_per_m =
      rows.empty() ? size.y() / blank_height_m : storeyHeightOf(rows) / usual_storey_m;
  evidence.reframe(elevation.wall_px, 1 / elevation.pixels_per_m);
  addFloorsAndLayouts(walls, evidence.size.y(), {}, true, elevation.facades);
  elevation.clutter = clutterIn(evidence);
  return elevation;
}

}  // namespace mullion::layout
