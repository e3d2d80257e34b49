#include "capture/aerial/fan.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace mullion::aerial {
namespace {

using Eigen::Index;

constexpr int roof = 2;
constexpr int other_surface = 3;

// How much each kind of evidence counts, as fitted on generated towers.
constexpr double agreement_weight = 1.5;
constexpr double edge_weight = 0.22;
constexpr float colour_weight = 0.4F;
constexpr float texture_weight = 0.5F;
constexpr float lines_weight = 0.5F;

/// A pseudo-angle from straight down, from 0 to 2, which costs one division.
double tiltTo(double range, double drop) {
  return 1 - drop / (range + std::abs(drop) + 1e-9);
}

/// The ranges between which a level ray is over a box.
std::array<double, 2> passage(const Vec2& from, const Vec2& way, const Box2& box) {
  const Eigen::Array2d one = (box.min() - from).array() / way.array();
  const Eigen::Array2d two = (box.max() - from).array() / way.array();
  return {std::max(one.min(two).maxCoeff(), 0.0), one.max(two).minCoeff()};
}

/// The mean between two places, from prefix sums.
float meanBetween(const float* sums, Index count, double from, double to) {
  const auto sum_to = [&](double place) {
    place = std::clamp(place, 0.0, static_cast<double>(count));
    const Index cell = std::min(static_cast<Index>(place), count - 1);
    const float before = cell > 0 ? sums[cell - 1] : 0;
    return before + (place - static_cast<double>(cell)) * (sums[cell] - before);
  };
  return static_cast<float>((sum_to(to) - sum_to(from)) / (to - from + 1e-6));
}

/// Smooths a multi-dimensional histogram a little along each axis, and normalises it.
void soften(Eigen::ArrayXf& counts, int steps) {
  for (Index stride = 1; stride < counts.size(); stride *= steps) {
    const Eigen::ArrayXf sharp = counts;
    for (Index bin = 0; bin < counts.size(); ++bin) {
      const Index digit = bin / stride % steps;
      counts[bin] += 0.3F * ((digit > 0 ? sharp[bin - stride] : 0) +
                             (digit + 1 < steps ? sharp[bin + stride] : 0));
    }
  }
  counts /= counts.sum() + 1e-9F;
}

/// From -1 to 1 for each bin: the scaled log odds of each surface against the background.
std::array<Eigen::ArrayXf, 3> oddsOf(std::array<Eigen::ArrayXf, 4> counts, int steps,
                                     bool is_rough) {
  Eigen::ArrayXf building = counts[0] + counts[1] + counts[roof];
  soften(building, steps);
  soften(counts[other_surface], steps);
  const float rare = 0.3F / static_cast<float>(building.size());
  const float own_share = is_rough ? 0 : 0.8F;
  // The log odds that count as nearly sure.
  constexpr float sure = 2.5F;
  // A small bias towards the background, so that nothing is built where there is no evidence.
  constexpr float reluctance = 0.05F;
  std::array<Eigen::ArrayXf, 3> odds;
  for (std::size_t surface = 0; surface < odds.size(); ++surface) {
    soften(counts[surface], steps);
    const Eigen::ArrayXf likely = own_share * counts[surface] + (1 - own_share) * building;
    odds[surface] = (((likely + rare) / (counts[other_surface] + rare)).log() / sure).tanh();
    odds[surface] -= reluctance;
  }
  return odds;
}

}  // namespace

