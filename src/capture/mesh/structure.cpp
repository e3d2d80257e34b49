#include <algorithm>
#include <set>

#include "capture/mesh/patterns.h"

namespace mullion::mesh {
namespace {

constexpr double adjacent_gap_m = 0.05;

Box3 grown(const Box3& box, double by) {
  return {box.min().array() - by, box.max().array() + by};
}

Nodes organise(Forest& forest, Nodes nodes, int depth);

/// Grows each copy of a node by the neighbours that all copies have, from the bottom up.
class Grouper {
 public:
  /// With `takes_inner`, a neighbour that lies inside is taken even if it has copies elsewhere.
  Grouper(Forest& forest, const Nodes& nodes, bool takes_inner, int depth)
      : forest_(forest), sorts_(bySignature(nodes)), takes_inner_(takes_inner), depth_(depth) {
    for (const Node* node : nodes) {
      for (const std::uint32_t piece : node->pieces) {
        owners_.emplace(piece, node);
      }
    }
  }

  Nodes group() && {
    Nodes all;
    for (const Nodes& sort : sorts_) {
      std::vector<Copy> copies = copiesIn(sort);
      while (copies.size() > 1 && grow(copies)) {
      }
      for (const Copy& copy : copies) {
        if (copy.members.size() > 1) {
          taken_.insert(copy.members[0]);
          all.push_back(forest_.add({.kind = Node::Kind::group}, organised(copy.members)));
        }
      }
    }
    for (const Nodes& sort : sorts_) {
      std::ranges::copy_if(sort, std::back_inserter(all),
                           [&](const Node* node) { return !taken_.contains(node); });
    }
    return all;
  }

 private:
  struct Copy {
    Nodes members;
    /// The isometries that still map the first copy onto this one.
    std::vector<Eigen::Affine3d> moves;
  };

  Nodes organised(const Nodes& members) {
    Nodes inner = organise(forest_, Nodes(members.begin() + 1, members.end()), depth_ + 1);
    inner.insert(inner.begin(), members[0]);
    return inner;
  }

  std::vector<Copy> copiesIn(const Nodes& sort) {
    constexpr std::size_t most_moves = 16;
    std::vector<Copy> copies;
    for (const Node* node : sort) {
      if (sort.size() > 1 && !taken_.contains(node) && node->name.empty()) {
        Copy copy{{node},
                  forest_.moves(copies.empty() ? *node : *copies[0].members[0], *node,
                                copies.empty() ? 1 : most_moves)};
        if (!copy.moves.empty()) {
          copies.push_back(std::move(copy));
        }
      }
    }
    return copies;
  }

  /// Adds the node's image to each copy; or, if one has none, changes nothing.
  bool follow(const Node& node, std::vector<Copy>& copies, std::set<const Node*>& used) {
    std::vector<Copy> additions;
    std::set<const Node*> images;
    for (const Copy& copy : copies) {
      Copy& addition = additions.emplace_back();
      for (const Eigen::Affine3d& move : copy.moves) {
        const std::optional<std::uint32_t> piece = forest_.imageOf(node.pieces[0], move);
        const auto owner = piece ? owners_.find(*piece) : owners_.end();
        const Node* image = owner == owners_.end() ? nullptr : owner->second;
        if (image != nullptr && !taken_.contains(image) && !used.contains(image) &&
            (addition.members.empty() ? !images.contains(image) : addition.members[0] == image) &&
            forest_.carries(move, node, *image)) {
          addition.members = {image};
          addition.moves.push_back(move);
          images.insert(image);
        }
      }
      if (addition.members.empty()) {
        return false;
      }
    }
    for (std::size_t i = 0; i < copies.size(); ++i) {
      copies[i].members.push_back(additions[i].members[0]);
      copies[i].moves = std::move(additions[i].moves);
    }
    used.merge(images);
    return true;
  }

