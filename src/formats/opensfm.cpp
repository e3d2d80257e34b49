#include "formats/opensfm.h"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "core/base/file_names.h"
#include "core/base/files.h"
#include "core/base/limits.h"
#include "core/json/field.h"

namespace mullion::formats {
namespace {

namespace fs = std::filesystem;

/// Lengths are parts of the picture's long side, from its middle.
Lens lensOf(const Field& camera) {
  constexpr int greatest_side = 100'000;
  const std::string type = camera.textOr("projection_type", "perspective");
  const bool has_one_focal = type == "perspective";
  if (!has_one_focal && type != "brown" && type != "radial" && type != "simple_radial") {
    camera.fail(fmt::format(
        "the camera model '{}' is not supported; use perspective, brown, radial or simple_radial",
        type));
  }
  Lens lens{camera["width"].integer(2, greatest_side), camera["height"].integer(2, greatest_side)};
  const double long_side = std::max(lens.width, lens.height);
  const double across = camera[has_one_focal ? "focal" : "focal_x"].number();
  const double down = has_one_focal ? across : camera["focal_y"].number();
  if (!(across > 0.01 && across < 1000 && std::abs(down / across - 1) < 0.01)) {
    camera.fail("its focal length must be above 0, and the same within 1 % along x and y");
  }
  lens.focal_px = long_side * (across + down) / 2;
  lens.principal_px = Vec2(lens.width, lens.height) / 2 +
                      long_side * Vec2(camera.numberOr("c_x"), camera.numberOr("c_y"));
  lens.k1 = camera.numberOr("k1");
  lens.k2 = camera.numberOr("k2");
  lens.k3 = camera.numberOr("k3");
  lens.p1 = camera.numberOr("p1");
  lens.p2 = camera.numberOr("p2");
  if (!lens.principal_px.allFinite()) {
    camera.fail("its principal point is out of range");
  }
  return lens;
}

Pose poseOf(const Field& shot) {
  const Vec3 turn = shot["rotation"].vec3();
  const Mat3 rotation = Eigen::AngleAxisd(turn.norm(), turn.normalized()).toRotationMatrix();
  Pose pose{rotation, -rotation.transpose() * shot["translation"].vec3()};
  if (!(pose.centre.norm() < 1e9)) {
    shot.fail("its pose is out of range");
  }
  return pose;
}

}  // namespace

std::optional<fs::path> openSfmFileOf(const fs::path& path) {
  for (const fs::path& file :
       {path, path / "reconstruction.json", path / "opensfm" / "reconstruction.json"}) {
    if (std::error_code ignored;
        extensionOf(file) == ".json" && fs::is_regular_file(file, ignored)) {
      return file;
    }
  }
  return std::nullopt;
}

OpenSfmModel readOpenSfm(const fs::path& file) {
  const std::string bytes = readFile(file);
  return within(file.string(), [&] {
    const Json json = parseJson(bytes, "points", [](const Json&) {});
    if (!json.is_array() || json.empty()) {
      fail("this is no OpenSfM model, which is a list of reconstructions");
    }
    const std::vector<Field> all = Field(json).items();
    const Field largest =
        std::ranges::max(all, {}, [](const Field& each) { return each["shots"].keys().size(); });
    OpenSfmModel result;
    ColmapModel& model = result.model;
    if (all.size() > 1) {
      model.warnings.push_back(
          fmt::format("Of {} reconstructions, the one with most photos was read.", all.size()));
    }
    std::vector<std::string> names = largest["shots"].keys();
    if (names.empty()) {
      fail("it has no photos");
    }
    checkPhotoCount(names.size());
    std::ranges::sort(names);
    std::map<std::string, std::size_t> lenses;
    for (const std::string& name : names) {
      const Field shot = largest["shots"][name];
      const auto [lens, is_new] = lenses.try_emplace(shot["camera"].text(), lenses.size());
      if (is_new) {
        model.lenses.push_back(lensOf(largest["cameras"][lens->first]));
      }
      model.shots.push_back({name, lens->second, poseOf(shot)});
    }
    if (const std::optional<Field> place = largest.find("reference_lla")) {
      const Vec2 degrees((*place)["latitude"].number(), (*place)["longitude"].number());
      // Photos with no GPS get this.
      result.place_degrees = degrees.isZero() ? std::nullopt : std::optional(degrees);
    }
    return result;
  });
}

}  // namespace mullion::formats
