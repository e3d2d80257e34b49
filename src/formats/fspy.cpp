#include "formats/fspy.h"

#include <nlohmann/json.hpp>

#include "core/base/file_names.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "core/json/field.h"
#include "document/captures.h"

namespace mullion::formats {
namespace {

/// Where fSpy puts the origin when it has no reference distance.
constexpr double usual_distance = 10;

Vec2 pointOf(const Field& field) {
  return {field["x"].number(), field["y"].number()};
}

double metresPerUnit(const Field& settings) {
  constexpr EnumNames<int, 9> names{{"No unit", "Millimeters", "Centimeters", "Meters",
                                     "Kilometers", "Inches", "Feet", "Yards", "Miles"}};
  constexpr std::array metres{1.0, 0.001, 0.01, 1.0, 1000.0, 0.0254, 0.3048, 0.9144, 1609.344};
  return metres[settings["referenceDistanceUnit"].word(names)];
}

Camera savedCamera(const Field& saved, const ImageInfo& photo) {
  if (saved["imageWidth"].number() != photo.width ||
      saved["imageHeight"].number() != photo.height) {
    saved.fail(
        fmt::format("it is for a picture of another size than its photo's {} x {}; save the photo "
                    "upright, and solve it again",
                    photo.width, photo.height));
  }
  const double half = std::max(photo.width, photo.height) / 2.0;
  Lens lens = Lens::ideal(photo.width, photo.height, half * saved["relativeFocalLength"].number());
  lens.principal_px += half * pointOf(saved["principalPoint"]).cwiseProduct(Vec2(1, -1));
  Eigen::Matrix<double, 3, 4> view;
  const std::vector<Field> rows = saved["viewTransform"]["rows"].items(4);
  for (int i = 0; i < 12; ++i) {
    // fSpy's camera looks down -z with y up.
    view(i / 4, i % 4) = rows[i / 4].items(4)[i % 4].number() * (i < 4 ? 1 : -1);
  }
  return {lens, {view.leftCols<3>(), -view.leftCols<3>().transpose() * view.col(3)}};
}

/// The camera of an early fSpy, which saved only the lines that were drawn.
class LineSolver {
 public:
  LineSolver(const Field& root, const ImageInfo& photo)
      : root_(root),
        size_(photo.width, photo.height),
        lens_(Lens::ideal(photo.width, photo.height, 1)) {}

  Camera solve() {
    const bool has_two = root_["globalSettings"]["calibrationMode"].text() == "TwoVanishingPoints";
    const Field settings = root_[has_two ? "calibrationSettings2VP" : "calibrationSettings1VP"];
    const Field base = root_["controlPointsStateBase"];
    if (settings["principalPointMode"].text() == "Manual") {
      lens_.principal_px = pixelOf(base["principalPoint"]);
    }
    const Ends first = endsOf(base["firstVanishingPoint"]);
    const Vec3 second = has_two ? secondOfTwo(first, settings) : secondOfOne(first, settings);
    const auto axes = [](const Vec3& a, const Vec3& b) {
      return Mat3((Mat3() << a, b, a.cross(b)).finished());
    };
    const Mat3 turn =
        axes(rayTo(meetingOf(first)).normalized(), second) *
        axes(axisOf("firstVanishingPointAxis"), axisOf("secondVanishingPointAxis")).transpose();
    return {lens_, {turn, -usual_distance * turn.transpose() * rayTo(pixelOf(base["origin"]))}};
  }

 private:
  /// Of two lines.
  using Ends = std::array<Vec2, 4>;

  Vec2 pixelOf(const Field& point) const { return pointOf(point).cwiseProduct(size_); }
  Vec3 rayTo(const Vec2& pixel) const {
    return ((pixel - lens_.principal_px) / lens_.focal_px).homogeneous();
  }

  Ends endsOf(const Field& vanishing_point) const {
    Ends ends;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      ends[i] = pixelOf(vanishing_point["lineSegments"].items(2)[i / 2].items(2)[i % 2]);
    }
    return ends;
  }

  static Vec2 meetingOf(const Ends& ends) {
    const auto line = [&](std::size_t i) {
      return Vec3(ends[i].homogeneous().cross(ends[i + 1].homogeneous()));
    };
    return line(0).cross(line(2)).hnormalized();
  }

  Vec3 axisOf(const std::string& key) const {
    constexpr EnumNames<int, 6> names{
        {"xPositive", "xNegative", "yPositive", "yNegative", "zPositive", "zNegative"}};
    const int index = root_["calibrationSettingsBase"][key].word(names);
    return (index % 2 == 0 ? 1 : -1) * Vec3::Unit(index / 2);
  }

