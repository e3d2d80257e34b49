#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mullion/aerial.h"
#include "mullion/building_style.h"
#include "mullion/error.h"
#include "mullion/export.h"
#include "mullion/facade.h"
#include "mullion/look.h"
#include "mullion/progress.h"
#include "mullion/reports.h"
#include "mullion/stripes.h"

namespace mullion {

enum class Roof : std::uint8_t { of_style, flat, gable, hip, mansard };

struct SolveOptions {
  /// Forget every camera and free dimension first.
  bool from_scratch = false;
  /// First move each mark onto the photo's edge, if there is one within this many pixels.
  std::optional<double> snap_px;
  /// Use no matched features: photos that the marks do not fix are left unsolved.
  bool marks_only = false;
};

struct CaptureOptions {
  /// Find no blocks.
  bool cameras_only = false;
  /// Find no layouts and no style.
  bool blocks_only = false;
};

struct RenderOptions {
  Look look = Look::photo;
  /// The name of a solved photo to look through, in place of the orbit. In the photo look, the
  /// buildings are drawn into that photo.
  std::string from_photo;
  /// 0 looks at the front and 90 at the right.
  double azimuth_degrees = 32;
  /// Above the middle of the scene; by default the view is from the street.
  std::optional<double> elevation_degrees;
  /// Width and height. By default 1600 x 1000; through a photo, its shape at 1600 on the long side.
  std::optional<std::array<int, 2>> size;
  /// Through a photo's camera, draw the project's own sky and ground and leave the photo out.
  bool camera_only = false;

  // These replace the project's own settings.
  std::optional<Sky> sky;
  /// Azimuth, as the orbit's, and elevation. The ink look's lamp stands the same way.
  std::optional<std::array<double, 2>> sun_degrees;
  /// From the middle of the buildings.
  std::optional<double> lamp_distance_m;
  /// From 0 to 1: the higher, the more a feature must stand out to be drawn in ink.
  std::optional<double> ink_threshold;
  /// From 0.25 to 4.
  std::optional<double> line_weight;
};

/// What is not given is taken from the file, or guessed.
struct MeshOptions {
  std::optional<double> metres_per_unit;
  std::optional<UpAxis> up;
};

/// How a mesh was read, and what was found in it.
struct MeshReport {
  double metres_per_unit = 1;
  bool unit_is_guessed = false;
  UpAxis up = UpAxis::y;
  bool up_is_guessed = false;
  /// The counts of each pattern that was found, the innermost first.
  std::vector<std::vector<int>> grids;
  std::vector<int> rings;
  std::vector<std::string> warnings;
};

/// Photos, cameras and buildings. Copies are cheap and independent. Whatever cannot be done throws
/// Error and changes nothing, in memory or on disk.
class Project {
 public:
  /// A `.mullion`, the same tree unzipped, a mesh, or CGA that Mullion exported.
  static Project open(const std::filesystem::path& path);
  /// One of listSamples(), with its style captured. Its photos are fetched only if `may_download`.
  static Project sample(const std::string& name, bool may_download = false,
                        const Progress& progress = {});
  /// One building in the style, of this width, depth and height in metres, roof included.
  static Project box(const std::array<double, 3>& size, const BuildingStyle& style,
                     Roof roof = Roof::of_style);
  /// A building's mesh as a massing and a style: OBJ, DAE, 3DS, FBX, glTF, PLY or STL.
  static Project fromMesh(const std::filesystem::path& path, const MeshOptions& options = {},
                          MeshReport* report = nullptr, const Progress& progress = {});
  /// Cameras, blocks and style from photos, or folders of them, with no marks. What cannot be
  /// solved is named in `report`; if no photo can be, it throws.
  static Project fromPhotos(const std::vector<std::filesystem::path>& paths,
                            const CaptureOptions& options = {}, CaptureReport* report = nullptr,
                            const Progress& progress = {});
  /// The cameras of a COLMAP or OpenSfM model, and blocks from COLMAP's points. With no `images`,
  /// the pictures are looked for in a folder of that name in or above the model's. An fSpy
  /// project gives its photo and camera.
  static Project fromCameras(const std::filesystem::path& path,
                             const std::filesystem::path& images = {},
                             const CaptureOptions& options = {}, CaptureReport* report = nullptr,
                             const Progress& progress = {});
  /// A stepped building from oblique views and its footprint. `cameras` is a COLMAP or OpenSfM
  /// model, or a project whose photos are solved.
  static Project fromAir(const std::filesystem::path& cameras, const AerialOptions& options,
                         AerialReport* report = nullptr, const Progress& progress = {});
  /// A picture of a facade seen square on, or a drawing of one, as a block that is laid out. Its
  /// style is captured when it is first needed.
  static Project fromElevation(const std::filesystem::path& path, FacadeLayout* layout = nullptr);
  /// A tiled hall or pavilion, with its style, from strokes on one photo.
  static Project fromHall(const std::filesystem::path& photo, const HallOptions& options,
                          HallReport* report = nullptr, const Progress& progress = {});
  /// A prism and its style, from the outline of a curved or flat facade in one photo.
  static Project fromCurvedFacade(const std::filesystem::path& photo, const CurvedOptions& options,
                                  CurvedReport* report = nullptr, const Progress& progress = {});

