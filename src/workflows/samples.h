#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "document/document.h"
#include "mullion/progress.h"
#include "mullion/samples.h"

namespace mullion::workflows {

/// Where samples and their photos are kept.
struct SampleFolders {
  /// Holds a folder for each sample.
  std::filesystem::path samples;
  /// Downloads go here.
  std::filesystem::path cache;
  /// Looked in as well; may be empty.
  std::filesystem::path data;

  /// The program's own samples, the user's cache and $MULLION_DATA.
  static SampleFolders usual();
};

/// Sorted.
std::vector<std::string> sampleNames(const SampleFolders& folders);
std::vector<SampleInfo> findSamples(const SampleFolders& folders);

/// The sample's project, with its photos found, but with no style captured yet. Photos that are
/// nowhere to be found are downloaded if `may_download`; otherwise that is an Error.
Document openSample(const std::string& name, bool may_download, const SampleFolders& folders,
                    const Progress& progress = {});

}  // namespace mullion::workflows
