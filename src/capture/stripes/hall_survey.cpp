#include "capture/stripes/hall_survey.h"

#include <algorithm>

#include "capture/stripes/extrusion.h"
#include "capture/stripes/least_squares.h"
#include "core/base/error.h"

namespace mullion::stripes {
namespace {

/// The indices of the unknowns. Each tier has five more.
enum Unknown : std::uint8_t {
  yaw,
  pitch,
  roll,
  eye,
  eye_y,
  eye_z,
  log_focal,
  half_depth,
  ridge_half,
  roof_z,
  gable_z,
  first_tier
};
constexpr Eigen::Index tier_unknowns = 5;
constexpr std::size_t most_tiers = 9;

/// An edge, and the direction in the world that it seems to have.
struct AxisEdge {
  Segment2 pixels;
  Vec3 axis;
};

Vec2 pixelOf(const Camera& camera, const Vec3& point) {
  const Vec3 seen = camera.pose.toCamera(point);
  return camera.lens.principal_px +
         camera.lens.focal_px * seen.head<2>() / std::max(seen.z(), 0.01);
}

double vanishingError(const Camera& camera, const AxisEdge& edge) {
  const Vec3 way = camera.pose.camera_from_world * edge.axis;
  const Vec2 middle = (edge.pixels.from + edge.pixels.to) / 2;
  const Vec2 towards =
      camera.lens.focal_px * way.head<2>() + way.z() * (camera.lens.principal_px - middle);
  return cross(towards.normalized(), edge.pixels.to - middle);
}

class Surveyor {
 public:
  Surveyor(const HallStrokes& strokes, const HallClues& clues)
      : strokes_(strokes),
        clues_(clues),
        click_px_(std::max(clues.photo_size.maxCoeff() / 1500, 1.0)) {}

  Hall survey() && {
    double least = std::numeric_limits<double>::infinity();
    for (const double aside : {0.0, -40.0, 40.0}) {
      Eigen::VectorXd unknowns = guess(radians(aside));
      if (const double cost = fitLeastSquares(residuals(1), unknowns, 200); cost < least) {
        least = cost;
        unknowns_ = unknowns;
      }
    }
    for (const double slack_degrees : {2.5, 1.0}) {
      assignEdges(slack_degrees);
      fitLeastSquares(residuals(1), unknowns_);
    }
    Hall hall = hallAt(unknowns_);
    const Eigen::MatrixXd covariance = covarianceAt(residuals(1), unknowns_);
    if (strokes_.form != HallForm::pavilion) {
      // The priors' share in the depth: how much its variance falls when their information is
      // doubled.
      const double variance = covariance(half_depth, half_depth);
      const double surer =
          covarianceAt(residuals(std::numbers::sqrt2), unknowns_)(half_depth, half_depth);
      hall.depth_deviation = std::sqrt(variance) / hall.half_depth;
      hall.depth_assumed = std::clamp(variance / surer - 1, 0.0, 1.0);
    }
    const std::vector<Vec3> points = hall.outline();
    for (std::size_t i = 0; i < points.size(); ++i) {
      hall.rms_px += (pixelOf(hall.camera, points[i]) - strokes_.outline[i]).squaredNorm();
    }
    hall.rms_px = std::sqrt(hall.rms_px / static_cast<double>(points.size()));
    return hall;
  }

 private:
  double likelyFocalPx() const {
    return clues_.focal_px.value_or(usual_focal * clues_.photo_size.maxCoeff());
  }

  Eigen::VectorXd guess(double aside) const {
    const Polyline& clicks = strokes_.outline;
    const Vec2 foot = (clicks.back() + clicks[clicks.size() - 2]) / 2;
    const double scale = (clicks.back() - clicks[clicks.size() - 2]).norm() / 2 / std::cos(aside);
    const auto height = [&](std::size_t left) {
      return (foot.y() - (clicks[left].y() + clicks[left + 1].y()) / 2) / scale;
    };
    const auto tiers = static_cast<Eigen::Index>(strokes_.tiers());
    Eigen::VectorXd unknowns = Eigen::VectorXd::Zero(first_tier + tier_unknowns * tiers);
    const double distance = likelyFocalPx() / scale;
    const Vec2 off = (foot - clues_.photo_size / 2) / likelyFocalPx();
    unknowns.head<first_tier>() << aside + std::atan(off.x()), std::atan(off.y()), 0,
        distance * std::sin(aside), -distance * std::cos(aside) - 0.5, 0, std::log(likelyFocalPx()),
        0.5, 0.7, 1.1 * height(0), height(2);
    if (strokes_.form == HallForm::pavilion) {
      unknowns[eye_y] += 0.5 - 1 / std::tan(radians(180.0 / strokes_.sides));
    }
    for (Eigen::Index tier = 0; tier < tiers; ++tier) {
      const std::size_t first = clicks.size() - 6 * (tier + 1);
      unknowns.segment<tier_unknowns>(first_tier + tier_unknowns * tier) << 0, 0.1,
          height(first + 4), height(first + 2), height(first);
    }
    return unknowns;
  }

