// Copying and pasting a floor, a face, a bay or a roof.

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/grammar/face_choice.h"
#include "core/grammar/spacing.h"
#include "core/json/field.h"
#include "document/edits/building_parts.h"
#include "document/edits/floor_split.h"
#include "document/edits/rule_surgery.h"
#include "document/edits/style_edits.h"
#include "document/file/style_file.h"

namespace mullion::inline document {
namespace {

constexpr EnumNames<Clipping::Kind, 6> clipping_kinds{
    {"style", "floor", "face", "part", "bay", "roof"}};
const std::string clipping_entry = "clipping.json";

op::Comp& compOf(StyleParts& parts) {
  op::Comp* found = nullptr;
  parts.forEachOperation([&](Operation& operation) {
    found = found != nullptr ? found : std::get_if<op::Comp>(&operation.action);
  });
  if (found == nullptr) {
    fail("these rules have no comp(f), so they know no faces");
  }
  return *found;
}

/// A style that starts at `body`, with nothing that it cannot reach.
Style startingAt(StyleParts parts, Body body) {
  std::vector<std::string> all;
  all.reserve(parts.rules.rules.size() + parts.terminals.size());
  for (const Rule& rule : parts.rules.rules) {
    all.push_back(rule.name);
  }
  for (const Terminal& terminal : parts.terminals) {
    all.push_back('"' + terminal.name + '"');
  }
  parts.rules.rules.insert(parts.rules.rules.begin(),
                           {freeNameAmong(parts.rules.rules, "Copied"), std::move(body)});
  parts.removeUnreachable(all);
  // They belong to the faces of the building that is copied from.
  parts.face_pictures.clear();
  return parts.assemble();
}

void pasteFloor(op::Split& floors, const Clipping& clipping, Body body, const CellPlace& place) {
  floors.runs = singleRuns(floors, place.floor);
  const auto at = floors.runs.begin() + static_cast<std::ptrdiff_t>(place.floor);
  const Part old = at->parts.front();
  const Run pasted_run{{{{old.size.mode, clipping.height_m}, std::move(body)}}};
  if (at->repeats) {
    // Only the floor that was chosen changes, so those below it are written out.
    floors.runs.insert(floors.runs.insert(at, pasted_run), place.repetition, Run{{old}});
  } else {
    *at = pasted_run;
  }
  const double least =
      std::max(floors.least_scale.value_or(usual_least_floor_scale), clipping.least_scale);
  floors.least_scale = least > usual_least_floor_scale ? std::optional(least) : floors.least_scale;
}

/// The outermost part of a split along x that is one of the place's rules; null if there is none.
const Part* bayAt(StyleParts& parts, const CellPlace& place) {
  for (const std::string& rule : place.rules) {
    const Part* found = nullptr;
    parts.forEachOperation([&](Operation& operation) {
      const auto* split = std::get_if<op::Split>(&operation.action);
      for (std::size_t i = 0; split != nullptr && split->axis == 0 && i < split->runs.size(); ++i) {
        const auto own =
            std::ranges::find(split->runs[i].parts, Body{{op::Call{rule}}}, &Part::body);
        found = own != split->runs[i].parts.end() ? &*own : found;
      }
    });
    if (found != nullptr) {
      return found;
    }
  }
  return nullptr;
}

bool isOfRoof(const Branch<Selector>& branch) {
  const std::optional<Surface> surface = branch.test.surface;
  return surface == Surface::roof || surface == Surface::gable || surface == Surface::bottom;
}

void pasteOnFace(StyleParts& parts, Body body, const CellPlace& place) {
  auto& branches = compOf(parts).branches;
  std::erase_if(branches,
                [&](const Branch<Selector>& branch) { return branch.test.face == place.face; });
  branches.insert(branches.begin(), {Selector{.face = place.face}, std::move(body)});
}

/// A wall that has no bays is given a row of them.
void pasteBay(StyleParts& parts, double width_m, Body body, const CellPlace& place) {
  if (const Part* bay = bayAt(parts, place)) {
    itemNamed(parts.rules.rules, std::get<op::Call>(bay->body[0].action).rule, "rule").body =
        std::move(body);
    return;
  }
  const Run row{{{{Amount::Mode::floating, width_m}, std::move(body)}}, true};
  pasteOnFace(parts, {{op::Split{.method = op::Split::Method::fit, .runs = {row}}}}, place);
}

}  // namespace

Clipping copyFloor(const Style& style, const CellPlace& place) {
  StyleParts parts(style);
  const op::Split& floors = floorsAt(parts, place.floors_line);
  const Part part = singleRuns(floors, place.floor)[place.floor].parts.front();
  return {Clipping::Kind::floor, startingAt(parts, part.body), heightOf(part, parts.rules),
          floors.least_scale.value_or(usual_least_floor_scale)};
}

Clipping copyFace(const Style& style, const CellPlace& place) {
  StyleParts parts(style);
  // Wherever it goes, it stays the face that was chosen here.
  parts.forEachOperation([&](Operation& operation) {
    if (auto* choose = std::get_if<op::Choose>(&operation.action)) {
      std::vector<FaceProfile> profiles;
      std::ranges::transform(choose->branches, std::back_inserter(profiles),
                             &Branch<FaceProfile>::test);
      const Body chosen = choose->branches[chooseFace(profiles, place.profile)].body;
      operation.action = chosen.size() == 1 ? chosen.front().action : op::Bracket{chosen};
    }
  });
  for (const auto& [selector, body] : compOf(parts).branches) {
    if (selector.matches(place.surface, place.face)) {
      return {Clipping::Kind::face, startingAt(parts, body)};
    }
  }
  fail("the rules put nothing on that face");
}

Clipping copyBay(const Style& style, const CellPlace& place) {
  StyleParts parts(style);
  const Part* bay = bayAt(parts, place);
  if (bay == nullptr) {
    fail("that is in no bay; click a window, a door or a lintel");
  }
  const std::string name = std::get<op::Call>(bay->body[0].action).rule;
  return {Clipping::Kind::bay, startingAt(parts, itemNamed(parts.rules.rules, name, "rule").body),
          heightOf(*bay, parts.rules)};
}

Clipping copyRoof(const Style& style) {
  StyleParts parts(style);
  op::Comp roof = compOf(parts);
  std::erase_if(roof.branches, std::not_fn(isOfRoof));
  if (roof.branches.empty()) {
    fail("the rules say nothing of roofs");
  }
  return {Clipping::Kind::roof, startingAt(parts, {{roof}})};
}

Style pasted(const Style& style, const Clipping& clipping, const CellPlace& place) {
  if (clipping.kind == Clipping::Kind::style) {
    return clipping.style;
  }
  StyleParts parts(style);
  const std::vector<std::string> used_before = parts.reachable();
  StyleParts incoming(clipping.style);
  // Lines tell the style's own operations from those that come in.
  incoming.forEachOperation([](Operation& operation) { operation.line = -1; });
  Body body = parts.absorb(std::move(incoming));
  if (clipping.kind == Clipping::Kind::floor) {
    pasteFloor(floorsAt(parts, place.floors_line), clipping, std::move(body), place);
  } else if (clipping.kind == Clipping::Kind::bay) {
    pasteBay(parts, clipping.height_m, std::move(body), place);
  } else if (const auto* roof = std::get_if<op::Comp>(&body.front().action);
             clipping.kind == Clipping::Kind::roof && roof != nullptr) {
    auto& branches = compOf(parts).branches;
    std::erase_if(branches, isOfRoof);
    branches.insert(branches.begin(), roof->branches.begin(), roof->branches.end());
    parts.roof = clipping.style.roof();
  } else {
    pasteOnFace(parts, std::move(body), place);
  }
  parts.removeUnreachable(used_before);
  return parts.assemble();
}

std::string encodeClipping(const Clipping& clipping) {
  FileTree files;
  writeStyle(clipping.style, "", files);
  files[clipping_entry] = printJson({{"kind", clipping_kinds[clipping.kind]},
                                     {"height", clipping.height_m},
                                     {"least_scale", clipping.least_scale}});
  return zipped(files);
}

Clipping decodeClipping(std::string bytes) {
  return within("the clipboard", [&] {
    Archive archive(std::move(bytes));
    const Json json = parseJson(archive.read(clipping_entry));
    const Field root(json);
    return Clipping{root["kind"].word(clipping_kinds), readStyle(archive, ""),
                    root["height"].number(), root["least_scale"].number()};
  });
}

}  // namespace mullion::inline document
