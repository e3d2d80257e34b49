#pragma once

#include <string>

#include "document/document.h"

namespace mullion::inline document {

/// The palette of a building that has no groups yet: wall, window, door, trim and roof.
std::vector<Group> usualGroups();

/// The building's groups, or the usual ones until it has any.
std::vector<Group> paletteOf(const Building& building);

/// The group of this name, for changing. The building is given the usual groups if it has none.
Group& groupNamed(Building& building, const std::string& name);

/// Adds a group like `model`, under a name of its own, which is returned.
std::string addGroup(Building& building, Group model);

void renameGroup(Building& building, const std::string& name, const std::string& new_name);

/// Its cells become unknown.
void deleteGroup(Building& building, const std::string& name);

/// As it was typed, or else as it was estimated when the building's style was captured.
Relief reliefOf(const Building& building, const Group& group);

/// How far the largest sunken panel, which is a window's opening, lies behind the rest of its cell.
double recessOf(const Relief& relief);

/// Where there is no opening, one is made a little inside the cell's edge.
void setRecess(Relief& relief, double recess_m);

/// The role of each floor, as given or as usual.
std::vector<FloorRole> floorRolesOf(const Facades& facades);

}  // namespace mullion::inline document
