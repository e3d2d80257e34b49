#include "capture/blocks/assemble.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/error.h"

namespace mullion::blocks {
namespace {

/// Coordinates nearer than this lie in the same plane.
constexpr double same = 0.03;

/// A sum of parameters, each times a factor.
struct Sum {
  std::map<std::string, double> factors;

  Sum plus(const Sum& other, double times = 1) const {
    Sum sum = *this;
    for (const auto& [name, factor] : other.factors) {
      sum.factors[name] += times * factor;
    }
    std::erase_if(sum.factors, [](const auto& term) { return std::abs(term.second) < 1e-5; });
    return sum;
  }
  Sum times(double factor) const { return Sum().plus(*this, factor); }

  Expression expression() const {
    std::string text;
    for (const bool adds : {true, false}) {
      for (const auto& [name, factor] : factors) {
        if ((factor > 0) != adds) {
          continue;
        }
        const double size = std::abs(factor);
        text += text.empty() ? (adds ? "" : "-") : (adds ? " + " : " - ");
        text += std::abs(size - 1) < 1e-5     ? name
                : std::abs(size - 0.5) < 1e-5 ? name + " / 2"
                                              : fmt::format("{:.5f} * {}", size, name);
      }
    }
    return text.empty() ? Expression() : Expression::parse(text);
  }
};

bool isSquare(const Region& plan) {
  return std::ranges::all_of(plan, [](const Ring& ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      if ((ring[i] - ring[(i + 1) % ring.size()]).cwiseAbs().minCoeff() > same) {
        return false;
      }
    }
    return true;
  });
}

/// For each axis, where the plan has corners.
std::array<std::vector<double>, 2> cutsOf(const Region& plan) {
  std::array<std::vector<double>, 2> cuts;
  for (int axis = 0; axis < 2; ++axis) {
    for (const Ring& ring : plan) {
      for (const Vec2& point : ring) {
        if (std::ranges::none_of(cuts[axis],
                                 [&](double cut) { return std::abs(cut - point[axis]) < same; })) {
          cuts[axis].push_back(point[axis]);
        }
      }
    }
    std::ranges::sort(cuts[axis]);
  }
  return cuts;
}

/// Greedy decomposition of a plan: takes the largest rectangle of what is left, again and again.
std::vector<Box2> rectanglesOf(const Region& plan, bool keeps_slivers) {
  const std::size_t most = keeps_slivers ? 400 : 40;
  const std::array<std::vector<double>, 2> cuts = cutsOf(plan);
  const auto& [xs, ys] = cuts;
  Eigen::ArrayXXi open = Eigen::ArrayXXi::NullaryExpr(
      std::ssize(xs) - 1, std::ssize(ys) - 1, [&](Eigen::Index x, Eigen::Index y) {
        return contains(plan, Vec2(xs[x] + xs[x + 1], ys[y] + ys[y + 1]) / 2) ? 1 : 0;
      });
  std::vector<Box2> rectangles;
  while (rectangles.size() < most) {
    double largest = keeps_slivers ? 0 : std::max(2.0, 0.004 * area(plan));
    std::array<Eigen::Index, 4> best{};
    for (Eigen::Index start = 0; start < open.size(); ++start) {
      const Eigen::Index x = start % open.rows();
      const Eigen::Index y = start / open.rows();
      for (Eigen::Index width = 1; x + width <= open.rows(); ++width) {
        for (Eigen::Index depth = 1;
             y + depth <= open.cols() && open.block(x, y, width, depth).all(); ++depth) {
          if (const double size = (xs[x + width] - xs[x]) * (ys[y + depth] - ys[y]);
              size > largest) {
            largest = size;
            best = {x, y, width, depth};
          }
        }
      }
    }
    const auto [x, y, width, depth] = best;
    if (width == 0) {
      break;
    }
    open.block(x, y, width, depth).setZero();
    rectangles.emplace_back(Vec2(xs[x], ys[y]), Vec2(xs[x + width], ys[y + depth]));
  }
  return rectangles;
}

/// By axis, the low one first.
constexpr std::array<std::array<const char*, 2>, 2> face_names{
    {{"left", "right"}, {"front", "back"}}};

class Assembler {
 public:
  Assembler(const std::vector<Wall>& walls, RoofEvidence evidence)
      : walls_(walls), evidence_(std::move(evidence)) {}

