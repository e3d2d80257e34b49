#pragma once

#include "arguments.h"
#include "output.h"

namespace mullion::cli {

/// Throws Error if the input is refused or the job fails.
Output runCommand(const Arguments& arguments, const Progress& progress);

}  // namespace mullion::cli
