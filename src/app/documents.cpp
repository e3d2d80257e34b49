#include "app/documents.h"

#include <QMessageBox>
#include <QSettings>

#include "app/file_dialogs.h"
#include "app/qt_values.h"
#include "core/base/file_names.h"
#include "core/base/jobs.h"
#include "core/base/platform.h"
#include "document/edits/new_buildings.h"
#include "document/edits/photo_edits.h"
#include "document/file/project_file.h"
#include "editor/aerial/aerial_mode.h"
#include "editor/aerial/air_commands.h"
#include "editor/commands.h"
#include "editor/editor.h"
#include "editor/shelf.h"
#include "formats/colmap.h"
#include "formats/fspy.h"
#include "formats/mesh_reader.h"
#include "formats/opensfm.h"
#include "workflows/design.h"
#include "workflows/mesh_building.h"

namespace mullion::app {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::seconds autosave_interval{10};
constexpr qsizetype most_recent_files = 8;
constexpr auto mesh_patterns = "*.obj *.dae *.3ds *.fbx *.gltf *.glb *.ply *.stl";

QString photoPatterns() {
  return "*" + QStringList(picture_extensions.begin(), picture_extensions.end()).join(" *");
}

bool isProjectOrStyle(const fs::path& path) {
  const std::string extension = extensionOf(path);
  std::error_code ignored;
  return extension == ".mullion" || extension == ".mstyle" ||
         fs::exists(path / "project.json", ignored) || fs::exists(path / "style.json", ignored);
}

bool isModel(const std::vector<fs::path>& paths) {
  return paths.size() == 1 && (formats::isFspyName(paths[0]) || formats::colmapFolderOf(paths[0]) ||
                               formats::openSfmFileOf(paths[0]));
}

std::string summaryOf(const MeshReport& report) {
  std::string text = fmt::format("Read with {:g} m to its unit and {} up{}.",
                                 report.metres_per_unit, report.up == UpAxis::z ? "Z" : "Y",
                                 report.unit_is_guessed || report.up_is_guessed
                                     ? "; if that guess is wrong, change it under Parts"
                                     : "");
  for (const std::string& warning : report.warnings) {
    text += " Warning: " + warning + ".";
  }
  return text;
}

}  // namespace

editor::Step Documents::stepFor(const Document& document) {
  const auto is_dressed = [](const Building& building) {
    return building.style || !building.facades.layouts.empty();
  };
  if (document.photos.empty() || std::ranges::any_of(document.buildings, is_dressed)) {
    return editor::Step::design;
  }
  return document.buildings.empty() ? editor::Step::photos : editor::Step::model;
}

Documents::Documents(QWidget* window, editor::Editor& editor, editor::Shelf& shelf,
                     const std::function<void()>& wake)
    : window_(window),
      editor_(editor),
      shelf_(shelf),
      wake_(wake),
      recent_(QSettings().value("recent").toStringList()),
      autosave_(userDataFolder() / "recovery", wake,
                [this](const std::string& message) {
                  tell(
                      "Unsaved work cannot be kept safe from a crash, so save it often. " + message,
                      true);
                }),
      worker_(wake) {
  orphan_ = editor::RecoveryFolder::adoptOrphan(autosave_.root());
  QObject::connect(&autosave_timer_, &QTimer::timeout, [this] { autosave(); });
  autosave_timer_.start(autosave_interval);
}

Documents::~Documents() {
  worker_.cancel("open");
  worker_.wait();
}

void Documents::poll() {
  worker_.deliver();
  autosave_.poll();
}

void Documents::cancelWork() {
  for (const char* kind : {"open", "export", "picture"}) {
    worker_.cancel(kind);
  }
}

void Documents::tell(const std::string& text, bool is_error) {
  editor_.session().showBanner(editor::Banner{text, is_error});
  wake_();
}

void Documents::start(const std::string& kind, const std::string& task,
                      const editor::Worker::Job& job) {
  const auto named_job = [=](const Progress& progress) {
    report(progress, task, 0);
    return job(progress);
  };
  worker_.start(kind, named_job, [this](const std::string& message) { tell(message, true); });
  wake_();
}

void Documents::show(Document document, editor::Step step, const Path& path, const QString& name) {
  autosave_.discard();
  ++generation_;
  path_ = path;
  known_ = std::make_shared<KnownFile>();
  name_ = name;
  shows_start_page = false;
  editor_.open(std::move(document), step);
  wake_();
}

void Documents::remember(const Path& path) {
  // Read anew, since another window may have added to it.
  QSettings settings;
  recent_ = settings.value("recent").toStringList();
  recent_.removeAll(qtPath(path));
  recent_.prepend(qtPath(path));
  recent_ = recent_.mid(0, most_recent_files);
  settings.setValue("recent", recent_);
}

