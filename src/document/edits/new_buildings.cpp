#include "document/edits/new_buildings.h"

#include <algorithm>
#include "document/captures.h"

namespace mullion::inline document {
namespace {

constexpr double street_width_m = 8;

}  // namespace

Building boxBuilding(const Vec3& size_m, const RoofForm& roof) {
  // On a low box, a roof at its full pitch would leave no room for a floor.
  constexpr double greatest_roof_part = 0.25;
  Building building{.name = "Building"};
  Massing& massing = building.massing;
  massing.parameters = {{"width", size_m.x()}, {"depth", size_m.y()}, {"height", size_m.z()}};
  const Expression width = Expression::parse("width");
  const Expression depth = Expression::parse("depth");
  massing.blocks = {{.name = "main", .size = {width, depth, Expression::parse("height")}}};
  validate(massing);
  if (roof.kind == BlockKind::box) {
    return building;
  }
  const double span = size_m.head<2>().minCoeff();
  const double slope = std::tan(radians(roof.pitch_degrees));
  const double rise = std::min(span / 2 * slope, greatest_roof_part * size_m.z());
  massing.parameters.push_back({"roof_height", rise});
  massing.blocks.front().size[2] = Expression::parse("height - roof_height");
  const bool is_deep = size_m.y() > size_m.x();
  Block top{
      .name = "roof",
      .kind = roof.kind,
      .parent = "main",
      .size = {is_deep ? depth : width, is_deep ? width : depth, Expression::parse("roof_height")},
      .turn = is_deep ? 90 : 0,
      .attachments = {{.own_face = "bottom", .block = "main", .face = "top"}}};
  // A steep hip that has to be cut short keeps its pitch, and gets a shallow top.
  constexpr double cap_part = 0.15;
  if (roof.kind != BlockKind::gable && slope > 1 && rise < 0.75 * span / 2 * slope) {
    top.kind = BlockKind::mansard;
    top.cap = Expression::parse(fmt::format("{} * roof_height", cap_part));
    top.inset = Expression::parse(fmt::format("{:.3f} * roof_height", (1 - cap_part) / slope));
  }
  massing.blocks.push_back(std::move(top));
  return building;
}

void addBeside(Document& document, Building building) {
  Box3 others;
  for (const Building& other : document.buildings) {
    others.extend(boundsOf(solidsOf(other)));
  }
  if (!others.isEmpty()) {
    translate(building,
              {others.max().x() + street_width_m - boundsOf(solidsOf(building)).min().x(), 0, 0});
  }
  building.id = {takeId(document)};
  document.buildings.push_back(std::move(building));
}

void moveClearOfOthers(Document& document, CaptureId capture) {
  Box3 own;
  Box3 others;
  std::vector<Box3> neighbours;
  for (const Building& building : document.buildings) {
    const Box3 bounds = boundsOf(solidsOf(building));
    if (building.capture == orFirst(document, capture)) {
      own.extend(bounds);
    } else if (!bounds.isEmpty()) {
      others.extend(neighbours.emplace_back(bounds));
    }
  }
  const auto is_near = [&](const Box3& other) {
    return own.exteriorDistance(other) < street_width_m;
  };
  if (!own.isEmpty() && std::ranges::any_of(neighbours, is_near)) {
    // Whole metres, which the blocks' expressions hold exactly.
    translate(document, capture,
              {std::ceil(others.max().x() + street_width_m - own.min().x()), 0, 0});
  }
}

}  // namespace mullion::inline document
