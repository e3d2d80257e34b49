#include "core/scene/patch_variants.h"

#include <algorithm>
#include <set>

#include "core/base/random.h"

namespace mullion::inline core {

const PatchView* bestView(const PhotoPatch& patch, std::size_t variant) {
  constexpr double rank_cost = 0.05;
  const PatchView* best = nullptr;
  double best_score = 0;
  for (std::size_t i = 0; !patch.views.empty() && i < patch.variants[variant].views.size(); ++i) {
    const PatchView& view = patch.views[patch.variants[variant].views[i]];
    const double score = view.direction.z() - rank_cost * static_cast<double>(i);
    if (best == nullptr || score > best_score) {
      best = &view;
      best_score = score;
    }
  }
  return best;
}

VariantChooser::VariantChooser(std::span<const PatchVariant> variants) : variants_(variants) {
  std::set<std::size_t> best_views;
  for (std::size_t i = 0; i < variants.size(); ++i) {
    if (best_views.insert(variants[i].views.front()).second) {
      distinct_.push_back(i);
    }
  }
}

std::size_t VariantChooser::choose(const Instance& instance) const {
  // Evening out the bays moves a cell by less than this.
  constexpr double same_cell_m = 0.4;
  if (variants_.size() < 2) {
    return 0;
  }
  const Vec3 centre = (instance.origin + (instance.x + instance.y) / 2).cast<double>();
  const auto own = std::ranges::find_if(variants_, [&](const PatchVariant& variant) {
    return (variant.captured_at - centre).norm() < same_cell_m;
  });
  if (own != variants_.end() && instance.outline == Instance::whole) {
    return own - variants_.begin();
  }
  // The slices of a cell on a curved wall have this place in common.
  std::uint64_t hash = 0;
  for (const double coordinate : instance.on_wall) {
    hash = scramble(hash + static_cast<std::uint64_t>(std::llround(coordinate / same_cell_m)) + 1);
  }
  return distinct_[hash % distinct_.size()];
}

std::vector<std::size_t> chooseVariants(const Elements& elements) {
  std::vector<VariantChooser> choosers;
  for (const Terminal& terminal : *elements.terminals) {
    const PhotoPatch* patch = terminal.patch();
    choosers.emplace_back(patch != nullptr ? patch->variants : std::span<const PatchVariant>());
  }
  std::vector<std::size_t> variants;
  variants.reserve(elements.instances.size());
  for (const Instance& instance : elements.instances) {
    variants.push_back(choosers[instance.terminal].choose(instance));
  }
  return variants;
}

}  // namespace mullion::inline core
