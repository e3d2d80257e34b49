#include "capture/mesh/sections.h"

#include <algorithm>
#include <span>

#include "capture/mesh/point_index.h"
#include "capture/mesh/topology.h"

namespace mullion::mesh {
namespace {

constexpr int bins = 256;
constexpr float colour_weight = 5;

Eigen::MatrixXf squaredDistances(const Eigen::MatrixXf& columns) {
  // The columns are centred, against cancellation between nearly equal ones.
  const Eigen::MatrixXf centred = columns.colwise() - columns.rowwise().mean();
  const Eigen::VectorXf squares = centred.colwise().squaredNorm();
  Eigen::MatrixXf distances = -2 * centred.transpose() * centred;
  distances.colwise() += squares;
  distances.rowwise() += squares.transpose();
  return distances.cwiseMax(0);
}

/// A line of a section. Its ends are given as weights of the triangle's corners.
struct Cut {
  std::array<Vec3, 2> weights;
  std::array<Vec2, 2> ends;
};

std::optional<Cut> cutOf(const Triangle& triangle, int axis, double place) {
  Cut cut;
  int found = 0;
  for (int i = 0; i < 3; ++i) {
    const int next = (i + 1) % 3;
    const double from = triangle.at(i)[axis] - place;
    const double to = triangle.at(next)[axis] - place;
    if ((from < 0) != (to < 0)) {
      const double part = from / (from - to);
      const Vec3 point = (1 - part) * triangle.at(i) + part * triangle.at(next);
      cut.weights[found] = (1 - part) * Vec3::Unit(i) + part * Vec3::Unit(next);
      cut.ends[found++] = Vec2(point[(axis + 1) % 3], point[(axis + 2) % 3]);
    }
  }
  return found == 2 ? std::optional(cut) : std::nullopt;
}

struct Planes {
  double first = 0;
  double step = 1;
  int count = 1;
};

template <typename Visit>
void forEachCut(const Soup& soup, int axis, const Planes& planes, const Visit& visit) {
  const auto [first, step, count] = planes;
  for (const Triangle& triangle : soup) {
    const auto [low, high] =
        std::minmax({triangle.at(0)[axis], triangle.at(1)[axis], triangle.at(2)[axis]});
    for (int i = static_cast<int>(std::clamp<double>(std::ceil((low - first) / step), 0, count));
         i < count && first + i * step <= high; ++i) {
      if (const std::optional<Cut> cut = cutOf(triangle, axis, first + i * step)) {
        visit(*cut, triangle, i);
      }
    }
  }
}

/// Hashes a cut into a sketch: each cell that the line passes adds to, or takes from, the bin that
/// its hash picks. The line's ends are in cells.
void addCut(const Cut& cut, const Triangle& triangle, Swatches& swatches, float* column) {
  const Vec2 along = cut.ends[1] - cut.ends[0];
  const int major = std::abs(along.x()) > 1.02 * std::abs(along.y()) ? 0 : 1;
  const auto [low, high] = std::minmax(cut.ends[0][major], cut.ends[1][major]);
  for (auto cell = static_cast<std::int64_t>(std::ceil(low)); static_cast<double>(cell) < high;
       ++cell) {
    const double part = (static_cast<double>(cell) - cut.ends[0][major]) / along[major];
    const double across = cut.ends[0][1 - major] + part * along[1 - major];
    const auto add = [&](double minor, double amount, int first_bin) {
      const std::uint64_t hash =
          scramble(((2 * cell + major) << 24U) + static_cast<std::int64_t>(minor));
      column[first_bin + hash % bins] +=
          static_cast<float>((hash >> 40U) % 2 == 0 ? amount : -amount);
    };
    const double below = std::floor(across);
    add(below, 1 - (across - below), 0);
    add(below + 1, across - below, 0);
    if (cell % 3 == 0) {
      const Vec3 weights = cut.weights[0] + part * (cut.weights[1] - cut.weights[0]);
      add(std::floor(across / 8), colour_weight * swatches.colourAt(triangle, weights).mean(),
          bins);
    }
  }
}

/// Sums of a square matrix's entries, from the top of each column or of each diagonal.
struct RunningSums {
  Eigen::MatrixXf columns;
  /// At (i, p): of the entries (k, k + p) for k below i.
  Eigen::MatrixXf diagonals;

