#include "fuzz/targets/parsers.h"

#include <fstream>

#include "capture/mesh/assembly.h"
#include "core/base/text.h"
#include "core/image/codecs.h"
#include "core/scene/scene.h"
#include "document/edits/new_buildings.h"
#include "document/edits/style_edits.h"
#include "document/file/project_file.h"
#include "document/file/shape_file.h"
#include "formats/fspy.h"
#include "formats/opensfm.h"
#include "support/buildings.h"
#include "support/folders.h"
#include "support/picture_files.h"
#include "workflows/design.h"
#include "workflows/district/town_plan.h"
#include "workflows/mesh_building.h"

namespace mullion::test {
namespace {

namespace fs = std::filesystem;

FileTree treeOf(std::string_view input, const std::vector<std::string>& names) {
  constexpr std::string_view separator = "\n====\n";
  FileTree files;
  for (const std::string& name : names) {
    files[name] = input.substr(0, input.find(separator));
    input.remove_prefix(std::min(files[name].size() + separator.size(), input.size()));
  }
  return files;
}

/// Returns their folder.
fs::path written(const FileTree& files) {
  static const ScratchFolder scratch;
  fs::path folder = scratch / "input";
  fs::remove_all(folder);
  fs::create_directory(folder);
  for (const auto& [name, bytes] : files) {
    std::ofstream(folder / name, std::ios::binary) << bytes;
  }
  return folder;
}

/// For what must follow once the input has been accepted.
template <typename Check>
void require(const std::string& claim, const Check& holds) {
  try {
    if (holds()) {
      return;
    }
  } catch (const Error& error) {
    throw std::logic_error(claim + ": " + error.what());
  }
  throw std::logic_error(claim);
}

const std::string& picture() {
  static const std::string bytes = encodePng(Image::black(8, 8));
  return bytes;
}

FileTree styleTreeOf(std::string_view input) {
  Materials materials;
  Triangle triangle;
  triangle.material = std::make_shared<Material>();
  triangle.corners = {{{{0, 0, 0}, {0, 0, 1}, {0, 0}},
                       {{1, 0, 0}, {0, 0, 1}, {1, 0}},
                       {{0, 1, 1}, {0, 0, 1}, {0, 1}}}};
  FileTree files = treeOf(input, {"style.json", "rules.txt", "clipping.json", "0.mesh"});
  files["0.png"] = picture();
  if (files["0.mesh"].empty()) {
    files["0.mesh"] = encodeShape(*Shape::of({triangle}), materials);
  }
  return files;
}

void draw(const Elements& model) {
  constexpr std::size_t most_drawn = 2000;
  if (model.instances.size() <= most_drawn) {
    realise(model);
  }
}

void dressHouse(const Style& style) {
  static const std::vector<Solid> house = solidsOf(boxBuilding({12, 8, 9}, {BlockKind::gable, 30}));
  draw(derive(house, style));
}

void readExpression(std::string_view input) {
  lengthIn(input);
  const Expression expression = Expression::parse(input);
  expression.evaluate(std::vector<double>(expression.names().size(), 2));
  require("its text reads again",
          [&] { return Expression::parse(expression.text()).names() == expression.names(); });
  for (const std::string& name : expression.names()) {
    require("a name can be changed", [&] {
      return std::ranges::count(expression.renamed(name, name + "_2").names(), name) == 0;
    });
  }
  expression.plus(1);
}

void readRules(std::string_view input) {
  const Style style = plainStyle(decodeText(input));
  require("printed rules read again", [&] {
    const std::string printed = printRules(parseRules(style.text()));
    return printRules(parseRules(printed)) == printed;
  });
  floorsOf(style);
  dressHouse(style);
}

void readProject(std::string_view input) {
  const fs::path folder = written(treeOf(input, {"project.json"}));
  const Document document = openDocument(folder);
  require("what is saved opens again", [&] {
    const FileTree files = filesOf(document, folder);
    return openDocument(written(files)).buildings.size() == document.buildings.size();
  });
  for (const Building& building : document.buildings) {
    draw(elementsOf(building));
  }
}

void readStyle(std::string_view input) {
  const Style style = std::get<Style>(openFile(written(styleTreeOf(input))));
  dressHouse(style);
  dressHouse(workflows::dressingOf(style));
}

void readClipboard(std::string_view input) {
  static const Style style = plainStyle(R"(Building --> comp(f) { side : Walls | all : i("wall") }
      Walls --> floors(Plain) { { ~3 : Floor }* }
      Floor --> fit(x) { { ~3 : Bay }* }
      Bay --> i("window")
      Plain --> i("wall"))");
  const Clipping clipping =
      decodeClipping(input.starts_with("PK") ? std::string(input) : zipped(styleTreeOf(input)));
  if (clipping.kind == Clipping::Kind::part) {
    workflows::partsOfStyle(clipping.style);
    return;
  }
  dressHouse(pasted(
      style, clipping,
      {.face = "main/front", .floors_line = 2, .rules = {"Building", "Walls", "Floor", "Bay"}}));
}

void readFspy(std::string_view input) {
  const std::string bytes =
      input.starts_with("fspy") ? std::string(input) : fspyFile(input, picture());
  const fs::path folder = written({{"a.fspy", bytes}});
  const Document document = formats::importFspy(folder / "a.fspy").document;
  require("what is saved opens again",
          [&] { return openDocument(written(filesOf(document, folder))).photos.size() == 1; });
}

void checkIndices(const formats::ColmapModel& model) {
  for (const formats::ColmapModel::Shot& shot : model.shots) {
    require("a shot has a lens and a place",
            [&] { return shot.lens < model.lenses.size() && shot.pose.centre.allFinite(); });
  }
  for (const Lens& lens : model.lenses) {
    require("a lens is finite",
            [&] { return std::isfinite(lens.focal_px) && lens.principal_px.allFinite(); });
  }
  for (const formats::ColmapModel::Point& point : model.points) {
    for (const formats::ColmapModel::Sighting& sighting : point.sightings) {
      require("a sighting has a shot and a pixel",
              [&] { return sighting.shot < model.shots.size() && sighting.pixel.allFinite(); });
    }
  }
}

void readColmapFiles(std::string_view input) {
  const std::string ending = input.find('\0') == std::string_view::npos ? ".txt" : ".bin";
  checkIndices(formats::readColmap(
      written(treeOf(input, {"cameras" + ending, "images" + ending, "points3D" + ending}))));
}

void readOpenSfmFile(std::string_view input) {
  checkIndices(formats::readOpenSfm(written(treeOf(input, {"a.json"})) / "a.json").model);
}

void readGeoJson(std::string_view input) {
  const district::TownPlan plan(written(treeOf(input, {"a.geojson"})) / "a.geojson", {}, {});
  require("every footprint that is kept gives a building", [&] {
    const Document document = plan.document();
    validate(document);
    std::ranges::for_each(document.buildings, elementsOf);
    return !document.buildings.empty();
  });
}

}  // namespace

const std::map<std::string, Parser>& parsers() {
  static const std::map<std::string, Parser> all{
      {"expression", readExpression}, {"rules", readRules},         {"project", readProject},
      {"style", readStyle},           {"clipboard", readClipboard}, {"fspy", readFspy},
      {"colmap", readColmapFiles},    {"opensfm", readOpenSfmFile}, {"geojson", readGeoJson}};
  return all;
}

}  // namespace mullion::test
