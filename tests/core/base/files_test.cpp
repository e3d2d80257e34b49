#include "core/base/files.h"

#include <gtest/gtest.h>

#include <iterator>

#include "support/folders.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

TEST(Files, ReplacesAFileWholeAndLeavesNothingBeside) {
  const ScratchFolder folder;
  const std::string bytes("a\0\r\n\xff", 5);
  writeFile(folder / "château.bin", "something longer");
  writeFile(folder / "château.bin", bytes);
  EXPECT_EQ(readFile(folder / "château.bin"), bytes);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), fs::directory_iterator()), 1);
}

TEST(Files, WritesThroughALinkAndKeepsPermissions) {
  const ScratchFolder folder;
  const fs::perms owner_only = fs::perms::owner_read | fs::perms::owner_write;
  writeFile(folder / "real", "old");
  fs::permissions(folder / "real", owner_only);
  fs::create_symlink("real", folder / "link");
  writeFile(folder / "link", "new");
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(readFile(folder / "real"), "new");
  EXPECT_EQ(fs::status(folder / "real").permissions(), owner_only);
}

TEST(Files, RefusalsNameTheFileAndTheCause) {
  const ScratchFolder folder;
  EXPECT_THAT(refusal([&] { readFile(folder / "gone"); }), mentions("gone", "No such file"));
  EXPECT_THAT(refusal([&] { readFile(folder.path()); }), mentions("a folder"));
  EXPECT_THAT(refusal([&] { writeFile(folder / "gone/x", ""); }), mentions("gone/x", "No such"));
  EXPECT_THAT(refusal([&] { writeFile(folder.path(), ""); }), mentions("not an ordinary file"));
  EXPECT_TRUE(fs::is_empty(folder.path()));
}

TEST(Files, HashMatchesTheStandardsExample) {
  EXPECT_EQ(sha256("abc"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace
}  // namespace mullion::test
