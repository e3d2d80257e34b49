#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "capture/survey/survey.h"
#include "document/document.h"
#include "editor/worker.h"

namespace mullion::editor {

struct Banner {
  std::string text;
  /// Otherwise it is only news.
  bool is_error = true;
};

/// The open document and its history. The solve and the capture of the style follow each edit in
/// the background, and become part of that edit's step.
class Session {
 public:
  using Edit = std::function<void(Document&)>;

  explicit Session(const std::function<void()>& wake);

  /// As it is to be shown: with the gesture under way.
  const Document& document() const { return *snapshot(); }
  /// The same, for another thread.
  const std::shared_ptr<const Document>& snapshot() const;
  /// Changes whenever document() or report() does.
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

  /// Solves in the background, as a step of its own.
  void solveAgain(bool from_scratch);
  /// Of the document's own marks; null while that is not known.
  const survey::SurveyReport* report() const;

  /// For long work besides, such as saving. Its progress shows with the session's.
  Worker& worker() { return worker_; }
  std::optional<JobProgress> progress() const { return worker_.progress(); }
  void cancelWork();
  /// Takes in finished work, and starts what follows from it.
  void poll();
  bool isBusy() const { return worker_.isBusy(); }

  const std::optional<Banner>& banner() const { return banner_; }
  void showBanner(std::optional<Banner> banner) { banner_ = std::move(banner); }

 private:
  struct State {
    std::string name;
    std::shared_ptr<const Document> document;
    std::shared_ptr<const survey::SurveyReport> report;
    bool needs_solve = false;
    bool needs_capture = false;
  };

  void push(const std::string& name, std::shared_ptr<const Document> document, bool merge);
  void moveTo(std::size_t index);
  void follow();
  void startSolve();
  void startCapture();
  void startReport();
  /// Replaces the present state's document within its step.
  void amend(Document document);
  std::shared_ptr<const Document> changed(const Edit& change) const;

  std::vector<State> states_;
  std::size_t current_ = 0;
  std::shared_ptr<const Document> preview_;
  std::shared_ptr<const Document> saved_;
  std::uint64_t revision_ = 0;
  std::uint64_t step_count_ = 0;
  std::optional<Banner> banner_;
  // Last, so that its thread ends before what its jobs refer to.
  Worker worker_;
};

}  // namespace mullion::editor
