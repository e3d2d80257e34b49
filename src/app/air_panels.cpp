#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QToolButton>

#include "app/file_dialogs.h"
#include "app/form.h"
#include "app/panels.h"
#include "app/table.h"
#include "app/theme.h"
#include "document/captures.h"
#include "document/edits/block_edits.h"
#include "editor/aerial/aerial_mode.h"
#include "editor/aerial/air_commands.h"
#include "workflows/from_the_air.h"

namespace mullion::app {
namespace {

/// The two signals along a floor's contour.
class SignalPlot : public QWidget {
 public:
  SignalPlot() {
    setObjectName("signals");
    setFixedHeight(84);
    setToolTip("Along the yellow floor, the walls should turn where the photos' colour changes.");
  }

  void show(std::optional<aerial::Signals> signal) {
    signals_ = std::move(signal);
    update();
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QRectF frame = QRectF(rect()).adjusted(8, 2, -8, -2);
    painter.fillRect(frame, theme().field);
    if (!signals_) {
      return;
    }
    const QRectF legend = frame.adjusted(6, 2, -6, 0);
    const auto plot = [&](const Eigen::ArrayXd& signal, const QColor& colour, const QString& name,
                          Qt::AlignmentFlag place) {
      QPolygonF line;
      for (Eigen::Index i = 0; i < signal.size(); ++i) {
        const double along = static_cast<double>(i) / static_cast<double>(signal.size() - 1);
        line.append({frame.left() + along * frame.width(),
                     frame.bottom() - 3 - signal[i] * (frame.height() - 24)});
      }
      painter.setPen(QPen(colour, 1.5));
      painter.drawPolyline(line);
      painter.drawText(legend, place, name);
    };
    plot(signals_->photometric, QColor(40, 160, 90), "colour changes", Qt::AlignHCenter);
    plot(signals_->geometric, theme().error, "turns", Qt::AlignLeft);
    painter.setPen(theme().muted);
    painter.drawText(legend, Qt::AlignRight,
                     QString("ρ %1").arg(signals_->correlation(), 0, 'f', 2));
  }

 private:
  std::optional<aerial::Signals> signals_;
};

double typedLength(const std::string& text, const editor::Workspace& workspace) {
  return parseTyped(text, editor::unitLength(workspace.units)).evaluate(NamedValues());
}

class AirForm : public PanelWidget {
 public:
  explicit AirForm(Context& context) : PanelWidget(context) {
    QBoxLayout* section = makeSection("From the air");
    addHeadingButton("file.open", "Read the footprint from GeoJSON", [this] {
      for (const auto& path :
           askForFiles(this, "Open a Footprint", {"GeoJSON (*.geojson *.json)"})) {
        editor::openFootprint(editor(), path);
      }
    })->setObjectName("open_footprint");
    section->addWidget(form_, 1);
    section->addWidget(plot_);
    section->addWidget(contour_);
    contour_->setObjectName("contour");
    contour_->setWordWrap(true);
    contour_->setContentsMargins(8, 0, 8, 4);
  }

  void refresh() override {
    const Tower* tower = editor::shownTower(editor());
    const editor::ShownFloor floor =
        tower != nullptr ? editor::shownFloor(*tower, workspace()) : editor::ShownFloor{.count = 0};
    if (form_->restart(QString("%1 %2").arg(floor.count).arg(siteWidth() ? "site" : ""))) {
      fill(floor.count);
    }
    form_->readValues();
    plot_->setVisible(tower != nullptr);
    plot_->show(editor::shownSignals(editor()));
    contour_->setText(qt(turtleString(floor.contour)));
  }

 private:
  /// Of the rectangle that the ground lines mark.
  std::optional<double> siteWidth() const {
    for (const Building& each : editor().document().buildings) {
      for (const Parameter& parameter : each.massing.parameters) {
        if (parameter.name == workflows::site_width &&
            mayUse(editor().document(), each, workspace().activeCapture())) {
          return parameter.value;
        }
      }
    }
    return std::nullopt;
  }

  QString textOf(double length) const { return qt(editor::lengthText(length, workspace().units)); }

  void addLength(const QString& name, const Form::Text& get, const std::string& step,
                 const std::function<void(Document&, double, CaptureId)>& set, const QString& tip) {
    const auto typed = [=, this](const std::string& text) {
      editor().session().edit(step, [&](Document& document) {
        set(document, typedLength(text, workspace()), workspace().activeCapture());
      });
      context().changed();
    };
    form_->addText(name, get, typed, {}, tip);
  }

