#include "arguments.h"

#include "options.h"

namespace mullion::cli {
namespace {

std::array<double, 3> boxIn(const std::string& text) {
  const std::vector<std::string> sides =
      CLI::detail::split(CLI::detail::find_and_replace(CLI::detail::to_lower(text), "×", "x"), 'x');
  if (sides.size() != 3) {
    throw Error("write it like 60x20x25, not '" + text + "'");
  }
  return {metresIn(sides[0]), metresIn(sides[1]), metresIn(sides[2])};
}

class Commands {
 public:
  Commands(CLI::App& app, Arguments& arguments) : app_(app), arguments_(arguments) {}

  void addAll() {
    addSample();
    add("info", "List photos, cameras, buildings and parameters", "PROJECT");
    add("calibrate", "Find the focal length and horizon from one photo's lines", "PHOTO");
    addOutput(add("segment", "Label each pixel of a photo: sky, plant, wall, window ...", "PHOTO"),
              "A grey PNG to write, whose values are the classes' numbers");
    addModels();
    addCapture();
    addImport();
    addAerial();
    addStripeOptions(add("stripes", "Find the repeated stripes inside an outline", "PHOTO"),
                     "--count");
    addHall();
    addCurved();
    addSolve();
    addRelink();
    addRules();
    addApply();
    CLI::App& resize = add("resize", "Resize the first building; features repeat", "PROJECT");
    addNumbers<double, 3>(resize, "--scale", "2,1,1.5", "Along x, y and z", [this](auto scale) {
      arguments_.scale = scale;
    })->required();
    addBuilding(resize, "Resize this one");
    addOutput(resize, "The project to write")->required();
    addProceduralize();
    addOutput(add("facade", "Find the layout of a facade seen square on", "IMAGE"),
              "A project to write, with its style");
    addRender();
    CLI::App& exporting =
        add("export", "Write a model, a drawing or the cameras for another program", "PROJECT");
    addExportOptions(exporting);
    addOutput(exporting,
              "A .glb, .gltf, .obj, .dae, .city.json, .cga, .dxf, .svg or .png; a folder "
              "NAME.colmap; or DIR/tileset.json")
        ->required();
  }

 private:
  CLI::App& add(const std::string& name, const std::string& help, const std::string& input) {
    CLI::App& command = *app_.add_subcommand(name, help);
    command.add_option(input, arguments_.input)->required(input != "NAME")->type_name("");
    addJson(command);
    return command;
  }

  static void addJson(CLI::App& command) {
    command.add_flag("--json")->description("Print the result as one JSON object");
  }

  CLI::Option* addOutput(CLI::App& command, const std::string& help) {
    return command.add_option("-o,--output", arguments_.output, help)->type_name("FILE");
  }

  void addBuilding(CLI::App& command, const std::string& help) {
    command.add_option("--building", arguments_.building, help)->type_name("NAME|ID");
  }

