#include "workflows/district/town_plan.h"

#include <algorithm>
#include <set>

#include "core/base/jobs.h"
#include "core/base/random.h"
#include "core/base/rounding.h"
#include "core/base/text.h"
#include "document/edits/new_buildings.h"
#include "workflows/design.h"
#include "workflows/exporting.h"
#include "workflows/mesh_building.h"

namespace mullion::district {
namespace {

constexpr double usual_storey_m = 3.2;
constexpr double trial_height_m = 90;
/// A wall with a neighbour this near is a party wall.
constexpr double party_gap_m = 0.5;

std::vector<std::pair<int, int>> squaresUnder(const Box2& box) {
  constexpr double side_m = 50;
  const Eigen::Array2i low = ((box.min().array() - party_gap_m) / side_m).floor().cast<int>();
  const Eigen::Array2i high = ((box.max().array() + party_gap_m) / side_m).floor().cast<int>();
  std::vector<std::pair<int, int>> squares;
  for (int x = low.x(); x <= high.x(); ++x) {
    for (int y = low.y(); y <= high.y(); ++y) {
      squares.emplace_back(x, y);
    }
  }
  return squares;
}

/// Too small or too thin for a room.
bool isSliver(const Region& part) {
  double perimeter = 0;
  for (const Ring& ring : part) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      perimeter += (ring[(i + 1) % ring.size()] - ring[i]).norm();
    }
  }
  return area(part) / perimeter < 0.6;
}

RoofShape shapeOf(Roof roof, const Style& style) {
  const std::map<BlockKind, Roof> own{{BlockKind::box, Roof::flat},
                                      {BlockKind::gable, Roof::gable},
                                      {BlockKind::hip, Roof::hip},
                                      {BlockKind::mansard, Roof::mansard}};
  const std::map<Roof, RoofShape> shapes{{Roof::flat, RoofShape::flat},
                                         {Roof::gable, RoofShape::gable},
                                         {Roof::hip, RoofShape::hip},
                                         {Roof::mansard, RoofShape::mansard}};
  return shapes.at(roof == Roof::of_style ? own.at(style.roof().kind) : roof);
}

}  // namespace

TownPlan::TownPlan(const std::filesystem::path& path, std::vector<TownStyle> styles,
                   const DistrictOptions& options, const Progress& progress)
    : styles_(std::move(styles)) {
  if (const double height = options.default_height_m.value_or(1);
      std::isnan(height) || height < 0.5 || height > 1000) {
    fail("the default height must be from 0.5 to 1000 m");
  }
  if (options.style_property.empty() &&
      std::ranges::any_of(styles_, [](const TownStyle& style) { return !style.values.empty(); })) {
    fail("a style is for certain values, but no property is named to hold them");
  }
  mullion::report(progress, "Reading footprints", 0);
  originals_.add(path);
  lots_ = readLots(path, options);
  if (styles_.empty()) {
    styles_.push_back({Style::bare()});
  }
  for (TownStyle& style : styles_) {
    style.style = workflows::dressingOf(style.style).withFacePictures({});
  }
  for (const Lot& lot : lots_.lots) {
    for (const std::pair<int, int>& square :
         squaresUnder(plots_.emplace_back(plotOf(lot, options)).bounds)) {
      grid_[square].push_back(plots_.size() - 1);
    }
  }
}

std::size_t TownPlan::styleOf(const Lot& lot, std::uint64_t seed) const {
  std::vector<std::size_t> named;
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < styles_.size(); ++i) {
    if (styles_[i].values.empty()) {
      open.push_back(i);
    } else if (std::ranges::count(styles_[i].values, lowerCase(lot.style_value), lowerCase) > 0) {
      named.push_back(i);
    }
  }
  const std::vector<std::size_t>& choices = named.empty() ? open : named;
  return choices.empty() ? 0 : choices[Random(scramble(seed) + lot.feature).index(choices.size())];
}

/// The style's own, so that the building gets that many floors.
double TownPlan::wallHeightOf(std::size_t style, double floors) {
  if (!levels_.contains(style)) {
    Building trial = boxBuilding({12, 12, trial_height_m}, {});
    trial.style = styles_[style].style;
    levels_[style] = elementsOf(trial).floor_levels_m;
  }
  const std::vector<double>& levels = levels_[style];
  if (levels.size() < 6) {
    return floors * usual_storey_m;
  }
  const double storey = levels[levels.size() / 2] - levels[levels.size() / 2 - 1];
  return std::max(trial_height_m - (static_cast<double>(levels.size()) - floors) * storey,
                  0.8 * floors * usual_storey_m);
}

