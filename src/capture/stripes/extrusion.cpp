#include "capture/stripes/extrusion.h"

#include <algorithm>

#include "capture/calibrate/grey.h"
#include "capture/stripes/least_squares.h"
#include "core/base/error.h"

// Seen along z, a point of the curve at a distance r, on the border at a height h, has a slope of h
// / r. So along each ruling, which is a line along z, the slopes are proportional to the heights.

namespace mullion::stripes {
namespace {

constexpr int curve_rulings = 40;
constexpr std::size_t most_borders = 32;
/// The indices of the unknowns. The heights of the odd stripes follow.
constexpr int log_focal_column = 2;
constexpr int first_level = 3;

Vec3 lineOf(const Segment2& edge) {
  return edge.from.homogeneous().cross(edge.to.homogeneous()).normalized();
}

/// How far an edge's ends are from the line through its middle and a homogeneous point.
double vanishingError(const Segment2& edge, const Vec3& point) {
  const Vec3 line = ((edge.from + edge.to) / 2).homogeneous().cross(point);
  return line.dot(edge.from.homogeneous()) / line.head<2>().norm();
}

/// Up to three vanishing points, the best supported first. An edge counts for only one.
std::vector<Vec3> meetingPointsOf(std::vector<Segment2> edges) {
  constexpr std::size_t most_tried = 30;
  constexpr double near = 1e-3;
  std::vector<Vec3> points;
  while (points.size() < 3 && edges.size() > 1) {
    std::pair<double, Vec3> best(0, Vec3::UnitY());
    for (std::size_t i = 0; i < std::min(edges.size(), most_tried); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const Vec3 point = lineOf(edges[i]).cross(lineOf(edges[j])).normalized();
        double support = 0;
        for (const Segment2& edge : edges) {
          support +=
              (edge.to - edge.from).norm() / (1 + std::pow(vanishingError(edge, point) / near, 2));
        }
        best = support > best.first ? std::pair(support, point) : best;
      }
    }
    points.push_back(best.second);
    std::erase_if(edges, [&](const Segment2& edge) {
      return std::abs(vanishingError(edge, best.second)) < 2 * near;
    });
  }
  return points;
}

std::vector<double> mirrorResiduals(const Polyline& curve) {
  constexpr int steps = 16;
  const Polyline even = resampled(curve, steps);
  const Vec2 chord = even.back() - even.front();
  std::vector<double> residuals;
  for (int i = 1; 2 * i <= steps; ++i) {
    residuals.push_back(chord.dot(even[i] + even[steps - i] - even.front() - even.back()) /
                        chord.squaredNorm());
    residuals.push_back(cross(chord, even[i] - even[steps - i]) / chord.squaredNorm());
  }
  return residuals;
}

/// Works in pixels from the photo's middle, divided by its long side.
class Fitter {
 public:
  Fitter(const Stripes& stripes, const ExtrusionClues& clues)
      : clues_(clues), side_(clues.photo_size.maxCoeff()), is_odd_(stripes.is_odd) {
    for (const Polyline& border : stripes.borders) {
      std::ranges::transform(border, std::back_inserter(borders_.emplace_back()),
                             [&](const Vec2& pixel) { return scaled(pixel); });
    }
    for (const Segment2& edge : clues.edges) {
      const Segment2 own{scaled(edge.from), scaled(edge.to)};
      const Vec2 way = (own.to - own.from).normalized();
      if (std::abs(cross(way, wayNear((own.from + own.to) / 2))) > 0.3) {
        edges_.push_back(own);
      }
    }
  }

  /// Candidates for the rulings' vanishing point. The last assumes that they stay perpendicular to
  /// the borders.
  std::vector<Vec3> meetingPoints() const {
    const Polyline& middle = borders_[borders_.size() / 2];
    const Vec2 across = (middle.back() - middle.front()).unitOrthogonal();
    std::vector<Vec3> points = meetingPointsOf(edges_);
    points.resize(std::min<std::size_t>(points.size(), 2));
    points.emplace_back(across.x(), across.y(), 0);
    return points;
  }

  /// Returns the sum of the squared residuals.
  double fitFrom(const Vec3& meeting, double focal) {
    meeting_ = meeting;
    unknowns_ = Eigen::VectorXd::Ones(first_level + 1 + std::ranges::count(is_odd_, true));
    unknowns_.head<4>() << 0, 0, std::log(focal), 0;
    double cost = std::numeric_limits<double>::infinity();
    for (int round = 0; round < 2 && layRulings(); ++round) {
      cost = fitLeastSquares(residuals(), unknowns_, 25);
    }
    return cost;
  }

