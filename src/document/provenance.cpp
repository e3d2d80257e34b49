#include "document/provenance.h"

#include <algorithm>

#include "core/massing/volume.h"
#include "document/captures.h"

namespace mullion::inline document {
namespace {

/// What the photos say about one building.
class Evidence {
 public:
  Evidence(const Document& document, const Building& building, const std::vector<Solid>& solids)
      : building_(building), guessed_(guessedFacesOf(building)), blocks_(volumesOf(solids)) {
    const Tracing* tracing = building.tracing();
    for (const std::size_t index : photosOf(document, building.capture)) {
      const Photo& photo = document.photos[index];
      if (photo.pose && (tracing == nullptr || tracing->photo == photo.id)) {
        cameras_.push_back({document.lenses[photo.lens].lens, *photo.pose});
      }
    }
    const Capture& capture = captureOf(document, building.capture);
    // One traced photo leaves the depth partly assumed, even if a width is typed.
    const bool is_scale_known =
        capture.scale_basis.empty() && !capture.is_scale_open && tracing == nullptr;
    seen_ = is_scale_known ? Provenance::measured : Provenance::estimated;
  }

  bool hasCameras() const { return !cameras_.empty(); }

  Provenance ofFace(const Face& face) const {
    if (!building_.isPhotographed() &&
        !std::holds_alternative<source::Surveyed>(building_.source)) {
      return Provenance::designed;
    }
    if (std::ranges::count(guessed_, FaceRef::parse(face.name)) > 0) {
      return Provenance::guessed;
    }
    if (isSeen(face)) {
      return seen_;
    }
    return building_.marks.empty() ? Provenance::guessed : Provenance::estimated;
  }

  Provenance ofOpenings(const Face& face) const {
    if (!building_.style.is(StyleOrigin::captured)) {
      return Provenance::designed;
    }
    const FaceRef place = FaceRef::parse(face.name);
    const bool is_observed =
        building_.tracing() != nullptr ||
        std::ranges::any_of(building_.facades.layouts, [&](const Layout& layout) {
          return layout.block == place.block && layout.face == place.face;
        });
    return is_observed && isSeen(face) ? seen_ : Provenance::guessed;
  }

  Provenance ofLevels() const {
    return building_.style.is(StyleOrigin::captured) ? seen_ : Provenance::designed;
  }

 private:
  bool shows(const Camera& camera, const Vec3& point) const {
    const Box2 picture(Vec2::Zero(), Vec2(camera.lens.width, camera.lens.height));
    const Vec3 to_camera = camera.pose.centre - point;
    return picture.contains(camera.project(point).value_or(Vec2(-1, -1))) &&
           std::ranges::none_of(blocks_, [&](const Volume& block) {
             return block.hit(point, to_camera.normalized()) < to_camera.norm();
           });
  }

  /// Whether a photo shows any of a few points spread over the face.
  bool isSeen(const Face& face) const {
    // Off the face, so that its own block does not hide the point.
    constexpr double lift_m = 0.05;
    for (const Camera& camera : cameras_) {
      if (face.frame.heightOf(camera.pose.centre) <= lift_m) {
        continue;
      }
      for (const Vec2& part :
           {Vec2(0.5, 0.5), Vec2(0.2, 0.2), Vec2(0.8, 0.2), Vec2(0.2, 0.8), Vec2(0.8, 0.8)}) {
        if (shows(camera,
                  face.frame.toWorld(face.size.cwiseProduct(part)) + lift_m * face.frame.normal)) {
          return true;
        }
      }
    }
    return false;
  }

  const Building& building_;
  std::vector<FaceRef> guessed_;
  std::vector<Volume> blocks_;
  std::vector<Camera> cameras_;
  Provenance seen_ = Provenance::estimated;
};

}  // namespace

void setProvenance(Elements& elements, const Document& document, const Building& building) {
  if (!building.capture || building.stretch != Vec3::Ones()) {
    return;
  }
  const Evidence evidence(document, building, elements.solids);
  if (!evidence.hasCameras()) {
    return;
  }
  for (DressedFace& dressed : elements.faces) {
    dressed.provenance = evidence.ofFace(dressed.face);
    dressed.opening_provenance = evidence.ofOpenings(dressed.face);
  }
  elements.level_provenance = evidence.ofLevels();
}

Elements elementsOf(const Document& document, const Building& building) {
  Elements elements = elementsOf(building);
  setProvenance(elements, document, building);
  return elements;
}

}  // namespace mullion::inline document
