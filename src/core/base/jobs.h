#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "mullion/progress.h"

namespace mullion::inline core {

/// Tells `progress`, which may be empty. Throws Cancelled if it cancels.
void report(const Progress& progress, std::string_view task, double fraction);

/// Calls `body` for each index below `count`, on all cores. If some throw, the exception of the
/// lowest index is passed on, so that the message does not depend on the threads' timing.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body);

/// The same, reporting after each index.
void parallelFor(std::size_t count, const Progress& progress, std::string_view task,
                 const std::function<void(std::size_t)>& body);

}  // namespace mullion::inline core
