#include "editor/session.h"

#include <fmt/format.h>

#include <algorithm>

#include "document/edits/layout_edits.h"
#include "editor/finding.h"
#include "workflows/capture.h"
#include "workflows/mesh_building.h"
#include "workflows/traced.h"

namespace mullion::editor {
namespace {

/// Solving, capturing and reporting follow each other, so each cancels the others.
const std::string following = "follow";

const Building* marked(const Document& document) {
  const std::optional<std::size_t> index = markedIndex(document);
  return index ? &document.buildings[*index] : nullptr;
}

bool surveyDiffers(const Document& before, const Document& after) {
  const Building* old = marked(before);
  const Building* now = marked(after);
  return now != nullptr &&
         (old == nullptr || old->marks != now->marks || old->massing != now->massing ||
          before.photos.size() != after.photos.size());
}

bool isToBeCaptured(const Building& building) {
  return building.tracing ? !building.style
                          : !building.facades.layouts.empty() &&
                                (!building.style || !building.induced_rules.empty());
}

bool captureDiffers(const Document& before, const Document& after) {
  const bool same_photos =
      std::ranges::equal(before.photos, after.photos, [](const Photo& a, const Photo& b) {
        return a.path == b.path && a.colour_key == b.colour_key && a.hidden == b.hidden;
      });
  return std::ranges::any_of(after.buildings, [&](const Building& now) {
    const bool is_as_before = std::ranges::any_of(before.buildings, [&](const Building& old) {
      return old.facades == now.facades && old.massing == now.massing &&
             old.style_options == now.style_options;
    });
    return isToBeCaptured(now) && (!now.style || !same_photos || !is_as_before);
  });
}

/// With each mesh resized to its blocks. During a drag, a large one is only stretched.
std::shared_ptr<const Document> refitted(const std::shared_ptr<const Document>& document,
                                         bool is_preview) {
  constexpr std::size_t most_live_triangles = 4000;
  const auto after = std::make_shared<Document>(*document);
  for (Building& building : after->buildings) {
    if (workflows::isMeshBuilding(building) &&
        (!is_preview || workflows::storedTriangles(*building.style) <= most_live_triangles)) {
      workflows::refitToBlocks(building);
    }
  }
  return after;
}

}  // namespace

Session::Session(const std::function<void()>& wake) : worker_(wake) {
  reset({});
}

const std::shared_ptr<const Document>& Session::snapshot() const {
  return preview_ ? preview_ : states_[current_].document;
}

void Session::reset(Document document) {
  worker_.cancelAll();
  saved_ = std::make_shared<Document>(std::move(document));
  states_ = {{.document = saved_, .needs_capture = captureDiffers(*saved_, *saved_)}};
  banner_.reset();
  moveTo(0);
}

bool Session::isModified() const {
  return saved_ != states_[current_].document;
}

void Session::markSaved(std::shared_ptr<const Document> saved) {
  saved_ = std::move(saved);
}

std::shared_ptr<const Document> Session::changed(const Edit& change) const {
  const Document& before = *states_[current_].document;
  auto after = std::make_shared<Document>(before);
  change(*after);
  for (std::size_t i = 0;
       i < after->buildings.size() && before.buildings.size() == after->buildings.size(); ++i) {
    Building& building = after->buildings[i];
    if (building.isPhotographed() && building.facades == before.buildings[i].facades) {
      validate(building.massing);
      rescaleLayouts(building, before.buildings[i].massing);
    }
    if (const Building& old = before.buildings[i];
        workflows::isMeshBuilding(building) && workflows::isMeshBuilding(old) &&
        &building.style->program() == &old.style->program() &&
        building.massing.blocks.size() > old.massing.blocks.size()) {
      fail(
          "a building from a mesh takes no more blocks; draw beside it, or paste a style on it "
          "first");
    }
  }
  validate(*after, &before);
  return after;
}

bool Session::edit(const std::string& name, const Edit& change, bool merge) {
  try {
    push(name, refitted(changed(change), false), merge);
    return true;
  } catch (const Error& error) {
    banner_ = {fmt::format("{} changed nothing: {}.", name, error.what())};
    return false;
  }
}

bool Session::preview(const Edit& change) {
  try {
    preview_ = refitted(changed(change), true);
    ++revision_;
    return true;
  } catch (const Error&) {
    return false;
  }
}

void Session::commitPreview(const std::string& name) {
  if (preview_) {
    try {
      push(name, refitted(preview_, false), false);
    } catch (const Error& error) {
      cancelPreview();
      banner_ = {fmt::format("{} changed nothing: {}.", name, error.what())};
    }
  }
}

void Session::cancelPreview() {
  revision_ += preview_ ? 1 : 0;
  preview_.reset();
}

void Session::push(const std::string& name, std::shared_ptr<const Document> document, bool merge) {
  const State before = states_[current_];
  const bool has_marks = marked(*document) != nullptr;
  const bool survey_differs = surveyDiffers(*before.document, *document);
  const bool capture_differs = captureDiffers(*before.document, *document);
  const bool joins = merge && current_ > 0 && current_ + 1 == states_.size() && before.name == name;
  states_.resize(joins ? current_ : current_ + 1);
  states_.push_back({name, std::move(document),
                     has_marks && !survey_differs ? before.report : nullptr,
                     has_marks && (before.needs_solve || survey_differs),
                     before.needs_capture || capture_differs});
  banner_.reset();
  moveTo(states_.size() - 1);
}

void Session::moveTo(std::size_t index) {
  preview_.reset();
  current_ = index;
  ++revision_;
  ++step_count_;
  worker_.cancel("solve");
  follow();
}

std::string Session::undoName() const {
  return current_ > 0 ? states_[current_].name : "";
}

std::string Session::redoName() const {
  return current_ + 1 < states_.size() ? states_[current_ + 1].name : "";
}

void Session::undo() {
  moveTo(current_ - (current_ > 0 ? 1 : 0));
}

void Session::redo() {
  moveTo(std::min(current_ + 1, states_.size() - 1));
}

const survey::SurveyReport* Session::report() const {
  return preview_ ? nullptr : states_[current_].report.get();
}

void Session::amend(Document document) {
  State& state = states_[current_];
  const bool was_as_opened = current_ == 0 && saved_ == state.document;
  state.document = std::make_shared<Document>(std::move(document));
  saved_ = was_as_opened ? state.document : saved_;
  ++revision_;
}

void Session::follow() {
  worker_.cancel(following);
  const State& state = states_[current_];
  if (state.needs_solve) {
    startSolve();
  } else if (state.needs_capture) {
    startCapture();
  } else if (!state.report && marked(*state.document) != nullptr) {
    startReport();
  }
}

void Session::startSolve() {
  const auto job = [this, document = states_[current_].document](const Progress& progress) {
    survey::SurveyResult result = survey::solveSurvey(workflows::surveyOf(*document), {}, progress);
    // Too few marks are no error: the report says which to add.
    Document solved =
        result.survey ? workflows::withSurvey(*document, *result.survey, result.report) : *document;
    return [this, solved = std::move(solved), result = std::move(result)] {
      amend(solved);
      State& state = states_[current_];
      state.report = std::make_shared<survey::SurveyReport>(result.report);
      state.needs_solve = false;
      state.needs_capture = state.needs_capture || result.survey.has_value();
      follow();
    };
  };
  worker_.start(following, job, [this](const std::string& message) {
    states_[current_].needs_solve = false;
    banner_ = {"The solve changed nothing: " + message + "."};
  });
}

void Session::startCapture() {
  const auto job = [this, document = states_[current_].document](const Progress& progress) {
    std::vector<std::string> warnings;
    Document styled = workflows::captureStyles(*document, warnings, progress);
    return [this, styled = std::move(styled), warnings] {
      if (std::ranges::any_of(states_[current_].document->buildings, isToBeCaptured)) {
        amend(styled);
      }
      states_[current_].needs_capture = false;
      if (!warnings.empty() && current_ > 0) {
        banner_ = {fmt::format("{}", fmt::join(warnings, " ")), false};
      }
      follow();
    };
  };
  worker_.start(following, job, [this](const std::string& message) {
    states_[current_].needs_capture = false;
    banner_ = {"The style could not be captured: " + message + "."};
  });
}

void Session::startReport() {
  const auto job = [this, document = states_[current_].document](const Progress& /*progress*/) {
    return [this, report = std::make_shared<survey::SurveyReport>(
                      survey::solveSurvey(workflows::surveyOf(*document)).report)] {
      states_[current_].report = report;
      ++revision_;
    };
  };
  worker_.start(following, job, [this](const std::string& message) { banner_ = {message}; });
}

void Session::solveAgain(bool from_scratch) {
  if (marked(document()) == nullptr &&
      std::ranges::any_of(document().buildings,
                          [](const Building& one) { return one.tracing.has_value(); })) {
    editInBackground(
        *this, "Solve",
        [](Document& own, const Progress& progress) {
          own = workflows::retraced(own, true, progress);
        },
        [] {});
    return;
  }
  const auto job = [=, this, document = states_[current_].document](const Progress& progress) {
    return [this, solved = workflows::solveDocument(*document, {.from_scratch = from_scratch},
                                                    progress)] {
      states_.resize(current_ + 1);
      states_.push_back({"Solve", std::make_shared<Document>(solved.document),
                         std::make_shared<survey::SurveyReport>(solved.report), false, true});
      moveTo(current_ + 1);
    };
  };
  worker_.cancel(following);
  worker_.start("solve", job, [this](const std::string& message) {
    banner_ = {"The solve changed nothing: " + message};
    follow();
  });
}

void Session::cancelWork() {
  worker_.cancelAll();
}

void Session::poll() {
  // A gesture works on the document as it was when it began.
  if (!preview_) {
    worker_.deliver();
  }
}

}  // namespace mullion::editor
