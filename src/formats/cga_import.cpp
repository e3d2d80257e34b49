#include "formats/cga_import.h"

#include <algorithm>
#include <map>

#include "core/base/file_names.h"
#include "core/base/files.h"
#include "core/base/scanner.h"
#include "core/base/text.h"
#include "core/image/picture_file.h"
#include "document/edits/new_buildings.h"
#include "formats/mesh_reader.h"

namespace mullion::formats {
namespace {

namespace fs = std::filesystem;

class Assets {
 public:
  explicit Assets(fs::path folder) : folder_(std::move(folder)) {}

  /// One for each file that the rules name.
  std::vector<Terminal> terminalsOf(std::string_view text) {
    std::map<std::string, Terminal> terminals;
    for (Scanner scanner(text); !scanner.atEnd();) {
      const std::string_view word = scanner.acceptName();
      if (word.empty()) {
        scanner.moveTo(scanner.nextPosition() + 1);
      } else if ((word == "i" || word == "texture") && scanner.accept("(")) {
        const std::string name = scanner.expectQuoted();
        if (!terminals.contains(name)) {
          terminals[name] = word == "i" ? meshOf(name) : textureOf(name, scanner);
        }
      }
    }
    std::vector<Terminal> all;
    all.reserve(terminals.size());
    for (auto& [name, terminal] : terminals) {
      all.push_back(std::move(terminal));
    }
    return all;
  }

 private:
  fs::path pathOf(const std::string& name) const {
    const fs::path own = fs::path(name).lexically_normal();
    if (own.empty() || own.has_root_path() || *own.begin() == "..") {
      fail("the asset '{}' lies outside its folder", name);
    }
    return folder_ / own;
  }

  Terminal meshOf(const std::string& name) {
    Soup soup = readMesh(pathOf(name), {1, UpAxis::y}).soup;
    for (Triangle& triangle : soup) {
      const auto known = std::ranges::find_if(materials_, [&](const auto& material) {
        return material == triangle.material || *material == *triangle.material;
      });
      triangle.material =
          known != materials_.end() ? *known : materials_.emplace_back(triangle.material);
    }
    const std::shared_ptr<const Shape> shape = Shape::of(std::move(soup));
    return {.name = name,
            .kind = CellKind::other,
            .size_m = shape->size_m.head<2>(),
            .form = MeshPart{shape}};
  }

  /// Its size is in the scaleUV that follows it.
  Terminal textureOf(const std::string& name, Scanner ahead) const {
    const std::string bytes = readFile(pathOf(name));
    Terminal terminal{
        .name = name,
        .sizing = Sizing::variable,
        .form = PhotoPatch::showing(within(name, [&] { return asKeptPicture(bytes); }))};
    constexpr std::array lead{")", "projectUV", "(", "0", ")", "scaleUV", "(", "0"};
    if (std::ranges::all_of(lead, [&](const char* word) { return ahead.accept(word); })) {
      for (double& size : terminal.size_m) {
        ahead.expect(",");
        size = 1 / ahead.acceptNumber().value_or(1);
      }
    }
    return terminal;
  }

  fs::path folder_;
  std::vector<std::shared_ptr<const Material>> materials_;
};

}  // namespace

bool isCgaName(const fs::path& path) {
  return extensionOf(path) == ".cga";
}

Building buildingFromCga(const fs::path& path) {
  InputFiles originals;
  const ReadRecorder recorder(originals);
  const std::string bytes = readFile(path);
  return within(path.string(), [&] {
    const std::string text = decodeText(bytes);
    NamedValues values;
    for (const Attribute& attribute : parseRules(text).attributes) {
      values[attribute.name] = attribute.value.evaluate(values);
    }
    if (!values.contains("width") || !values.contains("depth") || !values.contains("height")) {
      fail("it needs the constants width, depth and height, for the box that it starts on");
    }
    Building building = boxBuilding({values["width"], values["depth"], values["height"]}, {});
    building.name = path.stem().string();
    building.massing.blocks.front().position = {values["middle_east"], values["middle_north"],
                                                values["ground"]};
    building.style = Style(text, Assets(path.parent_path()).terminalsOf(text));
    building.originals = originals;
    elementsOf(building);
    return building;
  });
}

}  // namespace mullion::formats
