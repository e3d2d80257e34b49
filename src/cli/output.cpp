#include "output.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mullion::cli {
namespace {

Json orNull(const std::optional<double>& value) {
  return value ? Json(*value) : Json();
}

Json jsonOf(const PhotoInfo& photo) {
  Json json{{"name", photo.name},          {"path", photo.path.string()},
            {"missing", photo.is_missing}, {"width", photo.width},
            {"height", photo.height},      {"solved", photo.camera.has_value()}};
  if (photo.camera) {
    json["K"] = photo.camera->intrinsics;
    constexpr std::array names{"k1", "k2", "k3", "p1", "p2"};
    for (std::size_t i = 0; i < names.size(); ++i) {
      json[names[i]] = photo.camera->distortion[i];
    }
    json["R"] = photo.camera->camera_from_world;
    json["C"] = photo.camera->centre;
  }
  json["id"] = photo.id;
  json["capture"] = photo.capture;
  json["marks"] = photo.marks;
  json["rms_px"] = orNull(photo.rms_px);
  return json;
}

Json jsonOf(const BuildingInfo& building) {
  Json parameters = Json::array();
  for (const ParameterInfo& parameter : building.parameters) {
    parameters.push_back({{"name", parameter.name},
                          {"value", parameter.value},
                          {"deviation", orNull(parameter.deviation)},
                          {"free", parameter.free}});
  }
  return {{"name", building.name},
          {"size", building.size},
          {"blocks", building.blocks},
          {"floors", building.floors},
          {"rules", building.rules},
          {"terminals", building.terminals},
          {"instances", building.instances},
          {"windows", building.windows},
          {"doors", building.doors},
          {"triangles", building.triangles},
          {"stored_triangles", building.stored_triangles},
          {"parameters", parameters},
          {"guessed_faces", building.guessed_faces},
          {"id", building.id},
          {"capture", building.capture != 0 ? Json(building.capture) : Json()},
          {"scale_basis", !building.scale_basis.empty() ? Json(building.scale_basis) : Json()}};
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string textOf(const PhotoInfo& photo) {
  const std::string camera =
      photo.camera ? fmt::format("{:.2f} px RMS, focal length {:.0f} px, k1 {:.3f}",
                                 photo.rms_px.value_or(0), photo.camera->intrinsics[0][0],
                                 photo.camera->distortion[0])
                   : "not solved";
  return fmt::format("{}: {} x {}, {}, {}\n", photo.name, photo.width, photo.height,
                     counted(photo.marks, "mark"), camera);
}

std::string textOf(const BuildingInfo& building, bool in_full) {
  std::string text =
      fmt::format("{}: {:.2f} x {:.2f} x {:.2f} m, {}, {}, {}, {}, {}, {}\n", building.name,
                  building.size[0], building.size[1], building.size[2],
                  counted(building.blocks, "block"), counted(building.floors, "floor"),
                  counted(building.windows, "window"), counted(building.doors, "door"),
                  counted(building.rules, "rule"), counted(building.terminals, "terminal"));
  for (std::size_t i = 0; in_full && i < building.parameters.size(); ++i) {
    const auto& [name, value, deviation, free] = building.parameters[i];
    const std::string unmeasured = free ? "not measured" : "given";
    text += fmt::format("  {:<24} {:8.3f}  {}\n", name, value,
                        deviation ? fmt::format("± {:.3f}", *deviation) : unmeasured);
  }
  if (in_full && !building.guessed_faces.empty()) {
    text += fmt::format("  No photo shows these walls, so they are guessed: {}\n",
                        fmt::join(building.guessed_faces, ", "));
  }
  return text;
}

}  // namespace

void Output::add(const std::vector<SampleInfo>& samples) {
  json["samples"] = Json::array();
  for (const SampleInfo& sample : samples) {
    json["samples"].push_back({{"name", sample.name},
                               {"description", sample.description},
                               {"credit", sample.credit},
                               {"available", sample.available}});
    text += fmt::format("{:<16} {}{}\n", sample.name, sample.description,
                        sample.available ? "" : " (its photos are not here yet)");
  }
}

void Output::add(const ProjectInfo& info, bool in_full) {
  if (!info.credit.empty()) {
    json["credit"] = info.credit;
  }
  json["photos"] = Json::array();
  for (const PhotoInfo& photo : info.photos) {
    json["photos"].push_back(jsonOf(photo));
    text += in_full ? textOf(photo) : "";
  }
  if (const auto missing = std::ranges::count(info.photos, true, &PhotoInfo::is_missing);
      missing > 0) {
    text +=
        fmt::format("Missing: {}, such as {}; see mullion relink.\n", counted(missing, "photo"),
                    std::ranges::find(info.photos, true, &PhotoInfo::is_missing)->path.string());
  }
  json["buildings"] = Json::array();
  for (const BuildingInfo& building : info.buildings) {
    json["buildings"].push_back(jsonOf(building));
    text += in_full || json["buildings"].size() <= 10 ? textOf(building, in_full) : "";
  }
  if (!info.scale_basis.empty()) {
    json["scale_basis"] = info.scale_basis;
    text += fmt::format("The scale is estimated from {}; one known length sets it.\n",
                        info.scale_basis);
  }
}

void Output::add(const SolveReport& report) {
  json["rms_px"] = report.rms_px;
  text +=
      report.marks.empty() ? "" : fmt::format("The marks fit to {:.2f} px RMS.\n", report.rms_px);
  json["marks"] = Json::array();
  for (const MarkInfo& mark : report.marks) {
    if (mark.wrong) {
      text += fmt::format("Mark {} ({} in {}) is {:.1f} px off, and was left out.\n",
                          json["marks"].size(), mark.line, mark.photo, mark.rms_px.value_or(0));
    }
    json["marks"].push_back({{"photo", mark.photo},
                             {"line", mark.line},
                             {"rms_px", orNull(mark.rms_px)},
                             {"wrong", mark.wrong}});
  }
  add(CaptureReport{report.gaps, report.warnings});
}

void Output::add(const CaptureReport& report) {
  json["gaps"] = Json::array();
  for (const GapInfo& gap : report.gaps) {
    json["gaps"].push_back({{"subject", gap.subject}, {"advice", gap.advice}});
    text += gap.advice + "\n";
  }
  addWarnings(report.warnings);
}

void Output::add(const AerialReport& report) {
  json.update({{"height", report.height_m},
               {"storey", report.storey_m},
               {"tiers", Json::array()},
               {"rewrites", Json::array()}});
  text += fmt::format("It is {:.1f} m high, by {}.\n", report.height_m,
                      counted(report.rewrites.size(), "rewrite"));
  for (const RewriteInfo& each : report.rewrites) {
    json["rewrites"].push_back({{"shape", each.shape},
                                {"from", each.from_m},
                                {"side", each.side},
                                {"a", each.a},
                                {"b", each.b},
                                {"c", each.c}});
    text += fmt::format("  From {:.1f} m, {} on side {}: a {:.1f}, b {:.1f}, c {:.1f}\n",
                        each.from_m, each.shape, each.side, each.a, each.b, each.c);
  }
  for (const TierInfo& tier : report.tiers) {
    json["tiers"].push_back({{"from", tier.from_m}, {"to", tier.to_m}, {"contour", tier.contour}});
  }
  add(report.capture);
}

void Output::add(const StripesReport& report) {
  const std::size_t count = report.borders.size() - 1;
  json.update({{"count", count},
               {"borders", report.borders},
               {"direction", report.direction_degrees},
               {"regular", report.interruptions.empty()},
               {"interruptions", report.interruptions},
               {"focal_px", report.focal_px ? Json(*report.focal_px) : Json()},
               {"vanishing_line", report.vanishing_line ? Json(*report.vanishing_line) : Json()}});
  text +=
      fmt::format("{}, at {:.0f} degrees from level, with {}.\n", counted(count, "stripe"),
                  report.direction_degrees, counted(report.interruptions.size(), "interruption"));
  text += report.focal_px ? fmt::format("The focal length is {:.0f} px.\n", *report.focal_px)
                          : "They do not tell the focal length.\n";
}

void Output::add(const HallReport& report) {
  json.update({{"width", report.width_m},
               {"depth", report.depth_m},
               {"depth_assumed", report.depth_assumed},
               {"tiers", report.tiers},
               {"bays", report.columns_m.size() - 1},
               {"columns", report.columns_m},
               {"corridor", report.corridor_m},
               {"tile_rows", report.tile_rows}});
  text +=
      fmt::format("It is {:.2f} m wide and {:.2f} m deep, with {}, {}, {} and {}.\n",
                  report.width_m, report.depth_m, counted(report.columns_m.size() - 1, "bay"),
                  counted(report.tiers, "tier"), counted(report.tile_rows, "tile row"),
                  report.corridor_m > 0 ? fmt::format("a corridor of {:.1f} m", report.corridor_m)
                                        : "no corridor");
  addAssumptions(report.assumptions);
}

void Output::add(const CurvedReport& report) {
  json.update({{"floors", report.floors},
               {"bays", report.bays},
               {"symmetric", report.is_symmetric},
               {"plan", report.plan}});
  text += fmt::format("It has {} and {}, and is {}symmetric.\n", counted(report.floors, "floor"),
                      counted(report.bays, "bay"), report.is_symmetric ? "" : "not ");
  addAssumptions(report.assumptions);
}

void Output::add(const ExportReport& report) {
  exported_files = report.written;
  json["exported"] = report.buildings;
  json["notes"] = report.notes;
  if (report.pixels_per_m) {
    json["pixels_per_m"] = *report.pixels_per_m;
  }
  for (const std::string& note : report.notes) {
    text += fmt::format("{}\n", note);
  }
}

void Output::add(const DistrictReport& report) {
  json.update({{"features", report.features}, {"skipped", Json::array()}});
  text += fmt::format("{} from {}.\n", counted(report.features - report.skipped.size(), "building"),
                      counted(report.features, "feature"));
  for (const auto& [index, id, cause] : report.skipped) {
    json["skipped"].push_back(
        {{"index", index}, {"id", id.empty() ? Json() : Json(id)}, {"cause", cause}});
    text += fmt::format("Skipped feature {}{}: {}.\n", index,
                        id.empty() ? "" : fmt::format(" (id {})", id), cause);
  }
  addWarnings(report.warnings);
}

void Output::addWarnings(const std::vector<std::string>& sentences) {
  json["warnings"] = sentences;
  for (const std::string& sentence : sentences) {
    text += sentence + "\n";
  }
}

void Output::addAssumptions(const std::vector<std::string>& sentences) {
  json["assumptions"] = sentences;
  for (const std::string& sentence : sentences) {
    text += sentence;
    text += '\n';
  }
}

void Output::add(const PhotoCalibration& calibration) {
  json.update({{"width", calibration.width},
               {"height", calibration.height},
               {"focal_px", calibration.focal_px},
               {"focal_deviation", calibration.focal_deviation},
               {"k1", calibration.k1},
               {"horizon", calibration.horizon},
               {"R", calibration.camera_from_world},
               {"vanishing_points", calibration.vanishing_points},
               {"edges", calibration.edges}});
  constexpr double degrees = 180 / std::numbers::pi;
  const auto& [right, down, forward] = calibration.camera_from_world;
  const auto& [a, b, c] = calibration.horizon;
  text += fmt::format("Focal length {:.0f} px, or {:.0f} mm on film.\n", calibration.focal_px,
                      calibration.focal_px * std::hypot(36, 24) /
                          std::hypot(calibration.width, calibration.height));
  text += fmt::format(
      "The camera looks {:.1f}° up and {:.1f}° to the right of square on, and rolls {:.1f}°.\n",
      degrees * std::asin(forward[2]), degrees * std::atan2(forward[0], forward[1]),
      degrees * std::atan2(-right[2], -down[2]));
  text += fmt::format("The horizon runs from y = {:.0f} at the left to y = {:.0f} at the right.\n",
                      -c / b, -(a * calibration.width + c) / b);
  addAssumptions(calibration.assumptions);
}

void Output::add(const PhotoLabels& labels) {
  std::vector<std::size_t> counts(labels.classes.size());
  for (const std::uint8_t label : labels.pixels) {
    ++counts[label];
  }
  json.update({{"width", labels.width},
               {"height", labels.height},
               {"model", labels.model},
               {"classes", labels.classes}});
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const double share = static_cast<double>(counts[i]) / static_cast<double>(labels.pixels.size());
    json["shares"].push_back(share);
    text += fmt::format("{:>2} {:<8} {:5.1f} %\n", i, labels.classes[i], 100 * share);
  }
  addWarnings(labels.warnings);
}

