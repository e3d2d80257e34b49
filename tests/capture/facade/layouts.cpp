#include "capture/facade/layouts.h"

#include "capture/facade/induce.h"

namespace mullion::test {

LaidOutBox laidOutBox(double width, int floors, double floor_height,
                      const std::vector<double>& centres, std::optional<std::size_t> door) {
  LaidOutBox box{.size = {width, 9, floors * floor_height + 0.6}};
  box.massing.blocks = {block("main", box.size)};
  box.facades.groups = {{"wall", CellKind::wall, Sizing::variable, true},
                        {"window", CellKind::window, Sizing::fixed},
                        {"door", CellKind::door, Sizing::fixed},
                        {"trim", CellKind::trim, Sizing::variable_width}};
  Layout front{"main", "front"};
  const Cell wall{"wall"};
  for (int floor = 0; floor < floors; ++floor) {
    const double foot = floor * floor_height;
    const std::string name = fmt::format("floor{}", floor);
    box.facades.floors.push_back(
        {name, foot, floor == 0 ? FloorRole::single : FloorRole::repeating});
    Cell& row = front.floors[name] = {.parts = {wall}};
    for (std::size_t i = 0; i < centres.size(); ++i) {
      const bool is_door = floor == 0 && door == i;
      const double half = (is_door ? door_width : window_width) / 2;
      row.cuts.insert(row.cuts.end(), {centres[i] - half, centres[i] + half});
      row.parts.push_back(is_door ? Cell{"", 1, {door_height}, {{"door"}, wall}}
                                  : Cell{"",
                                         1,
                                         {foot + sill_height, foot + sill_height + window_height},
                                         {wall, {"window"}, wall}});
      row.parts.push_back(wall);
    }
  }
  box.facades.floors.push_back({"cornice", floors * floor_height, FloorRole::trim});
  front.floors["cornice"] = {"trim"};
  box.facades.layouts = {front};
  return box;
}

Style styleOf(const LaidOutBox& box) {
  return plainStyle(
      printRules(facade::induceRules(divide(box.massing, box.facades), "wall", "wall")));
}

}  // namespace mullion::test
