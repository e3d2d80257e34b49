#pragma once

#include <map>

#include "mullion/export.h"
#include "workflows/district/lots.h"
#include "workflows/district/roofs.h"

namespace mullion::district {

struct TownStyle {
  Style style;
  /// Of the style property; none for a style that shares the other buildings.
  std::vector<std::string> values;
};

/// Lots with their styles and heights. It makes any of their buildings on demand, on any thread.
class TownPlan {
 public:
  /// With no styles, the buildings are bare. Throws Error with the file's name and the cause.
  TownPlan(const std::filesystem::path& path, std::vector<TownStyle> styles,
           const DistrictOptions& options, const Progress& progress = {});

  const DistrictReport& report() const { return lots_.report; }
  Building building(std::size_t index) const;
  Document document(const Progress& progress = {}) const;
  ExportReport exportTo(const std::filesystem::path& path, const ExportOptions& options,
                        InputFiles inputs = {}, const Progress& progress = {}) const;

 private:
  struct Plot {
    Box2 bounds;
    std::size_t style = 0;
    RoofShape roof = RoofShape::flat;
    double eaves_m = 0;
    double rise_m = 0;
  };

  std::size_t styleOf(const Lot& lot, std::uint64_t seed) const;
  Plot plotOf(const Lot& lot, const DistrictOptions& options);
  double wallHeightOf(std::size_t style, double floors);
  std::vector<std::size_t> neighboursOf(std::size_t index) const;
  std::vector<PartyWall> partyWallsOf(const Region& part, double eaves_m,
                                      const std::vector<std::size_t>& neighbours) const;
  void addRoofs(std::size_t index, const Region& part, const Vec2& middle,
                const std::string& suffix, Massing& massing) const;

  InputFiles originals_;
  Lots lots_;
  std::vector<TownStyle> styles_;
  /// One for each lot.
  std::vector<Plot> plots_;
  /// The lots that reach into each square of a grid.
  std::map<std::pair<int, int>, std::vector<std::size_t>> grid_;
  /// For each style that has been tried: the levels of a tall building's floors.
  std::map<std::size_t, std::vector<double>> levels_;
};

}  // namespace mullion::district
