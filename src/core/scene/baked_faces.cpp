#include "core/scene/baked_faces.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "core/scene/patch_variants.h"
#include "core/scene/scene.h"

namespace mullion::inline core {
namespace {

constexpr int margin_px = 2;
constexpr int greatest_side_px = 2048;
/// At a coarser scale, even a cornice is under a pixel.
constexpr double least_bold_pixels_per_m = 3;
const Vec3 clay(0.88, 0.86, 0.82);

using Colour = Eigen::Vector4f;

/// Where the faces' pictures lie in the texture.
struct Sheet {
  double pixels_per_m = 1;
  Eigen::Vector2i size = Eigen::Vector2i::Zero();
  std::vector<Eigen::AlignedBox2i> places;

  Eigen::Vector2f uvOf(std::size_t index, const Face& face, const Vec3& point) const {
    const Vec2 part = face.frame.toPlane(point).cwiseQuotient(face.size).cwiseMax(0).cwiseMin(1);
    const Vec2 pixel =
        places[index].min().cast<double>() +
        Vec2(part.x(), 1 - part.y()).cwiseProduct(places[index].sizes().cast<double>());
    return pixel.cwiseQuotient(size.cast<double>()).cast<float>();
  }
};

/// In shelves, the tallest first.
Sheet pack(const std::vector<DressedFace>& faces, double pixels_per_m) {
  Sheet sheet{pixels_per_m};
  double area = 0;
  int width = 0;
  for (const DressedFace& dressed : faces) {
    const Eigen::Vector2i size =
        (dressed.face.size * pixels_per_m).array().ceil().max(1).cast<int>();
    sheet.places.emplace_back(Eigen::Vector2i::Zero(), size);
    area += static_cast<double>(size.x() + 2 * margin_px) * (size.y() + 2 * margin_px);
    width = std::max({width, size.x() + 2 * margin_px, static_cast<int>(std::sqrt(area))});
  }
  std::vector<std::size_t> order(faces.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return -sheet.places[i].max().y(); });
  Eigen::Vector2i next = Eigen::Vector2i::Zero();
  for (const std::size_t index : order) {
    const Eigen::Vector2i room = sheet.places[index].max().array() + 2 * margin_px;
    if (next.x() + room.x() > width) {
      next = {0, sheet.size.y()};
    }
    sheet.places[index].translate(Eigen::Vector2i(next.array() + margin_px));
    sheet.size = sheet.size.cwiseMax(next + room);
    next.x() += room.x();
  }
  const bool fits = sheet.size.maxCoeff() <= greatest_side_px || pixels_per_m < 0.01;
  return fits ? sheet : pack(faces, 0.8 * pixels_per_m);
}

/// With a weight of 1 as its last number. `uv` is from the top left.
Colour sample(const Image& image, Eigen::Array2f uv) {
  uv -= uv.floor();
  const Eigen::Array2i last(image.width - 1, image.height - 1);
  const Eigen::Array2f at = (uv * (last + 1).cast<float>() - 0.5F).max(0);
  const Eigen::Array2i low = at.cast<int>().min(last);
  const Eigen::Array2i high = (low + 1).min(last);
  const Eigen::Array2f part = at - low.cast<float>();
  const auto pixel = [&](int x, int y) {
    const std::uint8_t* rgb = image.at(x, y);
    return Colour(rgb[0], rgb[1], rgb[2], 1);
  };
  const auto row = [&](int y) -> Colour {
    return (1 - part.x()) * pixel(low.x(), y) + part.x() * pixel(high.x(), y);
  };
  return (1 - part.y()) * row(low.y()) + part.y() * row(high.y());
}

/// A face's picture, where each cell counts by how much of a pixel it covers.
class FaceCanvas {
 public:
  FaceCanvas(const Face& face, const Eigen::Vector2i& size)
      : face_(face), size_(size), sums_(size.prod(), Colour::Zero()) {}

