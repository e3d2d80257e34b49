#include "workflows/from_the_air.h"

#include <algorithm>

#include "capture/aerial/find_tower.h"
#include "capture/aerial/ground.h"
#include "capture/aerial/lot.h"
#include "capture/blocks/assemble.h"
#include "core/geometry/height_field.h"
#include "document/edits/building_parts.h"
#include "document/photos.h"

namespace mullion::workflows {
namespace {

void moveOrigin(Document& document, const Vec3& by) {
  document.datum.origin += by;
  for (Photo& photo : document.photos) {
    if (photo.pose) {
      photo.pose->centre -= by;
    }
  }
  for (Building& building : document.buildings) {
    translate(building, -by);
  }
}

Massing massingOf(const Tower& tower) {
  std::vector<blocks::Tier> tiers;
  for (const Tier& tier : tiersOf(tower)) {
    tiers.push_back({tier.floor, tier.from_m, tier.to_m});
  }
  blocks::AssembledBlocks assembly = blocks::assembleFlat(tiers);
  const Vec3 origin = tower.lot.worldFromLot() * assembly.origin;
  Block& root = assembly.massing.blocks.front();
  root.position = {origin.x(), origin.y(), 0};
  root.turn = tower.lot.turn_degrees;
  for (Parameter& parameter : assembly.massing.parameters) {
    parameter.free = false;
  }
  return assembly.massing;
}

bool isSeen(const Vec3& point, const Vec3& normal, const Tower& tower, const HeightField& shape,
            const SourcePhoto& photo) {
  constexpr double least_squareness = 0.1;
  const Camera& camera = photo.camera;
  const Eigen::Isometry3d lot_from_world = tower.lot.worldFromLot().inverse();
  return normal.dot((camera.pose.centre - point).normalized()) > least_squareness &&
         Box2(Vec2::Zero(), Vec2(camera.lens.width, camera.lens.height))
             .contains(camera.project(point).value_or(Vec2(-1, -1))) &&
         !shape.hides(lot_from_world * point, lot_from_world * camera.pose.centre);
}

/// The walls that are in the open, and that no photo shows.
std::vector<FaceRef> unseenWalls(const Massing& massing, const Tower& tower,
                                 const std::vector<SourcePhoto>& photos) {
  constexpr int steps = 6;
  const HeightField shape = heightFieldOf(tower);
  std::vector<FaceRef> walls;
  for (const Solid& solid : placeBlocks(massing)) {
    for (const char* name : site_sides) {
      const Frame frame = solid.frameOf(solid.face(name));
      const Vec2 size = boundsOf(solid.regionOf(solid.face(name), frame)).sizes();
      bool is_open = false;
      bool is_seen = false;
      for (int i = 0; i < steps * steps; ++i) {
        const int row = i / steps;
        const Vec3 point =
            frame.toWorld(size.cwiseProduct(Vec2(i % steps + 0.5, row + 0.5)) / steps) +
            0.1 * frame.normal;
        is_open |=
            shape.heightAt((tower.lot.worldFromLot().inverse() * point).head<2>()) < point.z();
        is_seen |= std::ranges::any_of(photos, [&](const SourcePhoto& photo) {
          return isSeen(point, frame.normal, tower, shape, photo);
        });
      }
      if (is_open && !is_seen) {
        walls.push_back({solid.name, name});
      }
    }
  }
  return walls;
}

/// The index among its capture's solved photos.
std::size_t rankOf(const Document& document, std::size_t photo) {
  return std::ranges::count_if(
      photosOf(document, document.photos[photo].capture),
      [&](std::size_t other) { return other < photo && document.photos[other].pose; });
}

/// `poses` has an entry for each solved photo.
void takeRefinedPoses(Document& document, CaptureId capture,
                      const std::vector<std::optional<Pose>>& poses) {
  std::size_t rank = 0;
  for (const std::size_t photo : photosOf(document, capture)) {
    if (std::optional<Pose>& pose = document.photos[photo].pose) {
      pose = poses[rank++].value_or(*pose);
    }
  }
}

}  // namespace

std::string footprintText(const Document& document, const Lot& lot) {
  std::string text;
  for (const Vec2& corner : aerial::footprintOf(lot)) {
    const Vec2 at = corner + document.datum.origin.head<2>();
    text += fmt::format("{}{:.2f},{:.2f}", text.empty() ? "" : " ", at.x(), at.y());
  }
  return text;
}

void setGround(Document& document, double ground_m, CaptureId capture) {
  if (!(std::abs(ground_m) < 1e5)) {
    fail("the ground's height must be within 100 km of 0");
  }
  const double by = ground_m - document.datum.origin.z();
  document.datum.origin.z() += by;
  document.datum.is_ground_open = false;
  for (const std::size_t photo : photosOf(document, capture)) {
    if (std::optional<Pose>& pose = document.photos[photo].pose) {
      pose->centre.z() -= by;
    }
  }
  // Only marks tie a building to the cameras. The others stand on the ground, wherever that is.
  if (const std::optional<std::size_t> marked = markedIndex(document, capture)) {
    translate(document.buildings[*marked], {0, 0, -by});
  }
}

void setTower(Document& document, std::size_t building, const Tower& tower) {
  Building& own = document.buildings.at(building);

  own.massing = massingOf(tower);
  own.stretch = Vec3::Ones();
  own.marks.clear();
  own.facades = {};
  // With its layouts gone, it cannot be captured again.
  own.style = own.style ? StyleBinding(*own.style) : StyleBinding();
  own.source =
      source::Aerial{tower, unseenWalls(own.massing, tower, sourcePhotos(document, own.capture))};
}

UnmarkedResult withTower(Document document, const Ring& footprint, const FootprintOptions& options,
                         const Progress& progress) {
  // Pictures are drawn in single precision, which a map's coordinates would exhaust.
  constexpr double farthest_m = 2000;
  const CaptureId capture = orFirst(document, options.capture);
  UnmarkedResult result{.capture = capture};
  Lot lot = aerial::lotOf(footprint, result.warnings);
  if (const Vec2 away = lot.origin - document.datum.origin.head<2>(); away.norm() > farthest_m) {
    moveOrigin(document, {std::round(away.x()), std::round(away.y()), 0});
  }
  lot.origin -= document.datum.origin.head<2>();
  if (solvedPhotoCount(document, capture) == 0) {
    fail("no photo has a camera yet; import the cameras, solve the photos, or mark ground lines");
  }
  const aerial::FoundTower found =
      aerial::findTower(lot, sourcePhotos(document, capture), {options.signals_only}, progress);
  // Marks hold the cameras where they are.
  if (!markedIndex(document, capture)) {
    takeRefinedPoses(document, capture, found.poses);
  }
  const Region plan{aerial::footprintOf(lot)};
  std::erase_if(document.buildings, [&](const Building& other) {
    return other.tower() != nullptr &&
           area(subtract(plan, {aerial::footprintOf(other.tower()->lot)})) < 0.8 * area(plan);
  });
  // Blocks that were found unaided would stand in the same place.
  for (Building& other : document.buildings) {
    const Box3 bounds = boundsOf(solidsOf(other));
    other.hidden |= !other.marks.empty() && other.capture == capture &&
                    bounds.contains(Vec3(lot.origin.x(), lot.origin.y(), 1));
  }
  document.buildings.push_back({.name = freeNameAmong(document.buildings, "Tower"),
                                .capture = capture,
                                .id = {takeId(document)}});
  setTower(document, document.buildings.size() - 1, found.tower);
  if (found.is_doubtful) {
    result.gaps.push_back(
        {"building",
         "The photos hardly bear this shape out. Check that the footprint lies round the "
         "building's foot in them, and the ground's height."});
  }
  validate(document);
  result.document = std::move(document);
  return result;
}

UnmarkedResult withDrawnTower(Document document, std::size_t photo, const Ring& outline_px,
                              const Progress& progress) {
  if (!document.photos.at(photo).pose) {
    fail("{} has no camera yet", document.photos[photo].name);
  }
  const std::size_t rank = rankOf(document, photo);
  const CaptureId capture = document.photos[photo].capture;
  if (document.datum.is_ground_open) {
    const std::optional<double> ground =
        aerial::groundRound(outline_px, rank, sourcePhotos(document, capture));
    if (!ground) {
      fail("the other photos do not tell where the ground is, so type the ground's height first");
    }
    setGround(document, *ground + document.datum.origin.z(), capture);
  }
  Ring footprint =
      aerial::outlineOnGround(outline_px, sourcePhotos(document, capture)[rank].camera, 0);
  for (Vec2& corner : footprint) {
    corner += document.datum.origin.head<2>();
  }
  return withTower(std::move(document), footprint, {.capture = capture}, progress);
}

std::optional<std::size_t> nextGroundLine(const Document& document, std::size_t photo) {
  const std::optional<std::size_t> marked =
      markedIndex(document, document.photos.at(photo).capture);
  for (std::size_t side = 0; side < site_sides.size(); ++side) {
    if (!marked ||
        std::ranges::none_of(document.buildings[*marked].marks, [&](const StoredMark& mark) {
          return mark.photo == document.photos[photo].id && mark.line.block == site_block &&
                 mark.line.beside == site_sides[side];
        })) {
      return side;
    }
  }
  return std::nullopt;
}

void setSiteWidth(Document& document, double width_m, CaptureId capture) {
  Massing& massing = document.buildings[markedIndex(document, capture).value_or(0)].massing;
  itemNamed(massing.parameters, site_width, "parameter") = {site_width, width_m};
}

void markGroundLine(Document& document, std::size_t photo, const Segment2& stroke, double slack) {
  constexpr double thickness_m = 0.1;
  constexpr double usual_width_m = 50;
  const std::optional<std::size_t> side = nextGroundLine(document, photo);
  if (!side) {
    fail("this photo has all four ground lines; delete one under Marks to draw it again");
  }
  const Photo& shown = document.photos[photo];
  auto site = std::ranges::find_if(document.buildings, [&](const Building& building) {
    return mayUse(document, building, shown.capture) &&
           std::ranges::count(building.massing.blocks, site_block, &Block::name) > 0;
  });
  if (site == document.buildings.end()) {
    const Massing massing{
        {{site_width, usual_width_m, true}, {"site_depth", usual_width_m, true}},
        {{.name = site_block,
          .size = {Expression::parse(site_width), Expression::parse("site_depth"), thickness_m},
          .position = {0, 0, -thickness_m},
          .plain = true,
          .hidden = true}}};
    site = document.buildings.insert(site, {freeNameAmong(document.buildings, "Ground"), massing});
  }
  site->marks.push_back({shown.id, {site_block, "top", site_sides[*side]}, stroke, slack});
}

}  // namespace mullion::workflows
