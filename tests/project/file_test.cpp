#include "core/base/files.h"
#include "document/edits/new_buildings.h"
#include "document/file/archive.h"
#include "document/file/project_file.h"
#include "support/buildings.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "workflows/capture.h"
#include "workflows/design.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

Document townhouse() {
  std::vector<std::string> warnings;
  return workflows::captureStyles(
      workflows::openSample("townhouse", false, workflows::SampleFolders::usual()), warnings);
}

std::string causeOfOpening(const std::string& json) {
  const ScratchFolder folder;
  writeFile(folder / "a.mullion", zipped({{"project.json", json}}));
  return refusal([&] { openDocument(folder / "a.mullion"); });
}

std::string withBuilding(const std::string& fields) {
  return R"({"format": 1, "buildings": [{"name": "Hall", )" + fields + "}]}";
}

TEST(ProjectFile, KeepsEverythingAndSavesTheSameBytesAgain) {
  Document document = townhouse();
  document.photos[1].hidden = {ringOf(Box2(Vec2(0.1, 0.2), Vec2(0.3, 0.4)))};
  Building other = boxBuilding({10, 20, 12}, {BlockKind::hip, 60});
  other.stretch = {1, 2, 1.5};
  other.massing.blocks.push_back(block("tower", {5, 5, 20}, {9, 0, 0}, BlockKind::cylinder));
  other.massing.blocks.back().sides = 9;
  other.massing.blocks.push_back(block("yard", {0, 0, 3}, {0, 30, 0}, BlockKind::prism));
  other.massing.blocks.back().footprint = {{{0, 0}, {Expression::parse("12 ft"), 0}, {0, 4}}};
  other.style = document.buildings[0].style;
  document.buildings.push_back(other);
  document.scenery = {
      {Cover::grass, {{Cover::road, 6.5, {{0, 1}, {2, 3}}}}, {{PlantKind::tree, {4, 5}, 9}}},
      Sky::evening,
      {120, 15, 40},
      {0.3, 1.5}};

  const ScratchFolder folder;
  saveDocument(document, folder / "a.mullion");
  const Document opened = openDocument(folder / "a.mullion");
  ASSERT_EQ(opened.buildings.size(), 2U);
  EXPECT_EQ(opened.buildings[1].massing, other.massing);
  EXPECT_EQ(opened.buildings[1].stretch, other.stretch);
  EXPECT_EQ(opened.scenery, document.scenery);
  EXPECT_EQ(opened.buildings[0].facades, document.buildings[0].facades);
  EXPECT_EQ(opened.buildings[0].marks.size(), document.buildings[0].marks.size());
  EXPECT_TRUE(*opened.buildings[0].style->terminals() == *other.style->terminals());
  EXPECT_EQ(opened.buildings[0].style->terminals(), opened.buildings[1].style->terminals());
  EXPECT_EQ(opened.photos[1].path, document.photos[1].path);
  EXPECT_EQ(opened.photos[1].hidden, document.photos[1].hidden);
  EXPECT_EQ(opened.photos[1].pose->centre, document.photos[1].pose->centre);
  saveDocument(opened, folder / "b.mullion");
  EXPECT_TRUE(readFile(folder / "a.mullion") == readFile(folder / "b.mullion"));
}

TEST(ProjectFile, MovesWithItsPhotos) {
  const ScratchFolder folder;
  Document document = workflows::openSample("townhouse", false, workflows::SampleFolders::usual());
  fs::create_directory(folder / "old");
  fs::copy(document.photos[0].path, folder / "old/façade 1.jpg");
  document.photos[0].path = fs::canonical(folder / "old/façade 1.jpg");
  saveDocument(document, folder / "old/a.mullion");
  fs::rename(folder / "old", folder / "new");
  EXPECT_TRUE(fs::equivalent(openDocument(folder / "new/a.mullion").photos[0].path,
                             folder / "new/façade 1.jpg"));
}

