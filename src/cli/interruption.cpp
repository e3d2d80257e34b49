#include "interruption.h"

#include <atomic>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <mutex>

#include "mullion/interruption.h"

namespace mullion::cli {
namespace {

/// A handler may do no more than set this.
std::atomic<int>& caught() {
  static constinit std::atomic<int> number = 0;
  return number;
}

void listenFor(int number) {
  // One that the caller has switched off, as nohup does, stays off.
  if (std::signal(number, [](int which) { caught() = which; }) == SIG_IGN) {
    static_cast<void>(std::signal(number, SIG_IGN));
  }
}

void watch(const std::stop_token& stop) {
  constexpr std::chrono::milliseconds interval{50};
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any sleeper;
  while (caught() == 0 && !stop.stop_requested()) {
    sleeper.wait_for(lock, stop, interval, [] { return false; });
  }
  if (caught() != 0) {
    discardUnfinishedFiles();
    static_cast<void>(std::fputs("\nmullion: cancelled\n", stderr));
    // Ending by the signal tells a shell to leave its loop too.
    static_cast<void>(std::signal(caught(), SIG_DFL));
    static_cast<void>(std::raise(caught()));
  }
}

}  // namespace

InterruptionWatch::InterruptionWatch() : thread_(watch) {
  listenFor(SIGINT);
  listenFor(SIGTERM);
#ifdef SIGHUP
  listenFor(SIGHUP);
  // Writing past a quota then fails with a cause, as on a full disk.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
#endif
}

}  // namespace mullion::cli
