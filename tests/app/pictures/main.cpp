// mullion_pictures FOLDER [--all]: the manual's screenshots. With --all, every step and an empty
// project in both themes, as PNG, to be looked over.

#include <QSlider>
#include <iostream>

#include "app/driver/window_driver.h"
#include "app/theme.h"
#include "core/base/files.h"
#include "core/scenery/ground.h"
#include "document/edits/new_buildings.h"
#include "editor/aerial/air_commands.h"
#include "editor/trace/trace_commands.h"
#include "support/towns.h"
#include "workflows/design.h"
#include "workflows/district/town_plan.h"

namespace mullion::test {
namespace {

/// Other people's photos stay out of the manual, so only samples that bring their own are offered.
void linkGeneratedSamples(const std::filesystem::path& folder) {
  const workflows::SampleFolders usual = workflows::SampleFolders::usual();
  for (const std::string& name : workflows::sampleNames(usual)) {
    if (std::filesystem::exists(usual.samples / name / "photos") ||
        std::filesystem::exists(usual.samples / name / "hall.obj")) {
      std::filesystem::create_directory_symlink(usual.samples / name, folder / name);
    }
  }
}

class Photographer : public WindowDriver {
 public:
  Photographer(const std::filesystem::path& samples, std::filesystem::path folder, bool takes_all)
      : WindowDriver(samples), out_(std::move(folder)), takes_all_(takes_all) {}

  void run() {
    for (const editor::ShelfItem& item : std::vector(window().shelf().items())) {
      waitForStyle(item.name);
    }
    take("start", true);
    for (const QString step : {"photos", "model", "facade", "design"}) {
      trigger("step." + step);
      take("empty-" + step, false);
    }
    openSample("townhouse");
    trigger("step.photos");
    take("photos", false);
    trigger("step.model");
    click("tree", rowOf("tree", app::qt(document().buildings[0].massing.blocks[0].name)));
    take("model", true);
    press("photo", {150, 150});
    hover("photo", {250, 135});
    take("loupe", false);
    shortcut("Esc");
    release("photo", {250, 135});
    trigger("view.second_photo");
    take("two-photos", false);
    trigger("view.second_photo");
    shortcut("Esc");
    trigger("step.facade");
    take("facade", true);
    trigger("step.design");
    sketchBeside();
    take("design", true);
    landscape();
    take("landscape", true);
    trigger("tool.select");
    trigger("look.ink");
    take("ink", true);
    trigger("look.photo");
    raiseInThePhoto();
    take("in-the-photo", true);
    startAfresh();
    selectPartsOfAMesh();
    take("parts", true);
    startAfresh();
    openSample("tower");
    trigger("step.model");
    trigger("tool.footprint");
    waitUntil([&] { return editor::shownSignals(editor()).has_value(); }, "the signals");
    take("air", true);
    for (const QString name : {"hall", "curved"}) {
      startAfresh();
      openSample(name.toStdString());
      trigger("step.model");
      trigger("tool." + name);
      waitUntil([&] { return editor::shownResult(workspace(), document()) != nullptr; },
                "its strokes");
      take(name, name == "hall");
    }
    district();
  }

 private:
  /// A restart leaves unsaved work, as a crash does, and its banner would be in the pictures.
  void startAfresh() {
    restart();
    if (window().documents().orphan()) {
      window().documents().discardOrphan();
    }
  }

  void district() {
    writeFile(folder() / "town.geojson", generatedTown(400));
    std::vector<district::TownStyle> styles;
    for (const char* name : {"townhouse", "classical", "concrete"}) {
      waitForStyle(name);
      styles.push_back({std::ranges::find(window().shelf().items(), name, &editor::ShelfItem::name)
                            ->style.value()});
    }
    editor().open(
        district::TownPlan(folder() / "town.geojson", styles, {.roof = Roof::of_style}).document(),
        editor::Step::design);
    workspace().select({.building = 190});
    workspace().orbit().lookFrom(35, 24, {Vec3(-45, -45, 0), Vec3(45, 45, 20)});
    take("district", true);
  }

