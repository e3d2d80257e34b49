#include "mullion/labels.h"

#include "capture/perceive/segment.h"
#include "core/base/error.h"
#include "core/base/file_names.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "workflows/learned_models.h"

namespace mullion {

void PhotoLabels::save(const std::filesystem::path& path) const {
  if (extensionOf(path) != ".png") {
    fail("{}: labels are written as PNG, so end the name in .png", path.string());
  }
  if (width < 0 || height < 0 || pixels.size() != static_cast<std::size_t>(width) * height) {
    fail("{} labels do not fill {} x {} pixels", pixels.size(), width, height);
  }
  InputFiles inputs;
  inputs.add(photo);
  writeFile(path, encodeGreyPng(width, height, pixels), inputs);
}

PhotoLabels segmentPhoto(const std::filesystem::path& path, const Progress& progress) {
  const std::string bytes = readFile(path);
  const ImageInfo info = within(path.string(), [&] { return inspectImage(bytes); });
  const Image picture =
      within(path.string(), [&] { return decodeImage(bytes, perceive::labels_long_side); });
  const workflows::PretrainedModel& model = workflows::labelsBackbone();
  const auto backbone = workflows::loadModel(model, workflows::modelsFolder());
  const perceive::LabelMap map = perceive::resized(
      perceive::segment(picture, backbone.get(), progress), info.width, info.height);
  PhotoLabels labels{.photo = realPath(path),
                     .width = map.width,
                     .height = map.height,
                     .classes = {perceive::label_names.begin(), perceive::label_names.end()},
                     .pixels = std::vector<std::uint8_t>(map.labels.size()),
                     .model = backbone ? model.name : "built-in"};
  std::ranges::transform(map.labels, labels.pixels.begin(),
                         [](perceive::Label label) { return static_cast<std::uint8_t>(label); });
  if (!backbone) {
    labels.warnings.push_back(
        fmt::format("The small built-in model was used, since {} is missing or damaged. That one "
                    "does far better: fetch it with 'mullion models --download'.",
                    model.name));
  }
  return labels;
}

std::vector<ModelInfo> listModels() {
  return {workflows::modelInfo(workflows::labelsBackbone(), workflows::modelsFolder())};
}

void downloadModels(const Progress& progress) {
  workflows::fetchModel(workflows::labelsBackbone(), workflows::modelsFolder(), progress);
}

}  // namespace mullion