  Hall hallAt(const Eigen::VectorXd& unknowns) const {
    const bool is_pavilion = strokes_.form == HallForm::pavilion;
    Hall hall{.form = strokes_.form, .sides = is_pavilion ? strokes_.sides : 4};
    hall.camera.lens =
        Lens::ideal(static_cast<int>(clues_.photo_size.x()),
                    static_cast<int>(clues_.photo_size.y()), std::exp(unknowns[log_focal]));
    hall.camera.pose = {(Eigen::AngleAxisd(unknowns[roll], Vec3::UnitZ()) *
                         Eigen::AngleAxisd(radians(90) - unknowns[pitch], Vec3::UnitX()) *
                         Eigen::AngleAxisd(-unknowns[yaw], Vec3::UnitZ()))
                            .toRotationMatrix(),
                        unknowns.segment<3>(eye)};
    hall.half_depth = is_pavilion ? 1 / hall.spread() : unknowns[half_depth];
    hall.ridge_half = is_pavilion ? 0 : unknowns[ridge_half];
    hall.roof_z = unknowns[roof_z];
    hall.gable_z = unknowns[gable_z];
    for (Eigen::Index i = first_tier; i < unknowns.size(); i += tier_unknowns) {
      const double is_upper = i > first_tier ? 1 : 0;
      hall.tiers.push_back({.wall_out = is_upper * unknowns[i],
                            .eaves_out = unknowns[i + 1],
                            .foot_z = is_upper * unknowns[i + 2],
                            .lintel_top_z = unknowns[i + 3],
                            .tip_z = unknowns[i + 4]});
    }
    return hall;
  }

  void assignEdges(double slack_degrees) {
    constexpr std::size_t most_edges = 200;
    const Hall hall = hallAt(unknowns_);
    std::vector<Vec3> axes{Vec3::UnitZ()};
    for (int side = 0; 2 * side < hall.sides; ++side) {
      const double angle = radians(360.0 * side / hall.sides);
      axes.emplace_back(std::cos(angle), std::sin(angle), 0);
    }
    edges_.clear();
    for (const Segment2& pixels : clues_.edges) {
      const auto stray = [&](const Vec3& axis) {
        return std::abs(vanishingError(hall.camera, {pixels, axis}));
      };
      const Vec3 axis = std::ranges::min(axes, {}, stray);
      if (edges_.size() < most_edges &&
          stray(axis) < radians(slack_degrees) * (pixels.to - pixels.from).norm() / 2) {
        edges_.push_back({pixels, axis});
      }
    }
  }

  void addClicks(const Hall& hall, std::vector<double>& out) const {
    const auto add = [&](const Vec3& point, const Vec2& click) {
      // A click beyond the photo's edge is a guess.
      const bool is_seen = Box2(Vec2::Zero(), clues_.photo_size).contains(click);
      const Vec2 off =
          (pixelOf(hall.camera, point) - click) / (is_seen ? click_px_ : 4 * click_px_);
      out.insert(out.end(), {cauchyResidual(off.x(), 6), cauchyResidual(off.y(), 6)});
    };
    const std::vector<Vec3> points = hall.outline();
    for (std::size_t i = 0; i < points.size(); ++i) {
      add(points[i], strokes_.outline[i]);
    }
    if (strokes_.far_corner) {
      const Polyline& clicks = strokes_.outline;
      const double side = 2 * strokes_.far_corner->x() >
                                  clicks[clicks.size() - 6].x() + clicks[clicks.size() - 5].x()
                              ? 1
                              : -1;
      const Vec3 tip = hall.tipOf(hall.tiers[0], side);
      const double turn = radians(360.0 / hall.sides);
      const Vec3 along(side * std::cos(turn), std::sin(turn), 0);
      add(tip - 2 * tip.dot(along) * along, *strokes_.far_corner);
    }
  }

  /// A tile row's two ends have the same x, so rows converge faster on a deeper roof.
  void addRows(const Hall& hall, std::vector<double>& out) const {
    const double run = hall.half_depth + hall.tiers.back().eaves_out;
    const auto end = [&](const Vec2& pixel, double up) {
      return hall.onFront(pixel, hall.tiers.back().eaves_out - run * up);
    };
    for (const HallClues::Row& row : clues_.rows) {
      Vec3 high = end(row.pixels.to, row.ups[1]);
      high.x() = end(row.pixels.from, row.ups[0]).x();
      const Vec2 way = (row.pixels.to - row.pixels.from).normalized();
      out.push_back(
          cauchyResidual(cross(way, pixelOf(hall.camera, high) - row.pixels.to) / click_px_));
    }
  }

