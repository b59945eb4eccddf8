#include "ui/widgets/theme.h"

#include <QGuiApplication>
#include <QPalette>
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "tests/support/paths.h"
#include "tests/ui/support/driver.h"

namespace swarf::test {
namespace {

using Triple = std::array<double, 3>;
using Mixing = std::array<Triple, 3>;

/// Normal sight, then protanopia, deuteranopia and tritanopia on linear RGB (Machado, Oliveira and Fernandes, 2009).
constexpr Mixing kKindsOfSight[] = {{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
                                    {{{0.152, 1.053, -0.205}, {0.115, 0.786, 0.099}, {-0.004, -0.048, 1.052}}},
                                    {{{0.367, 0.861, -0.228}, {0.280, 0.673, 0.047}, {-0.012, 0.043, 0.969}}},
                                    {{{1.256, -0.077, -0.179}, {-0.078, 0.931, 0.148}, {0.005, 0.691, 0.304}}}};
/// Each as a share of white's.
constexpr Mixing kToXyz{{{0.434, 0.376, 0.190}, {0.213, 0.715, 0.072}, {0.018, 0.109, 0.873}}};

Triple mixed(const Mixing& mixing, const Triple& light) {
    Triple result{};
    for (std::size_t i = 0; i < 3; ++i)
        result[i] = std::clamp(std::inner_product(light.begin(), light.end(), mixing[i].begin(), 0.0), 0.0, 1.0);
    return result;
}

Triple linearLight(const QColor& colour) {
    Triple light{colour.redF(), colour.greenF(), colour.blueF()};
    for (double& part : light) part = part <= 0.04045 ? part / 12.92 : std::pow((part + 0.055) / 1.055, 2.4);
    return light;
}

/// In CIELAB, where about 2 is just noticeable.
double differenceSeen(const Mixing& sight, const QColor& a, const QColor& b) {
    const auto lab = [&](const QColor& colour) {
        Triple f = mixed(kToXyz, mixed(sight, linearLight(colour)));
        for (double& part : f) part = part > 0.008856 ? std::cbrt(part) : 7.787 * part + 16.0 / 116;
        return Triple{116 * f[1], 500 * (f[0] - f[1]), 200 * (f[1] - f[2])};
    };
    const Triple p = lab(a), q = lab(b);
    return std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
}

/// WCAG's ratio, which should be 4.5 or more for text.
double contrastOf(const QColor& a, const QColor& b) {
    const double ratio = (mixed(kToXyz, linearLight(a))[1] + 0.05) / (mixed(kToXyz, linearLight(b))[1] + 0.05);
    return std::max(ratio, 1 / ratio);
}

TEST(Theme, ColourBlindPeopleCanTellTheSeriesAndTheLimitApart) {
    for (const ui::Theme theme : {ui::Theme::Light, ui::Theme::Dark}) {
        ui::applyTheme(theme);
        std::vector<QColor> colours{ui::limitColour()};
        for (int i = 0; i < ui::kSeriesColours; ++i) {
            const QColor next = ui::seriesColour(i);
            for (const QColor& other : colours) {
                for (const Mixing& sight : kKindsOfSight)
                    EXPECT_GT(differenceSeen(sight, next, other), 15) << (next.name() + other.name()).toStdString();
            }
            colours.push_back(next);
        }
    }
}

TEST(Theme, TextStandsOutFromItsBackground) {
    for (const ui::Theme theme : {ui::Theme::Light, ui::Theme::Dark}) {
        ui::applyTheme(theme);
        const QPalette palette = QGuiApplication::palette();
        for (const auto role : {QPalette::Text, QPalette::PlaceholderText, QPalette::Link})
            EXPECT_GT(contrastOf(palette.color(role), palette.color(QPalette::Window)), 4.5);
        EXPECT_GT(contrastOf(ui::limitColour(), palette.color(QPalette::Base)), 4.5);
        EXPECT_GT(contrastOf(palette.color(QPalette::HighlightedText), palette.color(QPalette::Highlight)), 4.5);
    }
}

TEST(Theme, FollowsADesktopThatAsksForDark) {
    const TempDir folder;
    std::filesystem::permissions(folder.write("gsettings", "#!/bin/sh\necho \"'prefer-dark'\"\n"),
                                 std::filesystem::perms::owner_all);
    const QByteArray path = qgetenv("PATH");
    qputenv("PATH", folder.path().c_str());
    qputenv("XDG_CURRENT_DESKTOP", "GNOME");
    ui::applyTheme(ui::Theme::System);
    qputenv("PATH", path);
    qunsetenv("XDG_CURRENT_DESKTOP");
    EXPECT_TRUE(ui::isDarkTheme());
}

}  // namespace

}  // namespace swarf::test
