#include <QBoxLayout>
#include <QToolButton>

#include "app/form.h"
#include "app/overlay_painter.h"
#include "app/panels.h"
#include "app/table.h"
#include "document/edits/block_edits.h"
#include "document/edits/group_edits.h"
#include "editor/layout/layout_mode.h"

namespace mullion::app {
namespace {

/// What the list of groups and the chosen group's fields have in common.
class GroupPanel : public PanelWidget {
 protected:
  using PanelWidget::PanelWidget;

  /// Reads the palette anew, and returns the chosen group's place in it.
  std::optional<std::size_t> readGroups() {
    groups_ = building() != nullptr ? paletteOf(*building()) : std::vector<Group>();
    auto found =
        std::ranges::find(groups_, workspace().mode<editor::LayoutMode>().group, &Group::name);
    // Another building's palette has other names; windows are what one draws first.
    if (found == groups_.end() && !groups_.empty()) {
      found = std::ranges::find(groups_, CellKind::window, &Group::kind);
      found = found == groups_.end() ? groups_.begin() : found;
      workspace().mode<editor::LayoutMode>().group = found->name;
    }
    return found != groups_.end() ? std::optional<std::size_t>(found - groups_.begin())
                                  : std::nullopt;
  }

  const std::vector<Group>& groups() const { return groups_; }

  void rename(const std::string& name, const std::string& new_name) {
    if (editBuilding("Rename Group",
                     [&](Building& building) { renameGroup(building, name, new_name); })) {
      workspace().mode<editor::LayoutMode>().group = new_name;
    }
  }

 private:
  std::vector<Group> groups_;
};

class GroupPalette : public GroupPanel {
 public:
  explicit GroupPalette(Context& context)
      : GroupPanel(context),
        table_(new Table(makeSection("Groups"), "groups", {"", ""},
                         "Cells that are alike form a group. Draw a block in Model first.")),
        add_(addHeadingButton("add", "Add a group like the chosen one", [this] { add(); })),
        remove_(addHeadingButton("remove", "Delete the chosen group", [this] {
          editBuilding("Delete Group", [&](Building& building) {
            deleteGroup(building, workspace().mode<editor::LayoutMode>().group);
          });
        })) {
    table_->on_chosen = [this](std::size_t row) {
      workspace().mode<editor::LayoutMode>().group = groups().at(row).name;
      this->context().changed();
    };
    table_->on_typed = [this](std::size_t row, int, const std::string& name) {
      rename(groups().at(row).name, name);
    };
  }

  void refresh() override {
    if (!isStale()) {
      return;
    }
    chosen_ = readGroups();
    std::vector<TableRow> rows;
    rows.reserve(groups().size());
    for (const Group& group : groups()) {
      rows.push_back({.texts = {qt(group.name), titled(cell_kinds[group.kind])},
                      .colour = qt(editor::groupColour(rows.size())),
                      .tip = "Click to draw and paint with it; double-click to rename it."});
    }
    table_->showRows(rows, chosen_);
    add_->setEnabled(building() != nullptr);
    remove_->setEnabled(chosen_.has_value());
  }

 private:
  void add() {
    std::string name;
    const Group model = chosen_ ? groups()[*chosen_] : usualGroups().front();
    if (editBuilding("Add Group", [&](Building& building) { name = addGroup(building, model); })) {
      workspace().mode<editor::LayoutMode>().group = name;
    }
  }

  Table* table_;
  QToolButton* add_;
  QToolButton* remove_;
  std::optional<std::size_t> chosen_;
};

class GroupDetails : public GroupPanel {
 public:
  explicit GroupDetails(Context& context) : GroupPanel(context) {
    makeSection("Chosen group")->addWidget(form_);
  }

  void refresh() override {
    if (!isStale()) {
      return;
    }
    const std::optional<std::size_t> chosen = readGroups();
    group_ = chosen ? groups()[*chosen] : Group();
    relief_ = chosen ? reliefOf(*building(), group_) : Relief();
    if (form_->restart(qt(group_.name))) {
      if (chosen) {
        addFields();
      } else {
        form_->addHint("Choose a group above to draw and paint cells with it.");
      }
    }
    form_->readValues();
  }

 private:
  void editGroup(const std::function<void(Group&)>& change) {
    editBuilding("Change Group",
                 [&](Building& building) { change(groupNamed(building, group_.name)); });
  }

  /// Typing one length keeps the others as they are shown.
  void addRelief(const QString& name, const std::function<double(const Relief&)>& get,
                 const std::function<void(Relief&, double)>& set, const QString& tip) {
    const auto type = [=, this](const std::string& text) {
      editGroup([&](Group& group) {
        group.relief = relief_;
        set(*group.relief,
            parseTyped(text, editor::unitLength(workspace().units)).evaluate(NamedValues()));
      });
    };
    form_->addText(
        name, [=, this] { return qt(editor::lengthText(get(relief_), workspace().units)); }, type,
        {}, tip);
  }

  void addReliefFields() {
    form_->addTick(
        "relief", "Estimated from the photos", [this] { return !group_.relief; },
        [this](bool is_estimated) {
          editGroup([&](Group& group) {
            group.relief = is_estimated ? std::nullopt : std::optional(relief_);
          });
        });
    addRelief(
        "depth", &Relief::depth_m, [](Relief& relief, double length) { relief.depth_m = length; },
        "How far it stands out of the wall; negative if it is recessed. It is estimated "
        "only where two photos show a cell from different sides.");
    addRelief(
        "flare", &Relief::flare_m, [](Relief& relief, double length) { relief.flare_m = length; },
        "How much further its top stands out, as a cornice's does; negative for steps");
    addRelief("recess", recessOf, setRecess,
              "How far a window's or a door's opening lies behind its surround");
  }

  void addFields() {
    form_->addText(
        "group", [this] { return qt(group_.name); },
        [this](const std::string& name) { rename(group_.name, name); });
    form_->addChoice(
        "kind", choicesOf(cell_kinds), [this] { return static_cast<int>(group_.kind); },
        [this](int kind) {
          editGroup([&](Group& group) { group.kind = static_cast<CellKind>(kind); });
        });
    form_->addChoice(
        "sizing", choicesOf(sizing_names), [this] { return static_cast<int>(group_.sizing); },
        [this](int sizing) {
          editGroup([&](Group& group) { group.sizing = static_cast<Sizing>(sizing); });
        });
    form_->addTick(
        "diffuse", "Looks the same from all sides", [this] { return group_.diffuse; },
        [this](bool diffuse) { editGroup([&](Group& group) { group.diffuse = diffuse; }); });
    addReliefFields();
  }

  Form* form_ = new Form;
  Group group_;
  Relief relief_;
};

}  // namespace

PanelWidget* makeGroupPalette(Context& context) {
  return new GroupPalette(context);
}

PanelWidget* makeGroupDetails(Context& context) {
  return new GroupDetails(context);
}

}  // namespace mullion::app