Fan::Fan(const ViewCues& view, PhotoConsistency agreement, double unit_m)
    : eye_(view.camera.pose.centre), agreement_(std::move(agreement)) {
  constexpr double margin = 0.2;
  const Box3& room = agreement_.room;
  const Box2 plan(room.min().head<2>(), room.max().head<2>());
  const Vec2 ahead = plan.center() - eye_.head<2>();
  Eigen::AlignedBox1d angles;
  double farthest = 0;
  for (const Vec2& corner : ringOf(plan)) {
    const Vec2 way = corner - eye_.head<2>();
    angles.extend(Eigen::Matrix<double, 1, 1>(std::atan2(cross(ahead, way), ahead.dot(way))));
    farthest = std::max(farthest, way.norm());
  }
  first_range_ = plan.exteriorDistance(eye_.head<2>());
  const double spread = first_range_ > 0
                            ? std::min((1 + 2 * margin) * angles.sizes()[0], radians(360))
                            : radians(360);
  const double middle_range = (first_range_ + farthest) / 2;
  const int count = std::clamp(static_cast<int>(spread * middle_range / (2 * unit_m)), 32, 400);
  for (int slice = 0; slice < count; ++slice) {
    const double angle = std::atan2(ahead.y(), ahead.x()) + angles.center()[0] +
                         spread * ((slice + 0.5) / count - 0.5);
    // No slice may run exactly along a wall.
    ways_.emplace_back(std::cos(angle + 1e-7), std::sin(angle + 1e-7));
  }
  distance_m_ = std::hypot(middle_range, eye_.z() - std::min(room.center().z(), eye_.z() / 4));
  slice_m_ = spread / count * middle_range;
  const double beyond = margin * plan.diagonal().norm();
  first_tilt_ = tiltTo(std::max(first_range_ - beyond, 0.0), eye_.z());
  const double last_tilt = std::max(tiltTo(farthest + beyond, eye_.z() - room.max().z()),
                                    tiltTo(first_range_, eye_.z() - room.max().z()));
  row_count_ = std::clamp<std::size_t>(
      static_cast<std::size_t>(std::abs(last_tilt - first_tilt_) * 2 * distance_m_ / unit_m), 16,
      1500);
  row_tilt_ = std::max(last_tilt - first_tilt_, 1e-6) / static_cast<double>(row_count_);
  pixels_.assign(ways_.size(), std::vector<Pixel>(row_count_));
  rows_.assign(ways_.size(), std::vector<Row>(row_count_ + 2));
  for (std::size_t slice = 0; slice < ways_.size(); ++slice) {
    readSlice(view, slice, spread / count);
  }
  sumAgreement();
}

void Fan::readSlice(const ViewCues& view, std::size_t slice, double slice_angle) {
  const auto ray_of = [&](double row) -> Vec3 {
    const double drop = 1 - tiltOf(row);
    return Vec3((1 - std::abs(drop)) * ways_[slice].x(), (1 - std::abs(drop)) * ways_[slice].y(),
                -drop);
  };
  const auto step_of = [](float share) {
    return std::clamp(static_cast<int>(share * ViewCues::texture_steps), 0,
                      ViewCues::texture_steps - 1);
  };
  for (std::size_t row = 0; row < row_count_; ++row) {
    const Vec3 ray = ray_of(static_cast<double>(row) + 0.5);
    const std::optional<Eigen::Vector2i> at = view.pixelOf(eye_ + ray);
    if (at) {
      const auto lines = [&](int axis) { return view.lines[axis](at->x(), at->y()); };
      const auto upright = lines(2) / (lines(2) + 0.05F);
      const float slant = (lines(1) - lines(0)) / (lines(0) + lines(1) + 0.1F);
      const double area = ray.head<2>().norm() / std::pow(ray.norm(), 3) * row_tilt_ * slice_angle;
      // Walls have upright lines, and level ones only along themselves. But level lines that run
      // towards the camera look upright too.
      const auto is_clear = [&](int axis) {
        const double aside = ways_[slice][1 - axis] * ray.norm() / (std::abs(ray.z()) + 1e-9);
        return static_cast<float>(std::min(1.0, 4 * aside * aside));
      };
      const float order = lines(0) + lines(1) + lines(2);
      const float built = 0.6F * order / (order + 0.1F) - view.disorder(at->x(), at->y());
      const float standing = (upright - 0.4F) * std::min(is_clear(0), is_clear(1));
      pixels_[slice][row] = {
          view.colour(at->x(), at->y()),
          step_of(upright) * ViewCues::texture_steps + step_of(0.5F + slant / 2),
          static_cast<float>(area * distance_m_ * distance_m_),
          {standing + upright * slant + built, standing - upright * slant + built,
           std::min(0.0F, -standing) + built}};
      const Vec2 pixel = view.camera.project(eye_ + ray).value_or(Vec2::Zero());
      rows_[slice][row].edges = {interpolated(view.edges[0], pixel),
                                 interpolated(view.edges[1], pixel)};
    }
    rows_[slice][row + 1].area = rows_[slice][row].area + pixels_[slice][row].area;
  }
  rows_[slice].back().area = rows_[slice][row_count_].area;
}

