#include "capture/layout/arrange.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "capture/facade/rule_book.h"
#include "capture/layout/bays.h"

namespace mullion::layout {
namespace {

constexpr double least_cell_m = 0.08;

/// One floor of one wall.
struct WallFloor {
  const ExaminedWall* wall = nullptr;
  std::size_t floor = 0;
  Box2 box;
  std::vector<Bay> bays;
  Piers piers = Piers::plain;
};

/// Builds a cell from its parts, in their order.
class Cutter {
 public:
  Cutter(const Box2& box, int axis)
      : cell_{.axis = axis}, reached_(box.min()[axis]), end_(box.max()[axis]) {}

  double reached() const { return reached_; }

  /// A sliver goes to the next part.
  void add(double to, Cell part) {
    if (std::min(to, end_) > reached_ + least_cell_m) {
      reached_ = to > end_ - least_cell_m ? end_ : to;
      cell_.parts.push_back(std::move(part));
      cell_.cuts.emplace_back(facade::toCentimetres(reached_));
    }
  }

  Cell finish(Cell last) && {
    add(end_, std::move(last));
    if (cell_.parts.size() < 2) {
      return cell_.parts.empty() ? Cell() : Cell(cell_.parts[0]);
    }
    cell_.cuts.pop_back();
    return std::move(cell_);
  }

 private:
  Cell cell_;
  double reached_;
  double end_;
};

bool areNear(double one, double other, double part) {
  return std::abs(one - other) < part * std::max(one, other) + 0.04;
}

/// A descriptor of a floor: its usual bay as a small picture, which is the same for floors that
/// look alike.
Eigen::VectorXd portraitOf(const WallFloor& wall_floor) {
  constexpr int columns = 6;
  constexpr int rows = 12;
  Eigen::VectorXd portrait = Eigen::VectorXd::Zero(std::int64_t{3} * columns * rows);
  for (const Bay& bay : wall_floor.bays) {
    const Vec2 size(1.8 * bay.opening.sizes().x() / columns, wall_floor.box.sizes().y() / rows);
    for (std::int64_t i = 0; i < std::int64_t{columns} * rows; ++i) {
      const std::int64_t row = i / columns;
      const Vec2 low =
          Vec2(bay.opening.center().x(), wall_floor.box.min().y()) +
          size.cwiseProduct(Vec2(static_cast<double>(i % columns) - columns / 2.0, row));
      portrait.segment<3>(3 * i) +=
          wall_floor.wall->evidence.colourIn(Box2(low, low + size)) / wall_floor.bays.size();
    }
  }
  return portrait / std::sqrt(columns * rows);
}

class Arranger {
 public:
  Arranger(const std::vector<double>& levels_m, bool guesses_relief, Facades& facades)
      : levels_(levels_m), guesses_relief_(guesses_relief), facades_(facades) {}

  void addWall(const ExaminedWall& wall) {
    std::vector<Box2> floors;
    for (std::size_t i = 0; i + 1 < levels_.size(); ++i) {
      const Box2 floor(Vec2(0, levels_[i] - wall.foot_m),
                       Vec2(wall.evidence.size.x(), levels_[i + 1] - wall.foot_m));
      const Box2 own = floor.intersection(Box2(Vec2::Zero(), wall.evidence.size));
      floors.push_back(own.sizes().y() > 0.8 * floor.sizes().y() ? own : Box2());
    }
    std::vector<std::vector<Bay>> bays = baysOf(wall.evidence, floors);
    const Vec3 colour = wallColourOf(wall.evidence, bays);
    for (std::size_t i = 0; i < floors.size(); ++i) {
      if (!floors[i].isEmpty() && wall.evidence.hidden.meanIn(floors[i]) < 0.8) {
        strips_.push_back(
            {&wall, i, floors[i], bays[i], piersOf(wall.evidence, floors[i], bays[i], colour)});
      }
    }
  }

  void finish() {
    findModels();
    for (const WallFloor& wall_floor : strips_) {
      for (const Bay& bay : wall_floor.bays) {
        sortOf(wall_floor, bay).add(wall_floor, bay);
      }
    }
    for (const WallFloor& wall_floor : strips_) {
      const auto is_own = [&](const Layout& layout) {
        return layout.block == wall_floor.wall->block && layout.face == wall_floor.wall->face;
      };
      auto layout = std::ranges::find_if(facades_.layouts, is_own);
      if (layout == facades_.layouts.end()) {
        layout = facades_.layouts.insert(layout, {wall_floor.wall->block, wall_floor.wall->face});
      }
      if (Cell& cell = layout->floors[facades_.floors[wall_floor.floor].name]; cell == Cell()) {
        cell = cellOf(wall_floor);
      }
    }
  }

