#include "capture/facade/induce.h"

#include <algorithm>
#include <limits>

#include "capture/facade/generalise.h"
#include "capture/facade/pattern.h"
#include "capture/facade/rule_book.h"
#include "core/grammar/face_choice.h"
#include "core/grammar/spacing.h"

namespace mullion::facade {
namespace {

/// The fraction by which a wholly ornamented floor may stretch. That is less noticeable than an
/// added band of plain wall.
constexpr double ornate_give = 0.12;

/// A face's rule for each of its floors.
struct FaceRules {
  FaceProfile profile;
  std::map<std::size_t, Body> floors;
  bool repeats = false;
};

/// The tiles that are cut into columns across the whole face.
void findRows(const Tile& tile, std::vector<const Tile*>& rows) {
  if (!tile.isLeaf() && tile.axis == 0) {
    rows.push_back(&tile);
    return;
  }
  for (const Tile& part : tile.parts) {
    findRows(part, rows);
  }
}

/// Repeats share one multiplier, so pairs beyond the smallest count are written out.
void appendRepeat(std::vector<Run>& runs, const std::vector<Part>& parts, std::size_t surplus) {
  for (std::size_t i = 0; i < surplus; ++i) {
    for (const Part& part : parts) {
      runs.push_back({{part}});
    }
  }
  runs.push_back({parts, true});
}

class Inducer {
 public:
  explicit Inducer(DividedBuilding building) : building_(generalised(std::move(building))) {}

  Rules induce(const std::string& sloped_roof, const std::string& flat_roof) && {
    const Body gable = gableRule();
    const Body walls = wallsRule();
    op::Comp comp{{{{Surface::side}, walls},
                   {{Surface::gable}, gable},
                   {{Surface::roof}, terminalRule(sloped_roof)},
                   {{Surface::top}, terminalRule(flat_roof)},
                   {Selector(), ruleOf(Tile(), "")}}};
    book_.define("Building", {{std::move(comp)}});
    return std::move(book_).finish();
  }

 private:
  Body terminalRule(const std::string& name) { return book_.define(name, {{op::Insert{name}}}); }

  /// Named after what it holds, where that is one kind of feature.
  std::string hintFor(const Tile& tile) const {
    std::string feature;
    forEachLeaf(tile, [&](const Tile& leaf) {
      if (leaf.group && building_.groups[*leaf.group].sizing == Sizing::fixed) {
        feature = building_.groups[*leaf.group].name;
      }
    });
    return feature.empty() ? "pier" : feature + (tile.axis == 0 ? "_bay" : "_column");
  }

  Body ruleOf(const Tile& tile, const std::string& hint) {
    bool is_blank = true;
    forEachLeaf(tile, [&](const Tile& leaf) {
      is_blank = is_blank && leaf.group.value_or(building_.wall_group) == building_.wall_group;
    });
    if (tile.isLeaf() || is_blank) {
      return terminalRule(building_.groups[tile.group.value_or(building_.wall_group)].name);
    }
    if (const auto row = row_rules_.find(&tile); row != row_rules_.end()) {
      return row->second;
    }
    // A tile's parts are copied into the pattern, so aligned rows are looked up in the original.
    const Pattern pattern = patternOf(tile, building_.groups);
    return fitRule(pattern, tile.axis, hint.empty() ? hintFor(tile) : hint,
                   [&](std::size_t strip) -> const Tile& { return tile.parts[strip]; });
  }

  template <typename TileAt>
  Body fitRule(const Pattern& pattern, int axis, const std::string& hint, const TileAt& tile_at) {
    // Rows that are all fixed shrink together, instead of the smallest being dropped.
    const bool all_give = axis == 1 && std::ranges::all_of(pattern.strips, &Strip::fixed);
    const auto part_at = [&](std::size_t index) {
      const Strip& strip = pattern.strips[index];
      return Part{lengthOf(strip.size_m, all_give || !strip.fixed), ruleOf(tile_at(index), "")};
    };
    std::size_t least_pairs = std::numeric_limits<std::size_t>::max();
    for (const Phrase& phrase : pattern.phrases) {
      least_pairs = phrase.pairs > 0 ? std::min(least_pairs, phrase.pairs) : least_pairs;
    }
    op::Split fit{.method = op::Split::Method::fit, .axis = axis};
    for (const Phrase& phrase : pattern.phrases) {
      if (phrase.pairs == 0) {
        fit.runs.push_back({{part_at(phrase.first)}});
      } else {
        appendRepeat(fit.runs, {part_at(phrase.first), part_at(phrase.first + 1)},
                     phrase.pairs - least_pairs);
      }
    }
    return book_.define(hint, {{std::move(fit)}});
  }

