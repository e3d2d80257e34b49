#include "capture/mesh/mesh_rules.h"

#include <algorithm>
#include <cctype>
#include <set>

#include "capture/mesh/patterns.h"
#include "core/elements/scope.h"
#include "core/grammar/program.h"
#include "core/scene/placed_shape.h"

namespace mullion::mesh {
namespace {

/// The name endings of induced rules, as against rules that the user has made or renamed.
constexpr std::array<std::string_view, 4> found_endings{"Group", "Row", "Grid", "Ring"};

std::string number(double value, double per_unit = 1e4) {
  return fmt::format("{:.10g}", std::round(value * per_unit) / per_unit + 0.0);
}

std::string numbers(const Vec3& values, double per_unit = 1e4) {
  return number(values.x(), per_unit) + ", " + number(values.y(), per_unit) + ", " +
         number(values.z(), per_unit);
}

/// The operations that take a scope to this frame, each with a space after it.
std::string placing(const Eigen::Affine3d& frame) {
  std::string text;
  if (frame.translation().cwiseAbs().maxCoeff() >= 5e-5) {
    text += "t(" + numbers(frame.translation()) + ") ";
  }
  const bool mirrors = frame.linear().determinant() < 0;
  const Mat3 rotation = frame.linear() * Vec3(mirrors ? -1 : 1, 1, 1).asDiagonal();
  const Vec3 angles = rotation(1, 1) > 1 - 1e-10
                          ? Vec3(0, std::atan2(rotation(0, 2), rotation(0, 0)), 0)
                          : Vec3(rotation.eulerAngles(2, 1, 0).reverse());
  if (angles.cwiseAbs().maxCoeff() > 1e-6) {
    text += "r(" + numbers(degrees(1) * angles) + ") ";
  }
  return text + (mirrors ? "flip(1, 0, 0) " : "");
}

class Writer {
 public:
  explicit Writer(const Assembly& assembly) : forest_(assembly), uses_(assembly.terminals.size()) {
    for (const Piece& piece : assembly.pieces) {
      ++uses_[piece.terminal];
    }
    names_ = {"Building", "NIL"};
  }

  std::string write(const Box3& box, FoundPatterns* found) {
    Nodes roots = findStructure(forest_);
    if (roots.size() == 1 && roots[0]->kind == Node::Kind::group && roots[0]->name.empty()) {
      roots = Nodes(roots[0]->children);
    }
    std::string text = "Building -->\n    within(" + numbers(box.sizes()) + ")" +
                       listOf(roots, Eigen::Affine3d(Eigen::Translation3d(box.min())));
    // The outer rules come first, and those that only name a terminal last.
    for (const std::string& rule : rules_) {
      text += (rule.find('\n') != std::string::npos || text.ends_with(']') ? "\n\n" : "\n") + rule;
    }
    for (const Node* root : found != nullptr ? roots : Nodes()) {
      collect(*root, {}, *found);
    }
    return text + "\n\n" + leaves_;
  }

 private:
  struct Use {
    std::string rule;
    Eigen::Affine3d frame;
  };

  static void collect(const Node& node, std::vector<int> counts, FoundPatterns& found) {
    if (node.kind == Node::Kind::row) {
      counts.insert(counts.begin(), node.count);
    } else if (node.kind == Node::Kind::ring) {
      found.rings.push_back(node.count);
    }
    if (node.kind == Node::Kind::piece && !counts.empty() &&
        (found.grids.empty() || found.grids.back() != counts)) {
      found.grids.push_back(counts);
    }
    for (const Node* child : node.children) {
      collect(*child, counts, found);
    }
  }

  const Terminal& terminalOf(const Node& node) const {
    const Assembly& assembly = forest_.assembly();
    return node.children.empty() ? assembly.terminals[assembly.pieces[node.pieces[0]].terminal]
                                 : terminalOf(*node.children[0]);
  }

