#include <algorithm>
#include <map>
#include <set>

#include "core/elements/openings.h"
#include "core/elements/storeys.h"
#include "core/json/field.h"
#include "formats/earth.h"
#include "formats/export_job.h"
#include "formats/json_text.h"

namespace mullion::formats {
namespace {

constexpr double units_per_m = 1000;

/// A flat polygon with its holes, counter-clockwise from outside.
struct Patch {
  std::vector<std::vector<Vec3>> rings;
  /// An index of the geometry's surfaces.
  std::size_t surface = 0;
};

struct Geometry {
  std::string level;
  Json surfaces = Json::array();
  std::vector<Patch> patches;

  std::size_t add(std::string_view type, const Frame& frame, const Region& region) {
    for (const Region& island : islandsOf(region)) {
      Patch& patch = patches.emplace_back(Patch{.surface = surfaces.size()});
      for (const Ring& ring : island) {
        std::ranges::transform(ring, std::back_inserter(patch.rings.emplace_back()),
                               [&](const Vec2& point) { return frame.toWorld(point); });
      }
    }
    surfaces.push_back({{"type", type}});
    return surfaces.size() - 1;
  }
};

struct CityBuilding {
  std::string name;
  Box3 bounds;
  int floors = 0;
  std::vector<Geometry> geometries;
};

std::string_view typeOf(const Face& face) {
  if (face.isRoof()) {
    return "RoofSurface";
  }
  return face.surface == Surface::bottom ? "OuterCeilingSurface" : "WallSurface";
}

/// A pitched roof leaves a rim of a millimetre or two on its block's top, which is no surface.
Region outlineOf(const Face& face) {
  constexpr double least_width_m = 0.01;
  return face.surface == Surface::top && face.area() < least_width_m * face.size.sum()
             ? Region()
             : face.outline();
}

void addGround(const std::vector<Solid>& solids, Geometry& geometry) {
  const double ground = boundsOf(solids).min().z();
  const Frame under{{0, 0, ground}, Vec3::UnitX(), -Vec3::UnitY(), -Vec3::UnitZ()};
  Region region;
  for (const Solid& solid : solids) {
    if (solid.bounds().min().z() < ground + 0.01) {
      std::ranges::move(solid.regionOf(solid.face("bottom"), under), std::back_inserter(region));
    }
  }
  geometry.add("GroundSurface", under, unite(region));
}

/// The faces with their windows and doors. Nothing if there are none of those.
std::optional<Geometry> withOpenings(const SiteBuilding& building) {
  Geometry geometry{"3"};
  for (const DressedFace& dressed : building.elements.faces) {
    const std::vector<Opening> openings = openingsOf(building.elements, dressed);
    Region holes;
    std::ranges::transform(openings, std::back_inserter(holes),
                           [](const Opening& opening) { return ringOf(opening.box); });
    const Face& face = dressed.face;
    const std::size_t wall =
        geometry.add(typeOf(face), face.frame, subtract(outlineOf(face), holes));
    for (const Opening& opening : openings) {
      const std::size_t child = geometry.add(opening.kind == CellKind::door ? "Door" : "Window",
                                             face.frame, {ringOf(opening.box)});
      geometry.surfaces[child]["parent"] = wall;
      geometry.surfaces[wall]["children"].push_back(child);
    }
  }
  if (geometry.surfaces.size() == building.elements.faces.size()) {
    return std::nullopt;
  }
  addGround(building.elements.solids, geometry);
  return geometry;
}

CityBuilding cityBuildingOf(const SiteBuilding& building, Detail detail) {
  CityBuilding city{building.name, boundsOf(building.elements.solids),
                    static_cast<int>(knownStoreysOf(building.elements).size())};
  Geometry& shell = city.geometries.emplace_back(Geometry{"2"});
  for (const Face& face : exposedFaces(building.elements.solids)) {
    shell.add(typeOf(face), face.frame, outlineOf(face));
  }
  addGround(building.elements.solids, shell);
  if (std::optional<Geometry> fine =
          detail == Detail::full ? withOpenings(building) : std::nullopt) {
    city.geometries.push_back(std::move(*fine));
  }
  return city;
}

class CityWriter {
 public:
  explicit CityWriter(const Site& site) : site_(site) {
    if (site.place) {
      local_ = ReferenceSystem::around(*site.place);
      map_ = site.reference_system.empty() ? ReferenceSystem::utmAt(*site.place)
                                           : ReferenceSystem(site.reference_system);
      origin_.head<2>() = map_->fromPlace(*site.place).array().round();
      const auto way = [&](const Vec2& step) -> Vec2 {
        return map_->fromPlace(local_->toPlace(step)) - map_->fromPlace(*site.place);
      };
      mirrors_ = cross(way(Vec2::UnitX()), way(Vec2::UnitY())) < 0;
    }
  }

