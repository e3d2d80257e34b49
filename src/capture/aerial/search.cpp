#include "capture/aerial/search.h"

#include <algorithm>
#include <numeric>

#include "core/base/jobs.h"
#include "core/base/random.h"
#include "core/geometry/segments.h"
#include "document/tower.h"

namespace mullion::aerial {
namespace {

using Eigen::Index;

constexpr double refused = -std::numeric_limits<double>::infinity();
/// Roofs nearer than this are one.
constexpr double least_step_m = 1.5;
constexpr std::size_t coarse = 4;

/// The complexity penalty: the score that a shape needs to be preferred to the plain prism of its
/// footprint.
double priceOf(const HeightField& shape) {
  // Fractions of the lot's area for each corner, and of its diagonal for each metre of a terrace's
  // edge.
  constexpr double per_corner = 0.005;
  constexpr double per_terrace = 0.045;
  constexpr double per_bare_area = 0.15;
  const Box2 lot = shape.bounds();
  const double terraces = std::max(shape.eaves() - 2 * lot.sizes().sum(), 0.0);
  return per_corner * lot.volume() * shape.corners() +
         per_terrace * lot.diagonal().norm() * terraces + per_bare_area * shape.bareArea();
}

/// Brings a part of the plan to a height.
struct Change {
  enum class Way : std::uint8_t { down, up, both };

  /// The least x and y, the greatest x and y, and the height.
  std::array<double, 5> numbers{};
  Way way = Way::down;
  double gain = refused;

  static Change of(const Box2& box, double height, Way way) {
    return {{box.min().x(), box.min().y(), box.max().x(), box.max().y(), height}, way};
  }
  Box2 box() const { return {Vec2(numbers[0], numbers[1]), Vec2(numbers[2], numbers[3])}; }
  bool isLike(const Change& other) const {
    const Box2 both = box().intersection(other.box());
    return way == other.way && !both.isEmpty() &&
           both.volume() > 0.6 * box().merged(other.box()).volume() &&
           std::abs(numbers[4] - other.numbers[4]) < 0.15 * box().diagonal().norm();
  }
};

class Search {
 public:
  Search(const std::vector<Fan>& fans, HeightField start, double most_height_m, double unit_m)
      : fans_(fans),
        most_height_(most_height_m),
        unit_(unit_m),
        span_(start.bounds().diagonal().norm()),
        least_gap_(std::max({1.0, span_ / 45, 3 * unit_m})) {
    adopt(std::move(start));
  }

  HeightField run(const std::vector<HeightField>& hints) && {
    constexpr int most_rounds = 16;
    polish();
    for (int round = 0, idle = 0; round < most_rounds && idle < 2; ++round) {
      const bool has_changed = takeBest(proposals(hints));
      idle = has_changed ? 0 : idle + 1;
      if (has_changed) {
        polish();
      }
    }
    return std::move(shape_);
  }

 private:
  void adopt(HeightField shape) {
    shape_ = std::move(shape);
    levels_ = shape_.levels();
    levels_.insert(levels_.begin(), 0);
    price_ = priceOf(shape_);
    scores_.resize(fans_.size());
    for (std::size_t view = 0; view < fans_.size(); ++view) {
      scores_[view].resize(fans_[view].slices());
      for (std::size_t slice = 0; slice < scores_[view].size(); ++slice) {
        scores_[view][slice] = fans_[view].scoreOf(slice, shape_);
      }
    }
  }

  /// The gain of a shape that differs from the current one only over `part`, scored on every
  /// `stride`th slice.
  double gainOf(const HeightField& shape, const Box2& part, std::size_t stride) const {
    const Box2 wider(part.min().array() - least_gap_, part.max().array() + least_gap_);
    double gain = 0;
    for (std::size_t view = 0; view < fans_.size(); ++view) {
      for (std::size_t slice = 0; slice < scores_[view].size(); slice += stride) {
        if (fans_[view].crosses(slice, wider)) {
          gain += fans_[view].scoreOf(slice, shape) - scores_[view][slice];
        }
      }
    }
    return gain * static_cast<double>(stride) - priceOf(shape) + price_;
  }

  /// A level near this height, other than `but`; or else the height itself.
  double snapped(double height, double but = -1) const {
    const double level = std::ranges::min(levels_, {}, [&](double each) {
      return each == but ? most_height_ : std::abs(each - height);
    });
    return level != but && std::abs(level - height) < least_step_m
               ? level
               : std::clamp(height, 0.0, most_height_);
  }

