#pragma once

#include <optional>
#include <string>
#include <vector>

#include "document/document.h"

namespace mullion::inline document {

/// The layout of one block's face with numbers for its cuts, as it is shown and edited: in metres
/// from the face's lower left corner. A face with no layout yet is blank in each of its floors.
struct FaceSheet {
  /// Which cell of the layout: a floor's, or the whole face's, then a part's index at each level.
  struct Path {
    std::optional<std::size_t> floor;
    std::vector<std::size_t> parts;
    bool operator==(const Path&) const = default;
  };
  struct Leaf {
    Path path;
    Box2 box;
    std::string group;
    bool is_doubtful = false;
  };
  struct Line {
    /// Of the cell that it cuts; or of the floor whose foot it is, if there is no `cut`.
    Path path;
    std::optional<std::size_t> cut;
    /// The coordinate that it fixes: 0 for an upright line.
    int axis = 0;
    Segment2 segment;
    /// How far it can move before it meets its neighbours.
    double least = 0;
    double greatest = 0;

    double position() const { return segment.from[axis]; }
  };

  FaceSheet(const Building& building, std::string block_name, std::string face_name);

  /// The nearest, if the point lies outside.
  const Leaf& leafAt(const Vec2& point) const;

  std::string block;
  std::string face;
  Frame frame;
  Vec2 size = Vec2::Ones();
  bool is_wall = false;
  /// Of the face's foot above the building's ground.
  double foot_m = 0;
  /// The box of each of the building's floors; empty where the face does not reach.
  std::vector<Box2> floors;
  std::vector<Leaf> leaves;
  std::vector<Line> lines;

 private:
  void findFloors(const Building& building, const std::vector<Solid>& solids,
                  const NamedValues& values);
  void add(const Cell& cell, const Path& path, const Box2& box, const NamedValues& values);
};

/// Null if the face has none.
const Layout* layoutOf(const Building& building, const std::string& block, const std::string& face);

}  // namespace mullion::inline document
