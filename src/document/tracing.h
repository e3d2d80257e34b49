#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/base/names.h"
#include "core/geometry/polygon.h"
#include "document/ids.h"

namespace mullion::inline document {

enum class HallForm : std::uint8_t { hip, gable, gable_and_hip, pavilion };
constexpr EnumNames<HallForm, 4> hall_forms{{"hip", "gable", "gable_and_hip", "pavilion"}};

/// Each stands for the level line along its top. Those from `brackets` on are the lowest tier's.
enum class Band : std::uint8_t { ridge, roof, brackets, lintel, room, platform, wall, ground };
constexpr EnumNames<Band, 8> band_names{
    {"ridge", "roof", "brackets", "lintel", "room", "platform", "wall", "ground"}};

/// All points are pixels. What is not set is found, or assumed.
struct HallStrokes {
  /// The clicks before those of the first tier.
  std::size_t crownClicks() const;
  /// 0 unless the outline ends with a whole tier.
  std::size_t tiers() const;
  /// What a click of the outline marks, as `the left tip of the eaves`.
  std::string nameOf(std::size_t click) const;

  HallForm form = HallForm::hip;
  /// Of a pavilion.
  int sides = 4;
  /// The front's corners from the top down, each left and then right: the ridge's ends, or the
  /// peak; the gables' feet; and for each tier the eaves' tips, the lintel's top, the wall's foot.
  Polyline outline;
  /// The tip of the lowest eaves at the far end of the side that shows.
  std::optional<Vec2> far_corner;
  std::map<Band, Vec2> bands;
  /// On the front's columns. Those of one half are enough.
  Polyline columns;
  std::optional<double> width_m;
  std::optional<double> depth_m;
  /// Along the top roof's front eaves.
  std::optional<int> tile_rows;
  std::optional<bool> has_corridor;

  bool operator==(const HallStrokes&) const = default;
};

/// What is not set is found.
struct StripeOverrides {
  /// The way that the stripes run, anticlockwise from level.
  std::optional<double> direction_degrees;
  std::optional<bool> is_regular;
  std::optional<int> count;

  bool operator==(const StripeOverrides&) const = default;
};

constexpr int most_stripes = 2000;

struct CurvedStrokes {
  /// In pixels.
  Ring outline;
  StripeOverrides floors;
  std::optional<int> bays;
  /// If it is not set, a curve that is nearly symmetric is made so.
  std::optional<bool> is_symmetric;
  /// It gives the scale.
  double storey_m = 3.5;

  bool operator==(const CurvedStrokes&) const = default;
};

/// The strokes on one photo that a building is made from.
struct Tracing {
  /// None if the photo has been removed from the project.
  PhotoId photo;
  std::variant<HallStrokes, CurvedStrokes> strokes;
  /// What the last solve had to assume, in whole sentences.
  std::vector<std::string> assumptions;
  /// The name of the photo that was removed. Adding one of that name restores the link.
  std::string lost_photo;

  bool operator==(const Tracing&) const = default;
};

}  // namespace mullion::inline document
