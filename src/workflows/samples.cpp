#include "workflows/samples.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "core/base/platform.h"
#include "core/json/field.h"
#include "document/file/project_file.h"
#include "workflows/download.h"
#include "workflows/mesh_building.h"

namespace mullion::workflows {
namespace {

namespace fs = std::filesystem;

/// What `sample.json` says.
struct Listing {
  std::string description;
  /// The only photo's address; or, if it ends in a slash, what comes before each photo's name.
  std::string photos_url;
  /// For photos that have no address: how else to get them.
  std::string photos_advice;
  /// A file beside it, which becomes its building.
  std::string mesh;
};

Listing listingOf(const fs::path& folder) {
  const fs::path path = folder / "sample.json";
  const std::string bytes = readFile(path);
  return within(path.string(), [&] {
    const Json json = parseJson(bytes);
    const Field root(json);
    root.allowOnly({"description", "photos_url", "photos_advice", "mesh", "made_by"});
    return Listing{root["description"].text(), root.textOr("photos_url"),
                   root.textOr("photos_advice"), root.textOr("mesh")};
  });
}

/// A photo's path in its sample is also its path in the cache and in the data folder.
fs::path relativePath(const Photo& photo, const fs::path& sample) {
  return photo.path.lexically_relative(fs::weakly_canonical(sample));
}

std::optional<fs::path> findPhoto(const Photo& photo, const fs::path& sample,
                                  const SampleFolders& folders) {
  for (const fs::path& root : {sample, folders.cache, folders.data}) {
    const fs::path path = root / relativePath(photo, sample);
    std::error_code ignored;
    if (!root.empty() && fs::is_regular_file(path, ignored) &&
        sha256(readFile(path)) == photo.sha256) {
      return fs::canonical(path);
    }
  }
  return std::nullopt;
}

}  // namespace

SampleFolders SampleFolders::usual() {
  const char* data = std::getenv("MULLION_DATA");
  return {programDataFolder() / "datasets", cacheFolder(), data != nullptr ? data : ""};
}

std::vector<std::string> sampleNames(const SampleFolders& folders) {
  std::vector<std::string> names;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folders.samples, error)) {
    if (fs::exists(entry.path() / "sample.json")) {
      names.push_back(entry.path().filename().string());
    }
  }
  if (error) {
    fail("{}: the samples cannot be read: {}", folders.samples.string(), error.message());
  }
  std::ranges::sort(names);
  return names;
}

std::vector<SampleInfo> findSamples(const SampleFolders& folders) {
  std::vector<SampleInfo> samples;
  for (const std::string& name : sampleNames(folders)) {
    const fs::path folder = folders.samples / name;
    const Document document = openDocument(folder);
    samples.push_back({.name = name,
                       .description = listingOf(folder).description,
                       .credit = document.credit,
                       .available = std::ranges::all_of(document.photos, [&](const Photo& photo) {
                         return findPhoto(photo, folder, folders).has_value();
                       })});
  }
  return samples;
}

Document openSample(const std::string& name, bool may_download, const SampleFolders& folders,
                    const Progress& progress) {
  const std::vector<std::string> names = sampleNames(folders);
  if (std::ranges::find(names, name) == names.end()) {
    fail("there is no sample '{}'; there are {}", name, fmt::join(names, ", "));
  }
  const fs::path folder = folders.samples / name;
  const Listing listing = listingOf(folder);
  Document document = openDocument(folder);
  if (MeshReport report; !listing.mesh.empty()) {
    document.buildings.push_back(buildingFromMesh(folder / listing.mesh, {}, report, progress));
    completeIds(document);
  }
  for (Photo& photo : document.photos) {
    if (const std::optional<fs::path> found = findPhoto(photo, folder, folders)) {
      photo.path = *found;
      continue;
    }
    if (!may_download || listing.photos_url.empty()) {
      fail("sample '{}': its photo {} is not on this computer; {}", name, photo.name,
           listing.photos_url.empty() ? listing.photos_advice
                                      : "add --download to fetch its photos");
    }
    const fs::path path = folders.cache / relativePath(photo, folder);
    const std::string name_part = listing.photos_url.ends_with('/') ? photo.name : "";
    const std::string bytes = download(listing.photos_url + name_part, photo.sha256, progress);
    std::error_code ignored;  // Writing the photo reports it.
    fs::create_directories(path.parent_path(), ignored);
    writeFile(path, bytes);
    photo.path = fs::canonical(path);
  }
  return document;
}

}  // namespace mullion::workflows
