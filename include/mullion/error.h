#pragma once

#include <stdexcept>

namespace mullion {

/// Input was refused or a job failed. The message is one line that a user can act on.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace mullion
