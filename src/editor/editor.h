#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/image/image.h"
#include "editor/input.h"
#include "editor/session.h"
#include "editor/workspace.h"
#include "mullion/look.h"

namespace mullion::workflows {
struct UnmarkedResult;
struct UnmarkedOptions;
struct SolvePreview;
}  // namespace mullion::workflows

namespace mullion::editor {

class LiveSolvePreview;
class Tool;

/// What the editor needs of the window.
struct Host {
  /// Called from any thread when there is news; the window then calls Editor::poll on its own.
  std::function<void()> wake;
  std::function<void(const std::string& bytes)> set_clipboard;
  /// Empty if the clipboard holds nothing of Mullion's.
  std::function<std::string()> clipboard;
};

/// Everything of the editor but its widgets: events in; a document, pictures and overlays out.
/// The window calls it on one thread, and shows its state again after each call. Nothing here
/// throws Error: what fails changes nothing and becomes the session's banner.
class Editor {
 public:
  explicit Editor(Host host);
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;
  ~Editor();

  /// The document, its history and its background work.
  Session& session() { return session_; }
  const Session& session() const { return session_; }
  /// The step, the selection, the views and what they show.
  Workspace& workspace() { return workspace_; }
  const Workspace& workspace() const { return workspace_; }
  const Document& document() const { return session_.document(); }

  /// Starts afresh on this document. Layouts with no style yet are captured in the background.
  void open(Document document, Step step);
  /// Takes in what background work has finished.
  void poll();
  bool isBusy() const;
  /// Blocks until no background work is left. For tests and scripts.
  void finishWork();

  /// Also picks the step's first tool.
  void setStep(Step step);
  /// It goes to a step that has the tool, if this one has not.
  void setTool(ToolId id);
  ToolId tool() const { return tool_id_; }
  /// That of the tool in hand.
  const Mode& mode() const;
  /// Runs an action of the table, if it is enabled and has a `run`.
  void run(std::string_view action_id);

  void press(const Pointer& pointer);
  void move(const Pointer& pointer);
  void release(const Pointer& pointer);
  /// The pointer has left the panes.
  void leave();
  /// Zooms about the pointer; one notch of a wheel is 1.
  void wheel(const Pointer& pointer, double notches);
  /// Two fingers on a trackpad: pans a picture; orbits the scene, or with Shift pans it.
  void scroll(const Pointer& pointer, const Vec2& by);
  /// True if the key was used.
  bool key(const Key& key);
  /// A gesture is under way and takes typed lengths, so keys must come here and not be shortcuts.
  bool wantsKeys() const;

  Overlay overlay(Pane pane) const;
  /// What the tool under the pointer does; or, with the pointer elsewhere, what the project lacks.
  std::string status() const;

  /// Reads files and folders in the background, adds the photos, and names those that it cannot.
  /// They join the active capture, or start one of their own.
  void addPhotos(std::vector<std::filesystem::path> paths, bool as_new_building = false);
  /// Whether added photos are then solved, where that replaces nobody's work.
  bool solves_added_photos = true;
  /// In the background, with no marks: places the photos that have no camera among those that have;
  /// or else solves them all, and finds the building's blocks.
  void solvePhotos();
  /// The same from a COLMAP or OpenSfM model, which replaces the document. For aerial views, no
  /// blocks are looked for.
  void importModel(const std::filesystem::path& path, bool is_aerial = false);
  bool isSolvingPhotos() const;
  /// The cameras so far, while photos are being solved; else null.
  std::shared_ptr<const workflows::SolvePreview> solvePreview() const;
  /// Looks in this folder, in the background, for photos that have moved.
  void relinkPhotos(std::filesystem::path folder);

  /// Puts a style on the building under a point of the scene; with no point, on the selected one.
  void applyStyle(const Style& style, std::optional<Vec2> at = std::nullopt);
  /// Highlights the building that a style dropped here would go to; with no point, none.
  void previewDrop(std::optional<Vec2> at);

  struct RulesError {
    int line = 0;
    std::string message;
  };
  /// Gives the active building these rules; a run of typing is one step to undo. On an error the
  /// last good rules stay.
  std::optional<RulesError> setRules(const std::string& text);
  /// Selects the rule at this line of the text, which lights its cells.
  void selectRuleAt(int line);
  /// Where the selected rule starts in the text.
  std::optional<int> selectedRuleLine() const;

  const Host& host() const { return host_; }
  /// Ends the gesture under way, as Esc does.
  void cancelGesture();

 private:
  struct Navigation {
    Pointer last;
    Vec2 start;
    Vec3 pivot;
    Button button = Button::none;
    bool has_moved = false;
  };

  enum class Solve : std::uint8_t { all_photos, added_photos, imported_model, imported_camera };

  std::array<const Worker*, 3> workers() const;
  void solveAddedPhotos(bool is_new_building);
  void startSolving(Solve kind,
                    const std::function<workflows::UnmarkedResult(
                        Document, const workflows::UnmarkedOptions&, const Progress&)>& solve);
  void showSolved(Solve kind, CaptureId capture);
  void guarded(const std::function<void()>& action);
  void navigate(Pane pane, const Vec3& pivot, const Vec2& by, bool pans);

  Host host_;
  Session session_;
  Workspace workspace_;
  ToolId tool_id_;
  /// Makes the tool in hand anew.
  std::function<std::unique_ptr<Tool>()> make_tool_;
  std::unique_ptr<Tool> tool_;
  /// The session's when the tool was last called; a gesture ends if another edit comes between.
  std::uint64_t tool_step_count_ = 0;
  std::optional<Navigation> navigation_;
  std::optional<Pointer> pointer_;
  std::optional<std::size_t> drop_target_;
  std::shared_ptr<LiveSolvePreview> live_;
  /// As the last solve of the photos found them, to tell whether they have been edited since.
  std::map<BuildingId, Facades> found_facades_;
};

}  // namespace mullion::editor