TownPlan::Plot TownPlan::plotOf(const Lot& lot, const DistrictOptions& options) {
  constexpr double shed_m2 = 40;
  Plot plot{lot.bounds(), styleOf(lot, options.seed)};
  const std::optional<RoofShape> tagged = roofShapeOf(lot.roof_shape);
  if (!tagged && !lot.roof_shape.empty()) {
    lots_.warn(lot,
               fmt::format("its roof:shape '{}' is unknown, and is passed over", lot.roof_shape));
  }
  plot.roof = tagged.value_or(shapeOf(options.roof, styles_[plot.style].style));
  double span = 0;
  double size = 0;
  for (const Region& part : lot.parts) {
    size += area(part);
    for (const Wing& wing :
         plot.roof == RoofShape::flat ? std::vector<Wing>() : wingsOf(part, plot.roof)) {
      span = std::max(span, wing.size.y());
    }
  }
  const std::optional<double> height =
      lot.height_m || lot.levels ? lot.height_m : options.default_height_m;
  const double walls =
      wallHeightOf(plot.style, lot.levels.value_or(lot.is_shed || size < shed_m2 ? 1 : 4));
  if (span > 0) {
    const double usual = lot.roof_levels.value_or(0) > 0
                             ? lot.roof_levels.value_or(0) * usual_storey_m
                             : usualRiseOf(plot.roof, span);
    plot.rise_m = lot.roof_height_m.value_or(std::min(usual, height.value_or(2 * walls) / 2.5));
    plot.rise_m = toMillimetres(std::min(plot.rise_m, 0.9 * height.value_or(plot.rise_m + 1000)));
  }
  plot.rise_m = plot.rise_m < 0.2 ? 0 : plot.rise_m;
  // A height includes the roof, and levels do not.
  plot.eaves_m = toMillimetres(height ? *height - plot.rise_m : walls);
  return plot;
}

std::vector<std::size_t> TownPlan::neighboursOf(std::size_t index) const {
  std::set<std::size_t> near;
  for (const std::pair<int, int>& square : squaresUnder(plots_[index].bounds)) {
    for (const std::size_t other : grid_.at(square)) {
      if (other != index &&
          plots_[other].bounds.exteriorDistance(plots_[index].bounds) < party_gap_m) {
        near.insert(other);
      }
    }
  }
  return {near.begin(), near.end()};
}

std::vector<PartyWall> TownPlan::partyWallsOf(const Region& part, double eaves_m,
                                              const std::vector<std::size_t>& neighbours) const {
  constexpr double step_m = 0.4;
  const auto height_at = [&](const Vec2& point) {
    double height = 0;
    for (const std::size_t other : neighbours) {
      const auto holds = [&](const Region& region) { return contains(region, point); };
      if (plots_[other].bounds.contains(point) &&
          std::ranges::any_of(lots_.lots[other].parts, holds)) {
        height = std::max(height, plots_[other].eaves_m);
      }
    }
    return std::min(height, eaves_m);
  };
  std::vector<PartyWall> walls;
  std::size_t side = 0;
  for (const Ring& ring : neighbours.empty() ? Region() : part) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const std::string face = fmt::format("side{}", side++);
      const Vec2 along = ring[(i + 1) % ring.size()] - ring[i];
      const Vec2 start = ring[i] + party_gap_m * Vec2(along.y(), -along.x()).normalized();
      const int steps = std::max(static_cast<int>(along.norm() / step_m), 1);
      for (int step = 0, first = 0; step < steps; ++step) {
        const double height = height_at(start + along * (step + 0.5) / steps);
        if (step + 1 < steps && height_at(start + along * (step + 1.5) / steps) == height) {
          continue;
        }
        if (height > 0) {
          walls.push_back({face, toThousandths(1.0 * first / steps),
                           toThousandths((step + 1.0) / steps), height});
        }
        first = step + 1;
      }
    }
  }
  std::erase_if(walls, [](const PartyWall& wall) { return wall.to <= wall.from; });
  return walls;
}

