#include "capture/mesh/forest.h"

#include <algorithm>

namespace mullion::mesh {

Forest::Forest(const Assembly& assembly) : assembly_(assembly) {
  for (const Terminal& terminal : assembly.terminals) {
    rigid_shapes_.emplace_back(terminal.part()->shape->triangles);
  }
  PointIndex sorts(0.25 * same_place_m);
  for (std::uint32_t i = 0; i < assembly.pieces.size(); ++i) {
    const Piece& piece = assembly.pieces[i];
    const Vec3 size = scaleOf(i).cwiseProduct(assembly.shapeOf(piece).size_m);
    const Node& node =
        nodes_.emplace_back(Node{.pieces = {i},
                                 .box = assembly.boxOf(piece),
                                 .centre = piece.pose * rigid_shapes_[piece.terminal].centre(),
                                 .signature = scramble(sorts.findOrAdd(size, piece.terminal) + 1)});
    centres_.add(node.centre, node.signature);
  }
}

Nodes Forest::leaves() const {
  Nodes all;
  all.reserve(assembly_.pieces.size());
  for (std::size_t i = 0; i < assembly_.pieces.size(); ++i) {
    all.push_back(&nodes_[i]);
  }
  return all;
}

const Node* Forest::add(Node node, const Nodes& members) {
  node.children = node.kind == Node::Kind::group ? members : Nodes{members.front()};
  for (const Node* member : members) {
    node.pieces.insert(node.pieces.end(), member->pieces.begin(), member->pieces.end());
    node.box.extend(member->box);
    node.centre += static_cast<double>(member->pieces.size()) * member->centre;
    node.signature += member->signature;
  }
  node.centre /= static_cast<double>(node.pieces.size());
  std::ranges::sort(node.pieces);
  return &nodes_.emplace_back(std::move(node));
}

Vec3 Forest::scaleOf(std::uint32_t piece) const {
  return assembly_.pieces[piece].pose.linear().colwise().norm();
}

Eigen::Affine3d Forest::frameOf(std::uint32_t piece) const {
  Eigen::Affine3d frame = assembly_.pieces[piece].pose;
  frame.linear().colwise().normalize();
  return frame;
}

bool Forest::isSymmetry(std::uint32_t piece, const Mat3& rotation) {
  const RigidShape& rigid_shape = rigid_shapes_[assembly_.pieces[piece].terminal];
  if ((rotation - Mat3::Identity()).cwiseAbs().maxCoeff() * rigid_shape.radius() < same_place_m) {
    return true;
  }
  std::array<int, 9> key{};
  Eigen::Matrix3i::Map(key.data()) = (2000 * rotation).array().round().cast<int>();
  const auto [tried, is_new] = tried_symmetries_.try_emplace({nodes_[piece].signature, key});
  if (is_new) {
    const Vec3 scale = scaleOf(piece);
    tried->second = rigid_shape.isSymmetric(
        scale.cwiseInverse().asDiagonal() * rotation * scale.asDiagonal(), swatches_);
  }
  return tried->second;
}

const std::vector<Mat3>& Forest::squareSymmetries(std::uint32_t piece) {
  const auto [entry, is_new] = square_symmetries_.try_emplace(nodes_[piece].signature);
  // Each axis-aligned rotation or reflection that keeps the y axis vertical.
  for (unsigned ways = 0; is_new && ways < 16; ++ways) {
    const auto sign = [&](unsigned bit) { return (ways & bit) != 0 ? -1.0 : 1.0; };
    Mat3 rotation = Vec3(sign(1), sign(8), sign(2)).asDiagonal();
    if ((ways & 4U) != 0) {
      rotation.col(0).swap(rotation.col(2));
    }
    if (isSymmetry(piece, rotation)) {
      entry->second.push_back(rotation);
    }
  }
  return entry->second;
}

std::optional<std::uint32_t> Forest::imageOf(std::uint32_t piece, const Eigen::Affine3d& move) {
  return centres_.find(
      move * nodes_[piece].centre, nodes_[piece].signature, [&](std::uint32_t other) {
        return isSymmetry(
            piece, frameOf(other).linear().transpose() * move.linear() * frameOf(piece).linear());
      });
}

bool Forest::carries(const Eigen::Affine3d& move, const Node& from, const Node& to) {
  return from.signature == to.signature && from.name == to.name &&
         std::ranges::all_of(from.pieces, [&](std::uint32_t piece) {
           const std::optional<std::uint32_t> image = imageOf(piece, move);
           return image && std::ranges::binary_search(to.pieces, *image);
         });
}

std::vector<Eigen::Affine3d> Forest::moves(const Node& from, const Node& to, std::size_t most) {
  constexpr int most_anchors = 16;
  const auto range_in = [&](const Node& node, std::uint32_t piece) {
    return (nodes_[piece].centre - node.centre).norm();
  };
  const std::uint32_t anchor =
      std::ranges::max(from.pieces, {}, [&](std::uint32_t piece) { return range_in(from, piece); });
  std::vector<Mat3> rotations{Mat3::Identity()};
  int anchors = 0;
  for (const std::uint32_t piece : to.pieces) {
    if (nodes_[piece].signature != nodes_[anchor].signature ||
        std::abs(range_in(to, piece) - range_in(from, anchor)) > same_place_m ||
        ++anchors > most_anchors) {
      continue;
    }
    for (const Mat3& symmetry : squareSymmetries(piece)) {
      const Mat3 rotation =
          frameOf(piece).linear() * symmetry * frameOf(anchor).linear().transpose();
      if (std::ranges::none_of(rotations,
                               [&](const Mat3& known) { return known.isApprox(rotation, 1e-3); })) {
        rotations.push_back(rotation);
      }
    }
  }
  std::ranges::stable_sort(rotations, std::greater(), [](const Mat3& rotation) {
    return std::round(2 * rotation(1, 1) + rotation.determinant());
  });
  std::vector<Eigen::Affine3d> found;
  for (std::size_t i = 0; i < rotations.size() && found.size() < most; ++i) {
    const Eigen::Affine3d move = Eigen::Translation3d(to.centre) * Eigen::Affine3d(rotations[i]) *
                                 Eigen::Translation3d(-from.centre);
    if (carries(move, from, to)) {
      found.push_back(move);
    }
  }
  return found;
}

std::vector<Nodes> bySignature(const Nodes& nodes) {
  std::map<std::uint64_t, std::size_t> places;
  std::vector<Nodes> sorts;
  for (const Node* node : nodes) {
    const std::size_t place = places.try_emplace(node->signature, places.size()).first->second;
    sorts.resize(places.size());
    sorts[place].push_back(node);
  }
  std::ranges::stable_sort(sorts, std::greater(),
                           [](const Nodes& sort) { return sort[0]->box.sizes().squaredNorm(); });
  return sorts;
}

}  // namespace mullion::mesh
