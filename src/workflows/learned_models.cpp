#include "workflows/learned_models.h"

#include <cstdlib>
#include <optional>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/platform.h"
#include "workflows/download.h"

namespace mullion::workflows {
namespace {

std::optional<std::string> verifiedBytes(const PretrainedModel& model,
                                         const std::filesystem::path& folder) {
  std::error_code ignored;  // A missing file has no size.
  if (std::filesystem::file_size(folder / model.file, ignored) != model.bytes) {
    return std::nullopt;
  }
  std::string bytes = readFile(folder / model.file);
  return sha256(bytes) == model.sha256 ? std::optional(std::move(bytes)) : std::nullopt;
}

}  // namespace

const PretrainedModel& labelsBackbone() {
  static const PretrainedModel model{
      .name = "facebook/dinov2-small",
      .description = "Labels photos far better than the built-in model",
      .licence = "Apache-2.0",
      .file = "dinov2-small.safetensors",
      .url =
          "https://huggingface.co/facebook/dinov2-small/resolve/"
          "ed25f3a31f01632728cabb09d1542f84ab7b0056/model.safetensors",
      .sha256 = "ae1e99fcefd534ed978cdeb8326f08030c96e28b7a81ffcbc98a857c84d14be1",
      .bytes = 88'249'960};
  return model;
}

std::filesystem::path modelsFolder() {
  const char* folder = std::getenv("MULLION_MODELS");
  return folder != nullptr && *folder != '\0' ? folder : cacheFolder() / "models";
}

ModelInfo modelInfo(const PretrainedModel& model, const std::filesystem::path& folder) {
  return {model.name,          model.description, model.licence,
          folder / model.file, model.bytes,       verifiedBytes(model, folder).has_value()};
}

void fetchModel(const PretrainedModel& model, const std::filesystem::path& folder,
                const Progress& progress) {
  if (!verifiedBytes(model, folder)) {
    const std::string bytes = download(model.url, model.sha256, progress);
    std::error_code ignored;  // Writing the file reports it.
    std::filesystem::create_directories(folder, ignored);
    writeFile(folder / model.file, bytes);
  }
}

std::unique_ptr<const perceive::Safetensors> loadModel(const PretrainedModel& model,
                                                       const std::filesystem::path& folder) {
  const std::optional<std::string> bytes = verifiedBytes(model, folder);
  return bytes ? std::make_unique<perceive::Safetensors>(*bytes) : nullptr;
}

}  // namespace mullion::workflows
