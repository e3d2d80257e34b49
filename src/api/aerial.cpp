#include "mullion/aerial.h"

#include <algorithm>

#include "api/state.h"
#include "api/values.h"
#include "core/base/file_names.h"
#include "project/from_the_air.h"
#include "project/project_file.h"

namespace mullion {
namespace {

AerialReport reportOf(const aerial::Tower& tower) {
  AerialReport report{tower.height_m, tower.storey_m};
  for (const aerial::Tier& tier : aerial::tiersOf(tower)) {
    report.tiers.push_back({tier.from_m, tier.to_m, aerial::turtleString(tier.floor)});
  }
  for (const aerial::Rewrite& rewrite : tower.rewrites) {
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
  UnmarkedResult given = is_project ? UnmarkedResult{openDocument(cameras)}
                                    : importCameras(cameras, options.images, progress);
  Ring footprint = vectorsOf(options.footprint);
  if (!options.footprint_file.empty()) {
    footprint = readFootprint(options.footprint_file, given.document.datum);
  }
  UnmarkedResult result = within(cameras.string(), [&] {
    setGround(given.document, options.ground_m.value_or(given.document.datum.origin.z()));
    return withTower(std::move(given.document), footprint, {options.signals_only}, progress);
  });
  // The first building is the one that other calls resize and report on.
  std::vector<Building>& buildings = result.document.buildings;
  std::ranges::rotate(buildings, buildings.end() - 1);
  if (report != nullptr) {
    *report = reportOf(buildings.front().tower.value_or(aerial::Tower()));
    report->capture = captureReportOf(result, std::move(given.warnings));
  }
  return Project(std::make_shared<State>(State{std::move(result.document), cameras.string()}));
}

}  // namespace mullion
