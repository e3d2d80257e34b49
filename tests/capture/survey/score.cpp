#include "score.h"

#include <algorithm>
#include <cmath>

#include "mullion/error.h"

namespace mullion::test {
namespace {

bool hasEveryPose(const survey::Survey& truth, const survey::Survey& solved) {
  return std::ranges::equal(
      truth.photos, solved.photos,
      [](const survey::SurveyPhoto& first, const survey::SurveyPhoto& second) {
        return first.pose && second.pose && degreesBetween(*first.pose, *second.pose) < 1 &&
               (first.pose->centre - second.pose->centre).norm() < 0.02 * first.pose->centre.norm();
      });
}

double worstDimensionError(const Massing& truth, const Massing& solved) {
  const NamedValues true_values = parameterValues(truth.parameters);
  const NamedValues values = parameterValues(solved.parameters);
  double worst = 0;
  for (const Block& block : truth.blocks) {
    for (const Expression& size : block.size) {
      worst = std::max(worst, std::abs(size.evaluate(values) / size.evaluate(true_values) - 1));
    }
  }
  return worst;
}

}  // namespace

double degreesBetween(const Pose& first, const Pose& second) {
  return degrees(
      Eigen::AngleAxisd(first.camera_from_world * second.camera_from_world.transpose()).angle());
}

survey::Survey solved(const survey::SurveyResult& result) {
  if (!result.survey) {
    throw Error(result.report.gaps.at(0).advice);
  }
  return *result.survey;
}

void Score::add(const Scene& scene, const survey::SurveyResult& result) {
  ++scenes;
  if (!result.survey) {
    return;
  }
  const Massing& truth = scene.truth.massing;
  const Massing& found = result.survey->massing;
  converged += hasEveryPose(scene.truth, *result.survey) ? 1 : 0;
  worst_dimension_error = std::max(worst_dimension_error, worstDimensionError(truth, found));
  for (std::size_t index = 0; index < truth.parameters.size(); ++index) {
    const Parameter& parameter = found.parameters[index];
    if (parameter.deviation) {
      const double error = std::abs(parameter.value - truth.parameters[index].value);
      ++parameters;
      within_two_deviations += error <= 2 * *parameter.deviation ? 1 : 0;
    }
  }
  for (std::size_t mark = 0; mark < scene.wrong.size(); ++mark) {
    ++(scene.wrong[mark] ? wrong_marks : good_marks);
    (scene.wrong[mark] ? wrong_marks_named : good_marks_named) +=
        result.report.marks[mark].wrong ? 1 : 0;
  }
}

Score scoreScenes(int count, const SceneOptions& options) {
  Score score;
  for (int seed = 0; seed < count; ++seed) {
    const Scene scene = randomScene(seed, options);
    score.add(scene, survey::solveSurvey(scene.unsolved(), {.from_scratch = true}));
  }
  return score;
}

}  // namespace mullion::test
