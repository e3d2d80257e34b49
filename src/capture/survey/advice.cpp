#include "capture/survey/advice.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace mullion::survey {
namespace {

/// Each edge of each block, once from either face.
std::vector<ModelLine> edgesOf(const std::vector<Solid>& solids) {
  const auto shared_corners = [](const SolidFace& first, const SolidFace& second) {
    std::ptrdiff_t count = 0;
    for (const int vertex : first.loops.front()) {
      count += std::ranges::count(second.loops.front(), vertex);
    }
    return count;
  };
  std::vector<ModelLine> edges;
  for (const Solid& solid : solids) {
    for (const SolidFace& face : solid.faces) {
      for (const SolidFace& beside : solid.faces) {
        if (&face != &beside && shared_corners(face, beside) == 2) {
          edges.push_back({.block = solid.name, .face = face.name, .beside = beside.name});
        }
      }
    }
  }
  return edges;
}

/// The blocks' edges, then the other lines that are marked somewhere.
std::vector<ModelLine> markableLines(const Massing& massing, const std::vector<Mark>& marks) {
  std::vector<ModelLine> lines = edgesOf(placeBlocks(massing));
  for (const Mark& mark : marks) {
    if (std::ranges::find(lines, mark.line) == lines.end()) {
      lines.push_back(mark.line);
    }
  }
  return lines;
}

bool isVertical(const Segment3& line) {
  return directionOf(line).head<2>().norm() < 1e-6;
}

/// Chooses marks to suggest, among all the lines that could be marked.
class Adviser {
 public:
  Adviser(const Job& job, const Attempt& attempt, const Massing& massing)
      : job_(&job),
        attempt_(&attempt),
        lines_(markableLines(massing, job.survey->marks)),
        model_(massing, lines_) {
    model_.linearise();
  }

  std::string forPhoto(std::size_t photo) const {
    const std::string& name = job_->survey->photos[photo].name;
    const Indices& marks = job_->marks_in[photo];
    if (attempt_->disputed[photo]) {
      return fmt::format(
          "The marks in {} contradict each other: check that each names the edge it lies on, or "
          "mark more edges there to outvote the wrong one.",
          name);
    }
    const auto verticals = std::ranges::count_if(marks, [&](std::size_t mark) {
      return isVertical(job_->model.segment(job_->strokes[mark].line));
    });
    const auto others = std::ssize(marks) - verticals;
    if (marks.empty()) {
      return fmt::format("{} has no marks: mark two vertical and two horizontal edges in it{}.",
                         name, example(photo, true));
    }
    const bool vertical = verticals <= others;
    const char* kind = vertical ? "vertical" : "horizontal";
    if (std::min(verticals, others) < 2) {
      return fmt::format("Too few marks fix the camera: mark one more {} edge in {}{}.", kind, name,
                         example(photo, vertical));
    }
    return fmt::format(
        "The camera is still free to move: mark one more {} edge in {}, far from the others and "
        "also marked in a solved photo{}.",
        kind, name, example(photo, vertical));
  }

  std::string forParameter(const OpenParameter& open, const std::string& name) const {
    double most = least_notice;
    std::string remedy;
    for (std::size_t photo = 0; photo < job_->marks_in.size(); ++photo) {
      for (std::size_t line = 0; line < lines_.size(); ++line) {
        if (const double seen = notice(open, photo, line); seen > most) {
          most = seen;
          remedy = fmt::format("mark {} in {}", describe(lines_[line]),
                               job_->survey->photos[photo].name);
        }
      }
    }
    if (remedy.empty()) {
      remedy = remedyInNewPhoto(open);
    }
    return fmt::format("The marks leave {} open: {}.", name, remedy);
  }

 private:
  /// The least visible motion, in radians for each metre: a pixel or so.
  static constexpr double least_notice = 5e-4;

