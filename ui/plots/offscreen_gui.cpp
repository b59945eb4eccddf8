#include "ui/plots/offscreen_gui.h"

#include <QApplication>

#include "ui/widgets/theme.h"

namespace swarf::ui {

void withOffscreenGui(const std::function<void()>& draw) {
    if (QCoreApplication::instance()) return draw();
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");  // a desktop's theme would look for the display
    qInstallMessageHandler(
        [](QtMsgType, const QMessageLogContext&, const QString&) {});  // remarks on the missing desktop
    int argc = 1;
    char name[] = "swarf-cli";
    char* argv[] = {name, nullptr};
    const QApplication application(argc, argv);
    applyTheme(Theme::Light);
    draw();
}

}  // namespace swarf::ui
