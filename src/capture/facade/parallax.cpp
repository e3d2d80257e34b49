#include "capture/facade/parallax.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "capture/facade/relief_fit.h"
#include "core/base/jobs.h"
#include "core/base/statistics.h"

namespace mullion::facade {
namespace {

/// Glazing bars still show at this scale.
constexpr double probe_pixels_per_m = 50;
constexpr double greatest_cell_px = 14'000;
/// The members that are swept have this many pixels together, which bounds the time.
constexpr double sweep_budget_px = 70'000;
constexpr double margin_m = 0.45;
/// How far cameras, blocks and layouts may misplace a cell.
constexpr double greatest_offset_m = 0.1;
constexpr double least_correlation = 0.3;
constexpr double least_stereo_cosine = 0.3;
/// From further aside, an opening shows little but its reveal.
constexpr double least_swept_cosine = 0.5;
/// Between two views, in metres of parallax for each metre of depth.
constexpr double least_baseline = 0.12;
constexpr std::size_t most_swept_views = 4;
/// The cost of two unrelated textures: their difference relative to their sum.
constexpr double chance_difference = 0.7;
/// A step less than this between neighbours is more often an error than not.
constexpr double flush_m = 0.06;
/// The flush threshold where no wall around a cell shows how far its block is off.
constexpr double unsure_flush_m = 0.125;

/// A sample rectified on the wall's plane, with a margin, as contrast-normalised grey.
struct Probe {
  Sample* sample = nullptr;
  cv::Mat_<float> contrast;
  cv::Mat_<std::uint8_t> grey;
  /// The camera, from the member's middle, in the face's frame.
  Vec3 eye = Vec3::UnitZ();
  double coverage = 0;
  /// How well the wall around it matches that in the member's other probes.
  double agreement = 0;

  Vec2 slope() const { return eye.head<2>() / eye.z(); }
};

/// Local contrast normalisation, which makes a picture independent of exposure.
cv::Mat contrastOf(const cv::Mat& grey) {
  constexpr double noise = 5;
  const cv::Size window(7, 7);
  cv::Mat detail;
  cv::Mat local;
  grey.convertTo(detail, CV_32F);
  cv::blur(detail, local, window);
  detail -= local;
  cv::blur(detail.mul(detail), local, window);
  cv::sqrt(local + noise * noise, local);
  return detail / local;
}

struct Match {
  /// In pixels, with y down.
  Vec2 shift = Vec2::Zero();
  double correlation = 0;
};

/// Template matching: where `pattern` lies in `picture`, which is larger by the same number of
/// pixels on each side.
Match match(const cv::Mat& picture, const cv::Mat& pattern, const cv::Mat& weights) {
  const int reach = (picture.cols - pattern.cols) / 2;
  const cv::Mat weighted = weights.empty() ? pattern : cv::Mat(pattern.mul(weights));
  cv::Mat_<float> scores(2 * reach + 1, 2 * reach + 1);
  for (int y = 0; y < scores.rows; ++y) {
    for (int x = 0; x < scores.cols; ++x) {
      scores(y, x) = static_cast<float>(picture(cv::Rect({x, y}, pattern.size())).dot(weighted));
    }
  }
  cv::Point best;
  cv::minMaxLoc(scores, nullptr, nullptr, nullptr, &best);
  if (!cv::Rect(1, 1, scores.cols - 2, scores.rows - 2).contains(best)) {
    return {};
  }
  const auto vertex = [&](const cv::Point& step) {
    const double before = scores(best - step);
    const double after = scores(best + step);
    return (after - before) / (2 * (2.0 * scores(best) - before - after) + 1e-9);
  };
  const cv::Mat found = picture(cv::Rect(best, pattern.size()));
  const double energy = found.dot(weights.empty() ? found : cv::Mat(found.mul(weights)));
  return {{best.x - reach + vertex({1, 0}), best.y - reach + vertex({0, 1})},
          scores(best) / std::sqrt(energy * weighted.dot(pattern) + 1e-9)};
}

/// One group's probes, and what is measured with them.
class Stereo {
 public:
  Stereo(GroupSamples& group, const DividedBuilding& building)
      : group_(group),
        building_(building),
        wall_m_(building.groups[building.wall_group].relief.value_or(Relief()).depth_m),
        scale_(std::min({probe_pixels_per_m, group.pixels_per_m,
                         variesAlong(group.group.sizing, 0)
                             ? 0.7 * probe_pixels_per_m
                             : std::sqrt(greatest_cell_px / group.size_m.prod())})),
        margin_(cvCeil(margin_m * scale_)),
        search_(cvCeil(greatest_offset_m * scale_)),
        members_(group.members.size()) {
    for (Sample& sample : group.samples) {
      if (sample.direction.z() > least_stereo_cosine) {
        members_[sample.member].push_back({&sample});
      }
    }
  }

