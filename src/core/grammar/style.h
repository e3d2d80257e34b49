#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/grammar/rules.h"
#include "core/grammar/terminal.h"

namespace mullion::inline core {

struct Program;

/// The roof that the style's building had, for a new block that has none.
struct RoofForm {
  /// Gable, hip or mansard; a box stands for a flat roof.
  BlockKind kind = BlockKind::box;
  double pitch_degrees = 0;
  /// How far a roof that is drawn flush with a wall is carried out, to the cornice's edge.
  double eaves_m = 0;
};

/// The cells of a repeating terminal on one captured face, as they were photographed. It is shown
/// in place of the terminal's material for as long as that face keeps its place and size.
struct FacePicture {
  std::string terminal;
  /// The face's lower left and upper right corners.
  Segment3 diagonal;
  /// What the picture covers, on the face.
  Box2 box;
  EncodedPicture picture;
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
  /// Throws Error if one names no terminal or covers nothing.
  Style withFacePictures(std::vector<FacePicture> pictures) const;

  /// As it was written, comments too.
  const std::string& text() const { return text_; }
  const std::shared_ptr<const std::vector<Terminal>>& terminals() const { return terminals_; }
  const std::vector<FacePicture>& facePictures() const { return *face_pictures_; }
  /// The terminals, and after them one for each face picture.
  const std::shared_ptr<const std::vector<Terminal>>& picturedTerminals() const {
    return pictured_terminals_;
  }
  const RoofForm& roof() const { return roof_; }
  const Program& program() const { return *program_; }
  std::size_t ruleCount() const;
  /// If its rules start with `within`, they place a whole building's parts and dress no faces. This
  /// is then the width, height and depth that they were written for.
  std::optional<Vec3> ownSize() const;

 private:
  std::string text_;
  std::shared_ptr<const std::vector<Terminal>> terminals_;
  std::shared_ptr<const std::vector<FacePicture>> face_pictures_;
  std::shared_ptr<const std::vector<Terminal>> pictured_terminals_;
  RoofForm roof_;
  std::shared_ptr<const Program> program_;
};

}  // namespace mullion::inline core
