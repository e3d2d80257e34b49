#pragma once

#include "capture/aerial/photo_consistency.h"
#include "core/geometry/height_field.h"

namespace mullion::aerial {

/// A view's evidence, resampled on a fan of vertical slices through its camera. In a slice, a
/// building shows as a few runs of wall and roof, so prefix sums score a shape in microseconds.
class Fan {
 public:
  Fan() = default;
  Fan(const ViewCues& view, PhotoConsistency agreement, double unit_m);

  /// Learns colour and texture histograms of this shape's walls and roofs, and of the background.
  /// If `is_rough`, the building is only known to lie somewhere inside the shape.
  void learn(const HeightField& shape, bool is_rough);

  std::size_t slices() const { return ways_.size(); }
  /// Whether a slice passes over this part of the plan.
  bool crosses(std::size_t slice, const Box2& plan) const;
  /// How much better the slice is explained by the shape than by nothing, in square metres seen.
  double scoreOf(std::size_t slice, const HeightField& shape) const;

  struct EdgePoint {
    Vec3 at;
    /// The axis that it runs along.
    int axis = 0;
  };
  /// Points on those level edges of a shape that the view would see.
  std::vector<EdgePoint> edgePointsOf(const HeightField& shape) const;

 private:
  /// The classes of surface: walls that face along x, walls that face along y, roofs, and
  /// background.
  static constexpr std::size_t surfaces = 4;

  struct Pixel {
    int colour = -1;
    int texture = 0;
    float area = 0;
    /// The prior for each class of surface, from the directions of the lines at the pixel.
    std::array<float, 3> leaning{};
  };
  struct Row {
    /// Summed over the rows below.
    float area = 0;
    std::array<float, 3> looks{};
    std::array<float, 2> edges{};
  };

  template <typename Visitor>
  void walk(std::size_t slice, const HeightField& shape, Visitor& visitor) const;
  double rowOf(double range, double height) const;
  double tiltOf(double row) const { return first_tilt_ + row * row_tilt_; }
  void readSlice(const ViewCues& view, std::size_t slice, double slice_angle);
  void sumAgreement();
  struct Scorer;

  Vec3 eye_ = Vec3::Zero();
  PhotoConsistency agreement_;
  std::vector<Vec2> ways_;
  double distance_m_ = 1;
  double slice_m_ = 1;
  double first_tilt_ = 0;
  double row_tilt_ = 1;
  std::size_t row_count_ = 0;
  std::vector<std::vector<Pixel>> pixels_;
  std::vector<std::vector<Row>> rows_;
  double first_range_ = 0;
  /// For each slice: the roofs' agreement summed along it, by range and then by plane.
  std::vector<Eigen::ArrayXXf> roof_sums_;
};

}  // namespace mullion::aerial