void Output::add(const std::vector<ModelInfo>& models) {
  for (const ModelInfo& model : models) {
    json["models"].push_back({{"name", model.name},
                              {"description", model.description},
                              {"licence", model.licence},
                              {"path", model.path.string()},
                              {"bytes", model.bytes},
                              {"available", model.available}});
    text += fmt::format("{}: {} ({} MB, {}). It is {} {}.\n", model.name, model.description,
                        model.bytes / 1'000'000, model.licence,
                        model.available ? "in" : "missing or damaged; --download fetches it to",
                        model.path.string());
  }
}

void Output::add(const MeshReport& report) {
  const std::string up = report.up == UpAxis::z ? "z" : "y";
  json.update({{"unit", report.metres_per_unit},
               {"unit_guessed", report.unit_is_guessed},
               {"up", up},
               {"up_guessed", report.up_is_guessed},
               {"grids", report.grids},
               {"rings", report.rings},
               {"warnings", report.warnings}});
  const Json& building = json["buildings"][0];
  text += fmt::format("Read with {:g} m to its unit{} and {} up{}.\n", report.metres_per_unit,
                      report.unit_is_guessed ? " (a guess; see --unit)" : "", up,
                      report.up_is_guessed ? " (a guess; see --up)" : "");
  text += fmt::format("{}, {} and {}; {} of {} stored.\n", counted(building["instances"], "part"),
                      counted(report.grids.size(), "grid"), counted(report.rings.size(), "ring"),
                      building["stored_triangles"].get<std::size_t>(),
                      counted(building["triangles"], "triangle"));
  for (const std::string& warning : report.warnings) {
    text += "Warning: " + warning + ".\n";
  }
}

