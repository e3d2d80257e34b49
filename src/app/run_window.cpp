#include "app/run_window.h"

#include <QApplication>
#include <clocale>
#include <cstdio>
#include <cstdlib>

#include "app/main_window.h"

namespace mullion::app {
namespace {

/// Qt would abort where it cannot open the display.
void refuseOnFatal(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
  if (type == QtFatalMsg) {
    std::fputs(
        "mullion: the display cannot be opened; check DISPLAY, or use a subcommand (see mullion "
        "--help)\n",
        stderr);
    std::_Exit(1);
  }
  if (qEnvironmentVariableIsSet("QT_DEBUG_PLUGINS")) {
    std::fprintf(stderr, "%s\n", qPrintable(message));
  }
}

}  // namespace

bool hasDisplay() {
#if defined(Q_OS_UNIX) && !defined(Q_OS_MACOS)
  return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY");
#else
  return true;
#endif
}

int runWindow(const std::string& file, const std::string& sample) {
  std::string name = "mullion";
  std::array<char*, 2> words{name.data(), nullptr};
  int count = 1;
  qInstallMessageHandler(refuseOnFatal);
  const QApplication application(count, words.data());
  qInstallMessageHandler(nullptr);
  // Qt has taken the user's locale, whose decimal comma the C libraries would write and expect.
  static_cast<void>(std::setlocale(LC_NUMERIC, "C"));
  QApplication::setOrganizationName("mullion");
  QApplication::setApplicationName("mullion");

  MainWindow window;
  if (!sample.empty()) {
    window.documents().openSample(sample, false);
  } else if (!file.empty()) {
    window.documents().open({file});
  }
  window.show();
  return QApplication::exec();
}

}  // namespace mullion::app