  /// Gives each row of a face its rule. True if any repeats.
  bool addRowRules(const DividedFace& face, const std::string& side) {
    std::vector<std::vector<const Tile*>> sets;
    std::map<const Tile*, std::string> hints;
    for (const auto& [floor, tile] : face.tiles) {
      std::vector<const Tile*> rows;
      findRows(tile, rows);
      for (const Tile* row : rows) {
        hints[row] = floorName(face, floor) + side + (row == &tile ? "" : "_row");
        const auto set = std::ranges::find_if(sets, [&](std::vector<const Tile*> joined) {
          joined.push_back(row);
          return areAligned(joined, building_.groups);
        });
        (set == sets.end() ? sets.emplace_back() : *set).push_back(row);
      }
    }
    bool repeats = false;
    for (const std::vector<const Tile*>& rows : sets) {
      const Pattern pattern = sharedPatternOf(rows, building_.groups);
      repeats = repeats || pattern.repeats();
      for (std::size_t i = 0; i < rows.size(); ++i) {
        row_rules_[rows[i]] = fitRule(
            pattern, 0, hints[rows[i]],
            [&](std::size_t strip) -> const Tile& { return pattern.strips[strip].tiles[i]; });
      }
    }
    return repeats;
  }

  std::string floorName(const DividedFace& face, std::size_t floor) const {
    return face.face.surface == Surface::side ? building_.storeys[floor].name : "gable";
  }

  bool isStorey(std::size_t floor) const {
    const FloorRole role = building_.storeys[floor].role;
    return role == FloorRole::single || role == FloorRole::repeating;
  }

  /// The fraction by which a floor's fixed cells may change their height.
  double giveOf(std::size_t floor) const {
    constexpr double greatest_plain_part = 0.15;
    double plain = 0;
    double all = 0;
    for (const DividedFace& face : building_.faces) {
      if (face.face.surface == Surface::side && face.tiles.contains(floor)) {
        forEachLeaf(face.tiles.at(floor), [&](const Tile& leaf) {
          plain += isRigid(leaf, 1, building_.groups) ? 0 : leaf.box.volume();
          all += leaf.box.volume();
        });
      }
    }
    return plain < greatest_plain_part * all ? ornate_give : 0;
  }

  /// A floor whose cells fill its height gets plain wall above them when it is stretched by more
  /// than `give`.
  Body withHeadroom(const Body& body, double height_m, double give, const std::string& hint) {
    op::Split fit{.method = op::Split::Method::fit,
                  .axis = 1,
                  .runs = {{{{lengthOf(height_m * (1 + give), false), body}}},
                           {{{lengthOf(0, true), ruleOf(Tile(), "")}}}}};
    if (give == 0) {
      return book_.define(hint + "_storey", {{std::move(fit)}});
    }
    const Expression fills =
        Expression::parse(fmt::format("scope.sy < {:.2f}", height_m * (1 + give) + 0.02));
    return book_.define(hint + "_storey", {{op::Case{{{fills, body}}, {{std::move(fit)}}}}});
  }

  /// How far the floors can be squeezed before one loses a window or a door, if that is not the
  /// usual.
  std::optional<double> leastFloorScale() const {
    // The rules' sizes are rounded, and the captured building must still get all its floors.
    constexpr double greatest = 0.99;
    double least = 0;
    for (const DividedFace& face : building_.faces) {
      for (const auto& [floor, tile] : face.tiles) {
        if (face.face.surface == Surface::side && isStorey(floor)) {
          least = std::max(least,
                           leastHeight(tile, building_.groups, 1 - giveOf(floor)) / tile.size(1));
        }
      }
    }
    return least > usual_least_floor_scale
               ? std::optional(std::min(std::ceil(100 * least) / 100, greatest))
               : std::nullopt;
  }

  std::vector<FaceRules> faceRules(Surface surface) {
    std::vector<FaceRules> all;
    for (const DividedFace& face : building_.faces) {
      if (face.face.surface != surface) {
        continue;
      }
      FaceRules& rules = all.emplace_back(FaceRules{.profile = profileOf(face.face)});
      rules.profile.width_m = toCentimetres(rules.profile.width_m);
      rules.profile.quality = std::round(face.quality * 100) / 100;
      rules.profile.entrance = hasDoor(face, building_.groups);
      const std::string side =
          fmt::format("_{}", rules.profile.entrance ? "entrance" : facing_names[face.face.facing]);
      rules.repeats = addRowRules(face, side);
      for (const auto& [floor, tile] : face.tiles) {
        rules.floors[floor] = ruleOf(tile, floorName(face, floor) + side);
        if (surface == Surface::side && isStorey(floor) && isRigid(tile, 1, building_.groups)) {
          rules.floors[floor] = withHeadroom(rules.floors[floor], tile.size(1), giveOf(floor),
                                             floorName(face, floor) + side);
        }
        if (face.verge_group) {
          op::Verge verge{toCentimetres(face.verge_width_m),
                          terminalRule(building_.groups[*face.verge_group].name),
                          rules.floors[floor]};
          rules.floors[floor] = book_.define("pediment", {{std::move(verge)}});
        }
      }
    }
    return all;
  }

