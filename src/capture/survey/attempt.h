#pragma once

#include <string>

#include "capture/survey/null_space.h"

namespace mullion::survey {

/// A solution that has been checked: every pose in it is fixed by marks that agree.
struct Attempt {
  Estimate estimate;
  /// For each photo, whether it lost its pose because its marks contradict each other.
  std::vector<bool> disputed;
  /// `information` and `null_space` are empty if no photo has a pose.
  Information information;
  NullSpace null_space;
  /// Why the values make no valid building, if they do not.
  std::optional<std::string> fault;
  /// The robust cost by which attempts are compared; lower is better.
  double loss = 0;
  /// The result is poor enough that another start may do better.
  bool doubtful = false;
};

/// Solves from `start`, and leaves the job's model at the result.
Attempt attemptFrom(Job& job, Estimate start);

}  // namespace mullion::survey
