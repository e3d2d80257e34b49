#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "bench/cost.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "document/file/project_file.h"
#include "support/buildings.h"
#include "support/fixtures.h"
#include "support/flights.h"
#include "support/folders.h"
#include "support/shell.h"
#include "support/towns.h"
#include "workflows/samples.h"

// Each runs the whole program at a usual size, and at ten times that. Photos to cameras, meshes
// and 3D Tiles are in their own files.

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

/// Writes the input at so many times its usual size, and gives the command's first words.
using Prepare = std::string (*)(const fs::path& folder, int times);

std::string outlined(const Ring& outline) {
  return fmt::format("a.jpg --outline='{}'", textOf(outline));
}

/// From 3 megapixels.
std::string photo(const fs::path& folder, int times) {
  const Document sample = workflows::openSample("curved", false, workflows::SampleFolders::usual());
  const Image image = decodeImage(readFile(sample.photos[0].path));
  const double scale = std::sqrt(times * 3e6 / image.width / image.height);
  writeFile(folder / "a.jpg", encodeJpeg(resized(image, static_cast<int>(scale * image.width),
                                                 static_cast<int>(scale * image.height)),
                                         90));
  Ring outline = std::get<CurvedStrokes>(sample.buildings[0].tracing()->strokes).outline;
  for (Vec2& corner : outline) {
    corner *= scale;
  }
  writeFile(folder / "outlined", outlined(outline));
  return "a.jpg";
}

std::string outline(const fs::path& folder, int times) {
  photo(folder, times);
  return readFile(folder / "outlined");
}

/// From 8 photos and 233 marks.
std::string survey(const fs::path& folder, int times) {
  const Document sample =
      workflows::openSample("townhouse", false, workflows::SampleFolders::usual());
  Document document = sample;
  for (int copy = 1; copy < times; ++copy) {
    for (const Photo& original : sample.photos) {
      Photo& photo = document.photos.emplace_back(original);
      photo.name += std::to_string(copy);
      photo.id = {takeId(document)};
      for (const StoredMark& mark : sample.buildings[0].marks) {
        if (mark.photo == original.id) {
          document.buildings[0].marks.push_back(mark.on(photo.id));
        }
      }
    }
  }
  saveDocument(document, folder / "a.mullion");
  return "a.mullion";
}

/// From 4 views.
std::string flight(const fs::path& folder, int times) {
  const synthetic::SteppedTower tower = synthetic::steppedTower(5);
  const std::vector<synthetic::Shot> shots = flightRound(tower, 4 * times, 1024);
  writeViews(tower, shots, folder);
  writeCameras(shots, folder, 1);
  return fmt::format(". --footprint='{}'", textOf(tower.footprint()));
}

/// From the walls of 40 x 16 x 20 m.
std::string box(const fs::path& folder, int times) {
  const Vec3 size = std::sqrt(times) * Vec3(40, 16, 20);
  runIn(folder, fmt::format("mullion apply '{}' --box {} -o a.mullion",
                            fixture("photo.mstyle").string(), fmt::join(size, "x")));
  return "a.mullion";
}

/// From 200 that overlap in a row.
std::string blocks(const fs::path& folder, int times) {
  Building building{.name = "Row", .style = townStyle()};
  for (int i = 0; i < 200 * times; ++i) {
    building.massing.blocks.push_back(
        block(fmt::format("b{}", i), {10, 10.0 + i % 3, 9.0 + 3 * (i % 4)}, {4.0 * i, 0, 0}));
  }
  saveDocument({.buildings = {building}}, folder / "a.mullion");
  return "a.mullion";
}

/// Blocks of all heights at random places in a square.
std::string scattered(const fs::path& folder, int times, double side_m) {
  Building building{.name = "Field", .style = townStyle()};
  Random random(1);
  for (int i = 0; i < 200 * times; ++i) {
    const Vec3 size{random.uniform(8, 14), random.uniform(8, 14), random.uniform(6, 30)};
    const Vec3 place{random.uniform(0, side_m), random.uniform(0, side_m), 0};
    building.massing.blocks.push_back(block(fmt::format("b{}", i), size, place));
  }
  saveDocument({.buildings = {building}}, folder / "a.mullion");
  return "a.mullion";
}

