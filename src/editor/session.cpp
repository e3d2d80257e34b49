#include "editor/session.h"

#include <fmt/format.h>

#include <algorithm>

namespace mullion::editor {
namespace {

// The worker's kinds of job. A new job cancels an earlier one of its kind.
const std::string backlog_job = "backlog";
const std::string step_job = "step";

}  // namespace

Session::Session(const std::function<void()>& wake) : worker_(wake) {
  reset({});
}

const std::shared_ptr<const Document>& Session::snapshot() const {
  return preview_ ? preview_ : versions_[current_].document;
}

Document Session::draft() const {
  Document copy = *versions_[current_].document;
  copy.last_id = std::max(copy.last_id, last_id_);
  return copy;
}

void Session::reset(Document document) {
  worker_.cancelAll();
  completeIds(document);
  last_id_ = document.last_id;
  saved_ = std::make_shared<Document>(std::move(document));
  versions_ = {{.document = saved_, .backlog = workflows::Backlog::of(*saved_)}};
  banner_.reset();
  moveTo(0);
}

bool Session::isModified() const {
  return saved_ != versions_[current_].document;
}

void Session::markSaved(std::shared_ptr<const Document> saved) {
  saved_ = std::move(saved);
}

std::shared_ptr<const Document> Session::changed(const Edit& change,
                                                 workflows::EditPhase phase) const {
  auto after = std::make_shared<Document>(draft());
  change(*after);
  workflows::settle(*after, *versions_[current_].document, phase);
  return after;
}

bool Session::edit(const std::string& name, const Edit& change, bool merge) {
  try {
    pushEdit(name, changed(change, workflows::EditPhase::final), merge);
    return true;
  } catch (const Error& error) {
    banner_ = {fmt::format("{} changed nothing: {}.", name, error.what())};
    return false;
  }
}

bool Session::preview(const Edit& change) {
  try {
    preview_ = changed(change, workflows::EditPhase::preview);
    ++revision_;
    return true;
  } catch (const Error&) {
    return false;
  }
}

void Session::commitPreview(const std::string& name) {
  if (!preview_) {
    return;
  }
  try {
    auto finished = std::make_shared<Document>(*preview_);
    workflows::finishPreview(*finished);
    pushEdit(name, std::move(finished), false);
  } catch (const Error& error) {
    cancelPreview();
    banner_ = {fmt::format("{} changed nothing: {}.", name, error.what())};
  }
}

void Session::cancelPreview() {
  revision_ += preview_ ? 1 : 0;
  preview_.reset();
}

void Session::pushEdit(const std::string& name, std::shared_ptr<const Document> document,
                       bool merge) {
  workflows::Backlog backlog = versions_[current_].backlog;
  backlog.noteEdit(*versions_[current_].document, *document);
  banner_.reset();
  push({name, std::move(document), std::move(backlog)}, merge);
}

void Session::push(Version version, bool merge) {
  const bool joins = merge && current_ > 0 && current_ + 1 == versions_.size() &&
                     versions_[current_].name == version.name;
  last_id_ = std::max(last_id_, version.document->last_id);
  for (const Building& building : version.document->buildings) {
    version.blocks_and_marks += building.massing.blocks.size() + building.marks.size();
  }
  versions_.resize(joins ? current_ : current_ + 1);
  versions_.push_back(std::move(version));
  forgetOldest();
  moveTo(versions_.size() - 1);
}

void Session::forgetOldest() {
  std::size_t held = 0;
  for (const Version& version : versions_) {
    held += version.blocks_and_marks;
  }
  while (versions_.size() > 2 &&
         (versions_.size() > limits.steps + 1 || held > limits.blocks_and_marks)) {
    held -= versions_.front().blocks_and_marks;
    versions_.pop_front();
  }
}

void Session::moveTo(std::size_t index) {
  preview_.reset();
  current_ = index;
  ++revision_;
  ++step_count_;
  worker_.cancel(step_job);
  startNextTask();
}

std::string Session::undoName() const {
  return current_ > 0 ? versions_[current_].name : "";
}

std::string Session::redoName() const {
  return current_ + 1 < versions_.size() ? versions_[current_ + 1].name : "";
}

void Session::undo() {
  moveTo(current_ - (current_ > 0 ? 1 : 0));
}

void Session::redo() {
  moveTo(std::min(current_ + 1, versions_.size() - 1));
}

const survey::SurveyReport* Session::reportOf(const Building& building) const {
  return preview_ ? nullptr : versions_[current_].backlog.reportOf(building.id);
}

void Session::amend(const workflows::Task& task, workflows::Outcome outcome) {
  Version& version = versions_[current_];
  version.backlog.noteDone(task, *version.document, outcome);
  if (outcome.document) {
    const bool was_as_opened = current_ == 0 && saved_ == version.document;
    version.document = std::make_shared<Document>(std::move(*outcome.document));
    saved_ = was_as_opened ? version.document : saved_;
  }
  if (!outcome.warnings.empty() && current_ > 0) {
    banner_ = {fmt::format("{}", fmt::join(outcome.warnings, " ")), false};
  }
  ++revision_;
}

void Session::startNextTask() {
  worker_.cancel(backlog_job);
  const std::optional<workflows::Task> next = versions_[current_].backlog.next();
  if (!next) {
    return;
  }
  const workflows::Task task = *next;
  const auto job = [=, this, document = versions_[current_].document](const Progress& progress) {
    return [=, this, outcome = workflows::run(task, *document, progress)] {
      amend(task, outcome);
      startNextTask();
    };
  };
  worker_.start(backlog_job, job, [=, this](const std::string& message) {
    versions_[current_].backlog.noteFailure(task);
    banner_ = {workflows::failureOf(task, message)};
    startNextTask();
  });
}

void Session::runAsStep(const std::string& name, const workflows::Task& task, const TaskJob& job) {
  const auto work = [=, this, before = versions_[current_].document](const Progress& progress) {
    return [=, this, outcome = job(*before, progress)] {
      workflows::Backlog backlog = versions_[current_].backlog;
      backlog.noteDone(task, *before, outcome);
      push({name, std::make_shared<Document>(outcome.document.value_or(*before)), backlog}, false);
    };
  };
  worker_.cancel(backlog_job);
  worker_.start(step_job, work, [=, this](const std::string& message) {
    banner_ = {workflows::failureOf(task, message)};
    startNextTask();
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