  bool grow(std::vector<Copy>& copies) {
    const Node& first = *copies[0].members[0];
    const std::size_t before = copies[0].members.size();
    Box3 reach;
    for (const Node* member : copies[0].members) {
      reach.extend(grown(member->box, adjacent_gap_m));
    }
    for (const Nodes& sort : sorts_) {
      const bool may_be_used_up = sort.size() % copies.size() == 0;
      if (sort[0]->signature == first.signature || sort.size() < copies.size() ||
          !(may_be_used_up || takes_inner_)) {
        continue;
      }
      std::vector<Copy> tried;
      std::set<const Node*> used;
      bool are_inside = takes_inner_;
      for (const Node* node : sort) {
        if (reach.intersects(node->box) && !taken_.contains(node) && !used.contains(node) &&
            node->name.empty()) {
          tried = tried.empty() ? copies : std::move(tried);
          are_inside = (!follow(*node, tried, used) || reach.contains(node->box)) && are_inside;
        }
      }
      if (!used.empty() && (used.size() == sort.size() || are_inside)) {
        copies = std::move(tried);
        taken_.merge(used);
      }
    }
    return copies[0].members.size() > before;
  }

  Forest& forest_;
  std::vector<Nodes> sorts_;
  bool takes_inner_;
  int depth_;
  std::unordered_map<std::uint32_t, const Node*> owners_;
  std::set<const Node*> taken_;
};

Nodes organise(Forest& forest, Nodes nodes, int depth) {
  constexpr int most_depth = 4;
  const auto until_settled = [&](int least_count) {
    for (std::size_t before = nodes.size() + 1; nodes.size() < before;) {
      before = nodes.size();
      nodes = findRows(forest, nodes, least_count);
    }
  };
  if (nodes.size() < 2) {
    return nodes;
  }
  for (const bool takes_inner : {false, true}) {
    if (depth < most_depth) {
      nodes = Grouper(forest, nodes, takes_inner, depth).group();
    }
    until_settled(3);
    nodes = findRings(forest, nodes);
    until_settled(3);
    until_settled(2);
  }
  return nodes;
}

/// Nests nodes from the top down: each lies under the smallest single piece whose box holds it.
Nodes nested(Forest& forest, Nodes nodes) {
  constexpr double margin_m = 0.3;
  constexpr std::size_t most_holders = 200;
  std::ranges::stable_sort(nodes, std::greater(),
                           [](const Node* node) { return grown(node->box, margin_m).volume(); });
  // The first entry is the building itself.
  std::vector<Nodes> contents(nodes.size() + 1);
  for (std::size_t i = nodes.size(); i-- > 0;) {
    Nodes& own = contents[i + 1];
    own.push_back(nodes[i]);
    std::ranges::reverse(own);
    std::size_t holder = std::min(i, most_holders);
    while (holder > 0 && (nodes[holder - 1]->kind != Node::Kind::piece ||
                          !grown(nodes[holder - 1]->box, margin_m).contains(nodes[i]->box))) {
      --holder;
    }
    contents[holder].push_back(own.size() > 1 ? forest.add({.kind = Node::Kind::group}, own)
                                              : own[0]);
  }
  std::ranges::reverse(contents[0]);
  return contents[0];
}

}  // namespace

Nodes findStructure(Forest& forest) {
  const Assembly& assembly = forest.assembly();
  std::vector<Nodes> joined(assembly.groups.size() + 1);
  for (const Node* leaf : forest.leaves()) {
    joined[assembly.pieces[leaf->pieces[0]].group].push_back(leaf);
  }
  Nodes nodes = joined[0];
  for (std::size_t i = 1; i < joined.size(); ++i) {
    if (!joined[i].empty()) {
      nodes.push_back(forest.add({.kind = Node::Kind::group, .name = assembly.groups[i - 1]},
                                 organise(forest, joined[i], 1)));
    }
  }
  return nested(forest, organise(forest, nodes, 0));
}

}  // namespace mullion::mesh
