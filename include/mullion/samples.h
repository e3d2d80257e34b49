#pragma once

#include <string>
#include <vector>

namespace mullion {

struct SampleInfo {
  std::string name;
  std::string description;
  std::string credit;
  /// Its photos are on this computer, so it opens with no download.
  bool available = false;
};

/// The samples that Project::sample opens, by name.
std::vector<SampleInfo> listSamples();

}  // namespace mullion