  void paint(const Instance& instance, const Terminal& terminal, const Image& picture) {
    const Vec2 scale = size_.cast<double>().cwiseQuotient(face_.size);
    Eigen::Matrix<double, 2, 3> to_pixels;
    to_pixels << scale.x() * face_.frame.x.transpose(), scale.y() * face_.frame.y.transpose();
    const Vec2 origin = to_pixels * (instance.origin.cast<double>() - face_.frame.origin);
    Eigen::Matrix2d axes;
    axes << to_pixels * instance.x.cast<double>(), to_pixels * instance.y.cast<double>();
    if (std::abs(axes.determinant()) < 1e-9) {
      return;
    }
    const Box2 box =
        Box2(origin + axes.cwiseMin(0).rowwise().sum(), origin + axes.cwiseMax(0).rowwise().sum())
            .intersection(Box2(Vec2::Zero(), size_.cast<double>()));
    const Eigen::Matrix2d to_cell = axes.inverse();
    const Eigen::Array<bool, 2, 1> varies(variesAlong(terminal.sizing, 0),
                                          variesAlong(terminal.sizing, 1));
    const Eigen::Array2d size(instance.x.norm(), instance.y.norm());
    const Eigen::Array2d gain = varies.select(size / terminal.size_m.array(), 1);
    const Eigen::Array2d start =
        varies.select(instance.on_wall.cast<double>().array() / terminal.size_m.array(), 0);
    for (int y = static_cast<int>(box.min().y()); y < box.max().y(); ++y) {
      for (int x = static_cast<int>(box.min().x()); x < box.max().x(); ++x) {
        const Box2 covered = box.intersection(Box2(Vec2(x, y), Vec2(x + 1, y + 1)));
        const Eigen::Array2d in_cell = to_cell * (covered.center() - origin);
        if ((in_cell - 0.5).abs().maxCoeff() < 0.5) {
          const Eigen::Array2d uv = start + gain * in_cell;
          sums_[y * size_.x() + x] +=
              static_cast<float>(covered.volume()) *
              sample(picture, Eigen::Array2d(uv.x(), 1 - uv.y()).cast<float>());
        }
      }
    }
  }

  /// With its rim repeated in the margin. What no cell covers gets the mean of the rest.
  void copyTo(Image& image, const Eigen::Vector2i& corner) const {
    constexpr float least_weight = 1e-4F;
    const Colour mean =
        std::accumulate(sums_.begin(), sums_.end(), Colour(least_weight * Colour(200, 200, 200, 1)),
                        [](const Colour& a, const Colour& b) -> Colour { return a + b; });
    for (int y = -margin_px; y < size_.y() + margin_px; ++y) {
      const int row = size_.y() - 1 - std::clamp(y, 0, size_.y() - 1);
      for (int x = -margin_px; x < size_.x() + margin_px; ++x) {
        const Colour& own = sums_[row * size_.x() + std::clamp(x, 0, size_.x() - 1)];
        const Colour& sum = own.w() > least_weight ? own : mean;
        Eigen::Matrix<std::uint8_t, 3, 1>::Map(image.at(corner.x() + x, corner.y() + y)) =
            (sum.head<3>() / sum.w()).array().min(255).cast<std::uint8_t>();
      }
    }
  }

 private:
  const Face& face_;
  Eigen::Vector2i size_;
  /// From the bottom up.
  std::vector<Colour> sums_;
};

Image pictureOf(const Elements& elements, const std::vector<Swatch>& swatches, const Sheet& sheet) {
  const auto level = static_cast<std::size_t>(
      std::max(std::floor(std::log2(finest_baked_pixels_per_m / sheet.pixels_per_m)), 0.0));
  const std::vector<std::size_t> variants = chooseVariants(elements);
  Image image = Image::black(sheet.size.x(), sheet.size.y());
  // From far enough, the gaps between faces bleed into them.
  std::ranges::fill(image.rgb, 128);
  for (std::size_t face = 0; face < elements.faces.size(); ++face) {
    FaceCanvas canvas(elements.faces[face].face, sheet.places[face].sizes());
    for (std::size_t i = elements.faces[face].first; i < elements.faces[face].end; ++i) {
      const Instance& instance = elements.instances[i];
      const Swatch& swatch = swatches[instance.terminal];
      const std::vector<Image>& levels = swatch.variants[variants[i] % swatch.variants.size()];
      canvas.paint(instance, (*elements.terminals)[instance.terminal],
                   levels[std::min(level, levels.size() - 1)]);
    }
    canvas.copyTo(image, sheet.places[face].min());
  }
  return image;
}

void addBoldRelief(const Elements& elements, const Sheet& sheet, BakedFaces& baked) {
  Elements bold{.terminals = elements.terminals, .outlines = elements.outlines};
  std::vector<std::uint32_t> faces;
  for (std::uint32_t face = 0; face < elements.faces.size(); ++face) {
    for (std::size_t i = elements.faces[face].first; i < elements.faces[face].end; ++i) {
      const PhotoPatch* patch = elements.terminalOf(elements.instances[i]).patch();
      if (patch != nullptr && patch->relief.isBold()) {
        bold.instances.push_back(elements.instances[i]);
        faces.push_back(face);
      }
    }
  }
  for (const SceneMesh& mesh : realise(bold).meshes) {
    for (const std::uint32_t index : mesh.indices) {
      baked.indices.push_back(index + static_cast<std::uint32_t>(baked.vertices.size()));
    }
    for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
      const std::uint32_t face = baked.faces.emplace_back(faces[mesh.sources[i].instance]);
      MeshVertex& vertex = baked.vertices.emplace_back(mesh.vertices[i]);
      vertex.uv = sheet.uvOf(face, elements.faces[face].face, vertex.position.cast<double>());
    }
  }
}

