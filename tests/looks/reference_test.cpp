// Each generated sample in each look, beside the picture in `reference`. After a change that is
// meant to alter them, run these tests with MULLION_NEW_REFERENCES=1, and look at what they wrote.

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <regex>

#include "core/base/files.h"
#include "core/base/platform.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "mullion/project.h"
#include "support/folders.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

/// Of a picture's blocks. One window of the smallest covers about this many.
constexpr double most_changed_share = 0.002;

const std::vector<std::pair<std::string, Look>> all_looks{
    {"photo", Look::photo}, {"labels", Look::labels}, {"clay", Look::clay},
    {"rules", Look::rules}, {"ink", Look::ink},       {"wire", Look::wire}};

fs::path referenceOf(const std::string& sample, const std::string& look) {
  return programDataFolder() / "tests/looks/reference" / (sample + "-" + look + ".jpg");
}

void draw(const Project& project, Look look, const fs::path& path) {
  project.render(path, {.look = look,
                        .from_photo = look == Look::wire ? project.info().photos.at(0).name : "",
                        .size = {{400, 256}}});
}

/// The share of 4 x 4 blocks whose mean colour differs clearly. Means pass over JPEG's noise and
/// another driver's antialiasing.
double changedShare(const fs::path& path, const fs::path& reference) {
  constexpr int block = 4;
  constexpr int clear_levels = 14;
  const auto means = [](const fs::path& file) {
    const Image image = decodeImage(readFile(file));
    return resized(image, image.width / block, image.height / block);
  };
  const Image now = means(path);
  const Image before = means(reference);
  if (now.width != before.width || now.height != before.height) {
    return 1;
  }
  double changed = 0;
  for (std::size_t i = 0; i < now.rgb.size(); i += 3) {
    const auto differs = [&](std::size_t k) {
      return std::abs(now.rgb[k] - before.rgb[k]) > clear_levels;
    };
    changed += differs(i) || differs(i + 1) || differs(i + 2) ? 1 : 0;
  }
  return changed / (now.width * now.height);
}

class ReferencePictures : public ::testing::TestWithParam<std::string> {};

TEST_P(ReferencePictures, AreTheSameInEveryLook) {
  const ScratchFolder folder;
  const Project project = Project::sample(GetParam());
  for (const auto& [name, look] : all_looks) {
    if (look == Look::wire && project.info().photos.empty()) {
      continue;
    }
    const fs::path reference = referenceOf(GetParam(), name);
    if (std::getenv("MULLION_NEW_REFERENCES") != nullptr) {
      draw(project, look, reference);
    } else {
      draw(project, look, folder / "a.jpg");
      EXPECT_LE(changedShare(folder / "a.jpg", reference), most_changed_share) << name;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Samples, ReferencePictures,
                         ::testing::Values("classical", "concrete", "curtain-wall", "curved",
                                           "hall", "timber-frame", "tower", "town-hall",
                                           "townhouse"),
                         [](const auto& each) {
                           return std::regex_replace(each.param, std::regex("-"), "_");
                         });

TEST(ReferenceTolerance, CatchesAFacadeWhoseFloorsHaveChangedPlaces) {
  const ScratchFolder folder;
  Project project = Project::sample("concrete");
  std::string rules = project.style().rules();
  for (const auto& [from, to] : {std::pair(": GroundFloor", ": Swapped"),
                                 {": FirstFloor", ": GroundFloor"},
                                 {": Swapped", ": FirstFloor"}}) {
    ASSERT_NE(rules.find(from), std::string::npos) << from;
    rules = std::regex_replace(rules, std::regex(from), to);
  }
  project.setStyle(project.style().withRules(rules));
  for (const auto& [name, look] : all_looks) {
    if (look != Look::wire) {
      draw(project, look, folder / "a.jpg");
      EXPECT_GT(changedShare(folder / "a.jpg", referenceOf("concrete", name)),
                5 * most_changed_share)
          << name;
    }
  }
}

}  // namespace
}  // namespace mullion::test