  void take(std::size_t photo, const Projector& projector, const Vec3& eye) {
    for (std::size_t index = 0; index < members_.size(); ++index) {
      const auto probe = std::ranges::find(members_[index], photo,
                                           [](const Probe& one) { return one.sample->photo; });
      if (probe == members_[index].end()) {
        continue;
      }
      const Member& member = group_.members[index];
      const Frame& frame = building_.faces[member.face].face.frame;
      const Box2 box = boxOf(index, margin_);
      const cv::Size size = sizeOf(index, margin_);
      const MaskedImage picture = projector.rectify(
          {frame.toWorld(box.min()), frame.x * box.sizes().x(), frame.y * box.sizes().y()},
          size.width, size.height, greatest_offset_m, Projector::Detail::soft);
      cv::cvtColor(matOf(picture.image), probe->grey, cv::COLOR_RGB2GRAY);
      probe->coverage =
          cv::mean(maskOf(picture)(cv::Rect({margin_, margin_}, sizeOf(index, 0))))[0] / 255;
      probe->eye << frame.toPlane(eye) - member.box.center(), frame.heightOf(eye);
    }
  }

  void estimate() {
    constexpr double least_coverage = 0.6;
    for (std::size_t member = 0; member < members_.size(); ++member) {
      std::erase_if(members_[member],
                    [](const Probe& probe) { return probe.coverage < least_coverage; });
      for (Probe& probe : members_[member]) {
        probe.contrast = contrastOf(probe.grey);
      }
      registerOnWall(member);
    }
    if (!group_.group.relief) {
      group_.relief = fitRelief(sweep());
    }
  }

  /// `datum_m` is where the walls have turned out to lie. A cell that lies about there is made
  /// flush.
  void settle(double datum_m) {
    if (group_.group.sizing == Sizing::fixed) {
      registerOnEachOther();
    }
    Relief& relief = group_.relief;
    if (!group_.group.relief && relief != Relief()) {
      const bool is_flush = std::min(std::abs(relief.depth_m - datum_m), std::abs(relief.depth_m)) <
                            (3 * registered_ >= std::ssize(members_) ? flush_m : unsure_flush_m);
      const double error = is_flush ? relief.depth_m : datum_m;
      relief.depth_m -= error;
      for (const std::vector<Probe>& probes : members_) {
        for (const Probe& probe : probes) {
          probe.sample->offset_m -= error * probe.slope();
        }
      }
    }
    members_.clear();
  }

 private:
  cv::Size sizeOf(std::size_t member, int margin) const {
    const auto pixels = [&](int axis) {
      const double size = variesAlong(group_.group.sizing, axis)
                              ? group_.members[member].box.sizes()[axis]
                              : group_.size_m[axis];
      return std::max(cvRound(size * scale_), 1) + 2 * margin;
    };
    return {pixels(0), pixels(1)};
  }

  Vec2 metresPerPixel(std::size_t member) const {
    const cv::Size size = sizeOf(member, 0);
    return group_.members[member].box.sizes().cwiseQuotient(Vec2(size.width, size.height));
  }

  Box2 boxOf(std::size_t member, int margin) const {
    const Box2& box = group_.members[member].box;
    return {box.min() - margin * metresPerPixel(member),
            box.max() + margin * metresPerPixel(member)};
  }

