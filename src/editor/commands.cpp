#include "editor/commands.h"

#include <algorithm>

#include "document/captures.h"
#include "document/edits/block_edits.h"
#include "document/edits/photo_edits.h"
#include "editor/editor.h"
#include "editor/finding.h"
#include "editor/parts/mesh_parts.h"
#include "editor/picking.h"
#include "workflows/capture.h"
#include "workflows/design.h"
#include "workflows/mesh_building.h"
#include "workflows/traced.h"

namespace mullion::editor {
namespace {

/// An empty one if there is none, so that tests of it need no other case.
const Building& active(const Editor& editor) {
  static const Building none;
  const std::optional<std::size_t> index = editor.workspace().activeBuilding();
  return index ? editor.document().buildings[*index] : none;
}

bool editActive(Editor& editor, const std::string& name,
                const std::function<void(Building&)>& change) {
  const std::size_t index = editor.workspace().activeBuilding().value();
  return editor.session().edit(name,
                               [&](Document& document) { change(document.buildings[index]); });
}

std::optional<CellPlace> selectedPlace(const Editor& editor) {
  const Selection& selection = editor.workspace().selection();
  return selection.cell
             ? placeOf(editor.workspace().scene().buildings()[*selection.building], *selection.cell)
             : std::nullopt;
}

/// A mesh has no cells, so its blocks are dressed to tell which floor was clicked.
CellPlace selectedPlaceIn(const Editor& editor, const Style& style) {
  const Selection& selection = editor.workspace().selection();
  DerivedBuilding dressed = editor.workspace().scene().buildings()[*selection.building];
  if (hasMesh(editor)) {
    dressed.style = style;
    dressed.model = std::make_shared<Elements>(derive(dressed.solids, style, &dressed.trace));
  }
  const std::optional<CellPlace> place = placeOf(dressed, *selection.cell);
  if (!place) {
    fail("click a wall first");
  }
  return *place;
}

/// In the Facade step, the one that the face is rectified from.
std::size_t shownPhoto(const Editor& editor) {
  const Workspace& workspace = editor.workspace();
  const std::optional<OpenFace> face =
      workspace.step == Step::facade ? workspace.openFace() : std::nullopt;
  return face && face->photo ? *face->photo : workspace.photoIn(Pane::photo).value();
}

/// For a building with no style to put a floor in: that floor at the ground, under plain ones.
Style styleOfFloors(const Clipping& floor) {
  const Style frame = Style::bare().withText(
      "Building --> comp(f) { side : Walls | roof : i(\"roof\") | top : i(\"roof\") | all : "
      "i(\"wall\") }\n"
      "Walls --> floors(i(\"wall\")) { ~3.5 : i(\"wall\") | { ~3.5 : i(\"wall\") }* }");
  return pasted(frame, floor, {.floors_line = 2});
}

}  // namespace

bool hasPhoto(const Editor& editor) {
  return !editor.document().photos.empty();
}

bool hasSolvedPhoto(const Editor& editor) {
  return solvedPhotoCount(editor.document(), editor.workspace().activeCapture()) > 0;
}

bool hasBlocks(const Editor& editor) {
  return !active(editor).massing.blocks.empty();
}

bool hasMarks(const Editor& editor) {
  const Document& document = editor.document();
  const CaptureId capture = editor.workspace().activeCapture();
  return markedIndex(document, capture) ||
         std::ranges::any_of(document.buildings, [&](const Building& building) {
           return building.tracing() != nullptr && mayUse(document, building, capture);
         });
}

bool hasLayouts(const Editor& editor) {
  return !active(editor).facades.layouts.empty();
}

bool hasStyle(const Editor& editor) {
  return static_cast<bool>(active(editor).style);
}

bool hasCell(const Editor& editor) {
  return hasStyle(editor) &&
         (selectedPlace(editor) || (hasMesh(editor) && editor.workspace().selection().cell));
}

bool hasSelection(const Editor& editor) {
  return editor.workspace().selection().building.has_value();
}

bool canDelete(const Editor& editor) {
  const Step step = editor.workspace().step;
  return step == Step::photos
             ? hasPhoto(editor)
             : step != Step::facade && hasSelection(editor) && !editor.workspace().selection().edge;
}

bool isAttached(const Editor& editor) {
  const std::string& block = editor.workspace().selection().block;
  return !block.empty() && !blockNamed(active(editor), block).attachments.empty();
}

bool isColourKey(const Editor& editor) {
  return hasPhoto(editor) && editor.document().photos[shownPhoto(editor)].colour_key;
}

bool styleOption(const Editor& editor, bool StyleOptions::* flag) {
  return active(editor).style_options.*flag;
}

void copyToClipboard(Editor& editor, Clipping::Kind kind) {
  using Kind = Clipping::Kind;
  if (kind == Kind::style && hasPieces(editor)) {
    copySelectedPieces(editor);
    return;
  }
  const Style style = workflows::dressingOf(*active(editor).style);
  Clipping clipping{kind, style};
  if (kind == Kind::roof) {
    clipping = copyRoof(style);
  } else if (kind == Kind::bay) {
    clipping = copyBay(style, selectedPlaceIn(editor, style));
  } else if (kind != Kind::style) {
    clipping = (kind == Kind::floor ? copyFloor : copyFace)(style, selectedPlaceIn(editor, style));
  }
  editor.host().set_clipboard(encodeClipping(clipping));
  constexpr std::array news{"Style copied. Click a building and paste.",
                            "Floor copied. Click a floor and paste.",
                            "Face copied. Click a face and paste.",
                            "",
                            "Bay copied. Click a bay or a bare wall and paste.",
                            "Roof copied. Click a building and paste."};
  editor.session().showBanner(Banner{news[static_cast<std::size_t>(kind)], false});
}

void pasteFromClipboard(Editor& editor) {
  std::string bytes = editor.host().clipboard();
  if (bytes.empty()) {
    fail("the clipboard holds no style; click a building and copy its style first");
  }
  const Clipping clipping = decodeClipping(std::move(bytes));
  if (clipping.kind == Clipping::Kind::part) {
    pasteOnSelectedPieces(editor, false);
    return;
  }
  if (clipping.kind == Clipping::Kind::style) {
    editor.applyStyle(clipping.style);
    return;
  }
  const bool is_floor = clipping.kind == Clipping::Kind::floor;
  const std::optional<CellPlace> place = selectedPlace(editor);
  if (!place && hasMesh(editor)) {
    fail("a mesh has parts, not floors and faces; paste a whole style on it first");
  }
  if (!place) {
    fail("click the {} that the copy is to replace, then paste", is_floor ? "floor" : "part");
  }
  constexpr std::array names{"", "Paste Floor", "Paste Face", "", "Paste Bay", "Paste Roof"};
  editActive(editor, names[static_cast<std::size_t>(clipping.kind)], [&](Building& building) {
    const Style style = is_floor && !building.style
                            ? styleOfFloors(clipping)
                            : pasted(building.style.orBare(), clipping, *place);
    workflows::pasteStyle(building, style);
  });
}

void duplicateSelection(Editor& editor) {
  const Selection selection = editor.workspace().selection();
  const Building& building = active(editor);
  // A measured building is copied whole, as the start of a design.
  const bool is_whole = selection.block.empty() || workflows::isMeshBuilding(building) ||
                        (editor.workspace().step == Step::design && building.isPhotographed());
  Selection copy{.building = selection.building};
  const bool done = editor.session().edit("Duplicate", [&](Document& document) {
    if (is_whole) {
      copy.building = duplicateBuilding(document, *selection.building);
    } else {
      copy.block = duplicateBlock(document.buildings[*selection.building], selection.block);
    }
  });
  if (done) {
    editor.workspace().select(copy);
    editor.workspace().orbit().frame(editor.workspace().scene().bounds());
  }
}

void toggleHidden(Editor& editor) {
  const std::string block = editor.workspace().selection().block;
  editActive(editor, "Hide or Show", [&](Building& building) {
    bool& hidden = block.empty() ? building.hidden : blockNamed(building, block).hidden;
    hidden = !hidden;
  });
}

void deleteSelection(Editor& editor) {
  const Selection selection = editor.workspace().selection();
  if (hasPieces(editor)) {
    editor.run("parts.remove");
  } else if (editor.workspace().step == Step::photos) {
    editor.session().edit("Remove Photo", [photo = shownPhoto(editor)](Document& document) {
      removePhoto(document, photo);
    });
  } else {
    editor.session().edit(selection.mark ? "Delete Mark" : "Delete", [&](Document& document) {
      const auto building =
          document.buildings.begin() + static_cast<std::ptrdiff_t>(*selection.building);
      if (selection.mark) {
        building->marks.erase(building->marks.begin() +
                              static_cast<std::ptrdiff_t>(*selection.mark));
      } else if (!selection.block.empty()) {
        deleteBlock(*building, selection.block);
      }
      if (building->massing.blocks.empty() || (!selection.mark && selection.block.empty())) {
        document.buildings.erase(building);
      }
    });
  }
  editor.workspace().select({});
}

void detachSelection(Editor& editor) {
  const std::string block = editor.workspace().selection().block;
  editActive(editor, "Detach", [&](Building& building) { detachBlock(building, block); });
}

void lookThroughPhoto(Editor& editor) {
  Workspace& workspace = editor.workspace();
  const std::vector<Photo>& photos = editor.document().photos;
  std::size_t index = workspace.photoIn(Pane::photo).value();
  const CaptureId capture = photos[index].capture;
  for (std::size_t tried = 0;
       tried < photos.size() && (!photos[index].pose || photos[index].capture != capture ||
                                 photos[index].pose->centre == workspace.camera().pose.centre);
       ++tried) {
    index = (index + 1) % photos.size();
  }
  if (photos[index].pose) {
    workspace.showPhoto(Pane::photo, index);
    workspace.orbit().lookThrough(
        {editor.document().lenses[photos[index].lens].lens, *photos[index].pose});
  }
}

void toggleSecondPhoto(Editor& editor) {
  Workspace& workspace = editor.workspace();
  const std::size_t open = workspace.photoIn(Pane::photo).value();
  const std::vector<std::size_t> own =
      photosOf(editor.document(), editor.document().photos[open].capture);
  const std::size_t next = open == own.back() ? own.front() : *std::ranges::upper_bound(own, open);
  workspace.showPhoto(Pane::second_photo,
                      workspace.photoIn(Pane::second_photo) ? std::nullopt : std::optional(next));
}

void toggleColourKey(Editor& editor) {
  editor.session().edit("Colour Reference", [photo = shownPhoto(editor)](Document& document) {
    document.photos[photo].colour_key = !document.photos[photo].colour_key;
  });
}

void toggleStyleOption(Editor& editor, bool StyleOptions::* flag) {
  editActive(editor, "Capture Option", [&](Building& building) {
    building.style_options.*flag = !(building.style_options.*flag);
  });
}

void solveAgain(Editor& editor, bool from_scratch) {
  const CaptureId capture = editor.workspace().activeCapture();
  const std::optional<std::size_t> marked = markedIndex(editor.document(), capture);
  if (!marked) {
    const auto retrace = [=](Document& document, const Progress& progress) {
      document = workflows::retraced(std::move(document), capture, progress);
    };
    editInBackground(editor.session(), "Solve", retrace, [] {});
    return;
  }
  editor.session().runAsStep(
      "Solve", {workflows::Stage::survey, editor.document().buildings[*marked].id},
      [=](const Document& document, const Progress& progress) {
        workflows::SolvedDocument solved =
            workflows::solveDocument(document, {.from_scratch = from_scratch}, capture, progress);
        return workflows::Outcome{std::move(solved.document),
                                  std::make_shared<survey::SurveyReport>(std::move(solved.report))};
      });
}

void restoreCapturedStyle(Editor& editor) {
  editActive(editor, "Restore Captured Style", [](Building& building) { building.style.reset(); });
}

}  // namespace mullion::editor
