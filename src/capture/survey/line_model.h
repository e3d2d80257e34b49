#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/massing/model_line.h"

namespace mullion::survey {

/// The derivative of a line's two ends with respect to one free parameter.
struct Slope {
  Eigen::Index parameter = 0;
  Vec3 from = Vec3::Zero();
  Vec3 to = Vec3::Zero();
};

/// The outward normals of the two faces at a line. An inset line has one face on both sides.
struct Sides {
  Vec3 face = Vec3::Zero();
  Vec3 beside = Vec3::Zero();
};

inline Vec3 directionOf(const Segment3& line) {
  return (line.to - line.from).normalized();
}

/// From `point` to the nearest point of the infinite line.
inline Vec3 offsetTo(const Segment3& line, const Vec3& point) {
  const Vec3 direction = directionOf(line);
  return line.from - point - direction * direction.dot(line.from - point);
}

/// Lines of a massing as functions of its free parameters, which are numbered among themselves.
class LineModel {
 public:
  /// Starts at the stored values. Throws Error if a line is unknown.
  LineModel(Massing massing, std::vector<ModelLine> lines);

  Eigen::Index freeCount() const { return stored_.size(); }
  /// The index of a free parameter among all the massing's.
  std::size_t placeOf(Eigen::Index parameter) const { return places_[parameter]; }
  const Eigen::VectorXd& stored() const { return stored_; }
  Massing massingAt(const Eigen::VectorXd& values) const;
  /// Why the values make no building; nothing if they do.
  std::optional<std::string> faultAt(const Eigen::VectorXd& values) const;

  /// Evaluates the lines at these values. False, with nothing changed, if they cannot be placed
  /// there.
  bool moveTo(const Eigen::VectorXd& values);
  /// Brings the slopes up to date. Most lines are linear, so this seldom has work to do.
  void linearise();
  /// Whether the slopes still predict where the lines are.
  bool slopesHold() const;

  const Segment3& segment(std::size_t line) const { return segments_[line]; }
  const Sides& sides(std::size_t line) const { return sides_[line]; }
  const std::vector<Slope>& slopes(std::size_t line) const { return slopes_[line]; }
  /// Whether the slope changes the line's direction.
  bool turns(std::size_t line, const Slope& slope) const;
  /// Whether the slope moves the line other than along itself.
  bool shifts(std::size_t line, const Slope& slope) const;
  /// The diagonal of the lines' bounds.
  double extent() const;

 private:
  bool place(const Eigen::VectorXd& values, std::vector<Segment3>& segments,
             std::vector<Sides>* sides) const;
  std::vector<Parameter> parametersAt(const Eigen::VectorXd& values) const;

  Massing massing_;
  std::vector<ModelLine> lines_;
  std::vector<std::size_t> places_;
  Eigen::VectorXd stored_;

  Eigen::VectorXd values_;
  std::vector<Segment3> segments_;
  std::vector<Sides> sides_;

  Eigen::VectorXd linearised_values_;
  std::vector<Segment3> linearised_segments_;
  std::vector<std::vector<Slope>> slopes_;
};

}  // namespace mullion::survey
