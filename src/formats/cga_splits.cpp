#include "formats/cga_splits.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

namespace mullion::formats {
namespace {

constexpr double same_cut_m = 0.001;

struct Strip {
  double size = 0;
  std::string rule;
  bool floats = false;

  bool operator==(const Strip& other) const {
    return rule == other.rule && std::abs(size - other.size) < same_cut_m / 4;
  }
};

/// Something must give way, or a split would not fill another size.
std::string splitText(std::span<const Strip> strips, bool must_float) {
  const bool all_float = must_float && std::ranges::none_of(strips, &Strip::floats);
  std::vector<std::string> parts(strips.size());
  std::ranges::transform(strips, parts.begin(), [&](const Strip& strip) {
    return fmt::format("{}{:.4f} : {}", strip.floats || all_float ? "~" : "", strip.size,
                       strip.rule);
  });
  return fmt::format("{}", fmt::join(parts, " | "));
}

/// With the run that saves most written as a repeat.
std::string patternOf(std::span<const Strip> strips) {
  constexpr std::size_t longest_period = 8;
  std::size_t best_first = 0;
  std::size_t best_period = 0;
  std::size_t best_saving = 0;
  for (std::size_t period = 1; period <= longest_period; ++period) {
    for (std::size_t i = period, matched = 0; i < strips.size(); ++i) {
      matched = strips[i] == strips[i - period] ? matched + 1 : 0;
      if (matched / period * period > best_saving) {
        best_saving = matched;
        best_period = period;
        best_first = i + 1 - matched - period;
      }
    }
  }
  if (best_saving == 0) {
    return splitText(strips, true);
  }
  std::vector<std::string> runs{
      splitText(strips.first(best_first), false),
      fmt::format("{{ {} }}*", splitText(strips.subspan(best_first, best_period), true)),
      splitText(strips.subspan(best_first + best_period + best_saving), false)};
  std::erase(runs, "");
  return fmt::format("{}", fmt::join(runs, " | "));
}

/// The cells, in groups that none straddles along the axis, with the stretch of each. A gap is a
/// group with no cells.
std::vector<std::pair<Box2, std::vector<RuledCell>>> groupsOf(std::vector<RuledCell> cells,
                                                              const Box2& area, int axis) {
  std::ranges::sort(cells, {}, [&](const RuledCell& cell) { return cell.box.min()[axis]; });
  std::vector<std::pair<Box2, std::vector<RuledCell>>> groups;
  double reach = area.min()[axis];
  const auto open = [&](double end) {
    Box2& box = groups.emplace_back(area, std::vector<RuledCell>()).first;
    box.min()[axis] = std::exchange(reach, end);
    box.max()[axis] = end;
  };
  for (RuledCell& cell : cells) {
    if (cell.box.min()[axis] > reach + same_cut_m) {
      open(cell.box.min()[axis]);
    }
    if (groups.empty() || cell.box.min()[axis] > reach - same_cut_m) {
      open(cell.box.max()[axis]);
    }
    groups.back().first.max()[axis] = reach = std::max(reach, cell.box.max()[axis]);
    groups.back().second.push_back(std::move(cell));
  }
  if (area.max()[axis] > reach + same_cut_m) {
    open(area.max()[axis]);
  }
  return groups;
}

}  // namespace

std::string CgaRules::ruleFor(const std::string& stem, const std::string& body) {
  std::string& name = names_[body];
  if (name.empty()) {
    name = fmt::format("{}_{}", stem, names_.size());
    std::ranges::replace_if(
        name, [](unsigned char c) { return c >= 0x80 || std::isalnum(c) == 0; }, '_');
    name.insert(0, std::isalpha(name.front()) == 0 ? "Part" : "");
    text_ += fmt::format("{} --> {}\n", name, body);
  }
  return name;
}

std::optional<std::string> splitInto(std::vector<RuledCell> cells, const Box2& area,
                                     CgaRules& book) {
  if (cells.empty()) {
    return "NIL";
  }
  for (const int axis : {1, 0}) {
    auto groups = groupsOf(cells, area, axis);
    if (groups.size() == 1) {
      continue;
    }
    std::vector<Strip> strips;
    for (auto& [box, members] : groups) {
      const bool floats =
          std::ranges::all_of(members, [&](const RuledCell& cell) { return cell.varies[axis]; });
      const std::optional<std::string> rule = splitInto(std::move(members), box, book);
      if (!rule) {
        return std::nullopt;
      }
      strips.push_back({box.sizes()[axis], *rule, floats});
    }
    return book.ruleFor(
        axis == 0 ? "Row" : "Column",
        fmt::format("split({}) {{ {} }}", axis == 0 ? 'x' : 'y', patternOf(strips)));
  }
  return cells.size() == 1 ? std::optional(cells.front().rule) : std::nullopt;
}

}  // namespace mullion::formats
