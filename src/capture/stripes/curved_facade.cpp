#include "capture/stripes/curved_facade.h"

#include <algorithm>

#include "capture/stripes/extrusion.h"
#include "capture/stripes/rectify.h"
#include "core/base/error.h"

namespace mullion::stripes {
namespace {

constexpr int plan_steps = 64;

/// Photos of towers look up, and all others are the right way up.
void turnUpright(Extrusion& found) {
  Mat3& axes = found.camera.pose.camera_from_world;
  if (0.4 * axes(2, 2) - axes(1, 2) < 0) {
    axes *= Vec3(-1, 1, -1).asDiagonal();
    std::ranges::for_each(found.section, [](Vec2& point) { point.x() = -point.x(); });
    std::ranges::for_each(found.levels, [](double& level) { level = -level; });
    std::ranges::reverse(found.section);
    std::ranges::reverse(found.levels);
    std::reverse(found.is_odd.begin(), found.is_odd.end());  // NOLINT(modernize-use-ranges)
  }
}

Polyline smoothed(const Polyline& section) {
  constexpr double sigma_steps = 1.2;
  constexpr double flat_within = 0.006;
  Polyline curve = resampled(section, plan_steps);
  const Signal weights = Signal::Ones(plan_steps + 1);
  auto points = Eigen::Array2Xd::Map(curve[0].data(), 2, plan_steps + 1);
  for (const int axis : {0, 1}) {
    // Twicing: smoothing the first pass's residual too keeps bends from being cut short.
    const Signal rough = points.row(axis);
    const Signal trend = trendOf(rough, weights, sigma_steps);
    points.row(axis) = trend + trendOf(rough - trend, weights, sigma_steps);
  }
  const Vec2 chord = curve.back() - curve.front();
  const bool is_flat = std::ranges::all_of(curve, [&](const Vec2& point) {
    return std::abs(cross(chord, point - curve.front())) < flat_within * chord.squaredNorm();
  });
  return resampled(is_flat ? Polyline{curve.front(), curve.back()} : curve, plan_steps);
}

CurvedFacade facadeOf(Extrusion found, double storey_m, bool is_symmetric) {
  turnUpright(found);
  CurvedFacade facade{found.camera, found.focal_deviation, smoothed(found.section), is_symmetric,
                      {},           found.is_odd};
  const Vec2 middle = (facade.plan.front() + facade.plan.back()) / 2;
  const Vec2 chord = facade.plan.back() - facade.plan.front();
  const Mat3 rotation =
      Eigen::AngleAxisd(-std::atan2(chord.y(), chord.x()), Vec3::UnitZ()).toRotationMatrix();
  for (Vec2& point : facade.plan) {
    point = storey_m * rotation.topLeftCorner<2, 2>() * (point - middle);
  }
  for (int i = 0; is_symmetric && 2 * i <= plan_steps; ++i) {
    const Vec2 mirror(-1, 1);
    facade.plan[i] = (facade.plan[i] + mirror.cwiseProduct(facade.plan[plan_steps - i])) / 2;
    facade.plan[plan_steps - i] = mirror.cwiseProduct(facade.plan[i]);
  }
  for (const double level : found.levels) {
    facade.levels.push_back(storey_m * (level - found.levels.front()));
  }
  facade.camera.pose.centre =
      -storey_m * rotation * Vec3(middle.x(), middle.y(), found.levels.front());
  facade.camera.pose.camera_from_world *= rotation.transpose();
  facade.columns = {0, lengthOf(facade.plan)};
  facade.rms_px = found.rms_px;
  return facade;
}

class Finder {
 public:
  Finder(const Image& photo, const CurvedStrokes& strokes, std::optional<double> focal_hint_px)
      : photo_(photo),
        strokes_(strokes),
        clues_{Vec2(photo.width, photo.height),
               edgesIn(photo, strokes.outline),
               focal_hint_px,
               {},
               strokes.is_symmetric.value_or(false)} {}

  CurvedFacade find() && {
    constexpr double nearly_symmetric = 0.012;
    findFloors();
    if (const std::optional<Stripes> columns = findColumns(); columns && columns->likeness > 0.8) {
      const Stripes seen = inPhoto(*columns, facade_.camera, surface());
      for (int i = 1; i < seen.count(); ++i) {
        clues_.bay_marks.push_back(pointAlong(seen.borders[i], lengthOf(seen.borders[i]) / 2));
      }
      if (CurvedFacade even = fitted(floors_); even.rms_px < 1.3 * facade_.rms_px + 0.1) {
        facade_ = std::move(even);
      } else {
        clues_.bay_marks.clear();
      }
    }
    if (!strokes_.is_symmetric && asymmetryOf(facade_.plan) < nearly_symmetric) {
      clues_.is_symmetric = true;
      facade_ = fitted(floors_);
    }
    if (const std::optional<Stripes> columns = findColumns()) {
      facade_.columns.resize(columns->borders.size());
      std::ranges::transform(columns->borders, facade_.columns.begin(), [&](const Polyline& line) {
        return facade_.size().x() * line[line.size() / 2].x();
      });
    }
    return facade_;
  }

