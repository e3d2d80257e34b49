#include <algorithm>

#include "core/base/text.h"
#include "formats/export_job.h"
#include "formats/mesh_writer.h"

namespace mullion::formats {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_full_buildings = 50;

void writeMeshes(ExportJob& job, Format format) {
  const std::string stem = companionStem(job.path);
  PictureFolder pictures(job.files, job.path.parent_path() / (stem + "_textures"));
  std::unique_ptr<MeshWriter> writer;
  if (format == Format::obj) {
    writer = objWriter(job.options.up, job.site.ground_m, pictures, stem + ".mtl");
  } else if (format == Format::dae) {
    writer = colladaWriter(job.options.up, job.site.ground_m, pictures);
  } else {
    writer = gltfWriter(format == Format::glb, job.options.up, job.site.ground_m);
  }
  streamBuildings(
      job.site, job.buildings, job.progress,
      [&](const SiteBuilding& building) {
        return bakeBuilding(building.name, building.elements, job.detail);
      },
      [&](const BakedBuilding& building) { writer->add(building); });
  for (const SiteCamera& camera : job.site.cameras) {
    writer->addCamera(camera);
  }
  writer->finish(job.files, job.path);
}

}  // namespace

std::vector<SiteBuilding> ExportJob::allBuildings(std::string_view format) const {
  if (buildings.size() > most_full_buildings) {
    fail("{}: {} takes {} buildings at most, not {}; hide the rest, or use --part", path.string(),
         format, most_full_buildings, buildings.size());
  }
  std::vector<SiteBuilding> all;
  streamBuildings(
      site, buildings, progress, [](SiteBuilding building) { return building; },
      [&](const SiteBuilding& building) { all.push_back(building); });
  return all;
}

Format formatOf(const fs::path& path, const ExportOptions& options) {
  const std::vector<std::pair<std::string_view, Format>> endings{{".glb", Format::glb},
                                                                 {".gltf", Format::gltf},
                                                                 {".obj", Format::obj},
                                                                 {".dae", Format::dae},
                                                                 {".city.json", Format::cityjson},
                                                                 {".cityjson", Format::cityjson},
                                                                 {".cga", Format::cga},
                                                                 {".dxf", Format::dxf},
                                                                 {".svg", Format::svg},
                                                                 {".png", Format::png},
                                                                 {"tileset.json", Format::tiles},
                                                                 {".3dtiles", Format::tiles},
                                                                 {".colmap", Format::colmap},
                                                                 {"cameras.txt", Format::colmap}};
  const std::string name =
      lowerCase((path.has_filename() ? path : path.parent_path()).filename().string());
  const auto found = std::ranges::find_if(
      endings, [&](const auto& ending) { return name.ends_with(ending.first); });
  if (!options.format && found == endings.end()) {
    fail(
        "{}: cannot export this format; end the name in .glb, .gltf, .obj, .dae, .city.json, .cga, "
        ".dxf, .svg, .png, .colmap or tileset.json, or give --format",
        path.string());
  }
  return options.format ? *options.format : found->second;
}

ExportReport exportSite(const Site& site, const fs::path& path, const ExportOptions& options,
                        const InputFiles& inputs, const Progress& progress) {
  const Format format = formatOf(path, options);
  if (options.part < 1 || options.part > options.parts) {
    fail("{}: there is no part {} of {}", path.string(), options.part, options.parts);
  }
  if (site.bounds.empty() && format != Format::colmap) {
    fail("{}: there is nothing to export; the project needs a block", path.string());
  }
  const bool is_large = format == Format::tiles || site.bounds.size() > most_full_buildings;
  ExportJob job{site,
                {},
                path,
                options,
                options.detail.value_or(is_large ? Detail::flat : Detail::full),
                progress,
                OutputFiles(inputs)};
  const std::vector<Quarter> quarters = quartersOf(site);
  for (const Quarter& quarter : shareOf(quarters, options.part, options.parts)) {
    job.buildings.insert(job.buildings.end(), quarter.buildings.begin(), quarter.buildings.end());
  }
  std::ranges::sort(job.buildings);
  job.report.buildings = job.buildings.size();
  if (job.buildings.empty() && format != Format::colmap && format != Format::tiles) {
    fail("{}: part {} of {} has no buildings; use fewer parts", path.string(), options.part,
         options.parts);
  }
  switch (format) {
    case Format::cityjson:
      writeCityJson(job);
      break;
    case Format::cga:
      writeCga(job);
      break;
    case Format::tiles:
      writeTiles(job);
      break;
    case Format::colmap:
      writeColmap(job);
      break;
    case Format::dxf:
    case Format::svg:
    case Format::png:
      writeDrawing(job, format);
      break;
    default:
      writeMeshes(job, format);
      break;
  }
  report(progress, "Exporting", 1);
  job.report.written = job.files.commit();
  return job.report;
}

}  // namespace mullion::formats