  /// As fromPhotos, for one more building. It has its own photos, cameras and scale, and stands
  /// beside the others, which are not changed.
  void addBuildingFromPhotos(const std::vector<std::filesystem::path>& paths,
                             const CaptureOptions& options = {}, CaptureReport* report = nullptr,
                             const Progress& progress = {});
  /// Makes addPhotos, solve, findLayouts, captureStyle, style, setStyle, resize and saveUnrolled
  /// act on this building alone. Give its name, or its id in decimal. The selection is not saved.
  void selectBuilding(const std::string& name_or_id);
  void clearSelection();

  /// Lays out the walls that the solved photos show, keeping what is laid out already.
  void findLayouts(const Progress& progress = {});

  /// From the layouts and photos, unless another style has been pasted. Returns its warnings.
  std::vector<std::string> captureStyle(const Progress& progress = {});

  /// Writes a `.mullion`. It does not replace the file that it was opened from or last saved to, if
  /// another program has changed that meanwhile.
  void save(const std::filesystem::path& path) const;
  /// The first curved facade, laid flat, as a PNG or a JPEG.
  void saveUnrolled(const std::filesystem::path& path) const;
  ProjectInfo info() const;

  /// Photos, or folders of them, for solve() to place. Returns a sentence for each that is left
  /// out.
  std::vector<std::string> addPhotos(const std::vector<std::filesystem::path>& paths,
                                     const Progress& progress = {});
  /// Looks for the missing photos among these files and folders: by content, or else by name and
  /// shape. Returns its warnings, and throws if it finds none.
  std::vector<std::string> relinkPhotos(const std::vector<std::filesystem::path>& paths,
                                        const Progress& progress = {});
  /// Finds cameras and dimensions from the marks and matched features, places the photos that have
  /// no camera among those that have, then captures the style from the layouts.
  SolveReport solve(const SolveOptions& options = {}, const Progress& progress = {});
  /// That of the first building that has a style or layouts.
  BuildingStyle style(const Progress& progress = {}) const;
  /// Pastes the style on every building.
  void setStyle(const BuildingStyle& style);
  /// Scales the first building along x, y and z. Features repeat instead of stretching.
  void resize(const std::array<double, 3>& scale);

  /// Writes a PNG, a JPEG or, in the ink look, an SVG, by the extension. It needs no display.
  void render(const std::filesystem::path& path, const RenderOptions& options = {},
              const Progress& progress = {}) const;
  /// Writes a model, a drawing or the cameras, in metres about the project's origin.
  ExportReport exportTo(const std::filesystem::path& path, const ExportOptions& options = {},
                        const Progress& progress = {}) const;

 private:
  friend class BuildingStyle;
  friend class District;
  struct State;
  explicit Project(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

}  // namespace mullion
