#include <fmt/format.h>

#include <algorithm>

#include "formats/export_job.h"

namespace mullion::formats {
namespace {

namespace fs = std::filesystem;

/// In the simplest of COLMAP's models that holds it.
std::string lineOf(const Lens& lens) {
  const double f = lens.focal_px;
  const Vec2& centre = lens.principal_px;
  std::string_view model = "RADIAL";
  std::vector values{f, centre.x(), centre.y(), lens.k1, lens.k2};
  if (lens.p1 != 0 || lens.p2 != 0 || lens.k3 != 0) {
    model = "OPENCV";
    values = {f, f, centre.x(), centre.y(), lens.k1, lens.k2, lens.p1, lens.p2};
  }
  if (lens.k3 != 0) {
    model = "FULL_OPENCV";
    values.insert(values.end(), {lens.k3, 0, 0, 0});
  }
  return fmt::format("{} {} {} {}", model, lens.width, lens.height, fmt::join(values, " "));
}

}  // namespace

void writeColmap(ExportJob& job) {
  if (job.site.cameras.empty()) {
    fail("{}: there are no cameras to export; solve some photos first", job.path.string());
  }
  const fs::path folder = job.path.filename() == "cameras.txt" ? job.path.parent_path() : job.path;
  if (std::error_code ignored; fs::exists(folder / "cameras.bin", ignored)) {
    fail("{}: it holds a binary model, which COLMAP would read instead; choose another folder",
         folder.string());
  }
  std::vector<std::string> lenses;
  std::string cameras;
  std::string images;
  std::size_t count = 0;
  for (SiteCamera shot : job.site.cameras) {
    // COLMAP takes no notice of EXIF.
    for (int turn = shot.quarter_turns; turn % 4 != 0; ++turn) {
      shot.camera = shot.camera.turned();
    }
    const std::string line = lineOf(shot.camera.lens);
    const std::size_t lens = std::ranges::find(lenses, line) - lenses.begin();
    if (lens == lenses.size()) {
      cameras += fmt::format("{} {}\n", lens + 1, lenses.emplace_back(line));
    }
    const Pose& pose = shot.camera.pose;
    const Eigen::Quaterniond turn = Eigen::Quaterniond(pose.camera_from_world).normalized();
    const Vec3 shift = -(turn * (pose.centre + job.site.ground_m * Vec3::UnitZ()));
    std::ranges::replace_if(shot.name, [](unsigned char c) { return c < ' '; }, '_');
    images += fmt::format("{} {} {} {} {} {} {} {}\n\n", ++count, turn.w(), turn.x(), turn.y(),
                          turn.z(), fmt::join(shift, " "), lens + 1, shot.name);
  }
  job.files.makeFolder(folder);
  job.files.add(folder / "points3D.txt", "");
  job.files.add(folder / "images.txt", images);
  job.files.add(folder / "cameras.txt", cameras);
  job.report.buildings = 0;
  job.report.notes.emplace_back(
      "It has cameras and no points; COLMAP's point_triangulator adds those.");
  if (std::ranges::any_of(job.site.cameras, [](const SiteCamera& shot) {
        return shot.name.find(' ') != std::string::npos;
      })) {
    job.report.notes.emplace_back(
        "COLMAP 3.8 ends a photo's name at its first space; rename those photos, and their lines "
        "in images.txt.");
  }
}

}  // namespace mullion::formats
