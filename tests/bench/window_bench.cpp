#include <benchmark/benchmark.h>

#include <QApplication>
#include <QMouseEvent>

#include <fstream>
#include <numeric>

#include "app/driver/window_driver.h"
#include "core/base/files.h"
#include "core/base/statistics.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "document/edits/new_buildings.h"
#include "render/gl/headless_context.h"
#include "render/gl/renderer.h"
#include "workflows/design.h"
#include "workflows/district/town_plan.h"

namespace mullion::test {
namespace {

double millisecondsOf(const QElapsedTimer& timer) {
  return static_cast<double>(timer.nsecsElapsed()) / 1e6;
}

/// The longest time for which a timer of one millisecond was kept from firing.
class HoldMeter {
 public:
  HoldMeter() {
    timer_.setTimerType(Qt::PreciseTimer);
    QObject::connect(&timer_, &QTimer::timeout, [this] {
      longest_ms_ = std::max(longest_ms_, millisecondsOf(since_));
      since_.start();
    });
    since_.start();
    timer_.start(1);
  }

  double longestMs() const { return longest_ms_; }

 private:
  QTimer timer_;
  QElapsedTimer since_;
  double longest_ms_ = 0;
};

/// Linux only; 0 elsewhere.
double residentMegabytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  double kilobytes = 0;
  while (status >> word && word != "VmRSS:") {
  }
  status >> kilobytes;
  return kilobytes / 1024;
}

/// From making the window to the townhouse on screen: as blocks, and then in its style.
void windowStart(benchmark::State& state, bool is_cached) {
  WindowDriver driver;
  if (is_cached) {
    driver.waitForStyle("townhouse");
  }
  while (state.KeepRunning()) {
    driver.crash();
    QElapsedTimer timer;
    timer.start();
    driver.restart();
    const HoldMeter holds;
    driver.window().documents().openSample("townhouse", false);
    const auto is_drawn = [&] {
      return driver.isShown("scene") && driver.find<app::Canvas>("scene").isSettled(false);
    };
    driver.waitUntil([&] { return !driver.document().buildings.empty() && is_drawn(); },
                     "the sample");
    state.counters["shown_ms"] = millisecondsOf(timer);
    driver.waitUntil([&] { return driver.document().buildings[0].style && is_drawn(); },
                     "its style");
    state.counters["styled_ms"] = millisecondsOf(timer);
    state.counters["longest_hold_ms"] = holds.longestMs();
  }
}
BENCHMARK_CAPTURE(windowStart, first, false)->Iterations(1)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(windowStart, later, true)->Iterations(1)->Unit(benchmark::kMillisecond);

/// A box of 40 x 16 x 22 m in the townhouse's style, selected, in a 3D view of 1280 x 720.
void showStyledBox(WindowDriver& driver) {
  for (const editor::ShelfItem& item : std::vector(driver.window().shelf().items())) {
    driver.waitForStyle(item.name);
  }
  driver.openSample("townhouse");
  Building building = boxBuilding({40, 16, 22}, driver.document().buildings[0].style->roof());
  building.style = driver.document().buildings[0].style;
  driver.editor().open({.buildings = {building}}, editor::Step::design);
  driver.window().resize(driver.window().size() + QSize(1280, 720) - driver.widget("scene").size());
  driver.waitUntil([&] { return driver.widget("scene").size() == QSize(1280, 720); }, "the resize");
  driver.workspace().select({.building = 0, .block = building.massing.blocks[0].name});
  driver.screenshot();
}

/// Moves the pointer to and fro 125 times a second, as a mouse does, and times the new frames.
void timeFrames(benchmark::State& state, WindowDriver& driver, const Vec2& from,
                Qt::MouseButton button) {
  constexpr double duration_ms = 4000;
  auto& scene = driver.find<app::Canvas>("scene");
  driver.press("scene", from, button);
  const HoldMeter holds;
  QElapsedTimer clock;
  clock.start();
  QTimer mouse;
  mouse.setTimerType(Qt::PreciseTimer);
  QObject::connect(&mouse, &QTimer::timeout, [&] {
    const double phase = std::fmod(millisecondsOf(clock) / 500, 2);
    const QPointF at(from.x() + 240 * std::min(phase, 2 - phase) - 120, from.y());
    QMouseEvent move(QEvent::MouseMove, at, scene.mapToGlobal(at), Qt::NoButton, button, {});
    QApplication::sendEvent(&scene, &move);
  });
  mouse.start(8);
  std::vector<double> times;
  std::size_t frames = scene.framesPainted();
  driver.waitUntil(
      [&] {
        if (std::exchange(frames, scene.framesPainted()) != scene.framesPainted()) {
          times.push_back(millisecondsOf(clock));
        }
        return millisecondsOf(clock) > duration_ms;
      },
      "the drag");
  state.counters["longest_hold_ms"] = holds.longestMs();
  driver.release("scene", from, button);
  if (times.size() < 3) {
    state.SkipWithError("the drag gave no frames");
    return;
  }
  std::adjacent_difference(times.begin(), times.end(), times.begin());
  std::ranges::sort(times);
  state.counters["mean_frame_ms"] = duration_ms / static_cast<double>(times.size());
  state.counters["frame_95th_percentile_ms"] = times[times.size() * 95 / 100];
}

/// The baseline: the same view in full quality, with no window.
double fullFrameMs(const editor::Workspace& workspace) {
  constexpr int frames = 10;
  const studio::RenderRequest view = editor::ViewRequest::of(workspace, 1).subject;
  const gl::HeadlessContext context;
  gl::Renderer renderer;
  renderer.setModels(view.models);
  QElapsedTimer timer;
  for (int frame = -1; frame < frames; ++frame) {
    if (frame == 0) {
      timer.start();
    }
    renderer.pass(view.camera, view.look, 0, [] { return true; });
  }
  return millisecondsOf(timer) / frames;
}

void windowFrames(benchmark::State& state, bool drags_handle) {
  const ScratchFolder samples;
  std::filesystem::create_directory_symlink(workflows::SampleFolders::usual().samples / "townhouse",
                                            samples / "townhouse");
  WindowDriver driver(samples.path());
  showStyledBox(driver);
  state.counters["baseline_full_frame_ms"] = fullFrameMs(driver.workspace());
  const Solid box = solidsOf(driver.document().buildings[0]).front();
  const Vec3 handle = box.bounds().center() + Vec3::UnitX() * box.bounds().sizes().x() / 2;
  while (state.KeepRunning()) {
    timeFrames(state, driver, driver.inScene(drags_handle ? handle : box.bounds().center()),
               drags_handle ? Qt::LeftButton : Qt::RightButton);
  }
}
BENCHMARK_CAPTURE(windowFrames, orbit, false)->Iterations(1)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(windowFrames, handle, true)->Iterations(1)->Unit(benchmark::kMillisecond);

/// From pasting a style that has not been drawn yet until the 3D view shows it.
void windowPaste(benchmark::State& state) {
  const ScratchFolder samples;
  std::filesystem::create_directory_symlink(workflows::SampleFolders::usual().samples / "townhouse",
                                            samples / "townhouse");
  WindowDriver driver(samples.path());
  showStyledBox(driver);
  const Style style = driver.document().buildings[0].style.value();
  const auto& scene = driver.find<app::Canvas>("scene");
  std::vector<double> times;
  while (state.KeepRunning()) {
    // A copy of its terminals has no textures yet.
    const Style fresh(style.text(), *style.terminals(), style.roof());
    const std::size_t frames = scene.framesPainted();
    QElapsedTimer timer;
    timer.start();
    driver.editor().applyStyle(fresh);
    driver.window().refresh();
    driver.waitUntil([&] { return scene.framesPainted() > frames && scene.isSettled(false); },
                     "the paste");
    times.push_back(millisecondsOf(timer));
    driver.waitUntil([&] { return scene.isSettled(true); }, "the full picture");
  }
  state.counters["shown_ms"] = medianOf(times);
}
BENCHMARK(windowPaste)->Iterations(9)->Unit(benchmark::kMillisecond);

/// Kawasaki in the townhouse's style, turning about a box of this half width at its middle.
void windowDistrict(benchmark::State& state, double reach_m, double elevation_degrees) {
  const auto path = realData("footprints/kawasaki.geojson");
  if (!path) {
    state.SkipWithError("the footprints are not here");
    return;
  }
  const ScratchFolder samples;
  std::filesystem::create_directory_symlink(workflows::SampleFolders::usual().samples / "townhouse",
                                            samples / "townhouse");
  WindowDriver driver(samples.path());
  showStyledBox(driver);
  const Style style = driver.document().buildings[0].style.value();
  driver.editor().open(district::TownPlan(*path, {{style}}, {}).document(), editor::Step::design);
  driver.workspace().orbit().lookFrom(30, elevation_degrees,
                                      {Vec3(-reach_m, -reach_m, 0), Vec3(reach_m, reach_m, 60)});
  driver.screenshot();
  while (state.KeepRunning()) {
    timeFrames(state, driver, {640, 400}, Qt::RightButton);
  }
  state.counters["resident_mb"] = residentMegabytes();
}
BENCHMARK_CAPTURE(windowDistrict, whole, 500, 30)->Iterations(1)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(windowDistrict, low, 40, 15)->Iterations(1)->Unit(benchmark::kMillisecond);

/// Opens each of 30 photos of 12 megapixels, and zooms into it. The baseline is to keep them all.
void windowBrowsing(benchmark::State& state) {
  constexpr int count = 30;
  const ScratchFolder photos;
  {
    Image image = resized(decodeImage(readFile(workflows::SampleFolders::usual().samples /
                                               "townhouse/photos/01.jpg")),
                          4000, 3000);
    for (int index = 0; index < count; ++index) {
      std::fill_n(image.at(0, 0), 3 * 4000 * 16, 8 * index);
      writeFile(photos / fmt::format("{:02}.jpg", index), encodeJpeg(image, 90));
    }
  }
  WindowDriver driver;
  double most_megabytes = 0;
  while (state.KeepRunning()) {
    const HoldMeter holds;
    driver.dropFiles({photos.path()});
    for (const Photo& photo : std::vector(driver.document().photos)) {
      driver.click("photo_strip", driver.rowOf("photo_strip", app::qt(photo.name)));
      driver.waitUntilIdle();
      driver.wheel("photo", {400, 200}, 4);
      most_megabytes = std::max(most_megabytes, residentMegabytes());
    }
    state.counters["longest_hold_ms"] = holds.longestMs();
  }
  state.counters["photos"] = static_cast<double>(driver.document().photos.size());
  state.counters["resident_mb"] = most_megabytes;
  state.counters["baseline_all_decoded_mb"] = count * 4000.0 * 3000 * 3 / (1 << 20);
}
BENCHMARK(windowBrowsing)->Iterations(1)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace mullion::test
