#include "capture/survey/job.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/error.h"
#include "core/base/jobs.h"
#include "core/base/statistics.h"

namespace mullion::survey {
namespace {

/// A careful mark is good to 1.5 px in a photo 3000 px wide, and never better than half a pixel.
constexpr double sigma_of_long_side = 1.0 / 2000;
constexpr double least_sigma_px = 0.5;
/// A shorter stroke has no direction.
constexpr double least_stroke_px = 1;
/// In photo sizes from the photo's middle. A stroke may overshoot the frame, but one this far out
/// was given in pixels by mistake.
constexpr double farthest_stroke = 1.5;

void checkLens(const SurveyLens& entry) {
  const Lens& lens = entry.lens;
  if (lens.width <= 0 || lens.height <= 0) {
    fail("its photos' size must be positive, not {} x {}", lens.width, lens.height);
  }
  const double sum =
      lens.focal_px + lens.principal_px.sum() + lens.k1 + lens.k2 + lens.k3 + lens.p1 + lens.p2;
  if (entry.solved && (!std::isfinite(sum) || lens.focal_px <= 0)) {
    fail("its numbers must be finite and its focal length positive");
  }
}

void checkPhoto(const SurveyPhoto& photo, std::size_t lens_count) {
  constexpr double rotation_tolerance = 1e-3;  // Allows a matrix that was stored rounded.
  if (photo.lens >= lens_count) {
    fail("it uses lens {}, but there are {}", photo.lens + 1, lens_count);
  }
  const Pose pose = photo.pose.value_or(Pose{});
  const bool is_rotation = pose.camera_from_world.isUnitary(rotation_tolerance) &&
                           pose.camera_from_world.determinant() > 0;
  if (!is_rotation || !pose.centre.allFinite()) {
    fail("its pose is not a rotation and a finite position");
  }
}

Stroke strokeOf(const Mark& mark, const Survey& survey) {
  if (mark.photo >= survey.photos.size()) {
    fail("it is on photo {}, but there are {}", mark.photo + 1, survey.photos.size());
  }
  const SurveyPhoto& photo = survey.photos[mark.photo];
  for (const Vec2& end : {mark.stroke.from, mark.stroke.to}) {
    if (!end.allFinite() || (end.array() - 0.5).abs().maxCoeff() > farthest_stroke) {
      fail("its stroke lies outside {}, whose corners are (0, 0) and (1, 1)", photo.name);
    }
  }
  const Lens& lens = survey.lenses[photo.lens].lens;
  const Vec2 size(lens.width, lens.height);
  const Segment2 pixels{mark.stroke.from.cwiseProduct(size), mark.stroke.to.cwiseProduct(size)};
  if ((pixels.to - pixels.from).norm() < least_stroke_px) {
    fail("its stroke in {} has no length", photo.name);
  }
  return {.photo = mark.photo, .lens = photo.lens, .pixels = pixels};
}

std::vector<bool> findAngles(const LineModel& model) {
  const Massing massing = model.massingAt(model.stored());
  const NamedValues before = parameterValues(massing.parameters);
  std::vector<bool> is_angle;
  for (Eigen::Index parameter = 0; parameter < model.freeCount(); ++parameter) {
    constexpr double nudge = 1e-3;
    std::vector<Parameter> nudged = massing.parameters;
    nudged[model.placeOf(parameter)].value += nudge;
    const NamedValues after = parameterValues(nudged);
    is_angle.push_back(std::ranges::any_of(massing.blocks, [&](const Block& block) {
      return block.turn.evaluate(before) != block.turn.evaluate(after);
    }));
  }
  return is_angle;
}

}  // namespace

Job prepareJob(const Survey& survey, const Progress& progress) {
  const std::vector<Solid> solids = placeBlocks(survey.massing);
  const NamedValues values = parameterValues(survey.massing.parameters);
  for (std::size_t lens = 0; lens < survey.lenses.size(); ++lens) {
    within(fmt::format("lens {}", lens + 1), [&] { checkLens(survey.lenses[lens]); });
  }
  for (const SurveyPhoto& photo : survey.photos) {
    within(photo.name, [&] { checkPhoto(photo, survey.lenses.size()); });
  }
  std::vector<Stroke> strokes;
  std::vector<ModelLine> lines;
  std::vector<Indices> marks_in(survey.photos.size());
  std::vector<double> sides_px;
  for (const Mark& mark : survey.marks) {
    within(fmt::format("mark {}", strokes.size() + 1), [&] {
      Stroke stroke = strokeOf(mark, survey);
      stroke.slack_px = mark.slack * longSide(survey.lenses[stroke.lens].lens);
      stroke.line = std::ranges::find(lines, mark.line) - lines.begin();
      if (stroke.line == lines.size()) {
        const Segment3 line = locate(mark.line, solids, values);
        if (!line.from.allFinite() || !line.to.allFinite()) {
          fail("{} has no finite place", describe(mark.line));
        }
        lines.push_back(mark.line);
      }
      marks_in[mark.photo].push_back(strokes.size());
      sides_px.push_back(longSide(survey.lenses[stroke.lens].lens));
      strokes.push_back(stroke);
    });
  }
  LineModel model(survey.massing, std::move(lines));
  std::vector<bool> is_angle = findAngles(model);
  return {.survey = &survey,
          .progress = &progress,
          .strokes = std::move(strokes),
          .marks_in = std::move(marks_in),
          .model = std::move(model),
          .is_angle = std::move(is_angle),
          .sigma_px = std::max(least_sigma_px, sigma_of_long_side * medianOf(sides_px))};
}

void advance(Job& job) {
  constexpr double share_of_rest = 0.15;  // A solve from scratch takes a dozen steps or so.
  report(*job.progress, "Solving", job.fraction_done);
  job.fraction_done += share_of_rest * (1 - job.fraction_done);
}

Indices usedMarks(const Job& job, const Estimate& estimate) {
  Indices marks;
  for (std::size_t mark = 0; mark < job.strokes.size(); ++mark) {
    if (estimate.poses[job.strokes[mark].photo] && !estimate.wrong[mark]) {
      marks.push_back(mark);
    }
  }
  return marks;
}

std::vector<bool> markedParameters(const Job& job, const Indices& marks) {
  std::vector<bool> marked(job.model.freeCount());
  for (const std::size_t mark : marks) {
    const std::size_t line = job.strokes[mark].line;
    for (const Slope& slope : job.model.slopes(line)) {
      if (job.model.shifts(line, slope)) {
        marked[slope.parameter] = true;
      }
    }
  }
  return marked;
}

}  // namespace mullion::survey