  void addExportOptions(CLI::App& command) {
    ExportOptions& options = arguments_.exporting;
    addWord<Format>(command, "--format", "In place of the name's",
                    {{"glb", Format::glb},
                     {"gltf", Format::gltf},
                     {"obj", Format::obj},
                     {"dae", Format::dae},
                     {"cityjson", Format::cityjson},
                     {"cga", Format::cga},
                     {"dxf", Format::dxf},
                     {"svg", Format::svg},
                     {"png", Format::png},
                     {"colmap", Format::colmap},
                     {"3dtiles", Format::tiles}},
                    options.format);
    addWord<Detail>(command, "--detail", "With all relief, or little (flat for a district)",
                    {{"full", Detail::full}, {"flat", Detail::flat}}, options.detail);
    addWord<Projection>(command, "--view", "What a drawing shows (all; a PNG, the front)",
                        {{"front", Projection::front},
                         {"right", Projection::right},
                         {"back", Projection::back},
                         {"left", Projection::left},
                         {"roof", Projection::roof},
                         {"plan", Projection::plan}},
                        options.view);
    const auto read_scale = [&options](const std::string& text) {
      const auto scale = parseNumbers<double, 1>(text.substr(text.starts_with("1:") ? 2 : 0), "");
      if (!scale) {
        throw CLI::ValidationError("--scale", "write it like 1:100, not '" + text + "'");
      }
      options.scale = scale->front();
    };
    command.add_option_function<std::string>("--scale", read_scale, "Of a drawing")
        ->type_name("1:100");
    const auto read_part = [&options](const std::string& text) {
      const auto [part, parts] = parseNumbers<int, 2>(text, "/").value_or(std::array{0, 0});
      if (part < 1 || part > parts) {
        throw CLI::ValidationError("--part",
                                   "write it like 2/8, from 1/8 to 8/8, not '" + text + "'");
      }
      options.part = part;
      options.parts = parts;
    };
    command
        .add_option_function<std::string>("--part", read_part, "Only this share of the buildings")
        ->type_name("K/N");
    addWord<UpAxis>(command, "--up", "The model's up axis (y)",
                    {{"y", UpAxis::y}, {"z", UpAxis::z}}, options.up);
  }

  void addSample() {
    CLI::App& command = add("sample", "List the samples, or write one", "NAME");
    CLI::Option* output = addOutput(command, "The project to write");
    output->needs("NAME");
    command.get_option("NAME")->needs(output);
    command.add_flag("--download", arguments_.download, "Fetch photos that are not here yet");
  }

  void addModels() {
    CLI::App& command = *app_.add_subcommand("models", "List the pretrained models, or fetch them");
    addJson(command);
    command.add_flag("--download", arguments_.download, "Fetch those that are not here yet");
  }

  void addStages(CLI::App& command) {
    command.add_flag("--cameras-only", arguments_.capture.cameras_only, "Find no blocks");
    command.add_flag("--blocks-only", arguments_.capture.blocks_only,
                     "Find no layouts and no style");
  }

  void addCapture() {
    CLI::App& command = *app_.add_subcommand(
        "capture", "Find cameras, blocks and style from photos, with no marks");
    command.add_option("PHOTO_OR_DIR", arguments_.photos)->required()->type_name("");
    addJson(command);
    addStages(command);
    command.add_option("--into", arguments_.into, "Add it beside the buildings of this project")
        ->type_name("PROJECT");
    addOutput(command, "The project to write")->required();
  }

  void addImages(CLI::App& command) {
    command.add_option("--images", arguments_.images, "Its photos (a folder 'images' near it)")
        ->type_name("DIR");
  }

  void addAerial() {
    CLI::App& command =
        add("aerial", "Find a stepped building from oblique views and its footprint", "CAMERAS");
    addImages(command);
    AerialOptions& options = arguments_.aerial;
    const auto read_footprint = [&options](const std::string& text) {
      if (std::error_code ignored;
          std::filesystem::exists(text, ignored) || CLI::detail::to_lower(text).ends_with("json")) {
        options.footprint_file = text;
        return;
      }
      options.footprint = pointsIn(text);
    };
    addText(command, "--footprint", "\"X,Y X,Y ...\"|FILE",
            "Its corners in the cameras' frame, or a GeoJSON file", read_footprint)
        ->required();
    addLength(command, "--ground", "The ground's height in that frame", options.ground_m);
    command.add_flag("--signals-only", options.signals_only,
                     "Find the steps by the two signals alone");
    addOutput(command, "The project to write")->required();
  }

  void addStripeOptions(CLI::App& command, const std::string& count_flag) {
    StripesOptions& options = arguments_.curved.floors;
    addPoints(command, "--outline", "Its corners, in pixels", options.outline)->required();
    addNumber<double>(command, "--direction", "90",
                      "The way they run, in degrees anticlockwise from level",
                      options.direction_degrees);
    addWord<bool>(command, "--case", "Whether something interrupts them",
                  {{"regular", true}, {"irregular", false}}, options.is_regular);
    addNumber<int>(command, count_flag, "40", "How many there are", options.count);
  }

