#include <fmt/format.h>

#include "capture/stripes/hall_building.h"

namespace mullion::stripes {
namespace {

class Stack {
 public:
  explicit Stack(const Hall& hall) : hall_(hall) {
    add("width", 2 * hall.half_width);
    if (hall.form != HallForm::pavilion) {
      add("depth", 2 * hall.half_depth);
      massing_.parameters.back().deviation = hall.depth_deviation * 2 * hall.half_depth;
    }
  }

  /// Adds a parameter, and returns its name.
  std::string add(const std::string& name, double value) {
    massing_.parameters.push_back({name, value});
    return name;
  }

  /// A block whose sides are `out` from the lowest walls, on the one before.
  Block& place(const std::string& name, BlockKind kind, const std::string& out, double height) {
    Block block{.name = name, .kind = kind, .sides = hall_.sides > 4 ? hall_.sides : Block().sides};
    const std::string across = hall_.form == HallForm::pavilion ? "width" : "depth";
    const std::string more = out.empty() ? "" : " + 2 * " + out;
    block.size = {Expression::parse("width" + more), Expression::parse(across + more),
                  Expression::parse(add(name + "_height", height))};
    if (hall_.sides > 4) {
      block.kind = kind == BlockKind::box ? BlockKind::cylinder : BlockKind::cone;
      block.size[0] = block.size[1] =
          Expression::parse(fmt::format("(width / {:.7f}{}) / {:.7f}", hall_.spread(), more,
                                        std::cos(radians(180.0 / hall_.sides))));
    }
    if (!massing_.blocks.empty()) {
      block.parent = massing_.blocks.front().name;
      block.attachments = {{"bottom", massing_.blocks.back().name, "top"}};
    }
    return massing_.blocks.emplace_back(std::move(block));
  }

  /// A roof that stops short has no face `top`, so what stands on it is placed by its height.
  void standOnSkirt(Block& block) {
    const Block& skirt = massing_.blocks[massing_.blocks.size() - 2];
    block.attachments.clear();
    block.parent = skirt.name;
    block.position[2] = skirt.size[2];
  }

  Block& placeSkirt(const std::string& name, const std::string& out, double height,
                    const std::string& inset) {
    Block& skirt = place(name, BlockKind::mansard, out, height);
    skirt.inset = Expression::parse(inset);
    skirt.cap = hall_.sides > 4 ? std::nullopt : std::optional(Expression(0));
    return skirt;
  }

  void placeRoof(const std::string& out) {
    const HallTier& top = hall_.tiers.back();
    const double height = hall_.roof_z - top.eaves_z;
    const double run = hall_.half_depth + top.eaves_out;
    const double inset = std::max(hall_.gableInset(), 0.02 * run);
    if (hall_.form == HallForm::pavilion) {
      place("roof", BlockKind::pyramid, out, height);
    } else if (hall_.form == HallForm::hip) {
      place("roof", BlockKind::hip, out, height).inset = Expression::parse(add("hip_run", inset));
    } else if (hall_.form == HallForm::gable) {
      place("roof", BlockKind::gable, out, height).size[0] =
          Expression::parse("width + 2 * " + add("verge", hall_.ridge_half - hall_.half_width));
    } else {
      const double up = std::min(inset / run, 0.9);
      const double low = hall_.slopeAt(hall_.tiers.size() - 1, 0, up).z() - top.eaves_z;
      placeSkirt("roof", out, low, add("hip_run", up * run));
      standOnSkirt(
          place("gables", BlockKind::gable, fmt::format("({} - hip_run)", out), height - low));
    }
  }

  Massing finish() && { return std::move(massing_); }

 private:
  const Hall& hall_;
  Massing massing_;
};

}  // namespace

std::string storeyName(std::size_t tier) {
  return tier == 0 ? "hall" : fmt::format("storey{}", tier + 1);
}

Massing massingOf(const Hall& hall) {
  Stack stack(hall);
  if (hall.platform_foot_z > hall.ground_z) {
    stack
        .place("wall", BlockKind::box, stack.add("wall_out", hall.outOf(Band::ground)),
               hall.platform_foot_z - hall.ground_z)
        .plain = true;
  }
  stack
      .place("platform", BlockKind::box, stack.add("platform_out", hall.outOf(Band::wall)),
             hall.tiers[0].foot_z - hall.platform_foot_z)
      .plain = true;
  std::string wall_out;
  for (std::size_t i = 0; i < hall.tiers.size(); ++i) {
    const HallTier& tier = hall.tiers[i];
    Block& body = stack.place(storeyName(i), BlockKind::box, wall_out, tier.eaves_z - tier.foot_z);
    if (i > 0) {
      stack.standOnSkirt(body);
    }
    if (i + 1 == hall.tiers.size()) {
      stack.placeRoof(stack.add("roof_out", tier.eaves_out));
      break;
    }
    const std::string name = i == 0 ? "eaves" : fmt::format("eaves{}", i + 1);
    const std::string out = stack.add(name + "_out", tier.eaves_out);
    wall_out = stack.add(storeyName(i + 1) + "_out", hall.tiers[i + 1].wall_out);
    stack.placeSkirt(name, out, hall.tiers[i + 1].foot_z - tier.eaves_z,
                     fmt::format("{} - {}", out, wall_out));
  }
  return std::move(stack).finish();
}

}  // namespace mullion::stripes
