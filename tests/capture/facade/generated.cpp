#include "capture/facade/generated.h"

#include <algorithm>
#include <map>

#include "core/image/codecs.h"
#include "core/scene/patch_mesher.h"
#include "core/scene/scene.h"
#include "support/buildings.h"
#include "synthetic/joinery.h"
#include "synthetic/materials.h"
#include "synthetic/shapes.h"
#include "synthetic/tracer.h"
#include "synthetic/vegetation.h"

namespace mullion::test {
namespace {

using namespace synthetic;

constexpr int floors = 4;
constexpr double storey = 3;
constexpr double bay = 3;
const Vec3 house_size(5 * bay, 3 * bay, floors* storey);
const std::map<std::string, Frame> walls{{"front", wallFrame({-7.5, -4.5}, {7.5, -4.5})},
                                         {"left", wallFrame({-7.5, 4.5}, {-7.5, -4.5})}};

struct Feature {
  std::string group;
  Box2 cell;
  Box2 box;
  double depth_m = 0;
};

std::vector<Feature> featuresOf(const std::string& wall, int floor) {
  std::vector<Feature> features;
  for (int column = 0; column < (wall == "front" ? 5 : 3); ++column) {
    const Vec2 middle((column + 0.5) * bay, (floor + 0.5) * storey);
    const Box2 box(middle - Vec2(0.65, 0.9), middle + Vec2(0.65, 0.9));
    const bool is_window = column % 2 == 0;
    features.push_back({fmt::format("{}{}", is_window ? "window" : "plaque", floor),
                        inset(box, floor % 2 == 0 ? -0.25 : 0), box,
                        0.1 * (floor + 1) * (is_window ? -1 : 1)});
  }
  return features;
}

Facades layOut() {
  Facades facades{.groups = {{"brick", CellKind::wall, Sizing::variable, true}}};
  for (int floor = 0; floor < floors; ++floor) {
    facades.groups.push_back({fmt::format("window{}", floor), CellKind::window, Sizing::fixed});
    facades.groups.push_back({fmt::format("plaque{}", floor), CellKind::other, Sizing::fixed});
    facades.floors.push_back({fmt::format("floor{}", floor), floor * storey, FloorRole::single});
  }
  for (const auto& [name, frame] : walls) {
    Layout& layout = facades.layouts.emplace_back(Layout{"main", name});
    for (int floor = 0; floor < floors; ++floor) {
      Cell& row = layout.floors[facades.floors[floor].name] = {.parts = {{"brick"}}};
      for (const auto& [group, cell, box, depth] : featuresOf(name, floor)) {
        row.cuts.insert(row.cuts.end(), {cell.min().x(), cell.max().x()});
        row.parts.push_back(
            {"", 1, {cell.min().y(), cell.max().y()}, {{"brick"}, {group}, {"brick"}}});
        row.parts.push_back({"brick"});
      }
    }
  }
  return facades;
}

void addHouse(synthetic::Scene& scene, Random& random) {
  const MaterialId brick = scene.add(brickwork({0.3, 0.12, 0.075}));
  const MaterialId paint = scene.add(plain({0.7, 0.7, 0.66}));
  const MaterialId stone = scene.add(stonework({0.45, 0.4, 0.32}, 0.4, 0.25));
  for (const auto& [name, frame] : walls) {
    for (int floor = 0; floor < floors; ++floor) {
      for (const auto& [group, cell, box, depth] : featuresOf(name, floor)) {
        const Box2 panel(box.center() - Vec2(bay, storey) / 2,
                         box.center() + Vec2(bay, storey) / 2);
        addWall(scene, frame, panel, {box}, std::abs(depth), brick);
        if (depth > 0) {
          addBox(scene, frame, box, 0, depth, stone);
        } else {
          addGlazing(scene, frame, box, depth - 0.005, random);
          addBorder(scene, frame, box, 0.06, depth - 0.005, depth + 0.005, paint);
          addGlazingBars(scene, frame, box, {3, 4, 0.03}, depth - 0.01, paint);
        }
      }
    }
  }
  addBox(scene, Frame(), rectangle(-7, -4, 7.5, 4.5), 0, house_size.z(), brick);
  addPanel(scene, Frame(), rectangle(-200, -200, 200, 200), 0, scene.add(flagstones()));
}

void addOccluders(synthetic::Scene& scene, const Rgb& leaves, Random& random) {
  for (const double x : {-4.6, 4.4}) {
    addTree(
        scene,
        {{x + random.normal(0.4), random.uniform(-9, -7.5)}, random.uniform(7, 8), 2.15, leaves},
        random);
  }
  addBush(scene, {{random.uniform(-2, 2), -6}, 1.5, 1.1, leaves}, random);
  const auto add_post = [&](double height, double radius, const Rgb& colour) {
    synthetic::Material material = plain(colour);
    material.vegetation = true;  // So that the tracer's mask has it.
    const Vec3 foot(random.uniform(-6, 6), random.uniform(-10, -6), 0);
    addTube(scene, {foot, foot + height * Vec3::UnitZ()}, radius, radius, scene.add(material));
  };
  add_post(6, 0.08, {0.2, 0.2, 0.2});
  add_post(1.8, 0.22, {0.05, 0.08, 0.3});
  add_post(1.7, 0.22, {0.5, 0.45, 0.4});
}

Vec3 colourAt(const Image& image, const Vec2& pixel) {
  const std::uint8_t* rgb = image.at(std::clamp(static_cast<int>(pixel.x()), 0, image.width - 1),
                                     std::clamp(static_cast<int>(pixel.y()), 0, image.height - 1));
  return Vec3(rgb[0], rgb[1], rgb[2]);
}

Vec3 labOf(const Vec3& rgb) {
  const Vec3 linear = (rgb / 255).unaryExpr([](double value) {
    return value < 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
  });
  const Mat3 to_xyz{{0.4339, 0.3762, 0.1899}, {0.2126, 0.7152, 0.0722}, {0.0177, 0.1095, 0.8728}};
  const Vec3 root = (to_xyz * linear).unaryExpr([](double value) {
    return value > 0.008856 ? std::cbrt(value) : 7.787 * value + 16.0 / 116;
  });
  return {116 * root.y() - 16, 500 * (root.x() - root.y()), 200 * (root.y() - root.z())};
}

/// The pictures of a model's cells, decoded once.
class Skin {
 public:
  explicit Skin(const Elements& model) : model_(model), variants_(chooseVariants(model)) {}