  /// Names a line that is not marked in the photo, on a face that is, and that other photos show.
  std::string example(std::size_t photo, bool vertical) const {
    int most = -1;
    std::string text;
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      int on_face = 0;
      int elsewhere = 0;
      bool marked = false;
      for (std::size_t index = 0; index < job_->strokes.size(); ++index) {
        const Mark& mark = job_->survey->marks[index];
        const Segment3& other = job_->model.segment(job_->strokes[index].line);
        const bool same = offsetTo(model_.segment(line), other.from).norm() +
                              offsetTo(model_.segment(line), other.to).norm() <
                          1e-6;
        marked = marked || (same && mark.photo == photo);
        elsewhere += same && attempt_->estimate.poses[mark.photo] ? 1 : 0;
        on_face += mark.photo == photo && mark.line.block == lines_[line].block &&
                           mark.line.face == lines_[line].face
                       ? 1
                       : 0;
      }
      const int score = 2 * on_face + std::min(elsewhere, 1);
      if (!marked && isVertical(model_.segment(line)) == vertical && score > most) {
        most = score;
        text = ", such as " + describe(lines_[line]);
      }
    }
    return text;
  }

  /// How the middle of a line moves, across itself, along the parameter's null vector.
  Vec3 motionOf(const OpenParameter& open, std::size_t line) const {
    Vec3 motion = Vec3::Zero();
    for (const Slope& slope : model_.slopes(line)) {
      motion += open.null_vector[slope.parameter] * (slope.from + slope.to) / 2;
    }
    const Vec3 direction = directionOf(model_.segment(line));
    return motion - direction * direction.dot(motion);
  }

  /// The angle by which the photo would see the line move; zero if it does not show the line.
  double notice(const OpenParameter& open, std::size_t photo, std::size_t line) const {
    const std::optional<Pose>& pose = attempt_->estimate.poses[photo];
    if (!pose) {
      return 0;
    }
    const Lens& lens = attempt_->estimate.lenses[job_->survey->photos[photo].lens].lens;
    const Segment3& segment = model_.segment(line);
    const Vec3 middle = (segment.from + segment.to) / 2;
    const Vec3 sight = middle - pose->centre;
    const std::optional<Vec2> pixel = Camera{lens, *pose}.project(middle);
    if (!pixel || !Box2(Vec2::Zero(), Vec2(lens.width, lens.height)).contains(*pixel) ||
        sight.dot(model_.sides(line).face) >= 0) {
      return 0;
    }
    const Vec3 camera_motion =
        open.null_vector.segment<3>(attempt_->information.poseColumn(photo) + 3);
    const Vec3 normal = sight.cross(segment.to - segment.from).normalized();
    return std::abs(normal.dot(motionOf(open, line) - camera_motion)) / sight.norm();
  }

  std::string remedyInNewPhoto(const OpenParameter& open) const {
    // Motion is measured relative to a marked line, since the cameras move with marked lines.
    const std::size_t marked = usedMarks(*job_, attempt_->estimate).front();
    const Vec3 carried = open.null_vector.segment<3>(
        attempt_->information.poseColumn(job_->strokes[marked].photo) + 3);
    double most = least_notice;
    std::string remedy = "no edge shows it, so give it a value or mark a line that uses it";
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      const double moved =
          (motionOf(open, line) - carried).cross(directionOf(model_.segment(line))).norm();
      if (moved > most + least_notice) {
        most = moved;
        remedy = fmt::format("mark {} in a photo from another side", describe(lines_[line]));
      }
    }
    return remedy;
  }

  const Job* job_;
  const Attempt* attempt_;
  std::vector<ModelLine> lines_;
  LineModel model_;
};

const std::string& nameOf(const Job& job, Eigen::Index parameter) {
  return job.survey->massing.parameters[job.model.placeOf(parameter)].name;
}

Gap scaleGap(const Job& job, const Attempt& attempt) {
  std::string advice = "No known length is marked, so sizes are only relative";
  if (const std::optional<Eigen::Index> held = attempt.null_space.scale_parameter) {
    advice += fmt::format(" to {} = {:g}", nameOf(job, *held), attempt.estimate.values[*held]);
  }
  return {"scale", advice + ": fix one parameter at its true length, and mark both its ends."};
}

