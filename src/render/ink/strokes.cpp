#include "render/ink/strokes.h"

#include <algorithm>
#include <bit>
#include <opencv2/imgproc.hpp>

#include "core/base/random.h"
#include "core/image/codecs.h"
#include "core/scene/patch_variants.h"

namespace mullion::ink {
namespace {

using Plane = cv::Mat_<float>;

constexpr double working_pixels_per_m = 80;
constexpr double greatest_side_px = 768;
/// In CIELAB units a pixel: the contrast of a stroke that the usual threshold just keeps.
constexpr double usual_contrast = 3;
constexpr double least_contrast = 1;

/// A picture in CIELAB, with square pixels.
struct LabPicture {
  cv::Mat lab;
  double pixels_per_m = 1;
  /// 255 where it only shows the wall around the feature.
  cv::Mat_<std::uint8_t> is_wall;

  int pixels(double length_m) const { return std::max(cvRound(length_m * pixels_per_m), 1); }
  Segment2 inUnitSquare(const Segment2& in_pixels) const {
    const auto place = [&](const Vec2& pixel) {
      return Vec2(pixel.x() / lab.cols, 1 - pixel.y() / lab.rows);
    };
    return {place(in_pixels.from), place(in_pixels.to)};
  }
};

/// In pixels.
struct Line {
  Segment2 segment;
  double contrast = 0;
  double clearance = 1e6;

