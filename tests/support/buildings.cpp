#include "support/buildings.h"

#include <algorithm>

namespace mullion::test {

Block block(const std::string& name, const Vec3& size, const Vec3& position, BlockKind kind) {
  return {.name = name,
          .kind = kind,
          .size = {size.x(), size.y(), size.z()},
          .position = {position.x(), position.y(), position.z()}};
}

std::vector<Solid> solids(const std::vector<Block>& blocks) {
  return placeBlocks(Massing{.blocks = blocks});
}

Massing randomMassing(Random& random, bool roofs) {
  constexpr std::array roof_kinds{BlockKind::gable, BlockKind::hip, BlockKind::pyramid,
                                  BlockKind::mansard};
  const auto grid = [&](int low, int high) { return 2.0 * random.between(low, high); };
  Massing massing;
  for (int i = random.between(1, 5); i > 0; --i) {
    const bool is_root = massing.blocks.empty();
    const Vec3 size{2 * grid(1, 6), 2 * grid(1, 4), grid(2, 12)};
    const Vec3 position{grid(-4, 4), grid(-3, 3), !is_root && random.chance(0.25) ? grid(1, 5) : 0};
    Block body = block(fmt::format("b{}", i), size, position,
                       random.chance(0.1) ? BlockKind::cylinder : BlockKind::box);
    body.parent = is_root ? "" : massing.blocks.front().name;
    body.turn = random.chance(is_root ? 0.5 : 0.1) ? random.uniform(0, 360) : 0;
    massing.blocks.push_back(body);
    if (roofs && random.chance(0.6)) {
      Block roof = block(body.name + "_roof", {size.x(), size.y(), grid(1, 2)}, {0, 0, size.z()},
                         roof_kinds[random.index(roof_kinds.size())]);
      roof.parent = body.name;
      massing.blocks.push_back(roof);
    }
  }
  return massing;
}

Style plainStyle(const std::string& rules) {
  return {rules,
          {{.name = "wall", .kind = CellKind::wall, .sizing = Sizing::variable},
           {.name = "window", .kind = CellKind::window, .fallback = "wall"},
           {.name = "door", .kind = CellKind::door},
           {.name = "trim", .kind = CellKind::trim, .sizing = Sizing::variable_width}}};
}

Box2 boxOn(const Frame& frame, const Instance& instance) {
  return Box2(frame.toPlane(instance.origin.cast<double>()))
      .extend(frame.toPlane((instance.origin + instance.x + instance.y).cast<double>()));
}

std::vector<Box2> cellsOn(const Frame& frame, const Elements& model, CellKind kind) {
  std::vector<Box2> cells;
  for (const Instance& instance : model.instances) {
    const Vec3 normal = instance.x.cross(instance.y).cast<double>().normalized();
    if ((*model.terminals)[instance.terminal].kind == kind && normal.dot(frame.normal) > 0.9999 &&
        std::abs(frame.heightOf(instance.origin.cast<double>())) < 1e-3) {
      cells.push_back(boxOn(frame, instance));
    }
  }
  std::ranges::sort(cells, {}, [](const Box2& box) {
    return std::pair(std::lround(100 * box.center().x()), box.center().y());
  });
  return cells;
}

Frame frontOf(const Vec3& size) {
  return {{-size.x() / 2, -size.y() / 2, 0}, Vec3::UnitX(), Vec3::UnitZ(), -Vec3::UnitY()};
}

}  // namespace mullion::test
