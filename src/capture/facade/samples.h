#pragma once

#include <cstddef>
#include <vector>

#include "capture/facade/divided_building.h"
#include "capture/facade/projector.h"
#include "mullion/progress.h"

namespace mullion {

/// A cell of a group.
struct Member {
  /// An index of the building's faces.
  std::size_t face = 0;
  Box2 box;
  /// The middle of `box` in the world.
  Vec3 centre = Vec3::Zero();
};

/// One member as one photo shows it.
struct Sample {
  std::size_t member = 0;
  std::size_t photo = 0;
  MaskedImage picture;
  /// To the camera, in the face's frame.
  Vec3 direction = Vec3::UnitZ();
  double pixels_per_m = 0;
};

/// Along an axis where the group's size is fixed, all its pictures have the same size.
struct GroupSamples {
  Group group;
  std::vector<Member> members;
  std::vector<Sample> samples;
  /// The members' median size.
  Vec2 size_m = Vec2::Ones();
  /// Of the pictures.
  double pixels_per_m = 1;
};

/// Rectifies every cell from the photos that show it. There is one entry for each group.
std::vector<GroupSamples> sampleCells(const DividedBuilding& building,
                                      const std::vector<SourcePhoto>& photos,
                                      const Progress& progress);

/// The middle one of some numbers, which are reordered.
double medianOf(std::vector<double>& values);

}  // namespace mullion
