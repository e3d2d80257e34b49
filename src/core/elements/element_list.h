#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/elements/elements.h"

namespace mullion::inline core {

enum class Role : std::uint8_t { storey, slab, wall, roof, window, door };
constexpr EnumNames<Role, 6> role_names{{"storey", "slab", "wall", "roof", "window", "door"}};

/// Names an element of a building by its place, so it lasts through saving, through a new style,
/// and through edits elsewhere. Storeys and bays count from 0.
///
///     storey 2                     storey 2/slab
///     main/front                   a wall or a roof: its block and face
///     main/front 2                 the second piece of that face, from the ground up and the left
///     main/front/storey 2/bay 5    an opening
struct ElementId {
  std::string path;

  auto operator<=>(const ElementId&) const = default;
};

struct Element {
  ElementId id;
  Role role = Role::wall;
  /// An opening's is its wall. A slab's, wall's or roof's is the storey at its foot. A storey has
  /// none.
  std::optional<ElementId> host;
  Provenance provenance = Provenance::designed;
  /// An index of `storeysOf`.
  std::size_t storey = 0;
  /// The plane of its outside, and its shape there. A storey's and a slab's is the floor's.
  Frame frame;
  Region outline;
};

/// A building's storeys, slabs, walls, roofs, windows and doors. A host comes before what it holds.
std::vector<Element> listElements(const Elements& elements);

}  // namespace mullion::inline core
