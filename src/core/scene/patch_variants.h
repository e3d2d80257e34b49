#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/elements/elements.h"

namespace mullion::inline core {

/// The view of a variant that stands for it where there can be only one: the most frontal of its
/// first, which are its own and its sharpest. Null if the patch has no views.
const PatchView* bestView(const PhotoPatch& patch, std::size_t variant);

/// Chooses the variant that an instance of a patch shows. A cell where the captured building had
/// one shows that member of the group; others get one by a hash of their place.
class VariantChooser {
 public:
  /// It refers to `variants`.
  explicit VariantChooser(std::span<const PatchVariant> variants);

  std::size_t choose(const Instance& instance) const;

 private:
  std::span<const PatchVariant> variants_;
  /// One variant for each best view: members that were hidden only repeat another's.
  std::vector<std::size_t> distinct_;
};

/// For each instance; 0 where it is no patch.
std::vector<std::size_t> chooseVariants(const Elements& elements);

}  // namespace mullion::inline core
