#include "capture/perceive/dinov2.h"
#include "capture/perceive/refine.h"
#include "capture/perceive/segment.h"
#include "core/base/files.h"
#include "core/image/codecs.h"
#include "core/massing/volume.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "workflows/learned_models.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

using perceive::Label;
using Cell = perceive::CellProbabilities::Cell;

Cell cellOf(const std::map<Label, float>& probabilities) {
  Cell cell{};
  for (const auto& [label, probability] : probabilities) {
    cell[static_cast<std::size_t>(label)] = probability;
  }
  return cell;
}

std::unique_ptr<const perceive::Safetensors> backbone() {
  return workflows::loadModel(workflows::labelsBackbone(), workflows::modelsFolder());
}

TEST(Labels, ABorderMovesOntoThePicturesEdge) {
  constexpr int cell_px = 16;
  for (int edge = 58; edge <= 70; ++edge) {
    Image picture = Image::black(8 * cell_px, cell_px);
    for (int y = 0; y < picture.height; ++y) {
      std::fill(picture.at(0, y), picture.at(edge, y), 220);
    }
    perceive::CellProbabilities coarse{8, 1, std::vector(8, cellOf({{Label::wall, 1}}))};
    std::fill_n(coarse.cells.begin(), 4, cellOf({{Label::sky, 1}}));
    const perceive::LabelMap map = perceive::refineLabels(coarse, picture);
    for (int x = 0; x < picture.width; ++x) {
      ASSERT_EQ(map.at(x, 8), x < edge ? Label::sky : Label::wall) << edge << " " << x;
    }
  }
}

TEST(Labels, ABuildingsPartsOutvoteATreeTogether) {
  const auto winner = [](float plant) {
    const Cell cell = cellOf({{Label::plant, plant}, {Label::wall, 0.3}, {Label::trim, 0.2}});
    return perceive::refineLabels({1, 1, {cell}}, Image::black(2, 2)).at(0, 0);
  };
  EXPECT_EQ(winner(0.45), Label::wall);
  EXPECT_EQ(winner(0.55), Label::plant);
}

/// Of the pixels that the true blocks cover, or else of those that show the sky above them.
std::array<double, 2> sharesRight(const perceive::Safetensors* weights) {
  const Document house =
      workflows::openSample("townhouse", false, workflows::SampleFolders::usual());
  const Photo& photo = house.photos.front();
  const Camera camera{house.lenses[photo.lens].lens, photo.pose.value()};
  const std::vector<Volume> blocks = volumesOf(solidsOf(house.buildings.front()));
  const perceive::LabelMap map =
      perceive::resized(perceive::segment(decodeImage(readFile(photo.path)), weights),
                        camera.lens.width, camera.lens.height);
  Eigen::Array2d right(0, 0);
  Eigen::Array2d all(0, 0);
  for (int y = 0; y < map.height; y += 10) {
    for (int x = 0; x < map.width; x += 10) {
      const Vec3 ray = camera.rayThrough(Vec2(x, y));
      const bool is_built = std::ranges::any_of(blocks, [&](const Volume& block) {
        return std::isfinite(block.hit(camera.pose.centre, ray));
      });
      if (is_built || ray.normalized().z() > 0.3) {
        const Label label = map.at(x, y);
        all[is_built ? 0 : 1] += 1;
        right[is_built ? 0 : 1] += (is_built ? isOfBuilding(label) : label == Label::sky) ? 1 : 0;
      }
    }
  }
  return {right[0] / all[0], right[1] / all[1]};
}

// Trees hide some of each, so neither reaches 1.
TEST(Labels, OfTheBuiltInModelFindAGeneratedHouseAndItsSky) {
  EXPECT_THAT(sharesRight(nullptr), ::testing::Each(::testing::Gt(0.75)));
}

TEST(Labels, OfTheBackboneFindAGeneratedHouseAndItsSky) {
  const auto weights = backbone();
  if (!weights) {
    GTEST_SKIP() << "DINOv2 has not been fetched";
  }
  EXPECT_THAT(sharesRight(weights.get()), ::testing::Each(::testing::Gt(0.8)));
}

