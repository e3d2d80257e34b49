#include <QBoxLayout>
#include <QFileInfo>
#include <QLabel>
#include <QMenuBar>
#include <QToolButton>
#include <map>

#include "app/action_set.h"
#include "app/documents.h"
#include "editor/actions.h"

namespace mullion::app {
namespace {

void addRecentMenu(QMenu* parent, Documents& documents) {
  QMenu* menu = parent->addMenu("Open Recent");
  QObject::connect(parent, &QMenu::aboutToShow, menu, [menu, &documents] {
    menu->clear();
    menu->setEnabled(!documents.recentFiles().empty());
    for (const QString& file : documents.recentFiles()) {
      menu->addAction(QFileInfo(file).fileName().replace("&", "&&"), menu,
                      [file, &documents] { documents.open({pathOf(file)}); });
    }
  });
}

QMenuBar* makeMenus(Context& context) {
  auto* bar = new QMenuBar;
  bar->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
  for (const std::string_view name : {"File", "Edit", "View", "Model", "Parts", "Help"}) {
    QMenu* menu = bar->addMenu('&' + qt(name));
    std::map<std::string, QMenu*> submenus;
    for (const editor::Action& action : editor::actions()) {
      if (action.menu != name) {
        continue;
      }
      if (!action.submenu.empty()) {
        QMenu*& submenu = submenus[action.submenu];
        submenu = submenu != nullptr ? submenu : menu->addMenu(qt(action.submenu));
        submenu->addAction(context.action(qt(action.id)));
        continue;
      }
      if (action.starts_section) {
        menu->addSeparator();
      }
      menu->addAction(context.action(qt(action.id)));
      if (action.id == "file.open") {
        addRecentMenu(menu, context.documents);
      }
    }
  }
  return bar;
}

QLayout* makeStepTabs(Context& context) {
  auto* tabs = new QHBoxLayout;
  for (const QString name : {"photos", "model", "facade", "design"}) {
    if (tabs->count() > 0) {
      tabs->addWidget(makeLabel("›", "muted"));
    }
    QToolButton* tab = makeButton(context.action("step." + name), Qt::ToolButtonTextOnly);
    tab->setObjectName("tab_" + name);
    tab->setProperty("role", "step");
    tabs->addWidget(tab);
  }
  return tabs;
}

}  // namespace

QWidget* makeTopBar(Context& context) {
  auto* left = new QHBoxLayout;
  left->addWidget(makeMenus(context), 0, Qt::AlignVCenter);
  left->addStretch();

  auto* right = new QHBoxLayout;
  right->addStretch();
  for (const char* id : {"edit.undo", "edit.redo", "help.search"}) {
    right->addWidget(makeButton(context.action(id), Qt::ToolButtonIconOnly));
  }
  QToolButton* export_button = makeButton(context.action("file.export"), Qt::ToolButtonTextOnly);
  export_button->setProperty("role", "primary");
  right->addSpacing(6);
  right->addWidget(export_button);

  auto* bar = new QFrame;
  bar->setObjectName("top_bar");
  auto* row = new QHBoxLayout(bar);
  row->setContentsMargins(4, 5, 8, 5);
  row->setSpacing(4);
  row->addLayout(left, 1);
  row->addLayout(makeStepTabs(context));
  row->addLayout(right, 1);
  return bar;
}

}  // namespace mullion::app
