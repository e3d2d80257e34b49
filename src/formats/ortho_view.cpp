#include "formats/ortho_view.h"

#include <algorithm>
#include <map>

#include "core/base/jobs.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "core/scene/scene.h"

namespace mullion::formats {

struct OrthoView::Surface {
  Image picture;
  Sizing sizing = Sizing::variable;

  /// With the picture no finer than the view, which keeps bricks from shimmering.
  static Surface of(const Terminal& terminal, const SceneMesh& mesh, double pixels_per_m) {
    const Material material = mesh.material ? *mesh.material : Material();
    if (material.picture.empty()) {
      const Vec3 rgb = 255 * material.rgb;
      return {{1, 1, {rgb.begin(), rgb.end()}}};
    }
    const Image image = decodeImage(material.picture);
    // Only a patch's picture has a known size.
    if (!material.views) {
      return {image, material.sizing};
    }
    const Vec2 size =
        (pixels_per_m * terminal.size_m).cwiseMin(Vec2(image.width, image.height)).array().ceil();
    return {resized(image, static_cast<int>(size.x()), static_cast<int>(size.y())),
            material.sizing};
  }

  Vec3 colourAt(const Vec2& uv) const {
    const Eigen::Array2i size(picture.width, picture.height);
    const Eigen::Array2d at = uv.array() * size.cast<double>() - 0.5;
    const Eigen::Array2d part = at - at.floor();
    const auto neighbours = [&](int axis) {
      const int whole = static_cast<int>(std::floor(at[axis]));
      const int last = size[axis] - 1;
      if (!variesAlong(sizing, axis)) {
        return std::array{std::clamp(whole, 0, last), std::clamp(whole + 1, 0, last)};
      }
      const int wrapped = (whole % size[axis] + size[axis]) % size[axis];
      return std::array{wrapped, wrapped == last ? 0 : wrapped + 1};
    };
    const std::array columns = neighbours(0);
    const std::array rows = neighbours(1);
    Vec3 sum = Vec3::Zero();
    for (const int down : {0, 1}) {
      for (const int across : {0, 1}) {
        const std::uint8_t* rgb = picture.at(columns[across], rows[down]);
        sum += std::abs((1 - across - part.x()) * (1 - down - part.y())) *
               Vec3(rgb[0], rgb[1], rgb[2]);
      }
    }
    return sum;
  }
};

OrthoView::OrthoView(const std::vector<SiteBuilding>& buildings, const Frame& frame,
                     double pixels_per_m, double most_pixels, bool is_coloured,
                     const Progress& progress)
    : frame_(frame) {
  std::vector<std::vector<SceneMesh>> meshes;
  for (const SiteBuilding& building : buildings) {
    for (const SceneMesh& mesh : meshes.emplace_back(realise(building.elements).meshes)) {
      for (const MeshVertex& vertex : mesh.vertices) {
        bounds_.extend(frame.toPlane(vertex.position.cast<double>()));
      }
    }
  }
  if (bounds_.isEmpty()) {
    fail("there is nothing to draw; the rules place nothing");
  }
  pixels_per_m_ =
      std::min(pixels_per_m, std::sqrt(most_pixels / (bounds_.sizes().array() + 0.01).prod()));
  size_ = (pixels_per_m_ * bounds_.sizes()).array().round().max(1).cast<int>();
  if (is_coloured && pixels_per_m_ < pixels_per_m) {
    return;
  }
  nearness_.assign(size_.prod(), -std::numeric_limits<float>::infinity());
  const auto draw_all = [&](bool colours) {
    constexpr int rows_between_reports = 1000;
    int rows = 0;
    const std::function<void()> go_on = [&] {
      if (++rows % rows_between_reports == 0) {
        report(progress, "Drawing", colours ? 0.6 : 0.3);
      }
    };
    for (std::size_t i = 0; i < buildings.size(); ++i) {
      for (const SceneMesh& mesh : meshes[i]) {
        const Terminal& terminal = (*buildings[i].elements.terminals)[mesh.terminal];
        const Surface surface = colours ? Surface::of(terminal, mesh, pixels_per_m_) : Surface();
        for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
          const auto corner = [&](std::size_t k) {
            return &mesh.vertices[mesh.indices[first + k]];
          };
          draw({corner(0), corner(1), corner(2)}, surface, go_on);
        }
      }
    }
  };
  // Depths first, so that nothing hidden is coloured.
  draw_all(false);
  if (is_coloured) {
    picture_ = {size_.x(), size_.y(), std::vector<std::uint8_t>(3 * nearness_.size(), 255)};
    draw_all(true);
  }
}

