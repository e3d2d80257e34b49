#include "capture/layout/regularity.h"

#include <algorithm>
#include <optional>

namespace mullion::layout {
namespace {

constexpr double sure = 0.55;

using Detections = std::vector<Detection>;

/// The boxes of about this box's size in its row (`axis` 1) or column, itself included.
std::vector<Box2> inLine(const Detections& all, const Box2& box, int axis) {
  std::vector<Box2> line;
  for (const Detection& other : all) {
    const double ratio = other.box.sizes()[1 - axis] / box.sizes()[1 - axis];
    if (other.kind == DetectionKind::window && likenessAlong(box, other.box, axis) > 0.7 &&
        ratio > 0.6 && ratio < 1.6) {
      line.push_back(other.box);
    }
  }
  return line;
}

bool isTaken(const Detections& all, const Box2& box) {
  return std::ranges::any_of(all, [&](const Detection& other) {
    return other.kind != DetectionKind::balcony && overlapOf(other.box, box) > 0.3;
  });
}

/// The box's recess relative to the wall round it, which may not lie quite where it was measured.
double recessOf(const Box2& box, const Evidence& evidence) {
  const Box2 around(box.min() - box.sizes() / 2, box.max() + box.sizes() / 2);
  return 4.0 / 3 * (evidence.recess.meanIn(box) - evidence.recess.meanIn(around));
}

/// Whether a detection is a niche or a panel: faint beside a confident window, and of another width
/// and hue.
bool isBlind(const Detection& one, const Detections& kept, const Evidence& evidence) {
  constexpr double other_hue = 7;
  const auto is_beside = [&](const Detection& clear) {
    return clear.score > 0.9 && likenessAlong(clear.box, one.box, 1) > 0.7;
  };
  const auto is_like = [&](const Detection& clear) {
    return is_beside(clear) &&
           (one.box.sizes().x() > 0.85 * clear.box.sizes().x() ||
            (evidence.colourIn(clear.box) - evidence.colourIn(one.box)).tail<2>().norm() <
                other_hue);
  };
  return one.score < 0.7 && std::ranges::any_of(kept, is_beside) &&
         std::ranges::none_of(kept, is_like);
}

Detections believed(Detections all, const Evidence& evidence) {
  // Doors and shops are rarer, so the network gives them lower scores.
  const auto strength = [](const Detection& one) {
    return one.score * (one.kind == DetectionKind::window ? 1 : 1.25);
  };
  std::ranges::stable_sort(all, std::greater(), strength);
  Detections kept;
  for (const Detection& one : all) {
    double support = 0;
    for (const int axis : {0, 1}) {
      const std::size_t others =
          one.kind == DetectionKind::window ? inLine(kept, one.box, axis).size() : 0;
      support += others > 1 ? 0.15 : 0.08 * static_cast<double>(others);
    }
    support += std::clamp(0.6 * recessOf(one.box, evidence), 0.0, 0.2);
    // A detection beyond the facade belongs to a neighbouring building.
    const double belief = strength(one) + support - 0.4 * (1 - evidence.facade.meanIn(one.box));
    if (belief > sure && (one.kind == DetectionKind::balcony ||
                          (!isTaken(kept, one.box) && !isBlind(one, kept, evidence)))) {
      kept.push_back(one);
    }
  }
  return kept;
}

/// A unit descriptor of a box and the wall beside it, without the part that is constant along
/// `axis`.
Eigen::VectorXd portraitOf(const Evidence& evidence, const Box2& box, int axis) {
  constexpr int side = 10;
  const Vec2 size = box.sizes() + Vec2(0.6, 0.3) * box.sizes().maxCoeff();
  Eigen::Matrix<double, side, side> greys;
  for (int i = 0; i < side * side; ++i) {
    const Eigen::Vector2i cell(i % side, i / side);
    const Vec2 low = box.center() + size.cwiseProduct(cell.cast<double>() / side - Vec2(0.5, 0.5));
    greys(cell[axis], cell[1 - axis]) = evidence.colour[0].meanIn(Box2(low, low + size / side));
  }
  greys.rowwise() -= greys.colwise().mean().eval();
  return greys.reshaped().normalized();
}

/// The nearest place, one way along an axis, that looks as the box does.
std::optional<Box2> nextLike(const Evidence& evidence, const Box2& box, int axis, int way) {
  constexpr double alike = 0.86;
  const Eigen::VectorXd own = portraitOf(evidence, box, axis);
  const Box2 face(Vec2::Zero(), evidence.size);
  const double step = box.sizes().maxCoeff() / 25;
  std::optional<Box2> best;
  double most = alike;
  for (auto i = static_cast<int>(0.85 * box.sizes()[axis] / step); i < 60; ++i) {
    const Box2 other = box.translated(way * i * step * Vec2::Unit(axis));
    const double likeness = face.contains(other) ? own.dot(portraitOf(evidence, other, axis)) : 0;
    if (likeness > most) {
      best = other;
      most = likeness;
    } else if (best) {
      break;
    }
  }
  return best;
}

/// Template matching finds windows of a kind that the network hardly knows from the few that it
/// detects. Each is compared with its neighbour, as the view changes along a wall.
void extend(Evidence& evidence) {
  constexpr double inferred_score = 0.3;
  constexpr std::size_t most_detections = 1500;
  Detections& all = evidence.detections;
  std::vector<Box2> seeds;
  for (const Detection& one : all) {
    // Depth first, so that all matches of the most confident window are found before the next is
    // tried.
    if (one.kind == DetectionKind::window) {
      seeds.insert(seeds.begin(), one.box);
    }
  }
  while (!seeds.empty() && all.size() < most_detections) {
    const Box2 seed = seeds.back();
    seeds.pop_back();
    for (int side = 0; side < 4; ++side) {
      if (const auto next = nextLike(evidence, seed, side / 2, 2 * (side % 2) - 1);
          next && !isTaken(all, *next)) {
        all.push_back({DetectionKind::window, *next, inferred_score});
        seeds.push_back(*next);
      }
    }
  }
}

/// Evenly spaced columns go on as far as the wall is out of sight.
void continueColumns(const Evidence& evidence, std::vector<Box2>& columns) {
  const auto is_unseen = [&](const Box2& box) {
    return box.min().x() > 0 && box.max().x() < evidence.size.x() &&
           evidence.hidden.meanIn(
               Box2(Vec2(box.min().x(), 0), Vec2(box.max().x(), evidence.size.y()))) > 0.8;
  };
  std::ranges::sort(columns, {}, [](const Box2& box) { return box.max().x(); });
  for (int end = 0; end < 2 && columns.size() > 2; ++end) {
    const auto last = columns.end() - 1;
    const double step = (last[0].max().x() - last[-2].max().x()) / 2;
    const bool is_even =
        std::abs(last[0].max().x() - last[-1].max().x() - step) < 0.1 * std::abs(step);
    while (is_even && std::abs(step) > columns.back().sizes().x() &&
           is_unseen(columns.back().translated(Vec2(step, 0)))) {
      columns.push_back(columns.back().translated(Vec2(step, 0)));
    }
    std::ranges::reverse(columns);
  }
}

void complete(Evidence& evidence) {
  Detections& all = evidence.detections;
  const Detections seen = all;
  std::array<std::vector<Box2>, 2> lines;
  for (const Detection& one : seen) {
    for (const int axis : {0, 1}) {
      const std::vector<Box2> line = inLine(seen, one.box, axis);
      const auto is_known = [&](const Box2& known) {
        return likenessAlong(known, one.box, axis) > 0.5;
      };
      if (line.size() > 1 && std::ranges::none_of(lines[axis], is_known)) {
        lines[axis].push_back(medianBoxOf(line));
      }
    }
  }
  continueColumns(evidence, lines[0]);
  for (const Box2& column : lines[0]) {
    for (const Box2& row : lines[1]) {
      const Box2 box(Vec2(column.min().x(), row.min().y()), Vec2(column.max().x(), row.max().y()));
      if (evidence.hidden.meanIn(box) > 0.5 && !isTaken(all, box)) {
        all.push_back({DetectionKind::window, box, 0});
      }
    }
  }
}

void straighten(Detections& all) {
  const Detections rough = all;
  for (Detection& one : all) {
    const Box2 own = one.box;
    for (int axis = 0; axis < 2 && one.kind == DetectionKind::window; ++axis) {
      const Box2 line = medianBoxOf(inLine(rough, own, axis));
      one.box.min()[axis] = line.min()[axis];
      one.box.max()[axis] = line.max()[axis];
    }
  }
}

/// Windows that fill their bays overlap a little, and are parted in the middle of that.
void part(Detections& all) {
  const Detections rough = all;
  for (Detection& one : all) {
    const Box2 own = one.box;
    for (const Detection& other : rough) {
      const Box2 shared = own.intersection(other.box);
      int axis = 0;
      const double share = shared.sizes().cwiseQuotient(own.sizes()).minCoeff(&axis);
      if (one.kind == DetectionKind::window && other.kind == one.kind && share > 0 && share < 0.4 &&
          likenessAlong(own, other.box, 1 - axis) > 0.5) {
        const double way = own.center()[axis] < shared.center()[axis] ? 1 : -1;
        (way > 0 ? one.box.max() : one.box.min())[axis] =
            shared.center()[axis] - way * 0.02 * own.sizes()[axis];
      }
    }
  }
}

}  // namespace

void regularise(Evidence& evidence) {
  evidence.detections = believed(evidence.detections, evidence);
  extend(evidence);
  complete(evidence);
  straighten(evidence.detections);
  part(evidence.detections);
}

}  // namespace mullion::layout
