#include "capture/stripes/straightened.h"

#include <algorithm>

#include "core/base/jobs.h"

namespace mullion::stripes {
namespace {

/// The signal without its shading, and with its contrast normalised.
Signal detailOf(const Signal& sums, const Signal& counts, double width) {
  const Signal detail =
      (sums - counts * boxMean(sums, width) / (boxMean(counts, width) + 1e-9)) / counts.max(1);
  return detail / (boxMean(detail.square(), 2 * width) + 1).sqrt();
}

Signal slopeOf(const Signal& signal) {
  Signal slope = Signal::Zero(signal.size());
  const Eigen::Index inner = signal.size() - 2;
  slope.segment(1, inner) = (signal.tail(inner) - signal.head(inner)) / 2;
  return slope;
}

Signal shifted(const Signal& signal, const Signal& by) {
  return Signal::NullaryExpr(signal.size(), [&](Eigen::Index i) {
    return valueAt(signal, static_cast<double>(i) + by[i]);
  });
}

/// A one-dimensional Lucas-Kanade step: the local shift of `own` against `model`.
Signal shiftOnto(const Signal& model, const Signal& own, const Signal& weights, double width) {
  const auto near = [&](const Signal& values) {
    return boxMean(boxMean(values * weights, width), width);
  };
  const Signal model_slope = slopeOf(model);
  const Signal own_slope = slopeOf(own);
  const Signal slope = (model_slope + own_slope) / 2;
  const Signal firmness = near(slope.square());
  // Lines that show different things must not pull each other.
  const Signal likeness = (near(model_slope * own_slope) /
                           (near(model_slope.square()) * near(own_slope.square()) + 1e-12).sqrt())
                              .max(0);
  return (2.5 * likeness).min(1) * near(slope * (model - own)) /
         (firmness + 0.05 * firmness.mean() + 1e-9);
}

}  // namespace

Straightened::Straightened(const OutlinedArea& area, const DirectionField& field) : area_(area) {
  constexpr int grid = 48;
  const Box2 bounds = boundsOf(Region{area.outline});
  Eigen::Matrix3d moments = 1e-9 * Eigen::Matrix3d::Identity();
  for (int i = 0; i < grid * grid; ++i) {
    const int row = i / grid;
    const Vec2 part = Vec2(i % grid + 0.5, row + 0.5) / grid;
    if (const Vec3 at = (bounds.min() + part.cwiseProduct(bounds.sizes())).homogeneous();
        area.holds(at.head<2>())) {
      moments += at * at.transpose();
    }
  }
  moments /= moments(2, 2);
  origin_ = moments.col(2).head<2>();
  const Eigen::Matrix2d spread = moments.topLeftCorner<2, 2>() - origin_ * origin_.transpose();
  const Vec2 along(std::cos(field.mean_angle), std::sin(field.mean_angle));
  Vec2 across = along.unitOrthogonal();
  across *= across.sum() < 0 ? -1 : 1;
  // Sample lines are sheared to run along the area, so that the middle one stays inside it.
  const double shear = along.dot(spread * across) / (across.dot(spread * across) + 1e-9);
  axes_ << across + std::clamp(shear, -2.0, 2.0) * along, along;
  for (const Vec2& corner : area.outline) {
    extent_.extend(axes_.inverse() * (corner - origin_));
  }
  followField(field);
  for (int round = 0; round < 3; ++round) {
    slideLines(sampleBands());
  }
  support_ = profile_ = Signal::Zero(crossings_[0].size());
  const std::vector<Band> bands = sampleBands();
  const double width = static_cast<double>(profile_.size()) / 3;
  for (const Band& band : bands) {
    // A band that ends must not leave a step.
    const Signal level = boxMean(band.sums, width) / (boxMean(band.counts, width) + 1e-9);
    profile_ += band.sums - band.counts * level;
    support_ += band.counts;
  }
  profile_ /= support_.max(1);
  findEnds();
}

Vec2 Straightened::pixelAt(double track, double line) const {
  const auto low =
      static_cast<std::size_t>(std::clamp(line, 0.0, static_cast<double>(crossings_.size() - 2)));
  const double before = valueAt(crossings_[low], track);
  const double across =
      before + (valueAt(crossings_[low + 1], track) - before) * (line - static_cast<double>(low));
  return origin_ + axes_ * Vec2(across, extent_.min().y() + (line + 0.5) * line_step_);
}

void Straightened::followField(const DirectionField& field) {
  constexpr double steepest = 4;
  constexpr double closest_px = 0.15;
  const int lines = std::clamp(static_cast<int>(extent_.sizes().y() / 12), 5, 28);
  line_step_ = extent_.sizes().y() / lines;
  const double margin = 0.3 * extent_.sizes().x() + 8;
  const auto tracks = static_cast<Eigen::Index>(extent_.sizes().x() + 2 * margin);
  const int middle = std::clamp(static_cast<int>(-extent_.min().y() / line_step_), 0, lines - 1);
  crossings_.resize(lines);
  crossings_[middle] =
      extent_.min().x() - margin + Signal::LinSpaced(tracks, 0, static_cast<double>(tracks - 1));
  const Eigen::Matrix2d inverse = axes_.inverse();
  const auto slope = [&](double across, double line) {
    const Vec2 at(across, extent_.min().y() + (line + 0.5) * line_step_);
    const Vec2 way = inverse * field.directionAt(origin_ + axes_ * at);
    return way.x() / std::max(way.y(), std::abs(way.x()) / steepest);
  };
  for (const int way : {-1, 1}) {
    for (int line = middle; line + way >= 0 && line + way < lines; line += way) {
      Signal& next = crossings_[line + way] = crossings_[line].unaryExpr([&](double across) {
        const double halfway = across + way * line_step_ / 2 * slope(across, line);
        return across + way * line_step_ * slope(halfway, line + way / 2.0);
      });
      for (Eigen::Index i = 1; i < tracks; ++i) {
        next[i] = std::max(next[i], next[i - 1] + closest_px);
      }
    }
  }
}

std::vector<Straightened::Band> Straightened::sampleBands() const {
  const int samples = std::clamp(static_cast<int>(line_step_), 2, 20);
  const Eigen::Index tracks = crossings_[0].size();
  std::vector<Band> bands(crossings_.size(), {Signal::Zero(tracks), Signal::Zero(tracks)});
  parallelFor(bands.size(), [&](std::size_t index) {
    for (int sample = 0; sample < samples; ++sample) {
      const double line = static_cast<double>(index) + (sample + 0.5) / samples - 0.5;
      for (int track = 0; track < tracks; ++track) {
        if (const Vec2 pixel = pixelAt(track, line); area_.holds(pixel)) {
          bands[index].sums[track] += area_.valueAt(pixel);
          bands[index].counts[track] += 1;
        }
      }
    }
  });
  return bands;
}

void Straightened::slideLines(const std::vector<Band>& bands) {
  constexpr double memory = 0.6;
  const int lines = static_cast<int>(bands.size());
  const double width = std::max(extent_.sizes().x() / 12, 12.0);
  const auto fullest = std::ranges::max_element(bands.begin() + lines / 4, bands.end() - lines / 4,
                                                {}, [](const Band& b) { return b.counts.sum(); });
  const auto middle = static_cast<int>(fullest - bands.begin());
  for (const int way : {-1, 1}) {
    Signal known = fullest->counts;
    Signal model = detailOf(fullest->sums, known, width);
    Signal shift = Signal::Zero(known.size());
    for (int line = middle + way; line >= 0 && line < lines; line += way) {
      const Band& band = bands[line];
      const Signal detail = detailOf(band.sums, band.counts, width);
      const Signal counts = shifted(band.counts, shift);
      for (int step = 0; step < 3; ++step) {
        shift += shiftOnto(model, shifted(detail, shift), known.min(counts), width);
      }
      crossings_[line] = shifted(crossings_[line], shift);
      model = (memory * known * model + counts * shifted(detail, shift)) /
              (memory * known + counts + 1e-9);
      known = memory * known + counts;
    }
  }
}

void Straightened::findEnds() {
  constexpr int steps = 200;
  Ring closed = area_.outline;
  closed.push_back(closed.front());
  Polyline rim = resampled(closed, steps);
  rim.insert(rim.end(), closed.begin(), closed.end());
  std::vector<double> tracks;
  for (const Vec2& pixel : rim) {
    const Vec2 own = axes_.inverse() * (pixel - origin_);
    const double line = (own.y() - extent_.min().y()) / line_step_ - 0.5;
    Vec2 range(0, profile_.size() - 1);
    while (range[1] - range[0] > 0.05) {
      range[cross(axes_.col(1), pixelAt(range.mean(), line) - pixel) *
                        cross(axes_.col(1), axes_.col(0)) >
                    0
                ? 1
                : 0] = range.mean();
    }
    tracks.push_back(range.mean());
  }
  std::ranges::sort(tracks);
  // A side that runs along a stripe is not drawn quite true, so its middle counts.
  const double slack = 3 + 0.004 * (tracks.back() - tracks.front());
  const auto first = std::ranges::lower_bound(tracks, tracks.front() + slack) - tracks.begin();
  const auto last = tracks.end() - std::ranges::lower_bound(tracks, tracks.back() - slack);
  ends_ = {tracks[first / 2], tracks[tracks.size() - 1 - last / 2]};
}

Polyline Straightened::trace(double track, double reach) const {
  constexpr int fine = 8;
  const int steps = fine * static_cast<int>(crossings_.size());
  const auto line_of = [](int step) { return 1.0 * step / fine - 0.5; };
  int first = steps;
  int last = 0;
  for (int step = 0; step <= steps; ++step) {
    if (area_.holds(pixelAt(track - reach, line_of(step))) ||
        area_.holds(pixelAt(track + reach, line_of(step)))) {
      first = std::min(first, step);
      last = step;
    }
  }
  if (first >= last) {
    // The track only touches a corner of the area.
    const auto away = [&](int step) {
      const Vec2 at = pixelAt(track, line_of(step));
      const auto distance = [&](const Vec2& corner) { return (corner - at).norm(); };
      return distance(std::ranges::min(area_.outline, {}, distance));
    };
    for (int step = first = 0; step <= steps; ++step) {
      first = away(step) < away(first) ? step : first;
    }
    last = first + 1;
  }
  Polyline points;
  for (int step = first; step <= last; ++step) {
    if (step == first || step == last || step % fine == fine / 2) {
      points.push_back(pixelAt(track, line_of(step)));
    }
  }
  return points;
}

}  // namespace mullion::stripes
