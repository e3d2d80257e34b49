#pragma once

#include <string>

namespace mullion::editor {

class Session;
class Workspace;

/// A sentence for the status line.
struct Advice {
  std::string text;
  /// It asks the user to do something; otherwise it only tells how things stand.
  bool is_request = false;
};

/// What the project lacks next.
Advice nextAdvice(const Session& session, const Workspace& workspace);

}  // namespace mullion::editor