  Extrusion result() const {
    const CameraFrame view = viewAt(unknowns_);
    Extrusion found{
        {Lens::ideal(static_cast<int>(clues_.photo_size.x()),
                     static_cast<int>(clues_.photo_size.y()), view.focal * side_),
         {view.axes}},
        std::sqrt(covarianceAt(residuals(), unknowns_)(log_focal_column, log_focal_column)),
        {},
        levelsAt(unknowns_),
        is_odd_};
    std::vector<double> errors;
    found.section = sectionAt(view, found.levels, errors);
    found.section.resize(curve_rulings);
    found.rms_px =
        side_ * std::sqrt(Signal::Map(errors.data(), std::ssize(errors)).square().mean());
    return found;
  }

 private:
  struct CameraFrame {
    Vec3 meeting;
    double focal = 1;
    /// The world's axes, in the camera's frame.
    Mat3 axes;

    Vec3 rayOf(const Vec2& point) const {
      return axes.transpose() * Vec3(point.x(), point.y(), focal);
    }
    double slopeOf(const Vec2& point) const {
      const Vec3 ray = rayOf(point);
      return ray.z() / ray.head<2>().norm();
    }
    double bearingOf(const Vec2& point) const {
      return std::atan2(rayOf(point).x(), rayOf(point).y());
    }
  };

  struct Crossing {
    std::size_t border = 0;
    Vec3 line;
    double sine = 1;
  };

  struct Ruling {
    Vec2 anchor;
    std::vector<Crossing> crossings;
  };

  Vec2 scaled(const Vec2& pixel) const { return (pixel - clues_.photo_size / 2) / side_; }

  Vec2 wayNear(const Vec2& point) const {
    std::pair<double, Vec2> best(std::numeric_limits<double>::infinity(), Vec2::UnitX());
    for (const Polyline& border : borders_) {
      for (std::size_t i = 1; i < border.size(); ++i) {
        if (const double away = (border[i] - point).squaredNorm(); away < best.first) {
          best = {away, border[i] - border[i - 1]};
        }
      }
    }
    return best.second.normalized();
  }

  CameraFrame viewAt(const Eigen::VectorXd& unknowns) const {
    const Vec3 aside = meeting_.unitOrthogonal();
    CameraFrame view{meeting_ + unknowns[0] * aside + unknowns[1] * meeting_.cross(aside),
                     std::exp(unknowns[log_focal_column])};
    const Vec3 z = view.meeting.cwiseProduct(Vec3(1, 1, view.focal)).normalized();
    const Polyline& middle = borders_[borders_.size() / 2];
    const Vec2& ahead = middle[middle.size() / 2];
    const Vec3 x = Vec3(ahead.x(), ahead.y(), view.focal).cross(z).normalized();
    view.axes << x, z.cross(x), z;
    return view;
  }

  std::vector<double> levelsAt(const Eigen::VectorXd& unknowns) const {
    std::vector<double> levels{unknowns[first_level]};
    levels.reserve(borders_.size());
    for (int odd = first_level; const bool is_odd : is_odd_) {
      levels.push_back(levels.back() + (is_odd ? unknowns[++odd] : 1));
    }
    return levels;
  }

  Ruling rulingThrough(const Vec2& anchor, const CameraFrame& view) const {
    const Vec3 line = anchor.homogeneous().cross(view.meeting);
    Ruling ruling{anchor};
    for (std::size_t k = 0; k < borders_.size(); ++k) {
      const Polyline& border = borders_[k];
      // The first and last borders may only be where the outline ends.
      const bool is_used = borders_.size() < 6 || (k > 0 && k + 1 < borders_.size());
      for (std::size_t i = 1; is_used && i < border.size(); ++i) {
        const Segment2 piece{border[i - 1], border[i]};
        if (line.dot(piece.from.homogeneous()) * line.dot(piece.to.homogeneous()) <= 0) {
          const double sine = line.head<2>().normalized().dot((piece.to - piece.from).normalized());
          ruling.crossings.push_back({k, lineOf(piece), std::abs(sine)});
          break;
        }
      }
    }
    const std::size_t step = ruling.crossings.size() / most_borders + 1;
    std::erase_if(ruling.crossings, [&](const Crossing& one) { return one.border % step != 0; });
    return ruling;
  }

