#include <QAction>
#include <QBoxLayout>
#include <QSettings>
#include <QSplitter>
#include <QToolBar>
#include <QToolButton>

#include "app/canvas.h"
#include "app/panels.h"
#include "editor/actions.h"
#include "editor/air_view.h"
#include "editor/mesh_parts.h"
#include "editor/trace_view.h"

namespace mullion::app {
namespace {

using enum editor::Step;

/// A widget's place in a splitter.
struct Slot {
  QWidget* widget = nullptr;
  /// Its usual size in each step, in a window of 1280 x 720; 0 where it does not show.
  std::array<int, 4> sizes{};
  /// If given, it shows only while this holds.
  std::function<bool()> shows;
};

class Workbench : public PanelWidget {
 public:
  explicit Workbench(Context& context) : PanelWidget(context) {
    auto* scene = new Canvas(context, editor::Pane::scene);
    addViewBar(scene);

    QSplitter* pictures = split("pictures", Qt::Horizontal,
                                {{new Canvas(context, editor::Pane::photo), {400, 400, 0, 0}},
                                 {new Canvas(context, editor::Pane::second_photo),
                                  {0, 400, 0, 0},
                                  [this] { return hasTwoPhotos(); }},
                                 {new Canvas(context, editor::Pane::face), {0, 0, 400, 0}}});
    panes_ = split("panes", Qt::Horizontal,
                   {{scene, {0, 310, 290, 700}}, {pictures, {700, 480, 520, 0}}});
    strip_ = makePhotoStrip(context);
    shelf_ = makeShelfPanel(context, scene);
    auto* middle = new QWidget;
    auto* rows = new QVBoxLayout(middle);
    rows->setContentsMargins({});
    rows->setSpacing(1);
    rows->addWidget(panes_, 1);
    rows->addWidget(strip_);
    rows->addWidget(shelf_);

    QSplitter* left =
        split("left", Qt::Vertical,
              {{makeSceneTree(context), {0, 280, 300, 360}},
               {makeMarkList(context), {0, 320, 0, 0}},
               {makeFloorRoles(context), {0, 0, 300, 0}},
               {makeStyleFloors(context), {0, 0, 0, 240}, [this] { return !showsLight(); }},
               {makeLightForm(context), {0, 0, 0, 240}, [this] { return showsLight(); }}});
    QSplitter* right = split(
        "right", Qt::Vertical,
        {{makePhotoDetails(context), {600, 0, 0, 0}},
         {makeProperties(context),
          {0, 310, 0, 200},
          [this] {
            return !isLandscaping() && !showsParts() && !editor::isInTheAir(editor()) &&
                   !editor::isTracing(editor());
          }},
         {makeTraceForm(context), {0, 370, 0, 0}, [this] { return editor::isTracing(editor()); }},
         {makeAirForm(context), {0, 330, 0, 0}, [this] { return editor::isInTheAir(editor()); }},
         {makeRewriteList(context),
          {0, 270, 0, 0},
          [this] { return editor::isInTheAir(editor()); }},
         {makePartsPanel(context), {0, 0, 0, 290}, [this] { return showsParts(); }},
         {makeLandscapeForm(context), {0, 0, 0, 200}, [this] { return isLandscaping(); }},
         {makeParameterTable(context),
          {0, 290, 0, 0},
          [this] { return !editor::isInTheAir(editor()); }},
         {makeGroupPalette(context), {0, 0, 380, 0}},
         {makeGroupDetails(context), {0, 0, 220, 0}},
         {makeRulesEditor(context), {0, 0, 0, 400}}});
    QSplitter* columns = split("columns", Qt::Horizontal,
                               {{left, {0, 208, 208, 216}},
                                {middle, {1000, 790, 800, 732}},
                                {right, {280, 280, 270, 330}}});
    columns->setStretchFactor(1, 1);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (const editor::Step step : {photos, model, facade, design}) {
      layout->addWidget(toolbars_.emplace_back(makeToolbar(step)));
    }
    layout->addWidget(columns, 1);
    layout->setSizeConstraint(QLayout::SetNoConstraint);
    arrange();
  }

  void refresh() override {
    if (arranged_ != arrangement()) {
      arrange();
    }
  }

 private:
  bool hasTwoPhotos() const {
    return workspace().step == model && workspace().photoIn(editor::Pane::second_photo);
  }

  bool isLandscaping() const {
    return editor::actionById(editor().toolId()).toolbars == std::vector{design};
  }

  bool showsParts() const {
    return workspace().step == design && !isLandscaping() && editor::hasMesh(editor());
  }

  bool showsLight() const {
    return isLandscaping() || (workspace().step == design && workspace().look == Look::ink);
  }

