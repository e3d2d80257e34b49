#include <algorithm>

#include "core/scenery/noise.h"
#include "render/ink/layers.h"

namespace mullion::ink {
namespace {

/// Lines any closer would run together.
constexpr double least_clearance = 2.4;
/// The brightness at which the threshold is as it was set; in more light, fewer strokes are drawn.
constexpr double usual_brightness = 0.7;

class CellDrawer {
 public:
  CellDrawer(LineCanvas& canvas, const Elements& elements, const Instance& instance)
      : canvas_(canvas),
        terminal_((*elements.terminals)[instance.terminal]),
        relief_(terminal_.relief()),
        pieces_(instance.outline == Instance::whole ? nullptr
                                                    : &elements.outlines[instance.outline]),
        origin_(instance.origin.cast<double>()),
        on_wall_(instance.on_wall.cast<double>()),
        size_(instance.x.norm(), instance.y.norm()) {
    axes_ << instance.x.cast<double>(), instance.y.cast<double>(),
        instance.x.cross(instance.y).normalized().cast<double>();
  }

  /// Its picture repeats along the wall, as in the photo look.
  void draw(const std::vector<Stroke>& strokes) {
    if (axes_.col(2).dot(canvas_.camera().pose.centre - origin_) < 0) {
      return;
    }
    Vec2 period = Vec2::Ones();
    Vec2 start = Vec2::Zero();
    for (int axis = 0; axis < 2; ++axis) {
      if (variesAlong(terminal_.sizing, axis)) {
        period[axis] = terminal_.size_m[axis] / size_[axis];
        const double turns = on_wall_[axis] / terminal_.size_m[axis];
        start[axis] = (std::floor(turns) - turns) * period[axis];
      }
    }
    constexpr double most_tiles = 1e5;
    const Eigen::Vector2i counts = (Vec2::Ones() - start)
                                       .cwiseQuotient(period)
                                       .cwiseMin(most_tiles)
                                       .array()
                                       .ceil()
                                       .cast<int>();
    for (int row = 0; row < counts.y() && counts.cast<double>().prod() < most_tiles; ++row) {
      for (int column = 0; column < counts.x(); ++column) {
        const Vec2 corner = start + period.cwiseProduct(Vec2(column, row));
        drawTile(strokes, Box2(corner, corner + period));
      }
    }
  }

 private:
  Vec3 worldOf(const Vec2& point, double panel_m) const {
    return origin_ + axes_ * Vec3(point.x(), point.y(), relief_.depthAt(point.y()) + panel_m);
  }

  void drawTile(const std::vector<Stroke>& strokes, const Box2& tile) {
    const Box2 shown = tile.intersection(Box2(Vec2::Zero(), Vec2::Ones()));
    const double scale = canvas_.scaleWithin(worldOf(shown.center(), 0),
                                             shown.sizes().cwiseProduct(size_).norm() / 2);
    for (const Stroke& stroke : strokes) {
      if (stroke.clearance_m * scale < least_clearance * canvas_.unit()) {
        return;
      }
      const Segment2 line{tile.min() + tile.sizes().cwiseProduct(stroke.segment.from),
                          tile.min() + tile.sizes().cwiseProduct(stroke.segment.to)};
      double first = 0;
      double last = 1;
      if (keepPositive(line.from.x(), line.to.x(), first, last) &&
          keepPositive(1 - line.from.x(), 1 - line.to.x(), first, last) &&
          keepPositive(line.from.y(), line.to.y(), first, last) &&
          keepPositive(1 - line.from.y(), 1 - line.to.y(), first, last)) {
        drawStroke(stroke, line, first, last);
      }
    }
  }

  /// Every test depends on the whole line, not on this cell's part, so that the line runs on into
  /// the next cell.
  void drawStroke(const Stroke& stroke, const Segment2& line, double first, double last) {
    const Vec2 middle = (line.from + line.to) / 2;
    const double panel_m =
        relief_.panelDepthAt(line.from + (first + last) / 2 * (line.to - line.from));
    const Vec3 along = (worldOf(line.to, 0) - worldOf(line.from, 0)).normalized();
    const bool is_material = terminal_.sizing == Sizing::variable;
    // A material is drawn in patches, with paper between them.
    const Vec2 on_wall = on_wall_ + middle.cwiseProduct(size_);
    const double patch =
        is_material ? 0.2 * smoothNoise(on_wall.x() / 2.3, on_wall.y() / 1.3, 7) : 0;
    const double brightest = usual_brightness + (stroke.strength + patch - canvas_.threshold()) /
                                                    (is_material ? 0.14 : 0.1);
    if (brightest <= 0) {
      return;
    }
    const Vec3 sight = (worldOf(middle, 0) - canvas_.camera().pose.centre).normalized();
    const double foreshortening =
        std::abs(axes_.col(2).dot(sight)) / std::max(along.cross(sight).norm(), 0.05);
    double farthest_m = canvas_.camera().lens.focal_px * stroke.clearance_m *
                        std::min(foreshortening, 1.0) / (least_clearance * canvas_.unit());
    double width = stroke.width;
    if (stroke.cover > 0) {
      // Its nearest neighbours that are drawn lie from once to twice the least clearance away.
      const double excess =
          std::log2(farthest_m / canvas_.camera().pose.toCamera(worldOf(middle, 0)).z());
      if (std::isnan(excess) || excess <= 0) {
        return;
      }
      width = stroke.cover * least_clearance * std::exp2(excess - std::floor(excess));
      farthest_m = std::numeric_limits<double>::infinity();
    }
    const LineCanvas::WidthFunction width_at = [&](const LineCanvas::LineSample& sample) {
      return sample.depth_m < farthest_m && canvas_.brightnessAt(sample.index) < brightest &&
                     canvas_.isSeen(sample)
                 ? width
                 : 0;
    };
    const auto follow = [&](double from, double to) {
      canvas_.follow({worldOf(line.from + from * (line.to - line.from), panel_m),
                      worldOf(line.from + to * (line.to - line.from), panel_m)},
                     width_at);
    };
    if (pieces_ == nullptr) {
      follow(first, last);
      return;
    }
    for (const Ring& piece : *pieces_) {
      double from = first;
      double to = last;
      bool is_inside = true;
      for (std::size_t i = 0; i < piece.size() && is_inside; ++i) {
        const Vec2 edge = piece[(i + 1) % piece.size()] - piece[i];
        is_inside = keepPositive(cross(edge, line.from - piece[i]), cross(edge, line.to - piece[i]),
                                 from, to);
      }
      if (is_inside) {
        follow(from, to);
      }
    }
  }

  LineCanvas& canvas_;
  const Terminal& terminal_;
  Relief relief_;
  const std::vector<Ring>* pieces_;
  Vec3 origin_;
  Vec2 on_wall_;
  Vec2 size_;
  /// The instance's x and y, and its unit normal.
  Mat3 axes_;
};

}  // namespace

void drawCells(LineCanvas& canvas, const Elements& elements,
               const std::vector<std::vector<Stroke>>& strokes) {
  for (const Instance& instance : elements.instances) {
    if (!strokes[instance.terminal].empty()) {
      CellDrawer(canvas, elements, instance).draw(strokes[instance.terminal]);
    }
  }
}

}  // namespace mullion::ink
