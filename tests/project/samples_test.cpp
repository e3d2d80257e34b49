#include "workflows/samples.h"

#include "core/base/files.h"
#include "core/image/codecs.h"
#include "document/edits/new_buildings.h"
#include "document/photos.h"
#include "support/buildings.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "synthetic/townhouse.h"
#include "workflows/capture.h"
#include "workflows/design.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;
namespace truth = synthetic::townhouse;

Document sample(const std::string& name) {
  return workflows::openSample(name, false, workflows::SampleFolders::usual());
}

Document styled(const Document& document) {
  std::vector<std::string> warnings;
  return workflows::captureStyles(document, warnings);
}

class EverySample : public ::testing::TestWithParam<std::string> {};

TEST_P(EverySample, SolvesFromScratchAndDressesABox) {
  if (refusal([] { sample(GetParam()); }).find("not on this computer") != std::string::npos) {
    GTEST_SKIP() << "its photos are not here";
  }
  const workflows::SolvedDocument solved =
      workflows::solveDocument(sample(GetParam()), {.from_scratch = true});
  EXPECT_THAT(solved.report.gaps, ::testing::IsEmpty());
  EXPECT_EQ(std::ranges::count(solved.report.marks, true, &survey::MarkReport::wrong), 0);
  for (const std::optional<double>& rms_px : solved.report.photo_rms_px) {
    EXPECT_LT(rms_px.value(), 1.5);
  }
  const Building own = styled(solved.document).buildings[0];
  const Elements original = elementsOf(own);
  const Vec3 size = 2 * boundsOf(solidsOf(own)).sizes();
  const Elements pasted = elementsOf(
      workflows::pasteStyle({.buildings = {boxBuilding(size, own.style->roof())}}, *own.style)
          .buildings[0]);
  const auto count = [](const Elements& model, CellKind kind) {
    return std::ranges::count_if(model.instances, [&](const Instance& instance) {
      return (*model.terminals)[instance.terminal].kind == kind;
    });
  };
  EXPECT_GT(pasted.floors(), original.floors());
  EXPECT_GT(count(pasted, CellKind::window), 2 * count(original, CellKind::window));
  EXPECT_EQ(count(original, CellKind::door), 1);
  EXPECT_EQ(count(pasted, CellKind::door), 1);
}

std::vector<std::string> markedSamples() {
  const workflows::SampleFolders folders = workflows::SampleFolders::usual();
  std::vector<std::string> names = workflows::sampleNames(folders);
  std::erase_if(names, [&](const std::string& name) {
    return readFile(folders.samples / name / "project.json").find("\"marks\"") == std::string::npos;
  });
  return names;
}

INSTANTIATE_TEST_SUITE_P(Samples, EverySample, ::testing::ValuesIn(markedSamples()),
                         [](const auto& test) {
                           std::string name = test.param;
                           std::erase(name, '-');
                           return name;
                         });

TEST(Townhouse, IsMeasuredAndLaidOutAsItWasBuilt) {
  const Building house =
      styled(workflows::solveDocument(sample("townhouse"), {.from_scratch = true}).document)
          .buildings[0];
  const NamedValues values = parameterValues(house.massing.parameters);
  EXPECT_NEAR(values.at("depth"), truth::main_depth, 0.03);
  EXPECT_NEAR(values.at("height"), truth::eaves_height, 0.03);
  EXPECT_NEAR(values.at("wing_depth"), truth::wing_depth, 0.03);
  const Solid main = solidsOf(house).front();
  const std::vector<Box2> windows =
      cellsOn(main.frameOf(main.face("front")), elementsOf(house), CellKind::window);
  const std::vector<Box2> openings = truth::walls().front().windows;
  ASSERT_EQ(windows.size(), openings.size());
  for (const Box2& opening : openings) {
    EXPECT_TRUE(
        std::ranges::any_of(windows, [&](const Box2& cell) { return cell.contains(opening); }));
  }
}

