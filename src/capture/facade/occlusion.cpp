#include "capture/facade/occlusion.h"

#include <map>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "core/base/statistics.h"

namespace mullion::facade {
namespace {

/// With fewer samples, there is no majority.
constexpr std::size_t least_witnesses = 3;
constexpr double least_resolution_part = 0.7;
/// In median deviations: about three standard deviations.
constexpr double greatest_deviation = 4.5;
// Differences that never count, in levels of 255, however alike the group is.
constexpr double harmless_lightness = 16;
constexpr double harmless_hue = 5;
/// A hedge can hide a plinth in most photos and so win the vote. Green is therefore believed only
/// where nearly all agree on it.
constexpr double green_agreement = 0.9;

/// Glass and curtains may be green too, but paler.
bool isLeafGreen(const Vec3& rgb) {
  return rgb[1] > 1.08 * rgb[0] + 2 && rgb[1] > 1.15 * rgb[2] + 2 && rgb[2] < 120;
}

/// Lightness, red against green, and yellow against blue.
Vec3 opponentOf(const Vec3& rgb) {
  return {rgb.mean(), (rgb[0] - rgb[1]) / 2, (rgb[0] + rgb[1] - 2 * rgb[2]) / 4};
}

/// A robust model of the colour that the group shows at one place in its cells.
class Expectation {
 public:
  Expectation(std::vector<Vec3> seen, bool is_green) : is_green_(is_green) {
    // A second round leaves out what the first found, since occluders widen the tolerance.
    for (int round = 0; round < 2; ++round) {
      std::erase_if(seen, [&](const Vec3& rgb) { return isLeaves(rgb) || strangeness(rgb) > 1; });
      if (seen.size() >= least_witnesses) {
        fitTo(seen);
      }
    }
  }

  bool isLeaves(const Vec3& rgb) const { return !is_green_ && isLeafGreen(rgb); }
  /// A colour's distance from the model: 1 at the outlier threshold.
  double strangeness(const Vec3& rgb) const {
    return (opponentOf(rgb) - colour_).cwiseQuotient(tolerance_).norm();
  }

 private:
  void fitTo(std::vector<Vec3> colours) {
    std::ranges::transform(colours, colours.begin(), opponentOf);
    colour_ = medianColour(colours);
    for (Vec3& colour : colours) {
      colour = (colour - colour_).cwiseAbs();
    }
    // A few samples understate the variance.
    const double doubt =
        1 + static_cast<double>(least_witnesses) / static_cast<double>(colours.size());
    tolerance_ = (greatest_deviation * doubt * medianColour(colours))
                     .cwiseMax(Vec3(harmless_lightness, harmless_hue, harmless_hue));
  }

  bool is_green_;
  Vec3 colour_ = Vec3::Zero();
  Vec3 tolerance_ = Vec3::Constant(std::numeric_limits<double>::infinity());
};

/// What is known of each patch of a sample.
struct Verdict {
  Sample* sample = nullptr;
  /// A photo from another side shows the same there, so the patch lies on the wall.
  cv::Mat_<std::uint8_t> confirmed;
  /// The patch is confirmed, or another member looks the same there.
  cv::Mat_<std::uint8_t> credible;
  /// Another photo shows something else there, which is more like the group.
  cv::Mat_<std::uint8_t> contradicted;
  cv::Mat_<float> strangeness;
  cv::Mat_<std::uint8_t> leaves;
};

/// Two samples of the same size.
struct Pair {
  Verdict* a = nullptr;
  Verdict* b = nullptr;
  /// Their relative difference about each patch; below zero where one of them shows nothing.
  cv::Mat_<float> differences;
};

Pair compare(Verdict& a, Verdict& b) {
  constexpr double dark = 30;
  const std::vector<std::optional<Vec3>>& first = a.sample->thumbnail.colours;
  const std::vector<std::optional<Vec3>>& second = b.sample->thumbnail.colours;
  cv::Mat_<cv::Vec2f> sums(a.confirmed.size(), cv::Vec2f());
  for (int i = 0; i < std::ssize(first); ++i) {
    if (first[i] && second[i]) {
      const double level = (first[i]->mean() + second[i]->mean()) / 2 + dark;
      sums(i) = {static_cast<float>((*first[i] - *second[i]).cwiseAbs().maxCoeff() / level), 1};
    }
  }
  // Two tree crowns may agree in one patch, but not in its neighbours too.
  cv::blur(sums, sums, {3, 3});
  Pair pair{&a, &b, cv::Mat_<float>(sums.size())};
  for (int i = 0; i < std::ssize(first); ++i) {
    pair.differences(i) = first[i] && second[i] ? sums(i)[0] / sums(i)[1] : -1;
  }
  return pair;
}

/// Each sample with the others of its member, and if their size is fixed, with a few of other
/// members.
std::vector<Pair> pairsOf(std::vector<Verdict>& verdicts, Sizing sizing) {
  constexpr double least_angle_radians = radians(4);
  constexpr std::size_t strangers = 12;
  std::vector<Pair> pairs;
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Sample& a = *verdicts[i].sample;
      const Sample& b = *verdicts[j].sample;
      if (a.member == b.member
              ? a.direction.dot(b.direction) < std::cos(least_angle_radians)
              : sizing == Sizing::fixed && (i + j) % (verdicts.size() / strangers + 1) == 0) {
        pairs.push_back(compare(verdicts[i], verdicts[j]));
      }
    }
  }
  return pairs;
}

