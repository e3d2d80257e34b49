#include "capture/mesh/rigid_shape.h"

#include <Eigen/SVD>
#include <algorithm>
#include <ranges>

namespace mullion::mesh {
namespace {

constexpr std::size_t figure_sample_count = 16;

Mat3 frameOf(const Vec3& first, const Vec3& second) {
  Mat3 frame;
  frame.col(0) = first.normalized();
  frame.col(2) = first.cross(second).normalized();
  frame.col(1) = frame.col(2).cross(frame.col(0));
  return frame;
}

double plainnessOf(const Mat3& rotation) {
  return 8 * rotation(1, 1) + 2 * rotation.determinant() + 0.5 * rotation.trace();
}

/// The barycentric coordinates of a point, if it lies on the triangle.
std::optional<Vec3> weightsOn(const Triangle& triangle, const Vec3& point) {
  const Vec3 span = triangle.span();
  const double area = span.norm();
  if (area == 0 || std::abs(span.dot(point - triangle.at(0))) > same_place_m * area) {
    return std::nullopt;
  }
  Vec3 weights;
  for (int i = 0; i < 3; ++i) {
    const Vec3 from = triangle.at((i + 1) % 3);
    const Vec3 edge = triangle.at((i + 2) % 3) - from;
    const double inside = edge.cross(point - from).dot(span) / area;
    if (inside < -0.5 * same_place_m * edge.norm()) {
      return std::nullopt;
    }
    weights[i] = inside / (2 * area);
  }
  return weights;
}

bool tiles(const Triangle& triangle) {
  return std::ranges::any_of(triangle.corners, [](const MeshVertex& vertex) {
    return (vertex.uv.array() - 0.5F).abs().maxCoeff() > 0.55F;
  });
}

}  // namespace

Mat3 snappedRotation(const Mat3& rotation, double radius_m) {
  const auto is_near = [&](const Mat3& other) {
    const double apart = (other - rotation).cwiseAbs().maxCoeff();
    return apart < 0.05 && apart * radius_m < 0.3 * same_place_m;
  };
  if (Mat3 square = rotation.array().round(); is_near(square)) {
    return square;
  }
  const Vec3 x = Vec3(rotation(0, 0), 0, rotation(2, 0)).normalized();
  Mat3 upright;
  upright << x, Vec3::UnitY(), (rotation.determinant() > 0 ? 1 : -1) * x.cross(Vec3::UnitY());
  return is_near(upright) ? upright : rotation;
}

RigidShape::Points::Points(std::vector<Vec3> places) : offsets(std::move(places)) {
  for (const Vec3& place : offsets) {
    centre += place / static_cast<double>(offsets.size());
  }
  for (Vec3& offset : offsets) {
    offset -= centre;
  }
  std::ranges::sort(offsets, {}, [](const Vec3& offset) { return offset.squaredNorm(); });
  ranges.reserve(offsets.size());
  for (const Vec3& offset : offsets) {
    ranges.push_back(offset.norm());
  }
}

const Vec3* RigidShape::Points::nearest(const Vec3& offset, double reach) const {
  const double range = offset.norm();
  const Vec3* best = nullptr;
  double least = reach * reach;
  for (std::size_t i = std::ranges::lower_bound(ranges, range - reach) - ranges.begin();
       i < ranges.size() && ranges[i] < range + reach; ++i) {
    if (const double apart = (offsets[i] - offset).squaredNorm(); apart < least) {
      least = apart;
      best = &offsets[i];
    }
  }
  return best;
}

bool RigidShape::Points::fits(const Points& other, const Mat3& rotation) const {
  return std::ranges::all_of(std::views::reverse(offsets), [&](const Vec3& offset) {
    return other.nearest(rotation * offset, same_place_m) != nullptr;
  });
}

// Two far points determine a rotation, up to a reflection.
std::vector<Mat3> RigidShape::Points::candidateRotations(const Points& other) const {
  constexpr std::size_t most_rotations = 1024;
  const Vec3& first = offsets.back();
  const Vec3& second = *std::ranges::max_element(
      offsets, {}, [&](const Vec3& offset) { return offset.cross(first).squaredNorm(); });
  const auto like = [&](const Vec3& offset) {
    const auto place = [&](double range) {
      return other.offsets.begin() +
             (std::ranges::lower_bound(other.ranges, range) - other.ranges.begin());
    };
    return std::span(place(offset.norm() - same_place_m), place(offset.norm() + same_place_m));
  };
  const Mat3 own = frameOf(first, second).transpose();
  std::vector<std::pair<double, Mat3>> ranked;
  for (const Vec3& one : like(first)) {
    for (const Vec3& two : like(second)) {
      if (ranked.size() < most_rotations && one.cross(two).norm() > 1e-9 &&
          std::abs((one - two).norm() - (first - second).norm()) < same_place_m) {
        const Mat3 theirs = frameOf(one, two);
        for (const double way : {1, -1}) {
          const Mat3 rotation = theirs * Vec3(1, 1, way).asDiagonal() * own;
          ranked.emplace_back(plainnessOf(rotation), rotation);
        }
      }
    }
  }
  std::ranges::stable_sort(ranked, std::greater(), &std::pair<double, Mat3>::first);
  std::vector<Mat3> rotations(ranked.size());
  std::ranges::transform(ranked, rotations.begin(), &std::pair<double, Mat3>::second);
  return rotations;
}

std::optional<Mat3> RigidShape::Points::fitted(const Points& other, const Mat3& rotation) const {
  // The first guess regularises the fit, which a planar shape leaves undetermined.
  Mat3 moments = 1e-3 * ranges.back() * ranges.back() * rotation;
  for (const Vec3& offset : std::views::reverse(offsets)) {
    const Vec3* like = other.nearest(rotation * offset, 2 * same_place_m);
    if (like == nullptr) {
      return std::nullopt;
    }
    moments += *like * offset.transpose();
  }
  const Eigen::JacobiSVD<Mat3> svd(moments, Eigen::ComputeFullU | Eigen::ComputeFullV);
  const Mat3 best = snappedRotation(svd.matrixU() * svd.matrixV().transpose(), ranges.back());
  return fits(other, best) ? std::optional(best) : std::nullopt;
}

RigidShape::RigidShape(const Soup& soup) : soup_(&soup), vertices_(Topology(soup).points) {
  double area = 0;
  for (const Triangle& triangle : soup) {
    area += triangle.span().norm();
  }
  double passed = 0;
  for (std::uint32_t i = 0; i < soup.size(); ++i) {
    passed += soup[i].span().norm();
    while ((static_cast<double>(samples_.size()) + 0.5) * area < passed * figure_sample_count) {
      samples_.push_back(i);
    }
  }
}

const RigidShape::Points& RigidShape::corners() const {
  constexpr double flat = 0.995;
  if (corners_) {
    return *corners_;
  }
  const Topology topology(*soup_);
  // For each point: the directions of the creases and borders that leave it, and their count.
  std::vector<Eigen::Vector4d> creases(topology.points.size(), Eigen::Vector4d::Zero());
  forEachEdge(topology.edges(), [&](std::span<const Topology::Edge> uses) {
    const auto normal = [&](int use) { return (*soup_)[uses[use].triangle].span().normalized(); };
    if (uses.size() != 2 || std::abs(normal(0).dot(normal(1))) < flat) {
      const Vec3 along = (topology.points[uses[0].to] - topology.points[uses[0].from]).normalized();
      creases[uses[0].from] += along.homogeneous();
      creases[uses[0].to] += (-along).homogeneous();
    }
  });
  std::vector<Vec3> places;
  for (std::size_t i = 0; i < creases.size(); ++i) {
    if (creases[i].w() > 2 || creases[i].head<3>().norm() > 0.1) {
      places.push_back(topology.points[i]);
    }
  }
  return corners_.emplace(places.size() < 3 ? topology.points : places);
}

bool RigidShape::looksLike(const RigidShape& other, const Eigen::Affine3d& move,
                           Swatches& swatches) const {
  // A tiled picture may start anywhere; an atlas must show the same.
  constexpr double usual_difference = 0.06;
  constexpr double tiled_difference = 0.15;
  const Soup& theirs = *other.soup_;
  double excess = 0;
  for (std::size_t sample = 0; sample < samples_.size(); ++sample) {
    const Triangle& own = (*soup_)[samples_[sample]];
    Vec3 weights = Vec3::Constant(0.2);
    weights[static_cast<int>(sample % 3)] = 0.6;
    const Vec3 point =
        move * (weights[0] * own.at(0) + weights[1] * own.at(1) + weights[2] * own.at(2));
    std::optional<Vec3> place;
    const Triangle* like = nullptr;
    // A copy mostly keeps the order of its triangles.
    for (std::size_t i = 0; i < theirs.size() && !place; ++i) {
      like = &theirs[(samples_[sample] + i) % theirs.size()];
      place = like->material == own.material ? weightsOn(*like, point) : std::nullopt;
    }
    if (!place) {
      return false;
    }
    excess +=
        (swatches.colourAt(own, weights) - swatches.colourAt(*like, *place)).cwiseAbs().mean() -
        (tiles(own) ? tiled_difference : usual_difference);
  }
  return excess <= 0;
}

std::optional<Eigen::Affine3d> RigidShape::registerTo(const RigidShape& other,
                                                      Swatches& swatches) const {
  const bool by_all = vertices_.offsets.size() == other.vertices_.offsets.size();
  const Points& own = by_all ? vertices_ : corners();
  const Points& theirs = by_all ? other.vertices_ : other.corners();
  if (own.ranges.size() != theirs.ranges.size() ||
      !std::ranges::equal(own.ranges, theirs.ranges,
                          [](double a, double b) { return std::abs(a - b) < same_place_m; })) {
    return std::nullopt;
  }
  const auto move_of = [&](const Mat3& rotation) {
    return Eigen::Affine3d(Eigen::Translation3d(theirs.centre) * Eigen::Affine3d(rotation) *
                           Eigen::Translation3d(-own.centre));
  };
  if (Eigen::Affine3d shift = move_of(Mat3::Identity());
      own.fits(theirs, Mat3::Identity()) && looksLike(other, shift, swatches)) {
    return shift;
  }
  for (const Mat3& guess : own.candidateRotations(theirs)) {
    const std::optional<Mat3> rotation = own.fitted(theirs, guess);
    if (rotation && looksLike(other, move_of(*rotation), swatches)) {
      return move_of(*rotation);
    }
  }
  return std::nullopt;
}

bool RigidShape::isSymmetric(const Mat3& rotation, Swatches& swatches) const {
  return vertices_.fits(vertices_, rotation) &&
         looksLike(*this,
                   Eigen::Translation3d(centre()) * Eigen::Affine3d(rotation) *
                       Eigen::Translation3d(-centre()),
                   swatches);
}

}  // namespace mullion::mesh
