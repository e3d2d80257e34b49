// The first promise, for `include/mullion`: this is how a program of the first release sees it, and
// it must go on compiling. Add to it; change nothing.

#include <gmock/gmock.h>

#include <type_traits>

#include "mullion/aerial.h"
#include "mullion/building_style.h"
#include "mullion/calibration.h"
#include "mullion/district.h"
#include "mullion/error.h"
#include "mullion/export.h"
#include "mullion/facade.h"
#include "mullion/interruption.h"
#include "mullion/look.h"
#include "mullion/progress.h"
#include "mullion/project.h"
#include "mullion/reports.h"
#include "mullion/samples.h"
#include "mullion/stripes.h"
#include "mullion/text.h"

namespace mullion::test {
namespace {

using Path = std::filesystem::path;
using Paths = std::vector<Path>;
using Sentences = std::vector<std::string>;

template <typename... Enum>
constexpr bool inOrder(Enum... values) {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}

/// A struct starts with fields of these types, in this order.
template <typename Struct, typename... Types>
struct Fields {
  static constexpr bool are(Types Struct::*... /*members*/) {
    return requires(Types... values) { Struct{values...}; };
  }
};

static_assert(Fields<AerialOptions, std::filesystem::path, Points, std::filesystem::path,
                     std::optional<double>, bool>::are(&AerialOptions::images,
                                                       &AerialOptions::footprint,
                                                       &AerialOptions::footprint_file,
                                                       &AerialOptions::ground_m,
                                                       &AerialOptions::signals_only));
static_assert(Fields<RewriteInfo, std::string, double, int, double, double, double>::are(
    &RewriteInfo::shape, &RewriteInfo::from_m, &RewriteInfo::side, &RewriteInfo::a, &RewriteInfo::b,
    &RewriteInfo::c));
static_assert(Fields<TierInfo, double, double, std::string>::are(&TierInfo::from_m, &TierInfo::to_m,
                                                                 &TierInfo::contour));
static_assert(Fields<AerialReport, double, double, std::vector<TierInfo>, std::vector<RewriteInfo>,
                     CaptureReport>::are(&AerialReport::height_m, &AerialReport::storey_m,
                                         &AerialReport::tiers, &AerialReport::rewrites,
                                         &AerialReport::capture));
static_assert(Fields<PhotoCalibration, int, int, double, double, double, Matrix3,
                     std::array<double, 3>, Matrix3, std::array<int, 3>, std::vector<std::string>>::
                  are(&PhotoCalibration::width, &PhotoCalibration::height,
                      &PhotoCalibration::focal_px, &PhotoCalibration::focal_deviation,
                      &PhotoCalibration::k1, &PhotoCalibration::camera_from_world,
                      &PhotoCalibration::horizon, &PhotoCalibration::vanishing_points,
                      &PhotoCalibration::edges, &PhotoCalibration::assumptions));
static_assert(Fields<DistrictOptions, std::string, std::string, std::optional<double>, Roof,
                     std::string, std::uint64_t, double>::are(&DistrictOptions::reference_system,
                                                              &DistrictOptions::height_property,
                                                              &DistrictOptions::default_height_m,
                                                              &DistrictOptions::roof,
                                                              &DistrictOptions::style_property,
                                                              &DistrictOptions::seed,
                                                              &DistrictOptions::ground_m));
static_assert(Fields<DistrictStyle, BuildingStyle, std::vector<std::string>>::are(
    &DistrictStyle::style, &DistrictStyle::values));
static_assert(Fields<SkippedFeature, std::size_t, std::string, std::string>::are(
    &SkippedFeature::index, &SkippedFeature::id, &SkippedFeature::cause));
static_assert(
    Fields<DistrictReport, std::size_t, std::vector<SkippedFeature>, std::vector<std::string>>::are(
        &DistrictReport::features, &DistrictReport::skipped, &DistrictReport::warnings));
static_assert(inOrder(UpAxis::y, UpAxis::z));
static_assert(inOrder(Format::glb, Format::gltf, Format::obj, Format::dae, Format::cityjson,
                      Format::cga, Format::dxf, Format::svg, Format::png, Format::colmap,
                      Format::tiles));
static_assert(inOrder(Detail::full, Detail::flat));
static_assert(inOrder(Projection::front, Projection::right, Projection::back, Projection::left,
                      Projection::roof, Projection::plan));
static_assert(Fields<ExportOptions, std::optional<Format>, UpAxis, std::optional<Detail>,
                     std::optional<Projection>, double, int, int>::are(&ExportOptions::format,
                                                                       &ExportOptions::up,
                                                                       &ExportOptions::detail,
                                                                       &ExportOptions::view,
                                                                       &ExportOptions::scale,
                                                                       &ExportOptions::part,
                                                                       &ExportOptions::parts));
static_assert(
    Fields<ExportReport, std::size_t, std::optional<double>, std::vector<std::string>>::are(
        &ExportReport::buildings, &ExportReport::pixels_per_m, &ExportReport::notes));
static_assert(Fields<FacadeCell, std::string, std::optional<int>, std::array<double, 4>, bool>::are(
    &FacadeCell::kind, &FacadeCell::group, &FacadeCell::box, &FacadeCell::is_doubtful));
static_assert(Fields<FacadeGroup, std::string, std::string, bool>::are(&FacadeGroup::name,
                                                                       &FacadeGroup::sizing,
                                                                       &FacadeGroup::is_diffuse));
static_assert(Fields<FacadeLayout, std::vector<FacadeCell>, std::vector<FacadeGroup>,
                     std::vector<std::array<double, 4>>, double>::are(&FacadeLayout::cells,
                                                                      &FacadeLayout::groups,
                                                                      &FacadeLayout::floors,
                                                                      &FacadeLayout::pixels_per_m));
static_assert(inOrder(Look::photo, Look::labels, Look::clay, Look::wire, Look::ink, Look::rules));
static_assert(inOrder(Sky::clear, Sky::clouds, Sky::overcast, Sky::evening));
static_assert(inOrder(Roof::of_style, Roof::flat, Roof::gable, Roof::hip, Roof::mansard));
static_assert(Fields<SolveOptions, bool, std::optional<double>, bool>::are(
    &SolveOptions::from_scratch, &SolveOptions::snap_px, &SolveOptions::marks_only));
static_assert(Fields<CaptureOptions, bool, bool>::are(&CaptureOptions::cameras_only,
                                                      &CaptureOptions::blocks_only));
static_assert(
    Fields<RenderOptions, Look, std::string, double, std::optional<double>,
           std::optional<std::array<int, 2>>, bool, std::optional<Sky>,
           std::optional<std::array<double, 2>>, std::optional<double>, std::optional<double>,
           std::optional<double>>::are(&RenderOptions::look, &RenderOptions::from_photo,
                                       &RenderOptions::azimuth_degrees,
                                       &RenderOptions::elevation_degrees, &RenderOptions::size,
                                       &RenderOptions::camera_only, &RenderOptions::sky,
                                       &RenderOptions::sun_degrees, &RenderOptions::lamp_distance_m,
                                       &RenderOptions::ink_threshold, &RenderOptions::line_weight));
static_assert(Fields<MeshOptions, std::optional<double>, std::optional<UpAxis>>::are(
    &MeshOptions::metres_per_unit, &MeshOptions::up));
static_assert(
    Fields<MeshReport, double, bool, UpAxis, bool, std::vector<std::vector<int>>, std::vector<int>,
           std::vector<std::string>>::are(&MeshReport::metres_per_unit,
                                          &MeshReport::unit_is_guessed, &MeshReport::up,
                                          &MeshReport::up_is_guessed, &MeshReport::grids,
                                          &MeshReport::rings, &MeshReport::warnings));
static_assert(
    Fields<CameraInfo, Matrix3, std::array<double, 5>, Matrix3, std::array<double, 3>>::are(
        &CameraInfo::intrinsics, &CameraInfo::distortion, &CameraInfo::camera_from_world,
        &CameraInfo::centre));
static_assert(Fields<PhotoInfo, std::string, int, int, std::optional<CameraInfo>, std::size_t,
                     std::optional<double>, std::filesystem::path,
                     bool>::are(&PhotoInfo::name, &PhotoInfo::width, &PhotoInfo::height,
                                &PhotoInfo::camera, &PhotoInfo::marks, &PhotoInfo::rms_px,
                                &PhotoInfo::path, &PhotoInfo::is_missing));
static_assert(Fields<ParameterInfo, std::string, double, std::optional<double>, bool>::are(
    &ParameterInfo::name, &ParameterInfo::value, &ParameterInfo::deviation, &ParameterInfo::free));
static_assert(Fields<BuildingInfo, std::string, std::array<double, 3>, std::vector<ParameterInfo>,
                     std::size_t, std::size_t, std::size_t, std::size_t, std::size_t, std::size_t,
                     std::size_t, std::size_t, std::size_t,
                     std::vector<std::string>>::are(&BuildingInfo::name, &BuildingInfo::size,
                                                    &BuildingInfo::parameters,
                                                    &BuildingInfo::blocks, &BuildingInfo::floors,
                                                    &BuildingInfo::rules, &BuildingInfo::terminals,
                                                    &BuildingInfo::instances,
                                                    &BuildingInfo::windows, &BuildingInfo::doors,
                                                    &BuildingInfo::triangles,
                                                    &BuildingInfo::stored_triangles,
                                                    &BuildingInfo::guessed_faces));
static_assert(Fields<ProjectInfo, std::string, std::vector<PhotoInfo>, std::vector<BuildingInfo>,
                     std::string>::are(&ProjectInfo::credit, &ProjectInfo::photos,
                                       &ProjectInfo::buildings, &ProjectInfo::scale_basis));
static_assert(Fields<MarkInfo, std::string, std::string, std::optional<double>, bool>::are(
    &MarkInfo::photo, &MarkInfo::line, &MarkInfo::rms_px, &MarkInfo::wrong));
static_assert(Fields<GapInfo, std::string, std::string>::are(&GapInfo::subject, &GapInfo::advice));
static_assert(Fields<CaptureReport, std::vector<GapInfo>, std::vector<std::string>>::are(
    &CaptureReport::gaps, &CaptureReport::warnings));
static_assert(Fields<SolveReport, double, std::vector<MarkInfo>, std::vector<GapInfo>,
                     std::vector<std::string>>::are(&SolveReport::rms_px, &SolveReport::marks,
                                                    &SolveReport::gaps, &SolveReport::warnings));
static_assert(Fields<SampleInfo, std::string, std::string, std::string, bool>::are(
    &SampleInfo::name, &SampleInfo::description, &SampleInfo::credit, &SampleInfo::available));
static_assert(Fields<StripesOptions, Points, std::optional<double>, std::optional<bool>,
                     std::optional<int>>::are(&StripesOptions::outline,
                                              &StripesOptions::direction_degrees,
                                              &StripesOptions::is_regular, &StripesOptions::count));
static_assert(
    Fields<StripesReport, std::vector<Points>, std::vector<int>, double, std::optional<double>,
           std::optional<std::array<double, 3>>>::are(&StripesReport::borders,
                                                      &StripesReport::interruptions,
                                                      &StripesReport::direction_degrees,
                                                      &StripesReport::focal_px,
                                                      &StripesReport::vanishing_line));
static_assert(Fields<HallOptions, std::string, int, Points, std::optional<std::array<double, 2>>,
                     std::map<std::string, std::array<double, 2>>, Points, std::optional<double>,
                     std::optional<double>, std::optional<int>,
                     std::optional<bool>>::are(&HallOptions::form, &HallOptions::sides,
                                               &HallOptions::outline, &HallOptions::far_corner,
                                               &HallOptions::bands, &HallOptions::columns,
                                               &HallOptions::width_m, &HallOptions::depth_m,
                                               &HallOptions::tile_rows,
                                               &HallOptions::has_corridor));
static_assert(Fields<HallReport, double, double, double, int, std::vector<double>, double, int,
                     std::vector<std::string>>::are(&HallReport::width_m, &HallReport::depth_m,
                                                    &HallReport::depth_assumed, &HallReport::tiers,
                                                    &HallReport::columns_m, &HallReport::corridor_m,
                                                    &HallReport::tile_rows,
                                                    &HallReport::assumptions));
static_assert(Fields<CurvedOptions, StripesOptions, std::optional<int>, std::optional<bool>, double,
                     std::optional<double>, double>::are(&CurvedOptions::floors,
                                                         &CurvedOptions::bays,
                                                         &CurvedOptions::is_symmetric,
                                                         &CurvedOptions::storey_m,
                                                         &CurvedOptions::depth_m,
                                                         &CurvedOptions::bend));
static_assert(Fields<CurvedReport, int, int, bool, Points, std::vector<std::string>>::are(
    &CurvedReport::floors, &CurvedReport::bays, &CurvedReport::is_symmetric, &CurvedReport::plan,
    &CurvedReport::assumptions));

template <typename Given, typename Wanted>
concept Is = std::is_same_v<Given, Wanted>;

// Each call is written with the fewest arguments, and with all.

template <typename Style>
concept PromisedStyle =
    requires(const Style style, const Path path, const std::string text, const Progress progress) {
      { Style::open(path) } -> Is<Style>;
      Style::open(path, progress);
      style.save(path);
      { style.rules() } -> Is<const std::string&>;
      style.saveRules(path);
      { style.withRules(text) } -> Is<Style>;
      { style.withRulesFrom(path) } -> Is<Style>;
    };
static_assert(PromisedStyle<BuildingStyle> && std::copyable<BuildingStyle>);

template <typename Made>
concept PromisedWaysIn =
    requires(const Path path, const Paths paths, const std::string name, const BuildingStyle style,
             const Progress progress, MeshReport mesh, CaptureReport capture, AerialReport aerial,
             FacadeLayout layout, HallReport hall, CurvedReport curved) {
      { Made::open(path) } -> Is<Made>;
      { Made::sample(name) } -> Is<Made>;
      Made::sample(name, true, progress);
      { Made::box({1, 2, 3}, style) } -> Is<Made>;
      Made::box({1, 2, 3}, style, Roof::hip);
      { Made::fromMesh(path) } -> Is<Made>;
      Made::fromMesh(path, MeshOptions(), &mesh, progress);
      { Made::fromPhotos(paths) } -> Is<Made>;
      Made::fromPhotos(paths, CaptureOptions(), &capture, progress);
      { Made::fromCameras(path) } -> Is<Made>;
      Made::fromCameras(path, path, CaptureOptions(), &capture, progress);
      { Made::fromAir(path, AerialOptions()) } -> Is<Made>;
      Made::fromAir(path, AerialOptions(), &aerial, progress);
      { Made::fromElevation(path) } -> Is<Made>;
      Made::fromElevation(path, &layout);
      { Made::fromHall(path, HallOptions()) } -> Is<Made>;
      Made::fromHall(path, HallOptions(), &hall, progress);
      { Made::fromCurvedFacade(path, CurvedOptions()) } -> Is<Made>;
      Made::fromCurvedFacade(path, CurvedOptions(), &curved, progress);
    };

template <typename Edited>
concept PromisedProject =
    requires(Edited project, const Edited fixed, const Path path, const Paths paths,
             const BuildingStyle style, const Progress progress) {
      project.findLayouts();
      project.findLayouts(progress);
      { project.captureStyle() } -> Is<Sentences>;
      project.captureStyle(progress);
      { project.addPhotos(paths) } -> Is<Sentences>;
      project.addPhotos(paths, progress);
      { project.relinkPhotos(paths) } -> Is<Sentences>;
      project.relinkPhotos(paths, progress);
      { project.solve() } -> Is<SolveReport>;
      project.solve(SolveOptions(), progress);
      project.setStyle(style);
      project.resize({1, 2, 3});
      fixed.save(path);
      fixed.saveUnrolled(path);
      { fixed.info() } -> Is<ProjectInfo>;
      { fixed.style() } -> Is<BuildingStyle>;
      fixed.style(progress);
      fixed.render(path);
      fixed.render(path, RenderOptions(), progress);
      { fixed.exportTo(path) } -> Is<ExportReport>;
      fixed.exportTo(path, ExportOptions(), progress);
    };
static_assert(PromisedWaysIn<Project> && PromisedProject<Project> && std::copyable<Project>);

template <typename Town>
concept PromisedDistrict =
    requires(const Town town, const Path path, const std::vector<DistrictStyle> styles,
             const Progress progress) {
      { Town::open(path, styles) } -> Is<Town>;
      Town::open(path, styles, DistrictOptions(), progress);
      { Town::isFootprints(path) } -> Is<bool>;
      { town.report() } -> Is<const DistrictReport&>;
      { town.project() } -> Is<Project>;
      town.project(progress);
      { town.exportTo(path) } -> Is<ExportReport>;
      town.exportTo(path, ExportOptions(), progress);
    };
static_assert(PromisedDistrict<District> && std::copyable<District>);

static_assert(Is<decltype(calibratePhoto(Path())), PhotoCalibration>);
static_assert(Is<decltype(findStripes(Path(), StripesOptions())), StripesReport>);
static_assert(Is<decltype(listSamples()), std::vector<SampleInfo>>);
static_assert(Is<decltype(pointsIn("")), std::vector<std::array<double, 2>>>);
static_assert(Is<decltype(metresIn("")), double>);
static_assert(Is<decltype(discardUnfinishedFiles()), void>);
static_assert(Is<Matrix3, std::array<std::array<double, 3>, 3>>);
static_assert(Is<Progress, std::function<bool(std::string_view, double)>>);
static_assert(std::is_base_of_v<std::runtime_error, Error>);

TEST(Promised, DefaultsStayAsTheyWere) {
  EXPECT_EQ(ExportOptions().up, UpAxis::y);
  EXPECT_EQ(ExportOptions().scale, 100);
  EXPECT_EQ(ExportOptions().parts, 1);
  EXPECT_EQ(RenderOptions().look, Look::photo);
  EXPECT_EQ(RenderOptions().azimuth_degrees, 32);
  EXPECT_EQ(DistrictOptions().roof, Roof::flat);
  EXPECT_EQ(HallOptions().form, "hip");
  EXPECT_EQ(CurvedOptions().storey_m, 3.5);
  EXPECT_EQ(CurvedOptions().bend, 1);
}

}  // namespace
}  // namespace mullion::test