  /// Also turns z the way that the borders go, and guesses their height.
  bool layRulings() {
    const auto middle_of = [](const Polyline& line) { return line[line.size() / 2]; };
    CameraFrame view = viewAt(unknowns_);
    if (view.slopeOf(middle_of(borders_[borders_.size() / 4])) >
        view.slopeOf(middle_of(borders_[3 * borders_.size() / 4]))) {
      meeting_ = -view.meeting;
      unknowns_.head<2>().setZero();
      view = viewAt(unknowns_);
    }
    std::array<std::vector<double>, 2> ends;
    for (const Polyline& border : borders_) {
      const auto [left, right] =
          std::minmax({view.bearingOf(border.front()), view.bearingOf(border.back())});
      ends[0].push_back(left);
      ends[1].push_back(-right);
    }
    const std::size_t rank = std::min<std::size_t>(borders_.size() / 3, 3);
    std::ranges::for_each(ends, std::ranges::sort);
    const Vec2 range(ends[0][rank] + 1e-6, -ends[1][rank] - 1e-6);
    const double slope = view.slopeOf(middle_of(borders_[borders_.size() / 2]));
    rulings_.clear();
    for (int i = 0; i < curve_rulings; ++i) {
      // Rulings are denser at the ends, where a surface turns away.
      const double part = i / (curve_rulings - 1.0);
      const double bearing =
          std::lerp(range[0], range[1], (part + std::pow(std::sin(radians(90 * part)), 2)) / 2);
      const Vec3 ray = view.axes * Vec3(std::sin(bearing), std::cos(bearing), slope);
      if (rulings_.emplace_back(rulingThrough(view.focal * ray.hnormalized(), view))
              .crossings.empty()) {
        return false;
      }
    }
    for (const Vec2& mark : clues_.bay_marks) {
      if (Ruling ruling = rulingThrough(scaled(mark), view); !ruling.crossings.empty()) {
        rulings_.push_back(std::move(ruling));
      }
    }
    const Ruling& fullest =
        *std::ranges::max_element(rulings_, {}, [](const Ruling& r) { return r.crossings.size(); });
    const auto slope_at = [&](const Crossing& one) {
      return view.slopeOf(
          fullest.anchor.homogeneous().cross(view.meeting).cross(one.line).hnormalized());
    };
    const std::vector<double> levels = levelsAt(unknowns_);
    const Crossing& low = fullest.crossings.front();
    const Crossing& high = fullest.crossings.back();
    unknowns_[first_level] += slope_at(low) * (levels[high.border] - levels[low.border]) /
                                  (slope_at(high) - slope_at(low)) -
                              levels[low.border];
    return unknowns_.allFinite();
  }

  /// The curve's point on each ruling. Appends each crossing's residual against that point.
  Polyline sectionAt(const CameraFrame& view, const std::vector<double>& levels,
                     std::vector<double>& errors) const {
    constexpr double nudge = 1e-4;
    Polyline section;
    std::vector<Vec2> weighted;
    for (const Ruling& ruling : rulings_) {
      const Vec3 line = ruling.anchor.homogeneous().cross(view.meeting);
      const Vec2 way = nudge * line.head<2>().unitOrthogonal();
      Vec2 sums = Vec2::Zero();
      weighted.clear();
      for (const Crossing& crossing : ruling.crossings) {
        const Vec2 point = line.cross(crossing.line).hnormalized();
        const double slope = view.slopeOf(point);
        const double weight = crossing.sine * nudge / std::abs(view.slopeOf(point + way) - slope);
        const Vec2& own = weighted.emplace_back(weight * Vec2(slope, levels[crossing.border]));
        sums += own[1] * own;
      }
      for (const Vec2& own : weighted) {
        errors.push_back(own[0] - own[1] * sums[0] / sums[1]);
      }
      section.emplace_back(view.rayOf(ruling.anchor).head<2>().normalized() * sums[1] / sums[0]);
    }
    return section;
  }

  void addShapeResiduals(Polyline section, std::vector<double>& out) const {
    constexpr double bay_deviation = 0.03;
    constexpr double mirror_deviation = 0.004;
    const Polyline marks(section.begin() + curve_rulings, section.end());
    for (std::size_t i = 1; i < marks.size(); ++i) {
      const double usual = lengthOf(marks) / static_cast<double>(marks.size() - 1);
      out.push_back(cauchyResidual(((marks[i] - marks[i - 1]).norm() / usual - 1) / bay_deviation));
    }
    section.resize(curve_rulings);
    for (const double residual :
         clues_.is_symmetric ? mirrorResiduals(section) : std::vector<double>()) {
      out.push_back(residual / mirror_deviation);
    }
  }