  /// One of the probe's pictures as it would be if the cell lay at this depth.
  cv::Mat atDepth(const cv::Mat& picture, const Probe& probe, double depth_m, int margin) const {
    const std::size_t member = probe.sample->member;
    const cv::Size size = sizeOf(member, margin);
    const double zoom = probe.eye.z() / std::max(probe.eye.z() - depth_m, 0.1);
    const Vec2 shift = (probe.sample->offset_m + (1 - zoom) * probe.eye.head<2>())
                           .cwiseQuotient(metresPerPixel(member));
    const cv::Matx23d from_result(
        zoom, 0, (picture.cols - 1 - zoom * (size.width - 1)) / 2 + shift.x(), 0, zoom,
        (picture.rows - 1 - zoom * (size.height - 1)) / 2 - shift.y());
    cv::Mat result;
    cv::warpAffine(picture, result, from_result, size, cv::INTER_LINEAR | cv::WARP_INVERSE_MAP,
                   cv::BORDER_REPLICATE);
    return result;
  }

  void shift(Probe& probe, const Vec2& pixels) const {
    probe.sample->offset_m +=
        Vec2(pixels.x(), -pixels.y()).cwiseProduct(metresPerPixel(probe.sample->member));
  }

  cv::Mat weightsOf(const std::vector<Box2>& cells, std::size_t member, int margin) const {
    const cv::Size size = sizeOf(member, margin);
    cv::Mat weights;
    maskOf(cellMask(cells, building_.faces[group_.members[member].face].face, boxOf(member, margin),
                    size.width, size.height),
           size)
        .convertTo(weights, CV_32F, 1.0 / 255);
    return weights;
  }

  /// Registers a member's probes on the wall around it, against the most frontal probe. The
  /// parallax that is left is the member's own, and not an error of the blocks or the cameras.
  void registerOnWall(std::size_t member) {
    constexpr double least_wall_m2 = 0.5;
    std::vector<Probe>& probes = members_[member];
    if (probes.size() < 2) {
      return;
    }
    std::vector<Box2> walls;
    for (const auto& [floor, tile] : building_.faces[group_.members[member].face].tiles) {
      forEachLeaf(tile, [&](const Tile& leaf) {
        if (leaf.group == building_.wall_group) {
          walls.push_back(leaf.box);
        }
      });
    }
    cv::Mat weights = weightsOf(walls, member, margin_ - search_);
    // The wall's edge holds the ends of sills and the shadows of frames.
    cv::erode(weights, weights, cv::Mat(), {-1, -1}, 3);
    if (cv::sum(weights)[0] < least_wall_m2 * scale_ * scale_) {
      return;
    }
    ++registered_;
    Probe& frontal = *std::ranges::max_element(probes, {}, [](const Probe& probe) {
      return probe.coverage * probe.sample->direction.z();
    });
    const cv::Mat pattern = atDepth(frontal.contrast, frontal, wall_m_, margin_ - search_);
    for (Probe& probe : probes) {
      if (&probe == &frontal) {
        continue;
      }
      const Match found = match(atDepth(probe.contrast, probe, wall_m_, margin_), pattern, weights);
      if (found.correlation > least_correlation) {
        shift(probe, found.shift);
        probe.agreement = found.correlation;
        frontal.agreement = std::max(frontal.agreement, found.correlation);
      }
    }
  }

  /// A few sharp, clear probes that look from different sides, from left to right.
  std::vector<const Probe*> viewsToSweep(std::size_t member) const {
    constexpr double least_merit_part = 0.4;
    std::vector<const Probe*> ranked;
    for (const Probe& probe : members_[member]) {
      if (probe.sample->direction.z() > least_swept_cosine) {
        ranked.push_back(&probe);
      }
    }
    std::ranges::stable_sort(ranked, std::greater(),
                             [&](const Probe* probe) { return worthOf(*probe); });
    std::vector<const Probe*> views;
    for (const double baseline : {3 * least_baseline, least_baseline}) {
      for (const Probe* probe : ranked) {
        const bool is_new = std::ranges::all_of(views, [&](const Probe* view) {
          return (view->slope() - probe->slope()).norm() > baseline;
        });
        if (is_new && views.size() < most_swept_views &&
            worthOf(*probe) > least_merit_part * worthOf(*ranked.front())) {
          views.push_back(probe);
        }
      }
    }
    std::ranges::sort(views, {}, [](const Probe* view) { return view->slope().x(); });
    return views;
  }

