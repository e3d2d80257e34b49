#include "capture/sfm/mapper.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "capture/sfm/bundle.h"
#include "capture/sfm/track_builder.h"
#include "core/base/jobs.h"
#include "core/base/statistics.h"

namespace mullion::sfm {
namespace {

constexpr std::size_t least_inliers = 20;
constexpr double resection_sigmas = 4;
constexpr int tracks_per_view = 150;
/// Vertical edges give the up direction to a degree or two, and to a few more while the lens is a
/// guess.
constexpr double most_tilt = radians(10);

/// Whether two photos' up directions are parallel or perpendicular, since a photo may lie on its
/// side.
bool isSquare(const Vec3& one, const Vec3& other) {
  const double cosine = std::abs(one.dot(other));
  return cosine > std::cos(most_tilt) || cosine < std::sin(most_tilt);
}

/// The 2D-3D correspondences between one view's features and the scene's points.
struct PointMatches {
  std::vector<Vec3> points;
  std::vector<Observation> seen;
};

class Mapper {
 public:
  Mapper(Reconstruction& scene, const std::vector<Features>& features,
         const std::vector<Link>& links, const std::vector<std::size_t>& families)
      : scene_(scene),
        features_(features),
        links_(links),
        families_(families),
        builder_(scene, features, links) {}

  /// Whether the two photos may have different lenses. An unshared lens is only a guess, and would
  /// distort the initial pair.
  bool isSuspect(const Link& link) const {
    return families_[link.first] != families_[link.second] ||
           scene_.views[link.first].lens != families_[link.first] ||
           scene_.views[link.second].lens != families_[link.second];
  }

  /// Initialises the scene from a pair. False if the baseline is too short to give depth.
  bool start(const Link& link, double least_parallax) {
    const RayPairs rays = raysOf(scene_, features_, link, link.agreeing);
    const double sigma = raySigmaOf(scene_, link);
    if (isPureRotation(rays, 1.5 * sigma)) {
      return false;
    }
    const Reconstruction blank = scene_;
    Reconstruction best = blank;
    for (const Pose& pose : likelyPoses(link, rays, sigma)) {
      scene_ = blank;
      scene_.views[link.first].pose = Pose();
      scene_.views[link.second].pose = pose;
      for (int round = 0; round < 2; ++round) {
        builder_.rebuild();
        adjustBundle(scene_, spreadTracks(scene_, tracks_per_view),
                     {.lenses = FreeIntrinsics::none});
      }
      builder_.rebuild();
      std::vector<double> angles;
      angles.reserve(scene_.tracks.size());
      for (const Track& track : scene_.tracks) {
        angles.push_back(parallaxOf(scene_, track));
      }
      if (scene_.tracks.size() > best.tracks.size() && medianOf(angles) > least_parallax) {
        best = scene_;
      }
    }
    const bool is_sound = best.tracks.size() >= 2 * least_inliers;
    scene_ = is_sound ? best : blank;
    return is_sound;
  }

  void grow(const Progress& progress, const Watcher& watcher) {
    constexpr double growth_between_bundles = 1.3;
    builder_.rebuild();
    std::size_t bundled = scene_.solvedCount();
    std::set<std::size_t> failed;
    for (;;) {
      const auto solved = static_cast<double>(scene_.solvedCount());
      report(progress, "Placing cameras", solved / static_cast<double>(scene_.views.size()));
      const std::optional<std::size_t> view = nextView(failed);
      if (view && !place(*view)) {
        failed.insert(*view);
        continue;
      }
      if (!view && bundled == scene_.solvedCount()) {
        break;
      }
      if (!view || solved + 1 >= growth_between_bundles * static_cast<double>(bundled)) {
        adjustAll();
        bundled = scene_.solvedCount();
      } else {
        adjustAround(*view);
      }
      failed.clear();
      if (watcher) {
        watcher(scene_);
      }
    }
    closeLoops();
    adjustAll();
    std::erase_if(scene_.tracks, [](const Track& track) { return track.seen.size() < 2; });
  }

