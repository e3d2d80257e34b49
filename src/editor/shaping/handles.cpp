#include "editor/shaping/handles.h"

#include "core/elements/scope.h"
#include "document/edits/block_edits.h"
#include "editor/picking.h"
#include "workflows/mesh_building.h"

namespace mullion::editor {
namespace {

using Kind = Handle::Kind;

void addSideHandles(std::vector<Handle>& handles, Kind kind, const Box3& box,
                    const Eigen::Affine3d& place, int axis) {
  for (const double side : {1.0, -1.0}) {
    const Vec3 out = side * Vec3::Unit(axis);
    if (axis < 2 || side > 0) {
      handles.push_back({kind, place * (box.center() + out * box.sizes()[axis] / 2),
                         (place.linear() * out).normalized(), axis, box.sizes()[axis]});
    }
  }
}

/// A roof that takes its plan from the block under it follows that block.
bool followsParent(const Building& building, const Block& block, int axis) {
  if (axis == 2 || block.parent.empty() || block.size[axis].names().empty()) {
    return false;
  }
  const Block& parent = blockNamed(building, block.parent);
  return block.size[axis] == parent.size[0] || block.size[axis] == parent.size[1];
}

std::vector<Handle> blockHandles(const Building& building, const Solid& solid) {
  constexpr double turn_offset_m = 1.5;
  const Block& block = blockNamed(building, solid.name);
  const Eigen::Affine3d& place = solid.world_from_block;
  Box3 box;
  for (const Vec3& vertex : solid.vertices) {
    box.extend(place.inverse() * vertex);
  }
  std::vector<Handle> handles;
  for (int axis = block.kind == BlockKind::prism ? 2 : 0; axis < 3; ++axis) {
    if (!followsParent(building, block, axis)) {
      addSideHandles(handles, Kind::pull, box, place, axis);
    }
  }
  if (followsParent(building, block, 0)) {
    return handles;
  }
  const int corners =
      block.footprint.empty() ? 0 : static_cast<int>(block.footprint.front().size());
  for (int i = 0; i < corners; ++i) {
    handles.push_back({.kind = Kind::corner, .at = solid.vertices[corners + i], .index = i});
  }
  const Vec3 corner = place * Vec3(box.max().x() + turn_offset_m, box.min().y() - turn_offset_m, 0);
  handles.push_back({Kind::turn, corner, corner - place.translation(), 0,
                     block.turn.evaluate(parameterValues(building.massing.parameters))});
  handles.push_back({Kind::move, place * Vec3(box.center().x(), box.min().y(), 0)});
  return handles;
}

/// Along its own axes.
std::vector<Handle> meshHandles(const std::vector<Solid>& solids) {
  const Scope scope = Scope::around(solids);
  Eigen::Affine3d place{Eigen::Translation3d(scope.origin)};
  place.linear() << scope.axes.col(0), -scope.axes.col(2), Vec3::UnitZ();
  const Box3 box(Vec3(0, -scope.size.z(), 0), Vec3(scope.size.x(), 0, scope.size.y()));
  std::vector<Handle> handles{{Kind::move, place * Vec3(box.center().x(), box.min().y(), 0)}};
  for (int axis = 0; axis < 3; ++axis) {
    addSideHandles(handles, Kind::stretch, box, place, axis);
  }
  return handles;
}

void moveBlock(Building& building, Block& block, const Vec3& by) {
  const std::vector<Solid> solids = solidsOf(building, true);
  const Mat3 parent_axes = block.parent.empty()
                               ? Mat3(building.stretch.asDiagonal())
                               : Mat3(findSolid(solids, block.parent).world_from_block.linear());
  const Vec3 change = parent_axes.inverse() * by;
  for (int axis = 0; axis < 2; ++axis) {
    nudge(building, block.position[axis], std::abs(change[axis]) < 1e-6 ? 0 : change[axis]);
  }
}

}  // namespace

std::vector<Handle> handlesOf(const Workspace& workspace, const Document& document) {
  const Selection& selection = workspace.selection();
  if (!selection.building || selection.edge || selection.mark) {
    return {};
  }
  const Building& building = document.buildings[*selection.building];
  const Box3 bounds = boundsOf(workspace.scene().buildings()[*selection.building].solids);
  const bool is_measured = building.isPhotographed();
  const Solid* solid = shownSolid(workspace.scene(), *selection.building, selection.block);
  if (solid == nullptr && workflows::isMeshBuilding(building) && !bounds.isEmpty()) {
    return meshHandles(workspace.scene().buildings()[*selection.building].solids);
  }
  if (solid != nullptr && (workspace.step != Step::design || !is_measured)) {
    return blockHandles(building, *solid);
  }
  std::vector<Handle> handles;
  for (int axis = 0; axis < 3 && workspace.step == Step::design && !bounds.isEmpty(); ++axis) {
    addSideHandles(handles, Kind::stretch, bounds, Eigen::Affine3d::Identity(), axis);
  }
  if (!is_measured && !bounds.isEmpty()) {
    handles.push_back({Kind::move, {bounds.center().x(), bounds.min().y(), bounds.min().z()}});
  }
  return handles;
}

void dragHandle(Building& building, const std::string& block_name, const Handle& handle,
                const Vec3& by) {
  const double out = by.dot(handle.direction);
  if (handle.kind == Kind::stretch) {
    // It grows about its middle, and from the ground.
    workflows::scaleBlocks(building, Vec3::Ones() + (handle.index < 2 ? 2 : 1) * out /
                                                        handle.value * Vec3::Unit(handle.index));
    return;
  }
  if (block_name.empty()) {
    for (Block& block : building.massing.blocks) {
      moveBlock(building, block,
                block.parent.empty() ? Vec3(by.cwiseProduct(building.stretch)) : Vec3::Zero());
    }
    return;
  }
  Block& block = blockNamed(building, block_name);
  const Vec3 in_block =
      findSolid(solidsOf(building, true), block_name).world_from_block.linear().inverse() * by;
  if (handle.kind == Kind::turn) {
    nudge(building, block.turn, by.z());
  } else if (handle.kind == Kind::corner) {
    for (int axis = 0; axis < 2; ++axis) {
      nudge(building, block.footprint.front()[handle.index][axis], in_block[axis]);
    }
  } else if (handle.kind == Kind::move) {
    moveBlock(building, block, by);
  } else {
    // The opposite face stays where it is.
    moveBlock(building, block, by / 2);
    nudge(building, block.size[handle.index], std::copysign(in_block[handle.index], out));
  }
}

}  // namespace mullion::editor