  double worthOf(const Probe& probe) const {
    return std::min(probe.sample->pixels_per_m / scale_, 1.5) * probe.coverage *
           (0.5 + probe.agreement);
  }

  /// Adds the matching cost of each pair of neighbouring views at each depth, and returns the
  /// weight added. The cost is negative where the views agree and zero where they are blank, so a
  /// blank place favours no depth.
  double addToSweep(const std::vector<const Probe*>& views, Sweep& sweep) const {
    const std::size_t member = views.front()->sample->member;
    cv::Mat weights = weightsOf(group_.members[member].cells, member, 0);
    if (sweep.sizing != Sizing::fixed) {
      // A cell's edge belongs to the higher neighbour.
      cv::erode(weights, weights, cv::Mat(), {-1, -1}, 2, cv::BORDER_CONSTANT, 0);
    }
    // Lines parallel to the baseline would agree at any depth.
    const Vec2 baseline = (views.back()->slope() - views.front()->slope()).normalized();
    const cv::Matx33d along = baseline.x() * cv::Matx33d(-1, 0, 1, -2, 0, 2, -1, 0, 1) +
                              baseline.y() * cv::Matx33d(1, 2, 1, 0, 0, 0, -1, -2, -1);
    std::vector<cv::Mat> contrasts;
    for (const Probe* view : views) {
      cv::Mat slopes;
      cv::filter2D(view->grey, slopes, CV_32F, along * 0.25);
      contrasts.push_back(contrastOf(slopes));
      sweep.pictures.emplace_back(atDepth(view->grey, *view, 0, margin_));
      sweep.slopes.emplace_back(-view->slope());
    }
    const auto pixels = static_cast<double>(weights.total());
    parallelFor(sweep.costs.size(), [&](std::size_t index) {
      cv::Mat sum = cv::Mat::zeros(weights.size(), CV_32F);
      cv::Mat before;
      for (std::size_t i = 0; i < views.size(); ++i) {
        const cv::Mat next =
            atDepth(contrasts[i], *views[i], Sweep::depthOf(static_cast<double>(index)), 0);
        if (i > 0) {
          sum += cv::abs(before - next) - chance_difference * (cv::abs(before) + cv::abs(next));
        }
        before = next;
      }
      cv::resize(sum.mul(weights), sum, sweep.costs[index].size(), 0, 0, cv::INTER_AREA);
      sweep.costs[index] += sum * pixels;
    });
    return cv::sum(weights)[0] * static_cast<double>(views.size() - 1);
  }

  Sweep sweep() const {
    Sweep sweep{.sizing = group_.group.sizing, .size_m = group_.size_m, .margin_px = margin_};
    std::vector<std::pair<double, std::vector<const Probe*>>> ranked;
    for (std::size_t member = 0; member < members_.size(); ++member) {
      if (std::vector<const Probe*> views = viewsToSweep(member); views.size() > 1) {
        double merit = 0;
        for (const Probe* view : views) {
          merit += worthOf(*view);
        }
        ranked.emplace_back(merit, std::move(views));
      }
    }
    if (ranked.empty()) {
      return sweep;
    }
    std::ranges::stable_sort(ranked, std::greater(), [](const auto& entry) { return entry.first; });
    const cv::Size cell = sizeOf(0, 0);
    for (int index = 0; index <= 2 * Sweep::reach; ++index) {
      sweep.costs.emplace_back(variesAlong(sweep.sizing, 1) ? 1 : (cell.height + 1) / 2,
                               variesAlong(sweep.sizing, 0) ? 1 : (cell.width + 1) / 2, 0.0F);
    }
    double pixels = 0;
    double weight = 1;
    for (const auto& [merit, views] : ranked) {
      if (pixels < sweep_budget_px) {
        weight += addToSweep(views, sweep);
        pixels += sizeOf(views.front()->sample->member, 0).area();
      }
    }
    for (cv::Mat_<float>& cost : sweep.costs) {
      cost /= weight;
    }
    return sweep;
  }

