#include "capture/facade/samples.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "capture/facade/mat_view.h"
#include "core/base/jobs.h"
#include "core/base/statistics.h"

namespace mullion::facade {
namespace {

/// Enough to show mortar joints and glazing bars.
constexpr double greatest_pixels_per_m = 110;
constexpr double least_pixels_per_m = 16;
constexpr double greatest_fixed_side_px = 512;
constexpr double greatest_side_px = 4096;
/// The pictures of all groups together, which bounds the memory.
constexpr double pixel_budget = 6e7;
constexpr std::size_t most_photos_for_a_cell = 10;
constexpr std::size_t most_photos_for_a_stretch = 5;
constexpr double stretch_m = 18;
/// A view more glancing than this (78 degrees) shows reveals, not the wall.
constexpr double least_cosine = 0.2;
/// How far the blocks may be from the true surface.
constexpr double model_error_m = 0.05;

/// A flare that falls back by more than its height is a flight of steps.
Relief withSteps(const Relief& relief, double height_m) {
  constexpr double riser_m = 0.17;
  if (!relief.panels.empty() || -relief.flare_m < height_m) {
    return relief;
  }
  const int steps = std::clamp<int>(cvRound(height_m / riser_m), 2, most_panels + 1);
  Relief flight{.depth_m = relief.depthAt(1)};
  for (int step = 1; step < steps; ++step) {
    flight.panels.push_back(
        {{0, 0}, {1, 1 - 1.0 * step / steps}, -relief.flare_m * step / (steps - 1)});
  }
  return flight;
}

/// The part of a member that is `part` of its unit square, `panel_m` out of its surface.
Quad quadOf(const Member& member, const Relief& relief, const Frame& frame,
            const Box2& part = Box2(Vec2::Zero(), Vec2::Ones()), double panel_m = 0) {
  const Vec2 size = member.box.sizes();
  return {frame.toWorld(member.box.min() + part.min().cwiseProduct(size)) +
              (relief.depthAt(part.min().y()) + panel_m) * frame.normal,
          frame.x * size.x() * part.sizes().x(),
          (frame.y * size.y() + relief.flare_m * frame.normal) * part.sizes().y()};
}

void addCell(GroupSamples& group, std::size_t face, const Box2& cell) {
  constexpr double same_row_m = 0.01;
  const auto joins = [&](const Member& member) {
    const bool is_in_row = std::abs(member.box.min().y() - cell.min().y()) < same_row_m &&
                           std::abs(member.box.max().y() - cell.max().y()) < same_row_m;
    const Vec2 room = member.box.sizes().cwiseMax(cell.sizes()).cwiseMax(stretch_m);
    return member.face == face && variesAlong(group.group.sizing, 0) &&
           (is_in_row || variesAlong(group.group.sizing, 1)) &&
           (member.box.merged(cell).sizes() - room).maxCoeff() < same_row_m;
  };
  const auto found = std::ranges::find_if(group.members, joins);
  Member& member = found != group.members.end() ? *found : group.members.emplace_back(Member{face});
  member.box.extend(cell);
  member.cells.push_back(cell);
}

std::vector<GroupSamples> findMembers(const DividedBuilding& building) {
  std::vector<GroupSamples> groups;
  groups.reserve(building.groups.size());
  for (const Group& group : building.groups) {
    groups.push_back({.group = group});
  }
  for (std::size_t face = 0; face < building.faces.size(); ++face) {
    for (const auto& [floor, tile] : building.faces[face].tiles) {
      forEachLeaf(tile, [&](const Tile& leaf) {
        if (leaf.group) {
          addCell(groups[*leaf.group], face, leaf.box);
        }
      });
    }
  }
  for (GroupSamples& group : groups) {
    std::array<std::vector<double>, 2> sizes;
    for (Member& member : group.members) {
      member.centre = building.faces[member.face].face.frame.toWorld(member.box.center());
      for (const Box2& cell : member.cells) {
        sizes[0].push_back(cell.sizes().x());
        sizes[1].push_back(cell.sizes().y());
      }
    }
    if (!group.members.empty()) {
      group.size_m = {medianOf(sizes[0]), medianOf(sizes[1])};
    }
    group.relief = withSteps(group.group.relief.value_or(Relief()), group.size_m.y());
  }
  return groups;
}

/// The part of a quad that lies within a photo's frame.
double framedPart(const Quad& quad, const Camera& camera) {
  constexpr int steps = 5;
  const Box2 photo(Vec2::Zero(), Vec2(camera.lens.width, camera.lens.height));
  int framed = 0;
  for (int row = 0; row < steps; ++row) {
    for (int column = 0; column < steps; ++column) {
      const auto pixel = camera.project(quad.at((column + 0.5) / steps, (row + 0.5) / steps));
      framed += pixel && photo.contains(*pixel) ? 1 : 0;
    }
  }
  return static_cast<double>(framed) / (steps * steps);
}

void choosePhotos(GroupSamples& group, const DividedBuilding& building,
                  const std::vector<SourcePhoto>& photos) {
  const std::size_t most =
      variesAlong(group.group.sizing, 0) ? most_photos_for_a_stretch : most_photos_for_a_cell;
  for (std::size_t member = 0; member < group.members.size(); ++member) {
    const Frame& frame = building.faces[group.members[member].face].face.frame;
    const Quad quad = quadOf(group.members[member], group.relief, frame);
    std::vector<Sample> views;
    std::vector<double> merits(photos.size());
    for (std::size_t photo = 0; photo < photos.size(); ++photo) {
      const Vec3 out = (photos[photo].camera.pose.centre - quad.at(0.5, 0.5)).normalized();
      const double resolution = resolutionOf(quad, photos[photo].camera);
      if (resolution > 0 && quad.normal().dot(out) > least_cosine) {
        merits[photo] = resolution * std::sqrt(framedPart(quad, photos[photo].camera));
        views.push_back({.member = member,
                         .photo = photo,
                         .direction = {frame.x.dot(out), frame.y.dot(out), frame.normal.dot(out)},
                         .pixels_per_m = resolution});
      }
    }
    std::ranges::stable_sort(views, std::greater(),
                             [&](const Sample& view) { return merits[view.photo]; });
    views.resize(std::min(views.size(), most));
    group.samples.insert(group.samples.end(), views.begin(), views.end());
  }
}

void chooseScale(GroupSamples& group) {
  double finest = least_pixels_per_m;
  for (const Sample& sample : group.samples) {
    finest = std::max(finest, sample.pixels_per_m);
  }
  group.pixels_per_m = std::min(finest, greatest_pixels_per_m);
  for (const Member& member : group.members) {
    for (int axis = 0; axis < 2; ++axis) {
      const double limit =
          variesAlong(group.group.sizing, axis) ? greatest_side_px : greatest_fixed_side_px;
      group.pixels_per_m = std::min(group.pixels_per_m, limit / member.box.sizes()[axis]);
    }
  }
}

void keepWithinBudget(std::vector<GroupSamples>& groups) {
  double pixels = 1;
  for (const GroupSamples& group : groups) {
    for (const Sample& sample : group.samples) {
      pixels += group.members[sample.member].box.volume() * std::pow(group.pixels_per_m, 2);
    }
  }
  for (GroupSamples& group : groups) {
    group.pixels_per_m *= std::min(1.0, std::sqrt(pixel_budget / pixels));
  }
}

/// Where a photo from `direction` shows a reveal or a ledge instead of the surface behind it. The
/// wall around the cell is at `wall_m`.
std::vector<std::uint8_t> screenedBy(const Relief& relief, double wall_m, const Vec3& direction,
                                     const cv::Size& size, double pixels_per_m) {
  constexpr double step_px = 2;
  cv::Mat_<float> depths(size, 0);
  for (const Panel& panel : relief.panels) {
    depths(pixelsOf({panel.low, panel.high}, size)) = static_cast<float>(panel.depth_m);
  }
  const double wall = wall_m - relief.depth_m;
  double low = 0;
  double high = 0;
  cv::minMaxLoc(depths, &low, &high);
  high = std::max(high, wall);
  if (high == low || relief.flare_m != 0) {
    return {};
  }
  // Each ray is followed out towards the camera, a few pixels at a time.
  const Vec2 slope = Vec2(direction.x(), -direction.y()) * pixels_per_m / direction.z();
  const double reach = std::min<double>(slope.norm() * (high - low), size.width + size.height);
  const int border = cvCeil(reach + step_px);
  cv::Mat around;
  cv::copyMakeBorder(depths, around, border, border, border, border, cv::BORDER_CONSTANT, wall);
  std::vector<std::uint8_t> screened(size.area());
  cv::Mat mask(size, CV_8U, screened.data());
  const int steps = std::min(cvCeil(reach / step_px), 24);
  for (int step = 1; step <= steps; ++step) {
    const Vec2 shift = slope.normalized() * reach * step / steps;
    const cv::Rect there({border + cvRound(shift.x()), border + cvRound(shift.y())}, size);
    mask |= around(there) - depths > (high - low) * (step - 1) / steps + 1e-4;
  }
  return screened;
}

void takeSample(Sample& sample, const GroupSamples& group, const DividedBuilding& building,
                const Projector& projector) {
  const Member& member = group.members[sample.member];
  const Face& face = building.faces[member.face].face;
  const Relief& relief = group.relief;
  const auto pixels = [&](int axis) {
    const double size =
        variesAlong(group.group.sizing, axis) ? member.box.sizes()[axis] : group.size_m[axis];
    return std::max(cvRound(size * group.pixels_per_m), 1);
  };
  const cv::Size size(pixels(0), pixels(1));
  // A stretch of wall is made of its best photo, and the others only fill gaps.
  const bool is_reserve =
      variesAlong(group.group.sizing, 0) &&
      std::ranges::any_of(group.samples, [&](const Sample& other) {
        return other.member == sample.member && meritOf(other) > meritOf(sample);
      });
  const auto rectify = [&](const cv::Rect& part, double panel_m) {
    const Box2 unit(Vec2(1.0 * part.x / size.width, 1 - 1.0 * part.br().y / size.height),
                    Vec2(1.0 * part.br().x / size.width, 1 - 1.0 * part.y / size.height));
    Quad quad = quadOf(member, relief, face.frame, unit, panel_m);
    quad.origin += face.frame.toWorld(sample.offset_m) - face.frame.origin;
    const double sunken = std::max(0.0, -panel_m - std::min(relief.depthAt(0), relief.depthAt(1)));
    return projector.rectify(quad, part.width, part.height, sunken + model_error_m,
                             is_reserve ? Projector::Detail::soft : Projector::Detail::sharp);
  };
  sample.picture = rectify({{}, size}, 0);
  for (const Panel& panel : relief.panels) {
    if (const cv::Rect part = pixelsOf({panel.low, panel.high}, size); !part.empty()) {
      const MaskedImage picture = rectify(part, panel.depth_m);
      matOf(picture.image).copyTo(matOf(sample.picture.image)(part));
      maskOf(picture).copyTo(maskOf(sample.picture)(part));
    }
  }
  maskOf(sample.picture) &=
      maskOf(cellMask(member.cells, face, member.box, size.width, size.height), size);
  std::vector<std::uint8_t> shown = sample.picture.mask;
  if (group.group.sizing == Sizing::fixed) {
    const double wall_m = building.groups[building.wall_group].relief.value_or(Relief()).depth_m;
    sample.screened = screenedBy(relief, wall_m, sample.direction, size, group.pixels_per_m);
  }
  if (!sample.screened.empty()) {
    maskOf(shown, size).setTo(0, maskOf(sample.screened, size));
  }
  sample.thumbnail = thumbnailOf(sample.picture.image, shown, group.pixels_per_m);
}

/// Whether all that the sample shows is black or burnt out.
bool isBlank(const Sample& sample) {
  constexpr double black = 6;
  constexpr double white = 254;
  const std::vector<std::optional<Vec3>>& colours = sample.thumbnail.colours;
  return std::ranges::any_of(colours, &std::optional<Vec3>::has_value) &&
         std::ranges::all_of(colours, [](const std::optional<Vec3>& colour) {
           return !colour || colour->maxCoeff() < black || colour->minCoeff() > white;
         });
}

}  // namespace

std::vector<std::uint8_t> cellMask(const std::vector<Box2>& cells, const Face& face,
                                   const Box2& box, int width, int height) {
  const auto unit = [&](const Box2& part) {
    return Box2((part.min() - box.min()).cwiseQuotient(box.sizes()),
                (part.max() - box.min()).cwiseQuotient(box.sizes()));
  };
  std::vector<std::uint8_t> bytes(static_cast<std::size_t>(width) * height);
  cv::Mat mask(height, width, CV_8U, bytes.data());
  for (const Box2& cell : cells) {
    mask(pixelsOf(unit(cell), mask.size())) = 255;
  }
  for (int y = 0; y < height && !face.pieces.empty(); ++y) {
    const double level = box.max().y() - (y + 0.5) * box.sizes().y() / height;
    const Box2 line(Vec2(box.min().x(), level), Vec2(box.max().x(), level + 1e-6));
    cv::Mat open = cv::Mat::zeros(1, width, CV_8U);
    for (const Ring& piece : face.pieces) {
      if (const Box2 span = boundsOf({clipConvex(piece, line)}); !span.isEmpty()) {
        const cv::Rect columns = pixelsOf(unit(span), mask.size());
        open.colRange(columns.x, columns.br().x) = 255;
      }
    }
    mask.row(y) &= open;
  }
  return bytes;
}

std::vector<GroupSamples> planSamples(const DividedBuilding& building,
                                      const std::vector<SourcePhoto>& photos) {
  std::vector<GroupSamples> groups = findMembers(building);
  for (GroupSamples& group : groups) {
    choosePhotos(group, building, photos);
    chooseScale(group);
  }
  keepWithinBudget(groups);
  return groups;
}

void takeSamples(std::vector<GroupSamples>& groups, const DividedBuilding& building,
                 const std::vector<SourcePhoto>& photos, const Progress& progress) {
  const std::vector<Volume> volumes = volumesOf(building.solids);
  parallelFor(photos.size(), progress, "Rectifying cells", [&](std::size_t photo) {
    const Projector projector(photos[photo], volumes);
    for (GroupSamples& group : groups) {
      for (Sample& sample : group.samples) {
        if (sample.photo == photo) {
          takeSample(sample, group, building, projector);
        }
      }
    }
  });
  for (GroupSamples& group : groups) {
    std::erase_if(group.samples, [](const Sample& sample) {
      return sample.picture.coverage() == 0 || isBlank(sample);
    });
  }
}

}  // namespace mullion::facade
