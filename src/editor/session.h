#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "document/document.h"
#include "editor/worker.h"
#include "workflows/pipeline.h"

namespace mullion::editor {

struct Banner {
  std::string text;
  /// Otherwise it is only news.
  bool is_error = true;
};

/// Each step holds a copy of the blocks and marks. Past either limit, the oldest are forgotten.
struct HistoryLimits {
  std::size_t steps = 1000;
  /// Over all steps, at about a kilobyte each. The last step can always be undone.
  std::size_t blocks_and_marks = 500'000;
};

/// The open document and its history. What the pipeline has to do after an edit is done in the
/// background, and becomes part of that edit's step.
class Session {
 public:
  using Edit = std::function<void(Document&)>;

  HistoryLimits limits;

  explicit Session(const std::function<void()>& wake);

  /// As it is to be shown: with the gesture under way.
  const Document& document() const { return *snapshot(); }
  /// The same, for another thread.
  const std::shared_ptr<const Document>& snapshot() const;
  /// A copy to be edited. It gives out no id that an undone step has used.
  Document draft() const;
  /// Changes whenever document() or a report does.
  std::uint64_t revision() const { return revision_; }
  /// Changes with each edit, undo and redo, but not with previews or background work.
  std::uint64_t stepCount() const { return step_count_; }
  /// Forgets the history. It counts as saved.
  void reset(Document document);
  bool isModified() const;
  /// `saved` is the snapshot that was written.
  void markSaved(std::shared_ptr<const Document> saved);

  /// Changes a copy, validates it and swaps it in as one step. If that throws Error, nothing
  /// changes, the banner says why, and it returns false. With `merge`, it joins a last step of that
  /// name.
  bool edit(const std::string& name, const Edit& change, bool merge = false);

  /// Shows the edit without making it a step. False, and the last preview stays, if it is invalid.
  bool preview(const Edit& change);
  /// Makes the preview a step.
  void commitPreview(const std::string& name);
  void cancelPreview();

  /// The names of the steps; empty if there is none.
  std::string undoName() const;
  std::string redoName() const;
  void undo();
  void redo();

  using TaskJob = std::function<workflows::Outcome(const Document&, const Progress&)>;
  /// Does a task by `job` in the background, whether or not it is stale, as a step of its own.
  void runAsStep(const std::string& name, const workflows::Task& task, const TaskJob& job);
  /// Of a building's marks; null while that is not known.
  const survey::SurveyReport* reportOf(const Building& building) const;

  /// For long work besides, such as saving. Its progress shows with the session's.
  Worker& worker() { return worker_; }
  const Worker& worker() const { return worker_; }
  bool isBusy() const { return worker_.isBusy(); }
  std::optional<JobProgress> progress() const { return worker_.progress(); }
  void cancelWork();
  /// Takes in finished work, and starts what follows from it.
  void poll();

  const std::optional<Banner>& banner() const { return banner_; }
  void showBanner(std::optional<Banner> banner) { banner_ = std::move(banner); }

 private:
  struct Version {
    /// Of the step that made it.
    std::string name;
    std::shared_ptr<const Document> document;
    workflows::Backlog backlog;
    std::size_t blocks_and_marks = 0;
  };

  std::shared_ptr<const Document> changed(const Edit& change, workflows::EditPhase phase) const;
  void pushEdit(const std::string& name, std::shared_ptr<const Document> document, bool merge);
  void push(Version version, bool merge);
  void forgetOldest();
  void moveTo(std::size_t index);
  void startNextTask();
  /// Takes a task's outcome into the present version, within its step.
  void amend(const workflows::Task& task, workflows::Outcome outcome);

  std::deque<Version> versions_;
  std::size_t current_ = 0;
  std::shared_ptr<const Document> preview_;
  std::shared_ptr<const Document> saved_;
  /// The highest of any version, undone ones too.
  std::uint32_t last_id_ = 0;
  std::uint64_t revision_ = 0;
  std::uint64_t step_count_ = 0;
  std::optional<Banner> banner_;
  // Last, so that its thread ends before what its jobs refer to.
  Worker worker_;
};

}  // namespace mullion::editor
