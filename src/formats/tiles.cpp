#include <algorithm>

#include "core/base/file_names.h"
#include "core/image/codecs.h"
#include "core/json/field.h"
#include "core/scene/baked_faces.h"
#include "formats/earth.h"
#include "formats/export_job.h"
#include "formats/json_text.h"
#include "formats/mesh_writer.h"

namespace mullion::formats {
namespace {

namespace fs = std::filesystem;

constexpr double far_pixels_per_m = 2;
/// By its usual setting, a viewer then takes the cells from some 200 m.
constexpr double far_error_m = 3;
/// Eaves, cornices and finials reach this far past the blocks.
constexpr double margin_m = 4;

std::string nameOf(const Quarter& quarter, std::string_view level) {
  return fmt::format("{}_{}_{}.glb", level, quarter.square.x(), quarter.square.y());
}

Json volumeOf(const Box3& box) {
  Eigen::Matrix<double, 3, 4> numbers;
  numbers << box.center(), Mat3((box.sizes() / 2).asDiagonal());
  return {{"box", numbersOf(numbers)}};
}

/// The tree of tiles. It follows from the blocks alone, so each part of a job writes the same.
class Tileset {
 public:
  explicit Tileset(const Site& site) : site_(site) {
    if (site.place) {
      local_ = ReferenceSystem::around(*site.place);
    }
  }

  Json jsonOf(std::span<const Quarter> quarters) const {
    Box3 bounds;
    Json root = groupOf(quarters, bounds);
    root["refine"] = "REPLACE";
    if (local_) {
      root["transform"] = numbersOf(earthAt(site_.place_at).matrix());
    }
    return {{"asset", {{"version", "1.1"}}},
            {"geometricError", 2 * bounds.diagonal().norm()},
            {"root", root}};
  }

 private:
  Eigen::Affine3d earthAt(const Vec2& point) const {
    return earthFrom(local_.value(), point - site_.place_at) *
           Eigen::Translation3d(-site_.place_at.x(), -site_.place_at.y(), 0);
  }

  Json tileOf(const Quarter& quarter, Box3& all) const {
    Box3 own;
    for (const std::size_t building : quarter.buildings) {
      own.extend(site_.bounds[building]);
    }
    own = Box3(own.min().array() - margin_m, own.max().array() + margin_m)
              .translate(site_.ground_m * Vec3::UnitZ());
    // Each quarter is set down on the curve of the earth.
    const Eigen::Affine3d tilt =
        local_ ? earthAt(site_.place_at).inverse() * earthAt(own.center().head<2>())
               : Eigen::Affine3d::Identity();
    all.extend(own.transformed(tilt));
    const Json cells{{"boundingVolume", volumeOf(own)},
                     {"geometricError", 0},
                     {"content", {{"uri", nameOf(quarter, "near")}}}};
    return {{"transform", numbersOf(tilt.matrix())},
            {"boundingVolume", volumeOf(own)},
            {"geometricError", far_error_m},
            {"content", {{"uri", nameOf(quarter, "far")}}},
            {"children", Json::array({cells})}};
  }

  /// Neighbours are together in `quarters`, so a run of them makes a compact group.
  Json groupOf(std::span<const Quarter> quarters, Box3& all) const {
    const std::size_t step = (quarters.size() + 3) / 4;
    Box3 bounds;
    Json children;
    for (std::size_t first = 0; first < quarters.size(); first += step) {
      const auto run = quarters.subspan(first, std::min(step, quarters.size() - first));
      children.push_back(run.size() == 1 ? tileOf(run.front(), bounds) : groupOf(run, bounds));
    }
    all.extend(bounds);
    return {{"boundingVolume", volumeOf(bounds)},
            {"geometricError", bounds.diagonal().norm()},
            {"children", children}};
  }

  const Site& site_;
  std::optional<ReferenceSystem> local_;
};

/// Bakes buildings as they look from afar, on any thread.
class FarBaker {
 public:
  BakedBuilding bake(const SiteBuilding& building) {
    constexpr int quality = 85;
    BakedFaces faces =
        bakeFaces(building.elements, swatchesFor(building.elements), far_pixels_per_m);
    const Material material{.picture = encodeJpeg(faces.picture, quality),
                            .sizing = Sizing::fixed,
                            .is_two_sided = false};
    BakedBuilding baked{.name = building.name, .parts = {BakedPart()}};
    baked.meshes.emplace_back().push_back(
        {namedForExport(material, "faces"), std::move(faces.vertices), std::move(faces.indices)});
    return baked;
  }

 private:
  const std::vector<Swatch>& swatchesFor(const Elements& elements) {
    const std::scoped_lock lock(mutex_);
    std::vector<Swatch>& swatches = swatches_[elements.terminals];
    if (swatches.empty()) {
      swatches = swatchesOf(*elements.terminals);
    }
    return swatches;
  }

  std::mutex mutex_;
  std::map<std::shared_ptr<const std::vector<Terminal>>, std::vector<Swatch>> swatches_;
};

}  // namespace

void writeTiles(ExportJob& job) {
  const bool names_file = extensionOf(job.path) == ".json";
  const fs::path folder = names_file ? job.path.parent_path() : job.path;
  job.files.makeFolder(folder);
  const std::vector<Quarter> quarters = quartersOf(job.site);
  const std::span<const Quarter> share = shareOf(quarters, job.options.part, job.options.parts);
  PictureFolder pictures(job.files, folder / "textures");
  FarBaker far_baker;
  parallelFor(share.size(), job.progress, "Exporting", [&](std::size_t i) {
    // A tile's glTF has y up, which the viewer turns back.
    const std::unique_ptr<MeshWriter> near =
        gltfWriter(true, UpAxis::y, job.site.ground_m, &pictures);
    const std::unique_ptr<MeshWriter> far = gltfWriter(true, UpAxis::y, job.site.ground_m);
    for (const std::size_t index : share[i].buildings) {
      const SiteBuilding building = job.site.building(index);
      near->add(bakeBuilding(building.name, building.elements, job.detail));
      far->add(canBakeFaces(building.elements)
                   ? far_baker.bake(building)
                   : bakeBuilding(building.name, building.elements, job.detail));
    }
    near->finish(job.files, folder / nameOf(share[i], "near"));
    far->finish(job.files, folder / nameOf(share[i], "far"));
  });
  job.files.add(names_file ? job.path : folder / "tileset.json",
                textOf(Tileset(job.site).jsonOf(quarters)));
  if (!job.site.place) {
    job.report.notes.emplace_back(
        "The project has no place on the earth, so the tileset has no transform.");
  }
}

}  // namespace mullion::formats
