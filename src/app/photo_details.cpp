#include <QAction>
#include <QBoxLayout>

#include "app/form.h"
#include "app/panels.h"

namespace mullion::app {
namespace {

class PhotoDetails : public PanelWidget {
 public:
  explicit PhotoDetails(Context& context) : PanelWidget(context) {
    makeSection("Photo")->addWidget(form_);
  }

  void refresh() override {
    const std::optional<std::size_t> open = workspace().photoIn(editor::Pane::photo);
    if (form_->restart(open ? "photo " + qt(editor().document().credit) : "nothing")) {
      if (open) {
        addFields();
      } else {
        form_->addHint(
            "Mullion reads JPEG, PNG, TIFF, WebP, HEIC and BMP. Photos stay where they are; the "
            "project only refers to them.");
        form_->addButton("Add Photos…", [this] { context().action("file.add_photos")->trigger(); });
      }
    }
    index_ = open.value_or(0);
    form_->readValues();
  }

 private:
  const Photo& photo() const { return editor().document().photos[index_]; }
  const SurveyLens& lens() const { return editor().document().lenses[photo().lens]; }

  QString focalLength() const {
    if (lens().solved) {
      return QString("%1 px").arg(lens().lens.focal_px, 0, 'f', 0);
    }
    return lens().focal_hint_px
               ? QString("About %1 px, from the file").arg(*lens().focal_hint_px, 0, 'f', 0)
               : "Not known yet";
  }

  void addFields() {
    form_->addFact("name", [this] { return qt(photo().name); });
    form_->addFact("size", [this] {
      return QString("%1 × %2").arg(lens().lens.width).arg(lens().lens.height);
    });
    form_->addFact("camera", [this] { return photo().pose ? "Solved" : "Not solved yet"; });
    form_->addFact("focal_length", [this] { return focalLength(); });
    form_->addFact("marks", [this] {
      std::ptrdiff_t count = 0;
      for (const Building& building : editor().document().buildings) {
        count += std::ranges::count(building.marks, photo().id, &StoredMark::photo);
      }
      return QString::number(count);
    });
    form_->addFact("error", [this] {
      return photo().rms_px ? QString("%1 px").arg(*photo().rms_px, 0, 'f', 2) : "–";
    });
    form_->addTick(
        "colour_key", "Match the others to it", [this] { return photo().colour_key; },
        [this](bool) { context().action("model.colour_key")->trigger(); });
    form_->addButton("Mark Its Edges in Model",
                     [this] { context().action("step.model")->trigger(); });
    if (!editor().document().credit.empty()) {
      form_->addHint(qt(editor().document().credit));
    }
  }

  Form* form_ = new Form;
  std::size_t index_ = 0;
};

}  // namespace

PanelWidget* makePhotoDetails(Context& context) {
  return new PhotoDetails(context);
}

}  // namespace mullion::app
