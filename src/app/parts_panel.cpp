#include <QBoxLayout>
#include <QToolButton>

#include "app/form.h"
#include "app/panels.h"
#include "document/edits/block_edits.h"
#include "editor/parts/mesh_parts.h"
#include "editor/parts/parts_mode.h"
#include "workflows/mesh_building.h"

namespace mullion::app {
namespace {

/// For a building from a mesh: the commands on its parts, their label, and how its file was read.
class PartsPanel : public PanelWidget {
 public:
  explicit PartsPanel(Context& context) : PanelWidget(context) {
    QBoxLayout* section = makeSection("Parts");
    auto* buttons = new QGridLayout;
    buttons->setContentsMargins(6, 0, 6, 0);
    buttons->setSpacing(1);
    int count = 0;
    for (const editor::Action& action : workspace().mode<editor::PartsMode>().actions()) {
      QToolButton* button = makeButton(context.action(qt(action.id)), Qt::ToolButtonTextOnly);
      button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
      buttons->addWidget(button, count / 3, count % 3);
      ++count;
    }
    section->addLayout(buttons);
    section->addWidget(form_);
  }

  void refresh() override {
    if (!editor::hasMesh(editor())) {
      return;
    }
    if (form_->restart(editor::hasPieces(editor()) ? "pieces" : "building")) {
      if (editor::hasPieces(editor())) {
        fillForPieces();
      } else {
        fillForBuilding();
      }
    }
    form_->readValues();
  }

 private:
  /// Of the first that is selected.
  Terminal terminal() const {
    const editor::Selection& selection = workspace().selection();
    if (selection.pieces.empty()) {
      return {};
    }
    const Elements& model = *workspace().scene().buildings()[selection.building.value()].model;
    return (*model.terminals)[model.instances.at(selection.pieces.front()).terminal];
  }

  void relabel(const std::string& name, CellKind kind) {
    if (editor::hasPieces(editor())) {
      editor::relabelSelectedPieces(editor(), name, kind);
    }
    context().changed();
  }

  void addOption(const QString& name, const QStringList& choices,
                 bool editor::PartsMode::* option) {
    form_->addChoice(
        name, choices, [=, this] { return workspace().mode<editor::PartsMode>().*option ? 0 : 1; },
        [=, this](int index) { workspace().mode<editor::PartsMode>().*option = index == 0; });
  }

  void fillForPieces() {
    form_->addText(
        "label", [this] { return qt(terminal().name); },
        [this](const std::string& name) { relabel(name, terminal().kind); },
        [this] { return QString("× %1").arg(workspace().selection().pieces.size()); },
        "A new name sets these apart; another label's name makes them that.");
    form_->addChoice(
        "kind", choicesOf(cell_kinds), [this] { return static_cast<int>(terminal().kind); },
        [this](int index) { relabel(terminal().name, static_cast<CellKind>(index)); });
    addOption("paste", {"Replace", "Insert"}, &editor::PartsMode::paste_replaces);
    addOption("fit", {"Fill with copies", "Stretch one"}, &editor::PartsMode::paste_fills);
  }

  source::FromMesh origin() const { return workflows::meshSourceOf(*building()); }

  void fillForBuilding() {
    form_->addFact("size", [this] {
      const Vec3 size = building()->style->ownSize().value_or(Vec3::Zero());
      const auto text = [&](int axis) { return editor::lengthText(size[axis], workspace().units); };
      return qt(text(0) + " × " + text(2) + " × " + text(1));
    });
    form_->addText(
        "unit", [this] { return QString::number(origin().metres_per_unit); },
        [this](const std::string& text) {
          editBuilding("Unit", [&](Building& edited) {
            workflows::reinterpret(edited,
                                   {parseTyped(text, 1).evaluate(NamedValues()), origin().is_z_up});
          });
        },
        [] { return "metres"; }, "What one unit of the file is, such as 1 cm or 1 ft.");
    form_->addChoice(
        "up", {"Y", "Z"}, [this] { return origin().is_z_up ? 1 : 0; },
        [this](int index) {
          editBuilding("Up Axis", [&](Building& edited) {
            workflows::reinterpret(edited, {origin().metres_per_unit, index == 1});
          });
        });
  }

  Form* form_ = new Form;
};

}  // namespace

PanelWidget* makePartsPanel(Context& context) {
  return new PartsPanel(context);
}

}  // namespace mullion::app
