#include "app/action_set.h"

#include <QAction>
#include <QFile>

#include "app/dialogs.h"
#include "app/documents.h"
#include "app/theme.h"
#include "editor/actions.h"

namespace mullion::app {
namespace {

/// The others would act on a document that cannot be seen.
bool worksOnStartPage(const editor::Action& action) {
  constexpr std::array prefixes{
      "file.new", "file.open", "file.add_photos", "file.start_page", "file.quit",
      "step.",    "units.",    "view.dark",       "help.",           "model.solve_added_photos"};
  return std::ranges::any_of(prefixes,
                             [&](const char* prefix) { return action.id.starts_with(prefix); });
}

}  // namespace

ActionSet::ActionSet(Context& context, QWidget* window) : context_(context) {
  const std::map<std::string, std::function<void()>> commands = windowCommands(window);
  for (const editor::Action& action : editor::actions()) {
    auto* made = new QAction(qt(action.text), window);
    made->setObjectName(qt(action.id));
    made->setShortcut(QKeySequence(qt(action.shortcut)));
    made->setCheckable(action.checked || action.id == "view.dark");
    made->setToolTip(qt(action.text +
                        (action.shortcut.empty() ? "" : "  (" + action.shortcut + ")") + "\n" +
                        action.tip));
    if (QFile::exists(":/icons/" + made->objectName() + ".svg")) {
      made->setIcon(iconNamed(made->objectName()));
      made->setIconVisibleInMenu(false);
    }
    made->setIconText(made->text().remove("…").remove(" Roof"));
    const std::function<void()> run = action.run
                                          ? [&context, &action] { context.editor.run(action.id); }
                                          : commands.at(action.id);
    QObject::connect(made, &QAction::triggered, window, [&context, &action, run] {
      if (action.step) {
        context.documents.shows_start_page = false;
      }
      if (!action.enabled || action.enabled(context.editor)) {
        run();
      }
      context.changed();
    });
    window->addAction(made);
    actions_[action.id] = made;
  }
}

std::map<std::string, std::function<void()>> ActionSet::windowCommands(QWidget* window) const {
  Documents* documents = &context_.documents;
  return {{"file.new",
           [=, this] {
             documents->startNew(context_.editor.workspace().step == editor::Step::design
                                     ? editor::Step::design
                                     : editor::Step::photos);
           }},
          {"file.open", [=] { documents->chooseAndOpen(); }},
          {"file.open_footprints", [=] { documents->chooseFootprints(); }},
          {"file.start_page", [=] { documents->shows_start_page = true; }},
          {"file.save", [=] { documents->save(); }},
          {"file.save_as", [=] { documents->saveAs(); }},
          {"file.add_photos", [=] { documents->addPhotos(); }},
          {"file.add_building", [=] { documents->addPhotosAsBuilding(); }},
          {"file.relink", [=] { documents->relinkPhotos(); }},
          {"file.export", [=] { documents->exportModel(); }},
          {"file.save_picture", [=] { documents->savePicture(); }},
          {"file.save_style", [=] { documents->saveStyleAs(); }},
          {"file.shelve_style", [=] { documents->shelveStyle(); }},
          {"file.quit", [=] { window->close(); }},
          {"view.dark", [] { applyTheme(!theme().is_dark); }},
          {"help.search", [=] { showCommandSearch(window); }},
          {"help.keys", [=] { showPage(window, "Keys and Mouse", qt(editor::keysPage())); }},
          {"help.about", [=, this] { showAbout(window, qt(context_.editor.document().credit)); }}};
}

void ActionSet::refresh() const {
  const editor::Editor& editor = context_.editor;
  const bool on_start_page = context_.documents.shows_start_page;
  for (const editor::Action& action : editor::actions()) {
    QAction* shown = actions_.at(action.id);
    shown->setEnabled((!on_start_page || worksOnStartPage(action)) &&
                      (!action.enabled || action.enabled(editor)));
    if (action.checked) {
      shown->setChecked(action.checked(editor) && !(on_start_page && action.step));
    }
  }
  actions_.at("view.dark")->setChecked(theme().is_dark);
  actions_.at("edit.undo")->setText(qt("Undo " + editor.session().undoName()).trimmed());
  actions_.at("edit.redo")->setText(qt("Redo " + editor.session().redoName()).trimmed());
}

}  // namespace mullion::app
