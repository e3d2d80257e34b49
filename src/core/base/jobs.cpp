#include "core/base/jobs.h"

#include <tbb/parallel_for.h>

#include <atomic>
#include <exception>
#include <mutex>
#include <thread>

#include "core/base/error.h"

namespace mullion::inline core {
namespace {

template <typename Body>
void shareOut(std::size_t count, const Body& body) {
#ifdef MULLION_PLAIN_THREADS
  // ThreadSanitizer cannot see how a prebuilt oneTBB hands work over.
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      body(index);
    }
  };
  const std::jthread other(work);
  work();
#else
  tbb::parallel_for(std::size_t{0}, count, body);
#endif
}

}  // namespace

void report(const Progress& progress, std::string_view task, double fraction) {
  if (progress && !progress(task, fraction)) {
    throw Cancelled();
  }
}

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body) {
  std::mutex mutex;
  std::atomic<std::size_t> first_failed = count;
  std::exception_ptr failure;
  shareOut(count, [&](std::size_t index) {
    if (index > first_failed) {
      return;
    }
    try {
      body(index);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (index < first_failed) {
        first_failed = index;
        failure = std::current_exception();
      }
    }
  });
  if (failure) {
    std::rethrow_exception(failure);
  }
}

void parallelFor(std::size_t count, const Progress& progress, std::string_view task,
                 const std::function<void(std::size_t)>& body) {
  std::mutex mutex;
  std::size_t done = 0;
  const auto advance = [&](std::size_t steps) {
    const std::scoped_lock lock(mutex);
    done += steps;
    report(progress, task, static_cast<double>(done) / static_cast<double>(count));
  };
  parallelFor(count, [&](std::size_t index) {
    advance(0);  // A cancelled job starts no more work.
    body(index);
    advance(1);
  });
}

}  // namespace mullion::inline core
