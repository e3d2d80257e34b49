#include "capture/mesh/mesh_massing.h"

#include <fmt/format.h>

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/mesh/drawn_massing.h"
#include "core/base/rounding.h"
#include "core/base/statistics.h"
#include "core/geometry/polygon.h"

namespace mullion::mesh {
namespace {

using Heights = cv::Mat_<float>;

constexpr int long_side_px = 160;
/// A block must add this much of the whole volume.
constexpr double least_share = 0.012;

double quantile(const Heights& heights, double part) {
  return mullion::quantile({heights.begin(), heights.end()}, part);
}

struct Roof {
  BlockKind kind = BlockKind::box;
  bool runs_across = false;
  double rise = 0;

  /// `place` is from the middle of a rectangle of this size.
  double heightAt(const Vec2& place, const Vec2& size) const {
    const Vec2 inward = size / 2 - place.cwiseAbs();
    const double part = kind == BlockKind::hip
                            ? inward.minCoeff() / size.minCoeff()
                            : inward[runs_across ? 0 : 1] / size[runs_across ? 0 : 1];
    return kind == BlockKind::box ? 0 : 2 * rise * std::max(part, 0.0);
  }
};

/// Plans run along the frame's x and z.
class Fitter {
 public:
  explicit Fitter(const Assembly& assembly)
      : assembly_(assembly), soup_(assembly.soup()), bounds_(boundsOf(soup_)) {
    bounds_.min().y() = groundOf(soup_);
    const Vec2 size = plan(bounds_.sizes());
    pixel_m_ = std::max(size.maxCoeff() / long_side_px, 1e-3);
    heights_ = Heights::zeros(cvCeil(size.y() / pixel_m_) + 1, cvCeil(size.x() / pixel_m_) + 1);
    for (const Triangle& triangle : soup_) {
      raise(triangle);
    }
    // Neither a pole nor a slit is any part of the bulk.
    cv::morphologyEx(heights_, heights_, cv::MORPH_CLOSE, cv::Mat::ones(5, 5, CV_8U));
    cv::morphologyEx(heights_, heights_, cv::MORPH_OPEN, cv::Mat::ones(3, 3, CV_8U));
    covered_ = Heights::zeros(heights_.size());
  }

  Massing fit() && {
    constexpr int most_blocks = 16;
    if (isSquare()) {
      const std::array walls{wallsAcross(0), wallsAcross(1)};
      while (std::ssize(massing_.blocks) < most_blocks && addBestBox(walls)) {
      }
    } else {
      addPrisms();
    }
    if (massing_.blocks.empty()) {
      add(BlockKind::box, Box2(plan(bounds_.min()), plan(bounds_.max())), 0, bounds_.sizes().y());
    }
    return std::move(massing_);
  }

 private:
  static Vec2 plan(const Vec3& point) { return {point.x(), point.z()}; }
  Vec2 placeOf(const cv::Point& pixel) const {
    return plan(bounds_.min()) + pixel_m_ * Vec2(pixel.x + 0.5, pixel.y + 0.5);
  }
  cv::Rect pixelsOf(const Box2& box) const {
    const auto pixel = [&](const Vec2& place) {
      const Vec2 at = (place - plan(bounds_.min())) / pixel_m_;
      return cv::Point(cvRound(at.x()), cvRound(at.y()));
    };
    return cv::Rect(pixel(box.min()), pixel(box.max())) & cv::Rect({}, heights_.size());
  }

  void raise(const Triangle& triangle) {
    const Vec2 start = plan(triangle.at(0));
    const Vec2 one = plan(triangle.at(1)) - start;
    const Vec2 two = plan(triangle.at(2)) - start;
    const double area = cross(one, two);
    const auto lift = [&](const cv::Point& pixel, double height) {
      heights_(pixel) = std::max(heights_(pixel), static_cast<float>(height - bounds_.min().y()));
    };
    const cv::Rect box = pixelsOf(Box2(start).extend(start + one).extend(start + two));
    for (int i = 0; i < box.area() && std::abs(area) > 1e-9; ++i) {
      const cv::Point pixel = box.tl() + cv::Point(i % box.width, i / box.width);
      const Vec2 offset = placeOf(pixel) - start;
      const Vec2 parts = Vec2(cross(offset, two), cross(one, offset)) / area;
      if (parts.minCoeff() > -1e-6 && parts.sum() < 1 + 1e-6) {
        lift(pixel, (1 - parts.sum()) * triangle.at(0).y() + parts.x() * triangle.at(1).y() +
                        parts.y() * triangle.at(2).y());
      }
    }
  }

  bool isSquare() const {
    double balance = 0;
    for (const Triangle& triangle : soup_) {
      const Vec2 span = plan(triangle.span()).cwiseAbs();
      if (std::abs(triangle.span().y()) < 0.1 * span.norm()) {
        balance += span.norm() * (span.minCoeff() < 0.03 * span.maxCoeff() ? 1 : -1);
      }
    }
    return balance >= 0;
  }

