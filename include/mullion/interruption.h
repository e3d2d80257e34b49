#pragma once

namespace mullion {

/// For a program that is about to end at once, as on Ctrl-C. It removes what any thread has half
/// written, and no file is written afterwards: a job that tries never returns. Call it from a
/// thread, not from a signal handler.
void discardUnfinishedFiles();

}  // namespace mullion