void Fan::sumAgreement() {
  for (int axis = 0; axis < 2; ++axis) {
    for (Eigen::ArrayXXf& plane : agreement_.planes[axis]) {
      for (auto column : plane.colwise()) {
        std::partial_sum(column.begin(), column.end(), column.begin());
      }
    }
  }
  std::vector<Eigen::ArrayXXf>& roofs = agreement_.planes[roof];
  const Box3& room = agreement_.room;
  const auto steps = static_cast<Index>(room.sizes().head<2>().norm() / agreement_.cell_m) + 2;
  roof_sums_.assign(ways_.size(), Eigen::ArrayXXf::Zero(steps, std::ssize(roofs)));
  for (std::size_t plane = 0; plane < roofs.size(); ++plane) {
    const Eigen::ArrayXXf cells = std::exchange(roofs[plane], {});
    for (std::size_t slice = 0; slice < ways_.size() && cells.size() > 0; ++slice) {
      const Vec2 first =
          ((eye_ - room.min()).head<2>() + first_range_ * ways_[slice]) / agreement_.cell_m;
      float sum = 0;
      for (Index step = 0; step < steps; ++step) {
        const Eigen::Vector2i cell =
            (first + (static_cast<double>(step) + 0.5) * ways_[slice]).cast<int>();
        sum += cells(std::clamp<Index>(cell.x(), 0, cells.rows() - 1),
                     std::clamp<Index>(cell.y(), 0, cells.cols() - 1));
        roof_sums_[slice](step, static_cast<Index>(plane)) = sum;
      }
    }
  }
}

double Fan::rowOf(double range, double height) const {
  return std::clamp((tiltTo(range, eye_.z() - height) - first_tilt_) / row_tilt_, 0.0,
                    static_cast<double>(row_count_));
}

/// Tells the visitor of each wall, roof and edge that shows in a slice, from near to far.
template <typename Visitor>
void Fan::walk(std::size_t slice, const HeightField& shape, Visitor& visitor) const {
  const Vec2& way = ways_[slice];
  const auto [near, far] = passage(eye_.head<2>(), way, shape.bounds());
  if (near >= far) {
    return;
  }
  const Vec2 inverse = way.cwiseInverse();
  const Vec2 entry = eye_.head<2>() + (near + 1e-6) * way;
  std::array<Index, 2> cell{};
  const auto range_to = [&](int axis, bool is_ahead) {
    return (shape.lines[axis][cell[axis] + ((way[axis] > 0) == is_ahead ? 1 : 0)] - eye_[axis]) *
           inverse[axis];
  };
  for (int axis = 0; axis < 2; ++axis) {
    const std::vector<double>& lines = shape.lines[axis];
    cell[axis] =
        std::upper_bound(lines.begin() + 1, lines.end() - 1, entry[axis]) - lines.begin() - 1;
  }
  int axis = range_to(0, false) > range_to(1, false) ? 0 : 1;
  double range = near;
  double height = HeightField::outside;
  double horizon = 0;
  const auto end_roof = [&](double foot, double next) {
    if (height >= 0) {
      visitor.roof(horizon, foot, range, height);
    }
    if (std::max(height, next) > 0) {
      visitor.edge(1 - axis, foot, range, std::max(height, 0.0), next > height);
    }
    horizon = foot;
  };
  for (bool is_inside = true;;) {
    const double next = is_inside ? shape.heights(cell[0], cell[1]) : HeightField::outside;
    if (next != height) {
      const double foot = rowOf(range, std::max(height, 0.0));
      if (foot >= horizon) {
        end_roof(foot, next);
      }
      if (const double top = rowOf(range, std::max(next, 0.0)); top > horizon) {
        visitor.wall(axis, horizon, top, range, next);
        visitor.edge(1 - axis, top, range, next, false);
        horizon = top;
      }
      height = next;
    }
    if (!is_inside) {
      return;
    }
    axis = range_to(0, true) < range_to(1, true) ? 0 : 1;
    range = range_to(axis, true);
    cell[axis] += way[axis] > 0 ? 1 : -1;
    is_inside = cell[axis] >= 0 && cell[axis] + 1 < std::ssize(shape.lines[axis]);
  }
}

