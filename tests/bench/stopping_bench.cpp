#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <chrono>

#include "bench/cost.h"
#include "core/base/files.h"
#include "core/base/platform.h"
#include "mullion/district.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/meshes.h"
#include "support/past_limits.h"
#include "support/shell.h"
#include "support/towns.h"

// How soon a job ends: when it is refused, interrupted or cancelled.

namespace mullion::test {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

void stoppedByLimit(benchmark::State& state) {
  const PastLimit& input = pastLimits().at(state.range(0));
  const ScratchFolder folder;
  input.write(folder / input.file);
  state.SetLabel(input.name);
  while (state.KeepRunning()) {
    const Cost cost = costOf(fmt::format("cd '{}'; PATH='{}'; {}", folder.path().string(),
                                         buildFolder().string(), input.line()));
    state.counters["seconds"] = cost.succeeded ? -1 : cost.seconds;
    state.counters["peak_mb"] = cost.peak_mb;
  }
}
BENCHMARK(stoppedByLimit)->DenseRange(0, static_cast<int>(pastLimits().size()) - 1)->Iterations(1);

void stoppedByCtrlC(benchmark::State& state) {
  const ScratchFolder folder;
  writeFile(folder / "a.geojson", generatedTown(10'000));
  while (state.KeepRunning()) {
    double worst = 0;
    for (const double after : {0.2, 0.7, 1.5, 4.0}) {
      const Cost cost = costOf(
          fmt::format("cd '{}'; timeout -s INT {} {} apply '{}' --onto a.geojson -o a.3dtiles",
                      folder.path().string(), after, program(), fixture("photo.mstyle").string()));
      worst = std::max(worst, cost.seconds - after);
    }
    state.counters["worst_seconds"] = worst;
  }
}
BENCHMARK(stoppedByCtrlC)->Iterations(1);

/// The longest that a job goes on without asking whether it is cancelled, beside its whole time.
void measureSilence(benchmark::State& state, const std::string& name,
                    const std::function<void(const Progress&)>& job) {
  const Clock::time_point start = Clock::now();
  Clock::time_point last = start;
  std::string last_task = "its start";
  std::pair<double, std::string> longest;
  const Progress note = [&](std::string_view task, double /*fraction*/) {
    const std::chrono::duration<double> silence = Clock::now() - std::exchange(last, Clock::now());
    longest = std::max(longest, {silence.count(), std::exchange(last_task, task)});
    return true;
  };
  job(note);
  note("", 1);
  fmt::print("  {}: {:.2f} s after {}, of {:.1f} s\n", name, longest.first, longest.second,
             std::chrono::duration<double>(last - start).count());
  state.counters["worst_seconds"] =
      std::max<double>(state.counters["worst_seconds"], longest.first);
}

void stoppedByCancel(benchmark::State& state) {
  const ScratchFolder folder;
  const fs::path mesh = writeHall(folder.path(), {.bays_wide = 38, .bays_deep = 29, .floors = 33});
  writeFile(folder / "a.geojson", generatedTown(2000));
  const Project house = Project::sample("townhouse");
  const Project large = Project::box({60, 20, 25}, house.style());
  std::map<std::string, std::function<void(const Progress&)>> jobs{
      {"mesh", [&](const Progress& note) { Project::fromMesh(mesh, {}, nullptr, note); }},
      {"solve", [&](const Progress& note) { Project(house).solve({true, 4}, note); }},
      {"layouts", [&](const Progress& note) { Project(house).findLayouts(note); }},
      {"aerial",
       [&](const Progress& note) {
         Project::fromAir(programDataFolder() / "datasets/tower",
                          {.footprint = pointsIn("-9,-38 31,-25 9,38 -31,25")}, nullptr, note);
       }},
      {"district",
       [&](const Progress& note) {
         District::open(folder / "a.geojson", {{house.style()}}, {}, note)
             .exportTo(folder / "a.3dtiles", {}, note);
       }},
      {"in the photo", [&](const Progress& note) {
         house.render(folder / "a.png", {.from_photo = "01.jpg"}, note);
       }}};
  for (const char* sample : {"hall", "curved", "tower"}) {
    jobs[sample] = [=](const Progress& note) { Project::sample(sample, false, note); };
  }
  for (const char* name : {"a.glb", "a.obj", "a.cga", "a.city.json", "a.dxf", "a.png"}) {
    jobs[name] = [&, name](const Progress& note) { large.exportTo(folder / name, {}, note); };
  }
  for (const Look look : {Look::photo, Look::ink}) {
    jobs[look == Look::ink ? "ink" : "picture"] = [&, look](const Progress& note) {
      large.render(folder / "a.png", {.look = look}, note);
    };
  }
  jobs["a large elevation"] = [&](const Progress& note) {
    large.exportTo(folder / "a.png", {.scale = 50}, note);
  };
  if (const auto photos = realData("multi-view/south-building/images")) {
    jobs["photos"] = [=](const Progress& note) {
      Project::fromPhotos({*photos}, {}, nullptr, note);
    };
  }
  while (state.KeepRunning()) {
    for (const auto& [name, job] : jobs) {
      measureSilence(state, name, job);
    }
  }
}
BENCHMARK(stoppedByCancel)->Iterations(1);

}  // namespace
}  // namespace mullion::test
