#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/grammar/style.h"

namespace mullion::inline document {

/// A style taken apart, to be rearranged.
struct StyleParts {
  explicit StyleParts(const Style& style);
  Style assemble() const;

  /// Calls `visit` with every operation, each before those within it.
  void forEachOperation(const std::function<void(Operation&)>& visit);
  /// The names of the rules and terminals that the start rule can reach; terminals in quotes.
  std::vector<std::string> reachable() const;
  /// Removes the rules and terminals that the start rule cannot reach, but only among `names`.
  void removeUnreachable(const std::vector<std::string>& names);
  /// Takes in another style's parts, renaming those that clash, and returns its start rule's body.
  Body absorb(StyleParts other);

  Rules rules;
  std::vector<Terminal> terminals;
  RoofForm roof;
  /// Those whose terminal has been removed are left out of the assembled style.
  std::vector<FacePicture> face_pictures;
};

}  // namespace mullion::inline document