  /// The sorted coordinates of the largest walls, along one axis of the plan.
  std::vector<double> wallsAcross(int way) const {
    constexpr std::size_t most_walls = 16;
    const double least_apart = std::max(0.6, 3 * pixel_m_);
    std::map<double, double> areas;
    for (const Triangle& triangle : soup_) {
      const double area = std::abs(plan(triangle.span())[way]);
      if (area > 0.995 * triangle.span().norm()) {
        areas[std::round(100 * plan(triangle.centre())[way]) / 100] += area;
      }
    }
    std::vector<std::pair<double, double>> ranked(areas.begin(), areas.end());
    const double middle = plan(bounds_.center())[way];
    // Of a wall's two faces, the outer is wanted.
    std::ranges::stable_sort(ranked, std::greater(), [&](const auto& wall) {
      return wall.second * (1 + std::abs(wall.first - middle) / (pixel_m_ * long_side_px));
    });
    std::vector<double> walls;
    for (const auto& [place, area] : ranked) {
      const auto is_near = [&, own = place](double other) {
        return std::abs(other - own) < least_apart;
      };
      if (walls.size() < most_walls && area > 0.02 * ranked[0].second &&
          std::ranges::none_of(walls, is_near)) {
        walls.push_back(place);
      }
    }
    if (walls.size() < 2) {
      walls = {plan(bounds_.min())[way], plan(bounds_.max())[way]};
    }
    std::ranges::sort(walls);
    return walls;
  }

  bool addBestBox(const std::array<std::vector<double>, 2>& walls) {
    const auto box_of = [&](const cv::Rect& cells) {
      return Box2(Vec2(walls[0][cells.x], walls[1][cells.y]),
                  Vec2(walls[0][cells.br().x], walls[1][cells.br().y]));
    };
    const cv::Size size(static_cast<int>(walls[0].size()) - 1,
                        static_cast<int>(walls[1].size()) - 1);
    Heights lows(size, 0);
    Heights done(size, 0);
    Heights areas(size, 0);
    for (int i = 0; i < size.area(); ++i) {
      if (const cv::Rect pixels = pixelsOf(box_of({i % size.width, i / size.width, 1, 1}));
          !pixels.empty()) {
        lows(i) = static_cast<float>(quantile(heights_(pixels), 0.1));
        done(i) = static_cast<float>(cv::mean(covered_(pixels))[0]);
        areas(i) = static_cast<float>(pixels.area());
      }
    }
    double most = least_share * cv::sum(heights_)[0];
    std::optional<std::pair<Box2, double>> best;
    for (int first = 0; first < size.area(); ++first) {
      for (int last = first; last < size.area(); ++last) {
        const cv::Rect cells(first % size.width, first / size.width,
                             last % size.width - first % size.width + 1,
                             last / size.width - first / size.width + 1);
        if (cells.width < 1) {
          continue;
        }
        double height = 0;
        cv::minMaxLoc(lows(cells), &height);
        double gain = 0;
        for (int i = 0; i < cells.area(); ++i) {
          const cv::Point cell = cells.tl() + cv::Point(i % cells.width, i / cells.width);
          gain += areas(cell) * std::max(height - done(cell), 0.0);
        }
        if (gain > most) {
          most = gain;
          best = {box_of(cells), height};
        }
      }
    }
    if (best) {
      addBox(best->first, best->second);
    }
    return best.has_value();
  }

  void addBox(const Box2& box, double height) {
    const cv::Rect pixels = pixelsOf(box);
    const auto for_each_pixel = [&](const Roof& roof, const auto& visit) {
      for (int i = 0; i < pixels.area(); ++i) {
        const cv::Point pixel = pixels.tl() + cv::Point(i % pixels.width, i / pixels.width);
        visit(pixel, height + roof.heightAt(placeOf(pixel) - box.center(), box.sizes()));
      }
    };
    Roof best;
    double least = std::numeric_limits<double>::infinity();
    std::vector<Roof> roofs{{}};
    for (const double part : {0.7, 0.85, 0.99}) {
      const double rise = quantile(heights_(pixels), part) - height;
      roofs.insert(roofs.end(), {{BlockKind::gable, false, rise},
                                 {BlockKind::gable, true, rise},
                                 {BlockKind::hip, box.sizes().y() > box.sizes().x(), rise}});
    }
    for (const Roof& roof : roofs) {
      // Mesh above a roof may be another block; mesh below it counts against the roof.
      double fit_error = 0;
      for_each_pixel(roof, [&](const cv::Point& pixel, double top) {
        fit_error +=
            std::min(std::abs(heights_(pixel) - top), 1.0) * (heights_(pixel) < top ? 1.5 : 1);
      });
      fit_error *= roof.kind == BlockKind::box ? 0.75 : 1;
      if (fit_error < least &&
          (roof.kind == BlockKind::box || roof.rise > 0.06 * box.sizes().minCoeff())) {
        least = fit_error;
        best = roof;
      }
    }
    for_each_pixel(best, [&](const cv::Point& pixel, double top) {
      covered_(pixel) = std::max(covered_(pixel), static_cast<float>(top));
    });
    add(BlockKind::box, box, 0, height);
    if (best.kind != BlockKind::box) {
      Block& roof = add(best.kind, box, height, best.rise);
      if (best.runs_across) {
        std::swap(roof.size[0], roof.size[1]);
        roof.turn = 90;
      }
    }
  }