  HeightField applied(const Change& change) const {
    const double height = snapped(change.numbers[4]);
    HeightField shape = shape_;
    shape.level(change.box(),
                {change.way == Change::Way::down ? 0 : height,
                 change.way == Change::Way::up ? most_height_ : height},
                least_gap_);
    return shape;
  }

  double gainOf(const Change& change, std::size_t stride) const {
    return change.box().isEmpty() ? refused : gainOf(applied(change), change.box(), stride);
  }

  /// The rule on any side of the floor at any height: an L either way, a U or a pushback.
  Change anyRewrite(const std::vector<std::vector<Segment2>>& sides_by_level) {
    const double height = random_.chance(0.15) ? levels_[random_.index(levels_.size() - 1)]
                                               : random_.uniform(0, 0.999 * levels_.back());
    const std::vector<Segment2>& sides =
        sides_by_level[std::ranges::upper_bound(levels_, height) - levels_.begin() - 1];
    const Segment2& side = sides[random_.index(sides.size())];
    const Vec2 along = (side.to - side.from).cwiseAbs();
    Rewrite rewrite;
    rewrite.a = random_.chance(0.5) ? 0 : random_.uniform(0.1, 0.85) * along.norm();
    rewrite.b = random_.chance(0.5) ? 0 : random_.uniform(0.1, 0.85) * (along.norm() - rewrite.a);
    rewrite.c =
        random_.uniform(0.03, 0.75) * shape_.bounds().sizes()[along.x() > along.y() ? 1 : 0];
    return Change::of(cutOf(side, rewrite), height, Change::Way::down);
  }

  /// A random box, usually between the shape's walls, and usually brought to the height of one of
  /// its roofs.
  Change anyMend(const HeightField& model) {
    Change change{.way = random_.chance(0.5) ? Change::Way::up : Change::Way::both};
    for (std::size_t i = 0; i < 4; ++i) {
      const std::vector<double>& lines = model.lines[i % 2];
      change.numbers[i] = random_.chance(0.7) ? lines[random_.index(lines.size())]
                                              : random_.uniform(lines.front(), lines.back());
    }
    change.numbers[4] =
        random_.chance(0.5)
            ? std::max(model.heights(static_cast<Index>(random_.index(model.heights.size()))), 0.0)
            : random_.uniform(0, most_height_);
    return Change::of(Box2(change.box().min()).extend(change.box().max()), change.numbers[4],
                      change.way);
  }

  std::vector<Change> proposals(const std::vector<HeightField>& hints) {
    constexpr int count = 1200;
    std::vector<std::vector<Segment2>> sides;
    sides.reserve(levels_.size());
    for (const double level : levels_) {
      sides.push_back(sidesOf(shape_.contourAbove(level)));
    }
    std::vector<Change> changes;
    changes.reserve(count);
    for (int i = 0; i < count; ++i) {
      const bool borrows = !hints.empty() && i % 9 == 0;
      changes.push_back(i % 3 == 0 ? anyMend(borrows ? hints[random_.index(hints.size())] : shape_)
                                   : anyRewrite(sides));
    }
    return changes;
  }

  /// Coordinate descent on the change's numbers, by ever finer steps.
  void refine(Change& change) const {
    constexpr int most_sweeps = 14;
    double step = span_ / 12;
    std::size_t stride = coarse;
    for (int sweep = 0; sweep < most_sweeps && step > unit_; ++sweep) {
      const double before = change.gain;
      for (std::size_t move = 0; move < 2 * change.numbers.size(); ++move) {
        Change moved = change;
        moved.numbers[move / 2] += move % 2 == 0 ? step : -step;
        const Box2 inside = moved.box().intersection(shape_.bounds());
        moved = Change::of(inside, std::clamp(moved.numbers[4], 0.0, most_height_), moved.way);
        moved.gain = moved.numbers == change.numbers ? refused : gainOf(moved, stride);
        change = moved.gain > change.gain ? moved : change;
      }
      step /= change.gain > before ? 1 : 2;
      if (step < 4 * unit_ && stride == coarse) {
        change.gain = gainOf(change, stride = 2);
      }
    }
    change.gain = gainOf(change, 1);
  }

