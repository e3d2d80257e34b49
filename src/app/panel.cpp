#include "app/panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QToolButton>

#include "app/theme.h"
#include "editor/layout/layout_mode.h"

namespace mullion::app {

const Building* PanelWidget::building() const {
  const std::optional<std::size_t> index = workspace().activeBuilding();
  return index ? &editor().document().buildings[*index] : nullptr;
}

bool PanelWidget::isStale() {
  const std::tuple now(editor().session().revision(), workspace().selection(), workspace().units,
                       workspace().mode<editor::LayoutMode>().group);
  return std::exchange(shown_, now) != now;
}

bool PanelWidget::editBuilding(const std::string& name,
                               const std::function<void(Building&)>& change) {
  const std::optional<std::size_t> index = workspace().activeBuilding();
  shown_.reset();
  context_.changed();
  return index && editor().session().edit(
                      name, [&](Document& document) { change(document.buildings[*index]); });
}

void PanelWidget::select(editor::Selection selection) {
  workspace().select(std::move(selection));
  shown_.reset();
  context_.changed();
}

QBoxLayout* PanelWidget::makeSection(const QString& title) {
  auto* frame = new QFrame;
  frame->setObjectName("section");
  auto* outer = new QVBoxLayout(this);
  outer->setContentsMargins({});
  outer->addWidget(frame);

  heading_ = makeLabel(title.toUpper(), "heading");
  heading_->setFixedHeight(28);
  heading_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  heading_row_ = new QHBoxLayout;
  heading_row_->setContentsMargins(12, 0, 6, 0);
  heading_row_->addWidget(heading_, 1);

  auto* layout = new QVBoxLayout(frame);
  layout->setContentsMargins({});
  layout->setSpacing(0);
  layout->addLayout(heading_row_);
  return layout;
}

QToolButton* PanelWidget::addHeadingButton(const QString& icon, const QString& tip,
                                           const std::function<void()>& run) {
  auto* button = new QToolButton;
  button->setObjectName(icon);
  button->setIcon(iconNamed(icon));
  button->setIconSize({14, 14});
  button->setFixedSize(24, 24);
  button->setToolTip(tip);
  button->setAccessibleName(tip);
  connect(button, &QToolButton::clicked, this, run);
  heading_row_->addWidget(button);
  return button;
}

void PanelWidget::setHeading(const QString& title) {
  heading_->setText(title.toUpper());
}

QLabel* makeLabel(const QString& text, const char* role) {
  auto* label = new QLabel(text);
  label->setTextFormat(Qt::PlainText);
  label->setProperty("role", role);
  return label;
}

QLabel* makeHint(const QString& text) {
  QLabel* label = makeLabel(text, "hint");
  label->setWordWrap(true);
  label->setAlignment(Qt::AlignTop | Qt::AlignLeft);
  return label;
}

QToolButton* makeButton(QAction* action, Qt::ToolButtonStyle style) {
  auto* button = new QToolButton;
  button->setDefaultAction(action);
  button->setToolButtonStyle(style);
  button->setFocusPolicy(Qt::NoFocus);
  return button;
}

}  // namespace mullion::app