  std::string nameFor(const Node& node) {
    std::string stem = terminalOf(node).name;
    std::ranges::replace_if(stem, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
    stem = std::isalpha(static_cast<unsigned char>(stem[0])) != 0 ? stem : "Part" + stem;
    stem[0] = static_cast<char>(std::toupper(stem[0]));
    if (node.kind != Node::Kind::piece) {
      const bool is_grid = node.kind == Node::Kind::row && node.children[0]->kind == node.kind;
      stem += found_endings[node.kind == Node::Kind::group  ? 0
                            : node.kind == Node::Kind::ring ? 3
                                                            : 1 + static_cast<int>(is_grid)];
    }
    stem = node.name.empty() ? stem : node.name;
    std::string name = stem;
    for (int& count = suffixes_[stem]; !names_.insert(name).second;) {
      name = fmt::format("{}_{}", stem, ++count + 1);
    }
    return name;
  }

  std::string listOf(const Nodes& nodes, const Eigen::Affine3d& frame) {
    std::string text;
    for (const Node* node : nodes) {
      const Use use = useOf(*node);
      text += "\n    [ " + placing(frame.inverse() * use.frame) + use.rule + " ]";
    }
    return text;
  }

  /// Its operations, and the frame that they start from.
  Use bodyOf(const Node& node) {
    if (node.kind == Node::Kind::piece) {
      const Terminal& terminal = terminalOf(node);
      const Vec3 size =
          terminal.part()->shape->size_m.cwiseProduct(forest_.scaleOf(node.pieces[0]));
      return {fmt::format("s({}) i(\"{}\")", numbers(size.cwiseMax(1e-4)), terminal.name),
              forest_.frameOf(node.pieces[0])};
    }
    if (node.kind == Node::Kind::group) {
      const Eigen::Affine3d frame = forest_.frameOf(node.children[0]->pieces[0]);
      const Eigen::Affine3d upright =
          frame(1, 1) > 1 - 1e-9 ? frame : Eigen::Affine3d(Eigen::Translation3d(node.box.min()));
      return {listOf(node.children, upright), upright};
    }
    const Node& child = *node.children[0];
    const Use inner = child.kind == Node::Kind::row ? bodyOf(child) : useOf(child);
    if (node.kind == Node::Kind::row) {
      // A step's error adds up along the row.
      return {fmt::format("row({}, {}) {}", node.count,
                          numbers(inner.frame.linear().transpose() * node.step, 1e5), inner.rule),
              inner.frame};
    }
    const double way = node.step.y() < -0.5 ? -1 : 1;
    const Eigen::Affine3d frame(Eigen::Translation3d(node.pivot) *
                                Eigen::Quaterniond::FromTwoVectors(Vec3::UnitY(), way * node.step));
    return {
        fmt::format("ring({}, {}) {}{}", node.count, number(way * degrees(node.angle_radians), 1e5),
                    placing(frame.inverse() * inner.frame), inner.rule),
        frame};
  }

  /// Equal subtrees share one rule.
  Use useOf(const Node& node) {
    constexpr std::size_t most_tried = 12;
    const bool is_piece = node.kind == Node::Kind::piece;
    if (is_piece && uses_[forest_.assembly().pieces[node.pieces[0]].terminal] == 1) {
      return bodyOf(node);
    }
    std::vector<std::pair<const Node*, Use>>& known = written_[node.signature];
    for (std::size_t i = 0; i < std::min(known.size(), most_tried); ++i) {
      const auto& [other, use] = known[i];
      if (is_piece && other->kind == Node::Kind::piece) {
        return {use.rule, forest_.frameOf(node.pieces[0])};
      }
      for (const Eigen::Affine3d& move : forest_.moves(*other, node, 1)) {
        return {use.rule, move * use.frame};
      }
    }
    const std::string name = nameFor(node);
    const std::size_t place = rules_.size();
    rules_.resize(place + (is_piece ? 0 : 1));
    const Use body = bodyOf(node);
    const std::string rule = name + (body.rule[0] == '\n' ? " -->" : " --> ") + body.rule;
    (is_piece ? leaves_ : rules_[place]) += rule + (is_piece ? "\n" : "");
    return written_[node.signature].emplace_back(&node, Use{name, body.frame}).second;
  }

  Forest forest_;
  /// By terminal.
  std::vector<int> uses_;
  std::map<std::uint64_t, std::vector<std::pair<const Node*, Use>>> written_;
  std::set<std::string> names_;
  std::map<std::string, int> suffixes_;
  std::vector<std::string> rules_;
  std::string leaves_;
};

bool isUsersRule(const Program::Rule& rule) {
  std::string_view name = rule.name;
  name = name.substr(0, name.find_last_not_of("_0123456789") + 1);
  return rule.code.back().kind != Instruction::Kind::insert &&
         std::ranges::none_of(found_endings,
                              [&](std::string_view ending) { return name.ends_with(ending); });
}

}  // namespace

Style styleOf(const Assembly& assembly, const Box3& box, FoundPatterns* found) {
  return {Writer(assembly).write(box, found), assembly.terminals};
}

Assembly assemblyOf(const std::vector<Solid>& solids, const Style& style) {
  Trace trace;
  const Elements model = derive(solids, style, &trace);
  const Vec3 x = Scope::around(solids).axes.col(0);
  Assembly assembly{.terminals = *model.terminals, .turn_radians = std::atan2(x.y(), x.x())};
  // For each call: the outermost of the user's rules that it is in.
  Indices groups(trace.calls.size());
  for (std::size_t i = 1; i < groups.size(); ++i) {
    const Program::Rule& rule = style.program().rules[trace.calls[i].rule];
    groups[i] = groups[trace.calls[i].caller];
    if (groups[i] == 0 && isUsersRule(rule)) {
      assembly.groups.push_back(rule.name);
      groups[i] = static_cast<std::uint32_t>(assembly.groups.size());
    }
  }
  const Eigen::Affine3d own_from_world(assembly.worldFromOwn().transpose());
  for (std::size_t i = 0; i < model.instances.size(); ++i) {
    const Instance& instance = model.instances[i];
    const Terminal& terminal = assembly.terminals[instance.terminal];
    if (terminal.part() == nullptr) {
      fail("the terminal '{}' is no mesh, so the building has no parts to edit", terminal.name);
    }
    assembly.pieces.push_back({instance.terminal,
                               own_from_world * poseOf(instance, *terminal.part()),
                               groups[trace.origins[i].call]});
  }
  return assembly;
}

}  // namespace mullion::mesh