  void addCurved() {
    CLI::App& command =
        add("curved", "Rebuild a curved facade from its outline in one photo", "PHOTO");
    addStripeOptions(command, "--floors");
    CurvedOptions& options = arguments_.curved;
    addNumber<int>(command, "--bays", "12", "How many there are", options.bays);
    addWord<bool>(command, "--symmetric", "Whether its plan is", {{"yes", true}, {"no", false}},
                  options.is_symmetric);
    addLength(command, "--storey", "A floor's height, which sets the scale (3.5 m)",
              options.storey_m);
    addLength(command, "--depth", "Of the building", options.depth_m);
    addNumber<double>(command, "--bend", "1", "0 flattens it, and more than 1 bends it further",
                      options.bend);
    command.add_option("--unrolled", arguments_.unrolled, "A .png or .jpg of it, laid flat")
        ->type_name("FILE");
    addOutput(command, "The project to write")->required();
  }

  void addHall() {
    CLI::App& command = add("hall", "Rebuild a tiled hall from its corners in one photo", "PHOTO");
    HallOptions& options = arguments_.hall;
    command.add_option("--form", options.form, "Its roof (hip)")
        ->type_name("hip|gable|gable_and_hip|pavilion");
    addNumber<int>(command, "--sides", "8", "Of a pavilion (4)", options.sides);
    addPoints(command, "--outline",
              "The front's corners from the ridge down, left and right in turn", options.outline)
        ->required();
    addNumbers<double, 2>(command, "--far-corner", "900,410",
                          "The lowest eaves' tip at the far end of a side",
                          [&options](auto at) { options.far_corner = at; });
    addPoints(command, "--columns", "On the front's columns, or half of them", options.columns);
    for (const std::string band :
         {"ridge", "roof", "brackets", "lintel", "room", "platform", "wall", "ground"}) {
      addNumbers<double, 2>(command, "--" + band, "500,300", "A point on this band's top",
                            [=, &options](auto at) { options.bands[band] = at; });
    }
    addLength(command, "--width", "Between the corner columns", options.width_m);
    addLength(command, "--depth", "The same, from front to back", options.depth_m);
    addNumber<int>(command, "--tile-rows", "120", "Along the top roof's front eaves",
                   options.tile_rows);
    addWord<bool>(command, "--corridor", "Whether its wall stands behind its columns",
                  {{"yes", true}, {"no", false}}, options.has_corridor);
    addOutput(command, "The project to write")->required();
  }

  void addImport() {
    CLI::App& command =
        add("import", "Take the cameras of fSpy, COLMAP or OpenSfM, and find blocks", "FILE");
    addImages(command);
    addStages(command);
    addOutput(command, "The project to write")->required();
  }

  void addSolve() {
    CLI::App& command =
        add("solve", "Find cameras and parameters, and capture the style", "PROJECT");
    command.add_flag("--from-scratch", arguments_.solve.from_scratch,
                     "Forget every solved value first");
    addBuilding(command, "Solve this one alone, and add photos to it");
    command.add_flag("--marks-only", arguments_.solve.marks_only, "Use no matched features");
    command.add_option("--add", arguments_.photos, "First add these photos, or folders of them")
        ->type_name("PHOTO");
    command.add_flag("--find-layouts", arguments_.finds_layouts,
                     "Lay out the walls that are not yet");
    addNumbers<double, 1>(command, "--snap", "8",
                          "First move marks onto edges within this many pixels",
                          [this](auto reach) { arguments_.solve.snap_px = reach[0]; });
    addOutput(command, "The project to write")->required();
  }

  void addRelink() {
    CLI::App& command = add("relink", "Find photos that were moved, renamed or resized", "PROJECT");
    command.add_option("PHOTO_OR_DIR", arguments_.photos)->required()->type_name("");
    addOutput(command, "The project to write")->required();
  }

