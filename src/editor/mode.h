#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "editor/actions.h"
#include "editor/advice.h"

namespace mullion::editor {

/// The panels beside the panes.
enum class Panel : std::uint8_t {
  scene_tree,
  marks,
  floor_roles,
  style_floors,
  light,
  photo_details,
  properties,
  trace,
  air,
  rewrites,
  parts,
  landscape,
  parameters,
  groups,
  group_details,
  rules
};

/// Which panels show.
struct Arrangement {
  struct Entry {
    Panel panel = Panel::properties;
    /// In a window of 1280 x 720.
    int height_px = 0;
  };

  /// The key under which the user's own sizes are kept.
  std::string name;
  std::vector<Entry> panels;
};

/// One way of working: its tools and commands, their settings, its panels and its advice. The
/// editor is in the mode of the tool in hand. Nothing in a mode is saved in the document or undone.
class Mode {
 public:
  Mode() = default;
  Mode(const Mode&) = delete;
  Mode& operator=(const Mode&) = delete;
  virtual ~Mode() = default;

  /// Its rows of the table of actions. They must not refer to this object.
  virtual std::vector<Action> actions() const = 0;
  virtual Arrangement arrangement(const Editor& editor) const = 0;
  /// What the project lacks next. With nothing, the status line always shows the tool's hint.
  virtual std::optional<Advice> advice(const Editor& editor) const;
  /// Whether photos that are added now may be solved with no marks.
  virtual bool solvesAddedPhotos(const Editor& /*editor*/) const { return true; }
  /// Forgets what it knew of the last document.
  virtual void reset() {}
};

/// One of each, in the order of their actions.
std::vector<std::unique_ptr<Mode>> makeModes();

}  // namespace mullion::editor
