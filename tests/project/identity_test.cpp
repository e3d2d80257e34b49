// Ids, sources and the origin of a style, in memory and in files of both formats.

#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "document/captures.h"
#include "document/edits/block_edits.h"
#include "document/edits/new_buildings.h"
#include "document/edits/photo_edits.h"
#include "document/file/project_file.h"
#include "document/file/upgrade.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

class Identity : public ::testing::Test {
 protected:
  static Json jsonIn(const std::filesystem::path& path) {
    return parseJson(Archive(readFile(path)).read("project.json"));
  }

  Document opened(const Json& json) const {
    writeFile(folder / "written.mullion", zipped({{"project.json", json.dump()}}));
    return openDocument(folder / "written.mullion");
  }

  Document reopened(const Document& document) const {
    saveDocument(document, folder / "saved.mullion");
    return openDocument(folder / "saved.mullion");
  }

  static Json withoutStyles(Json json) {
    for (Json& building : json["buildings"]) {
      building.erase("style");
      building.erase("induced_rules");
    }
    return json;
  }

  static void expectAllKept(const Json& before, const Json& after) {
    const Json values = before.flatten();
    for (const auto& [place, value] : values.items()) {
      if (place != "/format" && !value.is_null()) {
        ASSERT_EQ(after.value(Json::json_pointer(place), Json()), value) << place;
      }
    }
  }

  ScratchFolder folder;
};

TEST_F(Identity, IdsLastThroughDeletingReorderingAndSavingAndAreNotUsedAgain) {
  Document document;
  for (const double width : {10.0, 11.0, 12.0}) {
    addBeside(document, boxBuilding({width, 8, 6}, {}));
  }
  const std::vector<Building> first = document.buildings;
  document.buildings = {first[1], first[0]};
  document = reopened(document);
  EXPECT_EQ(indexOf(document, first[0].id), 1U);
  EXPECT_EQ(document.buildings.at(1).massing, first[0].massing);
  EXPECT_EQ(indexOf(document, first[1].id), 0U);

  document.buildings.push_back(document.buildings[0]);
  completeIds(document);
  EXPECT_EQ(document.buildings[0].id, first[1].id);
  EXPECT_GT(document.buildings[2].id, first[2].id);
}

TEST_F(Identity, MarksAndTiesKeepTheirPhotosWhenOthersAreRemovedOrReordered) {
  for (const char* name : {"marked.mullion", "unaided.mullion"}) {
    const Document whole = openDocument(fixture(name));
    Document changed = whole;
    removePhoto(changed, 0);
    std::ranges::reverse(changed.photos);
    changed = reopened(changed);
    std::vector<StoredMark> marks = whole.buildings.at(0).marks;
    std::erase_if(marks, [&](const StoredMark& mark) { return mark.photo == whole.photos[0].id; });
    ASSERT_FALSE(marks.empty());
    EXPECT_TRUE(changed.buildings.at(0).marks == marks);
    EXPECT_EQ(changed.photos.back().name, whole.photos[1].name);
    EXPECT_EQ(changed.photos.back().id, whole.photos[1].id);
    if (const StoredTies& ties = captureOf(changed).ties) {
      const StoredTie::Sighting& kept = ties->back().sightings.back();
      EXPECT_TRUE(std::ranges::any_of(*captureOf(whole).ties, [&](const StoredTie& tie) {
        return tie.sightings.back().photo == kept.photo && tie.sightings.back().at == kept.at;
      }));
    }
  }
}

TEST_F(Identity, ATracingKeepsTheNameOfItsRemovedPhotoAndFindsItAgain) {
  Document document = openDocument(fixture("hall.mullion"));
  const std::string name = document.photos.at(0).name;
  removePhoto(document, 0);
  document = reopened(document);
  EXPECT_EQ(document.buildings.at(0).tracing()->lost_photo, name);
  addPhotos(document, {{folder / name, "0", {.width = 80, .height = 60}}});
  EXPECT_EQ(document.buildings[0].tracing()->photo, document.photos.at(0).id);
}

TEST_F(Identity, TheUpgradeOnlyAddsKeysAndGivesWhatIsThenSaved) {
  for (const auto& [name, source] : {std::pair("sketch", "sketch"),
                                     {"marked", "surveyed"},
                                     {"unaided", "surveyed"},
                                     {"aerial", "aerial"},
                                     {"hall", "traced"},
                                     {"curved", "traced"},
                                     {"mesh", "mesh"},
                                     {"district", "sketch"}}) {
    SCOPED_TRACE(name);
    const std::filesystem::path path = folder / (std::string(name) + ".mullion");
    std::filesystem::copy(fixture(path.filename().string()), path);
    const Json old = jsonIn(path);
    Json upgraded = old;
    upgrade(upgraded);
    EXPECT_EQ(upgraded["format"], 2);
    EXPECT_EQ(upgraded["buildings"][0]["source"], source);
    EXPECT_EQ(upgraded.contains("captures"), old.contains("photos"));
    expectAllKept(old, upgraded);

    Json twice = upgraded;
    upgrade(twice);
    EXPECT_TRUE(twice == upgraded);
    reopened(openDocument(path));
    expectAllKept(upgraded, jsonIn(folder / "saved.mullion"));
  }
}

