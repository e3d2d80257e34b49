// What Documents writes besides the project.

#include <fmt/format.h>

#include "app/documents.h"
#include "app/file_dialogs.h"
#include "app/option_dialogs.h"
#include "app/qt_values.h"
#include "core/base/file_names.h"
#include "document/file/project_file.h"
#include "editor/editor.h"
#include "editor/shelf.h"
#include "editor/viewport_renderer.h"
#include "render/studio/picture_renderer.h"
#include "workflows/exporting.h"

namespace mullion::app {
namespace {

constexpr double picture_long_side = 2048;

Building activeBuilding(const editor::Editor& editor) {
  return editor.document().buildings[editor.workspace().activeBuilding().value()];
}

}  // namespace

InputFiles Documents::inputs() const {
  InputFiles all = inputsOf(editor_.document());
  all.add(known_->files());
  return all;
}

void Documents::write(const std::string& kind, const Path& path,
                      const std::function<std::string(const Progress&)>& job) {
  start(kind, "Writing " + path.filename().string(),
        [=, this](const Progress& progress) -> editor::Worker::Delivery {
          const std::string notes = job(progress);
          return [=, this] {
            tell("Written: " + path.string() + (notes.empty() ? "" : ". " + notes), false);
          };
        });
}

void Documents::exportModel() {
  const auto path = askWhereToSave(
      window_, "Export", name_,
      {"Binary glTF, for SketchUp and Blender (*.glb)", "glTF (*.gltf)",
       "OBJ, for Revit and Rhino (*.obj)", "COLLADA (*.dae)", "CityJSON (*.city.json)",
       "CityEngine rules, with assets (*.cga)", "Elevations and plans, for CAD (*.dxf)",
       "Elevations and plans, to print (*.svg)", "Rectified elevation (*.png)",
       "Cameras, as a COLMAP folder (*.colmap)", "3D Tiles, as a folder (*.3dtiles)"});
  if (!path) {
    return;
  }
  ExportOptions options;
  const std::string extension = extensionOf(*path);
  if ((extension == ".dxf" || extension == ".svg" || extension == ".png") &&
      !askAboutDrawing(window_, extension == ".png", options)) {
    return;
  }
  write("export", *path,
        [=, document = editor_.session().snapshot(), kept = inputs()](const Progress& progress) {
          return fmt::format(
              "{}",
              fmt::join(workflows::exportDocument(*document, *path, options, kept, progress).notes,
                        " "));
        });
}

void Documents::savePicture() {
  QStringList kinds{"PNG (*.png)", "JPEG (*.jpg *.jpeg)"};
  if (editor_.workspace().look == Look::ink) {
    kinds.append("SVG (*.svg)");
  }
  const auto path = askWhereToSave(window_, "Save Picture", name_, kinds);
  if (!path) {
    return;
  }
  const Lens& lens = editor_.workspace().camera().lens;
  studio::RenderRequest subject =
      editor::ViewRequest::of(editor_.workspace(),
                              picture_long_side / std::max(lens.width, lens.height))
          .subject;
  if (subject.backplate) {
    subject.camera = subject.backplate->camera;
  }
  write("picture", *path, [=, kept = inputs()](const Progress& progress) {
    studio::PictureRenderer().save(subject, *path, kept, progress);
    return std::string();
  });
}

void Documents::saveStyleAs() {
  const Building building = activeBuilding(editor_);
  if (const auto path =
          askWhereToSave(window_, "Save Style", qt(building.name), {"Mullion style (*.mstyle)"})) {
    write(fmt::format("style {}", path->string()), *path, [=, kept = inputs()](const Progress&) {
      if (extensionOf(*path) != ".mstyle") {
        fail("{}: a style's name must end in .mstyle", path->string());
      }
      saveStyle(building.style.value(), *path, kept);
      return std::string();
    });
  }
}

void Documents::shelveStyle() {
  const Building building = activeBuilding(editor_);
  const Path path = shelf_.freePath(building.name);
  start("shelve " + path.string(), "Putting the style on the shelf",
        [=, this](const Progress&) -> editor::Worker::Delivery {
          saveStyle(building.style.value(), path);
          return [=, this] {
            shelf_.rescan();
            tell(fmt::format("'{}' is on the shelf, in Design.", path.stem().string()), false);
          };
        });
}

}  // namespace mullion::app
