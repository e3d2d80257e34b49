#include "editor/actions.h"

#include <algorithm>

#include "editor/commands.h"
#include "editor/editor.h"
#include "editor/finding.h"
#include "editor/mode.h"

namespace mullion::editor {
namespace {

using Actions = std::vector<Action>;

template <typename Value>
Action choice(Action action, Value Workspace::* setting, Value value) {
  return command(
      std::move(action), [=](Editor& editor) { editor.workspace().*setting = value; }, {},
      [=](const Editor& editor) { return editor.workspace().*setting == value; });
}

Action step(const std::string& name, const std::string& text, const std::string& tip, Step value) {
  Action action = command(
      {"step." + name, "View", text, fmt::format("Ctrl+{}", static_cast<int>(value) + 1), tip},
      [=](Editor& editor) { editor.setStep(value); }, {},
      [=](const Editor& editor) { return editor.workspace().step == value; });
  action.step = value;
  return action;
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
              {"edit.redo", "Edit", "Redo", "Ctrl+Shift+Z", "Makes the undone step again."},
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
               "Solves photos as they are added. Your own blocks and marks are kept."},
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
               "Finds the floors, windows and doors of each wall that the photos show."},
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
                           "Colour Reference",
                           "",
                           "Matches the other photos' colours to this photo's.",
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

Actions modeActions() {
  Actions rows;
  const std::vector<std::unique_ptr<Mode>> modes = makeModes();
  for (std::size_t index = 0; index < modes.size(); ++index) {
    for (Action& action : modes[index]->actions()) {
      action.mode = index;
      rows.push_back(std::move(action));
    }
  }
  return rows;
}

}  // namespace

Action section(Action action) {
  action.starts_section = true;
  return action;
}

Action command(Action action, std::function<void(Editor&)> run,
               std::function<bool(const Editor&)> enabled,
               std::function<bool(const Editor&)> checked) {
  action.run = std::move(run);
  action.enabled = std::move(enabled);
  action.checked = std::move(checked);
  return action;
}

Action toolAction(ToolId id, const std::string& text, const std::string& shortcut,
                  const std::string& tip, const std::vector<Step>& toolbars,
                  ToolFactories factories) {
  Action action = command(
      {std::string(id.action), "Model", text, shortcut, tip, toolbars},
      [id](Editor& editor) { editor.setTool(id); }, {},
      [id](const Editor& editor) { return editor.tool() == id; });
  action.tool = std::move(factories);
  return action;
}

std::vector<Action> inSubmenu(const std::string& name, std::vector<Action> rows) {
  for (Action& action : rows) {
    action.submenu = name;
  }
  return rows;
}

const std::vector<Action>& actions() {
  static const Actions all = [] {
    Actions table;
    for (const Actions& part :
         {fileActions(), modeActions(), editActions(), viewActions(), modelActions()}) {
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
