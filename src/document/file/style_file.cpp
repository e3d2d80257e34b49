#include "document/file/style_file.h"

#include <nlohmann/json.hpp>

#include "core/base/text.h"
#include "core/image/codecs.h"
#include "core/image/picture_file.h"
#include "document/file/facades_json.h"
#include "document/file/format.h"
#include "document/file/shape_file.h"

namespace mullion::inline document {
namespace {

std::string readPicture(const Field& owner, Archive& archive, const std::string& prefix,
                        const std::string& key = "picture") {
  const std::string name = prefix + owner[key].text();
  std::string picture = archive.read(name);
  if (keptFormatOf(picture).empty()) {
    owner.fail(name + " is neither JPEG nor PNG");
  }
  within(name, [&] { inspectImage(picture); });
  return picture;
}

/// Returns the file's name, which is `stem` and the ending that suits the picture.
std::string writePicture(std::string_view picture, const std::string& stem,
                         const std::string& prefix, FileTree& files) {
  std::string name = fmt::format("{}.{}", stem, keptFormatOf(picture));
  files[prefix + name] = picture;
  return name;
}

PatchView readView(const Field& field, Archive& archive, const std::string& prefix) {
  field.allowOnly({"picture", "direction"});
  PatchView view{field["direction"].vec3(), readPicture(field, archive, prefix)};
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

PatchVariant readVariant(const Field& field) {
  field.allowOnly({"captured_at", "views"});
  PatchVariant variant{.captured_at = field["captured_at"].vec3()};
  for (const Field& view : field["views"].items()) {
    variant.views.push_back(view.integer(0, most_terminal_views));
  }
  return variant;
}

std::shared_ptr<const Material> readMaterial(const Field& field, Archive& archive,
                                             const std::string& prefix) {
  field.allowOnly({"name", "colour", "opacity", "picture", "roughness", "metallic", "transmission",
                   "normal_map"});
  const auto picture = [&](const std::string& key) {
    return field.find(key) ? readPicture(field, archive, prefix, key) : "";
  };
  Material material{.name = field.textOr("name"),
                    .rgb = field["colour"].vec3(),
                    .opacity = field.numberOr("opacity", 1),
                    .picture = picture("picture"),
                    .roughness = field.numberOr("roughness", 1),
                    .metallic = field.numberOr("metallic"),
                    .transmission = field.numberOr("transmission"),
                    .normal_map = picture("normal_map")};
  const auto [least, greatest] =
      std::minmax({material.rgb.minCoeff(), material.rgb.maxCoeff(), material.opacity,
                   material.roughness, material.metallic, material.transmission});
  if (least < 0 || greatest > 1) {
    field.fail("its colour, opacity, roughness, metallic and transmission must be from 0 to 1");
  }
  return std::make_shared<Material>(std::move(material));
}

Json jsonOf(const Material& material, const std::string& stem, const std::string& prefix,
            FileTree& files) {
  Json json{
      {"name", material.name}, {"colour", toJson(material.rgb)}, {"opacity", material.opacity}};
  if (!material.picture.empty()) {
    json["picture"] = writePicture(material.picture, stem, prefix, files);
  }
  for (const auto& [key, value] : {std::pair("roughness", &Material::roughness),
                                   {"metallic", &Material::metallic},
                                   {"transmission", &Material::transmission}}) {
    if (material.*value != Material().*value) {
      json[key] = material.*value;
    }
  }
  if (!material.normal_map.empty()) {
    json["normal_map"] = writePicture(material.normal_map, stem + "-normals", prefix, files);
  }
  return json;
}

Terminal readTerminal(const Field& field, Archive& archive, const std::string& prefix,
                      const Materials& materials) {
  field.allowOnly({"name", "kind", "sizing", "size", "depth", "flare", "panels", "fallback",
                   "views", "variants", "mesh"});
  Terminal terminal{.name = field["name"].text(),
                    .kind = field["kind"].word(cell_kinds),
                    .sizing = field["sizing"].word(sizing_names),
                    .size_m = field["size"].vec2(),
                    .fallback = field.textOr("fallback")};
  PhotoPatch patch{readRelief(field)};
  for (const Field& view : field.list("views")) {
    patch.views.push_back(readView(view, archive, prefix));
  }
  std::ranges::transform(field.list("variants"), std::back_inserter(patch.variants), readVariant);
  if (const std::optional<Field> mesh = field.find("mesh")) {
    const std::string name = prefix + mesh->text();
    const std::string bytes = archive.read(name);
    terminal.form =
        MeshPart{within(name, [&] { return decodeShape(bytes, materials); }), patch.relief.depth_m};
  } else {
    terminal.form = std::move(patch);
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
            Materials& materials, FileTree& files) {
  Json json{{"name", terminal.name},
            {"kind", cell_kinds[terminal.kind]},
            {"sizing", sizing_names[terminal.sizing]},
            {"size", toJson(terminal.size_m)}};
  writeRelief(terminal.relief(), json);
  if (!terminal.fallback.empty()) {
    json["fallback"] = terminal.fallback;
  }
  const auto add_patch = [&](const PhotoPatch& patch) {
    for (const PatchView& view : patch.views) {
      const std::string name = writePicture(
          view.picture, fmt::format("{}/{}", folder, json["views"].size()), prefix, files);
      json["views"].push_back({{"picture", name}, {"direction", toJson(view.direction)}});
    }
    for (const PatchVariant& variant : patch.variants) {
      json["variants"].push_back(
          {{"captured_at", toJson(variant.captured_at)}, {"views", variant.views}});
    }
  };
  const auto add_part = [&](const MeshPart& part) {
    json["mesh"] = folder + ".mesh";
    files[prefix + folder + ".mesh"] = encodeShape(*part.shape, materials);
  };
  std::visit(Overloaded{add_patch, add_part}, terminal.form);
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
    json["terminals"].push_back(jsonOf(terminal, folder, prefix, materials, files));
  }
  for (const std::shared_ptr<const Material>& material : materials) {
    const std::string stem = fmt::format("materials/{}", json["materials"].size());
    json["materials"].push_back(jsonOf(*material, stem, prefix, files));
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

}  // namespace mullion::inline document
