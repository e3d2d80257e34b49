#pragma once

#include <cstddef>
#include <vector>

#include "capture/facade/projector.h"
#include "capture/facade/thumbnail.h"
#include "document/divided_building.h"
#include "mullion/progress.h"

namespace mullion::facade {

/// A cell of a group. Cells that repeat sideways are taken together: all on a stretch of a face,
/// or in one row of it if their height is fixed.
struct Member {
  /// An index of the building's faces.
  std::size_t face = 0;
  /// The bounds of the cells.
  Box2 box;
  std::vector<Box2> cells;
  /// The middle of `box` in the world.
  Vec3 centre = Vec3::Zero();
};

/// One member as one photo shows it.
struct Sample {
  std::size_t member = 0;
  std::size_t photo = 0;
  /// The direction to the camera, in the face's frame.
  Vec3 direction = Vec3::UnitZ();
  double pixels_per_m = 0;
  /// The registration error: where the photo shows the member on the face, less where it should be.
  Vec2 offset_m = Vec2::Zero();
  MaskedImage picture;
  /// Of the size of the picture's mask: 255 where the cell's own relief occludes it. Empty if the
  /// cell is flat.
  std::vector<std::uint8_t> screened;
  Thumbnail thumbnail;
  /// This gain has been applied to the thumbnail, and is still to be applied to the picture.
  Vec3 gain = Vec3::Ones();
  /// The sample shows something striking that the member's other photos do not, such as a glint.
  bool is_odd = false;
};

/// Along an axis where the group's size is fixed, all its pictures have the same size.
struct GroupSamples {
  Group group;
  /// Typed or estimated.
  Relief relief;
  std::vector<Member> members;
  std::vector<Sample> samples;
  /// The cells' median size.
  Vec2 size_m = Vec2::Ones();
  /// The resolution of the samples' pictures.
  double pixels_per_m = 1;
};

/// Finds each group's members and the photos that show them, but takes no pictures.
std::vector<GroupSamples> planSamples(const DividedBuilding& building,
                                      const std::vector<SourcePhoto>& photos);

/// Rectifies each sample through its group's relief, and drops those that show nothing.
void takeSamples(std::vector<GroupSamples>& groups, const DividedBuilding& building,
                 const std::vector<SourcePhoto>& photos, const Progress& progress);

/// How good a source of appearance a sample is: the sharper and the more frontal, the better.
inline double meritOf(const Sample& sample) {
  return sample.pixels_per_m * sample.direction.z();
}

/// A mask for a picture of `box`: 255 in the cells, where the face is exposed.
std::vector<std::uint8_t> cellMask(const std::vector<Box2>& cells, const Face& face,
                                   const Box2& box, int width, int height);

}  // namespace mullion::facade
