#include "editor/actions.h"

#include <algorithm>

#include "capture/mesh/part_edits.h"
#include "editor/commands.h"
#include "editor/editor.h"
#include "editor/finding.h"
#include "editor/mesh_parts.h"

namespace mullion::editor {
namespace {

using Actions = std::vector<Action>;
using Steps = std::vector<Step>;

const Steps shaping{Step::model, Step::design};

Action section(Action action) {
  action.starts_section = true;
  return action;
}

Action tool(const std::string& name, const std::string& text, const std::string& shortcut,
            const std::string& tip, const Steps& steps) {
  const std::string id = "tool." + name;
  return {id,    "Model",
          text,  shortcut,
          tip,   steps,
          false, [id](Editor& editor) { editor.setTool(id); },
          {},    [id](const Editor& editor) { return editor.toolId() == id; }};
}

Action command(Action action, std::function<void(Editor&)> run,
               std::function<bool(const Editor&)> enabled = {},
               std::function<bool(const Editor&)> checked = {}) {
  action.run = std::move(run);
  action.enabled = std::move(enabled);
  action.checked = std::move(checked);
  return action;
}

template <typename Value>
Action choice(Action action, Value Workspace::* setting, Value value) {
  return command(
      std::move(action), [=](Editor& editor) { editor.workspace().*setting = value; }, {},
      [=](const Editor& editor) { return editor.workspace().*setting == value; });
}

Action step(const std::string& name, const std::string& text, const std::string& tip, Step value) {
  return command(
      {"step." + name, "View", text, fmt::format("Ctrl+{}", static_cast<int>(value) + 1), tip},
      [=](Editor& editor) { editor.setStep(value); }, {},
      [=](const Editor& editor) { return editor.workspace().step == value; });
}

Actions fileActions() {
  return {
      {"file.new", "File", "New", "Ctrl+N", "Starts an empty project."},
      {"file.open", "File", "Open…", "Ctrl+O", "Opens a project, a style, a mesh or photos."},
      {"file.open_footprints", "File", "Dress Footprints…", "",
       "Raises a district from GeoJSON footprints, in styles from the shelf."},
      {"file.start_page", "File", "Start Page", "", "Shows the samples and recent projects."},
      section({"file.save", "File", "Save", "Ctrl+S", "Saves the project."}),
      {"file.save_as", "File", "Save As…", "Ctrl+Shift+S", "Saves the project under another name."},
      section({"file.add_photos",
               "File",
               "Add Photos…",
               "Ctrl+I",
               "Adds photos of the building.",
               {Step::photos}}),
      {"file.add_building", "File", "Add Photos as a New Building…", "",
       "Adds photos of another building, which is solved on its own and placed beside the others."},
      command({"file.relink",
               "File",
               "Relink Photos…",
               "",
               "Looks in a folder for photos that have moved.",
               {Step::photos}},
              {}, hasPhoto),
      section(command({"file.export", "File", "Export Model…", "Ctrl+E",
                       "Writes a model, a drawing or the cameras for another program."},
                      {}, hasBlocks)),
      command({"file.save_picture", "File", "Save Picture…", "Ctrl+Shift+E",
               "Writes the 3D view as a picture; in ink, also as SVG."},
              {}, hasBlocks),
      command({"file.save_style", "File", "Save Style As…", "",
               "Writes the building's style as a file."},
              {}, hasStyle),
      command({"file.shelve_style", "File", "Put Style on the Shelf", "",
               "Keeps the building's style for other projects."},
              {}, hasStyle),
      section({"file.quit", "File", "Quit", "Ctrl+Q", "Closes Mullion."})};
}

Actions editActions() {
  using Kind = Clipping::Kind;
  const auto copy = [](Kind kind) {
    return [kind](Editor& editor) { copyToClipboard(editor, kind); };
  };
  return {command(
              {"edit.undo", "Edit", "Undo", "Ctrl+Z", "Takes back the last step."},
              [](Editor& editor) { editor.session().undo(); },
              [](const Editor& editor) { return !editor.session().undoName().empty(); }),
          command(
              {"edit.redo", "Edit", "Redo", "Ctrl+Shift+Z", "Does it again."},
              [](Editor& editor) { editor.session().redo(); },
              [](const Editor& editor) { return !editor.session().redoName().empty(); }),
          section(command({"edit.copy_style",
                           "Edit",
                           "Copy Style",
                           "Ctrl+C",
                           "Copies the selected building's whole style, or the selected parts.",
                           {Step::design}},
                          copy(Kind::style), hasStyle)),
          command({"edit.copy_floor",
                   "Edit",
                   "Copy Floor",
                   "Ctrl+Shift+C",
                   "Copies the floor that was clicked.",
                   {Step::design}},
                  copy(Kind::floor), hasCell),
          command({"edit.copy_face",
                   "Edit",
                   "Copy Face",
                   "Ctrl+Alt+C",
                   "Copies the face that was clicked.",
                   {Step::design}},
                  copy(Kind::face), hasCell),
          command({"edit.copy_bay", "Edit", "Copy Bay", "", "Copies the bay that was clicked."},
                  copy(Kind::bay), hasCell),
          command({"edit.copy_roof", "Edit", "Copy Roof", "",
                   "Copies how the selected building is roofed."},
                  copy(Kind::roof), hasStyle),
          command({"edit.paste",
                   "Edit",
                   "Paste",
                   "Ctrl+V",
                   "Pastes a style, floor, face, bay or roof where you last clicked.",
                   {Step::design}},
                  pasteFromClipboard, hasBlocks),
          section(command({"edit.duplicate", "Edit", "Duplicate", "Ctrl+D",
                           "Copies the selected block or building."},
                          duplicateSelection, hasSelection)),
          command({"edit.hide", "Edit", "Hide or Show", "H",
                   "Hides the selected block or building, or shows it again."},
                  toggleHidden, hasSelection),
          command({"edit.delete", "Edit", "Delete", "Del",
                   "Deletes the selected mark, block or building; in Photos, the photo."},
                  deleteSelection, canDelete)};
}

Actions viewActions() {
  const auto from = [](double azimuth, double elevation) {
    return [=](Editor& editor) {
      editor.workspace().orbit().lookFrom(azimuth, elevation, editor.workspace().scene().bounds());
    };
  };
  return {
      step("photos", "Photos", "Add photos, and see how well each is solved.", Step::photos),
      step("model", "Model", "Draw blocks, and mark their edges in the photos.", Step::model),
      step("facade", "Facade", "Divide the faces into floors, windows and walls.", Step::facade),
      step("design", "Design", "Sketch buildings and paste styles on them.", Step::design),
      section(command({"view.frame", "View", "Frame Selection", "F",
                       "Fits the selection, or everything, in view."},
                      [](Editor& editor) { editor.workspace().frameSelection(); })),
      command({"view.front", "View", "From the Front", "1", "Looks at the front."}, from(0, 3)),
      command({"view.corner", "View", "From a Corner", "2", "Looks from the front right."},
              from(32, 20)),
      command({"view.top", "View", "From Above", "3", "Looks down on the plan."}, from(0, 88)),
      command({"view.through_photo",
               "View",
               "In the Photo",
               "0",
               "Looks through the open photo's camera; again, through the next. In Design, draws "
               "into that photo.",
               {Step::design}},
              lookThroughPhoto, hasSolvedPhoto),
      command({"view.second_photo",
               "View",
               "Two Photos",
               "Ctrl+T",
               "Opens a second photo beside the first.",
               {Step::model}},
              toggleSecondPhoto, hasPhoto,
              [](const Editor& editor) {
                return editor.workspace().photoIn(Pane::second_photo).has_value();
              }),
      section(choice({"look.photo", "View", "Photo Look", "", "Shows the style's pictures."},
                     &Workspace::look, Look::photo)),
      choice({"look.ink", "View", "Ink Look", "", "Shows a pen-and-ink drawing."}, &Workspace::look,
             Look::ink),
      choice({"look.labels", "View", "Labels Look", "",
              "Shows a colour for each group or kind of part."},
             &Workspace::look, Look::labels),
      choice({"look.rules", "View", "Rules Look", "", "Shows a colour for each rule."},
             &Workspace::look, Look::rules),
      choice({"look.clay", "View", "Clay Look", "", "Shows the shape alone."}, &Workspace::look,
             Look::clay),
      section(choice({"units.metres", "View", "Metres", "", "Shows and reads lengths in metres."},
                     &Workspace::units, Units::metres)),
      choice({"units.feet", "View", "Feet", "", "Shows and reads lengths in feet."},
             &Workspace::units, Units::feet),
      section({"view.dark", "View", "Dark Theme", "", "Switches between light and dark."})};
}

Actions toolActions() {
  const Steps facade{Step::facade};
  const Steps design{Step::design};
  return {
      section(tool("select", "Select", "V",
                   "Selects; drag the handles to push, pull, move and turn a block.", shaping)),
      tool("box", "Box", "B", "Draws a box on the ground or on a face.", shaping),
      tool("prism", "Prism", "P", "Draws a block on any outline.", shaping),
      tool("cylinder", "Cylinder", "C", "Draws a round block.", shaping),
      tool("gable", "Gable Roof", "G", "Puts a gabled roof on a block.", shaping),
      tool("hip", "Hip Roof", "Shift+G", "Puts a hipped roof on a block.", shaping),
      tool("pyramid", "Pyramid", "", "Puts a pointed roof on a block.", shaping),
      tool("cone", "Cone", "", "Puts a round, pointed roof on a block.", shaping),
      tool("mansard", "Mansard Roof", "", "Puts a mansard roof on a block.", shaping),
      section(tool("attach", "Attach", "A", "Keeps one block's face against another's.", shaping)),
      tool("align", "Align", "Shift+A", "Keeps one block's face flush with another's.", shaping),
      tool("measure", "Measure", "M", "Reads a length, with its uncertainty.", shaping),
      section(tool("footprint", "From the Air", "Shift+F",
                   "Finds a stepped building on a footprint that you click on an aerial photo.",
                   {Step::model})),
      tool("ground_lines", "Ground Lines", "",
           "Gives aerial photos their cameras, from four lines on the ground.", {Step::model}),
      tool("hall", "Hall", "", "Rebuilds a tiled hall or pavilion from its corners in one photo.",
           {Step::model}),
      tool("curved", "Curved", "", "Rebuilds a curved facade from its outline in one photo.",
           {Step::model}),
      section(
          tool("ground", "Ground", "D", "Paints the ground with grass, paving or road.", design)),
      tool("plant", "Plant", "U", "Sprays bushes and trees.", design),
      tool("erase", "Erase", "E", "Erases paint and plants.", design),
      tool("sun", "Light", "S", "Moves the sun, or the ink look's lamp.", design),
      tool("cell", "Draw Cell", "W", "Draws a box round a window or door, in the chosen group.",
           facade),
      tool("floor_line", "Floor Line", "L", "Adds a line between two floors.", facade),
      tool("column", "Column", "K", "Cuts a cell into columns.", facade),
      tool("row", "Row", "J", "Cuts a cell into rows.", facade),
      tool("repeat", "Repeat", "R", "Repeats a column evenly along the wall, or a floor up it.",
           facade),
      tool("paint", "Paint Group", "N", "Puts cells in the chosen group.", facade),
      tool("move_line", "Move Line", "T", "Moves a line; Shift and a click removes it.", facade),
      tool("copy_layout", "Copy Layout", "Y",
           "Gives the face that you click in the 3D view this layout.", facade),
      tool("brush", "Occlusion Brush", "O", "Brushes over what hides the wall; with Shift, erases.",
           facade)};
}

Actions partActions() {
  const auto part_tool = [](const std::string& name, const std::string& text,
                            const std::string& shortcut, const std::string& tip) {
    Action action = tool(name, text, shortcut, tip, {});
    action.menu = "Parts";
    action.enabled = hasMesh;
    return action;
  };
  const auto edit = [](const std::string& name,
                       void (*change)(mesh::Assembly&, const mesh::Indices&)) {
    return [=](Editor& editor) { editPieces(editor, name, change); };
  };
  const auto paste = [](bool everywhere) {
    return [=](Editor& editor) { pasteOnSelectedPieces(editor, everywhere); };
  };
  return {part_tool("parts", "Select Parts", "Q", "Selects parts of a mesh, and resizes them."),
          part_tool("split", "Split", "X", "Cuts parts along a line that you draw."),
          part_tool("add_part", "Add Part", "", "Puts the copied part where you click."),
          section(command({"parts.copy", "Parts", "Copy Part", "", "Copies the selected parts."},
                          copySelectedPieces, hasPieces)),
          command({"parts.paste", "Parts", "Paste Part", "",
                   "Puts the copy on the selected parts, turned to fit."},
                  paste(false), hasPieces),
          command({"parts.replace", "Parts", "Replace All", "",
                   "Puts the copy in the place of every part like the selected."},
                  paste(true), hasPieces),
          section(command(
              {"parts.join", "Parts", "Join", "Ctrl+G", "Makes the selected parts one rule."},
              edit("Join", mesh::joinPieces), hasSeveralPieces)),
          command({"parts.merge", "Parts", "Merge", "",
                   "Makes the selected parts one terminal, wherever they recur."},
                  edit("Merge", mesh::mergePieces), hasSeveralPieces),
          command({"parts.remove", "Parts", "Remove", "", "Takes the selected parts away."},
                  edit("Remove Part", mesh::removePieces), hasPieces)};
}

Actions modelActions() {
  const auto option = [](Action action, bool StyleOptions::* flag) {
    return command(
        std::move(action), [=](Editor& editor) { toggleStyleOption(editor, flag); }, hasBlocks,
        [=](const Editor& editor) { return styleOption(editor, flag); });
  };
  const auto solve = [](bool from_scratch) {
    return [=](Editor& editor) { solveAgain(editor, from_scratch); };
  };
  return {section(command(
              {"model.solve", "Model", "Solve", "F5", "Solves cameras and free parameters again."},
              solve(false), hasMarks)),
          command({"model.solve_from_scratch", "Model", "Solve from Scratch", "Shift+F5",
                   "Forgets every solved value, and solves."},
                  solve(true), hasMarks),
          command(
              {"model.solve_photos", "Model", "Solve Photos", "Ctrl+F5",
               "Finds cameras and blocks with no marks, or places the photos that have no camera."},
              [](Editor& editor) { editor.solvePhotos(); },
              [](const Editor& editor) { return !editor.document().photos.empty(); }),
          command(
              {"model.solve_added_photos", "Model", "Solve Photos When Added", "",
               "Does that by itself, unless it would replace your work."},
              [](Editor& editor) { editor.solves_added_photos = !editor.solves_added_photos; }, {},
              [](const Editor& editor) { return editor.solves_added_photos; }),
          command({"model.detach", "Model", "Detach Block", "",
                   "Frees the selected block from its attachments."},
                  detachSelection, isAttached),
          section(command(
              {"model.find_layout",
               "Model",
               "Find Layout",
               "F6",
               "Finds this wall's floors, windows and doors, and keeps what you have set.",
               {Step::facade}},
              [](Editor& editor) { findLayout(editor, false); }, canFindLayouts)),
          command(
              {"model.find_layouts", "Model", "Find All Layouts", "Shift+F6",
               "Does that for each wall that the photos show."},
              [](Editor& editor) { findLayout(editor, true); }, canFindLayouts),
          command({"model.elevation",
                   "Model",
                   "Use as Elevation",
                   "",
                   "Makes a styled building of a photo or drawing that is square on.",
                   {Step::photos}},
                  useAsElevation, showsUnsolvedPhoto),
          section(command({"model.colour_key",
                           "Model",
                           "Colour Key",
                           "",
                           "The other photos are matched to this one's colours.",
                           {Step::photos, Step::facade}},
                          toggleColourKey, hasPhoto, isColourKey)),
          option({"model.find_occluders",
                  "Model",
                  "Replace Occluders",
                  "",
                  "Replaces what differs from its group, such as bushes.",
                  {Step::facade}},
                 &StyleOptions::find_occluders),
          option({"model.equalise",
                  "Model",
                  "Equalise Colours",
                  "",
                  "Takes exposure and shade out of the photos.",
                  {Step::facade}},
                 &StyleOptions::equalise),
          command({"model.recapture", "Model", "Restore Captured Style", "",
                   "Captures the style anew, in place of a pasted or edited one."},
                  restoreCapturedStyle, hasLayouts),
          {"help.search", "Help", "Search Commands…", "Ctrl+K", "Finds any command by its name."},
          {"help.keys", "Help", "Keys and Mouse", "F1", "Lists the shortcuts."},
          {"help.about", "Help", "About Mullion", "", "Shows the version and the credits."}};
}

}  // namespace

const std::vector<Action>& actions() {
  static const Actions all = [] {
    Actions table;
    for (const Actions& part : {fileActions(), toolActions(), editActions(), viewActions(),
                                modelActions(), partActions()}) {
      table.insert(table.end(), part.begin(), part.end());
    }
    return table;
  }();
  return all;
}

const Action& actionById(std::string_view id) {
  const auto found = std::ranges::find(actions(), id, &Action::id);
  if (found == actions().end()) {
    fail("there is no action '{}'", id);
  }
  return *found;
}

}  // namespace mullion::editor