  /// Two vanishing points give the focal length, and a third the principal point.
  Vec3 secondOfTwo(const Ends& first, const Field& settings) {
    const Field points = root_["controlPointsState2VP"];
    const Vec2 a = meetingOf(first);
    const Vec2 b =
        meetingOf(settings.flag("quadModeEnabled") ? Ends{first[0], first[2], first[1], first[3]}
                                                   : endsOf(points["secondVanishingPoint"]));
    if (settings["principalPointMode"].text() == "FromThirdVanishingPoint") {
      const Vec2 c = meetingOf(endsOf(points["thirdVanishingPoint"]));
      Eigen::Matrix2d sides;
      sides << (b - c).transpose(), (a - c).transpose();
      lens_.principal_px = sides.inverse() * Vec2(a.dot(b - c), b.dot(a - c));
    }
    lens_.focal_px = std::sqrt(-(a - lens_.principal_px).dot(b - lens_.principal_px));
    return rayTo(b).normalized();
  }

  /// With one, the focal length is typed, and the second lies along the horizon.
  Vec3 secondOfOne(const Ends& first, const Field& settings) {
    const Field sensor = root_["calibrationSettingsBase"]["cameraData"];
    if (sensor.find("presetId")) {
      sensor.fail(
          "it names a camera preset, and has no solved camera; save it again in a current fSpy");
    }
    lens_.focal_px =
        size_.maxCoeff() * settings["absoluteFocalLength"].number() /
        std::max(sensor["customSensorWidth"].number(), sensor["customSensorHeight"].number());
    Vec3 along = Vec3::UnitX();
    if (const std::optional<Field> horizon = root_["controlPointsState1VP"].find("horizon")) {
      const auto end = [&](std::size_t i) {
        return pixelOf(horizon->isList() ? horizon->items(2)[i] : (*horizon)[std::to_string(i)]);
      };
      along.head<2>() = end(1) - end(0);
    }
    const Vec3 ahead = rayTo(meetingOf(first)).normalized();
    const Vec3 second = (along - along.dot(ahead) * ahead).normalized();
    return second.z() < 0 ? Vec3(-second) : second;
  }

  const Field& root_;
  Vec2 size_;
  Lens lens_;
};

/// Turns the world so that the axis nearest the photo's up is Z.
Pose uprighted(const Pose& pose) {
  const Vec3 up = -pose.camera_from_world.row(1);
  int axis = 0;
  up.cwiseAbs().maxCoeff(&axis);
  const Vec3 z = std::copysign(1, up[axis]) * Vec3::Unit(axis);
  const Vec3 x = Vec3::Unit(axis == 0 ? 1 : 0);
  Mat3 old_from_new;
  old_from_new << x, z.cross(x), z;
  return {pose.camera_from_world * old_from_new, old_from_new.transpose() * pose.centre};
}

}  // namespace

bool isFspyName(const std::filesystem::path& path) {
  return extensionOf(path) == ".fspy";
}

FspyProject importFspy(const std::filesystem::path& path) {
  const std::string bytes = readFile(path);
  return within(path.string(), [&] {
    const Json json = parseJson(fspyPartsOf(bytes).json);
    const Field root(json);
    const ImageInfo photo = inspectImage(bytes);
    const std::optional<Field> saved = root.find("cameraParameters");
    if (!saved && json.contains("cameraParameters")) {
      fail("fSpy had found no camera when it was saved; finish its vanishing points there");
    }
    Camera camera = saved ? savedCamera(*saved, photo) : LineSolver(root, photo).solve();
    if (!std::isnormal(camera.lens.focal_px) || camera.lens.focal_px < 1 ||
        !camera.pose.centre.allFinite() || !camera.pose.camera_from_world.isUnitary(1e-4) ||
        camera.pose.camera_from_world.determinant() < 0) {
      fail("its vanishing points give no camera; correct them in fSpy");
    }
    FspyProject result;
    Document& document = result.document;
    const Field settings = root["calibrationSettingsBase"];
    const bool has_reference = settings.find("referenceDistanceAxis").has_value();
    if (saved) {
      camera.pose.centre *= metresPerUnit(settings);
    } else if (has_reference) {
      result.warnings.emplace_back(
          "An early fSpy saved it with no camera, so its reference distance is not used.");
    }
    if (!saved || !has_reference) {
      captureFor(document).scale_basis = "fSpy's usual distance to the origin";
    }
    document.lenses.push_back({camera.lens, true});
    document.photos.push_back(
        {.name = path.filename().string(),
         .path = std::filesystem::weakly_canonical(std::filesystem::absolute(path)),
         .sha256 = sha256(bytes),
         .pose = uprighted(camera.pose)});
    completeIds(document);
    return result;
  });
}

}  // namespace mullion::formats