struct Fan::Scorer {
  const Fan& fan;
  std::size_t slice = 0;
  double score = 0;

  template <typename Field>
  double at(double row, const Field& field) const {
    const auto low = static_cast<std::size_t>(row);
    const double below = field(fan.rows_[slice][low]);
    return below + (row - static_cast<double>(low)) * (field(fan.rows_[slice][low + 1]) - below);
  }

  void add(int surface, double from, double to, double agreement) {
    const auto sum = [&](const Row& row) {
      return agreement_weight * agreement * row.area +
             (surface == other_surface ? 0 : row.looks[surface]);
    };
    score += at(to, sum) - at(from, sum);
  }

  void wall(int axis, double from, double to, double range, double height) {
    const PhotoConsistency& grid = fan.agreement_;
    const Vec2 place = fan.eye_.head<2>() + range * fan.ways_[slice];
    const Eigen::ArrayXXf& sums = grid.planes[axis][grid.planeAt(axis, place[axis])];
    float agreement = 0;
    if (sums.size() > 0) {
      const double drop = 1 - fan.tiltOf(from);
      const double lowest = fan.eye_.z() - range * drop / (1 - std::abs(drop) + 1e-9);
      const auto along =
          static_cast<Index>((place[1 - axis] - grid.room.min()[1 - axis]) / grid.cell_m);
      agreement = meanBetween(&sums(0, std::clamp<Index>(along, 0, sums.cols() - 1)), sums.rows(),
                              lowest / grid.cell_m, height / grid.cell_m);
    }
    add(axis, from, to, agreement);
  }

  void roof(double from, double to, double range, double height) {
    const PhotoConsistency& grid = fan.agreement_;
    const Eigen::ArrayXXf& sums = fan.roof_sums_[slice];
    const double drop = 1 - fan.tiltOf(from);
    const double nearest = (fan.eye_.z() - height) * (1 - drop) / std::max(drop, 1e-9);
    add(height > 0 ? aerial::roof : other_surface, from, to,
        meanBetween(&sums(0, static_cast<Index>(grid.planeAt(2, height))), sums.rows(),
                    (nearest - fan.first_range_) / grid.cell_m,
                    (range - fan.first_range_) / grid.cell_m));
  }

  void edge(int axis, double row, double /*range*/, double /*height*/, bool is_foot) {
    // An edge is worth a strip of surface, whose width suits the building.
    const double width = edge_weight * fan.agreement_.room.sizes().head<2>().norm();
    const double length = fan.slice_m_ / std::max(std::abs(fan.ways_[slice][1 - axis]), 0.4);
    const double strength =
        at(std::max(row - 0.5, 0.0), [&](const Row& each) { return each.edges[axis]; });
    // A wall's foot is often hidden, or in shade.
    score += (is_foot ? 0.5 : 1) * width * length * strength;
  }
};

bool Fan::crosses(std::size_t slice, const Box2& plan) const {
  const auto [near, far] = passage(eye_.head<2>(), ways_[slice], plan);
  return near < far;
}

