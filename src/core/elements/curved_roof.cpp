#include "core/elements/curved_roof.h"

#include <algorithm>

#include "core/base/error.h"

namespace mullion::inline core {
namespace {

constexpr double near_m = 0.02;
/// Pieces are flat and the roof is not, so they overlap by this part.
constexpr double lap = 0.04;

std::vector<Ring> piecesOf(const Face& face) {
  return face.pieces.empty() ? std::vector<Ring>{ringOf(Box2(Vec2::Zero(), face.size))}
                             : face.pieces;
}

/// The stretches along the other axis, where a line at `place` on `axis` is in the pieces.
std::vector<Vec2> spansAt(const std::vector<Ring>& pieces, int axis, double place) {
  std::vector<Vec2> spans;
  for (const Ring& piece : pieces) {
    const Vec2 normal = Vec2::Unit(axis);
    const Ring slice = clipConvex(clipConvex(piece, normal, place + 1e-6), -normal, 1e-6 - place);
    if (!slice.empty()) {
      const Box2 bounds = boundsOf(Region{slice});
      spans.emplace_back(bounds.min()[1 - axis], bounds.max()[1 - axis]);
    }
  }
  std::ranges::sort(spans, {}, [](const Vec2& span) { return span[0]; });
  std::vector<Vec2> joined;
  for (const Vec2& span : spans) {
    if (joined.empty() || span[0] > joined.back()[1] + near_m) {
      joined.push_back(span);
    }
    joined.back()[1] = std::max(joined.back()[1], span[1]);
  }
  return joined;
}

bool reaches(const Face& face, const Vec3& point) {
  const Vec2 own = face.frame.toPlane(point);
  const Box2 near(own.array() - near_m, own.array() + near_m);
  return face.surface == Surface::roof && std::abs(face.frame.heightOf(point)) < near_m &&
         std::ranges::any_of(
             piecesOf(face), [&](const Ring& piece) { return !clipConvex(piece, near).empty(); });
}

class Curver {
 public:
  Curver(const Face& face, const std::vector<Face>& faces, const RoofCurve& curve)
      : face_(face),
        faces_(faces),
        curve_(curve),
        pieces_(piecesOf(face)),
        height_(face.size.y() * face.frame.y.z()),
        steps_(std::max(static_cast<int>(std::lround(face.size.y() / curve.length_m)), 1)),
        foot_(extentAt(0)),
        top_(extentAt(face.size.y())) {
    const Vec3 middle = face.frame.toWorld({foot_.mean(), 0});
    has_eave_ = std::ranges::none_of(faces, [&](const Face& other) {
      return other.frame.origin.z() < middle.z() - near_m && reaches(other, middle);
    });
    for (const int side : {0, 1}) {
      is_hipped_[side] = (side == 0 ? 1 : -1) * (top_[side] - foot_[side]) > 0.1 * face.size.y();
    }
  }

  std::vector<RoofPiece> pieces() && {
    const int rows = std::max(static_cast<int>(std::lround(face_.size.x() / curve_.pitch_m)), 1);
    for (int row = 0; row < rows; ++row) {
      const Vec2 across = face_.size.x() / rows * Vec2(row, row + 1);
      for (const Vec2& span : spansAt(pieces_, 0, across.mean())) {
        face_.surface == Surface::roof ? addRow(across, span) : addBoard(across, span);
      }
    }
    if (face_.surface == Surface::roof) {
      addSides();
      addTop();
    }
    return std::move(found_);
  }

 private:
  Vec2 extentAt(double y) const {
    const std::vector<Vec2> spans = spansAt(pieces_, 1, std::clamp(y, 1e-4, face_.size.y() - 1e-4));
    return spans.empty() ? Vec2(0, face_.size.x()) : Vec2(spans.front()[0], spans.back()[1]);
  }

  double sagAt(double y) const {
    const double part = y / face_.size.y();
    return 4 * part * (1 - part) * curve_.sag * height_;
  }

  /// On a hip, the lift depends only on the height, so that both its slopes agree.
  Vec3 pointAt(double x, double y) const {
    const double part = y / face_.size.y();
    const double reach = std::min(7 * curve_.lift_m, (foot_[1] - foot_[0]) / 2);
    const double fade =
        std::max(1 - part * std::max(height_ / (3 * curve_.lift_m + 1e-9), 1.0), 0.0);
    double nearness = 0;
    for (const int side : {0, 1}) {
      if (has_eave_ && is_hipped_[side] && reach > 0) {
        nearness =
            std::max(nearness, 1 - std::abs(x - std::lerp(foot_[side], top_[side], part)) / reach);
      }
    }
    return face_.frame.toWorld({x, y}) +
           (curve_.lift_m * std::pow(nearness * fade, 2) - sagAt(y)) * Vec3::UnitZ();
  }