  void landscape() {
    workspace().select({});
    editor().session().edit("Ground", [](Document& changed) {
      changed.scenery = {.landscape = {Cover::grass,
                                       {{Cover::paving, 15, {{-300, -14}, {300, -14}}},
                                        {Cover::road, 8, {{-300, -14}, {300, -14}}},
                                        {Cover::paving, 3, {{9, -8}, {9, 0}}}}},
                         .sky = Sky::clouds};
      Landscape& land = changed.scenery.landscape;
      const auto is_path = [](const Vec2& place) { return std::abs(place.x() - 9) < 2.5; };
      sprayAlong(land, {{-41, -5}, {20, -5}}, 1, PlantKind::bush, 1.3, is_path);
      sprayAlong(land, {{30, 4}, {34, 30}}, 14, PlantKind::tree, 11, is_path);
      sprayAlong(land, {{-52, -2}}, 1, PlantKind::tree, 13, is_path);
      sprayAlong(land, {{-7, 3}}, 1, PlantKind::tree, 9, is_path);
    });
    trigger("tool.plant");
  }

  void selectPartsOfAMesh() {
    for (const editor::ShelfItem& item : std::vector(window().shelf().items())) {
      waitForStyle(item.name);
    }
    openSample("town-hall");
    trigger("tool.parts");
    for (int clicks = 0; clicks < 2; ++clicks) {
      click("scene", inScene({6.4, -3.2, 8.8}));
    }
  }

  void raiseInThePhoto() {
    editor().session().edit("Resize", [](Document& changed) {
      changed.scenery = {};
      changed.buildings.resize(1);
      changed.buildings[0].stretch.z() = 1.3;
    });
    trigger("view.through_photo");
    waitUntil([&] { return isShown("compare"); }, "the photo");
    auto& slider = find<QSlider>("compare");
    slider.setValue(slider.maximum() / 2);
  }

  /// A larger building in the sample's style, and a tower in another.
  void sketchBeside() {
    const auto add = [&](const std::string& name, const std::string& style, const Vec3& size,
                         const Vec2& at) {
      Building building = boxBuilding(size, styleNamed(style).roof());
      building.name = name;
      building.style = styleNamed(style);
      building.massing.blocks[0].position = {at.x(), at.y(), 0.0};
      editor().session().edit("Add Building",
                              [&](Document& changed) { changed.buildings.push_back(building); });
    };
    add("Terrace", "townhouse", {26, 12, 20}, {-28, 3});
    add("Offices", "curtain-wall", {14, 14, 27}, {13, 27});
    workspace().select({});
    workspace().orbit().lookFrom(24, 7, workspace().scene().bounds());

    workspace().select({.building = 1, .block = document().buildings[1].massing.blocks[0].name});
  }

  Style styleNamed(const std::string& name) const {
    return std::ranges::find(window().shelf().items(), name, &editor::ShelfItem::name)
        ->style.value();
  }

  void take(const QString& name, bool is_in_manual) {
    editor().leave();
    if (takes_all_) {
      for (const bool dark : {true, false}) {
        app::applyTheme(dark);
        save(name + (dark ? "-dark.png" : "-light.png"));
      }
    } else if (is_in_manual) {
      save(name + ".jpg");
    }
  }

  void save(const QString& name) {
    if (const std::filesystem::path path = out_ / app::pathOf(name);
        !screenshot().save(app::qtPath(path), nullptr, takes_all_ ? -1 : 90)) {
      fail("{}: it cannot be written", path.string());
    }
  }

  std::filesystem::path out_;
  bool takes_all_;
};

}  // namespace
}  // namespace mullion::test

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.empty()) {
    std::cerr << "usage: mullion_pictures FOLDER [--all]\n";
    return 2;
  }
  try {
    std::filesystem::create_directories(words[0]);
    const mullion::test::ScratchFolder samples;
    mullion::test::linkGeneratedSamples(samples.path());
    mullion::test::Photographer(samples.path(), words[0], words.back() == "--all").run();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "mullion_pictures: " << error.what() << '\n';
    return 1;
  }
}