  AssembledBlocks run(const std::vector<Tier>& tiers, bool adds_roofs) && {
    const std::vector<Box2> first =
        isSquare(tiers[0].plan) ? rectanglesOf(tiers[0].plan, false) : std::vector<Box2>();
    origin_ << (first.empty() ? boundsOf(tiers[0].plan) : first[0]).center(), tiers[0].base;

    for (std::size_t index = 0; index < tiers.size(); ++index) {
      addTier(tiers[index], index, index + 1 < tiers.size() ? tiers[index + 1].plan : Region(),
              !adds_roofs);
    }
    if (tiers[0].overhang > 0) {
      parameter(overhang_name, tiers[0].overhang);
    }
    for (const Part& part : parts_) {
      if (adds_roofs) {
        updateObstacles();
        part.box.isEmpty() ? addWingRoofs(part) : addRoof(part);
      }
    }
    return {std::move(massing_), origin_, score_};
  }

 private:
  struct Part {
    std::string name;
    const Tier* tier = nullptr;
    /// Another tier stands on it.
    bool is_covered = false;
    /// The plan, if the part is a prism.
    Region plan;
    /// The plan, if the part is a box; and its faces' coordinates, in the order of `face_names`.
    Box2 box;
    std::array<std::array<Sum, 2>, 2> faces;
  };

  Sum parameter(const std::string& name, double value) {
    massing_.parameters.push_back({name, value, true});
    return {{{name, 1}}};
  }

  static std::string prefixOf(const std::string& block) {
    return block == "main" ? "" : block + "_";
  }

  void addTier(const Tier& tier, std::size_t index, const Region& above, bool keeps_slivers) {
    const std::string tier_name =
        index == 0 ? "main" : (index == 1 ? "tower" : fmt::format("tower{}", index));
    const Sum height = parameter(prefixOf(tier_name) + "height", tier.top - tier.base);
    const std::size_t first = parts_.size();
    const auto add = [&](Part part) {
      const std::size_t rank = parts_.size() - first;
      part.name = rank == 0 ? tier_name : fmt::format("{}wing{}", prefixOf(tier_name), rank);
      part.tier = &tier;
      part.is_covered = area(subtract(part.plan, above)) < 0.9 * area(part.plan);
      Block block{.name = part.name};
      block.size[2] = height.expression();
      if (index > 0) {
        block.attachments.push_back({"bottom", below_, "top"});
      }
      part.box.isEmpty() ? shapePrism(part, block) : shapeBox(part, block);
      massing_.blocks.push_back(std::move(block));
      parts_.push_back(std::move(part));
    };
    for (const Box2& box :
         isSquare(tier.plan) ? rectanglesOf(tier.plan, keeps_slivers) : std::vector<Box2>()) {
      add({.plan = {ringOf(box)}, .box = box});
    }
    const bool has_boxes = parts_.size() > first;
    for (const Ring& outline : tier.plan) {
      if (!has_boxes && signedArea(outline) > 0) {
        Region plan{outline};
        std::ranges::copy_if(tier.plan, std::back_inserter(plan), [&](const Ring& hole) {
          return signedArea(hole) < 0 && contains({outline}, hole[0]);
        });
        add({.plan = plan});
      }
    }
    below_ = tier_name;
  }

  /// The face of an earlier box that lies in the plane of this one's, which is attached to it.
  std::optional<Sum> sharedFace(const Part& part, int axis, int side, Block& block,
                                bool attaches) const {
    const auto place = [&](const Box2& box, int end) {
      return (end == 0 ? box.min() : box.max())[axis];
    };
    for (const Part& other : parts_) {
      for (const int other_side : {1 - side, side}) {
        if (other.box.isEmpty() ||
            std::abs(place(other.box, other_side) - place(part.box, side)) > same) {
          continue;
        }
        if (attaches) {
          block.attachments.push_back({face_names[axis][side], other.name,
                                       face_names[axis][other_side], side == other_side});
        }
        return other.faces[axis][other_side];
      }
    }
    return std::nullopt;
  }

  void shapeBox(Part& part, Block& block) {
    const std::string prefix = prefixOf(part.name);
    for (int axis = 0; axis < 2; ++axis) {
      const std::optional<Sum> low = sharedFace(part, axis, 0, block, true);
      const std::optional<Sum> high = sharedFace(part, axis, 1, block, !low);
      const Sum size =
          low && high ? high->plus(*low, -1)
                      : parameter(prefix + (axis == 0 ? "width" : "depth"), part.box.sizes()[axis]);
      Sum middle;
      if (low || high) {
        middle = low ? low->plus(size, 0.5) : high->plus(size, -0.5);
      } else if (!parts_.empty()) {
        middle =
            parameter(prefix + (axis == 0 ? "x" : "y"), part.box.center()[axis] - origin_[axis]);
        block.position[axis] = middle.expression();
      }
      block.size[axis] = size.expression();
      part.faces[axis] = {middle.plus(size, -0.5), middle.plus(size, 0.5)};
    }
    block.parent = parts_.empty() ? "" : "main";
  }

