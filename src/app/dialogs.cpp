#include "app/dialogs.h"

#include <QApplication>
#include <QBoxLayout>
#include <QDialog>
#include <QLabel>
#include <QMessageBox>
#include <QTextBrowser>
#include <QTextTable>
#include <algorithm>

#include "app/theme.h"

namespace mullion::app {

void showPage(QWidget* window, const QString& title, const QString& markdown) {
  auto* text = new QTextBrowser;
  text->setMarkdown(markdown);
  text->document()->setDocumentMargin(20);
  for (QTextFrame* frame : text->document()->rootFrame()->childFrames()) {
    if (auto* table = qobject_cast<QTextTable*>(frame)) {
      QTextTableFormat format = table->format();
      format.setWidth(QTextLength(QTextLength::PercentageLength, 100));
      format.setBorder(0);
      format.setCellPadding(5);
      format.setTopMargin(8);
      format.setBottomMargin(16);
      table->setFormat(format);
    }
  }
  auto* dialog = new QDialog(window);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setWindowTitle(title);
  auto* layout = new QVBoxLayout(dialog);
  layout->setContentsMargins({});
  layout->addWidget(text);
  dialog->resize(760, 580);
  dialog->show();
}

void showAbout(QWidget* window, const QString& credit) {
  QMessageBox box(QMessageBox::NoIcon, "About Mullion", "Mullion " MULLION_VERSION, QMessageBox::Ok,
                  window);
  box.setIconPixmap(iconNamed("mullion").pixmap(QSize(56, 56), window->devicePixelRatioF()));
  box.setInformativeText(
      "Photograph a building, get a measured model and its style, and paste that style on any "
      "shape.\n\n"
      "MIT licence. It uses Qt under the LGPL, with Ceres, Eigen and OpenCV." +
      (credit.isEmpty() ? "" : "\n\nThis project: " + credit));
  box.exec();
}

}  // namespace mullion::app