void Documents::confirmDiscard(const Then& then) {
  editor_.cancelGesture();
  if (!editor_.session().isModified()) {
    then();
    return;
  }
  QMessageBox box(QMessageBox::Warning, "Mullion", "Save the changes to " + name_ + "?",
                  QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, window_);
  box.setTextFormat(Qt::PlainText);
  box.setInformativeText("If you do not, they are lost.");
  box.setDefaultButton(QMessageBox::Save);
  const int answer = box.exec();
  if (answer == QMessageBox::Save) {
    save(then);
  } else if (answer == QMessageBox::Discard) {
    then();
  }
}

void Documents::startNew(editor::Step step, const Then& then) {
  confirmDiscard([=, this] {
    worker_.cancel("open");
    show({}, step, {}, "Untitled");
    if (then) {
      then();
    }
  });
}

void Documents::chooseAndOpen() {
  open(askForFiles(
      window_, "Open",
      {QString("Projects, styles, meshes and photos (*.mullion *.mstyle *.fspy *.geojson %1 %2)")
           .arg(mesh_patterns, photoPatterns())}));
}

void Documents::open(const std::vector<Path>& paths) {
  if (paths.empty()) {
    return;
  }
  if (const auto file = std::ranges::find_if(paths, isProjectOrStyle); file != paths.end()) {
    openProjectOrStyle(fs::absolute(*file));
    return;
  }
  if (const auto mesh = std::ranges::find_if(paths, formats::isMeshName); mesh != paths.end()) {
    openMesh(fs::absolute(*mesh));
    return;
  }
  const bool is_geojson = extensionOf(paths[0]) == ".geojson";
  if (is_geojson && !shows_start_page && !editor_.document().photos.empty() &&
      (editor_.tool() == editor::tools::footprint || editor_.document().buildings.empty())) {
    editor::openFootprint(editor_, paths[0]);
    wake_();
    return;
  }
  if (is_geojson) {
    later([=, this] { openDistrict(paths[0]); });
    return;
  }
  if (isModel(paths)) {
    startNew(editor::Step::model, [=, this] { editor_.importModel(paths[0]); });
    return;
  }
  if (shows_start_page) {
    startNew(editor::Step::photos, [=, this] { editor_.addPhotos(paths); });
    return;
  }
  if (editor_.workspace().step != editor::Step::model) {
    editor_.setStep(editor::Step::photos);
  }
  editor_.addPhotos(paths);
  wake_();
}

void Documents::addMesh() {
  open(askForFiles(window_, "Open a Mesh", {QString("Meshes (%1)").arg(mesh_patterns)}));
}

void Documents::openAerialViews() {
  const std::vector<Path> paths =
      askForFiles(window_, "Choose the Cameras, or Photos That Have None",
                  {QString("COLMAP or OpenSfM cameras, and photos (cameras.* *.json %1)")
                       .arg(photoPatterns())});
  if (paths.empty()) {
    return;
  }
  startNew(editor::Step::model, [=, this] {
    if (isModel(paths)) {
      editor_.importModel(paths[0], true);
    } else {
      editor_.setTool(editor::tools::ground_lines);
      editor_.addPhotos(paths);
    }
  });
}

void Documents::openToTrace(editor::ToolId tool) {
  const std::vector<Path> paths =
      askForFiles(window_, "Choose a Photo", {QString("Photos (%1)").arg(photoPatterns())});
  if (!paths.empty()) {
    startNew(editor::Step::model, [=, this] {
      editor_.setTool(tool);
      editor_.addPhotos(paths);
    });
  }
}

void Documents::openMesh(const Path& path) {
  const auto job = [=, this](const Progress& progress) -> editor::Worker::Delivery {
    MeshReport found;
    const Building building = workflows::buildingFromMesh(path, {}, found, progress);
    const auto add_building = [=, this] {
      const bool done = editor_.session().edit(
          "Open Mesh", [&](Document& document) { addBeside(document, building); });
      editor_.workspace().select({.building = editor_.document().buildings.size() - 1});
      editor_.setStep(editor::Step::design);
      editor_.workspace().orbit().frame(editor_.workspace().scene().bounds());
      if (done) {
        tell(summaryOf(found), false);
      }
    };
    return [=, this] {
      later([=, this] {
        shows_start_page ? startNew(editor::Step::design, add_building) : add_building();
      });
    };
  };
  start("open", "Reading " + path.filename().string(), job);
}

void Documents::openProjectOrStyle(const Path& path) {
  start("open", "Opening " + path.filename().string(),
        [=, this](const Progress&) -> editor::Worker::Delivery {
          const auto known = std::make_shared<KnownFile>();
          const auto content =
              std::make_shared<std::variant<Document, Style>>(openFile(path, known.get()));
          return [=, this] { later([=, this] { take(*content, path, known); }); };
        });
}

