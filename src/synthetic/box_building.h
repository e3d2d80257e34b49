#pragma once

#include <string>
#include <vector>

#include "core/base/random.h"
#include "synthetic/scene.h"
#include "synthetic/tracer.h"

// Buildings of one box, each in its own style. The origin is on the ground at the front's left
// corner, and the front faces -y.

namespace mullion::synthetic {

/// The part of a wall between two piers.
struct Bay {
  /// Its origin is on the ground, in the bay's middle.
  Frame frame;
  /// It is the front's middle bay.
  bool entrance = false;
};

/// Each wall is a row of equal bays, with a pier between them and at both ends.
struct Plan {
  int front_bays = 0;
  int side_bays = 0;
  /// From the middle of one pier to that of the next.
  double bay = 0;
  double pier = 0;
  double height = 0;
  /// From the walls' top to a ridge along x; 0 for a flat roof.
  double roof_height = 0;

  constexpr double width() const { return front_bays * bay + pier; }
  constexpr double depth() const { return side_bays * bay + pier; }
  /// From a bay's middle to a pier's edge.
  constexpr double halfSpan() const { return (bay - pier) / 2; }
  /// All that lies between a bay's piers and these heights, in its frame.
  Box2 span(double bottom, double top) const;
  /// Counter-clockwise from the origin, and back to it.
  std::vector<Vec2> outline() const;
  std::vector<Bay> bays() const;
};

struct Course {
  double bottom = 0;
  double top = 0;
  /// How far it stands out of the wall.
  double proud = 0;
};

/// Puts a block on every pier, wider than it by `spread` on each side. End piers turn the corner.
void addPiers(Scene& scene, const Plan& plan, const Course& course, MaterialId material,
              double spread = 0);
/// A plain band all round the building.
void addBand(Scene& scene, const Plan& plan, const Course& course, MaterialId material);

struct BoxBuilding {
  /// That of its sample.
  std::string name;
  Plan plan;
  void (*build)(Scene&, Random&) = nullptr;
};

BoxBuilding classicalPalace();
BoxBuilding concreteOffice();
BoxBuilding curtainWallOffice();
BoxBuilding timberFrameHouse();
std::vector<BoxBuilding> boxBuildings();

/// Three photos of 1280 x 960 that the building fills: from the front, its left and its right.
std::vector<Shot> shotsOf(const Plan& plan);
/// The building on a paved square in a park.
Scene sceneOf(const BoxBuilding& building);

}  // namespace mullion::synthetic
