// Where a format's specification, or a library's manual, says something that is easily missed.

#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "core/image/codecs.h"
#include "formats/mesh_reader.h"
#include "mullion/district.h"
#include "support/fixtures.h"
#include "support/folders.h"
#include "support/picture_files.h"
#include "support/refusal.h"
#include "support/towns.h"

namespace mullion::test {
namespace {

using Json = nlohmann::json;

TEST(Specifications, APolygonWithABadIndexIsRefusedBeforeItIsTriangulated) {
  const ScratchFolder folder;
  writeFile(folder / "a.ply",
            "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\n"
            "property float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n"
            "0 0 0\n9 0 0\n0 9 0\n4 0 1 2 -1\n");
  EXPECT_THAT(refusal([&] { formats::readMesh(folder / "a.ply", {}); }),
              mentions("a.ply", "only 3"));
}

TEST(Specifications, GltfHasEscapedNamesOpaqueMaterialsAndNoExif) {
  const ScratchFolder folder;
  const std::array<float, 9> corners{0, 0, 0, 9, 0, 0, 0, 9, 0};
  writeFile(folder / "façade.bin", {reinterpret_cast<const char*>(corners.data()), sizeof corners});
  writeFile(folder / "wall (1).jpg", jpegFile(gradient(32, 16), 6));
  writeFile(folder / "a.gltf", R"({"asset": {"version": "2.0"}, "scene": 0,
      "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
      "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
      "materials": [{"pbrMetallicRoughness":
          {"baseColorFactor": [1, 1, 1, 0.2], "baseColorTexture": {"index": 0}}}],
      "textures": [{"source": 0}], "images": [{"uri": "wall%20%281%29.jpg"}],
      "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
      "bufferViews": [{"buffer": 0, "byteLength": 36}],
      "buffers": [{"uri": "fa%C3%A7ade.bin", "byteLength": 36}]})");
  const Material material = *formats::readMesh(folder / "a.gltf", {}).soup.at(0).material;
  EXPECT_EQ(material.opacity, 1);
  EXPECT_EQ(decodeImage(material.picture).width, 16);
}

TEST(Specifications, AnSvgHasNoAttributeThatLibxmlWouldRefuse) {
  const ScratchFolder folder;
  Project::open(fixture("hall.mullion")).exportTo(folder / "a.svg", {.view = Projection::roof});
  const std::string text = readFile(folder / "a.svg");
  ASSERT_GT(text.size(), 100'000U);
  for (std::size_t at = text.find("d=\"M"); at != std::string::npos;
       at = text.find("d=\"M", at + 1)) {
    EXPECT_LT(text.find('"', at + 3) - at, 70'000U);
  }
}

TEST(Specifications, CityJsonFacesOutwardsOnALeftHandedMap) {
  const ScratchFolder folder;
  const Vec2 prague(1'043'000, 743'000);
  writeFile(folder / "a.geojson",
            collectionOf({featureOf({ringOf(Box2(prague, prague + Vec2(20, 12)))},
                                    R"("id": "a", "height": 10)")}));
  District::open(folder / "a.geojson", {}, {.reference_system = "EPSG:5513"})
      .exportTo(folder / "a.city.json");
  const Json city = Json::parse(readFile(folder / "a.city.json"));
  const auto corner = [&](const Json& index) -> Vec3 {
    return Vec3(city["vertices"][index.get<std::size_t>()].get<std::array<double, 3>>().data()) *
           city["transform"]["scale"][0].get<double>();
  };
  double volume = 0;
  const Json& geometry = city["CityObjects"]["a"]["geometry"][0];
  for (const Json& surface :
       geometry["type"] == "Solid" ? geometry["boundaries"][0] : geometry["boundaries"]) {
    const Json& ring = surface[0];
    for (std::size_t i = 2; i < ring.size(); ++i) {
      volume += corner(ring[0]).dot(corner(ring[i - 1]).cross(corner(ring[i]))) / 6;
    }
  }
  EXPECT_NEAR(volume, 2400, 5);
}

}  // namespace
}  // namespace mullion::test