  cv::Mat throughRelief(const Probe& probe) const {
    const Relief& relief = group_.relief;
    cv::Mat picture = atDepth(probe.contrast, probe, relief.depth_m, search_);
    for (const Panel& panel : relief.panels) {
      const cv::Rect part =
          pixelsOf({panel.low, panel.high}, sizeOf(0, 0)) + cv::Point(search_, search_);
      if (!part.empty()) {
        atDepth(probe.contrast, probe, relief.depth_m + panel.depth_m, search_)(part).copyTo(
            picture(part));
      }
    }
    return picture;
  }

  /// Shifts each probe onto the mean of all, so that views blend with no double lines.
  void registerOnEachOther() {
    const cv::Rect cell({search_, search_}, sizeOf(0, 0));
    std::vector<std::pair<Probe*, cv::Mat>> pictures;
    cv::Mat sum = cv::Mat::zeros(cell.size(), CV_32F);
    for (std::vector<Probe>& probes : members_) {
      for (Probe& probe : probes) {
        sum += worthOf(probe) * pictures.emplace_back(&probe, throughRelief(probe)).second(cell);
      }
    }
    parallelFor(pictures.size(), [&](std::size_t index) {
      const auto& [probe, picture] = pictures[index];
      if (const Match found = match(picture, sum, {}); found.correlation > least_correlation) {
        shift(*probe, found.shift);
      }
    });
  }

  GroupSamples& group_;
  const DividedBuilding& building_;
  double wall_m_;
  /// Pixels for each metre, and the probes' margin and the reach of a match in pixels.
  double scale_;
  int margin_;
  int search_;
  std::vector<std::vector<Probe>> members_;
  /// How many members have wall around them in two photos or more.
  int registered_ = 0;
};

/// The depth of most of the cells, if it is no more than blocks are usually off.
double datumOf(const std::vector<GroupSamples>& groups) {
  std::vector<double> depths;
  for (const GroupSamples& group : groups) {
    for (const Member& member : group.members) {
      const double area = member.cells.front().volume() * static_cast<double>(member.cells.size());
      depths.insert(depths.end(), std::min(cvCeil(area), 1000),
                    group.group.relief ? 0 : group.relief.depth_m);
    }
  }
  const double datum = depths.empty() ? 0 : medianOf(depths);
  return std::abs(datum) < 1.3 * flush_m ? datum : 0;
}

}  // namespace

void estimateRelief(std::vector<GroupSamples>& groups, const DividedBuilding& building,
                    const std::vector<SourcePhoto>& photos, const Progress& progress) {
  std::vector<Stereo> stereos;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const Group& group = groups[i].group;
    const bool is_estimated =
        !group.relief && i != building.wall_group && group.kind != CellKind::roof;
    const bool is_registered =
        group.sizing == Sizing::fixed && group.relief.value_or(Relief()).flare_m == 0;
    if (!groups[i].samples.empty() && (is_estimated || is_registered)) {
      stereos.emplace_back(groups[i], building);
    }
  }
  const std::vector<Volume> volumes = volumesOf(building.solids);
  parallelFor(stereos.empty() ? 0 : photos.size(), progress, "Comparing photos",
              [&](std::size_t photo) {
                const Projector projector(photos[photo], volumes);
                for (Stereo& stereo : stereos) {
                  stereo.take(photo, projector, photos[photo].camera.pose.centre);
                }
              });
  parallelFor(stereos.size(), progress, "Estimating depths",
              [&](std::size_t index) { stereos[index].estimate(); });
  const double datum_m = datumOf(groups);
  parallelFor(stereos.size(), [&](std::size_t index) { stereos[index].settle(datum_m); });
}

}  // namespace mullion::facade
