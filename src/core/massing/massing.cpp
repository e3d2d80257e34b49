#include "core/massing/massing.h"

#include <algorithm>
#include <set>

#include "core/base/scanner.h"
#include "core/geometry/polygon.h"
#include "core/massing/shapes.h"

namespace mullion::inline core {
namespace {

constexpr double least_size_m = 0.001;
constexpr double greatest_size_m = 10'000;
/// Farther out, the floats of a picture or a model file lose millimetres.
constexpr double greatest_coordinate_m = 50'000;
/// Keeps chains of formulas or of blocks from overflowing the stack.
constexpr std::size_t most_parts = 2000;

void resolve(const Parameter& parameter, const std::vector<Parameter>& parameters,
             std::vector<std::string>& chain, NamedValues& values) {
  if (values.contains(parameter.name)) {
    return;
  }
  if (const auto start = std::ranges::find(chain, parameter.name); start != chain.end()) {
    std::string cycle;
    std::for_each(start, chain.end(), [&](const std::string& name) { cycle += name + " -> "; });
    fail("parameter '{}' depends on itself: {}{}", parameter.name, cycle, parameter.name);
  }
  chain.push_back(parameter.name);
  for (const std::string& name : parameter.formula->names()) {
    const auto used = std::ranges::find(parameters, name, &Parameter::name);
    if (used == parameters.end()) {
      fail("parameter '{}': there is no parameter '{}'", parameter.name, name);
    }
    resolve(*used, parameters, chain, values);
  }
  chain.pop_back();
  values[parameter.name] = parameter.formula->evaluate(values);
}

void checkParameters(const std::vector<Parameter>& parameters, const NamedValues& values) {
  std::set<std::string> names;
  for (const Parameter& parameter : parameters) {
    if (!isName(parameter.name)) {
      fail("'{}' cannot name a parameter: use letters, digits and _", parameter.name);
    }
    if (!names.insert(parameter.name).second) {
      fail("two parameters are named '{}'", parameter.name);
    }
    if (parameter.free && parameter.formula) {
      fail("parameter '{}' has a formula, so it cannot be free", parameter.name);
    }
    if (!std::isfinite(values.at(parameter.name))) {
      fail("parameter '{}' is not a finite number", parameter.name);
    }
  }
}

void checkRange(std::string_view what, const Expression& expression, const NamedValues& values,
                double least, double greatest) {
  const double value = expression.evaluate(values);
  if (std::isnan(value) || value < least || value > greatest) {
    const std::string source = expression.names().empty() ? "" : " (" + expression.text() + ")";
    fail("its {}{} is {:g} m; it must be from {:g} to {:g} m", what, source, value, least,
         greatest);
  }
}

void checkFootprint(const Solid& solid) {
  Region rings;
  for (const std::vector<int>& loop : solid.face("top").loops) {
    Ring& ring = rings.emplace_back();
    for (const int index : loop) {
      ring.emplace_back(solid.vertices[index].head<2>());
      if (ring.size() > 1 && (ring.back() - ring[ring.size() - 2]).norm() < least_size_m) {
        fail("its footprint has the same point twice in a row");
      }
    }
    if ((ring.back() - ring.front()).norm() < least_size_m) {
      fail("its footprint ends with its first point; leave that out");
    }
  }
  if (!isSimple(rings)) {
    fail("its footprint has no area, crosses itself, or has a hole that is not inside it");
  }
}

void checkShape(const Block& block, const Solid& solid, const NamedValues& values) {
  constexpr std::array<std::string_view, 3> dimensions{"width", "depth", "height"};
  for (std::size_t axis = block.kind == BlockKind::prism ? 2 : 0; axis < 3; ++axis) {
    checkRange(dimensions[axis], block.size[axis], values, least_size_m, greatest_size_m);
  }
  const double half_width = block.size[0].evaluate(values) / 2;
  if (block.inset && block.kind == BlockKind::hip) {
    // A solve can carry the ends of a very short ridge a little past each other.
    constexpr double overshoot = 1.2;
    checkRange("inset", *block.inset, values, 0, overshoot * half_width);
  }
  if (block.inset && block.kind == BlockKind::mansard) {
    const double half_depth = block.size[1].evaluate(values) / 2;
    checkRange("inset", *block.inset, values, 0, std::min(half_width, half_depth) - least_size_m);
  }
  if (block.inset && block.kind == BlockKind::cone) {
    const double apothem =
        block.size[1].evaluate(values) / 2 * std::cos(radians(180.0 / block.sides));
    checkRange("inset", *block.inset, values, 0, apothem - least_size_m);
  }
  if (block.cap && block.kind == BlockKind::mansard) {
    checkRange("cap", *block.cap, values, 0, block.size[2].evaluate(values) - least_size_m);
  }
  Box3 bounds;
  for (const Vec3& vertex : solid.vertices) {
    if (!vertex.allFinite() || vertex.norm() > greatest_coordinate_m) {
      fail("its position, turn or footprint is not finite, or is too far from the origin");
    }
    bounds.extend(vertex);
  }
  if (block.kind == BlockKind::prism) {
    checkRange("footprint", bounds.sizes().head<2>().maxCoeff(), values, 0, greatest_size_m);
    checkFootprint(solid);
  }
}

void checkAttachments(const Block& block, const Solid& solid, const std::vector<Solid>& solids) {
  for (const Attachment& attachment : block.attachments) {
    const Solid& other = findSolid(solids, attachment.block);
    const Frame plane = other.frameOf(other.face(attachment.face));
    for (const int index : solid.face(attachment.own_face).loops[0]) {
      if (std::abs(plane.heightOf(solid.vertices[index])) > least_size_m) {
        fail("its face '{}' cannot lie in the plane of '{}' of '{}'", attachment.own_face,
             attachment.face, attachment.block);
      }
    }
  }
}

}  // namespace

NamedValues parameterValues(const std::vector<Parameter>& parameters) {
  NamedValues values;
  for (const Parameter& parameter : parameters) {
    if (!parameter.formula) {
      values[parameter.name] = parameter.value;
    }
  }
  std::vector<std::string> chain;
  for (const Parameter& parameter : parameters) {
    resolve(parameter, parameters, chain, values);
  }
  return values;
}

void validate(const Massing& massing) {
  if (std::max(massing.parameters.size(), massing.blocks.size()) > most_parts) {
    fail("a building has at most {} blocks and as many parameters", most_parts);
  }
  const NamedValues values = parameterValues(massing.parameters);
  checkParameters(massing.parameters, values);
  std::set<std::string> names;
  for (const Block& block : massing.blocks) {
    if (block.name.empty() || !names.insert(block.name).second) {
      fail("every block needs a name of its own, and '{}' is not one", block.name);
    }
    within("block '" + block.name + "'",
           [&] { checkShape(block, shapeOf(block, values), values); });
  }
  const std::vector<Solid> solids = placeBlocks(massing.blocks, values);
  for (std::size_t i = 0; i < solids.size(); ++i) {
    within("block '" + solids[i].name + "'", [&] {
      checkShape(massing.blocks[i], solids[i], values);
      checkAttachments(massing.blocks[i], solids[i], solids);
    });
  }
}

}  // namespace mullion::inline core