/// Reports the parameters that have as many outliers as inliers among their marks.
void addTies(const Job& job, const Estimate& estimate, std::vector<Gap>& gaps) {
  std::vector<int> lead(job.model.freeCount());
  std::vector<std::optional<std::size_t>> loser(lead.size());
  for (std::size_t mark = 0; mark < job.strokes.size(); ++mark) {
    const Stroke& stroke = job.strokes[mark];
    for (const Slope& slope : job.model.slopes(stroke.line)) {
      if (estimate.poses[stroke.photo] && job.model.shifts(stroke.line, slope)) {
        lead[slope.parameter] += estimate.wrong[mark] ? -1 : 1;
        loser[slope.parameter] = estimate.wrong[mark] ? mark : loser[slope.parameter];
      }
    }
  }
  for (Eigen::Index parameter = 0; parameter < job.model.freeCount(); ++parameter) {
    const std::optional<std::size_t>& mark = loser[parameter];
    if (mark && lead[parameter] <= 0 && !estimate.held[parameter]) {
      gaps.push_back(
          {nameOf(job, parameter),
           fmt::format("The marks that give {} disagree, with no majority: mark {} in "
                       "one more photo.",
                       nameOf(job, parameter), describe(job.survey->marks[*mark].line))});
    }
  }
}

void addAssumedLenses(const Job& job, const Attempt& attempt, const Eigen::MatrixXd& covariance,
                      std::vector<Gap>& gaps) {
  constexpr double vague_focal = 0.1;  // Relative; a hint alone does better than this.
  std::vector<bool> told(attempt.estimate.lenses.size());
  for (std::size_t photo = 0; photo < job.marks_in.size(); ++photo) {
    const SurveyPhoto& entry = job.survey->photos[photo];
    const Eigen::Index focal = attempt.information.lensColumn(entry.lens);
    if (attempt.estimate.poses[photo] && !told[entry.lens] &&
        covariance(focal, focal) > vague_focal * vague_focal) {
      told[entry.lens] = true;
      gaps.push_back({"focal length",
                      fmt::format("The focal length of {} is assumed to be about {:.0f} px: mark "
                                  "edges that run away from the camera, on a second wall.",
                                  entry.name, attempt.estimate.lenses[entry.lens].lens.focal_px)});
    }
  }
}

}  // namespace

std::vector<Gap> findGaps(const Job& job, const Attempt& attempt,
                          const Eigen::MatrixXd& covariance) {
  if (attempt.fault) {
    return {{"massing", fmt::format("The marks fit no building ({}): check that each names the "
                                    "edge it lies on.",
                                    *attempt.fault)}};
  }
  if (job.marks_in.empty()) {
    return {{"photos", "There are no photos: add one, and mark the building's edges in it."}};
  }
  std::vector<Gap> gaps;
  std::optional<Adviser> adviser;  // Costly, and most solves need none.
  const auto advise = [&]() -> const Adviser& {
    return adviser ? *adviser
                   : adviser.emplace(job, attempt, job.model.massingAt(attempt.estimate.values));
  };
  if (attempt.null_space.scale_is_open) {
    gaps.push_back(scaleGap(job, attempt));
  }
  for (std::size_t photo = 0; photo < job.marks_in.size(); ++photo) {
    if (!attempt.estimate.poses[photo]) {
      gaps.push_back({job.survey->photos[photo].name, advise().forPhoto(photo)});
    }
  }
  for (const OpenParameter& open : attempt.null_space.open) {
    const std::string& name = nameOf(job, open.parameter);
    gaps.push_back({name, advise().forParameter(open, name)});
  }
  if (covariance.size() > 0) {
    addTies(job, attempt.estimate, gaps);
    addAssumedLenses(job, attempt, covariance, gaps);
  }
  return gaps;
}

}  // namespace mullion::survey