TEST(Townhouse, NoLeavesAreLeftOnItsWalls) {
  const Style style = styled(sample("townhouse")).buildings[0].style.value();
  for (const Terminal& terminal : *style.terminals()) {
    for (const PatchView& view :
         terminal.patch() != nullptr ? terminal.patch()->views : std::vector<PatchView>()) {
      const Image image = decodeImage(view.picture);
      int leaves = 0;
      for (std::size_t i = 0; i < image.rgb.size(); i += 3) {
        leaves += image.rgb[i + 1] > std::max(image.rgb[i], image.rgb[i + 2]) + 20 ? 1 : 0;
      }
      EXPECT_LT(leaves, image.width * image.height / 100) << terminal.name;
    }
  }
}

TEST(Capture, KeepsEditedRulesAndPastedStyles) {
  Document document = styled(sample("townhouse"));
  const std::string edited = document.buildings[0].style->text() + "// mine\n";
  StyleBinding& style = document.buildings[0].style;
  style = style.edited(style->withText(edited));
  EXPECT_EQ(styled(document).buildings[0].style->text(), edited);
  EXPECT_EQ(styled(workflows::pasteStyle(document, Style::bare())).buildings[0].style->text(),
            Style::bare().text());
}

TEST(Capture, NamesAnUnreadablePhotoAndKeepsTheStyleWhenOneIsGone) {
  const ScratchFolder folder;
  Document document = styled(sample("townhouse"));
  writeFile(folder / "cut.jpg", readFile(document.photos[2].path).substr(0, 50'000));
  document.photos[2].path = folder / "cut.jpg";
  EXPECT_THAT(refusal([&] { styled(document); }), mentions("cut.jpg"));
  EXPECT_THAT(changedPhotos(document), ::testing::ElementsAre(mentions("cut.jpg")));
  fs::remove(folder / "cut.jpg");
  std::vector<std::string> warnings;
  EXPECT_EQ(workflows::captureStyles(document, warnings).buildings[0].style->terminals(),
            document.buildings[0].style->terminals());
  EXPECT_THAT(warnings, ::testing::ElementsAre(mentions("cut.jpg", "missing")));
}

TEST(Capture, CanBeCancelled) {
  std::vector<std::string> warnings;
  EXPECT_THAT(refusal([&] {
                workflows::captureStyles(sample("townhouse"), warnings,
                                         [](auto, double) { return false; });
              }),
              mentions("cancelled"));
}

TEST(Samples, AreDownloadedOnlyWhenAskedAndKeptOnlyIfRight) {
  const ScratchFolder folder;
  const workflows::SampleFolders folders{folder / "samples", folder / "cache"};
  fs::create_directories(folders.samples / "hut");
  writeFile(
      folders.samples / "hut/sample.json",
      R"({"description": "A hut", "photos_url": "file://)" + folder.path().string() + R"(/"})");
  writeFile(
      folders.samples / "hut/project.json",
      R"({"format": 1, "lenses": [{"width": 4, "height": 3}], "photos": [{"path": "huts/1.jpg", "lens": 0, "sha256": ")" +
          sha256("photo") + R"("}]})");
  EXPECT_THAT(refusal([&] { workflows::openSample("hut", false, folders); }),
              mentions("1.jpg", "--download"));
  EXPECT_THAT(refusal([&] { workflows::openSample("hut", true, folders); }), mentions("file://"));
  writeFile(folder / "1.jpg", "another");
  EXPECT_THAT(refusal([&] { workflows::openSample("hut", true, folders); }), mentions("SHA-256"));
  EXPECT_FALSE(workflows::findSamples(folders).at(0).available);
  writeFile(folder / "1.jpg", "photo");
  EXPECT_TRUE(fs::equivalent(workflows::openSample("hut", true, folders).photos[0].path,
                             folder / "cache/huts/1.jpg"));
  EXPECT_TRUE(workflows::findSamples(folders).at(0).available);
}

}  // namespace
}  // namespace mullion::test
