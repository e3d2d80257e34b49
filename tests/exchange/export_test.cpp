#include <nlohmann/json.hpp>
#include <regex>
#include <set>

#include "core/base/files.h"
#include "core/image/codecs.h"
#include "core/scene/scene.h"
#include "document/edits/new_buildings.h"
#include "formats/cga_import.h"
#include "formats/colmap.h"
#include "formats/drawing.h"
#include "formats/mesh_reader.h"
#include "support/buildings.h"
#include "support/folders.h"
#include "support/meshes.h"
#include "support/refusal.h"
#include "support/towns.h"
#include "workflows/design.h"
#include "workflows/exporting.h"
#include "workflows/mesh_building.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

Soup soupOf(const Building& building) {
  Soup soup;
  for (const SceneMesh& mesh : realise(elementsOf(building)).meshes) {
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
      const auto corner = [&](std::size_t k) { return mesh.vertices[mesh.indices[i + k]]; };
      soup.push_back({{corner(0), corner(1), corner(2)}, std::make_shared<Material>()});
    }
  }
  return soup;
}

std::ptrdiff_t countOf(const Elements& model, CellKind kind) {
  return std::ranges::count_if(model.instances, [&](const Instance& cell) {
    return (*model.terminals)[cell.terminal].kind == kind;
  });
}

class Exports : public ::testing::Test {
 protected:
  Exports() {
    house.name = "A \"house\" <&>\n";
    house.style = townStyle();
    house.massing.blocks[0].position = {5.0, -3.0, 0.0};
  }

  ExportReport write(const std::string& name, const ExportOptions& options = {}) {
    document.buildings = {house};
    return workflows::exportDocument(document, folder / name, options);
  }

  ScratchFolder folder;
  /// Its walls are 12.5 m high.
  Building house = boxBuilding({20, 10, 12.5 + 5 * std::tan(radians(30))}, {BlockKind::gable, 30});
  Document document;
};

TEST_F(Exports, EveryMeshFormatReadsBackAsTheSameSurface) {
  house.massing.blocks[0].turn = 25;
  Soup own = soupOf(house);
  transform(own, Eigen::Affine3d(Eigen::AngleAxisd(radians(-90), Vec3::UnitX())));
  for (const char* name : {"a.glb", "a.gltf", "a b.obj", "a b.dae"}) {
    write(name);
    const formats::MeshFile file = formats::readMesh(folder / name, {1, UpAxis::y});
    EXPECT_THAT(file.report.warnings, ::testing::IsEmpty()) << name;
    EXPECT_NEAR(areaOf(file.soup), areaOf(own), 0.1) << name;
    EXPECT_GT(agreementOf(file.soup, own, 0.002), 0.999) << name;
    EXPECT_TRUE(std::ranges::none_of(file.soup, [](const Triangle& one) {
      return one.material->picture.empty();
    })) << name;
  }
}

TEST_F(Exports, ADrawnMassingComesBackExactly) {
  house = {.name = "Massing",
           .massing = {.blocks = {block("drum", {14, 14, 9}, {0, 0, 0}, BlockKind::cylinder),
                                  block("bar", {40, 8, 6}, {6, 0, 9})}}};
  house.massing.blocks[1].turn = 25;
  std::string text;
  for (const Solid& solid : solidsOf(house)) {
    for (const SolidFace& face : solid.faces) {
      std::string corners = "f";
      for (std::ptrdiff_t back = std::ssize(face.loops[0]); const int index : face.loops[0]) {
        const Vec3& point = solid.vertices[index];
        text += fmt::format("v {} {} {}\n", point.x(), point.z(), -point.y());
        corners += fmt::format(" {}", -back--);
      }
      text += fmt::format("{}\n", corners);
    }
  }
  writeFile(folder / "a.obj", text);
  MeshReport report;
  Building read = workflows::buildingFromMesh(folder / "a.obj", {1, UpAxis::y}, report);
  read.style.reset();
  EXPECT_NEAR(boundsOf(solidsOf(read)).sizes().z(), 15, 1e-3);
  EXPECT_NEAR(area(planOf(solidsOf(read).front())), area(planOf(solidsOf(house).front())), 0.1);
}

