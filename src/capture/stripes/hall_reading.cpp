#include "capture/stripes/hall_reading.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>

#include "capture/calibrate/grey.h"
#include "capture/facade/mat_view.h"
#include "capture/facade/thumbnail.h"
#include "capture/stripes/colonnade.h"
#include "capture/stripes/hall_survey.h"
#include "core/base/error.h"
#include "core/base/statistics.h"

namespace mullion::stripes {
namespace {

constexpr int profile_steps = 120;

/// How much the front's mean colour changes at each height from `low` to `high`. With `darkens`,
/// only a change that is darker below counts.
Signal changesUp(const Image& photo, const Hall& hall, double out, double low, double high,
                 bool darkens = false) {
  const double half = (darkens ? 0.5 : 0.9) * hall.half_width;
  const Image flat =
      rectified(photo, hall.camera, frontSurface(hall, {Vec2(-half, low), Vec2(half, high)}, out),
                {400, profile_steps})
          .image;
  cv::Mat_<cv::Vec3f> rows;
  cv::reduce(facade::matOf(flat), rows, 1, cv::REDUCE_AVG, CV_32F);
  cv::GaussianBlur(rows, rows, {1, 0}, 1, darkens ? 4 : 1.5);
  return Signal::NullaryExpr(profile_steps, [&](Eigen::Index i) {
    const int row = std::clamp(profile_steps - 1 - static_cast<int>(i), 1, profile_steps - 2);
    const cv::Vec3f change = rows(row - 1) - rows(row + 1);
    return darkens ? change[0] + change[1] : cv::norm(change);
  });
}

double clearestLine(const Image& photo, const Hall& hall, double out, double low, double high,
                    bool darkens = false) {
  int best = 0;
  changesUp(photo, hall, out, low, high, darkens).maxCoeff(&best);
  return std::lerp(low, high, (best + 0.5) / profile_steps);
}

/// The eaves' middle is where the lit tiles end. All tiers turn up alike.
void findEaves(const Image& photo, const HallStrokes& strokes, Hall& hall) {
  std::vector<double> lifts;
  for (const HallTier& tier : hall.tiers) {
    const double most = 0.5 * (tier.eaves_out - tier.wall_out);
    lifts.push_back(tier.tip_z -
                    clearestLine(photo, hall, tier.eaves_out, tier.tip_z - most, tier.tip_z, true));
  }
  double lift = medianOf(lifts);
  if (strokes.bands.contains(Band::brackets)) {
    lift = hall.tiers[0].tip_z -
           hall.onFront(strokes.bands.at(Band::brackets), hall.outOf(Band::brackets)).z();
  }
  for (HallTier& tier : hall.tiers) {
    tier.eaves_z =
        tier.tip_z -
        (hall.form == HallForm::gable && &tier == &hall.tiers.back() ? 0 : std::max(lift, 0.0));
  }
}

Vec3 colourAt(const Image& photo, const Vec2& pixel) {
  const std::uint8_t* own =
      photo.at(static_cast<int>(std::clamp(pixel.x(), 0.0, photo.width - 1.0)),
               static_cast<int>(std::clamp(pixel.y(), 0.0, photo.height - 1.0)));
  return Eigen::Vector3<std::uint8_t>::Map(own).cast<double>();
}

/// How clear an edge the photo has along the front slope's two sides.
double hipContrast(const Image& photo, const Hall& hall) {
  constexpr int steps = 30;
  const std::size_t top = hall.tiers.size() - 1;
  double sum = 0;
  for (const double side : {-1.0, 1.0}) {
    const auto pixel = [&](double up) {
      const double x = std::lerp(hall.tipOf(hall.tiers[top], side).x(), side * hall.ridge_half, up);
      return hall.camera.project(hall.slopeAt(top, x, up)).value_or(Vec2::Zero());
    };
    const double reach = std::max(0.01 * (pixel(1) - pixel(0)).norm(), 1.5);
    for (int i = 0; i < steps; ++i) {
      const double up = 0.35 + 0.5 * i / steps;
      const Vec2 across = reach * (pixel(up + 0.01) - pixel(up)).unitOrthogonal();
      sum += (colourAt(photo, pixel(up) + across) - colourAt(photo, pixel(up) - across)).norm();
    }
  }
  return sum;
}

void findSag(const Image& photo, Hall& hall) {
  constexpr double most_sag = 0.2;
  const HallTier& top = hall.tiers.back();
  const double height = hall.roof_z - top.eaves_z;
  if (hall.form == HallForm::gable_and_hip) {
    const double up = std::clamp(hall.gableInset() / (hall.half_depth + top.eaves_out), 0.1, 0.9);
    hall.sag = std::clamp((up - (hall.gable_z - top.eaves_z) / height) / (4 * up * (1 - up)), 0.06,
                          most_sag);
    return;
  }
  std::pair<double, double> best(0, hall.sag);
  for (int step = 0; step <= 40; ++step) {
    hall.sag = most_sag * step / 40;
    best = std::max(best, {hipContrast(photo, hall), hall.sag});
  }
  // The edge is the top of the hip's ridge, which stands on the slope.
  hall.sag = std::min(best.second + 0.3 * (hall.ridge_z - hall.roof_z) / height, most_sag);
}

/// Sets the tile rows' pitch from the roof that shows them best, and returns the top roof's rows.
std::vector<HallClues::Row> findTiles(const Image& photo, Hall& hall, std::string& refusal) {
  constexpr std::size_t most_rows = 12;
  constexpr double least_pitch_px = 3;
  std::vector<HallClues::Row> rows;
  double best = 0;
  for (std::size_t tier = 0; tier < hall.tiers.size(); ++tier) {
    const bool is_top = tier + 1 == hall.tiers.size();
    const Vec2 ups(0.15, is_top && hall.form == HallForm::pavilion ? 0.5 : 0.85);
    const double half =
        0.85 *
        std::lerp(hall.tipOf(hall.tiers[tier], 1).x(),
                  is_top ? hall.ridge_half : hall.cornerAt(1, hall.tiers[tier + 1].wall_out, 0).x(),
                  ups[1]);
    const ParametricSurface slope = [&](const Vec2& at) {
      return hall.slopeAt(tier, half * (2 * at.x() - 1), std::lerp(ups[0], ups[1], at.y()));
    };
    const Vec2 size = sizeInPhoto(hall.camera, slope);
    try {
      const Stripes found =
          stripesOn(photo, hall.camera, slope, {1.5 * size.x(), std::clamp(size.y(), 60.0, 200.0)},
                    {}, {90, true});
      if (const double worth =
              found.contrast * std::pow(found.likeness, 8) * std::sqrt(found.count());
          worth > best) {
        best = worth;
        hall.tile_pitch = 2 * half * found.width_px / (1.5 * size.x());
      }
      const Stripes seen = inPhoto(found, hall.camera, slope);
      for (std::size_t i = 1; is_top && found.likeness > 0.9 && i + 1 < found.borders.size();
           i += found.borders.size() / most_rows + 1) {
        const auto up = [&](const Vec2& at) { return std::lerp(ups[0], ups[1], at.y()); };
        rows.push_back({{seen.borders[i].front(), seen.borders[i].back()},
                        {up(found.borders[i].front()), up(found.borders[i].back())}});
      }
    } catch (const Error&) {
      const double pitch_px = size.x() * hall.tile_pitch / (2 * half);
      refusal = pitch_px < 2 * least_pitch_px ? "are too small to resolve" : "show no repetition";
    }
  }
  refusal = best > 0 ? "" : refusal;
  return rows;
}

void placeBands(const Image& photo, const HallStrokes& strokes, Hall& hall) {
  const auto picked = [&](Band band, double otherwise) {
    const auto own = strokes.bands.find(band);
    return own == strokes.bands.end() ? otherwise : hall.onFront(own->second, hall.outOf(band)).z();
  };
  HallTier& low = hall.tiers[0];
  low.foot_z = picked(Band::platform, 0);
  low.lintel_top_z = picked(Band::lintel, low.lintel_top_z);
  const double height = low.lintel_top_z - low.foot_z;
  const double lintel =
      low.lintel_top_z -
      picked(Band::room, clearestLine(photo, hall, 0, low.lintel_top_z - 0.38 * height,
                                      low.lintel_top_z - 0.12 * height));
  hall.roof_z = picked(Band::roof, hall.roof_z);
  hall.ridge_z = picked(Band::ridge, hall.ridge_z);
  hall.platform_foot_z = picked(Band::wall, low.foot_z - 0.2 * height);
  hall.ground_z = picked(Band::ground, hall.platform_foot_z);
  if (!(lintel > 0 && lintel < height && hall.ridge_z > hall.roof_z &&
        hall.roof_z > hall.tiers.back().tip_z && hall.platform_foot_z < low.foot_z &&
        hall.ground_z <= hall.platform_foot_z)) {
    fail("the band lines are out of order; from the top they are {}", band_names.list());
  }
  for (std::size_t i = 0; i < hall.tiers.size(); ++i) {
    HallTier& tier = hall.tiers[i];
    // Blocks stand on each other, so none may be squeezed to nothing.
    tier.foot_z =
        i == 0 ? tier.foot_z : std::max(tier.foot_z, hall.tiers[i - 1].eaves_z + 0.05 * height);
    tier.lintel_top_z = std::max(tier.lintel_top_z, tier.foot_z + 0.05 * height);
    tier.eaves_z = std::max(tier.eaves_z, tier.lintel_top_z + 0.02 * height);
    tier.room_top_z = i > 0 && tier.lintel_top_z - tier.foot_z < 2 * lintel
                          ? tier.foot_z
                          : tier.lintel_top_z - lintel;
  }
}

void setScale(const HallStrokes& strokes, Hall& hall) {
  constexpr double usual_bay_m = 5;
  constexpr double usual_pavilion_bay_m = 3.5;
  double scale = (hall.sides > 4 ? usual_pavilion_bay_m : usual_bay_m) / hall.usualBay();
  if (strokes.width_m || strokes.depth_m) {
    scale =
        strokes.width_m ? *strokes.width_m / 2 : strokes.depth_m.value_or(0) / 2 / hall.half_depth;
  } else {
    hall.assumptions.push_back(
        fmt::format("The scale is assumed, from bays of {:g} m; type the width to set it.",
                    scale * hall.usualBay()));
  }
  hall.resize(scale, -scale * hall.ground_z);
}

}  // namespace

ParametricSurface frontSurface(const Hall& hall, const Box2& box, double out) {
  return [box, y = -hall.half_depth - out](const Vec2& at) {
    const Vec2 own = box.min() + at.cwiseProduct(box.sizes());
    return Vec3(own.x(), y, own.y());
  };
}

Hall findHall(const Image& photo, const HallStrokes& strokes, std::optional<double> focal_hint_px) {
  constexpr double usual_rows_to_a_bay = 14;
  if (strokes.tile_rows && (*strokes.tile_rows < 2 || *strokes.tile_rows > most_stripes)) {
    fail("a count of tile rows is from 2 to {}, not {}", most_stripes, *strokes.tile_rows);
  }
  const Vec2 size(photo.width, photo.height);
  HallClues clues{size, focal_hint_px, calibrate::findSegments(calibrate::greyOf(photo), size)};
  Hall hall = surveyHall(strokes, clues);
  findEaves(photo, strokes, hall);
  findSag(photo, hall);
  findColumns(photo, strokes, hall);
  hall.tile_pitch = hall.usualBay() / usual_rows_to_a_bay;
  std::string refusal;
  clues.rows = findTiles(photo, hall, refusal);
  // Seen from far aside, a rib and its channel can be mistaken for two rows.
  const double pitch =
      hall.tile_pitch * (hall.usualBay() / hall.tile_pitch > 1.8 * usual_rows_to_a_bay ? 2 : 1);
  hall = surveyHall(strokes, clues);
  findEaves(photo, strokes, hall);
  findSag(photo, hall);
  placeBands(photo, strokes, hall);
  findColumns(photo, strokes, hall);
  findCorridor(photo, strokes, hall);
  hall.tile_pitch =
      strokes.tile_rows ? 2 * hall.tipOf(hall.tiers.back(), 1).x() / *strokes.tile_rows : pitch;
  if (!refusal.empty() && !strokes.tile_rows) {
    hall.assumptions.push_back(fmt::format(
        "The tile rows {}, so their width is assumed; type their count to set it.", refusal));
  }
  if (hall.depth_assumed > 0.1) {
    hall.assumptions.push_back(
        fmt::format("{:.0f} % of the depth is assumed, from usual proportions; type it to set it.",
                    100 * hall.depth_assumed));
  }
  setScale(strokes, hall);
  return hall;
}

std::vector<Segment2> proposeBands(const Image& photo, const Hall& hall) {
  constexpr std::size_t most_lines = 8;
  const auto line = [&](double out, double z) {
    const double half = std::max(hall.cornerAt(1, std::max(out, 0.0), 0).x(), hall.ridge_half);
    const auto end = [&](double side) {
      return hall.camera.project({side * half, -hall.half_depth - out, z}).value_or(Vec2::Zero());
    };
    return Segment2{end(-1), end(1)};
  };
  std::vector<Segment2> lines;
  const HallTier& low = hall.tiers[0];
  const double height = low.lintel_top_z - low.foot_z;
  for (const auto& [out, from, to] :
       {std::tuple(-hall.half_depth, hall.roof_z - 0.15 * height, hall.roof_z + 0.4 * height),
        {0.0, low.foot_z - 0.2 * height, low.lintel_top_z + 0.5 * height},
        {hall.outOf(Band::wall), low.foot_z - 4.5 * height, low.foot_z - 0.2 * height}}) {
    Signal changes = changesUp(photo, hall, out, from, to);
    const double least = 0.2 * changes.maxCoeff() + 1;
    for (std::size_t i = 0; i < (out < 0 ? 2 : most_lines) && changes.maxCoeff() > least; ++i) {
      int best = 0;
      changes.maxCoeff(&best);
      lines.push_back(line(out, std::lerp(from, to, (best + 0.5) / profile_steps)));
      changes(Eigen::seq(std::max(best - 4, 0), std::min(best + 4, profile_steps - 1))).setZero();
    }
  }
  std::ranges::sort(lines, {}, [](const Segment2& one) { return one.from.y() + one.to.y(); });
  return lines;
}

}  // namespace mullion::stripes
