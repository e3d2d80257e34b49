#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/grammar/rules.h"
#include "core/grammar/terminal.h"

namespace mullion {

struct Program;

/// The roof that the style's building had, for a new block that has none.
struct RoofForm {
  /// Gable, hip or mansard; a box stands for a flat roof.
  BlockKind kind = BlockKind::box;
  double pitch_degrees = 0;
};

/// Rules and terminals, checked against each other. It is immutable, and cheap to copy.
class Style {
 public:
  /// Throws Error, with the line where there is one, if the rules do not parse or name something
  /// that does not exist, or a terminal makes no sense.
  Style(std::string text, std::vector<Terminal> terminals, RoofForm roof = {});

  /// The style of a building that has none: one grey terminal on walls and one on roofs.
  static Style bare();

  /// The same terminals under other rules.
  Style withText(std::string text) const;

  /// As it was written, comments too.
  const std::string& text() const { return text_; }
  const std::shared_ptr<const std::vector<Terminal>>& terminals() const { return terminals_; }
  const RoofForm& roof() const { return roof_; }
  const Program& program() const { return *program_; }
  std::size_t ruleCount() const;

 private:
  std::string text_;
  std::shared_ptr<const std::vector<Terminal>> terminals_;
  RoofForm roof_;
  std::shared_ptr<const Program> program_;
};

}  // namespace mullion
