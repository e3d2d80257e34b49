#include "document/edits/sketch.h"

#include <algorithm>

#include "document/edits/block_edits.h"

namespace mullion::inline document {
namespace {

std::string hintFor(const Sketch& sketch, const Building& building) {
  if (building.massing.blocks.empty()) {
    return "main";
  }
  if (sketch.kind == BlockKind::box || sketch.kind == BlockKind::prism) {
    return "wing";
  }
  return sketch.kind == BlockKind::cylinder ? "tower" : "roof";
}

void setShape(Block& block, Building& building, const Sketch& sketch, const Vec3& size,
              const Vec2& centre) {
  constexpr std::array dimensions{"width", "depth", "height"};
  // The first block's dimensions are the building's.
  const std::string prefix = building.massing.blocks.empty() ? "" : block.name + "_";
  for (int axis = sketch.kind == BlockKind::prism ? 2 : 0; axis < 3; ++axis) {
    block.size[axis] = addParameter(building, prefix + dimensions[axis], size[axis]);
  }
  if (sketch.kind == BlockKind::prism) {
    ExpressionRing& ring = block.footprint.emplace_back();
    for (const Vec2& point : sketch.points) {
      const auto coordinate = [&](int axis) {
        const std::string name =
            fmt::format("{}{}{}", prefix, axis == 0 ? 'x' : 'y', ring.size() + 1);
        return ring.empty() ? Expression()
                            : addParameter(building, name, point[axis] - centre[axis]);
      };
      ring.push_back({coordinate(0), coordinate(1)});
    }
  }
}

/// A wing that was drawn up to the end or the top of its wall stays there, so that fewer marks fix
/// it.
void keepAligned(Block& wing, Building& building, const Sketch& sketch) {
  constexpr double same_m = 1e-3;
  const Solid parent = findSolid(placeBlocks(building.massing), sketch.parent);
  const Box2 wall = boundsOf(parent.regionOf(parent.face(sketch.face), sketch.plane));
  const Box2 box = boundsOf({sketch.points});
  std::vector<std::string> replaced;
  const auto replace = [&](Expression& field, const Expression& with) {
    std::ranges::copy(field.names(), std::back_inserter(replaced));
    field = with;
  };
  if (std::abs(box.max().y() - wall.max().y()) + std::abs(box.min().y()) < same_m) {
    replace(wing.size[2], blockNamed(building, sketch.parent).size[2]);
  }
  const bool at_left = std::abs(box.min().x()) < same_m;
  const bool at_right = std::abs(box.max().x() - wall.max().x()) < same_m;
  const auto end = std::ranges::find_if(parent.faces, [&](const SolidFace& face) {
    return sharesEdge(face, parent.face(sketch.face)) &&
           parent.normalOf(face).dot(sketch.plane.x) * (at_left ? -1 : 1) > 0.9999;
  });
  if ((at_left || at_right) && end != parent.faces.end()) {
    wing.attachments.push_back({at_left ? "left" : "right", sketch.parent, end->name, true});
    replace(wing.position[0], 0);
    replace(wing.position[1], 0);
  }
  removeUnusedParameters(building, replaced);
}

}  // namespace

NewBlock addSketch(Document& document, const Sketch& sketch) {
  if (!sketch.building) {
    document.buildings.push_back({.name = freeBuildingName(document, "Building")});
  }
  const std::size_t index = sketch.building.value_or(document.buildings.size() - 1);
  Building& building = document.buildings[index];
  Block block{.name = freeBlockName(building, hintFor(sketch, building)),
              .kind = sketch.kind,
              .parent = sketch.parent};
  const Box2 box = boundsOf({sketch.points});
  const bool is_upright = sketch.plane.normal.z() < 0.5;
  const Vec2 foot = sketch.kind == BlockKind::prism ? sketch.points.front()
                    : is_upright                    ? Vec2(box.center().x(), box.min().y())
                                                    : Vec2(box.center());
  setShape(block, building, sketch,
           is_upright ? Vec3(box.sizes().x(), sketch.pull_m, box.sizes().y())
                      : Vec3(box.sizes().x(), box.sizes().y(), sketch.pull_m),
           foot);

  const Eigen::Affine3d parent_from_world =
      sketch.parent.empty()
          ? Eigen::Affine3d::Identity()
          : findSolid(placeBlocks(building.massing), sketch.parent).world_from_block.inverse();
  const Vec3 position = parent_from_world * sketch.plane.toWorld(foot);
  const Vec3 normal = parent_from_world.linear() * sketch.plane.normal;
  for (int axis = 0; axis < 3; ++axis) {
    // The first block is where the others are measured from, and the ground is known.
    const bool is_given =
        building.massing.blocks.empty() || (axis == 2 && std::abs(position.z()) < 1e-3);
    if (sketch.face.empty() || std::abs(normal[axis]) < 0.999) {
      block.position[axis] =
          is_given ? Expression().plus(position[axis])
                   : addParameter(building, fmt::format("{}_{}", block.name, "xyz"[axis]),
                                  position[axis]);
    }
  }
  if (!sketch.face.empty()) {
    block.attachments = {{is_upright ? "back" : "bottom", sketch.parent, sketch.face}};
  }
  Block& added = building.massing.blocks.emplace_back(std::move(block));
  if (is_upright) {
    keepAligned(added, building, sketch);
  }
  return {index, added.name};
}

NewBlock addRoof(Document& document, std::size_t building, const std::string& block,
                 BlockKind kind) {
  constexpr double usual_slope = 0.65;
  Building& owner = document.buildings[building];
  const Block under = blockNamed(owner, block);
  if (under.kind == BlockKind::prism) {
    fail("a roof has a rectangular plan; drag one out on the top of '{}'", block);
  }
  const NamedValues values = parameterValues(owner.massing.parameters);
  const Vec2 plan(under.size[0].evaluate(values), under.size[1].evaluate(values));
  const bool is_deep = plan.y() > plan.x();
  Block roof{.name = freeBlockName(owner, block == "main" ? "roof" : block + "_roof"),
             .kind = kind,
             .parent = block,
             .turn = is_deep ? 90 : 0,
             .attachments = {{"bottom", block, "top"}}};
  roof.size = {under.size[is_deep ? 1 : 0], under.size[is_deep ? 0 : 1],
               addParameter(owner, roof.name + "_height", usual_slope * plan.minCoeff() / 2)};
  return {building, owner.massing.blocks.emplace_back(std::move(roof)).name};
}

}  // namespace mullion::inline document