  bool takeBest(std::vector<Change> changes) {
    constexpr std::size_t most_refined = 16;
    parallelFor(changes.size(), [&](std::size_t i) {
      const HeightField shape = applied(changes[i]);
      if (shape.lines != shape_.lines || (shape.heights != shape_.heights).any()) {
        changes[i].gain = gainOf(shape, changes[i].box(), coarse);
      }
    });
    std::ranges::stable_sort(changes, std::greater(), &Change::gain);
    std::vector<Change> best;
    for (const Change& change : changes) {
      if (best.size() < most_refined && change.gain > refused &&
          std::ranges::none_of(best, [&](const Change& each) { return each.isLike(change); })) {
        best.push_back(change);
      }
    }
    parallelFor(best.size(), [&](std::size_t i) { refine(best[i]); });
    std::ranges::stable_sort(best, std::greater(), &Change::gain);
    bool has_changed = false;
    for (const Change& change : best) {
      // A change whose gain an earlier one has largely taken waits for the next round.
      if (change.gain > leastGain() && gainOf(change, 1) > 0.7 * change.gain) {
        if (HeightField shape = applied(change); rewritesFor(shape)) {
          adopt(std::move(shape));
          has_changed = true;
        }
      }
    }
    return has_changed;
  }

  double leastGain() const { return 1e-3 * shape_.bounds().volume(); }

  /// Takes the best of these shapes, if it gains.
  void takeAny(const std::vector<HeightField>& shapes, const Box2& part) {
    std::vector<double> gains(shapes.size());
    parallelFor(shapes.size(), [&](std::size_t i) { gains[i] = gainOf(shapes[i], part, 1); });
    for (auto best = std::ranges::max_element(gains); best != gains.end() && *best > 1e-6;
         best = std::ranges::max_element(gains)) {
      if (const HeightField& shape = shapes[best - gains.begin()]; rewritesFor(shape)) {
        adopt(shape);
        return;
      }
      *best = refused;
    }
  }

  std::vector<double> placesRound(double place) const {
    std::vector<double> places;
    for (const double steps : {0.6, 1.2, 2.0, 3.0, 4.5, 6.0, 8.0, 10.0, 13.0, 16.0}) {
      places.insert(places.end(), {place - steps * unit_, place + steps * unit_});
    }
    return places;
  }

  void moveRoof(double level) {
    std::vector<double> heights = placesRound(level);
    heights.insert(heights.end(), levels_.begin(), levels_.end());
    std::vector<HeightField> shapes;
    for (const double height : heights) {
      HeightField& shape = shapes.emplace_back(shape_);
      shape.heights = (shape.heights == level).select(snapped(height, level), shape.heights);
      shape.simplify();
    }
    takeAny(shapes, shape_.bounds());
  }

  /// With the walls on a line moved to another place, over a run of cells along it.
  std::optional<HeightField> withWallMoved(int axis, Index line, std::array<Index, 2> run,
                                           double place) const {
    HeightField shape = shape_;
    const double old = shape.lines[axis][line];
    const double nearest = std::ranges::min(shape.lines[axis], {}, [&](double each) {
      return each == old ? span_ : std::abs(each - place);
    });
    const Index to =
        shape.lineAt(axis, std::abs(nearest - place) < least_gap_ ? nearest : place, 1e-6);
    const Index from = shape.lineAt(axis, old, 1e-6);
    const Index behind = to > from ? from - 1 : from;
    const auto at = [&](Index across, Index along) -> double& {
      return axis == 0 ? shape.heights(across, along) : shape.heights(along, across);
    };
    const bool is_on_plan = behind >= 0 && behind + 1 < std::ssize(shape.lines[axis]);
    for (Index along = run[0]; along < run[1]; ++along) {
      for (Index across = std::min(from, to); across < std::max(from, to); ++across) {
        if (at(across, along) >= 0) {
          at(across, along) = is_on_plan ? std::max(at(behind, along), 0.0) : 0;
        }
      }
    }
    shape.simplify();
    const bool leaves_sliver = std::abs(place - old) < least_gap_ && to != from &&
                               std::ranges::count(shape.lines[axis], old) > 0;
    return leaves_sliver ? std::nullopt : std::optional(shape);
  }

  void moveWall(int axis, Index line, std::array<Index, 2> run) {
    const std::vector<double>& lines = shape_.lines[axis];
    std::vector<double> places = placesRound(lines[line]);
    places.insert(places.end(), {lines[line - 1], lines[line + 1]});
    Box2 part;
    part.min()[axis] = std::ranges::min(places);
    part.max()[axis] = std::ranges::max(places);
    part.min()[1 - axis] = shape_.lines[1 - axis][run[0]];
    part.max()[1 - axis] = shape_.lines[1 - axis][run[1]];
    std::vector<HeightField> shapes;
    for (const double place : places) {
      if (std::optional<HeightField> shape = withWallMoved(axis, line, run, place)) {
        shapes.push_back(std::move(*shape));
      }
    }
    takeAny(shapes, part);
  }

