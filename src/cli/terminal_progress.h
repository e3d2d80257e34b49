#pragma once

#include <string>
#include <string_view>

namespace mullion::cli {

/// A bar on standard error, if that is a terminal. It clears its line when it ends.
class TerminalProgress {
 public:
  TerminalProgress();
  TerminalProgress(const TerminalProgress&) = delete;
  TerminalProgress& operator=(const TerminalProgress&) = delete;
  ~TerminalProgress();

  void show(std::string_view task, double fraction);

 private:
  bool is_terminal_;
  std::string line_;
};

}  // namespace mullion::cli
