#include "document/edits/building_parts.h"

#include <algorithm>

namespace mullion::inline document {

void forEachExpression(Block& block, const ExpressionVisitor& visit) {
  std::ranges::for_each(block.size, visit);
  std::ranges::for_each(block.position, visit);
  visit(block.turn);
  for (ExpressionRing& ring : block.footprint) {
    for (std::array<Expression, 2>& point : ring) {
      std::ranges::for_each(point, visit);
    }
  }
  for (std::optional<Expression>* extra : {&block.inset, &block.cap}) {
    if (*extra) {
      visit(**extra);
    }
  }
}

void forEachExpression(Building& building, const ExpressionVisitor& visit) {
  for (Parameter& parameter : building.massing.parameters) {
    if (parameter.formula) {
      visit(*parameter.formula);
    }
  }
  for (Block& block : building.massing.blocks) {
    forEachExpression(block, visit);
  }
  for (StoredMark& mark : building.marks) {
    visit(mark.line.inset);
    visit(mark.line.standoff);
  }
  for (Floor& floor : building.facades.floors) {
    visit(floor.foot);
  }
  for (Layout& layout : building.facades.layouts) {
    forEachCell(layout, [&](Cell& cell) { std::ranges::for_each(cell.cuts, visit); });
    if (layout.verge) {
      visit(layout.verge->width);
    }
  }
}

void forEachCell(Cell& cell, const std::function<void(Cell&)>& visit) {
  visit(cell);
  for (Cell& part : cell.parts) {
    forEachCell(part, visit);
  }
}

void forEachCell(Layout& layout, const std::function<void(Cell&)>& visit) {
  for (auto& [floor, cell] : layout.floors) {
    forEachCell(cell, visit);
  }
  if (layout.whole) {
    forEachCell(*layout.whole, visit);
  }
}

std::string freeName(const std::string& hint,
                     const std::function<bool(const std::string&)>& is_taken) {
  const std::string stem = hint.substr(0, hint.find_last_not_of("0123456789") + 1);
  std::string name = hint;
  for (int number = 2; is_taken(name); ++number) {
    name = stem + std::to_string(number);
  }
  return name;
}

}  // namespace mullion::inline document
