#pragma once

#include <string>

#include "mullion/progress.h"

namespace mullion::workflows {

/// The bytes at `url`. Throws Error if they cannot be had, or their SHA-256 is not the one given.
std::string download(const std::string& url, const std::string& expected_sha256,
                     const Progress& progress = {});

}  // namespace mullion::workflows
