#include <benchmark/benchmark.h>

#include "bench/likeness.h"
#include "core/base/error.h"
#include "render/gl/headless_context.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

/// Leaves out each photo in turn.
void leaveOneOut(benchmark::State& state, const std::string& sample) {
  try {
    const Document document =
        workflows::openSample(sample, false, workflows::SampleFolders::usual());
    const gl::HeadlessContext context;
    const auto count = static_cast<double>(document.photos.size());
    state.counters["photos"] = count;
    while (state.KeepRunning()) {
      for (std::size_t photo = 0; photo < document.photos.size(); ++photo) {
        const Likeness likeness = leaveOut(document, photo);
        const Ssim& styled = likeness.styled_ssim;
        const Ssim& flat = likeness.flat_ssim;
        state.counters["ssim"] += styled.as_drawn / count;
        state.counters["ssim_flat"] += flat.as_drawn / count;
        state.counters["exposed_alike"] += styled.exposed_alike / count;
        state.counters["exposed_alike_flat"] += flat.exposed_alike / count;
        state.counters["photos_won"] += styled.as_drawn > flat.as_drawn ? 1 : 0;
      }
    }
  } catch (const Error& error) {
    state.SkipWithError(error.what());
  }
}

BENCHMARK_CAPTURE(leaveOneOut, south, "south-building")->Unit(benchmark::kSecond)->Iterations(1);
BENCHMARK_CAPTURE(leaveOneOut, sceaux, "sceaux")->Unit(benchmark::kSecond)->Iterations(1);

}  // namespace
}  // namespace mullion::test