 private:
  /// The poses that pass the cheirality test for most points, and keep the two verticals parallel.
  std::vector<Pose> likelyPoses(const Link& link, const RayPairs& rays, double sigma) {
    std::vector<std::pair<double, Pose>> scored;
    for (const Pose& pose : relativePoses(rays, 1.5 * sigma)) {
      const Mat3 essential = essentialOf({}, pose);
      double score = 0;
      for (std::size_t i = 0; i < rays.first.size(); ++i) {
        const Vec3 first = rays.first[i].homogeneous();
        const Vec3 second = pose.camera_from_world.transpose() * rays.second[i].homogeneous();
        const Vec3 normal = first.cross(second);
        const bool is_ahead =
            pose.centre.cross(second).dot(normal) > 0 && pose.centre.cross(first).dot(normal) > 0;
        score +=
            is_ahead && epipolarError(essential, rays.first[i], rays.second[i]) < 3 * sigma ? 1 : 0;
      }
      scene_.views[link.first].pose = Pose();
      scene_.views[link.second].pose = pose;
      const std::optional<Vec3> up = upOf(scene_, link.first);
      scored.emplace_back(up && !standsUp(link.second, {*up}) ? score / 2 : score, pose);
    }
    std::ranges::stable_sort(scored, std::greater(), &std::pair<double, Pose>::first);
    std::vector<Pose> poses;
    for (const auto& [score, pose] : scored) {
      if (score > 0.8 * scored.front().first && poses.size() < 2) {
        poses.push_back(pose);
      }
    }
    return poses;
  }

  bool standsUp(std::size_t view, const std::vector<Vec3>& ups) const {
    const std::optional<Vec3> own = upOf(scene_, view);
    return !own || ups.empty() ||
           std::ranges::any_of(ups, [&](const Vec3& up) { return isSquare(up, *own); });
  }

  /// The other end of a link of `view`, if that is solved.
  std::optional<std::size_t> solvedPartner(const Link& link, std::size_t view) const {
    const std::size_t other = link.first == view ? link.second : link.first;
    return (link.first == view || link.second == view) && scene_.views[other].pose &&
                   !link.is_doubtful
               ? std::optional(other)
               : std::nullopt;
  }

  /// The view with the strongest link to a solved one. A photo's true neighbours match it better
  /// than photos of a similar side do, so the model goes round a building instead of folding onto
  /// itself.
  std::optional<std::size_t> nextView(const std::set<std::size_t>& failed) const {
    for (const Link& link : links_) {
      for (const std::size_t view : {link.first, link.second}) {
        if (!scene_.views[view].pose && solvedPartner(link, view) && !failed.contains(view)) {
          return view;
        }
      }
    }
    return std::nullopt;
  }

  /// The matches through links that are at least `share` as strong as the view's best link to a
  /// solved view.
  PointMatches pointMatchesOf(std::size_t view, double share) const {
    PointMatches point_matches;
    std::set<std::pair<int, int>> known;
    int strongest = 0;
    for (const Link& link : links_) {
      const std::optional<std::size_t> other = solvedPartner(link, view);
      if (!other || link.strength < share * strongest) {
        continue;
      }
      strongest = std::max(strongest, link.strength);
      for (const Match& match : link.agreeing) {
        const int own = link.first == view ? match.first : match.second;
        const int track = builder_.trackOf(*other, link.first == view ? match.second : match.first);
        if (track != TrackBuilder::no_track && known.emplace(own, track).second) {
          point_matches.points.push_back(scene_.tracks[track].point);
          point_matches.seen.push_back(builder_.observationOf(view, own));
        }
      }
    }
    // With many photos the matches grow with the overlap, and more than this place a camera no
    // better.
    constexpr std::size_t most = 1500;
    const std::size_t count = point_matches.seen.size();
    PointMatches some;
    for (std::size_t i = 0; i < std::min(count, most); ++i) {
      const std::size_t pick = i * count / std::min(count, most);
      some.points.push_back(point_matches.points[pick]);
      some.seen.push_back(point_matches.seen[pick]);
    }
    return some;
  }

