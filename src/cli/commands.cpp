#include "commands.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <sstream>

namespace mullion::cli {
namespace {

bool hasExtension(const std::string& path, std::string_view extension) {
  return std::ranges::equal(std::filesystem::path(path).extension().string(), extension,
                            [](unsigned char a, unsigned char b) { return std::tolower(a) == b; });
}

/// A slip in `-o` must not put a project in the place of a photo or a model.
void checkProjectName(const std::string& path) {
  if (!hasExtension(path, ".mullion")) {
    throw Error(path + ": a project's name must end in .mullion");
  }
}

Output saved(const Project& project, const std::string& path, bool in_full = false) {
  checkProjectName(path);
  Output output;
  output.add(project.info(), in_full);
  project.save(path);
  return output;
}

Project openSelecting(const std::string& path, const Arguments& arguments) {
  Project project = Project::open(path);
  if (!arguments.building.empty()) {
    project.selectBuilding(arguments.building);
  }
  return project;
}

/// What stands in for the window where there is no display.
Output firstRun(const Arguments& arguments, const Progress& progress) {
  if (!arguments.input.empty()) {
    throw Error(
        arguments.input +
        ": there is no display to open it on; the subcommands need none (see mullion --help)");
  }
  const std::string sample_name = arguments.sample.empty() ? "townhouse" : arguments.sample;
  const std::filesystem::path folder = "out";
  std::error_code ignored;  // Writing the first file reports it.
  std::filesystem::create_directory(folder, ignored);
  const Project sample = Project::sample(sample_name, false, progress);
  const Project larger = Project::box({42, 16, 24}, sample.style());
  Output output;
  for (const auto& [name, project] : {std::pair(sample_name, sample), {"new-building", larger}}) {
    const std::string stem = (folder / name).string();
    project.render(stem + ".png");
    output.addWritten(stem + ".png");
    project.exportTo(stem + ".glb");
    output.addWritten(stem + ".glb");
  }
  return output;
}

Output sample(const Arguments& arguments, const Progress& progress) {
  if (!arguments.input.empty()) {
    return saved(Project::sample(arguments.input, arguments.download, progress), arguments.output);
  }
  Output output;
  output.add(listSamples());
  return output;
}

Output info(const Arguments& arguments, const Progress& /*progress*/) {
  Output output;
  output.add(Project::open(arguments.input).info(), true);
  return output;
}

Output solve(const Arguments& arguments, const Progress& progress) {
  checkProjectName(arguments.output);
  Project project = openSelecting(arguments.input, arguments);
  const std::vector<std::string> left_out =
      arguments.photos.empty()
          ? std::vector<std::string>()
          : project.addPhotos({arguments.photos.begin(), arguments.photos.end()}, progress);
  SolveReport report = project.solve(arguments.solve, progress);
  report.warnings.insert(report.warnings.end(), left_out.begin(), left_out.end());
  if (arguments.finds_layouts) {
    project.findLayouts(progress);
    std::ranges::move(project.captureStyle(progress), std::back_inserter(report.warnings));
  }
  Output output = saved(project, arguments.output, true);
  output.add(report);
  return output;
}

Output relink(const Arguments& arguments, const Progress& progress) {
  Project project = Project::open(arguments.input);
  const std::vector<std::string> warnings =
      project.relinkPhotos({arguments.photos.begin(), arguments.photos.end()}, progress);
  Output output = saved(project, arguments.output);
  output.addWarnings(warnings);
  return output;
}

Output calibrate(const Arguments& arguments, const Progress& /*progress*/) {
  Output output;
  output.add(calibratePhoto(arguments.input));
  return output;
}

Output segment(const Arguments& arguments, const Progress& progress) {
  const PhotoLabels labels = segmentPhoto(arguments.input, progress);
  if (!arguments.output.empty()) {
    labels.save(arguments.output);
  }
  Output output;
  output.add(labels);
  return output;
}

Output models(const Arguments& arguments, const Progress& progress) {
  if (arguments.download) {
    downloadModels(progress);
  }
  Output output;
  output.add(listModels());
  return output;
}

Project capturedProject(const Arguments& arguments, CaptureReport& report,
                        const Progress& progress) {
  if (arguments.command == "import") {
    return Project::fromCameras(arguments.input, arguments.images, arguments.capture, &report,
                                progress);
  }
  const std::vector<std::filesystem::path> photos(arguments.photos.begin(), arguments.photos.end());
  if (arguments.into.empty()) {
    return Project::fromPhotos(photos, arguments.capture, &report, progress);
  }
  Project project = Project::open(arguments.into);
  project.addBuildingFromPhotos(photos, arguments.capture, &report, progress);
  return project;
}

/// Also does for `import`.
Output capture(const Arguments& arguments, const Progress& progress) {
  checkProjectName(arguments.output);
  CaptureReport report;
  Output output = saved(capturedProject(arguments, report, progress), arguments.output, true);
  output.add(report);
  return output;
}

Output aerial(const Arguments& arguments, const Progress& progress) {
  checkProjectName(arguments.output);
  AerialOptions options = arguments.aerial;
  options.images = arguments.images;
  AerialReport report;
  Output output =
      saved(Project::fromAir(arguments.input, options, &report, progress), arguments.output);
  output.add(report);
  return output;
}

Output stripes(const Arguments& arguments, const Progress& /*progress*/) {
  Output output;
  output.add(findStripes(arguments.input, arguments.curved.floors));
  return output;
}

Output hall(const Arguments& arguments, const Progress& progress) {
  checkProjectName(arguments.output);
  HallReport report;
  Output output = saved(Project::fromHall(arguments.input, arguments.hall, &report, progress),
                        arguments.output);
  output.add(report);
  return output;
}

Output curved(const Arguments& arguments, const Progress& progress) {
  checkProjectName(arguments.output);
  CurvedReport report;
  const Project project =
      Project::fromCurvedFacade(arguments.input, arguments.curved, &report, progress);
  if (!arguments.unrolled.empty()) {
    project.saveUnrolled(arguments.unrolled);
  }
  Output output = saved(project, arguments.output);
  output.add(report);
  if (!arguments.unrolled.empty()) {
    output.addWritten(arguments.unrolled);
  }
  return output;
}

Output rules(const Arguments& arguments, const Progress& progress) {
  BuildingStyle style = arguments.building.empty()
                            ? BuildingStyle::open(arguments.input, progress)
                            : openSelecting(arguments.input, arguments).style(progress);
  if (!arguments.rules_file.empty()) {
    style = style.withRulesFrom(arguments.rules_file);
  }
  Output output{.json = {{"rules", style.rules()}}};
  if (arguments.output.empty()) {
    output.text = style.rules();
  } else if (hasExtension(arguments.output, ".mstyle")) {
    style.save(arguments.output);
  } else if (hasExtension(arguments.output, ".txt")) {
    style.saveRules(arguments.output);
  } else {
    throw Error(arguments.output + ": end the name in .mstyle for a style, or .txt for its rules");
  }
  return output;
}

DistrictStyle districtStyleOf(const std::string& text, const Progress& progress) {
  std::error_code ignored;
  const std::size_t sign =
      std::filesystem::exists(text, ignored) ? std::string::npos : text.find('=');
  DistrictStyle style{BuildingStyle::open(text.substr(sign + 1), progress)};
  std::istringstream values(sign == std::string::npos ? "" : text.substr(0, sign));
  for (std::string value; std::getline(values, value, ',');) {
    style.values.push_back(value);
  }
  return style;
}

Output applyToFootprints(const BuildingStyle& style, const Arguments& arguments,
                         const Progress& progress) {
  std::vector<DistrictStyle> styles{{style}};
  styles.reserve(arguments.styles.size() + 1);
  for (const std::string& text : arguments.styles) {
    styles.push_back(districtStyleOf(text, progress));
  }
  DistrictOptions options = arguments.district;
  options.roof = arguments.roof.value_or(options.roof);
  const District district = District::open(arguments.onto, styles, options, progress);
  Output output;
  if (hasExtension(arguments.output, ".mullion")) {
    output = saved(district.project(progress), arguments.output);
  } else {
    output.add(district.exportTo(arguments.output, arguments.exporting, progress));
  }
  output.add(district.report());
  return output;
}

Output apply(const Arguments& arguments, const Progress& progress) {
  if (hasExtension(arguments.output, ".mullion") && arguments.exporting.parts > 1) {
    throw Error(arguments.output + ": --part is for exports, not for a project");
  }
  const BuildingStyle style = BuildingStyle::open(arguments.input, progress);
  if (District::isFootprints(arguments.onto)) {
    return applyToFootprints(style, arguments, progress);
  }
  Project project =
      arguments.box ? Project::box(*arguments.box, style, arguments.roof.value_or(Roof::of_style))
                    : openSelecting(arguments.onto, arguments);
  if (!arguments.box) {
    project.setStyle(style);
  }
  if (hasExtension(arguments.output, ".mullion")) {
    return saved(project, arguments.output);
  }
  Output output;
  output.add(project.info(), false);
  output.add(project.exportTo(arguments.output, arguments.exporting, progress));
  return output;
}

Output resize(const Arguments& arguments, const Progress& /*progress*/) {
  Project project = openSelecting(arguments.input, arguments);
  project.resize(arguments.scale);
  return saved(project, arguments.output);
}

Output proceduralize(const Arguments& arguments, const Progress& progress) {
  checkProjectName(arguments.output);
  MeshReport report;
  Output output = saved(Project::fromMesh(arguments.input, arguments.mesh, &report, progress),
                        arguments.output);
  output.add(report);
  return output;
}

Output facade(const Arguments& arguments, const Progress& progress) {
  FacadeLayout layout;
  Project project = Project::fromElevation(arguments.input, &layout);
  Output output;
  if (!arguments.output.empty()) {
    project.captureStyle(progress);
    output = saved(project, arguments.output);
  }
  output.add(layout);
  return output;
}

Output render(const Arguments& arguments, const Progress& progress) {
  Project::open(arguments.input).render(arguments.output, arguments.render, progress);
  return {};
}

Output exportModel(const Arguments& arguments, const Progress& progress) {
  Output output;
  output.add(
      Project::open(arguments.input).exportTo(arguments.output, arguments.exporting, progress));
  return output;
}

}  // namespace

Output runCommand(const Arguments& arguments, const Progress& progress) {
  const std::map<std::string, Output (*)(const Arguments&, const Progress&)> commands{
      {"", firstRun},           {"sample", sample},
      {"info", info},           {"solve", solve},
      {"calibrate", calibrate}, {"capture", capture},
      {"import", capture},      {"facade", facade},
      {"rules", rules},         {"apply", apply},
      {"resize", resize},       {"render", render},
      {"export", exportModel},  {"proceduralize", proceduralize},
      {"aerial", aerial},       {"stripes", stripes},
      {"hall", hall},           {"curved", curved},
      {"relink", relink},       {"segment", segment},
      {"models", models}};
  Output output = commands.at(arguments.command)(arguments, progress);
  if (!arguments.output.empty()) {
    output.addWritten(arguments.output);
    output.addSideFiles(arguments.output);
  }
  return output;
}

}  // namespace mullion::cli
