#include <fmt/format.h>

#include <algorithm>

#include "capture/stripes/colonnade.h"
#include "capture/stripes/hall_building.h"
#include "capture/stripes/hall_kit.h"
#include "capture/stripes/hall_reading.h"
#include "capture/stripes/mirror_fill.h"
#include "capture/stripes/terminals.h"

namespace mullion::stripes {
namespace {

constexpr double longest_px = 640;

constexpr auto shared_rules = R"(Roof --> curve(sag, lift, tile, 4 * tile) {
    tile : i("tile") |
    eave : t(0, -0.85 * tile, 0) s('1, 1.2 * tile, 0) i("eave") |
    hip : t(0, -0.4 * tile, -0.65 * tile) s('1.05, 1.7 * tile, 1.3 * tile) i("ridge") |
    head : t(-0.5 * tile, -0.4 * tile, -0.5 * tile) s(scope.sx + tile, 1.7 * tile, 1.4 * tile) i("ridge") |
    ridge : t(0, -0.3 * ridge, -0.7 * tile) s('1, 1.3 * ridge, 1.4 * tile) i("ridge") |
    finial : t(-0.6 * ridge, -0.4 * ridge, -tile) s(2.2 * ridge, 3.2 * ridge, 2 * tile) i("finial") |
    peak : t(-ridge, -0.8 * ridge, -ridge) s(2 * ridge, 4.5 * ridge, 2 * ridge) i("peak")
}
Gable --> curve(sag, 0, tile, 1) { tile : t(0, 0, -0.5 * tile) i("timber") }
Column --> t(-1.25 * column, 0, -1.25 * column) s(2.5 * column, '1, 2.5 * column) i("column")
Shade --> t(0, '1, 0) s('1, lintel + brackets, 0) i("shade")
Brackets --> s('1, brackets, 0) [ i("brackets") ] fit(x) { { ~3 * tile : Bracket }* }
Bracket --> t('0.04, 0, 0) s('0.92, '0.8, 0.7 * brackets) i("bracket")
)";

class Stylist {
 public:
  Stylist(const Hall& hall, const Image& photo) : hall_(hall), photo_(photo) {}

  Style style() && {
    const HallTier& low = hall_.tiers[0];
    const HallTier& top = hall_.tiers.back();
    std::string selectors;
    addBase(selectors);
    addKit();
    for (std::size_t tier = 0; tier < hall_.tiers.size(); ++tier) {
      addStorey(tier);
    }
    rules_ += fmt::format(
        "Walls --> floors(i(\"timber\"), 0.5) {{ {{ ~{:.3f} : Storey }}* | {:.3f} : Brackets }}\n",
        low.lintel_top_z - low.foot_z, low.eaves_z - low.lintel_top_z);
    for (std::size_t i = 1; i < hall_.tiers.size(); ++i) {
      selectors +=
          fmt::format("    \"{}\" : split(y) {{ ~1 : Storey{} | {:.3f} : Brackets }} |\n",
                      storeyName(i), i + 1, hall_.tiers[i].eaves_z - hall_.tiers[i].lintel_top_z);
    }
    const bool is_broken = hall_.form == HallForm::gable_and_hip;
    const double lift =
        top.tip_z > top.eaves_z ? top.tip_z - top.eaves_z : std::max(low.tip_z - low.eaves_z, 0.0);
    const std::string text = fmt::format(
        "attr sag = {:.3f}\nattr lift = {:.3f}\nattr tile = {:.3f}\nattr ridge = {:.3f}\nattr "
        "column = {:.3f}\n"
        "attr lintel = {:.3f}\nattr brackets = {:.3f}\n\n"
        "Building --> comp(f) {{\n    roof : Roof | gable : Gable | top : i(\"paving\") | bottom : "
        "NIL |\n{}"
        "    side : Walls | all : i(\"timber\")\n}}\n{}{}",
        is_broken ? 0.6 * hall_.sag : hall_.sag, lift, hall_.tile_pitch,
        hall_.ridge_z - hall_.roof_z, hall_.column_radius, low.lintel_top_z - low.room_top_z,
        bracketsHeight(), selectors, shared_rules, rules_);
    const double run = hall_.half_depth + top.eaves_out;
    return {text,
            std::move(terminals_),
            {hall_.form == HallForm::gable ? BlockKind::gable : BlockKind::hip,
             degrees(std::atan2(hall_.roof_z - top.eaves_z, run)), std::min(low.eaves_out, 10.0)}};
  }

 private:
  /// The brackets reach up to where the lowest of the roofs passes over its wall.
  double bracketsHeight() const {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < hall_.tiers.size(); ++i) {
      const HallTier& tier = hall_.tiers[i];
      const double run = tier.eaves_out - (i + 1 < hall_.tiers.size() ? hall_.tiers[i + 1].wall_out
                                                                      : -hall_.half_depth);
      least = std::min(
          least,
          hall_.slopeAt(i, 0, std::min(0.7 * (tier.eaves_out - tier.wall_out) / run, 1.0)).z() -
              tier.lintel_top_z);
    }
    return std::max(0.9 * least, 0.05);
  }

  facade::MaskedImage pictureOf(const ParametricSurface& surface) const {
    return rectified(photo_, hall_.camera, surface,
                     sizeInPhoto(hall_.camera, surface).cwiseMin(2 * longest_px));
  }

  /// The stretch of a band, a bay long, that is most like the others: one with no stair or lion.
  facade::MaskedImage typicalStretch(double out, double low, double high) const {
    const int parts = std::max(static_cast<int>(2 * hall_.half_width / hall_.usualBay()), 3);
    std::vector<facade::MaskedImage> pictures(parts);
    for (int i = 0; i < parts; ++i) {
      const auto x = [&](int part) { return hall_.half_width * (2.0 * part / parts - 1); };
      pictures[i] = pictureOf(frontSurface(hall_, {Vec2(x(i), low), Vec2(x(i + 1), high)}, out));
    }
    std::vector<std::size_t> order = typicalFirst(pictures);
    order.resize(order.size() / 3 + 1);
    return pictures[std::ranges::max(order, {},
                                     [&](std::size_t i) { return pictures[i].image.width; })];
  }

  /// Adds a band's terminal, and returns its colour.
  Vec3 addBand(const std::string& name, double out, const Vec2& span, double height_m,
               double rank = 0.5) {
    const facade::MaskedImage picture = typicalStretch(out, span[0], span[1]);
    terminals_.push_back(picturedTerminal(name, CellKind::trim, Sizing::variable_width,
                                          {2 * hall_.usualBay(), height_m},
                                          {doubled(picture.image)}));
    return colourOf(picture, rank);
  }

  /// The height, on a plane so far out, that hides the front at `z` on another.
  double hiding(double z, double behind, double out) const {
    const Vec3& eye = hall_.camera.pose.centre;
    return eye.z() + (z - eye.z()) * (eye.y() + hall_.half_depth + out) /
                         (eye.y() + hall_.half_depth + behind);
  }

  void addBase(std::string& selectors) {
    const HallTier& low = hall_.tiers[0];
    const double out = hall_.outOf(Band::wall);
    const double height = low.foot_z - hall_.platform_foot_z;
    const double top =
        std::clamp(hiding(low.foot_z, 0, out), low.foot_z - 0.7 * height, low.foot_z);
    colours_.stone = addBand("platform", out, {hall_.platform_foot_z, top}, height, 0.7);
    selectors += "    \"platform\" : i(\"platform\") |\n";
    if (hall_.platform_foot_z > hall_.ground_z) {
      const double wall_out = hall_.outOf(Band::ground);
      const Box2 gate(
          Vec2(-0.8 * hall_.half_width, hall_.ground_z),
          Vec2(0.8 * hall_.half_width,
               std::min(hiding(hall_.platform_foot_z, out, wall_out), hall_.platform_foot_z)));
      addBand("wall", wall_out, {gate.min().y(), gate.max().y()},
              hall_.platform_foot_z - hall_.ground_z);
      terminals_.push_back(
          picturedTerminal("gates", CellKind::door, Sizing::fixed, gate.sizes(),
                           {pictureOf(frontSurface(hall_, gate, wall_out)).image}));
      selectors +=
          "    \"wall/front\" : Gates | \"wall/back\" : Gates | \"wall\" : i(\"wall\") |\n";
      rules_ += fmt::format(
          "Gates --> fit(x) {{ ~1 : i(\"wall\") | {:.3f} : i(\"gates\") | ~1 : i(\"wall\") }}\n",
          gate.sizes().x());
    }
  }

  void addKit() {
    const HallTier& low = hall_.tiers[0];
    // The slope that is seen most squarely shows the least sky.
    facade::MaskedImage tiles;
    for (std::size_t tier = 0; tier < hall_.tiers.size(); ++tier) {
      facade::MaskedImage own = pictureOf([&](const Vec2& at) {
        return hall_.slopeAt(tier, hall_.half_width * (at.x() - 0.5) * 0.6, 0.3 + 0.3 * at.y());
      });
      tiles = own.image.height > tiles.image.height ? std::move(own) : std::move(tiles);
    }
    colours_.tile = colourOf(tiles, 0.75);
    colours_.channel = 0.85 * colourOf(tiles, 0.25);
    std::vector<facade::MaskedImage> shafts;
    shafts.reserve(hall_.columns.size());
    for (const double x : hall_.columns) {
      const Vec2 half(0.5 * hall_.column_radius, 0.2 * (low.room_top_z - low.foot_z));
      const Vec2 middle(x, (low.room_top_z + low.foot_z) / 2);
      shafts.push_back(pictureOf(frontSurface(hall_, {middle - half, middle + half}, 0)));
    }
    const std::vector<std::size_t> order = typicalFirst(shafts);
    colours_.column = colourOf(shafts[order.empty() ? 0 : order[0]]);
    const double shown = std::max(hiding(low.eaves_z - hall_.tile_pitch, low.eaves_out, 0),
                                  low.lintel_top_z + 0.3 * bracketsHeight());
    const Vec3 shade = addBand(
        "brackets", 0, {low.lintel_top_z, std::min(shown, low.lintel_top_z + bracketsHeight())},
        bracketsHeight(), 0.7);
    // The brackets are photographed in shade, and the renderer will shade them again.
    colours_.bracket = shade * std::max(90 / (shade.maxCoeff() + 1), 1.0);
    std::ranges::move(hallKit(colours_, hall_.tile_pitch), std::back_inserter(terminals_));
    terminals_.insert(terminals_.end(),
                      {plainTerminal("timber", CellKind::wall, colours_.column),
                       plainTerminal("shade", CellKind::wall, 0.35 * colours_.column),
                       plainTerminal("paving", CellKind::roof, colours_.stone)});
  }

  std::vector<double> columnsOf(const HallTier& tier) const {
    const double half = hall_.cornerAt(1, tier.wall_out, 0).x();
    std::vector<double> columns = hall_.columns;
    if (hall_.sides > 4) {
      std::ranges::for_each(columns, [&](double& x) { x *= half / hall_.half_width; });
      return columns;
    }
    std::erase_if(columns, [&](double x) { return std::abs(x) > half - 0.3 * hall_.usualBay(); });
    columns.insert(columns.begin(), -half);
    columns.push_back(half);
    return columns;
  }

  /// One side's picture of a box in the front, and the other's; the sharper first.
  std::array<facade::MaskedImage, 2> bothSidesOf(const HallTier& tier, const Box2& box,
                                                 double recess, bool is_behind_columns) const {
    const Box2 mirror(Vec2(-box.max().x(), box.min().y()), Vec2(-box.min().x(), box.max().y()));
    const auto size_of = [&](const Box2& own) {
      return sizeInPhoto(hall_.camera, frontSurface(hall_, own, tier.wall_out - recess));
    };
    const Vec2 size = size_of(box).cwiseMax(size_of(mirror)).cwiseMin(longest_px);
    Hall seen = hall_;
    seen.columns = is_behind_columns ? columnsOf(tier) : std::vector<double>();
    std::array both{wallPicture(photo_, seen, tier, box, recess, size),
                    mirroredWallPicture(photo_, seen, tier, box, recess, size)};
    if (size_of(mirror).x() > size_of(box).x()) {
      std::swap(both[0], both[1]);
    }
    return both;
  }

  struct Bay {
    std::string suffix;
    double width = 0;
    double recess = 0;
    /// How far its wall begins from the corner, where the corridor goes round.
    double trim = 0;
    bool has_room = false;
  };

  /// The bays of the left half, and the middle one.
  std::vector<Bay> addBays(std::size_t index) {
    const HallTier& tier = hall_.tiers[index];
    const std::vector<double> columns = columnsOf(tier);
    const double recess = tier.room_top_z > tier.foot_z ? std::ranges::max(hall_.recesses) : 0;
    const bool goes_round =
        hall_.form == HallForm::pavilion ||
        (hall_.recesses[0] > 0 && hall_.columns[1] - hall_.columns[0] < 0.8 * hall_.usualBay());
    std::vector<Bay> bays;
    std::vector<std::pair<Terminal, std::array<facade::MaskedImage, 2>>> parts;
    std::array<Palette, 2> palettes;
    const auto add = [&](const std::string& name, CellKind kind, const Box2& box, double depth) {
      const auto& [terminal, both] =
          parts.emplace_back(Terminal{name, kind, Sizing::fixed, box.sizes()},
                             bothSidesOf(tier, box, depth, kind == CellKind::window));
      std::ranges::for_each(both, [&](const facade::MaskedImage& one) {
        palettes[kind == CellKind::window ? 1 : 0].add(one);
      });
    };
    for (std::size_t i = 0; 2 * i + 1 < columns.size(); ++i) {
      Bay& bay = bays.emplace_back(
          Bay{index == 0 ? std::to_string(i + 1) : fmt::format("{}_{}", index + 1, i + 1),
              columns[i + 1] - columns[i], index == 0 ? hall_.recesses[i] : recess});
      bay.trim = i == 0 && goes_round ? std::min(hall_.spread() * bay.recess,
                                                 bay.width / (columns.size() == 2 ? 3 : 1))
                                      : 0;
      bay.has_room = tier.room_top_z > tier.foot_z && bay.trim < 0.85 * bay.width;
      add("lintel" + bay.suffix, CellKind::trim,
          {Vec2(columns[i], tier.room_top_z), Vec2(columns[i + 1], tier.lintel_top_z)},
          -0.8 * hall_.column_radius);
      if (bay.has_room) {
        add("room" + bay.suffix, CellKind::window,
            {Vec2(columns[i] + bay.trim, tier.foot_z),
             Vec2(columns[i + 1] - (columns.size() == 2 ? bay.trim : 0), tier.room_top_z)},
            bay.recess);
      }
    }
    for (const auto& [own, both] : parts) {
      const bool is_room = own.kind == CellKind::window;
      terminals_.push_back(
          picturedTerminal(own.name, own.kind, own.sizing, own.size_m,
                           {completedFromMirror(both[0], both[1], palettes[is_room ? 1 : 0])}));
      terminals_.back().patch()->relief.depth_m = is_room ? 0 : 0.8 * hall_.column_radius;
    }
    return bays;
  }

  /// `trims` says at which of its ends the wall stops short.
  std::string addBayRule(const std::string& name, const Bay& bay, const HallTier& tier,
                         const Vec2& trims) {
    std::string room = "NIL";
    const double cut = bay.trim * trims.sum();
    if (bay.has_room && bay.recess > 0) {
      const std::string inset =
          cut > 0 ? fmt::format(" s(max(scope.sx - {:.3f}, 0), '1, 0)", cut) : "";
      room = fmt::format("t({:.3f}, 0, -{:.3f}){} [ Shade ] i(\"room{}\")", bay.trim * trims[0],
                         bay.recess, inset, bay.suffix);
    } else if (const double depth = std::ranges::max(hall_.recesses); bay.has_room) {
      const std::string behind =
          depth > 0 && &tier == hall_.tiers.data() && !name.starts_with("End")
              ? fmt::format(
                    "[ t(0.05, 0, -{0:.3f}) s(scope.sx - 0.1, '1, {0:.3f} - 0.05) i(\"partition\") "
                    "] ",
                    depth)
              : "";
      room = fmt::format("{}i(\"room{}\")", behind, bay.suffix);
    }
    if (bay.recess > 0) {
      room.insert(0, fmt::format("[ r(-90, 0, 0) s('1, {:.3f}, 0) i(\"paving\") ] ", bay.recess));
    }
    rules_ +=
        tier.room_top_z > tier.foot_z
            ? fmt::format("{} --> split(y) {{ ~1 : [ Column ] {} | lintel : i(\"lintel{}\") }}\n",
                          name, room, bay.suffix)
            : fmt::format("{} --> i(\"lintel{}\")\n", name, bay.suffix);
    return fmt::format("~{:.3f} : {}", bay.width, name);
  }

  void addStorey(std::size_t index) {
    const HallTier& tier = hall_.tiers[index];
    const std::vector<Bay> bays = addBays(index);
    const std::size_t count = columnsOf(tier).size() - 1;
    std::vector<std::string> parts(count);
    // The bay beside the end one repeats, so that the middle and the ends stay as they are.
    const std::size_t usual = count > 3 ? 1 : 0;
    for (std::size_t i = 0; i < bays.size(); ++i) {
      const Bay& bay = bays[i];
      parts[i] = parts[count - 1 - i] =
          addBayRule("Bay" + bay.suffix, bay, tier, {1, count == 1 ? 1 : 0});
      if (bay.trim > 0 && count > 1) {
        parts[count - 1 - i] = addBayRule("LastBay" + bay.suffix, bay, tier, {0, 1});
      }
    }
    const bool goes_round = bays[0].trim > 0 && count > 2;
    const std::size_t repeated = goes_round ? 1 : usual;
    const std::string end =
        goes_round ? fmt::format("{} | {{ {} }}* | {}", parts.front(), parts[1], parts.back()) : "";
    parts[repeated] = "{ " + parts[repeated] + " }*";
    parts[count - 1 - repeated] =
        2 * repeated + 1 == count ? parts[repeated] : "{ " + parts[count - 1 - repeated] + " }*";
    const std::string number = index == 0 ? "" : std::to_string(index + 1);
    const std::string front = fmt::format("fit(x) {{ {} }}", fmt::join(parts, " | "));
    if (hall_.form == HallForm::pavilion) {
      rules_ += fmt::format("Storey{} --> {}\n", number, front);
      return;
    }
    const Bay walled{bays[0].suffix, bays[0].width, 0, 0, bays[0].has_room};
    const std::string ends =
        goes_round ? end : "{ " + addBayRule("EndBay" + number, walled, tier, {0, 0}) + " }*";
    rules_ += fmt::format(
        "Storey{0} --> choose {{\n    entrance front(outer, outer, {1:.1f}) : Front{0} | "
        "back(outer, outer, {1:.1f}) : Front{0} |\n"
        "    left(outer, outer, {2:.1f}) : End{0}\n}}\nFront{0} --> {3}\nEnd{0} --> fit(x) {{ {4} "
        "}}\n",
        number, std::max(2 * (hall_.half_width + tier.wall_out), 0.1),
        std::max(2 * (hall_.half_depth + tier.wall_out), 0.1), front, ends);
  }

  const Hall& hall_;
  const Image& photo_;
  HallColours colours_;
  std::vector<Terminal> terminals_;
  std::string rules_;
};

}  // namespace

Style styleOf(const Hall& hall, const Image& photo) {
  return Stylist(hall, photo).style();
}

}  // namespace mullion::stripes
