#include "capture/mesh/assembly.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"

namespace mullion::mesh {
namespace {

struct Guess {
  CellKind kind = CellKind::other;
  std::string_view stem = "part";
};

bool hasMaterial(const Shape& shape, std::initializer_list<std::string_view> words, bool or_clear) {
  const Material* last = nullptr;
  return std::ranges::any_of(shape.triangles, [&](const Triangle& triangle) {
    if (std::exchange(last, triangle.material.get()) == triangle.material.get()) {
      return false;
    }
    const std::string name = lowerCase(last->name);
    return (or_clear && last->opacity < 0.9) ||
           std::ranges::any_of(
               words, [&](std::string_view word) { return name.find(word) != std::string::npos; });
  });
}

Guess guessOf(const Shape& shape) {
  const Vec3& size = shape.size_m;
  const bool is_panel = size.y() > 0.4 && size.y() < 6 && size.x() > 0.3 && size.x() < 6 &&
                        size.z() < 0.7 * std::min(size.x(), size.y());
  if (is_panel && hasMaterial(shape, {"door"}, false)) {
    return {CellKind::door, "door"};
  }
  if (is_panel && hasMaterial(shape, {"window", "glass", "glaz"}, true)) {
    return {CellKind::window, "window"};
  }
  if (is_panel) {
    return {CellKind::other, "panel"};
  }
  if (size.y() > 3 * size.x()) {
    return {CellKind::other, "post"};
  }
  if (size.x() > 4 * std::max(size.y(), size.z())) {
    return {CellKind::trim, "band"};
  }
  if (size.x() > 3 && size.y() > 2.5) {
    return {CellKind::wall, "wall"};
  }
  return size.z() > 3 ? Guess{CellKind::roof, "slab"} : Guess();
}

}  // namespace

Box3 Assembly::boxOf(const Piece& piece) const {
  const Shape& shape = shapeOf(piece);
  const Mat3 linear = piece.pose.linear();
  if ((linear.array().abs() > 1e-6).count() == 3) {
    return Box3(Vec3::Zero(), shape.size_m).transformed(piece.pose);
  }
  Box3 box;
  for (const Triangle& triangle : shape.triangles) {
    for (int i = 0; i < 3; ++i) {
      box.extend(piece.pose * triangle.at(i));
    }
  }
  return box;
}

Box3 Assembly::bounds() const {
  Box3 box;
  for (const Piece& piece : pieces) {
    box.extend(boxOf(piece));
  }
  return box;
}

Soup Assembly::soupOf(const Piece& piece) const {
  Soup own = shapeOf(piece).triangles;
  transform(own, piece.pose);
  return own;
}

Soup Assembly::soup() const {
  Soup all;
  for (const Piece& piece : pieces) {
    std::ranges::move(soupOf(piece), std::back_inserter(all));
  }
  return all;
}

Mat3 Assembly::worldFromOwn() const {
  const Vec3 x(std::cos(turn_radians), std::sin(turn_radians), 0);
  Mat3 axes;
  axes << x, Vec3::UnitZ(), x.cross(Vec3::UnitZ());
  return axes;
}

std::string Assembly::freeName(std::string_view stem) const {
  for (int number = 1;; ++number) {
    std::string name = fmt::format("{}{}", stem, number);
    if (std::ranges::count(terminals, name, &Terminal::name) == 0) {
      return name;
    }
  }
}

void Assembly::dropUnusedTerminals() {
  std::vector<Terminal> used;
  std::map<std::uint32_t, std::uint32_t> numbers;
  for (Piece& piece : pieces) {
    const auto [number, is_new] = numbers.try_emplace(piece.terminal, used.size());
    if (is_new) {
      used.push_back(std::move(terminals[piece.terminal]));
    }
    piece.terminal = number->second;
  }
  terminals = std::move(used);
}

Piece Labeller::label(Soup soup) {
  Moments moments;
  for (const Triangle& triangle : soup) {
    moments.add(triangle);
  }
  const Vec3 radii = moments.radii();
  std::optional<RigidShape> rigid_shape;
  std::optional<Eigen::Affine3d> pose;
  const std::optional<std::uint32_t> like = by_radii_.find(radii, 0, [&](std::uint32_t index) {
    pose = known_[index].second.registerTo(rigid_shape ? *rigid_shape : rigid_shape.emplace(soup),
                                           swatches_);
    return pose.has_value();
  });
  if (like && pose) {
    return {known_[*like].first, *pose};
  }
  // The shape's own frame is aligned with its walls, with its broad side to the front.
  const double angle = mainTurnOf(soup);
  const bool is_noise = std::abs(angle) * radii.z() < same_place_m;
  Eigen::Affine3d rotation(Eigen::AngleAxisd(is_noise ? 0 : angle, Vec3::UnitY()));
  transform(soup, rotation.inverse());
  if (const Vec3 size = boundsOf(soup).sizes(); size.z() > size.x() + same_place_m) {
    const Eigen::Affine3d quarter(Mat3{{0, 0, 1}, {0, 1, 0}, {-1, 0, 0}});
    transform(soup, quarter.inverse());
    rotation = rotation * quarter;
  }
  Vec3 corner;
  const std::shared_ptr<const Shape> shape = Shape::of(std::move(soup), &corner);
  const auto index = static_cast<std::uint32_t>(terminals_.size());
  terminals_.push_back({.size_m = shape->size_m.head<2>(), .form = MeshPart{shape}});
  by_radii_.add(radii);
  known_.emplace_back(index, shape->triangles);
  return {index, rotation * Eigen::Translation3d(corner)};
}

void nameTerminals(Assembly& assembly) {
  std::set<std::string> taken;
  for (const Terminal& terminal : assembly.terminals) {
    taken.insert(terminal.name);
  }
  std::map<std::string_view, int> numbers;
  for (Terminal& terminal : assembly.terminals) {
    if (!terminal.name.empty()) {
      continue;
    }
    const Guess guess = guessOf(*terminal.part()->shape);
    terminal.kind = guess.kind;
    while (terminal.name.empty() || taken.contains(terminal.name)) {
      terminal.name = fmt::format("{}{}", guess.stem, ++numbers[guess.stem]);
    }
  }
}

Piece stretched(const Assembly& assembly, const Piece& piece, const Eigen::Affine3d& stretch,
                Labeller& labeller) {
  Piece moved{piece.terminal, stretch * piece.pose, piece.group};
  const Mat3 axes = moved.pose.linear().colwise().normalized();
  const double shear = (axes.transpose() * axes - Mat3::Identity()).cwiseAbs().maxCoeff();
  if (shear * assembly.shapeOf(piece).size_m.maxCoeff() > 0.2 * same_place_m) {
    moved = labeller.label(assembly.soupOf(moved));
    moved.group = piece.group;
  }
  return moved;
}

Eigen::Affine3d boxToBox(const Box3& from, const Box3& to) {
  const Vec3 scale = (from.sizes().array() > same_place_m)
                         .select(to.sizes().cwiseQuotient(from.sizes()), Vec3::Ones());
  return Eigen::Translation3d(to.center()) * Eigen::Scaling(scale) *
         Eigen::Translation3d(-from.center());
}

}  // namespace mullion::mesh