  static Resection resectWith(const Lens& lens, const PointMatches& point_matches) {
    std::vector<Vec2> rays;
    rays.reserve(point_matches.seen.size());
    for (const Observation& observation : point_matches.seen) {
      rays.push_back(lens.rayFromPixel(observation.pixel));
    }
    return resect(point_matches.points, rays,
                  resection_sigmas * pixelSigmaOf(lens) / lens.focal_px);
  }

  struct Placement {
    SharedLens lens;
    Pose pose;
    std::size_t inliers = 0;
    /// Inliers, each counted by how well it fits.
    double support = 0;
  };

  static Placement placeWith(SharedLens lens, const PointMatches& point_matches,
                             bool searches_focal) {
    Resection best = resectWith(lens.lens, point_matches);
    const Lens given = lens.lens;
    // In front of one flat wall, any focal length fits about equally well.
    const std::size_t to_beat = best.inliers.size() * 11 / 10;
    std::vector<std::pair<Lens, Resection>> trials(searches_focal ? 13 : 0, {given, {}});
    parallelFor(trials.size(), [&](std::size_t i) {
      trials[i].first.focal_px *= std::pow(1.15, static_cast<double>(i) - 6);
      trials[i].second = resectWith(trials[i].first, point_matches);
    });
    for (auto& [tried, other] : trials) {
      if (other.inliers.size() > std::max(best.inliers.size(), to_beat)) {
        best = std::move(other);
        lens.lens = tried;
      }
    }
    Reconstruction alone{.lenses = {lens}, .views = {{.pose = best.pose}}};
    for (std::size_t i = 0; i < point_matches.seen.size(); ++i) {
      alone.tracks.push_back({point_matches.points[i], {point_matches.seen[i]}});
      alone.tracks.back().seen[0].view = 0;
    }
    if (best.inliers.size() >= least_inliers / 2) {
      adjustBundle(alone, best.inliers,
                   {.lenses = searches_focal ? FreeIntrinsics::focal_and_k1 : FreeIntrinsics::none,
                    .holds_points = true,
                    .tolerance = 3});
    }
    Placement placement{alone.lenses[0], *alone.views[0].pose};
    for (const Track& track : alone.tracks) {
      const double error = errorOf(alone, track.point, track.seen[0]).norm() / pixelSigmaOf(given);
      placement.inliers += error < resection_sigmas ? 1 : 0;
      placement.support += std::max(0.0, 1 - error / resection_sigmas);
    }
    return placement;
  }

  bool isKnown(std::size_t lens) const {
    return std::ranges::any_of(scene_.views,
                               [&](const View& view) { return view.pose && view.lens == lens; });
  }

  /// A portrait photo most likely has the lens of the landscape ones of its size.
  SharedLens likelyLens(std::size_t index) const {
    SharedLens likely = scene_.lenses[index];
    for (std::size_t other = 0; other < scene_.lenses.size() && !likely.is_held; ++other) {
      const auto& [lens, hint, is_held] = scene_.lenses[other];
      if (lens.width == likely.lens.height && lens.height == likely.lens.width &&
          hint == likely.focal_hint_px && isKnown(other)) {
        likely.lens.focal_px = lens.focal_px;
        likely.lens.k1 = lens.k1;
        break;
      }
    }
    return likely;
  }

