#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "capture/survey/survey.h"
#include "core/base/random.h"

namespace mullion::test {

/// A building, its cameras and their marks, all known.
struct Scene {
  survey::Survey truth;
  /// For each mark, whether it was drawn on another edge than the one it names.
  std::vector<bool> wrong;
  /// The lines that may be marked.
  std::vector<ModelLine> lines;

  /// As a user would give it: no poses, no lenses, and a guess for each free parameter.
  survey::Survey unsolved() const;
};

struct SceneOptions {
  /// The deviation of each end of a stroke.
  double noise_px = 0.5;
  double wrong_share = 0;
  /// Zero draws 4 to 12.
  int photos = 0;
  /// Window lines with a free inset, on each wall of the main block.
  int layout_lines = 2;
};

/// A main block of known width with a roof, wing or tower, photographed from around it through
/// one to three lenses. Only what a camera sees is marked.
Scene randomScene(std::uint64_t seed, const SceneOptions& options = {});

/// A box `main`, 20 x 12 x 9, whose `width` is known; its `depth` and `height` are free.
Scene boxScene();

ModelLine lineOf(const std::string& block, const std::string& face, const std::string& beside,
                 const std::string& inset = "0", const std::string& standoff = "0");

/// Adds a photo, and marks up to `most_marks` of the scene's lines that it shows.
void addPhoto(Scene& scene, std::size_t lens, const Pose& pose, double noise_px, Random& random,
              std::size_t most_marks = 35);

}  // namespace mullion::test