  explicit RunningSums(const Eigen::MatrixXf& values)
      : columns(Eigen::MatrixXf::Zero(values.rows() + 1, values.cols())), diagonals(columns) {
    for (Eigen::Index j = 0; j < values.cols(); ++j) {
      for (Eigen::Index i = 0; i < values.rows(); ++i) {
        columns(i + 1, j) = columns(i, j) + values(i, j);
        diagonals(i + 1, j) = diagonals(i, j) + (i + j < values.cols() ? values(i, i + j) : 0);
      }
    }
  }

  /// How much the sections between `from` and `to` differ from those two.
  double contrastOf(int from, int to) const {
    return std::min(columns(to, from) - columns(from, from), columns(to, to) - columns(from, to)) /
           static_cast<double>(to - from);
  }

  /// From 0 to 1: how similar these sections are to those just before them, or just after.
  double recurrenceOf(int from, int to) const {
    const int period = to - from;
    const double contrast = contrastOf(from, to) + 1e-9;
    double unlikeness = contrast;
    for (const int first : {from - period, from}) {
      if (first >= 0 && first + 2 * period <= columns.cols()) {
        unlikeness =
            std::min(unlikeness, (diagonals(first + period, period) - diagonals(first, period)) /
                                     static_cast<double>(period));
      }
    }
    return 1 - unlikeness / contrast;
  }
};

}  // namespace

Sections::Sections(const Soup& soup, int axis) : soup_(soup), axis_(axis) {
  constexpr double usual_step_m = 0.06;
  const Box3 bounds = boundsOf(soup);
  const int count = std::clamp(static_cast<int>(bounds.sizes()[axis] / usual_step_m), 32, 700);
  start_ = bounds.min()[axis];
  step_ = std::max(bounds.sizes()[axis], 1e-3) / count;
  double area = 0;
  for (const Triangle& triangle : soup) {
    area += triangle.span().norm();
  }
  constexpr double most_cells = 3e6;
  cell_m_ = std::max(0.05, area / step_ / most_cells);
  const Eigen::MatrixXf columns = sketch(placeOf(0), step_, count);
  lengths_ = columns.topRows(bins).colwise().squaredNorm().array() + 1;
  gaps_ = squaredDistances(columns.topRows(bins));
  differences_ = gaps_ + squaredDistances(columns.bottomRows(bins));
  harms_ = harmsOf(count);
  outlines_ = outlinesOf(bounds, count);
}

Eigen::VectorXd Sections::harmsOf(int count) const {
  DisjointSets patches(soup_.size());
  forEachEdge(Topology(soup_).edges(), [&](std::span<const Topology::Edge> uses) {
    if (areSmooth(soup_[uses.front().triangle], soup_[uses.back().triangle])) {
      patches.unite(uses.front().triangle, uses.back().triangle);
    }
  });
  const double largest_m = std::min(0.45 * step_ * count, 6.0);
  Eigen::VectorXd harms = Eigen::VectorXd::Zero(count);
  for (const Indices& patch : patches.sets()) {
    const Box3 box = boundsOf(subset(soup_, patch));
    const double size_m = std::max(box.sizes()[axis_], box.sizes().maxCoeff() / 3);
    const auto index_of = [&](double place) {
      return std::clamp(static_cast<int>(std::ceil((place - start_) / step_ - 0.5)), 0, count);
    };
    const int first = index_of(box.min()[axis_]);
    if (size_m < largest_m) {
      harms.segment(first, index_of(box.max()[axis_]) - first).array() +=
          std::sqrt(box.sizes().norm());
    }
  }
  return harms / (harms.mean() + 1);
}

Eigen::MatrixXf Sections::sketch(double first, double step, int count) {
  Eigen::MatrixXf columns = Eigen::MatrixXf::Zero(std::int64_t{2} * bins, count);
  forEachCut(soup_, axis_, {first, step, count},
             [&](Cut cut, const Triangle& triangle, int section) {
               for (Vec2& end : cut.ends) {
                 // The offset keeps round numbers off the cells' edges.
                 end = end.array() / cell_m_ + 0.318;
               }
               addCut(cut, triangle, swatches_, columns.col(section).data());
             });
  return columns;
}

Eigen::MatrixXf Sections::outlinesOf(const Box3& bounds, int count) const {
  constexpr int lines = 32;
  constexpr float nothing = -1e6;
  Eigen::MatrixXf outlines = Eigen::MatrixXf::Constant(std::int64_t{4} * lines, count, nothing);
  const auto plan = [&](const Vec3& point) {
    return Vec2(point[(axis_ + 1) % 3], point[(axis_ + 2) % 3]);
  };
  const Vec2 low = plan(bounds.min());
  const Vec2 spacing = plan(bounds.sizes()).cwiseMax(1e-3) / lines;
  forEachCut(
      soup_, axis_, {placeOf(0), step_, count}, [&](const Cut& cut, const Triangle&, int section) {
        for (const int way : {0, 1}) {
          const double from = (cut.ends[0][way] - low[way]) / spacing[way] - 0.47;
          const double to = (cut.ends[1][way] - low[way]) / spacing[way] - 0.47;
          for (int line = std::max(static_cast<int>(std::ceil(std::min(from, to))), 0);
               line < lines && line < std::max(from, to); ++line) {
            const auto place = static_cast<float>(
                std::lerp(cut.ends[0][1 - way], cut.ends[1][1 - way], (line - from) / (to - from)));
            auto reaches = outlines.col(section).segment<2>(4 * line + 2 * way);
            reaches = reaches.cwiseMax(Eigen::Vector2f(place, -place));
          }
        }
      });
  return outlines;
}

double Sections::outerMismatch(int one, int other) const {
  constexpr float seen_m = 0.1F;
  return (outlines_.col(one) - outlines_.col(other)).cwiseAbs().cwiseMin(seen_m).mean() / seen_m;
}

Eigen::VectorXd Sections::plainnessOf(double usual_difference) const {
  const int count = static_cast<int>(lengths_.size());
  Eigen::VectorXf sorted = lengths_;
  std::ranges::sort(sorted);
  const double full_length = sorted[3 * count / 4];
  Eigen::VectorXd plainness(count);
  const int reach = static_cast<int>(0.5 / step_) + 2;
  for (int i = 0; i < count; ++i) {
    const int first = std::max(i - reach, 0);
    const int near = std::min(i + reach + 1, count) - first;
    const double change = differences_.col(i).segment(first, near).mean();
    plainness[i] = 0.25 * std::exp(-change / (0.3 * usual_difference)) +
                   0.5 * std::min(lengths_[i] / full_length, 0.75) -
                   0.7 * std::min(harms_[i], 2.5) -
                   0.15 * std::min(differences_.col(i).mean() / usual_difference, 2.0) -
                   (first == 0 || near <= 2 * reach ? 0.2 : 0);
  }
  return plainness;
}

std::optional<Slab> Sections::bestSlab(std::optional<double> change_m) {
  const int count = static_cast<int>(lengths_.size());
  const double length_m = count * step_;
  const RunningSums sums(differences_);
  // Windows keep their period even under a hipped roof, which makes all sections differ.
  const Eigen::MatrixXf harms = harms_.cast<float>().replicate(1, count);
  const RunningSums rhythm((harms - harms.transpose()).cwiseAbs());
  const double usual_difference = differences_.mean() + 1e-3 * lengths_.mean();
  const Eigen::VectorXd plainness = plainnessOf(usual_difference);
  const int least =
      std::max(static_cast<int>(std::min(axis_ == 1 ? 2.0 : 1.2, length_m / 4) / step_), 2);
  std::optional<Slab> best;
  double most = -std::numeric_limits<double>::infinity();
  for (int period = least; period < count; ++period) {
    const double times = change_m ? std::max(std::round(*change_m / (period * step_)), -1.0) : 1;
    const double left_over =
        change_m ? std::abs(*change_m - times * period * step_) / (length_m + *change_m) : 0;
    for (int i = 0, j = period; j < count && times != 0; ++i, ++j) {
      const double contrast = sums.contrastOf(i, j);
      const double outer = outerMismatch(i, j);
      const double both = lengths_[i] + lengths_[j];
      const double richness = contrast / (contrast + 0.12 * usual_difference);
      const double recurrence = sums.recurrenceOf(i, j);
      const double merit = richness * (1.3 + recurrence + 0.4 * rhythm.recurrenceOf(i, j)) +
                           plainness[i] + plainness[j];
      const double seam = 2 * std::sqrt(gaps_(i, j) / both) + 3 * std::sqrt(outer) +
                          0.7 * std::sqrt(differences_(i, j) / usual_difference);
      // A slab that occurs only once should not be repeated many times.
      const double excess =
          std::max(0.9 - 2 * recurrence, 0.0) * std::log(std::max(times / 3, 1.0));
      const double score = merit - seam - excess - 0.8 * period / count - 3 * left_over;
      if (score > most) {
        most = score;
        best = {.from = placeOf(i), .to = placeOf(j), .outer_mismatch = outer};
      }
    }
  }
  return best ? std::optional(refined(*best)) : std::nullopt;
}

/// The distance, near the slab's length, at which most of its vertices recur.
std::optional<double> Sections::periodNear(const Slab& slab) const {
  constexpr double same_m = 0.005;
  PointIndex lines(same_m);
  std::vector<std::pair<std::uint32_t, double>> places;
  for (const Triangle& triangle : soup_) {
    for (int i = 0; i < 3; ++i) {
      Vec3 point = triangle.at(i);
      const double place = std::exchange(point[axis_], 0);
      if (std::abs(place - (slab.from + slab.to) / 2) < 1.5 * slab.length()) {
        places.emplace_back(lines.findOrAdd(point), place);
      }
    }
  }
  std::ranges::sort(places);
  places.erase(std::ranges::unique(places).begin(), places.end());
  std::vector<double> votes;
  for (const auto& [line, place] : places) {
    const std::pair end(line, place + slab.length() + 2 * step_);
    for (auto other = std::ranges::lower_bound(places, std::pair(line, end.second - 4 * step_));
         other != places.end() && *other < end; ++other) {
      votes.push_back(other->second - place);
    }
  }
  std::ranges::sort(votes);
  std::span<const double> densest;
  for (auto first = votes.begin(); first != votes.end(); ++first) {
    const std::span<const double> near(first,
                                       std::upper_bound(first, votes.end(), *first + same_m));
    densest = near.size() > densest.size() ? near : densest;
  }
  return densest.size() < 3 ? std::nullopt : std::optional(densest[densest.size() / 2]);
}

Slab Sections::refined(const Slab& rough) {
  constexpr int half = 16;
  const Eigen::VectorXf own = sketch(rough.from, 1, 1).topRows(bins);
  const auto slab_to = [&](double to, const Eigen::VectorXf& other) {
    return Slab{rough.from, to,
                (own - other).squaredNorm() / (own.squaredNorm() + other.squaredNorm() + 1),
                rough.outer_mismatch};
  };
  const double fine = step_ / half;
  const Eigen::MatrixXf others = sketch(rough.to - step_, fine, 2 * half + 1).topRows(bins);
  Slab best = slab_to(rough.to, others.col(half));
  for (int i = 0; i < others.cols(); ++i) {
    const Slab slab = slab_to(rough.to - step_ + i * fine, others.col(i));
    best = slab.mismatch < best.mismatch - 1e-4 ? slab : best;
  }
  if (const std::optional<double> period = periodNear(rough)) {
    const Slab slab =
        slab_to(rough.from + *period, sketch(rough.from + *period, 1, 1).topRows(bins));
    best = slab.mismatch < 1.2 * best.mismatch + 0.002 ? slab : best;
  }
  return best;
}

std::optional<Slab> Sections::oddOneOut(const Slab& slab) const {
  const auto index_of = [&](double place) { return std::lround((place - start_) / step_ - 0.5); };
  const Eigen::Index first = index_of(slab.from);
  const Eigen::Index count = std::min(index_of(slab.to), gaps_.rows()) - first;
  std::optional<Slab> odd;
  double most = 0.5 * differences_.block(first, first, count, count).mean();
  const int reach = static_cast<int>(static_cast<double>(gaps_.rows()) * step_ / slab.length());
  for (int times = -reach; times <= reach; ++times) {
    const Slab other{slab.from + times * slab.length(), slab.to + times * slab.length()};
    const Eigen::Index at = index_of(other.from);
    // The slab's outline must still meet those of the others.
    if (at < 0 || at + count >= gaps_.rows() ||
        std::max(gaps_(first, at), gaps_(first, at + count)) > 0.04 * lengths_[first]) {
      continue;
    }
    if (const double difference = differences_.block(first, at, count, count).diagonal().mean();
        difference > most) {
      most = difference;
      odd = other;
    }
  }
  return odd;
}

}  // namespace mullion::mesh
