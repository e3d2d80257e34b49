#pragma once

#include <optional>

#include "document/edits/style_edits.h"
#include "editor/sight.h"

namespace mullion::editor {

/// How near the pointer must be to a line or a handle, in pixels.
constexpr double reach_px = 8;

struct FaceHit {
  std::size_t building = 0;
  std::string block;
  std::string face;
  Vec3 point = Vec3::Zero();
};

std::optional<FaceHit> pickFace(const DerivedBuildings& scene, const Sight& sight, const Vec2& at);

struct EdgeHit {
  std::size_t building = 0;
  SeenLine edge;
};

std::optional<EdgeHit> pickEdge(const DerivedBuildings& scene, const Sight& sight, const Vec2& at);

/// What is under the pointer: a block, else the ground, else a point as far away as the scene.
Vec3 pickPivot(const DerivedBuildings& scene, const Sight& sight, const Vec2& at);

/// The instance that holds a point of the building's surface; nothing while it has no trace.
std::optional<std::size_t> instanceAt(const DerivedBuilding& building, const Vec3& point);

/// In the pane; empty if it faces away.
Ring outlineOf(const Instance& instance, const Sight& sight);

std::optional<CellPlace> placeOf(const DerivedBuilding& building, const Vec3& point);

/// The rule that cut an instance out: the last before those that only name a terminal.
std::string ruleOf(const DerivedBuilding& building, const Style& style, std::size_t instance);

/// Null if it is hidden or unknown.
const Solid* shownSolid(const DerivedBuildings& scene, std::size_t building,
                        const std::string& block);

}  // namespace mullion::editor
