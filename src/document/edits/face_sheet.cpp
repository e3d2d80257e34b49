#include "document/edits/face_sheet.h"

#include <algorithm>

#include "core/massing/contours.h"

namespace mullion::inline document {
namespace {

constexpr double least_size_m = 0.005;

}  // namespace

const Layout* layoutOf(const Building& building, const std::string& block,
                       const std::string& face) {
  const auto found = std::ranges::find_if(building.facades.layouts, [&](const Layout& layout) {
    return layout.block == block && layout.face == face;
  });
  return found == building.facades.layouts.end() ? nullptr : &*found;
}

FaceSheet::FaceSheet(const Building& building, std::string block_name, std::string face_name)
    : block(std::move(block_name)), face(std::move(face_name)) {
  const NamedValues values = parameterValues(building.massing.parameters);
  const std::vector<Solid> solids = placeBlocks(building.massing.blocks, values);
  const Solid& solid = findSolid(solids, block);
  const SolidFace& source = solid.face(face);
  frame = solid.frameOf(source);
  size = boundsOf(solid.regionOf(source, frame)).sizes();
  is_wall = hasFloors(solid) && source.role == FaceRole::side;
  const Layout* layout = layoutOf(building, block, face);
  if (is_wall) {
    findFloors(building, solids, values);
  }
  for (std::size_t i = 0; i < floors.size(); ++i) {
    if (floors[i].isEmpty()) {
      continue;
    }
    const bool has_cell =
        layout != nullptr && layout->floors.contains(building.facades.floors[i].name);
    add(has_cell ? layout->floors.at(building.facades.floors[i].name) : Cell(), {i}, floors[i],
        values);
    if (i > 0 && !floors[i - 1].isEmpty()) {
      lines.push_back({{i},
                       std::nullopt,
                       1,
                       {floors[i].min(), floors[i].corner(Box2::BottomRight)},
                       floors[i - 1].min().y(),
                       floors[i].max().y()});
    }
  }
  if (leaves.empty()) {
    add(layout != nullptr ? layout->whole.value_or(Cell()) : Cell(),
        {is_wall ? std::optional<std::size_t>(0) : std::nullopt}, Box2(Vec2::Zero(), size), values);
  }
}

void FaceSheet::findFloors(const Building& building, const std::vector<Solid>& solids,
                           const NamedValues& values) {
  Box3 bounds;
  for (const Solid& solid : solids) {
    bounds.extend(hasFloors(solid) ? solid.bounds() : Box3());
  }
  foot_m = frame.origin.z() - bounds.min().z();
  const Facades& facades = building.facades;
  floors.resize(facades.floors.size());
  double top = size.y();
  for (std::size_t i = floors.size(); i-- > 0;) {
    // The trim hangs from the face's own top.
    const bool is_trim = facades.roleOf(i) == FloorRole::trim;
    const double foot = i == 0 ? 0
                               : std::max(facades.floors[i].foot.evaluate(values) -
                                              (is_trim ? bounds.sizes().z() - size.y() : foot_m),
                                          0.0);
    if (top - foot > least_size_m) {
      floors[i] = Box2(Vec2(0, foot), Vec2(size.x(), top));
      top = foot;
    }
  }
}

void FaceSheet::add(const Cell& cell, const Path& path, const Box2& box,
                    const NamedValues& values) {
  if (cell.parts.empty()) {
    leaves.push_back({path, box, cell.group, cell.is_doubtful});
    return;
  }
  const int axis = cell.axis;
  std::vector<double> ends{box.min()[axis]};
  for (const Expression& cut : cell.cuts) {
    ends.push_back(std::clamp(cut.evaluate(values), ends.back(), box.max()[axis]));
  }
  ends.push_back(box.max()[axis]);
  for (std::size_t i = 0; i < cell.parts.size(); ++i) {
    Box2 part = box;
    part.min()[axis] = ends[i];
    part.max()[axis] = ends[i + 1];
    Path deeper = path;
    deeper.parts.push_back(i);
    if (ends[i + 1] > ends[i]) {
      add(cell.parts[i], deeper, part, values);
    }
    if (i > 0 && ends[i] > ends.front() && ends[i] < ends.back()) {
      Segment2 segment{part.min(), part.max()};
      segment.to[axis] = ends[i];
      lines.push_back({path, i - 1, axis, segment, ends[i - 1], ends[i + 1]});
    }
  }
}

const FaceSheet::Leaf& FaceSheet::leafAt(const Vec2& point) const {
  return *std::ranges::min_element(
      leaves, {}, [&](const Leaf& leaf) { return leaf.box.squaredExteriorDistance(point); });
}

}  // namespace mullion::inline document
