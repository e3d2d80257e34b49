#include "capture/facade/relief_fit.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <optional>

#include "capture/facade/mat_view.h"

namespace mullion::facade {
namespace {

constexpr std::size_t most_boxes = 3;
/// A box must lower the cost by this much per unit of area, so that it does not spread over
/// textureless places.
constexpr double area_cost = 0.015;
/// To be accepted, a box must lower the mean cost of the whole cell, and of its own area, by these
/// amounts.
constexpr double least_gain = 0.012;
constexpr double least_own_gain = 0.06;
/// A smaller step cannot be told from the errors of cameras.
constexpr int least_steps = 2;
constexpr double least_side_m = 0.1;
/// How far the sweep misplaces an edge.
constexpr double blur_m = 0.05;

/// A rectangle of the sweep's pixels at one of its depths.
struct Slab {
  cv::Rect rect;
  int index = Sweep::reach;
  double gain = 0;
};

/// The rectangle with the greatest sum, by Kadane's scan for each pair of columns.
Slab richestIn(const cv::Mat_<float>& gains, const cv::Size& least) {
  cv::Mat_<double> sums;
  cv::integral(gains.t(), sums, CV_64F);
  Slab best;
  for (int left = 0; left < gains.cols; ++left) {
    for (int right = left + least.width; right <= gains.cols; ++right) {
      const auto above = [&, from = sums[left], to = sums[right]](int y) {
        return to[y] - from[y];
      };
      for (int bottom = least.height, top = 0; bottom <= gains.rows; ++bottom) {
        top = above(bottom - least.height) <= above(top) ? bottom - least.height : top;
        if (above(bottom) - above(top) > best.gain) {
          best = {{left, top, right - left, bottom - top}, 0, above(bottom) - above(top)};
        }
      }
    }
  }
  return best;
}

/// Reflections and the sides of neighbours agree by chance at some depth. They give panels that
/// lie to one side with no twin on the other, or that a later one hides nearly whole.
void dropStrays(std::vector<Panel>& panels) {
  constexpr double large_part = 0.2;
  constexpr double hidden_part = 0.75;
  constexpr double twin_depth_m = 0.05;
  const std::vector<Panel> all = std::exchange(panels, {});
  for (auto panel = all.begin(); panel != all.end(); ++panel) {
    const Box2 box(panel->low, panel->high);
    const auto is_twin = [&](const Panel& other) {
      return other.contains({1 - box.center().x(), box.center().y()}) &&
             std::abs(other.depth_m - panel->depth_m) < twin_depth_m;
    };
    const auto hides = [&](const Panel& other) {
      const Box2 both = box.intersection(Box2(other.low, other.high));
      return !both.isEmpty() && both.volume() > hidden_part * box.volume();
    };
    if ((box.volume() > large_part || std::ranges::any_of(all, is_twin)) &&
        std::none_of(panel + 1, all.end(), hides)) {
      panels.push_back(*panel);
    }
  }
}

class Fitter {
 public:
  explicit Fitter(const Sweep& sweep) : sweep_(sweep), size_(sweep.costs.front().size()) {}

  Relief fit() && {
    Relief relief{.depth_m = fitBase()};
    while (slabs_.size() < most_boxes && addSlab()) {
    }
    const cv::Mat owners = ownersOf();
    for (int i = 0; i < std::ssize(slabs_); ++i) {
      const cv::Rect& rect = slabs_[i].rect;
      Panel panel{{1.0 * rect.x / size_.width, 1 - 1.0 * rect.br().y / size_.height},
                  {1.0 * rect.br().x / size_.width, 1 - 1.0 * rect.y / size_.height},
                  finerDepth(slabs_[i].index, owners == i)};
      snap(panel, relief.depth_m + relief.panelDepthAt((panel.low + panel.high) / 2));
      for (const Panel& earlier : relief.panels) {
        align(panel.low, earlier.low);
        align(panel.high, earlier.high);
      }
      if (panel.low.isZero() && panel.high.isOnes()) {
        relief = {.depth_m = panel.depth_m};
      } else if ((panel.high - panel.low).cwiseProduct(sweep_.size_m).minCoeff() >
                 blur_m + least_side_m / 2) {
        panel.depth_m -= relief.depth_m;
        relief.panels.push_back(panel);
      }
    }
    dropStrays(relief.panels);
    return relief;
  }

 private:
  /// Sides that nearly meet would leave a sliver between them.
  void align(Vec2& corner, const Vec2& other) const {
    constexpr double sliver_m = 0.07;
    corner = ((corner - other).cwiseProduct(sweep_.size_m).array().abs() < sliver_m)
                 .select(other, corner);
  }

