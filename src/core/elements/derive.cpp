#include "core/elements/derive.h"

#include <algorithm>

#include "core/base/platform.h"
#include "core/elements/curved_roof.h"
#include "core/elements/curved_wall.h"
#include "core/elements/face_pictures.h"
#include "core/elements/scope.h"
#include "core/elements/wall_floors.h"
#include "core/grammar/face_choice.h"
#include "core/grammar/program.h"
#include "core/massing/eaves.h"

namespace mullion::inline core {
namespace {

using Kind = Instruction::Kind;

// Far above any real building, and reached within a second or two.
constexpr std::size_t most_depth = 500;
constexpr std::size_t most_steps = 30'000'000;
constexpr std::size_t most_instances = 4'000'000;
constexpr double greatest_amount = 1e6;

/// Growing costs a copy and fresh pages, while room that is never touched costs nothing.
template <typename Item>
void makeRoom(std::vector<Item>& items, std::size_t count) {
  constexpr std::size_t growth = 16;
  if (count > items.capacity()) {
    std::vector<Item> larger;
    larger.reserve(std::min(growth * count, most_instances + 1));
    preferLargePages(larger.data(), larger.capacity() * sizeof(Item));
    larger.insert(larger.end(), items.begin(), items.end());
    items = std::move(larger);
  }
}

/// Whether a column of the scope may reach an end of its face.
bool meetsCorner(const Scope& scope, const Placement& column) {
  constexpr double reach_m = 0.01;
  const double left = scope.offset.x() + column.start;
  return scope.square_on && (left < reach_m || left + column.size > scope.face->size.x() - reach_m);
}

/// Such a facet has rules of its own, and is not dressed as a part of a curved wall.
bool isCapturedFacet(const Face& face, const Program& program) {
  const FaceProfile profile = profileOf(face);
  return std::ranges::any_of(program.captured_faces, [&](const FaceProfile& captured) {
    return isJustLike(captured, profile);
  });
}

/// The instances that one part of a split gave. Its repeats are copies of them.
struct Original {
  double start = 0;
  double size = -1;
  std::size_t first = 0;
  std::size_t end = 0;
};

class Interpreter {
 public:
  Interpreter(const std::vector<Solid>& solids, const Style& style, Trace* trace)
      : program_(style.program()),
        trace_(trace),
        solids_(solids),
        faces_(exposedFaces(withEaves(solids, style.roof().eaves_m))),
        placements_(most_depth + 1),
        originals_(most_depth + 1) {
    elements_.terminals = style.terminals();
    const Box3 bounds = boundsOf(solids);
    building_.origin = {bounds.min().x(), bounds.max().y(), bounds.min().z()};
    building_.axes << Vec3::UnitX(), Vec3::UnitZ(), -Vec3::UnitY();
    building_.size = {bounds.sizes().x(), bounds.sizes().z(), bounds.sizes().y()};
  }

  Elements derive() && {
    if (trace_ != nullptr) {
      *trace_ = {.faces = faces_, .calls = {{}}};
    }
    try {
      if (!faces_.empty()) {
        run(program_.rules.front().code, building_);
      }
    } catch (const Error& error) {
      // Nothing is unwound on the way out, so these still tell where it happened.
      failAt(line_, 0, fmt::format("rule '{}': {}", program_.rules[rule_].name, error.what()));
    }
    return std::move(elements_);
  }

 private:
  void run(const Code& code, Scope scope) {
    if (++depth_ > most_depth) {
      fail("it never ends; give it a case that stops calling it");
    }
    bool is_leaf = true;
    for (const Instruction& instruction : code) {
      line_ = instruction.line;
      ++steps_;
      checkLimits(elements_.instances.size());
      is_leaf = changeScope(instruction, scope);
      if (!is_leaf) {
        branch(instruction, scope);
      }
      moves_ += is_leaf && instruction.kind != Kind::insert ? 1 : 0;
    }
    if (is_leaf && scope.terminal) {
      makeRoomFor(1);
      const std::size_t before = elements_.instances.size();
      addInstance(scope, program_.fallbacks[*scope.terminal], elements_);
      if (elements_.instances.size() > before) {
        elements_.instances.back().rule = placer_;
      }
      if (trace_ != nullptr) {
        trace_->origins.resize(elements_.instances.size(), origin_);
      }
    } else {
      gaps_ += is_leaf ? 1 : 0;
    }
    --depth_;
  }

  void checkLimits(std::size_t instances) const {
    if (steps_ > most_steps || instances > most_instances) {
      fail("it does not end within {} steps and {} terminals", most_steps, most_instances);
    }
  }

  void makeRoomFor(std::size_t more) {
    const std::size_t total = elements_.instances.size() + more;
    makeRoom(elements_.instances, total);
    if (trace_ != nullptr) {
      makeRoom(trace_->origins, total);
    }
  }

