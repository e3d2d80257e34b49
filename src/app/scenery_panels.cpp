#include <QBoxLayout>

#include "app/form.h"
#include "app/panels.h"
#include "editor/landscape/landscape_mode.h"

namespace mullion::app {
namespace {

/// A form on the scenery. A run of changes to one field is one step to undo.
class SceneryForm : public PanelWidget {
 protected:
  SceneryForm(Context& context, const QString& title) : PanelWidget(context), form_(new Form) {
    makeSection(title)->addWidget(form_);
  }

  Form& form() const { return *form_; }
  const Scenery& scenery() const { return editor().document().scenery; }

  void edit(const std::string& name, const std::function<void(Scenery&)>& change) {
    editor().session().edit(name, [&](Document& document) { change(document.scenery); }, true);
    context().changed();
  }

  Form::Format lengths() const {
    return [this](double metres) { return qt(editor::lengthText(metres, workspace().units)); };
  }

 private:
  Form* form_;
};

class LandscapeForm : public SceneryForm {
 public:
  explicit LandscapeForm(Context& context) : SceneryForm(context, "Landscape") {}

  void refresh() override {
    if (form().restart(qt(editor().tool().action))) {
      fill();
    }
    form().readValues();
  }

 private:
  void addBrushSlider(const QString& name, const Form::Range& range,
                      const std::function<double&()>& value) {
    form().addSlider(
        name, range, value,
        [=, this](double chosen) {
          value() = chosen;
          context().changed();
        },
        lengths());
  }

  void fill() {
    editor::Brush& brush = workspace().mode<editor::LandscapeMode>().brush;
    if (editor().tool() == editor::tools::ground) {
      form().addChoice(
          "paint", choicesOf(cover_names).mid(1),
          [&brush] { return static_cast<int>(brush.cover) - 1; },
          [&brush](int index) { brush.cover = static_cast<Cover>(index + 1); });
    } else if (editor().tool() == editor::tools::plant) {
      form().addChoice(
          "plant", choicesOf(plant_kinds), [&brush] { return static_cast<int>(brush.plant); },
          [&brush, this](int index) {
            brush.plant = static_cast<PlantKind>(index);
            context().changed();
          });
      addBrushSlider("height", {0.5, 25, 0.5}, [&brush]() -> double& {
        return brush.heights_m[static_cast<std::size_t>(brush.plant)];
      });
    }
    if (editor().tool() != editor::tools::sun) {
      addBrushSlider("brush", {0.5, 40, 0.5}, [&brush]() -> double& { return brush.width_m; });
    }
    form().addChoice(
        "ground", choicesOf(cover_names),
        [this] { return static_cast<int>(scenery().landscape.ground); },
        [this](int index) {
          edit("Ground",
               [=](Scenery& edited) { edited.landscape.ground = static_cast<Cover>(index); });
        });
    form().addChoice(
        "sky", choicesOf(sky_names), [this] { return static_cast<int>(scenery().sky); },
        [this](int index) {
          edit("Sky", [=](Scenery& edited) { edited.sky = static_cast<Sky>(index); });
        });
  }
};

class LightForm : public SceneryForm {
 public:
  explicit LightForm(Context& context) : SceneryForm(context, "Light") {}

  void refresh() override {
    const bool is_ink = workspace().look == Look::ink;
    if (form().restart(is_ink ? "ink" : "sun")) {
      setHeading(is_ink ? "Lamp and Pen" : "Light");
      fill(is_ink);
    }
    form().readValues();
  }

 private:
  template <typename Part>
  void addSlider(const QString& name, const Form::Range& range, Part Scenery::* part,
                 double Part::* field, const QString& unit = {}) {
    form().addSlider(
        name, range, [=, this] { return scenery().*part.*field; },
        [=, this](double value) {
          edit(titled(name.toStdString()).toStdString(),
               [=](Scenery& edited) { edited.*part.*field = value; });
        },
        [=](double value) { return QString::number(value) + unit; });
  }

  void fill(bool is_ink) {
    addSlider("azimuth", {-180, 180, 1}, &Scenery::light, &Light::azimuth_degrees, "°");
    addSlider("elevation", {1, 90, 1}, &Scenery::light, &Light::elevation_degrees, "°");
    if (!is_ink) {
      return;
    }
    form().addSlider(
        "distance", {5, 300, 1},
        [this] { return std::round(scenery().light.lampDistance(workspace().scene().bounds())); },
        [this](double value) {
          edit("Distance", [=](Scenery& edited) { edited.light.lamp_distance_m = value; });
        },
        lengths());
    addSlider("threshold", {0, 1, 0.02}, &Scenery::pen, &Pen::threshold);
    addSlider("weight", {0.25, 4, 0.05}, &Scenery::pen, &Pen::weight);
  }
};

}  // namespace

PanelWidget* makeLandscapeForm(Context& context) {
  return new LandscapeForm(context);
}

PanelWidget* makeLightForm(Context& context) {
  return new LightForm(context);
}

}  // namespace mullion::app
