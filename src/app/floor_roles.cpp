#include <QBoxLayout>

#include "app/form.h"
#include "app/panels.h"
#include "document/edits/group_edits.h"

namespace mullion::app {
namespace {

class FloorRoles : public PanelWidget {
 public:
  explicit FloorRoles(Context& context) : PanelWidget(context) {
    makeSection("Floors")->addWidget(form_);
  }

  void refresh() override {
    if (!isStale()) {
      return;
    }
    const std::vector<Floor> floors =
        building() != nullptr ? building()->facades.floors : std::vector<Floor>();
    QString key;
    for (const Floor& floor : floors) {
      key += qt(floor.name) + '\n';
    }
    if (form_->restart(key)) {
      for (std::size_t index = floors.size(); index-- > 0;) {
        form_->addChoice(
            qt(floors[index].name), choicesOf(floor_roles),
            [=, this] { return static_cast<int>(floorRolesOf(building()->facades)[index]); },
            [=, this](int role) { setRole(index, static_cast<FloorRole>(role)); });
      }
      form_->addHint(floors.empty()
                         ? "Choose Floor Line (L), then click on the face between two floors."
                         : "A taller building gets more of the repeating floors. A base and a trim "
                           "keep their height.");
    }
    form_->readValues();
  }

 private:
  void setRole(std::size_t floor, FloorRole role) {
    editBuilding("Set Floor's Role",
                 [&](Building& building) { building.facades.floors.at(floor).role = role; });
  }

  Form* form_ = new Form;
};

}  // namespace

PanelWidget* makeFloorRoles(Context& context) {
  return new FloorRoles(context);
}

}  // namespace mullion::app