  /// Runs an instruction that changes the scope in place. False for one that makes child scopes.
  bool changeScope(const Instruction& instruction, Scope& scope) {
    const auto amounts = [&] {
      return Vec3(amountOf(instruction.values[0], scope, 0),
                  amountOf(instruction.values[1], scope, 1),
                  amountOf(instruction.values[2], scope, 2));
    };
    if (instruction.kind == Kind::insert) {
      scope.terminal = instruction.index;
    } else if (instruction.kind == Kind::size) {
      scope.size = amounts();
    } else if (instruction.kind == Kind::translate) {
      scope.translate(amounts());
    } else if (instruction.kind == Kind::rotate) {
      scope.rotate(amounts());
    } else if (instruction.kind == Kind::flip) {
      scope.axes *= (1 - 2 * (amounts().array() != 0).cast<double>()).matrix().asDiagonal();
      scope.pieces = nullptr;
      scope.square_on = false;
    } else if (instruction.kind == Kind::within) {
      scope = measuredAs(amounts());
    } else {
      return false;
    }
    return true;
  }

  /// The box about the blocks, in units that give it this size. Their faces stay bare, but tell
  /// where the building meets the ground.
  Scope measuredAs(const Vec3& size) {
    if (size.minCoeff() <= 0 || depth_ > 1 || !elements_.faces.empty() ||
        !elements_.instances.empty()) {
      fail("within comes first in the first rule, with three sizes above zero");
    }
    for (const Face& face : faces_) {
      elements_.faces.push_back({face, 0, 0, false});
    }
    Scope scope = Scope::around(solids_);
    scope.axes *= scope.size.cwiseQuotient(size).asDiagonal();
    scope.size = size;
    return scope;
  }

  void repeat(const Instruction& instruction, const Scope& scope) {
    const auto amount = [&](std::size_t index) {
      return amountOf(instruction.values[index], scope, 0);
    };
    const double count = amount(0);
    if (count < 0 || count != std::round(count)) {
      fail("a count is a whole number, not {:g}", count);
    }
    ++moves_;
    for (int i = 0; i < count; ++i) {
      Scope part = scope;
      if (instruction.kind == Kind::ring) {
        part.rotate({0, i * amount(1), 0});
      } else {
        part.translate(i * Vec3(amount(1), amount(2), amount(3)));
      }
      run(instruction.branches.front(), part);
    }
  }

  void branch(const Instruction& instruction, const Scope& scope) {
    const std::uint32_t outer_placer =
        std::exchange(placer_, instruction.kind == Kind::call ? placer_ : rule_);
    switch (instruction.kind) {
      case Kind::call:
        call(instruction.index, scope);
        break;
      case Kind::bracket:
        run(instruction.branches.front(), scope);
        break;
      case Kind::split:
      case Kind::fit:
      case Kind::floors:
        split(instruction, scope);
        break;
      case Kind::comp:
        comp(instruction, scope);
        break;
      case Kind::choose:
        run(instruction.branches[chooseFace(instruction.profiles, profileOf(faceOf(scope)))],
            scope);
        break;
      case Kind::cases: {
        const auto holds = std::ranges::find_if(
            instruction.values, [&](const Value& test) { return test.evaluate(scope.size) != 0; });
        run(instruction.branches[holds - instruction.values.begin()], scope);
        break;
      }
      case Kind::verge:
        verge(instruction, scope);
        break;
      case Kind::curve:
        curve(instruction, scope);
        break;
      case Kind::row:
      case Kind::ring:
        repeat(instruction, scope);
        break;
      default:
        ++gaps_;
        break;
    }
    placer_ = outer_placer;
  }

  void call(std::uint32_t rule, const Scope& scope) {
    const std::uint32_t caller = std::exchange(rule_, rule);
    const std::uint32_t outer_call = origin_.call;
    if (trace_ != nullptr) {
      origin_.call = static_cast<std::uint32_t>(trace_->calls.size());
      trace_->calls.push_back({rule, outer_call});
    }
    run(program_.rules[rule].code, scope);
    origin_.call = outer_call;
    rule_ = caller;
  }

  /// Notes which floor a placement is, counting its repetitions from the ground.
  void enterFloor(const Instruction& floors, const Placement& placement, const Face& wall) {
    const double middle =
        wall.frame.origin.z() - wall.ground_z + placement.start + placement.size / 2;
    origin_.floors_line = placement.slot < floors.slots.size() ? floors.line : 0;
    origin_.floor = placement.slot;
    origin_.repetition = std::ranges::count_if(levels_, [&](const Placement& level) {
      return level.slot == placement.slot && level.start + level.size < middle;
    });
  }

