#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "mullion/progress.h"

namespace mullion::editor {

struct JobProgress {
  std::string task;
  double fraction = 0;
};

/// Runs jobs one after another on a thread of its own. A job works on a snapshot and returns what
/// is to be done with its result, which the owner's thread does in `deliver`.
class Worker {
 public:
  using Delivery = std::function<void()>;
  using Job = std::function<Delivery(const Progress&)>;
  using OnError = std::function<void(const std::string& message)>;

  /// `wake` is called from the worker's thread when there is progress or a result.
  explicit Worker(std::function<void()> wake);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  /// Cancels any earlier job of the same `kind`. A cancelled job delivers nothing.
  void start(const std::string& kind, Job job, OnError on_error);
  void cancel(const std::string& kind);
  void cancelAll();

  /// Whether a job is waiting, running or not yet delivered.
  bool isBusy() const;
  /// The same for the jobs of one kind that are not cancelled.
  bool isBusyWith(const std::string& kind) const;
  std::optional<JobProgress> progress() const;
  /// True if there was anything to deliver.
  bool deliver();
  /// Blocks until no job is waiting or running.
  void wait() const;

 private:
  struct Entry {
    std::string kind;
    Job job;
    OnError on_error;
    Delivery delivery;
    bool cancelled = false;
  };

  void work();
  Delivery runJob(const Entry& entry);

  std::function<void()> wake_;
  mutable std::mutex mutex_;
  mutable std::condition_variable changed_;
  std::deque<Entry> waiting_;
  std::optional<Entry> running_;
  std::deque<Entry> finished_;
  JobProgress progress_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace mullion::editor