  bool place(std::size_t view) {
    constexpr double least_inlier_share = 0.25;
    PointMatches point_matches = pointMatchesOf(view, 0.4);
    if (point_matches.seen.size() < 3 * least_inliers) {
      point_matches = pointMatchesOf(view, 0);
    }
    if (point_matches.seen.size() < least_inliers) {
      return false;
    }
    const auto count = static_cast<double>(point_matches.seen.size());
    const std::size_t lens = families_[view];
    const bool is_suspect = scene_.views[view].lens != lens;
    const bool is_known = isKnown(lens);
    Placement found =
        placeWith(is_known ? scene_.lenses[lens] : likelyLens(lens), point_matches, !is_known);
    // Photos of one size and no EXIF need not share a lens, and a zoom may have changed.
    bool has_own_lens = false;
    // With many photos, repeated windows alone make half of the matches outliers.
    const double usual_support = scene_.solvedCount() > 30 ? 0.3 : 0.7;
    if (is_known &&
        (is_suspect || (found.support < usual_support * count && scene_.solvedCount() > 2))) {
      const Placement zoomed = placeWith({.lens = found.lens.lens}, point_matches, true);
      has_own_lens =
          zoomed.support > 1.15 * found.support &&
          std::abs(std::log(zoomed.lens.lens.focal_px / found.lens.lens.focal_px)) > 0.05;
      found = has_own_lens ? zoomed : found;
    }
    if (found.inliers < least_inliers ||
        static_cast<double>(found.inliers) < least_inlier_share * count) {
      return false;
    }
    std::vector<Vec3> ups;
    for (std::size_t other = 0; other < scene_.views.size(); ++other) {
      if (const std::optional<Vec3> up = upOf(scene_, other)) {
        ups.push_back(*up);
      }
    }
    const std::size_t before = scene_.views[view].lens;
    scene_.views[view].lens = has_own_lens ? scene_.lenses.size() : lens;
    if (has_own_lens) {
      scene_.lenses.emplace_back();
    }
    scene_.lenses[scene_.views[view].lens] = found.lens;
    scene_.views[view].pose = found.pose;
    // A photo's own vertical may be mistaken too, so it overrules only a weak fit.
    if (found.inliers < 4 * least_inliers && !standsUp(view, ups)) {
      scene_.views[view].pose.reset();
      scene_.views[view].lens = before;
      return false;
    }
    builder_.addView(view);
    return true;
  }

  void adjustAll() {
    adjustBundle(
        scene_, spreadTracks(scene_, tracks_per_view),
        {.lenses = scene_.solvedCount() > 2 ? FreeIntrinsics::focal_and_k1 : FreeIntrinsics::none,
         .tolerance = 2});
    builder_.rebuild();
  }

  void adjustAround(std::size_t view) {
    std::vector<bool> moving(scene_.views.size());
    moving[view] = true;
    adjustBundle(
        scene_, spreadTracks(scene_, 2 * tracks_per_view, moving),
        {.lenses = FreeIntrinsics::none, .moving = moving, .tolerance = 2, .most_steps = 3});
  }

  /// The tracks that a link would join, if only drift keeps its two ends apart.
  std::vector<Track> bridgesOver(const Link& link) const {
    constexpr double most_drift = 0.04;
    constexpr std::size_t most_bridges = 100;
    const Lens& lens = scene_.lensOf(link.second);
    std::vector<Track> bridges;
    std::size_t candidates = 0;
    for (const Match& match : link.agreeing) {
      const int first = builder_.trackOf(link.first, match.first);
      const int second = builder_.trackOf(link.second, match.second);
      if (!match.is_distinct || first == second || std::min(first, second) < 0 ||
          bridges.size() == most_bridges) {
        continue;
      }
      ++candidates;
      Track bridge = scene_.tracks[first];
      const std::vector<Observation>& beyond = scene_.tracks[second].seen;
      bridge.seen.insert(bridge.seen.end(), beyond.begin(), beyond.end());
      if (errorOf(scene_, bridge.point, builder_.observationOf(link.second, match.second)).norm() <
          most_drift * lens.focal_px) {
        bridges.push_back(std::move(bridge));
      }
    }
    return 2 * bridges.size() > candidates && bridges.size() >= least_inliers / 2
               ? bridges
               : std::vector<Track>();
  }

  int closedStrength() const {
    int strength = 0;
    for (const Link& link : links_) {
      strength += builder_.closes(link) ? link.strength : 0;
    }
    return strength;
  }

