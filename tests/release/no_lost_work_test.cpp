#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "core/base/files.h"
#include "core/base/random.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "document/file/project_file.h"
#include "mullion/project.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "support/shell.h"
#include "support/towns.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// The process ends with what `body` returns.
pid_t forkTo(const std::function<int()>& body) {
  const pid_t child = fork();
  if (child == 0) {
    std::_Exit(body());
  }
  return child;
}

int statusOf(pid_t child) {
  int status = -1;
  waitpid(child, &status, 0);
  return status;
}

std::vector<fs::path> temporariesIn(const fs::path& folder) {
  std::vector<fs::path> found;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (entry.path().extension() == ".tmp") {
      found.push_back(entry.path());
    }
  }
  return found;
}

class Saving : public ::testing::Test {
 protected:
  Saving() { fs::copy(fixture("sketch.mullion"), path); }

  /// `hinder` runs in a process of its own, which then fails to save, and saves elsewhere.
  void expectRefused(const std::function<bool()>& hinder, const std::string& cause) {
    const ScratchFolder elsewhere;
    fs::permissions(elsewhere.path(), fs::perms::all);
    const Project project = Project::open(path);
    EXPECT_EQ(statusOf(forkTo([&] {
                const std::string message = hinder() ? refusal([&] { project.save(path); }) : "";
                rlimit room{};
                getrlimit(RLIMIT_FSIZE, &room);
                room.rlim_cur = room.rlim_max;
                setrlimit(RLIMIT_FSIZE, &room);
                writeFile(elsewhere / "message", message);
                project.save(elsewhere / "b.mullion");
                return 0;
              })),
              0);
    EXPECT_THAT(readFile(elsewhere / "message"), mentions("a.mullion", cause));
    EXPECT_EQ(openDocument(elsewhere / "b.mullion").buildings.size(), 2U);
    EXPECT_EQ(readFile(path), readFile(fixture("sketch.mullion")));
    EXPECT_THAT(temporariesIn(folder.path()), ::testing::IsEmpty());
  }

  ScratchFolder folder;
  fs::path path = folder / "a.mullion";
};

TEST_F(Saving, KilledAtAnyMomentLeavesTheOldProjectOrTheNew) {
  Random random(1);
  // With a large picture, much of the time goes on writing.
  Image noise = Image::black(600, 600);
  std::ranges::generate(noise.rgb, [&] { return random.index(256); });
  std::vector<Terminal> terminals = *townStyle().terminals();
  terminals[0].patch()->views[0].picture = encodePng(noise);
  std::array<Document, 2> documents{openDocument(path), openDocument(path)};
  documents[1].buildings[0].style = Style(townStyle().text(), terminals);
  std::array<std::string, 2> whole;
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t i = 0; i < 2; ++i) {
    saveDocument(documents[i], path);
    whole[i] = readFile(path);
  }
  const auto round = std::chrono::steady_clock::now() - start;

  std::array<int, 2> found{};
  for (int kill_number = 0; kill_number < 200; ++kill_number) {
    const std::size_t old = readFile(path) == whole[0] ? 0 : 1;
    const pid_t child = forkTo([&]() -> int {
      for (std::size_t i = old + 1;; ++i) {
        saveDocument(documents[i % 2], path);
      }
    });
    std::this_thread::sleep_for(random.uniform(0, 1.5) * round);
    kill(child, SIGKILL);
    ASSERT_EQ(WTERMSIG(statusOf(child)), SIGKILL);
    ASSERT_EQ(std::ranges::count(whole, readFile(path)), 1) << kill_number;
    ASSERT_EQ(openDocument(path).buildings.size(), 2U);
    ++found[readFile(path) == whole[old] ? 0 : 1];
  }
  fmt::print("kills that left the old file {}, the new {}; in the middle of writing {}\n", found[0],
             found[1], temporariesIn(folder.path()).size());
  EXPECT_GT(std::ranges::min(found), 0);
}

