#include "document/edits/photo_edits.h"

#include <algorithm>
#include <set>
#include <variant>

#include "core/base/file_names.h"
#include "core/base/files.h"
#include "core/base/jobs.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "document/edits/building_parts.h"
#include "document/photos.h"

namespace mullion::inline document {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> expand(const std::vector<fs::path>& paths,
                             std::vector<std::string>& problems) {
  std::vector<fs::path> files;
  for (const fs::path& path : paths) {
    std::error_code error;
    if (!fs::is_directory(path, error)) {
      files.push_back(path);
      continue;
    }
    const auto before = std::ssize(files);
    for (const fs::directory_entry& entry : fs::directory_iterator(path, error)) {
      if (looksLikePicture(entry.path())) {
        files.push_back(entry.path());
      }
    }
    within(path.string(), [&] { checkPhotoCount(files.size()); });
    std::sort(files.begin() + before, files.end());
    if (std::ssize(files) == before) {
      problems.push_back(
          fmt::format("{}: {}", path.string(), error ? error.message() : "it holds no photos"));
    }
  }
  if (!files.empty()) {
    within(files.front().string() + " and the rest", [&] { checkPhotoCount(files.size()); });
  }
  return files;
}

PhotoFile readPhotoFile(const fs::path& path) {
  const std::string bytes = readFile(path);
  return within(path.string(), [&] {
    // A small decode finds a file that is cut off, which its headers would not show.
    decodeImage(bytes, 1);
    return PhotoFile{fs::canonical(path), sha256(bytes), inspectImage(bytes)};
  });
}

/// The files in the folders under `folder` that have one of these names.
std::vector<fs::path> namesakesBelow(const fs::path& folder, const std::set<fs::path>& names,
                                     const Progress& progress) {
  std::vector<fs::path> found;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied,
                                              error);
       !error && entry != fs::end(entry); entry.increment(error)) {
    report(progress, "Looking for photos", 0);
    if (entry.depth() > 0 && names.contains(entry->path().filename())) {
      found.push_back(entry->path());
    }
  }
  std::ranges::sort(found);
  return found;
}

/// One that no other capture uses. It is added if there is none for this size and camera.
std::size_t lensFor(Document& document, CaptureId capture, const ImageInfo& info) {
  for (std::size_t index = 0; index < document.lenses.size(); ++index) {
    const SurveyLens& lens = document.lenses[index];
    if (lens.lens.width == info.width && lens.lens.height == info.height &&
        lens.focal_hint_px == info.focal_px &&
        std::ranges::none_of(document.photos, [&](const Photo& photo) {
          return photo.lens == index && orFirst(document, photo.capture) != capture;
        })) {
      return index;
    }
  }
  document.lenses.push_back({Lens::ideal(info.width, info.height, 0), false, info.focal_px});
  return document.lenses.size() - 1;
}

void relinkTracings(Document& document, const Photo& photo) {
  for (Building& building : document.buildings) {
    auto* traced = std::get_if<source::Traced>(&building.source);
    if (traced != nullptr && traced->tracing.lost_photo == photo.name &&
        mayUse(document, building, photo.capture)) {
      traced->tracing.photo = photo.id;
      traced->tracing.lost_photo.clear();
    }
  }
}

std::string someOf(const std::vector<std::string>& names) {
  return names.front() + (names.size() > 1 ? fmt::format(" and {} more", names.size() - 1) : "");
}

}  // namespace

bool looksLikePicture(const fs::path& path) {
  return !path.filename().string().starts_with('.') &&
         std::ranges::count(picture_extensions, extensionOf(path)) > 0;
}

PhotoFiles readPhotoFiles(const std::vector<fs::path>& paths, const Progress& progress) {
  PhotoFiles result;
  const std::vector<fs::path> files = expand(paths, result.problems);
  std::vector<std::variant<std::string, PhotoFile>> outcomes(files.size());
  parallelFor(files.size(), progress, "Reading photos", [&](std::size_t i) {
    try {
      outcomes[i] = readPhotoFile(files[i]);
    } catch (const Error& error) {
      outcomes[i] = error.what();
    }
  });
  for (const auto& outcome : outcomes) {
    if (const auto* photo = std::get_if<PhotoFile>(&outcome)) {
      result.photos.push_back(*photo);
    } else {
      result.problems.push_back(std::get<std::string>(outcome));
    }
  }
  return result;
}

