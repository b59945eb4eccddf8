#include <QApplication>
#include <QCommandLineParser>
#include <QTimer>
#include <clocale>
#include <csignal>
#include <cstdio>

#include "core/base/files.h"
#include "core/base/version.h"
#include "ui/shell/main_window.h"
#include "ui/shell/preferences.h"
#include "ui/shell/worked_samples.h"
#include "ui/widgets/labels.h"

namespace {

bool hasDisplay() {
    return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
}

}  // namespace

int main(int argc, char** argv) {
    using namespace swarf::ui;
    const bool has_display = hasDisplay();
    if (!has_display) qputenv("QT_QPA_PLATFORM", "offscreen");  // far enough for --help; Qt would abort
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("swarf");
    QApplication::setApplicationName("swarf");
    QApplication::setApplicationVersion(qs(swarf::version()));
    QApplication::setDesktopFileName("swarf");
    std::setlocale(LC_NUMERIC, "C");  // Qt takes the desktop's, and C libraries would then read 0.5 as 0
    std::signal(SIGXFSZ, SIG_IGN);

    QCommandLineParser parser;
    parser.setApplicationDescription("Swarf: from cutting trials to a speed and feed for every hole.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addOption({"sample", "Open the sample project."});
    parser.addPositionalArgument("FILE", "A project, table, recording, drawing, program, job or plan.", "[FILE...]");
    parser.process(application);
    if (!has_display) {
        std::fputs("swarf: there is no display to open the window on; swarf-cli does the same work without one.\n",
                   stderr);
        return 1;
    }

    applyPreferences();
    MainWindow window;
    window.showAsLastTime();
    QTimer::singleShot(0, &window, [&] {
        if (window.offerUnsavedWork()) return;
        if (parser.isSet("sample")) window.openSample(workedSamples().front());
        for (const QString& file : parser.positionalArguments())
            window.openFile(swarf::pathFromText(file.toStdString()));
    });
    return QApplication::exec();
}
