#pragma once

#include <functional>
#include <string_view>

namespace mullion {

/// Told what a long job is doing and how much of that is done, from 0 to 1. Returning false
/// cancels the job, which then throws Cancelled. It may be called from any thread, one at a time.
using Progress = std::function<bool(std::string_view task, double fraction)>;

}  // namespace mullion