void addPhotos(Document& document, const std::vector<PhotoFile>& photos, CaptureId capture) {
  capture = captureFor(document, capture).id;
  for (const PhotoFile& file : photos) {
    if (std::ranges::any_of(photosOf(document, capture), [&](std::size_t other) {
          return document.photos[other].sha256 == file.sha256;
        })) {
      continue;
    }
    const Photo photo{
        .name = freeNameAmong(document.photos, decodeText(file.path.filename().string())),
        .path = file.path,
        .sha256 = file.sha256,
        .lens = lensFor(document, capture, file.info),
        .capture = capture,
        .id = {takeId(document)}};
    document.photos.push_back(photo);
    relinkTracings(document, photo);
  }
}

void removePhoto(Document& document, std::size_t photo) {
  const Photo gone = document.photos.at(photo);
  document.photos.erase(document.photos.begin() + static_cast<std::ptrdiff_t>(photo));
  if (StoredTies& ties = captureFor(document, gone.capture).ties) {
    auto kept = std::make_shared<std::vector<StoredTie>>(*ties);
    for (StoredTie& tie : *kept) {
      std::erase_if(tie.sightings, [&](const auto& sighting) { return sighting.photo == gone.id; });
    }
    std::erase_if(*kept, [](const StoredTie& tie) { return tie.sightings.size() < 2; });
    ties = kept->empty() ? nullptr : kept;
  }
  for (Building& building : document.buildings) {
    std::erase_if(building.marks, [&](const StoredMark& mark) { return mark.photo == gone.id; });
    if (auto* traced = std::get_if<source::Traced>(&building.source);
        traced != nullptr && traced->tracing.photo == gone.id) {
      traced->tracing.photo = {};
      traced->tracing.lost_photo = gone.name;
    }
  }
  if (document.captures.size() > 1 && photosOf(document, gone.capture).empty() &&
      std::ranges::count(document.buildings, gone.capture, &Building::capture) == 0) {
    std::erase_if(document.captures, [&](const Capture& each) { return each.id == gone.capture; });
  }
}

PhotoFiles readCandidates(const std::vector<Photo>& photos, const std::vector<fs::path>& paths,
                          const Progress& progress) {
  std::set<fs::path> names;
  for (const Photo& photo : photos) {
    if (!isThere(photo)) {
      names.insert(photo.path.filename());
    }
  }
  PhotoFiles files = readPhotoFiles(paths, progress);
  for (const fs::path& path : paths) {
    for (const PhotoFile& file :
         readPhotoFiles(namesakesBelow(path, names, progress), progress).photos) {
      // Cameras give the same names again and again, so further off a name is not enough.
      if (std::ranges::count(photos, file.sha256, &Photo::sha256) > 0) {
        files.photos.push_back(file);
      }
    }
  }
  return files;
}

std::vector<std::string> relinkPhotos(Document& document,
                                      const std::vector<PhotoFile>& candidates) {
  std::vector<std::string> by_name;
  std::vector<std::string> lost;
  std::size_t missing = 0;
  for (Photo& photo : document.photos) {
    if (isThere(photo)) {
      continue;
    }
    ++missing;
    auto match = std::ranges::find(candidates, photo.sha256, &PhotoFile::sha256);
    if (match == candidates.end()) {
      match = std::ranges::find_if(candidates, [&](const PhotoFile& file) {
        return lowerCase(file.path.stem().string()) == lowerCase(photo.path.stem().string()) &&
               hasShapeOf(document.lenses[photo.lens].lens, file.info.width, file.info.height);
      });
      (match == candidates.end() ? lost : by_name).push_back(photo.name);
    }
    if (match != candidates.end()) {
      photo.path = match->path;
      photo.sha256 = match->sha256;
    }
  }
  if (lost.size() == missing) {
    fail("{}", missing == 0 ? "no photo is missing" : "none of the missing photos is there");
  }
  std::vector<std::string> warnings;
  if (!by_name.empty()) {
    warnings.push_back(fmt::format(
        "Found by name and shape alone, so check that the marks fit: {}.", someOf(by_name)));
  }
  if (!lost.empty()) {
    warnings.push_back(fmt::format("Still missing: {}.", someOf(lost)));
  }
  return warnings;
}

}  // namespace mullion::inline document