  /// Loop closure. After a walk round a building, its two ends miss each other by the accumulated
  /// drift. They are pulled together, and the change is kept if more links then close.
  void closeLoops() {
    std::vector<Track> bridges;
    for (const Link& link : links_) {
      if (scene_.views[link.first].pose && scene_.views[link.second].pose &&
          !builder_.closes(link)) {
        std::ranges::move(bridgesOver(link), std::back_inserter(bridges));
      }
    }
    if (bridges.empty()) {
      return;
    }
    const Reconstruction before = scene_;
    const int strength_before = closedStrength();
    std::vector<std::size_t> chosen = spreadTracks(scene_, tracks_per_view);
    for (Track& bridge : bridges) {
      chosen.push_back(scene_.tracks.size());
      scene_.tracks.push_back(std::move(bridge));
    }
    for (const double tolerance : {30.0, 3.0}) {
      adjustBundle(scene_, chosen, {.tolerance = tolerance});
    }
    builder_.rebuild();
    if (closedStrength() <= strength_before) {
      scene_ = before;
      builder_.rebuild();
    }
  }

  Reconstruction& scene_;
  const std::vector<Features>& features_;
  const std::vector<Link>& links_;
  const std::vector<std::size_t>& families_;
  TrackBuilder builder_;
};

/// Starts `scene` from the strongest link that gives depth and has an end which is not `passed`.
bool startScene(Mapper& mapper, const std::vector<Link>& links, const std::vector<bool>& passed) {
  constexpr std::size_t most_tries = 25;
  std::vector<const Link*> open;
  for (const Link& link : links) {
    if (!link.is_doubtful && (!passed[link.first] || !passed[link.second])) {
      open.push_back(&link);
    }
  }
  std::ranges::stable_partition(open, [&](const Link* link) { return !mapper.isSuspect(*link); });
  // Where photos are many, the strongest links are all between near neighbours.
  const std::size_t stride = open.size() / (2 * most_tries) + 1;
  for (const double least_parallax : {radians(5), radians(1.5)}) {
    for (std::size_t i = 0; i < open.size() && i < most_tries * stride; i += stride) {
      if (mapper.start(*open[i], least_parallax)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

std::optional<Vec3> upOf(const Reconstruction& scene, std::size_t view) {
  const std::optional<Vec3>& zenith = scene.views[view].zenith;
  if (!zenith || !scene.views[view].pose) {
    return std::nullopt;
  }
  const Lens& lens = scene.lensOf(view);
  const Vec2 aside = (zenith->head<2>() - lens.principal_px * zenith->z()) / lens.focal_px;
  return (scene.views[view].pose->camera_from_world.transpose() *
          Vec3(aside.x(), aside.y(), zenith->z()))
      .normalized();
}

void placeViews(Reconstruction& scene, const std::vector<Features>& features,
                const std::vector<Link>& links, const std::vector<std::size_t>& families,
                const Progress& progress, const Watcher& watcher) {
  constexpr int most_starts = 3;
  if (scene.solvedCount() > 0) {
    Mapper(scene, features, links, families).grow(progress, watcher);
    return;
  }
  const Reconstruction blank = scene;
  const std::vector<std::size_t> groups = groupsOf(scene.views.size(), links);
  // Views of earlier starts, and those of groups too small to do better.
  std::vector<bool> passed(scene.views.size());
  for (int start = 0; start < most_starts; ++start) {
    Reconstruction tried = blank;
    Mapper mapper(tried, features, links, families);
    if (!startScene(mapper, links, passed)) {
      break;
    }
    mapper.grow(progress, start == 0 ? watcher : Watcher());
    const auto most = static_cast<double>(std::max(tried.solvedCount(), scene.solvedCount()));
    for (std::size_t view = 0; view < passed.size(); ++view) {
      passed[view] = passed[view] || tried.views[view].pose ||
                     static_cast<double>(std::ranges::count(groups, groups[view])) <= 1.1 * most;
    }
    if (tried.solvedCount() > scene.solvedCount()) {
      scene = std::move(tried);
    }
  }
}

}  // namespace mullion::sfm
