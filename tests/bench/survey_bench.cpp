#include <benchmark/benchmark.h>

#include "capture/survey/score.h"

namespace mullion::test {
namespace {

/// The size of a real project: a dozen photos, and some thirty free parameters.
constexpr SceneOptions large{.noise_px = 1.5, .wrong_share = 0.02, .photos = 12, .layout_lines = 8};

void surveyAccuracy(benchmark::State& state, double wrong_share) {
  Score score;
  while (state.KeepRunning()) {
    score = scoreScenes(100, {.wrong_share = wrong_share});
  }
  state.counters["converged"] = score.converged;
  state.counters["worst_dimension_percent"] = 100 * score.worst_dimension_error;
  state.counters["within_two_deviations_percent"] = 100 * score.coverage();
  state.counters["wrong_marks"] = score.wrong_marks;
  state.counters["wrong_marks_named"] = score.wrong_marks_named;
  state.counters["good_marks_named"] = score.good_marks_named;
}
BENCHMARK_CAPTURE(surveyAccuracy, good_marks, 0.0)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(surveyAccuracy, one_in_twenty_wrong, 0.05)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

void timeSolve(benchmark::State& state, const survey::Survey& survey,
               const survey::SurveyOptions& options) {
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(survey::solveSurvey(survey, options));
  }
  state.counters["marks"] = static_cast<double>(survey.marks.size());
  state.counters["parameters"] = static_cast<double>(survey.massing.parameters.size());
}

/// The baseline of the two that follow.
void surveyFromScratch(benchmark::State& state) {
  timeSolve(state, randomScene(0, large).unsolved(), {.from_scratch = true});
}
BENCHMARK(surveyFromScratch)->Unit(benchmark::kMillisecond);

/// Solves without the last mark, or without the last photo, and times the solve with it.
void surveyAfterAdding(benchmark::State& state, bool whole_photo) {
  const Scene scene = randomScene(0, large);
  survey::Survey survey = scene.unsolved();
  survey.marks.pop_back();
  std::erase_if(survey.marks, [&](const Mark& mark) {
    return whole_photo && mark.photo + 1 == survey.photos.size();
  });
  survey = solved(survey::solveSurvey(survey));
  survey.marks = scene.truth.marks;
  timeSolve(state, survey, {});
}
BENCHMARK_CAPTURE(surveyAfterAdding, mark, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(surveyAfterAdding, photo, true)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace mullion::test