 private:
  CurvedFacade fitted(const Stripes& floors) const {
    return facadeOf(fitExtrusion(floors, clues_), strokes_.storey_m, clues_.is_symmetric);
  }

  /// The facade so far, with a margin above and below, as a part of its height.
  ParametricSurface surface(double margin = 0) const {
    return [facade = facade_, size = facade_.size(), margin](const Vec2& at) {
      return facade.pointAt({at.x() * size.x(), std::lerp(-margin, 1 + margin, at.y()) * size.y()});
    };
  }

  Stripes floorsOn(const Camera& camera, const ParametricSurface& surface,
                   const Vec2& size_px) const {
    const StripeOverrides level{0, strokes_.floors.is_regular, strokes_.floors.count};
    return inPhoto(stripesOn(photo_, camera, surface, size_px, strokes_.outline, level), camera,
                   surface);
  }

  /// On a cylinder round the camera, floors are evenly spaced however steep the view is.
  Stripes floorsAbout(const Vec3& up) const {
    constexpr double steepest = 12;
    Camera camera{Lens::ideal(photo_.width, photo_.height, clues_.likelyFocalPx())};
    const Vec3 x =
        camera.rayThrough(boundsOf(Region{strokes_.outline}).center()).cross(up).normalized();
    camera.pose.camera_from_world << x, up.cross(x), up;
    Ring closed = strokes_.outline;
    closed.push_back(closed.front());
    Box2 box;
    for (const Vec2& pixel : resampled(closed, 200)) {
      const Vec3 ray = camera.rayThrough(pixel);
      box.extend(Vec2(std::atan2(ray.x(), ray.y()),
                      std::clamp(ray.z() / ray.head<2>().norm(), -steepest, steepest)));
    }
    const auto cylinder = [&](const Vec2& at) {
      const Vec2 own = box.min() + at.cwiseProduct(box.sizes());
      return Vec3(std::sin(own.x()), std::cos(own.x()), own.y());
    };
    // The picture is wide, so that floors are not steep in it.
    return floorsOn(camera, cylinder, {2000, 900});
  }

  /// Keeps the floors if they fit better than any so far. Columns fit a flat facade as well as its
  /// floors do, so those that are nearer to level are favoured.
  void consider(const std::function<Stripes()>& find) {
    try {
      const Stripes floors = find();
      const CurvedFacade facade = fitted(floors);
      const double off =
          radians(floors.direction_degrees - strokes_.floors.direction_degrees.value_or(0));
      const double cost =
          (facade.rms_px / clues_.photo_size.maxCoeff() + 4e-4) *
          (1 + (strokes_.floors.direction_degrees ? 100 : 2) * std::pow(std::sin(off), 2)) *
          (1 + 10 * (1 - floors.likeness));
      if (cost < least_cost_) {
        std::tie(floors_, facade_, least_cost_) = std::tie(floors, facade, cost);
      }
    } catch (const Error& error) {
      refusal_ = refusal_.empty() ? error.what() : refusal_;
    }
  }

  void findFloors() {
    constexpr double good_cost = 7e-4;
    StripeOverrides level = strokes_.floors;
    level.direction_degrees = level.direction_degrees.value_or(0);
    consider([&] { return findStripes(photo_, strokes_.outline, level).front(); });
    for (const Vec3& up : sweepDirections(clues_)) {
      if (least_cost_ > good_cost) {
        consider([&] { return floorsAbout(up); });
      }
    }
    if (std::isinf(least_cost_)) {
      throw Error(refusal_);
    }
    // On the unrolled facade the floors are nearly straight, and are followed better where the wall
    // turns away.
    for (int round = 0; round < 2 && least_cost_ > good_cost; ++round) {
      const double height_px = std::clamp(30.0 * floors_.count(), 600.0, 2400.0);
      consider([&] { return floorsOn(facade_.camera, surface(0.1), {900, height_px}); });
    }
  }

  std::optional<Stripes> findColumns() const {
    try {
      return stripesOn(photo_, facade_.camera, surface(), {1400, 500}, strokes_.outline,
                       {90, true, strokes_.bays});
    } catch (const Error&) {
      // Ribbon windows have no columns.
      return std::nullopt;
    }
  }

  const Image& photo_;
  const CurvedStrokes& strokes_;
  ExtrusionClues clues_;
  Stripes floors_;
  CurvedFacade facade_;
  double least_cost_ = std::numeric_limits<double>::infinity();
  std::string refusal_;
};

}  // namespace

Vec3 CurvedFacade::pointAt(const Vec2& on_wall) const {
  const Vec2 point = pointAlong(plan, on_wall.x());
  return {point.x(), point.y(), on_wall.y()};
}

CurvedFacade findCurvedFacade(const Image& photo, const CurvedStrokes& strokes,
                              std::optional<double> focal_hint_px) {
  if (!(strokes.storey_m > 0.1 && strokes.storey_m < 100)) {
    fail("a storey is from 0.1 to 100 m high, not {:g}", strokes.storey_m);
  }
  if (strokes.bays && (*strokes.bays < 1 || *strokes.bays > most_stripes)) {
    fail("a count of bays is from 1 to {}, not {}", most_stripes, *strokes.bays);
  }
  return Finder(photo, strokes, focal_hint_px).find();
}

}  // namespace mullion::stripes