bool isOfOneMember(const Pair& pair) {
  return pair.a->sample->member == pair.b->sample->member;
}

/// The difference up to which two photos show the same. It is taken from the places where they
/// agree best, since trees may hide most of the others.
double agreementOf(const std::vector<Pair>& pairs) {
  constexpr double least = 0.05;
  constexpr double greatest = 0.14;
  std::vector<float> differences;
  for (const Pair& pair : pairs) {
    if (isOfOneMember(pair)) {
      std::ranges::copy_if(pair.differences, std::back_inserter(differences),
                           [](float one) { return one >= 0; });
    }
  }
  if (differences.empty()) {
    return least;
  }
  const auto low = differences.begin() + std::ssize(differences) / 6;
  std::ranges::nth_element(differences, low);
  return std::clamp(2.2 * *low, least, greatest);
}

/// Credible patches vote, and the others only where there are none.
std::map<int, Expectation> expectationsOf(const GroupSamples& group,
                                          const std::vector<Verdict>& verdicts) {
  /// More samples add nothing to a median.
  constexpr std::size_t most_witnesses = 4000;
  // Blurred samples agree with each other, and would outvote the sharp ones.
  std::vector<double> resolutions;
  std::ranges::transform(group.samples, std::back_inserter(resolutions), &Sample::pixels_per_m);
  std::ranges::sort(resolutions, std::greater());
  resolutions.resize(std::max(resolutions.size(), least_witnesses));
  const double least_resolution = least_resolution_part * resolutions[least_witnesses - 1];
  std::map<int, std::pair<std::vector<Vec3>, std::vector<Vec3>>> witnesses;
  for (const Verdict& verdict : verdicts) {
    const Thumbnail& thumbnail = verdict.sample->thumbnail;
    for (int i = 0; i < std::ssize(thumbnail.colours); ++i) {
      if (thumbnail.colours[i] && verdict.sample->pixels_per_m >= least_resolution) {
        auto& [credible, all] = witnesses[thumbnail.placeOf(i, group.group.sizing)];
        all.push_back(*thumbnail.colours[i]);
        if (verdict.credible(i) != 0 && !isLeafGreen(all.back())) {
          credible.push_back(all.back());
        }
      }
    }
  }
  std::map<int, Expectation> expectations;
  for (const auto& [place, lists] : witnesses) {
    const auto& [credible, all] = lists;
    const bool is_green = static_cast<double>(std::ranges::count_if(all, isLeafGreen)) >=
                          green_agreement * static_cast<double>(all.size());
    const std::vector<Vec3>& voters =
        !is_green && credible.size() >= std::max(least_witnesses, all.size() / 8) ? credible : all;
    std::vector<Vec3> some;
    for (std::size_t i = 0; i < voters.size(); i += voters.size() / most_witnesses + 1) {
      some.push_back(voters[i]);
    }
    expectations.emplace(place, Expectation(std::move(some), is_green));
  }
  return expectations;
}

std::vector<Verdict> judge(GroupSamples& group) {
  std::vector<Verdict> verdicts;
  for (Sample& sample : group.samples) {
    const cv::Mat none = cv::Mat::zeros(sample.thumbnail.height, sample.thumbnail.width, CV_8U);
    verdicts.push_back({&sample, none.clone(), none.clone(), none.clone(),
                        cv::Mat_<float>(none.size(), 0), none.clone()});
  }
  const std::vector<Pair> pairs = pairsOf(verdicts, group.group.sizing);
  const double agreement = agreementOf(pairs);
  for (const Pair& pair : pairs) {
    const cv::Mat agrees =
        (pair.differences >= 0) & (pair.differences < agreement * (isOfOneMember(pair) ? 1 : 1.5));
    for (Verdict* verdict : {pair.a, pair.b}) {
      verdict->credible |= agrees;
      if (isOfOneMember(pair)) {
        verdict->confirmed |= agrees;
      }
    }
  }
  const std::map<int, Expectation> expectations = expectationsOf(group, verdicts);
  for (Verdict& verdict : verdicts) {
    const Thumbnail& thumbnail = verdict.sample->thumbnail;
    for (int i = 0; i < std::ssize(thumbnail.colours); ++i) {
      const auto expected = expectations.find(thumbnail.placeOf(i, group.group.sizing));
      if (thumbnail.colours[i] && expected != expectations.end()) {
        verdict.strangeness(i) =
            static_cast<float>(expected->second.strangeness(*thumbnail.colours[i]));
        verdict.leaves(i) = expected->second.isLeaves(*thumbnail.colours[i]) ? 255 : 0;
      }
    }
  }
  for (const Pair& pair : pairs) {
    if (isOfOneMember(pair)) {
      cv::Mat stranger;
      cv::blur(pair.a->strangeness - pair.b->strangeness, stranger, {3, 3});
      pair.a->contradicted |= (pair.differences > 2 * agreement) & (stranger > 0);
      pair.b->contradicted |= (pair.differences > 2 * agreement) & (stranger < 0);
    }
  }
  return verdicts;
}