Vec3 OrthoView::toView(const Vec3& point) const {
  const Vec2 pixel = pixels_per_m_ * (frame_.toPlane(point) - bounds_.min());
  return {pixel.x(), size_.y() - pixel.y(), frame_.heightOf(point)};
}

void OrthoView::draw(const std::array<const MeshVertex*, 3>& corners, const Surface& surface,
                     const std::function<void()>& go_on) {
  constexpr double hair = 1e-4;
  Mat3 places;
  Eigen::Matrix<double, 2, 3> uvs;
  for (int i = 0; i < 3; ++i) {
    places.col(i) = toView(corners[i]->position.cast<double>());
    uvs.col(i) = corners[i]->uv.cast<double>();
  }
  const Vec3 heights = places.row(2);
  places.row(2).setOnes();
  if (std::abs(places.determinant()) < hair) {
    return;
  }
  const Mat3 to_weights = places.inverse();
  const Eigen::Array2i low = places.topRows<2>().rowwise().minCoeff().cast<int>().array().max(0);
  const Eigen::Array2i high =
      places.topRows<2>().rowwise().maxCoeff().cast<int>().array().min(size_ - 1);
  // Without some shade, plain surfaces would run into each other.
  const double shade = 0.75 + 0.25 * std::abs(frame_.normal.dot(corners[0]->normal.cast<double>()));
  for (int y = low.y(); y <= high.y(); ++y) {
    go_on();
    for (int x = low.x(); x <= high.x(); ++x) {
      const Vec3 weights = to_weights * Vec3(x + 0.5, y + 0.5, 1);
      float& nearness = nearness_[static_cast<std::size_t>(y) * size_.x() + x];
      const auto own = static_cast<float>(heights.dot(weights));
      if (weights.minCoeff() < -hair || own < nearness) {
        continue;
      }
      nearness = own;
      if (!surface.picture.empty()) {
        // Of two in one plane, the first stays.
        nearness = std::nextafter(own, std::numeric_limits<float>::infinity());
        Eigen::Matrix<std::uint8_t, 3, 1>::Map(picture_.at(x, y)) =
            (shade * surface.colourAt(uvs * weights)).cwiseMin(255).cast<std::uint8_t>();
      }
    }
  }
}

/// An edge lies between pixels, so it is enough that one beside it shows nothing nearer.
bool OrthoView::isSeen(const Vec3& in_view) const {
  constexpr double slack_m = 0.03;
  const Eigen::Array2i middle = in_view.head<2>().array().floor().cast<int>();
  for (int i = 0; i < 9; ++i) {
    const Eigen::Array2i at = middle + Eigen::Array2i(i % 3 - 1, i / 3 - 1);
    if ((at < 0).any() || (at >= size_).any() ||
        nearness_[static_cast<std::size_t>(at.y()) * size_.x() + at.x()] < in_view.z() + slack_m) {
      return true;
    }
  }
  return false;
}

bool OrthoView::isFlatAcross(const Segment2& line) const {
  constexpr double reach_px = 6;
  constexpr double least_bend = 0.2;
  const Vec2 way = (line.to - line.from).normalized();
  const Eigen::Array2i step = (reach_px * way.reverse()).array().round().cast<int>();
  return std::ranges::all_of(std::array{0.2, 0.5, 0.8}, [&](double part) {
    const Eigen::Array2i middle =
        toView(frame_.toWorld(line.from + part * (line.to - line.from))).head<2>().cast<int>();
    const auto at = [&](const Eigen::Array2i& pixel) {
      return (pixel < 0).any() || (pixel >= size_).any()
                 ? std::numeric_limits<float>::infinity()
                 : nearness_[static_cast<std::size_t>(pixel.y()) * size_.x() + pixel.x()];
    };
    return std::abs(at(middle - step) + at(middle + step) - 2 * at(middle)) <
           least_bend * reach_px / pixels_per_m_;
  });
}

std::vector<Segment2> OrthoView::seenPartsOf(const Segment3& line) const {
  /// A hidden line that ends on a silhouette shows for as long as this.
  constexpr int stub_px = 3;
  const Vec3 from = toView(line.from);
  const Vec3 to = toView(line.to);
  const int steps = static_cast<int>(std::ceil((to - from).head<2>().norm() - 0.1));
  const auto at = [&](int step) {
    return frame_.toPlane(line.from + (line.to - line.from) * step / steps);
  };
  std::vector<Segment2> parts;
  for (int step = 0, start = 0; step <= steps && steps > 0; ++step) {
    if (step < steps && isSeen(from + (to - from) * (step + 0.5) / steps)) {
      continue;
    }
    if (step - start > stub_px || step - start == steps) {
      parts.push_back({at(start), at(step)});
    }
    start = step + 1;
  }
  return parts;
}

}  // namespace mullion::formats