  /// The depth of the cell's rim, or of all of a cell that repeats.
  double fitBase() {
    constexpr double rim_m = 0.18;
    /// So near the wall, little is lost by being wrong.
    constexpr int near_steps = 2;
    const Vec2 rim = (rim_m / sweep_.size_m.array()).min(0.5);
    cv::Mat mask(size_, CV_8U, 255);
    if (sweep_.sizing == Sizing::fixed) {
      // The cell's edge belongs to the higher neighbour.
      mask = 0;
      mask(pixelsOf({rim / 3, Vec2::Ones() - rim / 3}, size_)) = 255;
      mask(pixelsOf({rim, Vec2::Ones() - rim}, size_)) = 0;
    }
    std::vector<double> costs;
    costs.reserve(sweep_.costs.size());
    for (const cv::Mat_<float>& cost : sweep_.costs) {
      costs.push_back(cv::mean(cost, mask)[0]);
    }
    const int best = static_cast<int>(std::ranges::min_element(costs) - costs.begin());
    const double needed =
        std::abs(best - base_) <= near_steps ? area_cost : area_cost + least_own_gain;
    if (best == 0 || best + 1 == std::ssize(costs) || costs[best] > costs[base_] - needed) {
      return 0;
    }
    base_ = best;
    return finerDepth(best, mask);
  }

  /// The slab that is on top at each place; -1 for none.
  cv::Mat ownersOf() const {
    cv::Mat owners(size_, CV_32S, -1);
    for (int i = 0; i < std::ssize(slabs_); ++i) {
      owners(slabs_[i].rect) = i;
    }
    return owners;
  }

  /// Adds the slab that gains most, over the others or under them. False if none is worth it.
  bool addSlab() {
    const auto least = [&](int axis, int pixels) {
      return std::min(cvCeil(least_side_m / sweep_.size_m[axis] * pixels), pixels);
    };
    cv::Mat current = sweep_.costs[base_].clone();
    cv::Mat indices(size_, CV_32S, base_);
    for (const Slab& slab : slabs_) {
      sweep_.costs[slab.index](slab.rect).copyTo(current(slab.rect));
      indices(slab.rect) = slab.index;
    }
    Slab best{.gain = least_gain * size_.area()};
    std::optional<bool> is_under;
    // The ends of the sweep stand for all that lies beyond, such as a tree.
    for (int index = 1; index + 1 < std::ssize(sweep_.costs); ++index) {
      cv::Mat gains = current - sweep_.costs[index] - area_cost;
      gains.setTo(-area_cost, cv::abs(indices - index) < least_steps);
      for (const bool under : {false, true}) {
        if (under) {
          gains.setTo(0, ownersOf() >= 0);
        }
        if ((under && slabs_.empty()) || cv::sum(cv::max(gains, 0))[0] <= best.gain) {
          break;
        }
        const Slab found = richestIn(gains, {least(0, size_.width), least(1, size_.height)});
        const int area = under ? cv::countNonZero(ownersOf()(found.rect) < 0) : found.rect.area();
        if (found.gain > best.gain && found.gain > least_own_gain * area) {
          best = {found.rect, index, found.gain};
          is_under = under;
        }
      }
    }
    if (is_under) {
      slabs_.insert(*is_under ? slabs_.begin() : slabs_.end(), best);
    }
    return is_under.has_value();
  }

  /// The depth to the millimetre, by a parabola through the costs about a step.
  double finerDepth(int index, const cv::Mat& mask) const {
    const auto cost = [&](int step) { return cv::mean(sweep_.costs[index + step], mask)[0]; };
    const double bend = cost(-1) + cost(1) - 2 * cost(0);
    const double shift = bend > 0 ? std::clamp((cost(-1) - cost(1)) / (2 * bend), -1.0, 1.0) : 0;
    return std::round(1000 * Sweep::depthOf(index + shift)) / 1000;
  }

  /// How strong an edge most pictures have at `place` along an axis of the unit square, if it lies
  /// at this depth and runs the length of the panel.
  double edgeAt(const Panel& panel, int axis, double place, double depth_m) const {
    constexpr int width_px = 2;
    constexpr double noise = 3;
    double sum = 0;
    for (std::size_t i = 0; i < sweep_.pictures.size(); ++i) {
      const cv::Mat_<float>& picture = sweep_.pictures[i];
      const Vec2 size(picture.cols, picture.rows);
      const auto pixel = [&](Vec2 point) {
        point[axis] = place;
        point += (depth_m * sweep_.slopes[i]).cwiseQuotient(sweep_.size_m);
        point.y() = 1 - point.y();
        const Vec2 at = point.array() * (size.array() - 2 * sweep_.margin_px) + sweep_.margin_px;
        const Vec2 inside = at.array().max(width_px).min(size.array() - width_px);
        return cv::Point(cvRound(inside.x()), cvRound(inside.y()));
      };
      const cv::Point step = axis == 0 ? cv::Point(width_px, 0) : cv::Point(0, width_px);
      const cv::Rect line = cv::Rect(pixel(panel.low), pixel(panel.high)) + cv::Size(step);
      const double strength =
          line.empty() ? 0 : cv::mean(picture(line))[0] - cv::mean(picture(line - step))[0];
      sum += std::log(std::abs(strength) + noise);
    }
    return std::exp(sum / static_cast<double>(sweep_.pictures.size()));
  }