 private:
  /// Bays that become one group. Their boxes are about their axis, from their floor's foot.
  struct BayClass {
    std::size_t model = 0;
    Bay first;
    std::vector<Box2> openings;
    std::vector<Box2> cells;
    std::string group;

    void add(const WallFloor& wall_floor, const Bay& bay) {
      const Vec2 origin(bay.opening.center().x(), wall_floor.box.min().y());
      openings.push_back(bay.opening.translated(-origin));
      cells.push_back(bay.cell.translated(-origin));
    }
  };

  /// What the floors that look alike share.
  struct FloorModel {
    /// The wall's floor that shows most of it.
    const WallFloor* best = nullptr;
    std::size_t like = 0;
  };

  void findModels() {
    constexpr double alike_difference = 7.5;
    models_.resize(facades_.floors.size());
    const auto worth = [](const WallFloor& wall_floor) {
      return static_cast<double>(wall_floor.bays.size() + 1) *
             (1 - wall_floor.wall->evidence.hidden.meanIn(wall_floor.box));
    };
    for (const WallFloor& wall_floor : strips_) {
      const WallFloor*& best = models_[wall_floor.floor].best;
      best = best == nullptr || worth(wall_floor) > worth(*best) ? &wall_floor : best;
    }
    for (std::size_t floor = 0; floor < models_.size(); ++floor) {
      const WallFloor* own = models_[floor].best;
      models_[floor].like = floor;
      const auto beneath = std::ranges::find_if(strips_, [&](const WallFloor& other) {
        return own != nullptr && floor > 1 && other.wall == own->wall && other.floor == floor - 1;
      });
      if (beneath != strips_.end() && !own->bays.empty() &&
          areNear(own->box.sizes().y(), beneath->box.sizes().y(), 0.05) &&
          (portraitOf(*own) - portraitOf(*beneath)).norm() < alike_difference) {
        models_[floor].like = models_[floor - 1].like;
      }
    }
  }

  Piers piersIn(const WallFloor& wall_floor) const {
    return models_[models_[wall_floor.floor].like].best->piers;
  }

  BayClass& sortOf(const WallFloor& wall_floor, const Bay& bay) {
    const std::size_t model = models_[wall_floor.floor].like;
    const auto like = std::ranges::find_if(sorts_, [&](const BayClass& sort) {
      const Vec2 size = sort.first.opening.sizes();
      return sort.model == model && sort.first.kind == bay.kind &&
             sort.first.has_balcony == bay.has_balcony &&
             areNear(size.x(), bay.opening.sizes().x(), 0.2) &&
             areNear(size.y(), bay.opening.sizes().y(), 0.22);
    });
    return like != sorts_.end() ? *like : sorts_.emplace_back(BayClass{model, bay});
  }

  /// The same key gives the same group.
  std::string groupFor(const std::string& key, Group group) {
    std::string& name = names_[key];
    for (int number = 1; name.empty(); ++number) {
      const std::string next = number == 1 ? group.name : fmt::format("{}{}", group.name, number);
      if (std::ranges::count(facades_.groups, next, &Group::name) == 0) {
        name = group.name = next;
        facades_.groups.push_back(group);
      }
    }
    return name;
  }

  Cell plainWall() {
    const auto known = std::ranges::find_if(facades_.groups, [](const Group& group) {
      return group.kind == CellKind::wall && group.sizing == Sizing::variable;
    });
    return {known != facades_.groups.end() ? known->name
                                           : groupFor("wall", {.name = "wall", .diffuse = true})};
  }

  Cell bandOf(const WallFloor& wall_floor) {
    const std::size_t model = models_[wall_floor.floor].like;
    const std::string key = fmt::format("band {}", model);
    if (const FloorRole role = facades_.roleOf(model);
        role == FloorRole::trim || role == FloorRole::base) {
      const double flare_m =
          role == FloorRole::trim ? std::min(0.3 * wall_floor.box.sizes().y(), 0.35) : 0;
      return {
          groupFor(key, {facades_.floors[model].name, CellKind::trim, Sizing::variable_width, false,
                         guesses_relief_ ? std::optional(Relief{0.04, flare_m}) : std::nullopt})};
    }
    return piersIn(wall_floor) == Piers::plain
               ? plainWall()
               : Cell{groupFor(key, {"band", CellKind::wall, Sizing::variable_width, true})};
  }

