#include "ui/widgets/theme.h"

#include <QApplication>
#include <QPainter>
#include <QPalette>
#include <QProcess>
#include <QProxyStyle>
#include <QStyleOption>
#include <QTableView>
#include <algorithm>
#include <array>

namespace swarf::ui {
namespace {

struct Shades {
    QRgb window, base, alternate, button, text, dim_text, disabled_text, highlight, link;
};
constexpr Shades kLightShades{0xF3F4F6, 0xFFFFFF, 0xF6F8FA, 0xF7F8FA, 0x1B1F24, 0x57606A, 0x858D96, 0x0072B2, 0x00639C};
constexpr Shades kDarkShades{0x272B31, 0x1B1E22, 0x22262B, 0x30353C, 0xE8EAED, 0xA9B1BB, 0x8B939D, 0x1F78B0, 0x6CC0F0};

QPalette paletteOf(const Shades& shades) {
    QPalette palette(QColor(shades.button), QColor(shades.window));
    palette.setColor(QPalette::Base, shades.base);
    palette.setColor(QPalette::AlternateBase, shades.alternate);
    palette.setColor(QPalette::PlaceholderText, shades.dim_text);
    palette.setColor(QPalette::Highlight, shades.highlight);
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, shades.link);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, shades.text);
        palette.setColor(QPalette::Disabled, role, shades.disabled_text);
    }
    return palette;
}

/// Fusion frames a field in a darker shade of the window, which cannot be seen in the dark.
template <class Option>
Option withLightFrame(Option option, QRgb shade) {
    if (isDarkTheme()) option.palette.setColor(QPalette::Window, shade);
    return option;
}

class WorkbenchStyle final : public QProxyStyle {
public:
    WorkbenchStyle() : QProxyStyle("fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        const auto* button = qstyleoption_cast<const QStyleOptionButton*>(option);
        if (button && (element == PE_IndicatorCheckBox || element == PE_IndicatorRadioButton)) {
            const QStyleOptionButton framed = withLightFrame(*button, kDarkShades.dim_text);
            return QProxyStyle::drawPrimitive(element, &framed, painter, widget);
        }
        if (element == PE_FrameLineEdit) {
            const QStyleOption framed = withLightFrame(*option, kDarkShades.disabled_text);
            return QProxyStyle::drawPrimitive(element, &framed, painter, widget);
        }
        QProxyStyle::drawPrimitive(element, option, painter, widget);
    }

    void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
        QProxyStyle::drawControl(element, option, painter, widget);
        if (element != CE_TabBarTabShape || !option->state.testFlag(State_Selected)) return;
        // Fusion's own shading hardly tells which tab is open.
        painter->fillRect(QRect(option->rect.topLeft() + QPoint(1, 0), QSize(option->rect.width() - 2, 3)),
                          option->palette.link());
    }

    void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                            const QWidget* widget) const override {
        const auto* box = qstyleoption_cast<const QStyleOptionSpinBox*>(option);
        if (!box) return QProxyStyle::drawComplexControl(control, option, painter, widget);
        const QStyleOptionSpinBox framed = withLightFrame(*box, kDarkShades.disabled_text);
        QProxyStyle::drawComplexControl(control, &framed, painter, widget);
    }

    int pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const override {
        // This is also the margin of a cell's text.
        if (metric == PM_FocusFrameHMargin && qobject_cast<const QTableView*>(widget)) return 5;
        return QProxyStyle::pixelMetric(metric, option, widget);
    }

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* result) const override {
        if (hint == SH_Table_GridLineColor && isDarkTheme()) return static_cast<int>(qRgb(0x3C, 0x42, 0x4A));
        // Scrolling a form must not change the choices that pass under the pointer.
        return hint == SH_ComboBox_AllowWheelScrolling ? 0 : QProxyStyle::styleHint(hint, option, widget, result);
    }
};

/// Qt 6.4 follows KDE's colours by itself, but knows nothing of the setting that GNOME and its kin share.
bool desktopAsksForDark() {
    if (qEnvironmentVariable("GTK_THEME").contains("dark", Qt::CaseInsensitive)) return true;
    const QString desktop = qEnvironmentVariable("XDG_CURRENT_DESKTOP");
    if (desktop.isEmpty() || desktop.contains("KDE")) return false;
    QProcess settings;
    settings.start("gsettings", {"get", "org.gnome.desktop.interface", "color-scheme"});
    return settings.waitForFinished(300) && settings.readAllStandardOutput().contains("prefer-dark");
}

}  // namespace

void applyTheme(Theme theme) {
    static const bool kPaletteWasDark = isDarkTheme();  // asked once, before our palette hides the desktop's
    if (!dynamic_cast<WorkbenchStyle*>(QApplication::style())) QApplication::setStyle(new WorkbenchStyle);
    const bool dark = theme == Theme::System ? kPaletteWasDark || desktopAsksForDark() : theme == Theme::Dark;
    QApplication::setPalette(paletteOf(dark ? kDarkShades : kLightShades));
}

bool isDarkTheme() { return QGuiApplication::palette().color(QPalette::Window).lightness() < 128; }

QColor seriesColour(int index) {
    constexpr std::array<QRgb, kSeriesColours> kOnLight{0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0x333333};
    constexpr std::array<QRgb, kSeriesColours> kOnDark{0x56B4E9, 0xFEAC00, 0x1A9670, 0x9566CC, 0xF8D384, 0xEEEEEE};
    return (isDarkTheme() ? kOnDark : kOnLight)[static_cast<std::size_t>(index) % kOnLight.size()];
}

QColor limitColour() { return isDarkTheme() ? 0xFF5533 : 0xB94101; }

QColor scaleColour(double share) {
    constexpr std::array<QRgb, 9> kStops{0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C,
                                         0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725};
    const double position = (share > 0 ? std::min(share, 1.0) : 0.0) * (kStops.size() - 1);
    const auto below = std::min(static_cast<std::size_t>(position), kStops.size() - 2);
    const auto blend = [&](int (*channel)(QRgb)) {
        const int low = channel(kStops[below]);
        return qRound(low + (channel(kStops[below + 1]) - low) * (position - static_cast<double>(below)));
    };
    return {blend(qRed), blend(qGreen), blend(qBlue)};
}

QColor markScaleColour(double share) { return scaleColour(isDarkTheme() ? 0.35 + 0.65 * share : 0.85 * share); }

QColor toneColour(Tone tone) {
    switch (tone) {
        case Tone::Good:
            return seriesColour(2);
        case Tone::Warning:
            return seriesColour(1);
        case Tone::Error:
            return limitColour();
        case Tone::Info:
            break;
    }
    return seriesColour(0);
}

QColor withAlpha(QColor colour, double alpha) {
    colour.setAlphaF(static_cast<float>(alpha));
    return colour;
}

}  // namespace swarf::ui
