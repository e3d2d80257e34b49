#include <benchmark/benchmark.h>

#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "core/base/random.h"
#include "core/base/statistics.h"
#include "core/geometry/polygon.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "mullion/calibration.h"
#include "mullion/project.h"
#include "support/folders.h"
#include "support/refusal.h"

// Scores on public photos that people have labelled.

namespace mullion::test {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using Sides = std::array<double, 4>;

Box2 boxOf(const Sides& sides) {
  return {Vec2(sides[0], sides[1]), Vec2(sides[2], sides[3])};
}

bool overlapByHalf(const Box2& one, const Box2& other) {
  const double shared = one.intersects(other) ? one.intersection(other).volume() : 0;
  return 3 * shared >= one.volume() + other.volume();
}

/// Of CMP, every fifth facade is the part that the network was not trained on.
void labelledWindows(benchmark::State& state, const std::string& set, int every) {
  const auto folder = realData("facades/" + set);
  if (!folder) {
    state.SkipWithError("the facades are not here");
  }
  while (state.KeepRunning()) {
    double right = 0;
    double all = 0;
    int index = 0;
    const Json labels = Json::parse(readFile(folder.value() / "windows.json"));
    for (const auto& [name, boxes] : labels.items()) {
      if (index++ % every != 0) {
        continue;
      }
      FacadeLayout layout;
      const fs::path path = folder.value() / name;
      refusal([&] { Project::fromElevation(path, &layout); });
      std::erase_if(layout.cells, [](const FacadeCell& cell) { return cell.kind != "window"; });
      all += static_cast<double>(layout.cells.size() + boxes.size());
      for (const Json& label : boxes) {
        const auto match = std::ranges::find_if(layout.cells, [&](const FacadeCell& cell) {
          return overlapByHalf(boxOf(cell.box), boxOf(label.get<Sides>()));
        });
        if (match != layout.cells.end()) {
          layout.cells.erase(match);
          ++right;
        }
      }
      state.counters["facades"] += 1;
    }
    state.counters["f1"] = 2 * right / all;
  }
}
BENCHMARK_CAPTURE(labelledWindows, cmp, "cmp", 5)->Iterations(1);
BENCHMARK_CAPTURE(labelledWindows, ecp, "ecp", 1)->Iterations(1);

Image cropped(const Image& image, int left, int top, int width, int height) {
  Image part = Image::black(width, height);
  for (int y = 0; y < height; ++y) {
    std::copy_n(image.at(left, top + y), 3 * width, part.at(0, y));
  }
  return part;
}

/// One camera took all of York Urban, so each photo is cut about its principal point and enlarged
/// by seeded amounts. The baseline guesses a level camera with a lens of 34 mm.
void labelledHorizons(benchmark::State& state) {
  constexpr double focal_px = 674.9;
  const Eigen::Vector2i principal(307, 251);
  const auto folder = realData("single/york");
  if (!folder) {
    state.SkipWithError("the photos are not here");
  }
  while (state.KeepRunning()) {
    const ScratchFolder scratch;
    const Json labels = Json::parse(readFile(folder.value() / "horizons.json"));
    Random random(1);
    std::map<std::string, std::vector<double>> focal_errors;
    for (const auto& [name, label] : labels.items()) {
      const Eigen::Vector2i half = (random.uniform(0.6, 1) * Vec2(307, 229)).cast<int>();
      const Eigen::Vector2i corner = principal - half;
      const double zoom = random.uniform(1, 1.6);
      const Vec2 size = (2 * zoom * half.cast<double>()).array().round();
      writeFile(scratch / "a.png",
                encodePng(resized(cropped(decodeImage(readFile(folder.value() / name)), corner.x(),
                                          corner.y(), 2 * half.x(), 2 * half.y()),
                                  static_cast<int>(size.x()), static_cast<int>(size.y()))));
      const PhotoCalibration guess{.focal_px = size.norm() * 34 / 43.27,
                                   .horizon = {0, 1, -size.y() / 2}};
      PhotoCalibration found{.horizon = {0, 1, 1e9}};
      refusal([&] { found = calibratePhoto(scratch / "a.png"); });
      const auto height_at = [](const std::array<double, 3>& line, double x) {
        return -(line[0] * x + line[2]) / line[1];
      };
      for (const auto& [who, answer] :
           std::map<std::string, PhotoCalibration>{{"", found}, {"guess_", guess}}) {
        double off = 0;
        for (const double x : {0.0, size.x()}) {
          const double truth =
              zoom *
              (height_at(label.get<std::array<double, 3>>(), x / zoom + corner.x()) - corner.y());
          off = std::max(off, std::abs(height_at(answer.horizon, x) - truth) / size.y());
        }
        focal_errors[who].push_back(std::abs(answer.focal_px / focal_px / zoom - 1));
        state.counters[who + "horizon_auc_percent"] +=
            100 * std::max(0.0, 1 - 4 * off) / static_cast<double>(labels.size());
        state.counters[who + "median_focal_error_percent"] = 100 * medianOf(focal_errors[who]);
      }
    }
  }
}
BENCHMARK(labelledHorizons)->Iterations(1);

}  // namespace
}  // namespace mullion::test