/// The occluders on a window. An occluder comes in over the cell's edge, while reflections stay
/// inside. A region that other photos confirm belongs to the member, unless it is so large that it
/// may hide the same place in all of them. Specks are the frame, seen from another side.
cv::Mat intrudersOn(const Verdict& verdict) {
  constexpr double least_pixels = 60;
  const double least_patches =
      std::max(least_pixels / std::pow(Thumbnail::patch_m * verdict.sample->pixels_per_m, 2), 5.0);
  constexpr double greatest_own_part = 0.35;
  constexpr double confirming_part = 0.6;
  cv::Mat labels;
  cv::Mat_<int> stats;
  cv::Mat centres;
  const int count =
      cv::connectedComponentsWithStats(verdict.strangeness > 1, labels, stats, centres);
  cv::Mat intruders = cv::Mat::zeros(labels.size(), CV_8U);
  for (int label = 1; label < count; ++label) {
    const cv::Rect box(stats(label, 0), stats(label, 1), stats(label, 2), stats(label, 3));
    const int area = stats(label, cv::CC_STAT_AREA);
    const bool comes_in =
        box.x == 0 || box.y == 0 || box.br().x == labels.cols || box.br().y == labels.rows;
    if (!comes_in || area < least_patches || std::min(box.width, box.height) < 2) {
      continue;
    }
    const cv::Mat blob = labels == label;
    if (area > greatest_own_part * labels.size().area() ||
        cv::countNonZero(blob & verdict.confirmed) < confirming_part * area) {
      intruders |= blob;
    }
  }
  return intruders;
}

/// Through the gaps of a crown and at its fringe, an occluder is mixed with the wall.
cv::Mat withFringe(const cv::Mat& patches) {
  cv::Mat grown;
  cv::dilate(patches, grown, cv::Mat(), {-1, -1}, 2);
  cv::erode(grown, grown, cv::Mat());
  return grown;
}

/// Leaves well inside a window are mirrored in it.
cv::Mat leavesFromOutside(const Verdict& verdict) {
  const cv::Mat& leaves = verdict.leaves;
  cv::Mat joined;
  cv::resize(~maskOf(verdict.sample->picture), joined, leaves.size(), 0, 0, cv::INTER_NEAREST);
  cv::dilate(joined | leaves, joined, cv::Mat());
  cv::copyMakeBorder(joined.clone(), joined, 1, 1, 1, 1, cv::BORDER_CONSTANT, 255);
  cv::floodFill(joined, {0, 0}, 1);
  return leaves & (joined(cv::Rect({1, 1}, leaves.size())) == 1);
}

/// Keeps only clusters of patches: one odd patch is an odd brick.
cv::Mat crowdsOf(const cv::Mat& patches) {
  cv::Mat crowd;
  cv::blur(patches, crowd, {3, 3});
  return patches & (crowd > 255 * 2.5 / 9);
}

/// A region that other photos show too lies on the wall, unless it looks nothing like the wall.
cv::Mat occludersOn(const Verdict& verdict, Sizing sizing) {
  if (sizing == Sizing::fixed) {
    return withFringe(intrudersOn(verdict) | leavesFromOutside(verdict));
  }
  const cv::Mat unsure = ((verdict.strangeness > 1) | verdict.contradicted) & ~verdict.confirmed;
  return withFringe(crowdsOf(unsure | (verdict.strangeness > 2)) | verdict.leaves);
}

}  // namespace

void maskOccluders(GroupSamples& group) {
  constexpr double greatest_odd_part = 0.015;
  for (const Verdict& verdict : judge(group)) {
    Sample& sample = *verdict.sample;
    const cv::Mat occluders = occludersOn(verdict, group.group.sizing);
    const cv::Mat foreign =
        group.group.sizing == Sizing::fixed
            ? occluders
            : occluders | withFringe(crowdsOf(verdict.strangeness > 1) | (verdict.strangeness > 2));
    sample.thumbnail.foreign.assign(foreign.begin<std::uint8_t>(), foreign.end<std::uint8_t>());
    sample.is_odd = cv::countNonZero((verdict.strangeness > 2.5) & ~verdict.confirmed) >
                    greatest_odd_part * foreign.size().area();
    cv::Mat mask = maskOf(sample.picture);
    cv::Mat fine;
    cv::resize(occluders, fine, mask.size(), 0, 0, cv::INTER_NEAREST);
    mask.setTo(0, fine);
  }
}

}  // namespace mullion::facade
