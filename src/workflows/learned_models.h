#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "capture/perceive/safetensors.h"
#include "mullion/labels.h"

// Pretrained weights are other people's work, so they are fetched and not shipped.

namespace mullion::workflows {

struct PretrainedModel {
  /// On the model hub.
  std::string name;
  std::string description;
  std::string licence;
  /// In the models' folder.
  std::string file;
  std::string url;
  std::string sha256;
  std::size_t bytes = 0;
};

const PretrainedModel& labelsBackbone();

/// `$MULLION_MODELS`, or else `models` in the cache. It may not exist yet.
std::filesystem::path modelsFolder();

/// It is available only if its file is there, whole.
ModelInfo modelInfo(const PretrainedModel& model, const std::filesystem::path& folder);

/// Does nothing if it is available. Throws Error if it cannot be had, and then writes nothing.
void fetchModel(const PretrainedModel& model, const std::filesystem::path& folder,
                const Progress& progress = {});

/// Null if it is not available.
std::unique_ptr<const perceive::Safetensors> loadModel(const PretrainedModel& model,
                                                       const std::filesystem::path& folder);

}  // namespace mullion::workflows