void TownPlan::addRoofs(std::size_t index, const Region& part, const Vec2& middle,
                        const std::string& suffix, Massing& massing) const {
  const Plot& plot = plots_[index];
  const std::vector<Wing> wings = wingsOf(part, plot.roof);
  double span = 0;
  for (const Wing& wing : wings) {
    span = std::max(span, wing.size.y());
  }
  std::size_t count = 0;
  for (Wing wing : wings) {
    // Wings have one pitch, so that their slopes run into each other.
    const double rise = std::max(plot.rise_m * wing.size.y() / span, 0.2);
    wing.middle -= middle;
    if (lots_.lots[index].is_ridge_across && plot.roof == RoofShape::gable) {
      wing = {wing.middle, {-wing.way.y(), wing.way.x()}, wing.size.reverse()};
    }
    for (Block& block : roofOn(wing, plot.roof, rise)) {
      block.name =
          ++count == 1 ? fmt::format("roof{}", suffix) : fmt::format("roof{}_{}", suffix, count);
      block.parent = "main";
      block.position[2] =
          Expression::parse("height").plus(block.position[2].evaluate(NamedValues()));
      massing.blocks.push_back(std::move(block));
    }
  }
}

Building TownPlan::building(std::size_t index) const {
  const Lot& lot = lots_.lots[index];
  const Plot& plot = plots_[index];
  const Vec2 middle = plot.bounds.center().array().round();
  const std::vector<std::size_t> neighbours = neighboursOf(index);
  Building building{.name = lot.name(), .style = styles_[plot.style].style};
  building.massing.parameters = {{.name = "height", .value = plot.eaves_m, .free = true}};
  for (std::size_t i = 0; i < lot.parts.size(); ++i) {
    const Region& part = lot.parts[i];
    const std::string suffix = i == 0 ? "" : std::to_string(i + 1);
    Block block{.name = i == 0 ? "main" : fmt::format("part{}", suffix),
                .kind = BlockKind::prism,
                .parent = i == 0 ? "" : "main",
                .size = {0.0, 0.0, Expression::parse("height")},
                .plain = isSliver(part),
                .party_walls = partyWallsOf(part, plot.eaves_m, neighbours)};
    if (i == 0) {
      block.position = {middle.x(), middle.y(), 0.0};
    }
    for (const Ring& ring : part) {
      std::ranges::transform(
          ring, std::back_inserter(block.footprint.emplace_back()), [&](const Vec2& corner) {
            return std::array<Expression, 2>{toMillimetres(corner.x() - middle.x()),
                                             toMillimetres(corner.y() - middle.y())};
          });
    }
    building.massing.blocks.push_back(std::move(block));
    if (plot.rise_m > 0) {
      addRoofs(index, part, middle, suffix, building.massing);
    }
  }
  try {
    validate(building.massing);
  } catch (const Error&) {
    // A footprint too small or too broken up for its roof is still a building.
    std::erase_if(building.massing.blocks,
                  [](const Block& block) { return block.kind != BlockKind::prism; });
    building.massing.parameters.front().value += plot.rise_m;
  }
  return building;
}

Document TownPlan::document(const Progress& progress) const {
  Document document{.buildings = std::vector<Building>(plots_.size()),
                    .datum = lots_.datum,
                    .originals = originals_};
  parallelFor(plots_.size(), progress, "Raising buildings",
              [&](std::size_t i) { document.buildings[i] = building(i); });
  completeIds(document);
  return document;
}

ExportReport TownPlan::exportTo(const std::filesystem::path& path, const ExportOptions& options,
                                InputFiles inputs, const Progress& progress) const {
  formats::Site site = workflows::siteAt(lots_.datum);
  for (const Plot& plot : plots_) {
    Box3& box = site.bounds.emplace_back(Vec3::Zero(), Vec3(0, 0, plot.eaves_m + plot.rise_m));
    box.min().head<2>() = plot.bounds.min();
    box.max().head<2>() = plot.bounds.max();
  }
  site.building = [this](std::size_t index) {
    const Building own = building(index);
    return formats::SiteBuilding{own.name, elementsOf(own)};
  };
  inputs.add(originals_);
  return formats::exportSite(site, path, options, inputs, progress);
}

}  // namespace mullion::district
