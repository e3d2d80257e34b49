#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QToolButton>

#include "app/documents.h"
#include "app/panels.h"
#include "app/theme.h"
#include "capture/survey/survey.h"

namespace mullion::app {
namespace {

class StatusLine : public PanelWidget {
 public:
  explicit StatusLine(Context& context) : PanelWidget(context) {
    setObjectName("status_line");
    setAttribute(Qt::WA_StyledBackground);
    setFixedHeight(28);
    text_->setObjectName("status");
    text_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    error_->setToolTip("How far the marks lie from the model's edges, as a root mean square");
    bar_->setFixedSize(110, 6);
    bar_->setTextVisible(false);
    cancel_->setObjectName("cancel");
    cancel_->setIcon(iconNamed("close"));
    cancel_->setIconSize({12, 12});
    cancel_->setToolTip("Cancel");
    connect(cancel_, &QToolButton::clicked, this, [&context] {
      if (context.documents.progress()) {
        context.documents.cancelWork();
      } else {
        context.editor.session().cancelWork();
      }
      context.changed();
    });
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(12, 1, 12, 0);
    row->setSpacing(10);
    row->addWidget(text_, 1);
    for (QWidget* widget : std::initializer_list<QWidget*>{task_, bar_, cancel_, error_}) {
      row->addWidget(widget);
    }
  }

  void refresh() override {
    const Documents& documents = context().documents;
    const std::optional<editor::JobProgress> progress =
        documents.progress() ? documents.progress() : editor().session().progress();
    for (QWidget* widget : std::initializer_list<QWidget*>{task_, bar_, cancel_}) {
      widget->setVisible(progress.has_value());
    }
    if (progress) {
      const QString task = qt(progress->task);
      task_->setText(task.left(1).toUpper() + task.mid(1));
      bar_->setValue(static_cast<int>(100 * progress->fraction));
    }
    const survey::SurveyReport* report = workspace().report();
    const bool has_error = report != nullptr && report->rms_px > 0 && !documents.shows_start_page;
    error_->setVisible(has_error);
    error_->setText(has_error ? QString("Error %1 px").arg(report->rms_px, 0, 'f', 2) : "");

    const QString status =
        documents.shows_start_page
            ? "Open a sample, or drop photos, a folder or a project anywhere in this window."
            : qt(editor().status());
    layout()->activate();
    text_->setText(text_->fontMetrics().elidedText(status, Qt::ElideRight, text_->width()));
    text_->setToolTip(plainTip(status));
  }

 private:
  QLabel* text_ = makeLabel({}, "value");
  QLabel* task_ = makeLabel({}, "muted");
  QLabel* error_ = makeLabel({}, "muted");
  QProgressBar* bar_ = new QProgressBar;
  QToolButton* cancel_ = new QToolButton;
};

}  // namespace

PanelWidget* makeStatusLine(Context& context) {
  return new StatusLine(context);
}

}  // namespace mullion::app
