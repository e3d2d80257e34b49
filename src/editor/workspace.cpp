#include "editor/workspace.h"

#include <algorithm>

#include "capture/facade/projector.h"
#include "core/massing/contours.h"
#include "document/captures.h"
#include "document/edits/face_sheet.h"

namespace mullion::editor {
namespace {

bool hasFace(const Solid& solid, const std::string& face) {
  return std::ranges::count(solid.faces, face, &SolidFace::name) > 0;
}

std::vector<Solid> measuredSolids(const Building& building) {
  return placeBlocks(building.massing.blocks, parameterValues(building.massing.parameters));
}

/// Takes out of a selection what the document no longer has.
void prune(Selection& selection, const Document& document) {
  if (!selection.building || *selection.building >= document.buildings.size()) {
    selection = {};
    return;
  }
  const Building& building = document.buildings[*selection.building];
  const std::vector<Solid> solids = measuredSolids(building);
  const auto solid = std::ranges::find(solids, selection.block, &Solid::name);
  selection.block = solid == solids.end() ? "" : selection.block;
  selection.face = solid == solids.end() || !hasFace(*solid, selection.face) ? "" : selection.face;
  if (selection.mark && *selection.mark >= building.marks.size()) {
    selection.mark.reset();
  }
  try {
    if (selection.edge) {
      locate(*selection.edge, solids, parameterValues(building.massing.parameters));
    }
  } catch (const Error&) {
    selection.edge.reset();
  }
}

OpenFace faceOf(const Solid& solid, const SolidFace& face) {
  const Frame frame = solid.frameOf(face);
  return {.block = solid.name,
          .face = face.name,
          .frame = frame,
          .size = boundsOf(solid.regionOf(face, frame)).sizes(),
          .is_wall = hasFloors(solid) && face.role == FaceRole::side};
}

/// About the pixels that a photo has of a face.
double pixelsOf(const OpenFace& face, const Document& document, std::size_t index) {
  const Photo& photo = document.photos[index];
  if (!photo.pose) {
    return 0;
  }
  const Camera camera{document.lenses[photo.lens].lens, *photo.pose};
  const facade::Quad quad{face.frame.origin, face.frame.x * face.size.x(),
                          face.frame.y * face.size.y()};
  const Box2 picture(Vec2::Zero(), Vec2(camera.lens.width, camera.lens.height));
  double seen = 0.01;
  for (const Vec3& corner : {quad.at(0, 0), quad.at(1, 0), quad.at(0, 1), quad.at(1, 1)}) {
    seen += picture.contains(camera.project(corner).value_or(Vec2(-1, -1))) ? 0.25 : 0;
  }
  // Square on counts for more than near, since a layout is drawn on it.
  const double squareness =
      quad.normal().dot((camera.pose.centre - quad.at(0.5, 0.5)).normalized());
  return seen * std::pow(facade::resolutionOf(quad, camera) * squareness * squareness, 2) *
         face.size.prod();
}

/// Sets the face's photo to the best, and returns that one's pixels.
double choosePhoto(OpenFace& face, const Document& document, CaptureId capture) {
  double most = 0;
  for (const std::size_t i : photosOf(document, capture)) {
    if (const double pixels = pixelsOf(face, document, i); pixels > most) {
      most = pixels;
      face.photo = i;
    }
  }
  return most;
}

}  // namespace

Workspace::Workspace(Session& session, const std::function<void()>& wake)
    : session_(session), scene_(wake), pictures_(wake) {}

const Selection& Workspace::selection() const {
  if (std::exchange(pruned_revision_, session_.revision()) != session_.revision()) {
    // Any edit may number a mesh's pieces anew.
    selection_.pieces.clear();
    prune(selection_, session_.document());
  }
  return selection_;
}

void Workspace::select(Selection selection) {
  selection_ = std::move(selection);
  pruned_revision_ = session_.revision();
  prune(selection_, session_.document());
  const CaptureId capture = activeCapture();
  if (const std::vector<std::size_t> own = photosOf(session_.document(), capture);
      capture != openPhotosCapture() && !own.empty()) {
    photos_ = {own.front(), std::nullopt};
    planeView(Pane::photo).fit();
  }
}

CaptureId Workspace::openPhotosCapture() const {
  const std::optional<std::size_t> photo = photoIn(Pane::photo);
  return photo ? session_.document().photos[*photo].capture : CaptureId();
}

CaptureId Workspace::activeCapture() const {
  const std::optional<std::size_t> selected = selection().building;
  const CaptureId own = selected ? session_.document().buildings[*selected].capture : CaptureId();
  return own ? own : openPhotosCapture();
}

const survey::SurveyReport* Workspace::report() const {
  const std::optional<std::size_t> marked = markedIndex(session_.document(), activeCapture());
  return marked ? session_.reportOf(session_.document().buildings[*marked]) : nullptr;
}

std::optional<std::size_t> Workspace::activeBuilding() const {
  if (selection().building) {
    return selection().building;
  }
  const Document& document = session_.document();
  const CaptureId capture = activeCapture();
  if (const std::optional<std::size_t> photographed = photographedIndex(document, capture)) {
    return photographed;
  }
  const auto first = std::ranges::find_if(document.buildings, [&](const Building& building) {
    return mayUse(document, building, capture);
  });
  return first == document.buildings.end()
             ? std::nullopt
             : std::optional<std::size_t>(first - document.buildings.begin());
}

PreparedPhoto Workspace::photoBehindScene() const {
  const std::vector<Photo>& photos = session_.document().photos;
  const auto photo = std::ranges::find_if(photos, [&](const Photo& each) {
    return each.pose && each.pose->centre == camera().pose.centre &&
           each.pose->camera_from_world == camera().pose.camera_from_world;
  });
  if (step != Step::design || look != Look::photo || photo == photos.end()) {
    return {};
  }
  return pictures_.backplate(session_.snapshot(), photo - photos.begin());
}

const DerivedBuildings& Workspace::scene() const {
  scene_.update(session_.snapshot(), step != Step::design);
  return scene_;
}

void Workspace::setPaneSize(Pane pane, const Vec2& size) {
  if (pane == Pane::scene) {
    orbit_.setPaneSize(size);
  } else {
    plane_views_[static_cast<std::size_t>(pane)].setPaneSize(size);
  }
}

PlaneView& Workspace::planeView(Pane pane) const {
  PlaneView& view = plane_views_[static_cast<std::size_t>(pane)];
  const Document& document = session_.document();
  if (const std::optional<std::size_t> photo = photoIn(pane)) {
    const Lens& lens = document.lenses[document.photos[*photo].lens].lens;
    view.setContentSize(Vec2(lens.width, lens.height));
  } else if (const std::optional<OpenFace> face = pane == Pane::face ? openFace() : std::nullopt) {
    view.setContentSize(face->size);
  }
  return view;
}

Picture Workspace::picture(Pane pane) const {
  const Document& document = session_.document();
  if (const std::optional<std::size_t> photo = photoIn(pane)) {
    return pictures_.photo(document.photos[*photo]);
  }
  const std::optional<OpenFace> face = pane == Pane::face ? openFace() : std::nullopt;
  if (!face) {
    return {};
  }
  if (!face->photo) {
    return {.problem =
                "No solved photo shows this face. Click another in the 3D view, or mark more edges "
                "in the Model step."};
  }
  return pictures_.face(document, document.buildings[face->building], face->block, face->face,
                        *face->photo);
}

std::optional<std::size_t> Workspace::photoIn(Pane pane) const {
  const std::size_t count = session_.document().photos.size();
  if (count == 0 || (pane != Pane::photo && (pane != Pane::second_photo || !photos_[1]))) {
    return std::nullopt;
  }
  return std::min(photos_[pane == Pane::photo ? 0 : 1].value_or(0), count - 1);
}

void Workspace::showPhoto(Pane pane, std::optional<std::size_t> photo) {
  const bool is_second = pane == Pane::second_photo;
  if (std::exchange(photos_[is_second ? 1 : 0], photo) != photo) {
    planeView(is_second ? pane : Pane::photo).fit();
  }
  face_photo_ = step == Step::facade && !is_second ? photo : face_photo_;
  const CaptureId capture = openPhotosCapture();
  if (activeCapture() != capture) {
    selection_ = {};
  }
  // Both panes are marked against one building.
  if (const std::optional<std::size_t> second = photoIn(Pane::second_photo);
      second && session_.document().photos[*second].capture != capture) {
    photos_[1].reset();
    if (is_second) {
      showPhoto(Pane::photo, photo);
    }
  }
}

std::optional<OpenFace> Workspace::openFace() const {
  const std::optional<std::size_t> index = activeBuilding();
  if (!index) {
    return std::nullopt;
  }
  const Document& document = session_.document();
  const Building& building = document.buildings[*index];
  const CaptureId capture = activeCapture();
  std::optional<OpenFace> best;
  double best_score = -1;
  for (const Solid& solid : measuredSolids(building)) {
    for (const SolidFace& source : solid.faces) {
      const bool is_selected = solid.name == selection().block && source.name == selection().face;
      if (!is_selected &&
          (!selection().face.empty() || source.role != FaceRole::side || solid.plain)) {
        continue;
      }
      OpenFace face = faceOf(solid, source);
      face.building = *index;
      const double score = choosePhoto(face, document, capture) *
                           (layoutOf(building, face.block, face.face) != nullptr ? 100 : 1);
      if (score > best_score) {
        best = face;
        best_score = score;
      }
    }
  }
  if (best && face_photo_ && *face_photo_ < document.photos.size() &&
      document.photos[*face_photo_].capture == capture &&
      pixelsOf(*best, document, *face_photo_) > 0) {
    best->photo = face_photo_;
  }
  return best;
}

void Workspace::frameSelection() {
  Box3 bounds;
  if (selection().building) {
    for (const Solid& solid : scene().buildings()[*selection().building].solids) {
      bounds.extend(selection().block.empty() || solid.name == selection().block ? solid.bounds()
                                                                                 : Box3());
    }
  }
  orbit_.frame(bounds.isEmpty() ? scene().bounds() : bounds);
  for (PlaneView& view : plane_views_) {
    view.fit();
  }
}

void Workspace::reset() {
  selection_ = {};
  for (const std::unique_ptr<Mode>& mode : modes_) {
    mode->reset();
  }
  photos_ = {};
  face_photo_.reset();
  pictures_.forgetProblems();
  orbit_.lookFrom(32, scene().bounds().isEmpty() ? 16 : 12, scene().bounds());
  frameSelection();
}

void Workspace::poll() {
  scene_.poll();
  pictures_.poll();
}

}  // namespace mullion::editor
