#pragma once

#include "document/edits/face_sheet.h"

// Edits of a face's layout. `sheet` is that face of the building as it is before the edit.

namespace mullion::inline document {

/// Cuts the floor at this height on the face in two, for the whole building. Thin floors become a
/// base or a trim; of the others the lowest is the ground floor, and the rest repeat.
void addFloorLine(Building& building, const FaceSheet& sheet, double height);

/// Cuts the cell under `point` there, into columns (`axis` 0) or rows.
void splitCell(Building& building, const FaceSheet& sheet, const Vec2& point, int axis);

/// Cuts `box` out of the cell under its middle, and puts it in the group.
void drawCell(Building& building, const FaceSheet& sheet, const Box2& box,
              const std::string& group);

void paintCell(Building& building, const FaceSheet& sheet, const Vec2& point,
               const std::string& group);

void moveLine(Building& building, const FaceSheet& sheet, const FaceSheet::Line& line,
              double position);

/// As `moveLine`. If the line is a side of a cell of fixed size at `grip`, that side moves as far
/// in all cells of its group, on every face.
void moveSide(Building& building, const FaceSheet& sheet, const FaceSheet::Line& line,
              const Vec2& grip, double position);

/// The cell or floor before the line takes the room of the one after it.
void removeLine(Building& building, const FaceSheet& sheet, const FaceSheet::Line& line);

/// The line of the model that a line of the layout is. A number is made a free parameter first, so
/// that marks can measure it.
ModelLine markableLine(Building& building, const FaceSheet& sheet, const FaceSheet::Line& line);

/// Makes `count` of the column under `point`, evenly spaced, the last `distance` along.
void repeatColumn(Building& building, const FaceSheet& sheet, const Vec2& point, double distance,
                  int count);

/// Copies the floor under `point`, less its doors, to each storey from there to `height`.
void repeatFloor(Building& building, const FaceSheet& sheet, const Vec2& point, double height);

/// Gives `target` the layout of `sheet`, centred on it.
void copyLayout(Building& building, const FaceSheet& sheet, const FaceSheet& target);

/// Keeps floors and cuts that are plain numbers in proportion where the blocks have changed
/// markedly since `before`, as they do when a known length first sets the scale.
void rescaleLayouts(Building& building, const Massing& before);

}  // namespace mullion::inline document