/// From 200 that overlap in a field, which grows with them.
std::string field(const fs::path& folder, int times) {
  return scattered(folder, times, 8 * std::sqrt(200.0 * times));
}

/// From 200 on one plot, which does not.
std::string heap(const fs::path& folder, int times) {
  return scattered(folder, times, 60);
}

/// From 1,000 footprints.
std::string footprints(const fs::path& folder, int times) {
  writeFile(folder / "a.geojson", generatedTown(1000 * times));
  saveStyle(townStyle(), folder / "a.mstyle");
  return "a.mstyle --onto a.geojson";
}

std::string town(const fs::path& folder, int times) {
  runIn(folder, "mullion apply " + footprints(folder, times) + " -o a.mullion");
  return "a.mullion";
}

/// From 2,000 rules.
std::string rules(const fs::path& folder, int times) {
  std::string text = townStyle().text();
  for (int i = 0; i < 2000 * times; ++i) {
    text += fmt::format("R{} --> split(x) {{ ~1 : Wall | 1 : R{} }}\n", i, i / 2);
  }
  writeFile(folder / "a.txt", text);
  saveStyle(townStyle(), folder / "a.mstyle");
  return "a.mstyle --set a.txt";
}

/// From 100,000 points.
std::string openSfm(const fs::path& folder, int times) {
  fs::create_directory(folder / "images");
  writeFile(folder / "images/a.png", encodePng(Image::black(64, 48)));
  std::string text = R"([{"cameras": {"c": {"width": 64, "height": 48, "focal": 1}}, "shots":
      {"a.png": {"camera": "c", "rotation": [3, 0, 0], "translation": [0, 0, 9]}}, "points": {"p": {})";
  for (int i = 0; i < 100'000 * times; ++i) {
    text += fmt::format(R"(, "{0}": {{"color": [9, 9, 9], "coordinates": [{0}.5, 1.5, 2.5]}})", i);
  }
  writeFile(folder / "a.json", text + "}}]");
  return "a.json";
}

struct Job {
  std::string name;
  Prepare prepare = nullptr;
  std::string command;
};

void tenTimes(benchmark::State& state, const Job& job) {
  while (state.KeepRunning()) {
    for (const int times : {1, 10}) {
      const ScratchFolder folder;
      const std::string words =
          fmt::format(fmt::runtime(job.command), job.prepare(folder.path(), times));
      const Cost cost =
          costOf(fmt::format("cd '{}' && {} {}", folder.path().string(), program(), words));
      if (!cost.succeeded) {
        state.SkipWithError("it was refused");
      }
      state.counters[fmt::format("x{}_seconds", times)] = cost.seconds;
      state.counters[fmt::format("x{}_peak_mb", times)] = cost.peak_mb;
    }
  }
}

bool registerJobs() {
  std::vector<Job> jobs{{"calibrate", photo, "calibrate {}"},
                        {"facade", photo, "facade {}"},
                        {"curved", outline, "curved {} -o b.mullion"},
                        {"solve", survey, "solve {} --from-scratch --marks-only -o b.mullion"},
                        {"aerial", flight, "aerial {} -o b.mullion"},
                        {"import", openSfm, "import {} --cameras-only -o b.mullion"},
                        {"blocks", blocks, "info {}"},
                        {"field", field, "info {}"},
                        {"heap", heap, "info {}"},
                        {"rules", rules, "rules {} -o b.mstyle"},
                        {"district", footprints, "apply {} -o b.mullion"},
                        {"open", town, "rules {}"},
                        {"render", box, "render {} -o b.png"},
                        {"ink", box, "render {} --look ink -o b.svg"}};
  for (const std::string ending : {"glb", "obj", "dae", "city.json", "cga", "dxf", "png"}) {
    jobs.push_back({ending, box, "export {} -o b." + ending});
  }
  for (const Job& job : jobs) {
    benchmark::RegisterBenchmark(("tenTimes/" + job.name).c_str(), tenTimes, job)->Iterations(1);
  }
  return true;
}

[[maybe_unused]] const bool registered = registerJobs();

}  // namespace
}  // namespace mullion::test