  /// An entrance bay with nothing that repeats would leave a long wall blank, so past a certain
  /// width it is set between two copies of the best face that does repeat.
  void flankEntrances(std::vector<FaceRules>& faces) {
    constexpr double least_flank_m = 2.5;
    const auto merit = [](const FaceRules& face) {
      const FaceProfile& profile = face.profile;
      return face.repeats && !profile.entrance ? profile.width_m * (1 + profile.quality) : 0;
    };
    const auto flank = std::ranges::max_element(faces, {}, merit);
    for (FaceRules& face : faces) {
      for (auto& [floor, body] : face.floors) {
        if (!face.profile.entrance || face.repeats || merit(*flank) == 0 ||
            !flank->floors.contains(floor) || flank->floors.at(floor) == body) {
          continue;
        }
        const double width = face.profile.width_m;
        const Run side{{{lengthOf(1, true), flank->floors.at(floor)}}};
        op::Split flanked{.runs = {side, {{{lengthOf(width, false), body}}}, side}};
        const Expression is_narrow =
            Expression::parse(fmt::format("scope.sx < {:.2f}", width + 2 * least_flank_m));
        body = book_.define(building_.storeys[floor].name + "_flanked_entrance",
                            {{op::Case{{{is_narrow, body}}, {{std::move(flanked)}}}}});
      }
    }
  }

  Body choiceRule(const std::vector<FaceRules>& faces, std::size_t floor, const std::string& hint) {
    op::Choose choose;
    for (const FaceRules& face : faces) {
      if (face.floors.contains(floor)) {
        choose.branches.push_back({face.profile, face.floors.at(floor)});
      }
    }
    if (choose.branches.empty()) {
      return ruleOf(Tile(), "");
    }
    const Body first = choose.branches.front().body;
    const bool all_same =
        std::ranges::all_of(choose.branches, [&](const Branch<FaceProfile>& branch) {
          // A facet must be named, or it would be dressed as a part of a curved wall.
          const bool is_facet =
              branch.test.left == Corner::flat || branch.test.right == Corner::flat;
          return branch.body == first && !is_facet;
        });
    return all_same ? first : book_.define(hint, {{std::move(choose)}});
  }

  /// With no gable captured, the band that crowns the walls runs up its edges.
  Body gableRule() {
    constexpr double widest_verge_m = 1.2;
    const std::vector<FaceRules> gables = faceRules(Surface::gable);
    for (const DividedFace& face : building_.faces) {
      const auto top = face.tiles.find(building_.storeys.size() - 1);
      if (!gables.empty() || face.face.surface != Surface::side || top == face.tiles.end() ||
          isStorey(top->first)) {
        continue;
      }
      const Tile& band = top->second;
      if (band.group && building_.groups[*band.group].sizing == Sizing::variable_width &&
          band.size(1) < widest_verge_m) {
        op::Verge verge{toCentimetres(band.size(1)), ruleOf(band, ""), ruleOf(Tile(), "")};
        return book_.define("pediment", {{std::move(verge)}});
      }
    }
    return choiceRule(gables, 0, "gable");
  }

  Body wallsRule() {
    std::vector<FaceRules> faces = faceRules(Surface::side);
    flankEntrances(faces);
    // Each floor, with how often it repeats in a row; 0 if it does not.
    std::vector<std::pair<Part, std::size_t>> floors;
    for (std::size_t i = 0; i < building_.storeys.size(); ++i) {
      const DividedFloor& storey = building_.storeys[i];
      const bool repeats = storey.role == FloorRole::repeating;
      Part part{lengthOf(storey.height_m, isStorey(i)),
                choiceRule(faces, i, storey.name + "_floor")};
      if (repeats && !floors.empty() && floors.back().second > 0 && floors.back().first == part) {
        ++floors.back().second;
      } else {
        floors.emplace_back(std::move(part), repeats ? 1 : 0);
      }
    }
    std::size_t least_count = floors.size() + building_.storeys.size();
    for (const auto& [part, count] : floors) {
      least_count = count > 0 ? std::min(least_count, count) : least_count;
    }
    op::Split split{.method = op::Split::Method::floors,
                    .axis = 1,
                    .filler = ruleOf(Tile(), ""),
                    .least_scale = leastFloorScale()};
    for (const auto& [part, count] : floors) {
      if (count == 0) {
        split.runs.push_back({{part}});
      } else {
        appendRepeat(split.runs, {part}, count - least_count);
      }
    }
    return floors.empty() ? split.filler : book_.define("walls", {{std::move(split)}});
  }

  DividedBuilding building_;
  RuleBook book_;
  std::map<const Tile*, Body> row_rules_;
};

}  // namespace

Rules induceRules(const DividedBuilding& building, const std::string& sloped_roof,
                  const std::string& flat_roof) {
  return Inducer(building).induce(sloped_roof, flat_roof);
}

}  // namespace mullion::facade
