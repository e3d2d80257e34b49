#pragma once

#include <vector>

#include "core/elements/elements.h"
#include "core/grammar/style.h"

namespace mullion::inline core {

/// How each instance of a model came about.
struct Trace {
  struct Call {
    /// An index of the rules.
    std::uint32_t rule = 0;
    /// An index of `calls`; the first is its own caller.
    std::uint32_t caller = 0;
  };
  struct Origin {
    std::uint32_t call = 0;
    /// An index of `faces`.
    std::optional<std::size_t> face;
    /// The line of the `floors` that it is in, 0 if none; which of its parts; and which repetition.
    int floors_line = 0;
    std::size_t floor = 0;
    std::size_t repetition = 0;
  };

  std::vector<Face> faces;
  std::vector<Call> calls;
  /// One for each instance.
  std::vector<Origin> origins;
};

/// Covers a massing with a style. Throws Error, with the rule and its line, if a rule never ends,
/// makes too many terminals or is used where it means nothing.
Elements derive(const std::vector<Solid>& solids, const Style& style, Trace* trace = nullptr);

}  // namespace mullion::inline core