void Output::add(const FacadeLayout& layout) {
  json.update({{"cells", Json::array()},
               {"groups", Json::array()},
               {"floors", layout.floors},
               {"pixels_per_m", layout.pixels_per_m}});
  for (const FacadeCell& cell : layout.cells) {
    json["cells"].push_back({{"kind", cell.kind},
                             {"group", cell.group ? Json(*cell.group) : Json()},
                             {"box", cell.box},
                             {"doubtful", cell.is_doubtful}});
  }
  for (const FacadeGroup& group : layout.groups) {
    json["groups"].push_back(
        {{"name", group.name}, {"sizing", group.sizing}, {"diffuse", group.is_diffuse}});
  }
  const auto count = [&](const std::string& kind) {
    return counted(std::ranges::count(layout.cells, kind, &FacadeCell::kind), kind);
  };
  text += fmt::format("Found {}, {}, {} and {}, in {}.\n", counted(layout.floors.size(), "floor"),
                      count("window"), count("door"), count("shop"),
                      counted(layout.groups.size(), "group"));
}

void Output::addSideFiles(const std::filesystem::path& path) {
  std::erase(exported_files, path);
  for (const std::filesystem::path& file : exported_files) {
    json["written"].push_back(file.string());
  }
  if (!exported_files.empty()) {
    text += fmt::format("With it: {}\n", counted(exported_files.size(), "side file"));
  }
}

void Output::addWritten(const std::string& path) {
  json["written"].push_back(path);
  text += fmt::format("Wrote {}\n", path);
}

}  // namespace mullion::cli