  void add(const CityBuilding& building) {
    known_.clear();
    Json object{{"type", "Building"},
                {"attributes",
                 {{"name", building.name},
                  {"measuredHeight",
                   std::round(units_per_m * building.bounds.sizes().z()) / units_per_m}}}};
    if (building.floors > 0) {
      object["attributes"]["storeysAboveGround"] = building.floors;
    }
    for (const Geometry& geometry : building.geometries) {
      object["geometry"].push_back(jsonOf(geometry));
    }
    std::string id = building.name;
    for (std::size_t copy = objects_.items() + 1; !ids_.insert(id).second; ++copy) {
      id = fmt::format("{} {}", building.name, copy);
    }
    objects_.addItem(textOf(id) + ":" + textOf(object));
  }

  void finish(ExportJob& job) {
    Json head{
        {"type", "CityJSON"},
        {"version", "2.0"},
        {"transform",
         {{"scale", numbersOf(Vec3::Constant(1 / units_per_m))},
          {"translate", numbersOf(origin_)}}},
        {"metadata",
         {{"geographicalExtent",
           numbersOf(
               (Eigen::Matrix<double, 3, 2>() << extent_.min(), extent_.max()).finished())}}}};
    if (map_) {
      head["metadata"]["referenceSystem"] =
          "https://www.opengis.net/def/crs/EPSG/0/" + map_->epsgCode();
    } else {
      job.report.notes.emplace_back(
          "The project has no place on the earth, so there is no reference system.");
    }
    std::string text = textOf(head);
    text.pop_back();
    const Spool start(text + R"(,"CityObjects":{)");
    const Spool middle(R"(},"vertices":[)");
    const Spool end("]}\n");
    job.files.add(job.path, {&start, &objects_, &middle, &vertices_, &end});
  }

 private:
  std::size_t indexOf(Vec3 point) {
    point.z() += site_.ground_m;
    if (local_ && map_) {
      point.head<2>() = map_->fromPlace(local_->toPlace(point.head<2>() - site_.place_at));
    }
    const Vec3 units = (units_per_m * (point - origin_)).array().round();
    const std::array<long long, 3> key{std::llround(units.x()), std::llround(units.y()),
                                       std::llround(units.z())};
    if (!known_.contains(key)) {
      known_[key] = vertices_.addItem(fmt::format("[{},{},{}]", key[0], key[1], key[2]));
      extent_.extend(origin_ + units / units_per_m);
    }
    return known_[key];
  }

  /// Empty if nothing is left of it after rounding.
  std::vector<std::size_t> indicesOf(const std::vector<Vec3>& ring) {
    std::vector<std::size_t> indices;
    for (const Vec3& point : ring) {
      if (const std::size_t index = indexOf(point); std::ranges::count(indices, index) == 0) {
        indices.push_back(index);
      }
    }
    return indices.size() < 3 ? std::vector<std::size_t>() : indices;
  }

  Json jsonOf(const Geometry& geometry) {
    Json boundaries = Json::array();
    Json values = Json::array();
    for (const Patch& patch : geometry.patches) {
      std::vector<std::vector<std::size_t>> rings(patch.rings.size());
      std::ranges::transform(patch.rings, rings.begin(),
                             [&](const auto& ring) { return indicesOf(ring); });
      if (!rings.empty() && !rings.front().empty()) {
        std::erase(rings, std::vector<std::size_t>());
        if (mirrors_) {
          std::ranges::for_each(rings, std::ranges::reverse);
        }
        boundaries.push_back(rings);
        values.push_back(patch.surface);
      }
    }
    return {{"type", "MultiSurface"},
            {"lod", geometry.level},
            {"boundaries", boundaries},
            {"semantics", {{"surfaces", geometry.surfaces}, {"values", values}}}};
  }

  const Site& site_;
  std::optional<ReferenceSystem> local_;
  std::optional<ReferenceSystem> map_;
  Vec3 origin_ = Vec3::Zero();
  /// Whether the map's axes are left-handed, as Krovak's are.
  bool mirrors_ = false;
  Box3 extent_;
  Spool objects_;
  Spool vertices_;
  std::set<std::string> ids_;
  /// The vertices of the building in hand.
  std::map<std::array<long long, 3>, std::size_t> known_;
};

}  // namespace

void writeCityJson(ExportJob& job) {
  CityWriter writer(job.site);
  streamBuildings(
      job.site, job.buildings, job.progress,
      [&](const SiteBuilding& building) { return cityBuildingOf(building, job.detail); },
      [&](const CityBuilding& building) { writer.add(building); });
  writer.finish(job);
}

}  // namespace mullion::formats
