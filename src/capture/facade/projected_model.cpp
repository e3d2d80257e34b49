#include "capture/facade/projected_model.h"

#include <algorithm>
#include <opencv2/core.hpp>

#include "capture/facade/mat_view.h"
#include "core/base/jobs.h"
#include "core/elements/scope.h"
#include "core/image/codecs.h"

namespace mullion::facade {
namespace {

constexpr double pixels_per_m = 48;
constexpr double greatest_face_side_px = 1536;
constexpr double face_error_m = 0.05;
constexpr int face_jpeg_quality = 90;
const cv::Scalar unseen_rgb(190, 188, 184);

struct FaceView {
  std::size_t photo = 0;
  double resolution = 0;
  MaskedImage picture;
};

Quad quadOf(const Face& face) {
  return {face.frame.origin, face.frame.x * face.size.x(), face.frame.y * face.size.y()};
}

/// The finest photos of a face, with no pictures yet.
std::vector<FaceView> planViews(const Face& face, const std::vector<SourcePhoto>& photos) {
  std::vector<FaceView> views;
  for (std::size_t photo = 0; photo < photos.size(); ++photo) {
    if (const double resolution = resolutionOf(quadOf(face), photos[photo].camera);
        resolution > 0) {
      views.push_back({photo, resolution});
    }
  }
  std::ranges::stable_sort(views, std::greater(), &FaceView::resolution);
  views.resize(std::min(views.size(), most_variant_views));
  return views;
}

Terminal terminalOf(const Face& face, std::vector<FaceView> views,
                    const std::vector<SourcePhoto>& photos) {
  const bool is_roof = face.surface == Surface::roof || face.surface == Surface::top;
  Terminal terminal{.kind = is_roof ? CellKind::roof : CellKind::wall, .size_m = face.size};
  std::erase_if(views, [](const FaceView& view) { return view.picture.coverage() == 0; });
  if (views.empty()) {
    return terminal;
  }
  // What one photo does not see is taken from the finest that does.
  cv::Mat all(maskOf(views.front().picture).size(), CV_8UC3, unseen_rgb);
  for (std::size_t i = views.size(); i-- > 0;) {
    matOf(views[i].picture.image).copyTo(all, maskOf(views[i].picture));
  }
  auto& patch = std::get<PhotoPatch>(terminal.form);
  PatchVariant& variant = patch.variants.emplace_back();
  for (const FaceView& view : views) {
    all.copyTo(matOf(view.picture.image), ~maskOf(view.picture));
    const Vec3 out =
        (photos[view.photo].camera.pose.centre - quadOf(face).at(0.5, 0.5)).normalized();
    variant.views.push_back(patch.views.size());
    patch.views.push_back(
        {{face.frame.x.dot(out), face.frame.y.dot(out), face.frame.normal.dot(out)},
         encodeJpeg(view.picture.image, face_jpeg_quality)});
  }
  return terminal;
}

}  // namespace

Elements projectPhotos(const std::vector<Solid>& solids, const std::vector<SourcePhoto>& photos,
                       const Progress& progress) {
  const std::vector<Face> faces = exposedFaces(solids);
  std::vector<std::vector<FaceView>> views;
  views.reserve(faces.size());
  for (const Face& face : faces) {
    views.push_back(planViews(face, photos));
  }
  const std::vector<Volume> volumes = volumesOf(solids);
  parallelFor(photos.size(), progress, "Projecting photos", [&](std::size_t photo) {
    const Projector projector(photos[photo], volumes);
    for (std::size_t i = 0; i < faces.size(); ++i) {
      const auto view = std::ranges::find(views[i], photo, &FaceView::photo);
      if (view != views[i].end()) {
        const double scale =
            std::min(pixels_per_m, greatest_face_side_px / faces[i].size.maxCoeff());
        view->picture = projector.rectify(quadOf(faces[i]), cvCeil(scale * faces[i].size.x()),
                                          cvCeil(scale * faces[i].size.y()), face_error_m);
      }
    }
  });
  auto terminals = std::make_shared<std::vector<Terminal>>();
  Elements elements{.terminals = terminals, .solids = solids};
  for (std::uint32_t i = 0; i < faces.size(); ++i) {
    terminals->push_back(terminalOf(faces[i], std::move(views[i]), photos));
    terminals->back().name = fmt::format("face{}", i);
    Scope scope = Scope::of(faces[i]);
    scope.terminal = i;
    const std::size_t first = elements.instances.size();
    addInstance(scope, i, elements);
    elements.faces.push_back({faces[i], first, elements.instances.size()});
  }
  return elements;
}

}  // namespace mullion::facade
