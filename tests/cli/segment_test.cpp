#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "core/base/platform.h"
#include "core/image/codecs.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "support/shell.h"

namespace mullion::test {
namespace {

TEST(Segment, WithADamagedModelUsesTheBuiltInOneAndSaysSo) {
  const ScratchFolder folder;
  const std::string photo = readFile(programDataFolder() / "datasets/townhouse/photos/01.jpg");
  writeFile(folder / "photo.png", photo);
  writeFile(folder / "dinov2-small.safetensors", "cut short");
  const auto run = [&](const std::string& arguments) {
    return nlohmann::json::parse(
        runIn(folder.path(), "MULLION_MODELS=. mullion " + arguments + " --json").out);
  };
  EXPECT_EQ(run("models")["models"][0]["available"], false);

  const nlohmann::json result = run("segment photo.png -o labels.png");
  EXPECT_EQ(result["model"], "built-in");
  EXPECT_THAT(result["warnings"].at(0).get<std::string>(), mentions("models --download"));
  const Image labels = decodeImage(readFile(folder / "labels.png"));
  ASSERT_EQ(labels.width, inspectImage(photo).width);
  ASSERT_EQ(labels.height, inspectImage(photo).height);
  EXPECT_EQ(result["classes"].at(*labels.at(labels.width / 2, 0)), "sky");
  EXPECT_EQ(result["classes"].at(*labels.at(labels.width / 2, labels.height - 1)), "ground");

  EXPECT_THAT(run("segment photo.png -o labels.jpg")["error"].get<std::string>(), mentions(".png"));
  EXPECT_THAT(run("segment photo.png -o ./photo.png")["error"].get<std::string>(),
              mentions("photo.png"));
  EXPECT_EQ(readFile(folder / "photo.png"), photo);
}

}  // namespace
}  // namespace mullion::test
