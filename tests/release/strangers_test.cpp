// Files from someone who cannot be trusted.

#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "document/edits/new_buildings.h"
#include "document/file/project_file.h"
#include "formats/mesh_reader.h"
#include "mullion/district.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/picture_files.h"
#include "support/refusal.h"
#include "support/shell.h"
#include "support/towns.h"
#include "workflows/design.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using ::testing::Not;

class Strangers : public ::testing::Test {
 protected:
  Strangers() { fs::create_directories(inside); }

  /// Every name that a project can hold is this one, as far as the rules allow.
  Project projectWith(const std::string& name) {
    std::string quotable = name;
    std::erase_if(quotable, [](char letter) { return letter == '"' || letter == '\n'; });
    std::vector<Terminal> terminals = *townStyle().terminals();
    terminals[1].name = quotable;
    std::string rules = townStyle().text();
    Building building = boxBuilding({12, 8, 7}, {});
    building.name = name;
    building.style = Style(rules.replace(rules.find("window"), 6, quotable), terminals);
    saveDocument({.credit = name,
                  .lenses = {{Lens::ideal(80, 60, 70), true}},
                  .photos = {{.name = name,
                              .path = inside / "a.jpg",
                              .pose = Pose::lookingAt({0, -30, 2}, {0, 0, 3})}},
                  .buildings = {building}},
                 inside / "a.mullion");
    return Project::open(inside / "a.mullion");
  }

  void exportAll(const Project& project) const {
    for (const char* name : {"a.glb", "a.gltf", "a.obj", "a.dae", "a.city.json", "a.cga", "a.dxf",
                             "a.svg", "a.png", "a.colmap", "a.3dtiles"}) {
      project.exportTo(inside / name);
    }
  }

  ScratchFolder folder;
  fs::path inside = folder / "one/two/three";
};

TEST_F(Strangers, NamesThatClimbWriteNothingOutsideTheFolder) {
  for (const std::string& name : {std::string("../../escaped"), (folder / "escaped").string()}) {
    exportAll(projectWith(name));
  }
  EXPECT_EQ(runIn(folder.path(), "find . -not -path './one/two/three/*' | sort").out,
            ".\n./one\n./one/two\n./one/two/three\n");
}

TEST_F(Strangers, LinksInTheirFolderAreNotWrittenThrough) {
  const Project project = projectWith("House");
  writeFile(folder / "mine", "mine");
  fs::create_symlink(folder / "mine", inside / "a.mtl");
  project.exportTo(inside / "a.obj");
  EXPECT_EQ(readFile(folder / "mine"), "mine");
  for (const char* name : {"b_textures", "b_assets"}) {
    fs::create_directory_symlink(folder.path(), inside / name);
  }
  for (const char* name : {"b.obj", "b.cga"}) {
    EXPECT_THAT(refusal([&] { project.exportTo(inside / name); }), mentions("link"));
  }
}

TEST_F(Strangers, AStyleReadsNoFileOutsideItself) {
  writeFile(folder / "mine.png", pngFile(gradient(8, 8), 1));
  writeFile(inside / "rules.txt", "A --> NIL");
  for (const std::string& name :
       {std::string("../../../mine.png"), (folder / "mine.png").string()}) {
    writeFile(
        inside / "style.json",
        Json{{"format", 1}, {"materials", {{{"colour", {1, 1, 1}}, {"picture", name}}}}}.dump());
    EXPECT_THAT(refusal([&] { BuildingStyle::open(inside); }), mentions("outside"));
  }
}

TEST_F(Strangers, AnAddressInAProjectIsOnlyAPath) {
  // If anything fetched it, it would be found.
  writeFile(folder / "mine.png", pngFile(gradient(8, 8), 1));
  const std::string address = "file://" + (folder / "mine.png").string();
  writeFile(inside / "sample.json", Json{{"description", ""}, {"photos_url", address}}.dump());
  writeFile(inside / "project.json", Json{{"format", 1},
                                          {"lenses", {{{"width", 8}, {"height", 8}}}},
                                          {"photos", {{{"path", address}, {"lens", 0}}}}}
                                         .dump());
  EXPECT_TRUE(Project::open(inside).info().photos.at(0).is_missing);
  EXPECT_THAT(refusal([&] { Project::sample(inside.string(), true); }), mentions("no sample"));
}

TEST_F(Strangers, NamesStayTextInEveryExport) {
  const std::string name = "7 \"]]></node><script/>&amp;'\nv 999 999 999\n0\nEOF\x1b[2J\\";
  exportAll(projectWith(name));
  for (const char* file : {"a.glb", "a.gltf", "a.obj", "a.dae"}) {
    EXPECT_NEAR(boundsOf(formats::readMesh(inside / file, {}).soup).sizes().maxCoeff(), 12.8, 0.01)
        << file;
  }
  EXPECT_EQ(Json::parse(readFile(inside / "a.gltf"))["cameras"][0]["name"], name);
  EXPECT_TRUE(Json::parse(readFile(inside / "a.city.json"))["CityObjects"].contains(name));
  for (const char* file :
       {"a.obj", "a.mtl", "a.dae", "a.cga", "a.dxf", "a.svg", "a.colmap/images.txt"}) {
    EXPECT_THAT(readFile(inside / file), Not(mentions("\nv 999"))) << file;
  }
  for (const char* file : {"a.dae", "a.svg"}) {
    EXPECT_THAT(readFile(inside / file), Not(mentions("<script"))) << file;
  }
  EXPECT_THAT(readFile(inside / "a.dae"), Not(mentions("name=\"7")));
  EXPECT_NEAR(Project::open(inside / "a.cga").info().buildings[0].size[0], 12, 0.01);
  EXPECT_THAT(runIn(inside, "mullion info a.mullion").out,
              ::testing::AllOf(mentions("<script/>"), Not(mentions("\x1b"))));
  EXPECT_EQ(Json::parse(runIn(inside, "mullion info a.mullion --json").out)["credit"], name);
}

}  // namespace
}  // namespace mullion::test
