#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "core/image/codecs.h"
#include "document/document.h"
#include "mullion/progress.h"

namespace mullion::inline document {

struct PhotoFile {
  std::filesystem::path path;
  std::string sha256;
  ImageInfo info;
};

struct PhotoFiles {
  std::vector<PhotoFile> photos;
  /// For each file that could not be read, its name and the cause.
  std::vector<std::string> problems;
};

inline constexpr std::array picture_extensions{".jpg",  ".jpeg", ".jpe",  ".jfif", ".png", ".tif",
                                               ".tiff", ".webp", ".heic", ".heif", ".hif", ".bmp"};

/// By its name alone.
bool looksLikePicture(const std::filesystem::path& path);

/// Reads files, and the pictures in folders, whose other files are passed over.
PhotoFiles readPhotoFiles(const std::vector<std::filesystem::path>& paths,
                          const Progress& progress = {});

/// To a capture, which is the first if none is given. Its photos of one size and camera share a
/// lens. One that it has already is not added again.
void addPhotos(Document& document, const std::vector<PhotoFile>& photos, CaptureId capture = {});

/// With its marks and ties. A further capture goes with its last photo.
void removePhoto(Document& document, std::size_t photo);

/// As `readPhotoFiles`, and from subfolders those of the missing `photos` that are unchanged.
PhotoFiles readCandidates(const std::vector<Photo>& photos,
                          const std::vector<std::filesystem::path>& paths,
                          const Progress& progress);

/// Points each photo whose file is gone at the candidate with its hash, or else its name and shape.
/// Returns a sentence on those found by name, and on those not found. Throws Error if none is.
std::vector<std::string> relinkPhotos(Document& document, const std::vector<PhotoFile>& candidates);

}  // namespace mullion::inline document