TEST_F(Exports, GltfSharesWindowsNamesPartsAndHasTheCameras) {
  const Pose pose = Pose::lookingAt({0, -40, 2}, {0, 0, 2});
  document.lenses = {{Lens::ideal(800, 600, 300), true}};
  document.photos = {{.name = "front.jpg", .pose = pose}};
  house.name = "House";
  write("a.gltf");
  const Json json = Json::parse(readFile(folder / "a.gltf"));
  std::set<int> meshes;
  std::set<std::string> names;
  int windows = 0;
  for (const Json& node : json["nodes"]) {
    if (names.insert(node["name"]).first->ends_with("window")) {
      meshes.insert(node["mesh"].get<int>());
      ++windows;
    }
  }
  EXPECT_EQ(windows, countOf(elementsOf(house), CellKind::window));
  EXPECT_EQ(meshes.size(), 1U);
  EXPECT_THAT(names, ::testing::IsSupersetOf(
                         {"House", "House floor 4", "House floor 1 door", "House roof slate"}));
  EXPECT_NEAR(json["cameras"][0]["perspective"]["yfov"].get<double>(), radians(90), 1e-9);
  EXPECT_EQ(json["nodes"].back()["translation"], Json({0, 2, 40}));
  EXPECT_NEAR(json["nodes"].back()["rotation"][3].get<double>(), 1, 1e-9);
}

TEST_F(Exports, CityJsonHasTypedSurfacesThatEncloseItsVolume) {
  write("a.city.json");
  const Json json = Json::parse(readFile(folder / "a.city.json"));
  const auto at = [&](const Json& index) {
    return Vec3(Vec3(json["vertices"][index.get<int>()].get<std::vector<double>>().data()) / 1000);
  };
  const Json& geometries = json["CityObjects"][house.name]["geometry"];
  ASSERT_EQ(geometries.size(), 2U);
  std::map<std::string, int> types;
  for (const Json& geometry : geometries) {
    double volume = 0;
    for (std::size_t i = 0; i < geometry["boundaries"].size(); ++i) {
      ++types[geometry["semantics"]["surfaces"][geometry["semantics"]["values"][i].get<int>()]
                      ["type"]];
      for (const Json& ring : geometry["boundaries"][i]) {
        for (std::size_t k = 2; k < ring.size(); ++k) {
          volume += at(ring[0]).dot(at(ring[k - 1]).cross(at(ring[k]))) / 6;
        }
      }
    }
    EXPECT_NEAR(volume, 200 * (12.5 + 2.5 * std::tan(radians(30))), 1);
  }
  EXPECT_EQ(types["Window"], countOf(elementsOf(house), CellKind::window));
  EXPECT_EQ(types["Door"], 1);
  EXPECT_EQ(types["RoofSurface"], 4);
  EXPECT_EQ(types["GroundSurface"], 2);
}

TEST_F(Exports, CgaIsPlainAndReadsBackAsTheSameBuilding) {
  house.massing.blocks[0].turn = 25;
  for (const Building& building : {house, hallBuilding({.columns = 0, .tower_floors = 0})}) {
    house = building;
    EXPECT_THAT(write("a.cga").notes, ::testing::Contains(mentions("floors", "rewritten")));
    const std::string text = std::regex_replace(readFile(folder / "a.cga"), std::regex("//.*"), "");
    EXPECT_FALSE(std::regex_search(
        text, std::regex(R"(\b(fit|floors|choose|verge|curve|row|ring|flip|within)\b)")));
    const Soup own = soupOf(house);
    const Soup read = soupOf(formats::buildingFromCga(folder / "a.cga"));
    EXPECT_LT((boundsOf(read).center() - boundsOf(own).center()).norm(), 0.005);
    EXPECT_NEAR(areaOf(read) / areaOf(own), 1, 1e-3);
    EXPECT_GT(agreementOf(read, own, 0.005), 0.999);
  }
}