TEST_F(Saving, WithNoRoomKeepsTheDocumentAndTheOldFile) {
  const auto fill_disk = [] {
    rlimit room{};
    getrlimit(RLIMIT_FSIZE, &room);
    room.rlim_cur = 1000;
    return std::signal(SIGXFSZ, SIG_IGN) != SIG_ERR && setrlimit(RLIMIT_FSIZE, &room) == 0;
  };
  expectRefused(fill_disk, "too large");
}

TEST_F(Saving, InAReadOnlyFolderKeepsTheDocumentAndTheOldFile) {
  constexpr uid_t nobody = 65534;
  fs::permissions(folder.path(), fs::perms::owner_write, fs::perm_options::remove);
  // Nothing is read-only for the administrator.
  expectRefused([] { return geteuid() != 0 || setuid(nobody) == 0; }, "Permission denied");
  fs::permissions(folder.path(), fs::perms::owner_write, fs::perm_options::add);
}

TEST_F(Saving, OverAReadOnlyFileKeepsTheDocumentAndTheOldFile) {
  fs::permissions(path, fs::perms::owner_read);
  expectRefused([] { return true; }, "read-only");
}

TEST_F(Saving, DoesNotReplaceWhatAnotherMullionSavedMeanwhile) {
  Project ours = Project::open(path);
  for (int i = 0; i < 2; ++i) {
    ours.resize({1, 1, 1.5});
    ours.save(path);
  }
  ASSERT_EQ(runIn(folder.path(), "mullion resize a.mullion --scale 2,1,1 -o a.mullion").status, 0);
  const std::string theirs = readFile(path);
  ours.resize({1, 2, 1});
  ours.captureStyle();
  EXPECT_THAT(refusal([&] { ours.save(path); }), mentions("a.mullion", "changed", "another name"));
  EXPECT_EQ(readFile(path), theirs);
  ours.save(folder / "b.mullion");
  EXPECT_EQ(openDocument(folder / "b.mullion").buildings[0].stretch, Vec3(1, 2.5, 2.25));
}

TEST(Interruption, LeavesNoPartOfAnExport) {
  const ScratchFolder folder;
  writeFile(folder / "town.geojson", generatedTown(3000));
  for (const int number : {SIGINT, SIGTERM}) {
    const pid_t child = forkTo([&] {
      fs::current_path(folder.path());
      static_cast<void>(std::signal(SIGINT, SIG_DFL));
      return execl((buildFolder() / "mullion").c_str(), "mullion", "apply",
                   fixture("photo.mstyle").c_str(), "--onto", "town.geojson", "-o",
                   "town/tileset.json", nullptr);
    });
    while (temporariesIn(folder / "town").empty()) {
      ASSERT_EQ(waitpid(child, nullptr, WNOHANG), 0) << "it ended before it could be stopped";
      std::this_thread::sleep_for(5ms);
    }
    kill(child, number);
    EXPECT_EQ(WTERMSIG(statusOf(child)), number);
    EXPECT_FALSE(fs::exists(folder / "town"));
  }
}

TEST(Interruption, APictureThatIsCancelledAtAnyStepIsNotWritten) {
  const ScratchFolder folder;
  const Project project = Project::open(fixture("district.mullion"));
  for (const std::string name : {"a.png", "a.svg"}) {
    int allowed = 0;
    for (; !fs::exists(folder / name); ++allowed) {
      int steps = 0;
      const std::string message = refusal([&] {
        project.render(folder / name, {.look = Look::ink, .size = {{64, 40}}},
                       [&](std::string_view, double) { return steps++ < allowed; });
      });
      ASSERT_EQ(message.empty(), fs::exists(folder / name)) << message;
      ASSERT_LT(allowed, 20) << message;
    }
    EXPECT_GT(allowed, 3);
  }
}

class MovedPhotos : public ::testing::Test {
 protected:
  MovedPhotos() {
    fs::create_directories(folder / "old");
    fs::create_directories(folder / "new");
    for (Photo& photo : before.photos) {
      fs::copy(photo.path, folder / "old" / photo.name);
      photo.path = fs::canonical(folder / "old" / photo.name);
    }
    saveDocument(before, folder / "a.mullion");
  }

