#include <benchmark/benchmark.h>

#include <map>

#include "capture/perceive/segment.h"
#include "core/base/files.h"
#include "core/base/platform.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "cost.h"
#include "support/folders.h"
#include "workflows/learned_models.h"

namespace mullion::test {
namespace {

using perceive::Label;

/// LabelMeFacade's colours. A building's parts all count as wall.
std::optional<Label> labelOfColour(const std::uint8_t* rgb) {
  static const std::map<std::array<int, 3>, Label> labels{
      {{0, 128, 128}, Label::sky}, {{128, 128, 128}, Label::ground}, {{128, 64, 0}, Label::ground},
      {{0, 128, 0}, Label::plant}, {{128, 0, 128}, Label::vehicle},  {{128, 0, 0}, Label::wall},
      {{0, 0, 128}, Label::wall},  {{128, 128, 0}, Label::wall}};
  const auto found = labels.find({rgb[0], rgb[1], rgb[2]});
  return found == labels.end() ? std::nullopt : std::optional(found->second);
}

/// Intersection over union, over the pixels that have a label.
void labelledStreets(benchmark::State& state, bool uses_backbone) {
  const auto folder = realData("streets");
  const auto backbone =
      uses_backbone ? workflows::loadModel(workflows::labelsBackbone(), workflows::modelsFolder())
                    : nullptr;
  if (!folder || (uses_backbone && !backbone)) {
    state.SkipWithError("the photos or the model are not here");
  }
  while (state.KeepRunning()) {
    Eigen::ArrayXXd confusion =
        Eigen::ArrayXXd::Zero(perceive::label_names.size(), perceive::label_names.size());
    for (std::filesystem::path path : std::filesystem::directory_iterator(folder.value())) {
      if (path.extension() != ".jpg") {
        continue;
      }
      const Image photo = decodeImage(readFile(path));
      const Image truth = decodeImage(readFile(path.replace_extension(".png")));
      const perceive::LabelMap found =
          perceive::resized(perceive::segment(photo, backbone.get()), truth.width, truth.height);
      for (std::size_t i = 0; i < found.labels.size(); ++i) {
        if (const std::optional<Label> label = labelOfColour(&truth.rgb[3 * i])) {
          confusion(static_cast<int>(*label),
                    static_cast<int>(std::min(found.labels[i], Label::wall))) += 1;
        }
      }
    }
    constexpr std::array scored{Label::sky, Label::ground, Label::plant, Label::vehicle,
                                Label::wall};
    for (const Label label : scored) {
      const int i = static_cast<int>(label);
      const double iou =
          confusion(i, i) / (confusion.row(i).sum() + confusion.col(i).sum() - confusion(i, i));
      state.counters[label == Label::wall ? "building" : std::string(perceive::label_names[i])] =
          iou;
      state.counters["mean_iou"] += iou / scored.size();
    }
  }
}
BENCHMARK_CAPTURE(labelledStreets, dinov2, true)->Iterations(1);
BENCHMARK_CAPTURE(labelledStreets, built_in, false)->Iterations(1);

/// The whole command on 12 megapixels, with the models that are here and then with none.
void segmentPhoto(benchmark::State& state) {
  const ScratchFolder folder;
  const Image photo =
      decodeImage(readFile(programDataFolder() / "datasets/townhouse/photos/01.jpg"));
  writeFile(folder / "a.jpg", encodeJpeg(resized(photo, 4000, 3000), 92));
  if (!workflows::modelInfo(workflows::labelsBackbone(), workflows::modelsFolder()).available) {
    state.SkipWithError("DINOv2 has not been fetched");
  }
  while (state.KeepRunning()) {
    for (const std::string name : {"dinov2", "built_in"}) {
      const Cost cost = costOf("cd '" + folder.path().string() + "' && " +
                               (name == "dinov2" ? "" : "MULLION_MODELS=. ") + program() +
                               " segment a.jpg -o a.png");
      if (!cost.succeeded) {
        state.SkipWithError("it failed");
      }
      state.counters[name + "_seconds"] = cost.seconds;
      state.counters[name + "_mb"] = cost.peak_mb;
    }
  }
}
BENCHMARK(segmentPhoto)->Iterations(1);

}  // namespace
}  // namespace mullion::test
