#pragma once

#include "core/base/files.h"
#include "formats/export.h"

namespace mullion::formats {

/// What the writers of all formats share.
struct ExportJob {
  const Site& site;
  /// Those of the site's that are to be written.
  std::vector<std::size_t> buildings;
  std::filesystem::path path;
  const ExportOptions& options;
  Detail detail = Detail::full;
  const Progress& progress;
  OutputFiles files;
  ExportReport report;

  /// For the formats that need them all at once. Throws Error if they are a whole district.
  std::vector<SiteBuilding> allBuildings(std::string_view format) const;
};

void writeCityJson(ExportJob& job);
void writeCga(ExportJob& job);
void writeTiles(ExportJob& job);
void writeColmap(ExportJob& job);
void writeDrawing(ExportJob& job, Format format);

}  // namespace mullion::formats
