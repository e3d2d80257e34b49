#include "core/elements/scope.h"

#include <algorithm>

namespace mullion::inline core {
namespace {

constexpr double least_piece_m = 1e-3;
/// Keeps relief from shooting past a knife-edged corner.
constexpr double greatest_mitre = 3;

using Line = Eigen::Hyperplane<double, 2>;

template <typename... Limit>
std::vector<Ring> clipAll(const std::vector<Ring>& pieces, const Limit&... limit) {
  std::vector<Ring> clipped;
  for (const Ring& piece : pieces) {
    Ring part = clipConvex(piece, limit...);
    if (signedArea(part) > least_piece_m * least_piece_m) {
      clipped.push_back(std::move(part));
    }
  }
  return clipped;
}

bool isUnder(const std::vector<Ring>& pieces, const Line& line) {
  return std::ranges::all_of(pieces, [&](const Ring& piece) {
    return std::ranges::all_of(
        piece, [&](const Vec2& point) { return line.signedDistance(point) < 10 * least_piece_m; });
  });
}

/// The sloping lines that bound the pieces from above, with their normals outward.
std::vector<Line> rakesOf(const std::vector<Ring>& pieces) {
  constexpr double least_slope = 0.05;
  constexpr double least_length_m = 0.1;
  std::vector<Line> rakes;
  for (const Ring& piece : pieces) {
    for (std::size_t i = 0; i < piece.size(); ++i) {
      const Vec2 edge = piece[(i + 1) % piece.size()] - piece[i];
      const Line line(Vec2(edge.y(), -edge.x()).normalized(), piece[i]);
      const auto is_same = [&](const Line& other) {
        return other.normal().dot(line.normal()) > 0.999;
      };
      if (edge.norm() > least_length_m && line.normal().y() > least_slope &&
          std::abs(line.normal().x()) > least_slope && std::ranges::none_of(rakes, is_same) &&
          isUnder(pieces, line)) {
        rakes.push_back(line);
      }
    }
  }
  return rakes;
}

VergeStrip stripOf(const Scope& scope, const Line& rake, double width, std::vector<Ring> pieces) {
  const Vec2 up = rake.normal();
  const Vec2 along(up.y(), -up.x());
  for (Ring& piece : pieces) {
    for (Vec2& point : piece) {
      point = Vec2(along.dot(point), rake.signedDistance(point) + width);
    }
  }
  const Box2 bounds = boundsOf(pieces);
  const Vec2 corner = along * bounds.min().x() - up * (rake.offset() + width);
  VergeStrip strip{scope, std::move(pieces)};
  strip.scope.origin += scope.axes.leftCols<2>() * (corner - scope.offset);
  strip.scope.axes.col(0) = scope.axes.leftCols<2>() * along;
  strip.scope.axes.col(1) = scope.axes.leftCols<2>() * up;
  strip.scope.size = {bounds.sizes().x(), width, 0};
  strip.scope.offset = {bounds.min().x(), 0};
  strip.scope.square_on = false;
  return strip;
}

}  // namespace

float mitreOf(double turn_radians) {
  return static_cast<float>(
      std::clamp(std::tan(turn_radians / 2), -greatest_mitre, greatest_mitre));
}

Scope Scope::of(const Face& face) {
  Scope scope{.origin = face.frame.origin,
              .size = {face.size.x(), face.size.y(), 0},
              .face = &face,
              .pieces = face.pieces.empty() ? nullptr : &face.pieces,
              .square_on = true};
  scope.axes << face.frame.x, face.frame.y, face.frame.normal;
  return scope;
}

Scope Scope::around(const std::vector<Solid>& solids) {
  Scope scope;
  Vec3 x = solids.front().world_from_block.linear().col(0);
  x = Vec3(x.x(), x.y(), 0).normalized();
  scope.axes << x, Vec3::UnitZ(), x.cross(Vec3::UnitZ());
  Box3 bounds;
  for (const Solid& solid : solids) {
    for (const Vec3& vertex : solid.vertices) {
      bounds.extend(scope.axes.transpose() * vertex);
    }
  }
  scope.origin = scope.axes * bounds.min();
  scope.size = bounds.sizes();
  return scope;
}

void Scope::translate(const Vec3& along_axes) {
  origin += axes * along_axes;
  offset += along_axes.head<2>();
}

void Scope::rotate(const Vec3& angles_degrees) {
  for (int axis = 2; axis >= 0; --axis) {
    axes *= Eigen::AngleAxisd(radians(angles_degrees[axis]), Vec3::Unit(axis)).toRotationMatrix();
  }
  pieces = nullptr;
  square_on = false;
}

void addInstance(const Scope& scope, std::uint32_t fallback, Elements& elements) {
  const Vec2 size = scope.size.head<2>();
  if (size.minCoeff() <= 0) {
    return;
  }
  Instance instance{.origin = scope.origin.cast<float>(),
                    .x = (scope.axes.col(0) * size.x()).cast<float>(),
                    .y = (scope.axes.col(1) * size.y()).cast<float>(),
                    .on_wall = (scope.axes.leftCols<2>().transpose() * scope.origin).cast<float>(),
                    .terminal = *scope.terminal};
  if (scope.size.z() != 0) {
    instance.z = (scope.axes.col(2) * scope.size.z()).cast<float>();
  }
  Box2 open(scope.offset, scope.offset + size);
  if (scope.pieces != nullptr) {
    std::vector<Ring> pieces = clipAll(*scope.pieces, open);
    if (pieces.empty()) {
      return;
    }
    open = boundsOf(pieces);
    if (area(pieces) < size.prod() - least_piece_m * size.minCoeff()) {
      for (Ring& piece : pieces) {
        for (Vec2& point : piece) {
          point = (point - scope.offset).cwiseQuotient(size);
        }
      }
      instance.terminal = fallback;
      instance.outline = static_cast<std::uint32_t>(elements.outlines.size());
      elements.outlines.push_back(std::move(pieces));
    }
  }
  // What has a depth of its own, as a column, stands on a corner whole.
  const bool is_mitred = scope.square_on && scope.size.z() == 0;
  if (is_mitred && open.min().x() < least_piece_m) {
    instance.mitres[0] = mitreOf(scope.face->left_turn_radians);
  }
  if (is_mitred && open.max().x() > scope.face->size.x() - least_piece_m) {
    instance.mitres[1] = mitreOf(scope.face->right_turn_radians);
  }
  elements.instances.push_back(instance);
}

std::vector<VergeStrip> cutVerges(const Scope& scope, double width, std::vector<Ring>& pieces) {
  const std::vector<Line> rakes = rakesOf(pieces);
  std::vector<VergeStrip> strips;
  for (const Line& rake : rakes) {
    std::vector<Ring> strip = clipAll(pieces, Vec2(-rake.normal()), rake.offset() + width);
    for (const Line& other : rakes) {
      strip = clipAll(strip, Vec2(other.normal() - rake.normal()), rake.offset() - other.offset());
    }
    if (!strip.empty()) {
      strips.push_back(stripOf(scope, rake, width, std::move(strip)));
    }
  }
  for (const Line& rake : rakes) {
    pieces = clipAll(pieces, Vec2(rake.normal()), -rake.offset() - width);
  }
  return strips;
}

}  // namespace mullion::inline core
