#include "document/edits/group_edits.h"

#include <algorithm>

#include "core/base/scanner.h"
#include "document/edits/building_parts.h"

namespace mullion::inline document {
namespace {

void regroupCells(Building& building, const std::string& name, const std::string& new_name) {
  for (Layout& layout : building.facades.layouts) {
    forEachCell(layout,
                [&](Cell& cell) { cell.group = cell.group == name ? new_name : cell.group; });
    if (layout.verge && layout.verge->group == name) {
      layout.verge = new_name.empty() ? std::nullopt
                                      : std::optional(Layout::Verge{new_name, layout.verge->width});
    }
  }
}

std::optional<std::size_t> openingOf(const Relief& relief) {
  const auto largest = std::ranges::max_element(relief.panels, {}, [](const Panel& panel) {
    return panel.depth_m <= 0 ? (panel.high - panel.low).prod() : 0;
  });
  return largest != relief.panels.end() && largest->depth_m <= 0
             ? std::optional<std::size_t>(largest - relief.panels.begin())
             : std::nullopt;
}

}  // namespace

std::vector<Group> usualGroups() {
  return {{"wall", CellKind::wall, Sizing::variable, true},
          {"window", CellKind::window, Sizing::fixed},
          {"door", CellKind::door, Sizing::fixed},
          {"trim", CellKind::trim, Sizing::variable_width},
          {"roof", CellKind::roof, Sizing::variable}};
}

std::vector<Group> paletteOf(const Building& building) {
  return building.facades.groups.empty() ? usualGroups() : building.facades.groups;
}

Group& groupNamed(Building& building, const std::string& name) {
  building.facades.groups = paletteOf(building);
  return itemNamed(building.facades.groups, name, "group");
}

std::string addGroup(Building& building, Group model) {
  building.facades.groups = paletteOf(building);
  model.name = freeNameAmong(building.facades.groups, model.name.empty() ? "group" : model.name);
  return building.facades.groups.emplace_back(std::move(model)).name;
}

void renameGroup(Building& building, const std::string& name, const std::string& new_name) {
  Group& group = groupNamed(building, name);
  if (!isName(new_name) ||
      (new_name != name && freeNameAmong(building.facades.groups, new_name) != new_name)) {
    fail("a group needs a name of its own, made of letters, digits and _; '{}' is not one",
         new_name);
  }
  regroupCells(building, name, new_name);
  group.name = new_name;
}

void deleteGroup(Building& building, const std::string& name) {
  const Group gone = groupNamed(building, name);
  regroupCells(building, gone.name, "");
  std::erase(building.facades.groups, gone);
}

Relief reliefOf(const Building& building, const Group& group) {
  if (group.relief || !building.style.isOwn()) {
    return group.relief.value_or(Relief());
  }
  const std::vector<Terminal>& terminals = *building.style->terminals();
  const auto terminal = std::ranges::find(terminals, group.name, &Terminal::name);
  return terminal != terminals.end() ? terminal->relief() : Relief();
}

double recessOf(const Relief& relief) {
  const std::optional<std::size_t> opening = openingOf(relief);
  return opening ? std::abs(relief.panels[*opening].depth_m) : 0;
}

void setRecess(Relief& relief, double recess_m) {
  constexpr double usual_surround = 0.06;
  if (recess_m < 0) {
    fail("a recess is measured inward, from 0 up; use the depth to bring a group out");
  }
  if (const std::optional<std::size_t> opening = openingOf(relief)) {
    relief.panels[*opening].depth_m = -recess_m;
  } else if (recess_m > 0) {
    relief.panels.resize(std::min(relief.panels.size(), most_panels - 1));
    relief.panels.push_back(
        {Vec2::Constant(usual_surround), Vec2::Constant(1 - usual_surround), -recess_m});
  }
}

std::vector<FloorRole> floorRolesOf(const Facades& facades) {
  std::vector<FloorRole> roles;
  roles.reserve(facades.floors.size());
  for (std::size_t i = 0; i < facades.floors.size(); ++i) {
    roles.push_back(facades.roleOf(i));
  }
  return roles;
}

}  // namespace mullion::inline document
