#include <benchmark/benchmark.h>

#include <chrono>
#include <nlohmann/json.hpp>

#include "bench/cost.h"
#include "core/base/files.h"
#include "core/base/jobs.h"
#include "document/file/project_file.h"
#include "support/folders.h"
#include "workflows/capture.h"
#include "workflows/design.h"
#include "workflows/district/town_plan.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

using Json = nlohmann::json;

Style townhouseStyle() {
  std::vector<std::string> warnings;
  return workflows::captureStyles(
             workflows::openSample("townhouse", false, workflows::SampleFolders::usual()), warnings)
      .buildings[0]
      .style.value();
}

/// From the file to every building's terminals, beside the same with bare faces.
void districtDerived(benchmark::State& state) {
  const auto path = realData("footprints/kawasaki.geojson");
  if (!path) {
    state.SkipWithError("the footprints are not here");
  }
  const Style dressed = townhouseStyle();
  while (state.KeepRunning()) {
    for (const auto& [name, style] :
         {std::pair<std::string, Style>("bare", Style::bare()), {"styled", dressed}}) {
      const auto start = std::chrono::steady_clock::now();
      const Document town = district::TownPlan(path.value(), {{style}}, {}).document();
      std::vector<Elements> models(town.buildings.size());
      parallelFor(models.size(), [&](std::size_t i) { models[i] = elementsOf(town.buildings[i]); });
      state.counters[name + "_seconds"] =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
  }
}
BENCHMARK(districtDerived)->Iterations(1);

/// Copies of a town, side by side.
std::string repeated(const Json& town, int copies) {
  Json all{{"type", "FeatureCollection"}};
  for (int copy = 0; copy < copies; ++copy) {
    for (Json feature : town["features"]) {
      for (Json& point : feature["geometry"]["coordinates"][0]) {
        point[0] = point[0].get<double>() + 0.02 * copy;
      }
      all["features"].push_back(feature);
    }
  }
  return all.dump();
}

void districtTiles(benchmark::State& state) {
  const auto path = realData("footprints/kawasaki.geojson");
  if (!path) {
    state.SkipWithError("the footprints are not here");
  }
  while (state.KeepRunning()) {
    for (const int copies : {1, 10}) {
      const ScratchFolder folder;
      saveStyle(townhouseStyle(), folder / "a.mstyle");
      writeFile(folder / "a.geojson", repeated(Json::parse(readFile(path.value())), copies));
      const Cost cost =
          costOf(fmt::format("cd '{}' && {} apply a.mstyle --onto a.geojson -o a.3dtiles",
                             folder.path().string(), program()));
      state.counters[fmt::format("x{}_seconds", copies)] = cost.succeeded ? cost.seconds : -1;
      state.counters[fmt::format("x{}_peak_mb", copies)] = cost.peak_mb;
    }
  }
}
BENCHMARK(districtTiles)->Iterations(1);

}  // namespace
}  // namespace mullion::test