void Documents::take(const std::variant<Document, Style>& content, const Path& path,
                     const std::shared_ptr<KnownFile>& known) {
  if (const auto* style = std::get_if<Style>(&content)) {
    takeStyle(*style, path);
    return;
  }
  const auto& document = std::get<Document>(content);
  const std::size_t saves = saves_;
  confirmDiscard([=, this] {
    std::error_code ignored;
    if (saves != saves_ && fs::equivalent(path, path_, ignored)) {
      return;  // It has just been saved over, so what is open is what the file holds.
    }
    // A project in a folder is saved as a file, under a name that is asked for.
    show(document, stepFor(document), fs::is_directory(path, ignored) ? Path() : path,
         qtPath(path.stem()));
    known_ = known;
    remember(path);
  });
}

void Documents::takeStyle(const Style& style, const Path& path) {
  if (!shows_start_page && editor::hasBlocks(editor_)) {
    editor_.applyStyle(style);
    wake_();
    return;
  }
  const auto add_building = [=, this] {
    editor_.session().edit("Open Style", [&](Document& document) {
      const Style dressing = workflows::dressingOf(style);
      Building& building =
          document.buildings.emplace_back(boxBuilding({24, 14, 16}, dressing.roof()));
      building.name = path.stem().string();
      building.style = dressing;
    });
    editor_.setStep(editor::Step::design);
    editor_.workspace().frameSelection();
    wake_();
  };
  if (shows_start_page) {
    startNew(editor::Step::design, add_building);
  } else {
    add_building();
  }
}

void Documents::openSample(const std::string& name, bool may_download) {
  start(
      "open", "Opening " + name,
      [=, this, folders = shelf_.folders()](const Progress& progress) -> editor::Worker::Delivery {
        const auto document = std::make_shared<Document>(
            editor::openShelvedSample(name, may_download, folders, progress));
        const auto take_sample = [=, this] {
          if (may_download) {
            shelf_.rescan();
          }
          confirmDiscard([=, this] { show(*document, stepFor(*document), {}, titled(name)); });
        };
        return [=, this] { later(take_sample); };
      });
}

void Documents::later(const Then& then) {
  ++waiting_;
  QTimer::singleShot(0, &autosave_timer_, [=, this] {
    --waiting_;
    try {
      then();
    } catch (const std::exception& error) {
      tell(error.what(), true);  // Nothing may be thrown through Qt.
    }
  });
}

void Documents::save(const Then& then) {
  if (path_.empty()) {
    saveAs(then);
  } else {
    saveTo(path_, then);
  }
}

void Documents::saveAs(const Then& then) {
  if (const auto path =
          askWhereToSave(window_, "Save Project", name_, {"Mullion project (*.mullion)"})) {
    // A slip must not put a project in the place of a photo.
    if (extensionOf(*path) == ".mullion") {
      // The dialog has asked before replacing a file.
      if (*path == path_) {
        known_ = std::make_shared<KnownFile>();
      }
      saveTo(*path, then);
    } else {
      tell(path->string() + ": a project's name must end in .mullion", true);
    }
  }
}

void Documents::saveTo(const Path& path, const Then& then) {
  editor_.cancelGesture();
  const std::shared_ptr<const Document> document = editor_.session().snapshot();
  const auto saved = [=, this, generation = generation_] {
    remember(path);
    if (generation != generation_) {
      return;
    }
    path_ = path;
    name_ = qtPath(path.stem());
    editor_.session().markSaved(document);
    autosave();
    if (then) {
      // Whatever was done while it was being written is asked about again.
      later([=, this] { confirmDiscard(then); });
    }
  };
  start(fmt::format("save {}", ++saves_), "Saving",
        [=, known = known_](const Progress&) -> editor::Worker::Delivery {
          saveDocument(*document, path, known.get());
          return saved;
        });
}

void Documents::addPhotos() {
  open(askForFiles(window_, "Add Photos", {QString("Photos (%1)").arg(photoPatterns())}));
}

void Documents::addPhotosAsBuilding() {
  const std::vector<Path> paths = askForFiles(window_, "Add Photos as a New Building",
                                              {QString("Photos (%1)").arg(photoPatterns())});
  if (!paths.empty()) {
    editor_.setStep(editor::Step::photos);
    editor_.addPhotos(paths, true);
    wake_();
  }
}

void Documents::relinkPhotos() {
  if (const auto folder = askForFolder(window_, "Choose the Folder That Holds the Photos")) {
    editor_.relinkPhotos(*folder);
    wake_();
  }
}

}  // namespace mullion::app
