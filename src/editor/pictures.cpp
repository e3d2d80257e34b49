#include "editor/pictures.h"

#include <algorithm>

#include "capture/facade/projector.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "core/image/resize.h"
#include "document/photos.h"

namespace mullion::editor {
namespace {

/// Two photos and a face are shown at once; the rest is for going back and forth.
constexpr std::size_t most_large = 6;
constexpr int thumbnail_side = 256;

Image decodeFile(const std::filesystem::path& path, std::optional<int> least_side) {
  const std::string bytes = readFile(path);
  return within(path.string(), [&] { return decodeImage(bytes, least_side); });
}

Image rectifyFace(const Document& document, const std::vector<Solid>& solids,
                  const facade::Quad& quad, const Photo& photo) {
  constexpr double long_side_px = 2400;
  constexpr double model_error_m = 0.05;
  const SourcePhoto source{.camera = {document.lenses[photo.lens].lens, *photo.pose},
                           .load = [&] { return loadPhoto(document, photo); }};
  const Vec2 size(quad.x.norm(), quad.y.norm());
  const Eigen::Vector2i pixels = (size * long_side_px / size.maxCoeff()).array().ceil().cast<int>();
  facade::MaskedImage face = facade::Projector(source, volumesOf(solids))
                                 .rectify(quad, pixels.x(), pixels.y(), model_error_m);
  for (std::size_t i = 0; i < face.image.rgb.size(); ++i) {
    face.image.rgb[i] = face.mask[i / 3] != 0 ? face.image.rgb[i] : 40 + face.image.rgb[i] / 8;
  }
  return std::move(face.image);
}

/// Whether the photo and the building as it was measured are the same in both.
bool sameBackplate(const Document& a, const Document& b, std::size_t photo) {
  const auto shot = [&](const Document& document) {
    const Photo& own = document.photos[photo];
    return std::tuple(own.path, own.hidden, own.pose.value_or(Pose()).centre);
  };
  const std::optional<std::size_t> in_a = photographedIndex(a, a.photos[photo].capture);
  const std::optional<std::size_t> in_b = photographedIndex(b, b.photos[photo].capture);
  return shot(a) == shot(b) && in_a.has_value() == in_b.has_value() &&
         (!in_a || !in_b ||
          (a.buildings[*in_a].massing == b.buildings[*in_b].massing &&
           a.buildings[*in_a].facades == b.buildings[*in_b].facades));
}

}  // namespace

Picture Pictures::large(const std::string& key, const std::function<Image()>& make) {
  const auto find = [this, key] {
    return std::ranges::find(large_, key, &std::pair<std::string, Picture>::first);
  };
  if (const auto found = find(); found != large_.end()) {
    large_.splice(large_.begin(), large_, found);
    return found->second;
  }
  large_.emplace_front(key, Picture());
  if (large_.size() > most_large) {
    worker_.cancel(large_.back().first);
    large_.pop_back();
  }
  worker_.start(
      key,
      [=](const Progress& /*progress*/) {
        return [=, image = std::make_shared<Image>(make())] { find()->second.image = image; };
      },
      [=](const std::string& message) { find()->second.problem = message; });
  return {};
}

Picture Pictures::photo(const Photo& photo) {
  return large(photo.path.string(), [path = photo.path] { return decodeFile(path, std::nullopt); });
}

Picture Pictures::thumbnail(const Photo& photo) {
  const std::string key = photo.path.string();
  const auto [entry, is_new] = thumbnails_.try_emplace(key);
  if (is_new) {
    const auto job = [this, key](const Progress& /*progress*/) {
      const Image image = decodeFile(key, thumbnail_side);
      const int side = std::max(image.width, image.height);
      const auto small =
          std::make_shared<Image>(resized(image, std::max(image.width * thumbnail_side / side, 1),
                                          std::max(image.height * thumbnail_side / side, 1)));
      return [this, key, small] { thumbnails_[key].image = small; };
    };
    worker_.start("small " + key, job,
                  [this, key](const std::string& message) { thumbnails_[key].problem = message; });
  }
  return entry->second;
}

Picture Pictures::face(const Document& document, const Building& building, const std::string& block,
                       const std::string& face, std::size_t photo) {
  const std::vector<Solid> solids =
      placeBlocks(building.massing.blocks, parameterValues(building.massing.parameters));
  const Solid& solid = findSolid(solids, block);
  const Frame frame = solid.frameOf(solid.face(face));
  const Vec2 size = boundsOf(solid.regionOf(solid.face(face), frame)).sizes();
  const facade::Quad quad{frame.origin, frame.x * size.x(), frame.y * size.y()};
  // Where its corners fall in the photo says all that the picture depends on.
  const Photo& source = document.photos[photo];
  const Camera camera{document.lenses[source.lens].lens, *source.pose};
  std::string key = fmt::format("{}/{} in {}", block, face, source.path.string());
  for (const Vec3& corner : {quad.at(0, 0), quad.at(1, 0), quad.at(0, 1), quad.at(1, 1)}) {
    const Vec2 pixel = camera.project(corner).value_or(Vec2::Zero());
    key += fmt::format(" {:.0f},{:.0f}", pixel.x(), pixel.y());
  }
  return large(key, [=, lenses = Document{.lenses = document.lenses}] {
    return rectifyFace(lenses, solids, quad, source);
  });
}

PreparedPhoto Pictures::backplate(const std::shared_ptr<const Document>& document,
                                  std::size_t photo) {
  constexpr int greatest_side = 2048;
  if (prepared_document_ && prepared_index_ == photo &&
      (document == prepared_document_ || sameBackplate(*prepared_document_, *document, photo))) {
    return prepared_;
  }
  prepared_ = {.name = document->photos[photo].name, .capture = document->photos[photo].capture};
  prepared_document_ = document;
  prepared_index_ = photo;
  worker_.start(
      "backplate",
      [=, this](const Progress& progress) {
        const auto plate = std::make_shared<studio::Backplate>(
            studio::makeBackplate(*document, photo, greatest_side, greatest_side, progress));
        return [=, this] { prepared_.backplate = plate; };
      },
      [this](const std::string& message) { prepared_.problem = message; });
  return prepared_;
}

void Pictures::forgetProblems() {
  prepared_document_.reset();
  const auto failed = [](const auto& entry) { return !entry.second.problem.empty(); };
  std::erase_if(thumbnails_, failed);
  std::erase_if(large_, failed);
}

}  // namespace mullion::editor
