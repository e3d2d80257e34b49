#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include "bench/cost.h"
#include "document/file/project_file.h"
#include "support/flights.h"
#include "support/folders.h"

// Each runs the whole program on ray-traced towers, with the cameras a pixel off each way.

namespace mullion::test {
namespace {

struct Outcome {
  Cost cost;
  double iou = 0;
};

Outcome outcomeOf(const synthetic::SteppedTower& tower, const std::vector<synthetic::Shot>& shots,
                  const ScratchFolder& folder, const std::string& flags = "") {
  writeCameras(shots, folder.path(), 1);
  const Cost cost =
      costOf(fmt::format("cd '{}' && {} aerial . --footprint='{}' {} -o a.mullion",
                         folder.path().string(), program(), textOf(tower.footprint()), flags));
  return {cost, cost.succeeded
                    ? overlapOf(openDocument(folder / "a.mullion").buildings.at(0).massing, tower)
                    : 0};
}

void aerialVolume(benchmark::State& state) {
  constexpr int towers = 10;
  while (state.KeepRunning()) {
    double worst = 1;
    for (int seed = 1; seed <= towers; ++seed) {
      const synthetic::SteppedTower tower = synthetic::steppedTower(seed);
      const std::vector<synthetic::Shot> shots = flightRound(tower, 4, 1024);
      const ScratchFolder folder;
      writeViews(tower, shots, folder.path(), 3);
      const Outcome four = outcomeOf(tower, shots, folder);
      worst = std::min(worst, four.iou);
      for (const auto& [name, value] :
           {std::pair("four_views", four.iou),
            {"two_views", outcomeOf(tower, {shots[0], shots[1]}, folder).iou},
            {"signals_alone", outcomeOf(tower, shots, folder, "--signals-only").iou},
            {"seconds", four.cost.seconds},
            {"peak_mb", four.cost.peak_mb}}) {
        state.counters[name] += value / towers;
      }
    }
    state.counters["worst_of_four_views"] = worst;
  }
}
BENCHMARK(aerialVolume)->Iterations(1);

void aerialGrowth(benchmark::State& state) {
  const synthetic::SteppedTower tower = synthetic::steppedTower(5);
  const std::vector<synthetic::Shot> shots =
      flightRound(tower, static_cast<int>(state.range(0)), 1024);
  const ScratchFolder folder;
  writeViews(tower, shots, folder.path());
  while (state.KeepRunning()) {
    const Outcome outcome = outcomeOf(tower, shots, folder);
    state.counters["seconds"] = outcome.cost.seconds;
    state.counters["cpu_seconds"] = outcome.cost.cpu_seconds;
    state.counters["peak_mb"] = outcome.cost.peak_mb;
  }
}
BENCHMARK(aerialGrowth)->Arg(2)->Arg(4)->Arg(8)->Iterations(1);

}  // namespace
}  // namespace mullion::test
