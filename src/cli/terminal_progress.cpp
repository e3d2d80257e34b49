#include "terminal_progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace mullion::cli {
namespace {

constexpr std::string_view clear_line = "\r\033[K";

}  // namespace

TerminalProgress::TerminalProgress() : is_terminal_(isatty(STDERR_FILENO) != 0) {}

TerminalProgress::~TerminalProgress() {
  if (!line_.empty()) {
    std::cerr << clear_line;
  }
}

void TerminalProgress::show(std::string_view task, double fraction) {
  constexpr int width = 24;
  const auto done = static_cast<std::size_t>(std::clamp(fraction, 0.0, 1.0) * width);
  std::string line = fmt::format("[{:<{}}] {}", std::string(done, '#'), width, task);
  if (is_terminal_ && line != line_) {
    line_ = std::move(line);
    std::cerr << clear_line << line_;
  }
}

}  // namespace mullion::cli