Vec3 meanColourOf(const Shape& shape) {
  std::map<const Material*, double> areas;
  for (const Triangle& triangle : shape.triangles) {
    areas[triangle.material.get()] += triangle.span().norm();
  }
  Eigen::Vector4d sum = 1e-9 * clay.homogeneous();
  for (const auto& [material, area] : areas) {
    Vec3 rgb = material->rgb;
    if (!material->picture.empty()) {
      const Image mean = resized(decodeImage(material->picture, 1), 1, 1);
      rgb = Vec3(mean.rgb[0], mean.rgb[1], mean.rgb[2]) / 255;
    }
    sum += area * rgb.homogeneous();
  }
  return sum.hnormalized();
}

Swatch swatchOf(const PhotoPatch& patch, const Vec2& size_m) {
  if (patch.views.empty()) {
    return Swatch::plain(clay);
  }
  const Eigen::Array2d finest = (finest_baked_pixels_per_m * size_m).cwiseMin(greatest_side_px);
  Swatch swatch;
  for (std::size_t variant = 0; variant < patch.variants.size(); ++variant) {
    const Image picture =
        decodeImage(bestView(patch, variant)->picture, static_cast<int>(finest.maxCoeff()) + 1);
    std::vector<Image>& levels = swatch.variants.emplace_back();
    for (int step = 1; step <= 2 * finest_baked_pixels_per_m; step *= 2) {
      const Eigen::Array2i size = (finest / step).ceil().cast<int>();
      levels.push_back(resized(picture, size.x(), size.y()));
    }
  }
  return swatch;
}

}  // namespace

Swatch Swatch::plain(const Vec3& rgb) {
  const Eigen::Matrix<std::uint8_t, 3, 1> bytes = (255 * rgb.cwiseMin(1)).cast<std::uint8_t>();
  Swatch swatch;
  swatch.variants.emplace_back().push_back({1, 1, {bytes.begin(), bytes.end()}});
  return swatch;
}

Swatch Swatch::of(const Terminal& terminal) {
  return std::visit(
      Overloaded{[&](const PhotoPatch& patch) { return swatchOf(patch, terminal.size_m); },
                 [](const MeshPart& part) { return plain(meanColourOf(*part.shape)); }},
      terminal.form);
}

std::vector<Swatch> swatchesOf(const std::vector<Terminal>& terminals) {
  std::vector<Swatch> swatches(terminals.size());
  std::ranges::transform(terminals, swatches.begin(), Swatch::of);
  return swatches;
}

bool canBakeFaces(const Elements& elements) {
  std::size_t on_faces = 0;
  for (const DressedFace& dressed : elements.faces) {
    on_faces += dressed.end - dressed.first;
  }
  return on_faces > 0 && on_faces == elements.instances.size();
}

BakedFaces bakeFaces(const Elements& elements, const std::vector<Swatch>& swatches,
                     double pixels_per_m) {
  const Sheet sheet = pack(elements.faces, pixels_per_m);
  BakedFaces baked{pictureOf(elements, swatches, sheet)};
  for (std::uint32_t i = 0; i < elements.faces.size(); ++i) {
    const Face& face = elements.faces[i].face;
    for (const Ring& piece : face.openPieces()) {
      for (const Vec2& corner : piece) {
        const Vec3 point = face.frame.toWorld(corner);
        baked.vertices.push_back(
            {point.cast<float>(), face.frame.normal.cast<float>(), sheet.uvOf(i, face, point)});
      }
      addFan(baked.indices, baked.vertices.size(), piece.size());
    }
    baked.faces.resize(baked.vertices.size(), i);
  }
  if (pixels_per_m >= least_bold_pixels_per_m) {
    addBoldRelief(elements, sheet, baked);
  }
  return baked;
}

}  // namespace mullion::inline core
