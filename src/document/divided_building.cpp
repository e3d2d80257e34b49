#include "document/divided_building.h"

#include <algorithm>
#include <set>

#include "core/base/scanner.h"
#include "core/elements/scope.h"
#include "core/elements/wall_floors.h"

namespace mullion::inline document {
namespace {

constexpr double same_plane_m = 0.005;
constexpr double least_cell_m = 0.01;

template <typename Named>
void checkNames(const std::vector<Named>& items, std::string_view what) {
  std::set<std::string> names;
  for (const Named& item : items) {
    if (!isName(item.name) || !names.insert(item.name).second) {
      fail("{} '{}' needs a name of its own, made of letters, digits and _", what, item.name);
    }
  }
}

class Divider {
 public:
  Divider(const Massing& massing, const Facades& facades)
      : facades_(facades),
        building_{.solids = placeBlocks(massing), .groups = facades.groups},
        values_(parameterValues(massing.parameters)),
        exposed_(exposedFaces(building_.solids)),
        taken_(exposed_.size(), false) {}

  DividedBuilding divide() && {
    checkNames(facades_.groups, "the group");
    checkNames(facades_.floors, "the floor");
    measureStoreys();
    for (const Layout& layout : facades_.layouts) {
      within(fmt::format("the layout of {} {}", layout.block, layout.face), [&] { add(layout); });
    }
    chooseWallGroup();
    return std::move(building_);
  }

 private:
  void measureStoreys() {
    const std::vector<Floor>& floors = facades_.floors;
    double height = 0;
    for (const Face& face : exposed_) {
      height = std::max(height, face.summit_z - face.ground_z);
    }
    for (std::size_t i = 0; i < floors.size(); ++i) {
      within("floor '" + floors[i].name + "'", [&] {
        const double foot = i == 0 ? 0 : floors[i].foot.evaluate(values_);
        const double top = i + 1 < floors.size() ? floors[i + 1].foot.evaluate(values_) : height;
        if (std::isnan(top - foot) || top - foot < least_cell_m) {
          fail("it starts at {:.2f} m and ends at {:.2f} m; floors must rise", foot, top);
        }
        const FloorRole role = facades_.roleOf(i);
        building_.storeys.push_back({floors[i].name, role, top - foot});
        slots_.push_back({top - foot, role == FloorRole::single || role == FloorRole::repeating});
      });
    }
  }

  std::size_t groupIndex(const std::string& name) const {
    const auto found = std::ranges::find(facades_.groups, name, &Group::name);
    if (found == facades_.groups.end()) {
      fail("there is no group '{}'", name);
    }
    return found - facades_.groups.begin();
  }

  /// `shift` takes the block face's coordinates to the exposed face's.
  Tile tileOf(const Cell& cell, const Box2& box, const Vec2& shift) const {
    Tile tile{.box = box, .axis = cell.axis};
    if (cell.parts.empty()) {
      tile.group = cell.group.empty() ? std::nullopt : std::optional(groupIndex(cell.group));
      return tile;
    }
    if (cell.cuts.size() + 1 != cell.parts.size()) {
      fail("{} parts need {} cuts, not {}", cell.parts.size(), cell.parts.size() - 1,
           cell.cuts.size());
    }
    Box2 part = box;
    for (std::size_t i = 0; i < cell.parts.size(); ++i) {
      const bool is_last = i == cell.cuts.size();
      const double end =
          is_last ? box.max()[cell.axis] : cell.cuts[i].evaluate(values_) + shift[cell.axis];
      if (!is_last && (!std::isfinite(end) || (i > 0 && end < part.min()[cell.axis]))) {
        fail("the cut at {} ({:.2f} m) is out of order; cuts must rise", cell.cuts[i].text(),
             end - shift[cell.axis]);
      }
      part.max()[cell.axis] = end;
      tile.parts.push_back(tileOf(cell.parts[i], part, shift));
      part.min()[cell.axis] = end;
    }
    return tile;
  }