  /// Each side keeps its direction, and has a parameter for its distance from the origin.
  void shapePrism(const Part& part, Block& block) {
    block.kind = BlockKind::prism;
    block.parent = parts_.empty() ? "" : "main";
    std::size_t count = 0;
    for (const Ring& ring : part.plan) {
      std::vector<Vec2> normals;
      std::vector<Sum> offsets;
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Vec2 along = (ring[(i + 1) % ring.size()] - ring[i]).normalized();
        normals.emplace_back(along.y(), -along.x());
        offsets.push_back(parameter(fmt::format("{}side{}", prefixOf(part.name), count++),
                                    normals.back().dot(ring[i] - origin_.head<2>())));
      }
      ExpressionRing& corners = block.footprint.emplace_back();
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const std::size_t before = (i + ring.size() - 1) % ring.size();
        const double sine = cross(normals[before], normals[i]);
        corners.push_back({offsets[before]
                               .times(normals[i].y() / sine)
                               .plus(offsets[i], -normals[before].y() / sine)
                               .expression(),
                           offsets[i]
                               .times(normals[before].x() / sine)
                               .plus(offsets[before], -normals[i].x() / sine)
                               .expression()});
      }
    }
  }

  void updateObstacles() {
    std::vector<Solid> solids = placeBlocks(massing_.blocks, parameterValues(massing_.parameters));
    for (Solid& solid : solids) {
      for (Vec3& vertex : solid.vertices) {
        vertex += origin_;
      }
    }
    evidence_.obstacles = volumesOf(solids);
  }

  Block& addRoofBlock(const std::string& name, const Part& part, const RoofShape& roof) {
    Block block{.name = name,
                .kind = roof.inset > 0 ? BlockKind::hip : BlockKind::gable,
                .parent = part.name};
    score_ += roof.score;
    block.size[2] = parameter(name + "_rise", roof.rise).expression();
    if (roof.inset > 0) {
      block.inset = parameter(name + "_inset", roof.inset).expression();
    }
    block.attachments.push_back({"bottom", part.name, "top"});
    return massing_.blocks.emplace_back(std::move(block));
  }

  static Sum sizeOf(const Part& part, int axis) {
    return part.faces[axis][1].plus(part.faces[axis][0], -1);
  }

  /// The width of a later box that is flush with an end of this one, whose roof may cover that end.
  Sum wingAt(const Part& part, int axis, int side) const {
    for (const Part& other : parts_) {
      if (&other > &part && other.tier == part.tier && !other.box.isEmpty() &&
          other.box.exteriorDistance(part.box) < same &&
          other.faces[axis][side].factors == part.faces[axis][side].factors) {
        return sizeOf(other, axis);
      }
    }
    return {};
  }

  /// How far a roof along `axis` may run on past an end of its box: to the middle of the box there.
  Sum reachOf(const Part& part, int axis, int side) const {
    Vec2 beyond = part.box.center();
    beyond[axis] += (side - 0.5) * (part.box.sizes()[axis] + 0.2);
    for (const Part& other : parts_) {
      if (&other < &part && other.tier == part.tier && other.box.contains(beyond) &&
          other.box.sizes()[axis] <= other.box.sizes()[1 - axis]) {
        return sizeOf(other, axis).times(0.5);
      }
    }
    return {};
  }

  void addRoof(const Part& part) {
    if (part.is_covered) {
      return;
    }
    const NamedValues values = parameterValues(massing_.parameters);
    const Sum eaves = values.contains(overhang_name) ? Sum{{{overhang_name, 2}}} : Sum();
    struct Layout {
      int axis = 0;
      Sum length;
      Sum span;
      Sum shift;
    };
    std::vector<Layout> layouts;
    std::vector<RoofShape> bases;
    const auto add = [&](int axis, const Sum& before, const Sum& after) {
      const Layout layout{axis, sizeOf(part, axis).plus(before).plus(after),
                          sizeOf(part, 1 - axis).plus(eaves), after.plus(before, -1).times(0.5)};
      RoofShape base{.along = Vec2::Unit(axis),
                     .length = layout.length.expression().evaluate(values),
                     .span = layout.span.expression().evaluate(values),
                     .base = layouts.size()};
      base.foot << part.box.center() + base.along * layout.shift.expression().evaluate(values),
          part.tier->top;
      if (base.span > 3 && base.length > 0.45 * base.span) {
        layouts.push_back(layout);
        bases.push_back(base);
      }
    };
    for (int axis = 0; axis < 2; ++axis) {
      add(axis, reachOf(part, axis, 0), reachOf(part, axis, 1));
      if (const Sum before = wingAt(part, axis, 0), after = wingAt(part, axis, 1);
          !before.factors.empty() || !after.factors.empty()) {
        add(axis, before.times(-1), after.times(-1));
      }
    }
    if (const std::optional<RoofShape> roof = fitRoof(bases, evidence_)) {
      const Layout& layout = layouts[roof->base];
      Block& block = addRoofBlock(prefixOf(part.name) + "roof", part, *roof);
      block.size[0] = layout.length.expression();
      block.size[1] = layout.span.expression();
      block.position[layout.axis] = layout.shift.expression();
      block.turn = 90 * layout.axis;
    }
  }

  /// A prism has a roof of its own behind each long side that was seen.
  void addWingRoofs(const Part& part) {
    constexpr double least_length = 7;
    std::size_t count = 0;
    for (const Ring& ring : part.plan) {
      for (std::size_t i = 0; i < ring.size() && !part.is_covered; ++i, ++count) {
        const Segment2 side{ring[i], ring[(i + 1) % ring.size()]};
        if (seenLength(side, walls_, (part.tier->base + part.tier->top) / 2) > least_length) {
          addWingRoof(part, side, fmt::format("{}roof{}", prefixOf(part.name), count));
        }
      }
    }
  }

  void addWingRoof(const Part& part, const Segment2& side, const std::string& name) {
    const Vec2 along = (side.to - side.from).normalized();
    const Vec2 inward(-along.y(), along.x());
    const Vec2 middle = (side.from + side.to) / 2;
    double depth = 1;
    while (depth < 1.5 * usual_height && contains(part.plan, middle + depth * inward)) {
      depth += 0.25;
    }
    // Past an inner corner a roof runs on, to meet the next roof.
    const auto reach = [&](const Vec2& end, double way) {
      return contains(part.plan, end + depth / 2 * (way * along + inward)) &&
                     contains(part.plan, end + 1.5 * way * along + 0.2 * inward)
                 ? depth / 2
                 : 0;
    };
    const double before = reach(side.from, -1);
    const double after = reach(side.to, 1);
    RoofShape base{.along = along,
                   .length = (side.to - side.from).norm() + before + after,
                   .span = depth + 2 * part.tier->overhang};
    base.foot << middle + (after - before) / 2 * along + depth / 2 * inward, part.tier->top;
    const std::optional<RoofShape> roof = fitRoof({base}, evidence_);
    if (!roof || std::ranges::any_of(evidence_.obstacles, [&](const Volume& other) {
          return other.contains(roof->foot + Vec3(0, 0, 0.6 * roof->rise));
        })) {
      return;
    }
    const Vec3 place = roof->foot - origin_;
    Block& block = addRoofBlock(name, part, *roof);
    block.size[0] = parameter(name + "_length", roof->length).expression();
    block.size[1] = parameter(name + "_span", roof->span).expression();
    block.position = {parameter(name + "_x", place.x()).expression(),
                      parameter(name + "_y", place.y()).expression(), 0};
    block.turn = std::round(100 * degrees(std::atan2(along.y(), along.x()))) / 100;
    updateObstacles();
  }

  const std::vector<Wall>& walls_;
  RoofEvidence evidence_;
  Vec3 origin_ = Vec3::Zero();
  Massing massing_;
  double score_ = 0;
  std::vector<Part> parts_;
  /// The first block of the last tier.
  std::string below_;
};

}  // namespace

AssembledBlocks assemble(const std::vector<Tier>& tiers, const std::vector<Wall>& walls,
                         RoofEvidence evidence) {
  return Assembler(walls, std::move(evidence)).run(tiers, true);
}

AssembledBlocks assembleFlat(const std::vector<Tier>& tiers) {
  const EdgeMaps no_edges{sfm::Reconstruction()};
  const std::vector<Surfel> no_surfels;
  return Assembler({}, {no_edges, no_surfels}).run(tiers, false);
}

void rescale(Massing& massing, double scale) {
  for (Parameter& parameter : massing.parameters) {
    parameter.value *= scale;
  }
}

}  // namespace mullion::blocks
