#include <QBoxLayout>
#include <QFileInfo>
#include <QLabel>
#include <QMessageBox>
#include <QPainter>
#include <QPushButton>

#include "app/documents.h"
#include "app/panels.h"
#include "app/shelf_card.h"
#include "app/theme.h"
#include "editor/shaping/shaping_mode.h"
#include "editor/trace/trace_mode.h"

namespace mullion::app {
namespace {

QLabel* iconLabel(const QString& icon, int side, double ratio) {
  auto* label = new QLabel;
  label->setPixmap(iconNamed(icon).pixmap(QSize(side, side), ratio));
  return label;
}

/// A large button with an icon, a title and a line of explanation.
class WayButton : public QPushButton {
 public:
  WayButton(QString icon, const QString& title, const QString& text) : icon_(std::move(icon)) {
    setProperty("role", "way");
    setAccessibleName(title);
    setCursor(Qt::PointingHandCursor);
    QLabel* heading = makeLabel(title, "value");
    heading->setStyleSheet("font-size: 13px; font-weight: 600");
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(60, 9, 10, 9);
    layout->setSpacing(2);
    layout->addWidget(heading);
    layout->addWidget(makeLabel(text, "muted"));
  }

 protected:
  void paintEvent(QPaintEvent* event) override {
    QPushButton::paintEvent(event);
    QPainter painter(this);
    iconNamed(icon_).paint(&painter, QRect(16, height() / 2 - 15, 30, 30));
  }

 private:
  QString icon_;
};

class StartPage : public PanelWidget {
 public:
  explicit StartPage(Context& context) : PanelWidget(context) {
    setObjectName("start_page");
    auto* samples = new QVBoxLayout;
    QLabel* heading = makeLabel("SAMPLES", "heading");
    heading->setContentsMargins(5, 0, 0, 0);
    samples->setSpacing(5);
    samples->addWidget(heading);
    samples->addWidget(samples_);
    auto* columns = new QHBoxLayout;
    columns->setSpacing(28);
    columns->addWidget(makeWays());
    columns->addLayout(samples, 1);

    auto* title = new QHBoxLayout;
    title->addWidget(iconLabel("mullion", 36, devicePixelRatioF()));
    title->addWidget(makeLabel("Mullion", "title"), 1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(44, 32, 32, 8);
    layout->addLayout(title);
    layout->addWidget(
        makeLabel("Photograph a building, get a measured model and its style, and paste that style "
                  "on any shape.",
                  "muted"));
    layout->addSpacing(24);
    layout->addLayout(columns, 1);

    connect(samples_, &QListWidget::itemClicked, this,
            [this](QListWidgetItem* item) { openSample(items_.at(samples_->row(item))); });
    connect(recent_, &QListWidget::itemClicked, this, [&context](QListWidgetItem* item) {
      context.documents.open({pathOf(item->toolTip())});
    });
  }

  void refresh() override {
    if (std::exchange(revision_, context().shelf.revision()) != context().shelf.revision()) {
      items_ = context().shelf.items();
      std::erase_if(items_, [](const editor::ShelfItem& item) { return !item.isSample(); });
      std::vector<Card> cards(items_.size());
      std::ranges::transform(items_, cards.begin(), cardOf);
      samples_->showCards(std::move(cards));
    }
    if (const QStringList& files = context().documents.recentFiles();
        std::exchange(files_, files) != files) {
      recent_->clear();
      for (const QString& file : files) {
        (new QListWidgetItem(iconNamed("building"), QFileInfo(file).completeBaseName(), recent_))
            ->setToolTip(plainTip(file));
      }
    }
    recent_->setVisible(!files_.empty());
    no_recent_->setVisible(files_.empty());
    back_->setVisible(!editor().document().buildings.empty() ||
                      !editor().document().photos.empty());
    back_->setText("Back to " + context().documents.name());
  }

 private:
  QWidget* makeWays() {
    Documents& documents = context().documents;
    auto* column = new QWidget;
    column->setFixedWidth(300);
    auto* layout = new QVBoxLayout(column);
    layout->setContentsMargins({});
    layout->setSpacing(8);
    layout->addWidget(makeLabel("START", "heading"));
    const auto add_way = [&](const char* name, WayButton* button,
                             const std::function<void()>& run) {
      button->setObjectName(name);
      connect(button, &QPushButton::clicked, this, run);
      layout->addWidget(button);
    };
    add_way("from_photos",
            new WayButton("photo", "From photos", "Measure a building, capture its style"),
            [&documents] { documents.startNew(editor::Step::photos); });
    add_way("from_sketch",
            new WayButton("sketch", "From a sketch", "Draw blocks, drag a style on to them"),
            [this, &documents] {
              documents.startNew(editor::Step::design,
                                 [this] { editor().setTool(editor::tools::box); });
            });
    add_way("from_mesh",
            new WayButton("building", "From a mesh", "Find its rules, edit its structure"),
            [&documents] { documents.addMesh(); });
    add_way("from_air",
            new WayButton("tool.footprint", "From the air", "Aerial views and a footprint"),
            [&documents] { documents.openAerialViews(); });
    add_way("from_hall",
            new WayButton("tool.hall", "A hall or a curved facade", "Trace it in one photo"),
            [&documents] { documents.openToTrace(editor::tools::hall); });
    add_way("from_map", new WayButton("tool.prism", "A district", "Dress the footprints of a map"),
            [&documents] { documents.chooseFootprints(); });
    add_way("from_file", new WayButton("file.open", "Open…", "A project, a style or photos"),
            [&documents] { documents.chooseAndOpen(); });
    back_->setProperty("role", "primary");
    connect(back_, &QPushButton::clicked, this, [this] {
      context().documents.shows_start_page = false;
      context().changed();
    });
    layout->addWidget(back_);
    layout->addSpacing(16);
    layout->addWidget(makeLabel("RECENT", "heading"));
    recent_->setObjectName("recent");
    recent_->setSelectionMode(QAbstractItemView::NoSelection);
    no_recent_->setAlignment(Qt::AlignTop);
    layout->addWidget(recent_, 1);
    layout->addWidget(no_recent_, 1);
    return column;
  }

  /// Takes a copy, since the shelf may change while the question is open.
  void openSample(editor::ShelfItem item) {  // NOLINT(performance-unnecessary-value-param)
    const bool needs_photos = item.state == editor::ShelfItem::State::needs_photos;
    if (needs_photos) {
      QMessageBox box(QMessageBox::NoIcon, "Mullion",
                      "The photos of " + titled(item.name) + " are not on this computer.",
                      QMessageBox::Cancel, this);
      box.setInformativeText(
          "They belong to other people, so they do not come with Mullion. Download them from where "
          "they are published?");
      QPushButton* download = box.addButton("Download", QMessageBox::AcceptRole);
      box.setDefaultButton(download);
      box.exec();
      if (box.clickedButton() != download) {
        return;
      }
    }
    context().documents.openSample(item.name, needs_photos);
  }

  Cards* samples_ = new Cards("samples", {204, 128}, true);
  QListWidget* recent_ = new QListWidget;
  QLabel* no_recent_ = makeLabel("Projects that you save are listed here.", "muted");
  QPushButton* back_ = new QPushButton;
  std::vector<editor::ShelfItem> items_;
  QStringList files_;
  std::uint64_t revision_ = 0;
};

}  // namespace

PanelWidget* makeStartPage(Context& context) {
  return new StartPage(context);
}

}  // namespace mullion::app