  static double amountOf(const Value& value, const Scope& scope, std::uint32_t axis) {
    const double amount = value.evaluate(scope.size) * (value.relative ? scope.size[axis] : 1);
    if (std::isnan(amount) || std::abs(amount) > greatest_amount) {
      fail("an amount comes to {:g}", amount);
    }
    return amount;
  }

  static const Face& faceOf(const Scope& scope) {
    if (scope.face == nullptr) {
      fail("this works on a face; use comp(f) first");
    }
    return *scope.face;
  }

  void comp(const Instruction& instruction, const Scope& scope) {
    if (scope.face != nullptr || scope.size != building_.size || scope.origin != building_.origin) {
      fail("comp(f) works on the whole building, before it is split or moved");
    }
    std::vector<int> branches;
    std::vector<int> keys;
    for (const Face& face : faces_) {
      const auto match = std::ranges::find_if(instruction.selectors, [&](const auto& selector) {
        return selector.matches(face.surface, face.name);
      });
      branches.push_back(match != instruction.selectors.end()
                             ? static_cast<int>(match - instruction.selectors.begin())
                             : -1);
      keys.push_back(isCapturedFacet(face, program_) ? -1 : branches.back());
    }
    for (const CurvedWall& wall : findCurvedWalls(faces_, keys)) {
      dress(instruction.branches[branches[wall.facets.front()]], wall);
      for (const std::size_t facet : wall.facets) {
        branches[facet] = -1;
      }
    }
    for (std::size_t i = 0; i < faces_.size(); ++i) {
      if (branches[i] >= 0) {
        const std::size_t first = elements_.instances.size();
        const std::size_t flaws = moves_ + gaps_;
        origin_.face = i;
        run(instruction.branches[branches[i]], Scope::of(faces_[i]));
        elements_.faces.push_back(
            {faces_[i], first, elements_.instances.size(), moves_ + gaps_ == flaws});
      }
    }
    origin_.face.reset();
  }

  void dress(const Code& code, const CurvedWall& wall) {
    const std::size_t first = elements_.instances.size();
    const std::size_t flaws = moves_ + gaps_;
    run(code, Scope::of(wall.unrolled));
    const std::vector<std::size_t> sources = bendInstances(wall, faces_, first, elements_);
    checkLimits(elements_.instances.size());
    std::vector<Trace::Origin> origins;
    for (std::size_t i = 0; i < wall.facets.size(); ++i) {
      DressedFace& facet = elements_.faces[elements_.faces.size() - wall.facets.size() + i];
      facet.is_flat = moves_ + gaps_ == flaws;
      for (std::size_t slice = facet.first; trace_ != nullptr && slice < facet.end; ++slice) {
        origins.emplace_back(trace_->origins[sources[slice - first]]).face = wall.facets[i];
      }
    }
    if (trace_ != nullptr) {
      trace_->origins.resize(first);
      trace_->origins.insert(trace_->origins.end(), origins.begin(), origins.end());
    }
  }

  void split(const Instruction& instruction, const Scope& scope) {
    const std::uint32_t axis = instruction.index;
    std::vector<Slot> sized;
    if (instruction.sizes_vary) {
      sized = instruction.slots;
      for (std::size_t i = 0; i < sized.size(); ++i) {
        sized[i].size = std::max(amountOf(instruction.values[i], scope, axis), 0.0);
      }
    }
    const std::vector<Slot>& slots = instruction.sizes_vary ? sized : instruction.slots;
    std::vector<Placement>& placements = placements_[depth_];
    if (instruction.kind == Kind::split) {
      spaceBySplit(slots, scope.size[axis], placements);
    } else if (instruction.kind == Kind::fit) {
      spaceByFit(slots, scope.size[axis], placements);
    } else {
      spaceFloorsOf(slots, scope, instruction.least_floor_scale, placements);
    }
    steps_ += placements.size() + slots.size();
    std::vector<Original>& originals = originals_[depth_];
    originals.assign(instruction.branches.size(), {});
    const bool traces_floors = trace_ != nullptr && instruction.kind == Kind::floors;
    for (const Placement& placement : placements) {
      if (traces_floors) {
        enterFloor(instruction, placement, *scope.face);
      }
      // What is cut, or meets a corner, depends on where it lies.
      const bool is_plain =
          scope.pieces == nullptr && (axis != 0 || !meetsCorner(scope, placement));
      Original& original = originals[placement.slot];
      if (is_plain && original.size == placement.size) {
        copy(original, scope, axis, placement.start - original.start);
        copyOrigins(original, traces_floors);
        continue;
      }
      const std::size_t first = elements_.instances.size();
      const std::size_t moves = moves_;
      Scope part = scope;
      part.translate(placement.start * Vec3::Unit(axis));
      part.size[axis] = placement.size;
      run(instruction.branches[placement.slot], part);
      if (is_plain && moves_ == moves) {
        original = {placement.start, placement.size, first, elements_.instances.size()};
      }
    }
    origin_.floors_line = instruction.kind == Kind::floors ? 0 : origin_.floors_line;
  }

