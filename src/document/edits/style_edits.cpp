#include "document/edits/style_edits.h"

#include <algorithm>

#include "document/edits/floor_split.h"

namespace mullion::inline document {
namespace {

Style withFloors(const Style& style, std::size_t index,
                 const std::function<void(std::vector<Run>&)>& change) {
  StyleParts parts(style);
  op::Split& floors = floorsAt(parts, std::nullopt);
  floors.runs = singleRuns(floors, index);
  change(floors.runs);
  return style.withText(printRules(parts.rules));
}

}  // namespace

std::vector<FloorEntry> floorsOf(const Style& style) {
  StyleParts parts(style);
  std::vector<FloorEntry> entries;
  const op::Split* floors = findFloors(parts);
  for (const Run& run : floors != nullptr ? singleRuns(*floors) : std::vector<Run>()) {
    const Part& part = run.parts.front();
    const auto* call = std::get_if<op::Call>(&part.body.back().action);
    entries.push_back({call != nullptr ? call->rule : fmt::format("Floor {}", entries.size() + 1),
                       heightOf(part, parts.rules), part.size.mode == Amount::Mode::floating,
                       run.repeats});
  }
  return entries;
}

Style withFloorMoved(const Style& style, std::size_t from, std::size_t to) {
  return withFloors(style, std::max(from, to), [&](std::vector<Run>& runs) {
    const Run moved = runs[from];
    runs.erase(runs.begin() + static_cast<std::ptrdiff_t>(from));
    runs.insert(runs.begin() + static_cast<std::ptrdiff_t>(to), moved);
  });
}

Style withFloorRepeating(const Style& style, std::size_t floor, bool repeats) {
  return withFloors(style, floor, [&](std::vector<Run>& runs) { runs[floor].repeats = repeats; });
}

Style withoutFloor(const Style& style, std::size_t floor) {
  return withFloors(style, floor, [&](std::vector<Run>& runs) {
    if (runs.size() == 1) {
      fail("a style needs at least one floor");
    }
    runs.erase(runs.begin() + static_cast<std::ptrdiff_t>(floor));
  });
}

}  // namespace mullion::inline document
