#include "editor/finding.h"

#include "document/captures.h"
#include "editor/commands.h"
#include "editor/editor.h"
#include "workflows/found_layouts.h"

namespace mullion::editor {

void editInBackground(Session& session, const std::string& name,
                      const std::function<void(Document&, const Progress&)>& change,
                      const std::function<void()>& then) {
  const auto job = [=, &session, before = std::make_shared<const Document>(session.draft()),
                    steps = session.stepCount()](const Progress& progress) {
    Document after = *before;
    change(after, progress);
    return [=, &session] {
      if (session.stepCount() != steps) {
        session.showBanner(
            Banner{name + " was dropped, as the project has changed meanwhile.", false});
      } else if (session.edit(name, [&](Document& document) { document = after; })) {
        then();
      }
    };
  };
  session.worker().start("find", job, [=, &session](const std::string& message) {
    session.showBanner(Banner{fmt::format("{} changed nothing: {}.", name, message)});
  });
}

void findLayout(Editor& editor, bool of_all_walls) {
  const std::optional<OpenFace> face = editor.workspace().openFace();
  if (!face || (!of_all_walls && !face->is_wall)) {
    fail("choose a wall of a block first");
  }
  const CaptureId capture = editor.workspace().activeCapture();
  const auto change = [=](Document& document, const Progress& progress) {
    Building& building = document.buildings[face->building];
    building.capture = capture;
    Facades found = workflows::foundFacades(
        document, building,
        of_all_walls ? std::nullopt : std::optional(FaceRef{face->block, face->face}), progress);
    if (found == building.facades) {
      fail("every floor that shows is laid out already, and is kept as it is");
    }
    building.facades = std::move(found);
  };
  editInBackground(editor.session(), "Find Layout", change, [] {});
}

void useAsElevation(Editor& editor) {
  const std::size_t photo = editor.workspace().photoIn(Pane::photo).value();
  editInBackground(
      editor.session(), "Use as Elevation",
      [=](Document& document, const Progress&) { workflows::addElevation(document, photo); },
      [&editor] {
        editor.workspace().select({.building = editor.document().buildings.size() - 1});
        editor.setStep(Step::facade);
        editor.workspace().frameSelection();
      });
}

bool canFindLayouts(const Editor& editor) {
  return editor.workspace().activeBuilding() && hasSolvedPhoto(editor);
}

bool showsUnsolvedPhoto(const Editor& editor) {
  return editor.workspace().photoIn(Pane::photo) && !hasSolvedPhoto(editor);
}

}  // namespace mullion::editor