  /// Adds the original's instances again, moved along an axis of the scope.
  void copy(const Original& original, const Scope& scope, std::uint32_t axis, double by) {
    std::vector<Instance>& instances = elements_.instances;
    checkLimits(instances.size() + original.end - original.first);
    makeRoomFor(original.end - original.first);
    const Eigen::Vector3f shift = (by * scope.axes.col(axis)).cast<float>();
    const Eigen::Vector2f wall_shift = (by * Vec3::Unit(axis)).head<2>().cast<float>();
    for (std::size_t i = original.first; i < original.end; ++i) {
      Instance& instance = instances.emplace_back(instances[i]);
      instance.origin += shift;
      instance.on_wall += wall_shift;
    }
  }

  /// A copy shares its original's calls.
  void copyOrigins(const Original& original, bool is_floor) {
    for (std::size_t i = original.first; trace_ != nullptr && i < original.end; ++i) {
      Trace::Origin& origin = trace_->origins.emplace_back(trace_->origins[i]);
      origin.repetition = is_floor ? origin_.repetition : origin.repetition;
    }
  }

  void spaceFloorsOf(const std::vector<Slot>& slots, const Scope& scope, double least_scale,
                     std::vector<Placement>& placements) {
    const Face& wall = faceOf(scope);
    if (wall.surface != Surface::side || scope.size.y() != wall.size.y()) {
      fail("floors works on the whole height of a side");
    }
    spaceFloors(slots, wall.summit_z - wall.ground_z, least_scale, levels_);
    spaceWallFloors(slots, levels_, wall, least_scale, placements);
    const auto floors = std::ranges::count_if(
        levels_, [&](const Placement& level) { return slots[level.slot].floating; });
    if (floors <= elements_.floors()) {
      return;
    }
    elements_.floor_levels_m.clear();
    for (const Placement& level : levels_) {
      if (slots[level.slot].floating) {
        elements_.floor_levels_m.push_back(wall.ground_z + level.start);
      }
    }
  }

  void verge(const Instruction& instruction, Scope scope) {
    std::vector<Ring> inside;
    if (scope.pieces != nullptr) {
      inside = *scope.pieces;
      const double width = std::max(amountOf(instruction.values[0], scope, 1), 0.0);
      for (VergeStrip& strip : cutVerges(scope, width, inside)) {
        strip.scope.pieces = &strip.pieces;
        run(instruction.branches[0], strip.scope);
      }
      scope.pieces = &inside;
    }
    run(instruction.branches[1], scope);
  }

  void curve(const Instruction& instruction, const Scope& scope) {
    const Face& face = faceOf(scope);
    if (scope.size.head<2>() != face.size || scope.origin != face.frame.origin ||
        (face.surface != Surface::roof && face.surface != Surface::gable)) {
      fail("curve works on the whole of a slope or a gable");
    }
    const auto amount = [&](std::size_t i) { return amountOf(instruction.values[i], scope, 0); };
    const std::vector<RoofPart>& parts = instruction.roof_parts;
    ++moves_;
    for (const RoofPiece& piece :
         curveRoof(face, faces_, {amount(0), amount(1), amount(2), amount(3)})) {
      if (const auto own = std::ranges::find(parts, piece.part); own != parts.end()) {
        run(instruction.branches[own - parts.begin()], piece.scope);
      }
    }
  }

  const Program& program_;
  Trace* trace_;
  const std::vector<Solid>& solids_;
  Trace::Origin origin_;
  std::vector<Face> faces_;
  Scope building_;
  Elements elements_;
  /// One for each depth, kept to spare allocations.
  std::vector<std::vector<Placement>> placements_;
  std::vector<std::vector<Original>> originals_;
  std::vector<Placement> levels_;
  /// How often a scope was sized, moved or turned, and how often one was left empty.
  std::size_t moves_ = 0;
  std::size_t gaps_ = 0;
  std::size_t depth_ = 0;
  std::size_t steps_ = 0;
  std::uint32_t rule_ = 0;
  std::uint32_t placer_ = 0;
  int line_ = 0;
};

}  // namespace

Elements derive(const std::vector<Solid>& solids, const Style& style, Trace* trace) {
  Elements elements = Interpreter(solids, style, trace).derive();
  elements.solids = solids;
  showFacePictures(style, elements);
  return elements;
}

}  // namespace mullion::inline core
