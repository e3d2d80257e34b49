#include "editor/parts/mesh_parts.h"

#include <algorithm>

#include "core/elements/scope.h"
#include "core/grammar/program.h"
#include "core/scene/placed_shape.h"

namespace mullion::editor {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

bool passesThrough(const Vec3& from, const Vec3& way, const Vec3& size, double within) {
  const Eigen::Array3d one = (-1e-3 - from.array()) / way.array();
  const Eigen::Array3d other = (size.array() + 1e-3 - from.array()) / way.array();
  return std::max(one.min(other).maxCoeff(), 0.0) <= std::min(one.max(other).minCoeff(), within);
}

double rangeTo(const Triangle& triangle, const Vec3& from, const Vec3& way) {
  const Vec3 span = triangle.span();
  const double range = span.dot(triangle.at(0) - from) / span.dot(way);
  const Vec3 point = from + range * way;
  for (int i = 0; i < 3; ++i) {
    if ((triangle.at((i + 1) % 3) - triangle.at(i)).cross(point - triangle.at(i)).dot(span) < 0) {
      return never;
    }
  }
  return range > 0 ? range : never;
}

bool isPlaced(const Elements& model, const Instance& instance) {
  return model.terminalOf(instance).part() != nullptr && instance.fillsBox();
}

Eigen::Affine3d unitBoxOf(const Instance& instance) {
  Eigen::Affine3d place = Eigen::Affine3d::Identity();
  place.affine() << instance.x.cast<double>(), instance.y.cast<double>(), instance.z.cast<double>(),
      instance.origin.cast<double>();
  return place;
}

}  // namespace

std::optional<PieceHit> pickPiece(const DerivedBuildings& scene, const Sight& sight,
                                  const Vec2& at) {
  const Vec3& eye = sight.camera.pose.centre;
  const Vec3 ray = sight.rayAt(at);
  std::optional<PieceHit> hit;
  double nearest = never;
  for (std::size_t building = 0; building < scene.buildings().size(); ++building) {
    const Elements& model = *scene.buildings()[building].model;
    for (std::size_t i = 0; i < model.instances.size() && isPlaced(model, model.instances[i]);
         ++i) {
      const MeshPart& part = *model.terminalOf(model.instances[i]).part();
      const Eigen::Affine3d back = poseOf(model.instances[i], part).inverse();
      const Vec3 from = back * eye;
      const Vec3 way = back.linear() * ray;
      if (!passesThrough(from, way, part.shape->size_m, nearest)) {
        continue;
      }
      for (const Triangle& triangle : part.shape->triangles) {
        if (const double range = rangeTo(triangle, from, way); range < nearest) {
          nearest = range;
          const Vec3 normal = (back.linear().transpose() * triangle.span()).normalized();
          hit = {building, i, eye + range * ray, normal.dot(ray) < 0 ? normal : Vec3(-normal)};
        }
      }
    }
  }
  return hit;
}

std::pair<Pieces, std::string> widen(const DerivedBuilding& building, const Style& style,
                                     std::size_t piece, const Pieces& chosen) {
  const Trace& trace = building.trace;
  const auto name_of = [&](std::uint32_t call) {
    return style.program().rules[trace.calls[call].rule].name;
  };
  const std::uint32_t own = trace.origins.at(piece).call;
  for (std::uint32_t call = own; call > 0 && std::ranges::count(chosen, piece) > 0;
       call = trace.calls[call].caller) {
    Pieces under;
    for (std::size_t i = 0; i < trace.origins.size(); ++i) {
      std::uint32_t above = trace.origins[i].call;
      while (above > call) {
        above = trace.calls[above].caller;
      }
      if (above == call) {
        under.push_back(i);
      }
    }
    if (under.size() > chosen.size()) {
      return {under, name_of(call)};
    }
  }
  return {{piece}, name_of(own)};
}

Mat3 axesOf(const DerivedBuilding& building) {
  return Scope::around(building.solids).axes;
}

Box3 boxOf(const DerivedBuilding& building, const Pieces& pieces) {
  const Eigen::Affine3d own_from_world(axesOf(building).transpose());
  Box3 box;
  for (const std::size_t piece : pieces) {
    box.extend(Box3(Vec3::Zero(), Vec3::Ones())
                   .transformed(own_from_world * unitBoxOf(building.model->instances.at(piece))));
  }
  return box;
}

void addBox(Overlay& overlay, const Sight& sight, const Eigen::Affine3d& place, const Box3& box,
            Colour colour, double width) {
  const auto corner = [&](unsigned index) {
    return place * box.corner(static_cast<Box3::CornerType>(index));
  };
  for (unsigned from = 0; from < 8; ++from) {
    for (const unsigned way : {1U, 2U, 4U}) {
      if ((from & way) == 0) {
        addLines(overlay, sight.trace({corner(from), corner(from | way)}, {}, 1), colour, width);
      }
    }
  }
}

void addPieceBoxes(Overlay& overlay, const Sight& sight, const DerivedBuilding& building,
                   const Pieces& pieces, Colour colour) {
  constexpr std::size_t most_boxes = 300;
  for (std::size_t i = 0; i < pieces.size(); i += pieces.size() / most_boxes + 1) {
    addBox(overlay, sight, unitBoxOf(building.model->instances.at(pieces[i])),
           Box3(Vec3::Zero(), Vec3::Ones()), colour, pieces.size() == 1 ? 2 : 1);
  }
}

}  // namespace mullion::editor
