#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "bench/cost.h"
#include "capture/stripes/hall_reading.h"
#include "core/base/error.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "support/flights.h"
#include "support/folders.h"
#include "support/tracings.h"

namespace mullion::test {
namespace {

bool countsRight(const Image& picture, const Ring& outline, int count) {
  try {
    return stripes::findStripes(picture, outline).front().count() == count;
  } catch (const Error&) {
    return false;
  }
}

void stripesCounted(benchmark::State& state) {
  while (state.KeepRunning()) {
    for (int seed = 101; seed <= 200; ++seed) {
      const synthetic::StripedSurface truth = synthetic::stripedSurface(seed);
      const Image picture = pictureOf(truth);
      Ring outline = shaken(truth.outline(), seed);
      state.counters["exact_of_100"] += countsRight(picture, outline, truth.count()) ? 1 : 0;
      if (truth.narrowestPx() >= 12) {
        std::ranges::for_each(outline, [](Vec2& corner) { corner /= 2; });
        state.counters["halved"] += 1;
        state.counters["exact_of_halved"] +=
            countsRight(resized(picture, picture.width / 2, picture.height / 2), outline,
                        truth.count())
                ? 1
                : 0;
      }
    }
  }
}
BENCHMARK(stripesCounted)->Iterations(1);

void addError(benchmark::State& state, const std::string& name, double error, int count) {
  state.counters[name + "_mean_percent"] += 100 * std::abs(error) / count;
  state.counters[name + "_worst_percent"] =
      std::max<double>(state.counters[name + "_worst_percent"], 100 * std::abs(error));
}

void stripesHalls(benchmark::State& state) {
  constexpr int halls = 20;
  while (state.KeepRunning()) {
    for (int seed = 101; seed < 101 + halls; ++seed) {
      const synthetic::TimberHall truth = synthetic::timberHall(seed);
      const stripes::Hall hall = stripes::findHall(
          synthetic::Tracer(sceneOf(truth)).snapshot({"", truth.camera}), strokesOn(truth));
      const double scale = truth.columns.back() / hall.half_width;
      addError(state, "depth", scale * hall.half_depth / truth.half_depth - 1, halls);
      addError(state, "focal", hall.camera.lens.focal_px / truth.camera.lens.focal_px - 1, halls);
      const auto is_near = [&](double own, double real) {
        return std::abs(scale * own - real) < 0.15;
      };
      state.counters["all_columns_of_20"] +=
          std::ranges::equal(hall.columns, truth.columns, is_near) ? 1 : 0;
      state.counters["corridor_right_of_20"] +=
          std::abs(scale * std::ranges::max(hall.recesses) - truth.corridor) < 0.4 ? 1 : 0;
    }
  }
}
BENCHMARK(stripesHalls)->Iterations(1);

void stripesPlans(benchmark::State& state) {
  constexpr int facades = 20;
  while (state.KeepRunning()) {
    for (int seed = 101; seed < 101 + facades; ++seed) {
      const synthetic::StripedSurface truth =
          synthetic::curvedFacade(seed, 12 + seed * 7 % 25, seed % 2 == 0, 1200);
      addError(
          state, "plan",
          planErrorOf(stripes::findCurvedFacade(pictureOf(truth), {shaken(truth.outline(3), seed)}),
                      truth),
          facades);
    }
  }
}
BENCHMARK(stripesPlans)->Iterations(1);

/// The whole program on 8 megapixels, beside `calibrate`, which reads the same photo.
void stripesCost(benchmark::State& state) {
  const ScratchFolder folder;
  const synthetic::StripedSurface facade = synthetic::curvedFacade(2, 40, false, 3024);
  const synthetic::TimberHall hall = synthetic::timberHall(3, 3584);
  const HallStrokes strokes = strokesOn(hall);
  writeFile(folder / "a.jpg", encodeJpeg(pictureOf(facade), 90));
  writeFile(folder / "b.jpg",
            encodeJpeg(synthetic::Tracer(sceneOf(hall)).snapshot({"", hall.camera}), 90));
  while (state.KeepRunning()) {
    for (const std::string& call :
         {std::string("calibrate a.jpg"),
          fmt::format("stripes a.jpg --outline='{}'", textOf(facade.outline())),
          fmt::format("curved a.jpg --outline='{}' -o a.mullion", textOf(facade.outline())),
          fmt::format("hall b.jpg --outline='{}' --columns='{}' -o b.mullion",
                      textOf(strokes.outline), textOf(strokes.columns))}) {
      const Cost cost =
          costOf(fmt::format("cd '{}' && {} {}", folder.path().string(), program(), call));
      const std::string name = call.substr(0, call.find(' '));
      state.counters[name + "_seconds"] = cost.succeeded ? cost.seconds : -1;
      state.counters[name + "_peak_mb"] = cost.peak_mb;
    }
  }
}
BENCHMARK(stripesCost)->Iterations(1);

}  // namespace
}  // namespace mullion::test
