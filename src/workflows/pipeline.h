#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "document/document.h"
#include "mullion/progress.h"

// What follows from an edit, for the window and the library alike: the quick consequences, which
// slow stages it has left stale, and running those.

namespace mullion::survey {
struct SurveyReport;
}  // namespace mullion::survey

namespace mullion::workflows {

enum class EditPhase : std::uint8_t {
  /// During a drag. A large mesh is only stretched.
  preview,
  final
};

/// Completes an edit in place: gives out ids, carries layouts along with their blocks, validates,
/// and resizes each mesh to its blocks. Throws Error if the result makes no sense.
void settle(Document& after, const Document& before, EditPhase phase);
/// Does what the preview phase left out.
void finishPreview(Document& document);

/// In the order in which they run.
enum class Stage : std::uint8_t {
  /// Solves a building's dimensions and its capture's cameras from its marks.
  survey,
  /// Captures its style from its layouts or its tracing.
  style,
  /// Reports how well its marks fit, and changes nothing.
  review
};

struct Task {
  Stage stage = Stage::survey;
  BuildingId building;

  auto operator<=>(const Task&) const = default;
};
using Tasks = std::set<Task>;

/// Those whose inputs differ between the two, or whose result is missing.
Tasks staleTasks(const Document& before, const Document& after);
/// For the buildings that could have a style from their photos, and have none.
Tasks missingStyleTasks(const Document& document);
/// For those too whose captured style could be made again.
Tasks styleTasks(const Document& document);

struct Outcome {
  /// Nothing if the task changed nothing.
  std::optional<Document> document;
  /// Of a survey or a review.
  std::shared_ptr<const survey::SurveyReport> report;
  std::vector<std::string> warnings;
};

/// Too few marks are no error: the report says which to add.
Outcome run(const Task& task, const Document& document, const Progress& progress = {});
Document runAll(Document document, const Tasks& tasks, std::vector<std::string>& warnings,
                const Progress& progress = {});

/// A sentence for the user on a task that failed with this cause.
std::string failureOf(const Task& task, const std::string& cause);

/// The tasks that one version of a document is waiting for, and the reports of those that are done.
class Backlog {
 public:
  /// Of a document that has just been opened.
  static Backlog of(const Document& document);

  void noteEdit(const Document& before, const Document& after);
  /// `before` is what the task ran on. The later stages that it has left stale are added.
  void noteDone(const Task& task, const Document& before, const Outcome& outcome);
  void noteFailure(const Task& task) { tasks_.erase(task); }

  std::optional<Task> next() const;
  /// Null while it is not known.
  const survey::SurveyReport* reportOf(BuildingId building) const;

 private:
  Tasks tasks_;
  std::map<BuildingId, std::shared_ptr<const survey::SurveyReport>> reports_;
};

}  // namespace mullion::workflows
