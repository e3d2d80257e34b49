#pragma once

#include <string>
#include <string_view>

#include "document/document.h"

// Edits of one building's blocks and parameters. They change a copy that is validated afterwards,
// and throw Error if a name is unknown.

namespace mullion::inline document {

/// An expression, or a length as lengthIn reads it. A bare number is in the unit given.
Expression parseTyped(const std::string& text, double unit_m);

Block& blockNamed(Building& building, std::string_view name);
const Block& blockNamed(const Building& building, std::string_view name);

/// `hint`, or `hint2` and so on, whichever no block has.
std::string freeBlockName(const Building& building, const std::string& hint);
std::string freeBuildingName(const Document& document, const std::string& hint);

/// Adds a free parameter named after `hint`, and returns its name as an expression.
Expression addParameter(Building& building, const std::string& hint, double value);

/// Sets one of the building's expressions as the user typed it. A plain length in place of a
/// parameter goes to that parameter, which then counts as known. A new name becomes a free
/// parameter. A bare number is in units of `unit_m`.
void typeExpression(Building& building, Expression& field, const std::string& text,
                    double unit_m = 1);

/// Gives a parameter the typed length, which makes it known, or the typed formula.
void typeParameter(Building& building, std::string_view name, const std::string& text,
                   double unit_m = 1);

/// Adds `change` to the value of one of the building's expressions, through its parameter if it
/// is just that.
void nudge(Building& building, Expression& field, double change);

/// Removes those of `names` that nothing uses.
void removeUnusedParameters(Building& building, std::vector<std::string> names);

/// Both carry the new name into all that refers to the old.
void renameBlock(Building& building, const std::string& name, const std::string& new_name);
void renameParameter(Building& building, const std::string& name, const std::string& new_name);

/// The block stays where it is. An empty `parent` makes it a root.
void reparentBlock(Building& building, const std::string& name, const std::string& parent);

/// Puts a copy of the block and its children beside it, with parameters of their own. Returns the
/// copy's name.
std::string duplicateBlock(Building& building, const std::string& name);

/// With its children, marks and layouts. Blocks that were attached to it stay where they are.
void deleteBlock(Building& building, const std::string& name);

/// Moves a block and its children, where they stand, into another building.
void moveBlockTo(Building& from, const std::string& name, Building& to, const std::string& parent);

/// Takes a block's attachments away; it stays where it is.
void detachBlock(Building& building, const std::string& name);

/// Puts a copy beside it, in its style but with no marks or layouts. Returns the copy's index.
std::size_t duplicateBuilding(Document& document, std::size_t building);

}  // namespace mullion::inline document
