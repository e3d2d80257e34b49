#include <QBoxLayout>
#include <QLabel>
#include <QToolButton>

#include "app/panels.h"
#include "app/table.h"
#include "document/edits/style_edits.h"
#include "editor/floor_advice.h"

namespace mullion::app {
namespace {

/// The rows run from the top floor down, as the building stands.
class StyleFloors : public PanelWidget {
 public:
  explicit StyleFloors(Context& context)
      : PanelWidget(context),
        table_(new Table(
            makeSection("Floors"), "style_floors", {"Floor", "Height", "Repeat"},
            "Once a building has a style, reorder its floors here and choose which repeat.")),
        up_(addHeadingButton("up", "Move the floor up", [this] { moveTo(*chosen_ + 1); })),
        down_(addHeadingButton("down", "Move the floor down", [this] { moveTo(*chosen_ - 1); })),
        remove_(addHeadingButton("remove", "Remove the floor", [this] {
          editStyle("Remove Floor",
                    [&](const Style& style) { return withoutFloor(style, *chosen_); });
          chosen_.reset();
          enableButtons();
        })) {
    advice_->setObjectName("floor_advice");
    advice_->setWordWrap(true);
    advice_->setContentsMargins(10, 2, 10, 6);
    layout()->addWidget(advice_);
    table_->on_chosen = [this](std::size_t row) {
      chosen_ = flipped(row);
      select({.building = workspace().activeBuilding(), .rule = floors_[*chosen_].name});
    };
    table_->on_ticked = [this](std::size_t row, bool repeats) {
      editStyle("Choose Which Floors Repeat", [&](const Style& style) {
        return withFloorRepeating(style, flipped(row), repeats);
      });
    };
  }

  void refresh() override {
    if (!isStale()) {
      return;
    }
    const Style* style = building() != nullptr && building()->style ? &*building()->style : nullptr;
    if (const std::string text = style != nullptr ? style->text() : "";
        std::exchange(text_, text) != text) {
      floors_ = style != nullptr ? floorsOf(*style) : std::vector<FloorEntry>();
    }
    chosen_ = chosen_ < floors_.size() ? chosen_ : std::nullopt;
    std::vector<TableRow> rows;
    for (std::size_t row = 0; row < floors_.size(); ++row) {
      const FloorEntry& floor = floors_[flipped(row)];
      rows.push_back(
          {.texts = {qt(floor.name), qt(editor::lengthText(floor.height_m, workspace().units))},
           .tick = floor.is_storey ? std::optional(floor.repeats) : std::nullopt,
           .tip = qt(floor.name)});
    }
    table_->showRows(rows, chosen_ ? std::optional(flipped(*chosen_)) : std::nullopt);
    const std::optional<double> more_m =
        style != nullptr ? editor::heightToNextFloor(*building()) : std::nullopt;
    advice_->setVisible(more_m.has_value());
    advice_->setText(qt(editor::lengthText(more_m.value_or(0), workspace().units)) +
                     " higher, it gains a floor.");
    enableButtons();
  }

 private:
  std::size_t flipped(std::size_t index) const { return floors_.size() - 1 - index; }

  void enableButtons() {
    up_->setEnabled(chosen_ && *chosen_ + 1 < floors_.size());
    down_->setEnabled(chosen_ && *chosen_ > 0);
    remove_->setEnabled(chosen_ && floors_.size() > 1);
  }

  bool editStyle(const std::string& name, const std::function<Style(const Style&)>& change) {
    return editBuilding(name, [&](Building& building) {
      building.style = building.style.edited(change(building.style.value()));
    });
  }

  void moveTo(std::size_t place) {
    if (editStyle("Move Floor",
                  [&](const Style& style) { return withFloorMoved(style, *chosen_, place); })) {
      chosen_ = place;
      enableButtons();
    }
  }

  Table* table_;
  QToolButton* up_;
  QToolButton* down_;
  QToolButton* remove_;
  QLabel* advice_ = makeLabel({}, "value");
  std::string text_;
  std::vector<FloorEntry> floors_;
  std::optional<std::size_t> chosen_;
};

}  // namespace

PanelWidget* makeStyleFloors(Context& context) {
  return new StyleFloors(context);
}

}  // namespace mullion::app
