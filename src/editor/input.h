#pragma once

#include <cstdint>
#include <string>

#include "core/geometry/vectors.h"

namespace mullion::editor {

enum class Step : std::uint8_t { photos, model, facade, design };

/// The places where one points. Photos shows `photo`; Model `scene`, `photo` and perhaps
/// `second_photo`; Facade `scene` and `face`; Design `scene`.
enum class Pane : std::uint8_t { scene, photo, second_photo, face };

enum class Button : std::uint8_t { none, left, middle, right };

struct Pointer {
  Pane pane = Pane::scene;
  /// In the pane's logical pixels, from its top left.
  Vec2 at = Vec2::Zero();
  /// The one that is pressed or released.
  Button button = Button::none;
  bool shift = false;
  /// Switches snapping off.
  bool alt = false;
};

struct Key {
  enum class Kind : std::uint8_t { text, enter, escape, backspace };
  Kind kind = Kind::text;
  std::string text;
};

}  // namespace mullion::editor
