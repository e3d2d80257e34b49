#include "editor/trace/trace_commands.h"

#include "editor/finding.h"

namespace mullion::editor {
namespace {

/// Null if it has none.
const Tracing* storedTracing(const Workspace& workspace, const Document& document) {
  const std::optional<std::size_t> photo = workspace.photoIn(Pane::photo);
  const auto index =
      photo ? workflows::tracedIndex(document, document.photos[*photo].id) : std::nullopt;
  return index ? document.buildings[*index].tracing() : nullptr;
}

}  // namespace

Tracing shownTracing(const Workspace& workspace, const Document& document, bool is_hall) {
  const std::optional<std::size_t> photo = workspace.photoIn(Pane::photo);
  Tracing blank{photo ? document.photos[*photo].id : PhotoId()};
  if (!is_hall) {
    blank.strokes = CurvedStrokes();
  }
  const std::optional<Tracing>& draft = workspace.mode<TraceMode>().draft;
  for (const Tracing* own : {draft ? &*draft : nullptr, storedTracing(workspace, document)}) {
    if (own != nullptr && own->photo == blank.photo &&
        own->strokes.index() == blank.strokes.index()) {
      return *own;
    }
  }
  return blank;
}

const workflows::Traced* shownResult(const Workspace& workspace, const Document& document) {
  const workflows::Traced* result = workspace.mode<TraceMode>().result.get();
  const Tracing* stored = storedTracing(workspace, document);
  return result != nullptr && stored != nullptr && !workspace.mode<TraceMode>().is_outlining &&
                 result->document.buildings[result->building].tracing()->strokes == stored->strokes
             ? result
             : nullptr;
}

void setTracing(Session& session, Workspace& workspace, const Tracing& tracing) {
  auto& trace = workspace.mode<TraceMode>();
  trace.draft = tracing;
  if (trace.is_outlining ||
      std::visit([](const auto& own) { return own.outline.empty(); }, tracing.strokes)) {
    return;
  }
  const auto result = std::make_shared<workflows::Traced>();
  const bool is_new = !workflows::tracedIndex(session.document(), tracing.photo);
  const auto change = [=](Document& document, const Progress& progress) {
    *result = workflows::withTracing(document, tracing, progress);
    document = result->document;
  };
  editInBackground(session, "Trace", change, [=, &trace, &workspace] {
    trace.draft = trace.draft == tracing ? std::nullopt : trace.draft;
    trace.result = result;
    if (is_new) {
      workspace.select({.building = result->building});
      workspace.orbit().lookFrom(32, 14, workspace.scene().bounds());
    }
  });
}

void studyTracing(Session& session, Workspace& workspace) {
  const Tracing* stored = storedTracing(workspace, session.document());
  if (stored == nullptr || shownResult(workspace, session.document()) != nullptr ||
      std::exchange(workspace.mode<TraceMode>().studied, *stored) == *stored) {
    return;
  }
  const auto job = [&workspace, document = session.snapshot(),
                    tracing = *stored](const Progress& progress) {
    return [&workspace, result = std::make_shared<workflows::Traced>(
                            workflows::withTracing(*document, tracing, progress))] {
      workspace.mode<TraceMode>().result = result;
    };
  };
  session.worker().start("study", job, [&session](const std::string& message) {
    session.showBanner(Banner{"The strokes cannot be solved: " + message + "."});
  });
}

}  // namespace mullion::editor