  /// The outlines at the heights that add most.
  void addPrisms() {
    constexpr int most_levels = 4;
    for (int level = 0; level < most_levels; ++level) {
      double most = 4 * least_share * cv::sum(heights_)[0];
      double best = 0;
      for (int step = 1; step <= 40; ++step) {
        const double height = quantile(heights_, step / 40.0);
        const Heights added = cv::max(height - covered_, 0);
        const cv::Mat under = heights_ > height - 0.01;
        const double gain = cv::mean(added, under)[0] * cv::countNonZero(under);
        best = gain > most ? height : best;
        most = std::max(most, gain);
      }
      if (best == 0) {
        return;
      }
      const cv::Mat under = heights_ > best - 0.01;
      covered_.setTo(best, under & (covered_ < best));
      std::vector<std::vector<cv::Point>> contours;
      cv::findContours(under, contours, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_NONE);
      for (std::vector<cv::Point>& contour : contours) {
        cv::approxPolyDP(std::vector(contour), contour, 1.2, true);
        Ring ring;
        std::ranges::transform(contour, std::back_inserter(ring),
                               [&](const cv::Point& pixel) { return placeOf(pixel); });
        if (cv::contourArea(contour) > 0.01 * heights_.size().area() && isSimple({ring})) {
          addPrism(ring, best);
        }
      }
    }
  }

  void addPrism(const Ring& ring, double height) {
    const Box2 box = boundsOf({ring});
    ExpressionRing& outline = add(BlockKind::prism, box, 0, height).footprint.emplace_back();
    for (const Vec2& point : ring) {
      outline.push_back({toMillimetres(point.x() - box.center().x()),
                         toMillimetres(box.center().y() - point.y())});
    }
  }

  /// The first block carries the others.
  Block& add(BlockKind kind, const Box2& box, double foot, double height) {
    constexpr double least_m = 0.01;
    const bool is_first = massing_.blocks.empty();
    const Vec3 own(box.center().x(), bounds_.min().y() + foot, box.center().y());
    first_ = is_first ? own : first_;
    const Vec3 place = is_first ? Vec3(assembly_.worldFromOwn() * own)
                                : Assembly().worldFromOwn() * (own - first_);
    const Vec3 size = Vec3(box.sizes().x(), box.sizes().y(), height).cwiseMax(least_m);
    return massing_.blocks.emplace_back(Block{
        .name = is_first ? "main"
                         : fmt::format("{}{}", foot > 0 ? "roof" : "block", massing_.blocks.size()),
        .kind = kind,
        .parent = is_first ? "" : "main",
        .size = {toMillimetres(size.x()), toMillimetres(size.y()), toMillimetres(size.z())},
        .position = {toMillimetres(place.x()), toMillimetres(place.y()), toMillimetres(place.z())},
        .turn = is_first ? degrees(assembly_.turn_radians) : 0});
  }

  const Assembly& assembly_;
  Soup soup_;
  Box3 bounds_;
  double pixel_m_ = 1;
  Heights heights_;
  Heights covered_;
  Massing massing_;
  Vec3 first_ = Vec3::Zero();
};

}  // namespace

double groundOf(const Soup& soup) {
  constexpr int side = 24;
  const Box3 bounds = boundsOf(soup);
  const Eigen::Array3d size = bounds.sizes().cwiseMax(1e-3);
  // For each cell of the plan, the foot of its walls as a part of the height.
  Eigen::ArrayXXd lowest = Eigen::ArrayXXd::Ones(side + 1, side + 1);
  for (const Triangle& triangle : soup) {
    for (int i = 0; i < 3 && std::abs(triangle.span().normalized().y()) < 0.1; ++i) {
      const Eigen::Array3d from = (triangle.at(i) - bounds.min()).array() / size;
      const Eigen::Array3d way = (triangle.at((i + 1) % 3) - triangle.at(i)).array() / size;
      const int steps = static_cast<int>(2 * side * way.abs().maxCoeff()) + 1;
      for (int step = 0; step < steps; ++step) {
        const Eigen::Array3d at = from + way * step / steps;
        double& foot = lowest(std::lround(side * at.x()), std::lround(side * at.z()));
        foot = std::min(foot, at.y());
      }
    }
  }
  std::vector<double> feet;
  std::ranges::copy_if(lowest.reshaped(), std::back_inserter(feet),
                       [](double foot) { return foot < 0.15; });
  std::ranges::sort(feet);
  // On level ground, many feet share a height.
  const std::size_t many = feet.size() * 2 / 5;
  for (std::size_t i = 0; i + many < feet.size(); ++i) {
    if (feet[i + many] - feet[i] < 0.002) {
      return bounds.min().y();
    }
  }
  return bounds.min().y() + (feet.empty() ? 0 : size.y() * feet[feet.size() * 19 / 20]);
}

Massing massingOf(const Assembly& assembly) {
  std::optional<Massing> drawn = drawnMassingOf(assembly);
  return drawn ? std::move(*drawn) : Fitter(assembly).fit();
}

}  // namespace mullion::mesh
