#pragma once

#include <functional>
#include <string>

#include "document/document.h"

// Walks over a building's parts, for the edits.

namespace mullion::inline document {

using ExpressionVisitor = std::function<void(Expression&)>;

void forEachExpression(Block& block, const ExpressionVisitor& visit);
/// Those of its formulas, blocks, marks, floors and layouts.
void forEachExpression(Building& building, const ExpressionVisitor& visit);

/// The cell itself, then all within it.
void forEachCell(Cell& cell, const std::function<void(Cell&)>& visit);
void forEachCell(Layout& layout, const std::function<void(Cell&)>& visit);

/// `hint`, or else `hint2` and so on, whichever is first not taken.
std::string freeName(const std::string& hint,
                     const std::function<bool(const std::string&)>& is_taken);

template <typename Named>
std::string freeNameAmong(const std::vector<Named>& items, const std::string& hint) {
  return freeName(hint, [&](const std::string& name) {
    return std::ranges::find(items, name, &Named::name) != items.end();
  });
}

/// Throws Error if there is none; `what` is the word for one in the message.
template <typename Items>
auto& itemNamed(Items& items, std::string_view name, std::string_view what) {
  const auto found =
      std::ranges::find_if(items, [&](const auto& item) { return item.name == name; });
  if (found == items.end()) {
    fail("there is no {} '{}'", what, name);
  }
  return *found;
}

}  // namespace mullion::inline document
