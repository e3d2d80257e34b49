#include "project/style_file.h"

#include <nlohmann/json.hpp>

#include "core/base/text.h"
#include "core/image/codecs.h"
#include "core/image/picture_file.h"
#include "project/facades_json.h"
#include "project/shape_file.h"

namespace mullion {
namespace {

std::string readPicture(const Field& owner, Archive& archive, const std::string& prefix) {
  const std::string name = prefix + owner["picture"].text();
  std::string picture = archive.read(name);
  if (keptFormatOf(picture).empty()) {
    owner.fail(name + " is neither JPEG nor PNG");
  }
  within(name, [&] { inspectImage(picture); });
  return picture;
}

/// Returns the file's name, which is `stem` and the ending that suits the picture.
std::string writePicture(const std::string& picture, const std::string& stem,
                         const std::string& prefix, FileTree& files) {
  std::string name = fmt::format("{}.{}", stem, keptFormatOf(picture));
  files[prefix + name] = picture;
  return name;
}

View readView(const Field& field, Archive& archive, const std::string& prefix) {
  field.allowOnly({"picture", "direction"});
  View view{field["direction"].vec3(), readPicture(field, archive, prefix)};
  if (std::abs(view.direction.norm() - 1) > 1e-4) {
    view.direction.normalize();
  }
  return view;
}

FacePicture readFacePicture(const Field& field, Archive& archive, const std::string& prefix) {
  field.allowOnly({"terminal", "face_from", "face_to", "from", "to", "picture"});
  return {field["terminal"].text(),
          {field["face_from"].vec3(), field["face_to"].vec3()},
          {field["from"].vec2(), field["to"].vec2()},
          readPicture(field, archive, prefix)};
}

Variant readVariant(const Field& field) {
  field.allowOnly({"captured_at", "views"});
  Variant variant{.captured_at = field["captured_at"].vec3()};
  for (const Field& view : field["views"].items()) {
    variant.views.push_back(view.integer(0, most_terminal_views));
  }
  return variant;
}

std::shared_ptr<const MeshMaterial> readMaterial(const Field& field, Archive& archive,
                                                 const std::string& prefix) {
  field.allowOnly({"name", "colour", "opacity", "picture"});
  MeshMaterial material{field.textOr("name"), field["colour"].vec3(), field.numberOr("opacity", 1),
                        field.find("picture") ? readPicture(field, archive, prefix) : ""};
  if (std::min(material.rgb.minCoeff(), material.opacity) < 0 ||
      std::max(material.rgb.maxCoeff(), material.opacity) > 1) {
    field.fail("its colour and opacity must be from 0 to 1");
  }
  return std::make_shared<MeshMaterial>(std::move(material));
}

Terminal readTerminal(const Field& field, Archive& archive, const std::string& prefix,
                      const Materials& materials) {
  field.allowOnly({"name", "kind", "sizing", "size", "depth", "flare", "panels", "fallback",
                   "views", "variants", "mesh"});
  Terminal terminal{.name = field["name"].text(),
                    .kind = field["kind"].word(cell_kinds),
                    .sizing = field["sizing"].word(sizing_names),
                    .size_m = field["size"].vec2(),
                    .relief = readRelief(field),
                    .fallback = field.textOr("fallback")};
  for (const Field& view : field.list("views")) {
    terminal.views.push_back(readView(view, archive, prefix));
  }
  std::ranges::transform(field.list("variants"), std::back_inserter(terminal.variants),
                         readVariant);
  if (const std::optional<Field> mesh = field.find("mesh")) {
    const std::string name = prefix + mesh->text();
    const std::string bytes = archive.read(name);
    terminal.shape = within(name, [&] { return decodeShape(bytes, materials); });
  }
  return terminal;
}

RoofForm readRoof(const Field& field) {
  field.allowOnly({"kind", "pitch"});
  const RoofForm roof{field["kind"].word(block_kinds), field["pitch"].number()};
  const bool is_sloped = roof.kind == BlockKind::gable || roof.kind == BlockKind::hip ||
                         roof.kind == BlockKind::mansard;
  if (!is_sloped || roof.pitch_degrees <= 0 || roof.pitch_degrees > 90) {
    field.fail("a roof is a gable, hip or mansard, with a pitch from 0 to 90 degrees");
  }
  return roof;
}

Json jsonOf(const Terminal& terminal, const std::string& folder, const std::string& prefix,
            FileTree& files) {
  Json json{{"name", terminal.name},
            {"kind", cell_kinds[terminal.kind]},
            {"sizing", sizing_names[terminal.sizing]},
            {"size", toJson(terminal.size_m)}};
  writeRelief(terminal.relief, json);
  if (!terminal.fallback.empty()) {
    json["fallback"] = terminal.fallback;
  }
  for (const View& view : terminal.views) {
    const std::string name = writePicture(
        view.picture, fmt::format("{}/{}", folder, json["views"].size()), prefix, files);
    json["views"].push_back({{"picture", name}, {"direction", toJson(view.direction)}});
  }
  for (const Variant& variant : terminal.variants) {
    json["variants"].push_back(
        {{"captured_at", toJson(variant.captured_at)}, {"views", variant.views}});
  }
  return json;
}

}  // namespace

Style readStyle(Archive& archive, const std::string& prefix) {
  std::vector<Terminal> terminals;
  RoofForm roof;
  const std::string bytes = archive.read(prefix + "style.json");
  const Style unruled = within(prefix + "style.json", [&] {
    const Json json = parseJson(bytes);
    const Field root(json);
    checkFormat(root);
    root.allowOnly({"format", "roof", "eaves", "materials", "terminals", "face_pictures"});
    Materials materials;
    for (const Field& material : root.list("materials")) {
      materials.push_back(readMaterial(material, archive, prefix));
    }
    for (const Field& terminal : root.list("terminals")) {
      terminals.push_back(readTerminal(terminal, archive, prefix, materials));
    }
    if (const std::optional<Field> field = root.find("roof")) {
      roof = readRoof(*field);
    }
    roof.eaves_m = root.numberOr("eaves");
    std::vector<FacePicture> pictures;
    for (const Field& picture : root.list("face_pictures")) {
      pictures.push_back(readFacePicture(picture, archive, prefix));
    }
    return Style("Building --> NIL", std::move(terminals), roof)
        .withFacePictures(std::move(pictures));
  });
  const std::string rules = archive.read(prefix + "rules.txt");
  return within(prefix + "rules.txt", [&] { return unruled.withText(decodeText(rules)); });
}

void writeStyle(const Style& style, const std::string& prefix, FileTree& files) {
  Json json{{"format", file_format}};
  if (style.roof().kind != BlockKind::box) {
    json["roof"] = {{"kind", block_kinds[style.roof().kind]},
                    {"pitch", style.roof().pitch_degrees}};
  }
  if (style.roof().eaves_m > 0) {
    json["eaves"] = style.roof().eaves_m;
  }
  json["terminals"] = Json::array();
  Materials materials;
  for (const Terminal& terminal : *style.terminals()) {
    const std::string folder = fmt::format("terminals/{}", json["terminals"].size());
    json["terminals"].push_back(jsonOf(terminal, folder, prefix, files));
    if (terminal.shape) {
      json["terminals"].back()["mesh"] = folder + ".mesh";
      files[prefix + folder + ".mesh"] = encodeShape(*terminal.shape, materials);
    }
  }
  for (const std::shared_ptr<const MeshMaterial>& material : materials) {
    const std::string stem = fmt::format("materials/{}", json["materials"].size());
    Json& item = json["materials"].emplace_back(Json{{"name", material->name},
                                                     {"colour", toJson(material->rgb)},
                                                     {"opacity", material->opacity}});
    if (!material->picture.empty()) {
      item["picture"] = writePicture(material->picture, stem, prefix, files);
    }
  }
  for (const FacePicture& picture : style.facePictures()) {
    const std::string stem = fmt::format("faces/{}", json["face_pictures"].size());
    json["face_pictures"].push_back(
        {{"terminal", picture.terminal},
         {"face_from", toJson(picture.diagonal.from)},
         {"face_to", toJson(picture.diagonal.to)},
         {"from", toJson(picture.box.min())},
         {"to", toJson(picture.box.max())},
         {"picture", writePicture(picture.picture, stem, prefix, files)}});
  }
  files[prefix + "style.json"] = printJson(json);
  files[prefix + "rules.txt"] = style.text();
}

}  // namespace mullion