  /// At a point of an instance's unit square.
  Vec3 colour(std::size_t index, const Vec2& point) {
    const Instance& instance = model_.instances[index];
    const Terminal& terminal = (*model_.terminals)[instance.terminal];
    const PatchView* view = bestView(*terminal.patch(), variants_[index]);
    if (!images_.contains(view)) {
      images_[view] = decodeImage(view->picture);
    }
    Vec2 uv = point;
    if (terminal.sizing == Sizing::variable) {
      const Vec2 size(instance.x.norm(), instance.y.norm());
      uv = (instance.on_wall.cast<double>() + point.cwiseProduct(size))
               .cwiseQuotient(terminal.size_m);
      uv.array() -= uv.array().floor();
    }
    const Image& image = images_[view];
    return colourAt(image, {uv.x() * image.width, (1 - uv.y()) * image.height});
  }

 private:
  const Elements& model_;
  std::vector<std::size_t> variants_;
  std::map<const PatchView*, Image> images_;
};

/// Calls `visit` with each instance on a wall, the corner of each patch of about 15 cm in its unit
/// square, and the patch's size there.
template <typename Visit>
void forEachPatch(const Elements& model, const std::string& wall, const Visit& visit) {
  const auto face = std::ranges::find(model.faces, "main/" + wall,
                                      [](const DressedFace& one) { return one.face.name; });
  for (std::size_t i = face->first; i < face->end; ++i) {
    const int columns = static_cast<int>(std::ceil(model.instances[i].x.norm() / 0.15));
    const int rows = static_cast<int>(std::ceil(model.instances[i].y.norm() / 0.15));
    const Vec2 step(1.0 / columns, 1.0 / rows);
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column) {
        visit(i, Vec2(step.cwiseProduct(Vec2(column, row))), step);
      }
    }
  }
}

constexpr int patch_side = 6;
using Patch = Eigen::Matrix<double, patch_side * patch_side, 1>;

Vec2 pointOfPatch(int index) {
  const int row = index / patch_side;
  return Vec2(index % patch_side + 0.5, row + 0.5) / patch_side;
}

double correlationOf(Patch a, Patch b) {
  a.array() -= a.mean();
  b.array() -= b.mean();
  return a.dot(b) / (a.norm() * b.norm() + 1e-9);
}

bool hasOccluderAt(const std::vector<std::uint8_t>& mask, const Camera& camera, const Vec3& point) {
  const Eigen::Vector2i pixel = camera.project(point).value().cast<int>();
  return pixel.minCoeff() >= 0 && pixel.x() < camera.lens.width && pixel.y() < camera.lens.height &&
         mask[pixel.y() * camera.lens.width + pixel.x()] != 0;
}

}  // namespace