TEST_F(Exports, CgaRepeatsOnAnotherShape) {
  write("a.cga");
  const Style style = formats::buildingFromCga(folder / "a.cga").style.value();
  const auto windows_on = [&](const Vec3& size) {
    Building box = boxBuilding(size, {});
    box.style = style.withText("Start --> Mass\n" +
                               style.text().substr(style.text().find("@StartRule\nMass")));
    const Elements model = elementsOf(box);
    return std::ranges::count_if(model.instances, [&](const Instance& cell) {
      return (*model.terminals)[cell.terminal].name.find("window") != std::string::npos;
    });
  };
  EXPECT_EQ(windows_on({20, 20, 12.5}), 4 * 4 * 7);
  EXPECT_EQ(windows_on({20, 20, 24.5}), 4 * 8 * 7);
  EXPECT_GE(windows_on({40, 40, 12.5}), 4 * 4 * 14);
}

TEST_F(Exports, AnElevationIsMeasuredAndHidesWhatIsBehind) {
  const Elements model = elementsOf(house);
  const formats::MeasuredDrawing drawing =
      formats::drawSheet({{house.name, model}}, Projection::right, 100);
  double window_length = 0;
  for (const auto& [kind, ends] : drawing.lines) {
    window_length += kind == formats::LineKind::windows ? (ends.to - ends.from).norm() : 0;
    EXPECT_NE(kind, formats::LineKind::doors);
  }
  EXPECT_NEAR(window_length, 4 * 3 * 2 * (1.2 + 1.5), 0.01);
  std::vector<std::string> texts(drawing.labels.size());
  std::ranges::transform(drawing.labels, texts.begin(), &formats::MeasuredDrawing::Label::text);
  EXPECT_THAT(texts, ::testing::IsSupersetOf({"10.00", "15.39", "3.00"}));
  write("a.dxf");
  write("a.svg", {.scale = 200});
  EXPECT_THAT(readFile(folder / "a.dxf"), mentions("\n20.00\n", "Plan, floor 1", "WINDOWS"));
  EXPECT_THAT(readFile(folder / "a.svg"), mentions("1:200", ">20.00<"));
}

TEST_F(Exports, ARectifiedElevationIsAtItsScale) {
  EXPECT_EQ(write("a.png", {.scale = 200}).pixels_per_m, 50);
  const Image picture = decodeImage(readFile(folder / "a.png"));
  EXPECT_EQ(picture.width, std::lround(20.8 * 50));
  EXPECT_EQ(*picture.at(picture.width / 2, picture.height - 50), 90);
  EXPECT_THAT(refusal([&] { write("b.png", {.scale = 2}); }), mentions("b.png", "megapixels"));
}

TEST_F(Exports, ColmapGetsTheSameRays) {
  Lens lens = Lens::ideal(800, 600, 700);
  lens.k1 = -0.1;
  lens.p2 = 0.01;
  const Camera camera{lens, Pose::lookingAt({9, -40, 2}, {0, 0, 6})};
  document.lenses = {{lens, true}};
  document.photos = {{.name = "a b.jpg", .pose = camera.pose}};
  write("a.colmap");
  const formats::ColmapModel model = formats::readColmap(folder / "a.colmap");
  ASSERT_EQ(model.shots.size(), 1U);
  EXPECT_EQ(model.shots[0].name, "a b.jpg");
  const Vec3 point(7, 1, 12);
  EXPECT_LT((Camera{model.lenses[0], model.shots[0].pose}.project(point).value() -
             camera.project(point).value())
                .norm(),
            1e-6);
  EXPECT_LT(
      (camera.turned().project(point).value() - lens.turned(camera.project(point).value())).norm(),
      1e-6);
}

TEST_F(Exports, OneThatFailsLeavesNothing) {
  document.buildings = {house};
  for (const char* name :
       {"a.glb", "a.obj", "a.dae", "a.cga", "a.city.json", "a.dxf", "a.3dtiles"}) {
    const auto stop_at_end = [](std::string_view, double fraction) { return fraction < 1; };
    EXPECT_NE(
        refusal([&] { workflows::exportDocument(document, folder / name, {}, {}, stop_at_end); }),
        "");
    EXPECT_TRUE(fs::is_empty(folder.path())) << name;
  }
  fs::create_directory(folder / "a.obj");
  EXPECT_THAT(refusal([&] { write("a.obj"); }), mentions("a.obj"));
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

}  // namespace
}  // namespace mullion::test
