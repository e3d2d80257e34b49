#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/geometry/vectors.h"

// Places are in degrees on WGS 84, the longitude first.

namespace mullion::formats {

/// A system of map coordinates, east first. Only one thread may use it at a time.
class ReferenceSystem {
 public:
  /// `EPSG:3067`, a URN, or anything else that PROJ knows. Throws Error if it does not.
  explicit ReferenceSystem(const std::string& name);
  /// Metres east and north on the plane that touches the earth at a place.
  static ReferenceSystem around(const Vec2& place);
  static ReferenceSystem utmAt(const Vec2& place);

  /// Not finite where the system does not reach.
  Vec2 toPlace(const Vec2& point) const;
  Vec2 fromPlace(const Vec2& place) const;
  /// Whether the place is in or near the area that the system is meant for.
  bool covers(const Vec2& place) const;
  bool isGeographic() const;
  /// Empty if it has none.
  std::string epsgCode() const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

/// To earth-centred metres from those of `local`, as it lies about one of its points.
Eigen::Affine3d earthFrom(const ReferenceSystem& local, const Vec2& about);

}  // namespace mullion::formats
