#include "workflows/mesh_building.h"

#include "capture/mesh/facade_style.h"
#include "capture/mesh/mesh_massing.h"
#include "capture/mesh/mesh_rules.h"
#include "capture/mesh/resize.h"
#include "capture/mesh/segment.h"
#include "core/elements/scope.h"
#include "formats/mesh_reader.h"

namespace mullion::workflows {
namespace {

/// The box about the blocks, in the assembly's frame.
Box3 ownBoxOf(const std::vector<Solid>& solids) {
  const Scope scope = Scope::around(solids);
  const Vec3 low = scope.axes.transpose() * scope.origin;
  return {low, low + scope.size};
}

void setParts(Building& building, const mesh::Assembly& assembly,
              mesh::FoundPatterns* found = nullptr) {
  building.massing = mesh::massingOf(assembly);
  building.stretch = Vec3::Ones();
  building.style = mesh::styleOf(assembly, ownBoxOf(placeBlocks(building.massing)), found);
}

void moveAll(mesh::Assembly& assembly, const Eigen::Affine3d& move) {
  for (mesh::Piece& piece : assembly.pieces) {
    piece.pose = move * piece.pose;
  }
}

/// One block of the size that the rules were written for, with its low corner at the origin.
std::vector<Solid> ownBlockOf(const Style& style) {
  const Vec3 size = style.ownSize().value();
  return placeBlocks(Massing{.blocks = {{.name = "main",
                                         .size = {size.x(), size.z(), size.y()},
                                         .position = {size.x() / 2, -size.z() / 2, 0.0}}}});
}

}  // namespace

bool isMeshBuilding(const Building& building) {
  return building.style && building.style->ownSize() && !building.massing.blocks.empty();
}

std::size_t storedTriangles(const Style& style) {
  std::size_t count = 0;
  for (const Terminal& terminal : *style.terminals()) {
    count += terminal.part() != nullptr ? terminal.part()->shape->triangles.size() : 0;
  }
  return count;
}

Building buildingFromMesh(const std::filesystem::path& path, const MeshOptions& options,
                          MeshReport& report, const Progress& progress) {
  InputFiles originals;
  const ReadRecorder recorder(originals);
  formats::MeshFile file = formats::readMesh(path, options);
  report = file.report;
  return within(path.string(), [&] {
    const mesh::Assembly assembly = mesh::segment(std::move(file.soup), file.parts, progress);
    Building building{.name = path.stem().string(),
                      .source = source::FromMesh{report.metres_per_unit, report.up == UpAxis::z},
                      .originals = originals};
    mesh::FoundPatterns found;
    setParts(building, assembly, &found);
    report.grids = found.grids;
    report.rings = found.rings;
    if (assembly.pieces.size() == 1) {
      report.warnings.emplace_back("nothing in it repeats, so it is one terminal");
    }
    return building;
  });
}

void editParts(Building& building, const std::function<void(mesh::Assembly&)>& change) {
  if (!isMeshBuilding(building)) {
    fail("'{}' did not come from a mesh, so it has no parts", building.name);
  }
  mesh::Assembly assembly = mesh::assemblyOf(solidsOf(building, true), building.style.value());
  change(assembly);
  setParts(building, assembly);
}

void scaleBlocks(Building& building, const Vec3& scale) {
  if (!isMeshBuilding(building) || !(scale.array() > 0).all()) {
    building.stretch = building.stretch.cwiseProduct(scale);
    return;
  }
  const Scope scope = Scope::around(solidsOf(building, true));
  const Vec3 foot = scope.origin + scope.axes * Vec3(scope.size.x() / 2, 0, scope.size.z() / 2);
  building.massing = {
      .blocks = {{.name = "main",
                  .size = {scale.x() * scope.size.x(), scale.y() * scope.size.z(),
                           scale.z() * scope.size.y()},
                  .position = {foot.x(), foot.y(), foot.z()},
                  .turn = degrees(std::atan2(scope.axes(1, 0), scope.axes(0, 0)))}}};
  building.stretch = Vec3::Ones();
}

void refitToBlocks(Building& building) {
  constexpr double same_size_m = 0.002;
  if (!isMeshBuilding(building)) {
    return;
  }
  const std::vector<Solid> solids = solidsOf(building, true);
  const Box3 box = ownBoxOf(solids);
  const Vec3 change = box.sizes() - building.style->ownSize().value();
  if (change.cwiseAbs().maxCoeff() < same_size_m) {
    return;
  }
  mesh::Assembly assembly = partsOfStyle(building.style.value());
  if (assembly.pieces.empty()) {
    return;
  }
  const Vec3 x = Scope::around(solids).axes.col(0);
  assembly.turn_radians = std::atan2(x.y(), x.x());
  for (const int axis : {0, 2, 1}) {
    if (std::abs(change[axis]) >= same_size_m) {
      mesh::lengthen(assembly, axis, change[axis]);
    }
  }
  moveAll(assembly, Eigen::Affine3d(Eigen::Translation3d(box.min())));
  setParts(building, assembly);
}

source::FromMesh meshSourceOf(const Building& building) {
  const auto* mesh = std::get_if<source::FromMesh>(&building.source);
  return mesh != nullptr ? *mesh : source::FromMesh();
}

void reinterpret(Building& building, const source::FromMesh& origin) {
  const source::FromMesh old = meshSourceOf(building);
  const double scale = origin.metres_per_unit / old.metres_per_unit;
  editParts(building, [&](mesh::Assembly& assembly) {
    const double size = scale * assembly.bounds().sizes().maxCoeff();
    if (std::isnan(size) || size < 0.01 || size > 5000) {
      fail("it would be {:g} m across, which is no building", size);
    }
    // The pieces depend on the scale and on what is upright, so they are found again.
    const double quarters = (old.is_z_up ? 1 : 0) - (origin.is_z_up ? 1 : 0);
    const Vec3 middle = assembly.worldFromOwn() * assembly.bounds().center();
    Soup soup = assembly.soup();
    transform(soup, Eigen::AngleAxisd(radians(90 * quarters), Vec3::UnitX()) *
                        Eigen::Affine3d(Eigen::Scaling(scale)) *
                        Eigen::AngleAxisd(assembly.turn_radians, Vec3::UnitY()));
    const mesh::Indices parts(soup.size());
    assembly = mesh::segment(std::move(soup), parts);
    moveAll(assembly, Eigen::Affine3d(Eigen::Translation3d(assembly.worldFromOwn().transpose() *
                                                           Vec3(middle.x(), middle.y(), 0))));
  });
  building.source = origin;
}

Style dressingOf(const Style& style) {
  if (!style.ownSize()) {
    return style;
  }
  const mesh::Assembly assembly = partsOfStyle(style);
  if (assembly.pieces.empty()) {
    fail("its rules place nothing");
  }
  return mesh::facadeStyleOf(assembly, placeBlocks(mesh::massingOf(assembly)));
}

Style styleOfParts(const mesh::Assembly& parts) {
  const Box3 bounds = parts.bounds();
  return mesh::styleOf(parts, Box3(bounds.min(), bounds.min() + bounds.sizes().cwiseMax(0.01)));
}

mesh::Assembly partsOfStyle(const Style& style) {
  if (!style.ownSize()) {
    fail("these are no parts of a mesh");
  }
  return mesh::assemblyOf(ownBlockOf(style), style);
}

}  // namespace mullion::workflows
