#include "capture/mesh/facade_style.h"

#include <algorithm>
#include <functional>

#include "capture/mesh/sections.h"
#include "core/base/error.h"
#include "core/image/codecs.h"
#include "core/massing/faces.h"

namespace mullion::mesh {
namespace {

/// How far behind a wall its windows may lie, and how far before it its balconies.
constexpr double recess_m = 0.9;
constexpr double projection_m = 2;

/// What lies about a wall, with x along it, y up and z out.
Soup layerOf(Soup soup, const Face& face) {
  // Neither the wall round the corner nor the ground is wanted.
  constexpr double inset_m = 0.005;
  constexpr double parapet_m = 0.3;
  Mat3 axes;
  axes << face.frame.x, face.frame.y, face.frame.normal;
  transform(soup, Eigen::Affine3d(axes.transpose()) * Eigen::Translation3d(-face.frame.origin));
  return clipped(std::move(soup),
                 Box3(Vec3(inset_m, inset_m, -recess_m),
                      Vec3(face.size.x() - inset_m, face.size.y() + parapet_m, projection_m)));
}

std::pair<Face, Soup> richestWall(const Soup& soup, const std::vector<Solid>& solids) {
  constexpr std::size_t most_tried = 8;
  std::vector<Face> faces = exposedFaces(solids);
  std::erase_if(faces, [](const Face& face) { return face.surface != Surface::side; });
  std::ranges::stable_sort(faces, std::greater(), &Face::area);
  std::pair<Face, Soup> best;
  double most = 0;
  for (std::size_t i = 0; i < std::min(faces.size(), most_tried); ++i) {
    Soup layer = layerOf(soup, faces[i]);
    const double worth = std::sqrt(layer.size()) * faces[i].area() / std::sqrt(faces[i].size.x()) *
                         (faces[i].frame.origin.z() > faces[i].ground_z + 1 ? 0.3 : 1) *
                         (faces[i].facing == Facing::front ? 1.1 : 1);
    if (worth > most) {
      most = worth;
      best = {faces[i], std::move(layer)};
    }
  }
  if (best.second.empty()) {
    fail("it has no wall to take a style from");
  }
  return best;
}

/// A terminal of one colour: the mean of the triangles', by these weights.
Terminal plainTerminal(const std::string& name, CellKind kind, const Soup& soup,
                       const std::function<double(const Triangle&)>& weight_of) {
  Swatches swatches;
  Eigen::Vector4d sum = 1e-6 * Material().rgb.homogeneous();
  for (const Triangle& triangle : soup) {
    if (const double weight = weight_of(triangle); weight > 0) {
      sum += weight * swatches.colourAt(triangle, Vec3::Constant(1.0 / 3)).homogeneous();
    }
  }
  Image image = Image::black(1, 1);
  Eigen::Vector3<std::uint8_t>::Map(image.rgb.data()) =
      (255 * sum.hnormalized()).cast<std::uint8_t>();
  return {.name = name,
          .kind = kind,
          .sizing = Sizing::variable,
          .form = PhotoPatch::showing(encodePng(image))};
}

/// A terminal for one bay, with a dark back so that nothing shows through an opening.
Terminal bayOf(const std::string& name, CellKind kind, const Soup& layer, const Slab& across,
               const Slab& up) {
  static const auto dark = std::make_shared<Material>(Material{"inside", Vec3::Constant(0.16)});
  const Box3 box(Vec3(across.from, up.from, -recess_m), Vec3(across.to, up.to, projection_m));
  Soup soup = clipped(layer, box);
  const auto corner = [&](int index) {
    return MeshVertex{box.corner(static_cast<Box3::CornerType>(index)).cast<float>(),
                      Eigen::Vector3f::UnitZ(), Eigen::Vector2f::Zero()};
  };
  soup.push_back({{corner(0), corner(1), corner(3)}, dark});
  soup.push_back({{corner(0), corner(3), corner(2)}, dark});
  const std::shared_ptr<const Shape> shape = Shape::of(std::move(soup));
  return {.name = name,
          .kind = kind,
          .size_m = shape->size_m.head<2>(),
          .form = MeshPart{shape, -recess_m}};
}

RoofForm roofOf(const std::vector<Solid>& solids) {
  for (const Solid& solid : solids) {
    if (solid.kind == BlockKind::gable || solid.kind == BlockKind::hip) {
      return {solid.kind, degrees(std::acos(solid.normalOf(solid.faces.front()).z()))};
    }
  }
  return {};
}

}  // namespace

Style facadeStyleOf(const Assembly& assembly, const std::vector<Solid>& solids) {
  constexpr double least_floor_m = 2.2;
  constexpr double least_trim_m = 0.25;
  Soup soup = assembly.soup();
  transform(soup, Eigen::Affine3d(assembly.worldFromOwn()));
  const auto [face, layer] = richestWall(soup, solids);
  const Box3 bounds = boundsOf(layer);
  Slab bay = Sections(layer, 0).bestSlab({}).value_or(Slab{0, face.size.x()});
  const Soup column = clipped(clipped(layer, Vec3::UnitX(), bay.to), -Vec3::UnitX(), -bay.from);
  const Slab whole{bounds.min().y(), std::min(face.size.y(), bounds.max().y()) - 0.01};
  const Slab floor =
      face.size.y() < 2 * least_floor_m
          ? whole
          : Sections(column.empty() ? layer : column, 1).bestSlab({}).value_or(whole);
  const double height = floor.length();
  const double foot =
      floor.from - height * std::max(std::floor((floor.from - least_floor_m) / height), 0.0);
  const double head =
      floor.to +
      height * std::max(std::floor((bounds.max().y() - floor.to - least_trim_m) / height), 0.0);
  // Where the typical floor is the lowest, the ground floor is that and its plinth.
  const Slab ground{bounds.min().y(), foot < least_floor_m ? floor.to : foot};
  const Slab top{std::min(head, bounds.max().y() - 0.01), bounds.max().y()};

  const Soup storey = clipped(layer, Vec3::UnitY(), ground.to);
  std::optional<Slab> door = storey.empty() ? std::nullopt : Sections(storey, 0).oddOneOut(bay);
  // A door reaches lower than a window, and the typical bay may have been the one with the door.
  const auto detail_at_foot = [&](const Slab& across) {
    return clipped(storey, Box3(Vec3(across.from, 0, -recess_m),
                                Vec3(across.to, 0.15 * ground.to, projection_m)))
        .size();
  };
  if (door && detail_at_foot(bay) > detail_at_foot(*door)) {
    std::swap(bay, *door);
  }

  std::vector<Terminal> terminals{
      bayOf("ground_bay", CellKind::window, layer, bay, ground),
      bayOf("bay", CellKind::window, layer, bay, floor),
      bayOf("top_bay", CellKind::trim, layer, bay, top),
      plainTerminal("wall", CellKind::wall, layer,
                    [](const Triangle& triangle) {
                      return std::abs(triangle.centre().z()) < 0.05 ? std::abs(triangle.span().z())
                                                                    : 0;
                    }),
      plainTerminal("roof", CellKind::roof, soup,
                    [eaves = face.size.y()](const Triangle& triangle) {
                      // Ceilings and soffits lie low.
                      return std::abs(triangle.span().z()) *
                             std::pow(std::max(triangle.centre().z() - eaves + 0.5, 0.0), 2);
                    })};
  const auto bays_of = [&](const std::string& terminal) {
    return fmt::format("fit(x) {{ ~{:.3f} : i(\"{}\") }}*", bay.length(), terminal);
  };
  std::string ground_rules = "GroundFloor --> " + bays_of("ground_bay");
  if (door) {
    terminals.push_back(bayOf("entrance_bay", CellKind::door, layer, *door, ground));
    ground_rules = fmt::format(
        "GroundFloor --> choose {{ entrance front(outer, outer, {0:.1f}) : Entrance | front(outer, "
        "outer, {0:.1f}) : GroundBays }}\n"
        "Entrance --> fit(x) {{ {{ ~{1:.3f} : i(\"ground_bay\") }}* | ~{1:.3f} : "
        "i(\"entrance_bay\") "
        "| {{ ~{1:.3f} : i(\"ground_bay\") }}* }}\nGroundBays --> {2}",
        std::max(face.size.x(), 0.1), bay.length(), bays_of("ground_bay"));
  }
  return {
      fmt::format(
          "Building --> comp(f) {{ side : Walls | roof : Roof | top : Roof | all : Wall }}\n"
          "Walls --> floors(Wall) {{ ~{:.3f} : GroundFloor | {{ ~{:.3f} : Floor }}* | {:.3f} : "
          "Top }}\n{}\nFloor --> {}\nTop --> {}\nWall --> i(\"wall\")\nRoof --> i(\"roof\")\n",
          ground.length(), height, top.length(), ground_rules, bays_of("bay"), bays_of("top_bay")),
      std::move(terminals), roofOf(solids)};
}

}  // namespace mullion::mesh
