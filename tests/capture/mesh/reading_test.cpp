#include "core/base/files.h"
#include "core/image/codecs.h"
#include "document/file/project_file.h"
#include "formats/mesh_reader.h"
#include "support/folders.h"
#include "support/meshes.h"
#include "support/refusal.h"
#include "workflows/exporting.h"
#include "workflows/mesh_building.h"

namespace mullion::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

/// A lopsided tent, with no two faces alike.
constexpr auto tent = "v 0 0 0\nv 9 0 0\nv 2 0 7\nv 3 6 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";

class MeshFiles : public ::testing::Test {
 protected:
  Building read(const std::string& name, const std::string& bytes,
                const MeshOptions& options = {}) {
    std::filesystem::create_directories((folder / name).parent_path());
    writeFile(folder / name, bytes);
    return workflows::buildingFromMesh(folder / name, options, report);
  }

  ScratchFolder folder;
  MeshReport report;
};

TEST_F(MeshFiles, WithNoRepetitionItIsOneTerminalAndSaysSo) {
  EXPECT_EQ(read("a.obj", tent).style->terminals()->size(), 1U);
  EXPECT_THAT(report.warnings, ElementsAre(mentions("one terminal")));
}

TEST_F(MeshFiles, GltfMaterialsKeepTheirPhysicsThroughAStyleAndAnExport) {
  const std::array<float, 9> corners{0, 0, 0, 9, 0, 0, 0, 9, 3};
  const std::string normals = encodePng(Image::black(4, 2));
  writeFile(folder / "a.bin", {reinterpret_cast<const char*>(corners.data()), sizeof corners});
  writeFile(folder / "normals.png", normals);
  saveDocument({.buildings = {read("a.gltf", R"({"asset": {"version": "2.0"}, "scene": 0,
      "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}], "extensionsUsed": ["KHR_materials_transmission"],
      "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
      "materials": [{"pbrMetallicRoughness": {"metallicFactor": 0.25, "roughnessFactor": 0.5},
          "normalTexture": {"index": 0},
          "extensions": {"KHR_materials_transmission": {"transmissionFactor": 0.75}}}],
      "textures": [{"source": 0}], "images": [{"uri": "normals.png"}],
      "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
      "bufferViews": [{"buffer": 0, "byteLength": 36}],
      "buffers": [{"uri": "a.bin", "byteLength": 36}]})")}},
               folder / "a.mullion");
  workflows::exportDocument(openDocument(folder / "a.mullion"), folder / "b.glb", {});
  const Material material = *formats::readMesh(folder / "b.glb").soup.at(0).material;
  EXPECT_EQ(material.metallic, 0.25);
  EXPECT_EQ(material.roughness, 0.5);
  EXPECT_EQ(material.transmission, 0.75);
  EXPECT_EQ(material.normal_map.bytes(), normals);
}

TEST_F(MeshFiles, LinesPointsAndFlatDoubledOrFlippedFacesDoNoHarm) {
  const Building building =
      read("a.obj", std::string(tent) + "l 1 2\np 3\nf 1 1 2\nf 1 2 4\nf 4 3 2\n");
  EXPECT_EQ(workflows::storedTriangles(*building.style), 3U);
}

TEST_F(MeshFiles, WallsThatEndOnASlopeAreSunkToItsTop) {
  const auto lowest = [&](double rise) {
    const std::string obj = fmt::format(
        "v 0 0 0\nv 30 {0} 0\nv 30 {0} 4\nv 0 0 4\nv 0 20 0\nv 30 20 0\nv 30 20 4\nv 0 20 4\n"
        "f 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\nf 5 6 7 8\n",
        rise);
    return partsOf(read("a.obj", obj, {1, UpAxis::y})).bounds().min().y();
  };
  EXPECT_NEAR(lowest(0), 0, 0.001);
  EXPECT_NEAR(lowest(2), -2, 0.15);
}

TEST_F(MeshFiles, AnObjThatIsCutBetweenLinesIsSuspected) {
  const std::string hall = objOf(synthetic::MeshHall());
  read("a.obj", hall.substr(0, hall.find("usemtl slate")));
  EXPECT_THAT(report.warnings, ::testing::Contains(mentions("may be cut off")));
}

TEST_F(MeshFiles, BadOnesAreRefusedWithTheirNameAndTheCause) {
  const std::string hall = objOf(synthetic::MeshHall());
  const std::string ply =
      "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float "
      "z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n9 0 0\n";
  const std::vector<std::array<std::string, 3>> cases{
      {"a.obj", "", "empty"},
      {"a.glb", "", "empty"},
      {"a.obj", "v 0 0 0\nv 9 0 0\nv 0 9 0\n", "no faces"},
      {"a.obj", "v 0 0 0\nv 9 0 0\nv 18 0 0\nf 1 2 3\n", "area"},
      {"a.obj", "v 0 0 0\nv nan 0 0\nv 0 9 0\nf 1 2 3\n", "not finite"},
      {"a.obj", "v 0 0 0\nv 9 inf 0\nv 0 9 0\nf 1 2 3\n", "not finite"},
      {"a.obj", "v 0 0 0\nv 9 0 0\nv 0 9 0\nf 1 2 7\n", "damaged"},
      {"a.obj", hall.substr(0, hall.find("\nv ", 900) + 7), "cut off"},
      {"a.obj", hall.substr(0, hall.find("\nf ", hall.size() / 2 + 20'000) + 7), "cut off"},
      {"a.ply", ply, "cut off"},
      {"a.ply", ply + "0 9 0\n3 0 1 5\n", "vertex"},
      {"a.stl", "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\n", "cut off"},
      {"a.dae", "<?xml version=\"1.0\"?>\n<COLLADA><asset>", "cut off"},
      {"a.3ds", std::string("MM\xff\xff\0\0\2\0", 8), "cut off"},
      {"a.fbx", "no mesh at all", "damaged"}};
  for (const auto& [name, bytes, cause] : cases) {
    const auto attempt = [this, own = name, content = bytes] { read(own, content); };
    EXPECT_THAT(refusal(attempt), mentions(name, cause));
  }
}

TEST_F(MeshFiles, ATextureIsLookedForNearbyAndAMissingOneIsAWarning) {
  const std::string obj = "mtllib a.mtl\nusemtl canvas\n" + std::string(tent);
  std::filesystem::create_directories(folder / "tent/meshes");
  writeFile(folder / "tent/meshes/a.mtl", "newmtl canvas\nmap_Kd C:\\old\\Canvas.PNG\n");
  read("tent/meshes/a.obj", obj);
  EXPECT_THAT(report.warnings, ::testing::Contains(mentions("Canvas.PNG", "not found")));
  const std::string picture = encodePng(Image::black(4, 4));
  std::filesystem::create_directories(folder / "tent/textures");
  writeFile(folder / "tent/textures/canvas.png", picture);
  EXPECT_EQ(partsOf(read("tent/meshes/a.obj", obj)).soup().at(0).material->picture.bytes(),
            picture);
}

TEST_F(MeshFiles, UnitAndUpAreGuessedAndCanBeGiven) {
  // The hall in millimetres, with z up.
  std::string obj;
  const Soup hall = formats::readMesh(writeHall(folder.path())).soup;
  for (const Triangle& triangle : hall) {
    for (int i = 0; i < 3; ++i) {
      const Vec3 point = 1000 * triangle.at(i);
      obj += fmt::format("v {} {} {}\n", point.x(), -point.z(), point.y());
    }
    obj += "f -3 -2 -1\n";
  }
  Building building = read("a.obj", obj);
  EXPECT_THAT(report.warnings, IsEmpty());
  EXPECT_TRUE(report.unit_is_guessed && report.up_is_guessed);
  const Vec3 size = boundsOf(hall).sizes();
  EXPECT_LT((partsOf(building).bounds().sizes() - size).norm(), 0.005);

  const Vec3 lying = 2 * Vec3(size.x(), size.z(), size.y());
  EXPECT_LT((partsOf(read("a.obj", obj, {0.002, UpAxis::y})).bounds().sizes() - lying).norm(),
            0.01);
  EXPECT_FALSE(report.unit_is_guessed || report.up_is_guessed);
  workflows::reinterpret(building, {0.002, false});
  EXPECT_LT((partsOf(building).bounds().sizes() - lying).norm(), 0.01);
}

TEST(Labels, CopiesAreOneWhenTurnedMirroredOrTriangulatedOtherwise) {
  const auto material = std::make_shared<Material>();
  const auto soup_of = [&](const std::vector<std::array<Vec3, 3>>& triangles) {
    Soup soup;
    for (const auto& corners : triangles) {
      Triangle& triangle = soup.emplace_back(Triangle{.material = material});
      for (int i = 0; i < 3; ++i) {
        triangle.corners[i] = {corners[i].cast<float>(), {0, 0, 1}, {0, 0}};
      }
    }
    return soup;
  };
  const Vec3 a(0, 0, 0);
  const Vec3 b(2, 0, 0);
  const Vec3 c(2, 1, 0);
  const Vec3 d(0, 1, 0);
  const Vec3 middle(0.7, 0.4, 0);
  const Vec3 tip(0.5, 1.3, 0.8);
  const Soup own = soup_of({{a, b, c}, {a, c, d}, {d, c, tip}});
  std::vector<Terminal> terminals;
  mesh::Labeller labeller(terminals);
  const Eigen::Affine3d move = Eigen::Translation3d(5, 2, 1) *
                               Eigen::Affine3d(Eigen::AngleAxisd(1, Vec3(1, 2, 3).normalized()));
  for (Soup soup :
       {own, soup_of({{a, b, d}, {b, c, d}, {d, c, tip}}),
        soup_of({{a, b, middle}, {b, c, middle}, {c, d, middle}, {d, a, middle}, {d, c, tip}})}) {
    for (const Eigen::Affine3d& step :
         {Eigen::Affine3d::Identity(), move, move * Eigen::Scaling(-1.0, 1.0, 1.0)}) {
      transform(soup, step);
      const mesh::Piece piece = labeller.label(soup);
      EXPECT_EQ(agreementOf(mesh::Assembly{terminals}.soupOf(piece), soup, 1e-3), 1);
    }
  }
  EXPECT_EQ(terminals.size(), 1U);
  EXPECT_EQ(
      labeller.label(soup_of({{a, b, c}, {a, c, d}, {d, c, tip + Vec3(0.05, 0, 0)}})).terminal, 1U);
}

}  // namespace
}  // namespace mullion::test
