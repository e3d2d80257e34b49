#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include "capture/mesh/attachments.h"
#include "capture/mesh/resize.h"
#include "core/grammar/program.h"
#include "formats/mesh_reader.h"
#include "support/folders.h"
#include "support/meshes.h"
#include "workflows/mesh_building.h"

namespace mullion::test {
namespace {

/// A welded hall of about this many triangles.
synthetic::MeshHall hallOf(std::int64_t triangles) {
  constexpr double triangles_in_a_bay = 46;
  const int side =
      static_cast<int>(std::sqrt(static_cast<double>(triangles) / triangles_in_a_bay / 4));
  return {.bays_wide = side + 5, .bays_deep = side - 4, .floors = side, .turn_degrees = 20};
}

/// The baseline of the next.
void meshRead(benchmark::State& state) {
  const ScratchFolder folder;
  const std::filesystem::path path = writeHall(folder.path(), hallOf(state.range(0)));
  while (state.KeepRunning()) {
    state.counters["triangles"] = static_cast<double>(formats::readMesh(path).soup.size());
  }
}

/// The peak is the process's, so it tells only when this runs alone.
void meshToGrammar(benchmark::State& state) {
  const ScratchFolder folder;
  const std::filesystem::path path = writeHall(folder.path(), hallOf(state.range(0)));
  while (state.KeepRunning()) {
    MeshReport report;
    state.counters["stored"] = static_cast<double>(
        workflows::storedTriangles(workflows::buildingFromMesh(path, {}, report).style.value()));
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

/// The share of triangles left if each connected piece is stored once for all of its size and
/// spread, whatever their colours.
double plainlyInstanced(const Soup& soup) {
  mesh::PointIndex known(mesh::same_place_m);
  std::size_t stored = 0;
  for (const mesh::Indices& piece : mesh::Topology(soup).connectedPieces()) {
    mesh::Moments moments;
    for (const std::uint32_t triangle : piece) {
      moments.add(soup[triangle]);
    }
    const std::uint32_t count = known.size();
    stored += known.findOrAdd(moments.radii(), piece.size()) == count ? piece.size() : 0;
  }
  return static_cast<double>(stored) / static_cast<double>(soup.size());
}

void meshStored(benchmark::State& state, const std::filesystem::path& path) {
  Building building;
  while (state.KeepRunning()) {
    MeshReport report;
    building = workflows::buildingFromMesh(path, {}, report);
  }
  const mesh::Assembly parts = partsOf(building);
  const auto count = [&](const char* name, std::size_t value) {
    return state.counters[name] = static_cast<double>(value);
  };
  count("components", parts.pieces.size());
  count("rules", building.style->program().rules.size());
  count("terminals", parts.terminals.size());
  const double triangles = count("triangles", parts.soup().size());
  state.counters["stored"] =
      static_cast<double>(workflows::storedTriangles(*building.style)) / triangles;
  state.counters["instanced"] = plainlyInstanced(formats::readMesh(path).soup);
}

bool registerRealMeshes() {
  const std::optional<std::filesystem::path> folder = realData("meshes");
  for (const auto& entry : folder ? std::filesystem::recursive_directory_iterator(*folder)
                                  : std::filesystem::recursive_directory_iterator()) {
    if (formats::isMeshName(entry.path())) {
      benchmark::RegisterBenchmark(("meshStored/" + entry.path().filename().string()).c_str(),
                                   meshStored, entry.path())
          ->Unit(benchmark::kSecond)
          ->Iterations(1);
    }
  }
  return folder.has_value();
}

[[maybe_unused]] const bool has_real_meshes = registerRealMeshes();

/// Finding the attachments, and solving them. The paper takes 30 s for 20,000 equations.
void meshAttachments(benchmark::State& state) {
  const mesh::Assembly parts = partsOf(hallBuilding(hallOf(170'000)));
  const Box3 bounds = parts.bounds();
  std::vector<Box3> boxes;
  std::vector<mesh::Pins> pins;
  for (const mesh::Piece& piece : parts.pieces) {
    const Box3& box = boxes.emplace_back(parts.boxOf(piece));
    const bool is_top = box.max().y() == bounds.max().y();
    pins.push_back({std::nullopt, is_top ? std::optional(1.2 * box.max().y()) : std::nullopt});
  }
  while (state.KeepRunning()) {
    state.counters["equations"] =
        static_cast<double>(mesh::solveAttachments(boxes, 1, pins, {1.2, 0}).equations);
  }
}

/// All of one edit: choosing and repeating a bay, the attachments, and the new rules and blocks.
void meshResize(benchmark::State& state) {
  const Building hall = hallBuilding(hallOf(state.range(0)));
  while (state.KeepRunning()) {
    Building building = hall;
    workflows::editParts(building, [](mesh::Assembly& parts) { mesh::lengthen(parts, 0, 10); });
  }
}

BENCHMARK(meshRead)->Arg(200'000)->Arg(2'000'000)->Unit(benchmark::kSecond)->UseRealTime();
BENCHMARK(meshToGrammar)->Arg(200'000)->Arg(2'000'000)->Unit(benchmark::kSecond)->UseRealTime();
BENCHMARK(meshAttachments)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(meshResize)->Arg(10'000)->Arg(200'000)->Unit(benchmark::kMillisecond)->UseRealTime();

}  // namespace
}  // namespace mullion::test
