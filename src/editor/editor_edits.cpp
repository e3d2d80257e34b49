#include <fmt/format.h>

#include <algorithm>

#include "core/grammar/program.h"
#include "document/edits/new_buildings.h"
#include "document/edits/photo_edits.h"
#include "document/photos.h"
#include "editor/editor.h"
#include "editor/picking.h"
#include "editor/shaping/shaping_mode.h"
#include "workflows/design.h"

// What the window asks of the editor besides events: photos, styles and rules.

namespace mullion::editor {
namespace {

const Style* activeStyle(const Editor& editor) {
  const std::optional<std::size_t> index = editor.workspace().activeBuilding();
  const Building* building = index ? &editor.document().buildings[*index] : nullptr;
  return building != nullptr && building->style ? &*building->style : nullptr;
}

}  // namespace

void Editor::addPhotos(std::vector<std::filesystem::path> paths, bool as_new_building) {
  const std::string kind = "add " + (paths.empty() ? "" : paths.front().string());
  const auto job = [=, this, active = workspace_.activeCapture(),
                    paths = std::move(paths)](const Progress& progress) {
    return [=, this, files = readPhotoFiles(paths, progress)] {
      const bool is_added =
          !files.photos.empty() && session_.edit("Add Photos", [&](Document& document) {
            mullion::addPhotos(document, files.photos,
                               as_new_building ? addCapture(document) : active);
          });
      if (is_added && as_new_building) {
        workspace_.select({});
        workspace_.showPhoto(Pane::photo,
                             photosOf(document(), document().captures.back().id).front());
      }
      if (!files.problems.empty()) {
        session_.showBanner(Banner{fmt::format("Left out: {}.", fmt::join(files.problems, "; "))});
      }
      if (is_added) {
        solveAddedPhotos(as_new_building);
      }
    };
  };
  session_.worker().start(
      kind, job, [this](const std::string& message) { session_.showBanner(Banner{message}); });
}

void Editor::relinkPhotos(std::filesystem::path folder) {
  const auto job = [this, folder = std::move(folder),
                    photos = document().photos](const Progress& progress) {
    return [this, folder, files = readCandidates(photos, {folder}, progress)] {
      std::vector<std::string> warnings;
      const bool done = session_.edit("Relink Photos", [&](Document& document) {
        warnings =
            within(folder.string(), [&] { return mullion::relinkPhotos(document, files.photos); });
      });
      if (done) {
        workspace_.pictures().forgetProblems();
        session_.showBanner(Banner{fmt::format("Relinked. {}", fmt::join(warnings, " ")),
                                   missingPhoto(document()) != nullptr});
      }
    };
  };
  session_.worker().start(
      "relink", job, [this](const std::string& message) { session_.showBanner(Banner{message}); });
}

void Editor::previewDrop(std::optional<Vec2> at) {
  const std::optional<FaceHit> hit =
      at ? pickFace(workspace_.scene(), {workspace_.camera()}, *at) : std::nullopt;
  drop_target_ = hit ? std::optional(hit->building) : std::nullopt;
}

void Editor::applyStyle(const Style& style, std::optional<Vec2> at) {
  cancelGesture();
  const bool is_dropped = at.has_value();
  previewDrop(std::move(at));
  std::optional<std::size_t> target = std::exchange(drop_target_, std::nullopt);
  if (!target && (!is_dropped || document().buildings.size() == 1)) {
    target = workspace_.activeBuilding();
  }
  const bool is_new = document().buildings.empty();
  const bool done = session_.edit("Paste Style", [&](Document& document) {
    // A style wants to be seen, so an empty scene gets a building for it.
    if (is_new) {
      document.buildings.push_back(boxBuilding({24, 12, 16}, style.roof()));
      for (Parameter& parameter : document.buildings.back().massing.parameters) {
        parameter.free = true;
      }
      target = 0;
    }
    if (!target) {
      fail("drop the style on a building");
    }
    workflows::pasteStyle(document.buildings[*target], style);
  });
  if (done && workspace_.selection().building != target) {
    workspace_.select({.building = target});
  }
  if (done && workspace_.step == Step::design) {
    setTool(tools::select);
  }
}

std::optional<Editor::RulesError> Editor::setRules(const std::string& text) {
  cancelGesture();
  const Style* style = activeStyle(*this);
  if (style == nullptr) {
    return RulesError{1, "this building has no style yet; drag one from the shelf"};
  }
  if (text == style->text()) {
    return std::nullopt;
  }
  const std::size_t index = *workspace_.activeBuilding();
  try {
    const Style edited = style->withText(text);
    derive(solidsOf(document().buildings[index]), edited);
    session_.edit(
        "Edit Rules",
        [&](Document& document) {
          StyleBinding& bound = document.buildings[index].style;
          bound = bound.edited(edited);
        },
        true);
    return std::nullopt;
  } catch (const ParseError& error) {
    return RulesError{error.line(), error.cause()};
  } catch (const Error& error) {
    return RulesError{1, error.what()};
  }
}

void Editor::selectRuleAt(int line) {
  const Style* style = activeStyle(*this);
  if (style == nullptr) {
    return;
  }
  Selection selection{.building = workspace_.activeBuilding(),
                      .block = workspace_.selection().block};
  for (const Program::Rule& rule : style->program().rules) {
    selection.rule = rule.line <= line ? rule.name : selection.rule;
  }
  workspace_.select(selection);
}

std::optional<int> Editor::selectedRuleLine() const {
  if (const Style* style = activeStyle(*this)) {
    const std::vector<Program::Rule>& rules = style->program().rules;
    const auto rule = std::ranges::find(rules, workspace_.selection().rule, &Program::Rule::name);
    return rule == rules.end() ? std::nullopt : std::optional(rule->line);
  }
  return std::nullopt;
}

}  // namespace mullion::editor
