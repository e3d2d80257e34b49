#include "document/provenance.h"

#include "core/elements/element_list.h"
#include "document/captures.h"
#include "document/edits/new_buildings.h"
#include "document/file/project_file.h"
#include "support/buildings.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

/// A marked box in its own style. One photo shows its front, which is laid out, and its right.
class Provenances : public ::testing::Test {
 protected:
  Provenances() {
    building().source = source::Surveyed{{{"main", "back"}}};
    building().marks = {{PhotoId{2}, {"main", "front", "left"}}};
    building().facades.layouts = {{"main", "front"}};
    building().style = StyleBinding::captured(plainStyle(
        R"(Building --> comp(f) { side : Walls | all : i("wall") }
Walls --> floors(i("wall")) { ~3 : Row }*
Row --> split(x) { ~3 : i("window") }*)"));
    completeIds(document);
  }

  Building& building() { return document.buildings[0]; }

  /// Of the front, one of its windows, the right, one of its windows, the left, the back and the
  /// first storey, by their first letters.
  std::string letters() {
    const std::vector<Element> list = listElements(elementsOf(document, building()));
    std::string text;
    for (const char* id : {"main/front", "main/front/storey 1/bay 0", "main/right",
                           "main/right/storey 1/bay 0", "main/left", "main/back", "storey 1"}) {
      const auto element = std::ranges::find(list, ElementId{id}, &Element::id);
      text += element == list.end() ? '?' : provenance_names[element->provenance][0];
    }
    return text;
  }

  Document document{
      .lenses = {{Lens::ideal(800, 600, 600), true}},
      .photos = {{.name = "a.jpg", .pose = Pose::lookingAt({25, -25, 2}, {0, 0, 4}), .id = {2}}},
      .buildings = {boxBuilding({12, 9, 9}, {})}};
};

TEST_F(Provenances, OnlyWhatPhotosShowAtAKnownScaleIsMeasured) {
  EXPECT_EQ(letters(), "mmmgegm");
  captureFor(document).is_scale_open = true;
  EXPECT_EQ(letters(), "eeegege");
  captureFor(document).is_scale_open = false;
  captureFor(document).scale_basis = "the storey height";
  EXPECT_EQ(letters(), "eeegege");
}

TEST_F(Provenances, AWallThatAnotherBlockHidesIsNotMeasured) {
  building().massing.blocks.push_back(block("screen", {40, 1, 20}, {5, -10, 0}));
  EXPECT_EQ(letters().substr(0, 2), "eg");
}

TEST_F(Provenances, PastedRulesResizingAndSketchesAreDesigned) {
  building().style = Style(*building().style);
  EXPECT_EQ(letters(), "mdmdegd");
  building().stretch = {2, 1, 1};
  EXPECT_EQ(letters(), "ddddddd");
  building().stretch = Vec3::Ones();
  building().marks.clear();
  building().source = source::Sketch();
  EXPECT_EQ(letters(), "ddddddd");
}

TEST(ElementIds, AndTheirProvenanceAreTheSameAfterSavingAndReopening) {
  const auto list_of = [](const Document& document) {
    std::vector<std::pair<std::string, Provenance>> list;
    for (const Element& element : listElements(elementsOf(document, document.buildings.at(0)))) {
      list.emplace_back(element.id.path, element.provenance);
    }
    return list;
  };
  for (const auto& [name, best] : {std::pair("sketch", Provenance::designed),
                                   // Its storeys are inferred from its windows.
                                   {"mesh", Provenance::estimated},
                                   {"marked", Provenance::measured},
                                   {"aerial", Provenance::measured},
                                   {"unaided", Provenance::estimated},
                                   {"curved", Provenance::estimated}}) {
    SCOPED_TRACE(name);
    const ScratchFolder folder;
    const Document document = openDocument(fixture(std::string(name) + ".mullion"));
    saveDocument(document, folder / "a.mullion");
    const auto list = list_of(document);
    ASSERT_GT(list.size(), 20U);
    EXPECT_TRUE(list == list_of(openDocument(folder / "a.mullion")));
    EXPECT_EQ(std::ranges::min(list, {}, [](const auto& entry) { return entry.second; }).second,
              best);
  }
}

}  // namespace
}  // namespace mullion::test
