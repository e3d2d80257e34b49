#include "app/option_dialogs.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QScrollArea>

#include "app/form.h"
#include "formats/export.h"

namespace mullion::app {
namespace {

class Questions : public QDialog {
 public:
  Questions(QWidget* window, const QString& title) : QDialog(window), form_(new QFormLayout(this)) {
    setObjectName("questions");
    setWindowTitle(title);
    setMinimumWidth(420);
  }

  template <typename Widget>
  Widget* add(const QString& label, Widget* field) {
    field->setObjectName("field_" + label);
    form_->addRow(label, field);
    return field;
  }

  QLineEdit* addText(const QString& label, const std::string& text, const QString& if_empty) {
    QLineEdit* field = add(label, new QLineEdit(qt(text)));
    field->setPlaceholderText(if_empty);
    return field;
  }

  QComboBox* addChoice(const QString& label, const QStringList& choices, int chosen) {
    QComboBox* field = add(label, new QComboBox);
    field->addItems(choices);
    field->setCurrentIndex(chosen);
    return field;
  }

  void addWide(QWidget* widget) { form_->addRow(widget); }

  bool ask() {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    addWide(buttons);
    return exec() == QDialog::Accepted;
  }

 private:
  QFormLayout* form_;
};

using StyleRow = std::pair<QCheckBox*, QLineEdit*>;

std::vector<StyleRow> addStyles(Questions& questions, const std::vector<OfferedStyle>& styles) {
  auto* list = new QWidget;
  auto* layout = new QFormLayout(list);
  std::vector<StyleRow> rows;
  for (const OfferedStyle& offer : styles) {
    QStringList values;
    for (const std::string& value : offer.style.values) {
      values.append(qt(value));
    }
    const auto& [tick, field] =
        rows.emplace_back(new QCheckBox(offer.name), new QLineEdit(values.join(", ")));
    tick->setChecked(offer.is_chosen);
    field->setPlaceholderText("for any value");
    layout->addRow(tick, field);
  }
  auto* area = new QScrollArea;
  area->setWidgetResizable(true);
  area->setWidget(list);
  questions.addWide(area);
  return rows;
}

}  // namespace

bool askAboutDrawing(QWidget* window, bool is_picture, ExportOptions& options) {
  Questions questions(window, "Drawing");
  QStringList views = choicesOf(formats::projection_names);
  if (is_picture) {
    views.removeLast();
  } else {
    views.append("All on one sheet");
  }
  const QComboBox* view =
      questions.addChoice("View", views, is_picture ? 0 : static_cast<int>(views.size()) - 1);
  QSpinBox* scale = questions.add("Scale", new QSpinBox);
  scale->setPrefix("1:");
  scale->setRange(1, 10'000);
  scale->setValue(static_cast<int>(options.scale));
  if (!questions.ask()) {
    return false;
  }
  if (view->currentIndex() < std::ssize(formats::projection_names.names)) {
    options.view = static_cast<Projection>(view->currentIndex());
  }
  options.scale = scale->value();
  return true;
}

bool askAboutDistrict(QWidget* window, std::vector<OfferedStyle>& styles,
                      DistrictOptions& options) {
  Questions questions(window, "Dress Footprints");
  auto* advice = new QLabel(
      "Tick the styles to mix. To keep one for certain buildings, name a property, and type its "
      "values beside the style.");
  advice->setWordWrap(true);
  questions.addWide(advice);
  const std::vector<StyleRow> rows = addStyles(questions, styles);
  const QLineEdit* style_property =
      questions.addText("Style property", options.style_property, "none");
  QSpinBox* seed = questions.add("Seed", new QSpinBox);
  seed->setRange(0, 9999);
  seed->setValue(static_cast<int>(options.seed));
  const QLineEdit* height_property =
      questions.addText("Height property", options.height_property, "height, or building:levels");
  QDoubleSpinBox* height = questions.add("Default height", new QDoubleSpinBox);
  height->setRange(0, 1000);
  height->setSuffix(" m");
  height->setSpecialValueText("four floors");
  height->setValue(options.default_height_m.value_or(0));
  const QComboBox* roof = questions.addChoice(
      "Roofs with no tag", {"The style's own", "Flat", "Gable", "Hip", "Mansard"},
      static_cast<int>(options.roof));
  const QLineEdit* system = questions.addText("Reference system", options.reference_system,
                                              "the file's; or EPSG:3067, or local");
  if (!questions.ask()) {
    return false;
  }
  for (std::size_t i = 0; i < styles.size(); ++i) {
    styles[i].is_chosen = rows[i].first->isChecked();
    styles[i].style.values.clear();
    for (const QString& value : rows[i].second->text().split(',', Qt::SkipEmptyParts)) {
      styles[i].style.values.push_back(value.trimmed().toStdString());
    }
  }
  const auto typed = [](const QLineEdit* field) { return field->text().trimmed().toStdString(); };
  options = {
      .reference_system = typed(system),
      .height_property = typed(height_property),
      .default_height_m = height->value() > 0 ? std::optional(height->value()) : std::nullopt,
      .roof = static_cast<Roof>(roof->currentIndex()),
      .style_property = typed(style_property),
      .seed = static_cast<std::uint64_t>(seed->value())};
  return true;
}

}  // namespace mullion::app