  void fill(int floors) {
    if (siteWidth()) {
      addLength(
          "site width", [this] { return textOf(siteWidth().value_or(0)); }, "Site Width",
          workflows::setSiteWidth,
          "From the left ground line to the right one. It sets the scale.");
    } else {
      addLength(
          "ground",
          [this] {
            const Datum& datum = editor().document().datum;
            return datum.is_ground_open ? QString() : textOf(datum.origin.z());
          },
          "Ground", workflows::setGround,
          "Its height in the cameras' frame. If empty, it is found when you draw a footprint.");
    }
    form_->addText(
        "footprint",
        [this] {
          const Tower* tower = editor::shownTower(editor());
          return tower != nullptr ? qt(workflows::footprintText(editor().document(), tower->lot))
                                  : QString();
        },
        [this](const std::string& text) { editor::typeFootprint(editor(), text); }, {},
        "Its corners in metres, in the cameras' frame: 0,0 30,0 30,20 0,20");
    if (floors == 0) {
      form_->addHint(
          "Click the corners of the building's foot in a photo, or of the box round it, and press "
          "Enter. Photos with no camera need Ground Lines first.");
      return;
    }
    const auto tower = [this] {
      return editor::shownTower(editor()) != nullptr ? *editor::shownTower(editor()) : Tower();
    };
    form_->addText(
        "height", [=, this] { return textOf(tower().height_m); },
        [this](const std::string& text) {
          editor::editTower(editor(), "Height", [&](Tower& edited) {
            edited.height_m = typedLength(text, workspace());
          });
          context().changed();
        });
    form_->addSlider(
        "floor", {0, std::max(floors - 1.0, 1.0), 1},
        [=, this] { return editor::shownFloor(tower(), workspace()).index; },
        [this](double floor) {
          workspace().mode<editor::AerialMode>().floor = static_cast<int>(floor);
          context().changed();
        },
        [=](double floor) { return QString("%1 of %2").arg(floor + 1).arg(floors); });
  }

  Form* form_ = new Form;
  SignalPlot* plot_ = new SignalPlot;
  QLabel* contour_ = makeLabel("", "muted");
};

class RewriteList : public PanelWidget {
 public:
  explicit RewriteList(Context& context)
      : PanelWidget(context),
        table_(new Table(makeSection("Rewrites"), "rewrites",
                         {"From", "Side", "a", "b", "c", "Shape"},
                         "Each step of the building is listed here, to be edited or removed.")) {
    addHeadingButton("add", "Add a rewrite at the chosen floor", [this] {
      editor::addRewrite(editor());
    })->setObjectName("add_rewrite");
    addHeadingButton("remove", "Remove the chosen rewrite", [this] {
      if (const auto index =
              std::exchange(workspace().mode<editor::AerialMode>().rewrite, std::nullopt)) {
        editor::editTower(editor(), "Remove Rewrite",
                          [&](Tower& tower) { tower = withRewrite(tower, *index, std::nullopt); });
      }
    })->setObjectName("remove_rewrite");
    table_->editable_columns = 5;
    table_->on_chosen = [this](std::size_t row) {
      workspace().mode<editor::AerialMode>().rewrite = row;
      this->context().changed();
    };
    table_->on_typed = [this](std::size_t row, int column, const std::string& text) {
      editor::editTower(editor(), "Edit Rewrite", [&](Tower& tower) {
        tower = withRewrite(tower, row, typedInto(tower.rewrites.at(row), column, text));
      });
      this->context().changed();
    };
  }

  void refresh() override {
    const Tower* tower = editor::shownTower(editor());
    const auto text = [this](double length) {
      return QString::number(length / editor::unitLength(workspace().units), 'f', 1);
    };
    std::vector<TableRow> rows;
    for (const Rewrite& each : tower != nullptr ? tower->rewrites : std::vector<Rewrite>()) {
      rows.push_back(
          {.texts = {text(each.from_m), QString::number(each.side), text(each.a), text(each.b),
                     text(each.c), qt(each.shape())},
           .tip =
               "From this height up, a notch of depth c is cut in the side. It starts a from the "
               "side's start and ends b from its end.\nDouble-click a number to change it."});
    }
    std::optional<std::size_t>& chosen = workspace().mode<editor::AerialMode>().rewrite;
    chosen = chosen < rows.size() ? chosen : std::nullopt;
    table_->showRows(rows, chosen);
  }

 private:
  Rewrite typedInto(Rewrite rewrite, int column, const std::string& text) const {
    if (column == 1) {
      bool is_number = false;
      rewrite.side = qt(text).toUInt(&is_number);
      if (!is_number) {
        fail("type the number of a side, as it is shown on the photo");
      }
    } else {
      const std::array lengths{&rewrite.from_m, &rewrite.from_m, &rewrite.a, &rewrite.b,
                               &rewrite.c};
      *lengths.at(column) = typedLength(text, workspace());
    }
    return rewrite;
  }

  Table* table_;
};

}  // namespace

PanelWidget* makeAirForm(Context& context) {
  return new AirForm(context);
}

PanelWidget* makeRewriteList(Context& context) {
  return new RewriteList(context);
}

}  // namespace mullion::app
