#include <cstdlib>

#include "core/base/files.h"
#include "core/image/picture_file.h"
#include "document/file/project_file.h"
#include "mullion/project.h"
#include "render/gl/framing.h"
#include "render/studio/picture_renderer.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "support/shell.h"
#include "support/towns.h"
#include "support/walks.h"
#include "workflows/design.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

constexpr std::array sources{"marked", "unaided", "mesh", "aerial", "hall", "curved"};
constexpr std::array looks{Look::photo, Look::ink, Look::labels, Look::rules, Look::clay};

/// A row for each style, and a column for each massing.
class ContactSheet {
 public:
  ContactSheet(int width, int height) : width_(width), height_(height) {}

  void put(const Image& picture, std::size_t row, std::size_t column) {
    for (int y = 0; y < height_; ++y) {
      std::copy_n(
          picture.at(0, y), 3 * width_,
          image_.at(static_cast<int>(column) * width_, static_cast<int>(row) * height_ + y));
    }
  }
  const Image& image() const { return image_; }

 private:
  int width_;
  int height_;
  Image image_ = Image::black(width_ * static_cast<int>(sources.size()),
                              height_* static_cast<int>(sources.size()));
};

/// The share of the pixels that differ clearly.
double unlikeness(const Image& one, const Image& other) {
  double count = 0;
  for (std::size_t i = 0; i < one.rgb.size(); ++i) {
    count += std::abs(one.rgb[i] - other.rgb[i]) > 8 ? 1 : 0;
  }
  return count / static_cast<double>(one.rgb.size());
}

// With MULLION_SHEET naming a folder that has a project for each source, it takes those in place
// of the fixtures, whose pictures are tiny, and leaves a sheet for each look there.
TEST(OneProduct, EveryStyleGoesOnEveryMassingAndIsSavedDrawnAndExported) {
  const char* const sheet_folder = std::getenv("MULLION_SHEET");
  const auto open = [&](const std::string& source) {
    return Project::open((sheet_folder != nullptr ? sheet_folder : fixture("")) /
                         fs::path(source + ".mullion"));
  };
  const int width = sheet_folder != nullptr ? 400 : 80;
  const int height = width * 3 / 4;
  std::vector sheets(looks.size(), ContactSheet(width, height));
  const ScratchFolder folder;
  studio::PictureRenderer studio;
  for (std::size_t pair = 0; pair < sources.size() * sources.size(); ++pair) {
    const std::size_t row = pair / sources.size();
    const std::size_t column = pair % sources.size();
    SCOPED_TRACE(fmt::format("{} on {}", sources[row], sources[column]));
    Project project = open(sources[column]);
    const BuildingInfo own = project.info().buildings[0];
    project.setStyle(open(sources[row]).style());
    project.save(folder / "a.mullion");
    const Project opened = Project::open(folder / "a.mullion");
    const BuildingInfo dressed = opened.info().buildings[0];
    EXPECT_EQ(dressed.size, own.size);
    EXPECT_GT(dressed.windows, 0U);
    EXPECT_EQ(dressed.triangles, project.info().buildings[0].triangles);
    opened.exportTo(folder / "a.glb");
    EXPECT_TRUE(readFile(folder / "a.glb").starts_with("glTF"));

    studio::RenderRequest subject{
        {std::make_shared<Elements>(elementsOf(openDocument(folder / "a.mullion").buildings[0]))}};
    subject.camera = gl::frame(studio.rendererFor(subject).bounds(), 32, 14, width, height);
    std::vector<Image> pictures;
    for (const Look look : looks) {
      subject.look = look;
      pictures.push_back(sheet_folder != nullptr ? studio.picture(subject) : studio.draft(subject));
      sheets[pictures.size() - 1].put(pictures.back(), row, column);
    }
    for (std::size_t look = 0; look + 1 < looks.size(); ++look) {
      EXPECT_GT(unlikeness(pictures[look], pictures.back()), 0.02) << look;
    }
  }
  for (std::size_t i = 0; sheet_folder != nullptr && i < sheets.size(); ++i) {
    savePicture(sheets[i].image(), fs::path(sheet_folder) / fmt::format("sheet-{}.png", i), {});
  }
}

class Threads : public ::testing::TestWithParam<const char*> {};

// The libraries' threads too follow the cores that a process may use.
TEST_P(Threads, OneAndManyWriteTheSameBytes) {
  const ScratchFolder folder;
  if (runIn(folder.path(), "nproc").out == "1\n") {
    GTEST_SKIP() << "there is one core";
  }
  fs::create_directory_symlink(programDataFolder() / "datasets", folder / "datasets");
  fs::create_directory_symlink(fixture(""), folder / "stored");
  writeFile(folder / "town.geojson", generatedTown(60));
  const synthetic::MassedBuilding building = synthetic::massedBuilding("skewed");
  writePhotos(building, walkRound(building, 4, 560, 50), folder / "photos");
  const ShellResult result =
      runIn(folder.path(),
            fmt::format("set -e; mkdir one many; cd many; mullion {0} --json >out; cd ../one; "
                        "core=$(taskset -cp $$ | grep -o '[0-9]*$'); "
                        "taskset -c $core mullion {0} --json >out; diff -r . ../many",
                        GetParam()));
  EXPECT_EQ(result.status, 0) << result.out << result.error;
}

INSTANTIATE_TEST_SUITE_P(
    Jobs, Threads,
    ::testing::Values(
        "solve ../datasets/curtain-wall --from-scratch -o a.mullion",
        "capture ../photos -o a.mullion", "sample town-hall -o a.mullion",
        "aerial ../datasets/tower --footprint='-9,-38 31,-25 9,38 -31,25' -o a.mullion",
        "sample hall -o a.mullion", "sample curved -o a.mullion",
        "apply ../stored/photo.mstyle --onto ../town.geojson -o a.3dtiles",
        "export ../stored/district.mullion -o a.dxf",
        "render ../stored/sketch.mullion --size 320x200 -o a.png",
        "render ../stored/sketch.mullion --size 320x200 --look ink -o a.svg",
        "segment ../photos/000.jpg -o a.png"),
    [](const auto& job) {
      return fmt::format("{}{}", std::string(job.param).substr(0, std::string(job.param).find(' ')),
                         job.index);
    });

}  // namespace
}  // namespace mullion::test