  ResidualFunction residuals() const {
    // The errors of neighbouring crossings are correlated, so each counts for less than its
    // precision.
    constexpr double border_deviation = 1.2e-3;
    constexpr double edge_deviation = 3e-4;
    constexpr double exif_spread = 0.03;
    return [this](const Eigen::VectorXd& unknowns, std::vector<double>& out) {
      const CameraFrame view = viewAt(unknowns);
      const Polyline section = sectionAt(view, levelsAt(unknowns), out);
      for (double& error : out) {
        error = cauchyResidual(error / border_deviation, 1);
      }
      addShapeResiduals(section, out);
      for (const Segment2& edge : edges_) {
        out.push_back(cauchyResidual(vanishingError(edge, view.meeting) / edge_deviation, 1));
      }
      out.push_back(clues_.focal_px ? std::log(view.focal * side_ / *clues_.focal_px) / exif_spread
                                    : std::log(view.focal / usual_focal) / usual_focal_spread);
    };
  }

  ExtrusionClues clues_;
  double side_;
  std::vector<bool> is_odd_;
  std::vector<Polyline> borders_;
  std::vector<Segment2> edges_;
  Vec3 meeting_ = Vec3::UnitY();
  Eigen::VectorXd unknowns_;
  std::vector<Ruling> rulings_;
};

}  // namespace

Vec3 Extrusion::vanishingLine() const {
  const Vec3 z = camera.pose.camera_from_world.col(2);
  const Lens& lens = camera.lens;
  return Vec3(z.x(), z.y(), z.z() * lens.focal_px - z.head<2>().dot(lens.principal_px))
      .normalized();
}

std::vector<Segment2> edgesIn(const Image& photo, const Ring& outline) {
  constexpr std::size_t most_edges = 300;
  const Vec2 size(photo.width, photo.height);
  std::vector<Segment2> edges = calibrate::findSegments(calibrate::greyOf(photo), size);
  const Region region{outline};
  std::erase_if(edges,
                [&](const Segment2& edge) { return !contains(region, (edge.from + edge.to) / 2); });
  edges.resize(std::min(edges.size(), most_edges));
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Segment2 side{outline[i], outline[(i + 1) % outline.size()]};
    const Vec2 middle = (side.from + side.to) / 2;
    if (middle.cwiseMin(size - middle).minCoeff() > 0.01 * size.maxCoeff()) {
      edges.push_back(side);
    }
  }
  std::ranges::stable_sort(edges, std::greater(),
                           [](const Segment2& edge) { return (edge.to - edge.from).norm(); });
  return edges;
}

std::vector<Vec3> sweepDirections(const ExtrusionClues& clues) {
  const double side = clues.photo_size.maxCoeff();
  std::vector<Segment2> edges = clues.edges;
  for (Segment2& edge : edges) {
    edge = {(edge.from - clues.photo_size / 2) / side, (edge.to - clues.photo_size / 2) / side};
  }
  std::vector<Vec3> directions = meetingPointsOf(edges);
  for (Vec3& direction : directions) {
    direction.z() *= clues.likelyFocalPx() / side;
    direction.normalize();
  }
  return directions;
}

Extrusion fitExtrusion(const Stripes& stripes, const ExtrusionClues& clues) {
  const Fitter start(stripes, clues);
  const double focal = clues.likelyFocalPx() / clues.photo_size.maxCoeff();
  std::optional<Extrusion> best;
  double least = std::numeric_limits<double>::infinity();
  for (const Vec3& meeting : start.meetingPoints()) {
    Fitter fitter = start;
    if (const double cost = fitter.fitFrom(meeting, focal); cost < least) {
      Extrusion found = fitter.result();
      const auto is_ahead = [](const Vec2& point) { return point.allFinite() && point.y() > 0; };
      if (std::ranges::all_of(found.section, is_ahead) && std::ranges::is_sorted(found.levels)) {
        best = std::move(found);
        least = cost;
      }
    }
  }
  if (!best) {
    fail(
        "the stripes are not those of one upright surface; outline a part of it where they repeat "
        "evenly");
  }
  return *best;
}

double asymmetryOf(const Polyline& curve) {
  return std::abs(
      std::ranges::max(mirrorResiduals(curve), {}, [](double one) { return std::abs(one); }));
}

}  // namespace mullion::stripes
