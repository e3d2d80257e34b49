#include <QBoxLayout>

#include "app/form.h"
#include "app/panels.h"
#include "capture/survey/measure.h"
#include "capture/survey/survey.h"
#include "document/captures.h"
#include "document/edits/block_edits.h"

namespace mullion::app {
namespace {

/// Finds one of a block's expressions.
using Field = std::function<Expression&(Block&)>;

class Properties : public PanelWidget {
 public:
  explicit Properties(Context& context) : PanelWidget(context) {
    makeSection("Properties")->addWidget(form_);
  }

  void refresh() override {
    if (!isStale()) {
      return;
    }
    const editor::Selection& selection = workspace().selection();
    if (!selection.building) {
      if (form_->restart("nothing")) {
        setHeading("Properties");
        form_->addHint(
            "Select a block to type its size, as 12 or 30 cm, or a formula such as 2*depth.");
      }
    } else if (selection.block.empty()) {
      if (form_->restart(QString::number(*selection.building))) {
        addBuildingFields();
      }
    } else {
      block_ = blockNamed(*building(), selection.block);
      if (form_->restart(
              qt(fmt::format("{} {} {} {} {} {} {}", *selection.building, block_.name,
                             block_kinds[block_.kind], block_.attachments.size(), cornerCount(),
                             block_.inset.has_value(), block_.cap.has_value())))) {
        addBlockFields();
      }
    }
    form_->readValues();
  }

 private:
  std::size_t cornerCount() const {
    return block_.footprint.empty() ? 0 : block_.footprint.front().size();
  }

  void editBlock(const std::string& step, const std::function<void(Building&, Block&)>& change) {
    editBuilding(step,
                 [&](Building& building) { change(building, blockNamed(building, block_.name)); });
  }

  QString valueOf(const Expression& expression, bool is_length) const {
    const Massing& massing = building()->massing;
    const double value = expression.evaluate(parameterValues(massing.parameters));
    if (!is_length) {
      return QString::number(value, 'f', 1) + "°";
    }
    const survey::SurveyReport* report = editor().session().reportOf(*building());
    const bool is_measured = report != nullptr && !building()->marks.empty() &&
                             std::cmp_equal(report->covariance.rows(), massing.parameters.size());
    std::optional<double> deviation =
        is_measured ? survey::measure(expression, massing, report->covariance).deviation
                    : std::nullopt;
    // Neither an estimated scale nor what no mark fixes may pass for measured.
    if (!building()->marks.empty() && !expression.names().empty() &&
        (!captureOf(editor().document(), building()->capture).scale_basis.empty() ||
         (is_measured && !deviation))) {
      return "≈ " + qt(editor::lengthText(value, workspace().units));
    }
    return qt(
        editor::lengthText(value, workspace().units, deviation > 0.0 ? deviation : std::nullopt));
  }

  void addExpression(const QString& name, const Field& field, bool is_length = true) {
    const auto set = [=, this](const std::string& text) {
      editBlock("Set " + titled(name.toStdString()).toStdString(),
                [&](Building& building, Block& block) {
                  typeExpression(building, field(block), text,
                                 is_length ? editor::unitLength(workspace().units) : 1);
                });
    };
    const auto get = [=, this] {
      const QString text = qt(field(block_).text());
      bool is_number = false;
      const double number = text.toDouble(&is_number);
      // A bare number is read in the chosen units, so it is shown in them.
      return is_number
                 ? QString::number(number / (is_length ? editor::unitLength(workspace().units) : 1))
                 : text;
    };
    form_->addText(
        name, get, set, [=, this] { return valueOf(field(block_), is_length); },
        is_length ? "A length (12, 30 cm, 12' 6\") or a formula (2 * depth)"
                  : "Degrees, anticlockwise");
  }

  void addBuildingFields() {
    setHeading("Building");
    form_->addText(
        "name", [this] { return qt(building()->name); },
        [this](const std::string& name) {
          editBuilding("Rename", [&](Building& building) { building.name = name; });
        });
    form_->addFact("size", [this] {
      const Box3 bounds = boundsOf(solidsOf(*building()));
      const auto side = [&](int axis) {
        return editor::lengthText(bounds.isEmpty() ? 0 : bounds.sizes()[axis], workspace().units);
      };
      return qt(fmt::format("{} × {} × {}", side(0), side(1), side(2)));
    });
    form_->addFact("style", [this] {
      const StyleBinding& style = building()->style;
      return style ? QString("%1 rules, %2 terminals")
                         .arg(style->ruleCount())
                         .arg(style->terminals()->size())
                   : "None yet";
    });
    form_->addHint("Select one of its blocks to change its size.");
  }

  void addBlockFields() {
    setHeading(titled(block_kinds[block_.kind]) + " block");
    form_->addText(
        "name", [this] { return qt(block_.name); },
        [this](const std::string& name) {
          const editor::Selection renamed{.building = workspace().activeBuilding(), .block = name};
          if (editBuilding("Rename",
                           [&](Building& building) { renameBlock(building, block_.name, name); })) {
            select(renamed);
          }
        });
    constexpr std::array sides{"width", "depth", "height"};
    for (std::size_t axis = block_.kind == BlockKind::prism ? 2 : 0; axis < 3; ++axis) {
      addExpression(sides[axis], [=](Block& block) -> Expression& { return block.size[axis]; });
    }
    addKindFields();
    constexpr std::array axes{"x", "y", "z"};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      addExpression(axes[axis], [=](Block& block) -> Expression& { return block.position[axis]; });
    }
    addExpression("turn", [](Block& block) -> Expression& { return block.turn; }, false);
    form_->addTick(
        "plain", "No floors or windows", [this] { return block_.plain; },
        [this](bool plain) {
          editBlock("Set Plain", [&](Building&, Block& block) { block.plain = plain; });
        });
    addAttachments();
    for (std::size_t corner = 0; corner < cornerCount(); ++corner) {
      for (std::size_t axis = 0; axis < 2; ++axis) {
        addExpression(
            QString("corner_%1_%2").arg(corner + 1).arg(axes[axis]),
            [=](Block& block) -> Expression& { return block.footprint.front()[corner][axis]; });
      }
    }
  }

  void addKindFields() {
    if (block_.inset) {
      addExpression("inset", [](Block& block) -> Expression& { return *block.inset; });
    }
    if (block_.cap) {
      addExpression("cap", [](Block& block) -> Expression& { return *block.cap; });
    }
    if (block_.kind == BlockKind::cylinder || block_.kind == BlockKind::cone) {
      form_->addText(
          "sides", [this] { return QString::number(block_.sides); },
          [this](const std::string& text) {
            editBlock("Set Sides", [&](Building&, Block& block) {
              bool is_number = false;
              block.sides = qt(text).toInt(&is_number);
              if (!is_number) {
                fail("'{}' is not a whole number of sides", text);
              }
            });
          });
    }
  }

  void addAttachments() {
    if (block_.attachments.empty()) {
      return;
    }
    form_->addFact("held", [this] {
      QStringList lines;
      for (const Attachment& held : block_.attachments) {
        lines.append(qt(fmt::format("{} {} {} of {}", held.own_face,
                                    held.flush ? "flush with" : "against", held.face, held.block)));
      }
      return lines.join('\n');
    });
    form_->addButton("Detach", [this] {
      editor().run("model.detach");
      context().changed();
    });
  }

  Form* form_ = new Form;
  /// A copy of the one that is shown.
  Block block_;
};

}  // namespace

PanelWidget* makeProperties(Context& context) {
  return new Properties(context);
}

}  // namespace mullion::app