TEST(Labels, AreGivenForAPictureOfAnyShape) {
  for (const auto& [width, height] : {std::pair(1, 1), {3000, 1}, {2, 500}}) {
    const perceive::LabelMap map = perceive::segment(Image::black(width, height), nullptr);
    EXPECT_EQ(map.width, std::min(width, perceive::labels_long_side));
    EXPECT_EQ(map.height, height);
    EXPECT_EQ(std::ssize(map.labels), map.width * map.height);
  }
}

TEST(Dinov2, AgreesWithTheImplementationThatTrainingUses) {
  const auto weights = backbone();
  if (!weights) {
    GTEST_SKIP() << "DINOv2 has not been fetched";
  }
  Image picture = Image::black(84, 56);
  for (std::size_t i = 0; i < picture.rgb.size(); ++i) {
    picture.rgb[i] = static_cast<std::uint8_t>(i * i / 5000 + 40 * (i % 3));
  }
  const perceive::PatchFeatures features = perceive::runDinov2(*weights, picture, 24, {});
  ASSERT_EQ(features.columns, 6);
  ASSERT_EQ(features.rows, 4);
  // By training/backbone.py: channel 150 i of patch 4 i.
  constexpr std::array expected{-2.1196, 1.2401, 1.4002, -2.4166, -0.0217, 2.7221};
  for (Eigen::Index i = 0; i < std::ssize(expected); ++i) {
    EXPECT_NEAR(features.values(4 * i, 150 * i), expected[i], 0.002) << i;
  }
}

TEST(MatrixProduct, TakesColumnsOfAWiderMatrix) {
  const perceive::Rows left = perceive::Rows::Random(7, 20);
  const perceive::Rows right = perceive::Rows::Random(5, 30);
  const auto some = left.middleCols(3, 5);
  const auto others = right.middleCols(11, 5);
  EXPECT_TRUE(perceive::product(some, others).isApprox(some * others, 1e-5));
  EXPECT_TRUE(
      perceive::productWithTransposed(some, others).isApprox(some * others.transpose(), 1e-5));
}

std::string tinySafetensors() {
  const std::string header =
      R"({"__metadata__":{},"a":{"dtype":"F32","shape":[2],"data_offsets":[0,8]}})";
  using namespace std::string_literals;
  return static_cast<char>(header.size()) + std::string(7, '\0') + header +
         "\0\0\x80\x3f\0\0\0\xc0"s;
}

TEST(Safetensors, AreReadWholeOrRefused) {
  const std::string bytes = tinySafetensors();
  const perceive::Safetensors file(bytes);
  EXPECT_TRUE(std::ranges::equal(file.tensor("a", 2), std::array{1.0F, -2.0F}));
  EXPECT_THAT(refusal([&] { file.tensor("a", 3); }), mentions("'a'"));
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_NE(refusal([&] { perceive::Safetensors(bytes.substr(0, size)); }), "") << size;
  }
}

TEST(LearnedModels, AreKeptAndUsedOnlyIfTheirHashIsRight) {
  const ScratchFolder hub;
  const ScratchFolder own;
  const std::string bytes = tinySafetensors();
  const workflows::PretrainedModel model{.file = "tiny",
                                         .url = "file://" + (hub / "tiny").string(),
                                         .sha256 = sha256(bytes),
                                         .bytes = bytes.size()};
  const std::string damaged = bytes.substr(0, bytes.size() - 1) + "?";
  const auto fetch = [&] { return refusal([&] { workflows::fetchModel(model, own / "models"); }); };
  EXPECT_THAT(fetch(), mentions("file://"));
  writeFile(hub / "tiny", damaged);
  EXPECT_THAT(fetch(), mentions("SHA-256"));
  EXPECT_TRUE(std::filesystem::is_empty(own.path()));

  writeFile(hub / "tiny", bytes);
  EXPECT_EQ(fetch(), "");
  EXPECT_TRUE(workflows::modelInfo(model, own / "models").available);

  writeFile(own / "models/tiny", damaged);
  EXPECT_FALSE(workflows::modelInfo(model, own / "models").available);
  EXPECT_EQ(workflows::loadModel(model, own / "models"), nullptr);
  EXPECT_EQ(fetch(), "");
  EXPECT_NE(workflows::loadModel(model, own / "models"), nullptr);
}

}  // namespace
}  // namespace mullion::test
