#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "bench/cost.h"
#include "document/file/project_file.h"
#include "support/folders.h"
#include "support/walks.h"
#include "workflows/samples.h"

// Each runs the whole program, as a user would.

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

struct Captured {
  Cost cost;
  Document document;
  Poses poses;
};

Captured capture(benchmark::State& state, const fs::path& photos, const std::string& flags,
                 const std::string& prefix = "") {
  const ScratchFolder folder;
  Captured captured{costOf(fmt::format("{} capture '{}' {} -o '{}'", program(), photos.string(),
                                       flags, (folder / "a.mullion").string()))};
  captured.document = openDocument(folder / "a.mullion");
  std::ranges::transform(captured.document.photos, std::back_inserter(captured.poses),
                         &Photo::pose);
  state.counters[prefix + "seconds"] = captured.cost.seconds;
  state.counters[prefix + "cpu_seconds"] = captured.cost.cpu_seconds;
  state.counters[prefix + "peak_mb"] = captured.cost.peak_mb;
  state.counters[prefix + "unsolved"] = static_cast<double>(
      std::ranges::count_if(captured.poses, [](const auto& pose) { return !pose; }));
  return captured;
}

void runColmap(benchmark::State& state, const fs::path& photos, const Cost& own) {
  const ScratchFolder folder;
  const Cost peer = costOf(fmt::format(
      "cd '{0}' && export QT_QPA_PLATFORM=offscreen"
      " && colmap feature_extractor --database_path d --image_path '{1}' "
      "--ImageReader.single_camera 1"
      " --SiftExtraction.use_gpu 0 --SiftExtraction.num_threads {2}"
      " && colmap exhaustive_matcher --database_path d --SiftMatching.use_gpu 0 "
      "--SiftMatching.num_threads {2}"
      " && colmap mapper --database_path d --image_path '{1}' --output_path . --Mapper.num_threads "
      "{2}",
      folder.path().string(), fs::absolute(photos).string(), std::thread::hardware_concurrency()));
  if (!peer.succeeded) {
    state.SkipWithError("colmap did not run");
  }
  state.counters["colmap_seconds"] = peer.seconds;
  state.counters["colmap_cpu_seconds"] = peer.cpu_seconds;
  state.counters["times_as_fast"] = peer.seconds / own.seconds;
}

void unmarkedCameras(benchmark::State& state, const std::string& name, bool beside_colmap = false) {
  const auto set = realData("multi-view/" + name);
  if (!set) {
    state.SkipWithError("the photos are not here");
  }
  while (state.KeepRunning()) {
    const Captured captured = capture(state, *set / "images", "--cameras-only");
    if (fs::exists(*set / "truth")) {
      Poses truth;
      for (const Photo& photo : captured.document.photos) {
        truth.emplace_back(readReferencePose(*set / "truth" / (photo.name + ".camera")));
      }
      state.counters["centre_error_mm"] = 1000 * meanCentreError(captured.poses, truth);
    }
    if (beside_colmap) {
      runColmap(state, *set / "images", captured.cost);
    }
  }
}
BENCHMARK_CAPTURE(unmarkedCameras, castle, "castle-P19")->Iterations(1);
BENCHMARK_CAPTURE(unmarkedCameras, portal, "Herz-Jesus-P8")->Iterations(1);
BENCHMARK_CAPTURE(unmarkedCameras, sceaux, "sceaux")->Iterations(1);
BENCHMARK_CAPTURE(unmarkedCameras, merton, "merton")->Iterations(1);

/// The same, and COLMAP on the same photos, which takes minutes.
void besideColmap(benchmark::State& state, const std::string& name) {
  unmarkedCameras(state, name, true);
}
BENCHMARK_CAPTURE(besideColmap, castle, "castle-P19")->Iterations(1);
BENCHMARK_CAPTURE(besideColmap, portal, "Herz-Jesus-P8")->Iterations(1);
BENCHMARK_CAPTURE(besideColmap, sceaux, "sceaux")->Iterations(1);
BENCHMARK_CAPTURE(besideColmap, merton, "merton")->Iterations(1);

/// Beside the sample whose blocks were fitted to marks.
void unmarkedProportions(benchmark::State& state, const std::string& name) {
  const auto photos = realData("multi-view/" + name + "/images");
  if (!photos) {
    state.SkipWithError("the photos are not here");
  }
  while (state.KeepRunning()) {
    const NamedValues found = parameterValues(
        capture(state, *photos, "--blocks-only").document.buildings.at(0).massing.parameters);
    const NamedValues marked =
        parameterValues(workflows::openSample(name, false, workflows::SampleFolders::usual())
                            .buildings.at(0)
                            .massing.parameters);
    for (const std::string side : {"height", "depth"}) {
      if (marked.contains(side)) {
        state.counters[side + "_to_width_error_percent"] =
            100 * (found.at(side) / found.at("width") / (marked.at(side) / marked.at("width")) - 1);
      }
    }
  }
}
BENCHMARK_CAPTURE(unmarkedProportions, south_building, "south-building")->Iterations(1);
BENCHMARK_CAPTURE(unmarkedProportions, sceaux, "sceaux")->Iterations(1);

void unmarkedVolume(benchmark::State& state) {
  const synthetic::MassedBuilding building = synthetic::massedBuildings().at(state.range(0));
  const std::vector<synthetic::Shot> shots = walkRound(building, 20, 960);
  const ScratchFolder folder;
  writePhotos(building, shots, folder.path());
  state.SetLabel(building.name);
  while (state.KeepRunning()) {
    const Captured captured = capture(state, folder.path(), "--blocks-only");
    const Eigen::Affine3d similarity = foundFromTruth(captured.poses, posesOf(shots));
    state.counters["iou"] =
        overlapOf(captured.document.buildings.at(0).massing, building, similarity);
    state.counters["scale"] = similarity.linear().col(0).norm();
  }
}
BENCHMARK(unmarkedVolume)->DenseRange(0, 5)->Iterations(1);

void unmarkedGrowth(benchmark::State& state) {
  const synthetic::MassedBuilding building = synthetic::massedBuilding("L");
  const ScratchFolder folder;
  while (state.KeepRunning()) {
    std::vector<Cost> costs;
    for (const int count : {20, 200}) {
      const std::vector<synthetic::Shot> shots = walkRound(building, count, 960);
      const std::string name = fmt::format("of_{}_", count);
      writePhotos(building, shots, folder / name);
      const Captured captured = capture(state, folder / name, "--cameras-only", name);
      state.counters[name + "centre_error_mm"] =
          1000 * meanCentreError(captured.poses, posesOf(shots));
      costs.push_back(captured.cost);
    }
    state.counters["times_as_long"] = costs[1].seconds / costs[0].seconds;
  }
}
BENCHMARK(unmarkedGrowth)->Iterations(1);

}  // namespace
}  // namespace mullion::test
