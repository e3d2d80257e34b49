#include "document/edits/layout_edits.h"

#include <algorithm>

#include "document/edits/block_edits.h"
#include "document/edits/building_parts.h"
#include "document/edits/group_edits.h"

namespace mullion::inline document {
namespace {

using Path = FaceSheet::Path;

constexpr double least_cell_m = 0.03;
/// A floor that is lower than this is a base or a trim.
constexpr double least_storey_m = 2.4;

Expression lengthOf(double metres) {
  return Expression().plus(metres);
}

/// The first variable group of this kind; empty if there is none.
std::string plainGroup(const Building& building, CellKind kind) {
  const std::vector<Group> groups = paletteOf(building);
  const auto found = std::ranges::find_if(groups, [&](const Group& group) {
    return group.kind == kind && group.sizing != Sizing::fixed;
  });
  return found == groups.end() ? "" : found->name;
}

Layout& layoutFor(Building& building, const FaceSheet& sheet) {
  Facades& facades = building.facades;
  facades.groups = paletteOf(building);
  if (sheet.is_wall && facades.floors.empty()) {
    facades.floors.push_back({"ground", 0, FloorRole::single});
  }
  if (const Layout* layout = layoutOf(building, sheet.block, sheet.face)) {
    return facades.layouts[layout - facades.layouts.data()];
  }
  return facades.layouts.emplace_back(Layout{sheet.block, sheet.face});
}

/// A floor or face with no cell yet gets a plain one.
Cell& cellAt(Building& building, const FaceSheet& sheet, const Path& path) {
  Layout& layout = layoutFor(building, sheet);
  const bool is_roof = sheet.frame.normal.z() > 0.1;
  const Cell plain{plainGroup(building, is_roof ? CellKind::roof : CellKind::wall)};
  if (!path.floor && !layout.whole) {
    layout.whole = plain;
  }
  Cell* cell = path.floor
                   ? &layout.floors.try_emplace(building.facades.floors[*path.floor].name, plain)
                          .first->second
                   : &*layout.whole;
  for (const std::size_t part : path.parts) {
    cell = &cell->parts[part];
  }
  return *cell;
}

/// Cuts a leaf in two, and returns the path of the second. It stays in its row if it can.
Path cut(Building& building, const FaceSheet& sheet, Path path, int axis, double position) {
  if (!path.parts.empty()) {
    const auto index = static_cast<std::ptrdiff_t>(path.parts.back());
    Cell& parent =
        cellAt(building, sheet, {path.floor, {path.parts.begin(), path.parts.end() - 1}});
    if (parent.axis == axis) {
      parent.parts.insert(parent.parts.begin() + index, Cell(parent.parts[index]));
      parent.cuts.insert(parent.cuts.begin() + index, lengthOf(position));
      ++path.parts.back();
      return path;
    }
  }
  Cell& leaf = cellAt(building, sheet, path);
  leaf = {.axis = axis, .cuts = {lengthOf(position)}, .parts = {leaf, leaf}};
  path.parts.push_back(1);
  return path;
}

bool isWellInside(const Box2& box, int axis, double position) {
  return position > box.min()[axis] + least_cell_m && position < box.max()[axis] - least_cell_m;
}

Cell shifted(Cell cell, const Vec2& by) {
  forEachCell(cell, [&](Cell& part) {
    for (Expression& position : part.cuts) {
      position = position.plus(by[part.axis]);
    }
  });
  return cell;
}

/// A base is of other stuff than the wall, and would spoil the wall's material.
std::string plinthGroup(Building& building) {
  const Group plinth{"plinth", CellKind::trim, Sizing::variable_width};
  return std::ranges::count(building.facades.groups, plinth.name, &Group::name) > 0
             ? plinth.name
             : addGroup(building, plinth);
}

/// Gives a floor the role and the name that its height and place call for.
void castFloor(Building& building, std::size_t index, double height) {
  Facades& facades = building.facades;
  const auto is_storey = [](const Floor& floor) {
    return floor.role == FloorRole::single || floor.role == FloorRole::repeating;
  };
  const auto self = facades.floors.begin() + static_cast<std::ptrdiff_t>(index);
  const bool has_below = std::any_of(facades.floors.begin(), self, is_storey);
  const bool has_above = std::any_of(self + 1, facades.floors.end(), is_storey);
  const FloorRole thin = has_below && !has_above ? FloorRole::trim : FloorRole::base;
  self->role =
      height < least_storey_m ? thin : (has_below ? FloorRole::repeating : FloorRole::single);
  constexpr std::array names{"base", "ground", "upper", "cornice"};
  const std::string old_name = std::exchange(self->name, "");
  self->name = freeNameAmong(facades.floors, names[static_cast<std::size_t>(*self->role)]);
  for (Layout& layout : facades.layouts) {
    if (auto node = layout.floors.extract(old_name)) {
      node.key() = self->name;
      if (height < least_storey_m && node.mapped().group == plainGroup(building, CellKind::wall)) {
        node.mapped().group = self->role == FloorRole::trim ? plainGroup(building, CellKind::trim)
                                                            : plinthGroup(building);
      }
      layout.floors.insert(std::move(node));
    }
  }
}

Expression& expressionOf(Building& building, const FaceSheet& sheet, const FaceSheet::Line& line) {
  return line.cut ? cellAt(building, sheet, line.path).cuts[*line.cut]
                  : building.facades.floors[*line.path.floor].foot;
}

/// The path of the outermost column that holds a leaf.
std::optional<Path> columnOf(Building& building, const FaceSheet& sheet, const Path& leaf) {
  Path path{leaf.floor};
  for (const std::size_t part : leaf.parts) {
    const bool is_row = cellAt(building, sheet, path).axis == 0;
    path.parts.push_back(part);
    if (is_row) {
      return path;
    }
  }
  return std::nullopt;
}

/// Puts `cell` in a row from `left` to `right`, over whatever is there.
void overwrite(Cell& row, double left, double right, const Cell& cell, const Cell& plain,
               const NamedValues& values) {
  const auto before = [&](double x) {
    return std::ranges::count_if(row.cuts,
                                 [&](const Expression& at) { return at.evaluate(values) < x; });
  };
  const std::ptrdiff_t first = before(left - least_cell_m);
  const std::ptrdiff_t last = before(right + least_cell_m);
  // What is left of a column that it cuts into is plain wall.
  const auto rest = [&](std::ptrdiff_t index) {
    return row.parts[index].parts.empty() ? row.parts[index] : plain;
  };
  const std::array parts{rest(first), cell, rest(last)};
  row.cuts.insert(row.cuts.erase(row.cuts.begin() + first, row.cuts.begin() + last),
                  {lengthOf(left), lengthOf(right)});
  row.parts.insert(row.parts.erase(row.parts.begin() + first, row.parts.begin() + last + 1),
                   parts.begin(), parts.end());
}

/// The cut along a leaf's lower or upper side; null if that is a floor line or the face's edge.
const FaceSheet::Line* sideOf(const FaceSheet& sheet, const FaceSheet::Leaf& leaf, int axis,
                              bool is_upper) {
  Vec2 middle = leaf.box.center();
  middle[axis] = (is_upper ? leaf.box.max() : leaf.box.min())[axis];
  const auto side = std::ranges::find_if(sheet.lines, [&](const FaceSheet::Line& line) {
    return line.cut && line.axis == axis &&
           Box2(line.segment.from, line.segment.to).exteriorDistance(middle) < 1e-6;
  });
  return side == sheet.lines.end() ? nullptr : &*side;
}

}  // namespace

void addFloorLine(Building& building, const FaceSheet& sheet, double height) {
  if (!sheet.is_wall) {
    fail("only a wall has floors; cut this face into rows instead");
  }
  const std::size_t index = *sheet.leafAt({sheet.size.x() / 2, height}).path.floor;
  const Box2 band = sheet.floors.empty() ? Box2(Vec2::Zero(), sheet.size) : sheet.floors[index];
  if (!isWellInside(band, 1, height)) {
    fail("there is a floor line there already");
  }
  cellAt(building, sheet, {index});
  Facades& facades = building.facades;
  const std::vector<FloorRole> roles = floorRolesOf(facades);
  for (std::size_t i = 0; i < roles.size(); ++i) {
    facades.floors[i].role = roles[i];
  }
  const double foot =
      index == 0
          ? sheet.foot_m
          : facades.floors[index].foot.evaluate(parameterValues(building.massing.parameters));
  const bool hangs = roles[index] == FloorRole::trim;
  const Floor upper{
      freeNameAmong(facades.floors, "new"),
      lengthOf(hangs ? foot + height - band.min().y() : sheet.foot_m + height),
      band.max().y() - height < least_storey_m ? FloorRole::trim : FloorRole::repeating};
  for (Layout& layout : facades.layouts) {
    if (layout.floors.contains(facades.floors[index].name)) {
      layout.floors[upper.name] = layout.floors[facades.floors[index].name];
    }
  }
  facades.floors.insert(facades.floors.begin() + static_cast<std::ptrdiff_t>(index) + 1, upper);
  castFloor(building, index, height - band.min().y());
  castFloor(building, index + 1, band.max().y() - height);
}

void splitCell(Building& building, const FaceSheet& sheet, const Vec2& point, int axis) {
  const FaceSheet::Leaf& leaf = sheet.leafAt(point);
  if (!isWellInside(leaf.box, axis, point[axis])) {
    fail("there is a line there already");
  }
  cut(building, sheet, leaf.path, axis, point[axis]);
}

void drawCell(Building& building, const FaceSheet& sheet, const Box2& box,
              const std::string& group) {
  const FaceSheet::Leaf& leaf = sheet.leafAt(box.center());
  if (box.intersection(leaf.box).sizes().minCoeff() < 2 * least_cell_m) {
    fail("drag a box round the whole window or door");
  }
  Path path = leaf.path;
  for (const int axis : {0, 1}) {
    if (isWellInside(leaf.box, axis, box.min()[axis])) {
      path = cut(building, sheet, path, axis, box.min()[axis]);
    }
    if (isWellInside(leaf.box, axis, box.max()[axis])) {
      path = cut(building, sheet, path, axis, box.max()[axis]);
      --path.parts.back();
    }
  }
  const std::string name = groupNamed(building, group).name;
  cellAt(building, sheet, path) = {name};
}

void paintCell(Building& building, const FaceSheet& sheet, const Vec2& point,
               const std::string& group) {
  const std::string name = group.empty() ? "" : groupNamed(building, group).name;
  cellAt(building, sheet, sheet.leafAt(point).path) = {name};
}

void moveLine(Building& building, const FaceSheet& sheet, const FaceSheet::Line& line,
              double position) {
  const double within =
      std::min(std::max(position, line.least + least_cell_m), line.greatest - least_cell_m);
  nudge(building, expressionOf(building, sheet, line), within - line.position());
}

void moveSide(Building& building, const FaceSheet& sheet, const FaceSheet::Line& line,
              const Vec2& grip, double position) {
  const auto group_on = [&](double way) {
    Vec2 beside = grip;
    beside[line.axis] = line.position() + way * least_cell_m / 2;
    const std::string name = sheet.leafAt(beside).group;
    return !name.empty() && groupNamed(building, name).sizing == Sizing::fixed ? name : "";
  };
  const std::string before = group_on(-1);
  const std::string after = group_on(1);
  if (!line.cut || (before.empty() && after.empty())) {
    moveLine(building, sheet, line, position);
    return;
  }
  // Of two fixed cells, a window matters more than the pier beside it.
  const bool is_upper =
      after.empty() || (!before.empty() && groupNamed(building, after).kind == CellKind::wall);
  const Building old = building;
  for (const Layout& layout : old.facades.layouts) {
    const FaceSheet own(old, layout.block, layout.face);
    for (const FaceSheet::Leaf& leaf : own.leaves) {
      const FaceSheet::Line* side = leaf.group == (is_upper ? before : after)
                                        ? sideOf(own, leaf, line.axis, is_upper)
                                        : nullptr;
      if (side == nullptr) {
        continue;
      }
      cellAt(building, own, leaf.path).is_doubtful = false;
      // Cells may share a cut or a parameter, which must move once.
      if (std::abs(expressionOf(building, own, *side)
                       .evaluate(parameterValues(building.massing.parameters)) -
                   side->position()) < 1e-9) {
        moveLine(building, own, *side, side->position() + position - line.position());
      }
    }
  }
}

void removeLine(Building& building, const FaceSheet& sheet, const FaceSheet::Line& line) {
  if (line.cut) {
    Cell& cell = cellAt(building, sheet, line.path);
    cell.cuts.erase(cell.cuts.begin() + static_cast<std::ptrdiff_t>(*line.cut));
    cell.parts.erase(cell.parts.begin() + static_cast<std::ptrdiff_t>(*line.cut) + 1);
    if (cell.parts.size() == 1) {
      cell = Cell(cell.parts.front());
    }
    return;
  }
  Facades& facades = building.facades;
  const auto floor = facades.floors.begin() + static_cast<std::ptrdiff_t>(*line.path.floor);
  for (Layout& layout : facades.layouts) {
    layout.floors.erase(floor->name);
  }
  facades.floors.erase(floor);
  std::erase_if(facades.layouts,
                [](const Layout& layout) { return layout.floors.empty() && !layout.whole; });
}

ModelLine markableLine(Building& building, const FaceSheet& sheet, const FaceSheet::Line& line) {
  const std::vector<Solid> solids = placeBlocks(building.massing);
  const Solid& solid = findSolid(solids, sheet.block);
  const Vec3 inward = line.axis == 0 ? sheet.frame.x : sheet.frame.y;
  for (const SolidFace& beside : solid.faces) {
    if (!sharesEdge(solid.face(sheet.face), beside)) {
      continue;
    }
    const Segment3 edge = locate({sheet.block, sheet.face, beside.name}, solids, {});
    if (std::abs(inward.dot(edge.from - sheet.frame.origin)) +
            std::abs(inward.dot(edge.to - sheet.frame.origin)) >
        1e-6) {
      continue;
    }
    Expression& position = expressionOf(building, sheet, line);
    if (position.names().empty()) {
      position = addParameter(building, line.axis == 0 ? "column" : "level",
                              position.evaluate(NamedValues()));
    }
    const double value = position.evaluate(parameterValues(building.massing.parameters));
    return {sheet.block, sheet.face, beside.name, position.plus(line.position() - value)};
  }
  fail("this face has no straight edge to measure that line from");
}

void repeatColumn(Building& building, const FaceSheet& sheet, const Vec2& point, double distance,
                  int count) {
  std::optional<Path> path = columnOf(building, sheet, sheet.leafAt(point).path);
  if (!path) {
    fail("draw a cell first, then drag from it to where the last of its kind is");
  }
  Box2 box;
  for (const FaceSheet::Leaf& leaf : sheet.leaves) {
    if (leaf.path.floor == path->floor &&
        std::ranges::mismatch(path->parts, leaf.path.parts).in1 == path->parts.end()) {
      box.extend(leaf.box);
    }
  }
  if (count < 2 || std::abs(distance) / (count - 1) < box.sizes().x() + 2 * least_cell_m) {
    fail("{} of that column do not fit there", count);
  }
  const Cell column = cellAt(building, sheet, *path);
  const Cell plain{plainGroup(building, CellKind::wall)};
  const NamedValues values = parameterValues(building.massing.parameters);
  path->parts.pop_back();
  for (int i = 1; i < count; ++i) {
    const double shift = distance * i / (count - 1);
    overwrite(cellAt(building, sheet, *path), box.min().x() + shift, box.max().x() + shift,
              shifted(column, {shift, 0}), plain, values);
  }
}

void repeatFloor(Building& building, const FaceSheet& sheet, const Vec2& point, double height) {
  const std::optional<std::size_t> from = sheet.leafAt(point).path.floor;
  const std::optional<std::size_t> to = sheet.leafAt({point.x(), height}).path.floor;
  if (from == to) {
    fail("drag to another floor, or along the wall");
  }
  Cell floor = cellAt(building, sheet, {from});
  forEachCell(floor, [&](Cell& cell) {
    if (!cell.group.empty() && groupNamed(building, cell.group).kind == CellKind::door) {
      cell.group = plainGroup(building, CellKind::wall);
    }
  });
  for (std::size_t i = std::min(*from, *to); i <= std::max(*from, *to); ++i) {
    if (i != *from && !sheet.floors[i].isEmpty() && sheet.floors[i].sizes().y() >= least_storey_m) {
      cellAt(building, sheet, {i}) =
          shifted(floor, sheet.floors[i].min() - sheet.floors[*from].min());
    }
  }
}

void copyLayout(Building& building, const FaceSheet& sheet, const FaceSheet& target) {
  const Layout* source = layoutOf(building, sheet.block, sheet.face);
  if (source == nullptr || sheet.is_wall != target.is_wall) {
    fail("{}", source == nullptr ? "this face has no layout to copy yet"
                                 : "a wall's layout fits only another wall");
  }
  Layout copy = *source;
  copy.block = target.block;
  copy.face = target.face;
  const Vec2 shift((target.size.x() - sheet.size.x()) / 2, sheet.foot_m - target.foot_m);
  for (auto& [floor, cell] : copy.floors) {
    cell = shifted(cell, shift);
  }
  if (copy.whole) {
    copy.whole = shifted(*copy.whole, shift);
  }
  layoutFor(building, target) = copy;
}

void rescaleLayouts(Building& building, const Massing& before) {
  // Less is a refinement of the blocks, and leaves the layout where it was measured.
  constexpr double marked_change = 0.03;
  const auto scale = [](Expression& length, double ratio) {
    if (length.names().empty() && std::abs(ratio - 1) > marked_change) {
      length = lengthOf(length.evaluate(NamedValues()) * ratio);
    }
  };
  const Building earlier{.massing = before};
  const Building later{.massing = building.massing};
  std::optional<double> height_ratio;
  for (Layout& layout : building.facades.layouts) {
    const FaceSheet sheet(later, layout.block, layout.face);
    const Vec2 ratio = sheet.size.cwiseQuotient(FaceSheet(earlier, layout.block, layout.face).size);
    height_ratio = sheet.is_wall ? height_ratio.value_or(ratio.y()) : height_ratio;
    forEachCell(layout, [&](Cell& cell) {
      for (Expression& position : cell.cuts) {
        scale(position, ratio[cell.axis]);
      }
    });
  }
  for (Floor& floor : building.facades.floors) {
    scale(floor.foot, height_ratio.value_or(1));
  }
}

}  // namespace mullion::inline document