  double length() const { return (segment.to - segment.from).norm(); }
};

cv::Mat labOf(const PatchView& view, cv::Size size) {
  Image image = decodeImage(view.picture);
  cv::Mat lab;
  cv::resize(cv::Mat(image.height, image.width, CV_8UC3, image.rgb.data()), lab, size, 0, 0,
             size.width < image.width ? cv::INTER_AREA : cv::INTER_LINEAR);
  lab.convertTo(lab, CV_32FC3, 1.0 / 255);
  cv::cvtColor(lab, lab, cv::COLOR_RGB2Lab);
  return lab;
}

/// How much the colour changes from each pixel's upper neighbour to its lower one, once it is
/// averaged along the rows.
Plane contrastDown(const cv::Mat& lab, int along_px) {
  cv::Mat change;
  cv::Sobel(lab, change, CV_32F, 0, 1, 3, 1.0 / 8);
  cv::blur(change, change, {along_px | 1, 1});
  Plane contrast;
  cv::transform(change.mul(change), contrast, cv::Matx13f(1, 2, 2));
  cv::sqrt(contrast, contrast);
  return contrast;
}

/// Among the views of the first few variants, the one with the most straight lines and the least
/// other texture.
cv::Mat clearestView(const PhotoPatch& patch, cv::Size size) {
  constexpr std::size_t most_tried = 12;
  cv::Mat best;
  double best_score = 0;
  const std::size_t stride = patch.variants.size() / most_tried + 1;
  for (std::size_t variant = 0; variant < patch.variants.size(); variant += stride) {
    const PatchView& view = *bestView(patch, variant);
    const cv::Mat lab = labOf(view, size);
    const double straight =
        cv::mean(contrastDown(lab, 31))[0] + cv::mean(contrastDown(lab.t(), 31))[0];
    const double all = cv::mean(contrastDown(lab, 1))[0] + cv::mean(contrastDown(lab.t(), 1))[0];
    const double score = view.direction.z() * straight * straight / (all + 1e-6);
    if (best.empty() || score > best_score) {
      best = lab;
      best_score = score;
    }
  }
  return best;
}

/// A mask of the regions that have the wall's colour and reach the cell's border.
cv::Mat wallIn(const LabPicture& study, const Terminal* wall) {
  constexpr double same_colour = 7;
  cv::Mat mask = cv::Mat::zeros(study.lab.size(), CV_8U);
  if (wall == nullptr || wall->patch() == nullptr || wall->patch()->views.empty()) {
    return mask;
  }
  const cv::Mat material = labOf(wall->patch()->views.front(), {256, 256});
  cv::Mat difference;
  cv::GaussianBlur(study.lab, difference, {}, 0.04 * study.pixels_per_m);
  difference -= cv::mean(material);
  cv::transform(difference.mul(difference), difference, cv::Matx13f(0.35F, 2, 2));
  // A plain wall has no lines of its own to leave out, and a frame may have its colour.
  if (cv::mean(contrastDown(material, 1))[0] > least_contrast) {
    cv::copyMakeBorder(difference < same_colour * same_colour, mask, 1, 1, 1, 1,
                       cv::BORDER_CONSTANT, 255);
    cv::floodFill(mask, {0, 0}, 1);
    cv::erode(mask == 1, mask, cv::Mat(), {-1, -1}, study.pixels(0.03));
    mask = mask(cv::Rect({1, 1}, study.lab.size())).clone();
  }
  return mask;
}

/// Ridges of contrast that run along the rows.
std::vector<Line> rowLines(const cv::Mat& lab, const cv::Mat_<std::uint8_t>& is_wall,
                           int least_length) {
  constexpr int longest_gap = 3;
  const Plane contrast = contrastDown(lab, least_length / 2);
  cv::Mat_<std::uint8_t> is_ridge(contrast.size(), 0);
  for (int y = 1; y + 1 < contrast.rows; ++y) {
    for (int x = 0; x < contrast.cols; ++x) {
      const float here = contrast(y, x);
      is_ridge(y, x) =
          static_cast<std::uint8_t>(is_wall(y, x) == 0 && here > least_contrast &&
                                    here >= contrast(y - 1, x) && here > contrast(y + 1, x));
    }
  }
  std::vector<Line> lines;
  for (int start = 0; start < contrast.cols; ++start) {
    for (int row = 1; row + 1 < contrast.rows; ++row) {
      Vec3 sums = Vec3::Zero();
      int end = start;
      // It may stray a row from its mean, since no photo is rectified exactly.
      for (int x = start, y = row;
           is_ridge(row, start) + sums.z() > 0 && x < contrast.cols && x <= end + longest_gap;
           ++x) {
        for (const int at : {y, std::max(y - 1, 1), std::min(y + 1, contrast.rows - 2)}) {
          if (is_ridge(at, x) != 0) {
            is_ridge(at, x) = 0;
            sums += Vec3(at, contrast(at, x), 1);
            end = x + 1;
            y = cvRound(sums.x() / sums.z());
            break;
          }
        }
      }
      if (end - start >= least_length) {
        const double y = sums.x() / sums.z() + 0.5;
        lines.push_back({{Vec2(start, y), Vec2(end, y)}, sums.y() / (end - start)});
      }
    }
  }
  return lines;
}

/// Joins the pieces of a line along the rows that a reflection or a crossing bar has broken.
void bridgeGaps(std::vector<Line>& lines, double longest_gap) {
  std::ranges::stable_sort(lines, {}, [](const Line& line) { return line.segment.from.x(); });
  std::vector<Line> joined;
  for (const Line& line : lines) {
    const auto before = std::ranges::find_if(joined, [&](const Line& other) {
      return std::abs(other.segment.to.y() - line.segment.from.y()) < 1.6 &&
             line.segment.from.x() - other.segment.to.x() < longest_gap &&
             std::max(line.contrast, other.contrast) <
                 2.5 * std::min(line.contrast, other.contrast);
    });
    if (before == joined.end()) {
      joined.push_back(line);
      continue;
    }
    const double part = line.length() / (line.length() + before->length());
    const double y = std::lerp(before->segment.to.y(), line.segment.to.y(), part);
    *before = {
        {{before->segment.from.x(), y}, {std::max(before->segment.to.x(), line.segment.to.x()), y}},
        std::lerp(before->contrast, line.contrast, part)};
  }
  lines = std::move(joined);
}

/// A course of bricks or slates is drawn as dashes, some bolder than others.
std::vector<Line> dashed(const std::vector<Line>& courses, const LabPicture& study) {
  Random random(1);
  std::vector<Line> dashes;
  for (const auto& [segment, contrast, clearance] : courses) {
    for (double x = segment.from.x(); x < segment.to.x();) {
      const double end = std::min(x + study.pixels(random.uniform(0.25, 0.9)), segment.to.x());
      dashes.push_back({{{x, segment.from.y()}, {end, segment.to.y()}},
                        contrast * random.uniform(0.7, 1.4),
                        clearance});
      x = end + study.pixels(random.uniform(0.03, 0.15));
    }
  }
  return dashes;
}

/// Sets the clearances of lines that run along `axis`. A long line counts for more than a short
/// one.
void setClearances(std::vector<Line>& lines, int axis) {
  std::ranges::stable_sort(lines, std::greater(), [](const Line& line) {
    return line.contrast * std::sqrt(line.length());
  });
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Segment2& own = lines[i].segment;
    for (std::size_t j = 0; j < i; ++j) {
      const Segment2& other = lines[j].segment;
      const double shared =
          std::min(own.to[axis], other.to[axis]) - std::max(own.from[axis], other.from[axis]);
      if (shared > 0.3 * (own.to[axis] - own.from[axis])) {
        lines[i].clearance =
            std::min(lines[i].clearance, std::abs(own.from[1 - axis] - other.from[1 - axis]));
      }
    }
  }
}

/// Moves the ends of lines along `axis` on to the nearest line that crosses them.
void joinEnds(std::vector<Line>& lines, const std::vector<Line>& crossing, int axis, double reach) {
  for (Line& line : lines) {
    for (Vec2* end : {&line.segment.from, &line.segment.to}) {
      double move = reach;
      for (const Line& other : crossing) {
        const double to_other = other.segment.from[axis] - (*end)[axis];
        if ((*end)[1 - axis] > other.segment.from[1 - axis] - reach &&
            (*end)[1 - axis] < other.segment.to[1 - axis] + reach &&
            std::abs(to_other) < std::abs(move) && other.contrast > usual_contrast) {
          move = to_other;
        }
      }
      (*end)[axis] += move < reach ? move : 0;
    }
  }
}

/// Arches, pediments and carving: edges that run neither across nor down.
std::vector<Line> curvesOf(const LabPicture& study) {
  Plane light;
  cv::extractChannel(study.lab, light, 0);
  cv::GaussianBlur(light, light, {}, 1.6);
  Plane across;
  Plane down;
  cv::Sobel(light, across, CV_32F, 1, 0, 3, 1.0 / 8);
  cv::Sobel(light, down, CV_32F, 0, 1, 3, 1.0 / 8);
  constexpr double fixed_point = 256;
  cv::Mat edges;
  cv::Canny(cv::Mat_<std::int16_t>(fixed_point * across),
            cv::Mat_<std::int16_t>(fixed_point * down), edges, fixed_point * least_contrast,
            2 * fixed_point * least_contrast, true);
  constexpr double least_slant = 0.12;
  const cv::Mat wide = cv::abs(across);
  const cv::Mat high = cv::abs(down);
  edges.setTo(0, study.is_wall | (wide < least_slant * high) | (high < least_slant * wide));
  std::vector<std::vector<cv::Point>> contours;
  cv::findContours(edges, contours, cv::RETR_LIST, cv::CHAIN_APPROX_NONE);
  std::vector<Line> lines;
  for (const std::vector<cv::Point>& contour : contours) {
    // A contour goes along its edge and back again.
    std::vector<cv::Point> path;
    double contrast = 0;
    for (const cv::Point& point : contour) {
      if (std::exchange(edges.at<std::uint8_t>(point), 0) == 0) {
        continue;
      }
      if (!path.empty() && cv::norm(point - path.back()) > 2) {
        std::ranges::reverse(path);
      }
      if (path.empty() || cv::norm(point - path.back()) <= 2) {
        path.push_back(point);
        contrast += std::hypot(across(point), down(point));
      }
    }
    const auto length = static_cast<double>(path.size());
    if (length < study.pixels(0.2) || length < 4) {
      continue;
    }
    cv::approxPolyDP(std::vector(path), path, 1, false);
    for (std::size_t i = 1; i < path.size(); ++i) {
      lines.push_back(
          {{Vec2(path[i - 1].x + 0.5, path[i - 1].y + 0.5), Vec2(path[i].x + 0.5, path[i].y + 0.5)},
           1.3 * contrast / length,
           length / 5});
    }
  }
  return lines;
}

/// Squares off each dark patch to the rows and columns that are mostly dark, so that a reflection
/// leaves no blot and a bar stays clear. Small ones, such as shadows under mouldings, are dropped.
cv::Mat_<std::uint8_t> panesOf(const cv::Mat& is_dark, const LabPicture& study) {
  const auto square = [&](double side_m) {
    return cv::Mat::ones(study.pixels(side_m) | 1, study.pixels(side_m) | 1, CV_8U);
  };
  cv::Mat joined;
  cv::morphologyEx(is_dark, joined, cv::MORPH_CLOSE, square(0.1));
  cv::morphologyEx(joined, joined, cv::MORPH_OPEN, square(0.28));
  std::vector<std::vector<cv::Point>> patches;
  cv::findContours(joined, patches, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
  cv::Mat_<std::uint8_t> panes(is_dark.size(), 0);
  for (const std::vector<cv::Point>& patch : patches) {
    const cv::Rect box = cv::boundingRect(patch);
    const double least = 0.6 * cv::mean(is_dark(box))[0];
    cv::Mat columns;
    cv::Mat rows;
    cv::reduce(is_dark(box), columns, 0, cv::REDUCE_AVG);
    cv::reduce(is_dark(box), rows, 1, cv::REDUCE_AVG);
    panes(box) |=
        cv::repeat(columns > least, box.height, 1) & cv::repeat(rows > least, 1, box.width);
  }
  cv::morphologyEx(panes, panes, cv::MORPH_OPEN, square(0.1));
  return panes;
}

/// A mask of the cell's recessed panels; with none, of the whole cell.
cv::Mat openingOf(const LabPicture& study, const Relief& relief) {
  cv::Mat_<std::uint8_t> opening(study.lab.size(), 0);
  for (const Panel& panel : relief.panels) {
    const auto pixel = [&](const Vec2& point) {
      return cv::Point(cvRound(point.x() * opening.cols), cvRound((1 - point.y()) * opening.rows));
    };
    cv::rectangle(opening, pixel(panel.low), pixel(panel.high), panel.depth_m < 0 ? 255 : 0,
                  cv::FILLED);
  }
  return cv::countNonZero(opening) > 0 ? opening : cv::Mat(~opening);
}

/// Upright lines over the dark panes. Every other one has twice the clearance, and so on, so that
/// they thin out evenly with distance.
std::vector<Stroke> hatchingOf(const LabPicture& study, const Relief& relief) {
  constexpr double palest_glass = 46;
  Plane light;
  cv::extractChannel(study.lab, light, 0);
  cv::medianBlur(light, light, 3);
  // The frame tells how dark the photo is.
  const double limit = std::min(palest_glass, 0.7 * cv::mean(light, light > cv::mean(light)[0])[0]);
  const cv::Mat_<std::uint8_t> is_dark =
      panesOf((light < limit) & ~study.is_wall & openingOf(study, relief), study);
  const double cover = 0.9 - 0.5 * cv::mean(light, is_dark)[0] / palest_glass;
  std::vector<Stroke> strokes;
  for (int x = 1; x < light.cols; ++x) {
    for (int y = 0, start = 0; y <= light.rows; ++y) {
      if (y < light.rows && is_dark(y, x) != 0) {
        continue;
      }
      if (y > start) {
        strokes.push_back(
            {.segment = study.inUnitSquare({Vec2(x + 0.5, start), Vec2(x + 0.5, y)}),
             .strength = 0.9,
             .clearance_m = (1U << std::countr_zero(static_cast<unsigned>(x))) / study.pixels_per_m,
             .cover = cover});
      }
      start = y + 1;
    }
  }
  return strokes;
}

/// Ruled lines, along the rows and along the columns.
std::array<std::vector<Line>, 2> ruledLines(const LabPicture& study, Sizing sizing) {
  const bool is_material = sizing == Sizing::variable;
  std::array<std::vector<Line>, 2> lines{
      rowLines(study.lab, study.is_wall, study.pixels(is_material ? 0.25 : 0.22)),
      rowLines(study.lab.t(), study.is_wall.t(),
               study.pixels(sizing == Sizing::fixed ? 0.22 : 0.07))};
  if (sizing == Sizing::fixed) {
    bridgeGaps(lines[0], study.pixels(0.3));
    bridgeGaps(lines[1], study.pixels(0.45));
  }
  for (Line& line : lines[1]) {
    line.segment = {line.segment.from.reverse(), line.segment.to.reverse()};
  }
  const Vec2 size(study.lab.cols, study.lab.rows);
  for (int axis = 0; axis < 2; ++axis) {
    // A moulding runs the whole length of its band, though a photo may lose it here and there.
    for (Line& line : lines[axis]) {
      if (!is_material && variesAlong(sizing, axis) && line.length() > size[axis] / 4) {
        line.contrast *= 1.6;
        line.segment.from[axis] = 0;
        line.segment.to[axis] = size[axis];
      }
    }
    joinEnds(lines[axis], lines[1 - axis], axis, sizing == Sizing::fixed ? study.pixels(0.08) : 0);
    setClearances(lines[axis], axis);
  }
  return lines;
}

/// `usual` is the contrast that the usual threshold just keeps.
void addStrokes(const std::vector<Line>& lines, const LabPicture& study, double usual, double width,
                std::vector<Stroke>& strokes) {
  for (const Line& line : lines) {
    strokes.push_back({study.inUnitSquare(line.segment), line.contrast / (line.contrast + usual),
                       std::min(line.clearance, 0.6 * line.length()) / study.pixels_per_m, width});
  }
}

/// A material is only indicated, by its stronger joints, however faint or busy it is.
std::vector<Stroke> materialStrokes(const LabPicture& study) {
  auto [courses, joints] = ruledLines(study, Sizing::variable);
  const auto weight_of = [&](const std::vector<Line>& lines) {
    Vec2 sums(0, 1e-9);
    for (const Line& line : lines) {
      sums += line.length() > study.pixels(0.3) ? Vec2(line.length() * line.contrast, line.length())
                                                : Vec2::Zero();
    }
    return sums;
  };
  const Vec2 level = weight_of(courses);
  const Vec2 upright = weight_of(joints);
  // Where it is laid in courses, a long upright line is only joints that happen to line up.
  if (level.x() > upright.x()) {
    std::erase_if(joints, [&](const Line& joint) { return joint.length() > study.pixels(0.14); });
  }
  // A dark material takes more ink.
  const double usual = std::max((level + upright).hnormalized().value(), 1.3 * least_contrast) *
                       std::clamp(cv::mean(study.lab)[0] / 56, 0.6, 1.3);
  std::vector<Stroke> strokes;
  addStrokes(dashed(courses, study), study, usual, 0.6, strokes);
  addStrokes(joints, study, level.x() > upright.x() ? 0.7 * usual : usual, 0.6, strokes);
  return strokes;
}

std::vector<Stroke> featureStrokes(const LabPicture& study, const Terminal& terminal) {
  const bool is_opening = terminal.kind == CellKind::window || terminal.kind == CellKind::door;
  std::vector<Stroke> strokes =
      is_opening ? hatchingOf(study, terminal.relief()) : std::vector<Stroke>();
  const auto [rows, columns] = ruledLines(study, terminal.sizing);
  // Where there is little contrast, as in a dull photo, less of it counts.
  const double busyness =
      cv::mean(contrastDown(study.lab, 1))[0] + cv::mean(contrastDown(study.lab.t(), 1))[0];
  const double usual = std::clamp(0.9 * busyness, 0.5 * usual_contrast, usual_contrast);
  addStrokes(rows, study, usual, 0.75, strokes);
  addStrokes(columns, study, usual, 0.75, strokes);
  addStrokes(curvesOf(study), study, usual, 0.7, strokes);
  return strokes;
}

}  // namespace

std::vector<Stroke> strokesOf(const Terminal& terminal, const Terminal* wall) {
  const PhotoPatch* patch = terminal.patch();
  if (patch == nullptr || patch->views.empty()) {
    return {};
  }
  LabPicture study;
  study.pixels_per_m =
      std::min(working_pixels_per_m, greatest_side_px / terminal.size_m.maxCoeff());
  study.lab = clearestView(*patch, {std::max(study.pixels(terminal.size_m.x()), 3),
                                    std::max(study.pixels(terminal.size_m.y()), 3)});
  study.is_wall = wallIn(study, wall);
  std::vector<Stroke> strokes = terminal.sizing == Sizing::variable
                                    ? materialStrokes(study)
                                    : featureStrokes(study, terminal);
  std::ranges::stable_sort(strokes, std::greater(), &Stroke::clearance_m);
  return strokes;
}

}  // namespace mullion::ink