double Fan::scoreOf(std::size_t slice, const HeightField& shape) const {
  Scorer scorer{*this, slice};
  walk(slice, shape, scorer);
  return scorer.score;
}

void Fan::learn(const HeightField& shape, bool is_rough) {
  struct Labeller {
    std::vector<int> labels;

    void wall(int axis, double from, double to, double /*range*/, double /*height*/) {
      std::fill(labels.begin() + std::lround(from), labels.begin() + std::lround(to), axis);
    }
    void roof(double from, double to, double range, double height) {
      wall(height > 0 ? aerial::roof : other_surface, from, to, range, height);
    }
    void edge(int /*axis*/, double /*row*/, double /*range*/, double /*height*/, bool /*is_foot*/) {
    }
  };
  std::array<Eigen::ArrayXf, surfaces> colours;
  std::array<Eigen::ArrayXf, surfaces> textures;
  colours.fill(Eigen::ArrayXf::Zero(Index{ViewCues::colour_steps} * ViewCues::colour_steps *
                                    ViewCues::colour_steps));
  textures.fill(Eigen::ArrayXf::Zero(Index{ViewCues::texture_steps} * ViewCues::texture_steps));
  const auto count = [&](const HeightField& each, bool counts_building, bool counts_other) {
    for (std::size_t slice = 0; slice < ways_.size(); ++slice) {
      Labeller labeller{std::vector<int>(row_count_, other_surface)};
      walk(slice, each, labeller);
      for (std::size_t row = 0; row < row_count_; ++row) {
        const Pixel& pixel = pixels_[slice][row];
        if (const int label = labeller.labels[row];
            label == other_surface ? counts_other : counts_building) {
          colours[label][std::max(pixel.colour, 0)] += pixel.area;
          textures[label][pixel.texture] += pixel.area;
        }
      }
    }
  };
  count(shape, !is_rough, true);
  for (const double part : {0.05, 0.2, 0.5}) {
    // The lower a place above the lot, the more likely it is to show the building.
    HeightField low = shape;
    low.heights = low.heights.min(part * shape.bounds().diagonal().norm());
    count(low, is_rough, false);
  }
  const std::array<Eigen::ArrayXf, 3> by_colour = oddsOf(colours, ViewCues::colour_steps, is_rough);
  const std::array<Eigen::ArrayXf, 3> by_texture =
      oddsOf(textures, ViewCues::texture_steps, is_rough);
  for (std::size_t slice = 0; slice < ways_.size(); ++slice) {
    std::vector<Row>& rows = rows_[slice];
    for (std::size_t row = 0; row < row_count_; ++row) {
      const Pixel& pixel = pixels_[slice][row];
      for (std::size_t surface = 0; surface < by_colour.size(); ++surface) {
        const float looks = colour_weight * by_colour[surface][std::max(pixel.colour, 0)] +
                            (is_rough ? 0 : texture_weight * by_texture[surface][pixel.texture]) +
                            lines_weight * pixel.leaning[surface];
        rows[row + 1].looks[surface] = rows[row].looks[surface] + pixel.area * looks;
      }
    }
    rows.back().looks = rows[row_count_].looks;
  }
}

std::vector<Fan::EdgePoint> Fan::edgePointsOf(const HeightField& shape) const {
  struct Collector {
    Vec2 eye;
    Vec2 way;
    std::vector<EdgePoint> points;

    void wall(int /*axis*/, double /*from*/, double /*to*/, double /*range*/, double /*height*/) {}
    void roof(double /*from*/, double /*to*/, double /*range*/, double /*height*/) {}
    void edge(int axis, double /*row*/, double range, double height, bool /*is_foot*/) {
      const Vec2 place = eye + range * way;
      points.push_back({Vec3(place.x(), place.y(), height), axis});
    }
  };
  Collector collector{eye_.head<2>()};
  for (std::size_t slice = 0; slice < ways_.size(); ++slice) {
    collector.way = ways_[slice];
    walk(slice, shape, collector);
  }
  return collector.points;
}

}  // namespace mullion::aerial