  void add(RoofPart part, const Vec3& origin, const Vec3& x, const Vec3& y, double height) {
    if (x.cross(y).norm() > 1e-6) {
      Scope scope{.origin = origin, .size = {x.norm(), height, 0}, .face = &face_};
      scope.axes << x.normalized(), y.normalized(), x.cross(y).normalized();
      found_.push_back({part, scope});
    }
  }

  void addEdge(RoofPart part, const Vec3& from, const Vec3& to) {
    add(part, from, to - from, Vec3::UnitZ(), 0);
  }

  void addRow(const Vec2& across, const Vec2& span) {
    const double step = face_.size.y() / steps_;
    for (int i = static_cast<int>(span[0] / step); i < steps_ && i * step < span[1] - near_m; ++i) {
      const double low = std::max(i * step, span[0]);
      const double high = std::min((i + 1) * step, span[1]);
      const Vec3 start = pointAt(across.mean(), low);
      const Vec3 y = (1 + lap) * (pointAt(across.mean(), high) - start);
      const Vec3 x =
          (1 + lap) * (pointAt(across[1], (low + high) / 2) - pointAt(across[0], (low + high) / 2));
      add(RoofPart::tile, start - x / 2, x, y, y.norm());
    }
    if (has_eave_ && span[0] < near_m) {
      addEdge(RoofPart::eave, pointAt(across[0], 0), pointAt(across[1], 0));
    }
  }

  /// A strip of a gable, which ends under the slopes.
  void addBoard(const Vec2& across, const Vec2& span) {
    const double height = span[1] - sagAt(span[1]) - span[0];
    if (height > 0) {
      add(RoofPart::tile, face_.frame.toWorld({across[0], span[0]}),
          (across[1] - across[0]) * face_.frame.x, face_.frame.y, height);
    }
  }

  /// A hip belongs to the slope on its left.
  void addSides() {
    const int steps = 2 * steps_;
    for (const int side : {0, 1}) {
      const bool is_verge = std::abs(top_[side] - foot_[side]) < near_m;
      const auto point = [&](int step) {
        const double y = face_.size.y() * step / steps;
        return pointAt(extentAt(y)[side], y);
      };
      for (int i = 0; i < steps && (is_verge || (side == 1 && is_hipped_[1])); ++i) {
        addEdge(RoofPart::hip, point(i), point(i + 1));
      }
    }
  }

  void addTop() {
    const Vec3 left = face_.frame.toWorld({top_[0], face_.size.y()});
    const Vec3 right = face_.frame.toWorld({top_[1], face_.size.y()});
    const Vec3 middle = (left + right) / 2;
    std::vector<const Face*> others;
    for (const Face& other : faces_) {
      if (other.name != face_.name && reaches(other, middle)) {
        others.push_back(&other);
      }
    }
    // Of the slopes that meet there, one stands for all.
    const bool is_first =
        std::ranges::all_of(others, [&](const Face* other) { return face_.name < other->name; });
    const bool goes_on = std::ranges::any_of(
        others, [&](const Face* other) { return other->frame.origin.z() > middle.z() - near_m; });
    if (top_[1] - top_[0] < near_m) {
      const Vec3 aside = near_m * face_.frame.x;
      const bool ends_ridge = std::ranges::any_of(others, [&](const Face* other) {
        return reaches(*other, middle + 0.3 * other->frame.x) ||
               reaches(*other, middle - 0.3 * other->frame.x);
      });
      if (is_first && !ends_ridge) {
        addEdge(RoofPart::peak, middle, middle + aside);
      }
    } else if (others.empty()) {
      addEdge(RoofPart::head, left, right);
    } else if (is_first && !goes_on) {
      addEdge(RoofPart::ridge, left, right);
      addEdge(RoofPart::finial, left, middle);
      addEdge(RoofPart::finial, right, middle);
    }
  }

  const Face& face_;
  const std::vector<Face>& faces_;
  RoofCurve curve_;
  std::vector<Ring> pieces_;
  double height_;
  int steps_;
  /// From where to where in x it reaches there.
  Vec2 foot_;
  Vec2 top_;
  bool has_eave_ = true;
  std::array<bool, 2> is_hipped_{};
  std::vector<RoofPiece> found_;
};

}  // namespace

std::vector<RoofPiece> curveRoof(const Face& face, const std::vector<Face>& faces,
                                 const RoofCurve& curve) {
  constexpr double most_pieces = 1e6;
  if (curve.pitch_m <= 0 || curve.length_m <= 0 || curve.lift_m < 0) {
    fail("a curve's rows need a width and a length above zero, and its lift cannot be below it");
  }
  if ((face.size.x() / curve.pitch_m + 1) * (face.size.y() / curve.length_m + 1) > most_pieces) {
    fail("a curve may cut a face into {:g} pieces at most", most_pieces);
  }
  return Curver(face, faces, curve).pieces();
}

}  // namespace mullion::inline core
