#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include "capture/facade/capture_style.h"
#include "document/edits/new_buildings.h"
#include "document/photos.h"
#include "workflows/capture.h"
#include "workflows/design.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

/// Times `work` on the sample, and notes the most memory that the process has held so far.
template <typename Prepare>
void onSouthBuilding(benchmark::State& state, const Prepare& prepare) {
  try {
    const Document document =
        workflows::openSample("south-building", false, workflows::SampleFolders::usual());
    const auto work = prepare(document);
    while (state.KeepRunning()) {
      work();
    }
  } catch (const Error& error) {
    state.SkipWithError(error.what());
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

Style styleOf(const Document& document) {
  const Building& hall = document.buildings.front();
  return facade::captureStyle(hall.massing, hall.facades, sourcePhotos(document, hall.capture))
      .style;
}

void southSolveFromScratch(benchmark::State& state) {
  onSouthBuilding(state, [](const Document& document) {
    return [&] { workflows::solveDocument(document, {.from_scratch = true}); };
  });
}

void southSolveAfterOneMark(benchmark::State& state) {
  onSouthBuilding(state, [](const Document& document) {
    Document before = document;
    before.buildings.front().marks.pop_back();
    Document after = workflows::solveDocument(before, {.from_scratch = true}).document;
    after.buildings.front().marks = document.buildings.front().marks;
    return [after] { workflows::solveDocument(after, {}); };
  });
}

/// The baseline of the next: its photos decoded one by one, and nothing else.
void southDecodePhotos(benchmark::State& state) {
  onSouthBuilding(state, [](const Document& document) {
    return [&] {
      for (const Photo& photo : document.photos) {
        benchmark::DoNotOptimize(loadPhoto(document, photo));
      }
    };
  });
}

void southPhotosToStyle(benchmark::State& state) {
  onSouthBuilding(state, [](const Document& document) { return [&] { styleOf(document); }; });
}

/// The bare style is the baseline: the same faces, with one terminal on each.
void southPasteOnBox(benchmark::State& state, bool bare) {
  onSouthBuilding(state, [&](const Document& document) {
    const Style style = styleOf(document);
    Building box = boxBuilding({60, 20, 25}, style.roof());
    box.style = bare ? Style::bare() : style;
    return [box] { benchmark::DoNotOptimize(elementsOf(box)); };
  });
}

BENCHMARK(southSolveFromScratch)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(southSolveAfterOneMark)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(southDecodePhotos)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(southPhotosToStyle)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK_CAPTURE(southPasteOnBox, bare, true)->Unit(benchmark::kMillisecond)->Iterations(1000);
BENCHMARK_CAPTURE(southPasteOnBox, styled, false)->Unit(benchmark::kMillisecond)->Iterations(1000);

}  // namespace
}  // namespace mullion::test