  /// The runs of cells that a wall on this line separates: each run, and all together.
  std::vector<std::array<Index, 2>> wallsOn(int axis, Index line) const {
    const Eigen::ArrayXXd heights = axis == 0 ? shape_.heights : shape_.heights.transpose();
    std::vector<std::array<Index, 2>> runs;
    for (Index along = 0; line < heights.rows() && along < heights.cols(); ++along) {
      if (heights(line, along) != heights(line - 1, along)) {
        if (runs.empty() || runs.back()[1] < along) {
          runs.push_back({along, along});
        }
        ++runs.back()[1];
      }
    }
    if (runs.size() > 1) {
      runs.push_back({0, heights.cols()});
    }
    return runs;
  }

  void polish() {
    for (std::size_t level = 1; level < levels_.size(); ++level) {
      moveRoof(levels_[level]);
    }
    for (int axis = 0; axis < 2; ++axis) {
      for (Index line = 1; line + 1 < std::ssize(shape_.lines[axis]); ++line) {
        for (std::size_t run = 0; run < wallsOn(axis, line).size(); ++run) {
          moveWall(axis, line, wallsOn(axis, line)[run]);
        }
      }
    }
  }

  const std::vector<Fan>& fans_;
  double most_height_;
  double unit_;
  double span_;
  /// Walls nearer than this are in one plane.
  double least_gap_;
  Random random_{1};
  HeightField shape_;
  /// The ground, and then the shape's roofs.
  std::vector<double> levels_;
  double price_ = 0;
  std::vector<std::vector<double>> scores_;
};

}  // namespace

HeightField bestShape(const std::vector<Fan>& fans, HeightField start, double most_height_m,
                      double unit_m, const std::vector<HeightField>& hints) {
  return Search(fans, std::move(start), most_height_m, unit_m).run(hints);
}

HeightField bestPrism(const std::vector<Fan>& fans, const Ring& plan, double most_height_m,
                      double unit_m) {
  std::vector<double> scores(
      static_cast<std::size_t>(std::max(most_height_m - least_step_m, 0.0) / unit_m) + 1);
  const auto prism_of = [&](std::size_t i) {
    return HeightField::prism(plan, least_step_m + static_cast<double>(i) * unit_m);
  };
  parallelFor(scores.size(), [&](std::size_t i) { scores[i] = scoreOf(fans, prism_of(i)); });
  return prism_of(std::ranges::max_element(scores) - scores.begin());
}

HeightField withBestTower(const std::vector<Fan>& fans, const HeightField& podium,
                          double most_height_m) {
  constexpr std::array insets{0.08, 0.22, 0.36};
  constexpr std::size_t boxes = 81;
  const Box2 lot = podium.bounds();
  const double step = lot.diagonal().norm() / 20;
  const double lowest = podium.top() + 3 * step;
  std::vector<double> scores(
      boxes * static_cast<std::size_t>(std::max(most_height_m - lowest, 0.0) / step));
  const auto shape_of = [&](std::size_t i) {
    const auto inset = [&](std::size_t place) { return insets[i / place % 3]; };
    const std::size_t steps = i / boxes;
    HeightField shape = podium;
    shape.level({lot.min() + lot.sizes().cwiseProduct(Vec2(inset(1), inset(3))),
                 lot.max() - lot.sizes().cwiseProduct(Vec2(inset(9), inset(27)))},
                {lowest + step * static_cast<double>(steps), most_height_m}, step / 2);
    return shape;
  };
  parallelFor(scores.size(), [&](std::size_t i) { scores[i] = scoreOf(fans, shape_of(i)); });
  const HeightField best =
      scores.empty() ? podium : shape_of(std::ranges::max_element(scores) - scores.begin());
  return rewritesFor(best) ? best : podium;
}

double scoreOf(const std::vector<Fan>& fans, const HeightField& shape) {
  double score = -priceOf(shape);
  for (const Fan& fan : fans) {
    for (std::size_t slice = 0; slice < fan.slices(); ++slice) {
      score += fan.scoreOf(slice, shape);
    }
  }
  return score;
}

}  // namespace mullion::aerial