  void addRules() {
    CLI::App& command = add("rules", "Print the rules of a project or style", "SOURCE");
    command.add_option("--set", arguments_.rules_file, "Replace the rules with this text")
        ->type_name("FILE");
    addBuilding(command, "Those of this one of a project");
    addOutput(command, "A .mstyle, or a .txt for the rules alone");
  }

  void addDistrictOptions(CLI::App& command) {
    DistrictOptions& options = arguments_.district;
    CLI::App& group = *command.add_option_group("Footprints");
    group.add_option("--crs", options.reference_system, "Their system (the file's, or degrees)")
        ->type_name("EPSG:N|local");
    group.add_option("--height-from", options.height_property, "The property that has the height")
        ->type_name("PROPERTY");
    addLength(group, "--default-height", "Where no tag gives one (four floors)",
              options.default_height_m);
    group
        .add_option("--style", arguments_.styles,
                    "Another style, for any building or for those with these values")
        ->type_name("[VALUE,...=]FILE")
        ->allow_extra_args(false);
    group.add_option("--style-by", options.style_property, "The property that has those values")
        ->type_name("PROPERTY");
    addNumber<std::uint64_t>(group, "--seed", "1", "Chooses among the styles", options.seed);
    addLength(group, "--ground", "The ground's height in exports", options.ground_m);
    for (CLI::Option* option : group.get_options()) {
      option->each(
          [this, option](const std::string&) { arguments_.district_flag = option->get_name(); });
    }
  }

  void addApply() {
    CLI::App& command =
        add("apply", "Put the style of a project or .mstyle on a new shape", "SOURCE");
    CLI::App& target = *command.add_option_group("Shape")->require_option(1);
    addText(target, "--box", "60x20x25", "Width, depth and height, roof included",
            [this](const std::string& text) { arguments_.box = boxIn(text); });
    target
        .add_option("--onto", arguments_.onto,
                    "Another project's massing, a mesh's, or GeoJSON footprints")
        ->type_name("FILE");
    addWord<Roof>(command, "--roof",
                  "The box's (the style's own), or that of footprints with no tag (flat)",
                  {{"flat", Roof::flat},
                   {"gable", Roof::gable},
                   {"hip", Roof::hip},
                   {"mansard", Roof::mansard}},
                  arguments_.roof);
    addBuilding(command, "Dress only this one of the --onto project");
    addDistrictOptions(command);
    addExportOptions(command);
    addOutput(command, "A .mullion, or any format that export writes")->required();
  }

  void addProceduralize() {
    CLI::App& command =
        add("proceduralize", "Turn a building's mesh into blocks and rules", "MESH");
    const auto read_unit = [this](const std::string& text) {
      const bool is_word = text.find_first_of("0123456789") == std::string::npos;
      const double unit = metresIn(is_word ? "1 " + text : text);
      if (unit <= 0) {
        throw Error("it must be above zero");
      }
      arguments_.mesh.metres_per_unit = unit;
    };
    addText(command, "--unit", "m|cm|mm|in|ft|LENGTH", "The file's unit (its own, or a guess)",
            read_unit);
    addWord<UpAxis>(command, "--up", "The file's up axis (its own, or a guess)",
                    {{"y", UpAxis::y}, {"z", UpAxis::z}}, arguments_.mesh.up);
    addOutput(command, "The project to write")->required();
  }

