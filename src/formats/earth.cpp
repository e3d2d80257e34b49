#include "formats/earth.h"

#include <proj.h>

#include "core/base/error.h"

namespace mullion::formats {
namespace {

struct ProjDeleter {
  void operator()(PJ* object) const { proj_destroy(object); }
  void operator()(PJ_CONTEXT* context) const { proj_context_destroy(context); }
};
using ProjObject = std::unique_ptr<PJ, ProjDeleter>;

Vec3 onEllipsoid(const Vec2& place) {
  constexpr double radius_m = 6'378'137;
  constexpr double eccentricity_squared = 6.69437999014e-3;
  const double longitude = radians(place.x());
  const double latitude = radians(place.y());
  const double across =
      radius_m / std::sqrt(1 - eccentricity_squared * std::pow(std::sin(latitude), 2));
  return across * Vec3(std::cos(latitude) * std::cos(longitude),
                       std::cos(latitude) * std::sin(longitude),
                       (1 - eccentricity_squared) * std::sin(latitude));
}

}  // namespace

struct ReferenceSystem::State {
  std::unique_ptr<PJ_CONTEXT, ProjDeleter> context{proj_context_create()};
  ProjObject system;
  ProjObject to_place;

  Vec2 convert(PJ_DIRECTION direction, const Vec2& point) const {
    const PJ_COORD result =
        proj_trans(to_place.get(), direction, proj_coord(point.x(), point.y(), 0, HUGE_VAL));
    return {result.xy.x, result.xy.y};
  }
};

ReferenceSystem::ReferenceSystem(const std::string& name) {
  auto state = std::make_shared<State>();
  PJ_CONTEXT* context = state->context.get();
  proj_log_level(context, PJ_LOG_NONE);
  // A file must not start a download.
  proj_context_set_enable_network(context, 0);
  // PROJ takes a bare word for the nearest name that it knows.
  if (name.find_first_of(":[+") != std::string::npos) {
    state->system.reset(proj_create(context, name.c_str()));
  }
  const ProjObject places(proj_create(context, "EPSG:4326"));
  if (!places) {
    fail("PROJ's database cannot be read; install proj-data");
  }
  if (state->system && proj_is_crs(state->system.get()) != 0) {
    const ProjObject way(proj_create_crs_to_crs_from_pj(context, state->system.get(), places.get(),
                                                        nullptr, nullptr));
    state->to_place.reset(way ? proj_normalize_for_visualization(context, way.get()) : nullptr);
  }
  if (!state->to_place) {
    fail("the reference system '{}' is unknown; name one as in EPSG:3067", name);
  }
  state_ = std::move(state);
}

ReferenceSystem ReferenceSystem::around(const Vec2& place) {
  return ReferenceSystem(
      fmt::format("+proj=ortho +lon_0={} +lat_0={} +datum=WGS84 +type=crs", place.x(), place.y()));
}

ReferenceSystem ReferenceSystem::utmAt(const Vec2& place) {
  const int zone = static_cast<int>((place.x() + 180) / 6) % 60 + 1;
  return ReferenceSystem(fmt::format("EPSG:{}", (place.y() < 0 ? 32700 : 32600) + zone));
}

Vec2 ReferenceSystem::toPlace(const Vec2& point) const {
  return state_->convert(PJ_FWD, point);
}

Vec2 ReferenceSystem::fromPlace(const Vec2& place) const {
  return state_->convert(PJ_INV, place);
}

bool ReferenceSystem::covers(const Vec2& place) const {
  // Whole countries are kept in one UTM zone, far beyond its borders.
  constexpr double margin_degrees = 8;
  double west = -180;
  double south = -90;
  double east = 180;
  double north = 90;
  proj_get_area_of_use(state_->context.get(), state_->system.get(), &west, &south, &east, &north,
                       nullptr);
  east += east < west ? 360 : 0;
  return std::abs(std::remainder(place.x() - (west + east) / 2, 360)) <=
             (east - west) / 2 + margin_degrees &&
         place.y() >= south - margin_degrees && place.y() <= north + margin_degrees;
}

bool ReferenceSystem::isGeographic() const {
  const PJ_TYPE type = proj_get_type(state_->system.get());
  return type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS;
}

std::string ReferenceSystem::epsgCode() const {
  const char* authority = proj_get_id_auth_name(state_->system.get(), 0);
  return authority != nullptr && std::string_view(authority) == "EPSG"
             ? proj_get_id_code(state_->system.get(), 0)
             : "";
}

Eigen::Affine3d earthFrom(const ReferenceSystem& local, const Vec2& about) {
  constexpr double step_m = 50;
  const auto at = [&](const Vec2& offset) { return onEllipsoid(local.toPlace(about + offset)); };
  const Vec3 x = (at({step_m, 0}) - at({-step_m, 0})).normalized();
  const Vec3 up = x.cross(at({0, step_m}) - at({0, -step_m})).normalized();
  Eigen::Affine3d map = Eigen::Affine3d::Identity();
  map.linear() << x, up.cross(x), up;
  map.translation() = at(Vec2::Zero()) - map.linear().leftCols<2>() * about;
  return map;
}

}  // namespace mullion::formats