  void addFloors(const Layout& layout, const Box2& extent, const Vec2& shift,
                 DividedFace& divided) const {
    std::vector<Placement> placements;
    std::vector<Placement> levels;
    spaceFloors(slots_, divided.face.summit_z - divided.face.ground_z, usual_least_floor_scale,
                levels);
    spaceWallFloors(slots_, levels, divided.face, usual_least_floor_scale, placements);
    for (const auto& [name, cell] : layout.floors) {
      const auto floor = std::ranges::find(facades_.floors, name, &Floor::name);
      if (floor == facades_.floors.end()) {
        fail("there is no floor '{}'", name);
      }
      const std::size_t index = floor - facades_.floors.begin();
      const auto placed = std::ranges::find(placements, index, &Placement::slot);
      if (placed != placements.end()) {
        const double top = placed->start + placed->size;
        const Box2 band(Vec2(extent.min().x(), placed->start), Vec2(extent.max().x(), top));
        const Box2 open(Vec2(0, placed->start), Vec2(divided.face.size.x(), top));
        divided.tiles[index] = crop(tileOf(cell, band, shift), open, facades_.groups);
      }
    }
  }

  void addWhole(const Layout& layout, const Box2& extent, const Vec2& shift,
                DividedFace& divided) const {
    Face& face = divided.face;
    divided.tiles[0] =
        crop(tileOf(*layout.whole, extent, shift), Box2(Vec2::Zero(), face.size), facades_.groups);
    if (layout.verge) {
      divided.verge_group = groupIndex(layout.verge->group);
      divided.verge_width_m = layout.verge->width.evaluate(values_);
      if (!std::isfinite(divided.verge_width_m) || divided.verge_width_m < least_cell_m) {
        fail("the verge's width must be above zero");
      }
      cutVerges(Scope::of(face), divided.verge_width_m, face.pieces);
    }
  }

  void add(const Layout& layout) {
    const Solid& solid = findSolid(building_.solids, layout.block);
    const SolidFace& source = solid.face(layout.face);
    const bool is_wall = hasFloors(solid) && source.role == FaceRole::side;
    if (is_wall == layout.whole.has_value() || is_wall == layout.floors.empty()) {
      fail("a wall is laid out by its floors, and any other face as a whole");
    }
    const Frame frame = solid.frameOf(source);
    const Box2 own = boundsOf(solid.regionOf(source, frame));
    for (std::size_t i = 0; i < exposed_.size(); ++i) {
      const Face& face = exposed_[i];
      const Vec2 shift = face.frame.toPlane(frame.origin);
      const Box2 bounds(Vec2::Zero(), face.size);
      if (taken_[i] || is_wall != (face.surface == Surface::side) ||
          face.frame.normal.dot(frame.normal) < 0.9999 ||
          std::abs(frame.heightOf(face.frame.origin)) > same_plane_m ||
          own.translated(shift).intersection(bounds).sizes().minCoeff() < least_cell_m) {
        continue;
      }
      taken_[i] = true;
      DividedFace& divided = building_.faces.emplace_back(DividedFace{.face = face});
      const Box2 extent = own.translated(shift).merged(bounds);
      if (is_wall) {
        addFloors(layout, extent, shift, divided);
      } else {
        addWhole(layout, extent, shift, divided);
      }
    }
  }

  void chooseWallGroup() {
    std::vector<Group>& groups = building_.groups;
    std::vector<double> areas(groups.size(), 0);
    for (const DividedFace& face : building_.faces) {
      for (const auto& [floor, tile] : face.tiles) {
        forEachLeaf(tile, [&](const Tile& leaf) {
          if (leaf.group && groups[*leaf.group].kind == CellKind::wall &&
              groups[*leaf.group].sizing == Sizing::variable) {
            areas[*leaf.group] += leaf.box.volume();
          }
        });
      }
    }
    const auto largest = std::ranges::max_element(areas);
    if (largest != areas.end() && *largest > 0) {
      building_.wall_group = largest - areas.begin();
      return;
    }
    std::string name = "wall";
    while (std::ranges::find(groups, name, &Group::name) != groups.end()) {
      name += "_plain";
    }
    building_.wall_group = groups.size();
    groups.push_back({.name = name});
  }

  const Facades& facades_;
  DividedBuilding building_;
  NamedValues values_;
  std::vector<Face> exposed_;
  std::vector<bool> taken_;
  std::vector<Slot> slots_;
};

}  // namespace

DividedBuilding divide(const Massing& massing, const Facades& facades) {
  return Divider(massing, facades).divide();
}

}  // namespace mullion::inline document