TEST_F(Identity, FormatOneMayCombineMarksAndSources) {
  const Json hall = withoutStyles(jsonIn(fixture("hall.mullion")));
  const Json tower = jsonIn(fixture("aerial.mullion"))["buildings"][0]["tower"];
  for (const bool is_traced : {false, true}) {
    Json json = hall;
    json["photos"][0]["path"] = "photo.jpg";
    Json& building = json["buildings"][0];
    building["marks"] = {{{"photo", json["photos"][0]["name"]},
                          {"block", building["blocks"][0]["name"]},
                          {"edge", "front/left"},
                          {"from", {0.1, 0.2}},
                          {"to", {0.1, 0.8}}}};
    building["tower"] = tower;
    building["mesh"] = {{"unit", 0.01}, {"z_up", true}};
    building["guessed_faces"] = {"main/back"};
    if (!is_traced) {
      building.erase("tracing");
    }
    const Building read = reopened(opened(json)).buildings.at(0);
    EXPECT_EQ(read.marks.size(), 1U);
    EXPECT_EQ(read.tracing() != nullptr, is_traced);
    EXPECT_EQ(read.tower() != nullptr, !is_traced);
    expectAllKept(json, jsonIn(folder / "saved.mullion"));
  }
}

TEST_F(Identity, AHandWrittenFileMayLeaveIdsOutButNotConfuseThem) {
  const Json sound = parseJson(R"({"format": 2, "captures": [{"id": 4}, {"id": 2}],
    "lenses": [{"width": 80, "height": 60}, {"width": 80, "height": 60}],
    "photos": [{"path": "a.jpg", "lens": 0}, {"path": "b.jpg", "lens": 1, "capture": 2}],
    "buildings": [{"name": "A", "blocks": [{"name": "main", "kind": "box", "size": [4, 4, 4]}],
      "marks": [{"photo": "b.jpg", "block": "main", "edge": "front/left", "from": [0, 0], "to": [0, 1]}]},
      {"name": "B", "id": 7}]})");
  const Document document = opened(sound);
  EXPECT_EQ(document.photos[0].capture.value, 4U);
  EXPECT_EQ(document.buildings[0].capture.value, 2U);
  EXPECT_GT(document.buildings[0].id.value, 7U);
  EXPECT_EQ(document.buildings[1].id.value, 7U);

  const auto refusal_with = [&](const char* place, const Json& value) {
    Json json = sound;
    json[Json::json_pointer(place)] = value;
    return refusal([&] { opened(json); });
  };
  EXPECT_THAT(refusal_with("/buildings/0/id", 7), mentions("buildings[1].id", "earlier"));
  EXPECT_THAT(refusal_with("/photos/0/capture", 9), mentions("a.jpg", "no capture 9"));
  EXPECT_THAT(refusal_with("/photos/1/lens", 0), mentions("b.jpg", "another capture"));
  EXPECT_THAT(refusal_with("/buildings/0/capture", 4), mentions("'A'", "not of its capture"));
  EXPECT_THAT(refusal_with("/buildings/1", sound["buildings"][0]), mentions("another building"));
  EXPECT_THAT(refusal_with("/buildings/1/source", "aerial"), mentions("'tower' is missing"));
  EXPECT_THAT(refusal_with("/ties", parseJson("[[0, 0.5, 0.5, 1, 0.5, 0.5]]")),
              mentions("ties[0]", "one capture"));
}

TEST_F(Identity, AStylesOriginFollowsItsEditsAndIsSaved) {
  Document document = openDocument(fixture("marked.mullion"));
  const StyleBinding captured = document.buildings.at(0).style;
  ASSERT_TRUE(captured.is(StyleOrigin::captured));
  const StyleBinding edited = captured.edited(captured->withText(captured->text() + "// mine\n"));
  EXPECT_TRUE(edited.edited(*captured).is(StyleOrigin::captured));
  document.buildings[0].style = edited;
  duplicateBuilding(document, 0);
  document = reopened(document);
  EXPECT_TRUE(document.buildings[0].style.is(StyleOrigin::edited));
  EXPECT_TRUE(document.buildings[1].style.is(StyleOrigin::pasted));
}

TEST_F(Identity, StylesThatDifferOnlyInFacePicturesAreBothSaved) {
  Document document = openDocument(fixture("marked.mullion"));
  const Style pictured = document.buildings.at(0).style.value();
  ASSERT_FALSE(pictured.facePictures().empty());
  document.buildings[duplicateBuilding(document, 0)].style = pictured.withFacePictures({});
  document = reopened(document);
  EXPECT_EQ(document.buildings[0].style->facePictures().size(), pictured.facePictures().size());
  EXPECT_TRUE(document.buildings[1].style->facePictures().empty());
}

}  // namespace
}  // namespace mullion::test
