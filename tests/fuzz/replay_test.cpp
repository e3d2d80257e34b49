#include "core/base/files.h"
#include "core/base/platform.h"
#include "fuzz/targets/parsers.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

std::string refusalOf(const fs::path& input) {
  SCOPED_TRACE(input);
  const Parser parser = parsers().at(input.parent_path().filename().string());
  return refusal([&] { parser(readFile(input)); });
}

TEST(Fuzzing, EveryParserHasSeedsThatItAccepts) {
  for (const auto& [name, parser] : parsers()) {
    const fs::path folder = programDataFolder() / "tests/fuzz/seeds" / name;
    EXPECT_FALSE(fs::is_empty(folder));
    for (const fs::directory_entry& seed : fs::directory_iterator(folder)) {
      EXPECT_EQ(refusalOf(seed), "") << seed;
    }
  }
}

TEST(Fuzzing, WhatOnceBrokeAParserIsReadOrRefusedAsItsNameSays) {
  for (const fs::directory_entry& input :
       fs::recursive_directory_iterator(programDataFolder() / "tests/fuzz/findings")) {
    if (input.is_regular_file()) {
      EXPECT_EQ(refusalOf(input).empty(), input.path().extension() == ".read") << input;
    }
  }
}

}  // namespace
}  // namespace mullion::test
