// No output replaces a file that the job or the project reads.

#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "core/base/files.h"
#include "core/image/codecs.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "support/shell.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

class Originals : public ::testing::Test {
 protected:
  void SetUp() override { fs::copy(fixture("photo.mstyle"), folder / "a.mstyle"); }

  std::string prepare(const std::string& line) const {
    const ShellResult result = runIn(folder.path(), line);
    EXPECT_EQ(result.status, 0) << line << "\n" << result.error;
    return result.out;
  }

  std::map<fs::path, std::string> contents() const {
    std::map<fs::path, std::string> files;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder.path())) {
      files[entry.path()] = entry.is_regular_file() ? sha256(readFile(entry.path())) : "";
    }
    return files;
  }

  /// It names the file, and leaves the whole folder as it was.
  void expectRefused(const std::string& arguments, const std::string& file) const {
    const auto before = contents();
    const ShellResult result = runIn(folder.path(), "mullion " + arguments);
    EXPECT_EQ(result.status, 1) << arguments;
    EXPECT_THAT(result.error, mentions(file, "is an input")) << arguments;
    EXPECT_EQ(contents(), before) << arguments;
  }

  std::vector<std::string> written(const std::string& arguments) const {
    return nlohmann::json::parse(prepare("mullion " + arguments + " --json")).at("written");
  }

  ScratchFolder folder;
};

TEST_F(Originals, APhotoIsKeptUnderAnyOfItsNames) {
  fs::copy(programDataFolder() / "datasets/concrete", folder / "house",
           fs::copy_options::recursive);
  prepare(
      "mullion apply a.mstyle --onto house -o a.mullion && ln house/photos/02.jpg hard.jpg && "
      "ln -s house/photos/03.jpg soft.jpg && ln -s house/photos linked");
  expectRefused("render a.mullion --size 32x32 -o house/photos/01.jpg", "01.jpg");
  for (const std::string name : {"hard.jpg", "soft.jpg", "linked/../photos/01.jpg"}) {
    expectRefused("export a.mullion --format glb -o " + name, name);
  }
  expectRefused("render a.mullion --look wire --from 01.jpg -o house/photos/02.jpg", "02.jpg");
  expectRefused("apply a.mullion --box 9x9x9 --format glb -o house/photos/01.jpg", "01.jpg");
  expectRefused("export house --format dxf -o house/project.json", "project.json");
}

TEST_F(Originals, AProjectOrAStyleIsReplacedOnlyByItself) {
  prepare("mullion apply a.mstyle --box 9x9x9 -o a.mullion && mullion rules a.mstyle -o rules.txt");
  expectRefused("export a.mullion --format glb -o a.mullion", "a.mullion");
  expectRefused("apply a.mullion --box 20x9x9 -o a.mullion", "a.mullion");
  expectRefused("apply a.mstyle --onto a.mullion --format obj -o a.mstyle", "a.mstyle");
  expectRefused("rules a.mstyle --set rules.txt -o rules.txt", "rules.txt");
  prepare(
      "mullion resize a.mullion --scale 2,1,1 -o a.mullion && "
      "mullion apply a.mullion --onto a.mullion -o a.mullion && "
      "mullion rules a.mstyle --set rules.txt -o a.mstyle");
}

TEST_F(Originals, AMeshAndItsSideFilesAreKeptEvenAfterReopening) {
  writeFile(folder / "tent.obj",
            "mtllib skin.mtl\nusemtl cloth\nv 0 0 0\nv 9 0 0\nv 2 0 7\nv 3 6 2\nf 1 2 4\nf 2 3 "
            "4\nf 3 1 4\n");
  writeFile(folder / "skin.mtl", "newmtl cloth\nmap_Kd cloth.png\n");
  writeFile(folder / "cloth.png", encodePng(Image::black(4, 4)));
  prepare("mkdir work && mullion proceduralize tent.obj -o work/a.mullion");
  for (const std::string source : {"tent.obj", "work/a.mullion"}) {
    expectRefused("export " + source + " -o tent.obj", "tent.obj");
    expectRefused("export " + source + " -o cloth.png", "cloth.png");
    expectRefused("export " + source + " -o skin.obj", "skin.mtl");
  }
}

TEST_F(Originals, CamerasAndFootprintsAreKept) {
  fs::copy(programDataFolder() / "datasets/concrete", folder / "house",
           fs::copy_options::recursive);
  writeFile(folder / "town.json", R"({"type": "Polygon", "coordinates":
      [[[24.9, 60.1], [24.9003, 60.1], [24.9003, 60.1001], [24.9, 60.1001], [24.9, 60.1]]]})");
  prepare(
      "mullion export house -o cameras.colmap && "
      "mullion import cameras.colmap --images house/photos --cameras-only -o a.mullion && "
      "mullion apply a.mstyle --onto town.json -o town.mullion");
  expectRefused("export a.mullion -o cameras.colmap", "points3D.txt");
  expectRefused("apply a.mstyle --onto town.json --format cityjson -o town.json", "town.json");
  expectRefused("export town.mullion --format cityjson -o town.json", "town.json");
}

TEST_F(Originals, SideFilesAreListedAndTwoExportsShareNone) {
  prepare("mullion apply a.mstyle --box 9x9x9 -o a.mullion");
  std::set<fs::path> listed{folder / "a.mstyle", folder / "a.mullion"};
  for (const std::string name : {"my house.obj", "my_house.obj", "my house.cga", "my_house.cga"}) {
    const std::vector<std::string> files = written("export a.mullion -o '" + name + "'");
    ASSERT_GT(files.size(), 2U);
    EXPECT_EQ(files.front(), name);
    for (const std::string& file : files) {
      EXPECT_TRUE(listed.insert(folder / file).second) << file;
    }
  }
  for (const auto& [path, hash] : contents()) {
    EXPECT_EQ(listed.contains(path), !hash.empty()) << path;
  }
}

}  // namespace
}  // namespace mullion::test