TEST(ProjectFile, ACutOrDamagedFileIsRefusedOrUnharmed) {
  const ScratchFolder folder;
  const Document document{.buildings = {{.name = "Hall",
                                         .massing = {.blocks = {block("b", {3, 4, 5})}},
                                         .style = Style::bare()}}};
  saveDocument(document, folder / "a.mullion");
  const std::string whole = readFile(folder / "a.mullion");
  for (std::size_t at = 0; at < whole.size(); at += 3) {
    writeFile(folder / "cut.mullion", whole.substr(0, at));
    EXPECT_THAT(refusal([&] { openDocument(folder / "cut.mullion"); }), mentions("cut.mullion: "));
    std::string damaged = whole;
    damaged[at] = static_cast<char>(damaged[at] + 1);
    writeFile(folder / "cut.mullion", damaged);
    refusal([&] {
      EXPECT_EQ(openDocument(folder / "cut.mullion").buildings.at(0).massing,
                document.buildings[0].massing);
    });
  }
}

TEST(ProjectFile, ALaterFormatIsNeitherOpenedNorReplaced) {
  const ScratchFolder folder;
  const std::string later = zipped({{"project.json", R"({"format": 7, "novelty": 1})"}});
  writeFile(folder / "a.mullion", later);
  EXPECT_THAT(refusal([&] { openDocument(folder / "a.mullion"); }), mentions("format 7"));
  EXPECT_THAT(refusal([&] { saveDocument({}, folder / "a.mullion"); }), mentions("not replaced"));
  EXPECT_EQ(readFile(folder / "a.mullion"), later);
}

TEST(ProjectFile, NamesThePlaceOfAMistake) {
  EXPECT_THAT(causeOfOpening("{\"format\": 1,\n\"photos\": [}"),
              mentions("a.mullion: project.json", "line 2"));
  EXPECT_THAT(causeOfOpening(R"({"format": 1, "format": 1})"), mentions("twice"));
  EXPECT_THAT(causeOfOpening("{\"credit\": \"\xcb\xe5\"}"), mentions("UTF-8"));
  EXPECT_THAT(causeOfOpening(std::string(100000, '[')), mentions("nests"));
  EXPECT_THAT(causeOfOpening(withBuilding(R"("bloks": [])")), mentions("buildings[0]", "'bloks'"));
  EXPECT_THAT(causeOfOpening(withBuilding(
                  R"("blocks": [{"name": "a", "kind": "box", "size": [1, "2 +", 3]}])")),
              mentions("blocks[0].size[1]", "column 4"));
  EXPECT_THAT(causeOfOpening(
                  withBuilding(R"("blocks": [{"name": "a", "kind": "box", "size": [1, 0, 3]}])")),
              mentions("'Hall'", "block 'a'", "depth"));
  EXPECT_THAT(causeOfOpening(withBuilding(R"("parameters": [{"name": "a", "formula": "a + 1"}])")),
              mentions("a -> a"));
  EXPECT_THAT(causeOfOpening(withBuilding(R"("style": "../elsewhere")")), mentions("outside"));
  EXPECT_THAT(causeOfOpening(R"({"format": 1, "sky": "green"})"), mentions("sky", "overcast"));
  EXPECT_THAT(causeOfOpening(R"({"format": 1, "light": {"elevation": 0}})"), mentions("elevation"));
}

TEST(StyleFile, IsCompleteInItself) {
  const ScratchFolder folder;
  const Style style = townhouse().buildings[0].style.value();
  saveStyle(style, folder / "a.mstyle");
  const Style opened = std::get<Style>(openFile(folder / "a.mstyle"));
  EXPECT_EQ(opened.text(), style.text());
  EXPECT_TRUE(*opened.terminals() == *style.terminals());
  EXPECT_EQ(opened.roof().kind, BlockKind::hip);
}

}  // namespace
}  // namespace mullion::test