  /// How much worse the photos agree between a side of the panel and `place` at the panel's depth
  /// than at about the one around it, summed over the metres between them.
  double lossOver(const Panel& panel, int axis, int out, double place, double around_m) const {
    Box2 strip(panel.low, panel.high);
    (out < 0 ? strip.max() : strip.min())[axis] = (out < 0 ? panel.low : panel.high)[axis];
    (out < 0 ? strip.min() : strip.max())[axis] = place;
    const cv::Rect rect = pixelsOf(strip, size_);
    if (strip.isEmpty() || rect.empty()) {
      return 0;
    }
    const auto cost = [&](double depth_m) {
      const int index = std::clamp(cvRound(depth_m / Sweep::step_m), -Sweep::reach, Sweep::reach);
      return cv::mean(sweep_.costs[Sweep::reach + index](rect))[0];
    };
    const double around = std::min(cost(around_m), cost(around_m + (panel.depth_m - around_m) / 3));
    return std::max(cost(panel.depth_m) - around, 0.0) * strip.sizes()[axis] * sweep_.size_m[axis];
  }

  /// A place for a side of a panel, by its distance from the same side of the cell.
  struct Edge {
    double inset_m = 0;
    double score = 0;
  };

  /// The sweep blurs a step, and misses the strip beside it that only some photos see. So a side
  /// moves to an edge nearby, which belongs to the higher surface. `out` is -1 for the low side.
  std::vector<Edge> edgesNear(const Panel& panel, int axis, int out, double around_m) const {
    constexpr double step_m = 0.01;
    constexpr double bearable_loss_m = 0.012;
    const double size = sweep_.size_m[axis];
    const double inset = size * (out < 0 ? panel.low[axis] : 1 - panel.high[axis]);
    if (inset <= 0) {
      return {{0, 1}};
    }
    std::vector<double> hidden;
    hidden.reserve(sweep_.slopes.size());
    for (const Vec2& slope : sweep_.slopes) {
      hidden.push_back(std::max(std::min(panel.depth_m - around_m, 0.0) * slope[axis] * out, 0.0));
    }
    std::ranges::sort(hidden);
    // A strip that all photos miss looks alike in all of them, so the sweep runs on over it.
    const double missed_by_all = hidden[hidden.size() / 8];
    const double missed_by_some = hidden[hidden.size() * 7 / 8] - missed_by_all;
    const double expected = inset - (missed_by_some - missed_by_all) / 2;
    const double spread = blur_m + (missed_by_some + missed_by_all) / 2;
    std::vector<Edge> edges;
    for (int i = -cvRound(2 * spread / step_m); i * step_m < 2 * spread; ++i) {
      const double at = std::clamp(expected + i * step_m, 0.0, size);
      const double place = out < 0 ? at / size : 1 - at / size;
      const double doubt = std::pow(i * step_m / spread, 2) / 2 +
                           lossOver(panel, axis, out, place, around_m) / bearable_loss_m;
      edges.push_back(
          {at, edgeAt(panel, axis, place, std::max(panel.depth_m, around_m)) * std::exp(-doubt)});
    }
    return edges;
  }

  void snap(Panel& panel, double around_m) const {
    /// Most features stand in the middle of their cell, which earns this bonus.
    constexpr double centred_bonus = 1;
    const Panel rough = panel;
    for (int axis = 0; axis < 2; ++axis) {
      const auto part = [&](const Edge& edge) {
        return edge.inset_m < blur_m ? 0
                                     : std::round(1000 * edge.inset_m / sweep_.size_m[axis]) / 1000;
      };
      const std::vector<Edge> highs = edgesNear(rough, axis, 1, around_m);
      double best = 0;
      for (const Edge& low : edgesNear(rough, axis, -1, around_m)) {
        for (const Edge& high : highs) {
          const double centred =
              axis == 0 ? std::exp(-std::pow((low.inset_m - high.inset_m) / (2 * blur_m), 2)) : 0;
          const double score = low.score * high.score * (1 + centred_bonus * centred);
          if (score > best && low.inset_m + high.inset_m < sweep_.size_m[axis] - blur_m) {
            best = score;
            panel.low[axis] = part(low);
            panel.high[axis] = 1 - part(high);
          }
        }
      }
    }
  }

  const Sweep& sweep_;
  cv::Size size_;
  /// The step at which the cell lies where no slab does.
  int base_ = Sweep::reach;
  /// Later slabs lie over earlier ones.
  std::vector<Slab> slabs_;
};

}  // namespace

Relief fitRelief(const Sweep& sweep) {
  return sweep.costs.empty() ? Relief() : Fitter(sweep).fit();
}

}  // namespace mullion::facade
