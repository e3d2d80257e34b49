#include "core/base/input_files.h"

#include <algorithm>
#include <system_error>
#include <utility>

#include "core/base/error.h"

namespace mullion::inline core {
namespace {

namespace fs = std::filesystem;

thread_local ReadRecorder* innermost_recorder = nullptr;

/// Also through hard links, and on file systems that ignore case.
bool isSameFile(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  return fs::equivalent(a, b, ignored);
}

}  // namespace

void InputFiles::add(const fs::path& path) {
  if (!path.empty()) {
    paths_.insert(realPath(path));
  }
}

void InputFiles::add(const InputFiles& others) {
  paths_.insert(others.paths_.begin(), others.paths_.end());
}

InputFiles InputFiles::without(const fs::path& path) const {
  InputFiles rest = *this;
  std::erase_if(rest.paths_, [&](const fs::path& input) { return isSameFile(input, path); });
  return rest;
}

void InputFiles::refuseToReplace(const fs::path& path) const {
  if (std::error_code ignored;
      fs::exists(path, ignored) &&
      std::ranges::any_of(paths_, [&](const fs::path& input) { return isSameFile(input, path); })) {
    fail("{}: this file is an input, so it is not replaced; choose another name or folder",
         path.string());
  }
}

ReadRecorder::ReadRecorder(InputFiles& inputs)
    : inputs_(inputs), outer_(std::exchange(innermost_recorder, this)) {}

ReadRecorder::~ReadRecorder() {
  innermost_recorder = outer_;
}

void ReadRecorder::record(const fs::path& path) {
  for (const ReadRecorder* each = innermost_recorder; each != nullptr; each = each->outer_) {
    each->inputs_.add(path);
  }
}

fs::path realPath(const fs::path& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path), error);
  return error ? fs::absolute(path) : real;
}

}  // namespace mullion::inline core