GeneratedHouse::GeneratedHouse(const Street& street) : facades_(layOut()) {
  Random random(street.seed);
  synthetic::Scene scene{
      .sky = {.towards_sun = Vec3(-0.35, -0.7, 0.62).normalized(), .seed = street.seed}};
  addHouse(scene, random);
  if (street.leaves) {
    addOccluders(scene, *street.leaves, random);
  }
  massing_.blocks = {block("main", house_size, {0, random.normal(street.error_m), 0})};
  const Tracer tracer(std::move(scene));
  const auto shoot = [&](const Frame& wall, double middle, double aside, double exposure) {
    const Vec3 eye =
        pointIn(wall, middle + aside + random.normal(0.5), 1.7, random.uniform(15, 18));
    Camera camera{Lens::ideal(960, 720, 860), Pose::lookingAt(eye, wall.toWorld({middle, 5.5}))};
    const Image image = tracer.photograph({"", camera, exposure}, 2);
    occluders_.push_back(street.leaves ? tracer.vegetationMask(camera)
                                       : std::vector<std::uint8_t>());
    camera.pose.centre +=
        Vec3{random.normal(), random.normal(), random.normal()} * street.error_m / 2;
    photos_.push_back({.camera = camera, .load = [image] { return Image(image); }});
  };
  for (const double aside : {-9.0, -3.0, 3.0, 9.0}) {
    shoot(walls.at("front"), 7.5, aside, street.both_walls ? 1.3 : 1);
  }
  for (const double aside : street.both_walls ? std::vector{-5.0, 1.0} : std::vector<double>()) {
    shoot(walls.at("left"), 4.5, aside, 0.65);
  }
}

Style GeneratedHouse::capture(const StyleOptions& options) const {
  return facade::captureStyle(massing_, facades_, photos_, options).style;
}

double GeneratedHouse::worstDepthError(const Style& style) {
  double worst = 0;
  for (int floor = 0; floor < floors; ++floor) {
    for (const Feature& feature : featuresOf("front", floor)) {
      const Relief& relief =
          std::ranges::find(*style.terminals(), feature.group, &Terminal::name)->patch()->relief;
      worst = std::max(
          worst, std::abs(relief.depth_m + relief.panelDepthAt({0.5, 0.5}) - feature.depth_m));
    }
  }
  return worst;
}

double GeneratedHouse::differenceBetweenWalls(const Style& style) const {
  const Elements model = derive(placeBlocks(massing_), style);
  Skin skin(model);
  const auto mean = [&](const std::string& wall) {
    Vec3 sum = Vec3::Zero();
    int count = 0;
    forEachPatch(model, wall, [&](std::size_t index, const Vec2& corner, const Vec2& step) {
      // Only the wall's own picture counts: the material is the same on both in any case.
      if (model.instances[index].terminal >= style.terminals()->size()) {
        sum += skin.colour(index, corner + step / 2);
        ++count;
      }
    });
    return labOf(sum / count);
  };
  return (mean("front") - mean("left")).norm();
}

double GeneratedHouse::hiddenPart() const {
  constexpr int points = 4000;
  Random random(1);
  int hidden = 0;
  for (int i = 0; i < points; ++i) {
    const std::size_t photo = i % photos_.size();
    const Vec2 place{random.uniform(0, house_size.x()), random.uniform(0, house_size.z())};
    hidden +=
        hasOccluderAt(occluders_[photo], photos_[photo].camera, walls.at("front").toWorld(place))
            ? 1
            : 0;
  }
  return static_cast<double>(hidden) / points;
}

double GeneratedHouse::occludedPart(const Style& style) const {
  constexpr double same_pattern = 0.8;
  const Elements model = derive(placeBlocks(massing_), style);
  Skin skin(model);
  std::vector<Image> images;
  std::ranges::transform(photos_, std::back_inserter(images),
                         [](const SourcePhoto& photo) { return photo.load(); });
  double occluded = 0;
  double total = 0;
  forEachPatch(model, "front", [&](std::size_t index, const Vec2& corner, const Vec2& step) {
    const Instance& instance = model.instances[index];
    const Terminal& terminal = (*model.terminals)[instance.terminal];
    Patch shown;
    std::vector<Vec3> points;
    int most = 0;
    for (int i = 0; i < shown.size(); ++i) {
      const Vec2 point = corner + step.cwiseProduct(pointOfPatch(i));
      const Vec3 rgb = skin.colour(index, point);
      shown[i] = rgb.sum();
      most += rgb[1] > std::max(rgb[0], rgb[2]) + 6 ? 1 : 0;
      points.push_back(
          raisedPoint(instance, terminal, point,
                      terminal.relief().depth_m + terminal.relief().panelDepthAt(point)));
    }
    for (std::size_t photo = 0; photo < photos_.size(); ++photo) {
      Patch seen;
      int hidden = 0;
      for (int i = 0; i < seen.size(); ++i) {
        seen[i] = colourAt(images[photo], photos_[photo].camera.project(points[i]).value()).sum();
        hidden += hasOccluderAt(occluders_[photo], photos_[photo].camera, points[i]) ? 1 : 0;
      }
      most = std::max(most, correlationOf(shown, seen) > same_pattern ? hidden : 0);
    }
    occluded += most;
    total += static_cast<double>(shown.size());
  });
  return occluded / total;
}

}  // namespace mullion::test