  QString arrangement() const {
    constexpr std::array names{"photos", "model", "facade", "design"};
    if (editor::isInTheAir(editor())) {
      return hasTwoPhotos() ? "air_in_two_photos" : "air";
    }
    if (editor::isTracing(editor())) {
      return hasTwoPhotos() ? "tracing_in_two_photos" : "tracing";
    }
    if (showsParts()) {
      return showsLight() ? "parts_in_ink" : "parts";
    }
    if (showsLight()) {
      return isLandscaping() ? "landscape" : "ink";
    }
    return hasTwoPhotos() ? "two_photos" : names[static_cast<std::size_t>(workspace().step)];
  }

  QString settingOf(const QSplitter* splitter) const {
    return "panels/" + arranged_ + '/' + splitter->objectName();
  }

  QSplitter* split(const QString& name, Qt::Orientation orientation,
                   const std::vector<Slot>& slots) {
    auto* splitter = new QSplitter(orientation);
    splitter->setObjectName(name);
    splitter->setHandleWidth(1);
    splitter->setChildrenCollapsible(false);
    for (const Slot& slot : slots) {
      splitter->addWidget(slot.widget);
    }
    connect(splitter, &QSplitter::splitterMoved, this,
            [=, this] { QSettings().setValue(settingOf(splitter), splitter->saveState()); });
    splitters_.emplace_back(splitter, slots);
    return splitter;
  }

  QToolBar* makeToolbar(editor::Step step) const {
    auto* toolbar = new QToolBar;
    toolbar->setIconSize({22, 22});
    toolbar->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    std::string menu;
    for (const editor::Action& action : editor::actions()) {
      if (std::ranges::count(action.toolbars, step) > 0) {
        if ((std::exchange(menu, action.menu) != action.menu || action.starts_section) &&
            !toolbar->actions().empty()) {
          toolbar->addSeparator();
        }
        QAction* shown = context().action(qt(action.id));
        toolbar->addAction(shown);
        // A switch that is on must not look like the tool in hand.
        toolbar->widgetForAction(shown)->setProperty(
            "role", action.id.starts_with("tool.") ? "tool" : "switch");
      }
    }
    return toolbar;
  }

  void addViewBar(Canvas* scene) const {
    auto* bar = new QFrame;
    bar->setObjectName("view_bar");
    bar->setCursor(Qt::ArrowCursor);
    bar->setAttribute(Qt::WA_NoMousePropagation);
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(2, 2, 2, 2);
    row->setSpacing(1);
    for (const char* id : {"look.photo", "look.ink", "look.labels", "look.rules", "look.clay"}) {
      QAction* action = context().action(id);
      action->setIconText(action->text().section(' ', 0, 0));
      row->addWidget(makeButton(action, Qt::ToolButtonTextOnly));
    }
    row->addWidget(makeButton(context().action("view.frame"), Qt::ToolButtonIconOnly));
    auto* corner = new QVBoxLayout(scene);
    corner->setContentsMargins(8, 8, 8, 8);
    corner->addWidget(bar, 0, Qt::AlignTop | Qt::AlignRight);
    corner->addWidget(scene->compareBar(), 0, Qt::AlignBottom | Qt::AlignHCenter);
  }

  void arrange() {
    arranged_ = arrangement();
    const auto step = static_cast<std::size_t>(workspace().step);
    for (std::size_t index = 0; index < toolbars_.size(); ++index) {
      toolbars_[index]->setVisible(index == step);
    }
    strip_->setVisible(workspace().step != design);
    shelf_->setVisible(workspace().step == design);
    // Two photos need the whole width.
    panes_->setOrientation(hasTwoPhotos() ? Qt::Vertical : Qt::Horizontal);
    const QSettings settings;
    for (const auto& [splitter, slots] : splitters_) {
      QList<int> sizes;
      for (const Slot& slot : slots) {
        sizes.append(!slot.shows || slot.shows() ? slot.sizes[step] : 0);
        slot.widget->setVisible(sizes.back() > 0);
      }
      if (!splitter->restoreState(settings.value(settingOf(splitter)).toByteArray())) {
        splitter->setSizes(sizes);
      }
    }
    context().changed();
  }

  std::vector<std::pair<QSplitter*, std::vector<Slot>>> splitters_;
  std::vector<QToolBar*> toolbars_;
  QSplitter* panes_ = nullptr;

  QWidget* strip_ = nullptr;
  QWidget* shelf_ = nullptr;
  QString arranged_;
};

}  // namespace

PanelWidget* makeWorkbench(Context& context) {
  return new Workbench(context);
}

}  // namespace mullion::app
