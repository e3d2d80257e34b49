#include <QApplication>
#include <QBoxLayout>
#include <QLabel>
#include <QMenu>

#include "app/cards.h"
#include "app/overlay_painter.h"
#include "app/panels.h"
#include "document/edits/photo_edits.h"

namespace mullion::app {
namespace {

class PhotoStrip : public PanelWidget {
 public:
  explicit PhotoStrip(Context& context) : PanelWidget(context) {
    QBoxLayout* layout = makeSection("Photos");
    layout->addWidget(cards_);
    layout->addWidget(hint_);
    hint_->setFixedHeight(cards_->height());
    addHeadingButton("add", "Add photos",
                     [&context] { context.action("file.add_photos")->trigger(); });
    cards_->setContextMenuPolicy(Qt::CustomContextMenu);
    const auto choose = [this](QListWidgetItem* item) {
      open(cards_->row(item), QApplication::keyboardModifiers().testFlag(Qt::ShiftModifier));
    };
    connect(cards_, &QListWidget::itemClicked, this, choose);
    connect(cards_, &QListWidget::itemActivated, this, choose);
    connect(cards_, &QWidget::customContextMenuRequested, this,
            [this](QPoint at) { showMenu(at); });
  }

  void refresh() override {
    const std::vector<Photo>& photos = editor().document().photos;
    const std::optional<editor::OpenFace> face =
        workspace().step == editor::Step::facade ? workspace().openFace() : std::nullopt;
    const std::optional<std::size_t> first =
        face ? face->photo : workspace().photoIn(editor::Pane::photo);
    const std::optional<std::size_t> second = workspace().step == editor::Step::model
                                                  ? workspace().photoIn(editor::Pane::second_photo)
                                                  : std::nullopt;
    std::vector<Card> cards;
    for (std::size_t index = 0; index < photos.size(); ++index) {
      cards.push_back(cardOf(photos[index]));
      cards.back().is_open = first == index || second == index;
    }
    cards_->showCards(std::move(cards));
    cards_->setVisible(!photos.empty());
    hint_->setVisible(photos.empty());
    const auto solved =
        std::ranges::count_if(photos, [](const Photo& photo) { return photo.pose.has_value(); });
    setHeading(photos.empty() ? "Photos"
                              : QString("Photos · %1 of %2 solved").arg(solved).arg(photos.size()));
  }

 private:
  Card cardOf(const Photo& photo) const {
    const editor::Picture thumbnail = workspace().pictures().thumbnail(photo);
    const Lens& lens = editor().document().lenses[photo.lens].lens;
    Card card{
        .title = qt(photo.name),
        .badge = "Unsolved",
        .badge_colour = qt(editor::colours::unsolved),
        .note = qt(photo.name) + "\nClick to open it; Shift and a click opens it beside the first.",
        .picture = thumbnail.image,
        .icon = !thumbnail.image   ? "waiting"
                : photo.colour_key ? "model.colour_key"
                                   : ""};
    if (!thumbnail.problem.empty()) {
      card.badge = "Missing";
      card.badge_colour = qt(editor::colours::bad);
      card.icon = "warning";
      card.note = qt(thumbnail.problem);
    } else if (photo.pose) {
      card.badge = photo.rms_px ? QString("%1 px").arg(*photo.rms_px, 0, 'f', 1) : "Solved";
      card.badge_colour = qt(editor::residualColour(photo.rms_px.value_or(0), false,
                                                    std::max(lens.width, lens.height)));
    }
    return card;
  }

  void open(std::size_t photo, bool beside) {
    if (beside && workspace().step != editor::Step::model) {
      editor().setStep(editor::Step::model);
    }
    workspace().showPhoto(beside ? editor::Pane::second_photo : editor::Pane::photo, photo);
    context().changed();
  }

  void showMenu(QPoint at) {
    const QModelIndex index = cards_->indexAt(at);
    if (!index.isValid()) {
      return;
    }
    const std::size_t photo = index.row();
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction("Open", this, [=, this] { open(photo, false); });
    menu->addAction("Open Beside", this, [=, this] { open(photo, true); });
    QAction* key = menu->addAction("Colour Reference", this, [=, this](bool is_key) {
      editor().session().edit("Colour Reference", [&](Document& document) {
        document.photos.at(photo).colour_key = is_key;
      });
      context().changed();
    });
    key->setCheckable(true);
    key->setChecked(editor().document().photos[photo].colour_key);
    menu->addAction(context().action("file.relink"));
    menu->addSeparator();
    menu->addAction("Remove from Project", this, [=, this] {
      editor().session().edit("Remove Photo",
                              [&](Document& document) { removePhoto(document, photo); });
      context().changed();
    });
    menu->popup(cards_->viewport()->mapToGlobal(at));
  }

  Cards* cards_ = new Cards("photo_strip", {102, 64}, false);
  QLabel* hint_ = makeHint(
      "No photos yet. One is enough to start; several from different sides measure better.");
};

}  // namespace

PanelWidget* makePhotoStrip(Context& context) {
  return new PhotoStrip(context);
}

}  // namespace mullion::app
