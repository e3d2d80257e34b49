#pragma once

#include <thread>

namespace mullion::cli {

/// While it lives, Ctrl-C and a request to end stop the program at once, whatever it is doing, and
/// leave no half-written file.
class InterruptionWatch {
 public:
  InterruptionWatch();

 private:
  std::jthread thread_;
};

}  // namespace mullion::cli