  /// Prior residuals, from the proportions of such halls and how they are photographed. They decide
  /// what the photo does not.
  std::vector<double> unusualness(const Hall& hall, const Eigen::VectorXd& unknowns) const {
    const HallTier& top = hall.tiers.back();
    const double run = std::max(hall.half_depth + top.eaves_out, Hall::hair);
    std::vector<double> out{
        unknowns[roll] / radians(3), ((hall.roof_z - top.tip_z) / run - 0.58) / 0.15,
        (hall.half_depth - 0.45) / 0.25 * (hall.form == HallForm::pavilion ? 0 : 1)};
    if (!clues_.focal_px) {
      out.push_back(std::log(hall.camera.lens.focal_px / likelyFocalPx()) / usual_focal_spread);
    }
    if (hall.form == HallForm::hip) {
      out.push_back((hall.gableInset() / run - 0.9) / 0.12);
    }
    if (hall.form == HallForm::gable) {
      out.push_back(((top.eaves_out - top.wall_out) / hall.tiers[0].lintel_top_z - 0.35) / 0.15);
    }
    return out;
  }

  ResidualFunction residuals(double usual_weight) const {
    constexpr double exif_spread = 0.02;
    constexpr double typed_spread = 1e-4;
    return [this, usual_weight](const Eigen::VectorXd& unknowns, std::vector<double>& out) {
      const Hall hall = hallAt(unknowns);
      addClicks(hall, out);
      // Rows rest on the roof's assumed shape, and would only bias what a far corner measures.
      if (!strokes_.far_corner) {
        addRows(hall, out);
      }
      for (const AxisEdge& edge : edges_) {
        out.push_back(cauchyResidual(vanishingError(hall.camera, edge) / (0.3 * click_px_), 1));
      }
      for (const double residual : unusualness(hall, unknowns)) {
        out.push_back(usual_weight * residual);
      }
      if (clues_.focal_px) {
        out.push_back(std::log(hall.camera.lens.focal_px / *clues_.focal_px) / exif_spread);
      }
      if (strokes_.width_m && strokes_.depth_m && hall.form != HallForm::pavilion) {
        out.push_back((hall.half_depth - *strokes_.depth_m / *strokes_.width_m) / typed_spread);
      }
    };
  }

  const HallStrokes& strokes_;
  const HallClues& clues_;
  double click_px_;
  Eigen::VectorXd unknowns_;
  std::vector<AxisEdge> edges_;
};

void check(const HallStrokes& strokes) {
  if (strokes.tiers() == 0 || strokes.tiers() > most_tiers) {
    fail("a hall's outline needs 1 to {} whole tiers; the next click is {}", most_tiers,
         strokes.nameOf(strokes.outline.size()));
  }
  if (strokes.sides != 4 && strokes.sides != 6 && strokes.sides != 8) {
    fail("a pavilion has 4, 6 or 8 sides, not {}", strokes.sides);
  }
  for (std::size_t i = strokes.crownClicks() % 2; i < strokes.outline.size(); i += 2) {
    if (!(strokes.outline[i].x() < strokes.outline[i + 1].x())) {
      fail("the outline crosses itself: {} is left of its pair", strokes.nameOf(i + 1));
    }
  }
  for (const std::optional<double>& length : {strokes.width_m, strokes.depth_m}) {
    if (length && !(*length > 0.1 && *length < 1000)) {
      fail("a hall's width and depth are from 0.1 to 1000 m, not {:g}", *length);
    }
  }
}

void check(const Hall& hall, const HallStrokes& strokes) {
  const double width_px =
      (strokes.outline.back() - strokes.outline[strokes.outline.size() - 2]).norm();
  bool is_sound = hall.rms_px < 0.06 * width_px && hall.half_depth > 0.02 && hall.ridge_half >= 0 &&
                  hall.camera.pose.centre.y() < -hall.half_depth &&
                  hall.roof_z > hall.tiers.back().tip_z;
  for (std::size_t i = 0; i < hall.tiers.size(); ++i) {
    const HallTier& tier = hall.tiers[i];
    is_sound = is_sound && tier.lintel_top_z > tier.foot_z && tier.eaves_out > tier.wall_out &&
               tier.wall_out > -0.95 * std::min(hall.half_depth, 1 / hall.spread()) &&
               (i == 0 || (tier.foot_z > hall.tiers[i - 1].lintel_top_z &&
                           tier.wall_out < hall.tiers[i - 1].eaves_out));
  }
  if (!is_sound) {
    fail(
        "the clicks do not outline a symmetric hall of this form; check their order, from the "
        "ridge down");
  }
}

}  // namespace

Hall surveyHall(const HallStrokes& strokes, const HallClues& clues) {
  check(strokes);
  Hall hall = Surveyor(strokes, clues).survey();
  check(hall, strokes);
  const double room = hall.tiers[0].lintel_top_z;
  for (HallTier& tier : hall.tiers) {
    tier.eaves_z = tier.tip_z - 0.12 * room;
    tier.room_top_z = std::max(tier.lintel_top_z - 0.2 * room, tier.foot_z);
  }
  hall.ridge_z = hall.roof_z + 0.09 * (hall.roof_z - hall.tiers.back().eaves_z);
  hall.ground_z = hall.platform_foot_z = -0.2 * room;
  hall.columns = {-1, 1};
  return hall;
}

}  // namespace mullion::stripes
