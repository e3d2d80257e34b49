#include "document/edits/floor_split.h"

#include "core/base/error.h"

namespace mullion::inline document {

op::Split* findFloors(StyleParts& parts, std::optional<int> line) {
  op::Split* found = nullptr;
  parts.forEachOperation([&](Operation& operation) {
    auto* split = std::get_if<op::Split>(&operation.action);
    if (found == nullptr && split != nullptr && split->method == op::Split::Method::floors &&
        operation.line == line.value_or(operation.line)) {
      found = split;
    }
  });
  return found;
}

op::Split& floorsAt(StyleParts& parts, std::optional<int> line) {
  op::Split* floors = findFloors(parts, line);
  if (floors == nullptr) {
    fail("that is not in a floor; click a wall of a building that has a style");
  }
  return *floors;
}

std::vector<Run> singleRuns(const op::Split& floors, std::size_t needed_index) {
  std::vector<Run> runs;
  for (const Run& run : floors.runs) {
    for (const Part& part : run.parts) {
      runs.push_back({{part}, run.repeats});
    }
  }
  if (needed_index >= runs.size()) {
    fail("there is no such floor");
  }
  return runs;
}

double heightOf(const Part& part, const Rules& rules) {
  NamedValues values{{"scope.sx", 0}, {"scope.sy", 0}, {"scope.sz", 0}};
  for (const Attribute& attribute : rules.attributes) {
    values[attribute.name] = attribute.value.evaluate(values);
  }
  return part.size.value.evaluate(values);
}

}  // namespace mullion::inline document
