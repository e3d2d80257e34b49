#pragma once

#include <QStringList>
#include <QTimer>
#include <filesystem>
#include <functional>
#include <variant>
#include <vector>

#include "document/file/project_file.h"
#include "editor/autosave.h"
#include "editor/input.h"

class QWidget;

namespace mullion::editor {
class Editor;
class Shelf;
}  // namespace mullion::editor

namespace mullion::app {

/// The window's document as a file: opening, saving, exporting and recovery, with their dialogs.
/// Files are read and written in the background; what fails becomes the session's banner.
class Documents {
 public:
  using Path = std::filesystem::path;
  using Then = std::function<void()>;

  Documents(QWidget* window, editor::Editor& editor, editor::Shelf& shelf,
            const std::function<void()>& wake);
  Documents(const Documents&) = delete;
  Documents& operator=(const Documents&) = delete;
  /// Finishes what is being written.
  ~Documents();

  /// The start page shows in place of the document.
  bool shows_start_page = true;

  /// The file's, the sample's or `Untitled`.
  const QString& name() const { return name_; }
  /// Empty until it is saved.
  const Path& path() const { return path_; }
  const QStringList& recentFiles() const { return recent_; }

  // Those that replace the document first offer to save it.
  void startNew(editor::Step step, const Then& then = {});
  void chooseAndOpen();
  /// A project replaces the document; styles, meshes and photos join it.
  void open(const std::vector<Path>& paths);
  void openSample(const std::string& name, bool may_download);
  /// Runs `then` once the work is saved or given up; not at all if the user cancels.
  void confirmDiscard(const Then& then);

  void save(const Then& then = {});
  void saveAs(const Then& then = {});
  void addPhotos();
  void addPhotosAsBuilding();
  void addMesh();
  /// Starts anew on a model's cameras, or on photos whose ground lines are to be marked.
  void openAerialViews();
  /// Starts anew on one photo, with the tool that traces it in hand.
  void openToTrace(editor::ToolId tool);
  /// Starts anew on a district.
  void chooseFootprints();
  void relinkPhotos();
  void exportModel();
  /// The files that the open project reads, and its own, which nothing else may be saved over.
  InputFiles inputs() const;
  void savePicture();
  void saveStyleAs();
  void shelveStyle();

  /// Happens by itself from time to time.
  void autosave();
  /// The window is closing as it should, so there will be nothing to recover.
  void endAutosave();
  /// Work that a crash has left.
  const std::optional<editor::RecoveryFolder>& orphan() const { return orphan_; }
  void recoverOrphan();
  void discardOrphan();

  void poll();
  bool isBusy() const { return worker_.isBusy() || autosave_.isBusy() || waiting_ > 0; }
  std::optional<editor::JobProgress> progress() const { return worker_.progress(); }
  /// Saving is never cancelled.
  void cancelWork();

 private:
  /// Where its work has got to.
  static editor::Step stepFor(const Document& document);
  void start(const std::string& kind, const std::string& task, const editor::Worker::Job& job);
  /// Writes in the background, and then says so, with what the job has to add.
  void write(const std::string& kind, const Path& path,
             const std::function<std::string(const Progress&)>& job);
  /// From the event loop, since no dialog may open in the middle of a delivery.
  void later(const Then& then);
  void show(Document document, editor::Step step, const Path& path, const QString& name);
  void openMesh(const Path& path);
  void openDistrict(const Path& path);
  void openProjectOrStyle(const Path& path);
  void take(const std::variant<Document, Style>& content, const Path& path,
            const std::shared_ptr<KnownFile>& known);
  void takeStyle(const Style& style, const Path& path);
  void saveTo(const Path& path, const Then& then);
  void remember(const Path& path);
  void tell(const std::string& text, bool is_error);

  QWidget* window_;
  editor::Editor& editor_;
  editor::Shelf& shelf_;
  std::function<void()> wake_;
  Path path_;
  std::shared_ptr<KnownFile> known_ = std::make_shared<KnownFile>();
  QString name_ = "Untitled";
  /// Counts the documents that have been shown, so that a late result can tell if it is for this
  /// one.
  std::size_t generation_ = 0;
  std::size_t saves_ = 0;
  std::size_t waiting_ = 0;
  QStringList recent_;
  std::optional<editor::RecoveryFolder> orphan_;
  editor::Autosave autosave_;
  QTimer autosave_timer_;
  editor::Worker worker_;
};

}  // namespace mullion::app
