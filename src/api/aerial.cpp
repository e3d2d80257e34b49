#include "mullion/aerial.h"

#include <algorithm>

#include "api/state.h"
#include "api/values.h"
#include "core/base/file_names.h"
#include "document/file/project_file.h"
#include "workflows/from_the_air.h"

namespace mullion {
namespace {

AerialReport reportOf(const Tower& tower) {
  AerialReport report{tower.height_m, tower.storey_m};
  for (const Tier& tier : tiersOf(tower)) {
    report.tiers.push_back({tier.from_m, tier.to_m, turtleString(tier.floor)});
  }
  for (const Rewrite& rewrite : tower.rewrites) {
    report.rewrites.push_back({rewrite.shape(), rewrite.from_m, static_cast<int>(rewrite.side),
                               rewrite.a, rewrite.b, rewrite.c});
  }
  return report;
}

}  // namespace

Project Project::fromAir(const std::filesystem::path& cameras, const AerialOptions& options,
                         AerialReport* report, const Progress& progress) {
  std::error_code ignored;
  const bool is_project = extensionOf(cameras) == ".mullion" ||
                          std::filesystem::exists(cameras / "project.json", ignored);
  const auto known = std::make_shared<KnownFile>();
  workflows::UnmarkedResult given =
      is_project ? workflows::UnmarkedResult{openDocument(cameras, known.get())}
                 : workflows::importCameras(cameras, options.images, progress);
  Ring footprint = vectorsOf(options.footprint);
  if (!options.footprint_file.empty()) {
    footprint = workflows::readFootprint(options.footprint_file, given.document.datum);
    given.document.originals.add(options.footprint_file);
  }
  workflows::UnmarkedResult result = within(cameras.string(), [&] {
    workflows::setGround(given.document,
                         options.ground_m.value_or(given.document.datum.origin.z()));
    return workflows::withTower(std::move(given.document), footprint, {options.signals_only},
                                progress);
  });
  // The first building is the one that other calls resize and report on.
  std::vector<Building>& buildings = result.document.buildings;
  std::ranges::rotate(buildings, buildings.end() - 1);
  if (report != nullptr) {
    *report = reportOf(std::get<source::Aerial>(buildings.front().source).tower);
    report->capture = captureReportOf(result, std::move(given.warnings));
  }
  return Project(State::share(State{std::move(result.document), cameras.string(), known}));
}

}  // namespace mullion
