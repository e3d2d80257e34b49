#include "core/massing/solid.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/massing/shapes.h"

namespace mullion::inline core {
namespace {

constexpr double tolerance = 1e-6;

/// Places blocks on demand, each after those that it depends on.
class Placer {
 public:
  Placer(const std::vector<Block>& blocks, const NamedValues& values)
      : blocks_(blocks),
        values_(values),
        solids_(blocks.size()),

        states_(blocks.size(), State::waiting) {}

  std::vector<Solid> placeAll() && {
    for (std::size_t i = 0; i < blocks_.size(); ++i) {
      place(i);
    }
    return std::move(solids_);
  }

 private:
  enum class State : std::uint8_t { waiting, placing, placed };

  std::size_t placeNeeded(const Block& block, const std::string& name) {
    const auto found = std::ranges::find(blocks_, name, &Block::name);
    if (found == blocks_.end()) {
      fail("block '{}': there is no block '{}'", block.name, name);
    }
    const std::size_t index = found - blocks_.begin();
    if (states_[index] == State::placing) {
      fail("block '{}' is placed by '{}', which depends on it in turn", block.name, name);
    }
    place(index);
    return index;
  }

  void place(std::size_t index) {
    if (states_[index] == State::placed) {
      return;
    }
    states_[index] = State::placing;
    const Block& block = blocks_[index];
    Eigen::Affine3d transform = block.parent.empty()
                                    ? Eigen::Affine3d::Identity()
                                    : solids_[placeNeeded(block, block.parent)].world_from_block;
    for (const Attachment& attachment : block.attachments) {
      placeNeeded(block, attachment.block);
    }
    within("block '" + block.name + "'", [&] {
      Solid& solid = solids_[index] = shapeOf(block, values_);
      const auto& [x, y, z] = block.position;
      transform.translate(Vec3(x.evaluate(values_), y.evaluate(values_), z.evaluate(values_)));
      transform.rotate(Eigen::AngleAxisd(radians(block.turn.evaluate(values_)), Vec3::UnitZ()));
      attach(block, solid, transform);
      for (Vec3& vertex : solid.vertices) {
        vertex = transform * vertex;
      }
    });
    solids_[index].world_from_block = transform;
    states_[index] = State::placed;
  }

  /// Makes each attachment hold in turn, moving only in ways that keep the earlier ones.
  void attach(const Block& block, const Solid& shape, Eigen::Affine3d& transform) const {
    Mat3 still_free = Mat3::Identity();
    bool may_turn = true;
    for (const Attachment& attachment : block.attachments) {
      const SolidFace& own = shape.face(attachment.own_face);
      const Solid& other = findSolid(solids_, attachment.block);
      const SolidFace& target = other.face(attachment.face);
      const Vec3 wanted = (attachment.flush ? 1 : -1) * other.normalOf(target);
      const Vec3 normal = transform.linear() * shape.normalOf(own);
      if (may_turn && wanted.head<2>().norm() > tolerance) {
        const double angle = std::atan2(cross(normal.head<2>(), wanted.head<2>()),
                                        normal.head<2>().dot(wanted.head<2>()));
        transform.rotate(Eigen::AngleAxisd(angle, Vec3::UnitZ()));
        may_turn = false;
      }
      const Vec3 direction = still_free * wanted;
      if (direction.norm() > tolerance) {
        const double gap = wanted.dot(other.vertices[target.loops[0][0]] -
                                      transform * shape.vertices[own.loops[0][0]]);
        transform.pretranslate(direction * gap / direction.squaredNorm());
        still_free -= direction * direction.transpose() / direction.squaredNorm();
      }
    }
  }

  const std::vector<Block>& blocks_;
  const NamedValues& values_;
  std::vector<Solid> solids_;

  std::vector<State> states_;
};

}  // namespace

const SolidFace& Solid::face(std::string_view face_name) const {
  const auto found = std::ranges::find(faces, face_name, &SolidFace::name);
  if (found != faces.end()) {
    return *found;
  }
  std::string known;
  for (const SolidFace& other : faces) {
    known += (known.empty() ? "" : ", ") + other.name;
  }
  fail("'{}' has no face '{}'; it has {}", name, face_name, known);
}

Vec3 Solid::normalOf(const SolidFace& face) const {
  const std::vector<int>& loop = face.loops.front();
  const Vec3& first = vertices[loop[0]];
  Vec3 area = Vec3::Zero();
  for (std::size_t i = 2; i < loop.size(); ++i) {
    area += (vertices[loop[i - 1]] - first).cross(vertices[loop[i]] - first);
  }
  return area.normalized();
}

Frame Solid::frameOf(const SolidFace& face) const {
  const std::vector<int>& loop = face.loops.front();
  Frame frame{.origin = vertices[loop[0]], .normal = normalOf(face)};
  const Vec3 level = Vec3::UnitZ().cross(frame.normal);
  frame.x = (level.norm() > tolerance ? level : vertices[loop[1]] - frame.origin).normalized();
  frame.y = frame.normal.cross(frame.x);
  frame.origin = frame.toWorld(boundsOf(regionOf(face, frame)).min());
  return frame;
}

Region Solid::regionOf(const SolidFace& face, const Frame& frame) const {
  Region region;
  for (const std::vector<int>& loop : face.loops) {
    Ring& ring = region.emplace_back();
    for (const int index : loop) {
      ring.push_back(frame.toPlane(vertices[index]));
    }
  }
  return region;
}

Box3 Solid::bounds() const {
  Box3 box;
  for (const Vec3& vertex : vertices) {
    box.extend(vertex);
  }
  return box;
}

std::vector<Solid> placeBlocks(const std::vector<Block>& blocks, const NamedValues& values) {
  return Placer(blocks, values).placeAll();
}

std::vector<Solid> placeBlocks(const Massing& massing) {
  validate(massing);
  return placeBlocks(massing.blocks, parameterValues(massing.parameters));
}

const Solid& findSolid(const std::vector<Solid>& solids, std::string_view name) {
  const auto found = std::ranges::find(solids, name, &Solid::name);
  if (found == solids.end()) {
    fail("there is no block '{}'", name);
  }
  return *found;
}

void stretch(std::vector<Solid>& solids, const Vec3& scale) {
  const Box3 bounds = boundsOf(solids);
  const Vec3 anchor(bounds.center().x(), bounds.center().y(), bounds.min().z());
  const Eigen::Affine3d scaling =
      Eigen::Translation3d(anchor) * Eigen::Scaling(scale) * Eigen::Translation3d(-anchor);
  for (Solid& solid : solids) {
    solid.world_from_block = scaling * solid.world_from_block;
    for (Vec3& vertex : solid.vertices) {
      vertex = scaling * vertex;
    }
  }
}

Box3 boundsOf(const std::vector<Solid>& solids) {
  Box3 bounds;
  for (const Solid& solid : solids) {
    bounds.extend(solid.bounds());
  }
  return bounds;
}

}  // namespace mullion::inline core
