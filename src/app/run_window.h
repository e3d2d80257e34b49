#pragma once

#include <string>

namespace mullion::app {

/// Whether there is a screen to open a window on.
bool hasDisplay();

/// Shows the window until it is closed: on the file or the sample, or with neither on the start
/// page. Returns the exit status.
int runWindow(const std::string& file, const std::string& sample);

}  // namespace mullion::app
