#include "editor/worker.h"

#include <algorithm>

#include "core/base/platform.h"

namespace mullion::editor {

Worker::Worker(std::function<void()> wake) : wake_(std::move(wake)), thread_([this] { work(); }) {}

Worker::~Worker() {
  cancelAll();
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

void Worker::start(const std::string& kind, Job job, OnError on_error) {
  cancel(kind);
  const std::scoped_lock lock(mutex_);
  waiting_.push_back({kind, std::move(job), std::move(on_error)});
  changed_.notify_all();
}

void Worker::cancel(const std::string& kind) {
  const std::scoped_lock lock(mutex_);
  const auto is_of_kind = [&](const Entry& entry) { return entry.kind == kind; };
  std::erase_if(waiting_, is_of_kind);
  std::erase_if(finished_, is_of_kind);
  if (running_ && is_of_kind(*running_)) {
    running_->cancelled = true;
  }
}

void Worker::cancelAll() {
  const std::scoped_lock lock(mutex_);
  waiting_.clear();
  finished_.clear();
  if (running_) {
    running_->cancelled = true;
  }
}

bool Worker::isBusyWith(const std::string& kind) const {
  const std::scoped_lock lock(mutex_);
  const auto is_live = [&](const Entry& entry) { return entry.kind == kind && !entry.cancelled; };
  return (running_ && is_live(*running_)) || std::ranges::any_of(waiting_, is_live) ||
         std::ranges::any_of(finished_, is_live);
}

bool Worker::isBusy() const {
  const std::scoped_lock lock(mutex_);
  const auto counts = [](const Entry& entry) { return !entry.cancelled; };
  return (running_ && counts(*running_)) || std::ranges::any_of(waiting_, counts) ||
         std::ranges::any_of(finished_, counts);
}

std::optional<JobProgress> Worker::progress() const {
  const std::scoped_lock lock(mutex_);
  return running_ && !running_->cancelled && !progress_.task.empty() ? std::optional(progress_)
                                                                     : std::nullopt;
}

bool Worker::deliver() {
  // One at a time, since a delivery may cancel those after it.
  for (bool any = false;; any = true) {
    std::unique_lock lock(mutex_);
    if (finished_.empty()) {
      return any;
    }
    const Entry entry = std::move(finished_.front());
    finished_.pop_front();
    lock.unlock();
    try {
      if (entry.delivery) {
        entry.delivery();
      }
    } catch (const std::exception& error) {
      const bool is_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
      if (entry.on_error) {
        entry.on_error(is_memory ? "there is not enough memory for this" : error.what());
      }
    }
  }
}

void Worker::wait() const {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return waiting_.empty() && !running_; });
}

Worker::Delivery Worker::runJob(const Entry& entry) {
  const Progress progress = [this](std::string_view task, double fraction) {
    std::unique_lock lock(mutex_);
    progress_ = {std::string(task), fraction};
    const bool goes_on = !running_->cancelled;
    lock.unlock();
    if (wake_) {
      wake_();
    }
    return goes_on;
  };
  try {
    return entry.job(progress);
  } catch (const std::exception&) {
    return [failure = std::current_exception()] { std::rethrow_exception(failure); };
  }
}

void Worker::work() {
  lowerThreadPriority();
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [&] { return stopping_ || !waiting_.empty(); });
    if (stopping_) {
      return;
    }
    const Entry entry = std::move(waiting_.front());
    waiting_.pop_front();
    running_ = Entry{entry.kind};
    progress_ = {};
    lock.unlock();
    Delivery delivery = runJob(entry);
    lock.lock();
    if (!running_->cancelled) {
      finished_.push_back(
          {.kind = entry.kind, .on_error = entry.on_error, .delivery = std::move(delivery)});
    }
    running_.reset();
    changed_.notify_all();
    lock.unlock();
    if (wake_) {
      wake_();
    }
    lock.lock();
  }
}

}  // namespace mullion::editor
