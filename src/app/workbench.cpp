#include <QAction>
#include <QBoxLayout>
#include <QSettings>
#include <QSplitter>
#include <QToolBar>
#include <QToolButton>

#include "app/canvas.h"
#include "app/panels.h"
#include "editor/actions.h"

namespace mullion::app {
namespace {

using enum editor::Step;

/// A widget's place in a splitter.
struct Slot {
  QWidget* widget = nullptr;
  /// Its usual size just now, in a window of 1280 x 720; 0 if it does not show.
  std::function<int()> size;
};

class Workbench : public PanelWidget {
 public:
  explicit Workbench(Context& context) : PanelWidget(context) {
    auto* scene = new Canvas(context, editor::Pane::scene);
    addViewBar(scene);

    auto* second_photo = new Canvas(context, editor::Pane::second_photo);
    QSplitter* pictures = split("pictures", Qt::Horizontal,
                                {byStep(new Canvas(context, editor::Pane::photo), {400, 400, 0, 0}),
                                 {second_photo, [this] { return hasTwoPhotos() ? 400 : 0; }},
                                 byStep(new Canvas(context, editor::Pane::face), {0, 0, 400, 0})});
    panes_ = split("panes", Qt::Horizontal,
                   {byStep(scene, {0, 310, 290, 700}), byStep(pictures, {700, 480, 520, 0})});
    strip_ = makePhotoStrip(context);
    shelf_ = makeShelfPanel(context, scene);
    auto* middle = new QWidget;
    auto* rows = new QVBoxLayout(middle);
    rows->setContentsMargins({});
    rows->setSpacing(1);
    rows->addWidget(panes_, 1);
    rows->addWidget(strip_);
    rows->addWidget(shelf_);

    using editor::Panel;
    QSplitter* left = split("left", Qt::Vertical,
                            {byMode(makeSceneTree(context), Panel::scene_tree),
                             byMode(makeMarkList(context), Panel::marks),
                             byMode(makeFloorRoles(context), Panel::floor_roles),
                             byMode(makeStyleFloors(context), Panel::style_floors),
                             byMode(makeLightForm(context), Panel::light)});
    QSplitter* right = split(
        "right", Qt::Vertical,
        {byMode(makePhotoDetails(context), Panel::photo_details),
         byMode(makeProperties(context), Panel::properties),
         byMode(makeTraceForm(context), Panel::trace), byMode(makeAirForm(context), Panel::air),
         byMode(makeRewriteList(context), Panel::rewrites),
         byMode(makePartsPanel(context), Panel::parts),
         byMode(makeLandscapeForm(context), Panel::landscape),
         byMode(makeParameterTable(context), Panel::parameters),
         byMode(makeGroupPalette(context), Panel::groups),
         byMode(makeGroupDetails(context), Panel::group_details),
         byMode(makeRulesEditor(context), Panel::rules)});
    QSplitter* columns =
        split("columns", Qt::Horizontal,
              {byStep(left, {0, 208, 208, 216}), byStep(middle, {1000, 790, 800, 732}),
               byStep(right, {280, 280, 270, 330})});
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

  Slot byStep(QWidget* widget, const std::array<int, 4>& sizes) const {
    return {widget, [=, this] { return sizes[static_cast<std::size_t>(workspace().step)]; }};
  }

  Slot byMode(QWidget* widget, editor::Panel panel) const {
    return {widget, [=, this] {
              const auto shown = editor().mode().arrangement(editor()).panels;
              const auto entry =
                  std::ranges::find(shown, panel, &editor::Arrangement::Entry::panel);
              return entry == shown.end() ? 0 : entry->height_px;
            }};
  }

  QString arrangement() const {
    return qt(editor().mode().arrangement(editor()).name) +
           (hasTwoPhotos() ? "_in_two_photos" : "");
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
        toolbar->widgetForAction(shown)->setProperty("role", action.tool ? "tool" : "switch");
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
        sizes.append(slot.size());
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