  Cell pierOf(const WallFloor& wall_floor, double width_m) {
    constexpr double widest_ornament_m = 3;
    if (piersIn(wall_floor) != Piers::ornate || width_m > widest_ornament_m ||
        width_m < least_cell_m) {
      return bandOf(wall_floor);
    }
    std::vector<double>& widths = pier_widths_[models_[wall_floor.floor].like];
    auto like =
        std::ranges::find_if(widths, [&](double known) { return areNear(known, width_m, 0.2); });
    like = like == widths.end() ? widths.insert(like, width_m) : like;
    return {groupFor(fmt::format("pier {} {}", models_[wall_floor.floor].like, *like),
                     {"pier", CellKind::wall, Sizing::fixed, true})};
  }

  /// The usual box of the bay's group, centred on the bay's axis.
  Box2 boxOf(const WallFloor& wall_floor, const Bay& bay) {
    Box2 box = medianBoxOf(sortOf(wall_floor, bay).cells)
                   .translated(Vec2(bay.opening.center().x(), wall_floor.box.min().y()));
    if (piersIn(wall_floor) != Piers::plain) {
      box.min().y() = wall_floor.box.min().y();
      box.max().y() = wall_floor.box.max().y();
    }
    return box.intersection(wall_floor.box);
  }

  Cell columnOf(const WallFloor& wall_floor, const Bay& bay, const Box2& box) {
    constexpr double usual_recess_m = 0.12;
    BayClass& sort = sortOf(wall_floor, bay);
    if (sort.group.empty()) {
      Group group{bay.has_balcony && bay.kind == DetectionKind::window
                      ? "balcony"
                      : std::string(detection_kinds[bay.kind]),
                  bay.kind == DetectionKind::door ? CellKind::door : CellKind::window,
                  Sizing::fixed};
      const Box2 opening = medianBoxOf(sort.openings)
                               .translated(Vec2(bay.opening.center().x(), wall_floor.box.min().y()))
                               .intersection(box);
      const auto unit = [&](const Vec2& point) {
        return Vec2((point - box.min()).cwiseQuotient(box.sizes()));
      };
      if (guesses_relief_ && !bay.has_balcony && opening.sizes().minCoeff() > least_cell_m) {
        group.relief = {.panels = {{unit(opening.min()), unit(opening.max()), -usual_recess_m}}};
      }
      sort.group = groupFor(fmt::format("sort {}", &sort - sorts_.data()), group);
    }
    Cell cell{.group = sort.group, .is_doubtful = bay.score < least_sure_score};
    if (piersIn(wall_floor) != Piers::plain) {
      return cell;
    }
    Cutter rows(wall_floor.box, 1);
    rows.add(box.min().y(), plainWall());
    rows.add(box.max().y(), cell);
    return std::move(rows).finish(plainWall());
  }

  Cell cellOf(const WallFloor& wall_floor) {
    if (facades_.roleOf(wall_floor.floor) == FloorRole::trim) {
      return bandOf(wall_floor);
    }
    Cutter columns(wall_floor.box, 0);
    for (std::size_t i = 0; i < wall_floor.bays.size(); ++i) {
      const Bay& bay = wall_floor.bays[i];
      Box2 box = boxOf(wall_floor, bay);
      if (i + 1 < wall_floor.bays.size() &&
          boxOf(wall_floor, wall_floor.bays[i + 1]).min().x() < box.max().x()) {
        box.max().x() = (bay.opening.max().x() + wall_floor.bays[i + 1].opening.min().x()) / 2;
      }
      columns.add(box.min().x(), i == 0 ? bandOf(wall_floor)
                                        : pierOf(wall_floor, box.min().x() - columns.reached()));
      box.min().x() = columns.reached();
      if (box.sizes().minCoeff() > least_cell_m) {
        columns.add(box.max().x(), columnOf(wall_floor, bay, box));
      }
    }
    return std::move(columns).finish(bandOf(wall_floor));
  }

  const std::vector<double>& levels_;
  bool guesses_relief_;
  Facades& facades_;
  std::vector<WallFloor> strips_;
  /// For each floor.
  std::vector<FloorModel> models_;
  std::vector<BayClass> sorts_;
  std::map<std::size_t, std::vector<double>> pier_widths_;
  std::map<std::string, std::string> names_;
};

}  // namespace

void layOut(const std::vector<ExaminedWall>& walls, const std::vector<double>& levels_m,
            bool guesses_relief, Facades& facades) {
  Arranger arranger(levels_m, guesses_relief, facades);
  for (const ExaminedWall& wall : walls) {
    arranger.addWall(wall);
  }
  arranger.finish();
}

}  // namespace mullion::layout