  void addRender() {
    CLI::App& command = add("render", "Draw a picture", "PROJECT");
    RenderOptions& options = arguments_.render;
    addWord<Look>(command, "--look", "How to draw it (photo); wire needs --from",
                  {{"photo", Look::photo},
                   {"ink", Look::ink},
                   {"labels", Look::labels},
                   {"rules", Look::rules},
                   {"clay", Look::clay},
                   {"wire", Look::wire}},
                  options.look);
    CLI::Option* from =
        command
            .add_option("--from", options.from_photo, "Draw into this photo, through its camera")
            ->type_name("PHOTO");
    addNumbers<double, 2>(command, "--orbit", "32,9",
                          "Azimuth from the front, and elevation, in degrees",
                          [&options](auto angles) {
                            options.azimuth_degrees = angles[0];
                            options.elevation_degrees = angles[1];
                          })
        ->excludes(from);
    addNumbers<int, 2>(command, "--size", "1600x1000", "In pixels",
                       [&options](auto size) { options.size = size; });
    command
        .add_flag("--camera-only", options.camera_only,
                  "Take the photo's camera, but leave the photo out")
        ->needs(from);
    addWord<Sky>(command, "--sky", "In place of the project's",
                 {{"clear", Sky::clear},
                  {"clouds", Sky::clouds},
                  {"overcast", Sky::overcast},
                  {"evening", Sky::evening}},
                 options.sky);
    addNumbers<double, 2>(command, "--sun", "-32,38",
                          "Azimuth and elevation of the sun, and of the ink look's lamp",
                          [&options](auto angles) { options.sun_degrees = angles; });
    addLength(command, "--lamp-distance", "Ink: the lamp's distance from the buildings' middle",
              options.lamp_distance_m);
    addNumber<double>(command, "--threshold", "0.5",
                      "Ink: from 0 to 1; the higher, the fewer strokes", options.ink_threshold);
    addNumber<double>(command, "--line-weight", "1", "Ink: from 0.25 to 4", options.line_weight);
    addOutput(command, "A .png or .jpg; in ink, also an .svg")->required();
  }

  CLI::App& app_;
  Arguments& arguments_;
};

/// A flag that would else be passed over without a word.
std::string misfitIn(const Arguments& arguments) {
  if (!arguments.building.empty() && (arguments.box || District::isFootprints(arguments.onto))) {
    return "--building needs --onto with a project";
  }
  if (District::isFootprints(arguments.onto)) {
    return {};
  }
  if (arguments.roof && !arguments.box) {
    return "--roof needs --box, or --onto with footprints";
  }
  return arguments.district_flag.empty()
             ? ""
             : arguments.district_flag + " needs --onto with footprints";
}

}  // namespace

std::variant<Arguments, EarlyExit> parseArguments(int count, const char* const* words) {
  Arguments arguments;
  CLI::App app(
      "Photograph a building, measure it, and paste its style on any shape.\n"
      "With no subcommand, the window opens; where there is no display, a sample's picture and\n"
      "model are written to the folder out.",
      "mullion");
  app.set_version_flag("--version", "mullion " MULLION_VERSION);
  app.require_subcommand(0, 1);
  // The options' callbacks refer to it, so it must outlive the parsing.
  Commands commands(app, arguments);
  commands.addAll();
  std::string file;
  CLI::Option* file_option = app.add_option("FILE", file,
                                            "A project, a style, a mesh, footprints, a photo or a "
                                            "folder of photos, to open in the window");
  app.add_option("--sample", arguments.sample, "Open the window on this sample")
      ->type_name("NAME")
      ->excludes(file_option);
  try {
    app.parse(count, words);
  } catch (const CLI::CallForVersion& version) {
    return EarlyExit{.text = std::string(version.what()) + "\n"};
  } catch (const CLI::Success&) {
    return EarlyExit{.text = app.help()};
  } catch (const CLI::ParseError& error) {
    return EarlyExit{true, std::string(error.what()) + "; see mullion --help"};
  }
  if (!app.get_subcommands().empty()) {
    arguments.command = app.get_subcommands().front()->get_name();
    if (const std::string misfit = misfitIn(arguments); !misfit.empty()) {
      return EarlyExit{true, misfit + "; see mullion --help"};
    }
    if (!file.empty() || !arguments.sample.empty()) {
      return EarlyExit{true,
                       "a file or --sample before a subcommand means nothing; see mullion --help"};
    }
  } else if (std::error_code ignored; !file.empty() && !std::filesystem::exists(file, ignored)) {
    return EarlyExit{true, "'" + file + "' is neither a subcommand nor a file; see mullion --help"};
  } else {
    arguments.input = file;
  }
  return arguments;
}

}  // namespace mullion::cli