  ScratchFolder folder;
  Document before = workflows::openSample("townhouse", false, workflows::SampleFolders::usual());
};

TEST_F(MovedPhotos, AreRelinkedThoughRenamedOrResizedAndKeepTheirMarks) {
  for (std::size_t i = 0; i < before.photos.size(); ++i) {
    const fs::path& old = before.photos[i].path;
    if (i == 0) {
      const Image image = decodeImage(readFile(old));
      writeFile(folder / "new" / old.filename().replace_extension(".PNG"),
                encodePng(resized(image, image.width / 2, image.height / 2)));
    } else {
      fs::copy(old, folder / "new" / fmt::format("renamed {}.jpg", 99 - i));
    }
  }
  fs::remove_all(folder / "old");
  EXPECT_THAT(runIn(folder.path(), "mullion info a.mullion").out, mentions("8 photos", "relink"));
  const ShellResult relinked = runIn(folder.path(), "mullion relink a.mullion new -o a.mullion");
  EXPECT_THAT(relinked.out, mentions("by name", before.photos[0].name)) << relinked.error;
  EXPECT_EQ(openDocument(folder / "a.mullion").photos[3].path.filename(), "renamed 96.jpg");
  // Snapping finds an edge under each mark only if the marks still lie on the right picture.
  Project project = Project::open(folder / "a.mullion");
  EXPECT_LT(project.solve({.snap_px = 4}).rms_px, 1);
  EXPECT_LT(project.info().photos[0].rms_px.value(), 1.5);
  EXPECT_THAT(refusal([&] { project.relinkPhotos({folder / "new"}); }), mentions("no photo is"));
}

TEST_F(MovedPhotos, AreFoundInSubfoldersButNotByTheirNameAlone) {
  fs::create_directories(folder / "new/2026");
  fs::rename(folder / "old", folder / "new/2026/june");
  fs::copy(folder / "new/2026/june" / before.photos[1].name,
           folder / "new/2026" / before.photos[0].name);
  const fs::path changed = folder / "new/2026/june" / before.photos[2].name;
  writeFile(changed, encodeJpeg(decodeImage(readFile(changed)), 50));
  Project project = Project::open(folder / "a.mullion");
  EXPECT_THAT(project.relinkPhotos({folder / "new"}),
              ::testing::ElementsAre("Still missing: " + before.photos[2].name + "."));
  project.save(folder / "a.mullion");
  EXPECT_EQ(openDocument(folder / "a.mullion").photos[0].sha256, before.photos[0].sha256);
}

TEST_F(MovedPhotos, OneOfAnotherShapeIsNotTakenForItsName) {
  fs::remove(before.photos[0].path);
  writeFile(folder / "new" / before.photos[0].name, encodeJpeg(Image::black(50, 50), 90));
  EXPECT_THAT(refusal([&] { Project::open(folder / "a.mullion").relinkPhotos({folder / "new"}); }),
              mentions("none of the missing"));
}

TEST(GonePhotos, LeaveTheStyleAndTheModelWorking) {
  const ScratchFolder folder;
  for (const std::string name : {"marked", "unaided", "aerial", "hall", "curved"}) {
    SCOPED_TRACE(name);
    Project project = Project::open(fixture(name + ".mullion"));
    ASSERT_TRUE(project.info().photos.at(0).is_missing);
    project.resize({1.2, 1, 1});
    EXPECT_EQ(project.exportTo(folder / "a.glb", {.detail = Detail::flat}).buildings, 1U);
    EXPECT_GT(Project::box({30, 15, 14}, project.style()).info().buildings[0].windows, 0U);
  }
  Project marked = Project::open(fixture("marked.mullion"));
  EXPECT_THAT(marked.solve().warnings, ::testing::Contains(mentions("is missing")));
  Document bare = openDocument(fixture("marked.mullion"));
  bare.buildings[0].style.reset();
  saveDocument(bare, folder / "bare.mullion");
  EXPECT_EQ(Project::open(folder / "bare.mullion").exportTo(folder / "a.obj").buildings, 1U);
}

}  // namespace
}  // namespace mullion::test
