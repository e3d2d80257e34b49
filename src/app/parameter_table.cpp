#include "app/panels.h"
#include "app/table.h"
#include "document/captures.h"
#include "document/edits/block_edits.h"

namespace mullion::app {
namespace {

class ParameterTable : public PanelWidget {
 public:
  explicit ParameterTable(Context& context)
      : PanelWidget(context),
        table_(new Table(makeSection("Parameters"), "parameters", {"Name", "Value", "±", "Free"},
                         "A block's dimensions are listed here. The solve finds the free ones; "
                         "type one that you know to set the scale.")) {
    table_->editable_columns = 2;
    table_->on_typed = [this](std::size_t row, int column, const std::string& text) {
      editBuilding(column == 0 ? "Rename Parameter" : "Set Parameter", [&](Building& building) {
        const std::string name = building.massing.parameters.at(row).name;
        if (column == 0) {
          renameParameter(building, name, text);
        } else {
          typeParameter(building, name, text, editor::unitLength(workspace().units));
        }
      });
    };
    table_->on_ticked = [this](std::size_t row, bool is_free) {
      editBuilding(is_free ? "Free Parameter" : "Hold Parameter", [&](Building& building) {
        Parameter& parameter = building.massing.parameters.at(row);
        parameter.free = is_free;
        parameter.deviation.reset();
      });
    };
  }

  void refresh() override {
    if (!isStale()) {
      return;
    }
    std::vector<TableRow> rows;
    if (const Building* shown = building()) {
      const NamedValues values = parameterValues(shown->massing.parameters);
      for (const Parameter& parameter : shown->massing.parameters) {
        rows.push_back(rowOf(parameter, values.at(parameter.name)));
      }
    }
    table_->showRows(rows, std::nullopt);
  }

 private:
  TableRow rowOf(const Parameter& parameter, double value) const {
    const editor::Units units = workspace().units;
    TableRow row{{qt(parameter.name), qt(editor::lengthText(value, units)), ""}};
    if (parameter.formula) {
      row.tip = qt(parameter.name + " = " + parameter.formula->text());
      return row;
    }
    row.tick = parameter.free;
    if (!parameter.free) {
      row.tip = "Known: the solve keeps it.";
    } else if (parameter.deviation &&
               !captureOf(editor().document(), building()->capture).scale_basis.empty()) {
      row.texts[2] = "≈";
      row.tip = "The scale is an estimate until you type one true length.";
    } else if (parameter.deviation) {
      row.texts[2] = QString::number(*parameter.deviation / editor::unitLength(units), 'f', 3);
      row.tip = "Measured from the marks, with one standard deviation.";
    } else {
      row.texts[2] = "open";
      row.tip = "No mark fixes it yet.";
    }
    row.tip = qt(parameter.name) + "\n" + row.tip + " Double-click to type a length or a formula.";
    return row;
  }

  Table* table_;
};

}  // namespace

PanelWidget* makeParameterTable(Context& context) {
  return new ParameterTable(context);
}

}  // namespace mullion::app
